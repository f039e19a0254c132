//! The codes of `char`.

use s370::ebcdic::CodePage;

use super::dialect::{Definition, Rule};
use crate::{Charset, Options};

/// Display code from 1 upward, as CDC Pascal and as Pascal 6000 print it.
const DISPLAY: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/()$= ,.#[]:\"_!&'?<>@\\^;";
const DISPLAY_1970: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/()$= ,.'[]:#{|&^}<>@\\¬;";
/// Signs of the Control Data printers that EBCDIC lacks, with their codes.
const PRINTER_SIGNS: [(char, u8); 5] = [('≠', 52), ('∨', 54), ('∧', 55), ('≤', 60), ('≥', 61)];
/// In a translation table, a character that the program cannot represent.
const MISSING: u8 = 0xFF;

#[derive(Clone, Copy)]
pub struct Alphabet {
    charset: Charset,
    code_page: CodePage,
    display: &'static str,
}

impl Alphabet {
    pub fn new(dialect: &Definition, options: &Options) -> Self {
        Self {
            charset: options.charset.unwrap_or(dialect.charset),
            code_page: options.code_page,
            display: if dialect.follows(Rule::Pascal6000Signs) { DISPLAY_1970 } else { DISPLAY },
        }
    }

    pub fn encode(self, character: char) -> Option<u8> {
        match self.charset {
            Charset::Ebcdic => self.code_page.encode(character),
            Charset::Ascii => u8::try_from(character).ok(),
            Charset::Display => {
                if let Some(&(_, code)) = PRINTER_SIGNS.iter().find(|sign| sign.0 == character) {
                    return Some(code);
                }
                let wanted = match character {
                    '↑' => '^',
                    '\t' | '\x0C' => ' ',
                    other => other.to_ascii_uppercase(),
                };
                self.display.chars().position(|known| known == wanted).map(|index| index as u8 + 1)
            }
        }
    }

    pub fn decode(self, code: u8) -> char {
        match self.charset {
            Charset::Ebcdic => self.code_page.decode(code),
            Charset::Ascii => char::from(code),
            Charset::Display => {
                let index = usize::from(code).wrapping_sub(1);
                self.display.chars().nth(index).unwrap_or(' ')
            }
        }
    }

    pub fn charset(self) -> Charset {
        self.charset
    }

    pub fn blank(self) -> u8 {
        self.encode(' ').unwrap_or_default()
    }

    /// The greatest value of `char`.
    pub fn last(self) -> i32 {
        if self.charset == Charset::Display { 63 } else { 255 }
    }

    /// What messages call the set of characters.
    pub fn title(self) -> String {
        match self.charset {
            Charset::Ebcdic => format!("code page {}", self.code_page),
            Charset::Ascii => "Latin-1".to_owned(),
            Charset::Display => "display code".to_owned(),
        }
    }

    /// The tables from EBCDIC and to EBCDIC, for the edge of a text file; `None` if none is needed.
    pub fn translation(self) -> Option<Vec<u8>> {
        let inward = (0..=255).map(|byte| self.encode(self.code_page.decode(byte)));
        let outward = (0..=255).map(|code| self.code_page.encode(self.decode(code)));
        let both = inward.chain(outward).map(|byte| byte.unwrap_or(MISSING));
        (self.charset != Charset::Ebcdic).then(|| both.collect())
    }
}
