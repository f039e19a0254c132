//! When two types count as the same, or as compatible.

use rustc_hash::FxHashSet;

use super::{Basic, FieldList, Kind, Parameter, SignatureId, TypeId, Types};
use crate::pascal::ast::Passing;
use crate::pascal::dialect::Rule;

/// Pairs of types that have yet to be compared.
type Pending = Vec<(TypeId, TypeId)>;

impl Types {
    /// What a variable parameter demands of its argument.
    pub fn same(&mut self, left: TypeId, right: TypeId) -> bool {
        if left == right || left == Basic::Unknown || right == Basic::Unknown {
            return true;
        }
        if self.dialect.follows(Rule::NameEquivalence) {
            return false;
        }
        if let Some(&known) = self.agreements.get(&(left, right)) {
            return known;
        }
        // Pairs already met are taken to agree, which settles types that point to themselves.
        let (mut pending, mut met, mut agree) = (vec![(left, right)], FxHashSet::default(), true);
        while agree && let Some((left, right)) = pending.pop() {
            agree = left == right
                || !met.insert((left, right))
                || self.alike(left, right, &mut pending);
        }
        self.agreements.insert((left, right), agree);
        agree
    }

    /// Whether values of the two types can be compared, and assigned if they are in range.
    pub fn compatible(&mut self, left: TypeId, right: TypeId) -> bool {
        match (self.kind(left), self.kind(right)) {
            (Kind::Nil, Kind::Pointer { .. }) | (Kind::Pointer { .. }, Kind::Nil) => true,
            (&Kind::Set { base, packed }, &Kind::Set { base: other, packed: other_packed }) => {
                let differ = packed.zip(other_packed).is_some_and(|(one, other)| one != other);
                !(differ && self.dialect.follows(Rule::PackedSetsDiffer))
                    && self.compatible(base, other)
            }
            _ if self.is_string(left) && self.is_string(right) => {
                self[left].size == self[right].size
            }
            _ => self.same(self.host(left), self.host(right)),
        }
    }

    /// Whether an array of type `actual` can be passed for a parameter of type `formal`.
    pub fn conforms(&mut self, actual: TypeId, formal: TypeId) -> bool {
        match (self.array(actual), self.array(formal)) {
            (Some(given), Some(wanted)) if wanted.bounds.is_some() => {
                given.packed == wanted.packed
                    && self.compatible(given.index, wanted.index)
                    && self.conforms(given.element, wanted.element)
            }
            _ => self.same(actual, formal),
        }
    }

    /// Whether two routines take the same parameters.
    pub fn congruent(&mut self, left: SignatureId, right: SignatureId) -> bool {
        let [left, right] = [left, right].map(|id| self.signatures[id].parameters.clone());
        let by_sections = self.dialect.follows(Rule::CongruentSections);
        let mut alike = |(left, right): (&Parameter, &Parameter)| {
            (left.passing == Passing::Value) == (right.passing == Passing::Value)
                && (!by_sections || left.starts_section == right.starts_section)
                && self.same_formal(left.ty, right.ty)
        };
        left.len() == right.len() && left.iter().zip(&right).all(&mut alike)
    }

    pub fn same_result(&mut self, left: SignatureId, right: SignatureId) -> bool {
        match (self.signatures[left].result, self.signatures[right].result) {
            (Some(left), Some(right)) => self.same(left, right),
            (left, right) => left == right,
        }
    }

    fn same_formal(&mut self, left: TypeId, right: TypeId) -> bool {
        match (self.kind(left), self.kind(right)) {
            (&Kind::Routine(left), &Kind::Routine(right)) => {
                self.congruent(left, right) && self.same_result(left, right)
            }
            (&Kind::Array(left), &Kind::Array(right))
                if left.bounds.and(right.bounds).is_some() =>
            {
                left.packed == right.packed
                    && self.same(left.index, right.index)
                    && self.same_formal(left.element, right.element)
            }
            _ => self.same(left, right),
        }
    }

    /// Compares the outermost structure, and leaves the components in `pending`.
    fn alike(&self, left: TypeId, right: TypeId, pending: &mut Pending) -> bool {
        let is_as_large = self[left].size == self[right].size;
        let is_short = |id| id == Basic::ShortReal;
        let [left, right] = [left, right].map(|id| if is_short(id) { id } else { self.host(id) });
        let agree = match (self.kind(left), self.kind(right)) {
            (Kind::Unknown, _) | (_, Kind::Unknown) => return true,
            (Kind::Enumeration(left), Kind::Enumeration(right)) => left == right,
            (&Kind::Pointer { target, class }, &Kind::Pointer { target: other, class: its }) => {
                pending.push((target, other));
                class == its
            }
            (Kind::Array(left), Kind::Array(right))
                if self.dialect.follows(Rule::ArraysAgreeBySize) =>
            {
                pending.push((left.element, right.element));
                self.stride(*left) == self.stride(*right)
            }
            (Kind::Array(left), Kind::Array(right)) => {
                pending.extend([(left.index, right.index), (left.element, right.element)]);
                // Packing counts only where it changes the size.
                self.range(left.index) == self.range(right.index)
            }
            (Kind::Record { fields: left, .. }, Kind::Record { fields: right, .. }) => {
                self.fields_alike(left, right, pending)
            }
            (&Kind::Set { base: left, .. }, &Kind::Set { base: right, .. })
            | (&Kind::File { component: left, .. }, &Kind::File { component: right, .. }) => {
                pending.push((left, right));
                true
            }
            (Kind::Relation(left), Kind::Relation(right)) => {
                pending.push((left.element, right.element));
                left.key == right.key
                    && self.includes(left.element, right.element)
                    && self.includes(right.element, left.element)
            }
            _ => left == right,
        };
        agree && is_as_large
    }

    fn fields_alike(&self, left: &FieldList, right: &FieldList, pending: &mut Pending) -> bool {
        let fields_agree = left.fields.iter().zip(&right.fields).all(|(&left, &right)| {
            let (left, right) = (self.fields[left], self.fields[right]);
            pending.push((left.ty, right.ty));
            left.offset == right.offset
                && self.stored(left.ty, left.packed) == self.stored(right.ty, right.packed)
        });
        let [ours, theirs] =
            [left, right].map(|list| list.part.map_or(&[][..], |part| &self.parts[part].variants));
        fields_agree
            && (left.fields.len(), ours.len()) == (right.fields.len(), theirs.len())
            && ours.iter().zip(theirs).all(|(left, right)| {
                left.labels == right.labels
                    && self.fields_alike(&left.fields, &right.fields, pending)
            })
    }
}
