//! What an instruction does besides giving its result.

use super::*;

/// The storage that an instruction may change.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Write {
    Bytes(Memory, u32),
    Anything,
}

impl Write {
    pub fn may_change(self, memory: Memory, length: u32) -> bool {
        match self {
            Self::Bytes(written, count) => written.may_overlap(count, memory, length),
            Self::Anything => memory.region != Region::Constant,
        }
    }
}

impl BinaryOp {
    /// Whether the operands may be exchanged.
    pub fn is_commutative(self) -> bool {
        use BinaryOp::*;
        matches!(self, Add | Mul | AddChecked | MulChecked | And | Or | Xor | RealAdd | RealMul)
    }
}

impl Function {
    pub(crate) fn write_of(&self, value: Value) -> Option<Write> {
        match self.op(value) {
            Op::Store(width, to, _) => Some(Write::Bytes(*to, width.bytes())),
            Op::Fill { to, length, .. } => Some(Write::Bytes(*to, *length)),
            Op::Bytes(_, pair) => {
                let length = self.as_int(pair.length).map_or(u32::MAX, i32::unsigned_abs);
                Some(Write::Bytes(pair.left, length))
            }
            Op::Call(call) if call.effect != CallEffect::Pure => Some(Write::Anything),
            _ => None,
        }
    }

    /// Whether the instruction can end the program with an error that the language defines.
    pub(crate) fn can_trap(&self, value: Value) -> bool {
        use BinaryOp::*;
        match *self.op(value) {
            Op::Binary(Div | Rem, _, divisor) => {
                matches!(self.as_int(divisor), None | Some(0 | -1))
            }
            Op::Binary(AddChecked | SubChecked | MulChecked, ..)
            | Op::Binary(RealAdd | RealSub | RealMul | RealDiv, ..)
            | Op::Unary(UnaryOp::AbsChecked, _)
            | Op::CheckRange(_)
            | Op::TrapIf(..)
            | Op::Call(_) => true,
            _ => false,
        }
    }

    /// Whether nothing would be missed if the instruction's result were not needed.
    pub(crate) fn is_removable(&self, value: Value) -> bool {
        !matches!(self.op(value), Op::Set(..) | Op::Describe(..))
            && !self.can_trap(value)
            && self.write_of(value).is_none()
    }

    /// Whether `memory` may be read anywhere in the routine: it is a variable, or one that a
    /// parameter refers to.
    pub(crate) fn is_always_there(&self, memory: Memory) -> bool {
        let exists = match memory.base {
            Base::Pointer(base) => {
                matches!(self.op(base), Op::Parameter(_)) && memory.region != Region::Heap
            }
            Base::Global | Base::Slot(_) | Base::Symbol(_) => true,
        };
        exists && memory.index.is_none()
    }

    pub(crate) fn calls(&self) -> impl Iterator<Item = &Call> {
        self.placed().filter_map(|value| match self.op(value) {
            Op::Call(call) => Some(&**call),
            _ => None,
        })
    }

    /// Whether a jump out of an inner routine can resume this one.
    pub(crate) fn can_be_resumed(&self) -> bool {
        self.calls().any(|call| call.effect == CallEffect::ReturnsTwice)
    }
}
