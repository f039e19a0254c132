//! Object modules, and the decks of 80-byte cards that hold them.

mod model;

pub use model::*;
