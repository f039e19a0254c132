//! OS/360 object decks, load modules, load libraries and their containers.

pub mod container;
pub mod deck;
pub mod elf;
mod error;
mod fields;
pub mod load;
mod rld;

pub use error::{Error, Place, Result};

/// The length of a punched card.
pub const CARD_LENGTH: usize = 80;

/// One more than the highest 24-bit address.
pub const ADDRESS_LIMIT: u32 = 1 << 24;
