//! Random programs must behave alike with and without the optimiser, and on both engines.
//!
//! `RANDOM_PROGRAMS` sets how many are tried and `RANDOM_SEED` the first seed. Translating takes
//! most of the time, so `RANDOM_TRANSLATE_EVERY` can thin it out. A program that
//! shows a difference is left in Cargo's folder for temporary files; with `RANDOM_KEEP`, all are.

mod chance;
mod dump;
mod fortran;
mod pascal;
mod relations;

use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::{env, fs, io, thread};

use clap::Parser;
use dump::Printed;
use p8000::build::{BuildOptions, Builder, Program};
use p8000::failure::Failure;
use p8000::report::Reporter;
use p8000::run::{self, RunOptions};
use s370emu::cpu::Engine;
use s370emu::dataset::{Capture, Console, Host};

const DEFAULT_COUNT: u64 = 60;
const RUN_TIME_ERROR: u8 = 8;

#[test]
fn pascal_programs_behave_alike_in_every_mode() {
    let (count, stopped) = try_programs("pas", pascal::program);
    assert!(count < DEFAULT_COUNT || (count / 20..count * 2 / 3).contains(&stopped));
}

#[test]
fn fortran_programs_behave_alike_in_every_mode() {
    let (_, stopped) = try_programs("f", fortran::program);
    assert_eq!(stopped, 0);
}

/// Returns how many programs were tried, and how many of them end in a run-time error.
fn try_programs(extension: &str, generate: fn(u64) -> String) -> (u64, u64) {
    let setting = |name: &str| env::var(name).ok().map(|text| text.parse().expect("a number"));
    let first = setting("RANDOM_SEED").unwrap_or(0);
    let count = setting("RANDOM_PROGRAMS").unwrap_or(DEFAULT_COUNT);
    let stride = setting("RANDOM_TRANSLATE_EVERY").unwrap_or(1);
    let keeps_all = env::var_os("RANDOM_KEEP").is_some();
    let (next, stopped) = (AtomicU64::new(first), AtomicU64::new(0));
    let work = || {
        let folder = tempfile::tempdir().expect("a scratch folder");
        let seeds = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let faults = seeds.take_while(|&seed| seed < first + count).filter_map(|seed| {
            let (name, source) = (format!("random{seed}.{extension}"), generate(seed));
            let status = compare_modes(&folder.path().join(&name), &source, seed % stride == 0);
            if keeps_all {
                keep(&name, &source);
            }
            stopped.fetch_add(u64::from(status == Ok(RUN_TIME_ERROR)), Ordering::Relaxed);
            status.err().map(|fault| format!("{}: {fault}", keep(&name, &source).display()))
        });
        faults.take(5).collect::<Vec<String>>()
    };
    let faults: Vec<String> = thread::scope(|scope| {
        let workers = thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..workers).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().expect("a worker's result")).collect()
    });
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    let stopped = stopped.into_inner();
    println!("{count} programs agree; {stopped} of them end in a run-time error");
    (count, stopped)
}

/// Returns the exit status on which the modes agree.
fn compare_modes(path: &Path, source: &str, translate: bool) -> Result<u8, String> {
    fs::write(path, source).expect("a writable scratch folder");
    let plain = run(&build(path, &["-O0"])?, Engine::Interp)?;
    let program = build(path, &["-O2"])?;
    let optimized = run(&program, Engine::Interp)?;
    if translate && run(&program, Engine::Eager)? != optimized {
        return Err("the translator and the interpreter differ".to_owned());
    }
    if (plain.status, &plain.log) != (optimized.status, &optimized.log) {
        return Err(format!(
            "-O0 ends with {:?}, optimised code with {:?}",
            plain.log, optimized.log
        ));
    }
    Printed::new(&optimized.output).agrees_with(&Printed::new(&plain.output))?;
    Ok(plain.status)
}

#[derive(Parser)]
#[command(no_binary_name = true)]
struct Flags {
    #[command(flatten)]
    build: BuildOptions,
    #[command(flatten)]
    run: RunOptions,
}

#[derive(PartialEq)]
struct Run {
    status: u8,
    output: String,
    log: String,
    instructions: u64,
}

fn build(path: &Path, flags: &[&str]) -> Result<Program, String> {
    let options = Flags::parse_from(flags).build;
    let mut messages = Vec::new();
    let mut reporter = Reporter::new(&mut messages, source::Style::Plain);
    let mut builder = Builder::new(&options.translate, 0, &mut reporter);
    let built = panic::catch_unwind(AssertUnwindSafe(|| {
        builder.program(&[path.to_owned()], &options.link).ok()
    }));
    built
        .ok()
        .flatten()
        .ok_or_else(|| format!("{} fails\n{}", flags[0], String::from_utf8_lossy(&messages)))
}

fn run(program: &Program, engine: Engine) -> Result<Run, String> {
    let mut options = Flags::parse_from(["--region=512K", "--max-instructions=2000000000"]).run;
    options.machine.engine = Some(engine);
    let (output, log) = (Capture::default(), Capture::default());
    let console = Console::new(io::empty(), output.clone(), log.clone());
    let host = Host { console, code_page: Default::default() };
    let step = run::prepare(program.member, program.libraries.clone(), host, Some(0), &options);
    let report = step
        .and_then(|step| run::execute(step, program, &[], &options))
        .map_err(Failure::into_text)?;
    let (status, log) = (run::exit_status(&report.outcome), log.take_text());
    if ![0, RUN_TIME_ERROR].contains(&status) {
        return Err(format!("the run ends with status {status}\n{log}"));
    }
    Ok(Run { status, output: output.take_text(), log, instructions: report.instructions })
}

fn keep(name: &str, source: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, source).expect("a writable target folder");
    path
}
