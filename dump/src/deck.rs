//! Shows an object deck.

use objfmt::CARD_LENGTH;
use objfmt::deck::{
    DeckItem, Description, Entry, EsdId, InterfaceRole, ObjectModule, Symbol, SymbolKind,
};
use s370::ebcdic::CodePage;

use super::code::{self, Marks};

/// The runs of cards of one type.
pub fn cards(text: &mut String, bytes: &[u8]) {
    let kind = |card: &[u8]| match card {
        [0x02, kind @ ..] => code::printable(&kind[..3], CodePage::default()),
        _ => "control statement".to_owned(),
    };
    let kinds: Vec<_> = bytes.chunks_exact(CARD_LENGTH).map(kind).collect();
    put!(text, "Cards        Type");
    let mut first = 1;
    for run in kinds.chunk_by(|a, b| a == b) {
        put!(text, "{:11}  {}", super::span(first, run.len()), run[0]);
        first += run.len();
    }
}

pub fn items(text: &mut String, items: &[DeckItem], code_page: CodePage) {
    let mut number = 0;
    for item in items {
        match item {
            DeckItem::Statement(statement) => {
                put!(text, "\nCard {}: {}", statement.card, statement.text.trim())
            }
            DeckItem::Module(module) => {
                number += 1;
                put!(text, "\nModule {number}");
                heading(text, module);
                symbols(text, module);
                interfaces(text, module);
                relocations(text, module);
                sections(text, module, code_page);
            }
        }
    }
}

fn heading(text: &mut String, module: &ObjectModule) {
    if let Some(translator) = &module.translator {
        put!(text, "Translated by {translator}");
    }
    match module.entry {
        Some(Entry::Address { section, address }) => {
            put!(text, "Entry point {address:06X} in {}", name(module, section))
        }
        Some(Entry::Name(name)) => put!(text, "Entry point {name}"),
        None => {}
    }
}

fn symbols(text: &mut String, module: &ObjectModule) {
    put!(text, "\n  ID  Type  Name      Address  Length");
    for (id, Symbol { name, kind }) in (1..).zip(&module.symbols) {
        let (kind, details) = match *kind {
            SymbolKind::Section { origin, length } => {
                (if name.is_blank() { "PC" } else { "SD" }, format!("{origin:06X}   {length:06X}"))
            }
            SymbolKind::Common { length } => ("CM", format!("         {length:06X}")),
            SymbolKind::PseudoRegister { alignment, length } => {
                ("PR", format!("         {length:06X}  aligned on {alignment}"))
            }
            SymbolKind::External { weak } => (if weak { "WX" } else { "ER" }, String::new()),
        };
        put!(text, "{}", format!("{id:4}  {kind}    {name:8}  {details}").trim_end());
    }
    for label in &module.labels {
        put!(
            text,
            "      LD    {:8}  {:06X}   in {}",
            label.name,
            label.address,
            name(module, label.section)
        );
    }
}

fn interfaces(text: &mut String, module: &ObjectModule) {
    for interface in &module.interfaces {
        let role = match interface.role {
            InterfaceRole::RoutineDefined => "Defines the routine",
            InterfaceRole::RoutineUsed => "Uses the routine",
            InterfaceRole::ProgramGlobals => "Global variables of the program",
            InterfaceRole::ModuleGlobals => "Global variables of the module",
            _ => continue,
        };
        put!(text, "\n{role} {}", interface.spelling);
        interface.items.iter().for_each(|item| put!(text, "  {}", item.text));
    }
    let descriptions: Vec<_> = module.interfaces.iter().filter_map(Description::decode).collect();
    if !descriptions.is_empty() {
        put!(text, "\n   Line  Description");
    }
    for description in descriptions {
        put!(text, "{:7}  {}", description.origin.line, description.declaration());
    }
}

fn relocations(text: &mut String, module: &ObjectModule) {
    if !module.relocations.is_empty() {
        put!(text, "\nAddress  In section  Relocation");
    }
    for item in &module.relocations {
        let (sign, constant) = (
            if item.subtract { '-' } else { '+' },
            code::constant(item, &name(module, item.target)),
        );
        put!(text, "{:06X}   {:10}  {sign}{constant}", item.address, name(module, item.section));
    }
}

fn sections(text: &mut String, module: &ObjectModule, code_page: CodePage) {
    let mut marks: Vec<_> = module.symbols.iter().map(|_| Marks::default()).collect();
    for label in &module.labels {
        marks[label.section.index()].label(label.address, label.name.to_string());
    }
    for item in &module.relocations {
        marks[item.section.index()].constant(item, &name(module, item.target));
    }
    for pieces in module.text.chunk_by(|a, b| a.section == b.section) {
        let section = pieces[0].section;
        put!(text, "\nText of {}", name(module, section));
        for piece in pieces {
            code::disassemble(
                text,
                piece.address,
                &piece.bytes,
                &marks[section.index()],
                code_page,
            );
        }
    }
}

fn name(module: &ObjectModule, id: EsdId) -> String {
    match module.symbol(id) {
        Some(symbol) if symbol.name.is_blank() => format!("ID {}", id.0),
        Some(symbol) => symbol.name.to_string(),
        None => String::new(),
    }
}
