//! The layout of frames and arguments, and which routines must test the stack limit.

use super::Context;
use super::allocate::Allocation;
use super::register::{Register, RegisterSet};
use crate::ir::*;
pub use crate::run_time::anchor::STACK_LIMIT;

/// The scratch doubleword and the callee's save area come first; arguments follow.
const LINK_AREA: u32 = 48;
/// A static frame starts with a save area; the scratch doubleword follows.
const OS_SAVE_AREA: u32 = 72;
/// Where a static frame keeps registers 2 to 14 for an exit to restore.
pub const EXIT_AREA: i32 = OS_SAVE_AREA as i32 + 8;
/// A list of two arguments, whose last entry also serves as a list of one.
pub const COPIES_LIST: i32 = EXIT_AREA + 14 * 4;
/// The two doublewords that the list addresses.
pub const COPIES: i32 = COPIES_LIST + 8;
const OS_LINK_AREA: u32 = COPIES as u32 + 16;
/// How far below the limit a chain of routines may go without testing it.
const UNTESTED_RESERVE: u32 = 1024;
const ADDRESS_SPACE: u64 = 1 << 24;

pub struct Frame {
    /// Zero for a routine that needs none.
    pub length: u32,
    /// The doubleword that the routine may use between calls.
    pub scratch: i32,
    pub spill_area: u32,
    pub slots: Table<Slot, u32>,
    pub tests_limit: bool,
    /// The stack that a call uses before anything tests the limit.
    pub unchecked_need: u32,
}

/// Where an argument travels.
#[derive(Clone, Copy, Debug)]
pub enum Passed {
    InRegister(Register),
    /// At this offset in the caller's frame.
    InFrame(u32),
}

impl Frame {
    /// `needs` has the `unchecked_need` of each routine translated so far.
    /// Returns `None` if the frame cannot be addressed.
    pub fn new(
        function: &Function,
        allocation: &Allocation,
        context: &Context,
        needs: &Table<Symbol, Option<u32>>,
    ) -> Option<Self> {
        let arguments_end = function.calls().map(|call| arguments_end(function, call)).max();
        let is_static = context.module.os_routine.is_some();
        let link_area = if is_static { OS_LINK_AREA } else { arguments_end.unwrap_or(LINK_AREA) };
        let spill_area = link_area.next_multiple_of(8);
        let mut end = u64::from(spill_area + allocation.spill_length);
        let mut slots = Table::filled(function.slots.len(), 0);
        for slot in function.slots_by_length() {
            let length = u64::from(function.slots[slot]);
            let offset = end.next_multiple_of(if length >= 8 { 8 } else { 4 });
            (slots[slot], end) = (offset as u32, offset + length);
        }
        if end >= ADDRESS_SPACE {
            return None;
        }
        let is_leaf = arguments_end.is_none();
        let is_needed = !is_leaf || end > u64::from(LINK_AREA) || !slots.is_empty();
        let length = if is_needed { (end as u32).next_multiple_of(8) } else { 0 };

        // A callee that is not translated yet may lead back here.
        let need_of = |call: &Call| match call.callee {
            Callee::Direct(callee) => match context.module.symbols[callee].definition {
                Definition::External { .. } => Some(0),
                _ => needs[callee],
            },
            Callee::Indirect(_) => Some(0),
        };
        let deepest =
            function.calls().try_fold(0, |deepest: u32, call| Some(deepest.max(need_of(call)?)));
        let need = deepest
            .map(|deepest| deepest + length)
            .filter(|&need| need <= UNTESTED_RESERVE && (is_leaf || !context.has_outer_entry));
        Some(Self {
            length,
            scratch: if is_static { OS_SAVE_AREA as i32 } else { 0 },
            spill_area,
            slots,
            tests_limit: need.is_none() && !is_static,
            unchecked_need: need.unwrap_or(0),
        })
    }
}

/// Where in the caller's frame a callee saves general register `number`.
pub fn save_offset(number: u8) -> i32 {
    4 * i32::from(number) - 16
}

/// The places of arguments of these types.
pub fn passing(types: impl Iterator<Item = Type>) -> impl Iterator<Item = Passed> {
    let (mut integers, mut reals, mut next) = (0, 0, LINK_AREA);
    types.map(move |kind| {
        let count = if kind == Type::Int { &mut integers } else { &mut reals };
        *count += 1;
        if let Some(&register) = Register::arguments(kind).get(*count - 1) {
            return Passed::InRegister(register);
        }
        let length = kind.width().bytes();
        next = next.next_multiple_of(length) + length;
        Passed::InFrame(next - length)
    })
}

/// The places of a call's arguments.
pub fn argument_places(function: &Function, call: &Call) -> impl Iterator<Item = Passed> {
    let places = passing(call.arguments.iter().map(|&argument| function.type_of(argument)));
    let first_copy = 2 - call.arguments.len().min(2) as u32;
    places.zip(first_copy..).map(|(place, copy)| match call.sequence {
        Sequence::OsCopies => Passed::InFrame(COPIES as u32 + 8 * copy),
        Sequence::InLine { .. } => Passed::InRegister(Register::general(IN_LINE_BASE)),
        Sequence::Stack | Sequence::Os(_) => place,
    })
}

/// The registers that a call changes.
pub fn changed_by(call: &Call) -> RegisterSet {
    match call.sequence {
        Sequence::Stack => RegisterSet::VOLATILE,
        Sequence::InLine { .. } if !call.arguments.is_empty() => {
            RegisterSet::OS_VOLATILE | RegisterSet::of(Register::general(IN_LINE_BASE))
        }
        Sequence::Os(_) | Sequence::OsCopies | Sequence::InLine { .. } => RegisterSet::OS_VOLATILE,
    }
}

fn arguments_end(function: &Function, call: &Call) -> u32 {
    let types = || call.arguments.iter().map(|&argument| function.type_of(argument));
    let ends = passing(types()).zip(types()).map(|(place, kind)| match place {
        Passed::InRegister(_) => LINK_AREA,
        Passed::InFrame(offset) => offset + kind.width().bytes(),
    });
    ends.max().unwrap_or(LINK_AREA)
}
