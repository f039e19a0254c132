//! Random Pascal programs must behave alike with and without the optimiser, and on both engines.
//!
//! `RANDOM_PROGRAMS` sets how many are tried and `RANDOM_SEED` the first seed. A program that
//! shows a difference is left in Cargo's folder for temporary files.

mod dump;
mod generate;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicU64, Ordering};
use std::{env, fs, thread};

use dump::Printed;

const DEFAULT_COUNT: u64 = 120;
const RUN_TIME_ERROR: i32 = 8;

#[test]
fn random_programs_behave_alike_in_every_mode() {
    let setting = |name: &str| env::var(name).ok().map(|text| text.parse().expect("a number"));
    let first = setting("RANDOM_SEED").unwrap_or(0);
    let count = setting("RANDOM_PROGRAMS").unwrap_or(DEFAULT_COUNT);
    let (next, stopped) = (AtomicU64::new(first), AtomicU64::new(0));
    let work = || {
        let folder = tempfile::tempdir().expect("a scratch folder");
        let seeds = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let faults = seeds.take_while(|&seed| seed < first + count).filter_map(|seed| {
            let source = generate::program(seed);
            let status = compare_modes(folder.path(), &source);
            stopped.fetch_add(u64::from(status == Ok(RUN_TIME_ERROR)), Ordering::Relaxed);
            status.err().map(|fault| format!("{}: {fault}", keep(seed, &source).display()))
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
    assert!(count < DEFAULT_COUNT || (count / 20..count * 2 / 3).contains(&stopped));
}

/// Returns the exit status on which the modes agree.
fn compare_modes(folder: &Path, source: &str) -> Result<i32, String> {
    fs::write(folder.join("random.pas"), source).expect("a writable scratch folder");
    let plain = run(folder, &["-O0", "--engine", "interp"])?;
    let optimized = run(folder, &["--engine", "interp"])?;
    let translated = run(folder, &["--engine", "jit"])?;
    if translated != optimized {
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

#[derive(PartialEq)]
struct Run {
    status: i32,
    output: String,
    /// The job log without the warnings of the compiler.
    log: String,
    instructions: u64,
}

fn run(folder: &Path, flags: &[&str]) -> Result<Run, String> {
    let done = Command::new(env!("CARGO_BIN_EXE_p8000"))
        .args(["run", "random.pas", "--region", "1M", "--stats", "stats.json"])
        .args(["--max-instructions", "200000000"])
        .args(flags)
        .env("SOURCE_DATE_EPOCH", "0")
        .current_dir(folder)
        .output()
        .expect("p8000 starts");
    let log = String::from_utf8_lossy(&done.stderr);
    let Some(status @ (0 | RUN_TIME_ERROR)) = done.status.code() else {
        return Err(format!("{flags:?} gives {}\n{log}", done.status));
    };
    let stats = fs::read(folder.join("stats.json")).expect("the statistics");
    let stats: serde_json::Value = serde_json::from_slice(&stats).expect("JSON");
    Ok(Run {
        status,
        output: String::from_utf8_lossy(&done.stdout).into_owned(),
        log: log.lines().last().filter(|_| status != 0).unwrap_or_default().to_owned(),
        instructions: stats["instructions"].as_u64().expect("a count of instructions"),
    })
}

fn keep(seed: u64, source: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("random{seed}.pas"));
    fs::write(&path, source).expect("a writable target folder");
    path
}
