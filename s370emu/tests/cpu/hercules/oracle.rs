//! Runs cases on a bare Hercules: a supervisor-state loop loads each state, lets
//! the instruction run in problem state, saves the state again, and at last
//! writes all states to a tape.

use std::fs;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use s370::instruction::Op;

use super::state::{State, WINDOWS, WRITABLE_PAGES};
use crate::code::Code;

/// The most states that fit one run.
pub const BATCH: usize = 10_000;

// Assigned locations in low storage.
const SVC_OLD_PSW: u32 = 0x20;
const PROGRAM_OLD_PSW: u32 = 0x28;
const CHANNEL_ADDRESS_WORD: u32 = 0x48;
const SVC_NEW_PSW: u32 = 0x60;
const PROGRAM_NEW_PSW: u32 = 0x68;

// The loop's data and code, all within reach without a base register.
const REGISTERS: u32 = 0x200;
const PSW: u32 = 0x240;
const WAIT_PSW: u32 = 0x248;
const CURRENT: u32 = 0x250;
const END: u32 = 0x254;
const WINDOW_ADDRESSES: u32 = 0x260;
const AFTER_SVC: u32 = 0x300;
const AFTER_INTERRUPTION: u32 = 0x310;
const SAVE: u32 = 0x320;
const NEXT: u32 = 0x400;
const FINISH: u32 = 0x500;
const START: u32 = 0x600;

const CHANNEL_PROGRAM: u32 = 0x1_0000;
const STATES: u32 = 0x2_0000;
const TAPE: u32 = 0x180;
const TAPE_BLOCK: usize = 0x8000;
const BLOCK_HEADER: usize = 6;

const CONFIGURATION: &str = "CPUSERIAL 000001\nCPUMODEL 3033\nMAINSIZE 16\nNUMCPU 1\n\
    ARCHMODE S/370\nOSTAILOR QUIET\n0180 3420 states.aws\n";

/// The state after each case.
pub fn run(cases: &[State]) -> Vec<State> {
    let states: Vec<u8> = cases.iter().flat_map(State::to_bytes).collect();
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str| folder.path().join(name);
    fs::write(file("image"), image(&states)).unwrap();
    fs::write(file("machine.cnf"), CONFIGURATION).unwrap();
    fs::write(file("start.rc"), "loadcore image 0\nrestart\n").unwrap();
    fs::write(file("states.aws"), "").unwrap();

    let _hercules = Hercules::start(folder.path());
    let expected = states.len() + BLOCK_HEADER * states.len().div_ceil(TAPE_BLOCK);
    let deadline = Instant::now() + Duration::from_secs(120);
    while fs::metadata(file("states.aws")).unwrap().len() < expected as u64 {
        let log = String::from_utf8_lossy(&fs::read(file("log")).unwrap()).into_owned();
        let failed = Instant::now() > deadline || log.contains("host error");
        assert!(!failed, "Hercules did not finish:\n{log}");
        std::thread::sleep(Duration::from_millis(20));
    }
    let tape = fs::read(file("states.aws")).unwrap();
    let blocks = tape[..expected].chunks(BLOCK_HEADER + TAPE_BLOCK);
    let states = blocks.map(|block| &block[BLOCK_HEADER..]).collect::<Vec<_>>().concat();
    states.chunks(State::SIZE).map(State::from_bytes).collect()
}

struct Hercules(Child);

impl Hercules {
    fn start(folder: &Path) -> Self {
        let mut command = Command::new("hercules");
        command
            .args(["-d", "-f", "machine.cnf"])
            .env("HERCULES_RC", "start.rc")
            .current_dir(folder);
        command.stdin(Stdio::null()).stderr(Stdio::null());
        command.stdout(fs::File::create(folder.join("log")).unwrap());
        Self(command.spawn().expect("`hercules` should be installed"))
    }
}

