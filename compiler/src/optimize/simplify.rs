//! One walk down the dominator tree that propagates constants and copies, reuses common
//! subexpressions and loads, and decides tests whose outcome is known.

use rustc_hash::FxHashMap;

use super::fold::{self, Folded, Outcome};
use super::loads::Loads;
use super::tidy::replace_by_jump;
use crate::ir::*;

/// Returns whether a branch was decided, which may leave blocks unreachable.
pub fn run(function: &mut Function) -> bool {
    walk(function, true)
}

/// Leaves addresses and control flow in the shape that they have been given.
pub fn keeping_shape(function: &mut Function) {
    walk(function, false);
}

fn walk(function: &mut Function, may_reshape: bool) -> bool {
    let cfg = Cfg::new(function);
    let mut simplifier = Simplifier {
        loads: Loads::new(function),
        computed: FxHashMap::with_capacity_and_hasher(
            function.instructions.len() / 2,
            Default::default(),
        ),
        block: function.entry(),
        function,
        cfg: &cfg,
        may_reshape,
        replacements: Replacements::default(),
        holding: FxHashMap::default(),
        body: Vec::new(),
    };
    let mut is_reached = Table::filled(simplifier.function.blocks.len(), false);
    is_reached[simplifier.block] = true;
    let mut decided = false;
    for &block in &cfg.order {
        if is_reached[block] {
            decided |= simplifier.visit(block);
            let successors = simplifier.function.blocks[block].terminator.successors();
            successors.into_iter().for_each(|next| is_reached[next] = true);
        }
    }
    simplifier.replacements.apply(simplifier.function);
    decided
}

struct Simplifier<'a> {
    function: &'a mut Function,
    cfg: &'a Cfg,
    may_reshape: bool,
    replacements: Replacements,
    /// The latest instruction for each operation, with its block.
    computed: FxHashMap<Op, (Value, Block)>,
    /// Tests that hold from here on in a block, and in all that it dominates.
    holding: FxHashMap<Test, Block>,
    loads: Loads,
    block: Block,
    /// The instructions kept so far in `block`.
    body: Vec<Value>,
}

