//! Buffer pools, and the storage that an open DCB holds.

use s370::ebcdic::Name;

use super::dcb::{self, Dcb};
use crate::cpu::Machine;
use crate::dataset::Format;
use crate::os::region::{GRAIN, Region};
use crate::os::{Guest, Result, Subpool, Supervisor};

/// A pool starts with the address of its first free buffer, their number and their length.
const POOL_HEADER_LENGTH: u32 = 8;
const POOL_BUFFER_LENGTH: u32 = 6;

const BUILD: Name = Name::truncated("IECBBFB1");
const GETPOOL: Name = Name::truncated("IECQBFG1");

#[derive(Clone, Copy)]
pub struct Buffer {
    pub address: u32,
    source: Source,
}

#[derive(Clone, Copy)]
enum Source {
    Pool(u32),
    System { length: u32 },
}

impl Supervisor {
    /// BUILD and GETPOOL are calls by LINK of modules in the system's library; false for other
    /// names. The macros leave the number and length of the buffers in the area or in the DCB.
    pub(in crate::os) fn link_to_pool_routine(&mut self, name: Name) -> Result<bool> {
        const COUNT_IN_DCB: u32 = dcb::BUFL - 2;
        let request = |address| {
            (
                u32::from(self.machine.read_u8(address + 1)),
                u32::from(self.machine.read_u16(address + 2)),
            )
        };
        match name {
            BUILD => {
                let pool = self.machine.pointer(1);
                let (count, length) = request(pool);
                let length = length.next_multiple_of(4);
                self.machine
                    .check_writable(pool, (POOL_HEADER_LENGTH + count * length) as usize)?;
                chain_buffers(&mut self.machine, pool, count, length);
            }
            GETPOOL => {
                let dcb = Dcb(self.machine.flagged_pointer(1).0);
                let (count, length) = request(dcb.field(COUNT_IN_DCB));
                self.machine.check_writable(dcb.0, dcb::LENGTH)?;
                self.get_pool(dcb, count, length)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Gives a DCB that has no pool one, which outlasts CLOSE and is for FREEPOOL to free.
    pub(super) fn provide_pool(&mut self, dcb: Dcb, default_count: u8) -> Result {
        let either = |given: u16, default: u16| u32::from(if given == 0 { default } else { given });
        let count =
            either(self.machine.read_u8(dcb.field(dcb::BUFNO)).into(), default_count.into());
        if count == 0 || dcb.address(&self.machine, dcb::BUFFER_POOL).is_some() {
            return Ok(());
        }
        let length =
            either(self.machine.read_u16(dcb.field(dcb::BUFL)), dcb.format(&self.machine).blksize);
        self.get_pool(dcb, count, length)
    }

    fn get_pool(&mut self, dcb: Dcb, count: u32, length: u32) -> Result {
        let length = length.clamp(GRAIN, Format::LONGEST_BLOCK.into()).next_multiple_of(GRAIN);
        let size = POOL_HEADER_LENGTH + count * length;
        // The large buffers of host text are our doing, and no program has left room for them.
        let is_host_text = dcb.format(&self.machine) == Format::LONG_LINES;
        let take = if is_host_text { Region::take_above } else { Region::take_for_system };
        let pool = take(&mut self.region, &mut self.machine, size, Subpool::ZERO)?;
        chain_buffers(&mut self.machine, pool, count, length);
        self.machine.write_u32(dcb.field(dcb::BUFFER_POOL), count << 24 | pool);
        self.machine.write_u16(dcb.field(dcb::BUFL), length as u16);
        Ok(())
    }

    /// A buffer from the DCB's pool, or from the system if the pool has none of this length.
    pub(super) fn take_buffer(&mut self, dcb: Dcb, length: u32) -> Result<Buffer> {
        let machine = &mut self.machine;
        if let Some(pool) = dcb.address(machine, dcb::BUFFER_POOL)
            && let address = machine.read_address(pool)
            && u32::from(machine.read_u16(pool + POOL_BUFFER_LENGTH)) >= length
            && machine.is_writable(pool, 4)
            && machine.is_writable(address, length as usize)
        {
            machine.write_u32(pool, machine.read_u32(address));
            return Ok(Buffer { address, source: Source::Pool(pool) });
        }
        self.take_system_buffer(length)
    }

    pub(super) fn take_system_buffer(&mut self, length: u32) -> Result<Buffer> {
        Ok(Buffer { address: self.system_storage(length)?, source: Source::System { length } })
    }

    pub(super) fn give_back(&mut self, Buffer { address, source }: Buffer) {
        match source {
            Source::Pool(pool) => {
                self.machine.write_u32(address, self.machine.read_u32(pool));
                self.machine.write_u32(pool, address);
            }
            Source::System { length } => _ = self.region.release(address, length, Subpool::SYSTEM),
        }
    }
}

fn chain_buffers(machine: &mut Machine, pool: u32, count: u32, length: u32) {
    let mut link = pool;
    for buffer in (0..count).map(|index| pool + POOL_HEADER_LENGTH + index * length) {
        machine.write_u32(link, buffer);
        link = buffer;
    }
    machine.write_u32(link, 0);
    machine.write_u32(pool + 4, count << 16 | length);
}
