//! Prologue, epilogue and calls.

use super::moves::{Move, Moves};
use super::*;
use crate::backend::frame::{
    Passed, STACK_LIMIT, argument_places, changed_by, passing, save_offset,
};

impl Emitter<'_> {
    pub(super) fn framed_state(&self) -> FrameState {
        FrameState { registers_saved: true, frame_built: self.plan.frame.length > 0 }
    }

    pub(super) fn prologue(&mut self) {
        let frame = self.plan.frame;
        self.reserve_save(Machine::STM, 0);
        self.state.registers_saved = true;
        if frame.length > 0 {
            self.rx(Machine::S, Register::FRAME, Literal::Word(frame.length as i32));
            self.state.frame_built = true;
        }
        if frame.tests_limit {
            self.rx(Machine::C, Register::FRAME, Storage::at(Register::GLOBALS, STACK_LIMIT));
            self.trap(test::LOW, Trap::STACK_OVERFLOW, None);
        }
        if self.function.can_be_resumed() {
            // The routines that a jump leaves do not restore what they saved.
            self.note_changed(RegisterSet::SAVED);
        }
    }

    pub(super) fn receive_parameters(&mut self) {
        let arrivals: Vec<Passed> = passing(self.function.parameters.iter().copied()).collect();
        let body = &self.function.blocks[self.function.entry()].body;
        let moves = body.iter().filter_map(|&value| {
            let Op::Parameter(number) = *self.function.op(value) else { return None };
            let from = match arrivals[number as usize] {
                Passed::InRegister(register) => Location::Register(register),
                Passed::InFrame(offset) => Location::Incoming(offset),
            };
            Some(Move { to: self.location(value), from, value })
        });
        let moves: Moves = moves.collect();
        let in_registers = moves.iter().filter_map(|step| match step.from {
            Location::Register(register) => Some((register, step.value)),
            _ => None,
        });
        self.held.extend(in_registers);
        self.move_all(moves);
    }

    pub(super) fn epilogue(&mut self, result: Option<Value>) {
        if let Some(result) = result {
            self.load_into(Register::result(self.function.type_of(result)), result);
        }
        if self.state.registers_saved {
            let mut above = self.plan.frame.length as i32;
            if above + save_offset(Register::RETURN.number()) > 4095 {
                self.rx(Machine::A, Register::FRAME, Literal::Word(std::mem::take(&mut above)));
                self.state.frame_built = false;
            }
            self.reserve_save(Machine::LM, above);
            self.changed_in_step |= RegisterSet::SAVED;
            self.state = FrameState::default();
        }
        self.return_to_caller();
    }

    pub(super) fn return_to_caller(&mut self) {
        let fields = fields(test::ALWAYS, Register::RETURN.number());
        self.push(Item::Instruction { op: Machine::BCR, fields, first: None, second: None });
    }

    pub(super) fn call(&mut self, value: Value, call: &Call) {
        let places = argument_places(self.function, call);
        let mut moves = Moves::new();
        for (&value, place) in call.arguments.iter().zip(places) {
            match place {
                Passed::InRegister(register) => {
                    moves.push(Move {
                        to: Location::Register(register),
                        from: self.location(value),
                        value,
                    });
                }
                Passed::InFrame(offset) => {
                    let source = self.in_register(value);
                    let to = self.in_frame(offset as i32, 2);
                    self.store_register(self.function.type_of(value).width(), source, to);
                    self.scratch_taken = 0;
                }
            }
        }
        if let Callee::Indirect(target) = call.callee {
            self.load_into(Register::ENTRY, target);
            self.take_scratch();
        }
        self.move_all(moves);
        let inner = match call.callee {
            Callee::Direct(callee) if self.is_external(callee) => {
                self.rx(Machine::L, Register::ENTRY, Literal::Address(callee, 0));
                None
            }
            Callee::Direct(callee) => Some(callee),
            Callee::Indirect(_) => None,
        };
        let result = match call.sequence {
            Sequence::Stack => {
                self.push(inner.map_or(Item::CallEntry, Item::Call));
                call.result.map(Register::result)
            }
            Sequence::Os(returned) => self.enter_os(returned, call.result),
            Sequence::OsCopies => self.enter_with_copies(call),
            Sequence::InLine { offset, parameters, patch } => {
                self.enter_in_line(offset, parameters, patch, call.result.is_some())
            }
        };
        self.note_changed(changed_by(call));
        self.forget_condition_code();
        if let Some(result) = result {
            self.define(value, result);
        }
    }

    /// Writes the STM and the LMs, now that it is known which registers the routine changes.
    pub(super) fn fill_in_saves(&mut self) -> Option<(u8, u8)> {
        let saved = self.changed.saved_range();
        if let Some((first, last)) = saved {
            for &(item, op, above) in &self.saves {
                let area = Storage::at(Register::FRAME, above + save_offset(first));
                self.items[item] = Item::Instruction {
                    op,
                    fields: fields(first, last),
                    first: Some(area),
                    second: None,
                };
            }
        } else {
            self.rows.iter_mut().for_each(|row| row.state.registers_saved = false);
        }
        saved
    }

    fn reserve_save(&mut self, op: Machine, above: i32) {
        self.saves.push((self.items.len(), op, above));
        self.push(Item::Nothing);
    }

    fn is_external(&self, symbol: Symbol) -> bool {
        matches!(self.context.module.symbols[symbol].definition, Definition::External { .. })
    }
}
