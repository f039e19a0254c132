//! A macro assembler for System/370 in the syntax of Assembler F.
//!
//! `syntax` reads statements, `macros` expands them, `layout` gives them locations, and
//! `generate` makes the object module.

mod constant;
mod expression;
mod fault;
mod generate;
mod layout;
mod line;
mod listing;
mod macros;
mod repeats;
mod sections;
mod symbols;
mod syntax;

use objfmt::deck::{EsdId, ObjectModule, Translator};
use s370::ebcdic::CodePage;
use s370::time::Timestamp;
use source::{Diagnostic, ExternalUse, FileId, SourceFile, Sources, Span};

/// Assembles the file `main`. The members that it takes from `library` are added to `sources`.
pub fn assemble(
    sources: &mut Sources,
    main: FileId,
    library: &dyn Library,
    options: &Options,
) -> Assembly {
    let mut layout = layout::Layout::new(options.code_page);
    let is_complete = macros::expand(sources, main, library, options, &mut layout);
    // After a runaway expansion the second pass would only find the symbols that were never reached.
    let mut program = if is_complete { layout.finish() } else { layout.abandon() };
    let mut output = generate::generate(&mut program, options.listing);

    let time = Timestamp::from_unix(options.timestamp);
    output.module.translator = Some(translator(time));
    let listing = options.listing.then(|| listing::listing(&program, &output, sources, time));
    let diagnostics = program.items.into_iter().flat_map(|item| item.line.diagnostics);
    let diagnostics = repeats::thin_out(diagnostics.collect());
    let module = (!diagnostics.iter().any(Diagnostic::is_error)).then_some(output.module);
    let externals = program.sections.external_uses();
    Assembly { module, diagnostics, listing, lines: output.lines, externals }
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
    pub externals: Vec<ExternalUse>,
}

/// The statement that an instruction came from; for a generated one, the outermost macro call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineEntry {
    pub section: EsdId,
    /// The assembled address.
    pub address: u32,
    pub span: Span,
}

fn translator(time: Timestamp) -> Translator {
    Translator::current("P8000ASM", time)
}
