//! Packed decimal arithmetic and conversion. The 31 digits of an operand fit a `u128`.

use super::Completion;
use super::operands::Field;
use crate::cpu::decode::Decoded;
use crate::cpu::state::Cpu;
use crate::cpu::{Interruption, Psw};

const PLUS: u8 = 0xC;
const MINUS: u8 = 0xD;
pub const ZONE: u8 = 0xF0;

pub fn is_minus(sign: u8) -> bool {
    matches!(sign, 0xB | MINUS)
}

/// Sign and magnitude, since a decimal zero may be negative.
#[derive(Clone, Copy)]
struct Packed {
    negative: bool,
    magnitude: u128,
}

impl Packed {
    fn value(self) -> i128 {
        if self.negative { -(self.magnitude as i128) } else { self.magnitude as i128 }
    }
}

impl From<i128> for Packed {
    fn from(value: i128) -> Self {
        Self { negative: value < 0, magnitude: value.unsigned_abs() }
    }
}

/// Arithmetic.
impl Cpu {
    #[inline(never)]
    pub(super) fn zero_and_add(&mut self, i: Decoded) -> Completion {
        let (target, source) = self.decimal_fields(i);
        self.set_decimal(target, self.packed(source)?.value().into(), false)
    }

    /// Adds the second operand times `sign`.
    #[inline(never)]
    pub(super) fn add_decimal(&mut self, i: Decoded, sign: i128) -> Completion {
        let (target, source) = self.decimal_fields(i);
        let sum = self.packed(target)?.value() + sign * self.packed(source)?.value();
        self.set_decimal(target, sum.into(), false)
    }

    #[inline(never)]
    pub(super) fn compare_decimal(&mut self, i: Decoded) -> Completion {
        let (first, second) = self.decimal_fields(i);
        self.set_order(self.packed(first)?.value().cmp(&self.packed(second)?.value()));
        Ok(())
    }

    #[inline(never)]
    pub(super) fn multiply_decimal(&mut self, i: Decoded) -> Completion {
        let (target, source) = self.decimal_fields(i);
        let (a, b) = (self.packed(target)?, self.packed(source)?);
        if a.magnitude >= capacity(target.length - source.length) {
            return Err(Interruption::Data);
        }
        let product =
            Packed { negative: a.negative != b.negative, magnitude: a.magnitude * b.magnitude };
        self.store_packed(target, product)
    }

    #[inline(never)]
    pub(super) fn divide_decimal(&mut self, i: Decoded) -> Completion {
        let (target, source) = self.decimal_fields(i);
        let (a, b) = (self.packed(target)?, self.packed(source)?);
        let length = target.length - source.length;
        let quotient =
            a.magnitude.checked_div(b.magnitude).filter(|&whole| whole < capacity(length));
        let magnitude = quotient.ok_or(Interruption::DecimalDivide)?;
        self.storage.claim(target.address, target.length)?;
        let quotient = Packed { negative: a.negative != b.negative, magnitude };
        self.store_packed(Field { length, ..target }, quotient)?;
        let rest = Field { address: target.address.wrapping_add(length as u32), ..source };
        self.store_packed(rest, Packed { magnitude: a.magnitude % b.magnitude, ..a })
    }

    #[inline(never)]
    pub(super) fn shift_and_round(&mut self, i: Decoded) -> Completion {
        let ((target, _), rounding) = (self.decimal_fields(i), i.r1 & 15);
        let Packed { negative, magnitude } = self.packed(target)?;
        if rounding > 9 {
            return Err(Interruption::Data);
        }
        // The count is a signed 6-bit number; a negative one shifts right.
        let (magnitude, lost) = match self.second(i) & 63 {
            left @ ..32 => {
                let kept = 10u128.pow(31 - left);
                (magnitude % kept * 10u128.pow(left), magnitude >= kept)
            }
            right => ((magnitude / 10u128.pow(63 - right) + u128::from(rounding)) / 10, false),
        };
        let negative = negative && (magnitude != 0 || lost);
        self.set_decimal(target, Packed { negative, magnitude }, lost)
    }

    /// Stores a result and sets the condition code; `lost` says that digits are gone already.
    fn set_decimal(&mut self, target: Field, result: Packed, lost: bool) -> Completion {
        self.store_packed(target, result)?;
        if lost || result.magnitude >= capacity(target.length) {
            return self.overflow(Psw::DECIMAL_OVERFLOW, Interruption::DecimalOverflow);
        }
        self.set_order(result.value().cmp(&0));
        Ok(())
    }

