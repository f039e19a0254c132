//! Direct-access space with the tracks of a 3350, for programs that address their blocks.

use std::cell::RefCell;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::rc::Rc;

use tempfile::SpooledTempFile;

use super::{Encoding, Ending, Format, Packer, RecordSink, RecordSource, unpack};

/// Where tracks start in the backing file: a block too long for a real track is let through.
const TRACK_STRIDE: u64 = 1 << 15;
const KEPT_IN_MEMORY: usize = 4 << 20;

pub(crate) struct Disk {
    file: SpooledTempFile,
    /// The lengths of the blocks on each track. An empty block marks an end of file.
    tracks: Vec<Vec<u16>>,
}

pub(crate) type SharedDisk = Rc<RefCell<Disk>>;

/// The address of a block. Record 0 stands for the place before a track's first block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ttr {
    pub track: u16,
    pub record: u8,
}

/// Reads the records up to the next end of file.
pub(super) struct DiskSource {
    disk: SharedDisk,
    position: Ttr,
    format: Format,
    block: Vec<u8>,
    offset: usize,
}

/// Writes records, and an end of file when it is closed.
pub(crate) struct DiskSink {
    disk: SharedDisk,
    position: Ttr,
    format: Format,
    packer: Packer,
}

impl Disk {
    pub const TRACK_CAPACITY: usize = 19254;
    pub const BLOCK_OVERHEAD: usize = 185;
    pub const TRACKS_PER_CYLINDER: u16 = 30;

    pub fn shared() -> SharedDisk {
        let file = SpooledTempFile::new(KEPT_IN_MEMORY);
        Rc::new(RefCell::new(Self { file, tracks: Vec::new() }))
    }

    /// Reads the block after `position` and moves there; false at an end of file.
    pub fn read(&mut self, position: &mut Ttr, block: &mut Vec<u8>) -> io::Result<bool> {
        let Some(next) = self.after(*position) else { return Ok(false) };
        *position = next;
        block.resize(self.length(next).unwrap_or(0), 0);
        self.seek(next)?;
        self.file.read_exact(block)?;
        Ok(!block.is_empty())
    }

    /// Writes a block after `position` and moves there. The rest of the track is erased.
    pub fn write(&mut self, position: &mut Ttr, block: &[u8]) -> io::Result<()> {
        let mut track = position.track;
        self.track_mut(track).truncate(position.record.into());
        if position.record > 0 && self.balance(*position) < block.len() + Self::BLOCK_OVERHEAD {
            let full = || io::Error::new(io::ErrorKind::StorageFull, "all 65,536 tracks are full");
            track = track.checked_add(1).ok_or_else(full)?;
            self.track_mut(track).clear();
        }
        let blocks = self.track_mut(track);
        blocks.push(block.len() as u16);
        *position = Ttr { track, record: blocks.len() as u8 };
        self.update(*position, block)
    }

    /// Writes over the data of a block, which keeps its length.
    pub fn update(&mut self, address: Ttr, block: &[u8]) -> io::Result<()> {
        let length = self.length(address).unwrap_or(0).min(block.len());
        self.seek(address)?;
        self.file.write_all(&block[..length])
    }

    /// The room on the track behind the block at `position`.
    pub fn balance(&self, position: Ttr) -> usize {
        let blocks = self.track(position.track).iter().take(position.record.into());
        let used = blocks.map(|&length| usize::from(length) + Self::BLOCK_OVERHEAD).sum();
        Self::TRACK_CAPACITY.saturating_sub(used)
    }

    /// The position from which the block at `position` is read again.
    pub fn backspace(&self, position: Ttr) -> Option<Ttr> {
        if position.record > 0 {
            return Some(position.before());
        }
        Some(self.end_of_track(position.track.checked_sub(1)?).before())
    }

    /// `position`, unless that is an end of file: then the position of the block before it.
    pub fn before_end_mark(&self, position: Ttr) -> Ttr {
        match (self.length(position), position.track.checked_sub(1)) {
            (Some(0), Some(track)) if position.record == 1 => self.end_of_track(track),
            (Some(0), _) => position.before(),
            _ => position,
        }
    }

