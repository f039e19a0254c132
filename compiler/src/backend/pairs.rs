//! Even/odd register pairs: for multiplication and division, and for BXLE and BXH.

use rustc_hash::FxHashMap;

use super::Shaped;
use super::allocate::{Location, Occupancy};
use super::liveness::{CLOBBER, Liveness, Segment};
use super::register::{Register, RegisterSet};
use crate::ir::*;

/// The even registers of the pairs that values can live in, the cheapest first.
const EVEN_REGISTERS: [u8; 5] = [0, 2, 10, 8, 6];

#[derive(Default)]
pub struct Pairs {
    /// The even register in which a multiplication or division works.
    pub arithmetic: FxHashMap<Value, Register>,
    /// By the block that ends in the loop's branch.
    pub steps: FxHashMap<Block, LoopStep>,
}

/// Which half of its pair an instruction's first operand enters, and which holds its result.
#[derive(Clone, Copy)]
pub struct PairUse {
    pub input_odd: bool,
    pub output_odd: bool,
}

/// An addition that the branch after it performs.
#[derive(Clone, Copy)]
pub struct LoopStep {
    pub sum: Value,
    pub kind: StepKind,
}

#[derive(Clone, Copy)]
pub enum StepKind {
    /// BCT
    CountDown,
    /// BXLE or BXH, whose pair is filled at the end of `preheader`.
    Index { even: Register, step: Value, limit: Value, preheader: Block },
}

impl PairUse {
    pub fn of(function: &Function, value: Value) -> Option<Self> {
        let Op::Binary(op, _, right) = *function.op(value) else { return None };
        let constant = function.as_int(right);
        let shifts = constant.is_some_and(|factor| factor > 0 && factor.count_ones() == 1);
        let is_halfword = constant.is_some_and(|factor| i16::try_from(factor).is_ok());
        let (input_odd, output_odd) = match op {
            BinaryOp::Mul if !shifts && !is_halfword => (true, true),
            BinaryOp::MulChecked if !shifts => (true, false),
            BinaryOp::Div => (false, true),
            BinaryOp::Rem => (false, false),
            _ => return None,
        };
        Some(Self { input_odd, output_odd })
    }
}

pub fn is_usable(register: Register) -> bool {
    !register.is_float() && EVEN_REGISTERS.contains(&register.half(false).number())
}

/// Once all values have places, finds pairs among the registers left over.
pub fn complete(
    shaped: &Shaped,
    liveness: &Liveness,
    locations: &Table<Value, Location>,
    occupancy: &mut Occupancy,
    pairs: &mut Pairs,
) {
    let function = &shaped.function;
    let homes = function.homes();
    let mut by_heat = shaped.layout.clone();
    by_heat.sort_by(|&a, &b| shaped.frequencies[b].total_cmp(&shaped.frequencies[a]));
    for block in by_heat {
        let finder = StepFinder { shaped, liveness, locations, homes: &homes };
        pairs.steps.extend(finder.find(block, occupancy).map(|step| (block, step)));
    }
    // Without a free pair that needs no saving, the scratch registers 14 and 15 are one.
    for value in function.placed().filter(|&value| PairUse::of(function, value).is_some()) {
        let busy = occupancy.at(liveness.positions[value] + CLOBBER);
        let mut cheap = EVEN_REGISTERS[..2].iter().map(|&number| Register::general(number));
        let free = cheap.find(|&even| !busy.intersects(RegisterSet::pair(even)));
        pairs.arithmetic.entry(value).or_insert(free.unwrap_or(Register::RETURN));
    }
}

struct StepFinder<'a> {
    shaped: &'a Shaped,
    liveness: &'a Liveness,
    locations: &'a Table<Value, Location>,
    homes: &'a Table<Value, Option<Block>>,
}

impl StepFinder<'_> {
    /// Recognises a block that ends by adding to a register and comparing the sum.
    fn find(&self, block: Block, occupancy: &mut Occupancy) -> Option<LoopStep> {
        let function = &self.shaped.function;
        let Terminator::Branch { test, .. } = function.blocks[block].terminator else {
            return None;
        };
        let mut backwards = function.blocks[block].body.iter().rev();
        let sum = *backwards.find(|&&value| !matches!(function.op(value), Op::Describe(..)))?;
        let Op::Binary(BinaryOp::Add, counter, step) = *function.op(sum) else { return None };
        let in_place = matches!(self.locations[sum], Location::Register(_))
            && self.locations[sum] == self.locations[counter];
        if test.left != sum || !in_place {
            return None;
        }
        let kind = match test.relation {
            Relation::Equal | Relation::NotEqual
                if (function.as_int(step), function.as_int(test.right)) == (Some(-1), Some(0)) =>
            {
                StepKind::CountDown
            }
            Relation::LessOrEqual | Relation::Greater => {
                self.index_pair(block, step, test.right, occupancy)?
            }
            _ => return None,
        };
        Some(LoopStep { sum, kind })
    }

    /// Takes a pair for the whole loop, unless step and limit are already in one.
    fn index_pair(
        &self,
        block: Block,
        step: Value,
        limit: Value,
        occupancy: &mut Occupancy,
    ) -> Option<StepKind> {
        let Shaped { function, cfg, loops, .. } = self.shaped;
        let around = loops.innermost(block)?;
        let preheader = loops.preheader(function, cfg, around)?;
        let is_invariant = |value: Value| {
            function.is_constant(value)
                || self.homes[value].is_some_and(|home| !loops.contains(around, home))
        };
        if !is_invariant(step) || !is_invariant(limit) {
            return None;
        }
        let extents = loops.loops[around].blocks.iter().map(|&inside| self.liveness.blocks[inside]);
        let extent = extents
            .reduce(|a, b| Segment { start: a.start.min(b.start), end: a.end.max(b.end) })?;
        let busy = occupancy.within(extent);
        let holds = |register: Register, value: Value| {
            self.locations[value] == Location::Register(register)
        };
        let serves =
            |register: Register, value: Value| holds(register, value) || !busy.contains(register);
        let even = EVEN_REGISTERS[1..]
            .iter()
            .map(|&number| Register::general(number))
            .filter(|&even| serves(even, step) && serves(even.partner(), limit))
            .min_by_key(|&even| {
                u8::from(!holds(even, step)) + u8::from(!holds(even.partner(), limit))
            })?;
        occupancy.take(extent, RegisterSet::pair(even));
        Some(StepKind::Index { even, step, limit, preheader })
    }
}
