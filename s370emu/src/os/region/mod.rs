//! The program's storage: what is free, and which subpool has the rest.

mod ranges;

use std::collections::BTreeMap;

use self::ranges::Ranges;
use super::{Abend, Result, nucleus};
use crate::cpu::{Machine, STORAGE_SIZE};

/// Storage is given out in doublewords.
pub const GRAIN: u32 = 8;
/// Kept above even the largest region, for buffers and control blocks.
const SYSTEM_RESERVE: u32 = 448 << 10;

pub struct Region {
    /// All free storage, including what lies above the region for the system's use.
    free: Ranges,
    subpools: BTreeMap<Subpool, Ranges>,
    end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Subpool(u16);

impl Subpool {
    pub const ZERO: Self = Self(0);
    /// Modules and control blocks, which no FREEMAIN can name.
    pub const SYSTEM: Self = Self(256);

    pub fn numbered(number: u8) -> Self {
        if matches!(number, 240 | 250) { Self::ZERO } else { Self(number.into()) }
    }
}

impl Region {
    pub fn new(size: u32) -> Self {
        let top = STORAGE_SIZE as u32;
        let mut free = Ranges::default();
        free.insert(nucleus::END..top);
        Self {
            free,
            subpools: BTreeMap::new(),
            end: (size / GRAIN * GRAIN).saturating_add(nucleus::END).min(top - SYSTEM_RESERVE),
        }
    }

    pub fn size(&self) -> u32 {
        self.end - nucleus::END
    }

    pub fn largest_free(&self) -> u32 {
        self.free.longest_below(self.end)
    }

    /// The lowest free piece of the region that starts on a multiple of `boundary`.
    pub fn take(
        &mut self,
        machine: &mut Machine,
        length: u32,
        boundary: u32,
        subpool: Subpool,
    ) -> Option<u32> {
        let start = self.free.find(rounded(length), boundary, 0..self.end)?;
        Some(self.assign(machine, start, length, subpool))
    }

    /// Like `take`, but goes above the region when that is full.
    pub fn take_for_system(
        &mut self,
        machine: &mut Machine,
        length: u32,
        subpool: Subpool,
    ) -> Result<u32> {
        let start = self.free.find(rounded(length), GRAIN, 0..STORAGE_SIZE as u32);
        let lack = || {
            Abend::system(
                0x878,
                format!("the system needs {length} bytes, and all 16 MB are in use"),
            )
        };
        Ok(self.assign(machine, start.ok_or_else(lack)?, length, subpool))
    }

    /// Like `take_for_system`, but spares the region for as long as there is room above it.
    pub fn take_above(
        &mut self,
        machine: &mut Machine,
        length: u32,
        subpool: Subpool,
    ) -> Result<u32> {
        match self.free.find(rounded(length), GRAIN, self.end..STORAGE_SIZE as u32) {
            Some(start) => Ok(self.assign(machine, start, length, subpool)),
            None => self.take_for_system(machine, length, subpool),
        }
    }

    /// Frees all or part of what was taken; false if the subpool does not have it.
    pub fn release(&mut self, start: u32, length: u32, subpool: Subpool) -> bool {
        let range = start..start + rounded(length);
        let is_owned = range.is_empty()
            || start.is_multiple_of(GRAIN)
                && self.subpools.entry(subpool).or_default().remove(range.clone());
        if is_owned {
            self.free.insert(range);
        }
        is_owned
    }

    pub fn release_subpool(&mut self, subpool: Subpool) {
        for range in self.subpools.remove(&subpool).unwrap_or_default().iter() {
            self.free.insert(range);
        }
    }

    fn assign(&mut self, machine: &mut Machine, start: u32, length: u32, subpool: Subpool) -> u32 {
        let range = start..start + rounded(length);
        if !range.is_empty() {
            self.free.remove(range.clone());
            self.subpools.entry(subpool).or_default().insert(range.clone());
            machine.set_writable(range, true);
        }
        start
    }
}

/// No request for more than all of storage can succeed, so such lengths need not be exact.
fn rounded(length: u32) -> u32 {
    length.min(STORAGE_SIZE as u32).next_multiple_of(GRAIN)
}
