//! What a program can do about its own failures: SPIE and STAE.

use super::nucleus::{self, Routine};
use super::{Abend, Dump, Guest, RequestKind, Result, SAVE_AREA_LENGTH, Subpool, Supervisor};
use crate::cpu::{Interruption, Psw};

/// The program interruption element: the PICA's address, the old PSW and these registers.
const PIE_LENGTH: u32 = 32;
const PIE_PSW: u32 = 4;
const PIE_REGISTERS: [(usize, u32); 5] = [(14, 12), (15, 16), (0, 20), (1, 24), (2, 28)];
/// Set in the first byte of the PIE while the exit runs: another interruption then is an abend.
const PIE_BUSY: u8 = 0x80;

const STAE_WORK_AREA_LENGTH: u32 = 104;
const MOST_STAE_EXITS: usize = 1000;

#[derive(Default)]
pub struct Recovery {
    pie: Option<u32>,
    exits: Vec<AbendExit>,
    /// The work area of the STAE exit that is running.
    work_area: Option<u32>,
}

#[derive(Clone, Copy)]
struct AbendExit {
    address: u32,
    parameter: u32,
    /// How many requests were in progress at the STAE; a retry goes on in the last of them.
    depth: usize,
}

impl Supervisor {
    /// SVC 14: register 1 points to a PICA, and gets the previous one.
    pub(super) fn spie(&mut self) -> Result {
        let pie = match self.recovery.pie {
            Some(pie) => pie,
            None => {
                let pie = self.system_storage(PIE_LENGTH)?;
                self.machine.write_u32(pie, 0);
                self.machine.write_u32(nucleus::TCB_PIE, pie);
                *self.recovery.pie.insert(pie)
            }
        };
        let pica = self.machine.pointer(1);
        self.machine.set_register(1, self.machine.read_address(pie));
        self.machine.write_u32(pie, pica);
        let program_mask = if pica == 0 { 0 } else { self.machine.read_u8(pica) & 0xF };
        self.machine.set_psw(Psw { program_mask, ..self.machine.psw() });
        Ok(())
    }

    pub(super) fn program_interruption(&mut self, cause: Interruption) -> Result {
        let Some((pie, exit)) = self.spie_exit(cause) else {
            return Err(Abend::system(0x0C0 | cause.code(), cause));
        };
        self.machine.write_u8(pie, PIE_BUSY);
        self.machine
            .write(pie + PIE_PSW, &self.machine.psw().to_bytes(cause.code(), self.last_length));
        for (number, offset) in PIE_REGISTERS {
            self.machine.write_u32(pie + offset, self.machine.register(number));
        }
        self.machine.set_register(1, pie);
        self.branch_and_link(exit, Routine::SpieReturn.address());
        Ok(())
    }

    pub(super) fn end_spie_exit(&mut self) -> Result {
        let pie =
            self.recovery.pie.ok_or_else(|| Abend::system(0x0C1, "no SPIE exit was entered"))?;
        self.machine.write_u8(pie, 0);
        self.machine.set_psw(Psw::from_bytes(self.machine.read_array(pie + PIE_PSW)));
        for (number, offset) in PIE_REGISTERS {
            self.machine.set_register(number, self.machine.read_u32(pie + offset));
        }
        Ok(())
    }

    fn spie_exit(&self, cause: Interruption) -> Option<(u32, u32)> {
        let pie = self.recovery.pie.filter(|&pie| self.machine.read_u8(pie) & PIE_BUSY == 0)?;
        let pica = self.machine.read_address(pie);
        let exit = self.machine.read_address(pica);
        let is_wanted = self.machine.read_u16(pica + 4) & 0x8000 >> cause.code() != 0;
        (pica != 0 && exit != 0 && is_wanted).then_some((pie, exit))
    }

