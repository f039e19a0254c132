//! Records as the elements of relations: constructors, selected variables, changes of layout.

use super::Lowering;
use crate::ir::{Base, Block, Memory, Region, Relation, Type, Value, Width};
use crate::pascal::library::{Entry, relation};
use crate::pascal::lower::places::Access;
use crate::pascal::lower::routine::register_type;
use crate::pascal::tree::*;
use crate::pascal::types::{Basic, Field, Origin, TypeId};

/// What is done about a value outside the type of the field that receives it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Misfit {
    /// It is to be stored, so that is an error.
    Fails,
    /// It is only looked for, so the record is as good as void.
    IsVoid,
}

/// Where a field gets its value.
#[derive(Clone, Copy)]
pub enum Source<'e> {
    Value(&'e Expression),
    /// This field of the record at that place.
    Stored(Memory, Field),
}

impl Lowering<'_> {
    /// Whether a record of this type has to be built field by field to be assigned.
    pub(in crate::pascal::lower) fn is_constructed(&self, ty: TypeId) -> bool {
        self.types[ty].origin == Origin::Constructed
    }

    /// The value of a record that is not void, in the layout of `ty`.
    pub(in crate::pascal::lower) fn record_for(
        &mut self,
        value: &Expression,
        ty: TypeId,
    ) -> Memory {
        if let Some(Relational::Record(components)) = value.relational() {
            return self.build(ty, components.iter().map(Source::Value).enumerate(), None);
        }
        let stored = self.structure(value);
        self.build(ty, self.fields_at(stored, value.ty), None)
    }

    /// The element that a selected variable stands for. If it may be changed, it is claimed.
    pub(in crate::pascal::lower) fn selected(
        &mut self,
        relation: &Expression,
        key: &[Expression],
        access: Access,
    ) -> Memory {
        let memories = [self.whole(relation, Access::Read), self.probe(relation.ty, key, None)];
        if access == Access::Read {
            return at(self.call_on(Entry::GetElement, memories, [], Some(Type::Int)));
        }
        let element = self.types.element_of(relation.ty);
        let hold = self.temporary(relation::HOLD_LENGTH + self.types[element].size);
        self.claims.staked.push(hold);
        let address = self.code.address(hold);
        at(self.call_on(Entry::HoldElement, memories, [address], Some(Type::Int)))
    }

    /// The address of `value` in the layout of `ty`, or 0 if it is void.
    pub(super) fn element_for(&mut self, value: &Expression, ty: TypeId, misfit: Misfit) -> Value {
        match value.relational() {
            _ if value.ty == Basic::Void => self.code.int(0),
            Some(Relational::Record(components)) => self.unless_void(|this, void| {
                let sources = components.iter().map(Source::Value).enumerate();
                this.build(ty, sources, (misfit == Misfit::IsVoid).then_some(void))
            }),
            Some(Relational::Selected(relation, key)) => self.unless_void(|this, void| {
                let memories =
                    [this.whole(relation, Access::Read), this.probe(relation.ty, key, Some(void))];
                let found = this.call_on(Entry::FindElement, memories, [], Some(Type::Int));
                this.leave_if(found, Relation::Equal, 0, void);
                this.converted(at(found), value.ty, ty, misfit, void)
            }),
            _ => {
                let stored = self.structure(value);
                self.stored_element_for(stored, value.ty, ty, misfit)
            }
        }
    }

    /// The same for a record in storage, of type `given`.
    pub(super) fn stored_element_for(
        &mut self,
        stored: Memory,
        given: TypeId,
        ty: TypeId,
        misfit: Misfit,
    ) -> Value {
        self.unless_void(|this, void| this.converted(stored, given, ty, misfit, void))
    }

    /// Whether records of type `given` serve as they are.
    pub(super) fn serves_for(&self, given: TypeId, ty: TypeId, misfit: Misfit) -> bool {
        match misfit {
            Misfit::Fails => self.types.includes(ty, given),
            Misfit::IsVoid => self.types.same_layout(ty, given),
        }
    }

    /// An element in which only the key has values.
    pub(super) fn probe(
        &mut self,
        relation: TypeId,
        key: &[Expression],
        void: Option<Block>,
    ) -> Memory {
        let sources =
            self.types.key_of(relation).iter().copied().zip(key.iter().map(Source::Value));
        self.build(self.types.element_of(relation), sources, void)
    }

    /// A record with the fields at some positions. A value outside its field's type is an error,
    /// unless there is a block to go on in.
    pub(super) fn build<'e>(
        &mut self,
        ty: TypeId,
        sources: impl IntoIterator<Item = (usize, Source<'e>)>,
        void: Option<Block>,
    ) -> Memory {
        let (record, fields) = (self.temporary(self.types[ty].size), self.types.components(ty));
        for (position, source) in sources {
            self.set_field(record, fields[position], source, |this, value| match void {
                None => this.check_assignment(value, fields[position].ty),
                Some(void) if this.width_of(fields[position]) == Width::Byte => {
                    this.leave_if(value, Relation::Above, u8::MAX.into(), void)
                }
                Some(_) => {}
            });
        }
        record
    }

    /// `check` sees a scalar before it is stored.
    pub(super) fn set_field(
        &mut self,
        record: Memory,
        field: Field,
        source: Source,
        check: impl FnOnce(&mut Self, Value),
    ) {
        let to = record.offset_by(field.offset as i32);
        if !self.types.is_scalar(field.ty) {
            let from = match source {
                Source::Value(value) => self.structure_for(value, field.ty),
                Source::Stored(other, its) => other.offset_by(its.offset as i32),
            };
            return self.copy(to, from, self.types[field.ty].size);
        }
        let value = match source {
            Source::Value(value) => self.value(value),
            Source::Stored(other, its) => {
                self.code.load(self.width_of(its), other.offset_by(its.offset as i32))
            }
        };
        check(self, value);
        self.code.store(self.width_of(field), to, value);
    }

    pub(super) fn leave_if(&mut self, value: Value, relation: Relation, limit: i32, exit: Block) {
        let (test, rest) = (self.test(value, relation, limit), self.code.block());
        self.code.branch(test, exit, rest);
        self.code.switch_to(rest);
    }

    /// The library is never given the address of a variable that the optimiser takes for private.
    fn converted(
        &mut self,
        stored: Memory,
        given: TypeId,
        ty: TypeId,
        misfit: Misfit,
        void: Block,
    ) -> Memory {
        if !self.serves_for(given, ty, misfit) {
            let sources = self.fields_at(stored, given);
            return self.build(ty, sources, (misfit == Misfit::IsVoid).then_some(void));
        }
        let Region::Private(_) = stored.region else { return stored };
        let copy = self.temporary(self.types[ty].size);
        self.copy(copy, stored, self.types[ty].size);
        copy
    }

    /// The address that `record` gives, or 0 if it leaves for the block that it is given.
    fn unless_void(&mut self, record: impl FnOnce(&mut Self, Block) -> Memory) -> Value {
        let (zero, after) = (self.code.int(0), self.code.block());
        let result = self.keep(zero);
        let memory = record(self, after);
        let address = self.code.address(memory);
        self.code.set(result, address);
        self.code.switch_to(after);
        self.code.get(result)
    }

    fn fields_at(&self, record: Memory, ty: TypeId) -> Vec<(usize, Source<'static>)> {
        let fields = self.types.components(ty).into_iter();
        fields.map(|field| Source::Stored(record, field)).enumerate().collect()
    }

    fn width_of(&self, field: Field) -> Width {
        let is_byte = field.packed && self.types.packs_to_byte(field.ty);
        if is_byte { Width::Byte } else { register_type(field.ty).width() }
    }
}

/// An element that the library has given.
pub fn at(address: Value) -> Memory {
    Memory::new(Base::Pointer(address), 0, Region::Heap)
}
