//! Turns a load module back into an object module, to link it again or to punch it.

use super::{LoadModule, LoadSymbol, LoadSymbolKind, Segment};
use crate::deck::{
    Entry, EsdId, Label, ObjectModule, Relocation, RelocationKind, Symbol, SymbolKind, Text,
};
use crate::{Error, Result};

impl LoadModule {
    /// One object module with all sections at their present addresses, which links to the same
    /// program. Constants refer to entry names and commons by name, so that those can be
    /// replaced. An overlay structure is dropped, with its tables.
    pub fn to_object(&self) -> Result<ObjectModule> {
        if self.attributes.not_editable || self.symbols.is_empty() {
            return Err(Error::new("the module was linked as not editable: it has no symbols"));
        }
        let mut object = ObjectModule::default();
        let ids = self.copy_symbols(&mut object);
        for (index, segment) in self.segments.iter().enumerate() {
            let mut segment = segment.clone();
            for item in std::mem::take(&mut segment.relocations) {
                object.relocations.extend(self.unlink(item, &mut segment, &ids)?);
            }
            for (section, id) in self.sections(&ids) {
                if self.segments.len() == 1 || usize::from(section.segment) == index + 1 {
                    object.text.extend(text_of(section, id, &segment));
                }
            }
        }
        object.text.sort_by_key(|text| text.address);
        let in_root = |section: &LoadSymbol| section.segment <= 1 && section.holds(self.entry);
        let entry = self.sections(&ids).find(|(section, _)| in_root(section));
        object.entry = entry.map(|(_, section)| Entry::Address { section, address: self.entry });
        object.translator = self.translators.first().map(|(translator, _)| translator.clone());
        Ok(object)
    }

    /// Returns the new identifier of each symbol. Sections come first, in the order of their
    /// addresses, since a link lays them out as it meets them.
    fn copy_symbols(&self, object: &mut ObjectModule) -> Vec<Option<EsdId>> {
        let mut is_target = vec![false; self.symbols.len()];
        for item in self.segments.iter().flat_map(|segment| &segment.relocations) {
            if let Some(is_target) = is_target.get_mut(item.target.index()) {
                *is_target = true;
            }
        }
        let mut order: Vec<_> = self.symbols.iter().enumerate().collect();
        order.sort_by_key(|(_, it)| {
            (
                !matches!(it.kind, LoadSymbolKind::Section { .. }),
                it.segment,
                it.address,
                it.extent(),
            )
        });
        let mut ids = vec![None; self.symbols.len()];
        for (index, &LoadSymbol { name, kind, address, .. }) in order {
            let kind = match kind {
                LoadSymbolKind::Section { length } => {
                    SymbolKind::Section { origin: address, length }
                }
                LoadSymbolKind::Common { length } => SymbolKind::Common { length },
                LoadSymbolKind::PseudoRegister { alignment, length } => {
                    SymbolKind::PseudoRegister { alignment, length }
                }
                LoadSymbolKind::Unresolved { weak } => SymbolKind::External { weak },
                LoadSymbolKind::Label { section } => {
                    let owner = new_id(&ids, section).filter(|&id| is_section(object.symbol(id)));
                    object.labels.extend(owner.map(|section| Label { name, section, address }));
                    if !is_target[index] {
                        continue;
                    }
                    SymbolKind::External { weak: false }
                }
                LoadSymbolKind::OverlayTable { .. } | LoadSymbolKind::Null => continue,
            };
            ids[index] = object.add_symbol(name, kind);
        }
        ids
    }

    fn sections(&self, ids: &[Option<EsdId>]) -> impl Iterator<Item = (&LoadSymbol, EsdId)> {
        let symbols =
            self.symbols.iter().zip(ids).filter_map(|(symbol, id)| Some((symbol, (*id)?)));
        symbols.filter(|(symbol, _)| matches!(symbol.kind, LoadSymbolKind::Section { .. }))
    }

    /// Takes from a constant in `segment` what the link added to it, and returns its item for
    /// the object module; none if it belongs to an overlay table.
    fn unlink(
        &self,
        item: Relocation,
        segment: &mut Segment,
        ids: &[Option<EsdId>],
    ) -> Result<Option<Relocation>> {
        let lacks =
            |what| Error::new(format!("the constant at {:06X} has no {what}", item.address));
        let section = match self.symbol(item.section) {
            Some(LoadSymbol { kind: LoadSymbolKind::OverlayTable { .. }, .. }) => return Ok(None),
            Some(section) if section.holds(item.address) => new_id(ids, item.section),
            _ => None,
        };
        let section = section.ok_or_else(|| lacks("section"))?;
        let constant =
            segment.bytes_mut(item.address, item.length.into()).ok_or_else(|| lacks("text"))?;
        if item.kind == RelocationKind::Cxd {
            constant.fill(0);
            return Ok(Some(Relocation { section, target: EsdId(0), ..item }));
        }
        let symbol_and_id = self.symbol(item.target).zip(new_id(ids, item.target));
        let (symbol, target) = symbol_and_id.ok_or_else(|| lacks("symbol"))?;
        if !matches!(symbol.kind, LoadSymbolKind::Section { .. }) {
            item.adjust(constant, symbol.address.wrapping_neg());
        }
        Ok(Some(Relocation { section, target, ..item }))
    }
}

fn new_id(ids: &[Option<EsdId>], old: EsdId) -> Option<EsdId> {
    *ids.get(old.index())?
}

fn is_section(symbol: Option<&Symbol>) -> bool {
    matches!(symbol, Some(Symbol { kind: SymbolKind::Section { .. }, .. }))
}

fn text_of(section: &LoadSymbol, id: EsdId, segment: &Segment) -> impl Iterator<Item = Text> {
    segment.text.iter().filter_map(move |block| {
        let start = section.address.max(block.address);
        let end = (section.address + section.extent()).min(block.end());
        let offsets = (start - block.address) as usize..end.checked_sub(block.address)? as usize;
        let bytes = block.bytes.get(offsets).filter(|bytes| !bytes.is_empty())?;
        Some(Text { section: id, address: start, bytes: bytes.to_vec() })
    })
}
