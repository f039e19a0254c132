//! Unloads a load library from an imaginary 3350 disk.
//!
//! IEBCOPY and program fetch believe the disk addresses, so the blocks fill the tracks just as
//! they would on the real device.

use super::{
    COUNT_LENGTH, DIRECTORY_BLOCK_LENGTH, EXTENT_LENGTH, FIRST_HEADER_LENGTH, KEY_LENGTH,
    LAST_NAME, SECOND_HEADER_LENGTH, SIGNATURE,
};
use crate::container::{DirectoryEntry, RecordFormat};
use crate::fields::Put;
use crate::load::{self, LoadLibrary, Member, Records};

pub const TRACK_CAPACITY: usize = 19254;
const BLOCK_OVERHEAD: usize = 185;
const KEYED_BLOCK_OVERHEAD: usize = 267;
const TRACKS_PER_CYLINDER: usize = 30;
const FIRST_CYLINDER: usize = 1;
/// What DEVTYPE returns for a 3350.
const DEVICE: [u8; 20] = [
    0x30, 0x50, 0x20, 0x0B, 0x00, 0x00, 0x4A, 0x7D, 0x02, 0x30, 0x00, 0x1E, 0x4B, 0x36, 0x01, 0x0B,
    0x52, 0x08, 0x02, 0x00,
];

pub struct Unload {
    /// The logical records, without descriptors.
    pub records: Vec<Vec<u8>>,
    /// Room for one block of the library, its count field and two descriptors.
    pub block_size: usize,
    pub directory_blocks: usize,
    pub tracks: usize,
}

pub fn write(library: &LoadLibrary, block_size: usize) -> Unload {
    let members: Vec<_> =
        library.members.iter().map(|it| (it, load::write(&it.module, block_size))).collect();
    // The directory precedes the members, and its size does not depend on where they lie.
    let unplaced = members.iter().flat_map(|(member, records)| entries(member, records, 0, 0));
    let directory_blocks = directory(unplaced.collect()).len();
    let mut disk = Disk::default();
    for _ in 0..directory_blocks {
        disk.place(KEYED_BLOCK_OVERHEAD + KEY_LENGTH + DIRECTORY_BLOCK_LENGTH);
    }
    disk.place(BLOCK_OVERHEAD + 1);

    let record_limit = COUNT_LENGTH + block_size;
    let (mut placed, mut data) = (Vec::new(), Vec::new());
    for (member, records) in &members {
        let end_of_file = Vec::new();
        let blocks = || records.blocks.iter().chain([&end_of_file]);
        let ttrs: Vec<_> =
            blocks().map(|block| disk.place(BLOCK_OVERHEAD + block.len().max(1))).collect();
        let first_text = ttrs.get(records.first_text).copied().unwrap_or(0);
        placed.extend(entries(member, records, ttrs[0], first_text));
        // IEBCOPY drops what follows a member's end in the same record.
        data.extend(pack(blocks().zip(ttrs).map(|(block, ttr)| counted(ttr, block)), record_limit));
    }
    let tracks = (disk.track + 1).next_multiple_of(TRACKS_PER_CYLINDER);
    let unload_block_size = record_limit + 8;
    let mut records = vec![first_header(block_size, unload_block_size), second_header(tracks)];
    let mut directory = directory(placed);
    if let Some(last) = directory.last_mut() {
        last.extend([0; COUNT_LENGTH]);
    }
    records.extend(directory);
    records.extend(data);
    Unload { records, block_size: unload_block_size, directory_blocks, tracks: disk.track + 1 }
}

#[derive(Default)]
struct Disk {
    track: usize,
    record: u8,
    used: usize,
}

impl Disk {
    /// The TTR of a block that takes `space` bytes of a track.
    fn place(&mut self, space: usize) -> u32 {
        if self.used + space > TRACK_CAPACITY {
            *self = Self { track: self.track + 1, ..Self::default() };
        }
        self.used += space;
        self.record += 1;
        (self.track as u32) << 8 | u32::from(self.record)
    }
}

