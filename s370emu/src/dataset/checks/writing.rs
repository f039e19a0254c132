//! Counts what is written against the tracks of its data set.

use std::path::PathBuf;
use std::{fs, io};

use s370::ebcdic::Name;

use super::blocking::Blocking;
use super::{Allocation, Checks, FaultKind, absent_file, is_host_format};
use crate::dataset::{DataSet, Disk, Encoding, Ending, Format, RecordSink};

/// Output between OPEN and CLOSE.
pub struct Writing {
    checks: Checks,
    blocking: Blocking,
    /// Blocks go on over the end of a track.
    overflows: bool,
    /// A block up to this length was cut to the emulator's disk, and would fit a real one too.
    longest_excused: usize,
    /// The member that CLOSE stows.
    member: Option<Name>,
    /// Its file, if there was none before.
    new_file: Option<PathBuf>,
}

struct CheckedSink {
    sink: Box<dyn RecordSink>,
    writing: Writing,
}

impl Checks {
    /// Begins on a data set that is not open yet, if there is anything to check. The output
    /// goes behind what is there if it is a member, or if the data set is to be appended to.
    pub fn begin_writing(&self, data_set: &DataSet, format: Format) -> Option<Writing> {
        let medium =
            self.0.media.first().filter(|it| it.is_in_stream || it.allocation.is_some())?;
        let is_library = data_set.location.path().is_some_and(|path| path.is_dir());
        if let Some(allocation) = self.allocation().filter(|_| !is_library && !data_set.append) {
            allocation.borrow_mut().rewind();
        }
        let is_own_choice = medium.blksize != format.blksize;
        Some(Writing {
            checks: self.clone(),
            blocking: Blocking::new(format),
            overflows: format.recfm.has_track_overflow() || is_own_choice && is_host_format(format),
            longest_excused: match is_own_choice && self.0.has_told_device.get() {
                true => Disk::TRACK_CAPACITY - Disk::BLOCK_OVERHEAD,
                false => 0,
            },
            member: data_set.member,
            new_file: data_set.member.and_then(|_| absent_file(data_set)),
        })
    }
}

impl Writing {
    /// Makes `sink` check each record before it takes it.
    pub fn around(self, sink: Box<dyn RecordSink>) -> Box<dyn RecordSink> {
        Box::new(CheckedSink { sink, writing: self })
    }

    /// Comes before a block is added to the data set.
    pub fn block(&mut self, length: usize) -> io::Result<()> {
        self.make_room(length)?;
        self.blocking.length = length;
        self.end_block();
        Ok(())
    }

    /// Comes before a block is written over an earlier one, which takes no more space.
    pub(crate) fn rewrite(&self) -> io::Result<()> {
        if self.checks.0.media[0].is_in_stream {
            let cause = || "in-stream data cannot be written".to_owned();
            self.checks.raise(FaultKind::InStreamOutput, cause)?;
        }
        Ok(())
    }

    /// Comes after the data set is closed. A new member that cannot be stowed is removed.
    pub fn finish(mut self) -> io::Result<()> {
        self.end_block();
        // A member needs room for its end of file. A sequential data set can end with its last track.
        let stow = |name| self.make_room(0).and_then(|()| self.checks.stow(name, 0));
        let stowed = self.member.map_or(Ok(()), stow);
        if let Some(allocation) = self.checks.allocation() {
            allocation.borrow_mut().close();
        }
        if let Some(file) = self.new_file.filter(|_| stowed.is_err()) {
            fs::remove_file(file)?;
        }
        stowed
    }

    fn record(&mut self, mut length: usize) -> io::Result<()> {
        loop {
            let mut grown = self.blocking;
            if grown.add_segment(&mut length) {
                self.end_block();
            }
            // A block that cannot be completed never reaches a real disk, and takes no room.
            self.make_room(grown.length).inspect_err(|_| self.blocking.length = 0)?;
            self.blocking = grown;
            if length == 0 {
                return Ok(());
            }
        }
    }

    fn end_block(&mut self) {
        let length = std::mem::take(&mut self.blocking.length);
        if let Some(allocation) = self.checks.allocation().filter(|_| length > 0) {
            allocation.borrow_mut().add_block(length);
        }
    }

    /// Checks that the block which is being filled can have this length.
    fn make_room(&self, length: usize) -> io::Result<()> {
        let Some(allocation) = self.checks.allocation() else { return self.rewrite() };
        let mut allocation = allocation.borrow_mut();
        let disk = allocation.disk;
        let is_too_long = disk.room_for(length) > disk.capacity();
        if is_too_long && !self.overflows && length > self.longest_excused {
            self.checks.raise(FaultKind::BlockOverTrack, || {
                let (blksize, longest) = (self.blocking.format.blksize, disk.longest_block());
                format!("a block is longer than a track: BLKSIZE={blksize}, and a {disk} takes {longest}")
            })?;
        }
        let before = (allocation.full_tracks, allocation.used);
        if allocation.make_room(length, self.overflows || is_too_long) {
            return Ok(());
        }
        let Allocation { tracks, secondary, directory_blocks, .. } = *allocation;
        let (kind, why) = match (secondary, directory_blocks) {
            (0, _) => (FaultKind::PrimaryFull, "with no secondary quantity"),
            (_, Some(1..)) => (FaultKind::LibraryFull, "in 16 extents"),
            _ => (FaultKind::ExtentsFull, "in 16 extents"),
        };
        if self.checks.0.is_strict {
            (allocation.full_tracks, allocation.used) = before;
        }
        let plural = if tracks == 1 { "" } else { "s" };
        self.checks.raise(kind, || {
            format!("its SPACE is used up: {tracks} track{plural} of a {disk}, {why}")
        })
    }
}

impl RecordSink for CheckedSink {
    fn write(&mut self, data: &[u8], ending: Ending) -> io::Result<()> {
        self.writing.record(data.len())?;
        self.sink.write(data, ending)
    }

    fn close(self: Box<Self>) -> io::Result<Option<Encoding>> {
        let encoding = self.sink.close()?;
        self.writing.finish().map(|()| encoding)
    }

    fn abandon(&mut self) {
        self.writing.member = None;
        self.sink.abandon();
    }
}
