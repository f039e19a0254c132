//! Calls by the OS/360 convention, as a FORTRAN routine makes them.

use s370::hfp::{Long, Short};
use s370emu::cpu::{Psw, Stop};

use crate::guest::{Guest, SCRATCH, STACK};

const ARGUMENTS: u32 = SCRATCH + 0x100;
const LAST_ARGUMENT: u32 = 1 << 31;
const SAVE_AREA_LENGTH: u32 = 72;
/// The mask under which IBM's library runs a program.
const PROGRAM_MASK: u8 = Psw::EXPONENT_UNDERFLOW;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Precision {
    Single,
    Double,
}

#[derive(Clone, Copy, Debug)]
pub enum Argument {
    Integer(i32),
    Real(Long),
    Complex(Long, Long),
}

impl Precision {
    pub fn digits(self) -> u32 {
        if self == Self::Single { Short::DIGITS } else { Long::DIGITS }
    }

    /// Drops the digits that this precision lacks.
    pub fn cut(self, x: Long) -> Long {
        if self == Self::Single { Long(x.0 >> 32 << 32) } else { x }
    }

    fn bytes(self, x: Long) -> Vec<u8> {
        x.0.to_be_bytes()[..1 + self.digits() as usize / 2].to_vec()
    }
}

impl Argument {
    fn bytes(self, precision: Precision) -> Vec<u8> {
        match self {
            Self::Integer(n) => n.to_be_bytes().to_vec(),
            Self::Real(x) => precision.bytes(x),
            Self::Complex(a, b) => [precision.bytes(a), precision.bytes(b)].concat(),
        }
    }
}

/// Returns floating-point registers 0 and 2, and checks that all else that a caller relies on
/// is as it was.
pub fn call(
    guest: &mut Guest,
    precision: Precision,
    arguments: &[Argument],
) -> Result<[Long; 2], Stop> {
    let machine = &mut guest.machine;
    for (number, argument) in (0..).zip(arguments) {
        let address = ARGUMENTS + 16 * number;
        let mark = if number + 1 == arguments.len() as u32 { LAST_ARGUMENT } else { 0 };
        machine.write(address, &argument.bytes(precision));
        machine.write_u32(SCRATCH + 4 * number, address | mark);
    }
    *machine.gpr_mut() = std::array::from_fn(|number| 0x7F7F_7F00 + number as u32);
    machine.gpr_mut()[1] = SCRATCH;
    machine.gpr_mut()[13] = STACK;
    *machine.fpr_mut() = [u64::MAX; 4];
    machine.fill(STACK, 2 * SAVE_AREA_LENGTH as usize, 0x7F);
    let before = kept_state(guest);
    guest.run(PROGRAM_MASK)?;
    assert_eq!(kept_state(guest), before);
    assert_eq!(guest.machine.psw().program_mask, PROGRAM_MASK);
    Ok([0, 1].map(|index| precision.cut(Long(guest.machine.fpr()[index]))))
}

/// Registers 2 to 13, the arguments, and the storage around the part of the save area that is
/// the callee's.
fn kept_state(guest: &Guest) -> (Vec<u32>, [Vec<u8>; 3]) {
    let areas = [(SCRATCH, 0x140), (STACK - 16, 24), (STACK + SAVE_AREA_LENGTH, 16)];
    let storage = areas.map(|(address, length)| guest.machine.bytes(address, length));
    (guest.machine.gpr()[2..=13].to_vec(), storage)
}
