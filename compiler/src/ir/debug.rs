//! What the traceback and the post-mortem dump need to know about the source.

use std::sync::Arc;

use source::FileId;

use super::index::index_type;
use super::{Memory, Value, Variable};

/// A place in the source: a line of one routine, which may have been inlined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    /// The routine that the line belongs to.
    pub scope: Scope,
    /// Its number in the scope's file.
    pub line: u32,
}

index_type!(
    /// One source routine within a compiled one, or the part of it that is in another file.
    Scope "scope"
);

/// What the post-mortem dump knows of a [`Scope`].
#[derive(Clone, Debug)]
pub struct ScopeData {
    /// The routine's name in the source.
    pub name: String,
    /// The file that holds its lines.
    pub file: FileId,
    /// Leaves the routine out of tracebacks, as part of the run-time library.
    pub hidden: bool,
    /// In the order in which the dump lists them.
    pub shown: Vec<Shown>,
    /// The call that was replaced by this copy of the routine.
    pub inlined_at: Option<Site>,
}

/// A variable that the post-mortem dump lists.
#[derive(Clone, Debug)]
pub struct Shown {
    /// Its name in the source.
    pub name: String,
    /// How to print it, by a number that the run-time library knows.
    pub format: u8,
    /// The names of an enumeration's values.
    pub value_names: Option<Arc<[String]>>,
    /// The variable's length in storage.
    pub length: u32,
    /// Whether `home` holds the variable's address and not its value.
    pub by_reference: bool,
    /// Where to find it.
    pub home: Home,
}

/// Where a variable of the dump lives.
#[derive(Clone, Copy, Debug)]
pub enum Home {
    /// In a scalar, which the optimiser may move or remove.
    Variable(Variable),
    /// A fixed address.
    Memory(Memory),
}

/// A variable's present value: `value / divisor + bias`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Description {
    /// What the code has computed.
    pub value: Value,
    /// The factor by which that is scaled.
    pub divisor: i32,
    /// What is added after the division.
    pub bias: i32,
}

impl Site {
    /// The site of what has no source line.
    pub const NOWHERE: Self = Self { scope: Scope::OUTERMOST, line: 0 };
}

impl Scope {
    /// The compiled routine itself.
    pub const OUTERMOST: Self = Self(0);
}

impl ScopeData {
    /// A scope that tracebacks show, without variables so far.
    pub fn new(name: impl Into<String>, file: FileId) -> Self {
        Self { name: name.into(), file, hidden: false, shown: Vec::new(), inlined_at: None }
    }
}

impl Description {
    /// Says that the variable is `value` itself.
    pub fn of(value: Value) -> Self {
        Self { value, divisor: 1, bias: 0 }
    }
}