    /// SVC 60: register 1 points to the addresses of an exit and of its parameter.
    pub(super) fn stae(&mut self) -> Result {
        const CREATE: u32 = 0;
        const CANCEL: u32 = 4;
        const OVERLAY: u32 = 8;
        let (list, depth) = (self.machine.pointer(1), self.requests.len());
        let [address, parameter] = [0, 4].map(|offset| self.machine.read_address(list + offset));
        let exits = &mut self.recovery.exits;
        let is_full = exits.len() == MOST_STAE_EXITS;
        let code = match (self.machine.register(0), exits.last_mut()) {
            (CREATE, _) if is_full => 4,
            (CREATE, _) => {
                exits.push(AbendExit { address, parameter, depth });
                0
            }
            (CANCEL | OVERLAY, None) => 8,
            (CANCEL, Some(_)) => {
                exits.pop();
                0
            }
            (OVERLAY, Some(exit)) => {
                exit.address = if address == 0 { exit.address } else { address };
                exit.parameter = if parameter == 0 { exit.parameter } else { parameter };
                0
            }
            _ => return Err(Abend::unsupported(60, "ESTAE")),
        };
        self.machine.set_register(15, code);
        Ok(())
    }

    /// A program's STAE exits end with it.
    pub(super) fn drop_ended_exits(&mut self) {
        self.recovery.exits.retain(|exit| exit.depth <= self.requests.len());
    }

    /// Gives the abend to the newest STAE exit, or else returns the dump that ends the step.
    pub(super) fn recover(&mut self, abend: Abend) -> Option<Box<Dump>> {
        let may_recover = !abend.is_fatal && self.recovery.work_area.is_none();
        let dump = self.dump(abend);
        match self.recovery.exits.last() {
            Some(&exit) if may_recover => {
                self.enter_abend_exit(exit, dump.clone()).err().map(|_| dump)
            }
            _ => Some(self.with_earlier_abend(dump)),
        }
    }

    /// An abend in a STAE exit must not hide the one that the exit was entered for.
    fn with_earlier_abend(&mut self, dump: Box<Dump>) -> Box<Dump> {
        let earlier = self.requests.drain(..).find_map(|request| match request.kind {
            RequestKind::AbendExit(earlier) => Some(earlier),
            _ => None,
        });
        match earlier {
            Some(mut earlier) => {
                earlier.add_line(format!("its STAE exit then failed with {}", dump.headline()));
                earlier
            }
            None => dump,
        }
    }

    fn enter_abend_exit(&mut self, exit: AbendExit, dump: Box<Dump>) -> Result {
        let length = STAE_WORK_AREA_LENGTH + SAVE_AREA_LENGTH;
        let area = self.region.take_for_system(&mut self.machine, length, Subpool::ZERO)?;
        let code = dump.code.to_word();
        let interruption = if code >> 16 == 0x0C { code >> 12 & 0xF } else { 0 };
        let psw = self.machine.psw().to_bytes(interruption as u16, self.last_length);
        let registers = self.machine.gpr().map(u32::to_be_bytes);
        self.machine.fill(area, length as usize, 0);
        self.machine.write_u32(area, exit.parameter);
        self.machine.write_u32(area + 4, code);
        self.machine.write(area + 8, [psw, psw].as_flattened());
        self.machine.write(area + 24, registers.as_flattened());
        if let Some(module) = self.contents.module_at(self.machine.psw().address) {
            self.machine.write(area + 88, &module.member().name.0);
            self.machine.write_u32(area + 96, module.origin + module.text().entry);
        }
        self.enter(RequestKind::AbendExit(dump), exit.address)?;
        self.recovery.work_area = Some(area);
        self.machine.set_register(0, 0);
        self.machine.set_register(1, area);
        self.machine.set_register(13, area + STAE_WORK_AREA_LENGTH);
        Ok(())
    }

    /// The exit has left a nonzero code in register 15 to retry at the address in register 0.
    pub(super) fn end_abend_exit(&mut self, dump: Dump, results: [u32; 16]) -> Result {
        let area = self.recovery.work_area.take().unwrap_or_default();
        let Some(exit) = self.recovery.exits.pop().filter(|_| results[15] != 0) else {
            let abend = Abend::new(dump.code, &dump.cause).fatal();
            return Err(Abend { dump: Some(Box::new(dump)), ..abend });
        };
        for request in self.requests.split_off(exit.depth.min(self.requests.len())) {
            if let RequestKind::Program(module) = request.kind {
                self.end_call(module);
            }
        }
        nucleus::hide_interrupted(&mut self.machine);
        self.region.release(area + STAE_WORK_AREA_LENGTH, SAVE_AREA_LENGTH, Subpool::ZERO);
        self.machine.set_register(0, 0);
        self.machine.set_register(1, area);
        self.branch_and_link(results[0], nucleus::EXIT);
        Ok(())
    }
}
