//! The Pascal front end.

use source::{Diagnostic, FileId, Sources, Span};

use crate::{Compilation, Includer, Options};

pub fn compile(_: &mut Sources, file: FileId, _: &Options, _: &mut Includer) -> Compilation {
    let error = Diagnostic::error(Span { file, start: 0, end: 0 }, "Pascal is not implemented yet");
    Compilation { diagnostics: vec![error], ..Compilation::default() }
}
