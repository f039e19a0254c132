//! How much the tracks of IBM's disks hold.

use std::fmt;
use std::str::FromStr;

/// A model of disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DiskType {
    model: u16,
    tracks_per_cylinder: u32,
    /// The bytes of a track, gaps and counts included.
    capacity: usize,
    /// What a block takes beyond its data.
    block_overhead: usize,
    /// What a key takes beyond its data.
    key_overhead: usize,
}

const MODELS: [DiskType; 6] = [
    DiskType::new(3330, 19, 13165, 135, 56),
    DiskType::new(3340, 12, 8535, 167, 75),
    DiskType::new(3350, 30, 19254, 185, 82),
    DiskType::new(3375, 12, 36000, 384, 160),
    DiskType::new(3380, 15, 47968, 480, 224),
    DiskType::new(3390, 15, 58786, 646, 306),
];

impl DiskType {
    const fn new(
        model: u16,
        tracks_per_cylinder: u32,
        capacity: usize,
        block_overhead: usize,
        key_overhead: usize,
    ) -> Self {
        Self { model, tracks_per_cylinder, capacity, block_overhead, key_overhead }
    }

    /// The tracks in so many cylinders.
    pub fn tracks_for_cylinders(self, cylinders: u32) -> u32 {
        cylinders.saturating_mul(self.tracks_per_cylinder)
    }

    /// The tracks for so many blocks of one length.
    pub fn tracks_for_blocks(self, blocks: u32, length: usize) -> u32 {
        let room = self.room_for(length);
        match self.capacity / room {
            0 => blocks.saturating_mul(room.div_ceil(self.capacity) as u32),
            per_track => blocks.div_ceil(per_track as u32),
        }
    }

    /// So many tracks, rounded up to whole cylinders.
    pub fn round_to_cylinders(self, tracks: u32) -> u32 {
        self.tracks_for_cylinders(tracks.div_ceil(self.tracks_per_cylinder))
    }

    pub(super) fn capacity(self) -> usize {
        self.capacity
    }

    /// What a block without a key takes of a track. The later disks deal in cells.
    pub(super) fn room_for(self, length: usize) -> usize {
        self.block_overhead
            + match self.model {
                3375 => length.next_multiple_of(32),
                3380 => (length + 12).next_multiple_of(32),
                3390 => (length + 6 + 6 * (length + 6).div_ceil(232)).next_multiple_of(34),
                _ => length,
            }
    }

    /// What a block of a directory takes: 256 bytes, and a name as their key.
    pub(super) fn room_for_directory_block(self) -> usize {
        self.room_for(256) + self.room_for(8) - self.block_overhead + self.key_overhead
    }

    pub(super) fn longest_block(self) -> usize {
        (0..self.capacity).rfind(|&length| self.room_for(length) <= self.capacity).unwrap_or(0)
    }
}

/// The 3330, whose tracks are the shortest of the disks in common use.
impl Default for DiskType {
    fn default() -> Self {
        MODELS[0]
    }
}

/// Reads a model's number, as UNIT gives it. A variant such as `3330-1` has the same tracks.
impl FromStr for DiskType {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = text.split_once('-').map_or(text, |(number, _)| number);
        MODELS.into_iter().find(|disk| disk.to_string() == number).ok_or_else(|| {
            format!("the disks are {}", MODELS.map(|disk| disk.to_string()).join(", "))
        })
    }
}

impl fmt::Display for DiskType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.model.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_and_half_tracks_hold_the_well_known_block_sizes() {
        let whole = [13030, 8368, 19069, 35616, 47476, 56664];
        assert_eq!(MODELS.map(DiskType::longest_block), whole);
        for (disk, half) in MODELS.into_iter().zip([6447, 4100, 9442, 17600, 23476, 27998]) {
            assert_eq!([half, half + 1].map(|it| disk.tracks_for_blocks(2, it)), [1, 2], "{disk}");
        }
    }
}
