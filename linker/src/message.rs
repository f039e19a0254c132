//! What the linker has to say.

use std::fmt;

use s370::ebcdic::Name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub severity: Severity,
    pub text: String,
    pub notes: Vec<String>,
    /// The name that the message finds undefined.
    pub undefined: Option<Name>,
}

/// The values are the return codes of IBM's linkage editor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Warning = 4,
    /// Fails the link, unless errors are allowed.
    Error = 8,
    /// No module can be made.
    Fatal = 12,
}

impl Message {
    pub(crate) fn warning(text: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, text: text.into(), notes: Vec::new(), undefined: None }
    }

    pub(crate) fn error(text: impl Into<String>) -> Self {
        Self { severity: Severity::Error, ..Self::warning(text) }
    }

    pub(crate) fn fatal(text: impl Into<String>) -> Self {
        Self { severity: Severity::Fatal, ..Self::warning(text) }
    }

    pub(crate) fn with_notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.extend(notes);
        self
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)?;
        self.notes.iter().try_for_each(|note| write!(f, "\n  note: {note}"))
    }
}
