//! What is wrong with a statement, before it is known where the statement came from.

use std::ops::Range;

use crate::Code;

pub type Result<T> = std::result::Result<T, Fault>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub code: Code,
    pub message: String,
    /// The bytes of the operand field that are to blame; `None` for the whole statement.
    pub at: Option<Range<usize>>,
    /// The symbol whose definition would remove the fault.
    pub undefined: Option<String>,
}

impl Fault {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), at: None, undefined: None }
    }

    pub fn at(code: Code, range: Range<usize>, message: impl Into<String>) -> Self {
        Self { at: Some(range), ..Self::new(code, message) }
    }

    /// For a fault found in text that is not the operand field.
    pub fn unplaced(self) -> Self {
        Self { at: None, ..self }
    }
}

/// Returns a fault with a formatted message.
macro_rules! fail {
    ($code:expr, $($message:tt)*) => { return Err($crate::fault::Fault::new($code, format!($($message)*))) };
}
pub(crate) use fail;
