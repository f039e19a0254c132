//! Punches job control statements and data.

use driver::failure::Failure;
use objfmt::CARD_LENGTH;
use s370::ebcdic::{BLANK, CodePage};
use source::SourceFile;

use super::without_password;

/// JCL ends before the continuation column.
const STATEMENT_LENGTH: usize = 71;
/// An operand may start in any column from 4 to 16.
const CONTINUATION: &str = "//             ";
const NARROW_CONTINUATION: &str = "// ";
/// The most that one card holds of an operand, with the comma after it.
pub const LONGEST_OPERAND: usize = STATEMENT_LENGTH - NARROW_CONTINUATION.len();
/// Besides letters and digits, these have the same codes in all the EBCDIC code pages.
const INVARIANT_SIGNS: &str = " +<=>%&*\"'(),_-./:;?";
/// These differ between countries, but in a name any translation gives a valid character.
const NATIONAL_SIGNS: &str = "@#$";

#[derive(Default)]
pub struct Cards {
    pub bytes: Vec<u8>,
}

impl Cards {
    /// A JCL statement, continued after a comma wherever a card is full.
    pub fn statement(
        &mut self,
        name: &str,
        operation: &str,
        operands: &[&str],
    ) -> Result<(), Failure> {
        self.continue_from(format!("//{name:8} {operation} "), operands)
    }

    /// The operands that follow a card which ends in a comma.
    pub fn continuation(&mut self, operands: &[&str]) -> Result<(), Failure> {
        self.continue_from(CONTINUATION.to_owned(), operands)
    }

    /// Cards from the command line.
    pub fn given(&mut self, cards: &[String]) -> Result<(), Failure> {
        match cards.iter().find(|card| !card.starts_with('/')) {
            Some(card) => {
                let card = without_password(card);
                Err(Failure::usage(format!("a JCL card starts with `//`, but `{card}` does not")))
            }
            None => cards.iter().try_for_each(|card| self.card(card)),
        }
    }

    pub fn card(&mut self, text: &str) -> Result<(), Failure> {
        let refuse =
            |problem| Failure::usage(format!("the card `{}` {problem}", without_password(text)));
        if text.contains(char::is_control) {
            return Err(refuse("has a control character".to_owned()));
        }
        self.punch(encode(text, CodePage::default(), STATEMENT_LENGTH).map_err(refuse)?);
        Ok(())
    }

    pub fn data(&mut self, file: &SourceFile, code_page: CodePage) -> Result<(), Failure> {
        let lines = file.text().lines().map(|line| line.trim_end_matches(' '));
        records(file.name(), lines, code_page, CARD_LENGTH)?
            .into_iter()
            .for_each(|it| self.punch(it));
        Ok(())
    }

    /// The cards as lines that any translation to EBCDIC leaves as they are.
    pub fn into_text(self) -> Result<String, Failure> {
        let survives = |sign: &char| {
            sign.is_ascii_alphanumeric()
                || [INVARIANT_SIGNS, NATIONAL_SIGNS].iter().any(|it| it.contains(*sign))
        };
        let line = |card: &[u8]| {
            let line = CodePage::default().decode_bytes(card).trim_end().to_owned();
            match line.chars().find(|sign| !survives(sign)) {
                None => Ok(line + "\n"),
                Some(_) => Err(Failure::usage(format!(
                    "the card `{}` has a character that differs between code pages",
                    without_password(&line)
                ))
                .with_note(format!(
                    "a text job takes letters, digits and{INVARIANT_SIGNS}{NATIONAL_SIGNS}"
                ))),
            }
        };
        self.bytes.chunks(CARD_LENGTH).map(line).collect()
    }

    fn continue_from(&mut self, mut card: String, operands: &[&str]) -> Result<(), Failure> {
        for (index, operand) in operands.iter().enumerate() {
            let comma = if index + 1 < operands.len() { "," } else { "" };
            let length = operand.chars().count() + comma.len();
            if index > 0 && card.chars().count() + length > STATEMENT_LENGTH {
                let is_wide = CONTINUATION.len() + length > STATEMENT_LENGTH;
                let start = if is_wide { NARROW_CONTINUATION } else { CONTINUATION };
                self.card(&std::mem::replace(&mut card, start.to_owned()))?;
            }
            card.extend([operand, comma]);
        }
        self.card(&card)
    }

    fn punch(&mut self, mut card: Vec<u8>) {
        card.resize(CARD_LENGTH, BLANK);
        self.bytes.extend(card);
    }
}

/// The lines of the file `name` in EBCDIC, each of at most `limit` characters.
pub fn records<'a>(
    name: &str,
    lines: impl Iterator<Item = &'a str>,
    code_page: CodePage,
    limit: usize,
) -> Result<Vec<Vec<u8>>, Failure> {
    let record = |(number, line)| {
        encode(line, code_page, limit)
            .map_err(|problem| Failure::new(format!("{name}: line {number} {problem}")))
    };
    (1_usize..).zip(lines).map(record).collect()
}

fn encode(text: &str, code_page: CodePage, limit: usize) -> Result<Vec<u8>, String> {
    let lacks = |character| format!("has {character:?}, which code page {code_page} lacks");
    let bytes = code_page.encode_str(text).map_err(lacks)?;
    if bytes.len() > limit { Err(format!("is longer than {limit} characters")) } else { Ok(bytes) }
}
