//! A partitioned data set, whatever its members hold.

use std::fmt;

use s370::ebcdic::Name;

use crate::Result;
use crate::fields::{Fields, Put};

const ALIAS: u8 = 0x80;
/// The user data starts with one TTR, which IEBCOPY corrects when it moves the member.
const ONE_POINTER: u8 = 0x20;
const HALFWORDS: u8 = 0x1F;

/// A partitioned data set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partitioned {
    /// The attributes that all members share.
    pub format: RecordFormat,
    /// In the order of their names.
    pub members: Vec<StoredMember>,
}

/// The RECFM, LRECL and BLKSIZE of a data set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecordFormat {
    /// As in a DCB.
    pub recfm: u8,
    /// The length of a record, or of the longest.
    pub lrecl: u16,
    /// The length of the longest block.
    pub blksize: u16,
}

/// A member as it lies on a disk: its directory entries and its blocks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoredMember {
    /// An alias only if the member has lost its own name.
    pub entry: DirectoryEntry,
    /// The other entries that lead to the same blocks.
    pub aliases: Vec<DirectoryEntry>,
    /// The member's data, in order.
    pub blocks: Vec<Vec<u8>>,
}

/// An entry in the directory of a partitioned data set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DirectoryEntry {
    /// The name of the member or alias.
    pub name: Name,
    /// The relative track and record of the member's first block.
    pub ttr: u32,
    /// Whether it is a further name for another entry's member.
    pub is_alias: bool,
    /// Up to 62 bytes, such as a load module's attributes.
    pub user_data: Vec<u8>,
}

impl Partitioned {
    pub(super) fn new(format: RecordFormat, mut members: Vec<StoredMember>) -> Self {
        members.sort_by_key(|member| member.entry.name);
        Self { format, members }
    }

    /// The member with this name or alias.
    pub fn find(&self, name: Name) -> Option<&StoredMember> {
        self.members.iter().find(|member| member.entries().any(|entry| entry.name == name))
    }
}

impl RecordFormat {
    pub(super) const UNDEFINED: u8 = 0xC0;

    /// RECFM=U, as a library of load modules has.
    pub fn is_undefined(self) -> bool {
        self.recfm & Self::UNDEFINED == Self::UNDEFINED
    }

    /// Whether the format is F, blocked or not.
    pub fn is_fixed(self) -> bool {
        self.recfm & Self::UNDEFINED == 0x80
    }
}

impl StoredMember {
    pub(super) fn new(entry: DirectoryEntry) -> Self {
        Self { entry, aliases: Vec::new(), blocks: Vec::new() }
    }

    /// The member's own entry, and then its aliases.
    pub fn entries(&self) -> impl Iterator<Item = &DirectoryEntry> {
        std::iter::once(&self.entry).chain(&self.aliases)
    }

    pub(super) fn add_entry(&mut self, mut entry: DirectoryEntry) {
        if self.entry.is_alias && !entry.is_alias {
            std::mem::swap(&mut self.entry, &mut entry);
        }
        self.aliases.push(entry);
    }
}

impl DirectoryEntry {
    /// Reads the entry at the start of `bytes`.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        Self::read_next(&mut Fields::new(bytes))
    }

    pub(super) fn read_next(fields: &mut Fields) -> Result<Self> {
        let (name, ttr, flags) = (fields.name()?, fields.u24()?, fields.u8()?);
        let user_data = fields.bytes(2 * usize::from(flags & HALFWORDS))?.to_vec();
        Ok(Self { name, ttr, is_alias: flags & ALIAS != 0, user_data })
    }

    /// The bytes of an entry for a load module.
    pub(super) fn write(&self) -> Vec<u8> {
        let mut bytes = self.name.0.to_vec();
        bytes.put_u24(self.ttr);
        let alias = if self.is_alias { ALIAS } else { 0 };
        bytes.push(alias | ONE_POINTER | (self.user_data.len() / 2) as u8);
        bytes.extend(&self.user_data);
        bytes
    }
}

impl fmt::Display for RecordFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RECFM={}", ["?", "V", "F", "U"][usize::from(self.recfm >> 6)])?;
        for (bit, letter) in [(0x10, "B"), (0x08, "S"), (0x04, "A"), (0x02, "M")] {
            f.write_str(if self.recfm & bit != 0 { letter } else { "" })?;
        }
        write!(f, ",LRECL={},BLKSIZE={}", self.lrecl, self.blksize)
    }
}
