//! The outline of an operand field: strings, parentheses and the commas between operands.

use std::ops::Range;

use super::cursor::{is_symbol_byte, is_symbol_start};

/// The ranges of the operands in `text`; none if it is empty.
pub fn operand_ranges(text: &str) -> Vec<Range<usize>> {
    let (mut ranges, mut start, mut depth) = (Vec::new(), 0, 0_i32);
    for (at, byte) in outside_strings(text) {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        if byte == b',' && depth == 0 {
            ranges.push(start..at);
            start = at + 1;
        }
    }
    ranges.extend((!text.is_empty()).then_some(start..text.len()));
    ranges
}

pub fn split_operands(text: &str) -> impl Iterator<Item = &str> {
    operand_ranges(text).into_iter().map(|range| &text[range])
}

/// The operands in `text`, into which substitution may have brought blanks.
pub fn without_remarks(text: &str) -> &str {
    let text = text.trim_ascii_start();
    outside_strings(text).find(|(_, byte)| *byte == b' ').map_or(text, |(at, _)| &text[..at])
}

pub fn upper_case_outside_strings(text: &str) -> String {
    let mut strings = Strings::default();
    let convert = |(at, character): (usize, char)| match strings.is_outside(text.as_bytes(), at) {
        true => character.to_ascii_uppercase(),
        false => character,
    };
    text.char_indices().map(convert).collect()
}

/// Whether every string and every parenthesis in `text` is closed.
pub fn is_balanced(text: &str) -> bool {
    let (mut strings, mut depth) = (Strings::default(), 0_i32);
    for (at, byte) in text.bytes().enumerate() {
        if strings.is_outside(text.as_bytes(), at) {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
        }
    }
    depth == 0 && !strings.inside
}

/// The offset of the parenthesis that closes the one with which `text` starts.
pub(super) fn closing_parenthesis(text: &str) -> Option<usize> {
    let mut depth = 0_i32;
    let closes = |&(_, byte): &(usize, u8)| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    };
    outside_strings(text).find(closes).map(|(at, _)| at)
}

fn outside_strings(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut strings = Strings::default();
    text.bytes().enumerate().filter(move |&(at, _)| strings.is_outside(text.as_bytes(), at))
}

/// Tells the apostrophes of strings from those of attributes such as `L'NAME`.
#[derive(Default)]
pub(super) struct Strings {
    inside: bool,
    in_variable: bool,
    /// Open subscripts in a string, where attributes occur again: `'&LIST(N'&LIST)'`.
    subscripts: u32,
}

impl Strings {
    /// To be asked about each character in turn. A string includes its apostrophes.
    pub(super) fn is_outside(&mut self, text: &[u8], at: usize) -> bool {
        let byte = text[at];
        match byte {
            b'\'' if (!self.inside || self.subscripts > 0) && is_attribute(text, at) => {}
            b'\'' => {
                *self = Self { inside: !self.inside, ..Self::default() };
                return false;
            }
            b'(' if self.inside && (self.in_variable || self.subscripts > 0) => {
                self.subscripts += 1
            }
            b')' => self.subscripts = self.subscripts.saturating_sub(1),
            _ => {}
        }
        self.in_variable = byte == b'&' || self.in_variable && is_symbol_byte(byte);
        !self.inside
    }
}

fn is_attribute(text: &[u8], apostrophe: usize) -> bool {
    let [before @ .., letter] = &text[..apostrophe] else { return false };
    b"LTKNIS".contains(&letter.to_ascii_uppercase())
        && before.last().is_none_or(|&byte| !is_symbol_byte(byte) && byte != b'&')
        && text
            .get(apostrophe + 1)
            .is_some_and(|&byte| is_symbol_start(byte) || b"&*=".contains(&byte))
}
