//! Calls of subprograms and of the library's functions.

use s370::ebcdic::BLANK;

use super::statics::{LAST_ARGUMENT, Reach, Words, start_of};
use super::{Lowering, Operand, value_type};
use crate::fortran::tree::{Argument, Call, Expression, ExpressionKind, Place};
use crate::fortran::types::Type;
use crate::ir::{
    self, BinaryOp, CallEffect, Callee, Memory, Returned, Sequence, Terminator, Value, Width,
};

impl Lowering<'_> {
    pub(super) fn call_statement(&mut self, call: &Call, labels: &[u32]) {
        let (callee, list) = self.prepare(call);
        let result = (!labels.is_empty()).then_some(ir::Type::Int);
        let returned = if labels.is_empty() { Returned::Value } else { Returned::Code };
        let code = self.os_call(callee, list, returned, result);
        self.watch_arguments(call);
        self.go_to_one_of(code, (4..).step_by(4).zip(labels.iter().copied()));
    }

    pub(super) fn function_call(&mut self, call: &Call, ty: Type) -> Operand {
        let (callee, list) = self.prepare(call);
        let value = self.call_for_value(callee, list, ty);
        self.watch_arguments(call);
        value
    }

    /// A function of one or two arguments that changes nothing.
    pub(super) fn library_call(
        &mut self,
        name: &str,
        arguments: &[(Operand, Type)],
        ty: Type,
    ) -> Operand {
        let callee = Callee::Direct(self.external(name));
        if arguments[0].1.is_complex() {
            let copies: Vec<_> = arguments.iter().map(|&(it, ty)| self.copy(it, ty)).collect();
            let list = self.argument_list(&copies);
            return self.call_for_value(callee, list, ty);
        }
        Operand::from(self.code.call(ir::Call {
            callee,
            arguments: arguments.iter().map(|argument| argument.0.value).collect(),
            result: Some(value_type(ty)),
            effect: CallEffect::Pure,
            sequence: Sequence::OsCopies,
        }))
    }

    /// Calls a routine of the library with the address of `parameters` in register 1.
    pub(super) fn call_with(&mut self, name: &str, parameters: Words) {
        let (callee, list) = (self.external(name), self.statics.words(Reach::Far, parameters));
        let list = self.code.address(list);
        self.os_call(Callee::Direct(callee), list, Returned::Value, None);
    }

    /// IBERH# ends a program that reaches a faulty statement. Number 0 means this fault.
    pub(super) fn refuse_assigned_go_to(&mut self) {
        let mut list = Words::default();
        list.address(LAST_ARGUMENT, self.statics.bytes(&[0; 4]));
        self.call_with("IBERH#", list);
        self.code.terminate(Terminator::Unreachable);
    }

    /// Where the value of `expression` is for the rest of the statement.
    pub(super) fn value_in_storage(&mut self, expression: &Expression) -> Memory {
        if let ExpressionKind::Constant(value) = expression.kind {
            // Each use has its own copy, so a callee that assigns to one spoils no other.
            return self.statics.bytes(&value.to_bytes(expression.ty));
        }
        let operand = self.operand(expression);
        self.copy(operand, expression.ty)
    }

    /// Puts `operand` in storage for the rest of the statement.
    pub(super) fn copy(&mut self, operand: Operand, ty: Type) -> Memory {
        let temporary = self.statics.temporary(ty);
        self.store(temporary, ty, operand);
        temporary
    }

    fn prepare(&mut self, call: &Call) -> (Callee, Value) {
        let addresses: Vec<Memory> = call.arguments.iter().map(|it| self.argument(it)).collect();
        let list = self.argument_list(&addresses);
        let symbol = &self.unit.symbols[call.callee];
        let callee = match symbol.is_dummy {
            true => Callee::Indirect(self.read(&Place::variable(call.callee)).value),
            false => Callee::Direct(self.external(&symbol.name.text)),
        };
        (callee, list)
    }

    fn argument(&mut self, argument: &Argument) -> Memory {
        match argument {
            Argument::Place(place) => self.memory(place),
            Argument::Array(id) => self.start(*id),
            Argument::Value(value) => self.value_in_storage(value),
            Argument::Literal(characters) => {
                let mut padded = characters.clone();
                padded.resize(characters.len().next_multiple_of(8), BLANK);
                self.statics.bytes(&padded)
            }
            // A subprogram is passed as a word that holds its address.
            Argument::Procedure(id) if self.unit.symbols[*id].is_dummy => {
                let address = self.read(&Place::variable(*id));
                self.copy(address, Type::Integer4)
            }
            Argument::Procedure(id) => {
                let mut word = Words::default();
                word.address(0, start_of(self.external(&self.unit.symbols[*id].name.text)));
                self.statics.words(Reach::Far, word)
            }
        }
    }

    /// The address of a list of these addresses, or zero for none.
    fn argument_list(&mut self, arguments: &[Memory]) -> Value {
        if arguments.is_empty() {
            return self.code.int(0);
        }
        let flag = |position| if position + 1 == arguments.len() { LAST_ARGUMENT } else { 0 };
        let mut words = Words::default();
        for (position, &argument) in arguments.iter().enumerate() {
            match argument.is_fixed() {
                true => words.address(flag(position), argument),
                false => words.number(0, 0),
            };
        }
        let list = self.statics.words(Reach::Near, words);
        for (position, &argument) in arguments.iter().enumerate().filter(|it| !it.1.is_fixed()) {
            let mut address = self.code.address(argument);
            if flag(position) != 0 {
                address = self.code.binary_int(BinaryOp::Or, address, i32::MIN);
            }
            self.code.store(Width::Word, list.offset_by(4 * position as i32), address);
        }
        self.code.address(list)
    }

    fn call_for_value(&mut self, callee: Callee, list: Value, ty: Type) -> Operand {
        if !ty.is_complex() {
            return self.os_call(callee, list, Returned::Value, Some(value_type(ty))).into();
        }
        let result = self.statics.temporary(ty);
        self.os_call(callee, list, Returned::Pair(value_type(ty), result.offset), None);
        self.load(result, ty)
    }

    fn os_call(
        &mut self,
        callee: Callee,
        list: Value,
        returned: Returned,
        result: Option<ir::Type>,
    ) -> Value {
        let (effect, sequence) = (CallEffect::Any, Sequence::Os(returned));
        self.code.call(ir::Call { callee, arguments: vec![list], result, effect, sequence })
    }
}
