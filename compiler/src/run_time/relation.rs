//! The lengths of the library's records for relations, and offsets in them.

use super::{Field, Record};

/// No tree that fits the machine is as tall.
pub(super) const HEIGHT_LIMIT: u32 = 32;

pub(super) const CLAIM: Record =
    Record(&[Field::word("older", "claim_pointer"), Field::word("kind", "claim_kind")]);
const ITS_CLAIM: Field = Field::words("its_claim", "claim", CLAIM_LENGTH / 4);

/// A relation variable.
pub(super) const VARIABLE: Record = Record(&[
    ITS_CLAIM,
    Field::integer("count"),
    Field::word("at_end", "boolean"),
    Field::word("its_shape", "shape_pointer"),
    Field::integer("root"),
    // The element with the highest key, or 0 if that is not known.
    Field::integer("highest"),
    // The blocks of the heap that hold the nodes, and the list of nodes that are free.
    Field::integer("chunks"),
    Field::integer("spare"),
    // How many cursors and holds it has.
    Field::integer("cursors"),
    Field::integer("holds"),
    Field::word("indexes", "index_pointer"),
    // Counts the indexes that were dropped, so that a cursor can tell whether its own is left.
    Field::integer("dropped"),
    Field::word("is_changed", "boolean"),
]);

/// A loop over a relation.
pub(super) const CURSOR: Record = Record(&[
    ITS_CLAIM,
    Field::integer("current"),
    Field::integer("last"),
    Field::word("owner", "relation_pointer"),
    // Nil if the loop is over all elements.
    Field::word("search", "shape_pointer"),
    // Its place in the table of an index, or 0; the table's end; the owner's count at the time.
    Field::integer("place"),
    Field::integer("table_end"),
    Field::integer("dropped"),
    Field::words("in_tree", "walk", 1 + HEIGHT_LIMIT),
]);

/// A selected variable that compiled code may change in place.
pub(super) const HOLD: Record =
    Record(&[ITS_CLAIM, Field::word("owner", "relation_pointer"), Field::integer("element")]);

/// A field of an element.
pub(super) const PART: Record =
    Record(&[Field::integer("offset"), Field::integer("length"), Field::word("form", "part_form")]);

pub const LENGTH: u32 = VARIABLE.length();
pub const COUNT: i32 = VARIABLE.offset("count");
pub const AT_END: i32 = VARIABLE.offset("at_end");
pub const SHAPE: i32 = VARIABLE.offset("its_shape");
pub const CLAIM_LENGTH: u32 = CLAIM.length();
/// Without the copy of the element that follows.
pub const HOLD_LENGTH: u32 = HOLD.length();
pub const CURSOR_LENGTH: u32 = CURSOR.length();
pub const CURRENT: i32 = CURSOR.offset("current");
pub const LAST: i32 = CURSOR.offset("last");

enumeration! {
    /// The kinds of claim. The library alone makes the last two.
    #[expect(dead_code)]
    Claim {
        Mark mark_claim,
        Variable variable_claim,
        /// Its elements are moved, not copied, when it is assigned.
        Temporary temporary_claim,
        Cursor cursor_claim,
        Hold hold_claim,
    }
}

enumeration! {
    /// How a field of an element is held.
    Form {
        Word word_part,
        CharWord char_word_part,
        Real real_part,
        Byte byte_part,
        CharByte char_byte_part,
        String string_part,
    }
}
