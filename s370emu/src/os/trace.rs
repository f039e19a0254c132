//! A line for each instruction, just before it is executed.

use std::io::{self, Write};

use super::contents::Contents;
use super::dump::{disassemble, symbol};
use super::{Abend, Result};
use crate::cpu::Machine;

pub struct Trace(Box<dyn Write>);

impl Trace {
    pub fn new(stream: Box<dyn Write>) -> Self {
        Self(stream)
    }

    pub fn show_next(&mut self, machine: &Machine, contents: &Contents) -> Result {
        let address = machine.psw().address;
        let (symbol, instruction) = (symbol(contents, address), disassemble(machine, address));
        self.0
            .write_all(format!("{address:06X}  {symbol:15} {instruction}\n").as_bytes())
            .map_err(failed)
    }

    pub fn finish(mut self) -> Result {
        self.0.flush().map_err(failed)
    }
}

fn failed(error: io::Error) -> Abend {
    Abend::system(0x001, format!("the trace cannot be written: {error}")).fatal()
}
