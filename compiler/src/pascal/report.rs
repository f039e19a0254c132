//! Collects the diagnostics of all phases.

use source::{Diagnostic, Note, Span};

use super::dialect::{Definition, Feature};
use super::faults::Fault;
use super::modes::ModeMap;
use crate::Dialect;

/// How many errors, and how many warnings, are kept.
const MOST_REPORTED: usize = 200;

pub struct Reporter {
    pub dialect: &'static Definition,
    pub modes: ModeMap,
    diagnostics: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
    /// Uses of what the standard lacks. Whether S+ holds there is known only after scanning.
    extensions: Vec<(Span, &'static str)>,
    /// Pascal-S names each feature that it lacks just once.
    refused: Vec<Feature>,
}

/// Adds notes to the diagnostic just made, unless that was dropped.
pub struct Hints<'a>(Option<&'a mut Diagnostic>);

impl Reporter {
    pub fn new(dialect: &'static Definition) -> Self {
        Self {
            dialect,
            modes: ModeMap::default(),
            diagnostics: Vec::new(),
            errors: 0,
            warnings: 0,
            extensions: Vec::new(),
            refused: Vec::new(),
        }
    }

    pub fn error(&mut self, fault: Fault, span: Span, message: impl Into<String>) -> Hints<'_> {
        let same_place = |last: &Diagnostic| last.is_error() && last.span == span;
        if self.diagnostics.last().is_some_and(same_place) {
            return Hints::NONE;
        }
        self.errors += 1;
        if self.errors <= MOST_REPORTED {
            return self.add(Some(fault), Diagnostic::error(span, message));
        }
        if self.errors == MOST_REPORTED + 1 {
            let message = format!("only {MOST_REPORTED} errors are reported, and there are more");
            self.add(Some(Fault::TooManyErrors), Diagnostic::error(span, message));
        }
        Hints::NONE
    }

    pub fn warning(
        &mut self,
        fault: Option<Fault>,
        span: Span,
        message: impl Into<String>,
    ) -> Hints<'_> {
        self.warnings += 1;
        if self.warnings > MOST_REPORTED {
            return Hints::NONE;
        }
        self.add(fault, Diagnostic::warning(span, message))
    }

    /// Notes a use of `feature`, and reports it if the dialect has none.
    pub fn require(&mut self, feature: Feature, span: Span) {
        self.require_as(feature, Fault::Dialect, span);
    }

    /// The same, for a use to which the dialect's own compiler gives the number of `fault`.
    pub fn require_as(&mut self, feature: Feature, fault: Fault, span: Span) {
        if self.dialect.has(feature) {
            if !feature.is_standard() {
                self.extension(span, feature.description());
            }
        } else if !self.refused.contains(&feature) {
            self.refused.push(feature);
            let message =
                format!("{} is not part of {}", feature.description(), self.dialect.title);
            self.error(fault, span, message).suggest_dialect(|other| other.has(feature));
        }
    }

    /// Notes a use of something that the standard lacks, for option S+.
    pub fn extension(&mut self, span: Span, description: &'static str) {
        self.extensions.push((span, description));
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether further errors would be dropped, so that costly hints are wasted.
    pub fn is_full(&self) -> bool {
        self.errors > MOST_REPORTED
    }

    pub fn finish(mut self) -> (Vec<Diagnostic>, ModeMap) {
        for (span, description) in std::mem::take(&mut self.extensions) {
            if self.modes.at(span).is_on(b'S') {
                let message = format!("{description} is not standard Pascal");
                self.warning(Some(Fault::NonStandard), span, message);
            }
        }
        self.diagnostics.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
        (self.diagnostics, self.modes)
    }

    fn add(&mut self, fault: Option<Fault>, diagnostic: Diagnostic) -> Hints<'_> {
        let code = fault.and_then(|fault| fault.number(self.dialect.numbering));
        self.diagnostics.push(Diagnostic { code, ..diagnostic });
        Hints(self.diagnostics.last_mut())
    }
}

impl Hints<'_> {
    pub const NONE: Self = Self(None);

    pub fn help(self, message: impl Into<String>) -> Self {
        self.add(None, message.into())
    }

    pub fn help_if(self, message: Option<impl Into<String>>) -> Self {
        match message {
            Some(message) => self.help(message),
            None => self,
        }
    }

    /// Points at a second place, unless that is where predeclared names are.
    pub fn note(self, span: Span, message: impl Into<String>) -> Self {
        if span == Span::default() { self } else { self.add(Some(span), message.into()) }
    }

    /// Names the first dialect that `accepts` what was refused.
    pub fn suggest_dialect(self, accepts: impl Fn(&Definition) -> bool) -> Self {
        let other = Dialect::ALL.into_iter().find(|&other| accepts(Definition::of(other)));
        self.help_if(other.map(|other| format!("`--dialect {other}` has it")))
    }

    fn add(mut self, span: Option<Span>, message: String) -> Self {
        if let Some(diagnostic) = &mut self.0 {
            diagnostic.notes.push(Note { message, span });
        }
        self
    }
}
