//! Labels, and the nesting of DO loops.

use rustc_hash::FxHashMap;
use source::Span;

use super::Checker;
use crate::fortran::ast::{self, Label, StatementKind};
use crate::fortran::report::{Code, Fault, Result};
use crate::fortran::tree::{Action, Statement};

const DEEPEST_LOOPS: usize = 1000;

#[derive(Default)]
pub struct Labels {
    defined: FxHashMap<u32, (Span, Labelled)>,
    /// The last label and the statement of each DO that has not ended, the innermost last.
    loops: Vec<(Label, Span)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Labelled {
    Action,
    Format,
    Declaration,
    /// A statement with an error.
    Unknown,
}

impl Checker<'_> {
    pub(super) fn define_labels(&mut self) {
        self.each(&self.source.statements, |this, statement| {
            let Some(label) = statement.label else { return Ok(()) };
            if let Some(&(first, _)) = this.labels.defined.get(&label.number) {
                let message = format!("there is a statement {} already", label.number);
                return Err(
                    Fault::new(Code::Duplicate, label.span, message).note(first, "it is here")
                );
            }
            let kind = match &statement.kind {
                StatementKind::Action(_) | StatementKind::End => Labelled::Action,
                StatementKind::Declaration(_)
                | StatementKind::Entry(_)
                | StatementKind::Debug(_)
                | StatementKind::At(_) => Labelled::Declaration,
                StatementKind::Invalid(_) => Labelled::Unknown,
                StatementKind::Format(format) => {
                    this.unit.formats.insert(label.number, format.clone());
                    Labelled::Format
                }
            };
            this.labels.defined.insert(label.number, (label.span, kind));
            Ok(())
        });
    }

    pub(super) fn branch_target(&self, label: Label) -> Result<u32> {
        self.executable(label).map(|_| label.number)
    }

    /// Gives the place of the statement, which must be executable.
    pub(super) fn executable(&self, label: Label) -> Result<Span> {
        self.label_of(label, Labelled::Action, "cannot be executed")
    }

    pub(super) fn format_label(&self, label: Label) -> Result<u32> {
        self.label_of(label, Labelled::Format, "is not a FORMAT").map(|_| label.number)
    }

    /// Gives the place of the label's definition.
    fn label_of(&self, label: Label, wanted: Labelled, complaint: &str) -> Result<Span> {
        let number = label.number;
        match self.labels.defined.get(&number) {
            Some(&(place, kind)) if kind == wanted || kind == Labelled::Unknown => Ok(place),
            Some(&(place, _)) => {
                Err(Fault::new(Code::Label, label.span, format!("statement {number} {complaint}"))
                    .note(place, "it is here"))
            }
            None => Err(Fault::new(
                Code::Label,
                label.span,
                format!("no statement has the label {number}"),
            )
            .help("a label is known only in its own program unit")),
        }
    }

    pub(super) fn open_loop(&mut self, last: Label, statement: Span) -> Result<()> {
        let end = self.label_of(last, Labelled::Action, "cannot end a DO loop")?;
        if end.start < statement.start {
            let message = format!("statement {} must come after this DO", last.number);
            return Err(Fault::new(Code::Loop, last.span, message).note(end, "it is here"));
        }
        if let Some(&(outer, place)) = self.labels.loops.last()
            && self.labels.defined[&outer.number].0.start < end.start
        {
            return Err(Fault::new(
                Code::Loop,
                last.span,
                "this loop must end within the one around it",
            )
            .note(place, format!("that one ends at {}", outer.number)));
        }
        if self.labels.loops.len() == DEEPEST_LOOPS {
            return Err(Fault::new(
                Code::Limit,
                statement,
                format!("loops nest at most {DEEPEST_LOOPS} deep"),
            ));
        }
        self.labels.loops.push((last, statement));
        Ok(())
    }

    /// Ends the loops whose last statement this is.
    pub(super) fn close_loops(&mut self, statement: &ast::Statement) -> Result<()> {
        let ends_here =
            |it: &mut (Label, Span)| statement.label.is_some_and(|own| own.number == it.0.number);
        let mut has_closed = false;
        while let Some((_, span)) = self.labels.loops.pop_if(ends_here) {
            self.unit.body.push(Statement { label: None, span, action: Action::Repeat });
            has_closed = true;
        }
        match statement.kind {
            StatementKind::End | StatementKind::Action(ast::Action::Do(..)) if has_closed => {
                let fault =
                    Fault::new(Code::Loop, statement.span, "this statement cannot end a DO loop");
                Err(fault.help("end it with a labelled CONTINUE"))
            }
            _ => Ok(()),
        }
    }

    /// Refuses the statement at `span`, called `what`, if a DO is open.
    pub(super) fn outside_loops(&self, what: &str, span: Span) -> Result<()> {
        match self.labels.loops.last() {
            Some(&(_, start)) => {
                Err(Fault::new(Code::Loop, span, format!("{what} cannot be inside a DO loop"))
                    .note(start, "it starts here"))
            }
            None => Ok(()),
        }
    }
}
