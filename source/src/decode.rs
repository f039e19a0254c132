//! From the bytes of a file to text, whichever editor, transfer or card reader left them.

use byteorder::{BigEndian, ByteOrder};
use s370::ebcdic::CodePage;
use s370::encoding::{CONTROL_Z, Encoding, NEXT_LINE, utf16_unit, windows_1252, without_end_mark};
use s370::transfer::{is_padding, is_run_of_cards};

use crate::{SourceFile, sequence};

const CARD_LENGTH: usize = 80;
/// Keeps every offset into the decoded text within 32 bits.
const MAX_BYTES: usize = 1 << 30;

/// Why a file is no source. The message does not name the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    /// It is text in none of the encodings.
    #[error("the file holds binary data, not text in UTF-8, UTF-16, Latin-1 or EBCDIC")]
    Binary,
    /// It is UTF-16 and ends within a character.
    #[error("the file is UTF-16 text that ends in the middle of a character")]
    CutUtf16,
    /// It is EBCDIC cards, and the last is short.
    #[error("the file holds EBCDIC cards, but card {card} has only {length} of 80 bytes")]
    CutCard {
        /// The number of that card, counting from 1.
        card: usize,
        /// The bytes that it has.
        length: usize,
    },
    /// It is beyond the limit on inputs.
    #[error("the file is larger than 1 GB")]
    TooLarge,
}

impl SourceFile {
    /// Recognises the encoding and line ends of `bytes`, and drops sequence numbers.
    /// `code_page` is used if the file is EBCDIC. A damaged character becomes U+FFFD.
    pub fn decode(
        name: impl Into<String>,
        bytes: &[u8],
        code_page: CodePage,
    ) -> Result<Self, DecodeError> {
        Ok(Self::new(name, sequence::without_numbers(decode_text(bytes, code_page)?)))
    }
}

/// The text in `bytes`, with all its columns, in lines that end in `\n`.
pub fn decode_text(bytes: &[u8], code_page: CodePage) -> Result<String, DecodeError> {
    if bytes.len() > MAX_BYTES {
        return Err(DecodeError::TooLarge);
    }
    let text = characters(bytes, code_page)?;
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches([CONTROL_Z.into(), '\0']);
    if is_binary(text) || (text.is_empty() && bytes.starts_with(&[0])) {
        return Err(DecodeError::Binary);
    }
    // A transfer in text mode can double the carriage return.
    let text = text.replace(NEXT_LINE, "\n").replace("\r\r\n", "\n").replace("\r\n", "\n");
    Ok(with_ends_of_cards(text.replace('\r', "\n")))
}

/// Gives line ends to cards that were translated without any.
fn with_ends_of_cards(text: String) -> String {
    let line = text.trim_end_matches('\n');
    let columns: Vec<char> = if line.contains('\n') { Vec::new() } else { line.chars().collect() };
    if !is_run_of_cards(&columns, CARD_LENGTH) {
        return text;
    }
    let line = |card| format!("{}\n", String::from_iter(card).trim_end_matches(' '));
    columns.chunks(CARD_LENGTH).map(line).collect()
}

/// X'85' is an ellipsis in a file that has other line ends, and NEL in one that has none.
fn single_bytes(bytes: &[u8]) -> String {
    let has_ends = bytes.trim_ascii_end().iter().any(|byte| matches!(byte, b'\r' | b'\n'));
    let is_next_line = |byte| !has_ends && char::from(byte) == NEXT_LINE;
    bytes.iter().map(|&byte| if is_next_line(byte) { '\n' } else { windows_1252(byte) }).collect()
}

/// A transfer may have ended the lines with ASCII's line feed, which is no character in EBCDIC.
fn ebcdic_lines(bytes: &[u8], code_page: CodePage) -> String {
    bytes.iter().map(|&byte| if byte == b'\n' { '\n' } else { code_page.decode(byte) }).collect()
}

fn characters(bytes: &[u8], code_page: CodePage) -> Result<String, DecodeError> {
    if let Some(records) = variable_records(bytes) {
        return Ok(records.into_iter().map(|record| ebcdic_line(record, code_page)).collect());
    }
    let text = without_end_mark(bytes);
    match Encoding::of_text(bytes, code_page) {
        Encoding::Utf16 { big_endian } => utf16(bytes, big_endian),
        Encoding::Ascii | Encoding::Utf8 => Ok(String::from_utf8_lossy(text).into_owned()),
        Encoding::Latin1 => Ok(single_bytes(text)),
        Encoding::EbcdicLines => Ok(ebcdic_lines(text, code_page)),
        Encoding::EbcdicCards => cards(text, code_page),
    }
}

/// The records of a variable-length data set that came with its record descriptor words.
pub fn variable_records(mut bytes: &[u8]) -> Option<Vec<&[u8]>> {
    let mut records = Vec::new();
    while let [_, _, 0, 0, ..] = bytes {
        let (record, rest) = bytes.split_at_checked(BigEndian::read_u16(bytes).into())?;
        records.push(record.get(4..)?);
        bytes = rest;
    }
    bytes.is_empty().then_some(records)
}

