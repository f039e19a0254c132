//! The run-time checks of ISO 7185 that need more than a value and its bounds.
//!
//! An undefined word holds X'80000000', which is no integer of -maxint..maxint, no pointer and,
//! twice over, no normalised real. A variant part has a hidden word, unless the source turns checks
//! off somewhere: the number of its active variant, counting from 1, with a flag if `new` fixed it.

use std::ops::Range;

use super::Lowering;
use super::places::{Access, Place};
use super::routine::register_type;
use crate::ir::{self, Base, BinaryOp, Memory, Region, Relation, Test, Trap, Type, Value, Width};
use crate::pascal::dialect::Rule;
use crate::pascal::library::{Entry, FILE_HEADER, file, trap};
use crate::pascal::tree::{Expression, ExpressionKind, Selection};
use crate::pascal::types::{FieldId, PartId, TypeId};

const UNDEFINED: i32 = i32::MIN;
const UNDEFINED_REAL: u64 = 0x8000_0000_8000_0000;
const FIXED: i32 = 1 << 30;
const VARIANT_NUMBER: i32 = FIXED - 1;
/// How much one move fills.
const CHUNK: u32 = 256;

/// What must still hold when a reference to a variable ends.
#[derive(Clone, Copy)]
pub enum Guard {
    Nothing,
    /// The dynamic variable behind this pointer is not disposed of.
    Live(ir::Variable),
    /// The file at this address has the same cursor.
    Still {
        file: ir::Variable,
        cursor: ir::Variable,
    },
}

