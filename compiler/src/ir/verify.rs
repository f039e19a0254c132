//! The IR's invariants, checked between passes in debug builds.

use super::*;

impl Function {
    /// Says which rule of the IR the routine breaks, if any.
    pub fn verify(&self) -> Result<(), String> {
        let cfg = Cfg::new(self);
        if !cfg.predecessors(self.entry()).is_empty() {
            return Err("a branch leads to the entry block".to_owned());
        }
        let mut defined = Table::filled(self.instructions.len(), None);
        let available = |defined: &Table<Value, Option<Block>>, value: Value, at: Block| {
            let in_scope = defined[value].is_some_and(|home| cfg.dominates(home, at));
            self.instructions[value].result.is_some() && (in_scope || self.is_constant(value))
        };
        for &block in &cfg.order {
            let mut missing = None;
            for (position, &value) in self.blocks[block].body.iter().enumerate() {
                let op = self.op(value);
                if !matches!(op, Op::Phi(_)) {
                    op.operands(|&operand| {
                        missing =
                            missing.or((!available(&defined, operand, block)).then_some(operand));
                    });
                } else if position >= self.phi_count(block) {
                    return Err(format!("the phi {value:?} is not at the head of its block"));
                }
                if missing.is_none() && !self.is_well_typed(value) {
                    return Err(format!("{value:?} has an operand of the wrong type"));
                }
                if defined[value].replace(block).is_some() {
                    return Err(format!("{value:?} is placed twice"));
                }
            }
            self.blocks[block].terminator.operands(|&operand| {
                missing = missing.or((!available(&defined, operand, block)).then_some(operand));
            });
            if let Some(operand) = missing {
                return Err(format!("{block:?} uses {operand:?} where it is not defined"));
            }
        }
        for &block in &cfg.order {
            for &phi in self.phis(block) {
                let Op::Phi(inputs) = self.op(phi) else { continue };
                let complete = cfg.predecessors(block).iter().all(|&from| {
                    let mut own = inputs.iter().filter(|input| input.0 == from);
                    own.next().is_some_and(|input| available(&defined, input.1, from))
                        && own.next().is_none()
                });
                if !complete {
                    return Err(format!("the phi {phi:?} lacks one defined input per predecessor"));
                }
            }
        }
        Ok(())
    }

    fn is_well_typed(&self, value: Value) -> bool {
        use BinaryOp::{RealAdd, RealDiv, RealMul, RealSub};
        let kind = |value: Value| self.instructions[value].result;
        match *self.op(value) {
            Op::Set(variable, new) => kind(new) == Some(self.variables[variable]),
            Op::Store(width, _, new) => kind(new) == Some(width.value_type()),
            Op::Binary(op, left, right) => {
                let is_real = matches!(op, RealAdd | RealSub | RealMul | RealDiv);
                kind(left) == kind(right) && is_real != (kind(left) == Some(Type::Int))
            }
            Op::Compare(test) | Op::TrapIf(test, _) => kind(test.left) == kind(test.right),
            Op::CheckRange(check) => kind(check.value) == Some(Type::Int),
            _ => true,
        }
    }
}
