//! Decimal text to the nearest number, a tie going away from zero as in IBM's assembler.
//!
//! The text is `[+|-] digits [. digits] [E [+|-] digits]`; one side of the point may be empty.

use std::str::FromStr;

use super::{BIAS, Exception, Extended, Long, Parts, Short};

/// Why a text gives no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecimalError {
    /// It does not have the form of a number.
    #[error("not a decimal number")]
    Syntax,
    /// Its magnitude is beyond the largest number.
    #[error("too large for floating point, which ends near 7.2E75")]
    TooLarge,
    /// It is not zero, but nearer to it than the smallest number.
    #[error("too small for floating point, which starts near 5.4E-79")]
    TooSmall,
}

/// No point halfway between two numbers has more significant digits, so later ones never count.
const DECISIVE_DIGITS: usize = 400;
/// 32-bit limbs after the point: room for the smallest extended number and a rounding digit.
const FRACTION_LIMBS: usize = 13;

impl Extended {
    /// Converts `text`, rounding the fraction to `digits` (1 to 28) hexadecimal digits.
    pub fn from_decimal(text: &str, digits: u32) -> Result<Self, DecimalError> {
        let digits = digits.clamp(1, Self::DIGITS);
        let decimal = Decimal::parse(text).ok_or(DecimalError::Syntax)?;
        if decimal.digits.is_empty() {
            return Ok(Self::ZERO);
        }
        let (hex_digits, exponent) = decimal.to_hexadecimal()?;
        let leading = hex_digits.iter().take(digits as usize + 1);
        let guarded = leading.fold(0, |fraction, &digit| fraction << 4 | u128::from(digit));
        let rounded = (guarded + 8) >> 4;
        let outcome = Self::from_guarded(Parts {
            negative: decimal.negative,
            characteristic: exponent + BIAS,
            fraction: rounded << (4 * (Self::DIGITS + 1 - digits)),
        });
        outcome.checked().map_err(|exception| match exception {
            Exception::Overflow => DecimalError::TooLarge,
            _ => DecimalError::TooSmall,
        })
    }
}

impl FromStr for Extended {
    type Err = DecimalError;

    fn from_str(text: &str) -> Result<Self, DecimalError> {
        Self::from_decimal(text, Self::DIGITS)
    }
}

impl FromStr for Long {
    type Err = DecimalError;

    fn from_str(text: &str) -> Result<Self, DecimalError> {
        Ok(Extended::from_decimal(text, Self::DIGITS)?.halves().0)
    }
}

impl FromStr for Short {
    type Err = DecimalError;

    fn from_str(text: &str) -> Result<Self, DecimalError> {
        Ok(Extended::from_decimal(text, Self::DIGITS)?.halves().0.to_short())
    }
}

/// `0.digits` times ten to the `exponent`. The first digit is not zero.
struct Decimal {
    negative: bool,
    digits: Vec<u8>,
    exponent: i64,
}

impl Decimal {
    fn parse(text: &str) -> Option<Self> {
        let (mantissa, scale) = text.split_once(['E', 'e']).unwrap_or((text, "0"));
        let (negative, mantissa) = split_sign(mantissa);
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let mut digits = digit_values(&[whole, fraction].concat())?;
        let zeros = digits.iter().take_while(|&&digit| digit == 0).count();
        digits.drain(..zeros);
        digits.truncate(DECISIVE_DIGITS);

        let (scale_down, scale) = split_sign(scale);
        let scale = digit_values(scale)?
            .iter()
            .fold(0i64, |sum, &digit| sum.saturating_mul(10).saturating_add(digit.into()));
        let point = whole.len() as i64 - zeros as i64;
        let exponent = point.saturating_add(if scale_down { -scale } else { scale });
        Some(Self { negative, digits, exponent })
    }

    /// The same form in base 16, cut after more digits than any format needs.
    fn to_hexadecimal(&self) -> Result<(Vec<u8>, i32), DecimalError> {
        match self.exponent {
            ..-80 => return Err(DecimalError::TooSmall),
            80.. => return Err(DecimalError::TooLarge),
            _ => {}
        }
        let mut limbs = Vec::new();
        self.digits.iter().for_each(|&digit| append_digit(&mut limbs, digit));
        limbs.splice(..0, [0; FRACTION_LIMBS]);
        let scale = self.exponent - self.digits.len() as i64;
        (0..scale).for_each(|_| append_digit(&mut limbs, 0));
        (scale..0).for_each(|_| divide_by_ten(&mut limbs));

        let bytes = limbs.iter().rev().flat_map(|limb| limb.to_be_bytes());
        let digits: Vec<u8> =
            bytes.flat_map(|byte| [byte >> 4, byte & 15]).skip_while(|&digit| digit == 0).collect();
        let exponent = digits.len() as i32 - 8 * FRACTION_LIMBS as i32;
        Ok((digits, exponent))
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}

/// `None` unless `text` is one or more digits.
fn digit_values(text: &str) -> Option<Vec<u8>> {
    let valid = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    valid.then(|| text.bytes().map(|byte| byte - b'0').collect())
}

/// Multiplies by ten and adds `digit`. The least significant limb comes first.
fn append_digit(limbs: &mut Vec<u32>, digit: u8) {
    let mut carry = u32::from(digit);
    for limb in limbs.iter_mut() {
        (*limb, carry) = limb.carrying_mul(10, carry);
    }
    if carry != 0 {
        limbs.push(carry);
    }
}

fn divide_by_ten(limbs: &mut [u32]) {
    let mut remainder = 0;
    for limb in limbs.iter_mut().rev() {
        let dividend = remainder << 32 | u64::from(*limb);
        (*limb, remainder) = ((dividend / 10) as u32, dividend % 10);
    }
}