fn entries(member: &Member, records: &Records, ttr: u32, first_text: u32) -> Vec<DirectoryEntry> {
    let names = std::iter::once(None).chain(member.aliases.iter().map(Some));
    let entries = names.map(|alias| DirectoryEntry {
        name: alias.map_or(member.name, |alias| alias.name),
        ttr,
        is_alias: alias.is_some(),
        user_data: member.directory_data(alias, records, first_text),
    });
    entries.collect()
}

/// The directory blocks, each with its count field and with its highest name as key.
fn directory(mut entries: Vec<DirectoryEntry>) -> Vec<Vec<u8>> {
    entries.sort_by_key(|entry| entry.name);
    let last = [&LAST_NAME[..], &[0; 4]].concat();
    let mut blocks: Vec<Vec<Vec<u8>>> = Vec::new();
    for entry in entries.iter().map(DirectoryEntry::write).chain([last]) {
        let used = |block: &[Vec<u8>]| 2 + block.iter().map(Vec::len).sum::<usize>();
        match blocks.last_mut() {
            Some(block) if used(block) + entry.len() <= DIRECTORY_BLOCK_LENGTH => block.push(entry),
            _ => blocks.push(vec![entry]),
        }
    }
    let block = |entries: Vec<Vec<u8>>| {
        let data = entries.concat();
        let mut block = vec![0; COUNT_LENGTH - 3];
        block.push(KEY_LENGTH as u8);
        block.put_u16(DIRECTORY_BLOCK_LENGTH);
        block.extend(&entries[entries.len() - 1][..KEY_LENGTH]);
        block.put_u16(2 + data.len());
        block.extend(data);
        block.resize(COUNT_LENGTH + KEY_LENGTH + DIRECTORY_BLOCK_LENGTH, 0);
        block
    };
    blocks.into_iter().map(block).collect()
}

/// `block` behind its count field.
fn counted(ttr: u32, block: &[u8]) -> Vec<u8> {
    let mut bytes = vec![0; 4];
    put_track(&mut bytes, (ttr >> 8) as usize);
    bytes.extend([ttr as u8, 0]);
    bytes.put_u16(block.len());
    bytes.extend(block);
    bytes
}

fn put_track(bytes: &mut Vec<u8>, relative_track: usize) {
    bytes.put_u16(FIRST_CYLINDER + relative_track / TRACKS_PER_CYLINDER);
    bytes.put_u16(relative_track % TRACKS_PER_CYLINDER);
}

/// Joins whole blocks into records of at most `limit` bytes.
fn pack(blocks: impl Iterator<Item = Vec<u8>>, limit: usize) -> Vec<Vec<u8>> {
    let mut records: Vec<Vec<u8>> = Vec::new();
    for block in blocks {
        match records.last_mut() {
            Some(record) if record.len() + block.len() <= limit => record.extend(block),
            _ => records.push(block),
        }
    }
    records
}

fn first_header(block_size: usize, unload_block_size: usize) -> Vec<u8> {
    const PARTITIONED: usize = 0x0200;
    let mut record = [&[0], &SIGNATURE[..]].concat();
    record.put_u16(PARTITIONED);
    record.put_u16(block_size);
    record.extend([0, 0, RecordFormat::UNDEFINED, 0, 0, 0]);
    record.put_u16(unload_block_size);
    record.extend(DEVICE);
    record.resize(FIRST_HEADER_LENGTH, 0);
    record
}

/// Describes one extent that covers all `tracks`.
fn second_header(tracks: usize) -> Vec<u8> {
    let mut record = vec![1];
    record.resize(EXTENT_LENGTH + 6, 0);
    put_track(&mut record, 0);
    put_track(&mut record, tracks - 1);
    record.put_u16(tracks);
    record.resize(SECOND_HEADER_LENGTH, 0);
    record
}
