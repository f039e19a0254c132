//! Declaring and closing files, and the operations that need no call within a line.

use super::places::{Access, Place};
use super::routine::stored_width;
use super::{Lowering, counted_text};
use crate::ir::{Base, BinaryOp, Memory, Region, Relation, Test, Type, Value, Width};
use crate::pascal::dialect::Rule;
use crate::pascal::library::{Entry, FILE_HEADER, file};
use crate::pascal::names::Identifier;
use crate::pascal::tree::Expression;
use crate::pascal::types::{Kind, TypeId};

impl Lowering<'_> {
    /// Makes each file within a new variable known to the library, and empties each class.
    pub(super) fn declare_files(
        &mut self,
        memory: Memory,
        ty: TypeId,
        name: Identifier,
        kind: u32,
    ) {
        self.for_files(memory, ty, &mut |this, memory, ty| {
            let &Kind::File { component, is_text, segmented, packed } = this.types.kind(ty) else {
                let zero = this.code.int(0);
                return this.code.store(Width::Word, memory, zero);
            };
            let is_byte =
                !is_text && this.types[component].size == 4 && this.types.packs_to_byte(component);
            let appends = this.follows(Rule::AppendsAtEnd);
            if appends {
                this.output.entry(Entry::Extend);
            }
            let kind = kind
                | if appends { file::APPENDS } else { 0 }
                | if is_byte { file::BYTE } else { 0 }
                | if is_byte && packed { file::PACKED_BYTE } else { 0 }
                | if is_text { file::TEXT } else { 0 }
                | if segmented { file::SEGMENTED } else { 0 };
            let words = [this.types[component].size.max(1), kind].map(u32::to_be_bytes);
            let name = counted_text(this.checked.names.text(name.spelling));
            let description = this.output.constant(&[words.as_flattened(), &name].concat());
            let arguments = vec![this.code.address(memory), this.code.address(description)];
            this.call_library(Entry::DeclareFile, arguments, None);
            this.undefine_buffer(memory, ty);
        });
    }

    pub(super) fn close_files(&mut self, memory: Memory, ty: TypeId) {
        self.for_files(memory, ty, &mut |this, memory, ty| {
            if let Kind::File { .. } = this.types.kind(ty) {
                let address = this.code.address(memory);
                this.call_library(Entry::Close, vec![address], None);
            }
        });
    }

    /// The value of a text file's buffer.
    pub(super) fn peek(&mut self, file: &Expression) -> Value {
        let memory = self.place(file, Access::Write).memory();
        let code = self.within_line(memory, Entry::Peek, |this, cursor| {
            this.code.load(Width::Byte, at(cursor))
        });
        // There an assignment to the buffer sets only its last byte.
        match self.follows(Rule::ByteCharacters) {
            true => self.code.binary_int(BinaryOp::And, code, 0xFF),
            false => code,
        }
    }

    /// Lowers the operations that have a path without a call. `None` for all others.
    pub(super) fn file_operation(
        &mut self,
        entry: Entry,
        arguments: &[Expression],
    ) -> Option<Value> {
        let file = arguments.first()?;
        let (is_text, by_buffer) =
            (self.types.is_text(file.ty), self.follows(Rule::BufferedTextOnly));
        let memory = match entry {
            Entry::Eof | Entry::Eoln | Entry::ReadChar | Entry::WriteChar if is_text => {
                self.place(file, Access::Write).memory()
            }
            Entry::Eof if !self.tracks() && !by_buffer => {
                let memory = self.place(file, Access::Write).memory();
                return Some(self.code.load(Width::Word, memory.offset_by(file::AT_END)));
            }
            Entry::Get | Entry::Put | Entry::Reset | Entry::Rewrite
                if self.tracks() && !is_text =>
            {
                return Some(self.tracked_file_operation(entry, file));
            }
            _ => return None,
        };
        Some(match entry {
            Entry::WriteChar => self.write_character(memory, &arguments[1]),
            Entry::ReadChar if by_buffer => {
                let address = self.code.address(memory);
                self.call_library(Entry::ReadChar, vec![address], Some(Type::Int));
                self.call_library(Entry::Peek, vec![address], Some(Type::Int))
            }
            Entry::ReadChar => self.within_line(memory, entry, |this, cursor| {
                let character = this.code.load(Width::Byte, at(cursor));
                this.advance_cursor(memory, cursor);
                character
            }),
            _ => self.within_line(memory, entry, |this, _| this.code.int(0)),
        })
    }

    pub(super) fn undefine_buffer(&mut self, memory: Memory, ty: TypeId) {
        if let Kind::File { component, is_text: false, .. } = *self.types.kind(ty)
            && self.follows(Rule::TracksValues)
        {
            let width = stored_width(self.types, component);
            self.undefine(Place::Memory(memory.offset_by(FILE_HEADER as i32), width), component);
        }
    }

    /// The result of `quick` if a character waits at the cursor, else that of calling `entry`.
    fn within_line(
        &mut self,
        memory: Memory,
        entry: Entry,
        quick: impl FnOnce(&mut Self, Value) -> Value,
    ) -> Value {
        let [cursor, limit] = [file::CURSOR, file::READ_LIMIT]
            .map(|word| self.code.load(Width::Word, memory.offset_by(word)));
        let result = self.joined();
        let quick = |this: &mut Self| {
            let value = quick(this, cursor);
            this.code.set(result, value);
        };
        self.choose(Test::new(cursor, Relation::Less, limit), quick, |this| {
            let address = this.code.address(memory);
            let value = this.call_library(entry, vec![address], Some(Type::Int));
            this.code.set(result, value);
        });
        self.code.get(result)
    }

    /// A constant character is mostly part of a message, where short code matters more.
    fn write_character(&mut self, memory: Memory, character: &Expression) -> Value {
        let value = self.value(character);
        let call = |this: &mut Self| {
            let address = this.code.address(memory);
            this.call_library(Entry::WriteChar, vec![address, value], None);
        };
        if character.constant().is_some() || self.follows(Rule::BufferedTextOnly) {
            call(self);
            return value;
        }
        let [cursor, limit] = [file::CURSOR, file::WRITE_LIMIT]
            .map(|word| self.code.load(Width::Word, memory.offset_by(word)));
        let quick = |this: &mut Self| {
            this.code.store(Width::Byte, at(cursor), value);
            this.advance_cursor(memory, cursor);
        };
        self.choose(Test::new(cursor, Relation::Less, limit), quick, call);
        value
    }

    fn advance_cursor(&mut self, memory: Memory, cursor: Value) {
        let next = self.code.address(at(cursor).offset_by(1));
        self.code.store(Width::Word, memory.offset_by(file::CURSOR), next);
    }

    fn for_files(
        &mut self,
        memory: Memory,
        ty: TypeId,
        visit: &mut dyn FnMut(&mut Self, Memory, TypeId),
    ) {
        match self.types.kind(ty) {
            _ if !self.types[ty].has_file => {}
            &Kind::Array(array) => {
                let count = self.element_count(array);
                self.repeat(count, |this, position| {
                    let element = this.code.element(memory, position, 0, this.types.stride(array));
                    this.for_files(element, array.element, visit);
                });
            }
            Kind::Record { fields, .. } => {
                for field in
                    self.types.all_fields(fields).into_iter().map(|field| self.types.fields[field])
                {
                    self.for_files(memory.offset_by(field.offset as i32), field.ty, visit);
                }
            }
            _ => visit(self, memory, ty),
        }
    }
}

/// The character at a file's cursor, in a buffer of the library.
fn at(cursor: Value) -> Memory {
    Memory::new(Base::Pointer(cursor), 0, Region::Heap)
}
