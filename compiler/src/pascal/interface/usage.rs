//! Which variables a program looks into, as opposed to only handing them to routines.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::pascal::tree::*;
use crate::pascal::types::{FieldId, TypeId};

/// Storage as far as this analysis tells it apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Storage {
    Variable(VariableId),
    /// A field of any record, or any dynamic variable of a type.
    Field(FieldId),
    Heap(TypeId),
    /// What the calls give for a parameter of an external routine.
    Argument(RoutineId, usize),
}

pub struct Usage {
    /// What the program reads, or sets to anything but zero.
    touched: FxHashSet<Storage>,
    mentioned: FxHashSet<Storage>,
    /// For each FORTRAN routine, the fewest arguments that a call gives.
    fewest_arguments: FxHashMap<RoutineId, usize>,
    /// Pairs that a `var` parameter makes the same storage.
    aliases: FxHashMap<Storage, Vec<Storage>>,
}

impl Usage {
    pub fn new(program: &Program) -> Self {
        let mut usage = Self {
            touched: program.initial_values.iter().map(|it| Storage::Variable(it.0)).collect(),
            mentioned: FxHashSet::default(),
            fewest_arguments: FxHashMap::default(),
            aliases: FxHashMap::default(),
        };
        for routine in program.routines.items() {
            routine.body.iter().for_each(|body| usage.visit(program, body));
            if routine.linkage != Linkage::Private {
                usage.touched.extend(routine.parameters.iter().map(|&id| Storage::Variable(id)));
            }
        }
        let mut pending: Vec<_> = usage.touched.iter().copied().collect();
        while let Some(storage) = pending.pop() {
            let others = usage.aliases.remove(&storage).unwrap_or_default();
            pending.extend(others.into_iter().filter(|&other| usage.touched.insert(other)));
        }
        usage
    }

    /// Whether every call gives this parameter storage that the program itself leaves alone.
    pub fn is_work_area(&self, routine: RoutineId, position: usize) -> bool {
        let argument = Storage::Argument(routine, position);
        self.mentioned.contains(&argument) && !self.touched.contains(&argument)
    }

    pub fn mentions_variable(&self, id: VariableId) -> bool {
        self.mentioned.contains(&Storage::Variable(id))
    }

    pub fn mentions_field(&self, id: FieldId) -> bool {
        self.mentioned.contains(&Storage::Field(id))
    }

    pub fn fewest_arguments(&self, routine: RoutineId) -> Option<usize> {
        self.fewest_arguments.get(&routine).copied()
    }

    fn visit(&mut self, program: &Program, body: &Statement) {
        // Each node comes before its parts, so a statement or a call can excuse them.
        let mut excused: FxHashSet<*const Expression> = FxHashSet::default();
        for node in Node::from(body).descendants() {
            let expression = match node {
                Node::Expression(expression) => expression,
                Node::Statement(Statement { kind: StatementKind::Assign(pair), .. }) => {
                    if matches!(pair.1.constant(), Some(Constant::Ordinal(0) | Constant::Real(0))) {
                        excused.extend(path(&pair.0).map(std::ptr::from_ref));
                    }
                    continue;
                }
                _ => continue,
            };
            if let ExpressionKind::Call(callee, arguments) = &expression.kind
                && let ExpressionKind::Routine(id) = callee.kind
            {
                let fewest = self.fewest_arguments.entry(id).or_insert(arguments.len());
                *fewest = arguments.len().min(*fewest);
                for (position, argument) in arguments.iter().enumerate() {
                    if self.bind(program, id, position, argument) {
                        excused.extend(path(&argument.value).map(std::ptr::from_ref));
                    }
                }
            }
            let is_touched = !excused.remove(&std::ptr::from_ref(expression));
            self.mentioned.extend(storage(expression));
            self.touched.extend(storage(expression).filter(|_| is_touched));
        }
    }

    /// Returns whether the parameter stands for the argument's own storage.
    fn bind(
        &mut self,
        program: &Program,
        id: RoutineId,
        position: usize,
        argument: &Argument,
    ) -> bool {
        let routine = &program.routines[id];
        let parameter = match (routine.linkage, routine.parameters.get(position)) {
            (Linkage::Fortran(_), _) => Storage::Argument(id, position),
            (_, Some(&variable)) => Storage::Variable(variable),
            _ => return false,
        };
        self.mentioned.insert(parameter);
        let given =
            path(&argument.value).find_map(storage).filter(|_| argument.mode == Mode::Reference);
        let Some(given) = given else {
            self.touched.insert(parameter);
            return false;
        };
        self.aliases.entry(given).or_default().push(parameter);
        if !matches!(parameter, Storage::Argument(..)) {
            self.aliases.entry(parameter).or_default().push(given);
        }
        true
    }
}

/// A variable, then the array or record that holds it, and so on.
fn path(variable: &Expression) -> impl Iterator<Item = &Expression> {
    std::iter::successors(Some(variable), |part| part.container())
}

fn storage(expression: &Expression) -> Option<Storage> {
    match expression.kind {
        ExpressionKind::Variable(id) => Some(Storage::Variable(id)),
        ExpressionKind::Field(_, id) => Some(Storage::Field(id)),
        ExpressionKind::Target(_) => Some(Storage::Heap(expression.ty)),
        _ => None,
    }
}
