//! What the back end is asked for, and what it gives.

use std::ops::Range;

use objfmt::deck::ObjectModule;
use s370::instruction::Instruction;
use source::FileId;

use crate::ir::Symbol;

/// What to do with a module, and what to make beside its code.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// Whether to run the optimiser.
    pub optimize: bool,
    /// Asks for [`Generated::assembly`].
    pub assembly: bool,
    /// Asks for [`Routine::instructions`].
    pub instructions: bool,
}

/// All that comes of one module.
#[derive(Clone, Debug)]
pub struct Generated {
    /// One control section at origin 0; the translator is for the caller to fill in.
    pub object: ObjectModule,
    /// In order of address. A routine that was inlined everywhere has no entry.
    pub routines: Vec<Routine>,
    /// Assembler source for the same text and relocations.
    pub assembly: Option<String>,
}

/// Where the code of one routine lies.
#[derive(Clone, Debug)]
pub struct Routine {
    /// The routine in the IR's module.
    pub symbol: Symbol,
    /// Its name in the source.
    pub name: String,
    /// Offsets in the control section.
    pub code: Range<u32>,
    /// Its part of the line table.
    pub lines: Vec<LineCode>,
    /// Each with its offset in the control section.
    pub instructions: Vec<(u32, Instruction)>,
}

/// A run of instructions that come from one source line.
#[derive(Clone, Debug)]
pub struct LineCode {
    /// Offsets in the control section.
    pub code: Range<u32>,
    /// The source that holds the line.
    pub file: FileId,
    /// The line's number, counting from 1.
    pub line: u32,
    /// The routine that the line belongs to, if it was inlined here.
    pub inlined: Option<String>,
}

/// Something that cannot be addressed with 24 bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TooLarge {
    /// The module's code and data.
    Module,
    /// The frame of this routine.
    Frame(Symbol),
}
