//! Visiting and replacing what instructions refer to.

use smallvec::{SmallVec, smallvec};

use super::*;

/// Writes a visitor once for shared and once for mutable references.
macro_rules! operand_visitors {
    ($operands:ident, $memories:ident $(, $mut:tt)?) => {
        impl Op {
            /// Visits the values that the operation needs; a `Describe` needs none.
            pub(crate) fn $operands(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Value)) {
                self.$memories(|memory| memory.$operands(&mut visit));
                match self {
                    Op::Set(_, value)
                    | Op::Unary(_, value)
                    | Op::Store(_, _, value)
                    | Op::SelectBit { position: value, .. }
                    | Op::CheckRange(RangeCheck { value, .. }) => visit(value),
                    Op::Binary(_, left, right)
                    | Op::Compare(Test { left, right, .. })
                    | Op::TrapIf(Test { left, right, .. }, _) => {
                        visit(left);
                        visit(right);
                    }
                    Op::Phi(inputs) => {
                        for (_, value) in inputs {
                            visit(value);
                        }
                    }
                    Op::Bytes(_, pair) | Op::CompareBytes(pair) => visit(&$($mut)? pair.length),
                    Op::Call(call) => {
                        if let Callee::Indirect(target) = &$($mut)? call.callee {
                            visit(target);
                        }
                        for argument in &$($mut)? call.arguments {
                            visit(argument);
                        }
                    }
                    Op::Int(_) | Op::Real(_) | Op::Parameter(_) | Op::Get(_) => {}
                    Op::Address(_) | Op::Load(..) | Op::Fill { .. } | Op::Describe(..) => {}
                }
            }

            pub(crate) fn $memories(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Memory)) {
                match self {
                    Op::Address(memory)
                    | Op::Load(_, memory)
                    | Op::Store(_, memory, _)
                    | Op::Fill { to: memory, .. }
                    | Op::SelectBit { bits: memory, .. } => visit(memory),
                    Op::Bytes(_, pair) | Op::CompareBytes(pair) => {
                        visit(&$($mut)? pair.left);
                        visit(&$($mut)? pair.right);
                    }
                    _ => {}
                }
            }
        }

        impl Memory {
            pub(crate) fn $operands(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Value)) {
                if let Base::Pointer(pointer) = &$($mut)? self.base {
                    visit(pointer);
                }
                if let Some(index) = &$($mut)? self.index {
                    visit(index);
                }
            }
        }

        impl Terminator {
            pub(crate) fn $operands(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Value)) {
                match self {
                    Self::Branch { test: Test { left, right, .. }, .. } => {
                        visit(left);
                        visit(right);
                    }
                    Self::Switch { value, .. }
                    | Self::JumpTable { index: value, .. }
                    | Self::Return(Some(value)) => visit(value),
                    Self::Leave(Results { integer, reals: [real, imaginary], code }) => {
                        [integer, real, imaginary, code].into_iter().flatten().for_each(visit);
                    }
                    Self::Jump(_) | Self::Return(None) | Self::Trap(_) | Self::Unreachable => {}
                }
            }
        }
    };
}

operand_visitors!(operands, memories);
operand_visitors!(operands_mut, memories_mut, mut);

impl Op {
    /// Replaces every value named, that of a `Describe` included.
    pub(crate) fn map_values(&mut self, mut map: impl FnMut(Value) -> Value) {
        match self {
            Self::Describe(_, Some(description)) => description.value = map(description.value),
            _ => self.operands_mut(|operand| *operand = map(*operand)),
        }
    }
}

impl Terminator {
    /// Each block that control can pass to, once.
    pub(crate) fn successors(&self) -> SmallVec<[Block; 2]> {
        let mut targets: SmallVec<[Block; 2]> = match self {
            Self::Jump(target) => return smallvec![*target],
            Self::Branch { then, otherwise, .. } if then == otherwise => return smallvec![*then],
            Self::Branch { then, otherwise, .. } => return smallvec![*then, *otherwise],
            Self::Return(_) | Self::Leave(_) | Self::Trap(_) | Self::Unreachable => {
                return SmallVec::new();
            }
            Self::Switch { cases, default, .. } => {
                cases.iter().map(|case| case.target).chain([*default]).collect()
            }
            Self::JumpTable { targets, .. } => targets.iter().copied().collect(),
        };
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    pub(crate) fn map_targets(&mut self, mut map: impl FnMut(Block) -> Block) {
        let mut apply = |target: &mut Block| *target = map(*target);
        match self {
            Self::Jump(target) => apply(target),
            Self::Branch { then, otherwise, .. } => [then, otherwise].into_iter().for_each(apply),
            Self::Switch { cases, default, .. } => {
                cases.iter_mut().map(|case| &mut case.target).chain([default]).for_each(apply);
            }
            Self::JumpTable { targets, .. } => targets.iter_mut().for_each(apply),
            Self::Return(_) | Self::Leave(_) | Self::Trap(_) | Self::Unreachable => {}
        }
    }

    pub(crate) fn retarget(&mut self, old: Block, new: Block) {
        self.map_targets(|target| if target == old { new } else { target });
    }
}

impl Function {
    /// How often each value is an operand.
    pub(crate) fn use_counts(&self) -> Table<Value, u32> {
        let mut counts = Table::filled(self.instructions.len(), 0);
        for block in self.blocks.items() {
            for &value in &block.body {
                self.op(value).operands(|&operand| counts[operand] += 1);
            }
            block.terminator.operands(|&operand| counts[operand] += 1);
        }
        counts
    }

    /// The block of each placed instruction.
    pub(crate) fn homes(&self) -> Table<Value, Option<Block>> {
        let mut homes = Table::filled(self.instructions.len(), None);
        for (block, data) in self.blocks.iter() {
            data.body.iter().for_each(|&value| homes[value] = Some(block));
        }
        homes
    }
}

/// Values that stand in for others, gathered during a pass and applied at its end.
#[derive(Default)]
pub(crate) struct Replacements(Vec<Option<Value>>);

impl Replacements {
    pub fn add(&mut self, old: Value, new: Value) {
        if self.0.len() <= old.index() {
            self.0.resize(old.index() * 2 + 1, None);
        }
        self.0[old.index()] = Some(new);
    }

    pub fn resolve(&self, mut value: Value) -> Value {
        while let Some(&Some(next)) = self.0.get(value.index()) {
            value = next;
        }
        value
    }

    /// Rewrites every use, and takes the replaced instructions out of their blocks.
    pub fn apply(&self, function: &mut Function) {
        if self.0.is_empty() {
            return;
        }
        for block in function.blocks.items_mut() {
            block.body.retain(|&value| self.resolve(value) == value);
            for &value in &block.body {
                function.instructions[value].op.map_values(|operand| self.resolve(operand));
            }
            block.terminator.operands_mut(|operand| *operand = self.resolve(*operand));
        }
    }
}
