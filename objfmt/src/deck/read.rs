//! Reads decks as IBM's translators punch them, and checks all that the linker relies on.

use s370::ebcdic::{BLANK, CodePage, Name};
use s370::transfer::without_card_padding;

use super::cards::{self, DATA_LIMIT, ESD_ITEM_LENGTH, symbol_type};
use super::{
    Entry, EsdId, Label, ObjectModule, Relocation, RelocationKind, Symbol, SymbolKind, Text,
    Translator, interface,
};
use crate::fields::Fields;
use crate::{CARD_LENGTH, Error, Place, Result, rld};

/// One of the things that a deck holds in sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DeckItem {
    /// The cards up to an END card.
    Module(ObjectModule),
    /// A card for the linkage editor, such as INCLUDE or NAME.
    Statement(Statement),
}

/// A card between modules that is not an object card: a linkage editor control statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// Its number in the deck, counting from 1.
    pub card: usize,
    /// Columns 1 to 72, without trailing blanks.
    pub text: String,
}

/// Whether `bytes` are meant as a deck: an object card, perhaps after control statements.
pub fn is_deck(bytes: &[u8]) -> bool {
    let first = bytes.chunks(CARD_LENGTH).find(|card| !is_statement(card));
    let kinds = [cards::ESD, cards::SYM, cards::TXT, cards::RLD, cards::END];
    matches!(first, Some(&[cards::MARK, a, b, c, ..]) if kinds.contains(&[a, b, c]))
}

/// All modules and control statements of a file of cards, in order. A transfer's padding
/// may follow the last card.
pub fn read(bytes: &[u8]) -> Result<Vec<DeckItem>> {
    let bytes = Some(without_card_padding(bytes)).filter(|it| !it.is_empty()).unwrap_or(bytes);
    let mut items = Vec::new();
    let mut open: Option<ModuleReader> = None;
    for (number, card) in (1..).zip(bytes.chunks(CARD_LENGTH)) {
        let at = |offset| Spot { card: number, offset };
        if card.len() < CARD_LENGTH {
            return Err(at(card.len()).error("the file ends in the middle of a card"));
        } else if card[0] == cards::MARK && card[1..4] == cards::END {
            items.push(DeckItem::Module(open.take().unwrap_or_default().end(card, number)?));
        } else if card[0] == cards::MARK {
            open.get_or_insert_default().card(card, number).map_err(on_card(number))?;
        } else if card[..cards::SEQUENCE].iter().all(|&byte| byte == BLANK) {
            continue;
        } else if open.is_none() && is_statement(card) {
            let text = Fields::new(card).text(cards::SEQUENCE)?;
            items.push(DeckItem::Statement(Statement { card: number, text }));
        } else {
            let found = card[0];
            return Err(
                at(0).error(format!("an object card starts with X'02', not X'{found:02X}'"))
            );
        }
    }
    match open {
        Some(_) => Err(Error::new("the deck ends without an END card")
            .within(Place::Card(bytes.len() / CARD_LENGTH))),
        None => Ok(items),
    }
}

/// The module of a deck that holds nothing else.
pub fn read_module(bytes: &[u8]) -> Result<ObjectModule> {
    match <[DeckItem; 1]>::try_from(read(bytes)?) {
        Ok([DeckItem::Module(module)]) => Ok(module),
        _ => Err(Error::new("the deck should hold exactly one module")),
    }
}

fn is_statement(card: &[u8]) -> bool {
    const ASTERISK: u8 = 0x5C;
    matches!(card, [BLANK | ASTERISK, ..]) && card.iter().all(|&byte| byte >= BLANK)
}

/// Where an item was punched.
#[derive(Clone, Copy)]
struct Spot {
    card: usize,
    offset: usize,
}

impl Spot {
    fn error(self, problem: impl Into<String>) -> Error {
        Error::new(problem).within(Place::Column(self.offset + 1)).within(Place::Card(self.card))
    }
}

/// Turns the offset of an error into a card and column.
fn on_card(card: usize) -> impl Fn(Error) -> Error {
    move |error| match error.places[..] {
        [Place::Offset(offset)] => Spot { card, offset }.error(error.problem),
        _ => error.within(Place::Card(card)),
    }
}

/// The cards so far. They come in any order, so they can be checked only at END.
#[derive(Default)]
struct ModuleReader<'a> {
    /// By the identifiers on the cards, which may have gaps.
    symbols: Vec<Option<Symbol>>,
    labels: Vec<(Spot, Label)>,
    text: Vec<(usize, EsdId, u32, &'a [u8])>,
    relocations: Vec<(Spot, Relocation)>,
    sym_data: Vec<u8>,
    last_sym_card: usize,
}

