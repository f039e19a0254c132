//! The overlay supervisor.
//!
//! A call into another segment goes through an entry table, whose last entry is SVC 45. A real
//! system patches the table to save later calls; here every call comes to the supervisor.

use objfmt::load::LoadModule;

use super::{Abend, Guest, Result, Supervisor};
use crate::cpu::Machine;

/// In an entry of an entry table: the number of the segment that is called.
const ENTRY_SEGMENT: u32 = 8;
/// In the segment table: the last segment of each of the four regions, in every other byte.
const LAST_SEGMENTS: u32 = 8;
/// In the segment table: a word for each segment, which starts with the number of its parent.
const SEGMENT_ENTRIES: u32 = 24;

/// Reads a segment of the module at `origin` into storage, and relocates it.
pub(super) fn read_segment(machine: &mut Machine, module: &LoadModule, number: u8, origin: u32) {
    let mut image = vec![0; module.length as usize];
    module.fetch(number, origin, &mut image);
    let segment = module.segments.get(usize::from(number) - 1);
    for block in segment.into_iter().flat_map(|segment| &segment.text) {
        let start = block.address as usize;
        if let Some(bytes) = image.get(start..start + block.bytes.len()) {
            machine.write(origin + block.address, bytes);
        }
    }
}

impl Supervisor {
    /// SVC 45 and SVC 37 (SEGLD and SEGWT): brings in the segment that an entry of an entry
    /// table leads to, and the path from the root to it.
    pub(super) fn load_segment(&mut self, entry: u32) -> Result {
        let wanted = self.machine.read_u8(entry + ENTRY_SEGMENT);
        let module = self
            .contents
            .module_at_mut(entry)
            .filter(|module| (1..=module.text().segments.len()).contains(&wanted.into()));
        let Some(module) = module else {
            return Err(Abend::system(0x02D, format!("there is no entry table at {entry:06X}")));
        };
        if module.segments.contains(&wanted) {
            return Ok(());
        }
        let table = module.origin;
        let parent = |&segment: &u8| {
            let parent =
                self.machine.read_u8(table + SEGMENT_ENTRIES + 4 * (u32::from(segment) - 1));
            (1..segment).contains(&parent).then_some(parent)
        };
        let path: Vec<u8> = std::iter::successors(Some(wanted), parent).collect();
        let last_segments: [u8; 8] = self.machine.read_array(table + LAST_SEGMENTS);
        let region =
            |segment: u8| last_segments.iter().step_by(2).position(|&last| segment <= last);
        module
            .segments
            .retain(|&segment| region(segment) != region(wanted) || path.contains(&segment));
        for &segment in path.iter().rev() {
            if module.segments.insert(segment) {
                read_segment(&mut self.machine, module.text(), segment, module.origin);
            }
        }
        Ok(())
    }
}
