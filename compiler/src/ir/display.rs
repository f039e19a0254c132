//! The IR as text, for tests and for looking between the passes.

use std::fmt;

use super::*;

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "routine {}", self.scopes[Scope::OUTERMOST].name)?;
        for &block in &Cfg::new(self).order {
            writeln!(f, "{block:?}:")?;
            for &value in &self.blocks[block].body {
                let text = self.op_text(self.op(value));
                match self.instructions[value].result {
                    Some(_) => writeln!(f, "    {value:?} = {text}")?,
                    None => writeln!(f, "    {text}")?,
                }
            }
            writeln!(f, "    {}", self.terminator_text(&self.blocks[block].terminator))?;
        }
        Ok(())
    }
}

impl Function {
    fn value_text(&self, value: Value) -> String {
        match *self.op(value) {
            Op::Int(number) => number.to_string(),
            Op::Real(bits) => format!("{bits:#018X}"),
            _ => format!("{value:?}"),
        }
    }

    fn memory_text(&self, memory: &Memory) -> String {
        let base = match memory.base {
            Base::Global => "global".to_owned(),
            Base::Slot(slot) => format!("{slot:?}"),
            Base::Symbol(symbol) => format!("{symbol:?}"),
            Base::Pointer(pointer) => self.value_text(pointer),
        };
        let index = memory.index.map(|index| format!("+{}", self.value_text(index)));
        format!("[{base}{}{:+}]", index.unwrap_or_default(), memory.offset)
    }

    fn test_text(&self, test: &Test) -> String {
        format!(
            "{} {:?} {}",
            self.value_text(test.left),
            test.relation,
            self.value_text(test.right)
        )
    }

    fn op_text(&self, op: &Op) -> String {
        let (value, memory) = (|v: &Value| self.value_text(*v), |m| self.memory_text(m));
        let pair = |p: &BytePair| {
            let (left, right) = (self.memory_text(&p.left), self.memory_text(&p.right));
            format!("{left}, {right}, {}", value(&p.length))
        };
        match op {
            Op::Int(_) | Op::Real(_) | Op::Parameter(_) | Op::Get(_) => format!("{op:?}"),
            Op::Phi(inputs) => {
                let inputs = inputs.iter().map(|(block, v)| format!("{block:?}: {}", value(v)));
                format!("Phi {}", inputs.collect::<Vec<_>>().join(", "))
            }
            Op::Set(variable, v) => format!("Set {variable:?}, {}", value(v)),
            Op::Unary(op, v) => format!("{op:?} {}", value(v)),
            Op::Binary(op, left, right) => format!("{op:?} {}, {}", value(left), value(right)),
            Op::Compare(test) => self.test_text(test),
            Op::Address(m) => format!("Address {}", memory(m)),
            Op::Load(width, m) => format!("Load {width:?} {}", memory(m)),
            Op::Store(width, m, v) => format!("Store {width:?} {}, {}", memory(m), value(v)),
            Op::Bytes(op, p) => format!("{op:?}Bytes {}", pair(p)),
            Op::CompareBytes(p) => format!("CompareBytes {}", pair(p)),
            Op::Fill { to, length, byte } => format!("Fill {}, {length}, {byte}", memory(to)),
            Op::SelectBit { bits, length, position } => {
                format!("SelectBit {}, {length}, {}", memory(bits), value(position))
            }
            Op::Call(call) => {
                let arguments: Vec<_> = call.arguments.iter().map(value).collect();
                format!("Call {:?} ({})", call.callee, arguments.join(", "))
            }
            Op::CheckRange(check) => {
                format!("CheckRange {}, {}..{}", value(&check.value), check.low, check.high)
            }
            Op::TrapIf(test, trap) => format!("TrapIf {}, {}", self.test_text(test), trap.0),
            Op::Describe(variable, None) => format!("; {variable:?} is lost"),
            Op::Describe(variable, Some(Description { value: v, divisor, bias })) => {
                format!("; {variable:?} is {}/{divisor}{bias:+}", value(v))
            }
        }
    }

    fn terminator_text(&self, terminator: &Terminator) -> String {
        match terminator {
            Terminator::Branch { test, then, otherwise } => {
                format!("If {} then {then:?} else {otherwise:?}", self.test_text(test))
            }
            Terminator::Return(Some(result)) => format!("Return {}", self.value_text(*result)),
            other => format!("{other:?}"),
        }
    }
}
