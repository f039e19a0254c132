//! The syntax that Pascal/R adds.

use super::Expression;
use crate::pascal::names::Identifier;

pub enum Relational {
    /// `<a, b>`. The void record has no components.
    Record(Vec<Expression>),
    /// A member of a constructor, with the record before its `of` if it has one.
    Selection(Option<Expression>, Selection),
    Quantified(Quantifier, Selection),
}

/// Element variables, each with the relation that it ranges over, and a condition on them.
pub struct Selection {
    pub ranges: Vec<(Option<Identifier>, Expression)>,
    pub predicate: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Some,
    All,
}

/// `:+`, `:-` and `:&`, in the order in which the library numbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Update {
    Insert,
    Delete,
    Replace,
}
