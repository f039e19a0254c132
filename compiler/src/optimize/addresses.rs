//! Rebuilds each address as base, index and 12-bit displacement, with the part that does not
//! change in a loop gathered in the base, where it can be hoisted.
//!
//! A check of both bounds becomes one unsigned comparison of `value - low`, and subscripts then
//! use that difference.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::ir::*;

/// How deep an index expression is taken apart.
const DEEPEST: u32 = 8;
/// The part of a frame that is likely to lie before the slots.
const BEFORE_SLOTS: std::ops::RangeInclusive<i64> = 48..=200;

/// Returns whether anything changed.
pub fn run(function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    let loops = Loops::new(function, &cfg);
    let mut rebuilder = Rebuilder {
        only_addresses: used_only_in_addresses(function, &cfg),
        homes: function.homes(),
        slot_starts: slot_starts(function),
        block: function.entry(),
        site: Site::NOWHERE,
        function,
        cfg: &cfg,
        loops: &loops,
        differences: FxHashMap::default(),
    };
    let count = rebuilder.function.instructions.len();
    let mut changed = false;
    for &block in &cfg.order {
        rebuilder.block = block;
        for value in std::mem::take(&mut rebuilder.function.blocks[block].body) {
            changed |= rebuilder.instruction(value);
            rebuilder.function.blocks[block].body.push(value);
        }
    }
    changed || function.instructions.len() > count
}

/// Marks the arithmetic that serves only to make addresses.
fn used_only_in_addresses(function: &Function, cfg: &Cfg) -> Table<Value, bool> {
    let mut other_uses = function.use_counts();
    let mut only_addresses = Table::filled(function.instructions.len(), false);
    for &value in cfg.order.iter().rev().flat_map(|&block| function.blocks[block].body.iter().rev())
    {
        let op = function.op(value);
        only_addresses[value] = other_uses[value] == 0
            && match *op {
                Op::Binary(BinaryOp::Add | BinaryOp::Sub, ..) => true,
                Op::Binary(BinaryOp::Mul, _, factor) => function.is_constant(factor),
                _ => false,
            };
        match only_addresses[value] {
            true => op.operands(|&operand| other_uses[operand] -= 1),
            false => op.memories(|memory| memory.operands(|&operand| other_uses[operand] -= 1)),
        }
    }
    only_addresses
}

/// How far each slot is from the first, in the order that the frame gives them.
fn slot_starts(function: &Function) -> Table<Slot, i64> {
    let mut starts = Table::filled(function.slots.len(), 0);
    let mut next = 0;
    for slot in function.slots_by_length() {
        starts[slot] = next;
        next += i64::from(function.slots[slot]);
    }
    starts
}

/// Values with their factors.
type Terms = SmallVec<[(Value, i32); 4]>;

struct Rebuilder<'a> {
    function: &'a mut Function,
    cfg: &'a Cfg,
    loops: &'a Loops,
    only_addresses: Table<Value, bool>,
    homes: Table<Value, Option<Block>>,
    slot_starts: Table<Slot, i64>,
    /// For a checked value: its difference from the low bound, that bound, and where it was made.
    differences: FxHashMap<Value, (Value, i32, Block)>,
    block: Block,
    site: Site,
}

