//! Visits the parts of statements and expressions.

use super::*;

#[derive(Clone, Copy)]
pub enum Node<'a> {
    Statement(&'a Statement),
    Expression(&'a Expression),
    Query(&'a Query),
}

impl<'a> Node<'a> {
    /// This node and all within it, each before its parts.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.parts());
            Some(node)
        })
    }

    pub fn expressions(self) -> impl Iterator<Item = &'a Expression> {
        self.descendants().filter_map(|node| match node {
            Self::Expression(expression) => Some(expression),
            _ => None,
        })
    }

    /// Each use of a declared variable.
    pub fn variables(self) -> impl Iterator<Item = VariableId> {
        self.expressions().filter_map(Expression::as_variable)
    }

    /// The nodes directly within this one.
    pub fn parts(self) -> Vec<Self> {
        match self {
            Self::Statement(statement) => statement_parts(&statement.kind),
            Self::Expression(expression) => expression_parts(&expression.kind),
            Self::Query(query) => {
                nodes(query.ranges.iter().map(|range| &range.relation).chain([&query.predicate]))
            }
        }
    }
}

impl<'a> From<&'a Statement> for Node<'a> {
    fn from(statement: &'a Statement) -> Self {
        Self::Statement(statement)
    }
}

impl<'a> From<&'a Expression> for Node<'a> {
    fn from(expression: &'a Expression) -> Self {
        Self::Expression(expression)
    }
}

fn nodes<'a>(list: impl IntoIterator<Item = impl Into<Node<'a>>>) -> Vec<Node<'a>> {
    list.into_iter().map(Into::into).collect()
}

fn statement_parts(kind: &StatementKind) -> Vec<Node<'_>> {
    use StatementKind::*;
    match kind {
        Label(_) | Goto(_) => Vec::new(),
        Sequence(list) => nodes(list),
        Assign(pair) | Allocate(pair) => nodes([&pair.0, &pair.1]),
        Evaluate(value) | New(value, _) | Dispose(value, _) | Mark(value) => nodes([value]),
        If(arms, otherwise) => {
            let arms = arms.iter().flat_map(|(test, then)| [test.into(), then.into()]);
            arms.chain(nodes(otherwise.as_deref())).collect()
        }
        Case(case) => {
            let arms = case.arms.iter().map(|arm| &arm.1).chain(&case.otherwise);
            [nodes([&case.selector]), nodes(arms)].concat()
        }
        While(pair) | With(_, pair) => vec![(&pair.0).into(), (&pair.1).into()],
        Repeat(pair) => vec![(&pair.0).into(), (&pair.1).into()],
        For(it) => [nodes([&it.control, &it.first, &it.last]), nodes([&it.body])].concat(),
        Forall(it) => [nodes([&it.0, &it.1]), nodes([&it.2])].concat(),
        Transfer(it) => nodes([&it.loose, &it.index, &it.packed]),
        Move(arguments) => nodes(arguments),
        Relational(statement) => match &**statement {
            RelationalStatement::Update(_, relation, other)
            | RelationalStatement::Step(_, relation, other) => nodes([relation, other]),
            RelationalStatement::ForEach(query, body) => vec![Node::Query(query), body.into()],
        },
    }
}

fn expression_parts(kind: &ExpressionKind) -> Vec<Node<'_>> {
    use ExpressionKind::*;
    match kind {
        Constant(_) | Variable(_) | Alias(_) | Routine(_) => Vec::new(),
        Field(inner, _) | Target(inner) | Buffer(inner) | Storage(_, inner) | Unary(_, inner) => {
            nodes([&**inner])
        }
        Element(pair) | Compare(_, pair) | In(pair) => nodes([&pair.0, &pair.1]),
        Chain(first, steps) => nodes(steps.iter().map(|step| &step.1).chain([&**first])),
        Set(_, members) => {
            nodes(members.iter().flat_map(|(first, last)| [first].into_iter().chain(last)))
        }
        Call(callee, arguments) => {
            nodes(arguments.iter().map(|argument| &argument.value).chain([&**callee]))
        }
        Library(_, arguments) => nodes(arguments),
        Relational(node) => relational_parts(node),
    }
}

fn relational_parts(node: &Relational) -> Vec<Node<'_>> {
    use Relational::*;
    match node {
        Record(components) => nodes(components),
        Selected(relation, key) => nodes(key.iter().chain([relation])),
        Constructor(items) => items
            .iter()
            .flat_map(|item| item.query.iter().map(Node::Query).chain([(&item.element).into()]))
            .collect(),
        Exists(query) => vec![Node::Query(query)],
        Size(relation) | AtEnd(relation) => nodes([relation]),
        Member(left, right, _) | Equal(left, right, _) | Inclusion(_, left, right, _) => {
            nodes([left, right])
        }
    }
}