fn ebcdic_line(record: &[u8], code_page: CodePage) -> String {
    let line = code_page.decode_bytes(record).replace(['\n', '\r'], "\u{FFFD}");
    format!("{}\n", line.trim_end_matches(' '))
}

fn utf16(bytes: &[u8], big_endian: bool) -> Result<String, DecodeError> {
    let (pairs, rest) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().map(|&pair| utf16_unit(pair, big_endian)).collect();
    let text = String::from_utf16_lossy(&units);
    match rest {
        [] | [CONTROL_Z] => Ok(text),
        [0] if text.ends_with('\0') => Ok(text),
        _ if is_binary(&text) => Err(DecodeError::Binary),
        _ => Err(DecodeError::CutUtf16),
    }
}

fn cards(bytes: &[u8], code_page: CodePage) -> Result<String, DecodeError> {
    let (cards, rest) = bytes.as_chunks::<CARD_LENGTH>();
    let text: String = cards.iter().map(|card| ebcdic_line(card, code_page)).collect();
    if rest.iter().copied().all(is_padding) {
        Ok(text)
    } else if is_binary(&text) {
        Err(DecodeError::Binary)
    } else {
        Err(DecodeError::CutCard { card: cards.len() + 1, length: rest.len() })
    }
}

/// A stray control character is for the translator to point at; one in twenty is no text.
fn is_binary(text: &str) -> bool {
    let (mut visible, mut controls) = (0, 0);
    for character in text.chars().filter(|&it| !it.is_ascii_whitespace() && it != NEXT_LINE) {
        visible += 1;
        controls += usize::from(character.is_control());
    }
    controls > 1 && controls * 20 > visible
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "program p;\nbegin writeln(a[1], '¬é') end.\n";

    fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
        SourceFile::decode("p.pas", bytes, CodePage::Cp037).map(|file| file.text().to_owned())
    }

    fn in_utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes_of).collect()
    }

    fn in_ebcdic(text: &str) -> Vec<u8> {
        CodePage::Cp037.encode_str(text).unwrap()
    }

    fn cards() -> Vec<u8> {
        in_ebcdic(&TEXT.lines().map(|line| format!("{line:80}")).collect::<String>())
    }

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let windows = format!("\u{FEFF}{}\x1A", TEXT.replace('\n', "\r\n"));
        let with_descriptor = |line: &str| {
            let length = CodePage::Cp037.decode(line.chars().count() as u8 + 4);
            format!("\0{length}\0\0{line}")
        };
        let files = [
            TEXT.into(),
            windows.clone().into_bytes(),
            format!("{TEXT}\x1A\x1A\0\0").into_bytes(),
            TEXT.replace('\n', "\r").into_bytes(),
            TEXT.chars().map(|character| character as u8).collect(),
            in_utf16(TEXT, u16::to_le_bytes),
            in_utf16(TEXT, u16::to_be_bytes),
            in_utf16(&windows, u16::to_le_bytes),
            in_utf16(&windows, u16::to_be_bytes),
            in_ebcdic(TEXT),
            in_ebcdic(&TEXT.replace('\n', "\u{85}")),
            cards(),
            in_ebcdic(&TEXT.lines().map(with_descriptor).collect::<String>()),
            [cards(), vec![CONTROL_Z]].concat(),
            [cards(), b"\r\n".into()].concat(),
            [cards(), vec![0x15]].concat(),
            [cards(), vec![0; 352]].concat(),
            [TEXT.into(), vec![0; 400]].concat(),
            [in_utf16(TEXT, u16::to_le_bytes), vec![0; 401]].concat(),
            TEXT.replace('\n', "\u{85}").into_bytes(),
            TEXT.replace('\n', "\u{85}").chars().map(|character| character as u8).collect(),
            TEXT.lines().flat_map(|line| [in_ebcdic(line), b"\r\n".into()].concat()).collect(),
            CodePage::Cp037.decode_bytes(&cards()).into_bytes(),
        ];
        for bytes in files {
            assert_eq!(decode(&bytes).as_deref(), Ok(TEXT), "{bytes:02X?}");
        }
    }

    #[test]
    fn windows_1252_has_characters_in_place_of_control_codes() {
        assert_eq!(decode(b"{ it\x92s \x80 5\x85 }\nend").as_deref(), Ok("{ it’s € 5… }\nend"));
    }

    #[test]
    fn a_damaged_byte_does_not_change_the_other_characters() {
        let bytes = ["¬↑ ".as_bytes(), &[0xE9]].concat();
        assert_eq!(decode(&bytes).as_deref(), Ok("¬↑ \u{FFFD}"));
    }

    #[test]
    fn cut_and_binary_files_are_refused() {
        assert_eq!(decode(&cards()[..130]), Err(DecodeError::CutCard { card: 2, length: 50 }));
        assert_eq!(decode(&in_utf16(TEXT, u16::to_le_bytes)[..21]), Err(DecodeError::CutUtf16));
        let every_byte: Vec<u8> = (0..=255).cycle().take(1000).collect();
        for bytes in [&every_byte[..], &[0; 64], b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0"] {
            assert_eq!(decode(bytes), Err(DecodeError::Binary));
        }
        assert_eq!(decode(b"").as_deref(), Ok(""));
    }
}
