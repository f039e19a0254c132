//! The passes between the front ends and the back end.

mod call_graph;
mod storage;
mod switches;
mod tidy;

pub use call_graph::CallGraph;

use crate::ir::{Definition, Module};

/// Leaves every routine without variables, switches or unreachable blocks.
pub fn run(module: &mut Module, _optimize: bool) {
    for data in module.symbols.items_mut() {
        if let Definition::Function(function) = &mut data.definition {
            switches::run(function);
            tidy::run(function);
            if let Err(fault) = function.verify() {
                panic!("{fault}\n{function}");
            }
            storage::run(function, |_| storage::Residence::Storage);
        }
    }
}
