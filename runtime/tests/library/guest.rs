//! One routine of the library, linked with all that it needs.

use linker::{Contents, Input, Libraries, Options};
use objfmt::deck::{self, DeckItem};
use s370::ebcdic::Name;
use s370::hfp::Long;
use s370emu::cpu::{Engine, Machine, Psw, Stop};

/// Free storage for arguments.
pub const SCRATCH: u32 = 0x3000;
const RETURN: u32 = 0x1000;
const ANCHOR: u32 = 0x2000;
/// Register 13 at a call.
pub const STACK: u32 = 0x8000;
const ORIGIN: u32 = 0x10000;
const SVC: u8 = 0x0A;

pub struct Guest {
    pub machine: Machine,
    entry: u32,
}

impl Guest {
    pub fn new(entry: &str) -> Self {
        Self::from_library(entry, &Runtime).expect("a routine of the library")
    }

    pub fn from_library(entry: &str, library: &dyn Libraries) -> Option<Self> {
        let name = Name::truncated(entry);
        let input = library.call(name).unwrap()?;
        let options = Options { entry: Some(name), allow_errors: true, ..Options::new(name) };
        let outcome = linker::link(vec![input], library, &options);
        let module = &outcome.modules.first()?.member.module;
        let mut machine = Machine::new(Engine::Interp);
        let image = module.image(ORIGIN);
        machine.set_writable(ANCHOR..ORIGIN + image.len() as u32, true);
        machine.write(ORIGIN, &image);
        machine.write(RETURN, &[SVC, 0]);
        Some(Self { machine, entry: ORIGIN + module.entry })
    }

    /// Calls with up to three words and a real, and returns both kinds of result.
    /// Overflow and underflow interrupt, which fails the test.
    pub fn call(&mut self, words: &[u32], real: Long) -> (u32, Long) {
        let registers = self.machine.gpr_mut();
        registers[1..=words.len()].copy_from_slice(words);
        registers[4] = ANCHOR;
        *self.machine.fpr_mut() = [u64::MAX, real.0, u64::MAX, u64::MAX];
        let returned = self.run(Psw::FIXED_OVERFLOW | Psw::EXPONENT_UNDERFLOW);
        assert_eq!(returned, Ok(()), "for {:016X}", real.0);
        (self.machine.gpr()[1], Long(self.machine.fpr()[1]))
    }

    /// Runs the routine until it returns, or else says how it stopped.
    pub fn run(&mut self, program_mask: u8) -> Result<(), Stop> {
        self.machine.gpr_mut()[13..].copy_from_slice(&[STACK, RETURN, self.entry]);
        self.machine.set_psw(Psw { address: self.entry, condition_code: 0, program_mask });
        match self.machine.run(1_000_000) {
            Stop::SupervisorCall { number: 0, .. } => Ok(()),
            stop => Err(stop),
        }
    }
}

pub struct Runtime;

impl Libraries for Runtime {
    fn call(&self, name: Name) -> Result<Option<Input>, String> {
        Ok(runtime::find(name).map(|cards| {
            let module = deck::read_module(cards).expect("a sound deck");
            let contents = Contents::Deck(vec![DeckItem::Module(module)]);
            Input { name: name.to_string(), contents }
        }))
    }

    fn include(&self, dd: Name, _: Option<Name>) -> Result<Input, String> {
        Err(format!("there is no DD {dd}"))
    }
}
