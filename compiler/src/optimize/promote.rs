//! Keeps a word of storage in a register through a loop that changes it only by name, such as a
//! global counter. The stores stay, so the dump and all other code see the true value.

use super::{hoist, ssa};
use crate::ir::*;

/// More would crowd out the loop's other values.
const MOST_PER_LOOP: usize = 3;

pub fn run(function: &mut Function) {
    let is_candidate = |value: Value| matches!(function.op(value), Op::Store(Width::Word, to, _) if to.index.is_none());
    if !function.placed().any(is_candidate) {
        return;
    }
    let (cfg, loops) = hoist::with_preheaders(function);
    let frequencies = loops.frequencies(function, &cfg);
    let before = function.variables.len();
    for around in loops.loops.indices().rev() {
        let Some(preheader) = loops.preheader(function, &cfg, around) else { continue };
        let mut words = promotable(function, &loops, around, &frequencies);
        words.retain(|word| word.1 >= frequencies[loops.loops[around].header] / 2.0);
        words.sort_by(|a, b| b.1.total_cmp(&a.1));
        for &(word, _) in words.iter().take(MOST_PER_LOOP) {
            promote(function, word, preheader, &loops.loops[around].blocks);
        }
    }
    if function.variables.len() > before {
        ssa::convert(function);
    }
}

/// The words that the loop stores into directly and in no other way, with how often it loads them.
fn promotable(
    function: &Function,
    loops: &Loops,
    around: Loop,
    frequencies: &Table<Block, f32>,
) -> Vec<(Memory, f32)> {
    let writes = loops.writes(function, around);
    let mut words: Vec<(Memory, f32)> = Vec::new();
    for &write in &writes {
        let Write::Bytes(word, 4) = write else { continue };
        let is_direct = |other: &Write| {
            matches!(*other, Write::Bytes(same, 4) if same == word) || !other.may_change(word, 4)
        };
        if function.is_always_there(word)
            && writes.iter().all(is_direct)
            && words.iter().all(|known| known.0 != word)
        {
            words.push((word, 0.0));
        }
    }
    for &block in &loops.loops[around].blocks {
        for &value in &function.blocks[block].body {
            match (function.op(value), function.write_of(value)) {
                (Op::Load(Width::Word, from), _) => {
                    words
                        .iter_mut()
                        .filter(|word| word.0 == *from)
                        .for_each(|word| word.1 += frequencies[block]);
                }
                (Op::Store(Width::Word, ..), _) => {}
                (_, Some(Write::Bytes(to, _))) => words.retain(|word| word.0 != to),
                _ => {}
            }
        }
    }
    words
}

fn promote(function: &mut Function, word: Memory, preheader: Block, blocks: &[Block]) {
    let variable = function.variables.push(Type::Int);
    let initial = function.append(preheader, Op::Load(Width::Word, word), Some(Type::Int));
    function.append(preheader, Op::Set(variable, initial), None);
    for &block in blocks {
        for value in std::mem::take(&mut function.blocks[block].body) {
            function.blocks[block].body.push(value);
            match *function.op(value) {
                Op::Load(Width::Word, from) if from == word => {
                    function.instructions[value].op = Op::Get(variable)
                }
                Op::Store(Width::Word, to, stored) if to == word => {
                    _ = function.append(block, Op::Set(variable, stored), None)
                }
                _ => {}
            }
        }
    }
}