impl<'a> ModuleReader<'a> {
    fn card(&mut self, card: &'a [u8], number: usize) -> Result<()> {
        let id = Fields::at(card, cards::ID).u16()?;
        match [card[1], card[2], card[3]] {
            cards::ESD => {
                // Some translators do not count the unused end of the last item.
                let length = data_length(card)?.next_multiple_of(ESD_ITEM_LENGTH);
                self.esd_items(Fields::at(card, cards::DATA).part(length)?, id, number)?;
            }
            cards::TXT => {
                let address = Fields::at(card, cards::ADDRESS).u24()?;
                let bytes = &card[cards::DATA..][..data_length(card)?];
                self.text.push((number, EsdId(id), address, bytes));
            }
            cards::RLD => {
                let data = Fields::at(card, cards::DATA).part(data_length(card)?)?;
                rld::read(data, |item, offset| {
                    self.relocations.push((Spot { card: number, offset }, item));
                })?;
            }
            cards::SYM => {
                self.sym_data.extend(&card[cards::DATA..][..data_length(card)?]);
                self.last_sym_card = number;
            }
            kind => {
                let kind = CodePage::Cp1047.decode_bytes(&kind);
                let problem = format!("the card type {kind:?} is not ESD, SYM, TXT, RLD or END");
                return Err(Fields::at(card, 1).error(problem));
            }
        }
        Ok(())
    }

    fn esd_items(&mut self, mut data: Fields, first_id: u16, card: usize) -> Result<()> {
        let mut id = usize::from(first_id);
        while !data.is_empty() {
            let (item, name) = (data.clone(), data.name()?);
            let (type_field, code) = (data.clone(), data.u8()?);
            let (address, flag, length) = (data.u24()?, data.u8()?, data.u24()?);
            let kind = match code {
                symbol_type::LD => {
                    let label = Label { name, section: EsdId(length as u16), address };
                    self.labels.push((Spot { card, offset: item.offset() }, label));
                    continue;
                }
                symbol_type::SD | symbol_type::PC => {
                    Some(SymbolKind::Section { origin: address, length })
                }
                symbol_type::CM => Some(SymbolKind::Common { length }),
                symbol_type::PR if matches!(flag, 0 | 1 | 3 | 7) => {
                    Some(SymbolKind::PseudoRegister { alignment: flag + 1, length })
                }
                symbol_type::PR => return Err(item.error("the alignment is not 1, 2, 4 or 8")),
                symbol_type::ER => Some(SymbolKind::External { weak: false }),
                symbol_type::WX => Some(SymbolKind::External { weak: true }),
                symbol_type::NULL => None,
                _ => return Err(type_field.error(format!("X'{code:02X}' is not a symbol type"))),
            };
            if !(1..=i16::MAX as usize).contains(&id) {
                return Err(item.error(format!("{id} is not a valid symbol identifier")));
            }
            self.symbols.resize(self.symbols.len().max(id), None);
            let name = if code == symbol_type::PC { Name::BLANK } else { name };
            let symbol = kind.map(|kind| Symbol { name, kind });
            if std::mem::replace(&mut self.symbols[id - 1], symbol).is_some() {
                return Err(
                    item.error(format!("identifier {id} is defined twice; is END missing?"))
                );
            }
            id += 1;
        }
        Ok(())
    }

    fn end(mut self, card: &[u8], number: usize) -> Result<ObjectModule> {
        if card[cards::LATE_LENGTH] == 0 {
            self.set_late_length(Fields::at(card, cards::LATE_LENGTH + 1).u24()?);
        }
        let dictionary = Dictionary::new(&self.symbols);
        let interfaces = interface::decode(&self.sym_data).map_err(|_| {
            Error::new("the interface descriptions on the SYM cards are damaged")
                .within(Place::Card(self.last_sym_card))
        })?;
        Ok(ObjectModule {
            symbols: self.symbols.iter().flatten().copied().collect(),
            labels: self.checked_labels(&dictionary)?,
            text: self.checked_text(&dictionary)?,
            relocations: self.checked_relocations(&dictionary)?,
            entry: entry(card, number, &dictionary)?,
            translator: translator(card),
            interfaces,
        })
    }

    /// One-pass compilers punch a section's ESD item before they know its length.
    fn set_late_length(&mut self, late_length: u32) {
        let lengthless = self.symbols.iter_mut().enumerate().filter_map(|(index, symbol)| {
            match &mut symbol.as_mut()?.kind {
                SymbolKind::Section { length: length @ 0, .. } => Some((index, length)),
                _ => None,
            }
        });
        let has_text = |index| self.text.iter().any(|(_, id, ..)| id.index() == index);
        if let Some((_, length)) = lengthless.max_by_key(|&(index, _)| has_text(index)) {
            *length = late_length;
        }
    }

    fn checked_labels(&self, dictionary: &Dictionary) -> Result<Vec<Label>> {
        let check = |&(spot, label): &(Spot, Label)| {
            // An EQU can place an entry name outside its section.
            Ok(Label { section: dictionary.section(label.section, spot)?, ..label })
        };
        self.labels.iter().map(check).collect()
    }

