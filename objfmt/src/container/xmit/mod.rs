//! XMIT (NETDATA) files: control records and data records, cut into segments and put on cards.

mod read;
mod write;

pub(super) use read::{read, recognise};
pub use write::{XmitOptions, write_xmit};

const FIRST_SEGMENT: u8 = 0x80;
const LAST_SEGMENT: u8 = 0x40;
const CONTROL_RECORD: u8 = 0x20;
/// A segment's length byte counts itself and the flags.
const SEGMENT_HEADER_LENGTH: usize = 2;

const HEADER: &str = "INMR01";
/// One for each utility that a file went through.
const UTILITY_CONTROL: &str = "INMR02";
/// Precedes the data of each file.
const DATA_CONTROL: &str = "INMR03";
const TRAILER: &str = "INMR06";

/// The keys of text units.
mod key {
    pub const DATA_SET_NAME: u16 = 0x0002;
    pub const DIRECTORY_BLOCKS: u16 = 0x000C;
    pub const BLKSIZE: u16 = 0x0030;
    pub const DSORG: u16 = 0x003C;
    pub const LRECL: u16 = 0x0042;
    pub const RECFM: u16 = 0x0049;
    pub const TARGET_NODE: u16 = 0x1001;
    pub const TARGET_USER: u16 = 0x1002;
    pub const ORIGIN_NODE: u16 = 0x1011;
    pub const ORIGIN_USER: u16 = 0x1012;
    pub const TIME: u16 = 0x1024;
    pub const UTILITY: u16 = 0x1028;
    pub const SIZE: u16 = 0x102C;
    pub const FILE_COUNT: u16 = 0x102F;
}
