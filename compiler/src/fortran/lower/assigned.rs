//! The assigned GO TO, which may lead to any label that the unit assigns.

use super::Lowering;
use crate::ir::{self, Block, Case, Terminator, Value, Variable};

/// With more labels than this, all the statements share one search for the label.
const MOST_LABELS_IN_LINE: usize = 16;

/// The code that the statements share.
pub struct Dispatcher {
    start: Block,
    label: Variable,
    /// Which statement has come here, so that an error is reported at its line.
    origin: Variable,
    refusals: Vec<Block>,
}

impl Lowering<'_> {
    pub(super) fn assigned_go_to(&mut self, number: Value) {
        if self.unit.assigned.len() <= MOST_LABELS_IN_LINE {
            self.go_to_assigned_label(number);
        } else {
            let code = &mut self.code;
            let dispatcher = self.dispatcher.get_or_insert_with(|| Dispatcher {
                start: code.block(),
                label: code.variable(ir::Type::Int),
                origin: code.variable(ir::Type::Int),
                refusals: Vec::new(),
            });
            let (origin, refusal) = (code.int(dispatcher.refusals.len() as i32), code.block());
            code.set(dispatcher.label, number);
            code.set(dispatcher.origin, origin);
            code.jump(dispatcher.start);
            code.switch_to(refusal);
            dispatcher.refusals.push(refusal);
        }
        self.refuse_assigned_go_to();
    }

    /// Writes the shared code, once all the statements are known.
    pub(super) fn dispatch_assigned_go_tos(&mut self) {
        let Some(Dispatcher { start, label, origin, refusals }) = self.dispatcher.take() else {
            return;
        };
        self.code.switch_to(start);
        let number = self.code.get(label);
        self.go_to_assigned_label(number);
        let case = |(number, &target)| Case { low: number, high: number, target };
        let (value, cases) = (self.code.get(origin), (0..).zip(&refusals).map(case).collect());
        self.code.terminate(Terminator::Switch { value, cases, default: refusals[0] });
    }

    fn go_to_assigned_label(&mut self, number: Value) {
        self.go_to_one_of(number, self.unit.assigned.iter().map(|&label| (label as i32, label)));
    }
}