    /// Joins cards that continue each other.
    fn checked_text(&self, dictionary: &Dictionary) -> Result<Vec<Text>> {
        let mut pieces: Vec<Text> = Vec::new();
        for &(card, id, address, bytes) in &self.text {
            let section = dictionary.section(id, Spot { card, offset: cards::ID })?;
            dictionary.holds(id, address, bytes.len(), Spot { card, offset: cards::ADDRESS })?;
            match pieces.last_mut() {
                Some(last)
                    if last.section == section
                        && last.address + last.bytes.len() as u32 == address =>
                {
                    last.bytes.extend_from_slice(bytes);
                }
                _ => pieces.push(Text { section, address, bytes: bytes.to_vec() }),
            }
        }
        Ok(pieces)
    }

    fn checked_relocations(&self, dictionary: &Dictionary) -> Result<Vec<Relocation>> {
        let check = |&(spot, item): &(Spot, Relocation)| {
            let section = dictionary.section(item.section, spot)?;
            dictionary.holds(item.section, item.address, item.length.into(), spot)?;
            let target = match item.kind {
                RelocationKind::Cxd => EsdId(0),
                _ => dictionary.find(item.target, spot)?.0,
            };
            Ok(Relocation { section, target, ..item })
        };
        self.relocations.iter().map(check).collect()
    }
}

/// For each identifier on the cards, its symbol and its identifier once the gaps are closed.
struct Dictionary(Vec<Option<(EsdId, Symbol)>>);

impl Dictionary {
    fn new(symbols: &[Option<Symbol>]) -> Self {
        let mut ids = (1..).map(EsdId);
        Self(symbols.iter().map(|&symbol| symbol.and_then(|it| Some((ids.next()?, it)))).collect())
    }

    fn find(&self, id: EsdId, spot: Spot) -> Result<(EsdId, Symbol)> {
        let found = self.0.get(id.index()).copied().flatten();
        found.ok_or_else(|| spot.error(format!("no ESD card defines identifier {}", id.0)))
    }

    fn section(&self, id: EsdId, spot: Spot) -> Result<EsdId> {
        match self.find(id, spot)? {
            (id, Symbol { kind: SymbolKind::Section { .. }, .. }) => Ok(id),
            (_, Symbol { name, .. }) => {
                Err(spot.error(format!("identifier {} ({name}) is not a control section", id.0)))
            }
        }
    }

    fn holds(&self, id: EsdId, address: u32, count: usize, spot: Spot) -> Result<()> {
        match self.find(id, spot)?.1 {
            Symbol { name, kind: SymbolKind::Section { origin, length } }
                if address < origin || address + count as u32 > origin + length =>
            {
                Err(spot.error(format!(
                    "{count} bytes at {address:06X} lie outside section {name}, \
                     which has {length} bytes from {origin:06X}"
                )))
            }
            _ => Ok(()),
        }
    }
}

fn data_length(card: &[u8]) -> Result<usize> {
    let field = Fields::at(card, cards::COUNT);
    match field.clone().count()? {
        length @ ..=DATA_LIMIT => Ok(length),
        length => Err(field.error(format!("a card holds {DATA_LIMIT} bytes, not {length}"))),
    }
}

fn entry(card: &[u8], number: usize, dictionary: &Dictionary) -> Result<Option<Entry>> {
    const BLANK_ID: u16 = u16::from_be_bytes([BLANK; 2]);
    let mut fields = Fields::at(card, cards::ID);
    let (id, name) = (fields.u16()?, fields.name()?);
    if matches!(id, 0 | BLANK_ID) {
        return Ok((name.0[0] > BLANK).then_some(Entry::Name(name)));
    }
    let spot = Spot { card: number, offset: cards::ID };
    if let (_, Symbol { name, kind: SymbolKind::External { .. } }) =
        dictionary.find(EsdId(id), spot)?
    {
        return Ok(Some(Entry::Name(name)));
    }
    let section = dictionary.section(EsdId(id), spot)?;
    let address = Fields::at(card, cards::ADDRESS).u24()?;
    dictionary.holds(EsdId(id), address, 0, Spot { card: number, offset: cards::ADDRESS })?;
    Ok(Some(Entry::Address { section, address }))
}

/// Older decks have free text in these columns, so anything malformed counts as absent.
fn translator(card: &[u8]) -> Option<Translator> {
    let mut fields = Fields::at(card, cards::TRANSLATOR_COUNT);
    let mut text = |length| fields.text(length).ok();
    text(1).filter(|count| count == "1" || count == "2")?;
    Some(Translator {
        name: text(10)?,
        version: text(2)?.parse().ok()?,
        modification: text(2)?.parse().ok()?,
        date: text(5)?.parse().ok()?,
    })
}
