//! Calls and returns by the OS/360 convention.

use super::*;
use crate::backend::frame::COPIES_LIST;

/// The first and last register that the entries save.
pub const SAVED: (u8, u8) = (14, 12);

/// Fields of a save area.
const BACK_CHAIN: i32 = 4;
const RETURN_ADDRESS: i32 = 12;
const REGISTER_2: i32 = 28;
/// In the first byte of the saved return address, this says that the callee has returned.
const RETURNED: u8 = 0xFF;

/// Where a real result travels, and the imaginary part of a complex one.
const REAL_RESULTS: [Register; 2] = [Register::float(0), Register::float(2)];

impl Emitter<'_> {
    /// Calls the address in register 15, and says which register has the result.
    pub(super) fn enter_os(
        &mut self,
        returned: Returned,
        result: Option<Type>,
    ) -> Option<Register> {
        self.rr(Machine::BALR, Register::RETURN, Register::ENTRY);
        match returned {
            Returned::Value => result.map(Register::scratch),
            Returned::Code => result.map(|_| Register::ENTRY),
            Returned::Pair(kind, offset) => {
                let first = Memory::new(Base::Global, offset, Region::Unknown);
                for (number, part) in (0..).zip(REAL_RESULTS) {
                    self.scratch_taken = 0;
                    let to = self.indexed(first.offset_by(number * kind.width().bytes() as i32));
                    self.store_register(kind.width(), part, to);
                }
                None
            }
        }
    }

    pub(super) fn enter_with_copies(&mut self, call: &Call) -> Option<Register> {
        let list = COPIES_LIST + 4 * (2 - call.arguments.len() as i32);
        self.rx(Machine::LA, Register::general(1), Storage::at(Register::FRAME, list));
        self.enter_os(Returned::Value, call.result)
    }

    pub(super) fn enter_in_line(
        &mut self,
        offset: u16,
        parameters: Option<Symbol>,
        patch: Option<u16>,
        is_resumable: bool,
    ) -> Option<Register> {
        let with_length = |symbol: Symbol| match &self.context.module.symbols[symbol].definition {
            Definition::Data(data) => (symbol, data.bytes.len() as u16),
            other => unreachable!("in-line parameters that are {other:?}"),
        };
        let parameters = parameters.map(with_length);
        self.push(Item::CallInLine(InLineCall { offset, parameters, patch, is_resumable }));
        is_resumable.then_some(Register::DATA_SCRATCH)
    }

    pub(super) fn leave(&mut self, Results { integer, reals, code }: Results) {
        // No value lives in register 0, 15 or F0, so none is overwritten before its turn.
        let general = [(Register::DATA_SCRATCH, integer), (Register::ENTRY, code)];
        for (register, value) in REAL_RESULTS.into_iter().zip(reals).chain(general) {
            value.into_iter().for_each(|value| self.load_into(register, value));
        }
        let field = |offset: i32| Storage::at(Register::FRAME, offset);
        self.rx(Machine::L, Register::FRAME, field(BACK_CHAIN));
        self.rx(Machine::L, Register::RETURN, field(RETURN_ADDRESS));
        self.put(Machine::LM, Register::general(2), SAVED.1, Some(field(REGISTER_2)));
        self.si(Machine::MVI, field(RETURN_ADDRESS), RETURNED);
        // An odd address stops a second return, which recursion would repeat for ever.
        self.si(Machine::OI, field(RETURN_ADDRESS + 3), 1);
        self.return_to_caller();
    }
}
