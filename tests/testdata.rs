//! Runs every program under `testdata/` as `p8000 test --all-modes` would: see docs/testing.md.

use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};
use p8000::testing::{self, Settings};

fn main() -> ExitCode {
    let tests = testing::discover(&["testdata".into()]).expect("testdata can be read");
    let bless = std::env::var_os("BLESS").is_some();
    let trials = tests.into_iter().map(|test| {
        Trial::test(test.path.display().to_string(), move || {
            let verdict = test.run(&Settings { all_modes: true, bless, ..Settings::default() });
            verdict.fault.map_or(Ok(()), |fault| Err(fault.into()))
        })
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}
