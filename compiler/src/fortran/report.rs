//! Collects the diagnostics of all phases.

use source::{Diagnostic, Span};

/// How many errors, and how many warnings, are kept.
const MOST_REPORTED: usize = 200;

#[derive(Default)]
pub struct Reporter {
    diagnostics: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
}

/// Why a statement, or an item of a declaration, is given up.
#[derive(Debug)]
pub struct Fault(Option<Diagnostic>);

pub type Result<T> = std::result::Result<T, Fault>;

impl Reporter {
    pub fn error(&mut self, fault: Fault) {
        let Some(error) = fault.0 else { return };
        self.errors += 1;
        if self.errors <= MOST_REPORTED {
            self.diagnostics.push(error);
        } else if self.errors == MOST_REPORTED + 1 {
            let message = format!("only {MOST_REPORTED} errors are reported, and there are more");
            self.diagnostics.push(Diagnostic::error(error.span, message));
        }
    }

    pub fn warning(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.warnings += 1;
        if self.warnings <= MOST_REPORTED {
            self.diagnostics.push(Diagnostic::warning(span, message).with_help(help));
        }
    }

    /// Reports the fault, if there is one.
    pub fn accept<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|fault| self.error(fault)).ok()
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether further warnings would be dropped, so that costly hints are wasted.
    pub fn has_enough_warnings(&self) -> bool {
        self.warnings >= MOST_REPORTED
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        self.diagnostics
    }
}

impl Fault {
    /// The consequence of an error that has been reported.
    pub const MUTED: Self = Self(None);

    pub fn at(span: Span, message: impl Into<String>) -> Self {
        Self(Some(Diagnostic::error(span, message)))
    }

    /// A `feature` of another FORTRAN, such as "FORTRAN 77".
    pub fn foreign(span: Span, feature: &str, language: &str) -> Self {
        Self::at(span, format!("{feature} is {language}, not FORTRAN IV"))
    }

    pub fn help(self, message: impl Into<String>) -> Self {
        Self(self.0.map(|error| error.with_help(message)))
    }

    pub fn help_if(self, message: Option<impl Into<String>>) -> Self {
        match message {
            Some(message) => self.help(message),
            None => self,
        }
    }

    pub fn note(self, span: Span, message: impl Into<String>) -> Self {
        Self(self.0.map(|error| error.with_note(span, message)))
    }
}

/// "1 subscript", "2 subscripts".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The candidate that `word` is likely to be a slip for.
pub fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let tolerance = (word.len() / 3).min(2);
    let close = candidates.filter(|other| other.len().abs_diff(word.len()) <= tolerance);
    let scored = close.map(|other| (strsim::osa_distance(word, other), other));
    scored.filter(|(distance, _)| (1..=tolerance).contains(distance)).min().map(|(_, other)| other)
}
