//! Punches an object module.

use s370::ebcdic::{BLANK, Name};

use super::cards::{self, DATA_LIMIT, ESD_ITEM_LENGTH, symbol_type};
use super::{Entry, Label, ObjectModule, Symbol, SymbolKind, interface};
use crate::fields::{Put, set_number};
use crate::{CARD_LENGTH, rld};

const ESD_ITEMS_PER_CARD: usize = DATA_LIMIT / ESD_ITEM_LENGTH;

/// The cards of `module`: ESD, SYM, TXT, RLD and END.
pub fn write(module: &ObjectModule) -> Vec<u8> {
    let mut punch =
        Punch { cards: Vec::new(), deck_name: module.entry_names().next().unwrap_or(Name::BLANK) };
    for (index, symbols) in module.symbols.chunks(ESD_ITEMS_PER_CARD).enumerate() {
        let data: Vec<u8> = symbols.iter().flat_map(symbol_item).collect();
        punch.data_card(cards::ESD, None, Some(index * ESD_ITEMS_PER_CARD + 1), &data);
    }
    for labels in module.labels.chunks(ESD_ITEMS_PER_CARD) {
        let data: Vec<u8> = labels.iter().flat_map(label_item).collect();
        punch.data_card(cards::ESD, None, None, &data);
    }
    for data in interface::encode(&module.interfaces).chunks(DATA_LIMIT) {
        punch.data_card(cards::SYM, None, None, data);
    }
    for text in &module.text {
        for (index, data) in text.bytes.chunks(DATA_LIMIT).enumerate() {
            let address = text.address + (index * DATA_LIMIT) as u32;
            punch.data_card(cards::TXT, Some(address), Some(text.section.0.into()), data);
        }
    }
    for data in rld::write(&module.relocations, DATA_LIMIT, |_| false) {
        punch.data_card(cards::RLD, None, None, &data);
    }
    punch.end_card(module);
    punch.cards
}

struct Punch {
    cards: Vec<u8>,
    deck_name: Name,
}

impl Punch {
    fn data_card(&mut self, kind: [u8; 3], address: Option<u32>, id: Option<usize>, data: &[u8]) {
        let card = self.card(kind, address, id);
        set_number(&mut card[cards::COUNT..][..2], data.len() as u64);
        card[cards::DATA..][..data.len()].copy_from_slice(data);
    }

    fn end_card(&mut self, module: &ObjectModule) {
        let card = match module.entry {
            Some(Entry::Address { section, address }) => {
                self.card(cards::END, Some(address), Some(section.0.into()))
            }
            _ => self.card(cards::END, None, None),
        };
        if let Some(Entry::Name(name)) = module.entry {
            card[cards::DATA..][..8].copy_from_slice(&name.0);
        }
        if let Some(maker) = &module.translator {
            let (version, modification) = (maker.version % 100, maker.modification % 100);
            let date = maker.date % 100_000;
            let mut field = Vec::new();
            field.put_text(
                &format!("1{:10.10}{version:02}{modification:02}{date:05}", maker.name),
                20,
            );
            card[cards::TRANSLATOR_COUNT..][..field.len()].copy_from_slice(&field);
        }
    }

    /// Starts a card, with the deck's name and a sequence number in its last columns.
    fn card(&mut self, kind: [u8; 3], address: Option<u32>, id: Option<usize>) -> &mut [u8] {
        let start = self.cards.len();
        self.cards.resize(start + CARD_LENGTH, BLANK);
        let card = &mut self.cards[start..];
        card[0] = cards::MARK;
        card[1..4].copy_from_slice(&kind);
        if let Some(address) = address {
            set_number(&mut card[cards::ADDRESS..][..3], address.into());
        }
        if let Some(id) = id {
            set_number(&mut card[cards::ID..][..2], id as u64);
        }
        let number = start / CARD_LENGTH + 1;
        let digits = [1000, 100, 10, 1].map(|unit| 0xF0 + (number / unit % 10) as u8);
        card[cards::SEQUENCE..][..4].copy_from_slice(&self.deck_name.0[..4]);
        card[cards::SEQUENCE + 4..].copy_from_slice(&digits);
        card
    }
}

fn symbol_item(symbol: &Symbol) -> Vec<u8> {
    const NO_LENGTH: u32 = u32::from_be_bytes([0, BLANK, BLANK, BLANK]);
    let (code, address, flag, length) = match symbol.kind {
        SymbolKind::Section { origin, length } if symbol.name.is_blank() => {
            (symbol_type::PC, origin, BLANK, length)
        }
        SymbolKind::Section { origin, length } => (symbol_type::SD, origin, BLANK, length),
        SymbolKind::Common { length } => (symbol_type::CM, 0, BLANK, length),
        SymbolKind::PseudoRegister { alignment, length } => {
            (symbol_type::PR, 0, alignment.saturating_sub(1), length)
        }
        SymbolKind::External { weak: false } => (symbol_type::ER, 0, BLANK, NO_LENGTH),
        SymbolKind::External { weak: true } => (symbol_type::WX, 0, BLANK, NO_LENGTH),
    };
    cards::esd_item(symbol.name, code, address, flag, length)
}

fn label_item(label: &Label) -> Vec<u8> {
    cards::esd_item(label.name, symbol_type::LD, label.address, BLANK, label.section.0.into())
}