impl Lowering<'_> {
    pub(super) fn tracks(&self) -> bool {
        self.follows(Rule::TracksValues) && self.modes.checks()
    }

    pub(super) fn require_defined(&mut self, value: Value, trap: Trap) {
        if self.tracks() {
            let undefined = self.undefined(self.code.function().type_of(value));
            self.code.trap_if(Test::new(value, Relation::Equal, undefined), trap);
        }
    }

    pub(super) fn undefine(&mut self, place: Place, ty: TypeId) {
        if self.types.is_scalar(ty) {
            let value = self.undefined(register_type(ty));
            self.store(place, value);
        } else if self.types[ty].alignment >= 4 {
            self.undefine_bytes(place.memory(), 0..self.types[ty].size);
        }
    }

    /// The library keeps a copy of each live pointer, with its key, before the variable.
    pub(super) fn require_live(&mut self, pointer: Value, trap: Trap) {
        let copy = self
            .code
            .load(Width::Word, Memory::new(Base::Pointer(pointer), -4, self.output.anchor));
        self.code.trap_if(Test::new(copy, Relation::NotEqual, pointer), trap);
    }

    /// Checks that a variant is active; one without a tag becomes so when it is written.
    pub(super) fn activate(
        &mut self,
        record: Memory,
        (id, index): (PartId, usize),
        access: Access,
    ) {
        let part = &self.types.parts[id];
        if let Some(outer) = part.within {
            self.activate(record, outer, access);
        }
        if let Some(tag) = part.tag {
            if self.modes.checks() {
                let tag = self.tag_place(record, tag);
                let tag = self.load(tag);
                let is_active = self.in_ranges(tag, &part.variants[index].labels);
                self.trap_if(is_active, Relation::Equal, 0, trap::INACTIVE_VARIANT);
            }
        } else if access == Access::Write && self.has_state(id) {
            let number = self.code.int(index as i32 + 1);
            self.select_variant(record, id, number);
        } else if self.modes.checks() && self.has_state(id) {
            let number = self.state(record, id, VARIANT_NUMBER);
            self.trap_if(number, Relation::NotEqual, index as i32 + 1, trap::INACTIVE_VARIANT);
        }
    }

    /// Activates the variant that `value` selects, and returns the place of the tag.
    pub(super) fn change_tag(&mut self, record: Memory, tag: FieldId, value: Value) -> Place {
        self.field(record, tag, Access::Write);
        if let Some(id) = self.types.fields[tag].selects.filter(|&id| self.has_state(id)) {
            let (number, after) = (self.joined(), self.code.block());
            let variants = &self.types.parts[id].variants;
            let blocks: Vec<_> = variants.iter().map(|_| self.code.block()).collect();
            let labels = variants.iter().zip(&blocks);
            let cases = labels.flat_map(|(variant, &target)| {
                variant.labels.iter().map(move |&(low, high)| ir::Case { low, high, target })
            });
            self.code.terminate(ir::Terminator::Switch {
                value,
                cases: cases.collect(),
                default: after,
            });
            for (count, block) in (1..).zip(blocks) {
                self.code.switch_to(block);
                let count = self.code.int(count);
                self.code.set(number, count);
                self.code.jump(after);
            }
            self.code.switch_to(after);
            let number = self.code.get(number);
            self.select_variant(record, id, number);
        }
        self.tag_place(record, tag)
    }

    pub(super) fn tag_place(&self, record: Memory, tag: FieldId) -> Place {
        let field = self.types.fields[tag];
        let is_byte = field.packed && self.types.packs_to_byte(field.ty);
        Place::Memory(
            record.offset_by(field.offset as i32),
            if is_byte { Width::Byte } else { Width::Word },
        )
    }

    /// Records the variants that `new` names, and gives their tags the values.
    pub(super) fn fix_variants(&mut self, record: Memory, selections: &[Selection]) {
        for selection in selections {
            let (part, state) = (
                &self.types.parts[selection.part],
                self.code.int(FIXED | self.variant_number(selection)),
            );
            if let Some(offset) = part.state {
                self.code.store(Width::Word, record.offset_by(offset as i32), state);
            }
            if let Some(tag) = part.tag {
                let (place, value) = (self.tag_place(record, tag), self.code.int(selection.value));
                self.store(place, value);
            }
        }
    }

    /// Checks that `dispose` names active variants, and just those that `new` named, if any.
    pub(super) fn require_fixed_variants(
        &mut self,
        record: Memory,
        ty: TypeId,
        selections: &[Selection],
    ) {
        let mut next = self.outermost_part(ty);
        let Some(fixed) = next.map(|outermost| self.state(record, outermost, FIXED)) else {
            return;
        };
        for selection in selections {
            let (part, state) =
                (&self.types.parts[selection.part], self.state(record, selection.part, !UNDEFINED));
            let wanted = self.code.binary_int(BinaryOp::Or, fixed, self.variant_number(selection));
            self.code.trap_if(Test::new(state, Relation::NotEqual, wanted), trap::DISPOSE_TAGS);
            next = part
                .variant_for(selection.value)
                .and_then(|index| part.variants[index].fields.part);
        }
        if let Some(part) = next {
            self.refuse_fixed(record, part, trap::DISPOSE_TAGS);
        }
    }

    /// Checks that a dynamic variable, used as a whole, was made without tag values.
    pub(super) fn refuse_fixed_variants(&mut self, record: Memory, ty: TypeId) {
        if let Some(part) = self.outermost_part(ty).filter(|_| self.tracks()) {
            self.refuse_fixed(record, part, trap::FIXED_WHOLE);
        }
    }

    /// Prepares to check a reference to `variable`, if what holds it can be found again for free.
    pub(super) fn guard(&mut self, variable: &Expression) -> Guard {
        match &variable.root().kind {
            _ if !self.tracks() => Guard::Nothing,
            ExpressionKind::Target(pointer) if is_plain(pointer) => {
                let pointer = self.value(pointer);
                Guard::Live(self.keep(pointer))
            }
            ExpressionKind::Buffer(file) if is_plain(file) => {
                let memory = self.place(file, Access::Write).memory();
                if self.types.is_text(file.ty) {
                    self.place(variable, Access::Write);
                }
                let (address, cursor) = (
                    self.code.address(memory),
                    self.code.load(Width::Word, memory.offset_by(file::CURSOR)),
                );
                Guard::Still { file: self.keep(address), cursor: self.keep(cursor) }
            }
            _ => Guard::Nothing,
        }
    }

    pub(super) fn check_guard(&mut self, guard: Guard) {
        match guard {
            Guard::Nothing => {}
            Guard::Live(pointer) => {
                let pointer = self.code.get(pointer);
                self.require_live(pointer, trap::DISPOSED_IN_USE);
            }
            Guard::Still { file, cursor } => {
                let (file, before) = (self.code.get(file), self.code.get(cursor));
                let after = self.code.load(
                    Width::Word,
                    Memory::new(Base::Pointer(file), file::CURSOR, Region::Unknown),
                );
                self.code
                    .trap_if(Test::new(before, Relation::NotEqual, after), trap::BUFFER_IN_USE);
            }
        }
    }

    /// `get`, `put`, `reset` or `rewrite` of a file that is not text, minding its buffer.
    pub(super) fn tracked_file_operation(&mut self, entry: Entry, file: &Expression) -> Value {
        let memory = self.place(file, Access::Write).memory();
        let component =
            self.types.target(file.ty).filter(|&component| self.types.is_scalar(component));
        if let Some(component) = component.filter(|_| entry == Entry::Put) {
            let value = self
                .code
                .load(register_type(component).width(), memory.offset_by(FILE_HEADER as i32));
            self.require_defined(value, trap::UNDEFINED);
        }
        let address = self.code.address(memory);
        self.call_library(entry, vec![address], None);
        let at_end = self.code.load(Width::Word, memory.offset_by(file::AT_END));
        let test = self.code.is_true(at_end);
        self.when(test, |this| this.undefine_buffer(memory, file.ty));
        at_end
    }

    fn undefined(&mut self, kind: Type) -> Value {
        match kind {
            Type::Int if self.follows(Rule::TracksValues) => self.code.int(UNDEFINED),
            Type::Int => self.code.int(ir::UNDEFINED_WORD),
            _ => self.code.real(kind, UNDEFINED_REAL),
        }
    }

    pub(super) fn undefine_bytes(&mut self, memory: Memory, range: Range<u32>) {
        let (start, length) = (memory.offset_by(range.start as i32), range.end - range.start);
        let pattern = self.output.constant(&UNDEFINED.to_be_bytes().repeat(CHUNK as usize / 4));
        let chunks = if length > CHUNK { length / CHUNK } else { 0 };
        if chunks > 0 {
            let count = self.code.int(chunks as i32);
            self.repeat(count, |this, position| {
                let chunk = this.code.element(start, position, 0, CHUNK);
                this.copy(chunk, pattern, CHUNK);
            });
        }
        self.copy(start.offset_by((chunks * CHUNK) as i32), pattern, length - chunks * CHUNK);
    }

    /// Makes variant `number` the active one. If it was not, its fields are undefined.
    fn select_variant(&mut self, record: Memory, id: PartId, number: Value) {
        let (part, active) = (&self.types.parts[id], self.state(record, id, VARIANT_NUMBER));
        self.when(Test::new(active, Relation::NotEqual, number), |this| {
            if this.modes.checks() {
                this.refuse_fixed(record, id, trap::FIXED_VARIANT);
                this.undefine_bytes(record, part.area.clone());
            }
            this.code.store(Width::Word, this.state_word(record, id), number);
        });
    }

    fn refuse_fixed(&mut self, record: Memory, part: PartId, trap: Trap) {
        let fixed = self.state(record, part, FIXED);
        self.trap_if(fixed, Relation::NotEqual, 0, trap);
    }

    fn state(&mut self, record: Memory, part: PartId, mask: i32) -> Value {
        let state = self.code.load(Width::Word, self.state_word(record, part));
        self.code.binary_int(BinaryOp::And, state, mask)
    }

    fn state_word(&self, record: Memory, part: PartId) -> Memory {
        record.offset_by(self.types.parts[part].state.expect("a hidden word") as i32)
    }

    fn has_state(&self, part: PartId) -> bool {
        self.types.parts[part].state.is_some()
    }

    /// The variant part of a record, if it has a hidden word.
    fn outermost_part(&self, ty: TypeId) -> Option<PartId> {
        self.types.field_list(ty)?.part.filter(|&part| self.has_state(part))
    }

    fn variant_number(&self, selection: &Selection) -> i32 {
        self.types.parts[selection.part]
            .variant_for(selection.value)
            .map_or(0, |index| index as i32 + 1)
    }
}

/// Whether selecting a variable a second time has no effect.
fn is_plain(variable: &Expression) -> bool {
    match &variable.kind {
        ExpressionKind::Constant(_) | ExpressionKind::Variable(_) | ExpressionKind::Alias(_) => {
            true
        }
        ExpressionKind::Field(whole, _) | ExpressionKind::Target(whole) => is_plain(whole),
        ExpressionKind::Element(pair) => is_plain(&pair.0) && is_plain(&pair.1),
        _ => false,
    }
}
