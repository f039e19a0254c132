//! The user data of a load module's directory entry: all that follows name, TTR and count.

use super::{Alias, Attributes, LoadModule, Member, Records};
use crate::Result;
use crate::fields::{Fields, Put};

const REENTERABLE: u16 = 0x8000;
const REUSABLE: u16 = 0x4000;
const OVERLAY: u16 = 0x2000;
const ONLY_LOADABLE: u16 = 0x0800;
const SCATTER: u16 = 0x0400;
const EXECUTABLE: u16 = 0x0200;
const ONE_BLOCK_NO_RLD: u16 = 0x0100;
const NEEDS_F_EDITOR: u16 = 0x0080;
const ORIGIN_ZERO: u16 = 0x0040;
const ENTRY_ZERO: u16 = 0x0020;
const NO_RLD: u16 = 0x0010;
const NOT_EDITABLE: u16 = 0x0008;
const MADE_BY_F_EDITOR: u16 = 0x0002;
const REFRESHABLE: u16 = 0x0001;

const MADE_BY_VS_EDITOR: u8 = 0x80;
const PAGE_ALIGNED: u8 = 0x20;
const HAS_SSI: u8 = 0x10;
const HAS_AUTHORIZATION: u8 = 0x08;

/// The first eight bytes locate the first text block and the note list.
const ATTRIBUTES_OFFSET: usize = 8;

/// A module with the length, entry point, attributes and authorization that `data` gives.
pub(super) fn read(data: &[u8], is_alias: bool) -> Result<LoadModule> {
    let mut fields = Fields::at(data, ATTRIBUTES_OFFSET);
    let (bits, length, _first_text_length) = (fields.u16()?, fields.u24()?, fields.u16()?);
    let (entry, flags) = (fields.u24()?, fields.u8()?);
    let has = |bit| bits & bit != 0;
    let is_flagged = |flag| flags & MADE_BY_VS_EDITOR != 0 && flags & flag != 0;
    let mut end = fields.offset() + 2;
    end += if has(SCATTER) { 8 } else { 0 } + if is_alias { 11 } else { 0 };
    if is_flagged(HAS_SSI) {
        end = end.next_multiple_of(2) + 4;
    }
    let code = data.get(end + 1).copied().filter(|_| is_flagged(HAS_AUTHORIZATION));
    let attributes = Attributes {
        reenterable: has(REENTERABLE),
        reusable: has(REUSABLE),
        refreshable: has(REFRESHABLE),
        overlay: has(OVERLAY),
        only_loadable: has(ONLY_LOADABLE),
        page_aligned: is_flagged(PAGE_ALIGNED),
        not_executable: !has(EXECUTABLE),
        not_editable: has(NOT_EDITABLE),
    };
    let authorization = code.unwrap_or(0);
    Ok(LoadModule { length, entry, attributes, authorization, ..LoadModule::default() })
}

impl Member {
    /// The user data under the member's own name or under `alias`, as BLDL returns it.
    /// `first_text` is the TTR of the first text block among `records`.
    pub fn directory_data(
        &self,
        alias: Option<&Alias>,
        records: &Records,
        first_text: u32,
    ) -> Vec<u8> {
        let module = &self.module;
        let entry = alias.map_or(module.entry, |alias| alias.entry);
        let mut data = Vec::new();
        data.put_u24(first_text);
        data.resize(ATTRIBUTES_OFFSET, 0);
        data.put_u16(attribute_bits(module, entry, records).into());
        data.put_u24(module.length);
        data.put_u16(records.blocks.get(records.first_text).map_or(0, Vec::len));
        data.put_u24(entry);
        let alignment = if module.attributes.page_aligned { PAGE_ALIGNED } else { 0 };
        data.extend([MADE_BY_VS_EDITOR | HAS_AUTHORIZATION | alignment, 0, 0]);
        if alias.is_some() {
            data.put_u24(module.entry);
            data.extend(self.name.0);
        }
        data.extend([1, module.authorization]);
        data.resize(data.len().next_multiple_of(2), 0);
        data
    }
}

fn attribute_bits(module: &LoadModule, entry: u32, records: &Records) -> u16 {
    let chosen = module.attributes;
    let no_rld = module.segments.iter().all(|segment| segment.relocations.is_empty());
    let bits = [
        (REENTERABLE, chosen.reenterable),
        (REUSABLE, chosen.reusable),
        (REFRESHABLE, chosen.refreshable),
        (OVERLAY, chosen.overlay),
        (ONLY_LOADABLE, chosen.only_loadable),
        (EXECUTABLE, !chosen.not_executable),
        (NOT_EDITABLE, chosen.not_editable),
        (ONE_BLOCK_NO_RLD, no_rld && records.first_text + 1 == records.blocks.len()),
        (NO_RLD, no_rld),
        (ENTRY_ZERO, entry == 0),
        (NEEDS_F_EDITOR | ORIGIN_ZERO | MADE_BY_F_EDITOR, true),
    ];
    bits.iter().filter(|(_, is_set)| *is_set).map(|(bit, _)| bit).sum()
}
