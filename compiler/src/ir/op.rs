//! The operations.

use super::{Block, Description, Memory, Results, Sequence, Symbol, Type, Value, Variable, Width};

/// What an instruction does.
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
    /// The present value of a variable.
    Get(Variable),
    /// Assigns to a variable.
    Set(Variable, Value),
    /// An operation on one value.
    Unary(UnaryOp, Value),
    /// An operation on two values.
    Binary(BinaryOp, Value, Value),
    /// 1 if the test holds, else 0.
    Compare(Test),
    /// The 24-bit address itself.
    Address(Memory),
    /// Fetches from storage.
    Load(Width, Memory),
    /// Stores a value, cut to the width.
    Store(Width, Memory, Value),
    /// Changes `left`. The operands are either the same bytes or do not overlap.
    Bytes(BytesOp, Box<BytePair>),
    /// -1, 0 or 1, as `left` is below, equal to or above `right`.
    CompareBytes(Box<BytePair>),
    /// Sets `length` bytes to `byte`.
    Fill {
        /// The first byte.
        to: Memory,
        /// The number of bytes.
        length: u32,
        /// What each receives.
        byte: u8,
    },
    /// A word whose sign is bit `position` of `length` bytes, counted from the left.
    /// The position must lie within them.
    SelectBit {
        /// The first byte.
        bits: Memory,
        /// The number of bytes.
        length: u32,
        /// The number of the bit, from 0.
        position: Value,
    },
    /// Calls a routine, and has its result if there is one.
    Call(Box<Call>),
    /// Traps if a value is out of bounds.
    CheckRange(RangeCheck),
    /// Traps if the test holds.
    TrapIf(Test, Trap),
    /// Records where a variable's value is, for the post-mortem dump. It keeps nothing alive.
    Describe(Variable, Option<Description>),
}

/// The operations on one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// The value itself.
    Copy,
    /// Traps on overflow.
    AbsChecked,
    /// Inverts a real's sign.
    RealNegate,
    /// Makes a real's sign positive.
    RealAbs,
    /// Exact, giving a long value.
    IntToLong,
    /// Truncates toward zero a long value that must fit.
    LongToInt,
    /// Extends a short real with zeros.
    ShortToLong,
    /// Truncates.
    LongToShort,
}

/// Integer operations wrap, except that the checked ones rely on the program mask to trap on
/// overflow. Division and the real operations trap as the machine's do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    /// `left + right`.
    Add,
    /// `left - right`.
    Sub,
    /// The low 32 bits of `left * right`.
    Mul,
    /// `left + right`, which must fit.
    AddChecked,
    /// `left - right`, which must fit.
    SubChecked,
    /// `left * right`, which must fit.
    MulChecked,
    /// Truncates toward zero.
    Div,
    /// Has the sign of the dividend.
    Rem,
    /// The bits that both have.
    And,
    /// The bits that either has.
    Or,
    /// The bits that only one has.
    Xor,
    /// Shifts use the low six bits of their count.
    ShiftLeft,
    /// Shifts zeros in.
    ShiftRight,
    /// Shifts copies of the sign in.
    ShiftRightSigned,
    /// The normalised sum of two reals.
    RealAdd,
    /// The normalised difference of two reals.
    RealSub,
    /// The product of two reals.
    RealMul,
    /// The quotient of two reals.
    RealDiv,
}

/// What becomes of each byte on the left of a [`BytePair`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BytesOp {
    /// It is replaced by the byte on the right.
    Copy,
    /// It keeps the bits that both have.
    And,
    /// It gets the bits that either has.
    Or,
    /// It gets the bits that only one has.
    Xor,
}

/// Two runs of bytes of the same length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BytePair {
    /// The first operand, which takes the result if there is one.
    pub left: Memory,
    /// The second operand.
    pub right: Memory,
    /// From 0 up. It must be a constant for `And`, `Or` and `Xor`.
    pub length: Value,
}

/// A comparison of two values of one type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Test {
    /// What must hold between them.
    pub relation: Relation,
    /// The first operand.
    pub left: Value,
    /// The second operand.
    pub right: Value,
}

/// The last four compare integers without a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `=`
    Equal,
    /// `<>`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
    /// Unsigned `<`.
    Below,
    /// Unsigned `<=`.
    BelowOrEqual,
    /// Unsigned `>`.
    Above,
    /// Unsigned `>=`.
    AboveOrEqual,
}

/// The number under which the run-time library knows an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Trap(pub u16);

/// Traps unless `low <= value <= high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RangeCheck {
    /// The integer that is checked.
    pub value: Value,
    /// The least that passes.
    pub low: i32,
    /// The greatest that passes.
    pub high: i32,
    /// What is raised otherwise.
    pub trap: Trap,
    /// The value and bounds as the source has them.
    pub report: RangeReport,
}

/// What a failed check tells the user, however the optimiser has reshaped it:
/// that `value + bias` is outside `low..high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RangeReport {
    /// What restores the source's value.
    pub bias: i32,
    /// The source's lower bound.
    pub low: i32,
    /// The source's upper bound.
    pub high: i32,
}

/// The operands of [`Op::Call`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    /// The routine that is called.
    pub callee: Callee,
    /// Arguments after those that the callee declares are ignored.
    pub arguments: Vec<Value>,
    /// `None` if there is none, or it is not taken.
    pub result: Option<Type>,
    /// What the optimiser must assume that it does.
    pub effect: CallEffect,
    /// The linkage convention.
    pub sequence: Sequence,
}

/// How a call finds its routine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// By name.
    Direct(Symbol),
    /// By a computed address.
    Indirect(Value),
}

/// What a call may do beside giving its result.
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

/// The end of a block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Terminator {
    /// Goes on at another block.
    Jump(Block),
    /// Goes one of two ways.
    Branch {
        /// What decides.
        test: Test,
        /// The way if the test holds.
        then: Block,
        /// The way if it does not.
        otherwise: Block,
    },
    /// The cases must not overlap.
    Switch {
        /// The integer that selects.
        value: Value,
        /// The ranges that have a target of their own.
        cases: Vec<Case>,
        /// The way for any other value.
        default: Block,
    },
    /// Goes to `targets[index]`, which must exist. Made from a `Switch`.
    JumpTable {
        /// Counts from 0.
        index: Value,
        /// A block for each index.
        targets: Vec<Block>,
    },
    /// Returns to the caller, with the result of a function.
    Return(Option<Value>),
    /// Returns from an [`OsRoutine`](super::OsRoutine).
    Leave(Results),
    /// Ends the program with a failed check.
    Trap(Trap),
    /// Follows a call that never returns.
    Unreachable,
}

/// One range of a [`Terminator::Switch`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Case {
    /// The least value in it.
    pub low: i32,
    /// The greatest value in it.
    pub high: i32,
    /// Where those values lead.
    pub target: Block,
}

impl Trap {
    /// Raised by a routine's prologue.
    pub const STACK_OVERFLOW: Self = Self(1);
}

impl Test {
    /// The test `left relation right`.
    pub fn new(left: Value, relation: Relation, right: Value) -> Self {
        Self { relation, left, right }
    }

    /// The test that holds whenever this one does not.
    pub fn negated(self) -> Self {
        Self { relation: self.relation.negated(), ..self }
    }

    /// The same test with its operands exchanged.
    pub fn swapped(self) -> Self {
        Self::new(self.right, self.relation.swapped(), self.left)
    }
}

impl Relation {
    /// The relation that holds whenever this one does not.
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

    /// The relation that gives the same answer with the operands exchanged.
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

    /// Whether it compares integers without a sign.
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
