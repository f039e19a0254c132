//! Source files as people save them, and the diagnostics that point into them.

mod decode;
mod diagnostic;
mod file;
mod render;
mod sequence;

pub use decode::{DecodeError, decode_text, variable_records};
pub use diagnostic::{Diagnostic, ExternalUse, Note, Severity};
pub use file::{FileId, Position, SourceFile, Sources, Span};
pub use render::Style;
