//! The one guard for all that a command writes: its outputs, its DDs and its libraries.
//!
//! Nothing replaces an input of the run, and no source gives way to something of another kind.
//! A command's own outputs are checked before anything is written. Whether a DD is written shows
//! only when the program opens it, so there the emulator asks, through [`Protection`].

use std::collections::BTreeMap;
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use objfmt::{CARD_LENGTH, container, deck};
use s370::ebcdic::CodePage;
use s370::encoding::printable;
use s370emu::dataset::{FileId, HEAD_LENGTH, Protection};
use source::{SourceFile, Sources};

use crate::build::{self, BuildOptions, InputFile, Language, Translation};
use crate::failure::Failure;
use crate::files;

/// Of the files that sources take text from.
const PART_EXTENSIONS: [&str; 5] = ["inc", "mac", "macro", "cpy", "copy"];

/// The files that a run must not lose.
#[derive(Clone, Debug, Default)]
pub struct Guard {
    /// Nothing may change these.
    inputs: BTreeMap<FileId, PathBuf>,
    /// The folders whose decks are inputs too.
    libraries: Vec<FileId>,
    /// The outputs so far and the program's data sets, each with its part in the run.
    taken: BTreeMap<FileId, &'static str>,
}

/// What a person may have written, and so cannot be made again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourceKind {
    /// A program or module.
    Program(Language),
    /// Job control.
    Job,
    /// A macro, a COPY member or an included file.
    Part,
}

impl Guard {
    /// Guards the `files` of a build, and its libraries.
    pub fn of_build(files: &[PathBuf], options: &BuildOptions) -> Self {
        let mut guard = Self::default();
        guard.add_inputs(files.iter().chain(&options.translate.maclib));
        guard.add_libraries(options.link.lib.iter().map(|library| &library.path));
        guard
    }

    /// Adds files that are read. `TAPE:N` means the tape, and `-` standard input.
    pub fn add_inputs(&mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) {
        for path in paths {
            let (path, _) = InputFile::locate(path.as_ref());
            let file = if path == "-" {
                FileId::of_standard_input()
            } else {
                path.is_file().then(|| FileId::of(path))
            };
            self.inputs.extend(file.map(|file| (file, path.to_owned())));
        }
    }

    /// Adds load libraries, and folders of decks.
    pub fn add_libraries(&mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) {
        for path in paths {
            if path.as_ref().is_dir() {
                self.libraries.push(FileId::of(path.as_ref()));
            } else {
                self.add_inputs([path]);
            }
        }
    }

    /// Adds the files that a translation or the reading of a job has taken text from.
    pub fn add_sources(&mut self, sources: &Sources) {
        self.add_inputs(sources.files().map(SourceFile::name));
    }

    /// Adds what these have included, which is known only once they are translated.
    pub fn add_translations(&mut self, translations: &[Translation]) {
        translations.iter().for_each(|translation| self.add_sources(&translation.sources));
    }

    /// Adds data sets. The program may write them, but no output of the command may.
    pub fn add_data_sets(&mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) {
        let files = paths.into_iter().map(|path| (FileId::of(path.as_ref()), "a data set"));
        self.taken.extend(files);
    }

