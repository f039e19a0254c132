//! Tells the kinds of input file apart.

use std::path::{Path, PathBuf};

use objfmt::container::{self, DataSet};
use objfmt::deck;
use s370::ebcdic::CodePage;
use source::SourceFile;

use crate::Overlay;
use crate::failure::Failure;
use crate::files;

const EBCDIC_SLASH: u8 = 0x61;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Source(Language),
    Deck,
    /// An XMIT file, an unload or a tape.
    Container,
    /// Linkage editor control statements, as text.
    Statements,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Pascal,
    Fortran,
    Assembler,
}

/// A file named on the command line. `TAPE:N` names one data set of a tape.
pub struct InputFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    data_set: Option<usize>,
}

impl FileKind {
    /// Binary files are known by their contents, sources by their extension.
    pub fn of(path: &Path, bytes: &[u8]) -> Result<Self, Failure> {
        let holds_statements = || {
            let text = SourceFile::decode("", bytes, CodePage::default());
            text.is_ok_and(|file| linker::starts_with_statement(file.text()))
        };
        let is_job = matches!(bytes, [b'/', b'/', ..] | [EBCDIC_SLASH, EBCDIC_SLASH, ..]);
        if let Some(fault) = transfer_fault(bytes) {
            Err(Failure::in_file(path, fault)
                .with_note("transfer it again in binary, as 80-byte records with nothing between"))
        } else if deck::is_deck(bytes) {
            Ok(Self::Deck)
        } else if container::Kind::of(bytes).is_some() {
            Ok(Self::Container)
        } else if let Some(language) = Language::of(path) {
            Ok(Self::Source(language))
        } else if holds_statements() {
            Ok(Self::Statements)
        } else if is_job || files::extension(path) == "jcl" {
            Err(Failure::in_file(path, "this is a job; `p8000 job` runs it"))
        } else if bytes.is_empty() {
            Err(Failure::in_file(path, "the file is empty"))
        } else if files::extension(path) == "obj" {
            // The reader says what is wrong with it.
            Ok(Self::Deck)
        } else {
            Err(Failure::in_file(
                path,
                "this is not a source, an object deck, a load library or a tape",
            )
            .with_note("the name of a source ends in .pas, .f, .for, .asm or .mlc"))
        }
    }
}

impl Language {
    pub fn of(path: &Path) -> Option<Self> {
        match files::extension(path).as_str() {
            "pas" => Some(Self::Pascal),
            "f" | "for" => Some(Self::Fortran),
            "asm" | "mlc" => Some(Self::Assembler),
            _ => None,
        }
    }
}

impl InputFile {
    /// As [`InputFile::read`], unless `overlay` has the file.
    pub fn read_through(overlay: &Overlay, path: &Path) -> Result<Self, Failure> {
        match overlay.get(path) {
            Some(bytes) => {
                Ok(Self { path: path.to_owned(), bytes: bytes.to_vec(), data_set: None })
            }
            None => Self::read(path),
        }
    }

    pub fn read(path: &Path) -> Result<Self, Failure> {
        let split = path.to_str().and_then(|text| text.rsplit_once(':')).filter(|_| !path.exists());
        let (path, data_set) =
            match split.and_then(|(file, number)| Some((file, number.parse().ok()?))) {
                Some((file, number)) => (Path::new(file), Some(number)),
                None => (path, None),
            };
        Ok(Self { path: path.to_owned(), bytes: files::read(path)?, data_set })
    }

    pub fn kind(&self) -> Result<FileKind, Failure> {
        if self.data_set.is_some() {
            Ok(FileKind::Container)
        } else {
            FileKind::of(&self.path, &self.bytes)
        }
    }

    /// The data sets of a container that were asked for, each with a name for messages.
    pub fn data_sets(&self) -> Result<Vec<(String, DataSet)>, Failure> {
        let mut all =
            container::read(&self.bytes).map_err(|error| Failure::in_file(&self.path, error))?;
        let count = all.len();
        all.retain(|data_set| self.data_set.is_none_or(|number| number == data_set.number));
        if let (Some(number), []) = (self.data_set, &all[..]) {
            return Err(Failure::in_file(
                &self.path,
                format!("there is no data set {number}, only {count}"),
            ));
        }
        let name = |data_set: &DataSet| match count {
            1 => self.path.display().to_string(),
            _ => format!("{}:{}", self.path.display(), data_set.number),
        };
        Ok(all.into_iter().map(|data_set| (name(&data_set), data_set)).collect())
    }
}

/// What a file transfer has done to a deck or an XMIT file, if it left one of its usual marks.
fn transfer_fault(bytes: &[u8]) -> Option<&'static str> {
    let from = |offset| bytes.get(offset..).unwrap_or_default();
    let is_binary = |bytes| deck::is_deck(bytes) || container::Kind::of(bytes).is_some();
    let ends_line = |rest: &[u8]| matches!(rest, [b'\n', 2, ..] | [b'\r', b'\n', 2, ..]);
    if bytes.starts_with(b"\x02ESD") || bytes.starts_with(b"\x02SYM") {
        Some("this object deck has been translated to ASCII")
    } else if from(2).starts_with(b"INMR01") {
        Some("this XMIT file has been translated to ASCII")
    } else if bytes.starts_with(&[0, 84, 0, 0]) && is_binary(from(4)) {
        Some("each card of this file has a record descriptor word before it")
    } else if deck::is_deck(bytes) && ends_line(from(objfmt::CARD_LENGTH)) {
        Some("each card of this object deck has a line end after it")
    } else {
        None
    }
}

pub fn read_text(path: &Path, code_page: CodePage) -> Result<SourceFile, Failure> {
    decode(path, &files::read(path)?, code_page)
}

pub fn decode(path: &Path, bytes: &[u8], code_page: CodePage) -> Result<SourceFile, Failure> {
    SourceFile::decode(path.display().to_string(), bytes, code_page)
        .map_err(|error| Failure::in_file(path, error))
}
