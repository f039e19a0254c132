//! The control section being written: its bytes, and the references to be completed at the end.

use std::ops::Range;

use objfmt::deck::{
    self, Entry, EsdId, ObjectModule, Relocation, RelocationKind, SymbolKind, Text,
};
use rustc_hash::FxHashMap;
use s370::ebcdic::Name;
use s370::instruction::Instruction;

use super::TooLarge;
use crate::ir::{Data, Definition, Module, Symbol, Table};

/// The run-time library's routine for failed checks.
const TRAP_HANDLER: Name = Name::truncated("P@TRAP");

const LONGEST_SECTION: usize = (1 << 24) - 1;

pub struct Section {
    pub bytes: Vec<u8>,
    /// Where each symbol of the module is, once written. For a routine, its outer entry.
    pub symbols: Table<Symbol, Option<u32>>,
    /// What the bytes are, if a listing or assembler source is wanted.
    pub pieces: Option<Vec<(u32, Piece)>>,
    /// The entry points that no symbol stands for.
    pub labels: Vec<(Name, u32)>,
    references: Vec<Reference>,
    holes: Vec<Range<u32>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// Starts a page, and has no length.
    Page,
    Instruction,
    Half,
    Word,
    Data,
    /// Storage without text.
    Hole,
}

#[derive(Clone, Copy, Debug)]
pub enum Target {
    /// The start of this section.
    Origin,
    Symbol(Symbol),
    TrapHandler,
}

/// The constant of `length` bytes at `offset` gains the address of `target`.
struct Reference {
    offset: u32,
    length: u8,
    target: Target,
}

impl Section {
    pub fn new(module: &Module, note_pieces: bool) -> Self {
        Self {
            bytes: Vec::new(),
            symbols: Table::filled(module.symbols.len(), None),
            pieces: note_pieces.then(Vec::new),
            labels: Vec::new(),
            references: Vec::new(),
            holes: Vec::new(),
        }
    }

    pub fn offset(&self) -> u32 {
        self.bytes.len() as u32
    }

    pub fn note(&mut self, piece: Piece) {
        if let Some(pieces) = &mut self.pieces {
            pieces.push((self.bytes.len() as u32, piece));
        }
    }

