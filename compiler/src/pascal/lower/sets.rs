//! Sets, as runs of 8 or 32 bytes with member 0 leftmost.
//!
//! Cutting a set short commutes with union, difference and intersection, so each operand is
//! computed at just the length that its result needs.

use super::Lowering;
use crate::ir::{BinaryOp, BytesOp, Memory, Relation, Test, Value, Width};
use crate::pascal::library::{Entry, trap};
use crate::pascal::tree::*;
use crate::pascal::types::{LARGE_SET, TypeId};
use crate::stack;

/// Up to this many ranges, `in` compares instead of testing a bit.
const MOST_COMPARED: usize = 2;

type Members = [(Expression, Option<Expression>)];

impl Lowering<'_> {
    /// The first `length` bytes of a set, which the caller only reads.
    pub(super) fn set(&mut self, value: &Expression, length: u32) -> Memory {
        match value.kind {
            ExpressionKind::Constant(Constant::Data(data)) => {
                self.set_constant(&self.program.data[data], length, 0)
            }
            ExpressionKind::Chain(..) | ExpressionKind::Set(..) => self.computed_set(value, length),
            _ if self.types[value.ty].size < length => self.computed_set(value, length),
            _ => self.structure(value),
        }
    }

    /// A set to be assigned to a variable of type `ty`, checked against its base type.
    pub(super) fn set_for(&mut self, value: &Expression, ty: TypeId) -> Memory {
        let ((low, high), (least, most)) =
            (self.types.member_range(ty), self.possible_members(value));
        if !self.modes.checks_assignments() || least > most || low <= least && most <= high {
            return self.set(value, self.types[ty].size);
        }
        if let ExpressionKind::Set(data, members) = &value.kind
            && members_of(&self.program.data[*data]).all(|member| (low..=high).contains(&member))
        {
            let (length, result) = (self.types[ty].size, self.temporary(self.types[ty].size));
            let constant = self.set_constant(&self.program.data[*data], length, 0);
            self.copy(result, constant, length);
            self.change_members(result, length, members, Binary::Add, (low, high));
            return result;
        }
        let length = self.types[value.ty].size.max(self.types[ty].size);
        let (result, mut allowed) = (self.set(value, length), [0; LARGE_SET as usize]);
        (low..=high).for_each(|member| allowed[member as usize / 8] |= 0x80 >> (member % 8));
        let allowed = self.set_constant(&allowed, length, 0);
        let exceeds = self.exceeds(result, allowed, length);
        self.trap_if(exceeds, Relation::NotEqual, 0, trap::SET);
        result
    }

    /// Lowers `s := s + [x]` and `s := s - [x]` as changes of `s`. Returns false for all else.
    pub(super) fn update_set(
        &mut self,
        target: &Expression,
        memory: Memory,
        value: &Expression,
    ) -> bool {
        if let ExpressionKind::Chain(first, steps) = &value.kind
            && let [(operation @ (Binary::Add | Binary::Subtract), operand)] = &steps[..]
            && let ExpressionKind::Set(data, members) = &operand.kind
            && let [(member, None)] = &members[..]
            && members_of(&self.program.data[*data]).next().is_none()
            && is_same_variable(target, first)
            && !matches!(member.kind, ExpressionKind::Call(..))
        {
            let range = if *operation == Binary::Add {
                self.types.member_range(target.ty)
            } else {
                self.any_member()
            };
            self.change_members(memory, self.types[target.ty].size, members, *operation, range);
            return true;
        }
        false
    }

    pub(super) fn membership(&mut self, member: &Expression, set: &Expression) -> Value {
        let (value, length) = (self.value(member), self.types[set.ty].size);
        let (data, others) = match &set.kind {
            ExpressionKind::Constant(Constant::Data(data)) => (*data, &[][..]),
            ExpressionKind::Set(data, others) => (*data, &others[..]),
            _ => {
                let bits = self.set(set, length);
                return self.has_member(bits, length, value);
            }
        };
        let ranges = ranges_of(&self.program.data[data]);
        let mut result = if ranges.len() <= MOST_COMPARED {
            self.in_ranges(value, &ranges)
        } else {
            let bits = self.set_constant(&self.program.data[data], length, 0);
            self.has_member(bits, length, value)
        };
        for (first, last) in others {
            let (first, last) = (self.value(first), last.as_ref().map(|last| self.value(last)));
            let inside = match last {
                None => self.code.compare(value, Relation::Equal, first),
                Some(last) => {
                    let above = self.code.compare(value, Relation::GreaterOrEqual, first);
                    let below = self.code.compare(value, Relation::LessOrEqual, last);
                    self.code.binary(BinaryOp::And, above, below)
                }
            };
            result = self.code.binary(BinaryOp::Or, result, inside);
        }
        result
    }

    pub(super) fn compare_sets(
        &mut self,
        relation: Relation,
        left: &Expression,
        right: &Expression,
    ) -> Test {
        let length = self.types[left.ty].size.max(self.types[right.ty].size);
        let (left, right) = (self.set(left, length), self.set(right, length));
        let (order, relation) = match relation {
            Relation::LessOrEqual => (self.exceeds(left, right, length), Relation::Equal),
            Relation::GreaterOrEqual => (self.exceeds(right, left, length), Relation::Equal),
            _ => (self.compare_bytes(left, right, length), relation),
        };
        self.test(order, relation, 0)
    }

    /// CDC's `ord` of a set. A member above 30 does not fit an integer.
    pub(super) fn set_ordinal(&mut self, set: &Expression) -> Value {
        let (length, zero, one) = (self.types[set.ty].size, self.code.int(0), self.code.int(1));
        let (bits, sum) = (self.set(set, length), self.keep(zero));
        self.for_members(bits, length, |this, member| {
            this.code.check_range(member, 0, 30, trap::OVERFLOW);
            let (before, power) =
                (this.code.get(sum), this.code.binary(BinaryOp::ShiftLeft, one, member));
            let after = this.code.binary(BinaryOp::Or, before, power);
            this.code.set(sum, after);
        });
        self.code.get(sum)
    }

    /// A copy of the first `length` bytes of a set, which nothing else refers to.
    pub(super) fn computed_set(&mut self, value: &Expression, length: u32) -> Memory {
        let result = self.temporary(length);
        self.build_set(result, length, value);
        result
    }

    fn build_set(&mut self, result: Memory, length: u32, value: &Expression) {
        if stack::is_low() {
            return stack::on_new_segment(|| self.build_set(result, length, value));
        }
        match &value.kind {
            ExpressionKind::Chain(first, steps) => {
                self.build_set(result, length, first);
                for (operation, operand) in steps {
                    let taken = self.taken;
                    self.apply_set(result, length, *operation, operand);
                    self.taken = taken;
                }
            }
            ExpressionKind::Set(data, members) => {
                let constant = self.set_constant(&self.program.data[*data], length, 0);
                self.copy(result, constant, length);
                self.change_members(result, length, members, Binary::Add, self.any_member());
            }
            _ => {
                let given = self.types[value.ty].size.min(length);
                let from = self.set(value, given);
                self.copy(result, from, given);
                if given < length {
                    self.code.fill(result.offset_by(given as i32), length - given, 0);
                }
            }
        }
    }

    fn apply_set(&mut self, result: Memory, length: u32, operation: Binary, operand: &Expression) {
        if let (Binary::Subtract, Some(Constant::Data(data))) = (operation, operand.constant()) {
            let complement = self.set_constant(&self.program.data[data], length, 0xFF);
            return self.combine(BytesOp::And, result, complement, length);
        }
        // Only an intersection changes the bytes beyond its operand.
        let length = if operation == Binary::Multiply {
            length
        } else {
            length.min(self.types[operand.ty].size)
        };
        let operand = self.set(operand, length);
        self.combine(
            if operation == Binary::Multiply { BytesOp::And } else { BytesOp::Or },
            result,
            operand,
            length,
        );
        if operation == Binary::Subtract {
            self.combine(BytesOp::Xor, result, operand, length);
        }
    }

    /// Adds or removes members, which are checked against `range`. Those beyond `length` are dropped.
    fn change_members(
        &mut self,
        set: Memory,
        length: u32,
        members: &Members,
        operation: Binary,
        range: (i32, i32),
    ) {
        let last_bit = length as i32 * 8 - 1;
        for (first, last) in members {
            let (first, last) = (self.value(first), last.as_ref().map(|last| self.value(last)));
            let Some(last) = last else {
                self.check_member(first, range);
                if self.modes.checks() && range.1 <= last_bit {
                    self.change_bit(set, first, operation);
                } else {
                    let fits = self.test(first, Relation::BelowOrEqual, last_bit);
                    self.when(fits, |this| this.change_bit(set, first, operation));
                }
                continue;
            };
            self.when(Test::new(first, Relation::LessOrEqual, last), |this| {
                [first, last].into_iter().for_each(|bound| this.check_member(bound, range));
                let (top, beyond) = (this.keep(last), this.test(last, Relation::Greater, last_bit));
                let last_bit = this.code.int(last_bit);
                this.when(beyond, |this| this.code.set(top, last_bit));
                let arguments = vec![this.code.address(set), first, this.code.get(top)];
                this.call_library(Entry::IncludeRange, arguments, None);
            });
        }
    }

    fn check_member(&mut self, member: Value, (low, high): (i32, i32)) {
        if self.modes.checks() {
            self.code.check_range(member, low, high, trap::MEMBER);
        }
    }

    fn change_bit(&mut self, set: Memory, member: Value, operation: Binary) {
        let (index, shift) = (
            self.code.binary_int(BinaryOp::ShiftRight, member, 3),
            self.code.binary_int(BinaryOp::And, member, 7),
        );
        let (byte, leftmost) = (self.code.element(set, index, 0, 1), self.code.int(0x80));
        let (before, mask) = (
            self.code.load(Width::Byte, byte),
            self.code.binary(BinaryOp::ShiftRight, leftmost, shift),
        );
        let with = self.code.binary(BinaryOp::Or, before, mask);
        let after = if operation == Binary::Add {
            with
        } else {
            self.code.binary(BinaryOp::Xor, with, mask)
        };
        self.code.store(Width::Byte, byte, after);
    }

    fn has_member(&mut self, bits: Memory, length: u32, value: Value) -> Value {
        let count = self.code.int(length as i32 * 8);
        let inside = self.code.compare(value, Relation::Below, count);
        let position = self.code.binary_int(BinaryOp::And, value, length as i32 * 8 - 1);
        let bit = self.code.test_bit(bits, length, position);
        self.code.binary(BinaryOp::And, inside, bit)
    }

    /// Nonzero if `set` has a member that `limit` lacks.
    fn exceeds(&mut self, set: Memory, limit: Memory, length: u32) -> Value {
        let union = self.temporary(length);
        self.copy(union, set, length);
        self.combine(BytesOp::Or, union, limit, length);
        self.compare_bytes(union, limit, length)
    }

    fn set_constant(&mut self, bits: &[u8], length: u32, invert: u8) -> Memory {
        let bytes = bits.iter().copied().chain(std::iter::repeat(0)).map(|byte| byte ^ invert);
        self.output.constant(&bytes.take(length as usize).collect::<Vec<_>>())
    }

    fn any_member(&self) -> (i32, i32) {
        (0, self.checked.dialect.largest_member)
    }

    /// Bounds on the members of a set; the first is above the second if it is empty.
    fn possible_members(&self, value: &Expression) -> (i32, i32) {
        match &value.kind {
            ExpressionKind::Constant(Constant::Data(data)) => members_of(&self.program.data[*data])
                .fold((i32::MAX, 0), |(low, _), member| (low.min(member), member)),
            ExpressionKind::Set(..) => self.any_member(),
            ExpressionKind::Chain(first, steps) => steps.iter().fold(
                self.possible_members(first),
                |(low, high), (operation, operand)| match (
                    operation,
                    self.possible_members(operand),
                ) {
                    (Binary::Add, (least, most)) => (low.min(least), high.max(most)),
                    (Binary::Multiply, (least, most)) => (low.max(least), high.min(most)),
                    _ => (low, high),
                },
            ),
            _ => self.types.member_range(value.ty),
        }
    }
}

fn ranges_of(bits: &[u8]) -> Vec<(i32, i32)> {
    let mut ranges: Vec<(i32, i32)> = Vec::new();
    for member in members_of(bits) {
        match ranges.last_mut() {
            Some(last) if last.1 + 1 == member => last.1 = member,
            _ => ranges.push((member, member)),
        }
    }
    ranges
}

/// Whether two expressions select one variable, as far as their form shows.
fn is_same_variable(left: &Expression, right: &Expression) -> bool {
    use ExpressionKind::*;
    match (&left.kind, &right.kind) {
        (Constant(left), Constant(right)) => left == right,
        (Variable(left), Variable(right)) => left == right,
        (Alias(left), Alias(right)) => left == right,
        (Field(left, one), Field(right, other)) => one == other && is_same_variable(left, right),
        (Element(left), Element(right)) => {
            is_same_variable(&left.0, &right.0) && is_same_variable(&left.1, &right.1)
        }
        (Target(left), Target(right)) => is_same_variable(left, right),
        _ => false,
    }
}
