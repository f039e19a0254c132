//! Chooses how a query finds its elements. A plan only narrows the elements that are tried: the
//! whole predicate is still evaluated for each.

use rustc_hash::FxHashSet;

use crate::ir::{CallEffect, Relation};
use crate::pascal::tree::*;
use crate::pascal::types::Basic;

/// Choosing an order takes time in the cube of the number of ranges.
const MOST_REORDERED: usize = 20;
/// The value for a search is lowered twice, so each query nested in it doubles the code.
const MOST_REPEATED: usize = 3;

/// The loop over one range.
pub struct Step<'q> {
    pub range: &'q Range,
    /// The positions of the fields whose values the predicate fixes, with those values.
    pub fixed: Vec<(usize, Operand<'q>)>,
    /// How many of them, at the start, are the start of the key.
    pub leading: usize,
}

#[derive(Clone, Copy)]
pub enum Operand<'q> {
    Value(&'q Expression),
    /// The field of this record that has the same position.
    FieldOf(&'q Expression),
}

/// The loops in the order of the source.
pub fn in_order<'q>(program: &Program, query: &'q Query) -> Vec<Step<'q>> {
    let (equalities, ranges) = (equalities(program, query), Vec::from_iter(&query.ranges));
    (0..ranges.len()).map(|at| step(program, ranges[at], &ranges[at..], &equalities)).collect()
}

/// The loops in an order in which each, if it can, searches by what the outer ones have found.
pub fn best_order<'q>(program: &Program, query: &'q Query) -> Vec<Step<'q>> {
    let is_joined = |operand: Operand| uses_any(operand.expression(), &query.ranges);
    let is_free = |range: &Range| {
        !uses_any(&range.relation, &query.ranges) && !has_effects(program, (&range.relation).into())
    };
    if query.ranges.len() > MOST_REORDERED || !query.ranges.iter().all(is_free) {
        return in_order(program, query);
    }
    let (equalities, mut left) = (equalities(program, query), Vec::from_iter(&query.ranges));
    let merit = |step: &Step| {
        let finds_one = step.leading == program.types.key_of(step.range.relation.ty).len();
        (finds_one, step.fixed.iter().any(|fixed| is_joined(fixed.1)), !step.fixed.is_empty())
    };
    let mut steps = Vec::new();
    while let Some(best) =
        left.iter().rev().map(|range| step(program, range, &left, &equalities)).max_by_key(merit)
    {
        left.retain(|range| range.variable != best.range.variable);
        steps.push(best);
    }
    steps
}

/// The constructors within a query, and within its result, whose value is the same in each round.
pub fn invariants<'q>(
    program: &Program,
    query: &'q Query,
    result: Option<&'q Expression>,
) -> Vec<&'q Expression> {
    let nodes = || [Node::Query(query)].into_iter().chain(result.map(Node::from));
    if nodes().any(|node| has_effects(program, node)) {
        return Vec::new();
    }
    let changing: FxHashSet<_> = nodes().flat_map(declared_in).collect();
    let is_invariant = |constructor: &&Expression| {
        let own: FxHashSet<_> = declared_in((*constructor).into()).collect();
        Node::from(*constructor).variables().all(|id| own.contains(&id) || !changing.contains(&id))
    };
    let constructors =
        nodes().flat_map(Node::expressions).filter(|it| it.as_constructor().is_some());
    constructors.filter(is_invariant).collect()
}

impl<'q> Operand<'q> {
    fn expression(self) -> &'q Expression {
        let (Self::Value(expression) | Self::FieldOf(expression)) = self;
        expression
    }
}

/// The variables of the `unknown` ranges, among which is this one, have no values yet.
fn step<'q>(
    program: &Program,
    range: &'q Range,
    unknown: &[&Range],
    equalities: &[[&'q Expression; 2]],
) -> Step<'q> {
    let types = &program.types;
    let element = program.variables[range.variable].ty;
    let fields = types.field_list(element).map_or(&[][..], |list| &list.fields);
    let is_own = |it: &Expression| it.bare().as_variable() == Some(range.variable);
    let mut operands = vec![None; fields.len()];
    for &[own, other] in
        equalities.iter().filter(|pair| !uses_any(pair[1], unknown.iter().copied()))
    {
        match (&own.bare().kind, other.relational()) {
            (ExpressionKind::Field(record, field), _) if is_own(record) => {
                let position = fields.iter().position(|known| known == field);
                position.into_iter().for_each(|at| operands[at] = Some(Operand::Value(other)));
            }
            (_, None) if is_own(own) => operands.fill(Some(Operand::FieldOf(other))),
            (_, Some(Relational::Record(values))) if is_own(own) && !values.is_empty() => {
                operands = values.iter().map(|value| Some(Operand::Value(value))).collect();
            }
            _ => {}
        }
    }
    let key = types.key_of(range.relation.ty);
    let mut take = |position: usize| Some((position, operands[position].take()?));
    let mut fixed: Vec<_> = key.iter().map_while(|&position| take(position)).collect();
    let leading = fixed.len();
    if leading < key.len() {
        fixed.extend((0..fields.len()).filter_map(take));
    }
    Step { range, fixed, leading }
}

