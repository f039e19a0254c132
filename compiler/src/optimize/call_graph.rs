//! Which routines of a module call which.

use crate::ir::*;

pub struct CallGraph {
    /// Every routine, after those that it calls, except around a cycle.
    pub callees_first: Vec<Symbol>,
    /// Whether a routine is exported or has its address taken.
    pub has_outer_entry: Table<Symbol, bool>,
    /// The number of direct calls of each symbol.
    pub call_counts: Table<Symbol, u32>,
    /// Marks at least one routine of each recursive cycle: the one by which it is entered.
    pub is_on_cycle: Table<Symbol, bool>,
}

impl CallGraph {
    pub fn new(module: &Module) -> Self {
        let count = module.symbols.len();
        let mut has_outer_entry: Table<Symbol, bool> =
            module.symbols.items().map(|data| data.export.is_some()).collect();
        if let Some(routine) = &module.os_routine {
            has_outer_entry[routine.body] = true;
        }
        let mut callees: Table<Symbol, Vec<Symbol>> = Table::filled(count, Vec::new());
        let mut call_counts = Table::filled(count, 0);
        for (symbol, data) in module.symbols.iter() {
            match &data.definition {
                Definition::Data(data) => data
                    .addresses
                    .iter()
                    .for_each(|constant| has_outer_entry[constant.target] = true),
                Definition::Function(function) => {
                    for op in function.placed().map(|value| function.op(value)) {
                        if let Op::Call(call) = op
                            && let Callee::Direct(callee) = call.callee
                        {
                            callees[symbol].push(callee);
                            call_counts[callee] += 1;
                        }
                        op.memories(|memory| {
                            if let Base::Symbol(target) = memory.base {
                                has_outer_entry[target] = true;
                            }
                        });
                    }
                }
                _ => {}
            }
        }
        let mut callees_first = postorder(&callees);
        callees_first.retain(|&symbol| module.function(symbol).is_some());
        let (mut is_listed, mut is_on_cycle) =
            (Table::filled(count, false), Table::filled(count, false));
        for &symbol in &callees_first {
            callees[symbol].iter().for_each(|&callee| is_on_cycle[callee] |= !is_listed[callee]);
            is_listed[symbol] = true;
        }
        Self { callees_first, has_outer_entry, call_counts, is_on_cycle }
    }
}

fn postorder(callees: &Table<Symbol, Vec<Symbol>>) -> Vec<Symbol> {
    let mut order = Vec::with_capacity(callees.len());
    let mut seen = Table::filled(callees.len(), false);
    let mut stack = Vec::new();
    for root in callees.indices() {
        if !std::mem::replace(&mut seen[root], true) {
            stack.push((root, callees[root].iter()));
        }
        while let Some((symbol, waiting)) = stack.last_mut() {
            match waiting.find(|&&callee| !std::mem::replace(&mut seen[callee], true)) {
                Some(&callee) => stack.push((callee, callees[callee].iter())),
                None => {
                    order.push(*symbol);
                    stack.pop();
                }
            }
        }
    }
    order
}
