//! Tells from its bytes how a file was saved, for sources, jobs and data alike.
//!
//! A source is known to be text, and all of it is at hand, so [`Encoding::of_text`] takes the
//! likeliest encoding. Data may be binary, and only its start can be seen without waiting, so
//! [`Encoding::of_data`] asks for more evidence.

use std::fmt::Display;

use crate::ebcdic::{BLANK, CodePage};
use crate::transfer::{is_padding, line_end_after_cards};

/// Ends a file that comes from CP/M or DOS.
pub const CONTROL_Z: u8 = 0x1A;
/// NEL, which ends a line on a mainframe.
pub const NEXT_LINE: char = '\u{85}';
/// NL and LF.
pub const EBCDIC_LINE_ENDS: [u8; 2] = [0x15, 0x25];
/// The byte-order marks, and what each announces.
pub const MARKS: [(&[u8], Encoding); 3] = [
    (&[0xEF, 0xBB, 0xBF], Encoding::Utf8),
    (&[0xFE, 0xFF], Encoding::Utf16 { big_endian: true }),
    (&[0xFF, 0xFE], Encoding::Utf16 { big_endian: false }),
];

const CARD_LENGTH: usize = 80;
const EBCDIC_SLASH: u8 = 0x61;
/// How many bytes at the start of data are looked at.
const DATA_SAMPLE: usize = 1024;

/// How characters are kept as bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// ASCII as far as is known: the first other byte decides between the next two.
    Ascii,
    /// UTF-8.
    Utf8,
    /// ISO 8859-1, or Windows-1252, which has characters in place of its control codes.
    Latin1,
    /// UTF-16.
    Utf16 {
        /// Whether the high byte of a unit comes first.
        big_endian: bool,
    },
    /// EBCDIC in lines that have ends.
    EbcdicLines,
    /// EBCDIC in 80-byte cards.
    EbcdicCards,
}

impl Encoding {
    /// What the byte-order mark at the start of `bytes` announces, if there is one.
    pub fn of_mark(bytes: &[u8]) -> Option<Self> {
        MARKS.iter().find(|(mark, _)| bytes.starts_with(mark)).map(|&(_, encoding)| encoding)
    }

    /// The encoding of a whole file that is meant to be text.
    pub fn of_text(bytes: &[u8], code_page: CodePage) -> Self {
        // Without a mark, UTF-16 shows in the zero half of its ASCII characters.
        let text = without_end_mark(bytes);
        let sample = &bytes[..bytes.len().min(text.len() + 1).min(4096)];
        let is_utf16 = |&big_endian: &bool| {
            let high_halves = sample.iter().skip(usize::from(!big_endian)).step_by(2);
            high_halves.filter(|&&byte| byte == 0).count() * 4 > sample.len()
        };
        let utf16 = || [false, true].into_iter().find(is_utf16).map(Self::utf16);
        let body = before_padding(text);
        let ends = line_ends(body) + body.iter().filter(|&&byte| byte == b'\n').count();
        match Self::of_mark(bytes).or_else(utf16) {
            Some(encoding) => encoding,
            None if is_mostly_utf8(text) => Self::Utf8,
            None if !is_likelier_ebcdic(text, code_page) => Self::Latin1,
            // Cards may hold any byte, a line end included, but not on every fourth of them.
            None if ends * 4 > text.len() / CARD_LENGTH => Self::EbcdicLines,
            None if body.len() < CARD_LENGTH => Self::EbcdicLines,
            None if body.len() < text.len() && body.len() < 2 * CARD_LENGTH => Self::EbcdicLines,
            None => Self::EbcdicCards,
        }
    }

    /// The encoding of data that starts with these bytes and has no mark; `None` if it is binary.
    pub fn of_data(start: &[u8]) -> Option<Self> {
        let start = &start[..start.len().min(DATA_SAMPLE)];
        let is_utf16 = |&big_endian: &bool| {
            let units = start.as_chunks().0.iter().take(256);
            let mut units = units.map(|&unit| utf16_unit(unit, big_endian));
            units.len() > 1 && units.all(|unit| matches!(unit, 9..=13 | 32..=126 | 160..=255))
        };
        if let Some(big_endian) = [true, false].into_iter().find(is_utf16) {
            return Some(Self::utf16(big_endian));
        }
        let (body, line_end) = (before_padding(start), line_end_after_cards(start));
        let stride = CARD_LENGTH + line_end.map_or(0, <[u8]>::len);
        let cards: Vec<u8> =
            body.chunks(stride).flat_map(|line| line.iter().take(CARD_LENGTH)).copied().collect();
        let are_whole = line_end.is_some() || cards.len().is_multiple_of(CARD_LENGTH);
        if are_whole && line_ends(&cards) == 0 && is_surely_ebcdic(&cards) {
            return Some(Self::EbcdicCards);
        }
        // Zeros are padding where they follow a line end.
        let text = without_end_mark(start);
        let start = if matches!(text.last(), Some(b'\n' | 0x15 | 0x25)) { text } else { start };
        if has_ascii_line_ends(start) {
            Some(Self::EbcdicLines)
        } else if is_surely_ebcdic(start) {
            Some(if line_ends(start) > 0 { Self::EbcdicLines } else { Self::EbcdicCards })
        } else {
            (!is_binary(start)).then_some(Self::Ascii)
        }
    }

    fn utf16(big_endian: bool) -> Self {
        Self::Utf16 { big_endian }
    }
}

