//! Decides where variables live, trading a few instructions for a full post-mortem dump.
//!
//! A variable in a register is lost to the dump once the register is used again. Storing each
//! assignment as well prevents that, and is done wherever it is estimated to cost little.

use super::storage::Residence;
use super::{CallGraph, ssa};
use crate::ir::*;

/// The share of a routine's time that may go on such stores.
const SHARE: f32 = 0.03;
/// The stores that a routine may execute in a whole run, whatever their share.
const FREE_STORES: f32 = 400.0;
/// Assumed instructions in a call of the run-time library.
const LIBRARY_CALL: f32 = 100.0;
/// Variables beyond these, the least used, live in storage.
const MOST_IN_REGISTERS: usize = 200;
/// So do those that would bring the inputs of a routine's phis beyond this number, and this many
/// more for each instruction. Only a maze of jumps comes near it.
const FREE_PHI_INPUTS: usize = 20_000;
const PHI_INPUTS_PER_INSTRUCTION: usize = 2;

/// How often each routine is expected to be called in a run; infinite where there is no telling.
pub fn expected_runs(module: &Module, graph: &CallGraph) -> Table<Symbol, f32> {
    let mut runs = Table::filled(module.symbols.len(), 0.0);
    for &symbol in graph.callees_first.iter().rev() {
        let Some(function) = module.function(symbol) else { continue };
        let is_main = module.start.is_some_and(|start| refers_to(module, start.descriptor, symbol));
        if graph.has_outer_entry[symbol] {
            runs[symbol] += if is_main { 1.0 } else { f32::INFINITY };
        }
        if graph.is_on_cycle[symbol] {
            runs[symbol] = f32::INFINITY;
        }
        if function.calls().next().is_none() {
            continue;
        }
        let cfg = Cfg::new(function);
        let loops = Loops::new(function, &cfg);
        for &block in &cfg.order {
            // A loop around a call may well be long.
            let each = if loops.depth(block) == 0 { runs[symbol] } else { f32::INFINITY };
            for &value in &function.blocks[block].body {
                if let Op::Call(call) = function.op(value)
                    && let Callee::Direct(callee) = call.callee
                {
                    runs[callee] += each;
                }
            }
        }
    }
    runs
}

fn refers_to(module: &Module, data: Symbol, target: Symbol) -> bool {
    matches!(&module.symbols[data].definition,
        Definition::Data(data) if data.addresses.iter().any(|constant| constant.target == target))
}

#[derive(Clone, Copy, Default)]
struct Usage {
    reads: f32,
    writes: f32,
    is_written_in_loop: bool,
}

pub fn choose(module: &Module, symbol: Symbol, runs: f32) -> Table<Variable, Residence> {
    let function = module.function(symbol).expect("a routine");
    if function.can_be_resumed() {
        return Table::filled(function.variables.len(), Residence::Storage);
    }
    let (usage, time) = measure(module, function);
    let mut residences = Table::filled(function.variables.len(), Residence::Register);
    let count = function.variables.len();
    if count > MOST_IN_REGISTERS || count * function.blocks.len() > FREE_PHI_INPUTS {
        let mut by_use: Vec<Variable> = function.variables.indices().collect();
        by_use.sort_by(|&a, &b| usage[b].reads.total_cmp(&usage[a].reads));
        let budget = FREE_PHI_INPUTS + PHI_INPUTS_PER_INSTRUCTION * function.size();
        by_use[ssa::affordable(function, &by_use[..count.min(MOST_IN_REGISTERS)], budget)..]
            .iter()
            .for_each(|&variable| residences[variable] = Residence::Storage);
    }
    let mut shown: Vec<Variable> = function.shown_variables().collect();
    shown.sort_by(|&a, &b| usage[a].writes.total_cmp(&usage[b].writes));
    let (mut shared, mut free) = (SHARE * time, FREE_STORES / runs.max(1.0));
    for variable in shown {
        let Usage { reads, writes, is_written_in_loop } = usage[variable];
        let cost = writes + 1.0;
        let budget = if !is_written_in_loop && cost <= free { &mut free } else { &mut shared };
        // A variable that is never read can only be there for the dump.
        let is_worthwhile = cost <= *budget || (reads == 0.0 && !is_written_in_loop);
        if residences[variable] == Residence::Register && writes > 0.0 && is_worthwhile {
            *budget -= cost;
            residences[variable] = Residence::Mirrored;
        }
    }
    residences
}

/// The use of each variable, and the instructions executed, in one call.
fn measure(module: &Module, function: &Function) -> (Table<Variable, Usage>, f32) {
    let cfg = Cfg::new(function);
    let loops = Loops::new(function, &cfg);
    let frequencies = loops.frequencies(function, &cfg);
    let mut usage = Table::filled(function.variables.len(), Usage::default());
    let mut time = 0.0;
    for &block in &cfg.order {
        let frequency = frequencies[block];
        for &value in &function.blocks[block].body {
            match *function.op(value) {
                Op::Get(variable) => usage[variable].reads += frequency,
                Op::Set(variable, _) => {
                    usage[variable].writes += frequency;
                    usage[variable].is_written_in_loop |= loops.depth(block) > 0;
                }
                Op::Call(ref call) if is_library_call(module, call) => {
                    time += LIBRARY_CALL * frequency
                }
                _ => time += frequency,
            }
        }
    }
    (usage, time)
}

fn is_library_call(module: &Module, call: &Call) -> bool {
    let Callee::Direct(callee) = call.callee else { return false };
    call.effect == CallEffect::Any
        && matches!(module.symbols[callee].definition, Definition::External { .. })
}
