//! Writes a load library as TRANSMIT would send it.

use s370::ebcdic::BLANK;

use super::{
    CONTROL_RECORD, DATA_CONTROL, FIRST_SEGMENT, HEADER, LAST_SEGMENT, SEGMENT_HEADER_LENGTH,
    TRAILER, UTILITY_CONTROL, key,
};
use crate::CARD_LENGTH;
use crate::container::iebcopy::{self, Unload};
use crate::fields::Put;
use crate::load::{BLOCK_SIZES, LoadLibrary};

const SENDER: &str = "P8000";
const PARTITIONED: usize = 0x0200;
const SEQUENTIAL: usize = 0x4000;
const UNDEFINED_RECORDS: usize = 0xC002;
const SPANNED_RECORDS: usize = 0x4802;
const TRANSMITTED_RECORDS: usize = 0x0001;

/// What the control records of an XMIT file say of its origin and its data set.
#[derive(Clone, Debug)]
pub struct XmitOptions {
    /// The name that RECEIVE offers for the library.
    pub data_set: String,
    /// The library's block size, one of [`BLOCK_SIZES`].
    pub block_size: usize,
    /// The time of sending, as `yyyymmddhhmmss`.
    pub time: String,
}

/// The members must have different names, and none an overlay structure.
pub fn write_xmit(library: &LoadLibrary, options: &XmitOptions) -> Vec<u8> {
    let block_size = options.block_size.clamp(*BLOCK_SIZES.start(), *BLOCK_SIZES.end());
    let unload = iebcopy::write(library, block_size);
    let mut file = Vec::new();
    for control in control_records(&unload, block_size, options) {
        put_record(&mut file, &control.0, CONTROL_RECORD);
    }
    for record in &unload.records {
        put_record(&mut file, record, 0);
    }
    put_record(&mut file, &Control::new(TRAILER).0, CONTROL_RECORD);
    file.resize(file.len().next_multiple_of(CARD_LENGTH), BLANK);
    file
}

fn control_records(unload: &Unload, block_size: usize, options: &XmitOptions) -> [Control; 4] {
    // RECEIVE allocates from this size, on a disk whose tracks the blocks may fill less well.
    let size = 2 * (unload.tracks + 1) * iebcopy::TRACK_CAPACITY;
    let header = Control::new(HEADER)
        .number(key::LRECL, CARD_LENGTH, 4)
        .text(key::ORIGIN_NODE, SENDER)
        .text(key::ORIGIN_USER, SENDER)
        .text(key::TARGET_NODE, SENDER)
        .text(key::TARGET_USER, SENDER)
        .text(key::TIME, &options.time)
        .number(key::FILE_COUNT, 1, 1);
    let library = Control::utility("IEBCOPY")
        .attributes(size, PARTITIONED, 0, UNDEFINED_RECORDS)
        .number(key::BLKSIZE, block_size, 4)
        .number(key::DIRECTORY_BLOCKS, unload.directory_blocks + 4, 3)
        .text(key::DATA_SET_NAME, &options.data_set);
    let unloaded = Control::utility("INMCOPY")
        .attributes(size, SEQUENTIAL, unload.block_size - 4, SPANNED_RECORDS)
        .number(key::BLKSIZE, unload.block_size, 4);
    let data =
        Control::new(DATA_CONTROL).attributes(size, SEQUENTIAL, CARD_LENGTH, TRANSMITTED_RECORDS);
    [header, library, unloaded, data]
}

fn put_record(file: &mut Vec<u8>, record: &[u8], kind: u8) {
    let segments = record.chunks(usize::from(u8::MAX) - SEGMENT_HEADER_LENGTH);
    let count = segments.len();
    for (index, segment) in segments.enumerate() {
        let first = if index == 0 { FIRST_SEGMENT } else { 0 };
        let last = if index + 1 == count { LAST_SEGMENT } else { 0 };
        file.extend([(segment.len() + SEGMENT_HEADER_LENGTH) as u8, first | last | kind]);
        file.extend(segment);
    }
}

/// A control record: its name and its text units.
struct Control(Vec<u8>);

impl Control {
    fn new(name: &str) -> Self {
        let mut record = Vec::new();
        record.put_text(name, name.len());
        Self(record)
    }

    fn utility(name: &str) -> Self {
        const FILE_NUMBER: u32 = 1;
        let mut control = Self::new(UTILITY_CONTROL);
        control.0.put_number(FILE_NUMBER.into(), 4);
        control.text(key::UTILITY, name)
    }

    fn attributes(self, size: usize, dsorg: usize, lrecl: usize, recfm: usize) -> Self {
        self.number(key::SIZE, size, 4)
            .number(key::DSORG, dsorg, 2)
            .number(key::LRECL, lrecl, 4)
            .number(key::RECFM, recfm, 2)
    }

    fn number(mut self, key: u16, value: usize, width: usize) -> Self {
        [key.into(), 1, width].into_iter().for_each(|field| self.0.put_u16(field));
        self.0.put_number(value as u64, width);
        self
    }

    /// Each part of a dotted name is a value of its own.
    fn text(mut self, key: u16, text: &str) -> Self {
        self.0.put_u16(key.into());
        self.0.put_u16(text.split('.').count());
        for value in text.split('.') {
            self.0.put_u16(value.len());
            self.0.put_text(value, value.len());
        }
        self
    }
}