/// Whether `bytes` are a job on EBCDIC cards. Only the first card counts, as decks may follow.
pub fn is_job_on_cards(bytes: &[u8]) -> bool {
    let first = |count: usize| &bytes[..bytes.len().min(count)];
    bytes.first() == Some(&EBCDIC_SLASH)
        && !first(CARD_LENGTH).is_ascii()
        && line_ends(first(CARD_LENGTH + 1)) == 0
        && !first(CARD_LENGTH).contains(&b'\n')
}

/// One unit of UTF-16.
pub fn utf16_unit(bytes: [u8; 2], big_endian: bool) -> u16 {
    if big_endian { u16::from_be_bytes(bytes) } else { u16::from_le_bytes(bytes) }
}

/// Removes Ctrl-Z from the end, with the line end that may follow it, and zeros that pad the file.
pub fn without_end_mark(bytes: &[u8]) -> &[u8] {
    let is_filler = |byte: &&u8| matches!(**byte, CONTROL_Z | 0 | b'\r' | b'\n');
    let tail = bytes.len() - bytes.iter().rev().take_while(is_filler).count();
    let mark = bytes[tail..].iter().position(|&byte| matches!(byte, CONTROL_Z | 0));
    // Nothing but zeros is no text.
    mark.filter(|mark| tail + mark > 0 || bytes[0] != 0).map_or(bytes, |mark| &bytes[..tail + mark])
}

/// The character that a byte stands for in Windows-1252, and so in the text of ISO 8859-1.
pub fn windows_1252(byte: u8) -> char {
    const FROM_80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let own = byte.checked_sub(0x80).and_then(|index| FROM_80.chars().nth(index.into()));
    own.unwrap_or(byte.into())
}

/// A name with its control characters written as escapes, so that it is safe on a terminal.
pub fn printable(name: impl Display) -> String {
    let mut shown = String::new();
    for character in name.to_string().chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// As [`printable`], for a message that keeps its line ends and tabs.
pub fn printable_lines(text: &str) -> String {
    let line = |line: &str| line.split('\t').map(printable).collect::<Vec<_>>().join("\t");
    text.split('\n').map(line).collect::<Vec<_>>().join("\n")
}

fn before_padding(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.iter().rposition(|&byte| !is_padding(byte)).map_or(0, |last| last + 1)]
}

/// A few damaged bytes among sound characters do not make a file Latin-1.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).is_ok() {
        return true;
    }
    let (mut sound, mut damaged) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        damaged += chunk.invalid().len();
    }
    sound > damaged
}

fn is_likelier_ebcdic(bytes: &[u8], code_page: CodePage) -> bool {
    let is_plain = |latin1: u8| latin1.is_ascii_alphanumeric() || latin1 == b' ';
    let table = code_page.latin1_table();
    let as_ebcdic = bytes.iter().filter(|&&byte| is_plain(table[usize::from(byte)])).count();
    as_ebcdic > bytes.iter().filter(|&&byte| is_plain(byte)).count()
}

/// A stray zero does not stop lines of ASCII from being text.
fn is_binary(start: &[u8]) -> bool {
    let ascii = start.iter().filter(|byte| matches!(byte, 9..=13 | 32..=126)).count();
    start.contains(&0) && !(start.contains(&b'\n') && ascii * 10 >= start.len() * 9)
}

/// EBCDIC letters and digits are above ASCII, and it has no use for ASCII's blank or line feed.
fn is_surely_ebcdic(start: &[u8]) -> bool {
    let typical =
        start.iter().filter(|&&byte| matches!(byte, 0x15 | 0x25 | BLANK | 0x81..)).count();
    let is_utf8 = str::from_utf8(start).map_or_else(|error| error.error_len().is_none(), |_| true);
    (start.len() >= CARD_LENGTH || matches!(start.last(), Some(0x15 | 0x25)))
        && typical * 2 > start.len()
        && !is_utf8
        && !start.iter().any(|byte| matches!(byte, 0 | b'\n' | b' '))
}

/// Whether these are lines of EBCDIC that a transfer has ended with ASCII's line feed.
fn has_ascii_line_ends(start: &[u8]) -> bool {
    let mended = start.iter().map(|&byte| if byte == b'\n' { EBCDIC_LINE_ENDS[0] } else { byte });
    start.contains(&b'\n')
        && start.contains(&BLANK)
        && !start.iter().any(u8::is_ascii_digit)
        && is_surely_ebcdic(&mended.collect::<Vec<_>>())
}

fn line_ends(bytes: &[u8]) -> usize {
    bytes.iter().filter(|byte| EBCDIC_LINE_ENDS.contains(byte)).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_and_data_agree_on_plain_files() {
        let (line, page) = (format!("{:80}", "//PAY JOB CLASS=A"), CodePage::default());
        let cards = page.encode_str(&line).unwrap();
        for (bytes, encoding) in [
            (cards.repeat(3), Encoding::EbcdicCards),
            ([&cards[..20], &[0x15]].concat().repeat(3), Encoding::EbcdicLines),
            (line.encode_utf16().flat_map(u16::to_be_bytes).collect(), Encoding::utf16(true)),
            (line.encode_utf16().flat_map(u16::to_le_bytes).collect(), Encoding::utf16(false)),
        ] {
            assert_eq!(Encoding::of_text(&bytes, page), encoding);
            assert_eq!(Encoding::of_data(&bytes), Some(encoding));
            assert_eq!(is_job_on_cards(&bytes), encoding == Encoding::EbcdicCards);
        }
    }

    #[test]
    fn small_halfwords_are_no_text_to_data() {
        let halfwords: Vec<u8> = (0..200).flat_map(u16::to_be_bytes).collect();
        assert_eq!(Encoding::of_data(&halfwords), None);
    }
}
