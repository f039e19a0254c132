//! Range analysis: the interval in which each integer lies at each point of a routine.
//!
//! It believes only what the code has computed or tested. A declared type proves nothing about a
//! value in storage, which may be undefined or part of another variant.
//!
//! The values that go round loops start with their first-trip intervals, are widened until a
//! walk of the routine confirms them, and are then narrowed again by the loops' own tests.

use super::interval::Interval;
use crate::ir::*;

const MOST_WIDENING_WALKS: usize = 8;
const NARROWING_WALKS: usize = 2;

/// Is shown each instruction and terminator on the last walk, and may simplify it.
pub trait Visitor {
    /// `bounds` has the operands' intervals before the instruction, and its own result's.
    fn instruction(&mut self, function: &mut Function, value: Value, bounds: &Bounds);
    fn terminator(&mut self, function: &mut Function, block: Block, bounds: &Bounds);
}

pub fn analyze(function: &mut Function, cfg: &Cfg, visitor: &mut dyn Visitor) {
    let count = function.instructions.len();
    let mut walker = Walker {
        cfg,
        bounds: Bounds { current: Table::filled(count, Interval::WORD), hidden: Vec::new() },
        phis: Table::filled(count, Phi::default()),
        is_reached: Table::filled(function.blocks.len(), false),
    };
    let headers = cfg.order.iter().filter(|&&block| cfg.has_back_edge(block));
    let cyclic: Vec<Value> =
        headers.clone().flat_map(|&block| function.phis(block)).copied().collect();
    if !cyclic.is_empty() {
        let mut walks = 0;
        loop {
            walker.walk(function, None);
            walks += 1;
            if !walker.widen(function, &cyclic, walks) {
                break;
            }
        }
        for _ in 0..headers.count().min(NARROWING_WALKS + 1) - 1 {
            walker.narrow(&cyclic);
            walker.walk(function, None);
        }
        walker.narrow(&cyclic);
    }
    walker.walk(function, Some(visitor));
}

/// What is known at the present point of a walk.
pub struct Bounds {
    current: Table<Value, Interval>,
    /// The intervals that tests have tightened, with the blocks in which they did.
    hidden: Vec<(Block, Value, Interval)>,
}

impl Bounds {
    pub fn of(&self, function: &Function, value: Value) -> Interval {
        let own = |value: Value| {
            function.as_int(value).map_or_else(|| self.known(value), Interval::exactly)
        };
        match *function.op(value) {
            // A test since the addition may have told more about its operand.
            Op::Binary(op @ (BinaryOp::Add | BinaryOp::AddChecked), left, right) => {
                let again = Interval::result(op, own(left), own(right));
                own(value).intersection(again).unwrap_or(again)
            }
            _ => own(value),
        }
    }

    /// Whether the test always holds or always fails here.
    pub fn outcome(&self, function: &Function, test: Test) -> Option<bool> {
        if function.type_of(test.left) != Type::Int {
            return None;
        }
        let (left, right) = (self.of(function, test.left), self.of(function, test.right));
        let fails = |relation: Relation| left.satisfying(relation, right).is_none();
        if fails(test.relation) {
            Some(false)
        } else {
            fails(test.relation.negated()).then_some(true)
        }
    }

    fn known(&self, value: Value) -> Interval {
        self.current.get(value).copied().unwrap_or(Interval::WORD)
    }

    fn assume(&mut self, function: &Function, block: Block, test: Test) {
        if function.type_of(test.left) == Type::Int {
            for Test { relation, left, right } in [test, test.swapped()] {
                if let Some(rest) =
                    self.of(function, left).satisfying(relation, self.of(function, right))
                {
                    self.confine(function, block, left, rest);
                }
            }
        }
    }

    /// Notes that `value` lies within `limits`, and what follows for a value that it is offset from.
    fn confine(&mut self, function: &Function, block: Block, value: Value, limits: Interval) {
        self.tighten(function, block, value, limits);
        if let Op::Binary(BinaryOp::Add | BinaryOp::AddChecked, base, offset) = *function.op(value)
            && let Some(offset) = function.as_int(offset)
        {
            let before =
                Interval::result(BinaryOp::Sub, self.known(value), Interval::exactly(offset));
            self.tighten(function, block, base, before);
        }
    }

    fn tighten(&mut self, function: &Function, block: Block, value: Value, limits: Interval) {
        let old = self.known(value);
        if let Some(new) =
            old.intersection(limits).filter(|&new| new != old && !function.is_constant(value))
        {
            self.hidden.push((block, value, old));
            self.current[value] = new;
        }
    }

    fn restore_while(&mut self, mut is_over: impl FnMut(usize, Block) -> bool) {
        while let Some(&(block, value, old)) = self.hidden.last()
            && is_over(self.hidden.len(), block)
        {
            self.current[value] = old;
            self.hidden.pop();
        }
    }

