//! Scalar values and conditions.

use s370::hfp::Long;

use super::Lowering;
use super::places::{Access, Place};
use super::routine::{register_type, stored_width};
use crate::ir::{BinaryOp, Block, Relation, Test, Trap, Type, UnaryOp, Value, Width};
use crate::pascal::dialect::Rule;
use crate::pascal::library::trap;
use crate::pascal::tree::*;
use crate::pascal::types::{Basic, Kind, TypeId};
use crate::stack;

const HALF: u64 = 0x4080_0000_0000_0000;
/// 2 to the power of 31, the least magnitude that is no integer.
const BEYOND_INTEGERS: u64 = 0x4880_0000_0000_0000;

impl Lowering<'_> {
    pub(super) fn value(&mut self, expression: &Expression) -> Value {
        if stack::is_low() {
            return stack::on_new_segment(|| self.value(expression));
        }
        match &expression.kind {
            ExpressionKind::Constant(Constant::Ordinal(number)) => self.code.int(*number),
            ExpressionKind::Constant(Constant::Real(bits)) => self.code.real(Type::Long, *bits),
            ExpressionKind::Unary(operation, operand) => {
                self.unary(*operation, operand, expression.ty)
            }
            ExpressionKind::Chain(..) if self.stops_early(expression) => {
                self.truth_value(expression)
            }
            ExpressionKind::Chain(first, steps) => {
                let Some(((operation, second), steps)) = steps.split_first() else {
                    return self.value(first);
                };
                let (left, right) = self.operands(first, second);
                let first = self.binary(*operation, left, right, expression.ty);
                steps.iter().fold(first, |left, (operation, operand)| {
                    let right = self.value(operand);
                    self.binary(*operation, left, right, expression.ty)
                })
            }
            ExpressionKind::Compare(relation, pair) => {
                let test = self.comparison(*relation, &pair.0, &pair.1);
                self.code.compare(test.left, test.relation, test.right)
            }
            ExpressionKind::In(pair) => self.membership(&pair.0, &pair.1),
            ExpressionKind::Call(callee, arguments) => {
                self.call(callee, arguments, expression.ty, None)
            }
            ExpressionKind::Library(entry, arguments) => {
                self.library(*entry, arguments, expression.ty)
            }
            ExpressionKind::Buffer(file) if self.types.is_text(file.ty) => self.peek(file),
            ExpressionKind::Relational(node) => self.relational_value(node),
            _ => {
                let place = self.place(expression, Access::Read);
                self.fetch(expression, place)
            }
        }
    }

    /// The values on the two sides of an operator.
    pub(super) fn operands(&mut self, left: &Expression, right: &Expression) -> (Value, Value) {
        use ExpressionKind as E;
        match &left.kind {
            _ if !self.follows(Rule::FetchesLate) => (self.value(left), self.value(right)),
            E::Unary(Unary::ToReal, inner) => {
                let (left, right) = self.operands(inner, right);
                (self.code.unary(UnaryOp::IntToLong, left), right)
            }
            E::Unary(Unary::Retype, inner) if self.shares_register(inner.ty, left.ty) => {
                self.operands(inner, right)
            }
            E::Buffer(file) if self.types.is_text(file.ty) => (self.value(left), self.value(right)),
            E::Variable(_) | E::Field(..) | E::Element(_) | E::Target(_) | E::Buffer(_) => {
                let (place, right) = (self.place(left, Access::Read), self.value(right));
                (self.fetch(left, place), right)
            }
            _ => (self.value(left), self.value(right)),
        }
    }

    /// The value of a variable that has been selected.
    fn fetch(&mut self, variable: &Expression, place: Place) -> Value {
        let value = self.load(place);
        let is_parameter = matches!(variable.kind, ExpressionKind::Variable(id)
            if matches!(self.program.variables[id].role, Role::Value | Role::Bound));
        if !is_parameter {
            if !matches!(place, Place::Memory(_, Width::Byte)) {
                self.require_defined(value, trap::UNDEFINED);
            }
            self.require_assigned(value, place, variable.ty, trap::UNDEFINED);
            self.check_component(value, place, variable);
        }
        value
    }

    /// Whether a value of type `from` becomes one of the scalar type `to` where it is.
    fn shares_register(&self, from: TypeId, to: TypeId) -> bool {
        let types = self.types;
        types.is_ordinal(from) && types.is_ordinal(to)
            || types.is_scalar(from) && stored_width(types, from) == stored_width(types, to)
    }

    /// The value of `expression`, checked against the type that receives it.
    pub(super) fn value_for(&mut self, expression: &Expression, ty: TypeId) -> Value {
        let value = self.value(expression);
        if let ExpressionKind::Unary(
            operation @ (Unary::Chr | Unary::Successor | Unary::Predecessor),
            _,
        ) = expression.kind
            && self.follows(Rule::ChecksOnlyAssignments)
            && self.modes.checks()
            && expression.ty != Basic::Integer
        {
            let (low, high) = self.types.range(expression.ty);
            let trap = if operation == Unary::Chr { trap::CHR } else { trap::SUCC };
            self.code.check_range(value, low, high, trap);
        }
        if self.is_widened(expression, ty) {
            return self.code.unary(UnaryOp::IntToLong, value);
        }
        self.check_assignment(value, ty);
        value
    }

    /// Whether `value` is an integer that a real receives.
    pub(super) fn is_widened(&self, value: &Expression, ty: TypeId) -> bool {
        self.types.is_integer(value.ty) && self.types.host(ty) == Basic::Real
    }

    pub(super) fn check_assignment(&mut self, value: Value, ty: TypeId) {
        if let Kind::Subrange { low, high, .. } = *self.types.kind(ty)
            && self.modes.checks_assignments()
        {
            self.code.check_range(value, low, high, trap::SUBRANGE);
        }
    }

    pub(super) fn branch(&mut self, condition: &Expression, then: Block, otherwise: Block) {
        if stack::is_low() {
            return stack::on_new_segment(|| self.branch(condition, then, otherwise));
        }
        let test = match &condition.kind {
            ExpressionKind::Unary(Unary::Not, operand) => {
                return self.branch(operand, otherwise, then);
            }
            ExpressionKind::Compare(relation, pair) => self.comparison(*relation, &pair.0, &pair.1),
            ExpressionKind::Chain(first, steps) if self.stops_early(condition) => {
                return self.branch_early(first, steps, then, otherwise);
            }
            _ => {
                let value = self.value(condition);
                self.code.is_true(value)
            }
        };
        self.code.branch(test, then, otherwise);
    }

    /// Lowers `body` so that it runs only if `test` holds.
    pub(super) fn when(&mut self, test: Test, body: impl FnOnce(&mut Self)) {
        self.choose(test, body, |_| {});
    }

    pub(super) fn choose(
        &mut self,
        test: Test,
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        let [first, second, after] = [(); 3].map(|()| self.code.block());
        self.code.branch(test, first, second);
        self.code.switch_to(first);
        then(self);
        self.code.jump(after);
        self.code.switch_to(second);
        otherwise(self);
        self.code.switch_to(after);
    }

    pub(super) fn test(&mut self, left: Value, relation: Relation, right: i32) -> Test {
        Test::new(left, relation, self.code.int(right))
    }

    pub(super) fn trap_if(&mut self, left: Value, relation: Relation, right: i32, trap: Trap) {
        let test = self.test(left, relation, right);
        self.code.trap_if(test, trap);
    }

    /// 1 if `value` lies in one of the ranges, else 0.
    pub(super) fn in_ranges(&mut self, value: Value, ranges: &[(i32, i32)]) -> Value {
        let mut result = None;
        for &(low, high) in ranges {
            let test = if low == high {
                self.test(value, Relation::Equal, low)
            } else {
                let distance = self.code.binary_int(BinaryOp::Sub, value, low);
                self.test(distance, Relation::BelowOrEqual, high.wrapping_sub(low))
            };
            let inside = self.code.compare(test.left, test.relation, test.right);
            result = Some(
                result.map_or(inside, |before| self.code.binary(BinaryOp::Or, before, inside)),
            );
        }
        result.unwrap_or_else(|| self.code.int(0))
    }

    fn stops_early(&self, chain: &Expression) -> bool {
        chain.ty == Basic::Boolean && self.follows(Rule::ShortCircuits)
    }

    fn branch_early(
        &mut self,
        first: &Expression,
        steps: &[(Binary, Expression)],
        then: Block,
        otherwise: Block,
    ) {
        let Some(((operation, last), steps)) = steps.split_last() else {
            return self.branch(first, then, otherwise);
        };
        let undecided = self.code.block();
        match operation {
            Binary::And => self.branch_early(first, steps, undecided, otherwise),
            _ => self.branch_early(first, steps, then, undecided),
        }
        self.code.switch_to(undecided);
        self.branch(last, then, otherwise);
    }

    fn truth_value(&mut self, condition: &Expression) -> Value {
        let ([yes, no, after], result) = ([(); 3].map(|()| self.code.block()), self.joined());
        self.branch(condition, yes, no);
        for (block, truth) in [(yes, 1), (no, 0)] {
            self.code.switch_to(block);
            let truth = self.code.int(truth);
            self.code.set(result, truth);
            self.code.jump(after);
        }
        self.code.switch_to(after);
        self.code.get(result)
    }

    fn comparison(&mut self, relation: Relation, left: &Expression, right: &Expression) -> Test {
        if self.types.is_scalar(left.ty) {
            let (left, right) = self.operands(left, right);
            Test::new(left, relation, right)
        } else if self.types.set_base(left.ty).is_some() {
            self.compare_sets(relation, left, right)
        } else {
            self.compare_structures(relation, left, right)
        }
    }

    fn binary(&mut self, operation: Binary, left: Value, right: Value, ty: TypeId) -> Value {
        let (is_real, wraps) = (ty == Basic::Real, self.follows(Rule::WrapsAddition));
        let operation = match operation {
            Binary::Add if is_real => BinaryOp::RealAdd,
            Binary::Subtract if is_real => BinaryOp::RealSub,
            Binary::Multiply if is_real => BinaryOp::RealMul,
            Binary::Divide if is_real => BinaryOp::RealDiv,
            Binary::Add if wraps => BinaryOp::Add,
            Binary::Subtract if wraps => BinaryOp::Sub,
            Binary::Add => BinaryOp::AddChecked,
            Binary::Subtract => BinaryOp::SubChecked,
            Binary::Multiply
                if self.checks_overflow() && !self.follows(Rule::WrapsMultiplication) =>
            {
                BinaryOp::MulChecked
            }
            Binary::Multiply => BinaryOp::Mul,
            Binary::Divide => BinaryOp::Div,
            Binary::Modulus if self.follows(Rule::FlooredModulus) => {
                return self.floored_modulus(left, right);
            }
            Binary::Modulus => BinaryOp::Rem,
            Binary::And => BinaryOp::And,
            Binary::Or => BinaryOp::Or,
            Binary::Xor => BinaryOp::Xor,
            Binary::ShiftLeft => BinaryOp::ShiftLeft,
            Binary::ShiftRight => BinaryOp::ShiftRight,
        };
        self.code.binary(operation, left, right)
    }

    fn checks_overflow(&self) -> bool {
        self.modes.checks() || self.follows(Rule::HadLongerIntegers)
    }

    fn floored_modulus(&mut self, left: Value, right: Value) -> Value {
        if self.modes.checks() {
            self.trap_if(right, Relation::LessOrEqual, 0, trap::MODULUS);
        }
        let remainder = self.code.binary(BinaryOp::Rem, left, right);
        let (result, is_negative) = (self.keep(remainder), self.test(remainder, Relation::Less, 0));
        self.when(is_negative, |this| {
            let raised = this.code.binary(BinaryOp::Add, remainder, right);
            this.code.set(result, raised);
        });
        self.code.get(result)
    }

    fn unary(&mut self, operation: Unary, operand: &Expression, ty: TypeId) -> Value {
        match operation {
            Unary::Address => {
                let memory = self.place(operand, Access::Write).memory();
                return self.code.address(memory);
            }
            Unary::SetOrdinal => return self.set_ordinal(operand),
            Unary::Retype if !self.shares_register(operand.ty, ty) => {
                let memory = self.retyped(operand, ty);
                return self.load(Place::Memory(memory, stored_width(self.types, ty)));
            }
            _ => {}
        }
        let (value, is_real) = (self.value(operand), register_type(operand.ty) == Type::Long);
        let (zero, one) = (self.code.int(0), self.code.int(1));
        match operation {
            Unary::Not => self.code.compare(value, Relation::Equal, zero),
            Unary::Negate if is_real => self.code.unary(UnaryOp::RealNegate, value),
            Unary::Negate => self.binary(Binary::Subtract, zero, value, ty),
            Unary::Abs
                if !is_real
                    && self.follows(Rule::WrapsAddition)
                    && !self.follows(Rule::SystemProgramming) =>
            {
                let (result, is_negative) = (self.keep(value), self.test(value, Relation::Less, 0));
                self.when(is_negative, |this| {
                    let negated = this.code.binary(BinaryOp::Sub, zero, value);
                    this.code.set(result, negated);
                });
                self.code.get(result)
            }
            Unary::Abs => {
                self.code.unary(if is_real { UnaryOp::RealAbs } else { UnaryOp::AbsChecked }, value)
            }
            Unary::Square => self.binary(Binary::Multiply, value, value, ty),
            Unary::Odd => self.code.binary(BinaryOp::And, value, one),
            Unary::ToReal => self.code.unary(UnaryOp::IntToLong, value),
            Unary::Trunc => self.truncate(value),
            Unary::Round => self.round(value),
            Unary::Chr => self.within(value, ty, trap::CHR),
            Unary::Successor | Unary::Predecessor => {
                let step =
                    if operation == Unary::Successor { Binary::Add } else { Binary::Subtract };
                let next = self.binary(step, value, one, ty);
                if ty == Basic::Integer { next } else { self.within(next, ty, trap::SUCC) }
            }
            Unary::Retype | Unary::Address | Unary::SetOrdinal | Unary::Rebound | Unary::Pack => {
                value
            }
        }
    }

    fn within(&mut self, value: Value, ty: TypeId, trap: Trap) -> Value {
        if self.modes.checks() && !self.follows(Rule::ChecksOnlyAssignments) {
            let (low, high) = self.types.range(ty);
            self.code.check_range(value, low, high, trap);
        }
        value
    }

    fn truncate(&mut self, value: Value) -> Value {
        if self.checks_overflow() && !self.follows(Rule::SystemProgramming) {
            let (magnitude, limit) = (
                self.code.unary(UnaryOp::RealAbs, value),
                self.code.real(Type::Long, BEYOND_INTEGERS),
            );
            self.code.trap_if(Test::new(magnitude, Relation::GreaterOrEqual, limit), trap::TRUNC);
        }
        self.code.unary(UnaryOp::LongToInt, value)
    }

    /// Halves go away from zero.
    fn round(&mut self, value: Value) -> Value {
        let [zero, half] = [Long::ZERO.0, HALF].map(|bits| self.code.real(Type::Long, bits));
        let moved = self.code.variable(Type::Long);
        let shift = |operation| {
            move |this: &mut Self| {
                let sum = this.code.binary(operation, value, half);
                this.code.set(moved, sum);
            }
        };
        self.choose(
            Test::new(value, Relation::Less, zero),
            shift(BinaryOp::RealSub),
            shift(BinaryOp::RealAdd),
        );
        let moved = self.code.get(moved);
        self.truncate(moved)
    }
}
