//! Seeded random operands that favour the edges.

use std::ops::{Deref, DerefMut};

use s370::instruction::{Format, Op};

pub struct Values(fastrand::Rng);

impl Values {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn one_in(&mut self, chances: usize) -> bool {
        self.usize(..chances) == 0
    }

    /// At most `limit`, and mostly much less.
    pub fn small(&mut self, limit: usize) -> usize {
        self.usize(..=limit) >> self.u8(..6)
    }

    pub fn bytes(&mut self, length: usize) -> Vec<u8> {
        let mut bytes = vec![0; length];
        self.fill(&mut bytes);
        bytes
    }

    /// Changes about one byte in `rarity`.
    pub fn sparse(&mut self, bytes: Vec<u8>, rarity: usize) -> Vec<u8> {
        bytes.into_iter().map(|byte| if self.one_in(rarity) { self.u8(..) } else { byte }).collect()
    }

    pub fn word(&mut self) -> u32 {
        match self.u8(..6) {
            0 => self.i32(-2..=2) as u32,
            1 => (1u32 << 31).wrapping_add_signed(self.i32(-2..=2)),
            2 => (1u32 << self.u8(..32)).wrapping_add_signed(self.i32(-1..=1)),
            3 | 4 => (self.i32(..) >> self.u8(..32)) as u32,
            _ => self.u32(..),
        }
    }

    /// A long floating-point number, whose left half is a fair short one.
    pub fn float(&mut self) -> u64 {
        const ALL: u64 = (1 << 56) - 1;
        let characteristic = match self.u8(..10) {
            0 => self.u64(..3),
            1 => self.u64(125..128),
            2 => self.u64(..128),
            3 => self.u64(48..80),
            _ => self.u64(64..67),
        };
        let fraction = match self.u8(..10) {
            0 => 0,
            1 => ALL - (self.u64(..2) << self.u8(..56)),
            2 => (1 << 52) + (self.u64(..2) << self.u8(..52)),
            3 => self.u64(..=ALL) >> self.u8(..56),
            4 => self.u64(..=ALL) << self.u8(..56) & ALL,
            _ => self.u64(..=ALL),
        };
        self.u64(..2) << 63 | characteristic << 56 | fraction
    }

    /// A packed decimal number, now and then invalid.
    pub fn packed(&mut self, length: usize) -> Vec<u8> {
        let (zeros, nines) =
            (self.usize(..2 * length) * usize::from(!self.one_in(5)), self.one_in(6));
        let mut nibbles: Vec<u8> = (0..2 * length - 1)
            .map(|place| {
                if place < zeros {
                    0
                } else if nines {
                    9
                } else {
                    self.u8(..10)
                }
            })
            .collect();
        nibbles.push(self.u8(10..16));
        let bytes = nibbles.chunks(2).map(|pair| pair[0] << 4 | pair[1]).collect();
        self.sparse(bytes, 12 * length)
    }

    pub fn pattern(&mut self, length: usize) -> Vec<u8> {
        let characters = [0x20, 0x20, 0x20, 0x20, 0x21, 0x22, 0x40, 0x4B, 0x5C];
        (0..length).map(|_| characters[self.usize(..characters.len())]).collect()
    }

    pub fn edit_source(&mut self, length: usize) -> Vec<u8> {
        let mut bytes = Vec::new();
        while bytes.len() < length {
            let field = self.usize(1..12);
            bytes.extend(self.packed(field));
        }
        bytes[..length].to_vec()
    }

    /// Six bytes that start with `op`, or with an operation that no System/370 has.
    /// The second byte is mostly one that the operation allows.
    pub fn instruction(&mut self, op: Option<Op>) -> [u8; 6] {
        const UNDEFINED: [u8; 10] = [0x00, 0x02, 0x51, 0x61, 0x72, 0x81, 0xA0, 0xC1, 0xE0, 0xFF];
        let mut bytes = [0; 6];
        self.fill(&mut bytes);
        let Some(op) = op else {
            bytes[0] = UNDEFINED[self.usize(..UNDEFINED.len())];
            return bytes;
        };
        bytes[0] = op.first_byte();
        if op.code() > 0xFF {
            bytes[1] = op.code() as u8;
        } else if !self.one_in(12) {
            bytes[1] = self.second_byte(op, bytes[1]);
        }
        if matches!(op.format(), Format::Shift) && self.bool() {
            bytes[2] &= 0x0F;
        }
        bytes
    }

    fn second_byte(&mut self, op: Op, random: u8) -> u8 {
        use Op::*;
        match (op, op.code()) {
            (AXR | SXR | MXR | MXDR | MXD | LRDR, _) => random & 0x44,
            (MR | DR | M | D | SRDL | SLDL | SRDA | SLDA, _) => random & 0xEF,
            (MVCL | CLCL | CDS, _) => random & 0xEE,
            (MP | DP, _) => random & 0xF3,
            (SRP, _) => random & 0xF0 | self.u8(..10),
            (MC, _) => random & 0x0F,
            (_, 0x20..=0x3F) => random & 0x66,
            (_, 0x60..=0x7F) => random & 0x6F,
            (_, 0xD0..=0xDF) => self.small(255) as u8,
            _ => random,
        }
    }
}

impl Deref for Values {
    type Target = fastrand::Rng;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Values {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
