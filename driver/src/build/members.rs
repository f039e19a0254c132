//! Finds the text that sources take from other files: macros, COPY members and included files.

use std::path::{Path, PathBuf};

use objfmt::container::{Contents, Partitioned};
use s370::ebcdic::CodePage;
use source::SourceFile;

use super::kind::{InputFile, decode};
use crate::Overlay;
use crate::failure::Failure;
use crate::files;

const MACRO_EXTENSIONS: [&str; 8] = ["mac", "macro", "cpy", "copy", "inc", "", "asm", "mlc"];
/// Beside the source, a program named `open.asm` must not pass for the OPEN macro.
const NEIGHBOUR_EXTENSIONS: &[&str] = MACRO_EXTENSIONS.split_at(5).0;
const INCLUDE_EXTENSIONS: [&str; 3] = ["", "pas", "inc"];

/// The libraries of `--maclib` in their order, then the source's own folder.
pub struct MacroLibraries<'a> {
    overlay: &'a Overlay,
    libraries: Vec<MacroLibrary>,
    source: PathBuf,
    code_page: CodePage,
}

enum MacroLibrary {
    Folder(Vec<PathBuf>),
    DataSet(String, Partitioned),
}

impl<'a> MacroLibraries<'a> {
    pub fn open(
        paths: &[PathBuf],
        source: &Path,
        code_page: CodePage,
        overlay: &'a Overlay,
    ) -> Result<Self, Failure> {
        let mut libraries = Vec::new();
        for path in paths {
            if path.is_dir() {
                libraries.push(MacroLibrary::Folder(files::list(path)?));
                continue;
            }
            let count = libraries.len();
            for (name, data_set) in InputFile::read(path)?.data_sets()? {
                if let Contents::Partitioned(members) = data_set.contents
                    && members.format.is_fixed()
                {
                    libraries.push(MacroLibrary::DataSet(name, members));
                }
            }
            if libraries.len() == count {
                return Err(Failure::in_file(path, "there is no library of card images in it"));
            }
        }
        Ok(Self { overlay, libraries, source: source.to_owned(), code_page })
    }
}

impl assembler::Library for MacroLibraries<'_> {
    fn member(&self, name: &str) -> Result<Option<SourceFile>, String> {
        let read = |path: &Path| decode(path, &self.overlay.read(path)?, self.code_page);
        let found = self.libraries.iter().find_map(|library| match library {
            MacroLibrary::Folder(paths) => Some(read(find(paths, name)?)),
            MacroLibrary::DataSet(library, members) => {
                let cards = members.find(name.parse().ok()?)?.blocks.concat();
                Some(decode(Path::new(&format!("{library}({name})")), &cards, self.code_page))
            }
        });
        let neighbour =
            || Some(read(&beside(self.overlay, &self.source, name, NEIGHBOUR_EXTENSIONS)?));
        found.or_else(neighbour).transpose().map_err(Failure::into_text)
    }
}

/// The file that `includer` names, relative to its own folder. Old sources give the name in
/// capitals and without an extension.
pub fn include(
    includer: &SourceFile,
    name: &str,
    code_page: CodePage,
    overlay: &Overlay,
) -> Result<SourceFile, String> {
    let source = Path::new(includer.name());
    let exact = source.with_file_name(name);
    let path = if overlay.is_file(&exact) {
        None
    } else {
        beside(overlay, source, name, &INCLUDE_EXTENSIONS)
    };
    let path = path.unwrap_or(exact);
    overlay
        .read(&path)
        .and_then(|bytes| decode(&path, &bytes, code_page))
        .map_err(Failure::into_text)
}

/// Tries names in both letter cases, since the folder may be far too large to list each time.
fn beside(overlay: &Overlay, source: &Path, stem: &str, extensions: &[&str]) -> Option<PathBuf> {
    let cases = |text: &str| [text.to_ascii_lowercase(), text.to_ascii_uppercase()];
    let suffixes = extensions.iter().flat_map(|extension| cases(extension));
    let mut paths = suffixes.flat_map(|suffix| {
        cases(stem).map(|stem| source.with_file_name(stem).with_added_extension(&suffix))
    });
    paths.find(|path| overlay.is_file(path))
}

/// The file with this stem in any letter case, and with the earliest extension of a macro.
fn find<'a>(paths: &'a [PathBuf], stem: &str) -> Option<&'a PathBuf> {
    let named = paths.iter().filter(|path| {
        path.file_stem().is_some_and(|it| it.eq_ignore_ascii_case(stem)) && path.is_file()
    });
    let rank = |path| MACRO_EXTENSIONS.iter().position(|it| *it == files::extension(path));
    named.filter_map(|path| Some((rank(path)?, path))).min().map(|(_, path)| path)
}
