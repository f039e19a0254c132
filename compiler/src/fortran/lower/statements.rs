//! Assignments, branches and loops.

use super::Lowering;
use crate::fortran::tree::{Action, Control, Expression, ExpressionKind, Statement};
use crate::ir::{self, BinaryOp, Block, Case, Relation, Terminator, Test, Value, Variable};

/// A DO or an implied DO whose range is being lowered.
pub struct Loop<'a> {
    control: &'a Control,
    head: Block,
    last: Bound<'a>,
    step: Bound<'a>,
}

/// FORTRAN G reads a variable afresh for each trip. An expression is evaluated once.
enum Bound<'a> {
    Afresh(&'a Expression),
    Kept(Variable),
}

impl<'a> Lowering<'a> {
    pub(super) fn statement(&mut self, statement: &'a Statement) {
        if let Some(label) = statement.label {
            let block = self.label(label);
            self.code.switch_to(block);
        }
        self.locate(statement.span);
        if let Some(label) = statement.label {
            self.debug_label(label);
        }
        self.action(&statement.action);
        self.statics.free_temporaries();
    }

    pub(super) fn label(&mut self, label: u32) -> Block {
        *self.labels.entry(label).or_insert_with(|| self.code.block())
    }

    fn action(&mut self, action: &'a Action) {
        match action {
            Action::Entry(number) => self.code.switch_to(self.frame.starts[*number]),
            Action::Assignment(place, value) => {
                let value = self.operand(value);
                self.write(place, value);
            }
            Action::GoTo(label) => {
                let target = self.label(*label);
                self.code.jump(target);
            }
            Action::ComputedGoTo(labels, index) => {
                let index = self.scalar(index);
                self.go_to_one_of(index, (1..).zip(labels.iter().copied()));
            }
            Action::AssignedGoTo(variable) => {
                let number = self.scalar(variable);
                self.assigned_go_to(number);
            }
            Action::ArithmeticIf(value, labels) => self.arithmetic_if(value, *labels),
            Action::LogicalIf(condition, action) => {
                let [then, after] = [(); 2].map(|()| self.code.block());
                self.branch(condition, then, after);
                self.code.switch_to(then);
                self.action(action);
                self.code.switch_to(after);
            }
            Action::Do(control) => self.open_loop(control),
            Action::Repeat => self.close_loop(),
            Action::Continue => {}
            Action::Call(call, labels) => self.call_statement(call, labels),
            Action::Return(number) => self.return_statement(number.as_ref()),
            Action::Halt(halt) => self.halt(halt),
            Action::Transfer(transfer) => self.transfer(transfer),
            Action::Position(motion, unit) => self.position(*motion, unit),
            Action::DefineFile(files) => self.define_files(files),
            Action::Debug(action) => self.debug_action(*action),
        }
    }

    /// Goes to the label that is paired with `value`, or on if there is none.
    pub(super) fn go_to_one_of(&mut self, value: Value, pairs: impl Iterator<Item = (i32, u32)>) {
        let cases =
            pairs.map(|(key, label)| Case { low: key, high: key, target: self.label(label) });
        let cases: Vec<Case> = cases.collect();
        if !cases.is_empty() {
            let default = self.code.block();
            self.code.terminate(Terminator::Switch { value, cases, default });
            self.code.switch_to(default);
        }
    }

    fn arithmetic_if(&mut self, expression: &Expression, labels: [u32; 3]) {
        let value = self.scalar(expression);
        let zero = self.zero(expression.ty);
        let [below, equal, above] = labels.map(|label| self.label(label));
        let test = |relation| Test::new(value, relation, zero);
        if below == equal && equal == above {
            self.code.jump(equal);
        } else if below == equal {
            self.code.branch(test(Relation::Greater), above, equal);
        } else if equal == above {
            self.code.branch(test(Relation::Less), below, equal);
        } else if below == above {
            self.code.branch(test(Relation::Equal), equal, above);
        } else {
            let rest = self.code.block();
            self.code.branch(test(Relation::Less), below, rest);
            self.code.switch_to(rest);
            self.code.branch(test(Relation::Equal), equal, above);
        }
    }

    /// The range is always run once.
    pub(super) fn open_loop(&mut self, control: &'a Control) {
        let first = self.operand(&control.first);
        let [last, step] = [&control.last, &control.step].map(|it| self.bound(it, control));
        self.write_unseen(&control.variable, first);
        let head = self.code.block();
        self.code.switch_to(head);
        self.watch_whole(control.variable.symbol);
        self.loops.push(Loop { control, head, last, step });
    }

    /// As in FORTRAN G, the variable is left with the value of the last trip.
    pub(super) fn close_loop(&mut self) {
        let Loop { control, head, last, step } = self.loops.pop().expect("an open loop");
        let now = self.read(&control.variable).value;
        let [last, step] = [last, step].map(|bound| match bound {
            Bound::Afresh(expression) => self.scalar(expression),
            Bound::Kept(variable) => self.code.get(variable),
        });
        let next = self.code.binary(BinaryOp::Add, now, step);
        self.write_unseen(&control.variable, next.into());
        let (up, down) = (Relation::LessOrEqual, Relation::GreaterOrEqual);
        match control.step.as_integer() {
            // In this form a multiple of the variable can take over the test.
            Some(1) if control.last.as_integer().is_some() => {
                self.repeat_if(Test::new(now, Relation::Less, last), head)
            }
            Some(1..) => self.repeat_if(Test::new(next, up, last), head),
            Some(_) => self.repeat_if(Test::new(next, down, last), head),
            None => {
                // Each test is given a limit that fails it if the step has the other sign.
                let is_down = self.code.binary_int(BinaryOp::ShiftRightSigned, step, 31);
                let is_up = self.code.binary_int(BinaryOp::Xor, is_down, -1);
                for (relation, fails, is_other) in
                    [(up, i32::MIN, is_down), (down, i32::MAX, is_up)]
                {
                    let difference = self.code.binary_int(BinaryOp::Xor, last, fails);
                    let change = self.code.binary(BinaryOp::And, difference, is_other);
                    let limit = self.code.binary(BinaryOp::Xor, last, change);
                    self.repeat_if(Test::new(next, relation, limit), head);
                }
            }
        }
        // The last step is taken back. As `next - step` that would be simplified to `now`, which
        // would then need a register of its own on every trip.
        let excess = self.code.binary(BinaryOp::Sub, step, next);
        let last_trip = self.negate(excess);
        self.write_unseen(&control.variable, last_trip.into());
    }

    fn repeat_if(&mut self, test: Test, head: Block) {
        let after = self.code.block();
        self.code.branch(test, head, after);
        self.code.switch_to(after);
    }

    fn bound(&mut self, expression: &'a Expression, control: &Control) -> Bound<'a> {
        match &expression.kind {
            ExpressionKind::Constant(_) => Bound::Afresh(expression),
            ExpressionKind::Place(it)
                if it.subscripts.is_empty() && it.symbol != control.variable.symbol =>
            {
                Bound::Afresh(expression)
            }
            _ => {
                let (value, variable) =
                    (self.scalar(expression), self.code.variable(ir::Type::Int));
                self.code.set(variable, value);
                Bound::Kept(variable)
            }
        }
    }
}
