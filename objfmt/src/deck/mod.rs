//! Object modules, and the decks of 80-byte cards that hold them.

mod cards;
mod description;
mod interface;
mod model;
mod read;
mod write;

pub(crate) use cards::{ESD_ITEM_LENGTH, esd_item, symbol_type};
pub use description::{Description, Element, Origin, Part, Shape, Signature, Subject};
pub use interface::{Interface, InterfaceItem, InterfaceRole};
pub use model::*;
pub use read::{DeckItem, Statement, is_deck, read, read_module};
pub use write::write;
