//! The initial contents of storage, of which only some parts are given.

use std::ops::Range;

/// A shorter gap is punched as zeros: it would save little, and a real system does not clear it.
const SHORTEST_HOLE: u32 = 4096;

#[derive(Clone, Debug, Default)]
pub struct Image {
    /// As far as anything is given, with zeros between.
    bytes: Vec<u8>,
    /// In the order of writing.
    given: Vec<Range<u32>>,
}

impl Image {
    pub fn is_empty(&self) -> bool {
        self.given.is_empty()
    }

    pub fn write(&mut self, offset: u32, bytes: &[u8]) {
        let end = offset + bytes.len() as u32;
        if self.bytes.len() < end as usize {
            self.bytes.resize(end as usize, 0);
        }
        self.bytes[offset as usize..end as usize].copy_from_slice(bytes);
        match self.given.last_mut() {
            Some(last) if (last.start..=last.end).contains(&offset) => last.end = last.end.max(end),
            _ => self.given.push(offset..end),
        }
    }

    /// Writes all that is given of `other`, which starts at `offset`.
    pub fn overlay(&mut self, offset: u32, other: &Self) {
        for run in &other.given {
            self.write(offset + run.start, &other.bytes[run.start as usize..run.end as usize]);
        }
    }

    /// The bytes at `offset`, which are zero where nothing is given.
    pub fn read(&self, offset: u32, length: u32) -> Vec<u8> {
        let byte = |at: u32| self.bytes.get(at as usize).copied().unwrap_or(0);
        (offset..offset + length).map(byte).collect()
    }

    /// All `length` bytes, and the long runs of them that are not given.
    pub fn finish(mut self, length: u32) -> (Vec<u8>, Vec<Range<u32>>) {
        self.given.sort_by_key(|run| run.start);
        let (mut holes, mut covered) = (Vec::new(), 0);
        for run in self.given.iter().chain([&(length..length)]) {
            if run.start >= covered + SHORTEST_HOLE {
                holes.push(covered..run.start);
            }
            covered = covered.max(run.end);
        }
        self.bytes.resize(length as usize, 0);
        (self.bytes, holes)
    }
}
