//! Finds variables that are certainly used before they are assigned.
//!
//! Each body becomes a list of events in the order of the source. One pass over the list keeps the
//! variables that *may* have a value, a set that only grows, and a use of any other is reported.
//! What a loop assigns joins the set at the first branch inside the loop, since from there on the
//! statements may be those of a later round; at a label everything joins. `n := n + 1` gives `n`
//! no value that it did not have, and an array or record counts as assigned once any part is.

use rustc_hash::FxHashSet;
use source::{Sources, Span};

use crate::pascal::dialect::Rule;
use crate::pascal::library::Entry;
use crate::pascal::report::Reporter;
use crate::pascal::tree::*;

#[derive(Clone, Copy)]
enum Event {
    Use(VariableId, Span),
    Assign(VariableId),
    /// Another routine runs, and may assign what it can reach.
    Call,
    /// What follows may be skipped.
    Branch,
    /// A loop starts, and has so many events after this one.
    Loop(usize),
    Label,
}

pub fn check(program: &Program, sources: &Sources, report: &mut Reporter) {
    let bodies = program.routines.iter().filter_map(|(id, routine)| {
        let mut events = Events { program, list: Vec::new() };
        events.statement(routine.body.as_ref()?);
        Some((id, events.list))
    });
    let bodies: Vec<_> = bodies.collect();
    let mut flow = Flow::new(program, &bodies);
    if report.dialect.follows(Rule::GlobalsStartAsZero) {
        flow.assigned.extend(&program.routines[RoutineId::main()].variables);
    }
    for (routine, events) in &bodies {
        for (id, span) in flow.unassigned_uses(*routine, events) {
            let declared = program.variables[id].name.span;
            let name =
                &sources[declared.file].text()[declared.start as usize..declared.end as usize];
            report
                .warning(None, span, format!("`{name}` is used before it is assigned"))
                .help("a variable starts with no particular value, not with zero");
        }
    }
}

/// What is known of the assignments of the whole program.
struct Flow<'a> {
    program: &'a Program,
    /// Assigned by any statement at all.
    anywhere: FxHashSet<VariableId>,
    /// Assigned by a routine within the one that declares them.
    by_calls: FxHashSet<VariableId>,
    /// Those that may have a value at the present event, or have been reported.
    assigned: FxHashSet<VariableId>,
    /// Whether another module can assign the globals.
    shares_globals: bool,
}

impl<'a> Flow<'a> {
    fn new(program: &'a Program, bodies: &[(RoutineId, Vec<Event>)]) -> Self {
        let (mut anywhere, mut by_calls) = (FxHashSet::default(), FxHashSet::default());
        for (routine, events) in bodies {
            for event in events {
                if let Event::Assign(id) = *event {
                    anywhere.insert(id);
                    by_calls.extend((program.variables[id].owner != *routine).then_some(id));
                }
            }
        }
        let assigned = program.initial_values.iter().map(|value| value.0).collect();
        Self { program, anywhere, by_calls, assigned, shares_globals: program.shares_globals() }
    }

    fn unassigned_uses(&mut self, routine: RoutineId, events: &[Event]) -> Vec<(VariableId, Span)> {
        let (mut found, mut has_called) = (Vec::new(), false);
        // The events that a later round of the present loop has passed, and the end of those that
        // have been taken into account.
        let (mut round, mut settled) = (0..0, 0);
        for (index, &event) in events.iter().enumerate() {
            let passed = match event {
                Event::Use(id, span) => {
                    if self.lacks_value(id, routine, has_called) && self.assigned.insert(id) {
                        found.push((id, span));
                    }
                    continue;
                }
                Event::Loop(length) => {
                    round = index..round.end.max(index + 1 + length);
                    continue;
                }
                Event::Assign(_) | Event::Call => index..index + 1,
                Event::Branch => round.clone(),
                Event::Label => index..events.len(),
            };
            for event in events.get(passed.start.max(settled)..passed.end).unwrap_or_default() {
                match *event {
                    Event::Assign(id) if self.program.variables[id].owner == routine => {
                        self.assigned.insert(id);
                    }
                    Event::Call => has_called = true,
                    _ => {}
                }
            }
            settled = settled.max(passed.end);
        }
        found
    }

    fn lacks_value(&self, id: VariableId, routine: RoutineId, has_called: bool) -> bool {
        let variable = &self.program.variables[id];
        let is_shared = self.shares_globals && variable.owner == RoutineId::main();
        if variable.role != Role::Local {
            false
        } else if variable.owner == routine {
            !(has_called && (is_shared || self.by_calls.contains(&id)))
        } else {
            !is_shared && !self.anywhere.contains(&id)
        }
    }
}

/// Lists the events of one body.
struct Events<'a> {
    program: &'a Program,
    list: Vec<Event>,
}

