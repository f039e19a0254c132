//! EBCDIC code pages, and the eight-character names that OS/360 uses everywhere.

mod name;
mod tables;

use std::fmt;
use std::str::FromStr;

pub use name::{Name, NameError};

/// The blank, the same in every code page.
pub const BLANK: u8 = 0x40;

/// An EBCDIC code page. Each is a permutation of Latin-1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum CodePage {
    /// Latin-1 for open systems, the code page of z/OS UNIX.
    #[default]
    Cp1047,
    /// The United States and Canada.
    Cp037,
    /// International Latin-1.
    Cp500,
}

impl CodePage {
    /// The byte for `character`, if the code page has one.
    pub fn encode(self, character: char) -> Option<u8> {
        u8::try_from(character).ok().map(|latin1| self.ebcdic_table()[usize::from(latin1)])
    }

    /// The character that `byte` stands for.
    pub fn decode(self, byte: u8) -> char {
        char::from(self.latin1_table()[usize::from(byte)])
    }

    /// The bytes for `text`, or the first character that the code page lacks.
    pub fn encode_str(self, text: &str) -> Result<Vec<u8>, char> {
        text.chars().map(|character| self.encode(character).ok_or(character)).collect()
    }

    /// The text that `bytes` stand for, a character to each.
    pub fn decode_bytes(self, bytes: &[u8]) -> String {
        bytes.iter().map(|&byte| self.decode(byte)).collect()
    }

    /// Latin-1 codes, indexed by EBCDIC byte.
    pub const fn latin1_table(self) -> &'static [u8; 256] {
        match self {
            Self::Cp1047 => &tables::LATIN1_OF_1047,
            Self::Cp037 => &tables::LATIN1_OF_037,
            Self::Cp500 => &tables::LATIN1_OF_500,
        }
    }

    /// EBCDIC bytes, indexed by Latin-1 code.
    pub const fn ebcdic_table(self) -> &'static [u8; 256] {
        match self {
            Self::Cp1047 => &const { invert(&tables::LATIN1_OF_1047) },
            Self::Cp037 => &const { invert(&tables::LATIN1_OF_037) },
            Self::Cp500 => &const { invert(&tables::LATIN1_OF_500) },
        }
    }
}

impl FromStr for CodePage {
    type Err = String;

    fn from_str(number: &str) -> Result<Self, String> {
        match number {
            "1047" => Ok(Self::Cp1047),
            "037" | "37" => Ok(Self::Cp037),
            "500" => Ok(Self::Cp500),
            _ => Err("the code pages are 1047, 037 and 500".to_owned()),
        }
    }
}

impl fmt::Display for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cp1047 => "1047",
            Self::Cp037 => "037",
            Self::Cp500 => "500",
        })
    }
}

const fn invert(table: &[u8; 256]) -> [u8; 256] {
    let mut inverse = [0; 256];
    let mut index = 0;
    while index < 256 {
        inverse[table[index] as usize] = index as u8;
        index += 1;
    }
    inverse
}

#[cfg(test)]
mod tests {
    use super::CodePage::*;

    #[test]
    fn every_byte_survives_a_round_trip() {
        for page in [Cp1047, Cp037, Cp500] {
            for byte in 0..=255 {
                assert_eq!(page.encode(page.decode(byte)), Some(byte));
            }
        }
    }

    #[test]
    fn the_pages_differ_in_brackets_and_the_not_sign() {
        assert_eq!(Cp1047.encode_str("A[]¬"), Ok(vec![0xC1, 0xAD, 0xBD, 0xB0]));
        assert_eq!(Cp037.encode_str("A[]¬"), Ok(vec![0xC1, 0xBA, 0xBB, 0x5F]));
        assert_eq!(Cp500.encode_str("A[]¬"), Ok(vec![0xC1, 0x4A, 0x5A, 0xBA]));
        assert_eq!(Cp1047.encode_str("a€"), Err('€'));
    }
}
