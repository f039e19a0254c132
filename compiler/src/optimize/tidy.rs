//! Tidies the control flow: drops unreachable blocks, bypasses empty ones and merges chains.

use crate::ir::*;

pub fn run(function: &mut Function) {
    bypass_empty_blocks(function);
    let cfg = Cfg::new(function);
    drop_unreachable(function, &cfg);
    merge_chains(function, &cfg);
}

/// Ends `block` with a jump to `target`, which was one of its successors.
pub fn replace_by_jump(function: &mut Function, block: Block, target: Block) {
    let old = std::mem::replace(&mut function.blocks[block].terminator, Terminator::Jump(target));
    for abandoned in old.successors().into_iter().filter(|&next| next != target) {
        function.edit_phis(abandoned, |inputs| inputs.retain(|input| input.0 != block));
    }
}

fn bypass_empty_blocks(function: &mut Function) {
    let next_of = |function: &Function, block: Block| match function.blocks[block] {
        BlockData { terminator: Terminator::Jump(next), ref body, .. } if body.is_empty() => {
            (function.phi_count(next) == 0).then_some(next)
        }
        _ => None,
    };
    let mut destinations: Table<Block, Option<Block>> = Table::filled(function.blocks.len(), None);
    let mut path = Vec::new();
    for start in function.blocks.indices() {
        // Each block on the path first leads to itself, which ends the walk round an empty loop.
        let mut block = start;
        while destinations[block].is_none() {
            destinations[block] = Some(block);
            path.push(block);
            block = next_of(function, block).unwrap_or(block);
        }
        let end = destinations[block];
        path.drain(..).for_each(|passed| destinations[passed] = end);
    }
    for block in function.blocks.items_mut() {
        block.terminator.map_targets(|target| destinations[target].unwrap_or(target));
        if let Terminator::Branch { then, otherwise, .. } = block.terminator
            && then == otherwise
        {
            block.terminator = Terminator::Jump(then);
        }
    }
}

fn drop_unreachable(function: &mut Function, cfg: &Cfg) {
    for block in function.blocks.indices() {
        if cfg.is_reachable(block) {
            function.edit_phis(block, |inputs| inputs.retain(|input| cfg.is_reachable(input.0)));
        } else {
            function.blocks[block].body = Vec::new();
            function.blocks[block].terminator = Terminator::Unreachable;
        }
    }
}

/// Joins each block to its successor where neither has another neighbour on that edge.
fn merge_chains(function: &mut Function, cfg: &Cfg) {
    let mut replacements = Replacements::default();
    for &block in &cfg.order {
        while let Terminator::Jump(next) = function.blocks[block].terminator
            && cfg.predecessors(next).len() == 1
        {
            for &phi in function.phis(next) {
                replacements.add(phi, function.incoming(phi, block));
            }
            let site = function.blocks[next].site;
            let emptied = BlockData { body: Vec::new(), terminator: Terminator::Unreachable, site };
            let BlockData { body, terminator, site } =
                std::mem::replace(&mut function.blocks[next], emptied);
            for after in terminator.successors() {
                function.rename_predecessor(after, next, block);
            }
            let merged = &mut function.blocks[block];
            merged.body.extend(body);
            (merged.terminator, merged.site) = (terminator, site);
        }
    }
    replacements.apply(function);
}
