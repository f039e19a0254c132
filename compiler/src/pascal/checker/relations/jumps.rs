//! A jump may leave a statement that has a claim on a relation, but it may not enter one.

use rustc_hash::FxHashMap;
use source::Span;

use super::Checker;
use crate::pascal::faults::Fault;
use crate::pascal::tree::*;

/// The statements with a claim are numbered in the order of the source.
#[derive(Default)]
struct Survey {
    /// For each, its place and the number after that of the last one within it.
    claims: Vec<(Span, usize)>,
    /// The innermost claim around each label that has one.
    labels: FxHashMap<LabelId, usize>,
    jumps: Vec<(LabelId, Span, Option<usize>)>,
}

impl Checker<'_> {
    pub(in crate::pascal::checker) fn refuse_jumps_into_claims(&mut self) {
        let mut survey = Survey::default();
        for body in self.program.routines.items().filter_map(|routine| routine.body.as_ref()) {
            survey.visit(body, None);
        }
        for (label, span, around) in survey.jumps {
            let Some(&claim) = survey.labels.get(&label) else { continue };
            let (statement, end) = survey.claims[claim];
            if around.is_none_or(|around| !(claim..end).contains(&around)) {
                let message =
                    "a jump cannot lead into `for each`, or `with` on a selected variable";
                self.error(Fault::LabelUndefined, span, message)
                    .note(statement, "the label is within this");
            }
        }
    }
}

impl Survey {
    fn visit(&mut self, statement: &Statement, around: Option<usize>) {
        let has_claim = match &statement.kind {
            StatementKind::Label(label) => {
                return self.labels.extend(around.map(|claim| (*label, claim)));
            }
            StatementKind::Goto(label) => return self.jumps.push((*label, statement.span, around)),
            StatementKind::With(_, pair) => pair.0.is_in_relation(),
            StatementKind::Relational(_) => true,
            _ => false,
        };
        let own = has_claim.then_some(self.claims.len());
        self.claims.extend(own.map(|number| (statement.span, number)));
        for part in Node::from(statement).parts() {
            if let Node::Statement(part) = part {
                self.visit(part, own.or(around));
            }
        }
        if let Some(number) = own {
            self.claims[number].1 = self.claims.len();
        }
    }
}
