//! What each fuzz target does with its input. A reader may refuse anything, but it must not panic,
//! hang or exhaust memory, and what it accepts must be fit for the next step.

use compiler::{Dialect, Language};
use linker::{Contents, Input};
use objfmt::container::{self, Kind};
use objfmt::deck::{self, ObjectModule};
use objfmt::load::{self, LoadLibrary};
use s370::ebcdic::{CodePage, Name};
use source::{Diagnostic, FileId, SourceFile, Sources, Style};

/// Reads and links a deck.
pub fn deck(bytes: &[u8]) {
    if let Ok(items) = deck::read(bytes) {
        link(Contents::Deck(items));
    }
}

/// Reads a container of one of these kinds, and links each load module in it again.
pub fn container(bytes: &[u8], kinds: &[Kind]) {
    if !Kind::of(bytes).is_some_and(|kind| kinds.contains(&kind)) {
        return;
    }
    for data_set in container::read(bytes).unwrap_or_default() {
        if let container::Contents::Partitioned(stored) = data_set.contents {
            let members = LoadLibrary::read(&stored).0.members;
            members.into_iter().for_each(|member| link(Contents::Load(member.module)));
        }
    }
}

/// Reads job control.
pub fn job(bytes: &[u8]) {
    translate(bytes, |sources, file| {
        jcl::read(sources, file, &|_| Ok(None)).err().unwrap_or_default()
    });
}

/// Compiles Pascal, in the dialect that a test directive names.
pub fn pascal(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let is_named = |dialect: &Dialect| text.contains(&format!("dialect {dialect}"));
    compile(bytes, Language::Pascal, Dialect::ALL.into_iter().find(is_named).unwrap_or_default());
}

/// Compiles FORTRAN.
pub fn fortran(bytes: &[u8]) {
    compile(bytes, Language::Fortran, Dialect::default());
}

/// Assembles, with the system macros.
pub fn assembly(bytes: &[u8]) {
    translate(bytes, |sources, file| {
        let options = assembler::Options { listing: true, ..Default::default() };
        let assembly = assembler::assemble(sources, file, &assembler::NoLibrary, &options);
        assembly.modules.iter().for_each(punch);
        assembly.diagnostics
    });
}

fn compile(bytes: &[u8], language: Language, dialect: Dialect) {
    translate(bytes, |sources, file| {
        let options = compiler::Options { language, dialect, listing: true, ..Default::default() };
        let compilation =
            compiler::compile(sources, file, &options, &mut |_, _| Err(String::new()));
        compilation.modules.iter().for_each(|module| punch(&module.object));
        compilation.diagnostics
    });
}

fn translate(bytes: &[u8], read: impl FnOnce(&mut Sources, FileId) -> Vec<Diagnostic>) {
    let Ok(source) = SourceFile::decode("input", bytes, CodePage::default()) else { return };
    let mut sources = Sources::default();
    let file = sources.add(source);
    for diagnostic in read(&mut sources, file).iter().take(5) {
        assert!(!diagnostic.render(&sources, Style::Plain).is_empty());
    }
}

fn punch(module: &ObjectModule) {
    deck::read_module(&deck::write(module)).expect("a translator's deck can be read");
}

struct NoLibraries;

impl linker::Libraries for NoLibraries {
    fn call(&self, _: Name) -> Result<Option<Input>, String> {
        Ok(None)
    }

    fn include(&self, _: Name, _: Option<Name>) -> Result<Input, String> {
        Err("there is no library".to_owned())
    }
}

fn link(contents: Contents) {
    let options =
        linker::Options { allow_errors: true, ..linker::Options::new(Name::truncated("FUZZ")) };
    let inputs = vec![Input { name: "input".to_owned(), contents }];
    for linked in linker::link(inputs, &NoLibraries, &options).modules {
        load::write(&linked.member.module, load::DEFAULT_BLOCK_SIZE);
    }
}
