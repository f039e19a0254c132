//! Load modules, and the libraries that hold them.

mod directory;
mod identification;
mod library;
mod model;
mod object;
mod read;
mod write;

pub use library::{Alias, LoadLibrary, Member};
pub use model::*;
pub use read::{read, record_names};
pub use write::{BLOCK_SIZES, DEFAULT_BLOCK_SIZE, Records, write};

/// The first byte of each record that is not text.
mod record_type {
    pub const CESD: u8 = 0x20;
    pub const SYM: u8 = 0x40;
    pub const IDR: u8 = 0x80;
    pub const SCATTER: u8 = 0x10;
    // A control or RLD record is a sum of these.
    pub const TEXT_FOLLOWS: u8 = 0x01;
    pub const HAS_RLD: u8 = 0x02;
    pub const ENDS_SEGMENT: u8 = 0x04;
    pub const ENDS_MODULE: u8 = 0x08;
}
