//! Selected variables, quantifiers, comparisons, `size` and `eor`.

use source::Span;

use super::{Checker, node};
use crate::ir::Relation;
use crate::pascal::ast::{self, Operator, Quantifier, Selector};
use crate::pascal::checker::predeclared::Function;
use crate::pascal::dialect::Feature;
use crate::pascal::faults::Fault;
use crate::pascal::tree::*;
use crate::pascal::types::{Basic, Field, TypeId};

impl Checker<'_> {
    pub(in crate::pascal::checker) fn relational_expression(
        &mut self,
        syntax: &ast::Relational,
        span: Span,
    ) -> Option<Expression> {
        match syntax {
            ast::Relational::Record(components) => Some(self.record_constructor(components, span)),
            ast::Relational::Selection(record, selection) => {
                self.selection_member(record.as_ref(), selection, span)
            }
            ast::Relational::Quantified(quantifier, selection) => {
                let query = self.query_of_any_ranges(selection, |_, _| ()).0?;
                Some(match quantifier {
                    _ if query.ranges.iter().any(|range| self.is_untyped(&range.relation)) => {
                        let truth = matches!(quantifier, Quantifier::All);
                        Expression::ordinal(truth.into(), Basic::Boolean.id(), span)
                    }
                    Quantifier::Some => exists(query, span),
                    Quantifier::All => {
                        let predicate = negation(query.predicate);
                        negation(exists(Query { predicate, ..query }, span))
                    }
                })
            }
        }
    }

    /// A query that is to be run, so that each of its element variables needs a type.
    pub(super) fn query<T>(
        &mut self,
        syntax: &ast::Selection,
        rest: impl FnOnce(&mut Self, &[Range]) -> T,
    ) -> (Option<Query>, T) {
        let (query, result) = self.query_of_any_ranges(syntax, rest);
        let mut ranges = query.iter().flat_map(|query| &query.ranges);
        if let Some(empty) = ranges.find(|range| self.is_untyped(&range.relation)) {
            let message = "this relation has no elements to give the variable a type";
            self.error(Fault::NotRelation, empty.relation.span, message);
            return (None, result);
        }
        (query, result)
    }

    /// Declares the element variables, and checks the predicate and `rest` in their scope. A
    /// variable that ranges over `[]` fits every use.
    fn query_of_any_ranges<T>(
        &mut self,
        syntax: &ast::Selection,
        rest: impl FnOnce(&mut Self, &[Range]) -> T,
    ) -> (Option<Query>, T) {
        self.scopes.open();
        let mut ranges = Vec::new();
        for (name, relation) in &syntax.ranges {
            let relation = self.range_relation(relation);
            if let Some(name) = *name {
                let element = if self.is_untyped(&relation) {
                    Basic::Unknown.id()
                } else {
                    self.types().element_of(relation.ty)
                };
                let variable = self.declare_variable(name, element, Role::Element);
                ranges.push(Range { variable, relation, is_threatened: false });
            }
        }
        let predicate = self.condition(&syntax.predicate);
        let result = rest(self, &ranges);
        self.scopes.close();
        let is_sound =
            !ranges.is_empty() && ranges.iter().all(|range| !range.relation.is_unknown());
        (is_sound.then_some(Query { ranges, predicate }), result)
    }

    /// `relation[a, b]`. The selectors are the indices that follow the relation.
    pub(in crate::pascal::checker) fn selected_variable(
        &mut self,
        relation: Expression,
        selectors: &[Selector],
    ) -> Expression {
        let element = self.types().element_of(relation.ty);
        let (fields, span) = (self.types().components(element), relation.span);
        let wanted: Vec<_> =
            self.types().key_of(relation.ty).iter().map(|&at| fields[at]).collect();
        let mut values = Vec::new();
        for selector in selectors {
            if let Selector::Index(value) = selector {
                values.push(self.expression(value));
            }
        }
        if values.len() != wanted.len() {
            let names: Vec<_> = wanted.iter().map(|field| self.text(field.name.span)).collect();
            let (name, key) = (self.text(span), names.join(", "));
            let message = format!("an element of `{name}` is selected by its whole key, <{key}>");
            self.error(Fault::KeyValues, values.last().map_or(span, |last| last.span), message);
            return Expression::unknown(span);
        }
        let convert = |(value, field): (Expression, Field)| {
            let host = self.types().host(field.ty);
            self.convert(value, host, Fault::IndexMismatch)
        };
        let key = values.into_iter().zip(wanted).map(convert).collect();
        node(Relational::Selected(relation, key), element, span)
    }

    pub(in crate::pascal::checker) fn relation_function(
        &mut self,
        function: Function,
        argument: &ast::Argument,
    ) -> Option<Expression> {
        let value = self.plain_argument(argument);
        let span = value.span;
        Some(match function {
            Function::Eor => {
                node(Relational::AtEnd(self.relation_variable(value)?), Basic::Boolean.id(), span)
            }
            _ => node(Relational::Size(self.relation_operand(value)?), Basic::Integer.id(), span),
        })
    }

    pub(super) fn relation_variable(&mut self, value: Expression) -> Option<Expression> {
        let relation = self.relation_operand(value)?;
        if !self.is_variable(&relation) {
            self.error(Fault::NotVariable, relation.span, "this must be a relation variable");
            return None;
        }
        Some(relation)
    }

    /// Whether the values of this type are relations, or may be their elements.
    pub(in crate::pascal::checker) fn is_relational(&self, ty: TypeId) -> bool {
        let types = self.types();
        self.dialect.has(Feature::Relations)
            && (ty == Basic::Void || types.relation(ty).is_some() || types.field_list(ty).is_some())
    }

    /// An operator with an operand that is a relation or a record.
    pub(in crate::pascal::checker) fn relational_operation(
        &mut self,
        operator: Operator,
        sign: Span,
        left: Expression,
        right: Expression,
    ) -> Option<Expression> {
        let types = self.types();
        let is_element = |it: &Expression| it.ty == Basic::Void || types.is_element(it.ty);
        let is_relation = |it: &Expression| {
            types.relation(it.ty).is_some() || types.set_base(it.ty) == Some(Basic::Unknown.id())
        };
        let (elements, relations) =
            (is_element(&left) && is_element(&right), is_relation(&left) && is_relation(&right));
        let boolean = |test| node(test, Basic::Boolean.id(), sign);
        match operator {
            Operator::In if is_element(&left) => self.element_in(left, right).map(boolean),
            Operator::Compare(Relation::Equal) if elements => self.equal(left, right).map(boolean),
            Operator::Compare(Relation::NotEqual) if elements => {
                self.equal(left, right).map(boolean).map(negation)
            }
            Operator::Compare(order) if relations => {
                self.inclusion(order, left, right).map(boolean)
            }
            Operator::Compare(_) if elements => {
                self.refuse_operands(Fault::EqualityOnly, sign, &left, &right)
            }
            Operator::Compare(_) | Operator::In => {
                self.refuse_operands(Fault::TypeConflict, sign, &left, &right)
            }
            _ => self.refuse_operands(Fault::OperandType, sign, &left, &right),
        }
    }

    fn element_in(&mut self, mut element: Expression, relation: Expression) -> Option<Relational> {
        let mut relation = self.relation_operand(relation)?;
        let mut common = self.types().element_of(relation.ty);
        if relation.as_constructor().is_some() {
            common = self.common_element(common, element.ty);
            self.fit_relation(&mut relation, common)?;
        }
        let wide = self.widened(common);
        self.fit_element(&mut element, wide)?;
        Some(Relational::Member(element, relation, common))
    }

    fn equal(&mut self, mut left: Expression, mut right: Expression) -> Option<Relational> {
        let common = self.common_element(left.ty, right.ty);
        self.fit_element(&mut left, common)?;
        self.fit_element(&mut right, common)?;
        Some(Relational::Equal(left, right, common))
    }

    fn inclusion(
        &mut self,
        order: Relation,
        left: Expression,
        right: Expression,
    ) -> Option<Relational> {
        let (mut left, mut right) = (self.relation_operand(left)?, self.relation_operand(right)?);
        let [one, other] = [left.ty, right.ty].map(|ty| self.types().element_of(ty));
        let common = self.common_element(one, other);
        self.fit_relation(&mut left, common)?;
        self.fit_relation(&mut right, common)?;
        Some(Relational::Inclusion(order, left, right, common))
    }

    fn range_relation(&mut self, syntax: &ast::Expression) -> Expression {
        let value = self.expression(syntax);
        self.relation_operand(value).unwrap_or_else(|| Expression::unknown(syntax.span))
    }

    /// Whether `relation` is `[]` or `[< >]`.
    fn is_untyped(&self, relation: &Expression) -> bool {
        self.types().element_of(relation.ty) == Basic::Void
    }
}

/// `some a in r some b in s (p)` becomes one query, in which the ranges can be joined.
fn exists(mut query: Query, span: Span) -> Expression {
    query.predicate = match query.predicate.kind {
        ExpressionKind::Relational(inner) => match *inner {
            Relational::Exists(inner) => {
                query.ranges.extend(inner.ranges);
                inner.predicate
            }
            other => node(other, query.predicate.ty, query.predicate.span),
        },
        _ => query.predicate,
    };
    node(Relational::Exists(query), Basic::Boolean.id(), span)
}

fn negation(condition: Expression) -> Expression {
    match condition.kind {
        ExpressionKind::Unary(Unary::Not, operand) => *operand,
        _ => condition.apply(Unary::Not, Basic::Boolean.id()),
    }
}
