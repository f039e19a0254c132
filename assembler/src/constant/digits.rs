//! The constants that are strings of digits: hexadecimal, binary, packed and zoned.

const PLUS: u8 = 0xC;
const MINUS: u8 = 0xD;
const ZONE: u8 = 0xF;

/// The bytes of `text` as type `kind`, padded or cut on the left to `length`.
pub fn convert(kind: u8, text: &str, length: Option<usize>) -> Option<Vec<u8>> {
    let (mut bytes, padding) = match kind {
        b'X' => (pack(&digits(text, 16)?, 4), 0),
        b'B' => (pack(&digits(text, 2)?, 1), 0),
        b'P' => {
            let (mut digits, sign) = signed_digits(text)?;
            digits.push(sign);
            (pack(&digits, 4), 0)
        }
        _ => {
            let (digits, sign) = signed_digits(text)?;
            let zone = |index: usize| if index + 1 == digits.len() { sign } else { ZONE };
            let zoned = digits.iter().enumerate().map(|(index, digit)| zone(index) << 4 | digit);
            (zoned.collect(), ZONE << 4)
        }
    };
    bytes.reverse();
    bytes.resize(length.unwrap_or(bytes.len()), padding);
    bytes.reverse();
    Some(bytes)
}

/// Whether `text` starts with a minus, and what follows its sign.
pub fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}

pub fn digits(text: &str, radix: u32) -> Option<Vec<u8>> {
    let digits = text.chars().map(|digit| digit.to_digit(radix).map(|digit| digit as u8));
    digits.collect::<Option<Vec<u8>>>().filter(|digits| !digits.is_empty())
}

fn signed_digits(text: &str) -> Option<(Vec<u8>, u8)> {
    let (negative, text) = split_sign(text);
    Some((digits(&text.replacen('.', "", 1), 10)?, if negative { MINUS } else { PLUS }))
}

fn pack(digits: &[u8], bits: usize) -> Vec<u8> {
    let byte = |digits: &[u8]| digits.iter().fold(0, |byte, digit| byte << bits | digit);
    digits.rchunks(8 / bits).rev().map(byte).collect()
}
