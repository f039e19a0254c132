//! All that one instruction of the test can read or change.

use std::ops::Range;

use s370emu::cpu::{ADDRESS_MASK, Machine, Psw, Stop};

/// Where the instruction is, followed by an SVC. No operand can change it.
pub const CODE: u32 = 0x5000;
/// Where the subject of an EX is.
pub const SUBJECT: u32 = CODE + 16;
/// Zeros, so that a branch there shows as an operation exception.
pub const BRANCH_TARGETS: Range<u32> = 0xA000..0xB000;

/// The storage in a state.
pub const WINDOWS: [Range<u32>; 7] = [
    CODE..CODE + 24,
    0x7F00..0x8000,
    0x8000..0x8100,
    0x8F00..0x9000,
    0x9000..0x9100,
    0xFF_FF00..0x100_0000,
    0..24,
];
/// The windows joined up. They cross from page to page, into protected storage, and around the end.
pub const AREAS: [Range<u32>; 3] = [0x7F00..0x8100, 0x8F00..0x9100, 0xFF_FF00..0x100_0018];
pub const WRITABLE_PAGES: [u32; 4] = [0, 0x7000, 0x8000, 0xFF_F000];

#[derive(Clone, PartialEq, Eq)]
pub struct State {
    pub gpr: [u32; 16],
    pub fpr: [u64; 4],
    pub psw: [u8; 8],
    pub storage: Vec<u8>,
}

impl State {
    pub const FPR_OFFSET: usize = 64;
    pub const PSW_OFFSET: usize = 96;
    pub const STORAGE_OFFSET: usize = 104;
    pub const SIZE: usize = Self::STORAGE_OFFSET + 5 * 256 + 2 * 24;

    /// A BC-mode PSW for problem state and key 8, with interruptions disabled.
    pub fn psw_bytes(psw: Psw, code: u16, length: u8) -> [u8; 8] {
        let mut bytes = psw.to_bytes(code, length);
        (bytes[0], bytes[1]) = (0x00, 0x81);
        bytes
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let (gpr, fpr) = (self.gpr.map(u32::to_be_bytes), self.fpr.map(u64::to_be_bytes));
        [gpr.as_flattened(), fpr.as_flattened(), &self.psw, &self.storage].concat()
    }

    pub fn from_bytes(bytes: &[u8]) -> Self {
        let (words, doublewords) = (bytes.as_chunks().0, bytes[Self::FPR_OFFSET..].as_chunks().0);
        Self {
            gpr: std::array::from_fn(|number| u32::from_be_bytes(words[number])),
            fpr: std::array::from_fn(|number| u64::from_be_bytes(doublewords[number])),
            psw: doublewords[4],
            storage: bytes[Self::STORAGE_OFFSET..].to_vec(),
        }
    }

    /// Sets those of `bytes` that fall in a window.
    pub fn write(&mut self, address: u32, bytes: &[u8]) {
        for (address, &byte) in (address & ADDRESS_MASK..).zip(bytes) {
            if let Some(offset) = offset_of(address & ADDRESS_MASK) {
                self.storage[offset] = byte;
            }
        }
    }

    pub fn interruption_code(&self) -> u8 {
        self.psw[3]
    }

    /// The state after running from this one until the machine stops.
    pub fn run_on(&self, machine: &mut Machine) -> Self {
        (*machine.gpr_mut(), *machine.fpr_mut()) = (self.gpr, self.fpr);
        machine.set_psw(Psw::from_bytes(self.psw));
        for window in WINDOWS {
            let bytes = &self.storage[offset_of(window.start).unwrap()..][..window.len()];
            // Writing the same code again would discard its translation.
            if machine.bytes(window.start, window.len()) != bytes {
                machine.write(window.start, bytes);
            }
        }
        let (code, length) = match machine.run(u64::MAX) {
            Stop::SupervisorCall { number, length } => (number.into(), length),
            Stop::Interruption { cause, length } => (cause.code(), length),
            other => panic!("{other:?} after one instruction"),
        };
        Self {
            gpr: *machine.gpr(),
            fpr: *machine.fpr(),
            psw: Self::psw_bytes(machine.psw(), code, length),
            storage: WINDOWS.map(|window| machine.bytes(window.start, window.len())).concat(),
        }
    }

    /// The PSW, and what else is not as in `other`.
    pub fn describe_beside(&self, other: &Self) -> String {
        let mut text = format!("PSW={:016X}", u64::from_be_bytes(self.psw));
        for number in (0..16).filter(|&number| self.gpr[number] != other.gpr[number]) {
            text += &format!(" R{number}={:08X}", self.gpr[number]);
        }
        for number in (0..4).filter(|&number| self.fpr[number] != other.fpr[number]) {
            text += &format!(" F{}={:016X}", 2 * number, self.fpr[number]);
        }
        let bytes = WINDOWS.into_iter().flatten().zip(self.storage.iter().zip(&other.storage));
        for (address, (byte, _)) in bytes.filter(|(_, (ours, theirs))| ours != theirs).take(16) {
            text += &format!(" {address:X}:{byte:02X}");
        }
        text
    }
}

fn offset_of(address: u32) -> Option<usize> {
    let number = WINDOWS.iter().position(|window| window.contains(&address))?;
    let before: usize = WINDOWS[..number].iter().map(Range::len).sum();
    Some(before + (address - WINDOWS[number].start) as usize)
}
