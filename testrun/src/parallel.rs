//! Runs many tests at once.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use driver::failure::Failure;

use crate::{Settings, Test, Verdict};

/// Room for the assembler and the emulator, as on the main thread.
const STACK_BYTES: usize = 8 << 20;

/// How a run of tests gets on.
pub enum Event<'a> {
    /// This test's verdict is the next, and so many tests have ended.
    Awaited(&'a Test, usize),
    /// The test has ended, after this time.
    Ended(&'a Test, Duration, Verdict),
}

/// Runs the tests on `jobs` threads, or on one for each processor, and passes on their verdicts
/// in order.
pub fn run_all<'a>(
    tests: &'a [Test],
    settings: &Settings,
    jobs: Option<NonZero<usize>>,
    mut take: impl FnMut(Event<'a>) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let jobs = jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let next = AtomicUsize::new(0);
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for sender in vec![sender; jobs.min(tests.len())] {
            let next = &next;
            let work = move || loop {
                let (index, start) = (next.fetch_add(1, Ordering::Relaxed), Instant::now());
                let Some(verdict) = tests.get(index).map(|test| test.run(settings)) else {
                    break;
                };
                if sender.send((index, (start.elapsed(), verdict))).is_err() {
                    break;
                }
            };
            let started = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
            started.map_err(|cause| Failure::new(format!("cannot start a thread: {cause}")))?;
        }
        let mut early = BTreeMap::new();
        for (index, test) in tests.iter().enumerate() {
            take(Event::Awaited(test, index + early.len()))?;
            while !early.contains_key(&index) {
                early.extend([receiver.recv().map_err(|_| Failure::reported())?]);
            }
            early
                .remove(&index)
                .map_or(Ok(()), |(time, verdict)| take(Event::Ended(test, time, verdict)))?;
        }
        Ok(())
    })
}
