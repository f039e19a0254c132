//! Finds the text that sources take from other files: macros, COPY members and included files.

use std::path::{Path, PathBuf};

use objfmt::container::{Contents, Partitioned};
use s370::ebcdic::CodePage;
use source::SourceFile;

use super::kind::{InputFile, decode, read_text};
use crate::failure::Failure;
use crate::files;

const MACRO_EXTENSIONS: [&str; 8] = ["mac", "macro", "cpy", "copy", "inc", "", "asm", "mlc"];
/// Beside the source, a program named `open.asm` must not pass for the OPEN macro.
const NEIGHBOUR_EXTENSIONS: &[&str] = MACRO_EXTENSIONS.split_at(5).0;
const INCLUDE_EXTENSIONS: [&str; 3] = ["", "pas", "inc"];

/// The libraries of `--maclib` in their order, then the source's own folder.
pub struct MacroLibraries {
    libraries: Vec<MacroLibrary>,
    code_page: CodePage,
}

enum MacroLibrary {
    Folder { paths: Vec<PathBuf>, extensions: &'static [&'static str] },
    DataSet(String, Partitioned),
}

impl MacroLibraries {
    pub fn open(paths: &[PathBuf], source: &Path, code_page: CodePage) -> Result<Self, Failure> {
        let mut libraries = Vec::new();
        for path in paths {
            if path.is_dir() {
                libraries.push(MacroLibrary::Folder {
                    paths: files::list(path)?,
                    extensions: &MACRO_EXTENSIONS,
                });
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
        libraries.push(MacroLibrary::Folder {
            paths: neighbours(source),
            extensions: NEIGHBOUR_EXTENSIONS,
        });
        Ok(Self { libraries, code_page })
    }
}

impl assembler::Library for MacroLibraries {
    fn member(&self, name: &str) -> Result<Option<SourceFile>, String> {
        let found = self.libraries.iter().find_map(|library| match library {
            MacroLibrary::Folder { paths, extensions } => {
                Some(read_text(find(paths, name, extensions)?, self.code_page))
            }
            MacroLibrary::DataSet(library, members) => {
                let cards = members.find(name.parse().ok()?)?.blocks.concat();
                Some(decode(Path::new(&format!("{library}({name})")), &cards, self.code_page))
            }
        });
        found.transpose().map_err(Failure::into_text)
    }
}

/// The file that `includer` names, relative to its own folder. Old sources give the name in
/// capitals and without an extension.
pub fn include(
    includer: &SourceFile,
    name: &str,
    code_page: CodePage,
) -> Result<SourceFile, String> {
    let source = Path::new(includer.name());
    let mut path = source.with_file_name(name);
    if !path.is_file() {
        path = find(&neighbours(source), name, &INCLUDE_EXTENSIONS).cloned().unwrap_or(path);
    }
    read_text(&path, code_page).map_err(Failure::into_text)
}

fn neighbours(source: &Path) -> Vec<PathBuf> {
    let folder = source.parent().filter(|folder| *folder != "");
    files::list(folder.unwrap_or(Path::new("."))).unwrap_or_default()
}

/// The file with this stem in any letter case, and with the earliest of `extensions`.
fn find<'a>(paths: &'a [PathBuf], stem: &str, extensions: &[&str]) -> Option<&'a PathBuf> {
    let named = paths.iter().filter(|path| {
        path.file_stem().is_some_and(|it| it.eq_ignore_ascii_case(stem)) && path.is_file()
    });
    let ranked = named.filter_map(|path| {
        Some((extensions.iter().position(|it| *it == files::extension(path))?, path))
    });
    ranked.min().map(|(_, path)| path)
}
