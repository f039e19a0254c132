//! The job control language of OS/360 and MVS 3.8.
//!
//! `cards` joins cards into statements, `operands` substitutes symbols and splits parameters,
//! `expand` replaces calls of procedures by their steps with the `overrides` applied, and
//! `steps`, `dd` and `space` say what the parameters mean. Nothing here reads or writes a file.

mod built_in;
mod cards;
mod codes;
mod dd;
mod expand;
mod model;
mod operands;
mod overrides;
mod space;
mod steps;
#[cfg(test)]
mod tests;

use s370::ebcdic::Name;
use source::{Collector, Diagnostic, FileId, SourceFile, Sources};

pub use codes::Code;
pub use model::*;
pub use space::{Space, SpaceUnit};

/// Finds a cataloged procedure, which then goes before a built-in one of the same name.
pub type ProcedureLibrary<'a> = &'a dyn Fn(Name) -> Result<Option<SourceFile>, String>;

/// The jobs in `file`, or all its errors. The procedures that they call are added to `sources`.
pub fn read(
    sources: &mut Sources,
    file: FileId,
    library: ProcedureLibrary,
) -> Result<Vec<Job>, Vec<Diagnostic>> {
    let mut errors = Collector::default();
    let statements = cards::statements(sources, file, &mut errors);
    // What follows a broken card would only give errors that come from it.
    let outlines = if errors.has_errors() {
        Vec::new()
    } else {
        expand::jobs(&statements, file, sources, library, &mut errors)
    };
    let jobs = outlines.iter().map(|outline| steps::job(outline, &mut errors)).collect();
    let mut errors = errors.in_source_order();
    errors.dedup();
    if errors.is_empty() { Ok(jobs) } else { Err(errors) }
}
