//! The options that say how to run.

use std::path::PathBuf;
use std::time::Duration;

use s370emu::cpu::Engine;

use super::{DdOption, SYSIN};

/// How to run one program.
#[derive(Clone, Debug, Default)]
pub struct RunOptions {
    /// The data sets. Several of one name make a concatenation.
    pub dd: Vec<DdOption>,
    /// The PARM text that the program gets.
    pub parm: Option<String>,
    /// Shows SYSPRINT as a printer would, taking column 1 as carriage control.
    pub asa: bool,
    /// Has a Pascal program end with its time and storage.
    pub summary: bool,
    /// Where the instruction count and the outcome go, as JSON.
    pub stats: Option<PathBuf>,
    /// Where each instruction is listed as it is executed; `-` is standard error.
    pub trace: Option<PathBuf>,
    /// The limits and the engine.
    pub machine: MachineOptions,
}

/// What holds for a single program and for every step of a job.
#[derive(Clone, Debug, Default)]
pub struct MachineOptions {
    /// Bytes of storage for the program, if not 8 MB.
    pub region: Option<u32>,
    /// The processor time after which the program is stopped.
    pub time: Option<Duration>,
    /// The count of instructions after which the program ends with abend S322.
    pub max_instructions: Option<u64>,
    /// The engine, if not the translator.
    pub engine: Option<Engine>,
}

impl RunOptions {
    /// The files that are sure to be only read.
    pub fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        DdOption::paths(&self.dd, SYSIN)
    }
}