    fn evaluate(&self, function: &Function, value: Value) -> Interval {
        let of = |operand: Value| self.of(function, operand);
        match *function.op(value) {
            Op::Binary(op, left, right) => Interval::result(op, of(left), of(right)),
            Op::Unary(UnaryOp::Copy, operand) => of(operand),
            Op::Unary(UnaryOp::AbsChecked, operand) => {
                Interval::new(0, of(operand).high.max(-of(operand).low).min(Interval::WORD.high))
            }
            Op::Compare(_) => Interval::TRUTH,
            Op::CompareBytes(_) => Interval::new(-1, 1),
            Op::Address(_) => Interval::ADDRESS,
            Op::Load(Width::Byte, _) => Interval::new(0, u8::MAX.into()),
            Op::Load(Width::Half, _) => Interval::new(i16::MIN.into(), i16::MAX.into()),
            _ => Interval::WORD,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Phi {
    /// What earlier blocks have brought on this walk, and what came round cycles.
    entering: Option<Interval>,
    returning: Option<Interval>,
    /// What is assumed to come round, and the interval that this gave.
    assumed: Option<Interval>,
    interval: Option<Interval>,
}

struct Walker<'a> {
    cfg: &'a Cfg,
    bounds: Bounds,
    phis: Table<Value, Phi>,
    is_reached: Table<Block, bool>,
}

impl Walker<'_> {
    fn walk(&mut self, function: &mut Function, mut visitor: Option<&mut dyn Visitor>) {
        let cfg = self.cfg;
        self.is_reached.items_mut().for_each(|reached| *reached = false);
        self.bounds.restore_while(|_, _| true);
        for &block in &cfg.order {
            self.bounds.restore_while(|_, learnt_in| !cfg.dominates(learnt_in, block));
            if let Some(test) = function.test_on_entry(cfg, block) {
                self.bounds.assume(function, block, test);
            }
            for position in 0..function.blocks[block].body.len() {
                let value = function.blocks[block].body[position];
                if function.instructions[value].result == Some(Type::Int) {
                    self.bounds.current[value] = self.define(function, value);
                }
                if let Some(visitor) = &mut visitor {
                    visitor.instruction(function, value, &self.bounds);
                }
                match *function.op(value) {
                    Op::CheckRange(RangeCheck { value, low, high, .. }) => {
                        self.bounds.confine(
                            function,
                            block,
                            value,
                            Interval::new(low.into(), high.into()),
                        );
                    }
                    Op::TrapIf(test, _) => self.bounds.assume(function, block, test.negated()),
                    _ => {}
                }
            }
            // A cycle that a `goto` enters may be reached along a back edge alone.
            let entered_from_behind = cfg
                .predecessors(block)
                .iter()
                .any(|&from| cfg.is_back_edge(from, block) && !cfg.dominates(block, from));
            if self.is_reached[block] || block == function.entry() || entered_from_behind {
                self.pass_on(function, block);
            }
            if let Some(visitor) = &mut visitor {
                visitor.terminator(function, block, &self.bounds);
            }
        }
    }

    fn define(&mut self, function: &Function, value: Value) -> Interval {
        if !matches!(function.op(value), Op::Phi(_)) {
            return self.bounds.evaluate(function, value);
        }
        let phi = &mut self.phis[value];
        phi.interval = join(phi.entering.take(), phi.assumed);
        phi.returning = None;
        phi.interval.unwrap_or(Interval::WORD)
    }

    /// Brings the values of this block to the phis of the successors that it can reach.
    fn pass_on(&mut self, function: &Function, block: Block) {
        let terminator = &function.blocks[block].terminator;
        for next in terminator.successors() {
            let test = terminator.test_towards(next);
            if test.is_some_and(|test| self.bounds.outcome(function, test) == Some(false)) {
                continue;
            }
            self.is_reached[next] = true;
            let phis = function.phis(next);
            let before = self.bounds.hidden.len();
            test.filter(|_| !phis.is_empty())
                .into_iter()
                .for_each(|test| self.bounds.assume(function, block, test));
            for &phi in phis.iter().filter(|&&phi| function.type_of(phi) == Type::Int) {
                let brought = Some(self.bounds.of(function, function.incoming(phi, block)));
                let phi = &mut self.phis[phi];
                let side = if self.cfg.is_back_edge(block, next) {
                    &mut phi.returning
                } else {
                    &mut phi.entering
                };
                *side = join(*side, brought);
            }
            self.bounds.restore_while(|length, _| length > before);
        }
    }

    /// Assumes more wherever more came round than was assumed; returns whether it had to.
    fn widen(&mut self, function: &Function, cyclic: &[Value], walks: usize) -> bool {
        let mut widened = false;
        for &value in cyclic {
            let phi = &mut self.phis[value];
            let Some(returning) = phi.returning else { continue };
            let old = phi.interval.unwrap_or(Interval::WORD);
            if returning.is_within(old) {
                continue;
            }
            widened = true;
            // A flag or a state is given a chance to settle; a counter never would.
            let Op::Phi(inputs) = function.op(value) else { continue };
            let counts = inputs.iter().any(|input| matches!(function.op(input.1), Op::Binary(..)));
            let wider = match walks <= 2 && !counts && returning.is_within(Interval::TRUTH) {
                true => returning,
                false => Interval::new(
                    if returning.low < old.low { Interval::WORD.low } else { old.low },
                    if returning.high > old.high { Interval::WORD.high } else { old.high },
                ),
            };
            phi.assumed = join(phi.assumed, Some(wider));
        }
        if widened && walks >= MOST_WIDENING_WALKS {
            cyclic.iter().for_each(|&value| self.phis[value].assumed = Some(Interval::WORD));
        }
        widened
    }

    /// What came round on a confirmed walk is all that ever can.
    fn narrow(&mut self, cyclic: &[Value]) {
        cyclic.iter().for_each(|&value| self.phis[value].assumed = self.phis[value].returning);
    }
}

fn join(a: Option<Interval>, b: Option<Interval>) -> Option<Interval> {
    a.zip(b).map(|(a, b)| a.union(b)).or(a).or(b)
}