impl Simplifier<'_> {
    /// Returns whether the block's branch was decided.
    fn visit(&mut self, block: Block) -> bool {
        self.block = block;
        self.loads.enter(self.function, self.cfg, block);
        if let Some(test) = self.function.test_on_entry(self.cfg, block) {
            self.holding.insert(test, block);
        }
        for position in 0..self.function.blocks[block].body.len() {
            let value = self.function.blocks[block].body[position];
            let replacements = &self.replacements;
            self.function.instructions[value]
                .op
                .map_values(|operand| replacements.resolve(operand));
            match self.instruction(value) {
                Some(same) if same == value => self.body.push(value),
                Some(other) => self.replacements.add(value, other),
                None => {}
            }
        }
        let decided = self.terminator();
        std::mem::swap(&mut self.function.blocks[block].body, &mut self.body);
        self.body.clear();
        self.loads.leave(block);
        decided
    }

    /// The value to use for the instruction: itself if it stays, `None` if it has no effect.
    fn instruction(&mut self, value: Value) -> Option<Value> {
        if self.may_reshape {
            self.merge_addresses(value);
        }
        while let Some(folded) = fold::instruction(self.function, value) {
            match folded {
                Folded::Value(other) => return Some(other),
                Folded::Op(op) => self.function.instructions[value].op = op,
                Folded::Nothing => return None,
            }
        }
        match *self.function.op(value) {
            Op::Compare(test) => match self.decide(test) {
                Outcome::Known(holds) => Some(self.function.int(holds.into())),
                Outcome::Open(test) => {
                    self.function.instructions[value].op = Op::Compare(test);
                    Some(self.reuse(value))
                }
            },
            Op::TrapIf(test, trap) => match self.decide(test) {
                Outcome::Known(false) => None,
                Outcome::Known(true) => Some(value),
                Outcome::Open(test) => {
                    self.function.instructions[value].op = Op::TrapIf(test, trap);
                    self.holding.insert(test.negated(), self.block);
                    Some(value)
                }
            },
            Op::CheckRange(_) => Some(value).filter(|&check| self.reuse(check) == check),
            Op::Unary(..) | Op::Binary(..) | Op::Address(_) => Some(self.reuse(value)),
            Op::Call(ref call) if call.effect == CallEffect::Pure => Some(self.reuse(value)),
            Op::Call(ref call) if call.effect == CallEffect::ReturnsTwice => {
                self.computed.clear();
                self.loads.forget_all();
                Some(value)
            }
            _ => Some(self.loads.visit(self.function, value)),
        }
    }

    /// An earlier instruction that does the same, or else `value`.
    fn reuse(&mut self, value: Value) -> Value {
        let known =
            self.computed.entry(self.function.op(value).clone()).or_insert((value, self.block));
        if !self.cfg.dominates(known.1, self.block) {
            *known = (value, self.block);
        }
        let fits_address = self.function.instructions[value].fits_address;
        self.function.instructions[known.0].fits_address &= fits_address;
        known.0
    }

    /// Adds an instruction on integers before the one in hand.
    fn insert(&mut self, op: Op, site: Site) -> Value {
        let value = self.function.create(op, Some(Type::Int), site);
        let result = self.instruction(value).expect("an operation with a result");
        if result == value {
            self.body.push(value);
        }
        result
    }

    /// Looks through pointers that are the address of something known.
    fn merge_addresses(&mut self, value: Value) {
        let mut memories = smallvec::SmallVec::<[Memory; 2]>::new();
        self.function.op(value).memories(|&memory| memories.push(memory));
        for memory in &mut memories {
            if let Base::Pointer(pointer) = memory.base
                && let Op::Address(inner) = *self.function.op(pointer)
            {
                let site = self.function.instructions[value].site;
                let index = match (inner.index, memory.index) {
                    (Some(a), Some(b)) => Some(self.insert(Op::Binary(BinaryOp::Add, a, b), site)),
                    (a, b) => a.or(b),
                };
                let region =
                    if memory.region == Region::Unknown { inner.region } else { memory.region };
                *memory = Memory { index, region, ..inner.offset_by(memory.offset) };
            }
            if let Some(bytes) = memory.index.and_then(|index| self.function.as_int(index)) {
                *memory = Memory { index: None, ..memory.offset_by(bytes) };
            }
        }
        let mut merged = memories.into_iter();
        self.function.instructions[value]
            .op
            .memories_mut(|memory| *memory = merged.next().unwrap_or(*memory));
    }

    fn decide(&mut self, test: Test) -> Outcome {
        let mut test = match fold::test(self.function, test) {
            Outcome::Open(test) => test,
            known => return known,
        };
        // Whether a remainder by a power of two is zero does not depend on the sign.
        if matches!(test.relation, Relation::Equal | Relation::NotEqual)
            && self.function.as_int(test.right) == Some(0)
            && let Op::Binary(BinaryOp::Rem, dividend, divisor) = *self.function.op(test.left)
            && let Some(divisor) =
                self.function.as_int(divisor).filter(|&n| n > 0 && n.count_ones() == 1)
        {
            let (mask, site) =
                (self.function.int(divisor - 1), self.function.instructions[test.left].site);
            test.left = self.insert(Op::Binary(BinaryOp::And, dividend, mask), site);
        }
        let holds = |test: Test| {
            let mut places =
                [test, test.swapped()].into_iter().filter_map(|form| self.holding.get(&form));
            places.any(|&block| self.cfg.dominates(block, self.block))
        };
        match (holds(test), holds(test.negated())) {
            (false, false) => Outcome::Open(test),
            (holds, _) => Outcome::Known(holds),
        }
    }

    fn terminator(&mut self) -> bool {
        let (block, replacements) = (self.block, &self.replacements);
        self.function.blocks[block]
            .terminator
            .operands_mut(|operand| *operand = replacements.resolve(*operand));
        let target = match self.function.blocks[block].terminator {
            Terminator::Branch { test, then, otherwise } => match self.decide(test) {
                Outcome::Known(holds) => Some(if holds { then } else { otherwise }),
                Outcome::Open(test) => {
                    self.function.blocks[block].terminator =
                        Terminator::Branch { test, then, otherwise };
                    None
                }
            },
            Terminator::JumpTable { index, ref targets } => self
                .function
                .as_int(index)
                .and_then(|index| targets.get(usize::try_from(index).ok()?).copied()),
            _ => None,
        };
        let target = target.filter(|_| self.may_reshape);
        target.inspect(|&target| replace_by_jump(self.function, block, target)).is_some()
    }
}
