//! Finds the first block of a concatenation that is too long for the program's buffers.
//!
//! A host file keeps no blocks, so they are worked out from the attributes it was written with.

use std::{io, slice};

use super::blocking::Blocking;
use super::{Checks, FaultKind, is_host_format};
use crate::dataset::{DataSet, Format, Host, RecordKind};

/// Input that is going to meet such a block.
pub struct Reading {
    checks: Checks,
    cause: String,
    /// What is yet to be read before it.
    records: u64,
    blocks: u64,
}

impl Checks {
    /// Looks ahead in `parts`, which are read in `format`, if any may have longer blocks than it.
    pub fn begin_reading(&self, host: &Host, parts: &[DataSet], format: Format) -> Option<Reading> {
        // The system takes new attributes where in-stream data starts or ends.
        let media: Vec<_> = self.0.media.iter().take_while(|it| !it.is_in_stream).collect();
        let is_known = media.first().is_some_and(|it| it.blksize != 0 || it.written.blksize != 0);
        if !is_known || format.recfm.kind() == RecordKind::Undefined {
            return None;
        }
        let is_larger = |own: Format| own.blksize > format.blksize && !is_host_format(own);
        let last = media.iter().rposition(|medium| is_larger(medium.written))?;
        let (mut records, mut blocks, mut as_read) = (0, 0, Blocking::new(format));
        for (index, (part, medium)) in parts.iter().zip(&media[..=last]).enumerate() {
            // A pipe could not be read again, and the program meets any error for itself.
            part.file()?;
            let mut input = host.read(slice::from_ref(part), format).ok()?;
            let (mut as_written, mut before_block) = (Blocking::new(medium.written), (0, 0));
            while let Some((data, _)) = input.next_segment().ok()? {
                if as_written.add(data.len()) > 0 {
                    before_block = (records, blocks);
                }
                if is_larger(medium.written) && as_written.length > format.blksize.into() {
                    let owner = match parts.len() {
                        1 => "it".to_owned(),
                        _ => format!("data set {} of the concatenation", index + 1),
                    };
                    let cause = format!(
                        "{owner} has blocks of up to {} bytes, and is read with BLKSIZE={}",
                        medium.written.blksize, format.blksize
                    );
                    let (records, blocks) = before_block;
                    return Some(Reading { checks: self.clone(), cause, records, blocks });
                }
                records += 1;
                blocks += as_read.add(data.len());
            }
        }
        None
    }
}

impl Reading {
    /// Comes before each record is read.
    pub fn record(&mut self) -> io::Result<()> {
        self.records.checked_sub(1).map(|left| self.records = left).map_or_else(|| self.meet(), Ok)
    }

    /// Comes before each block is read.
    pub(crate) fn block(&mut self) -> io::Result<()> {
        self.blocks.checked_sub(1).map(|left| self.blocks = left).map_or_else(|| self.meet(), Ok)
    }

    fn meet(&self) -> io::Result<()> {
        self.checks.raise(FaultKind::BlockOverBuffer, || self.cause.clone())
    }
}
