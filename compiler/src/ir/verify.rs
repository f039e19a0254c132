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
                    return Err(format!(
                        "{value:?} has an operand or a result that does not suit it"
                    ));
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
            if !self.is_sound_terminator(&self.blocks[block].terminator) {
                return Err(format!("the end of {block:?} has an operand that does not suit it"));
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

    /// Whether the operands and the result have the types that the operation needs.
    fn is_well_typed(&self, value: Value) -> bool {
        use Type::{Int, Long, Short};
        let kind = |value: Value| self.instructions[value].result;
        let (result, is_int) = (kind(value), |value: Value| kind(value) == Some(Int));
        let is_real = |value: Value| matches!(kind(value), Some(Short | Long));
        let mut addresses_are_sound = true;
        self.op(value).memories(|memory| addresses_are_sound &= self.is_sound_address(memory));
        addresses_are_sound
            && match *self.op(value) {
                // A constant belongs to no block.
                Op::Int(_) | Op::Real(_) => false,
                Op::Parameter(number) => {
                    result.is_some() && result.as_ref() == self.parameters.get(number as usize)
                }
                Op::Phi(ref inputs) => {
                    result.is_some() && inputs.iter().all(|input| kind(input.1) == result)
                }
                Op::Get(variable) => result == Some(self.variables[variable]),
                Op::Set(variable, new) => {
                    result.is_none() && kind(new) == Some(self.variables[variable])
                }
                Op::Unary(op, operand) => match op {
                    UnaryOp::Copy => result == kind(operand),
                    UnaryOp::AbsChecked => is_int(operand) && is_int(value),
                    UnaryOp::RealNegate | UnaryOp::RealAbs => {
                        is_real(operand) && result == kind(operand)
                    }
                    UnaryOp::IntToLong => (kind(operand), result) == (Some(Int), Some(Long)),
                    UnaryOp::LongToInt => (kind(operand), result) == (Some(Long), Some(Int)),
                    UnaryOp::ShortToLong => (kind(operand), result) == (Some(Short), Some(Long)),
                    UnaryOp::LongToShort => (kind(operand), result) == (Some(Long), Some(Short)),
                },
                Op::Binary(op, left, right) => {
                    use BinaryOp::{RealAdd, RealDiv, RealMul, RealSub};
                    let takes_reals = matches!(op, RealAdd | RealSub | RealMul | RealDiv);
                    kind(left) == result && kind(right) == result && is_real(value) == takes_reals
                }
                Op::Compare(test) => is_int(value) && self.is_sound_test(test),
                Op::Address(_) => is_int(value),
                Op::Load(width, _) => result == Some(width.value_type()),
                Op::Store(width, to, new) => {
                    result.is_none() && kind(new) == Some(width.value_type()) && is_writable(to)
                }
                Op::Bytes(op, ref pair) => {
                    let has_length = op == BytesOp::Copy || self.as_int(pair.length).is_some();
                    result.is_none() && is_int(pair.length) && has_length && is_writable(pair.left)
                }
                Op::CompareBytes(ref pair) => is_int(value) && is_int(pair.length),
                Op::Fill { to, .. } => result.is_none() && is_writable(to),
                Op::SelectBit { length, position, .. } => {
                    is_int(value) && is_int(position) && length > 0
                }
                Op::Call(ref call) => {
                    let has_entry =
                        !matches!(call.callee, Callee::Indirect(entry) if !is_int(entry));
                    let counts = match call.sequence {
                        Sequence::Stack => 0..=usize::MAX,
                        Sequence::Os(_) => 1..=1,
                        Sequence::OsCopies => 1..=2,
                        Sequence::InLine { patch, .. } => usize::from(patch.is_some())..=1,
                    };
                    result == call.result && has_entry && counts.contains(&call.arguments.len())
                }
                Op::CheckRange(check) => result.is_none() && is_int(check.value),
                Op::TrapIf(test, _) => result.is_none() && self.is_sound_test(test),
                Op::Describe(variable, _) => {
                    result.is_none() && variable.index() < self.variables.len()
                }
            }
    }

    fn is_sound_terminator(&self, terminator: &Terminator) -> bool {
        let kind = |value: Value| self.instructions[value].result;
        let is_int = |value: Value| kind(value) == Some(Type::Int);
        match terminator {
            Terminator::Jump(_) | Terminator::Trap(_) | Terminator::Unreachable => true,
            Terminator::Branch { test, .. } => self.is_sound_test(*test),
            Terminator::Switch { value, cases, .. } => {
                let mut ranges: Vec<_> = cases.iter().map(|case| (case.low, case.high)).collect();
                ranges.sort_unstable();
                is_int(*value) && ranges.windows(2).all(|pair| pair[0].1 < pair[1].0)
            }
            Terminator::JumpTable { index, targets } => is_int(*index) && !targets.is_empty(),
            Terminator::Return(result) => result.and_then(kind) == self.result,
            Terminator::Leave(Results { integer, reals, code }) => {
                integer.iter().chain(code).all(|&value| is_int(value))
                    && reals.iter().flatten().all(|&value| !is_int(value))
            }
        }
    }

    fn is_sound_test(&self, test: Test) -> bool {
        let [left, right] = [test.left, test.right].map(|value| self.instructions[value].result);
        left == right && (left == Some(Type::Int) || !test.relation.is_unsigned())
    }

    fn is_sound_address(&self, memory: &Memory) -> bool {
        let is_int = |value: Value| self.instructions[value].result == Some(Type::Int);
        memory.index.is_none_or(is_int)
            && match memory.base {
                Base::Pointer(pointer) => is_int(pointer),
                Base::Slot(slot) => slot.index() < self.slots.len(),
                Base::Global | Base::Symbol(_) => true,
            }
    }
}

