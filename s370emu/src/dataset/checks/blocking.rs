//! The lengths of the blocks that QSAM would make of a stream of records.

use crate::dataset::format::DESCRIPTOR_LENGTH;
use crate::dataset::{Format, RecordKind};

#[derive(Clone, Copy)]
pub(super) struct Blocking {
    pub format: Format,
    /// Of the block that is being filled.
    pub length: usize,
}

impl Blocking {
    pub fn new(format: Format) -> Self {
        Self { format, length: 0 }
    }

    /// Adds a record with `rest` bytes of data, or of a spanned one as many as the block takes,
    /// and leaves the others in `rest`. Tells whether that started a block.
    pub fn add_segment(&mut self, rest: &mut usize) -> bool {
        let Format { recfm, blksize, .. } = self.format;
        let descriptor = if recfm.kind() == RecordKind::Variable { DESCRIPTOR_LENGTH } else { 0 };
        let least = if recfm.is_spanned() { (*rest).min(1) } else { *rest };
        let starts_block = self.length == 0
            || !recfm.is_blocked()
            || recfm.kind() == RecordKind::Undefined
            || self.length + descriptor + least > blksize.into();
        self.length = if starts_block { descriptor } else { self.length } + descriptor;
        let taken = usize::from(blksize).saturating_sub(self.length).clamp(least, *rest);
        self.length += taken;
        *rest -= taken;
        starts_block
    }

    /// Adds a whole record, and counts the blocks that it started.
    pub fn add(&mut self, mut length: usize) -> u64 {
        let mut started = u64::from(self.add_segment(&mut length));
        while length > 0 {
            started += u64::from(self.add_segment(&mut length));
        }
        started
    }
}
