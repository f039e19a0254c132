//! A macro assembler for System/370 in the syntax of Assembler F.

use objfmt::deck::{EsdId, ObjectModule};
use s370::ebcdic::CodePage;
use source::{Diagnostic, FileId, SourceFile, Sources, Span};

/// Assembles the file `main`. The members that it takes from `library` are added to `sources`.
pub fn assemble(
    sources: &mut Sources,
    main: FileId,
    library: &dyn Library,
    options: &Options,
) -> Assembly {
    let _ = (sources, library, options);
    let span = Span { file: main, start: 0, end: 0 };
    let diagnostics = vec![Diagnostic::error(span, "the assembler translates nothing yet")];
    Assembly { module: None, diagnostics, listing: None, lines: Vec::new() }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// For character constants and self-defining terms.
    pub code_page: CodePage,
    /// Seconds since 1970, for `&SYSDATE`, `&SYSTIME`, the END card and the listing.
    pub timestamp: u64,
    /// The value of `&SYSPARM`.
    pub sysparm: String,
    pub listing: bool,
}

/// Where macro definitions and COPY members come from. It is searched before the system macros.
pub trait Library {
    /// The member with this upper-case name, which holds only letters, digits and `@#$_`.
    /// An error says why a member that exists cannot be read.
    fn member(&self, name: &str) -> Result<Option<SourceFile>, String>;
}

/// The library of a source that needs only the system macros.
#[derive(Clone, Copy, Debug)]
pub struct NoLibrary;

impl Library for NoLibrary {
    fn member(&self, _: &str) -> Result<Option<SourceFile>, String> {
        Ok(None)
    }
}

#[derive(Clone, Debug)]
pub struct Assembly {
    /// `None` if any diagnostic is an error.
    pub module: Option<ObjectModule>,
    pub diagnostics: Vec<Diagnostic>,
    pub listing: Option<String>,
    /// One entry for each machine instruction, in source order.
    pub lines: Vec<LineEntry>,
}

/// The statement that an instruction came from; for a generated one, the outermost macro call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineEntry {
    pub section: EsdId,
    /// The assembled address.
    pub address: u32,
    pub span: Span,
}
