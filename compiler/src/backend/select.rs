//! Chooses the values that never get a register, because the one instruction that uses them
//! can take them as a storage operand or as a condition code.

use super::Shaped;
use super::allocate::LONGEST_COMPARE;
use crate::ir::*;

/// How far back a load is sought for an instruction, to keep the search linear.
const REACH: usize = 24;

/// Marks the values that are computed by their users, and moves such operands to the right.
pub fn fold_operands(shaped: &mut Shaped) -> Table<Value, bool> {
    let function = &mut shaped.function;
    let mut folded: Table<Value, bool> =
        function.instructions.indices().map(|value| function.is_constant(value)).collect();
    let uses = function.use_counts();
    fold_argument_addresses(function, &uses, &mut folded);
    for &block in &shaped.layout {
        let length = function.blocks[block].body.len();
        for position in 0..=length {
            let earlier = &function.blocks[block].body[position.saturating_sub(REACH)..position];
            let mut selector = Selector { function, uses: &uses, earlier, folded: &mut folded };
            if position < length {
                let value = function.blocks[block].body[position];
                if let Some(swapped) = selector.instruction(value) {
                    function.instructions[value].op = swapped;
                }
            } else if let Terminator::Branch { test, then, otherwise } =
                function.blocks[block].terminator
            {
                let test = selector.test(test);
                function.blocks[block].terminator = Terminator::Branch { test, then, otherwise };
            }
        }
    }
    folded
}

/// Visits the values that must be somewhere when `value`, an operand, is used.
pub fn needed_for(
    function: &Function,
    folded: &Table<Value, bool>,
    value: Value,
    visit: &mut impl FnMut(Value),
) {
    if folded[value] {
        function.op(value).operands(|&operand| needed_for(function, folded, operand, visit));
    } else {
        visit(value);
    }
}

/// A fixed address that is only ever an argument is best made in the argument's register.
fn fold_argument_addresses(
    function: &Function,
    uses: &Table<Value, u32>,
    folded: &mut Table<Value, bool>,
) {
    let mut other_uses = uses.clone();
    for &argument in function.calls().flat_map(|call| &call.arguments) {
        other_uses[argument] -= 1;
        if other_uses[argument] == 0
            && matches!(function.op(argument), Op::Address(memory) if memory.is_fixed())
        {
            folded[argument] = true;
        }
    }
}

struct Selector<'a> {
    function: &'a Function,
    uses: &'a Table<Value, u32>,
    /// The instructions just before the one in hand.
    earlier: &'a [Value],
    folded: &'a mut Table<Value, bool>,
}

impl Selector<'_> {
    /// Folds what the instruction can take, and returns it anew if its operands change places.
    fn instruction(&mut self, value: Value) -> Option<Op> {
        match *self.function.op(value) {
            Op::Binary(op, left, right) => {
                let takes = |width| takes_storage(op, width);
                let swap = !self.fold_load(right, takes)
                    && op.is_commutative()
                    && !self.folded[right]
                    && self.fold_load(left, takes);
                swap.then_some(Op::Binary(op, right, left))
            }
            Op::Compare(test) => Some(Op::Compare(self.test(test))),
            Op::TrapIf(test, trap) => Some(Op::TrapIf(self.test(test), trap)),
            Op::Store(width, to, stored) => {
                // MVC takes no index, but one LA is no dearer than loading a byte.
                if let Op::Load(_, from) = self.function.op(stored)
                    && (width == Width::Byte || (to.index.is_none() && from.index.is_none()))
                {
                    self.fold_load(stored, |loaded| loaded == width);
                }
                None
            }
            _ => None,
        }
    }

    fn test(&mut self, test: Test) -> Test {
        let test = if self.function.is_constant(test.left) { test.swapped() } else { test };
        if let Some(number) = self.function.as_int(test.right) {
            self.fold_against_constant(test, number);
            return test;
        }
        let takes =
            |width| width != Width::Byte && !(width == Width::Half && test.relation.is_unsigned());
        if !self.fold_load(test.right, takes)
            && !self.folded[test.right]
            && self.fold_load(test.left, takes)
        {
            return test.swapped();
        }
        test
    }

    /// Finds the uses of CLI, CLC, ICM and TM.
    fn fold_against_constant(&mut self, test: Test, number: i32) {
        let is_equality = matches!(test.relation, Relation::Equal | Relation::NotEqual);
        let is_sign_test = number == 0 && !test.relation.is_unsigned();
        match *self.function.op(test.left) {
            Op::Load(Width::Byte, _) if u8::try_from(number).is_ok() => {
                self.fold_load(test.left, |_| true);
            }
            Op::Load(Width::Word, from)
                if from.index.is_none() && (is_equality || is_sign_test) =>
            {
                self.fold_load(test.left, |_| true);
            }
            Op::CompareBytes(ref pair) if is_sign_test => {
                // CLCL takes a register, which is kept free only in the comparison's own place.
                let is_short = self
                    .function
                    .as_int(pair.length)
                    .is_some_and(|length| length <= LONGEST_COMPARE);
                self.folded[test.left] = is_short && self.can_wait(test.left, |_| false);
            }
            Op::Binary(BinaryOp::And, bits, mask) if is_equality && number == 0 => {
                let is_byte_mask =
                    self.function.as_int(mask).is_some_and(|mask| u8::try_from(mask).is_ok());
                if is_byte_mask && self.uses[test.left] == 1 && self.fold_load(bits, |_| true) {
                    self.folded[test.left] = true;
                }
            }
            _ => {}
        }
    }

    fn fold_load(&mut self, value: Value, takes: impl Fn(Width) -> bool) -> bool {
        let Op::Load(width, from) = *self.function.op(value) else { return false };
        let harmless = |write: Write| !write.may_change(from, width.bytes());
        self.folded[value] = takes(width) && self.can_wait(value, harmless);
        self.folded[value]
    }

    /// Whether `value` has no other use, and could as well be computed now.
    fn can_wait(&self, value: Value, harmless: impl Fn(Write) -> bool) -> bool {
        let Some(position) = self.earlier.iter().rposition(|&earlier| earlier == value) else {
            return false;
        };
        let passes = |&between: &Value| {
            !matches!(self.function.op(between), Op::Call(_))
                && self.function.write_of(between).is_none_or(&harmless)
        };
        self.uses[value] == 1 && self.earlier[position + 1..].iter().all(passes)
    }
}

fn takes_storage(op: BinaryOp, width: Width) -> bool {
    use BinaryOp::*;
    match (op, width) {
        (ShiftLeft | ShiftRight | ShiftRightSigned, _) | (_, Width::Byte) => false,
        (_, Width::Half) => matches!(op, AddChecked | SubChecked),
        _ => true,
    }
}
