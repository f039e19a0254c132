//! The checked expressions and statements of Pascal/R.
//!
//! A record or relation is not converted here. Lowering builds it in the type that receives it.

use super::{Expression, ExpressionKind, Statement, Unary, VariableId};
use crate::ir::Relation;
use crate::pascal::ast::Update;
use crate::pascal::library::Entry;
use crate::pascal::types::TypeId;

pub enum Relational {
    /// The void record has no components.
    Record(Vec<Expression>),
    /// A relation variable, and a value for each part of its key.
    Selected(Expression, Vec<Expression>),
    Constructor(Vec<Item>),
    /// `some`. `all` has become its negation.
    Exists(Query),
    Size(Expression),
    AtEnd(Expression),
    /// An element `in` a relation, which meet in this record type.
    Member(Expression, Expression, TypeId),
    /// Two elements, compared in this record type.
    Equal(Expression, Expression, TypeId),
    /// Two relations, compared in this record type.
    Inclusion(Relation, Expression, Expression, TypeId),
}

/// An element of a constructor, or one for each result of a query.
pub struct Item {
    pub query: Option<Query>,
    pub element: Expression,
}

pub struct Query {
    pub ranges: Vec<Range>,
    pub predicate: Expression,
}

pub struct Range {
    pub variable: VariableId,
    pub relation: Expression,
    /// Whether something may change the variable's key, so that each round must check it.
    pub is_threatened: bool,
}

pub enum RelationalStatement {
    Update(Update, Expression, Expression),
    ForEach(Query, Statement),
    /// `low`, `next`, `this`, `high` or `prior`, with the relation and the record.
    Step(Entry, Expression, Expression),
}

impl Expression {
    /// Without the parentheses around a variable.
    pub fn bare(&self) -> &Self {
        match &self.kind {
            ExpressionKind::Unary(Unary::Retype, inner) if inner.ty == self.ty => inner.bare(),
            _ => self,
        }
    }

    pub fn relational(&self) -> Option<&Relational> {
        if let ExpressionKind::Relational(node) = &self.bare().kind { Some(node) } else { None }
    }

    /// The relation and the key, if this is a selected variable.
    pub fn as_selected(&self) -> Option<(&Self, &[Self])> {
        match self.relational()? {
            Relational::Selected(relation, key) => Some((relation, key)),
            _ => None,
        }
    }

    pub fn as_constructor(&self) -> Option<&[Item]> {
        match self.relational()? {
            Relational::Constructor(items) => Some(items),
            _ => None,
        }
    }

    /// Whether this is a selected variable, or a part of one.
    pub fn is_in_relation(&self) -> bool {
        std::iter::successors(Some(self), |part| part.container())
            .any(|part| part.as_selected().is_some())
    }
}
