//! Relocation items, which are the same on cards and in load modules.

use byteorder::{BigEndian, ByteOrder};

use crate::Result;
use crate::deck::{EsdId, Relocation, RelocationKind};
use crate::fields::{Fields, Put, set_number};

const UNRESOLVED: u8 = 0x80;
const SUBTRACT: u8 = 0x02;
/// The next item leaves out its two identifiers, which are those of this one.
const CHAINED: u8 = 0x01;
const KINDS: [RelocationKind; 4] =
    [RelocationKind::A, RelocationKind::V, RelocationKind::Q, RelocationKind::Cxd];

/// Passes each item of one record to `take`, with its offset in the record.
pub(crate) fn read(mut data: Fields, mut take: impl FnMut(Relocation, usize)) -> Result<()> {
    let mut chain = None;
    while !data.is_empty() {
        let offset = data.offset();
        let (target, section) = match chain {
            Some(ids) => ids,
            None => (EsdId(data.u16()?), EsdId(data.u16()?)),
        };
        let flag = data.u8()?;
        let kind = KINDS[usize::from(flag >> 4 & 3)];
        let (length, subtract) = ((flag >> 2 & 3) + 1, flag & SUBTRACT != 0);
        take(Relocation { kind, target, section, address: data.u24()?, length, subtract }, offset);
        chain = (flag & CHAINED != 0).then_some((target, section));
    }
    Ok(())
}

/// Packs `items` into the data of as many records as they need, each of at most `limit` bytes.
pub(crate) fn write(
    items: &[Relocation],
    limit: usize,
    is_unresolved: impl Fn(&Relocation) -> bool,
) -> Vec<Vec<u8>> {
    let mut records: Vec<Vec<u8>> = Vec::new();
    let mut data = Vec::new();
    let mut previous = None;
    for item in items {
        let ids = Some((item.target, item.section));
        if data.len() + if ids == previous { 4 } else { 8 } > limit {
            records.push(std::mem::take(&mut data));
            previous = None;
        }
        if ids == previous {
            let previous_flag = data.len() - 4;
            data[previous_flag] |= CHAINED;
        } else {
            data.put_u16(item.target.0.into());
            data.put_u16(item.section.0.into());
        }
        let sign = if item.subtract { SUBTRACT } else { 0 };
        let mark = if is_unresolved(item) { UNRESOLVED } else { 0 };
        data.push(mark | (item.kind as u8) << 4 | (item.length.wrapping_sub(1) & 3) << 2 | sign);
        data.put_u24(item.address);
        previous = ids;
    }
    records.extend((!data.is_empty()).then_some(data));
    records
}

impl Relocation {
    /// Adds `value` to the 1 to 4 bytes of the constant, or subtracts it. The result wraps.
    pub fn adjust(&self, constant: &mut [u8], value: u32) {
        let old = BigEndian::read_uint(constant, constant.len()) as u32;
        let new = if self.subtract { old.wrapping_sub(value) } else { old.wrapping_add(value) };
        set_number(constant, new.into());
    }
}
