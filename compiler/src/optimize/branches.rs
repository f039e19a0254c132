//! Turns truth values into control flow. A branch on `and` or `or` becomes two branches; the
//! operands' checks and calls still all run first, as the language demands. A jump that brings
//! a constant to a branch goes straight to where that leads.

use super::fold::{self, Outcome};
use super::tidy;
use crate::ir::*;

/// Returns whether anything changed.
pub fn run(function: &mut Function) -> bool {
    let threaded = thread_jumps(function);
    if threaded {
        tidy::run(function);
    }
    let split = split_conditions(function);
    if split || threaded {
        super::dead::run(function);
    }
    split || threaded
}

fn split_conditions(function: &mut Function) -> bool {
    let is_logical =
        |value: Value| matches!(function.op(value), Op::Binary(BinaryOp::And | BinaryOp::Or, ..));
    if !function.placed().any(is_logical) {
        return false;
    }
    let mut splitter =
        Splitter { is_truth: truth_values(function), uses: function.use_counts(), function };
    let mut waiting: Vec<Block> = splitter.function.blocks.indices().collect();
    let mut changed = false;
    while let Some(block) = waiting.pop() {
        if let Some(second) = splitter.split(block) {
            waiting.extend([block, second]);
            changed = true;
        }
    }
    changed
}

/// Marks the values that are 0 or 1 because of how they are made from comparisons.
fn truth_values(function: &Function) -> Table<Value, bool> {
    let mut is_truth = Table::filled(function.instructions.len(), false);
    for &block in &Cfg::new(function).order {
        for &value in &function.blocks[block].body {
            is_truth[value] = match *function.op(value) {
                Op::Compare(_) => true,
                Op::Binary(BinaryOp::And, a, b) => is_truth[a] || is_truth[b],
                Op::Binary(BinaryOp::Or | BinaryOp::Xor, a, b) => {
                    is_truth[a] && (is_truth[b] || function.as_int(b) == Some(1))
                }
                _ => false,
            };
        }
    }
    is_truth
}

struct Splitter<'a> {
    function: &'a mut Function,
    is_truth: Table<Value, bool>,
    uses: Table<Value, u32>,
}

impl Splitter<'_> {
    fn is_truth(&self, value: Value) -> bool {
        self.is_truth.get(value) == Some(&true)
    }

    /// Returns the new block that tests the second operand.
    fn split(&mut self, block: Block) -> Option<Block> {
        let Terminator::Branch { test, then, otherwise } = self.function.blocks[block].terminator
        else {
            return None;
        };
        let (if_true, if_false) = match (test.relation, self.function.as_int(test.right)?) {
            (Relation::NotEqual, 0) => (then, otherwise),
            (Relation::Equal, 0) => (otherwise, then),
            (Relation::Equal, 1) if self.is_truth(test.left) => (then, otherwise),
            (Relation::NotEqual, 1) if self.is_truth(test.left) => (otherwise, then),
            _ => return None,
        };
        let Op::Binary(op @ (BinaryOp::And | BinaryOp::Or), a, b) = *self.function.op(test.left)
        else {
            return None;
        };
        if then == otherwise
            || self.uses.get(test.left) != Some(&1)
            || !(self.is_truth(a) || self.is_truth(b))
        {
            return None;
        }
        let second =
            self.function.add_block(Terminator::Unreachable, self.function.blocks[block].site);
        let (early, late) =
            if op == BinaryOp::And { (if_false, if_true) } else { (if_true, if_false) };
        self.function.add_predecessor(early, block, second);
        self.function.rename_predecessor(late, block, second);
        for (at, operand) in [(block, a), (second, b)] {
            let test = self.truth_of(at, op, operand);
            self.function.blocks[at].terminator =
                Terminator::Branch { test, then: if_true, otherwise: if_false };
        }
        self.function.blocks[block].terminator.retarget(late, second);
        Some(second)
    }

    /// Under `and` with a truth value, only the lowest bit of the other operand counts.
    fn truth_of(&mut self, block: Block, op: BinaryOp, operand: Value) -> Test {
        let (zero, one) = (self.function.int(0), self.function.int(1));
        let mut test = Test::new(operand, Relation::NotEqual, zero);
        if op == BinaryOp::And && !self.is_truth(operand) {
            if let Op::Binary(BinaryOp::Xor, negated, bits) = *self.function.op(operand)
                && bits == one
            {
                test = Test::new(negated, Relation::Equal, zero);
            }
            test.left = self.function.append(
                block,
                Op::Binary(BinaryOp::And, test.left, one),
                Some(Type::Int),
            );
        }
        match fold::test(self.function, test) {
            Outcome::Open(simpler) => simpler,
            Outcome::Known(_) => test,
        }
    }
}

/// Handles blocks that do nothing but branch on their one phi, as after an inlined predicate.
fn thread_jumps(function: &mut Function) -> bool {
    let mut uses = None;
    let mut changed = false;
    for block in function.blocks.indices() {
        let data = &function.blocks[block];
        let (&[phi], &Terminator::Branch { test, then, otherwise }) =
            (&data.body[..], &data.terminator)
        else {
            continue;
        };
        let Op::Phi(inputs) = function.op(phi).clone() else { continue };
        let is_plain = test.left == phi
            && function.is_constant(test.right)
            && then != block
            && otherwise != block;
        if !is_plain || uses.get_or_insert_with(|| function.use_counts())[phi] != 1 {
            continue;
        }
        for (from, input) in inputs {
            if function.blocks[from].terminator != Terminator::Jump(block) {
                continue;
            }
            let terminator = match fold::test(function, Test { left: input, ..test }) {
                Outcome::Known(holds) => Terminator::Jump(if holds { then } else { otherwise }),
                Outcome::Open(test) => Terminator::Branch { test, then, otherwise },
            };
            terminator
                .successors()
                .into_iter()
                .for_each(|next| function.add_predecessor(next, block, from));
            function.edit_phis(block, |inputs| inputs.retain(|input| input.0 != from));
            function.blocks[from].terminator = terminator;
            changed = true;
        }
    }
    changed
}
