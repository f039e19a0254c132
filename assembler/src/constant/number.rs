//! Fixed-point and floating-point constants, converted exactly and rounded half away from zero.

use num_bigint::BigUint;

use super::digits::{digits, split_sign};

/// More than any constant can use, and few enough to keep the arithmetic quick.
const MAX_DIGITS: usize = 500;
const EXPONENT_BIAS: i32 = 64;
/// The hexadecimal digits in the fraction of a long number.
const LONG_DIGITS: i32 = 14;

/// A sign and a ratio of whole numbers.
pub struct Decimal {
    negative: bool,
    numerator: BigUint,
    denominator: BigUint,
}

impl Decimal {
    /// Reads the form `-1.5E3`, multiplied by ten to the power `exponent`.
    pub fn parse(text: &str, exponent: i32) -> Option<Self> {
        let (negative, text) = split_sign(text);
        let (mantissa, own_exponent) = text.split_once(['E', 'e']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let own_exponent: i16 = own_exponent.parse().ok()?;
        if mantissa.len() > MAX_DIGITS || usize::from(own_exponent.unsigned_abs()) > MAX_DIGITS {
            return None;
        }
        let number = BigUint::from_radix_be(&digits(&[whole, fraction].concat(), 10)?, 10)?;
        let exponent = exponent + i32::from(own_exponent) - fraction.len() as i32;
        let power = |exponent: i32| BigUint::from(10_u8).pow(exponent.max(0).unsigned_abs());
        Some(Self { negative, numerator: number * power(exponent), denominator: power(-exponent) })
    }

    /// Two's complement with `scale` bits of fraction, and whether the sign bit is right.
    pub fn fixed(&self, bits: u32, scale: i32) -> Option<(Vec<u8>, bool)> {
        let magnitude = i128::from(u64::try_from(self.rounded(scale)).ok()?);
        let value = if self.negative { -magnitude } else { magnitude };
        let half = 1 << (bits - 1);
        let bytes = value.to_be_bytes()[16 - bits.div_ceil(8) as usize..].to_vec();
        (-half..2 * half).contains(&value).then_some((bytes, value < half))
    }

    /// Hexadecimal floating point in `bits` bits, with `scale` leading zero digits.
    pub fn floating(&self, bits: u32, scale: i32) -> Option<Vec<u8>> {
        let length = bits.div_ceil(8) as usize;
        if self.numerator == BigUint::ZERO {
            return Some(vec![0; length]);
        }
        let fraction_bits = bits as i32 - if length > 8 { 16 } else { 8 };
        let precision = Some(fraction_bits - 4 * scale).filter(|&precision| precision >= 4)?;
        let (exponent, fraction) = self.normalised(precision);
        let characteristic = exponent + scale + EXPONENT_BIAS;
        let sign = u8::from(self.negative) << 7;
        let first_byte = |characteristic: i32| sign | characteristic.rem_euclid(128) as u8;
        let mut bytes = (fraction << (128 - fraction_bits)).to_be_bytes().to_vec();
        bytes.insert(0, first_byte(characteristic));
        bytes.insert(8, first_byte(characteristic - LONG_DIGITS));
        bytes.truncate(length);
        (0..128).contains(&characteristic).then_some(bytes)
    }

    /// The least power of 16 that leaves a rounded fraction of `bits` bits, and that fraction.
    fn normalised(&self, bits: i32) -> (i32, u128) {
        let mut exponent = (self.numerator.bits() as i32 - self.denominator.bits() as i32) / 4 - 2;
        loop {
            match u128::try_from(self.rounded(bits - 4 * exponent)) {
                Ok(fraction) if fraction >> bits == 0 => return (exponent, fraction),
                _ => exponent += 1,
            }
        }
    }

    /// The magnitude times two to the power `shift`, as a whole number.
    fn rounded(&self, shift: i32) -> BigUint {
        let numerator = &self.numerator << (shift.max(0) + 1);
        (numerator / (&self.denominator << (-shift).max(0)) + 1_u8) >> 1
    }
}