impl Events<'_> {
    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Sequence(list) => list.iter().for_each(|part| self.statement(part)),
            StatementKind::Label(_) => self.list.push(Event::Label),
            StatementKind::Goto(_) => {}
            StatementKind::Assign(pair) => self.assignment(&pair.0, &pair.1),
            StatementKind::Evaluate(call) | StatementKind::Dispose(call, _) => self.value(call),
            StatementKind::If(arms, otherwise) => {
                for (condition, body) in arms {
                    self.value(condition);
                    self.branch(body);
                }
                otherwise.iter().for_each(|body| self.branch(body));
            }
            StatementKind::Case(case) => {
                self.value(&case.selector);
                let bodies = case.arms.iter().map(|arm| &arm.1).chain(&case.otherwise);
                bodies.for_each(|body| self.branch(body));
            }
            StatementKind::While(pair) => {
                self.value(&pair.0);
                self.list.push(Event::Branch);
                self.repeated(|this| this.statement(&pair.1));
            }
            StatementKind::Repeat(pair) => self.repeated(|this| {
                this.statement(&pair.0);
                this.value(&pair.1);
            }),
            StatementKind::For(it) => {
                self.controlled(&it.control, &[&it.first, &it.last], &it.body)
            }
            StatementKind::Forall(it) => self.controlled(&it.0, &[&it.1], &it.2),
            StatementKind::With(_, pair) => {
                self.change(&pair.0);
                self.statement(&pair.1);
            }
            _ => self.assume_assigned(statement.into()),
        }
    }

    fn branch(&mut self, body: &Statement) {
        self.list.push(Event::Branch);
        self.statement(body);
    }

    fn repeated(&mut self, body: impl FnOnce(&mut Self)) {
        let start = self.list.len();
        self.list.push(Event::Loop(0));
        body(self);
        self.list[start] = Event::Loop(self.list.len() - start - 1);
    }

    fn controlled(&mut self, control: &Expression, limits: &[&Expression], body: &Statement) {
        limits.iter().for_each(|limit| self.value(limit));
        self.change(control);
        self.list.push(Event::Branch);
        self.repeated(|this| this.statement(body));
    }

    fn assignment(&mut self, target: &Expression, value: &Expression) {
        let (start, whole) = (self.list.len(), target.root().as_variable());
        self.value(value);
        let uses_itself = |event: &Event| matches!(*event, Event::Use(id, _) if Some(id) == whole);
        if self.list[start..].iter().any(uses_itself) {
            self.selectors(target);
        } else {
            self.change(target);
        }
    }

    /// A variable that may be given a value.
    fn change(&mut self, variable: &Expression) {
        self.selectors(variable);
        self.list.extend(variable.root().as_variable().map(Event::Assign));
    }

    /// The indices and the pointer that select a variable.
    fn selectors(&mut self, variable: &Expression) {
        match &variable.kind {
            ExpressionKind::Variable(_) => {}
            ExpressionKind::Field(record, _) => self.selectors(record),
            ExpressionKind::Element(pair) => {
                self.selectors(&pair.0);
                self.value(&pair.1);
            }
            ExpressionKind::Target(pointer) => self.value(pointer),
            ExpressionKind::Unary(..) | ExpressionKind::Relational(_) => {
                self.assume_assigned(variable.into())
            }
            _ => self.operands(variable),
        }
    }

    fn value(&mut self, value: &Expression) {
        let types = &self.program.types;
        match &value.kind {
            ExpressionKind::Variable(_)
            | ExpressionKind::Field(..)
            | ExpressionKind::Element(_) => {
                self.selectors(value);
                // A copy of an array or record does no harm until a component is looked at.
                let is_looked_at = types.is_scalar(value.ty) || types.set_base(value.ty).is_some();
                let whole = value.root().as_variable().filter(|&id| {
                    is_looked_at && !types[self.program.variables[id].ty].has_relation
                });
                self.list.extend(whole.map(|id| Event::Use(id, value.span)));
            }
            ExpressionKind::Call(_, arguments) => {
                for argument in arguments {
                    match argument.mode {
                        Mode::Reference => self.change(&argument.value),
                        _ => self.value(&argument.value),
                    }
                }
                self.list.push(Event::Call);
            }
            ExpressionKind::Library(entry, arguments) if *entry != Entry::Card => {
                for argument in arguments {
                    match types.is_scalar(argument.ty) {
                        true => self.value(argument),
                        false => self.change(argument),
                    }
                }
            }
            ExpressionKind::Unary(Unary::Address, _) | ExpressionKind::Relational(_) => {
                self.assume_assigned(value.into())
            }
            ExpressionKind::Chain(first, steps) => {
                self.value(first);
                for (operation, operand) in steps {
                    // In `not first and (x = last)` the value of `last` matters only later.
                    let is_guarded = matches!(operation, Binary::And | Binary::Or);
                    self.list.extend(is_guarded.then_some(Event::Branch));
                    self.value(operand);
                }
            }
            _ => self.operands(value),
        }
    }

    fn operands(&mut self, value: &Expression) {
        for part in Node::from(value).parts() {
            if let Node::Expression(operand) = part {
                self.value(operand);
            }
        }
    }

    /// For what is not looked into: it may assign whatever it names or can call.
    fn assume_assigned(&mut self, node: Node) {
        self.list.extend(node.variables().map(Event::Assign));
        let is_call = |value: &Expression| matches!(value.kind, ExpressionKind::Call(..));
        self.list.extend(node.expressions().any(is_call).then_some(Event::Call));
        let is_jump =
            |node| matches!(node, Node::Statement(Statement { kind: StatementKind::Goto(_), .. }));
        self.list.extend(node.descendants().any(is_jump).then_some(Event::Branch));
    }
}