    /// Refuses outputs that are no sources, if they would destroy something or each other.
    pub fn check_outputs(
        &self,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<(), Failure> {
        let mut guard = self.clone();
        paths.into_iter().try_for_each(|path| guard.add_output(path.as_ref(), None))
    }

    /// Refuses or adds an output, which may be a source of this `kind` itself.
    pub fn add_output(&mut self, path: &Path, kind: Option<SourceKind>) -> Result<(), Failure> {
        if files::is_stream(path) {
            return Ok(());
        }
        self.check_unread(path)?;
        let name = printable(path.display());
        if let Some(role) = self.taken.insert(FileId::of(path), "another output") {
            return Err(Failure::usage(format!("the output {name} is also {role}")));
        }
        match SourceKind::of_file(path).filter(|&old| Some(old) != kind) {
            Some(old) => Err(Failure::usage(format!("the output {name} would replace {old}"))
                .with_note("give another name, or remove the file first")),
            None => Ok(()),
        }
    }

    /// Refuses an output that is an input.
    pub fn check_unread(&self, path: &Path) -> Result<(), Failure> {
        if self.is_input(path) {
            let name = printable(path.display());
            return Err(Failure::usage(format!("the output {name} is also an input")));
        }
        Ok(())
    }

    fn is_input(&self, path: &Path) -> bool {
        let is_in_library = || {
            let folder =
                std::path::absolute(path).ok().and_then(|it| Some(FileId::of(it.parent()?)));
            folder.is_some_and(|folder| self.libraries.contains(&folder))
                && path.is_file()
                && files::read(path).is_ok_and(|bytes| build::is_callable_deck(&bytes))
        };
        self.inputs.contains_key(&FileId::of(path)) || is_in_library()
    }
}

impl Protection for Guard {
    fn check_change(&self, path: &Path) -> io::Result<()> {
        let holds = |input: &&PathBuf| matches!((input.canonicalize(), path.canonicalize()), (Ok(it), Ok(folder)) if it.starts_with(&folder));
        let problem = if self.is_input(path) {
            "it is an input of this run".to_owned()
        } else if path.is_dir()
            && let Some(input) = self.inputs.values().find(holds)
        {
            format!("{} in it is an input of this run", printable(input.display()))
        } else {
            return Ok(());
        };
        Err(io::Error::other(format!("{problem}, and stays as it is")))
    }

    fn is_choosy(&self, path: &Path) -> bool {
        SourceKind::of_file(path).is_some()
    }

    /// A program may write sources, so text is refused only where it is plainly none.
    fn check_contents(&self, path: &Path, head: &[u8]) -> io::Result<()> {
        let Some(old) = SourceKind::of_file(path) else { return Ok(()) };
        let is_plain = SourceKind::of_name(path) == Some(old)
            && text_of_file(path).and_then(|text| SourceKind::of_text(&text)) == Some(old);
        match text_of(head) {
            Some(new) if !is_plain || SourceKind::of_text(&new) == Some(old) => Ok(()),
            _ => Err(io::Error::other(format!(
                "it is {old}, and is not replaced by something else; remove it first"
            ))),
        }
    }
}

impl SourceKind {
    fn of_file(path: &Path) -> Option<Self> {
        let text = text_of_file(path).filter(|text| !text.trim().is_empty())?;
        Self::of_name(path).or_else(|| Self::of_text(&text))
    }

    fn of_name(path: &Path) -> Option<Self> {
        match files::extension(path).as_str() {
            "jcl" => Some(Self::Job),
            extension if PART_EXTENSIONS.contains(&extension) => Some(Self::Part),
            _ => Language::of(path).map(Self::Program),
        }
    }

    fn of_text(text: &str) -> Option<Self> {
        let is_job = text.starts_with("//") && text.split_whitespace().nth(1) == Some("JOB");
        if is_job { Some(Self::Job) } else { Language::of_text(text).map(Self::Program) }
    }
}

impl fmt::Display for SourceKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Program(Language::Pascal) => "a Pascal source",
            Self::Program(Language::Fortran) => "a FORTRAN source",
            Self::Program(Language::Assembler) => "an assembler source",
            Self::Job => "a job",
            Self::Part => "a macro or included source",
        })
    }
}

fn text_of_file(path: &Path) -> Option<String> {
    let mut head = Vec::new();
    let file = File::open(Some(path).filter(|path| path.is_file())?).ok()?;
    file.take(HEAD_LENGTH).read_to_end(&mut head).ok()?;
    text_of(&head)
}

/// The text at the start of a file, unless the file is binary.
fn text_of(mut head: &[u8]) -> Option<String> {
    if head.len() as u64 == HEAD_LENGTH {
        head = &head[..head.len() - head.len() % CARD_LENGTH];
    }
    let is_binary = deck::is_deck(head) || container::Kind::of(head).is_some();
    let file = SourceFile::decode("", head, CodePage::default()).ok().filter(|_| !is_binary)?;
    Some(file.text().to_owned())
}
