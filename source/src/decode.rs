//! From the bytes of a file to text, whichever editor, transfer or card reader left them.

use byteorder::{BigEndian, ByteOrder};
use s370::ebcdic::CodePage;
use s370::encoding::{CONTROL_Z, EBCDIC_LINE_ENDS, Encoding, utf16_unit, without_end_mark};

use crate::{SourceFile, sequence};

const CARD_LENGTH: usize = 80;
/// Keeps every offset into the decoded text within 32 bits.
const MAX_BYTES: usize = 1 << 30;

/// Why a file is no source. The message does not name the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("the file holds binary data, not text in UTF-8, UTF-16, Latin-1 or EBCDIC")]
    Binary,
    #[error("the file is UTF-16 text that ends in the middle of a character")]
    CutUtf16,
    #[error("the file holds EBCDIC cards, but card {card} has only {length} of 80 bytes")]
    CutCard { card: usize, length: usize },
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
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches(char::from(CONTROL_Z));
    if is_binary(text) {
        return Err(DecodeError::Binary);
    }
    // A transfer in text mode can double the carriage return.
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

fn characters(bytes: &[u8], code_page: CodePage) -> Result<String, DecodeError> {
    if let Some(records) = variable_records(bytes) {
        return Ok(records.into_iter().map(|record| ebcdic_line(record, code_page)).collect());
    }
    let text = without_end_mark(bytes);
    match Encoding::of_text(bytes, code_page) {
        Encoding::Utf16 { big_endian } => utf16(bytes, big_endian),
        Encoding::Ascii | Encoding::Utf8 => Ok(String::from_utf8_lossy(text).into_owned()),
        Encoding::Latin1 => Ok(text.iter().copied().map(char::from).collect()),
        Encoding::EbcdicLines => Ok(code_page.decode_bytes(text).replace('\u{85}', "\n")),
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
        _ if is_binary(&text) => Err(DecodeError::Binary),
        _ => Err(DecodeError::CutUtf16),
    }
}

fn cards(bytes: &[u8], code_page: CodePage) -> Result<String, DecodeError> {
    let (cards, rest) = bytes.as_chunks::<CARD_LENGTH>();
    let text: String = cards.iter().map(|card| ebcdic_line(card, code_page)).collect();
    if rest.iter().all(|byte| EBCDIC_LINE_ENDS.contains(byte)) {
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
    for character in text.chars().filter(|character| !character.is_ascii_whitespace()) {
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
        ];
        for bytes in files {
            assert_eq!(decode(&bytes).as_deref(), Ok(TEXT), "{bytes:02X?}");
        }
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
