//! `p8000 run`.

use std::path::PathBuf;
use std::rc::Rc;

use clap::Args;
use s370emu::dataset::{Console, Host};

use crate::arguments::{BuildOptions, MeasureOptions, RunOptions};
use crate::{clock, interrupt};
use driver::build::Builder;
use driver::failure::Failure;
use driver::guard::Guard;
use driver::measure::Measurements;
use driver::report::Reporter;
use driver::run;

const EXAMPLES: &str = "\
Examples:
  p8000 run sum.pas < numbers.txt
  p8000 run merge.pas --dd NORTH=north.txt --dd JOINED=joined.dat
  p8000 run library.xmi --member PAYROLL --parm 10,2 --asa";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Sources, object decks and load libraries; `-` is standard input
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
    pub fn execute(self, reporter: &mut Reporter) -> Result<u8, Failure> {
        let (mut build, options) = (self.build.plain(), self.run.plain());
        build.translate.optimization = self.measure.optimization(build.translate.optimization);
        let outputs: Vec<_> = build.outputs().chain(self.measure.outputs()).collect();
        let mut guard = Guard::of_build(&self.files, &build);
        run::check_outputs(&mut guard, &options, &outputs)?;
        let translate = &build.translate;
        let mut builder = Builder::new(translate, clock::now()?, reporter);
        builder.wants_lines = true;
        let program = builder.program(&self.files, &build.link)?;
        guard.add_translations(&builder.translations);
        run::check_outputs(&mut guard, &options, &outputs)?;

        let mut console = Console::standard();
        console.protect(Rc::new(guard));
        interrupt::catch(console.cancel());
        let host = Host { console, code_page: translate.codepage };
        let mut step = run::prepare(
            program.member,
            program.libraries.clone(),
            host,
            clock::fixed()?,
            &options,
        )?;
        step.count_executions = self.measure.is_wanted();
        let report = run::execute(step, &program, &builder.translations, &options)?;
        if self.measure.is_wanted() {
            let mut measurements = Measurements::default();
            measurements.add(&builder.translations, &program, &report.counts);
            self.measure.write(&measurements)?;
        }
        Ok(run::exit_status(&report.outcome))
    }
}
