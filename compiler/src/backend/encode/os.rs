//! What a routine of the OS/360 convention has outside its pages: entries, frame and exits.

use s370::ebcdic::Name;
use s370::instruction::{Instruction, Op};

use super::layout::Layout;
use super::{instruction, jump, jump_to_register, load};
use crate::backend::code::{Code, Storage, fields};
use crate::backend::frame::{COPIES, COPIES_LIST, EXIT_AREA};
use crate::backend::register::Register;
use crate::backend::section::{Piece, Section, Target};
use crate::ir::{Definition, Module, OsRoutine};

/// The branch around the identifier, and the identifier.
const HEAD_LENGTH: u32 = 12;
/// Flags the last entry of an argument list.
const LAST_ARGUMENT: u8 = 0x80;
/// The longest name that fits an identifier; IBM's compilers pad theirs to six characters.
const IDENTIFIER_LENGTHS: std::ops::RangeInclusive<usize> = 6..=7;

/// The bytes that [`write_entries`] writes at the start of the section.
pub fn length(routine: &OsRoutine, code: &Code) -> u32 {
    frame_offset(routine) + code.frame_length
}

/// Writes the entries, and after them the frame.
pub fn write_entries(
    section: &mut Section,
    layout: &Layout,
    name: Name,
    routine: &OsRoutine,
    code: &Code,
) {
    for (number, &name) in (0..).zip([name].iter().chain(&routine.further_entries)) {
        if number > 0 {
            section.labels.push((name, section.offset()));
        }
        write_entry(section, layout, routine, name, number);
    }
    section.align(8);
    let frame = section.offset();
    let fill_to = |section: &mut Section, end: u32| {
        section.put(Piece::Data, &vec![0; (frame + end - section.offset()) as usize]);
    };
    fill_to(section, COPIES_LIST as u32);
    section.address(Target::Origin, frame + COPIES as u32);
    section.flagged_address(LAST_ARGUMENT, Target::Origin, frame + COPIES as u32 + 8);
    fill_to(section, code.frame_length);
}

/// An exit restores the registers of the call in progress, the address after it among them.
pub fn write_exits(section: &mut Section, module: &Module) {
    for (symbol, data) in module.symbols.iter() {
        if let Definition::Exit(number) = data.definition {
            section.symbols[symbol] = Some(section.offset());
            section.instruction(instruction(Op::LA, 0, &[Storage::number(number.into())]));
            section.instruction(exit_registers(Op::LM));
            section.instruction(jump_to_register(Register::RETURN));
        }
    }
}

/// The STM or LM of the registers that an exit needs.
pub fn exit_registers(op: Op) -> Instruction {
    instruction(op, fields(2, 14), &[Storage::at(Register::FRAME, EXIT_AREA)])
}

/// Where an entry's addresses start, and how many it has: frame, statics, page, library.
fn addresses(routine: &OsRoutine) -> (u32, u32) {
    if routine.start_up.is_some() { (HEAD_LENGTH + 36, 4) } else { (HEAD_LENGTH + 28, 3) }
}

fn frame_offset(routine: &OsRoutine) -> u32 {
    let (first, count) = addresses(routine);
    ((first + 4 * count) * (1 + routine.further_entries.len() as u32)).next_multiple_of(8)
}

/// Chains the save areas, and starts the body with the entry's number in register 2.
fn write_entry(
    section: &mut Section,
    layout: &Layout,
    routine: &OsRoutine,
    name: Name,
    number: i32,
) {
    let (page, body) = layout.entry_of(routine.body);
    let own = |offset: u32| Storage::at(Register::ENTRY, offset as i32);
    let at = |base: u8, offset: i32| Storage::at(Register::general(base), offset);
    section.instruction(jump(own(HEAD_LENGTH)));
    let (shortest, longest) = IDENTIFIER_LENGTHS.into_inner();
    let length = name.to_string().len().clamp(shortest, longest);
    section.put(Piece::Data, &[length as u8]);
    section.put(Piece::Data, &name.0[..longest]);
    let (addresses, _) = addresses(routine);
    section.instruction(instruction(Op::STM, fields(14, 12), &[at(13, 12)]));
    section.instruction(instruction(Op::LM, fields(3, 5), &[own(addresses)]));
    if let Some(start_up) = routine.start_up {
        section.instruction(load(Register::ENTRY, own(addresses + 12)));
        section.instruction(instruction(Op::BAL, fields(14, 0), &[own(start_up.offset.into())]));
    }
    for step in [
        instruction(Op::ST, fields(13, 0), &[at(3, 4)]),
        instruction(Op::ST, fields(3, 0), &[at(13, 8)]),
        instruction(Op::LR, fields(13, 3), &[]),
        instruction(Op::LA, fields(2, 0), &[Storage::number(number)]),
        jump(layout.on_page(page, body)),
    ] {
        section.instruction(step);
    }
    section.align(4);
    section.address(Target::Origin, frame_offset(routine));
    section.address(Target::Symbol(routine.statics), 0);
    section.address(Target::Origin, layout.pages[page].start);
    if let Some(start_up) = routine.start_up {
        section.address(Target::Symbol(start_up.library), 0);
    }
}
