//! The linkage editor: a small program with the run-time library, and many modules.

use criterion::{BatchSize, Criterion};
use linker::{Contents, Input, Libraries, Options};
use objfmt::container::{XmitOptions, write_xmit};
use objfmt::deck;
use objfmt::load::{DEFAULT_BLOCK_SIZE, LoadLibrary};
use s370::ebcdic::Name;
use source::{SourceFile, Sources};

struct RunTime;

impl Libraries for RunTime {
    fn call(&self, name: Name) -> Result<Option<Input>, String> {
        Ok(runtime::find(name).map(|cards| input(name.to_string(), cards)))
    }

    fn include(&self, dd: Name, _: Option<Name>) -> Result<Input, String> {
        Err(format!("there is no {dd}"))
    }
}

fn input(name: String, cards: &[u8]) -> Input {
    Input { name, contents: Contents::Deck(deck::read(cards).expect("the deck is sound")) }
}

/// From cards to an XMIT file.
fn link(decks: Vec<Vec<u8>>) -> Vec<u8> {
    let inputs = decks.iter().enumerate().map(|(number, cards)| input(number.to_string(), cards));
    let outcome = linker::link(inputs.collect(), &RunTime, &Options::new(Name::truncated("BENCH")));
    assert_eq!(outcome.messages, []);
    let members = outcome.modules.into_iter().map(|linked| linked.member).collect();
    let options = XmitOptions {
        data_set: "BENCH".to_owned(),
        block_size: DEFAULT_BLOCK_SIZE,
        time: "1978".to_owned(),
    };
    write_xmit(&LoadLibrary { members }, &options)
}

fn one_line_program() -> Vec<Vec<u8>> {
    let mut sources = Sources::default();
    let file =
        sources.add(SourceFile::new("p.pas", "program p(output); begin writeln('hello') end."));
    let compilation =
        compiler::compile(&mut sources, file, &Default::default(), &mut |_, _| Err(String::new()));
    compilation.modules.iter().map(|module| deck::write(&module.object)).collect()
}

/// Modules of 1,000 bytes, each with 25 address constants and a call of the next.
fn ring(count: usize) -> Vec<Vec<u8>> {
    let module = |number| {
        let next = (number + 1) % count;
        let text = format!("M{number} CSECT\n DC V(M{next}),24A(M{number}),225F'1'\n END\n");
        let mut sources = Sources::default();
        let file = sources.add(SourceFile::new("m.asm", text));
        let assembly =
            assembler::assemble(&mut sources, file, &assembler::NoLibrary, &Default::default());
        deck::write(assembly.modules.first().expect("the source is sound"))
    };
    (0..count).map(module).collect()
}

fn benchmarks(criterion: &mut Criterion) {
    for (name, decks) in [
        ("one-line program", one_line_program()),
        ("1000 modules", ring(1000)),
        ("10000 modules", ring(10_000)),
    ] {
        criterion.bench_function(&format!("link/{name}"), |bencher| {
            bencher.iter_batched(|| decks.clone(), link, BatchSize::LargeInput);
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    benchmarks(&mut criterion);
    criterion.final_summary();
}
