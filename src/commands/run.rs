//! `p8000 run`.

use std::path::PathBuf;

use clap::Args;
use s370emu::dataset::{Console, Host};

use crate::build::{BuildOptions, Builder};
use crate::failure::Failure;
use crate::measure::{MeasureOptions, Measurements};
use crate::report::Reporter;
use crate::run::{self, RunOptions};
use crate::{clock, files};

const EXAMPLES: &str = "\
Examples:
  p8000 run sum.pas < numbers.txt
  p8000 run merge.pas --dd NORTH=north.txt --dd JOINED=joined.dat
  p8000 run library.xmi --member PAYROLL --parm 10,2 --asa";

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

    #[command(flatten)]
    measure: MeasureOptions,
}

impl Arguments {
    /// Returns the exit status.
    pub fn execute(mut self, reporter: &mut Reporter) -> Result<u8, Failure> {
        let inputs: Vec<_> = self.files.iter().chain(self.run.inputs()).cloned().collect();
        let outputs = self.build.outputs().chain(self.run.outputs()).chain(self.measure.outputs());
        files::check_outputs(outputs, &inputs)?;
        let translate = &mut self.build.translate;
        translate.optimization = self.measure.optimization(translate.optimization);
        let mut builder = Builder::new(translate, clock::now()?, reporter);
        builder.wants_lines = true;
        let program = builder.program(&self.files, &self.build.link)?;

        let host = Host { console: Console::standard(), code_page: translate.codepage };
        let mut step = run::prepare(
            program.member,
            program.libraries.clone(),
            host,
            clock::fixed()?,
            &self.run,
        )?;
        step.count_executions = self.measure.is_wanted();
        let report = run::execute(step, &program, &builder.translations, &self.run)?;
        if self.measure.is_wanted() {
            let mut measurements = Measurements::default();
            measurements.add(&builder.translations, &program, &report.counts);
            self.measure.write(&measurements)?;
        }
        Ok(run::exit_status(&report.outcome))
    }
}
