//! Assembler source as a machine that is ready to run it.

use assembler::{NoLibrary, Options, assemble};
use s370emu::cpu::Machine;
use source::{SourceFile, Sources, Style};

/// The address of a program, which register 12 holds. Only its megabyte is writable.
pub const ORIGIN: u32 = 0x10_0000;

pub fn load(machine: &mut Machine, body: &str) {
    let mut sources = Sources::default();
    let text = format!("PROGRAM START {ORIGIN}\n USING PROGRAM,12\n{body}\n LTORG\n END\n");
    let file = sources.add(SourceFile::new("program", text));
    let assembly = assemble(&mut sources, file, &NoLibrary, &Options::default());
    let errors = assembly.diagnostics.iter().map(|error| error.render(&sources, Style::Plain));
    let module =
        assembly.modules.first().unwrap_or_else(|| panic!("{}", errors.collect::<String>()));
    module.text.iter().for_each(|text| machine.write(text.address, &text.bytes));
    machine.set_writable(ORIGIN..2 * ORIGIN, true);
    machine.gpr_mut()[12] = ORIGIN;
    machine.jump(ORIGIN);
}
