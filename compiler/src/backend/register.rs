//! The registers and their roles.

use crate::ir::Type;

/// A general register (0 to 15) or a floating-point one (16 plus its number).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register(u8);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RegisterSet(u32);

impl Register {
    /// Holds data that has no register of its own. It cannot be a base or an index.
    pub const DATA_SCRATCH: Self = Self(0);
    pub const GLOBALS: Self = Self(4);
    pub const PAGE: Self = Self(5);
    pub const FRAME: Self = Self(13);
    pub const RETURN: Self = Self(14);
    pub const ENTRY: Self = Self(15);
    pub const REAL_SCRATCH: Self = Self::float(0);

    /// In order of preference: those that need no saving, then those that keep STM short.
    const FOR_INTEGERS: [Self; 10] = [
        Self(1),
        Self(2),
        Self(3),
        Self(12),
        Self(11),
        Self(10),
        Self(9),
        Self(8),
        Self(7),
        Self(6),
    ];
    const FOR_REALS: [Self; 3] = [Self::float(2), Self::float(4), Self::float(6)];

    pub const fn general(number: u8) -> Self {
        Self(number)
    }

    pub const fn float(number: u8) -> Self {
        Self(16 + number)
    }

    pub fn allocatable(kind: Type) -> &'static [Self] {
        if kind == Type::Int { &Self::FOR_INTEGERS } else { &Self::FOR_REALS }
    }

    /// The registers for the first arguments of a type; the first also takes the result.
    pub fn arguments(kind: Type) -> &'static [Self] {
        &Self::allocatable(kind)[..3]
    }

    pub fn result(kind: Type) -> Self {
        Self::arguments(kind)[0]
    }

    pub fn scratch(kind: Type) -> Self {
        if kind == Type::Int { Self::DATA_SCRATCH } else { Self::REAL_SCRATCH }
    }

    /// The number that an instruction holds.
    pub const fn number(self) -> u8 {
        self.0 & 15
    }

    pub const fn is_float(self) -> bool {
        self.0 >= 16
    }

    pub const fn is_odd(self) -> bool {
        self.0 & 1 == 1
    }

    /// The other register of the even/odd pair.
    pub const fn partner(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// The even or the odd register of this one's pair.
    pub const fn half(self, odd: bool) -> Self {
        Self(self.0 & !1 | odd as u8)
    }
}

impl RegisterSet {
    pub const EMPTY: Self = Self(0);
    /// Registers 6 to 14, which a routine must save before it changes them.
    pub const SAVED: Self = Self(0x7FC0);
    /// All that a call may change.
    pub const VOLATILE: Self = Self(0xFF_C00F);
    /// All that a call by the OS/360 convention may change.
    pub const OS_VOLATILE: Self = Self(0xFF_C003);

    pub const fn of(register: Register) -> Self {
        Self(1 << register.0)
    }

    pub const fn pair(register: Register) -> Self {
        Self(3 << (register.0 & !1))
    }

    /// The general registers from `first` to `last`, wrapping from 15 to 0.
    pub fn span(first: u8, last: u8) -> Self {
        let count = (last.wrapping_sub(first) & 15) + 1;
        Self(u32::from((u16::MAX >> (16 - count)).rotate_left(first.into())))
    }

    pub const fn contains(self, register: Register) -> bool {
        self.0 & (1 << register.0) != 0
    }

    pub const fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// The lowest and the highest of the registers that must be saved.
    pub fn saved_range(self) -> Option<(u8, u8)> {
        let saved = self.0 & Self::SAVED.0;
        (saved != 0).then(|| (saved.trailing_zeros() as u8, saved.ilog2() as u8))
    }
}

impl std::ops::BitOr for RegisterSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl std::ops::BitOrAssign for RegisterSet {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
