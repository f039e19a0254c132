//! Shows a load module.

use objfmt::load::{LoadModule, LoadSymbol, Member};
use s370::ebcdic::CodePage;

use super::code::{self, Marks};

/// The length, entry point and attributes, for a line of the directory.
pub fn summary(module: &LoadModule) -> String {
    format!("{:06X}  {:06X}  {}", module.length, module.entry, attributes(module))
}

pub fn member(text: &mut String, member: &Member, blocks: &[Vec<u8>], code_page: CodePage) {
    let module = &member.module;
    *text += &linker::map(member, &[]);
    text.push('\n');
    if let Some(editor) = &module.editor {
        put!(text, "Linked by {editor}");
    }
    for (translator, sections) in &module.translators {
        let names: Vec<_> = sections
            .iter()
            .filter_map(|&id| module.symbol(id))
            .map(LoadSymbol::display_name)
            .collect();
        put!(text, "Translated by {translator}: {}", names.join(" "));
    }
    records(text, blocks);
    for (index, segment) in module.segments.iter().enumerate() {
        let mut marks = Marks::default();
        for symbol in module.symbols.iter().filter(|it| usize::from(it.segment) == index + 1) {
            marks.label(symbol.address, symbol.display_name());
        }
        for item in &segment.relocations {
            marks.constant(
                item,
                &module.symbol(item.target).map(LoadSymbol::display_name).unwrap_or_default(),
            );
        }
        put!(text, "\nText of segment {}", index + 1);
        for block in &segment.text {
            code::disassemble(text, block.address, &block.bytes, &marks, code_page);
        }
    }
}

fn attributes(module: &LoadModule) -> String {
    let chosen = module.attributes;
    let authorization = format!("AC={}", module.authorization);
    let words = [
        (chosen.reenterable, "RENT"),
        (chosen.reusable, "REUS"),
        (chosen.refreshable, "REFR"),
        (chosen.overlay, "OVLY"),
        (chosen.only_loadable, "OL"),
        (chosen.page_aligned, "PAGE"),
        (chosen.not_executable, "NX"),
        (chosen.not_editable, "NE"),
        (module.authorization != 0, &authorization),
    ];
    words.iter().filter(|(is_set, _)| *is_set).map(|(_, word)| *word).collect::<Vec<_>>().join(" ")
}

/// The runs of records of one type.
fn records(text: &mut String, blocks: &[Vec<u8>]) {
    let records: Vec<_> = objfmt::load::record_names(blocks).zip(blocks).collect();
    put!(text, "\nRecords      Bytes  Type");
    let mut first = 1;
    for run in records.chunk_by(|a, b| a.0 == b.0) {
        let bytes: usize = run.iter().map(|(_, block)| block.len()).sum();
        put!(text, "{:11} {bytes:6}  {}", super::span(first, run.len()), run[0].0);
        first += run.len();
    }
}
