//! Conversions between the lengths, and to and from the host's numbers.

use super::{BIAS, Extended, Long, Parts, Short};

impl Long {
    /// The first four bytes, as STE stores them.
    #[inline]
    pub const fn to_short(self) -> Short {
        Short((self.0 >> 32) as u32)
    }

    /// The whole part, cut toward zero; `None` if it does not fit.
    pub fn to_i32(self) -> Option<i32> {
        let Parts { negative, characteristic, fraction } = self.parts();
        let shift = 4 * (characteristic - BIAS - Self::DIGITS as i32);
        let magnitude = match shift {
            ..0 => i128::from(fraction.unbounded_shr(shift.unsigned_abs())),
            _ => i128::from(fraction) << shift.min(64),
        };
        i32::try_from(if negative { -magnitude } else { magnitude }).ok()
    }

    /// The nearest `f64`, which has up to three bits fewer.
    pub fn to_f64(self) -> f64 {
        let Parts { negative, characteristic, fraction } = self.parts();
        let magnitude = fraction as f64 * 16f64.powi(characteristic - BIAS - Self::DIGITS as i32);
        if negative { -magnitude } else { magnitude }
    }
}

/// Exact and normalized.
impl From<i32> for Long {
    fn from(integer: i32) -> Self {
        let guarded = Parts {
            negative: integer < 0,
            characteristic: BIAS + Self::DIGITS as i32,
            fraction: u64::from(integer.unsigned_abs()) << 4,
        };
        Self::from_guarded(guarded).value
    }
}

impl From<Short> for Long {
    #[inline]
    fn from(short: Short) -> Self {
        Self(u64::from(short.0) << 32)
    }
}

impl From<Long> for Extended {
    fn from(long: Long) -> Self {
        if long == Long::ZERO {
            return Self::ZERO;
        }
        let parts = long.parts();
        Self::from_parts(parts.with_fraction(u128::from(parts.fraction) << 56))
    }
}
