//! Loops.

use source::Span;

use super::Lowering;
use super::places::Access;
use crate::ir::{BinaryOp, Memory, Relation, Test, Type, Value};
use crate::pascal::dialect::Rule;
use crate::pascal::library::Entry;
use crate::pascal::tree::{Expression, For, Statement};
use crate::pascal::types::Kind;

impl Lowering<'_> {
    pub(super) fn while_statement(&mut self, condition: &Expression, body: &Statement) {
        let [head, inside, after] = [(); 3].map(|()| self.code.block());
        self.code.switch_to(head);
        self.branch(condition, inside, after);
        self.code.switch_to(inside);
        self.statement(body);
        self.locate(condition.span);
        self.code.jump(head);
        self.code.switch_to(after);
    }

    pub(super) fn repeat_statement(&mut self, body: &Statement, condition: &Expression) {
        let [head, after] = [(); 2].map(|()| self.code.block());
        self.code.switch_to(head);
        self.statement(body);
        self.locate(condition.span);
        self.branch(condition, after, head);
        self.code.switch_to(after);
    }

    /// The control variable ends one step beyond the last value, as it did in 1978, unless the
    /// dialect has it keep that.
    pub(super) fn for_statement(&mut self, parts: &For, span: Span) {
        let (enters, goes_on, step) = match parts.downward {
            false => (Relation::LessOrEqual, Relation::Less, 1),
            true => (Relation::GreaterOrEqual, Relation::Greater, -1),
        };
        let first = self.value(&parts.first);
        if self.follows(Rule::FetchesLate) {
            self.assign_value(&parts.control, first);
        }
        let last = self.value(&parts.last);
        let (limit, [entry, head, after]) = (self.keep(last), [(); 3].map(|()| self.code.block()));
        let assigns_late = self.follows(Rule::EmptyLoopKeepsControl);
        if !assigns_late {
            self.assign_value(&parts.control, first);
        }
        self.code.branch(Test::new(first, enters, last), entry, after);
        self.code.switch_to(entry);
        if assigns_late {
            self.assign_value(&parts.control, first);
        }
        self.check_assignment(first, parts.control.ty);
        let edge = self.edge_before_limit(parts);
        let wanted = edge.map(|edge| {
            let (wanted, edge) = (self.keep(last), self.code.int(edge));
            self.when(Test::new(edge, goes_on, last), |this| this.code.set(limit, edge));
            wanted
        });
        let last = self.code.get(limit);
        self.check_assignment(last, parts.control.ty);
        self.code.switch_to(head);
        self.statement(&parts.body);
        self.locate(span);
        let control = self.place(&parts.control, Access::Write);
        let (old, last) = (self.load(control), self.code.get(limit));
        let next = self.code.binary_int(BinaryOp::Add, old, step);
        self.store(control, next);
        let keeps_last = self.follows(Rule::ControlKeepsLastValue);
        let done = if edge.is_some() || keeps_last { self.code.block() } else { after };
        self.code.branch(Test::new(old, goes_on, last), head, done);
        if done != after {
            self.code.switch_to(done);
        }
        if keeps_last {
            self.store(control, old);
        }
        if let Some((edge, wanted)) = edge.zip(wanted) {
            let ([edge, beyond], wanted) =
                ([edge, edge + step].map(|number| self.code.int(number)), self.code.get(wanted));
            self.when(Test::new(edge, goes_on, wanted), |this| {
                this.check_assignment(beyond, parts.control.ty)
            });
        }
        self.code.switch_to(after);
        if self.finds_unassigned() {
            let control = self.place(&parts.control, Access::Write);
            self.unassign(control, parts.control.ty);
        }
        if self.follows(Rule::GuardedControlVariables) && self.modes.checks() {
            let control = self.place(&parts.control, Access::Write);
            self.undefine(control, parts.control.ty);
        }
    }

    /// The end of the control variable's type, if the loop is to run up to it and fail only there.
    fn edge_before_limit(&self, parts: &For) -> Option<i32> {
        let Kind::Subrange { low, high, .. } = *self.types.kind(parts.control.ty) else {
            return None;
        };
        let (edge, extreme) = if parts.downward { (low, i32::MIN) } else { (high, i32::MAX) };
        let is_within = parts.last.as_ordinal().is_some_and(|last| (low..=high).contains(&last));
        let applies = self.follows(Rule::ChecksLimitWhenReached) && self.modes.checks_assignments();
        (applies && edge != extreme && !is_within).then_some(edge)
    }

    pub(super) fn forall_statement(
        &mut self,
        control: &Expression,
        set: &Expression,
        body: &Statement,
    ) {
        let length = self.types[set.ty].size;
        let bits = self.computed_set(set, length);
        self.for_members(bits, length, |this, member| {
            this.check_assignment(member, control.ty);
            this.assign_value(control, member);
            this.statement(body);
            this.locate(control.span);
        });
    }

    /// Lowers `body` for each member of a set, in ascending order.
    pub(super) fn for_members(
        &mut self,
        bits: Memory,
        length: u32,
        body: impl FnOnce(&mut Self, Value),
    ) {
        let (zero, [head, inside, after]) = (self.code.int(0), [(); 3].map(|()| self.code.block()));
        let from = self.keep(zero);
        self.code.switch_to(head);
        let arguments =
            vec![self.code.address(bits), self.code.int(length as i32), self.code.get(from)];
        let member = self.call_library(Entry::NextMember, arguments, Some(Type::Int));
        self.code.branch(Test::new(member, Relation::Less, zero), after, inside);
        self.code.switch_to(inside);
        let next = self.code.binary_int(BinaryOp::Add, member, 1);
        self.code.set(from, next);
        body(self, member);
        self.code.jump(head);
        self.code.switch_to(after);
    }

    /// Lowers `body` for the positions from 0 up to `count`, which is at least 1.
    pub(super) fn repeat(&mut self, count: Value, body: impl FnOnce(&mut Self, Value)) {
        let (zero, [head, after]) = (self.code.int(0), [(); 2].map(|()| self.code.block()));
        let (counter, last) = (self.keep(zero), self.code.binary_int(BinaryOp::Sub, count, 1));
        self.code.switch_to(head);
        let position = self.code.get(counter);
        body(self, position);
        let next = self.code.binary_int(BinaryOp::Add, position, 1);
        self.code.set(counter, next);
        self.code.branch(Test::new(position, Relation::Less, last), head, after);
        self.code.switch_to(after);
    }
}
