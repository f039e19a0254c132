//! `p8000 test`.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Write};
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use clap::Args;

use crate::failure::Failure;
use crate::files;
use crate::measure::{MeasureOptions, Measurements};
use crate::testing::{self, Settings, Test, Verdict, junit};

const FAILED_STATUS: u8 = 1;
/// Room for the assembler and the emulator, as on the main thread.
const STACK_BYTES: usize = 8 << 20;

const AFTER_HELP: &str = "\
A test is a source NAME.pas or NAME.asm with its expected output in NAME.out, and with its
input, if any, in NAME.in. The clock stands still, and a program is stopped after 1,000,000,000
instructions. Comments in the source can say more:

  (* p8000: with helper.asm *)         link these files too
  (* p8000: dialect cdc iso7185 *)     run under each of these dialects
  (* p8000: dd CARDS=cards.txt *)      as --dd, on a copy of the file
  (* p8000: flags --option T- *)       any flags of `p8000 run`
  (* p8000: status 8 *)                the exit status
  (* p8000: stdout TEXT *)             TEXT is in the output; `stderr` likewise
  (* p8000: file new.txt good.txt *)   the run writes new.txt, which equals good.txt
  (* p8000: error 104 *)               this line has this error; `warning` likewise

Examples:
  p8000 test tests/
  p8000 test tests/new.pas --bless
  p8000 test tests/ --junit results.xml --coverage lcov.info";

#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    /// Sources, and folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,

    /// How many tests run at once [default: the number of processors]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,

    #[command(flatten)]
    settings: Settings,

    #[command(flatten)]
    measure: MeasureOptions,
}

impl Arguments {
    pub fn execute(mut self) -> Result<u8, Failure> {
        let tests = testing::discover(&self.paths)?;
        if tests.is_empty() {
            return Err(Failure::new("there are no tests here").with_note(
                "a test is a source such as NAME.pas, with its expected output in NAME.out",
            ));
        }
        let sources: Vec<_> = tests.iter().map(|test| test.path.clone()).collect();
        files::check_outputs(self.measure.outputs().chain(&self.junit), &sources)?;
        self.settings.measures = self.measure.is_wanted();
        self.settings.optimization = self.measure.optimization(self.settings.optimization);

        let (mut cases, mut measurements) = (Vec::new(), Measurements::default());
        self.run_all(&tests, |test, time, verdict| {
            measurements.merge(verdict.measurements);
            let note = match &verdict.fault {
                Some(fault) => Some(format!("FAIL {}: {fault}\n", test.path.display())),
                None => verdict.is_blessed.then(|| format!("blessed {}", test.path.display())),
            };
            cases.push((test, time, verdict.fault));
            note.map_or(Ok(()), |note| files::print(|stdout| writeln!(stdout, "{note}")))
        })?;

        if let Some(path) = &self.junit {
            files::write(path, junit::report(&cases).as_bytes())?;
        }
        self.measure.write(&measurements)?;
        let failed = cases.iter().filter(|(.., fault)| fault.is_some()).count();
        files::print(|stdout| {
            writeln!(stdout, "{} passed, {failed} failed", cases.len() - failed)
        })?;
        Ok(if failed == 0 { 0 } else { FAILED_STATUS })
    }

    /// Runs the tests on several threads, and passes on their verdicts in order.
    fn run_all<'a>(
        &self,
        tests: &'a [Test],
        mut take: impl FnMut(&'a Test, Duration, Verdict) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let jobs =
            self.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get);
        let next = AtomicUsize::new(0);
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            for sender in vec![sender; jobs.min(tests.len())] {
                let next = &next;
                let work = move || loop {
                    let (index, start) = (next.fetch_add(1, Ordering::Relaxed), Instant::now());
                    let Some(verdict) = tests.get(index).map(|test| test.run(&self.settings))
                    else {
                        break;
                    };
                    if sender.send((index, (start.elapsed(), verdict))).is_err() {
                        break;
                    }
                };
                let started =
                    thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
                started.map_err(|cause| Failure::new(format!("cannot start a thread: {cause}")))?;
            }
            let mut early = BTreeMap::new();
            for (index, test) in tests.iter().enumerate() {
                show_progress(&format!(
                    "[{}/{}] {}",
                    index + early.len(),
                    tests.len(),
                    test.path.display()
                ));
                while !early.contains_key(&index) {
                    early.extend([receiver.recv().map_err(|_| Failure::reported())?]);
                }
                show_progress("");
                early.remove(&index).map_or(Ok(()), |(time, verdict)| take(test, time, verdict))?;
            }
            Ok(())
        })
    }
}

/// Replaces the line of progress on a terminal. A long line is cut, so that it cannot wrap.
fn show_progress(text: &str) {
    if io::stderr().is_terminal() {
        _ = write!(io::stderr(), "\r\x1B[K{text:.72}");
    }
}
