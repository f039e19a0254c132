//! Moves a computation past a branch when only one side needs it.

use crate::ir::*;

/// How many branches a computation may pass.
const REACH: usize = 16;

pub fn run(function: &mut Function) {
    let cfg = Cfg::new(function);
    let loops = Loops::new(function, &cfg);
    let mut users = Users { cfg: &cfg, common: Table::filled(function.instructions.len(), None) };
    let mut writes = Table::filled(function.blocks.len(), false);
    for &block in &cfg.order {
        for &value in &function.blocks[block].body {
            writes[block] |= function.write_of(value).is_some();
            match *function.op(value) {
                Op::Phi(ref inputs) => {
                    inputs.iter().for_each(|&(from, input)| users.note(input, from))
                }
                Op::Describe(_, Some(description)) => users.note(description.value, block),
                _ => {}
            }
        }
    }
    let is_clear_path = |from: Block, to: Block| {
        let mut above =
            std::iter::successors(cfg.only_predecessor(to), |&block| cfg.only_predecessor(block));
        let end = above.by_ref().take(REACH).find(|&block| block == from || writes[block]);
        end == Some(from) && loops.innermost(from) == loops.innermost(to)
    };
    for &block in cfg.order.iter().rev() {
        function.blocks[block].terminator.operands(|&operand| users.note(operand, block));
        let mut kept = Vec::with_capacity(function.blocks[block].body.len());
        let mut written_later = false;
        while let Some(value) = function.blocks[block].body.pop() {
            let is_phi = matches!(function.op(value), Op::Phi(_));
            let can_move = function.is_removable(value)
                && !is_phi
                && !matches!(function.op(value), Op::Parameter(_))
                && !written_later;
            let target = users.common[value]
                .filter(|&target| can_move && target != block && is_clear_path(block, target));
            match target {
                Some(target) => {
                    let after_phis = function.phi_count(target);
                    function.blocks[target].body.insert(after_phis, value);
                }
                None => kept.push(value),
            }
            written_later |= function.write_of(value).is_some();
            if !is_phi {
                function
                    .op(value)
                    .operands(|&operand| users.note(operand, target.unwrap_or(block)));
            }
        }
        kept.reverse();
        function.blocks[block].body = kept;
    }
}

/// The latest block that comes before all uses of each value seen so far.
struct Users<'a> {
    cfg: &'a Cfg,
    common: Table<Value, Option<Block>>,
}

impl Users<'_> {
    fn note(&mut self, value: Value, block: Block) {
        let common =
            self.common[value].map_or(block, |known| self.cfg.common_dominator(known, block));
        self.common[value] = Some(common);
    }
}
