//! Removes the checks that range analysis shows cannot fail, and uses cheaper operations where
//! the operands' signs are known.

use super::bounds::{self, Bounds, Visitor};
use super::interval::Interval;
use super::tidy::replace_by_jump;
use crate::ir::*;

/// Returns whether anything changed; a clean-up then has work to do.
pub fn run(function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    let mut remover = Remover::default();
    bounds::analyze(function, &cfg, &mut remover);
    for &(block, target) in &remover.decided {
        replace_by_jump(function, block, target);
    }
    remover.changed || !remover.decided.is_empty()
}

/// Lets the back end use LA for a result that lies within 24 bits.
pub fn note_fit(function: &mut Function, value: Value, bounds: &Bounds) {
    if matches!(function.op(value), Op::Binary(..))
        && bounds.of(function, value).is_within(Interval::ADDRESS)
    {
        function.instructions[value].fits_address = true;
    }
}

#[derive(Default)]
struct Remover {
    changed: bool,
    /// Branches that always go one way.
    decided: Vec<(Block, Block)>,
}

impl Visitor for Remover {
    fn instruction(&mut self, function: &mut Function, value: Value, bounds: &Bounds) {
        note_fit(function, value, bounds);
        if let Some(cheaper) = cheaper(function, value, bounds) {
            function.instructions[value].op = cheaper;
            self.changed = true;
        }
    }

    fn terminator(&mut self, function: &mut Function, block: Block, bounds: &Bounds) {
        if let Terminator::Branch { test, then, otherwise } = function.blocks[block].terminator
            && let Some(holds) = bounds.outcome(function, test)
        {
            self.decided.push((block, if holds { then } else { otherwise }));
        }
    }
}

fn cheaper(function: &mut Function, value: Value, bounds: &Bounds) -> Option<Op> {
    let copy = |source: Value| Some(Op::Unary(UnaryOp::Copy, source));
    match *function.op(value) {
        Op::CheckRange(check) => {
            let known = bounds.of(function, check.value);
            let low = if known.low >= check.low.into() { i32::MIN } else { check.low };
            let high = if known.high <= check.high.into() { i32::MAX } else { check.high };
            ((low, high) != (check.low, check.high)).then_some(Op::CheckRange(RangeCheck {
                low,
                high,
                ..check
            }))
        }
        Op::TrapIf(test, trap) if bounds.outcome(function, test) == Some(false) => {
            Some(Op::TrapIf(Test::new(test.left, Relation::NotEqual, test.left), trap))
        }
        Op::Compare(test) => copy(function.int(bounds.outcome(function, test)?.into())),
        Op::Unary(UnaryOp::AbsChecked, operand) if bounds.of(function, operand).low >= 0 => {
            copy(operand)
        }
        Op::Binary(op, left, right) if function.type_of(value) == Type::Int => {
            let (a, b) = (bounds.of(function, left), bounds.of(function, right));
            let power = b.only_number().filter(|&n| n > 0 && n.count_ones() == 1 && a.low >= 0);
            let fits = || Interval::exact(op, a, b).is_within(Interval::WORD);
            let (op, right) = match op {
                BinaryOp::AddChecked if fits() => (BinaryOp::Add, right),
                BinaryOp::SubChecked if fits() => (BinaryOp::Sub, right),
                BinaryOp::MulChecked if fits() => (BinaryOp::Mul, right),
                BinaryOp::Rem if a.low >= 0 && a.high < b.low => return copy(left),
                BinaryOp::And if is_low_mask(b) && a.is_within(Interval::new(0, b.high)) => {
                    return copy(left);
                }
                BinaryOp::ShiftRightSigned if b == Interval::exactly(31) && a.low >= 0 => {
                    return copy(function.int(0));
                }
                BinaryOp::Div => (BinaryOp::ShiftRightSigned, function.int(power?.ilog2() as i32)),
                BinaryOp::Rem => (BinaryOp::And, function.int(power? - 1)),
                _ => return None,
            };
            Some(Op::Binary(op, left, right))
        }
        _ => None,
    }
}

fn is_low_mask(mask: Interval) -> bool {
    mask.low == mask.high && (mask.high + 1).count_ones() == 1
}
