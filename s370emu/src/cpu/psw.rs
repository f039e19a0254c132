//! The program status word and the program interruptions.

use super::ADDRESS_MASK;

/// The part of the PSW that a problem program can change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Psw {
    /// Of the next instruction: 24 bits.
    pub address: u32,
    /// From 0 to 3.
    pub condition_code: u8,
    /// Four bits: fixed-point overflow, decimal overflow, exponent underflow and significance.
    pub program_mask: u8,
}

impl Psw {
    /// The bit of the program mask that lets a fixed-point overflow interrupt.
    pub const FIXED_OVERFLOW: u8 = 8;
    /// The same for a decimal overflow.
    pub const DECIMAL_OVERFLOW: u8 = 4;
    /// The same for an exponent underflow.
    pub const EXPONENT_UNDERFLOW: u8 = 2;
    /// The same for a floating-point sum of zero.
    pub const SIGNIFICANCE: u8 = 1;

    /// All interruptions enabled, key 8, BC mode, problem state.
    const PROBLEM_STATE: u64 = 0xFF85 << 48;

    /// Reads a BC-mode PSW.
    pub fn from_bytes(bytes: [u8; 8]) -> Self {
        let word = u64::from_be_bytes(bytes) as u32;
        let (condition_code, program_mask) = (bytes[4] >> 4 & 3, bytes[4] & 15);
        Self { address: word & ADDRESS_MASK, condition_code, program_mask }
    }

    /// The BC-mode old PSW of an interruption by an instruction of `length` bytes.
    pub fn to_bytes(self, interruption_code: u16, length: u8) -> [u8; 8] {
        let first_word = Self::PROBLEM_STATE | u64::from(interruption_code) << 32;
        (first_word | u64::from(self.link_word(length))).to_be_bytes()
    }

    /// The second word of the PSW, as a BAL or BALR of `length` bytes saves it.
    #[inline]
    pub fn link_word(self, length: u8) -> u32 {
        let flags = (length / 2) << 6 | self.condition_code << 4 | self.program_mask;
        u32::from(flags) << 24 | self.address & ADDRESS_MASK
    }
}

/// The cause of a program interruption. There is no addressing exception, since all storage exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[repr(u8)]
pub enum Interruption {
    /// The operation code is not assigned.
    #[error("operation exception")]
    Operation = 1,
    /// The instruction needs the supervisor state.
    #[error("privileged-operation exception")]
    PrivilegedOperation = 2,
    /// The target of an EX is another EX.
    #[error("execute exception")]
    Execute = 3,
    /// The program may not access that storage.
    #[error("protection exception")]
    Protection = 4,
    /// A register or an address is of a kind that the instruction does not allow.
    #[error("specification exception")]
    Specification = 6,
    /// A decimal operand has an invalid digit or sign.
    #[error("data exception")]
    Data = 7,
    /// A binary result does not fit its register.
    #[error("fixed-point overflow")]
    FixedOverflow = 8,
    /// A binary divisor is zero, or a quotient or the result of CVB does not fit.
    #[error("fixed-point divide exception")]
    FixedDivide = 9,
    /// A decimal result does not fit its field.
    #[error("decimal overflow")]
    DecimalOverflow = 10,
    /// A decimal divisor is zero, or the quotient does not fit.
    #[error("decimal divide exception")]
    DecimalDivide = 11,
    /// A floating-point result is too large.
    #[error("exponent overflow")]
    ExponentOverflow = 12,
    /// A floating-point result is too small, and not zero.
    #[error("exponent underflow")]
    ExponentUnderflow = 13,
    /// A floating-point sum or difference has a zero fraction.
    #[error("significance exception")]
    Significance = 14,
    /// A floating-point divisor is zero.
    #[error("floating-point divide exception")]
    FloatingDivide = 15,
}

impl Interruption {
    /// The interruption code, which is also the last digit of the abend code 0Cx.
    pub const fn code(self) -> u16 {
        self as u16
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_old_psw_has_the_basic_control_layout() {
        let psw = Psw { address: 0x12_3456, condition_code: 1, program_mask: 0xC };
        let bytes = psw.to_bytes(Interruption::Data.code(), 6);
        assert_eq!(bytes, [0xFF, 0x85, 0x00, 0x07, 0xDC, 0x12, 0x34, 0x56]);
        assert_eq!(Psw::from_bytes(bytes), psw);
    }
}
