//! The compiler: a program of 20,000 lines, with and without the optimiser.

use compiler::Options;
use criterion::Criterion;
use source::{SourceFile, Sources};

const ROUTINES: usize = 2000;

fn large_program() -> String {
    let routine = |n: usize| {
        format!(
            "procedure p{n}(var t: integer);
             var i, j: integer;
             begin j := {n};
               for i := 1 to 50 do
                 if a[i] > j then a[i] := (a[i] + t * {n}) mod 1009
                 else case i mod 3 of 0: j := j + 1; 1: t := t + a[i]; 2: a[i] := j div 2 end;
               while j > 10 do j := j div 3;
               t := (t + j) mod 997; p{}(t)
             end;\n\n",
            n - 1
        )
    };
    let routines: String = (1..=ROUTINES).map(routine).collect();
    format!(
        "program large(input, output);
         var a: array [1..50] of integer; t: integer;
         procedure p0(var t: integer); begin end;
         {routines}
         begin read(t); p{ROUTINES}(t); writeln(t) end."
    )
}

fn compile(criterion: &mut Criterion) {
    let text = large_program();
    let mut group = criterion.benchmark_group("compile 20,000 lines");
    group.sample_size(10);
    for (name, optimize) in [("optimised", true), ("-O0", false)] {
        let options = Options { optimize, ..Options::default() };
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                let mut sources = Sources::default();
                let file = sources.add(SourceFile::new("large.pas", text.as_str()));
                let compilation =
                    compiler::compile(&mut sources, file, &options, &mut |_, _| Err(String::new()));
                assert!(!compilation.has_errors());
                compilation
            });
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    compile(&mut criterion);
    criterion.final_summary();
}
