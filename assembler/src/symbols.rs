//! Ordinary symbols and their attributes.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::expression::Value;

/// Keyed by upper-case name.
pub type Symbols = FxHashMap<String, Symbol>;

#[derive(Debug)]
pub struct Symbol {
    pub value: Value,
    pub attributes: Attributes,
    /// The index of the defining statement.
    pub definition: usize,
    /// The indexes of the statements that use it, for the cross-reference.
    pub references: RefCell<Vec<usize>>,
}

/// What `T'`, `L'`, `S'` and `I'` give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Attributes {
    pub kind: char,
    pub length: u32,
    pub scale: i32,
    pub integer: i32,
}

impl Attributes {
    pub const UNDEFINED: Self = Self::new('U', 1);

    pub const fn new(kind: char, length: u32) -> Self {
        Self { kind, length, scale: 0, integer: 0 }
    }

    /// The numeric attribute that `letter` names.
    pub fn number(self, letter: u8) -> i32 {
        match letter {
            b'S' => self.scale,
            b'I' => self.integer,
            _ => self.length as i32,
        }
    }
}

impl Symbol {
    pub fn note_reference(&self, statement: usize) {
        let mut references = self.references.borrow_mut();
        if references.last() != Some(&statement) {
            references.push(statement);
        }
    }
}
