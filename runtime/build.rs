//! Translates each `.pas` and `.asm` file under `guest/` into an object deck, and writes the
//! index of their entry names. Included files are found beside a source, or in `guest/include/`,
//! but `dialects.inc` comes from the compiler's table of dialects, and the constants and records of
//! the interface from `compiler::run_time`.
//! In `guest/fortran-math/` each control section becomes a deck, since a program may give a
//! routine or a COMMON block of its own the name of any function that it does not use.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use compiler::run_time;
use objfmt::deck::{self, EsdId, ObjectModule, Relocation, SymbolKind, Text};
use s370::ebcdic::Name;
use source::{Diagnostic, SourceFile, Sources, Style};

const ROOT: &str = "guest";
const DECK_PER_SECTION: &str = "guest/fortran-math";
/// The sources that are compiled for size and not for speed: nearly every program links them, and
/// spends little time in them.
const COMPACT: [&str; 8] = [
    "guest/dump",
    "guest/fortran",
    "guest/system/parm.pas",
    "guest/system/setup.pas",
    "guest/files/attributes.pas",
    "guest/files/datasets.pas",
    "guest/files/variables.pas",
    "guest/files/window.pas",
];

type Result<T> = std::result::Result<T, String>;

fn main() -> ExitCode {
    println!("cargo::rerun-if-changed={ROOT}");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    match build(&out) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn build(out: &Path) -> Result<()> {
    let modules = translate_all()?;
    let mut index = String::from("static DECKS: &[&[u8]] = &[\n");
    for (number, (_, module)) in modules.iter().enumerate() {
        write(&out.join(format!("{number}.obj")), &deck::write(module))?;
        let _ = writeln!(index, r#"include_bytes!(concat!(env!("OUT_DIR"), "/{number}.obj")),"#);
    }
    index += "];\nstatic ENTRIES: &[([u8; 8], usize)] = &[\n";
    for (name, number) in entries(&modules)? {
        let _ = writeln!(index, "({:?}, {number}),", name.0);
    }
    index += "];\n";
    write(&out.join("index.rs"), index.as_bytes())
}

/// Reports the faults of all sources at once.
fn translate_all() -> Result<Vec<(PathBuf, ObjectModule)>> {
    let (mut modules, mut faults) = (Vec::new(), String::new());
    for path in files_under(Path::new(ROOT))? {
        let translated = match path.extension().and_then(|extension| extension.to_str()) {
            Some("pas") => compile(&path),
            Some("asm") => assemble(&path),
            _ => continue,
        };
        match translated {
            Ok(module) if path.starts_with(DECK_PER_SECTION) => {
                modules.extend(sections(&module).map(|section| (path.clone(), section)));
            }
            Ok(module) => modules.push((path, module)),
            Err(fault) => faults += &fault,
        }
    }
    if faults.is_empty() { Ok(modules) } else { Err(faults) }
}

/// Each control section as a module. They must refer to each other by V-constants only.
fn sections(whole: &ObjectModule) -> impl Iterator<Item = ObjectModule> {
    let symbols = (1..).map(EsdId).zip(&whole.symbols);
    let sections = symbols.filter(|(_, symbol)| matches!(symbol.kind, SymbolKind::Section { .. }));
    sections.map(|(id, _)| section(whole, id))
}

fn section(whole: &ObjectModule, id: EsdId) -> ObjectModule {
    let mut part = ObjectModule { translator: whole.translator.clone(), ..Default::default() };
    let mut ids = BTreeMap::new();
    let mut carry = |old: EsdId| {
        let symbol = whole.symbols[old.index()];
        *ids.entry(old).or_insert_with(|| part.add_symbol(symbol.name, symbol.kind).unwrap())
    };
    let section = carry(id);
    let relocations = whole.relocations.iter().filter(|item| item.section == id);
    part.relocations = relocations
        .map(|item| Relocation { section, target: carry(item.target), ..*item })
        .collect();
    let text = whole.text.iter().filter(|text| text.section == id);
    part.text = text.map(|text| Text { section, ..text.clone() }).collect();
    let labels = whole.labels.iter().filter(|label| label.section == id);
    part.labels = labels.map(|label| deck::Label { section, ..*label }).collect();
    part
}

fn entries(modules: &[(PathBuf, ObjectModule)]) -> Result<BTreeMap<Name, usize>> {
    let mut entries = BTreeMap::new();
    for (number, (path, module)) in modules.iter().enumerate() {
        for name in module.entry_names() {
            if let Some(other) = entries.insert(name, number) {
                let (first, second) = (modules[other].0.display(), path.display());
                return Err(format!("both {first} and {second} define {name}"));
            }
        }
    }
    Ok(entries)
}

fn compile(path: &Path) -> Result<ObjectModule> {
    let mut sources = Sources::default();
    let file = sources.add(read(path)?);
    let optimize = !COMPACT.iter().any(|start| path.starts_with(start));
    let options =
        compiler::Options { dialect: compiler::Dialect::System, optimize, ..Default::default() };
    let mut include = |_: &SourceFile, name: &str| match name {
        "dialects.inc" => Ok(SourceFile::new(name, compiler::run_time_dialects())),
        _ => match run_time::pascal_member(name) {
            Some(text) => Ok(SourceFile::new(name, text)),
            None => Neighbours(path).find(name).ok_or(format!("there is no file {name}"))?,
        },
    };
    let mut compilation = compiler::compile(&mut sources, file, &options, &mut include);
    let module = compilation.modules.pop().map(|module| module.object);
    accept(module, &compilation.diagnostics, &sources)
}

fn assemble(path: &Path) -> Result<ObjectModule> {
    let mut sources = Sources::default();
    let file = sources.add(read(path)?);
    let mut assembly =
        assembler::assemble(&mut sources, file, &Neighbours(path), &Default::default());
    if assembly.modules.len() > 1 {
        return Err(format!("{} holds more than one assembly", path.display()));
    }
    accept(assembly.modules.pop(), &assembly.diagnostics, &sources)
}

/// A warning counts as an error.
fn accept(
    module: Option<ObjectModule>,
    diagnostics: &[Diagnostic],
    sources: &Sources,
) -> Result<ObjectModule> {
    module.filter(|_| diagnostics.is_empty()).ok_or_else(|| {
        diagnostics.iter().map(|diagnostic| diagnostic.render(sources, Style::Plain)).collect()
    })
}

/// The files that the source at this path may include.
struct Neighbours<'a>(&'a Path);

impl Neighbours<'_> {
    fn find(&self, name: &str) -> Option<Result<SourceFile>> {
        let name = name.to_ascii_lowercase();
        let places = [self.0.with_file_name(&name), Path::new(ROOT).join("include").join(&name)];
        places.iter().find(|path| path.is_file()).map(|path| read(path))
    }
}

impl assembler::Library for Neighbours<'_> {
    fn member(&self, name: &str) -> Result<Option<SourceFile>> {
        if let Some(text) = run_time::assembler_member(name) {
            return Ok(Some(SourceFile::new(name, text)));
        }
        ["cpy", "mac"].iter().find_map(|kind| self.find(&format!("{name}.{kind}"))).transpose()
    }
}

/// In the order of their names, so that builds are reproducible.
fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).map_err(about(folder))? {
        let path = entry.map_err(about(folder))?.path();
        if path.is_dir() { files.extend(files_under(&path)?) } else { files.push(path) }
    }
    files.sort();
    Ok(files)
}

fn read(path: &Path) -> Result<SourceFile> {
    let text = fs::read_to_string(path).map_err(about(path))?;
    Ok(SourceFile::new(path.to_string_lossy().replace('\\', "/"), text.replace("\r\n", "\n")))
}

fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    fs::write(path, bytes).map_err(about(path))
}

fn about(path: &Path) -> impl Fn(std::io::Error) -> String {
    move |cause| format!("{}: {cause}", path.display())
}
