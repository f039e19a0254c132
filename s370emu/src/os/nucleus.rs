//! The first 64 KB of storage: the control blocks that programs read, and the system's routines.
//!
//! The program cannot store here. A routine is a single SVC, known by its address.

use s370::ebcdic::Name;

use super::State;
use crate::cpu::Machine;
use crate::dataset::Disk;

/// Where the region starts.
pub const END: u32 = 0x1_0000;

/// `SVC 3`, the return address of a program or an exit.
pub const EXIT: u32 = CVT + 0x50;
pub const TCB_FIRST_SAVE_AREA: u32 = TCB + 0x70;
pub const TCB_PIE: u32 = TCB + 4;
pub const TCB_COMPLETION_CODE: u32 = TCB + 0x10;
pub const CVT_DATE: u32 = CVT + 0x38;
pub const TIOT: u32 = 0x8000;
/// The extent block of every open data set, and one without a device for dummy ones.
pub const DEB: u32 = 0x2600;
pub const DUMMY_DEB: u32 = 0x2680;
/// The entry for a 3350 in the device characteristics table.
pub const DEVICE_TABLE: u32 = 0x2780;
/// The UCBTYP of a 3350.
pub const DISK_TYPE: u32 = 0x3050_200B;
pub const VOLUME: &str = "P8000";

const ROUTINES: u32 = 0x1000;
const CVT: u32 = 0x2000;
const TCB_WORDS: u32 = 0x2300;
const TCB: u32 = 0x2340;
const PRB: u32 = 0x2480;
const IRB: u32 = 0x2500;
const UCB: u32 = 0x2700;

const TIOT_HEADER_LENGTH: u32 = 24;
const TIOT_ENTRY_LENGTH: u32 = 20;
const MOST_TIOT_ENTRIES: usize =
    ((END - TIOT - TIOT_HEADER_LENGTH - 4) / TIOT_ENTRY_LENGTH) as usize;
const SVC: u8 = 0x0A;

/// The routines that programs branch to, in the order of their addresses. The macros
/// reach some of them as 4 or 8 bytes past another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Routine {
    GetOrPut,
    Putx,
    /// TRUNC and RELSE.
    EndBlock,
    ReadOrWrite,
    Check,
    Note,
    Point,
    SynadReturn,
    SpieReturn,
}

impl Routine {
    const ALL: [Self; 9] = [
        Self::GetOrPut,
        Self::Putx,
        Self::EndBlock,
        Self::ReadOrWrite,
        Self::Check,
        Self::Note,
        Self::Point,
        Self::SynadReturn,
        Self::SpieReturn,
    ];

    pub const fn address(self) -> u32 {
        ROUTINES + 4 * self as u32
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::GetOrPut => "GET/PUT",
            Self::Putx => "PUTX",
            Self::EndBlock => "TRUNC/RELSE",
            Self::ReadOrWrite => "READ/WRITE",
            Self::Check => "CHECK",
            Self::Note => "NOTE",
            Self::Point => "POINT",
            Self::SynadReturn => "SYNAD return",
            Self::SpieReturn => "SPIE return",
        }
    }

    pub fn at(address: u32) -> Option<Self> {
        Self::ALL.get(address.checked_sub(ROUTINES)? as usize / 4).copied()
    }
}

