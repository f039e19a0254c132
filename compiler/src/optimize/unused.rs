//! Removes the routines of a library module that no entry leads to, and their external names.
//!
//! Every module of the run-time library gets a copy of the helpers in the files that it includes.
//! A program's own unused routines stay, for its listing and its coverage.

use crate::ir::*;

/// Needs a module whose only ways in are its exports and its address constants.
pub fn run(module: &mut Module) {
    let mut is_reached = Table::filled(module.symbols.len(), false);
    let mut waiting = Vec::new();
    for (symbol, data) in module.symbols.iter() {
        if data.export.is_some() || matches!(data.definition, Definition::Data(_)) {
            waiting.push(symbol);
        }
    }
    while let Some(symbol) = waiting.pop() {
        if std::mem::replace(&mut is_reached[symbol], true) {
            continue;
        }
        match &module.symbols[symbol].definition {
            Definition::Data(data) => waiting.extend(data.addresses.iter().map(|it| it.target)),
            Definition::Function(function) => add_references(function, &mut waiting),
            _ => {}
        }
    }
    for symbol in is_reached.indices().filter(|&symbol| !is_reached[symbol]) {
        module.symbols[symbol].definition = Definition::Absent;
    }
}

fn add_references(function: &Function, symbols: &mut Vec<Symbol>) {
    for op in function.placed().map(|value| function.op(value)) {
        if let Op::Call(call) = op
            && let Callee::Direct(callee) = call.callee
        {
            symbols.push(callee);
        }
        op.memories(|memory| {
            if let Base::Symbol(target) = memory.base {
                symbols.push(target);
            }
        });
    }
}
