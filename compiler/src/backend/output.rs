//! What the back end is asked for, and what it gives.

use std::ops::Range;

use objfmt::deck::ObjectModule;
use s370::instruction::Instruction;
use source::FileId;

use crate::ir::Symbol;

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub optimize: bool,
    /// Asks for [`Generated::assembly`].
    pub assembly: bool,
    /// Asks for [`Routine::instructions`].
    pub instructions: bool,
}

#[derive(Clone, Debug)]
pub struct Generated {
    /// One control section at origin 0; the translator is for the caller to fill in.
    pub object: ObjectModule,
    /// In order of address. A routine that was inlined everywhere has no entry.
    pub routines: Vec<Routine>,
    /// Assembler source for the same text and relocations.
    pub assembly: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Routine {
    pub symbol: Symbol,
    pub name: String,
    /// Offsets in the control section.
    pub code: Range<u32>,
    pub lines: Vec<LineCode>,
    /// Each with its offset in the control section.
    pub instructions: Vec<(u32, Instruction)>,
}

/// A run of instructions that come from one source line.
#[derive(Clone, Debug)]
pub struct LineCode {
    /// Offsets in the control section.
    pub code: Range<u32>,
    pub file: FileId,
    pub line: u32,
    /// The routine that the line belongs to, if it was inlined here.
    pub inlined: Option<String>,
}

/// Something that cannot be addressed with 24 bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TooLarge {
    Module,
    Frame(Symbol),
}