pub fn build(machine: &mut Machine, program: Name, dd_names: impl Iterator<Item = Name>) {
    for routine in Routine::ALL {
        machine.write(routine.address(), &[SVC, 0]);
    }
    let words = [
        (0x10, CVT),
        (0x4C, CVT),
        (0x218, TCB), // PSATNEW
        (0x21C, TCB), // PSATOLD
        (CVT, TCB_WORDS),
        (CVT + 0x40, DEVICE_TABLE - 16), // CVTZDTAB
        (EXIT, u32::from_be_bytes([SVC, 3, 0x07, 0xFE])),
        (CVT + 0x74, 0x1000_0000), // CVTDCB: MVT, with no address translation to know about
        (CVT + 0xA4, 0x00FF_FFFF), // CVTMZ00: the highest address
        (TCB_WORDS, TCB),
        (TCB_WORDS + 4, TCB),
        (TCB, PRB),
        (TCB + 0x0C, TIOT),
        (TCB + 0x1C, 0x8000_0000), // TCBPKF: key 8
        (TCB + 0x7C, TCB),         // TCBJSTCB
        (PRB + 0x1C, TCB),         // RBLINK
        (IRB + 0x08, 0x0000_4000), // RBSTAB: an interruption request
        (IRB + 0x1C, PRB),
        (DEB, TCB),
        (DEB + 0x10, 0x0100_0000), // DEBNMEXT
        (DEB + 0x1C, 0x0400_0000), // DEBEXSCL: an extent has 16 bytes
        (DEB + 0x20, UCB),
        (DEB + 0x2C, 0x001D_FFFF), // the extent's last head, and its tracks
        (DUMMY_DEB, TCB),
        (UCB, 0x0000_FF80), // a standard device, on line
        (UCB + 0x10, DISK_TYPE),
    ];
    for (address, word) in words {
        machine.write_u32(address, word);
    }
    machine.write(UCB + 0x1C, &Name::truncated(VOLUME).0[..6]);
    machine.write_u8(DEVICE_TABLE - 16 + (DISK_TYPE & 0xF), 16);
    machine.write(DEVICE_TABLE, &device_characteristics());
    build_tiot(machine, program, dd_names);
}

/// Cylinders, tracks per cylinder, track length, block overhead with a key, what a block
/// without one saves, flags, and the tolerance factor.
pub fn device_characteristics() -> [u8; 12] {
    const KEY_OVERHEAD: u16 = 82;
    let overhead = Disk::BLOCK_OVERHEAD as u16 + KEY_OVERHEAD;
    let halfwords = [
        560,
        Disk::TRACKS_PER_CYLINDER,
        Disk::TRACK_CAPACITY as u16,
        overhead,
        KEY_OVERHEAD << 8 | 0x08,
        512,
    ];
    std::array::from_fn(|index| halfwords[index / 2].to_be_bytes()[index % 2])
}

/// The extent block of a library whose DD names a member, which follows the extent.
pub fn member_deb(machine: &Machine, member: Name) -> Vec<u8> {
    const DEBAMLNG: usize = 4;
    let mut deb = machine.bytes(DEB, 0x30);
    deb[DEBAMLNG] = member.0.len() as u8;
    deb.extend(member.0);
    deb
}

/// The offset in the TIOT of the DD with this place in the order of names.
pub fn tiot_offset(index: usize) -> u32 {
    TIOT_HEADER_LENGTH + TIOT_ENTRY_LENGTH * index.min(MOST_TIOT_ENTRIES) as u32
}

/// Puts an interruption request block on the task, where a timer exit finds what it interrupted.
pub fn show_interrupted(machine: &mut Machine, state: State) {
    machine.write_u32(TCB, IRB);
    machine.write(PRB + 0x10, &state.psw.to_bytes(0, 0));
    machine.write(IRB + 0x20, state.registers.map(u32::to_be_bytes).as_flattened());
}

pub fn hide_interrupted(machine: &mut Machine) {
    machine.write_u32(TCB, PRB);
}

fn build_tiot(machine: &mut Machine, program: Name, dd_names: impl Iterator<Item = Name>) {
    machine.write(TIOT, [Name::truncated(VOLUME).0, program.0, Name::BLANK.0].as_flattened());
    for (index, name) in dd_names.take(MOST_TIOT_ENTRIES).enumerate() {
        let entry = TIOT + tiot_offset(index);
        machine.write_u8(entry, TIOT_ENTRY_LENGTH as u8);
        machine.write(entry + 4, &name.0);
        machine.write_u32(entry + 16, UCB);
    }
}
