//! The report of an abend: what happened, where, and how the program got there.

use std::fmt;

use objfmt::load::LoadSymbolKind;
use s370::instruction::{Instruction, length_of};

use super::contents::Contents;
use super::nucleus::{self, Routine};
use super::{Abend, AbendCode, Guest, Supervisor};
use crate::cpu::{ADDRESS_MASK, Machine};

const MOST_SAVE_AREAS: usize = 20;

/// Displays as the report for the job log.
#[derive(Clone, Debug)]
pub struct Dump {
    /// Why the step ended.
    pub code: AbendCode,
    /// What happened in this case, beyond what the code means. It may be empty.
    pub cause: String,
    /// Where the instruction is in the module that the step started with, if it is there.
    pub offset: Option<u32>,
    /// The program's state, line by line.
    details: Vec<String>,
}

impl Dump {
    /// For an abend before the program is entered or after it has returned.
    pub(super) fn without_program(abend: Abend) -> Self {
        Self { code: abend.code, cause: abend.cause, offset: None, details: Vec::new() }
    }

    /// The code with its meaning and cause.
    pub fn headline(&self) -> String {
        let separator = if self.cause.is_empty() { "" } else { ": " };
        format!("abend {} ({}){separator}{}", self.code, self.code.meaning(), self.cause)
    }

    pub(super) fn add_line(&mut self, line: String) {
        self.details.push(line);
    }
}

impl fmt::Display for Dump {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline())?;
        self.details.iter().try_for_each(|line| write!(f, "\n  {line}"))
    }
}

impl Supervisor {
    pub(super) fn dump(&self, mut abend: Abend) -> Box<Dump> {
        if let Some(earlier) = abend.dump.take() {
            return earlier;
        }
        let (machine, psw) = (&self.machine, self.machine.psw());
        let address = psw.address.wrapping_sub(self.last_length.into()) & ADDRESS_MASK;
        let mut details = vec![format!("at {}", place(&self.contents, address))];
        if self.contents.module_at(address).is_none() {
            details.push(format!(
                "register 14 returns to {}",
                place(&self.contents, machine.pointer(14))
            ));
            details.extend(super::io::unopened_dcb(machine, address));
        }
        details.push(format!("instruction {}", disassemble(machine, address)));
        let interruption = match abend.code {
            AbendCode::System(code @ 0x0C1..=0x0CF) => code & 0xF,
            _ => 0,
        };
        let psw = u64::from_be_bytes(psw.to_bytes(interruption, self.last_length));
        details.push(format!("PSW      {:08X} {:08X}", psw >> 32, psw as u32));
        for (label, registers) in ["R0-R7 ", "R8-R15"].iter().zip(machine.gpr().chunks(8)) {
            details.push(format!("{label}  {}", spaced(registers, 8)));
        }
        details.push(format!("F0-F6   {}", spaced(machine.fpr(), 16)));
        details.extend(self.save_area_chain());
        let program = self.contents.first_extent.as_ref().filter(|it| it.contains(&address));
        let offset = program.map(|extent| address - extent.start);
        Box::new(Dump { offset, details, ..Dump::without_program(abend) })
    }

    /// A save area holds the entry point and return address of the routine that its owner called.
    fn save_area_chain(&self) -> Vec<String> {
        let previous = |&area: &u32| {
            Some(self.machine.read_address(area + 4)).filter(|&previous| previous != area)
        };
        let is_sound = |area: &u32| area.is_multiple_of(4) && self.machine.is_writable(*area, 72);
        let areas =
            std::iter::successors(Some(self.machine.pointer(13)), previous).take_while(is_sound);
        let describe = |area: u32| {
            let [back, entry] = [12, 16].map(|offset| self.machine.read_address(area + offset));
            match self.contents.module_at(entry) {
                Some(_) => format!(
                    "save area {area:06X}: called {}, to return to {}",
                    symbol(&self.contents, entry),
                    symbol(&self.contents, back)
                ),
                None if back == 0 => format!("save area {area:06X}: no call"),
                None => format!("save area {area:06X}: return to {}", symbol(&self.contents, back)),
            }
        };
        areas.take(MOST_SAVE_AREAS).map(describe).collect()
    }
}

/// The instruction at `address`, in hexadecimal and as source.
pub(super) fn disassemble(machine: &Machine, address: u32) -> String {
    let bytes = machine.bytes(address, length_of(machine.read_u8(address)));
    let digits: String = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    match Instruction::decode(&bytes) {
        Some(instruction) => format!("{digits:12}  {instruction}"),
        None => format!("{digits:12}  (undefined)"),
    }
}

/// `address` as the nearest section or entry name below it, with an offset.
pub(super) fn symbol(contents: &Contents, address: u32) -> String {
    let Some(module) = contents.module_at(address) else {
        return match Routine::at(address) {
            Some(routine) => routine.name().to_owned(),
            None if address == nucleus::EXIT => "the system".to_owned(),
            None => format!("{address:06X}"),
        };
    };
    let offset = address - module.origin;
    let candidates = module.text().symbols.iter().filter(|symbol| {
        (symbol.extent() > 0 || matches!(symbol.kind, LoadSymbolKind::Label { .. }))
            && symbol.address <= offset
            && module.segments.contains(&symbol.segment)
    });
    match candidates.max_by_key(|symbol| (symbol.address, symbol.extent())) {
        Some(symbol) if !symbol.name.is_blank() => {
            format!("{}+{:X}", symbol.name, offset - symbol.address)
        }
        _ => format!("{}+{offset:X}", module.member().name),
    }
}

/// `address` with its module and section.
fn place(contents: &Contents, address: u32) -> String {
    let Some(module) = contents.module_at(address) else {
        return match Routine::at(address) {
            Some(routine) => format!("{address:06X}, in the system's {}", routine.name()),
            None => format!("{address:06X}, outside the program"),
        };
    };
    let offset = address - module.origin;
    let mut text = format!("{address:06X}, module {}+{offset:X}", module.member().name);
    let mut sections = module.text().sections_at(offset);
    if let Some(section) = sections
        .find(|section| module.segments.contains(&section.segment) && !section.name.is_blank())
    {
        text += &format!(", section {}+{:X}", section.name, offset - section.address);
    }
    text
}

fn spaced(values: &[impl fmt::UpperHex], width: usize) -> String {
    values.iter().map(|value| format!(" {value:0width$X}")).collect()
}
