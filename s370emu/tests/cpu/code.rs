//! Machine code, an instruction at a time.

use s370::instruction::{Address, Displacement, Instruction, Op, Operands};

/// A displacement and a base register.
pub type Place = (u32, u8);

pub struct Code {
    pub bytes: Vec<u8>,
}

impl Code {
    pub fn new() -> Self {
        Self { bytes: Vec::new() }
    }

    pub fn rr(self, op: Op, r1: u8, r2: u8) -> Self {
        self.with(op, Operands::Rr { r1, r2 })
    }

    pub fn rx(self, op: Op, r1: u8, a2: Place) -> Self {
        self.with(op, Operands::Rx { r1, x2: 0, a2: address(a2) })
    }

    pub fn rs(self, op: Op, r1: u8, r3: u8, a2: Place) -> Self {
        self.with(op, Operands::Rs { r1, r3, a2: address(a2) })
    }

    pub fn s(self, op: Op, a2: Place) -> Self {
        self.with(op, Operands::S { a2: address(a2) })
    }

    pub fn ss(self, op: Op, length: usize, a1: Place, a2: Place) -> Self {
        self.with(op, Operands::Ss { l: (length - 1) as u8, a1: address(a1), a2: address(a2) })
    }

    pub fn with(mut self, op: Op, operands: Operands) -> Self {
        Instruction { op, operands }.encode(&mut self.bytes);
        self
    }
}

pub fn address((displacement, base): Place) -> Address {
    Address { base, displacement: Displacement::new(displacement).expect("12 bits") }
}
