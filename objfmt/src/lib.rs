//! OS/360 object decks, load modules, load libraries and their containers.

pub mod deck;
pub mod load;
