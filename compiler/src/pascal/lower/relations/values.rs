//! The operators and statements on relations, and the temporary relations that they need.

use super::Lowering;
use super::elements::{Misfit, at};
use crate::ir::{Memory, Relation, Type, Value, Width};
use crate::pascal::ast::Update;
use crate::pascal::library::Entry;
use crate::pascal::library::relation::{self, Claim};
use crate::pascal::lower::places::Access;
use crate::pascal::tree::*;
use crate::pascal::types::TypeId;
use crate::stack;

/// The relation that an operation needs as an operand.
#[derive(Clone, Copy)]
pub struct Wanted<'k> {
    element: TypeId,
    /// The key that it gets if it has to be computed.
    key: &'k [usize],
    misfit: Misfit,
}

impl Lowering<'_> {
    pub(in crate::pascal::lower) fn relational_value(&mut self, node: &Relational) -> Value {
        self.releasing(|this| match node {
            Relational::Exists(query) => this.exists(query),
            Relational::Size(value) => this.word_of(value, relation::COUNT),
            Relational::AtEnd(value) => this.word_of(value, relation::AT_END),
            Relational::Member(element, relation, ty) => {
                let (element, relation) = (
                    this.element_for(element, *ty, Misfit::IsVoid),
                    this.relation_of(relation, *ty),
                );
                this.call_on(Entry::HasElement, [relation], [element], Some(Type::Int))
            }
            Relational::Equal(left, right, ty) => {
                let [left, right] =
                    [left, right].map(|it| this.element_for(it, *ty, Misfit::IsVoid));
                let shape = this.shape(*ty, &[]);
                let arguments = vec![left, right, this.code.address(shape)];
                this.call_library(Entry::EqualElements, arguments, Some(Type::Int))
            }
            Relational::Inclusion(order, left, right, ty) => {
                let pair = [left, right].map(|it| this.relation_of(it, *ty));
                this.inclusion(*order, pair)
            }
            Relational::Record(_) | Relational::Selected(..) | Relational::Constructor(_) => {
                unreachable!("a record or relation is no scalar")
            }
        })
    }

    pub(in crate::pascal::lower) fn relational_statement(
        &mut self,
        statement: &RelationalStatement,
    ) {
        match statement {
            RelationalStatement::Update(update, target, operand) => {
                self.update(*update, target, operand)
            }
            RelationalStatement::ForEach(query, body) => self.for_each(query, body),
            RelationalStatement::Step(entry, relation, record) => {
                let pair = [relation, record].map(|it| self.whole(it, Access::Write));
                self.call_on(*entry, pair, [], None);
            }
        }
    }

    /// Lowers an assignment to a selected variable, or to what has relations. False for all else.
    pub(in crate::pascal::lower) fn assign_relational(
        &mut self,
        target: &Expression,
        value: &Expression,
    ) -> bool {
        if let Some((relation, key)) = target.as_selected() {
            let memories =
                [self.whole(relation, Access::Write), self.probe(relation.ty, key, None)];
            let element = self.element_for(value, target.ty, Misfit::Fails);
            self.call_on(Entry::PutElement, memories, [element], None);
        } else if self.types[target.ty].has_relation {
            let (to, from) =
                (self.whole(target, Access::Write), self.structure_for(value, target.ty));
            self.copy_with_relations(to, from, target.ty);
        } else {
            return false;
        }
        true
    }

    /// A relation of the very shape of `ty`, to be assigned to a variable of it.
    pub(in crate::pascal::lower) fn relation_for(
        &mut self,
        value: &Expression,
        ty: TypeId,
    ) -> Memory {
        let (element, key) = (self.types.element_of(ty), self.types.key_of(ty));
        let has_key = self.types.key_of(value.ty) == key;
        self.relation(value, Wanted { element, key, misfit: Misfit::Fails }, has_key)
    }

    /// A relation with the key of its own type, to be read.
    pub(super) fn range(&mut self, value: &Expression) -> Memory {
        let (element, key) = (self.types.element_of(value.ty), self.types.key_of(value.ty));
        self.relation(value, Wanted { element, key, misfit: Misfit::IsVoid }, true)
    }

    /// An empty relation in the frame. One without a shape is given that before it is used.
    pub(super) fn temporary_relation(&mut self, shape: Value, kind: Claim) -> Memory {
        let (memory, kind) = (self.temporary(relation::LENGTH), self.code.int(kind as i32));
        self.call_on(Entry::ClaimRelation, [memory], [shape, kind], None);
        self.claims.staked.push(memory);
        memory
    }

    /// A relation with any key, to be compared.
    fn relation_of(&mut self, value: &Expression, element: TypeId) -> Memory {
        let key = &self.key_first(element, &[]);
        self.relation(value, Wanted { element, key, misfit: Misfit::IsVoid }, true)
    }

    /// The variable itself if its elements and its key will do, or else a temporary relation.
    fn relation(&mut self, value: &Expression, wanted: Wanted, key_will_do: bool) -> Memory {
        if value.as_constructor().is_none()
            && key_will_do
            && self.serves_for(self.types.element_of(value.ty), wanted.element, wanted.misfit)
        {
            return self.whole(value.bare(), Access::Read);
        }
        let shape = self.shape(wanted.element, wanted.key);
        let shape = self.code.address(shape);
        let invariants = self.claims.invariants.as_ref();
        let Some(&kept) = invariants.and_then(|kept| kept.get(&std::ptr::from_ref(value))) else {
            let result = self.temporary_relation(shape, Claim::Temporary);
            self.collect(result, value, wanted);
            return result;
        };
        let known = self.code.load(Width::Word, kept.offset_by(relation::SHAPE));
        let is_first_use = self.test(known, Relation::Equal, 0);
        self.when(is_first_use, |this| {
            this.code.store(Width::Word, kept.offset_by(relation::SHAPE), shape);
            this.collect(kept, value, wanted);
        });
        kept
    }

    /// Adds the elements of `value` to `result`.
    fn collect(&mut self, result: Memory, value: &Expression, wanted: Wanted) {
        if stack::is_low() {
            return stack::on_new_segment(|| self.collect(result, value, wanted));
        }
        let Some(items) = value.as_constructor() else {
            let (source, given) =
                (self.whole(value.bare(), Access::Read), self.types.element_of(value.ty));
            return self.for_all_elements(source, |this, element| {
                let element =
                    this.stored_element_for(at(element), given, wanted.element, wanted.misfit);
                this.call_on(Entry::Collect, [result], [element], None);
            });
        };
        for item in items {
            let taken = self.taken;
            let mut add = |this: &mut Self| {
                let element = this.element_for(&item.element, wanted.element, wanted.misfit);
                this.call_on(Entry::Collect, [result], [element], None);
            };
            match &item.query {
                Some(query) => self.for_results(query, Some(&item.element), &mut add),
                None => add(self),
            }
            self.taken = taken;
        }
    }

    fn word_of(&mut self, value: &Expression, offset: i32) -> Value {
        let memory = self.range(value);
        self.code.load(Width::Word, memory.offset_by(offset))
    }

    fn inclusion(&mut self, order: Relation, [left, right]: [Memory; 2]) -> Value {
        let (pair, order) = match order {
            Relation::Less => ([left, right], Relation::Greater),
            Relation::LessOrEqual => ([left, right], Relation::GreaterOrEqual),
            _ => ([right, left], order),
        };
        let surplus = self.call_on(Entry::Surplus, pair, [], Some(Type::Int));
        let zero = self.code.int(0);
        self.code.compare(surplus, order, zero)
    }

    /// The operand is complete before the relation changes. Its elements are in the order of the
    /// relation's key, or have different keys anyway, so that the library finds two that share one.
    fn update(&mut self, update: Update, target: &Expression, operand: &Expression) {
        let (element, key) = (self.types.element_of(target.ty), self.types.key_of(target.ty));
        let misfit = if update == Update::Delete { Misfit::IsVoid } else { Misfit::Fails };
        let (memory, operator) = (self.whole(target, Access::Write), self.code.int(update as i32));
        if let Some([Item { query: None, element: only }]) = operand.as_constructor() {
            let only = self.element_for(only, element, misfit);
            self.call_on(Entry::UpdateByElement, [memory], [only, operator], None);
            return;
        }
        let key_will_do = update == Update::Delete
            || self.types.key_of(operand.ty).iter().all(|position| key.contains(position));
        let key = &self.key_first(element, key);
        let operand = self.relation(operand, Wanted { element, key, misfit }, key_will_do);
        self.call_on(Entry::Update, [memory, operand], [operator], None);
    }
}
