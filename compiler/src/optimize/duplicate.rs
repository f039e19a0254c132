//! Copies small blocks to save jumps: the test of a `while` loop to the loop's end, and a
//! return to each jump that leads to it. Needs a routine without phis.

use rustc_hash::FxHashMap;

use super::tidy;
use crate::ir::*;

const LONGEST_LOOP_TEST: usize = 48;
const LONGEST_RETURN: usize = 2;

pub fn run(function: &mut Function) {
    let cfg = Cfg::new(function);
    let loops = Loops::new(function, &cfg);
    let exports = blocks_whose_values_leave(function);
    let mut changed = false;
    for &block in cfg.order.iter().filter(|&&block| !exports[block]) {
        let length = function.blocks[block].body.len();
        if let Some(around) = loops.headed_by(block) {
            let leaves = |from: Block| {
                let terminator = &function.blocks[from].terminator;
                let is_outside =
                    |next: &Block| next.index() < exports.len() && !loops.contains(around, *next);
                matches!(terminator, Terminator::Branch { .. })
                    && terminator.successors().iter().any(is_outside)
            };
            let latches = || {
                cfg.predecessors(block).iter().copied().filter(|&from| cfg.dominates(block, from))
            };
            if length <= LONGEST_LOOP_TEST && leaves(block) && !latches().any(leaves) {
                let test = copy_block(function, block);
                latches().for_each(|latch| function.blocks[latch].terminator.retarget(block, test));
                changed = true;
            }
        } else if length <= LONGEST_RETURN
            && matches!(function.blocks[block].terminator, Terminator::Return(_))
        {
            for &from in &cfg.predecessors(block)[cfg.predecessors(block).len().min(1)..] {
                let exit = copy_block(function, block);
                function.blocks[from].terminator.retarget(block, exit);
                changed = true;
            }
        }
    }
    if changed {
        tidy::run(function);
    }
}

/// Marks the blocks that define a value which another block uses.
fn blocks_whose_values_leave(function: &Function) -> Table<Block, bool> {
    let homes = function.homes();
    let mut exports = Table::filled(function.blocks.len(), false);
    for (block, data) in function.blocks.iter() {
        let mut note = |&operand: &Value| {
            if let Some(home) = homes[operand].filter(|&home| home != block) {
                exports[home] = true;
            }
        };
        data.body.iter().for_each(|&value| function.op(value).operands(&mut note));
        data.terminator.operands(&mut note);
    }
    exports
}

fn copy_block(function: &mut Function, original: Block) -> Block {
    let mut data = function.blocks[original].clone();
    let mut copies = FxHashMap::default();
    for value in &mut data.body {
        let mut instruction = function.instructions[*value].clone();
        instruction.op.map_values(|operand| copies.get(&operand).copied().unwrap_or(operand));
        let copy = function.instructions.push(instruction);
        copies.insert(std::mem::replace(value, copy), copy);
    }
    data.terminator
        .operands_mut(|operand| *operand = copies.get(operand).copied().unwrap_or(*operand));
    function.blocks.push(data)
}