    fn packed(&self, field: Field) -> Result<Packed, Interruption> {
        let nibbles = field.bytes(self).iter().flat_map(|byte| [byte >> 4, byte & 15]);
        let mut digits = nibbles.take(2 * field.length - 1);
        let magnitude =
            digits.try_fold(0, |sum, digit| (digit < 10).then(|| sum * 10 + u128::from(digit)));
        match (magnitude, field.bytes(self)[field.length - 1] & 15) {
            (Some(magnitude), sign @ 10..) => Ok(Packed { negative: is_minus(sign), magnitude }),
            _ => Err(Interruption::Data),
        }
    }

    /// Stores as many low-order digits as fit.
    fn store_packed(&mut self, target: Field, number: Packed) -> Completion {
        // The halves have 15 and 16 digits, and are much cheaper to divide than the whole.
        const HALF: u128 = 10u128.pow(15);
        let (high, low) = match number.magnitude {
            low @ ..HALF => (0, low as u64),
            whole => ((whole / HALF) as u64, (whole % HALF) as u64),
        };
        let sign = if number.negative { MINUS } else { PLUS };
        let nibbles = u128::from(nibbles_of(high)) << 64 | u128::from(nibbles_of(low) << 4);
        let bytes = (nibbles | u128::from(sign)).to_be_bytes();
        self.storage.store(target.address, &bytes[bytes.len() - target.length..])
    }
}

/// Conversion. PACK, UNPK and MVO go from right to left and check no digits.
impl Cpu {
    #[inline(never)]
    pub(super) fn convert_to_binary(&mut self, i: Decoded) -> Completion {
        let value = self.packed(Field { address: self.indexed(i), length: 8 })?.value();
        self.set_r1(i, value as u32);
        i32::try_from(value).map(drop).map_err(|_| Interruption::FixedDivide)
    }

    #[inline(never)]
    pub(super) fn convert_to_decimal(&mut self, i: Decoded) -> Completion {
        let value = i128::from(self.r1(i) as i32);
        self.store_packed(Field { address: self.indexed(i), length: 8 }, value.into())
    }

    #[inline(never)]
    pub(super) fn pack(&mut self, i: Decoded) -> Completion {
        self.rearrange(i, |position, _, next| match position {
            0 => next().rotate_left(4),
            _ => next() & 15 | next() << 4,
        })
    }

    #[inline(never)]
    pub(super) fn unpack(&mut self, i: Decoded) -> Completion {
        let mut digits = 0;
        self.rearrange(i, |position, _, next| {
            if position == 0 {
                return next().rotate_left(4);
            }
            digits = if position % 2 == 1 { next() } else { digits >> 4 };
            ZONE | digits
        })
    }

    #[inline(never)]
    pub(super) fn move_with_offset(&mut self, i: Decoded) -> Completion {
        let mut previous = 0;
        self.rearrange(i, |position, old, next| {
            let right = if position == 0 { old & 15 } else { previous >> 4 };
            previous = next();
            previous << 4 | right
        })
    }

    /// Makes each byte of the first operand from its position (0 at the right),
    /// its old value, and a supply of the second operand's bytes followed by zeros.
    #[inline]
    fn rearrange(
        &mut self,
        i: Decoded,
        mut make: impl FnMut(usize, u8, &mut dyn FnMut() -> u8) -> u8,
    ) -> Completion {
        let (target, source) = self.decimal_fields(i);
        self.storage.claim(target.address, target.length)?;
        let mut sources = source.addresses().rev();
        for (position, address) in target.addresses().rev().enumerate() {
            let mut next = || sources.next().map_or(0, |from| self.storage.byte(from));
            let byte = make(position, self.storage.byte(address), &mut next);
            self.storage.put(address, byte);
        }
        Ok(())
    }
}

/// The smallest magnitude that does not fit `length` bytes.
fn capacity(length: usize) -> u128 {
    10u128.pow(2 * length as u32 - 1)
}

/// The last 16 decimal digits, one to a nibble.
fn nibbles_of(mut value: u64) -> u64 {
    let (mut nibbles, mut shift) = (0, 0);
    while value != 0 && shift < u64::BITS {
        nibbles |= (value % 10) << shift;
        (value, shift) = (value / 10, shift + 4);
    }
    nibbles
}
