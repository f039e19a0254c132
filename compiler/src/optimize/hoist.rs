//! Moves loop-invariant computations in front of their loops, and leaves each loop a preheader.
//!
//! A check moves only if it is the first thing that the loop would do anyway, so the same error
//! is met after the same output.

use crate::ir::*;

pub fn run(function: &mut Function) {
    let (cfg, loops) = with_preheaders(function);
    let frequencies = loops.frequencies(function, &cfg);
    let mut homes = function.homes();
    for (around, data) in loops.loops.iter() {
        let Some(preheader) = loops.preheader(function, &cfg, around) else { continue };
        let writes = loops.writes(function, around);
        for &block in &data.blocks {
            if loops.innermost(block) != Some(around) || frequencies[block] < frequencies[preheader]
            {
                continue;
            }
            let mut comes_first = block == data.header;
            let mut body = std::mem::take(&mut function.blocks[block].body);
            body.retain(|&value| {
                let mut is_invariant = true;
                function.op(value).operands(|&operand| {
                    is_invariant &= homes[operand].is_none_or(|home| !loops.contains(around, home));
                });
                if is_invariant && can_move(function, value, &writes, comes_first) {
                    function.blocks[preheader].body.push(value);
                    homes[value] = Some(preheader);
                    return false;
                }
                comes_first &= !function.can_trap(value) && function.write_of(value).is_none();
                true
            });
            function.blocks[block].body = body;
        }
    }
}

/// Gives each loop one block through which it is entered, and returns the new analyses.
pub fn with_preheaders(function: &mut Function) -> (Cfg, Loops) {
    let cfg = Cfg::new(function);
    let loops = Loops::new(function, &cfg);
    let count = function.blocks.len();
    for (around, data) in loops.loops.iter() {
        if loops.preheader(function, &cfg, around).is_none() {
            add_preheader(function, &cfg, data.header);
        }
    }
    if function.blocks.len() == count {
        return (cfg, loops);
    }
    let cfg = Cfg::new(function);
    let loops = Loops::new(function, &cfg);
    (cfg, loops)
}

fn add_preheader(function: &mut Function, cfg: &Cfg, header: Block) {
    let entries: Vec<Block> = cfg
        .predecessors(header)
        .iter()
        .copied()
        .filter(|&from| !cfg.dominates(header, from))
        .collect();
    if let [only] = entries[..] {
        function.split_edge(only, header);
        return;
    }
    let preheader = function.add_block(Terminator::Jump(header), function.blocks[entries[0]].site);
    entries.iter().for_each(|&from| function.blocks[from].terminator.retarget(header, preheader));
    for phi in function.phis(header).to_vec() {
        let outside = entries.iter().map(|&from| (from, function.incoming(phi, from))).collect();
        let merged = function.append(preheader, Op::Phi(outside), Some(function.type_of(phi)));
        if let Op::Phi(inputs) = &mut function.instructions[phi].op {
            inputs.retain(|input| !entries.contains(&input.0));
            inputs.push((preheader, merged));
        }
    }
}

fn can_move(function: &Function, value: Value, writes: &[Write], comes_first: bool) -> bool {
    match *function.op(value) {
        Op::Load(width, from) => {
            width.value_type() == Type::Int
                && (comes_first || function.is_always_there(from))
                && !writes.iter().any(|write| write.may_change(from, width.bytes()))
        }
        Op::Call(ref call) => call.effect == CallEffect::Pure && comes_first,
        Op::Unary(..)
        | Op::Binary(..)
        | Op::Compare(_)
        | Op::Address(_)
        | Op::CheckRange(_)
        | Op::TrapIf(..) => comes_first || !function.can_trap(value),
        _ => false,
    }
}
