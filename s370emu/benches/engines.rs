//! Guest instructions per second on each engine, once a program is warm.

#[path = "../tests/cpu/program.rs"]
mod program;

use criterion::{BenchmarkId, Criterion, Throughput};
use s370emu::cpu::{Engine, Machine, Stop};

/// Each runs for ever.
const PROGRAMS: [(&str, &str); 4] = [
    ("sieve", include_str!("programs/sieve.asm")),
    ("calls", include_str!("programs/calls.asm")),
    ("reals", include_str!("programs/reals.asm")),
    ("decimal", include_str!("programs/decimal.asm")),
];
const BUDGET: u64 = 1_000_000;

fn warm_programs(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("engines");
    group.throughput(Throughput::Elements(BUDGET));
    for (name, source) in PROGRAMS {
        for (engine_name, engine) in [("interp", Engine::Interp), ("jit", Engine::Jit)] {
            let mut machine = Machine::new(engine);
            program::load(&mut machine, source);
            group.bench_function(BenchmarkId::new(name, engine_name), |bencher| {
                bencher.iter(|| assert_eq!(machine.run(BUDGET), Stop::BudgetSpent));
            });
        }
    }
    group.finish();
}

fn start_up(criterion: &mut Criterion) {
    criterion.bench_function("start-up", |bencher| {
        bencher.iter(|| {
            let mut machine = Machine::new(Engine::Jit);
            machine.write(0x8000, &[0x0A, 0x03]);
            machine.jump(0x8000);
            machine.run(1)
        });
    });
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    warm_programs(&mut criterion);
    start_up(&mut criterion);
    criterion.final_summary();
}