fn is_writable(memory: Memory) -> bool {
    memory.region != Region::Constant
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The verdict on a routine of an integer and a long real, whose body `build` writes.
    fn verdict(build: impl FnOnce(&mut Builder, Value, Value)) -> Result<(), String> {
        let scope = ScopeData::new("test", source::FileId::default());
        let (mut code, parameters) = Builder::new(scope, 1, &[Type::Int, Type::Long], None);
        build(&mut code, parameters[0], parameters[1]);
        code.terminate(Terminator::Return(None));
        code.finish().verify()
    }

    #[test]
    fn each_kind_of_operation_is_checked() {
        const WORD: Memory =
            Memory { base: Base::Global, index: None, offset: 0, region: Region::Unknown };
        let faults: [fn(&mut Builder, Value, Value); 12] = [
            |code, n, _| _ = code.unary(UnaryOp::RealNegate, n),
            |code, _, x| _ = code.unary(UnaryOp::ShortToLong, x),
            |code, n, x| _ = code.binary(BinaryOp::Add, n, x),
            |code, _, x| _ = code.compare(x, Relation::Below, x),
            |code, _, x| _ = code.load(Width::Word, Memory { base: Base::Pointer(x), ..WORD }),
            |code, _, x| _ = code.address(Memory { index: Some(x), ..WORD }),
            |code, n, _| code.store(Width::Word, Memory { region: Region::Constant, ..WORD }, n),
            |code, n, _| code.bytes(BytesOp::Xor, WORD, WORD, n),
            |code, _, x| _ = code.test_bit(WORD, 8, x),
            |code, n, _| {
                let (effect, sequence) = (CallEffect::Any, Sequence::Os(Returned::Value));
                code.call(Call {
                    callee: Callee::Indirect(n),
                    arguments: vec![],
                    result: None,
                    effect,
                    sequence,
                });
            },
            |code, n, _| code.terminate(Terminator::Return(Some(n))),
            |code, value, _| {
                let target = code.block();
                let cases =
                    vec![Case { low: 1, high: 5, target }, Case { low: 5, high: 6, target }];
                code.terminate(Terminator::Switch { value, cases, default: target });
            },
        ];
        for (number, fault) in faults.into_iter().enumerate() {
            assert!(verdict(fault).is_err(), "fault {number} passes");
        }
        assert_eq!(verdict(|code, n, _| code.store(Width::Word, WORD, n)), Ok(()));
    }
}
