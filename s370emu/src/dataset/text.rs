//! Lines of text, in the encodings and with the line ends that people save.

use std::io;

use objfmt::CARD_LENGTH;
use s370::ebcdic::CodePage;
use s370::encoding::{CONTROL_Z, Encoding as Charset, MARKS, NEXT_LINE, utf16_unit, windows_1252};
use s370::transfer::is_run_of_cards;

use super::input::{Input, LOOK_AHEAD};
use super::{Ending, bad_data};

/// A longer line is handed on in parts, so that memory stays bounded.
const LONGEST_PART: usize = 32752;

pub(super) struct TextDecoder {
    charset: Charset,
    after_carriage_return: bool,
    /// The number of characters read of the current line.
    column: usize,
    /// The length of the cards, if the text is cards without line ends.
    card_width: Option<usize>,
    /// Whether NEL ends a line. The first line end decides, since NEL is data among other ends.
    ends_with_next_line: Option<bool>,
    /// The last character was a zero or Ctrl-Z that turned out to be data.
    is_in_filler: bool,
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
    /// `width` is the length of the records, if they are fixed.
    pub fn new(charset: Charset, width: Option<usize>, input: &mut Input) -> io::Result<Self> {
        let is_cards =
            matches!(charset, Charset::Ascii | Charset::Utf8) && lacks_line_ends(input, width)?;
        Ok(Self {
            charset,
            after_carriage_return: false,
            column: 0,
            card_width: is_cards.then_some(width.unwrap_or(CARD_LENGTH)),
            ends_with_next_line: None,
            is_in_filler: false,
        })
    }

    /// Appends the next line, or a part of a very long one, to `record` in EBCDIC.
    pub fn read(
        &mut self,
        input: &mut Input,
        code_page: CodePage,
        record: &mut Vec<u8>,
    ) -> io::Result<Option<Ending>> {
        if let Some(width) = self.card_width {
            return self.read_card(width, input, code_page, record);
        }
        let limit = record.len() + LONGEST_PART;
        while record.len() < limit {
            self.copy_printable_ascii(input, code_page, record)?;
            let is_foreign_end = self.ends_with_next_line == Some(true)
                && matches!(input.byte_at(0)?, Some(b'\r' | b'\n'));
            let character = self.next_character(input, code_page)?;
            let follows_return =
                std::mem::replace(&mut self.after_carriage_return, character == Some('\r'));
            match character {
                Some('\n') if follows_return => {}
                // An editor has ended a file of NEL lines with a line end of its own.
                Some('\n' | '\r')
                    if self.column == 0
                        && is_foreign_end
                        && input.rest_if_all(is_filler)?.is_some() => {}
                None if self.column == 0 => return Ok(None),
                Some('\n' | '\r') | None => {
                    self.ends_with_next_line.get_or_insert(false);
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

    fn read_card(
        &mut self,
        width: usize,
        input: &mut Input,
        code_page: CodePage,
        record: &mut Vec<u8>,
    ) -> io::Result<Option<Ending>> {
        for column in 0..width {
            self.column = column;
            match self.next_character(input, code_page)? {
                None if column == 0 => return Ok(None),
                Some('\r' | '\n') if column == 0 && input.rest_if_all(is_filler)?.is_some() => {
                    return Ok(None);
                }
                None | Some('\r' | '\n') => {
                    return Err(bad_data(format!(
                        "it ends after {column} columns, among cards of {width} without line ends"
                    )));
                }
                Some(character) => record.push(self.encode(character, code_page)?),
            }
        }
        Ok(Some(Ending::Complete))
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
        self.is_in_filler &= count == 0;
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
        let is_padding = byte == 0 || byte == CONTROL_Z;
        if !std::mem::replace(&mut self.is_in_filler, is_padding)
            && is_padding
            && only_padding_remains(input, byte)?
        {
            return Ok(None);
        }
        let (character, length) = match self.charset {
            Charset::Utf16 { big_endian } => match utf16_character(input, big_endian)? {
                Some(('\x1A', 2)) if input.byte_at(2)?.is_none() => return Ok(None),
                decoded => decoded.ok_or_else(|| self.malformed("UTF-16"))?,
            },
            Charset::EbcdicLines if page.decode(byte) == NEXT_LINE || byte == b'\n' => ('\n', 1),
            Charset::EbcdicLines => (page.decode(byte), 1),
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
        Ok(Some(match character {
            NEXT_LINE if matches!(self.charset, Charset::Utf16 { .. }) => {
                if *self.ends_with_next_line.get_or_insert(true) { '\n' } else { character }
            }
            NEXT_LINE if self.is_line_end(input)? => '\n',
            _ if self.charset == Charset::Latin1 => windows_1252(byte),
            _ => character,
        }))
    }

    /// Whether the NEL just read ends a line: it does if no other line end comes, unless as the
    /// last thing in the file and behind another NEL.
    fn is_line_end(&mut self, input: &mut Input) -> io::Result<bool> {
        if let Some(known) = self.ends_with_next_line {
            return Ok(known);
        }
        let length = input.line_length()?;
        let rest = input.peek(length.min(LOOK_AHEAD - 3) + 3)?;
        let (line, end) = rest.split_at(length);
        let is_last = matches!(end, b"\n" | b"\r\n") && line.contains(&(NEXT_LINE as u8));
        let ends = length == LOOK_AHEAD || end.is_empty() || is_last;
        Ok(*self.ends_with_next_line.insert(ends))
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

fn is_filler(byte: u8) -> bool {
    matches!(byte, 0 | CONTROL_Z | b'\r' | b'\n')
}

/// CP/M filled the last sector with Ctrl-Z, and other transfers fill a block with zeros.
/// A line of zeros that has its end is data.
fn only_padding_remains(input: &mut Input, first: u8) -> io::Result<bool> {
    let is_padding = |byte| byte == 0 || byte == CONTROL_Z || (first != 0 && is_filler(byte));
    Ok(input.rest_if_all(is_padding)?.is_some())
}

/// Whether the text is one line that is too long for a record, and that divides into records.
/// If it has a line end, or the records have no fixed `length`, it must also look like cards.
fn lacks_line_ends(input: &mut Input, length: Option<usize>) -> io::Result<bool> {
    let (is_fixed, width) = (length.is_some(), length.unwrap_or(CARD_LENGTH));
    let is_unended = input.is_unended;
    let length = input.line_length()?;
    if length <= width {
        return Ok(false);
    }
    let bytes = input.peek(length.min(LOOK_AHEAD - 3) + 3)?;
    let (line, end) = bytes.split_at(length);
    let line = s370::encoding::without_end_mark(line);
    let columns: Vec<char> = match str::from_utf8(line) {
        Ok(text) => text.chars().collect(),
        Err(_) => line.iter().copied().map(char::from).collect(),
    };
    Ok(match end {
        _ if columns.contains(&NEXT_LINE) => false,
        _ if length == LOOK_AHEAD => {
            let whole = &columns[..columns.len() - columns.len() % width];
            is_fixed || (is_unended && is_run_of_cards(whole, width))
        }
        b"" if is_fixed => columns.len().is_multiple_of(width),
        b"" => is_run_of_cards(&columns, width),
        b"\n" | b"\r\n" => is_fixed && is_run_of_cards(&columns, width),
        _ => false,
    })
}
