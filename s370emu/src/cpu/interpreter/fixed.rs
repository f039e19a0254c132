//! Binary arithmetic, shifts, and moves between general registers and storage.

use super::Completion;
use crate::cpu::decode::Decoded;
use crate::cpu::state::Cpu;
use crate::cpu::{Interruption, Psw};

/// Arithmetic.
impl Cpu {
    /// Finishes a signed operation, given its result and whether that overflowed.
    #[inline]
    pub(super) fn set_signed(&mut self, i: Decoded, (result, overflow): (i32, bool)) -> Completion {
        self.set_r1(i, result as u32);
        self.test_signed(result.into(), overflow)
    }

    #[inline]
    pub(super) fn set_signed_pair(
        &mut self,
        i: Decoded,
        (result, overflow): (i64, bool),
    ) -> Completion {
        self.set_pair(i.r1, result as u64);
        self.test_signed(result, overflow)
    }

    #[inline]
    fn test_signed(&mut self, result: i64, overflow: bool) -> Completion {
        if overflow {
            std::hint::cold_path();
            return self.overflow(Psw::FIXED_OVERFLOW, Interruption::FixedOverflow);
        }
        self.set_order(result.cmp(&0));
        Ok(())
    }

    #[inline]
    pub(super) fn overflow(&mut self, mask_bit: u8, cause: Interruption) -> Completion {
        self.psw.condition_code = 3;
        if self.allows(mask_bit) { Err(cause) } else { Ok(()) }
    }

    #[inline]
    pub(super) fn add(&mut self, i: Decoded, operand: u32) -> Completion {
        self.set_signed(i, (self.r1(i) as i32).overflowing_add(operand as i32))
    }

    #[inline]
    pub(super) fn subtract(&mut self, i: Decoded, operand: u32) -> Completion {
        self.set_signed(i, (self.r1(i) as i32).overflowing_sub(operand as i32))
    }

    #[inline]
    pub(super) fn multiply(&mut self, i: Decoded, operand: u32) {
        let multiplicand = self.pair(i.r1) as i32;
        self.set_pair(i.r1, (i64::from(multiplicand) * i64::from(operand as i32)) as u64);
    }

    #[inline]
    pub(super) fn divide(&mut self, i: Decoded, operand: u32) -> Completion {
        let (dividend, divisor) = (self.pair(i.r1) as i64, i64::from(operand as i32));
        let quotient = dividend.checked_div(divisor).and_then(|whole| i32::try_from(whole).ok());
        let quotient = quotient.ok_or(Interruption::FixedDivide)?;
        self.set_r1(i, (dividend % divisor) as u32);
        self.gpr[usize::from(i.r1 | 1)] = quotient as u32;
        Ok(())
    }

    #[inline]
    pub(super) fn compare(&mut self, i: Decoded, operand: u32) {
        self.set_order((self.r1(i) as i32).cmp(&(operand as i32)));
    }

    #[inline]
    pub(super) fn add_logical(&mut self, i: Decoded, operand: u32, carry: bool) {
        let (sum, carry) = self.r1(i).carrying_add(operand, carry);
        self.set_r1(i, sum);
        self.psw.condition_code = u8::from(carry) << 1 | u8::from(sum != 0);
    }

    #[inline]
    pub(super) fn set_bits(&mut self, i: Decoded, result: u32) {
        self.set_r1(i, result);
        self.psw.condition_code = u8::from(result != 0);
    }
}

/// Shifts.
impl Cpu {
    #[inline]
    pub(super) fn shift_count(&self, i: Decoded) -> u32 {
        self.based(i) & 63
    }

    #[inline]
    pub(super) fn shift_left(&mut self, i: Decoded) -> Completion {
        let (result, overflow) = arithmetic_left(i64::from(self.r1(i)) << 32, self.shift_count(i));
        self.set_signed(i, ((result >> 32) as i32, overflow))
    }

    #[inline]
    pub(super) fn shift_left_double(&mut self, i: Decoded) -> Completion {
        self.set_signed_pair(i, arithmetic_left(self.pair(i.r1) as i64, self.shift_count(i)))
    }
}

/// The sign stays, and losing a bit that differs from it is an overflow.
#[inline]
fn arithmetic_left(value: i64, count: u32) -> (i64, bool) {
    let shifted = value << count;
    (shifted & i64::MAX | value & i64::MIN, shifted >> count != value)
}

/// Several registers, or some bytes of one.
impl Cpu {
    #[inline]
    pub(super) fn load_multiple(&mut self, i: Decoded) {
        let (words, _) = self.storage.field(self.based(i), 4 * register_count(i)).as_chunks();
        for (number, &word) in (usize::from(i.r1)..).zip(words) {
            self.gpr[number % 16] = u32::from_be_bytes(word);
        }
    }

    #[inline]
    pub(super) fn store_multiple(&mut self, i: Decoded) -> Completion {
        let Some(target) = self.storage.open_field(self.based(i), 4 * register_count(i)) else {
            return self.store_multiple_slowly(i);
        };
        spill(&self.gpr, i.r1, target);
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn store_multiple_slowly(&mut self, i: Decoded) -> Completion {
        let buffer = &mut [0; 64][..4 * register_count(i)];
        spill(&self.gpr, i.r1, buffer);
        self.storage.store(self.based(i), buffer)
    }

    #[inline(never)]
    pub(super) fn insert_under_mask(&mut self, i: Decoded) {
        let (mut register, stored) =
            (self.r1(i).to_be_bytes(), self.storage.fetch::<4>(self.based(i)));
        let mut inserted = [0; 4];
        for (offset, position) in masked_positions(i).enumerate() {
            (register[position], inserted[offset]) = (stored[offset], stored[offset]);
        }
        self.set_r1(i, u32::from_be_bytes(register));
        self.set_order(i32::from_be_bytes(inserted).cmp(&0));
    }

    #[inline(never)]
    pub(super) fn store_under_mask(&mut self, i: Decoded) -> Completion {
        let (bytes, count) = self.masked_bytes(i);
        self.storage.store(self.based(i), &bytes[..count])
    }

    #[inline(never)]
    pub(super) fn compare_under_mask(&mut self, i: Decoded) {
        let (bytes, count) = self.masked_bytes(i);
        self.set_order(bytes[..count].cmp(self.storage.field(self.based(i), count)));
    }

    /// The bytes of R1 that the mask selects, moved to the front, and their count.
    fn masked_bytes(&self, i: Decoded) -> ([u8; 4], usize) {
        let (register, mut bytes) = (self.r1(i).to_be_bytes(), [0; 4]);
        bytes.iter_mut().zip(masked_positions(i)).for_each(|(byte, from)| *byte = register[from]);
        (bytes, i.r2.count_ones() as usize)
    }
}

#[inline]
fn register_count(i: Decoded) -> usize {
    usize::from(i.r2.wrapping_sub(i.r1) % 16) + 1
}

#[inline]
fn spill(registers: &[u32; 256], first: u8, target: &mut [u8]) {
    for (number, word) in (usize::from(first)..).zip(target.as_chunks_mut().0) {
        *word = registers[number % 16].to_be_bytes();
    }
}

fn masked_positions(i: Decoded) -> impl Iterator<Item = usize> {
    (0..4).filter(move |position| i.r2 << position & 8 != 0)
}
