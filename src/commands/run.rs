//! `p8000 run`.

use std::path::PathBuf;

use clap::Args;
use s370emu::dataset::{Console, Host};

use crate::build::{BuildOptions, Builder, Program};
use crate::failure::Failure;
use crate::report::Reporter;
use crate::run::{self, RunOptions};
use crate::{clock, files};

const EXAMPLES: &str = "\
Examples:
  p8000 run sum.pas < numbers.txt
  p8000 run merge.pas --dd NORTH=north.txt --dd JOINED=joined.dat
  p8000 run library.xmi --member PAYROLL --parm MARCH --asa";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Sources, object decks and load libraries
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    build: BuildOptions,

    #[command(flatten)]
    run: RunOptions,
}

impl Arguments {
    /// Returns the exit status.
    pub fn execute(self, reporter: &mut Reporter) -> Result<u8, Failure> {
        let inputs: Vec<_> = self.files.iter().chain(self.run.inputs()).cloned().collect();
        files::check_outputs(self.build.outputs().chain(self.run.outputs()), &inputs)?;
        let Program { libraries, member, .. } =
            Builder::new(&self.build.translate, clock::now()?, reporter)
                .program(&self.files, &self.build.link)?;
        let host = Host { console: Console::standard(), code_page: self.build.translate.codepage };
        let step = run::prepare(member, libraries, host, clock::fixed()?, &self.run)?;
        Ok(run::exit_status(&run::execute(step, &self.run)?.outcome))
    }
}
