//! Gathers the diagnostics of one translation.

use rustc_hash::FxHashMap;

use crate::{Diagnostic, Severity};

/// How many errors, and how many warnings, a limited collector keeps.
const MOST_REPORTED: usize = 200;
/// How often one cause is shown by [`Collector::without_repeats`].
const MOST_REPEATED: usize = 3;

/// The diagnostics so far. The default keeps all.
#[derive(Clone, Debug, Default)]
pub struct Collector {
    diagnostics: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
    is_limited: bool,
    /// That of the error which says that the limit is reached.
    overflow_code: Option<u16>,
}

impl Collector {
    /// Keeps 200 errors and 200 warnings. An error with `overflow_code` says if there were more.
    pub fn limited(overflow_code: Option<u16>) -> Self {
        Self { is_limited: true, overflow_code, ..Self::default() }
    }

    /// Returns the diagnostic, for notes to be added, unless it is beyond the limit.
    pub fn add(&mut self, diagnostic: Diagnostic) -> Option<&mut Diagnostic> {
        let was_full = self.is_full(diagnostic.severity);
        *(if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings }) += 1;
        if was_full {
            return None;
        }
        if self.is_limited && diagnostic.is_error() && self.errors > MOST_REPORTED {
            let message = format!("only {MOST_REPORTED} errors are reported, and there are more");
            let overflow = Diagnostic::error(diagnostic.span, message);
            self.diagnostics.push(Diagnostic { code: self.overflow_code, ..overflow });
            return None;
        }
        self.diagnostics.push(diagnostic);
        self.diagnostics.last_mut()
    }

    /// Keeps the error, if there is one, so that the work can go on.
    pub fn check<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.add(error)).ok()
    }

    /// The newest diagnostic that was kept.
    pub fn last(&self) -> Option<&Diagnostic> {
        self.diagnostics.last()
    }

    /// Whether any is an error.
    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether more of this severity would be dropped, so that costly hints are wasted.
    pub fn is_full(&self, severity: Severity) -> bool {
        self.is_limited
            && match severity {
                Severity::Error => self.errors > MOST_REPORTED,
                Severity::Warning => self.warnings >= MOST_REPORTED,
            }
    }

    /// The diagnostics in the order of their places.
    pub fn in_source_order(mut self) -> Vec<Diagnostic> {
        self.diagnostics.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
        self.diagnostics
    }

    /// The diagnostics as they came, but only the first three of each `cause`: one mistake can
    /// spoil every statement.
    pub fn without_repeats(self, cause: impl Fn(&Diagnostic) -> &str) -> Vec<Diagnostic> {
        let mut totals = FxHashMap::<_, usize>::default();
        let count = |it| *totals.entry(cause(it).to_owned()).and_modify(|n| *n += 1).or_insert(1);
        let numbers: Vec<_> = self.diagnostics.iter().map(count).collect();
        let numbered = self.diagnostics.into_iter().zip(numbers);
        (numbered.filter(|&(_, number)| number <= MOST_REPEATED))
            .map(|(diagnostic, number)| match totals[cause(&diagnostic)] - number {
                more @ 1.. if number == MOST_REPEATED => diagnostic
                    .with_help(format!("this comes up {more} more times, which are not shown")),
                _ => diagnostic,
            })
            .collect()
    }
}

impl Extend<Diagnostic> for Collector {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        diagnostics.into_iter().for_each(|diagnostic| _ = self.add(diagnostic));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Span;

    #[test]
    fn a_limit_keeps_the_first_and_says_that_there_are_more() {
        let mut collector = Collector::limited(Some(255));
        for start in 0..300 {
            let span = Span { start, ..Span::default() };
            collector.extend([Diagnostic::warning(span, "odd"), Diagnostic::error(span, "bad")]);
        }
        let kept = collector.in_source_order();
        assert_eq!(kept.iter().filter(|it| it.is_error()).count(), 201);
        assert_eq!((kept.len(), kept[400].code), (401, Some(255)));
    }
}
