//! Writes the records of a load module, within the limits of program fetch.

use std::ops::{Range, RangeInclusive};

use super::record_type::{CESD, ENDS_MODULE, ENDS_SEGMENT, HAS_RLD, TEXT_FOLLOWS};
use super::{LoadModule, LoadSymbol, LoadSymbolKind, TextBlock, identification};
use crate::deck::{ESD_ITEM_LENGTH, Relocation, esd_item, symbol_type};
use crate::fields::Put;
use crate::rld;

/// From the least that IBM's linkage editor writes to a full track of a 3350.
pub const BLOCK_SIZES: RangeInclusive<usize> = 1024..=19069;
/// Fits a track of every disk from the 2314 on.
pub const DEFAULT_BLOCK_SIZE: usize = 6144;

/// Program fetch reads all but text into a buffer of 256 bytes, 16 of them the header.
const RLD_LIMIT: usize = 236;
const SECTIONS_PER_TEXT: usize = 60;
const SYMBOLS_PER_RECORD: usize = 15;

/// The blocks of a library member.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Records {
    /// In the order in which they are stored.
    pub blocks: Vec<Vec<u8>>,
    /// The index of the first text block, which the directory entry locates.
    pub first_text: usize,
}

/// The records of the root segment of `module`, whose text must start at address 0 and ascend.
/// No block is longer than `block_size`, which is one of [`BLOCK_SIZES`].
pub fn write(module: &LoadModule, block_size: usize) -> Records {
    let mut blocks = symbol_records(&module.symbols);
    blocks.extend(identification::write(module));
    let first_text = blocks.len() + 1;
    let Some(root) = module.segments.first() else { return Records { blocks, first_text } };
    let mut relocations = root.relocations.clone();
    relocations.sort_by_key(|item| item.address);
    let mut writer = TextWriter::new(module, &mut relocations, block_size, blocks);
    root.text.iter().for_each(|block| writer.block(block));
    writer.blocks[writer.last_control][0] |= ENDS_SEGMENT | ENDS_MODULE;
    Records { blocks: writer.blocks, first_text }
}

/// A section or common that takes storage.
struct Section {
    id: usize,
    start: u32,
    end: u32,
}

struct TextWriter<'a> {
    module: &'a LoadModule,
    /// In ascending order.
    sections: Vec<Section>,
    /// Those not yet written, in ascending order.
    relocations: &'a mut [Relocation],
    text_limit: u32,
    blocks: Vec<Vec<u8>>,
    /// The index of the latest control or RLD record.
    last_control: usize,
}

impl<'a> TextWriter<'a> {
    fn new(
        module: &'a LoadModule,
        relocations: &'a mut [Relocation],
        block_size: usize,
        blocks: Vec<Vec<u8>>,
    ) -> Self {
        let symbols = module.symbols.iter().zip(1..).filter(|(symbol, _)| symbol.extent() > 0);
        let mut sections: Vec<_> = symbols
            .map(|(it, id)| Section { id, start: it.address, end: it.address + it.extent() })
            .collect();
        sections.sort_unstable_by_key(|section| section.start);
        let text_limit = block_size.clamp(*BLOCK_SIZES.start(), *BLOCK_SIZES.end()) as u32 & !7;
        Self { module, sections, relocations, text_limit, blocks, last_control: 0 }
    }

    fn block(&mut self, block: &TextBlock) {
        let mut start = block.address;
        while start < block.end() {
            let end = self.record_end(start, block.end());
            self.control_record(start..end);
            let offsets = (start - block.address) as usize..(end - block.address) as usize;
            self.blocks.push(block.bytes[offsets].to_vec());
            self.rld_records(end);
            start = end;
        }
    }

    /// The sections from the one that holds `address` on.
    fn sections_from(&self, address: u32) -> &[Section] {
        let after = self.sections.partition_point(|section| section.start <= address);
        &self.sections[after.saturating_sub(1)..]
    }

