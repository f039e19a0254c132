//! Builds the load module: its dictionary, and its text with every constant filled in.

use std::ops::Range;

use objfmt::deck::{EsdId, Relocation, RelocationKind, Translator};
use objfmt::load::{LoadModule, LoadSymbol, LoadSymbolKind, Segment, TextBlock};

use crate::layout::{Layout, SECTION_ALIGNMENT};
use crate::resolve::{Meaning, Reference, Section, SymbolId, Table};
use crate::{Code, Placement, Problem};

/// A gap in the text below this size is filled with zeros, which saves a record.
const SMALLEST_HOLE: u32 = 1024;
const SYMBOL_LIMIT: usize = i16::MAX as usize;

/// All of the module but its entry point and attributes.
pub fn module(
    table: &Table,
    layout: &Layout,
    messages: &mut Vec<Problem>,
) -> Result<LoadModule, Problem> {
    if table.symbols.len() > SYMBOL_LIMIT {
        let count = table.symbols.len();
        return Err(Problem::fatal(
            Code::TooLarge,
            format!(
                "there are {count} external symbols, but a module can have only {SYMBOL_LIMIT}"
            ),
        ));
    }
    let mut root = Segment { text: empty_blocks(table, layout)?, relocations: Vec::new() };
    for section in &table.sections {
        let start = layout.address(section.symbol);
        for (offset, bytes) in &section.text {
            if let Some(place) = root.bytes_mut(start + offset, bytes.len()) {
                place.copy_from_slice(bytes);
            }
        }
        for &(item, target) in &section.constants {
            let item = Relocation {
                target: target.map_or(EsdId(0), |target| id(target.symbol)),
                section: id(section.symbol),
                address: start + item.address,
                ..item
            };
            messages.extend(relocate(&mut root, item, target, layout).err().map(|value| {
                let (input, length) = (table.input_of(section.module), item.length);
                Problem::error(Code::TooLarge, format!("{value} does not fit the {length}-byte pseudo-register constant at offset {:06X} in {input}", item.address - start))
            }));
        }
    }
    Ok(LoadModule {
        symbols: (0..table.symbols.len())
            .map(|index| symbol(table, layout, SymbolId(index)))
            .collect(),
        segments: vec![root],
        length: layout.length,
        translators: translators(table),
        ..LoadModule::default()
    })
}

pub fn placements(table: &Table, layout: &Layout) -> Vec<Placement> {
    let placement = |section: &Section| {
        let source = &table.modules[section.module.0].source;
        Placement {
            input: source.input.clone(),
            module: source.index,
            section: section.id_in_module,
            symbol: id(section.symbol),
            address: layout.address(section.symbol),
            is_called: source.is_called,
        }
    };
    let mut placements: Vec<_> = table.sections.iter().map(placement).collect();
    placements.sort_by_key(|placement| placement.address);
    placements
}

fn id(symbol: SymbolId) -> EsdId {
    EsdId(symbol.0 as u16 + 1)
}

/// Blocks of zeros that cover all text and constants. Program fetch wants one at address 0.
fn empty_blocks(table: &Table, layout: &Layout) -> Result<Vec<TextBlock>, Problem> {
    let mut spans: Vec<Range<u32>> = Vec::new();
    for section in &table.sections {
        let start = layout.address(section.symbol);
        let text = section.text.iter().map(|(offset, bytes)| (*offset, bytes.len() as u32));
        let constants =
            section.constants.iter().map(|(item, _)| (item.address, item.length.into()));
        for (offset, length) in text.chain(constants).filter(|&(_, length)| length > 0) {
            if offset.saturating_add(length) > section.length {
                let input = table.input_of(section.module);
                return Err(Problem::fatal(
                    Code::Input,
                    format!("{input} has text or a constant outside its section"),
                ));
            }
            spans.push(start + offset..start + offset + length);
        }
    }
    if spans.is_empty() {
        return Err(Problem::fatal(
            Code::Empty,
            "there is nothing to link: no input has any code or data",
        ));
    }
    spans.sort_unstable_by_key(|span| span.start);
    let mut blocks = Vec::new();
    let zeros = |span: Range<u32>| TextBlock { address: span.start, bytes: vec![0; span.len()] };
    let mut open = 0..SECTION_ALIGNMENT;
    for span in spans {
        if span.start >= open.end + SMALLEST_HOLE {
            let start = span.start - span.start % SECTION_ALIGNMENT;
            blocks.push(zeros(std::mem::replace(&mut open, start..start)));
        }
        open.end = open.end.max(span.end.next_multiple_of(SECTION_ALIGNMENT));
    }
    blocks.push(zeros(open));
    Ok(blocks)
}

/// Fills in one constant. The error is an offset or length that the constant is too short for.
fn relocate(
    root: &mut Segment,
    item: Relocation,
    target: Option<Reference>,
    layout: &Layout,
) -> Result<(), u32> {
    let value = match target {
        Some(target) if item.kind == RelocationKind::A => layout.value(target),
        Some(target) => layout.address(target.symbol),
        None => layout.pseudo_register_length,
    };
    if let Some(constant) = root.bytes_mut(item.address, item.length.into()) {
        // As with IBM's linkage editor, only in an A constant does the assembled value count.
        if item.kind != RelocationKind::A {
            constant.fill(0);
        }
        item.adjust(constant, value);
    }
    root.relocations.push(item);
    let is_address = matches!(item.kind, RelocationKind::A | RelocationKind::V);
    let fits = value.checked_shr(8 * u32::from(item.length)).is_none_or(|excess| excess == 0);
    if is_address || fits { Ok(()) } else { Err(value) }
}

fn symbol(table: &Table, layout: &Layout, symbol: SymbolId) -> LoadSymbol {
    let (kind, segment) = match (table[symbol].meaning, table[symbol].common) {
        (Meaning::Section(index), _) => {
            (LoadSymbolKind::Section { length: table.sections[index].length }, 1)
        }
        (Meaning::Label { section, .. }, _) => {
            (LoadSymbolKind::Label { section: id(table.sections[section].symbol) }, 1)
        }
        (Meaning::PseudoRegister { alignment, length }, _) => {
            (LoadSymbolKind::PseudoRegister { alignment, length }, 0)
        }
        (Meaning::Undefined, Some((length, _))) => (LoadSymbolKind::Common { length }, 1),
        (Meaning::Undefined, None) => {
            (LoadSymbolKind::Unresolved { weak: table[symbol].users.is_empty() }, 0)
        }
    };
    LoadSymbol { name: table[symbol].name, kind, address: layout.address(symbol), segment }
}

fn translators(table: &Table) -> Vec<(Translator, Vec<EsdId>)> {
    let mut groups: Vec<(Translator, Vec<EsdId>)> = Vec::new();
    for section in &table.sections {
        let Some(translator) = &table.modules[section.module.0].translator else { continue };
        match groups.last_mut() {
            Some((last, sections)) if last == translator => sections.push(id(section.symbol)),
            _ => groups.push((translator.clone(), vec![id(section.symbol)])),
        }
    }
    groups
}
