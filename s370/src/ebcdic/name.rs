use std::fmt;
use std::str::FromStr;

use super::{BLANK, CodePage};

/// An external symbol, member or DD name: eight EBCDIC bytes, padded with blanks.
/// Names order as OS/360 sorts them, with letters before digits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(pub [u8; 8]);

/// Why a text is no external name. Each variant holds the text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NameError {
    /// It has more than eight characters.
    #[error("the name `{0}` is longer than eight characters")]
    TooLong(String),
    /// It has a character outside printable ASCII.
    #[error("the name `{0}` has a character that is not printable ASCII")]
    BadCharacter(String),
}

impl Name {
    /// The name of private code and of blank common.
    pub const BLANK: Self = Self([BLANK; 8]);

    /// The first eight characters of an ASCII `text`, in upper case.
    pub const fn truncated(text: &str) -> Self {
        let (text, mut bytes) = (text.as_bytes(), [BLANK; 8]);
        let mut index = 0;
        while index < text.len() && index < 8 {
            bytes[index] =
                CodePage::Cp1047.ebcdic_table()[text[index].to_ascii_uppercase() as usize];
            index += 1;
        }
        Self(bytes)
    }

    /// Whether it is all blanks, as the name of private code or blank common is.
    pub fn is_blank(self) -> bool {
        self == Self::BLANK
    }
}

impl FromStr for Name {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Self, NameError> {
        if !text.bytes().all(|byte| byte.is_ascii_graphic()) {
            Err(NameError::BadCharacter(text.to_owned()))
        } else if text.len() > 8 {
            Err(NameError::TooLong(text.to_owned()))
        } else {
            Ok(Self::truncated(text))
        }
    }
}

/// Shows the name without its padding, and a control character as `?`.
impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = CodePage::Cp1047.decode_bytes(&self.0).replace(char::is_control, "?");
        f.pad(text.trim_end_matches(' '))
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "'{self}'")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_padded_upper_case_and_sorted_as_ebcdic() {
        assert_eq!(Name::truncated("ibcom#").0, [0xC9, 0xC2, 0xC3, 0xD6, 0xD4, 0x7B, 0x40, 0x40]);
        assert_eq!(Name::truncated("additions").to_string(), "ADDITION");
        assert!(Name::truncated("AZ") < Name::truncated("A1"));
        assert!(matches!("additions".parse::<Name>(), Err(NameError::TooLong(_))));
        assert!(matches!("né".parse::<Name>(), Err(NameError::BadCharacter(_))));
    }
}
