//! The passes between the front ends and the back end, one to a file.
//!
//! No pass changes what a program prints, or which check fails first.

mod addresses;
mod bounds;
mod branches;
mod call_graph;
mod checks;
mod dead;
mod duplicate;
mod fold;
mod hoist;
mod induction;
mod inline;
mod interval;
mod loads;
mod promote;
mod simplify;
mod sink;
mod ssa;
mod storage;
mod switches;
mod tidy;
mod visibility;

pub use call_graph::CallGraph;

use crate::ir::{Cfg, Definition, Function, Module, Symbol};
use inline::Inliner;
use storage::Residence;

/// A routine with more instructions is translated as it stands, so that time stays linear.
const LARGEST_OPTIMIZED: usize = 30_000;

/// Leaves every routine without variables, switches or unreachable blocks.
pub fn run(module: &mut Module, optimize: bool) {
    let graph = CallGraph::new(module);
    let is_optimized = |function: &Function| optimize && function.size() <= LARGEST_OPTIMIZED;
    let mut chosen = Vec::new();
    for &symbol in &graph.callees_first {
        let function = function_mut(module, symbol);
        pass("switches", function, switches::run);
        pass("tidy", function, tidy::run);
        if is_optimized(function) {
            pass("duplicate", function, duplicate::run);
            chosen.push(symbol);
        } else {
            pass("storage", function, |function| storage::run(function, |_| Residence::Storage));
        }
    }
    if chosen.is_empty() {
        return;
    }
    let runs = visibility::expected_runs(module, &graph);
    let mut inliner = Inliner::new(&graph);
    for symbol in chosen {
        let residences = visibility::choose(module, symbol, runs[symbol]);
        let function = function_mut(module, symbol);
        pass("storage", function, |function| {
            storage::run(function, |variable| residences[variable])
        });
        pass("ssa", function, ssa::run);
        pass("inline", function, |function| inliner.expand_calls(function));
        clean_up(function);
        inliner.offer(symbol, function);
        improve(function);
    }
    inliner.drop_absorbed(module);
}

/// The passes that follow inlining.
fn improve(function: &mut Function) {
    if pass("branches", function, branches::run) {
        pass("sink", function, sink::run);
    }
    let cfg = Cfg::new(function);
    let has_loops = cfg.order.iter().any(|&block| cfg.has_back_edge(block));
    if has_loops {
        pass("promote", function, promote::run);
    }
    if pass("checks", function, checks::run) {
        clean_up(function);
    }
    if has_loops {
        pass("hoist", function, hoist::run);
    }
    if pass("addresses", function, addresses::run) {
        pass("simplify", function, simplify::keeping_shape);
        pass("dead", function, dead::run);
        if has_loops {
            pass("hoist", function, hoist::run);
        }
    }
    if has_loops {
        pass("induction", function, induction::run);
        pass("dead", function, dead::run);
    }
}

/// Simplifies until the control flow stops changing.
fn clean_up(function: &mut Function) {
    for _ in 0..4 {
        let branches_decided = pass("simplify", function, simplify::run);
        pass("dead", function, dead::run);
        pass("tidy", function, tidy::run);
        if !branches_decided {
            break;
        }
    }
}

/// Runs one pass. Debug builds then check the routine, and name the pass that broke it.
fn pass<T>(name: &str, function: &mut Function, run: impl FnOnce(&mut Function) -> T) -> T {
    let result = run(function);
    if cfg!(debug_assertions)
        && let Err(fault) = function.verify()
    {
        panic!("after `{name}`, {fault}\n{function}");
    }
    result
}

fn function_mut(module: &mut Module, symbol: Symbol) -> &mut Function {
    match &mut module.symbols[symbol].definition {
        Definition::Function(function) => function,
        _ => unreachable!("the call graph lists only routines"),
    }
}