/// The pairs that are equal wherever the predicate holds, in both orders. The second of a pair
/// can be computed any number of times.
fn equalities<'q>(program: &Program, query: &'q Query) -> Vec<[&'q Expression; 2]> {
    let mut pairs = Vec::new();
    gather(&query.predicate, true, &mut pairs);
    let both_ways = pairs.into_iter().flat_map(|[left, right]| [[left, right], [right, left]]);
    let is_repeatable = |node: Node| {
        let mut queries = node.descendants().filter(|part| matches!(part, Node::Query(_)));
        queries.nth(MOST_REPEATED).is_none() && !has_effects(program, node)
    };
    both_ways.filter(|pair| is_repeatable(pair[1].into())).collect()
}

/// Adds the equalities that follow if `condition` has this truth value.
fn gather<'q>(condition: &'q Expression, truth: bool, pairs: &mut Vec<[&'q Expression; 2]>) {
    match &condition.kind {
        ExpressionKind::Unary(Unary::Not, operand) => gather(operand, !truth, pairs),
        ExpressionKind::Chain(first, steps) => {
            let binding = if truth { Binary::And } else { Binary::Or };
            let count = steps.iter().rev().take_while(|step| step.0 == binding).count();
            let operands = steps[steps.len() - count..].iter().map(|step| &step.1);
            let first = (count == steps.len()).then_some(&**first);
            first.into_iter().chain(operands).for_each(|operand| gather(operand, truth, pairs));
        }
        ExpressionKind::Compare(relation, pair) => match (relation, truth) {
            (Relation::Equal, true) | (Relation::NotEqual, false) => pairs.push([&pair.0, &pair.1]),
            // Between booleans this is implication.
            (Relation::LessOrEqual, false) if pair.0.ty == Basic::Boolean => {
                gather(&pair.0, true, pairs);
                gather(&pair.1, false, pairs);
            }
            _ => {}
        },
        ExpressionKind::Relational(node) => {
            if let (Relational::Equal(left, right, _), true) = (&**node, truth) {
                pairs.push([left, right]);
            }
        }
        _ => {}
    }
}

fn uses_any<'r>(
    expression: &Expression,
    ranges: impl IntoIterator<Item = &'r Range> + Clone,
) -> bool {
    let is_of_range = |id| ranges.clone().into_iter().any(|range| range.variable == id);
    Node::from(expression).variables().any(is_of_range)
}

fn declared_in(node: Node<'_>) -> impl Iterator<Item = VariableId> {
    let ranges = node.descendants().flat_map(|node| match node {
        Node::Query(query) => &query.ranges[..],
        _ => &[],
    });
    ranges.map(|range| range.variable)
}

/// Whether evaluating `node` may change anything that outlasts it, or give another value each time.
fn has_effects(program: &Program, node: Node) -> bool {
    let (mut pending, mut seen) = (vec![(node, None)], FxHashSet::default());
    while let Some((node, routine)) = pending.pop() {
        for part in node.descendants() {
            if let Node::Expression(Expression { kind: ExpressionKind::Routine(callee), .. }) = part
            {
                let Some(body) = &program.routines[*callee].body else { return true };
                pending.extend(seen.insert(*callee).then_some((body.into(), Some(*callee))));
            } else if is_effect(program, part, routine) {
                return true;
            }
        }
    }
    false
}

/// Whether the node itself, in the body of `routine`, does more than compute with its variables.
fn is_effect(program: &Program, node: Node, routine: Option<RoutineId>) -> bool {
    let is_foreign = |target: &Expression| {
        let variable = target.root().as_variable().map(|id| &program.variables[id]);
        variable.is_none_or(|it| Some(it.owner) != routine || it.role == Role::Reference)
    };
    match node {
        Node::Query(_) => false,
        Node::Expression(expression) => match &expression.kind {
            ExpressionKind::Library(entry, _) => entry.effect() != CallEffect::Pure,
            ExpressionKind::Call(callee, _) => callee.as_variable().is_some(),
            _ => false,
        },
        Node::Statement(statement) => match &statement.kind {
            StatementKind::Assign(pair) => is_foreign(&pair.0),
            StatementKind::For(parts) => is_foreign(&parts.control),
            StatementKind::Goto(label) => Some(program.labels[*label]) != routine,
            StatementKind::Relational(inner) => match &**inner {
                RelationalStatement::Update(_, target, _) => is_foreign(target),
                RelationalStatement::Step(_, relation, record) => {
                    is_foreign(relation) || is_foreign(record)
                }
                RelationalStatement::ForEach(..) => false,
            },
            StatementKind::Sequence(_)
            | StatementKind::Label(_)
            | StatementKind::Evaluate(_)
            | StatementKind::If(..)
            | StatementKind::Case(_)
            | StatementKind::While(_)
            | StatementKind::Repeat(_)
            | StatementKind::With(..) => false,
            _ => true,
        },
    }
}
