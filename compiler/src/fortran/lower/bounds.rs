//! Subscript checks, which end the program with an error that names array, subscript and bounds.

use s370::ebcdic::CodePage;

use super::Lowering;
use super::places::{LONGEST_SHOWN_NAME, Location};
use super::statics::{LAST_ARGUMENT, Words};
use crate::fortran::tree::{AreaKind, Extent, STORAGE_BYTES, Storage, Symbol, SymbolId};
use crate::fortran::types::Type;
use crate::ir::{Relation, Terminator, Test, Value};

impl Lowering<'_> {
    /// Tests each subscript of an element of the array against its own dimension.
    pub(super) fn check_bounds(&mut self, id: SymbolId, subscripts: &[Value]) {
        let array = &self.unit.symbols[id];
        let closed = self.closed_dimensions(array);
        for (dimension, &subscript) in subscripts.iter().enumerate() {
            let upper = match (&array.extents[dimension], &self.locations[id]) {
                _ if dimension >= closed => self.code.int(STORAGE_BYTES as i32),
                (Extent::Constant(count), _) => self.code.int(*count as i32),
                (Extent::Adjustable(_), Location::Indirect(descriptor)) => {
                    self.code.get(descriptor.counts[dimension].expect("an adjustable count"))
                }
                _ => unreachable!("only a dummy is adjustable"),
            };
            let (one, [not_low, wrong, right]) =
                (self.code.int(1), [(); 3].map(|()| self.code.block()));
            self.code.branch(Test::new(subscript, Relation::GreaterOrEqual, one), not_low, wrong);
            self.code.switch_to(not_low);
            self.code.branch(Test::new(subscript, Relation::LessOrEqual, upper), right, wrong);
            self.code.switch_to(wrong);
            self.refuse_subscript(&message(array, dimension, dimension < closed), subscript, upper);
            self.code.switch_to(right);
        }
    }

    /// How many dimensions have an upper bound. Last dimensions of 1 or `*` mean "as many as there
    /// are" if the storage is another's: the caller's, a COMMON block's or an equivalent's.
    fn closed_dimensions(&self, array: &Symbol) -> usize {
        let is_alone = matches!(array.storage,
            Storage::Static(area, _) if matches!(self.unit.areas[area].kind, AreaKind::Single));
        let is_closed = |extent: &Extent| is_alone || !matches!(extent, Extent::Constant(1));
        array.extents.iter().rposition(is_closed).map_or(0, |last| last + 1)
    }

    fn refuse_subscript(&mut self, message: &str, subscript: Value, upper: Value) {
        let mut text = vec![message.len() as u8];
        text.extend(CodePage::default().encode_str(message).expect("a name is in EBCDIC"));
        let mut list = Words::default();
        list.address(0, self.statics.bytes(&text));
        list.address(0, self.copy(subscript.into(), Type::Integer4));
        list.address(LAST_ARGUMENT, self.copy(upper.into(), Type::Integer4));
        self.call_with("BOUND#", list);
        self.code.terminate(Terminator::Unreachable);
    }
}

/// For the library, which puts the subscript and the upper bound in place of each `%i`.
fn message(array: &Symbol, dimension: usize, is_closed: bool) -> String {
    let name: String = array.name.text.chars().take(LONGEST_SHOWN_NAME).collect();
    let which = match array.extents.len() {
        1 => String::new(),
        _ => format!(" {}", dimension + 1),
    };
    let upper = if is_closed { "%i" } else { "*" };
    format!("subscript{which} of {name} out of range: %i is not in 1..{upper}")
}