    /// A record holds whole sections or a piece of one: IBM's linkage editor loses text when it
    /// reads any other mixture. Fetch relocates each record as it arrives, so none may end inside
    /// a constant.
    fn record_end(&self, start: u32, block_end: u32) -> u32 {
        let limit = block_end.min(start + self.text_limit);
        let sections = self.sections_from(start);
        let is_piece = sections.first().is_some_and(|first| first.start < start);
        let fits = |index, section: &Section| {
            !is_piece && index < SECTIONS_PER_TEXT && section.end <= limit
        };
        let mut later = sections.iter().enumerate().skip(1);
        let excluded = later.find(|&(index, section)| !fits(index, section));
        let end = excluded.map_or(limit, |(_, section)| section.start.min(limit));
        let before = self.relocations.iter().take_while(|item| item.address < end);
        let mut cut = before.filter(|item| item.address + u32::from(item.length) > end);
        cut.find(|item| item.address > start).map_or(end, |item| item.address)
    }

    fn control_record(&mut self, text: Range<u32>) {
        const READ_DATA: u8 = 0x06;
        const COMMAND_CHAINING: u8 = 0x40;
        let sections = self.sections_from(text.start);
        let sections = &sections[..sections.partition_point(|section| section.start < text.end)];
        let mut record = vec![TEXT_FOLLOWS, 0, 0, 0];
        record.put_u16(4 * sections.len());
        record.extend([0, 0, READ_DATA]);
        record.put_u24(text.start);
        record.extend([COMMAND_CHAINING, 0]);
        record.put_u16(text.len());
        for (index, &Section { id, start, .. }) in sections.iter().enumerate() {
            let end = sections.get(index + 1).map_or(text.end, |next| next.start);
            record.put_u16(id);
            record.put_u16((start.max(text.start)..end).len());
        }
        self.push_control(record);
    }

    /// Writes the items below `end`, grouped as the linkage editor groups them.
    fn rld_records(&mut self, end: u32) {
        let count = self.relocations.partition_point(|item| item.address < end);
        let items = self.relocations.split_off_mut(..count).unwrap_or_default();
        items.sort_by_key(|item| (item.section, item.target));
        for data in rld::write(items, RLD_LIMIT, |item| self.module.is_unresolved(item)) {
            let mut record = vec![HAS_RLD, 0, 0, 0, 0, 0];
            record.put_u16(data.len());
            record.extend([0; 8]);
            record.extend(data);
            self.push_control(record);
        }
    }

    fn push_control(&mut self, record: Vec<u8>) {
        self.last_control = self.blocks.len();
        self.blocks.push(record);
    }
}

fn symbol_records(symbols: &[LoadSymbol]) -> Vec<Vec<u8>> {
    let record = |(index, symbols): (usize, &[LoadSymbol])| {
        let mut record = vec![CESD, 0, 0, 0];
        record.put_u16(index * SYMBOLS_PER_RECORD + 1);
        record.put_u16(symbols.len() * ESD_ITEM_LENGTH);
        record.extend(symbols.iter().flat_map(symbol_item));
        record
    };
    symbols.chunks(SYMBOLS_PER_RECORD).enumerate().map(record).collect()
}

fn symbol_item(symbol: &LoadSymbol) -> Vec<u8> {
    let item = |code, last| esd_item(symbol.name, code, symbol.address, symbol.segment, last);
    match symbol.kind {
        LoadSymbolKind::Section { length } if symbol.name.is_blank() => {
            item(symbol_type::PC, length)
        }
        LoadSymbolKind::Section { length } => item(symbol_type::SD, length),
        LoadSymbolKind::Label { section } => item(symbol_type::LR, section.0.into()),
        LoadSymbolKind::Common { length } => item(symbol_type::CM, length),
        LoadSymbolKind::PseudoRegister { alignment, length } => esd_item(
            symbol.name,
            symbol_type::PR,
            symbol.address,
            alignment.saturating_sub(1),
            length,
        ),
        LoadSymbolKind::Unresolved { weak: false } => item(symbol_type::ER, 0),
        LoadSymbolKind::Unresolved { weak: true } => item(symbol_type::WX, 0),
        LoadSymbolKind::OverlayTable { length } => item(symbol_type::OVERLAY_TABLE, length),
        LoadSymbolKind::Null => item(symbol_type::NULL, 0),
    }
}
