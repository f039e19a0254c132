//! Finds the variables whose values may come from an earlier call.

use crate::ir::{Block, Function, Index, Op, Table, Variable};

pub type Uses = Table<Variable, Usage>;

#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub is_set: bool,
    /// Whether some path reads it before it sets it.
    pub is_live_on_entry: bool,
}

/// A set of as many variables as are followed through the routine at a time.
type Mask = u128;
const BATCH: usize = Mask::BITS as usize;

/// Looks at the paths from `start`.
pub fn analyse(function: &Function, start: Block) -> Uses {
    let mut uses = Table::filled(function.variables.len(), Usage::default());
    let mut batches = vec![Vec::new(); function.variables.len().div_ceil(BATCH)];
    for (block, data) in function.blocks.iter() {
        for &value in &data.body {
            let (variable, is_set) = match *function.op(value) {
                Op::Get(variable) => (variable, false),
                Op::Set(variable, _) => (variable, true),
                _ => continue,
            };
            uses[variable].is_set |= is_set;
            batches[variable.index() / BATCH].push((
                block,
                1 << (variable.index() % BATCH),
                is_set,
            ));
        }
    }
    for (number, accesses) in batches.iter().enumerate() {
        let live = read_before_set(function, start, accesses);
        for bit in (0..BATCH).filter(|bit| live >> bit & 1 == 1) {
            uses[Variable::new(number * BATCH + bit)].is_live_on_entry = true;
        }
    }
    uses
}

/// `accesses` are in the order of each block's code.
fn read_before_set(function: &Function, start: Block, accesses: &[(Block, Mask, bool)]) -> Mask {
    let mut sets: Table<Block, Mask> = Table::filled(function.blocks.len(), 0);
    let (mut early_reads, mut unset) = (sets.clone(), sets.clone());
    for &(block, variable, is_set) in accesses {
        match is_set {
            true => sets[block] |= variable,
            false => early_reads[block] |= variable & !sets[block],
        }
    }
    let (mut pending, mut live) = (vec![(start, Mask::MAX)], 0);
    while let Some((block, arriving)) = pending.pop() {
        let new = arriving & !unset[block];
        unset[block] |= new;
        live |= new & early_reads[block];
        let leaving = new & !sets[block] & !live;
        if leaving != 0 {
            let successors = function.blocks[block].terminator.successors();
            pending.extend(successors.into_iter().map(|next| (next, leaving)));
        }
    }
    live
}
