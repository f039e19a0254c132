//! Sections and external symbols: all that an address can be relative to.

use objfmt::deck::{EsdId, ObjectModule, SymbolKind};
use rustc_hash::FxHashMap;
use s370::ebcdic::Name;
use source::{ExternalUse, Span};

use crate::Code;
use crate::expression::Value;
use crate::fault::{Fault, Result, fail};

/// The size of the 24-bit address space.
pub const ADDRESS_LIMIT: u32 = 1 << 24;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SectionId(usize);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Location {
    pub section: SectionId,
    pub offset: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SectionKind {
    Control,
    Dummy,
    Common,
    /// Defined by DXD.
    PseudoRegister,
    External,
}

#[derive(Debug)]
pub struct Section {
    pub name: String,
    pub kind: SectionKind,
    pub counter: u32,
    pub length: u32,
    pub alignment: u8,
    pub weak: bool,
    /// The assembled address, known once all lengths are.
    pub origin: u32,
    /// Present for those in the external symbol dictionary.
    pub esd: Option<EsdId>,
    /// For an external symbol, the statement that first names it.
    first_use: Option<Span>,
}

#[derive(Debug)]
pub struct Sections {
    all: Vec<Section>,
    by_name: FxHashMap<(SectionKind, String), SectionId>,
    /// The external symbol dictionary, in order.
    published: Vec<SectionId>,
}

impl SectionId {
    /// The control section without a name, in which an assembly starts.
    pub const PRIVATE_CODE: Self = Self(0);
}

impl Sections {
    pub fn new() -> Self {
        let mut sections =
            Self { all: Vec::new(), by_name: FxHashMap::default(), published: Vec::new() };
        sections.find_or_add(SectionKind::Control, "");
        sections
    }

    pub fn find(&self, kind: SectionKind, name: &str) -> Option<SectionId> {
        self.by_name.get(&(kind, name.to_owned())).copied()
    }

    pub fn find_or_add(&mut self, kind: SectionKind, name: &str) -> SectionId {
        *self.by_name.entry((kind, name.to_owned())).or_insert_with(|| {
            self.all.push(Section {
                name: name.to_owned(),
                kind,
                counter: 0,
                length: 0,
                alignment: 8,
                weak: false,
                origin: 0,
                esd: None,
                first_use: None,
            });
            SectionId(self.all.len() - 1)
        })
    }

    /// The external symbol `name`, which the statement at `span` names.
    pub fn use_external(&mut self, name: &str, span: Span) -> SectionId {
        let id = self.find_or_add(SectionKind::External, name);
        self[id].first_use.get_or_insert(span);
        id
    }

    pub fn external_uses(&self) -> Vec<ExternalUse> {
        let uses = self.all.iter().filter_map(|section| {
            let name = Name::truncated(&section.name);
            Some(ExternalUse { name, span: section.first_use?, help: None })
        });
        uses.collect()
    }

    /// Gives the section a place in the external symbol dictionary, unless it has one.
    pub fn publish(&mut self, id: SectionId) -> Result<()> {
        if self[id].esd.is_none() {
            let Ok(number) = i16::try_from(self.published.len() + 1) else {
                fail!(Code::Limit, "a module holds at most {} external symbols", i16::MAX);
            };
            self[id].esd = Some(EsdId(number.unsigned_abs()));
            self.published.push(id);
            external_name(&self[id].name)?;
        }
        Ok(())
    }

    pub fn control_sections(&self) -> impl Iterator<Item = SectionId> {
        self.published.iter().copied().filter(|&id| self[id].kind == SectionKind::Control)
    }

    /// Places the control sections one after the other, on doublewords.
    pub fn assign_origins(&mut self, start: u32) -> Result<()> {
        let mut next = start;
        for id in self.control_sections().collect::<Vec<_>>() {
            self[id].origin = next.next_multiple_of(8);
            next = self[id].origin + self[id].length;
            if next > ADDRESS_LIMIT {
                fail!(Code::Limit, "the control sections together are larger than 16 MB");
            }
        }
        Ok(())
    }

    /// The assembled value: that with every section at its origin.
    pub fn assembled(&self, value: &Value) -> i32 {
        let origins =
            value.terms.iter().map(|&(id, times)| (self[id].origin as i32).wrapping_mul(times));
        origins.fold(value.offset, i32::wrapping_add)
    }

    pub fn address(&self, location: Location) -> u32 {
        self[location.section].origin + location.offset
    }

    /// A module that has the dictionary, and nothing else yet.
    pub fn dictionary(&self) -> ObjectModule {
        let mut module = ObjectModule::default();
        for &id in &self.published {
            let &Section { ref name, origin, length, alignment, weak, .. } = &self[id];
            let kind = match self[id].kind {
                SectionKind::Control => SymbolKind::Section { origin, length },
                SectionKind::Common => SymbolKind::Common { length },
                SectionKind::External => SymbolKind::External { weak },
                SectionKind::Dummy | SectionKind::PseudoRegister => {
                    SymbolKind::PseudoRegister { alignment, length }
                }
            };
            module.add_symbol(Name::truncated(name), kind);
        }
        module
    }
}

pub fn external_name(name: &str) -> Result<Name> {
    name.parse().map_err(|_| {
        Fault::new(
            Code::External,
            format!("the external name `{name}` is longer than eight characters"),
        )
    })
}

impl std::ops::Index<SectionId> for Sections {
    type Output = Section;

    fn index(&self, id: SectionId) -> &Section {
        &self.all[id.0]
    }
}

impl std::ops::IndexMut<SectionId> for Sections {
    fn index_mut(&mut self, id: SectionId) -> &mut Section {
        &mut self.all[id.0]
    }
}
