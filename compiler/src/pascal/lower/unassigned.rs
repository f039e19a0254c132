//! Values that a variable holds though no statement gave them: option V finds those of storage
//! that was never assigned, and the ordinary checks those that come from a file.
//!
//! Every byte of unassigned storage is X'7F'. The library sees to that for globals and the heap.

use super::Lowering;
use super::places::Place;
use super::routine::register_type;
use crate::ir::{self, Relation, Test, Trap, Type, Value, Width};
use crate::pascal::dialect::Rule;
use crate::pascal::library::trap;
use crate::pascal::tree::Expression;
use crate::pascal::types::{Basic, TypeId};
use crate::run_time::UNDEFINED_BYTE;

impl Lowering<'_> {
    /// Whether option V is on.
    pub(super) fn finds_unassigned(&self) -> bool {
        self.modes.is_on(b'V') && self.follows(Rule::OptionVFindsUndefined)
    }

    /// Takes a variable's value away, as option V sees it.
    pub(super) fn unassign(&mut self, place: Place, ty: TypeId) {
        if self.types.is_scalar(ty) {
            let pattern = self.unassigned(place, ty);
            self.store(place, pattern);
        } else if self.types[ty].size > 0 {
            self.code.fill(place.memory(), self.types[ty].size, UNDEFINED_BYTE);
        }
    }

    /// Under V, checks a value from `place`. A packed byte whose type has the pattern passes.
    pub(super) fn require_assigned(&mut self, value: Value, place: Place, ty: TypeId, trap: Trap) {
        let (low, high) = self.types.range(ty);
        if self.finds_unassigned()
            && !(is_byte(place) && (low..=high).contains(&UNDEFINED_BYTE.into()))
        {
            let pattern = self.unassigned(place, ty);
            self.code.trap_if(Test::new(value, Relation::Equal, pattern), trap);
        }
    }

    /// Checks an ordinal against its type if it lies in a file's buffer. A field that the writer
    /// never assigned passes, as it would in any other record.
    pub(super) fn check_component(&mut self, value: Value, place: Place, variable: &Expression) {
        let (ty, (low, high)) = (variable.ty, self.types.range(variable.ty));
        let fits = ty == Basic::Integer || is_byte(place) && (low, high) == (0, 255);
        if self.modes.checks_assignments()
            && self.types.is_ordinal(ty)
            && !fits
            && self.is_in_buffer(variable)
        {
            let pattern = self.unassigned(place, ty);
            self.when(Test::new(value, Relation::NotEqual, pattern), |this| {
                this.code.check_range(value, low, high, trap::COMPONENT)
            });
        }
    }

    fn unassigned(&mut self, place: Place, ty: TypeId) -> Value {
        match register_type(ty) {
            Type::Int if is_byte(place) => self.code.int(UNDEFINED_BYTE.into()),
            Type::Int => self.code.int(ir::UNDEFINED_WORD),
            kind if ty == Basic::ShortReal => {
                self.code.real(kind, (ir::UNDEFINED_WORD as u64) << 32)
            }
            kind => self.code.real(kind, u64::from_be_bytes([UNDEFINED_BYTE; 8])),
        }
    }
}

fn is_byte(place: Place) -> bool {
    matches!(place, Place::Memory(_, Width::Byte))
}
