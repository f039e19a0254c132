//! The update operators, `for each`, the procedures on relations, and who may change a key.

use super::Checker;
use crate::pascal::ast::{self, Update};
use crate::pascal::faults::Fault;
use crate::pascal::library::Entry;
use crate::pascal::tree::*;
use crate::pascal::types::TypeId;

impl Checker<'_> {
    pub(in crate::pascal::checker) fn update_statement(
        &mut self,
        update: Update,
        target: &ast::Designator,
        operand: &ast::Expression,
    ) -> Option<StatementKind> {
        let meaning = self.look_up(target.name);
        let target = self.designator(meaning, target, target.name.span);
        let (target, operand) = (self.relation_variable(target), self.expression(operand));
        let (target, mut operand) = (target?, self.relation_operand(operand)?);
        let mut element = self.types().element_of(target.ty);
        if update == Update::Delete {
            element = self.widened(element);
        }
        self.fit_relation(&mut operand, element)?;
        Some(statement(RelationalStatement::Update(update, target, operand)))
    }

    pub(in crate::pascal::checker) fn for_each_statement(
        &mut self,
        selection: &ast::Selection,
        body: &ast::Statement,
    ) -> Option<StatementKind> {
        let (query, body) = self.query(selection, |this, ranges| {
            let stored = ranges.iter().filter(|range| range.relation.as_constructor().is_none());
            this.elements.controls.extend(stored.map(|range| (range.variable, range.relation.ty)));
            this.statement(body)
        });
        let mut query = query?;
        for range in &mut query.ranges {
            range.is_threatened = self.elements.changes.contains_key(&range.variable);
            self.warn_of_lost_change(range, &body);
        }
        Some(statement(RelationalStatement::ForEach(query, body)))
    }

    /// `low`, `next`, `this`, `high` or `prior`.
    pub(in crate::pascal::checker) fn step_statement(
        &mut self,
        entry: Entry,
        relation: &ast::Argument,
        record: &ast::Argument,
    ) -> Option<StatementKind> {
        let [relation, record] = [relation, record].map(|argument| self.plain_argument(argument));
        let relation = self.relation_variable(relation)?;
        let record = self.changed_variable(record, Fault::NotVariable);
        let (types, element) = (&mut self.program.types, relation.ty);
        let element = types.element_of(element);
        if !(types.components_agree(record.ty, element) && types.includes(record.ty, element)) {
            let wanted = format!("a variable of type {}", self.describe(element));
            self.mismatch(Fault::ProcedureArgument, &record, &wanted);
            return None;
        }
        self.expose(&record);
        Some(statement(RelationalStatement::Step(entry, relation, record)))
    }

    /// The value for a selected variable, which may be void.
    pub(in crate::pascal::checker) fn element_value(
        &mut self,
        mut value: Expression,
        element: TypeId,
    ) -> Expression {
        self.fit_element(&mut value, element);
        value
    }

    /// Notes that `with` gives the fields of `record` names of their own.
    pub(in crate::pascal::checker) fn note_element_alias(
        &mut self,
        alias: AliasId,
        record: &Expression,
    ) {
        if let Some(relation) = self.relation_around(record) {
            self.elements.aliases.insert(alias, relation);
        }
    }

    /// Notes that a statement may change `target`, so that a control variable's key is checked.
    pub(in crate::pascal::checker) fn note_element_change(&mut self, target: &Expression) {
        if let Some(control) = self.control_in(target) {
            self.elements.changes.entry(control).or_insert(target.span);
        }
    }

    /// Refuses an assignment to the key of a selected variable or of a control variable.
    pub(in crate::pascal::checker) fn check_element_assignment(&mut self, target: &Expression) {
        self.elements.assigned.extend(self.control_in(target));
        for part in std::iter::successors(Some(target), |part| part.container()) {
            let ExpressionKind::Field(record, field) = &part.kind else { continue };
            let Some(relation) = self.relation_around(record) else { continue };
            let (types, name) = (self.types(), self.types().fields[*field].name);
            let fields = types.components(record.ty);
            if types.key_of(relation).iter().any(|&at| fields[at].name.name == name.name) {
                let place = match self.control_in(target) {
                    Some(_) => "inside `for each`",
                    None => "in a selected variable",
                };
                let name = self.text(name.span);
                let message = format!("`{name}` is part of the key, and cannot be changed {place}");
                self.error(Fault::KeyChanged, target.span, message)
                    .help("delete the element, and insert one with the new key");
            }
        }
    }

    /// The type of the relation whose key `record` must keep.
    fn relation_around(&self, record: &Expression) -> Option<TypeId> {
        match record.kind {
            ExpressionKind::Variable(id) => self.elements.controls.get(&id).copied(),
            ExpressionKind::Alias(alias) => self.elements.aliases.get(&alias).copied(),
            _ => record.as_selected().map(|(relation, _)| relation.ty),
        }
    }

    fn control_in(&self, target: &Expression) -> Option<VariableId> {
        self.whole_of(target).filter(|id| self.elements.controls.contains_key(id))
    }

    /// A control variable is a copy. If the body assigns to it and never hands it on as a whole,
    /// it was probably meant to change the relation.
    fn warn_of_lost_change(&mut self, range: &Range, body: &Statement) {
        let is_control = |it: &Expression| it.as_variable() == Some(range.variable);
        let opens = |node: &Node| match node {
            Node::Expression(Expression { kind: ExpressionKind::Field(record, _), .. }) => {
                is_control(record)
            }
            Node::Statement(Statement { kind: StatementKind::With(_, pair), .. }) => {
                is_control(&pair.0)
            }
            _ => false,
        };
        let body = Node::from(body);
        if self.elements.assigned.contains(&range.variable)
            && !self.report.has_errors()
            && body.expressions().filter(|it| is_control(it)).count()
                == body.descendants().filter(opens).count()
        {
            let name = self.text(self.program.variables[range.variable].name.span);
            let message = format!("`{name}` is a copy, so this does not change the relation");
            let relation = self.text(range.relation.span);
            self.report
                .warning(None, self.elements.changes[&range.variable], message)
                .help(format!("follow it with `{relation} :& [{name}]`"));
        }
    }
}

fn statement(inner: RelationalStatement) -> StatementKind {
    StatementKind::Relational(Box::new(inner))
}
