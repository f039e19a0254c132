//! Random Pascal/R programs must print what a model of sets and nested loops computes.
//!
//! Each piece of a program is made together with its meaning in the model. `RANDOM_PROGRAMS` and
//! `RANDOM_SEED` hold here too.

mod expressions;
mod model;
mod statements;

use std::env;

use compiler::Dialect;
use s370emu::cpu::Engine;

use crate::chance::Random;
use crate::{RUN_TIME_ERROR, build, keep, run};

const DEFAULT_COUNT: u64 = 8;

#[test]
fn random_updates_and_queries_agree_with_the_model() {
    let setting = |name: &str| env::var(name).ok().map(|text| text.parse().expect("a number"));
    let first = setting("RANDOM_SEED").unwrap_or(0);
    for seed in first..first + setting("RANDOM_PROGRAMS").unwrap_or(DEFAULT_COUNT) {
        let trial = statements::trial(Random(seed));
        let level = if seed % 3 == 0 { 0 } else { 2 };
        let ran = build("relations.pas", &trial.source, level, Dialect::PascalR)
            .and_then(|program| run(&program, Engine::Interp));
        let fault = match ran {
            Err(fault) => fault,
            Ok(ran) => {
                let mut printed = ran.output.lines();
                match trial.lines.iter().find(|line| printed.next() != Some(line)) {
                    Some(line) => format!("it does not print `{line}`\n{}", ran.log),
                    None if !trial.ends_in_conflict && ran.status == 0 => continue,
                    None if trial.ends_in_conflict
                        && ran.status == RUN_TIME_ERROR
                        && ran.log.contains("two different elements") =>
                    {
                        continue;
                    }
                    None => format!("it ends with status {}\n{}", ran.status, ran.log),
                }
            }
        };
        panic!("{}: {fault}", keep(&format!("relations{seed}.pas"), &trial.source).display());
    }
}
