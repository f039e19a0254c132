//! Pointers and dynamic variables.

use super::Lowering;
use super::places::{Access, Place};
use super::routine::stored_width;
use crate::ir::{Base, BinaryOp, Memory, Region, Relation, Test, Type, Value, Width};
use crate::pascal::dialect::Rule;
use crate::pascal::library::{Entry, anchor, heap, trap};
use crate::pascal::tree::{Expression, ExpressionKind, Selection};
use crate::pascal::types::{Basic, Kind};

impl Lowering<'_> {
    /// What `pointer` points to.
    pub(super) fn target(&mut self, pointer: &Expression) -> Memory {
        let value = self.value(pointer);
        let checks_only_nil = self.follows(Rule::AlwaysChecksNil);
        if self.modes.checks() || checks_only_nil {
            self.trap_if(value, Relation::Equal, 0, trap::NIL);
        }
        if self.tracks() {
            self.require_live(value, trap::DISPOSED);
        } else if self.modes.checks() && !checks_only_nil {
            let top = self.code.load(Width::Word, self.anchor(anchor::HEAP_TOP));
            self.code.trap_if(Test::new(value, Relation::AboveOrEqual, top), trap::POINTER);
            if self.follows(Rule::ChecksDisposed) && self.program.disposes {
                self.refuse_freed(value);
            }
        }
        let region =
            if self.follows(Rule::SystemProgramming) { Region::Unknown } else { Region::Heap };
        Memory::new(Base::Pointer(value), 0, region)
    }

    pub(super) fn new_variable(&mut self, pointer: &Expression, selections: &[Selection]) {
        let ty = self.types.target(pointer.ty).unwrap_or(Basic::Unknown.id());
        let length = self.layout.short.length(self.types, ty, selections);
        let (size, is_short) = (self.code.int(length as i32), length < self.types.heap_size(ty));
        let is_tracked = self.follows(Rule::TracksValues);
        let value = if is_tracked {
            self.call_library(Entry::NewKeyed, vec![size], Some(Type::Int))
        } else if is_short {
            self.call_library(Entry::NewShort, vec![size], Some(Type::Int))
        } else {
            self.take_heap(size)
        };
        let memory = Memory::new(Base::Pointer(value), 0, Region::Heap);
        if is_tracked {
            if is_short {
                self.undefine_bytes(memory, 0..length);
            } else {
                self.undefine(Place::Memory(memory, stored_width(self.types, ty)), ty);
            }
            self.fix_variants(memory, selections);
        }
        for selection in
            selections.iter().filter(|_| self.checked.dialect.follows(Rule::NewAssignsTags))
        {
            if let Some(tag) = self.types.parts[selection.part].tag {
                let (place, value) = (self.tag_place(memory, tag), self.code.int(selection.value));
                self.store(place, value);
            }
        }
        if self.types[ty].has_file {
            let name = match pointer.root().kind {
                ExpressionKind::Variable(id) => self.program.variables[id].name,
                _ => self.program.routines[self.routine].name,
            };
            self.declare_files(memory, ty, name, 0);
        }
        self.make_relations(memory, ty, None);
        self.assign_value(pointer, value);
    }

    pub(super) fn dispose(&mut self, pointer: &Expression, selections: &[Selection]) {
        let ty = self.types.target(pointer.ty).unwrap_or(Basic::Unknown.id());
        let is_variable = !matches!(
            pointer.kind,
            ExpressionKind::Call(..) | ExpressionKind::Unary(..) | ExpressionKind::Constant(_)
        );
        let place = (is_variable && self.tracks()).then(|| self.place(pointer, Access::Read));
        let value = match place {
            Some(place) => self.load(place),
            None => self.value(pointer),
        };
        let memory = Memory::new(Base::Pointer(value), 0, Region::Heap);
        if self.tracks() || self.types[ty].has_file || self.types[ty].has_relation {
            self.trap_if(value, Relation::Equal, 0, trap::NIL);
        }
        if self.tracks() {
            self.require_defined(value, trap::UNDEFINED);
            self.require_live(value, trap::DISPOSED);
            self.require_fixed_variants(memory, ty, selections);
        }
        self.close_files(memory, ty);
        self.free_relations(memory, ty);
        if let Some(place) = place {
            self.undefine(place, pointer.ty);
        }
        let size = self.code.int(self.types.heap_size(ty) as i32);
        let (entry, arguments) = if self.follows(Rule::TracksValues) {
            (Entry::DisposeKeyed, vec![value])
        } else if self.layout.short.includes(self.types, ty) {
            (Entry::DisposeShort, vec![value, size])
        } else {
            (Entry::Dispose, vec![value, size])
        };
        self.call_library(entry, arguments, None);
    }

    pub(super) fn mark(&mut self, pointer: &Expression) {
        let top = self.code.load(Width::Word, self.anchor(anchor::HEAP_TOP));
        let mark = self.code.binary_int(BinaryOp::Sub, top, heap::MARK_OFFSET);
        self.assign_value(pointer, mark);
    }

    /// The 1970 `alloc`: the next component of a class, or `nil` if it is full.
    pub(super) fn allocate(&mut self, pointer: &Expression, class: &Expression) {
        let Kind::Class { capacity, component } = *self.types.kind(class.ty) else { return };
        let (memory, nil) = (self.place(class, Access::Write).memory(), self.code.int(0));
        let (count, result) = (self.code.load(Width::Word, memory), self.keep(nil));
        let has_room = self.test(count, Relation::Less, capacity);
        self.when(has_room, |this| {
            let components = Memory { region: Region::Heap, ..memory.offset_by(8) };
            let next = this.code.element(components, count, 0, this.types.heap_size(component));
            let (address, more) =
                (this.code.address(next), this.code.binary_int(BinaryOp::Add, count, 1));
            this.code.set(result, address);
            this.code.store(Width::Word, memory, more);
        });
        let value = self.code.get(result);
        self.assign_value(pointer, value);
    }

    /// Storage that waits to be reused has a seal.
    fn refuse_freed(&mut self, pointer: Value) {
        let block = Memory::new(Base::Pointer(pointer), heap::FREE_SEAL, Region::Heap);
        let seal = self.code.load(Width::Word, block);
        let difference = self.code.binary(BinaryOp::Xor, seal, pointer);
        self.trap_if(difference, Relation::Equal, heap::FREE_PATTERN, trap::DISPOSED);
    }

    /// Moves the top of the heap, and calls the library only when that fails.
    fn take_heap(&mut self, size: Value) -> Value {
        let [top, end] = [anchor::HEAP_TOP, anchor::HEAP_END].map(|word| self.anchor(word));
        let (old, limit) = (self.code.load(Width::Word, top), self.code.load(Width::Word, end));
        let (new, result) = (self.code.binary(BinaryOp::Add, old, size), self.keep(old));
        let quick = |this: &mut Self| this.code.store(Width::Word, top, new);
        self.choose(Test::new(new, Relation::LessOrEqual, limit), quick, |this| {
            let value = this.call_library(Entry::New, vec![size], Some(Type::Int));
            this.code.set(result, value);
        });
        self.code.get(result)
    }
}
