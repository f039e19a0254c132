//! The ends of blocks.

use super::test::ALWAYS;
use super::*;
use crate::backend::pairs::{LoopStep, StepKind};

impl Emitter<'_> {
    /// A block that would hold nothing but a jump is passed over by all that lead to it.
    pub(super) fn find_destinations(&self) -> Table<Block, Block> {
        let mut destinations: Table<Block, Block> = self.function.blocks.indices().collect();
        let follow = |destinations: &Table<Block, Block>, mut block: Block| {
            while destinations[block] != block {
                block = destinations[block];
            }
            block
        };
        for &block in self.plan.shaped.layout[1..].iter().rev() {
            let data = &self.function.blocks[block];
            if let Terminator::Jump(target) = data.terminator
                && block != self.framed_from
                && self.is_silent(block)
                && self.phi_moves(block, target).is_empty()
                && self.loop_pairs_filled_in(block).is_empty()
            {
                // An endless empty loop ends up leading to itself, and so keeps its jump.
                destinations[block] = follow(&destinations, target);
            }
        }
        destinations.indices().map(|block| follow(&destinations, block)).collect()
    }

    pub(super) fn terminator(&mut self, block: Block, following: Option<Block>) {
        match self.function.blocks[block].terminator {
            Terminator::Jump(target) => {
                self.move_all(self.phi_moves(block, target));
                for (register, value) in self.loop_pairs_filled_in(block) {
                    self.load_into(register, value);
                }
                match self
                    .loop_test_at(target)
                    .filter(|_| Some(self.destinations[target]) != following)
                {
                    Some(latch) => {
                        self.site = self.function.blocks[latch].site;
                        self.held.clear();
                        self.terminator(latch, following);
                    }
                    None => self.jump(target, following),
                }
            }
            Terminator::Branch { test, then, otherwise } => {
                match self.plan.allocation.pairs.steps.get(&block) {
                    Some(&step) => {
                        self.step_and_branch(step, test.relation, [then, otherwise], following)
                    }
                    None => self.test_and_branch(test, [then, otherwise], following),
                }
            }
            Terminator::JumpTable { index, ref targets } => {
                let index = self.in_register_or(index, Register::ENTRY);
                let doubled = Indexed { storage: Storage::at(index, 0), index: Some(index) };
                self.rx(Machine::LA, Register::ENTRY, doubled);
                self.push(Item::JumpTable(
                    targets.iter().map(|&target| self.label_of(target)).collect(),
                ));
            }
            Terminator::Return(result) => self.epilogue(result),
            Terminator::Leave(results) => self.leave(results),
            Terminator::Trap(trap) => self.trap(ALWAYS, trap, None),
            Terminator::Unreachable => {}
            Terminator::Switch { .. } => unreachable!("switches are lowered before this"),
        }
    }

    /// The block to which `target` leads, if that does nothing but decide whether to go round a
    /// loop again. Repeating its test is quicker than jumping to it.
    fn loop_test_at(&self, target: Block) -> Option<Block> {
        let block = self.destinations[target];
        let Terminator::Branch { then, otherwise, .. } = self.function.blocks[block].terminator
        else {
            return None;
        };
        let Shaped { cfg, loops, .. } = self.plan.shaped;
        let goes_back = [then, otherwise].iter().any(|&next| {
            loops.headed_by(self.destinations[next]).is_some()
                && cfg.dominates(self.destinations[next], block)
        });
        (goes_back && self.is_silent(block) && loops.headed_by(block).is_none()).then_some(block)
    }

    fn is_silent(&self, block: Block) -> bool {
        let mut body = self.function.blocks[block].body.iter();
        body.all(|&value| matches!(self.function.op(value), Op::Describe(..) | Op::Phi(_)))
    }

    fn label_of(&self, block: Block) -> Label {
        Label::new(self.destinations[block].index())
    }

    fn jump(&mut self, target: Block, following: Option<Block>) {
        if Some(self.destinations[target]) != following {
            self.branch(ALWAYS, self.label_of(target));
        }
    }

    /// Whether the conditional branch should go to `otherwise`, leaving `then` for the way on.
    fn branches_to_otherwise(
        &self,
        [then, otherwise]: [Block; 2],
        following: Option<Block>,
    ) -> bool {
        let depth = |block: Block| self.plan.shaped.loops.depth(self.destinations[block]);
        let follows = |block: Block| Some(self.destinations[block]) == following;
        follows(then) || (!follows(otherwise) && depth(otherwise) > depth(then))
    }

    fn test_and_branch(&mut self, test: Test, mut targets: [Block; 2], following: Option<Block>) {
        let mut mask = self.test(test);
        if self.branches_to_otherwise(targets, following) {
            targets.reverse();
            mask ^= ALWAYS;
        }
        self.branch(mask, self.label_of(targets[0]));
        self.jump(targets[1], following);
    }

    fn step_and_branch(
        &mut self,
        step: LoopStep,
        mut relation: Relation,
        mut targets: [Block; 2],
        following: Option<Block>,
    ) {
        let invert = match step.kind {
            StepKind::CountDown => relation == Relation::Equal,
            StepKind::Index { .. } => self.branches_to_otherwise(targets, following),
        };
        if invert {
            targets.reverse();
            relation = relation.negated();
        }
        let (op, r3) = match step.kind {
            StepKind::CountDown => (Machine::BCT, 0),
            StepKind::Index { even, .. } if relation == Relation::Greater => {
                (Machine::BXH, even.number())
            }
            StepKind::Index { even, .. } => (Machine::BXLE, even.number()),
        };
        let counter = self.work_register(step.sum);
        self.note_changed(RegisterSet::of(counter));
        self.push(Item::Branch {
            op,
            fields: fields(counter.number(), r3),
            target: self.label_of(targets[0]),
        });
        self.jump(targets[1], following);
    }

    /// The steps and limits that `block` must load for the loop that it leads into.
    fn loop_pairs_filled_in(&self, block: Block) -> Vec<(Register, Value)> {
        let mut loads = Vec::new();
        let Terminator::Jump(header) = self.function.blocks[block].terminator else { return loads };
        let loops = &self.plan.shaped.loops;
        let Some(around) = loops.headed_by(header).filter(|&around| !loops.contains(around, block))
        else {
            return loads;
        };
        for inside in &loops.loops[around].blocks {
            if let Some(LoopStep { kind: StepKind::Index { even, step, limit, preheader }, .. }) =
                self.plan.allocation.pairs.steps.get(inside).copied()
                && preheader == block
            {
                loads.extend([(even, step), (even.partner(), limit)]);
            }
        }
        loads
    }
}