    /// The position of the last block before the first end of file.
    pub fn end_of_data(&self) -> Ttr {
        let next =
            |&position: &Ttr| self.after(position).filter(|&next| self.length(next) != Some(0));
        std::iter::successors(Some(Ttr::default()), next).last().unwrap_or_default()
    }

    fn end_of_track(&self, track: u16) -> Ttr {
        Ttr { track, record: self.track(track).len() as u8 }
    }

    fn after(&self, position: Ttr) -> Option<Ttr> {
        let on_track = Ttr { record: position.record.checked_add(1)?, ..position };
        let on_next = position.track.checked_add(1).map(|track| Ttr { track, record: 1 });
        [Some(on_track), on_next].into_iter().flatten().find(|&next| self.length(next).is_some())
    }

    fn length(&self, address: Ttr) -> Option<usize> {
        let index = usize::from(address.record).checked_sub(1)?;
        self.track(address.track).get(index).map(|&length| length.into())
    }

    fn track(&self, number: u16) -> &[u16] {
        self.tracks.get(usize::from(number)).map_or(&[], Vec::as_slice)
    }

    fn track_mut(&mut self, number: u16) -> &mut Vec<u16> {
        let index = usize::from(number);
        self.tracks.resize(self.tracks.len().max(index + 1), Vec::new());
        &mut self.tracks[index]
    }

    fn seek(&mut self, address: Ttr) -> io::Result<u64> {
        let earlier = self.track(address.track).iter().take(address.before().record.into());
        let offset: u64 = earlier.map(|&length| u64::from(length)).sum();
        self.file.seek(SeekFrom::Start(u64::from(address.track) * TRACK_STRIDE + offset))
    }
}

impl Ttr {
    pub fn from_bytes([high, low, record]: [u8; 3]) -> Self {
        Self { track: u16::from_be_bytes([high, low]), record }
    }

    pub fn to_bytes(self) -> [u8; 3] {
        let [high, low] = self.track.to_be_bytes();
        [high, low, self.record]
    }

    /// The position from which this block is the next one.
    pub fn before(self) -> Self {
        Self { record: self.record.saturating_sub(1), ..self }
    }
}

impl DiskSource {
    pub fn new(disk: SharedDisk, position: Ttr, format: Format) -> Self {
        Self { disk, position, format, block: Vec::new(), offset: 0 }
    }
}

impl RecordSource for DiskSource {
    fn read(&mut self, record: &mut Vec<u8>) -> io::Result<Option<Ending>> {
        if self.offset >= self.block.len() {
            if !self.disk.borrow_mut().read(&mut self.position, &mut self.block)? {
                return Ok(None);
            }
            self.offset = 0;
        }
        let (data, ending) = unpack(&self.block, &mut self.offset, self.format)?;
        record.extend_from_slice(data);
        Ok(Some(ending))
    }
}

impl DiskSink {
    pub fn new(disk: SharedDisk, position: Ttr, format: Format) -> Self {
        Self { disk, position, format, packer: Packer::new(format) }
    }

    /// Writes the last block and an end of file, and tells where that is.
    pub fn finish(mut self) -> io::Result<Ttr> {
        self.write_block()?;
        self.disk.borrow_mut().write(&mut self.position, &[])?;
        Ok(self.position)
    }

    fn write_block(&mut self) -> io::Result<()> {
        let Some(block) = self.packer.take() else { return Ok(()) };
        self.disk.borrow_mut().write(&mut self.position, &block)
    }
}

impl RecordSink for DiskSink {
    fn write(&mut self, mut data: &[u8], ending: Ending) -> io::Result<()> {
        let longest =
            if self.format.recfm.is_spanned() { self.format.longest_segment() } else { usize::MAX };
        loop {
            let (segment, rest) = data.split_at(data.len().min(longest));
            if !self.packer.has_room(segment.len()) {
                self.write_block()?;
            }
            self.packer.add(segment, if rest.is_empty() { ending } else { Ending::Continued });
            if rest.is_empty() {
                return Ok(());
            }
            data = rest;
        }
    }

    fn close(self: Box<Self>) -> io::Result<Option<Encoding>> {
        self.finish().map(|_| None)
    }
}
