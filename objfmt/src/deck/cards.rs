//! The layout of object cards. Offsets count from 0.

use s370::ebcdic::Name;

use crate::fields::Put;

/// The first byte of every object card.
pub const MARK: u8 = 0x02;

pub const ESD: [u8; 3] = [0xC5, 0xE2, 0xC4];
pub const TXT: [u8; 3] = [0xE3, 0xE7, 0xE3];
pub const RLD: [u8; 3] = [0xD9, 0xD3, 0xC4];
pub const END: [u8; 3] = [0xC5, 0xD5, 0xC4];
pub const SYM: [u8; 3] = [0xE2, 0xE8, 0xD4];

pub const ADDRESS: usize = 5;
pub const COUNT: usize = 10;
pub const ID: usize = 14;
pub const DATA: usize = 16;
/// On END: the length of a section whose ESD item gave none.
pub const LATE_LENGTH: usize = 28;
/// On END: the number of translator identifications, as a digit.
pub const TRANSLATOR_COUNT: usize = 32;
pub const SEQUENCE: usize = 72;

pub const DATA_LIMIT: usize = SEQUENCE - DATA;
pub const ESD_ITEM_LENGTH: usize = 16;

/// The type codes of external symbols, on cards and in load modules.
pub mod symbol_type {
    pub const SD: u8 = 0x00;
    pub const LD: u8 = 0x01;
    pub const ER: u8 = 0x02;
    pub const LR: u8 = 0x03;
    pub const PC: u8 = 0x04;
    pub const CM: u8 = 0x05;
    pub const PR: u8 = 0x06;
    pub const NULL: u8 = 0x07;
    pub const WX: u8 = 0x0A;
    /// Private code that is deleted when the module is linked again.
    pub const OVERLAY_TABLE: u8 = 0x10 | PC;
}

/// One external symbol, on a card or in a load module.
pub fn esd_item(name: Name, code: u8, address: u32, flag: u8, last: u32) -> Vec<u8> {
    let mut item = Vec::with_capacity(ESD_ITEM_LENGTH);
    item.extend(name.0);
    item.push(code);
    item.put_u24(address);
    item.push(flag);
    item.put_u24(last);
    item
}
