//! What a translator has to say about a source.

use s370::ebcdic::Name;

use crate::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The number that the language's manual gives this error, shown as `error[104]`.
    pub code: Option<u16>,
    pub message: String,
    pub span: Span,
    pub notes: Vec<Note>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Warning,
    Error,
}

/// A hint, which may point at a second place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub message: String,
    pub span: Option<Span>,
}

/// Where a source first names a symbol of another module: the place to show if nothing defines it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExternalUse {
    pub name: Name,
    pub span: Span,
    /// What else the author may have meant.
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            code: None,
            message: message.into(),
            span,
            notes: Vec::new(),
        }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub fn with_code(self, code: u16) -> Self {
        Self { code: Some(code), ..self }
    }

    pub fn with_help(mut self, message: impl Into<String>) -> Self {
        self.notes.push(Note { message: message.into(), span: None });
        self
    }

    pub fn with_note(mut self, span: Span, message: impl Into<String>) -> Self {
        self.notes.push(Note { message: message.into(), span: Some(span) });
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
