//! The operations.

use super::{Block, Description, Memory, Results, Sequence, Symbol, Type, Value, Variable, Width};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Constants belong to no block.
    Int(i32),
    /// Hexadecimal floating point; a short value is in the left half.
    Real(u64),
    /// The routine's parameter with this number; only at the head of the entry block.
    Parameter(u32),
    /// The value that comes from each predecessor; only at the head of a block.
    Phi(Vec<(Block, Value)>),
    Get(Variable),
    Set(Variable, Value),
    Unary(UnaryOp, Value),
    Binary(BinaryOp, Value, Value),
    /// 1 if the test holds, else 0.
    Compare(Test),
    /// The 24-bit address itself.
    Address(Memory),
    Load(Width, Memory),
    Store(Width, Memory, Value),
    /// Changes `left`. The operands are either the same bytes or do not overlap.
    Bytes(BytesOp, Box<BytePair>),
    /// -1, 0 or 1, as `left` is below, equal to or above `right`.
    CompareBytes(Box<BytePair>),
    /// Sets `length` bytes to `byte`.
    Fill {
        to: Memory,
        length: u32,
        byte: u8,
    },
    /// A word whose sign is bit `position` of `length` bytes, counted from the left.
    /// The position must lie within them.
    SelectBit {
        bits: Memory,
        length: u32,
        position: Value,
    },
    Call(Box<Call>),
    CheckRange(RangeCheck),
    TrapIf(Test, Trap),
    /// Records where a variable's value is, for the post-mortem dump. It keeps nothing alive.
    Describe(Variable, Option<Description>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Copy,
    /// Traps on overflow.
    AbsChecked,
    RealNegate,
    RealAbs,
    /// Exact, giving a long value.
    IntToLong,
    /// Truncates toward zero a long value that must fit.
    LongToInt,
    ShortToLong,
    /// Truncates.
    LongToShort,
}

/// Integer operations wrap, except that the checked ones rely on the program mask to trap on
/// overflow. Division and the real operations trap as the machine's do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    AddChecked,
    SubChecked,
    MulChecked,
    /// Truncates toward zero.
    Div,
    /// Has the sign of the dividend.
    Rem,
    And,
    Or,
    Xor,
    /// Shifts use the low six bits of their count.
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    RealAdd,
    RealSub,
    RealMul,
    RealDiv,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BytesOp {
    Copy,
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BytePair {
    pub left: Memory,
    pub right: Memory,
    /// From 0 up. It must be a constant for `And`, `Or` and `Xor`.
    pub length: Value,
}

/// A comparison of two values of one type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Test {
    pub relation: Relation,
    pub left: Value,
    pub right: Value,
}

/// The last four compare integers without a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Below,
    BelowOrEqual,
    Above,
    AboveOrEqual,
}

/// The number under which the run-time library knows an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Trap(pub u16);

/// Traps unless `low <= value <= high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RangeCheck {
    pub value: Value,
    pub low: i32,
    pub high: i32,
    pub trap: Trap,
    pub report: RangeReport,
}

/// What a failed check tells the user, however the optimiser has reshaped it:
/// that `value + bias` is outside `low..high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RangeReport {
    pub bias: i32,
    pub low: i32,
    pub high: i32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub callee: Callee,
    /// Arguments after those that the callee declares are ignored.
    pub arguments: Vec<Value>,
    pub result: Option<Type>,
    pub effect: CallEffect,
    pub sequence: Sequence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Direct(Symbol),
    Indirect(Value),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CallEffect {
    /// May read and change any storage.
    Any,
    /// The result depends on the arguments alone, but the call may end the program.
    Pure,
    /// Returns again whenever a jump out of a routine leads here. The caller may use no value
    /// from before the call after it; its variables are kept in storage.
    ReturnsTwice,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Terminator {
    Jump(Block),
    Branch {
        test: Test,
        then: Block,
        otherwise: Block,
    },
    /// The cases must not overlap.
    Switch {
        value: Value,
        cases: Vec<Case>,
        default: Block,
    },
    /// Goes to `targets[index]`, which must exist. Made from a `Switch`.
    JumpTable {
        index: Value,
        targets: Vec<Block>,
    },
    Return(Option<Value>),
    /// Returns from an [`OsRoutine`](super::OsRoutine).
    Leave(Results),
    Trap(Trap),
    /// Follows a call that never returns.
    Unreachable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Case {
    pub low: i32,
    pub high: i32,
    pub target: Block,
}

impl Trap {
    /// Raised by a routine's prologue.
    pub const STACK_OVERFLOW: Self = Self(1);
}

impl Test {
    pub fn new(left: Value, relation: Relation, right: Value) -> Self {
        Self { relation, left, right }
    }

    pub fn negated(self) -> Self {
        Self { relation: self.relation.negated(), ..self }
    }

    /// The same test with its operands exchanged.
    pub fn swapped(self) -> Self {
        Self::new(self.right, self.relation.swapped(), self.left)
    }
}

impl Relation {
    pub fn negated(self) -> Self {
        use Relation::*;
        match self {
            Equal => NotEqual,
            NotEqual => Equal,
            Less => GreaterOrEqual,
            LessOrEqual => Greater,
            Greater => LessOrEqual,
            GreaterOrEqual => Less,
            Below => AboveOrEqual,
            BelowOrEqual => Above,
            Above => BelowOrEqual,
            AboveOrEqual => Below,
        }
    }

    pub fn swapped(self) -> Self {
        use Relation::*;
        match self {
            Equal | NotEqual => self,
            Less => Greater,
            LessOrEqual => GreaterOrEqual,
            Greater => Less,
            GreaterOrEqual => LessOrEqual,
            Below => Above,
            BelowOrEqual => AboveOrEqual,
            Above => Below,
            AboveOrEqual => BelowOrEqual,
        }
    }

    pub fn is_unsigned(self) -> bool {
        matches!(self, Self::Below | Self::BelowOrEqual | Self::Above | Self::AboveOrEqual)
    }

    /// Whether the relation holds between operands that compare as `order`.
    pub fn accepts(self, order: std::cmp::Ordering) -> bool {
        use Relation::*;
        match self {
            Equal => order.is_eq(),
            NotEqual => order.is_ne(),
            Less | Below => order.is_lt(),
            LessOrEqual | BelowOrEqual => order.is_le(),
            Greater | Above => order.is_gt(),
            GreaterOrEqual | AboveOrEqual => order.is_ge(),
        }
    }
}
