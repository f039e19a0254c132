//! What a translator, the linkage editor or a command has to say.

use s370::ebcdic::Name;

use crate::Span;

/// An error or a warning. That of a translator always has a place in a source. Where there may
/// be none, as in a link, `Place` is `Option<Span>`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic<Place = Span> {
    /// Whether it is an error.
    pub severity: Severity,
    /// The stable number of this kind of fault, shown as `error[104]`.
    pub code: Option<u16>,
    /// What is wrong, as one sentence without a full stop.
    pub message: String,
    /// What is to blame.
    pub span: Place,
    /// Hints, and other places that have to do with it.
    pub notes: Vec<Note>,
}

/// Whether a diagnostic fails the translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The output is still made.
    Warning,
    /// The translation or link fails.
    Error,
}

/// A hint, which may point at a second place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    /// The hint's text.
    pub message: String,
    /// The second place; without one the note is shown as help.
    pub span: Option<Span>,
}

/// Where a source first names a symbol of another module: the place to show if nothing defines it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExternalUse {
    /// The external name.
    pub name: Name,
    /// Its first use.
    pub span: Span,
    /// What else the author may have meant.
    pub help: Option<String>,
}

impl Diagnostic {
    /// An error at `span`, without a code or notes.
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            code: None,
            message: message.into(),
            span,
            notes: Vec::new(),
        }
    }

    /// A warning at `span`, without a code or notes.
    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    /// The same diagnostic, to stand among those that may have no place.
    pub fn placed(self) -> Diagnostic<Option<Span>> {
        let Self { severity, code, message, span, notes } = self;
        Diagnostic { severity, code, message, span: Some(span), notes }
    }
}

impl Diagnostic<Option<Span>> {
    /// A diagnostic that has no place in a source.
    pub fn unplaced(severity: Severity, message: impl Into<String>) -> Self {
        Self { severity, code: None, message: message.into(), span: None, notes: Vec::new() }
    }
}

impl<Place> Diagnostic<Place> {
    /// Gives it a number.
    pub fn with_code(self, code: u16) -> Self {
        Self { code: Some(code), ..self }
    }

    /// Adds advice that has no place of its own.
    pub fn with_help(mut self, message: impl Into<String>) -> Self {
        self.notes.push(Note { message: message.into(), span: None });
        self
    }

    /// Adds a note that points at a second place.
    pub fn with_note(mut self, span: Span, message: impl Into<String>) -> Self {
        self.notes.push(Note { message: message.into(), span: Some(span) });
        self
    }

    /// Whether it is an error, and not a warning.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