    pub fn put(&mut self, piece: Piece, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.note(piece);
            self.bytes.extend(bytes);
        }
    }

    pub fn instruction(&mut self, instruction: Instruction) {
        self.note(Piece::Instruction);
        instruction.encode(&mut self.bytes);
    }

    pub fn word(&mut self, word: u32) {
        self.put(Piece::Word, &word.to_be_bytes());
    }

    pub fn data(&mut self, data: &Data) {
        let (start, mut done) = (self.offset(), 0);
        for hole in &data.holes {
            self.put(Piece::Data, &data.bytes[done..hole.start as usize]);
            self.put(Piece::Hole, &data.bytes[hole.start as usize..hole.end as usize]);
            self.holes.push(start + hole.start..start + hole.end);
            done = hole.end as usize;
        }
        self.put(Piece::Data, &data.bytes[done..]);
        for constant in &data.addresses {
            self.refer(start + constant.offset, constant.length, Target::Symbol(constant.target));
        }
    }

    pub fn address(&mut self, target: Target, addend: u32) {
        self.refer(self.offset(), 4, target);
        self.word(addend);
    }

    /// A byte of flags, and an address in the other three.
    pub fn flagged_address(&mut self, flags: u8, target: Target, addend: u32) {
        self.refer(self.offset() + 1, 3, target);
        self.put(Piece::Data, &(u32::from(flags) << 24 | addend).to_be_bytes());
    }

    fn refer(&mut self, offset: u32, length: u8, target: Target) {
        self.references.push(Reference { offset, length, target });
    }

    pub fn align(&mut self, boundary: usize) {
        let padding = self.bytes.len().next_multiple_of(boundary) - self.bytes.len();
        self.put(Piece::Data, &[0; 8][..padding]);
    }

    /// Completes the references, in `bytes` too.
    pub fn finish(&mut self, module: &Module) -> Result<ObjectModule, TooLarge> {
        if self.bytes.len() > LONGEST_SECTION {
            return Err(TooLarge::Module);
        }
        let mut object = ObjectModule::default();
        let kind = SymbolKind::Section { origin: 0, length: self.offset() };
        let section = object.add_symbol(module.name, kind).ok_or(TooLarge::Module)?;
        let mut outside = Outside::default();
        let mut identifiers = Table::filled(module.symbols.len(), section);
        for (symbol, data) in module.symbols.iter() {
            match (&data.definition, data.export, self.symbols[symbol]) {
                (&Definition::External { name, weak }, ..) => {
                    identifiers[symbol] =
                        outside.identify(&mut object, name, SymbolKind::External { weak })?;
                }
                (&Definition::Common { name, length }, ..) => {
                    identifiers[symbol] =
                        outside.identify(&mut object, name, SymbolKind::Common { length })?;
                }
                (&Definition::PseudoRegister { name, length }, ..) => {
                    let kind = SymbolKind::PseudoRegister { alignment: 1, length };
                    object.add_symbol(name, kind).ok_or(TooLarge::Module)?;
                }
                (_, Some(name), Some(address)) if name != module.name => {
                    object.labels.push(deck::Label { name, section, address });
                }
                _ => {}
            }
        }
        let labels = self.labels.iter();
        object.labels.extend(labels.map(|&(name, address)| deck::Label { name, section, address }));
        self.references.sort_by_key(|reference| reference.offset);
        for Reference { offset, length, target } in std::mem::take(&mut self.references) {
            let target = match target {
                Target::Origin => section,
                Target::TrapHandler => outside.identify(
                    &mut object,
                    TRAP_HANDLER,
                    SymbolKind::External { weak: false },
                )?,
                Target::Symbol(symbol) => {
                    let constant = &mut self.bytes[offset as usize..][..length.into()];
                    add_to(constant, self.symbols[symbol].unwrap_or(0));
                    identifiers[symbol]
                }
            };
            let kind = RelocationKind::A;
            object.relocations.push(Relocation {
                kind,
                target,
                section,
                address: offset,
                length,
                subtract: false,
            });
        }
        let is_main = module.start.is_some()
            || module.os_routine.as_ref().is_some_and(|routine| routine.start_up.is_some());
        object.entry = is_main.then_some(Entry::Address { section, address: 0 });
        let starts = [0].into_iter().chain(self.holes.iter().map(|hole| hole.end));
        let ends = self.holes.iter().map(|hole| hole.start).chain([self.offset()]);
        for (address, end) in starts.zip(ends).filter(|(start, end)| start < end) {
            let bytes = self.bytes[address as usize..end as usize].to_vec();
            object.text.push(Text { section, address, bytes });
        }
        Ok(object)
    }
}

/// The ESD items for what lies outside the section, each made once.
#[derive(Default)]
struct Outside(FxHashMap<(Name, bool), EsdId>);

impl Outside {
    fn identify(
        &mut self,
        object: &mut ObjectModule,
        name: Name,
        kind: SymbolKind,
    ) -> Result<EsdId, TooLarge> {
        let key = (name, matches!(kind, SymbolKind::Common { .. }));
        if let Some(&known) = self.0.get(&key) {
            return Ok(known);
        }
        let identifier = object.add_symbol(name, kind).ok_or(TooLarge::Module)?;
        self.0.insert(key, identifier);
        Ok(identifier)
    }
}

fn add_to(constant: &mut [u8], amount: u32) {
    let old = constant.iter().fold(0_u32, |sum, &byte| sum << 8 | u32::from(byte));
    constant.copy_from_slice(&old.wrapping_add(amount).to_be_bytes()[4 - constant.len()..]);
}
