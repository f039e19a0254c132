//! The operators with two operands.

use source::Span;

use super::Checker;
use crate::ir::Relation;
use crate::pascal::ast::{self, Operator};
use crate::pascal::dialect::{Feature, Rule};
use crate::pascal::faults::Fault;
use crate::pascal::library::Entry;
use crate::pascal::tree::*;
use crate::pascal::types::{Basic, Kind, TypeId};

impl Checker<'_> {
    pub(super) fn chain(
        &mut self,
        first: &ast::Expression,
        operations: &[ast::Operation],
    ) -> Expression {
        let mut left = self.expression(first);
        for operation in operations {
            let mut operator = operation.operator;
            if operator == Operator::Compare(Relation::Equal)
                && std::mem::take(&mut self.pending_not)
            {
                operator = Operator::Compare(Relation::NotEqual);
            }
            let right = self.expression(&operation.operand);
            let span = left.span.to(right.span);
            let result = match left.is_unknown() || right.is_unknown() {
                true => None,
                false => self.operation(operator, operation.span, left, right),
            };
            left = Expression { span, ..result.unwrap_or(Expression::unknown(span)) };
        }
        left
    }

    /// Applies `operation` to two operands, making one chain of a run of them.
    pub(super) fn join(
        &self,
        left: Expression,
        operation: Binary,
        right: Expression,
        ty: TypeId,
    ) -> Expression {
        let span = left.span;
        let (first, mut steps) = match left.kind {
            ExpressionKind::Chain(first, steps) => (first, steps),
            _ => (Box::new(left), Vec::with_capacity(1)),
        };
        steps.push((operation, right));
        Expression::new(ExpressionKind::Chain(first, steps), ty, span)
    }

    fn operation(
        &mut self,
        operator: Operator,
        sign: Span,
        left: Expression,
        right: Expression,
    ) -> Option<Expression> {
        if self.is_relational(left.ty) || self.is_relational(right.ty) {
            return self.relational_operation(operator, sign, left, right);
        }
        let types = self.types();
        let both = |test: &dyn Fn(TypeId) -> bool| test(left.ty) && test(right.ty);
        let (integers, numbers) =
            (both(&|ty| types.is_integer(ty)), both(&|ty| types.is_number(ty)));
        let booleans = both(&|ty| types.host(ty) == Basic::Boolean);
        let sets = both(&|ty| types.set_base(ty).is_some());
        let logical_sets = sets && self.follows(Rule::LogicalSetOperators);
        let (operation, ty) = match operator {
            Operator::Compare(relation) => return self.comparison(relation, sign, left, right),
            Operator::In => return self.membership(left, right),
            Operator::Power if numbers => return Some(self.power(left, right)),
            Operator::Add if sets => return self.set_operation(Binary::Add, sign, left, right),
            Operator::Subtract if sets => {
                return self.set_operation(Binary::Subtract, sign, left, right);
            }
            Operator::Multiply if sets => {
                return self.set_operation(Binary::Multiply, sign, left, right);
            }
            Operator::Or if logical_sets => {
                return self.set_operation(Binary::Add, sign, left, right);
            }
            Operator::And if logical_sets => {
                return self.set_operation(Binary::Multiply, sign, left, right);
            }
            Operator::Add if numbers => {
                (Binary::Add, if integers { Basic::Integer } else { Basic::Real })
            }
            Operator::Subtract if numbers => {
                (Binary::Subtract, if integers { Basic::Integer } else { Basic::Real })
            }
            Operator::Multiply if numbers => {
                (Binary::Multiply, if integers { Basic::Integer } else { Basic::Real })
            }
            Operator::Divide if numbers => (Binary::Divide, Basic::Real),
            Operator::Div if integers => (Binary::Divide, Basic::Integer),
            Operator::Mod if integers => (Binary::Modulus, Basic::Integer),
            Operator::And if booleans => (Binary::And, Basic::Boolean),
            Operator::Or if booleans => (Binary::Or, Basic::Boolean),
            Operator::And | Operator::Or => {
                return self.refuse_operands(Fault::LogicalOperands, sign, &left, &right);
            }
            Operator::Div | Operator::Mod => {
                return self.refuse_operands(Fault::IntegerOperands, sign, &left, &right);
            }
            _ => return self.refuse_operands(Fault::OperandType, sign, &left, &right),
        };
        let divides = matches!(operation, Binary::Divide | Binary::Modulus);
        if divides && right.as_ordinal() == Some(0) && self.follows(Rule::RefusesZeroDivisors) {
            self.error(Fault::ZeroDivisor, right.span, "this divides by zero");
        }
        let [left, right] = [left, right].map(|operand| self.adapt(operand, ty.id()));
        Some(self.join(left, operation, right, ty.id()))
    }

    pub(super) fn refuse_operands(
        &mut self,
        fault: Fault,
        sign: Span,
        left: &Expression,
        right: &Expression,
    ) -> Option<Expression> {
        let (operator, one, other) =
            (self.text(sign), self.describe(left.ty), self.describe(right.ty));
        let help = match operator.to_ascii_lowercase().as_str() {
            "and" | "or" => {
                Some("a comparison needs parentheses here, as in `(a < b) and (c < d)`")
            }
            "div" if self.types().is_number(left.ty) => Some("`/` divides reals"),
            _ => None,
        };
        self.error(fault, sign, format!("`{operator}` does not apply to {one} and {other}"))
            .help_if(help);
        None
    }

    fn power(&mut self, base: Expression, exponent: Expression) -> Expression {
        let span = base.span;
        let (entry, result, base) =
            match (self.types().is_integer(base.ty), self.types().is_integer(exponent.ty)) {
                (true, true) => (Entry::IntegerPower, Basic::Integer, base),
                (false, true) => (Entry::RealPower, Basic::Real, base),
                (_, false) => (Entry::Power, Basic::Real, self.to_real(base)),
            };
        Expression::library(entry, vec![base, exponent], result, span)
    }

    fn set_operation(
        &mut self,
        operation: Binary,
        sign: Span,
        left: Expression,
        right: Expression,
    ) -> Option<Expression> {
        if !self.program.types.compatible(left.ty, right.ty) {
            return self.refuse_operands(Fault::OperandType, sign, &left, &right);
        }
        let types = &mut self.program.types;
        let (&Kind::Set { base, packed }, &Kind::Set { base: other, packed: other_packed }) =
            (types.kind(left.ty), types.kind(right.ty))
        else {
            return None;
        };
        let (one, two) = (types[left.ty].size, types[right.ty].size);
        let size = match operation {
            Binary::Add => one.max(two),
            Binary::Multiply => one.min(two),
            _ => one,
        };
        let ty = types.set_value(
            if base == Basic::Unknown { other } else { base },
            size,
            packed.or(other_packed),
        );
        Some(self.join(left, operation, right, ty))
    }

    fn membership(&mut self, member: Expression, set: Expression) -> Option<Expression> {
        let Some(base) = self.types().set_base(set.ty) else {
            self.mismatch(Fault::NotSet, &set, "a set after `in`");
            return None;
        };
        if !self.types().is_ordinal(member.ty) || !self.program.types.compatible(base, member.ty) {
            self.mismatch(
                Fault::TypeConflict,
                &member,
                &format!("a possible member of {}", self.describe(set.ty)),
            );
            return None;
        }
        let span = member.span;
        Some(Expression::new(
            ExpressionKind::In(Box::new((member, set))),
            Basic::Boolean.id(),
            span,
        ))
    }

    fn comparison(
        &mut self,
        relation: Relation,
        sign: Span,
        left: Expression,
        right: Expression,
    ) -> Option<Expression> {
        if self.is_dynamic(&left) || self.is_dynamic(&right) {
            self.error(
                Fault::DynamicComparison,
                sign,
                "a dynamic array is compared one element at a time",
            );
            return None;
        }
        let (left, right) = (self.packed_string(left), self.packed_string(right));
        let is_string = |side: &Expression| self.types().is_string(side.ty);
        let are_strings = (is_string(&left) || is_string(&right))
            && left.constant().and(right.constant()).is_some();
        let [left, right] =
            [left, right].map(|side| if are_strings { self.adapt(side, self.alfa) } else { side });
        let left = self.adapt(left, right.ty);
        let right = self.adapt(right, left.ty);
        if !self.program.types.compatible(left.ty, right.ty) {
            return self.refuse_operands(Fault::Comparands, sign, &left, &right);
        }
        let (types, ty) = (self.types(), left.ty);
        let is_equality = matches!(relation, Relation::Equal | Relation::NotEqual);
        let fault = match types.kind(ty) {
            _ if types[ty].has_file => Some(Fault::FileComparison),
            Kind::Set { .. } => matches!(relation, Relation::Less | Relation::Greater)
                .then_some(Fault::StrictInclusion),
            Kind::Pointer { .. } | Kind::Nil => (!is_equality).then_some(Fault::EqualityOnly),
            _ if types.is_scalar(ty) => None,
            _ if types.is_string(ty) => {
                self.report.require(Feature::StringValues, sign);
                None
            }
            _ if !is_equality => Some(Fault::EqualityOnly),
            _ => (!self.dialect.has(Feature::StructureEquality)).then_some(Fault::Comparison),
        };
        if let Some(fault) = fault {
            return self.refuse_operands(fault, sign, &left, &right);
        }
        Some(Expression::new(
            ExpressionKind::Compare(relation, Box::new((left, right))),
            Basic::Boolean.id(),
            sign,
        ))
    }
}
