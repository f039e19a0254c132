//! The operands of a decoded instruction. Addresses are not cut to 24 bits: storage does that.

use crate::cpu::decode::Decoded;
use crate::cpu::state::Cpu;

impl Cpu {
    #[inline]
    pub(super) fn r1(&self, i: Decoded) -> u32 {
        self.gpr[usize::from(i.r1)]
    }

    /// R2, or R3 in the RS format.
    #[inline]
    pub(super) fn r2(&self, i: Decoded) -> u32 {
        self.gpr[usize::from(i.r2)]
    }

    #[inline]
    pub(super) fn set_r1(&mut self, i: Decoded, value: u32) {
        self.gpr[usize::from(i.r1)] = value;
    }

    #[inline]
    pub(super) fn pair(&self, even: u8) -> u64 {
        u64::from(self.gpr[usize::from(even)]) << 32 | u64::from(self.gpr[usize::from(even | 1)])
    }

    #[inline]
    pub(super) fn set_pair(&mut self, even: u8, value: u64) {
        self.gpr[usize::from(even)] = (value >> 32) as u32;
        self.gpr[usize::from(even | 1)] = value as u32;
    }

    /// `D(B)` of the RS, SI and S formats, or the first operand of the SS formats.
    #[inline]
    pub(super) fn based(&self, i: Decoded) -> u32 {
        self.gpr[usize::from(i.base)].wrapping_add(i.displacement.into())
    }

    /// `D2(X2,B2)`
    #[inline]
    pub(super) fn indexed(&self, i: Decoded) -> u32 {
        self.based(i).wrapping_add(self.r2(i))
    }

    /// `D2(B2)` of the SS formats.
    #[inline]
    pub(super) fn second(&self, i: Decoded) -> u32 {
        self.r2(i).wrapping_add(i.second_displacement.into())
    }

    #[inline]
    pub(super) fn word(&self, i: Decoded) -> u32 {
        self.storage.word(self.indexed(i))
    }

    /// With its sign extended.
    #[inline]
    pub(super) fn halfword(&self, i: Decoded) -> u32 {
        i16::from_be_bytes(self.storage.fetch(self.indexed(i))) as u32
    }

    /// The storage operand of the SI format.
    #[inline]
    pub(super) fn byte(&self, i: Decoded) -> u8 {
        self.storage.byte(self.based(i))
    }

    /// The operands of an SS instruction with one length.
    #[inline]
    pub(super) fn fields(&self, i: Decoded) -> (Field, Field) {
        let length = usize::from(i.r1) + 1;
        (Field { address: self.based(i), length }, Field { address: self.second(i), length })
    }

    /// The operands of an SS instruction with two lengths.
    #[inline]
    pub(super) fn decimal_fields(&self, i: Decoded) -> (Field, Field) {
        let (first, second) = self.fields(i);
        let (l1, l2) = (usize::from(i.r1 >> 4), usize::from(i.r1 & 15));
        (Field { length: l1 + 1, ..first }, Field { length: l2 + 1, ..second })
    }
}

/// An operand in storage.
#[derive(Clone, Copy)]
pub struct Field {
    pub address: u32,
    pub length: usize,
}

impl Field {
    /// The addresses of its bytes.
    #[inline]
    pub fn addresses(self) -> impl DoubleEndedIterator<Item = u32> {
        (0..self.length as u32).map(move |offset| self.address.wrapping_add(offset))
    }

    #[inline]
    pub fn bytes(self, cpu: &Cpu) -> &[u8] {
        cpu.storage.field(self.address, self.length)
    }
}
