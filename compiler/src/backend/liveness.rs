//! Where in the laid-out code each value is needed.
//!
//! An instruction takes three positions: it reads its operands at the first, may destroy
//! registers at the second, and defines its result at the third. A block has such a triple for
//! its phis, one for each other instruction, and one for its terminator.

use smallvec::SmallVec;

use super::Shaped;
use super::pairs::PairUse;
use super::select::needed_for;
use crate::ir::*;

pub const CLOBBER: u32 = 1;
const DEFINE: u32 = 2;
const STEP: u32 = 3;

/// Positions from `start` up to but not including `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Segment {
    pub start: u32,
    pub end: u32,
}

pub type Segments = SmallVec<[Segment; 2]>;

pub struct Liveness {
    /// The first position of each placed instruction.
    pub positions: Table<Value, u32>,
    pub blocks: Table<Block, Segment>,
    /// Sorted and apart; empty for a value that needs no place.
    pub segments: Table<Value, Segments>,
    /// The instructions that it would cost to keep each value in storage.
    pub weights: Table<Value, f32>,
    pub length: u32,
}

struct Use {
    value: Value,
    block: Block,
    position: u32,
}

impl Liveness {
    pub fn new(shaped: &Shaped, folded: &Table<Value, bool>) -> Self {
        let function = &shaped.function;
        let count = function.instructions.len();
        let mut liveness = Self {
            positions: Table::filled(count, 0),
            blocks: Table::filled(function.blocks.len(), Segment { start: 0, end: 0 }),
            segments: Table::filled(count, Segments::new()),
            weights: Table::filled(count, 0.0),
            length: 0,
        };
        liveness.number(shaped, folded);
        let mut uses = liveness.gather_uses(shaped, folded);
        uses.sort_unstable_by_key(|site| site.value);
        let homes = function.homes();
        let mut live_in = Table::filled(function.blocks.len(), None);
        for uses in uses.chunk_by(|a, b| a.value == b.value) {
            let home = homes[uses[0].value].expect("a used value is placed");
            liveness.extend_to_uses(&shaped.cfg, home, uses, &mut live_in);
        }
        liveness
    }

    pub fn is_live(&self, value: Value, position: u32) -> bool {
        let segments = &self.segments[value];
        let after = segments.partition_point(|segment| segment.start <= position);
        after > 0 && position < segments[after - 1].end
    }

    /// Numbers the instructions, and starts each value with a segment for its definition.
    fn number(&mut self, shaped: &Shaped, folded: &Table<Value, bool>) {
        let function = &shaped.function;
        let mut next = 0;
        for &block in &shaped.layout {
            let start = next;
            next += STEP;
            for &value in &function.blocks[block].body {
                let op = function.op(value);
                let arrives = matches!(op, Op::Phi(_) | Op::Parameter(_));
                self.positions[value] = if arrives { start } else { next };
                if !arrives && !folded[value] && !matches!(op, Op::Describe(..)) {
                    next += STEP;
                }
                if function.instructions[value].result.is_some() && !folded[value] {
                    let defined = if arrives { start } else { self.positions[value] + DEFINE };
                    self.segments[value].push(Segment { start: defined, end: defined + 1 });
                    self.weights[value] = if arrives { 0.0 } else { shaped.frequencies[block] };
                }
            }
            next += STEP;
            self.blocks[block] = Segment { start, end: next };
        }
        self.length = next;
    }

    fn gather_uses(&mut self, shaped: &Shaped, folded: &Table<Value, bool>) -> Vec<Use> {
        let function = &shaped.function;
        let mut uses = Vec::with_capacity(function.instructions.len());
        let weights = &mut self.weights;
        // `from_storage` is the operand that the instruction could take from storage for nothing.
        let mut note =
            |operand: Value, block: Block, position: u32, from_storage: Option<Value>| {
                needed_for(function, folded, operand, &mut |value| {
                    let share = if from_storage == Some(value) { 0.25 } else { 1.0 };
                    weights[value] += share * shaped.frequencies[block];
                    uses.push(Use { value, block, position });
                });
            };
        for &block in &shaped.layout {
            for &value in function.blocks[block].body.iter().filter(|&&value| !folded[value]) {
                let position = self.positions[value];
                match *function.op(value) {
                    Op::Phi(ref inputs) => {
                        for &(from, input) in inputs {
                            note(input, from, self.blocks[from].end - 1, None);
                        }
                    }
                    Op::Binary(_, left, right) => {
                        // The pair is filled before the second operand is read.
                        let late = if PairUse::of(function, value).is_some() { CLOBBER } else { 0 };
                        note(left, block, position, None);
                        note(right, block, position + late, Some(right));
                    }
                    ref op => op.operands(|&operand| note(operand, block, position, None)),
                }
            }
            let terminator = &function.blocks[block].terminator;
            let compared = match terminator {
                Terminator::Branch { test, .. } => Some(test.right),
                _ => None,
            };
            terminator
                .operands(|&operand| note(operand, block, self.blocks[block].end - STEP, compared));
        }
        uses
    }

    /// Walks back from each use of one value to its definition in `home`.
    fn extend_to_uses(
        &mut self,
        cfg: &Cfg,
        home: Block,
        uses: &[Use],
        live_in: &mut Table<Block, Option<Value>>,
    ) {
        let value = uses[0].value;
        let segments = &mut self.segments[value];
        let mut waiting: SmallVec<[(Block, u32); 8]> =
            uses.iter().map(|site| (site.block, site.position + 1)).collect();
        while let Some((block, end)) = waiting.pop() {
            if block == home {
                segments[0].end = segments[0].end.max(end);
                continue;
            }
            segments.push(Segment { start: self.blocks[block].start, end });
            if live_in[block].replace(value) != Some(value) {
                waiting.extend(
                    cfg.predecessors(block).iter().map(|&from| (from, self.blocks[from].end)),
                );
            }
        }
        normalize(segments);
    }
}

/// Sorts segments and joins those that touch.
pub fn normalize(segments: &mut Segments) {
    segments.sort_unstable();
    segments.dedup_by(|later, earlier| {
        let touches = later.start <= earlier.end;
        if touches {
            earlier.end = earlier.end.max(later.end);
        }
        touches
    });
}

pub fn overlap(a: &[Segment], b: &[Segment]) -> bool {
    let (few, many) = if a.len() < b.len() { (a, b) } else { (b, a) };
    few.iter().any(|segment| {
        let first_reaching = many.partition_point(|other| other.end <= segment.start);
        many.get(first_reaching).is_some_and(|other| other.start < segment.end)
    })
}
