//! Machine instructions as values, with IBM's field names, and their encoding.

mod display;
mod table;

pub use table::{BRANCH_MNEMONICS, Format, Op};

/// A 12-bit displacement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Displacement(u16);

impl Displacement {
    pub const ZERO: Self = Self(0);
    pub const MAX: Self = Self(4095);

    pub fn new(value: impl TryInto<u16>) -> Option<Self> {
        value.try_into().ok().map(Self).filter(|displacement| *displacement <= Self::MAX)
    }

    pub const fn get(self) -> u16 {
        self.0
    }
}

/// `D(B)`. Base register 0 stands for no base.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Address {
    pub base: u8,
    pub displacement: Displacement,
}

/// The fields after the operation code. Lengths are as encoded: one less than the byte count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operands {
    /// Formats `Rr` and `R1`.
    Rr {
        r1: u8,
        r2: u8,
    },
    I {
        i: u8,
    },
    Rx {
        r1: u8,
        x2: u8,
        a2: Address,
    },
    /// Formats `Rs` and `Shift`.
    Rs {
        r1: u8,
        r3: u8,
        a2: Address,
    },
    Si {
        i2: u8,
        a1: Address,
    },
    /// Formats `S` and `Bare`.
    S {
        a2: Address,
    },
    Ss {
        l: u8,
        a1: Address,
        a2: Address,
    },
    /// Formats `SsTwo` and `SsRound`, where `l2` is the rounding digit.
    SsTwo {
        l1: u8,
        l2: u8,
        a1: Address,
        a2: Address,
    },
}

/// One instruction. It displays as assembler source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Instruction {
    pub op: Op,
    pub operands: Operands,
}

/// The length in bytes of an instruction that starts with `first_byte`, defined or not.
pub const fn length_of(first_byte: u8) -> usize {
    match first_byte >> 6 {
        0 => 2,
        3 => 6,
        _ => 4,
    }
}

impl Op {
    pub const fn first_byte(self) -> u8 {
        let [high, low] = self.code().to_be_bytes();
        if high == 0 { low } else { high }
    }

    /// The length of the instruction in bytes.
    pub const fn length(self) -> usize {
        length_of(self.first_byte())
    }
}

impl Instruction {
    /// Decodes the start of `bytes`; `None` if the operation is undefined or the bytes run out.
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let bytes = bytes.get(..length_of(*bytes.first()?))?;
        let (first, second) = (bytes[0], bytes[1]);
        let op = match Op::from_code(first.into()) {
            None if first != 0 => Op::from_code(u16::from_be_bytes([first, second])),
            op => op,
        }?;
        let (high, low) = (second >> 4, second & 15);
        let address = |at: usize| Address::decode([bytes[at], bytes[at + 1]]);
        let operands = match op.format() {
            Format::Rr | Format::R1 => Operands::Rr { r1: high, r2: low },
            Format::I => Operands::I { i: second },
            Format::Rx => Operands::Rx { r1: high, x2: low, a2: address(2) },
            Format::Rs | Format::Shift => Operands::Rs { r1: high, r3: low, a2: address(2) },
            Format::Si => Operands::Si { i2: second, a1: address(2) },
            Format::S | Format::Bare => Operands::S { a2: address(2) },
            Format::Ss => Operands::Ss { l: second, a1: address(2), a2: address(4) },
            Format::SsTwo | Format::SsRound => {
                Operands::SsTwo { l1: high, l2: low, a1: address(2), a2: address(4) }
            }
        };
        Some(Self { op, operands })
    }

    /// Appends the instruction's bytes to `code`.
    pub fn encode(self, code: &mut Vec<u8>) {
        let start = code.len();
        let mut put = |second: u8, addresses: &[Address]| {
            code.extend([self.op.first_byte(), second]);
            code.extend(addresses.iter().flat_map(|address| address.encode()));
        };
        match self.operands {
            Operands::Rr { r1, r2 } => put(nibbles(r1, r2), &[]),
            Operands::I { i } => put(i, &[]),
            Operands::Rx { r1, x2, a2 } => put(nibbles(r1, x2), &[a2]),
            Operands::Rs { r1, r3, a2 } => put(nibbles(r1, r3), &[a2]),
            Operands::Si { i2, a1 } => put(i2, &[a1]),
            Operands::S { a2 } => match self.op.code().to_be_bytes() {
                [0, _] => put(0, &[a2]),
                [_, second] => put(second, &[a2]),
            },
            Operands::Ss { l, a1, a2 } => put(l, &[a1, a2]),
            Operands::SsTwo { l1, l2, a1, a2 } => put(nibbles(l1, l2), &[a1, a2]),
        }
        debug_assert_eq!(
            code.len() - start,
            self.op.length(),
            "operands of another format: {self:?}"
        );
    }
}

impl Address {
    pub const fn decode(bytes: [u8; 2]) -> Self {
        Self { base: bytes[0] >> 4, displacement: Displacement(u16::from_be_bytes(bytes) & 0xFFF) }
    }

    pub fn encode(self) -> [u8; 2] {
        let [high, low] = self.displacement.0.to_be_bytes();
        [nibbles(self.base, high), low]
    }
}

fn nibbles(high: u8, low: u8) -> u8 {
    debug_assert!(high < 16 && low < 16);
    high << 4 | low
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_operation_decodes_to_what_it_encodes() {
        for &op in Op::ALL {
            let second = match op.format() {
                Format::S | Format::Bare if op.code() > 0xFF => op.code() as u8,
                Format::S => 0,
                _ => 0x24,
            };
            let bytes = [op.first_byte(), second, 0x51, 0x23, 0x64, 0x56];
            let instruction = Instruction::decode(&bytes).expect("a defined operation");
            let mut code = Vec::new();
            instruction.encode(&mut code);
            assert_eq!((instruction.op, &code[..]), (op, &bytes[..op.length()]));
            assert_eq!(Op::from_mnemonic(op.mnemonic()), Some(op));
        }
    }

    #[test]
    fn undefined_and_cut_instructions_do_not_decode() {
        for bytes in [&[0x00, 0x1A][..], &[0x0D, 0xEF], &[0x58, 0x10, 0x20], &[]] {
            assert_eq!(Instruction::decode(bytes), None);
        }
    }
}
