//! Collects the diagnostics of all phases.

mod codes;

pub use codes::Code;
use source::{Collector, Diagnostic, Severity, Span};

/// Takes the faults of the phases, and keeps them as diagnostics.
pub struct Reporter(Collector);

/// Why a statement, or an item of a declaration, is given up.
#[derive(Debug)]
pub struct Fault(Option<Diagnostic>);

pub type Result<T> = std::result::Result<T, Fault>;

impl Default for Reporter {
    fn default() -> Self {
        Self(Collector::limited(Some(Code::TooManyErrors.number())))
    }
}

impl Reporter {
    pub fn error(&mut self, fault: Fault) {
        self.0.extend(fault.0);
    }

    pub fn warn(
        &mut self,
        code: Code,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        self.0.add(code.warning(span, message).with_help(help));
    }

    /// Reports the fault, if there is one.
    pub fn accept<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|fault| self.error(fault)).ok()
    }

    pub fn has_errors(&self) -> bool {
        self.0.has_errors()
    }

    /// Whether further warnings would be dropped, so that costly hints are wasted.
    pub fn has_enough_warnings(&self) -> bool {
        self.0.is_full(Severity::Warning)
    }

    pub fn finish(self) -> Vec<Diagnostic> {
        self.0.in_source_order()
    }
}

impl Fault {
    /// The consequence of an error that has been reported.
    pub const MUTED: Self = Self(None);

    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self(Some(code.error(span, message)))
    }

    /// A `feature` of another FORTRAN, such as "FORTRAN 77".
    pub fn foreign(span: Span, feature: &str, language: &str) -> Self {
        Self::new(Code::Foreign, span, format!("{feature} is {language}, not FORTRAN IV"))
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
