//! IEBCOPY's unloaded form of a partitioned data set.
//!
//! Two header records describe the data set and its extents on the disk. The directory blocks
//! and then the members' blocks follow, each behind a count field with its disk address.

mod read;
mod write;

pub(super) use read::{read, recognise};
pub(super) use write::{TRACK_CAPACITY, Unload, write};

const SIGNATURE: [u8; 3] = [0xCA, 0x6D, 0x0F];
const FIRST_HEADER_LENGTH: usize = 52;
const SECOND_HEADER_LENGTH: usize = 276;
const EXTENT_LENGTH: usize = 16;
const COUNT_LENGTH: usize = 12;
const KEY_LENGTH: usize = 8;
const DIRECTORY_BLOCK_LENGTH: usize = 256;
/// The name that ends a directory.
const LAST_NAME: [u8; 8] = [0xFF; 8];
