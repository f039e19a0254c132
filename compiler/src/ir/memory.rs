//! Storage operands, and what is known about their overlap.

use super::index::index_type;
use super::{Slot, Symbol, Type, Value};

/// The address `base + index + offset`, taken modulo 2^24.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Memory {
    /// What the address starts from.
    pub base: Base,
    /// A computed number of bytes.
    pub index: Option<Value>,
    /// A constant number of bytes.
    pub offset: i32,
    /// What storage it may lead to, for alias analysis.
    pub region: Region,
}

/// The start of an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    /// The area that register 4 addresses: the run-time's anchor, then the global variables;
    /// or the statics of an [`OsRoutine`](super::OsRoutine).
    Global,
    /// Storage in the routine's own frame.
    Slot(Slot),
    /// Something that the linkage editor places.
    Symbol(Symbol),
    /// A computed address.
    Pointer(Value),
}

/// The front end's promise about what an access can touch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Region {
    /// Storage that never changes.
    Constant,
    /// One declared variable, reached only through accesses that name it so.
    Private(Object),
    /// One declared variable, which `Unknown` accesses may reach as well.
    Shared(Object),
    /// Any dynamic variable.
    Heap,
    /// The heap or any shared variable: what a reference parameter points to.
    Unknown,
}

index_type!(
    /// A declared variable, by a number that the front end keeps unique within the module.
    Object "object"
);

/// How a value is held in storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    /// Loaded without a sign.
    Byte,
    /// Loaded with its sign.
    Half,
    /// An integer of four bytes.
    Word,
    /// A real of four bytes.
    Short,
    /// A real of eight bytes.
    Long,
}

impl Memory {
    /// An address without an index.
    pub fn new(base: Base, offset: i32, region: Region) -> Self {
        Self { base, index: None, offset, region }
    }

    /// The address so many bytes further on, in the same region.
    pub fn offset_by(self, bytes: i32) -> Self {
        Self { offset: self.offset.wrapping_add(bytes), ..self }
    }

    /// Whether the address depends on no value.
    pub fn is_fixed(self) -> bool {
        self.index.is_none() && !matches!(self.base, Base::Pointer(_))
    }

    /// Whether `length` bytes here can overlap `other_length` bytes at `other`.
    pub fn may_overlap(self, length: u32, other: Self, other_length: u32) -> bool {
        if self.base == other.base && self.index == other.index {
            let distance = i64::from(other.offset) - i64::from(self.offset);
            return distance < i64::from(length) && -distance < i64::from(other_length);
        }
        let same_area = self.base == other.base
            || matches!((self.base, other.base), (Base::Pointer(_), _) | (_, Base::Pointer(_)));
        same_area && self.region.may_overlap(other.region)
    }
}

impl Region {
    /// Whether a store into one region can change what is loaded from the other.
    pub fn may_overlap(self, other: Self) -> bool {
        match (self, other) {
            (Self::Constant, _) | (_, Self::Constant) => false,
            (Self::Unknown, region) | (region, Self::Unknown) => {
                !matches!(region, Self::Private(_))
            }
            _ => self == other,
        }
    }
}

impl Width {
    /// The length in storage.
    pub const fn bytes(self) -> u32 {
        match self {
            Self::Byte => 1,
            Self::Half => 2,
            Self::Word | Self::Short => 4,
            Self::Long => 8,
        }
    }

    /// The type of what a load gives.
    pub const fn value_type(self) -> Type {
        match self {
            Self::Byte | Self::Half | Self::Word => Type::Int,
            Self::Short => Type::Short,
            Self::Long => Type::Long,
        }
    }
}
