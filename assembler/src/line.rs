//! A statement on its way through the assembly, with its origin and what was said about it.

use std::rc::Rc;

use source::{Diagnostic, Severity, Span};

use crate::fault::Fault;
use crate::syntax::{Operation, Statement};

#[derive(Clone, Debug)]
pub struct Line {
    pub statement: Rc<Statement>,
    pub origin: Origin,
    /// `None` for a statement that is only listed, such as a comment or a macro call.
    pub operation: Option<Operation>,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub enum Origin {
    Source,
    /// Open code in which variable symbols were replaced.
    Substituted,
    /// The body of the macro `name`; `call` is the call in open code that led there.
    Macro {
        name: Rc<str>,
        call: Span,
    },
}

impl Line {
    pub fn listed(statement: Rc<Statement>, origin: Origin) -> Self {
        Self { statement, origin, operation: None, diagnostics: Vec::new() }
    }

    /// The place in open code.
    pub fn span(&self) -> Span {
        match self.origin {
            Origin::Macro { call, .. } => call,
            Origin::Source | Origin::Substituted => self.statement.span,
        }
    }

    pub fn has_error(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    pub fn error(&mut self, fault: Fault) {
        self.report(Severity::Error, fault);
    }

    pub fn warn(&mut self, fault: Fault) {
        self.report(Severity::Warning, fault);
    }

    fn report(&mut self, severity: Severity, fault: Fault) {
        let statement = &self.statement;
        let diagnostic = Diagnostic { severity, ..fault.code.error(self.span(), fault.message) };
        self.diagnostics.push(match (&self.origin, fault.at) {
            (Origin::Source, None) => diagnostic,
            (Origin::Source, Some(at)) => Diagnostic { span: statement.span_of(at), ..diagnostic },
            (Origin::Substituted, _) => diagnostic.with_help(format!("this became `{statement}`")),
            (Origin::Macro { name, .. }, _) => {
                diagnostic.with_note(statement.span, format!("in macro {name}, as `{statement}`"))
            }
        });
    }
}
