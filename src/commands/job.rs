//! `p8000 job`.

use std::path::PathBuf;

use clap::Args;
use s370emu::dataset::{Console, Host};

use crate::clock;
use crate::failure::Failure;
use crate::job::{Installation, JobOptions};
use crate::report::Reporter;

const EXAMPLES: &str = "\
Examples:
  p8000 job payroll.jcl
  p8000 job monthly.jcl --datasets disk --proclib procs --spool printed";

#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("listing", |it| it.hide(true)))]
pub struct Arguments {
    /// One or more jobs, as text or as EBCDIC cards
    #[arg(value_name = "FILE")]
    file: PathBuf,

    #[command(flatten)]
    options: JobOptions,
}

impl Arguments {
    /// Returns the exit status.
    pub fn execute(self, reporter: &mut Reporter) -> Result<u8, Failure> {
        if self.options.translate.listing.is_some() {
            return Err(Failure::usage(
                "a job has no --listing: its listings go to each step's SYSPRINT",
            ));
        }
        let host =
            Host { console: Console::standard(), code_page: self.options.translate.codepage };
        let (time, is_time_fixed) = (clock::now()?, clock::fixed()?.is_some());
        Installation { options: &self.options, host, time, is_time_fixed }.run(&self.file, reporter)
    }
}
