//! Gives every section, common and pseudo-register its place.

use objfmt::ADDRESS_LIMIT;
use s370::ebcdic::Name;

use crate::resolve::{Meaning, Reference, SymbolId, Table};
use crate::{Code, Problem};

pub const SECTION_ALIGNMENT: u32 = 8;
const PAGE: u32 = 4096;

pub struct Layout {
    /// By symbol. For a pseudo-register its offset; 0 for an unresolved name.
    addresses: Vec<u32>,
    pub length: u32,
    pub pseudo_register_length: u32,
}

/// What ORDER and PAGE statements ask for.
#[derive(Default)]
pub struct Wishes {
    pub first: Vec<Name>,
    pub on_pages: Vec<Name>,
}

impl Layout {
    /// First what `wishes` name, then the sections in input order, then the commons.
    pub fn new(
        table: &Table,
        wishes: &Wishes,
        messages: &mut Vec<Problem>,
    ) -> Result<Self, Problem> {
        let first = find_all(table, &wishes.first, messages);
        let on_pages = find_all(table, &wishes.on_pages, messages);
        let sections = table.sections.iter().map(|section| section.symbol);
        let all = (0..table.symbols.len()).map(SymbolId);
        let mut addresses = vec![None; table.symbols.len()];
        let mut end = 0u64;
        for symbol in first.into_iter().chain(sections).chain(all) {
            if let (None, Some(length)) = (addresses[symbol.0], extent(table, symbol)) {
                let alignment = if on_pages.contains(&symbol) { PAGE } else { SECTION_ALIGNMENT };
                let start = end.next_multiple_of(alignment.into());
                (addresses[symbol.0], end) = (Some(start as u32), start + u64::from(length));
            }
        }
        let length = end.next_multiple_of(SECTION_ALIGNMENT.into());
        if length >= ADDRESS_LIMIT.into() {
            return Err(too_large(table, length));
        }
        let addresses = addresses.into_iter().map(Option::unwrap_or_default).collect();
        let mut layout = Self { addresses, length: length as u32, pseudo_register_length: 0 };
        layout.place_labels_and_registers(table)?;
        Ok(layout)
    }

    pub fn address(&self, symbol: SymbolId) -> u32 {
        self.addresses[symbol.0]
    }

    pub fn value(&self, reference: Reference) -> u32 {
        self.address(reference.symbol).wrapping_add(reference.offset)
    }

    fn place_labels_and_registers(&mut self, table: &Table) -> Result<(), Problem> {
        for (index, symbol) in table.symbols.iter().enumerate() {
            match symbol.meaning {
                Meaning::Label { section, offset } => {
                    let symbol = table.sections[section].symbol;
                    self.addresses[index] =
                        self.value(Reference { symbol, offset }) % ADDRESS_LIMIT;
                }
                Meaning::PseudoRegister { alignment, length } => {
                    let offset =
                        self.pseudo_register_length.next_multiple_of(alignment.max(1).into());
                    self.addresses[index] = offset;
                    self.pseudo_register_length = offset.saturating_add(length);
                    if self.pseudo_register_length >= ADDRESS_LIMIT {
                        return Err(Problem::fatal(
                            Code::TooLarge,
                            "the pseudo-registers need more than 16 MB",
                        ));
                    }
                }
                Meaning::Undefined | Meaning::Section(_) => {}
            }
        }
        Ok(())
    }
}

/// The length of a section or common.
fn extent(table: &Table, symbol: SymbolId) -> Option<u32> {
    match table[symbol].meaning {
        Meaning::Section(index) => Some(table.sections[index].length),
        Meaning::Undefined => table[symbol].common.map(|(length, _)| length),
        _ => None,
    }
}

fn find_all(table: &Table, names: &[Name], messages: &mut Vec<Problem>) -> Vec<SymbolId> {
    let find = |&name: &Name| {
        let found = table.find(name).filter(|&symbol| extent(table, symbol).is_some());
        if found.is_none() {
            messages.push(Problem::warning(
                Code::NoEffect,
                format!("ORDER or PAGE names {name}, which is not a section or common"),
            ));
        }
        found
    };
    names.iter().filter_map(find).collect()
}

fn too_large(table: &Table, length: u64) -> Problem {
    let all = (0..table.symbols.len()).map(SymbolId);
    let mut parts: Vec<_> =
        all.filter_map(|symbol| Some((extent(table, symbol)?, symbol))).collect();
    parts.sort_by_key(|&(length, _)| std::cmp::Reverse(length));
    let notes = parts.iter().take(3).filter_map(|&(length, symbol)| {
        let module =
            table.section_of(symbol).map(|it| it.module).or(table[symbol].common.map(|it| it.1))?;
        let name = table[symbol].name;
        let name = if name.is_blank() { "an unnamed part".to_owned() } else { name.to_string() };
        Some(format!("{name} in {} has {length} bytes", table.input_of(module)))
    });
    Problem::fatal(
        Code::TooLarge,
        format!("the module needs {length} bytes, but 24-bit addresses reach only 16 MB"),
    )
    .with_notes(notes)
}
