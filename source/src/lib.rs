//! Source files as people save them, and the diagnostics that point into them.

mod diagnostic;
mod file;

pub use diagnostic::{Diagnostic, Note, Severity};
pub use file::{FileId, Position, SourceFile, Sources, Span};
