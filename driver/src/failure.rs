//! Why a command stops, and with which exit status.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

use s370::encoding::printable;

/// Why a command could not do its work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    /// The exit status that it calls for.
    pub status: u8,
    /// `None` if the user has been told already.
    pub message: Option<String>,
    /// Further lines that explain it or suggest a remedy.
    pub notes: Vec<String>,
}

impl Failure {
    /// The status when building fails, or an input or output is unusable.
    pub const STATUS: u8 = 12;
    const USAGE_STATUS: u8 = 2;

    /// A failure with this message and the status [`Self::STATUS`].
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: Some(message.into()), ..Self::reported() }
    }

    /// The command line makes no sense.
    pub fn usage(message: impl Into<String>) -> Self {
        Self { status: Self::USAGE_STATUS, ..Self::new(message) }
    }

    /// A failure whose errors have been shown already.
    pub fn reported() -> Self {
        Self { status: Self::STATUS, message: None, notes: Vec::new() }
    }

    /// Something is wrong with the contents of a file.
    pub fn in_file(path: &Path, problem: impl Display) -> Self {
        Self::new(format!("{}: {problem}", printable(path.display())))
    }

    /// `action` is a verb, such as "read".
    pub fn io(action: &str, path: &Path, cause: &io::Error) -> Self {
        let cause = cause.to_string();
        let cause = cause.split(" (os error").next().unwrap_or_default();
        Self::new(format!("cannot {action} {}: {cause}", printable(path.display())))
    }

    /// Adds a line after the message.
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// The message alone, for a caller that reports it in its own way.
    pub fn into_text(self) -> String {
        self.message.unwrap_or_default()
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message.as_deref().unwrap_or("errors have been reported"))?;
        self.notes.iter().try_for_each(|note| write!(f, "; {note}"))
    }
}

impl std::error::Error for Failure {}
