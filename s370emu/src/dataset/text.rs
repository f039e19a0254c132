//! Lines of text, in the encodings and with the line ends that people save.

use std::io;

use s370::ebcdic::CodePage;
use s370::encoding::{CONTROL_Z, Encoding as Charset, MARKS, utf16_unit};

use super::input::Input;
use super::{Ending, bad_data};

/// A longer line is handed on in parts, so that memory stays bounded.
const LONGEST_PART: usize = 32752;
/// CP/M filled the last 128-byte sector with end-of-file marks.
const LONGEST_END_MARK: usize = 130;
const NEXT_LINE: char = '\u{85}';

pub(super) struct TextDecoder {
    charset: Charset,
    after_carriage_return: bool,
    /// The number of characters read of the current line.
    column: usize,
}

/// Takes a byte-order mark from the start of `input`, and returns what it announces.
pub(super) fn take_mark(input: &mut Input) -> io::Result<Option<Charset>> {
    for (mark, charset) in MARKS {
        if input.byte_at(0)? == Some(mark[0]) && input.peek(mark.len())?.starts_with(mark) {
            input.consume(mark.len());
            return Ok(Some(charset));
        }
    }
    Ok(None)
}

impl TextDecoder {
    pub fn new(charset: Charset) -> Self {
        Self { charset, after_carriage_return: false, column: 0 }
    }

    /// Appends the next line, or a part of a very long one, to `record` in EBCDIC.
    pub fn read(
        &mut self,
        input: &mut Input,
        code_page: CodePage,
        record: &mut Vec<u8>,
    ) -> io::Result<Option<Ending>> {
        let limit = record.len() + LONGEST_PART;
        while record.len() < limit {
            self.copy_printable_ascii(input, code_page, record)?;
            let character = self.next_character(input, code_page)?;
            let follows_return =
                std::mem::replace(&mut self.after_carriage_return, character == Some('\r'));
            match character {
                Some('\n') if follows_return => {}
                None if self.column == 0 => return Ok(None),
                Some('\n' | '\r') | None => {
                    self.column = 0;
                    return Ok(Some(Ending::Complete));
                }
                Some(character) => {
                    record.push(self.encode(character, code_page)?);
                    self.column += 1;
                }
            }
        }
        Ok(Some(Ending::Continued))
    }

    /// The fast path, which most of most files take.
    fn copy_printable_ascii(
        &mut self,
        input: &mut Input,
        code_page: CodePage,
        record: &mut Vec<u8>,
    ) -> io::Result<()> {
        if matches!(self.charset, Charset::Utf16 { .. } | Charset::EbcdicLines) {
            return Ok(());
        }
        let bytes = input.peek(1)?;
        let count = bytes.iter().take_while(|byte| (b' '..=b'~').contains(byte)).count();
        let table = code_page.ebcdic_table();
        record.extend(bytes[..count].iter().map(|&byte| table[usize::from(byte)]));
        input.consume(count);
        self.column += count;
        self.after_carriage_return &= count == 0;
        Ok(())
    }

    fn encode(&self, character: char, code_page: CodePage) -> io::Result<u8> {
        code_page.encode(character).ok_or_else(|| {
            let (column, code) = (self.column + 1, u32::from(character));
            bad_data(format!(
                "column {column} holds `{character}` (U+{code:04X}), which code page {code_page} lacks"
            ))
        })
    }

    fn next_character(&mut self, input: &mut Input, page: CodePage) -> io::Result<Option<char>> {
        let Some(byte) = input.byte_at(0)? else { return Ok(None) };
        let (character, length) = match self.charset {
            Charset::Utf16 { big_endian } => match utf16_character(input, big_endian)? {
                Some(('\x1A', 2)) if input.byte_at(2)?.is_none() => return Ok(None),
                decoded => decoded.ok_or_else(|| self.malformed("UTF-16"))?,
            },
            Charset::EbcdicLines if page.decode(byte) == NEXT_LINE => ('\n', 1),
            Charset::EbcdicLines => (page.decode(byte), 1),
            _ if byte == CONTROL_Z && only_end_marks_remain(input)? => return Ok(None),
            Charset::Utf8 if !byte.is_ascii() => {
                utf8_character(input)?.ok_or_else(|| self.malformed("UTF-8"))?
            }
            Charset::Ascii if !byte.is_ascii() => {
                let decoded = utf8_character(input)?;
                self.charset = if decoded.is_some() { Charset::Utf8 } else { Charset::Latin1 };
                decoded.unwrap_or((byte.into(), 1))
            }
            _ => (byte.into(), 1),
        };
        input.consume(length);
        Ok(Some(character))
    }

    fn malformed(&self, encoding: &str) -> io::Error {
        bad_data(format!("column {} is not {encoding}, as the text before it is", self.column + 1))
    }
}

/// The character at the start of `input` and its length, if it is well-formed.
fn utf8_character(input: &mut Input) -> io::Result<Option<(char, usize)>> {
    for length in 2..=4 {
        let Some(bytes) = input.peek(length)?.get(..length) else { break };
        match str::from_utf8(bytes) {
            Ok(text) => return Ok(text.chars().next().map(|character| (character, length))),
            Err(error) if error.error_len().is_some() => break,
            Err(_) => {}
        }
    }
    Ok(None)
}

fn utf16_character(input: &mut Input, big_endian: bool) -> io::Result<Option<(char, usize)>> {
    let (units, _) = input.peek(2)?.as_chunks::<2>();
    let decoded = char::decode_utf16(units.iter().map(|&unit| utf16_unit(unit, big_endian))).next();
    Ok(decoded.and_then(Result::ok).map(|character| (character, 2 * character.len_utf16())))
}

fn only_end_marks_remain(input: &mut Input) -> io::Result<bool> {
    for offset in 1..=LONGEST_END_MARK {
        match input.byte_at(offset)? {
            None => return Ok(true),
            Some(CONTROL_Z | b'\r' | b'\n') => {}
            Some(_) => break,
        }
    }
    Ok(false)
}