impl Rebuilder<'_> {
    /// Returns whether an address changed.
    fn instruction(&mut self, value: Value) -> bool {
        self.site = self.function.instructions[value].site;
        let mut old = SmallVec::<[Memory; 2]>::new();
        match *self.function.op(value) {
            Op::CheckRange(check) => {
                self.function.instructions[value].op = Op::CheckRange(self.rebased(check))
            }
            Op::Address(memory) if memory.index.is_none() => {}
            ref op => op.memories(|&memory| old.push(memory)),
        }
        let new: SmallVec<[Memory; 2]> = old.iter().map(|&memory| self.rebuild(memory)).collect();
        let mut rebuilt = new.iter();
        self.function.instructions[value]
            .op
            .memories_mut(|memory| *memory = *rebuilt.next().unwrap_or(memory));
        new != old
    }

    fn rebased(&mut self, check: RangeCheck) -> RangeCheck {
        let RangeCheck { value, low, high, report, .. } = check;
        let is_two_sided = low != 0 && low != i32::MIN && high != i32::MAX;
        let Some(span) =
            high.checked_sub(low).filter(|&span| is_two_sided && (0..i32::MAX).contains(&span))
        else {
            return check;
        };
        let bias = self.function.int(-low);
        let difference = self.function.create(
            Op::Binary(BinaryOp::Add, value, bias),
            Some(Type::Int),
            self.site,
        );
        self.function.blocks[self.block].body.push(difference);
        self.differences.insert(value, (difference, low, self.block));
        RangeCheck {
            value: difference,
            low: 0,
            high: span,
            report: RangeReport { bias: low, ..report },
            ..check
        }
    }

    fn rebuild(&mut self, memory: Memory) -> Memory {
        let mut result = Memory { index: None, ..memory };
        let mut terms = Terms::new();
        if let Base::Pointer(pointer) = memory.base
            && self.is_address_arithmetic(pointer)
            && let Op::Binary(BinaryOp::Add, base, rest) = *self.function.op(pointer)
        {
            result.base = Base::Pointer(base);
            self.take_apart(rest, 1, 0, &mut terms, &mut result.offset);
        }
        if let Some(index) = memory.index {
            self.take_apart(index, 1, 0, &mut terms, &mut result.offset);
        }
        terms.retain(|term| term.1 != 0);
        terms.sort_unstable_by_key(|&(value, factor)| (std::cmp::Reverse(factor), value));

        let far = result.offset & !0xFFF;
        let base_can_move = self.loops.innermost(self.block).is_some()
            && !matches!(result.base, Base::Pointer(pointer) if self.varies(pointer));
        let (varying, steady): (Terms, Terms) =
            terms.iter().copied().partition(|term| self.varies(term.0));
        let splits = !varying.is_empty() && !steady.is_empty();
        if base_can_move && (splits || !self.is_in_reach(result, !terms.is_empty())) {
            let index = self.sum(&steady);
            let base = self.emit(Op::Address(Memory { index, offset: far, ..result }));
            return Memory {
                base: Base::Pointer(base),
                index: self.sum(&varying),
                offset: result.offset - far,
                ..result
            };
        }
        result.index = self.sum(&terms);
        if let Some(index) = result
            .index
            .filter(|_| far != 0 && matches!(result.base, Base::Global | Base::Pointer(_)))
        {
            let far_part = self.function.int(far);
            result.index = Some(self.emit(Op::Binary(BinaryOp::Add, index, far_part)));
            result.offset -= far;
        }
        result
    }

    /// Whether an instruction can address `memory` from a register that is already loaded.
    fn is_in_reach(&self, memory: Memory, is_indexed: bool) -> bool {
        match memory.base {
            Base::Global | Base::Pointer(_) => (0..4096).contains(&memory.offset),
            Base::Slot(slot) => {
                let offset = self.slot_starts[slot] + i64::from(memory.offset);
                offset + BEFORE_SLOTS.start() >= 0 && offset + BEFORE_SLOTS.end() < 4096
            }
            Base::Symbol(_) => !is_indexed && memory.region == Region::Constant,
        }
    }

    fn is_address_arithmetic(&self, value: Value) -> bool {
        self.only_addresses.get(value) == Some(&true)
    }

    /// Whether the value is a constant away from a loop's counter, which is at hand anyway.
    fn is_next_count(&self, value: Value) -> bool {
        let Op::Binary(BinaryOp::Add, counter, step) = *self.function.op(value) else {
            return false;
        };
        matches!(self.function.op(counter), Op::Phi(_))
            && self.function.is_constant(step)
            && self.varies(counter)
            && !self.differences.contains_key(&value)
    }

    /// Whether the value is computed inside the loop around the present block.
    fn varies(&self, value: Value) -> bool {
        let home = match (self.homes.get(value), self.function.op(value)) {
            (Some(&home), _) => home,
            (None, &Op::Binary(_, checked, _)) => return self.varies(checked),
            (None, _) => None,
        };
        home.zip(self.loops.innermost(self.block))
            .is_some_and(|(home, around)| self.loops.contains(around, home))
    }

    /// Adds `value * factor` to the terms and the offset.
    fn take_apart(
        &self,
        value: Value,
        factor: i32,
        depth: u32,
        terms: &mut Terms,
        offset: &mut i32,
    ) {
        let is_open =
            (self.is_address_arithmetic(value) || self.is_next_count(value)) && depth < DEEPEST;
        let mut part =
            |value: Value, factor: i32| self.take_apart(value, factor, depth + 1, terms, offset);
        match *self.function.op(value) {
            Op::Int(number) => *offset = offset.wrapping_add(number.wrapping_mul(factor)),
            Op::Binary(BinaryOp::Mul, left, right) if is_open => {
                part(left, factor.wrapping_mul(self.function.as_int(right).unwrap_or(1)));
            }
            Op::Binary(op, left, right) if is_open => {
                part(left, factor);
                part(right, if op == BinaryOp::Add { factor } else { factor.wrapping_neg() });
            }
            _ => {
                let difference = self
                    .differences
                    .get(&value)
                    .filter(|made| self.cfg.dominates(made.2, self.block));
                let (value, low) = difference.map_or((value, 0), |made| (made.0, made.1));
                *offset = offset.wrapping_add(low.wrapping_mul(factor));
                match terms.iter_mut().find(|term| term.0 == value) {
                    Some(term) => term.1 = term.1.wrapping_add(factor),
                    None => terms.push((value, factor)),
                }
            }
        }
    }

    /// Adds up sorted terms, multiplying once for all that share a factor or its negation.
    fn sum(&mut self, terms: &[(Value, i32)]) -> Option<Value> {
        let mut groups: Terms = SmallVec::new();
        for &(value, factor) in terms {
            match groups
                .iter_mut()
                .find(|group| group.1 == factor || group.1 == factor.wrapping_neg())
            {
                Some(group) => {
                    let op = if group.1 == factor { BinaryOp::Add } else { BinaryOp::Sub };
                    group.0 = self.emit(Op::Binary(op, group.0, value));
                }
                None => groups.push((value, factor)),
            }
        }
        groups.into_iter().fold(None, |sum, (value, factor)| {
            let factor = self.function.int(factor);
            let product = self.emit(Op::Binary(BinaryOp::Mul, value, factor));
            Some(sum.map_or(product, |sum| self.emit(Op::Binary(BinaryOp::Add, sum, product))))
        })
    }

    fn emit(&mut self, op: Op) -> Value {
        let value = self.function.create(op, Some(Type::Int), self.site);
        self.function.instructions[value].fits_address = true;
        self.function.blocks[self.block].body.push(value);
        value
    }
}