impl Drop for Hercules {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn image(states: &[u8]) -> Vec<u8> {
    let words = |words: &[u32]| words.iter().flat_map(|word| word.to_be_bytes()).collect();
    let parts = [
        (0, words(&[0, START])),
        (CHANNEL_ADDRESS_WORD, words(&[CHANNEL_PROGRAM])),
        (SVC_NEW_PSW, words(&[0, AFTER_SVC])),
        (PROGRAM_NEW_PSW, words(&[0, AFTER_INTERRUPTION])),
        (WAIT_PSW, words(&[0x0002_0000, 0])),
        (CURRENT, words(&[STATES])),
        (END, words(&[STATES + states.len() as u32])),
        (WINDOW_ADDRESSES, words(&WINDOWS.map(|window| window.start))),
        (AFTER_SVC, keep_psw(SVC_OLD_PSW).bytes),
        (AFTER_INTERRUPTION, keep_psw(PROGRAM_OLD_PSW).bytes),
        (SAVE, save().bytes),
        (NEXT, next().bytes),
        (FINISH, Code::new().s(Op::SIO, (TAPE, 0)).s(Op::LPSW, (WAIT_PSW, 0)).bytes),
        (START, start().bytes),
        (CHANNEL_PROGRAM, channel_program(states.len())),
        (STATES, states.to_vec()),
    ];
    let mut image = Vec::new();
    for (address, bytes) in parts {
        assert!(image.len() <= address as usize, "the part before {address:X} is too long");
        image.resize(address as usize, 0);
        image.extend(bytes);
    }
    image
}

/// Gives key 8 to both halves of each writable page.
fn start() -> Code {
    let mut code = Code::new().rx(Op::LA, 1, (0x80, 0));
    for block in WRITABLE_PAGES.iter().flat_map(|page| [page >> 11, (page >> 11) + 1]) {
        code = code.rx(Op::LA, 2, (block / 2, 0)).rs(Op::SLL, 2, 0, (12, 0));
        code = code.rx(Op::LA, 2, (block % 2 * 2048, 2)).rr(Op::SSK, 1, 2);
    }
    code.rx(Op::L, 1, (CURRENT, 0)).rx(Op::BC, 15, (NEXT, 0))
}

/// Starts the case that register 1 addresses.
fn next() -> Code {
    let code = Code::new().rx(Op::C, 1, (END, 0)).rx(Op::BC, 8, (FINISH, 0));
    transfer(code.rx(Op::ST, 1, (CURRENT, 0)), Op::LD)
        .rs(Op::LM, 0, 15, (0, 1))
        .s(Op::LPSW, (PSW, 0))
}

fn keep_psw(old: u32) -> Code {
    Code::new().ss(Op::MVC, 8, (PSW, 0), (old, 0)).rx(Op::BC, 15, (SAVE, 0))
}

fn save() -> Code {
    let code = Code::new().rs(Op::STM, 0, 15, (REGISTERS, 0)).rx(Op::L, 1, (CURRENT, 0));
    transfer(code.ss(Op::MVC, 64, (0, 1), (REGISTERS, 0)), Op::STD)
        .rx(Op::LA, 1, (State::SIZE as u32, 1))
        .rx(Op::BC, 15, (NEXT, 0))
}

/// Moves all but the general registers out of the state (with LD) or into it (with STD).
fn transfer(mut code: Code, float: Op) -> Code {
    let copy = |code: Code, length, live, saved| match float {
        Op::LD => code.ss(Op::MVC, length, live, saved),
        _ => code.ss(Op::MVC, length, saved, live),
    };
    for number in 0..4 {
        code = code.rx(float, 2 * number, (State::FPR_OFFSET as u32 + 8 * u32::from(number), 1));
    }
    code = copy(code, 8, (PSW, 0), (State::PSW_OFFSET as u32, 1));
    let mut offset = State::STORAGE_OFFSET as u32;
    for (number, window) in (0..).zip(WINDOWS) {
        code = code.rx(Op::L, 2, (WINDOW_ADDRESSES + 4 * number, 0));
        code = copy(code, window.len(), (0, 2), (offset, 1));
        offset += window.len() as u32;
    }
    code
}

/// Chained write commands for `length` bytes of states.
fn channel_program(length: usize) -> Vec<u8> {
    const WRITE: u64 = 1 << 56;
    const CHAIN: u64 = 0x40 << 24;
    let commands = (0..length).step_by(TAPE_BLOCK).map(|offset| {
        let chain = if offset + TAPE_BLOCK < length { CHAIN } else { 0 };
        let count = TAPE_BLOCK.min(length - offset);
        WRITE | (u64::from(STATES) + offset as u64) << 32 | chain | count as u64
    });
    commands.flat_map(u64::to_be_bytes).collect()
}
