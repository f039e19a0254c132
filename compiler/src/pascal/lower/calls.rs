//! Calls of Pascal routines and of the library.

use super::Lowering;
use super::places::{Access, Place};
use super::routine::{register_type, stored_width};
use crate::ir::{
    Base, BinaryOp, BytesOp, Call, CallEffect, Callee, Memory, Region, Sequence, Type, Value, Width,
};
use crate::pascal::ast::Passing;
use crate::pascal::library::{Entry, trap};
use crate::pascal::tree::*;
use crate::pascal::types::{Basic, Kind, Parameter, TypeId};

impl Lowering<'_> {
    /// A structured result goes to `result`. A procedure has the unknown type.
    pub(super) fn call(
        &mut self,
        callee: &Expression,
        arguments: &[Argument],
        ty: TypeId,
        result: Option<Memory>,
    ) -> Value {
        self.releasing(|this| this.call_routine(callee, arguments, ty, result))
    }

    fn call_routine(
        &mut self,
        callee: &Expression,
        arguments: &[Argument],
        ty: TypeId,
        result: Option<Memory>,
    ) -> Value {
        if let ExpressionKind::Routine(id) = callee.kind
            && let Linkage::Fortran(name) = self.program.routines[id].linkage
        {
            return self.call_fortran(id, name, arguments, ty);
        }
        let mut values: Vec<_> =
            result.map(|result| self.code.address(result)).into_iter().collect();
        let (mut copies, mut guards) = (Vec::new(), Vec::new());
        let signature = match (&callee.kind, self.types.kind(callee.ty)) {
            (ExpressionKind::Routine(id), _) => self.program.routines[*id].signature,
            (_, Kind::Routine(signature)) => *signature,
            _ => unreachable!("a routine or a routine parameter"),
        };
        for (argument, parameter) in
            arguments.iter().zip(&self.types.signatures[signature].parameters)
        {
            let mode = self.mode_for(argument, parameter);
            guards.extend((mode == Mode::Reference).then(|| self.guard(&argument.value)));
            self.pass(&argument.value, parameter.ty, mode, &mut values, &mut copies);
        }
        let callee = match callee.kind {
            ExpressionKind::Routine(id) => {
                values.extend(self.static_link(id));
                Callee::Direct(self.output.routine(self.checked, id))
            }
            _ => {
                let [entry, link] = self.closure(callee);
                values.push(link);
                Callee::Indirect(entry)
            }
        };
        let value = self.code.call(Call {
            sequence: Sequence::Stack,
            callee,
            arguments: values,
            result: result_type(ty),
            effect: CallEffect::Any,
        });
        for copy in copies {
            self.call_library(Entry::Dispose, copy, None);
        }
        guards.into_iter().for_each(|guard| self.check_guard(guard));
        value
    }

    pub(super) fn call_library(
        &mut self,
        entry: Entry,
        arguments: Vec<Value>,
        result: Option<Type>,
    ) -> Value {
        let callee = Callee::Direct(self.output.entry(entry));
        self.code.call(Call {
            callee,
            arguments,
            result,
            effect: entry.effect(),
            sequence: Sequence::Stack,
        })
    }

    pub(super) fn library(&mut self, entry: Entry, arguments: &[Expression], ty: TypeId) -> Value {
        if let Some(value) = self.file_operation(entry, arguments) {
            return value;
        }
        if let (Entry::IntegerPower | Entry::RealPower | Entry::Power, [base, exponent]) =
            (entry, arguments)
        {
            let values = self.operands(base, exponent);
            return self.call_library(entry, vec![values.0, values.1], result_type(ty));
        }
        let mut pass = |argument: &Expression| match self.types.is_scalar(argument.ty) {
            true => self.value(argument),
            false => {
                let is_changed = self.types[argument.ty].has_file
                    || matches!(entry, Entry::ReadString | Entry::GetParm);
                let memory = if is_changed {
                    self.whole(argument, Access::Write)
                } else {
                    self.structure(argument)
                };
                self.code.address(memory)
            }
        };
        let values = arguments.iter().map(&mut pass).collect();
        let value = self.call_library(entry, values, result_type(ty));
        if !entry.returns() {
            self.unreachable_code();
        }
        value
    }

    /// A routine parameter without a list, and the routines passed for it, may have got their
    /// convention only after the call was checked.
    fn mode_for(&self, argument: &Argument, parameter: &Parameter) -> Mode {
        match (parameter.passing, argument.mode) {
            (Passing::Value, Mode::Reference) => Mode::Value,
            (Passing::Reference | Passing::Either, Mode::Value) => Mode::Copy,
            (_, Mode::Reference)
                if self.is_widened(&argument.value, parameter.ty)
                    && argument.formal != parameter.ty =>
            {
                Mode::Copy
            }
            (_, mode) => mode,
        }
    }

    /// Appends the values for one argument, and what must be disposed of after the call.
    fn pass(
        &mut self,
        value: &Expression,
        formal: TypeId,
        mode: Mode,
        values: &mut Vec<Value>,
        copies: &mut Vec<Vec<Value>>,
    ) {
        let memory = match mode {
            _ if matches!(self.types.kind(formal), Kind::Routine(_)) => {
                return values.extend(self.closure(value));
            }
            Mode::Value if self.types.is_scalar(formal) => {
                return values.push(self.value_for(value, formal));
            }
            Mode::Value => self.structure_for(value, formal),
            Mode::Reference => self.whole(value, Access::Write),
            Mode::Copy if self.types.is_conformant(value.ty) => {
                let (from, size) = (self.structure(value), self.size(value.ty));
                let raised = self.code.binary_int(BinaryOp::Add, size, 8);
                let rounded = self.code.binary_int(BinaryOp::And, raised, -8);
                let pointer = self.call_library(Entry::New, vec![rounded], Some(Type::Int));
                let copy = Memory::new(Base::Pointer(pointer), 0, Region::Heap);
                self.code.bytes(BytesOp::Copy, copy, from, size);
                copies.push(vec![pointer, rounded]);
                copy
            }
            Mode::Copy => self.argument_copy(value, formal),
        };
        values.push(self.code.address(memory));
        let (mut given, mut wanted) = (self.types.array(value.ty), self.types.array(formal));
        while let Some((actual, formal)) = given.zip(wanted.filter(|array| array.bounds.is_some()))
        {
            let ((low, high), (least, most)) =
                (self.bounds(actual), self.types.range(formal.index));
            if self.modes.checks() && formal.index != Basic::Integer {
                [low, high]
                    .into_iter()
                    .for_each(|bound| self.code.check_range(bound, least, most, trap::CONFORMANT));
            }
            values.extend([low, high]);
            (given, wanted) = (self.types.array(actual.element), self.types.array(formal.element));
        }
    }

    pub(super) fn argument_copy(&mut self, value: &Expression, formal: TypeId) -> Memory {
        let size =
            self.types[if self.types.is_conformant(formal) { value.ty } else { formal }].size;
        let copy = self.temporary(size);
        if self.types.is_scalar(formal) {
            let value = self.value_for(value, formal);
            self.store(Place::Memory(copy, stored_width(self.types, formal)), value);
        } else {
            let from = self.structure_for(value, formal);
            self.copy(copy, from, size);
        }
        copy
    }

    /// The entry address and static link of a routine or routine parameter.
    pub(super) fn closure(&mut self, routine: &Expression) -> [Value; 2] {
        if let ExpressionKind::Routine(id) = routine.kind {
            let symbol = self.output.routine(self.checked, id);
            return [
                self.code.symbol_address(symbol),
                self.static_link(id).unwrap_or_else(|| self.code.int(0)),
            ];
        }
        let memory = self.place(routine, Access::Read).memory();
        [0, 4].map(|offset| self.code.load(Width::Word, memory.offset_by(offset)))
    }

    fn static_link(&mut self, callee: RoutineId) -> Option<Value> {
        let parent = self.program.routines[callee]
            .parent
            .filter(|_| self.layout.frames[callee].needs_link)?;
        Some(match self.frame_base(parent) {
            Base::Pointer(link) => link,
            base => self.code.address(Memory::new(base, 0, Region::Unknown)),
        })
    }
}

fn result_type(ty: TypeId) -> Option<Type> {
    (ty != Basic::Unknown).then(|| register_type(ty))
}
