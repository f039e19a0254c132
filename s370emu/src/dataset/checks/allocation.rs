//! The tracks that a data set would have on a real disk, and how far they are filled.

use std::collections::BTreeMap;

use s370::ebcdic::Name;

use super::DiskType;

/// A data set has no more extents than this on one volume.
const MOST_EXTENTS: u32 = 16;
/// What a block of a directory has for entries.
const DIRECTORY_BLOCK_ROOM: usize = 254;
/// An entry without user data, such as the one that ends a directory.
const SHORTEST_ENTRY: usize = 12;

/// The space of one data set. It only counts: the records themselves are on the host.
#[derive(Clone, Debug)]
pub struct Allocation {
    pub(super) disk: DiskType,
    /// The tracks of all its extents.
    pub(super) tracks: u32,
    extents: u32,
    /// The tracks of each further extent.
    pub(super) secondary: u32,
    /// RLSE: CLOSE gives back the tracks that are not used.
    releases: bool,
    /// The tracks before the one that is being written.
    pub(super) full_tracks: u32,
    /// The bytes that are taken of that one.
    pub(super) used: usize,
    /// Unknown for a data set whose SPACE is.
    pub(super) directory_blocks: Option<u32>,
    /// The length of each member's entry.
    entries: BTreeMap<Name, usize>,
}

impl Allocation {
    /// An empty data set of `primary` tracks, which cannot grow.
    pub fn new(disk: DiskType, primary: u32, directory_blocks: u32) -> Self {
        let mut allocation = Self {
            tracks: primary,
            extents: (primary > 0).into(),
            directory_blocks: Some(directory_blocks),
            ..Self::unlimited(disk)
        };
        if directory_blocks > 0 {
            let room = disk.room_for_directory_block();
            let per_track = (disk.capacity() / room) as u32;
            allocation.full_tracks = directory_blocks / per_track;
            allocation.used = (directory_blocks % per_track) as usize * room;
            allocation.mark_end();
        }
        allocation
    }

    /// A data set of which only the disk is known.
    pub fn unlimited(disk: DiskType) -> Self {
        Self {
            disk,
            tracks: u32::MAX,
            extents: 1,
            secondary: 0,
            releases: false,
            full_tracks: 0,
            used: 0,
            directory_blocks: None,
            entries: BTreeMap::new(),
        }
    }

    /// The disk that it is on.
    pub fn disk(&self) -> DiskType {
        self.disk
    }

    /// Sets what each DD says for itself: the tracks of a further extent, and RLSE.
    pub fn set_growth(&mut self, secondary: u32, releases: bool) {
        (self.secondary, self.releases) = (secondary, releases);
    }

    /// The tracks up to the last block, whether or not the data set has as many.
    pub fn tracks_used(&self) -> u32 {
        self.full_tracks.saturating_add((self.used > 0).into())
    }

    pub(super) fn rewind(&mut self) {
        (self.full_tracks, self.used) = (0, 0);
    }

    /// Goes to where the next block starts, and tells whether there are or can be tracks for it.
    /// A block that `overflows` starts at once and goes on over the end of its track.
    pub(super) fn make_room(&mut self, length: usize, overflows: bool) -> bool {
        let (room, capacity) = (self.disk.room_for(length), self.disk.capacity());
        if !overflows && self.used > 0 && self.used + room > capacity {
            (self.full_tracks, self.used) = (self.tracks_used(), 0);
        }
        let needed = self.full_tracks.saturating_add((self.used + room).div_ceil(capacity) as u32);
        while self.tracks < needed && self.secondary > 0 && self.extents < MOST_EXTENTS {
            self.tracks = self.tracks.saturating_add(self.secondary);
            self.extents += 1;
        }
        needed <= self.tracks
    }

    /// Counts a block for which room has been made.
    pub(super) fn add_block(&mut self, length: usize) {
        self.used += self.disk.room_for(length);
        while self.used > self.disk.capacity() {
            self.used -= self.disk.capacity();
            self.full_tracks = self.full_tracks.saturating_add(1);
        }
    }

    /// Counts the end of file behind a directory or a member.
    pub(super) fn mark_end(&mut self) {
        self.used = self.disk.capacity().min(self.used + self.disk.room_for(0));
    }

    pub(super) fn close(&mut self) {
        if self.releases {
            self.tracks = self.tracks.min(self.tracks_used());
        }
    }

    /// Enters a name in the directory, unless that is full.
    pub(super) fn stow(&mut self, name: Name, user_data: usize) -> bool {
        let Some(blocks) = self.directory_blocks else { return true };
        let old = self.entries.insert(name, SHORTEST_ENTRY + user_data);
        let (mut needed, mut used) = (1, 0);
        for length in self.entries.values().chain([&SHORTEST_ENTRY]) {
            used += length;
            if used > DIRECTORY_BLOCK_ROOM {
                (needed, used) = (needed + 1, *length);
            }
        }
        if needed > blocks && old.is_none() {
            self.entries.remove(&name);
            return false;
        }
        true
    }

    pub(super) fn delete(&mut self, name: Name) {
        self.entries.remove(&name);
    }
}
