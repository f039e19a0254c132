//! The program's registers and storage, as the services use them.

use s370::ebcdic::Name;

use super::{Abend, Result};
use crate::cpu::{ADDRESS_MASK, Machine};

/// The bit that flags the last word of a parameter list.
pub(super) const LAST_IN_LIST: u32 = 1 << 31;
/// A list without its flag is not followed further than this.
const LONGEST_LIST: u32 = 1024;

pub(super) trait Guest {
    fn register(&self, number: usize) -> u32;
    fn set_register(&mut self, number: usize, value: u32);
    /// The address in a register.
    fn pointer(&self, number: usize) -> u32;
    /// The address in a register that may have been negated as a flag, and whether it was.
    fn flagged_pointer(&self, number: usize) -> (u32, bool);
    /// The address in the last three bytes of a word.
    fn read_address(&self, address: u32) -> u32;
    fn read_array<const N: usize>(&self, address: u32) -> [u8; N];
    fn read_name(&self, address: u32) -> Name;
    /// The words from `address` up to the one flagged as last.
    fn read_list(&self, address: u32) -> Vec<u32>;
    fn write_address(&mut self, word: u32, address: u32);
    /// Fails unless the program itself could store there.
    fn check_writable(&self, address: u32, length: usize) -> Result;
    /// Stores at an address that the program supplied.
    fn store(&mut self, address: u32, bytes: &[u8]) -> Result;
}

impl Guest for Machine {
    fn register(&self, number: usize) -> u32 {
        self.gpr()[number]
    }

    fn set_register(&mut self, number: usize, value: u32) {
        self.gpr_mut()[number] = value;
    }

    fn pointer(&self, number: usize) -> u32 {
        self.register(number) & ADDRESS_MASK
    }

    fn flagged_pointer(&self, number: usize) -> (u32, bool) {
        let value = self.register(number).cast_signed();
        (value.unsigned_abs() & ADDRESS_MASK, value < 0)
    }

    fn read_address(&self, address: u32) -> u32 {
        self.read_u32(address) & ADDRESS_MASK
    }

    fn read_array<const N: usize>(&self, address: u32) -> [u8; N] {
        let mut bytes = [0; N];
        self.read(address, &mut bytes);
        bytes
    }

    fn read_name(&self, address: u32) -> Name {
        Name(self.read_array(address))
    }

    fn read_list(&self, address: u32) -> Vec<u32> {
        let mut words = Vec::new();
        for word in (0..LONGEST_LIST).map(|index| self.read_u32(address + 4 * index)) {
            words.push(word);
            if word & LAST_IN_LIST != 0 {
                break;
            }
        }
        words
    }

    fn write_address(&mut self, word: u32, address: u32) {
        self.write(word + 1, &address.to_be_bytes()[1..]);
    }

    fn check_writable(&self, address: u32, length: usize) -> Result {
        if length == 0 || self.is_writable(address, length) {
            return Ok(());
        }
        let cause =
            format!("a service was given {length} bytes of protected storage at {address:06X}");
        Err(Abend::system(0x0C4, cause))
    }

    fn store(&mut self, address: u32, bytes: &[u8]) -> Result {
        self.check_writable(address, bytes.len())?;
        self.write(address, bytes);
        Ok(())
    }
}
