//! Arrays and records as whole values.

use super::Lowering;
use super::places::{Access, Place};
use super::routine::stored_width;
use crate::ir::{BinaryOp, BytesOp, Memory, Relation, Test, Value, Variable, Width};
use crate::pascal::library::trap;
use crate::pascal::tree::*;
use crate::pascal::types::{Basic, FieldList, Kind, TypeId};
use crate::stack;

impl Lowering<'_> {
    /// The storage of a structured value, which the caller only reads.
    pub(super) fn structure(&mut self, value: &Expression) -> Memory {
        if stack::is_low() {
            return stack::on_new_segment(|| self.structure(value));
        }
        let size = self.types[value.ty].size;
        match &value.kind {
            ExpressionKind::Constant(Constant::Data(_))
                if self.types.set_base(value.ty).is_some() =>
            {
                self.set(value, size)
            }
            ExpressionKind::Constant(Constant::Data(data)) => self.output.data(self.program, *data),
            ExpressionKind::Chain(..) | ExpressionKind::Set(..) => self.set(value, size),
            ExpressionKind::Unary(Unary::Rebound, _) => self.whole(value, Access::Read),
            ExpressionKind::Unary(Unary::Pack, array) => self.packed_string(array, size),
            ExpressionKind::Unary(_, operand) => self.retyped(operand, value.ty),
            ExpressionKind::Call(callee, arguments) => {
                let result = self.temporary(size);
                self.call(callee, arguments, Basic::Unknown.id(), Some(result));
                result
            }
            _ => self.whole(value, Access::Read),
        }
    }

    /// The storage of a variable that is used as a whole.
    pub(super) fn whole(&mut self, variable: &Expression, access: Access) -> Memory {
        let memory = self.place(variable, access).memory();
        if let ExpressionKind::Target(_) = variable.kind {
            self.refuse_fixed_variants(memory, variable.ty);
        }
        memory
    }

    /// The storage of a value to be assigned to a variable of type `ty`.
    pub(super) fn structure_for(&mut self, value: &Expression, ty: TypeId) -> Memory {
        if self.types.set_base(ty).is_some() {
            self.set_for(value, ty)
        } else if self.types.relation(ty).is_some() {
            self.relation_for(value, ty)
        } else if self.is_constructed(value.ty) {
            self.record_for(value, ty)
        } else {
            self.structure(value)
        }
    }

    /// The bits of `value`, followed by zeros if `ty` is longer.
    pub(super) fn retyped(&mut self, value: &Expression, ty: TypeId) -> Memory {
        let (given, wanted) = (self.types[value.ty].size, self.types[ty].size);
        let is_scalar = self.types.is_scalar(value.ty);
        if !is_scalar
            && given >= wanted
            && self.types[value.ty].alignment >= self.types[ty].alignment
        {
            return self.structure(value);
        }
        let result = self.temporary(given.max(wanted));
        if is_scalar {
            let bits = self.value(value);
            self.store(Place::Memory(result, stored_width(self.types, value.ty)), bits);
        } else {
            let from = self.structure(value);
            self.copy(result, from, given);
        }
        if wanted > given {
            self.code.fill(result.offset_by(given as i32), wanted - given, 0);
        }
        result
    }

    pub(super) fn compare_structures(
        &mut self,
        relation: Relation,
        left: &Expression,
        right: &Expression,
    ) -> Test {
        let (one, other) = (self.structure(left), self.structure(right));
        let order = if self.types.is_string(left.ty) {
            self.compare_bytes(one, other, self.types[left.ty].size)
        } else {
            let zero = self.code.int(0);
            let differ = self.keep(zero);
            self.find_difference(differ, [one, other], left.ty, false);
            self.code.get(differ)
        };
        self.test(order, relation, 0)
    }

    pub(super) fn compare_bytes(&mut self, left: Memory, right: Memory, length: u32) -> Value {
        let length = self.code.int(length as i32);
        self.code.compare_bytes(left, right, length)
    }

    /// `pack` and `unpack`: a move, unless packing changes the size of an element.
    pub(super) fn transfer(&mut self, transfer: &Transfer) {
        let [loose, packed] = [&transfer.loose, &transfer.packed]
            .map(|array| self.types.array(array.ty).expect("an array"));
        let access = |is_target| if is_target { Access::Write } else { Access::Read };
        let (whole, index) = (
            self.place(&transfer.loose, access(!transfer.packs)).memory(),
            self.value(&transfer.index),
        );
        let (short, count) = (
            self.place(&transfer.packed, access(transfer.packs)).memory(),
            self.element_count(packed),
        );
        let start = self.element(whole, loose, index, trap::PACK);
        let more = self.code.binary_int(BinaryOp::Sub, count, 1);
        let last = self.code.binary(BinaryOp::Add, index, more);
        self.element(whole, loose, last, trap::PACK);
        if self.types.stride(loose) == self.types.stride(packed) {
            let (size, (to, from)) = (
                self.size(transfer.packed.ty),
                if transfer.packs { (short, start) } else { (start, short) },
            );
            if self.tracks() && self.types.is_scalar(packed.element) {
                self.repeat(count, |this, position| {
                    let element =
                        this.code.element(from, position, 0, this.types[packed.element].size);
                    let value = this.code.load(stored_width(this.types, packed.element), element);
                    this.require_defined(value, trap::UNDEFINED);
                });
            }
            return self.code.bytes(BytesOp::Copy, to, from, size);
        }
        self.repeat(count, |this, position| {
            let [word, byte] = [(start, loose), (short, packed)].map(|(memory, array)| {
                let size = this.types.stride(array);
                let width =
                    if size == 1 { Width::Byte } else { stored_width(this.types, array.element) };
                Place::Memory(this.code.element(memory, position, 0, size), width)
            });
            let value = this.load(if transfer.packs { word } else { byte });
            if transfer.packs {
                this.require_defined(value, trap::UNDEFINED);
            }
            this.store(if transfer.packs { byte } else { word }, value);
        });
    }

    /// A copy of an array of characters, with a byte for each.
    fn packed_string(&mut self, array: &Expression, length: u32) -> Memory {
        let (from, string) = (self.structure(array), self.temporary(length));
        let count = self.code.int(length as i32);
        self.repeat(count, |this, position| {
            let word = this.code.element(from, position, 0, 4);
            let (character, byte) =
                (this.code.load(Width::Word, word), this.code.element(string, position, 0, 1));
            this.code.store(Width::Byte, byte, character);
        });
        string
    }

    /// Makes `differ` nonzero if two values differ, leaving out padding and inactive variants.
    fn find_difference(&mut self, differ: Variable, pair: [Memory; 2], ty: TypeId, packed: bool) {
        let difference = match self.types.kind(ty) {
            Kind::Record { fields, .. } => return self.compare_fields(differ, pair, fields),
            &Kind::Array(array) if !self.types.is_string(ty) => {
                let (count, size) = (self.element_count(array), self.types.stride(array));
                return self.repeat(count, |this, position| {
                    let elements = pair.map(|memory| this.code.element(memory, position, 0, size));
                    this.find_difference(differ, elements, array.element, array.packed);
                });
            }
            Kind::Real => {
                let [left, right] = pair.map(|memory| self.code.load(Width::Long, memory));
                self.code.compare(left, Relation::NotEqual, right)
            }
            _ => self.compare_bytes(pair[0], pair[1], self.types.stored(ty, packed).0),
        };
        let before = self.code.get(differ);
        let after = self.code.binary(BinaryOp::Or, before, difference);
        self.code.set(differ, after);
    }

    fn compare_fields(&mut self, differ: Variable, pair: [Memory; 2], list: &FieldList) {
        for field in list.fields.iter().map(|&field| self.types.fields[field]) {
            self.find_difference(
                differ,
                pair.map(|memory| memory.offset_by(field.offset as i32)),
                field.ty,
                field.packed,
            );
        }
        let Some(part) = list.part.map(|part| &self.types.parts[part]) else { return };
        let Some(tag) = part.tag.map(|tag| self.tag_place(pair[0], tag)) else { return };
        for variant in &part.variants {
            let tag = self.load(tag);
            let is_active = self.in_ranges(tag, &variant.labels);
            let test = self.code.is_true(is_active);
            self.when(test, |this| this.compare_fields(differ, pair, &variant.fields));
        }
    }
}
