//! The module map and cross-reference.

use std::fmt::{self, Write};

use objfmt::deck::{EsdId, Relocation, RelocationKind};
use objfmt::load::{LoadModule, LoadSymbol, LoadSymbolKind, Member};
use rustc_hash::FxHashMap;

use crate::Placement;

/// The map of `member`. It names the input of each section that `placements` has.
pub fn map(member: &Member, placements: &[Placement]) -> String {
    let placements = placements.iter().map(|placement| (placement.symbol, placement)).collect();
    Map { member, module: &member.module, placements }.to_string()
}

struct Map<'a> {
    member: &'a Member,
    module: &'a LoadModule,
    placements: FxHashMap<EsdId, &'a Placement>,
}

impl fmt::Display for Map<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let LoadModule { length, entry, .. } = self.module;
        writeln!(f, "Module {}: length {length:06X}, entry point {entry:06X}", self.member.name)?;
        for alias in &self.member.aliases {
            writeln!(f, "Alias {}: entry point {:06X}", alias.name, alias.entry)?;
        }
        table(f, "Address  Length  Type  Name         From", self.storage())?;
        table(f, "Offset   Length  Type  Pseudo-register", self.pseudo_registers())?;
        table(f, "Type  Unresolved", self.unresolved())?;
        table(f, "Address  Type  In section  Refers to  In section", self.cross_reference())
    }
}

impl Map<'_> {
    fn symbols(&self) -> impl Iterator<Item = (EsdId, &LoadSymbol)> {
        (1..=u16::MAX).map(EsdId).zip(&self.module.symbols)
    }

    /// Each section, followed by its entry names.
    fn storage(&self) -> impl Iterator<Item = String> {
        let mut rows: Vec<_> = self.symbols().filter(|(_, symbol)| symbol.segment > 0).collect();
        rows.sort_by_key(|&(id, symbol)| {
            let (owner_id, owner) = self.owner(id).unwrap_or((id, symbol));
            (owner.segment, owner.address, owner.extent(), owner_id, owner_id != id, symbol.address)
        });
        rows.into_iter().map(|(id, symbol)| {
            let (address, length, name) = (symbol.address, symbol.extent(), symbol.display_name());
            let kind = match symbol.kind {
                LoadSymbolKind::Label { .. } => {
                    return format!("{address:06X}           LR      {name}");
                }
                LoadSymbolKind::Common { .. } => "CM",
                LoadSymbolKind::Section { .. } if !symbol.name.is_blank() => "SD",
                _ => "PC",
            };
            let mut row = format!("{address:06X}   {length:06X}  {kind}    {name:13}");
            if let Some(placement) = self.placements.get(&id) {
                row += &placement.input;
                row += if placement.is_called { " (library call)" } else { "" };
            } else if self.module.attributes.overlay {
                _ = write!(row, "segment {}", symbol.segment);
            }
            row
        })
    }

    fn pseudo_registers(&self) -> impl Iterator<Item = String> {
        self.module.symbols.iter().filter_map(|symbol| match symbol.kind {
            LoadSymbolKind::PseudoRegister { length, .. } => {
                Some(format!("{:06X}   {length:06X}  PR    {}", symbol.address, symbol.name))
            }
            _ => None,
        })
    }

    fn unresolved(&self) -> impl Iterator<Item = String> {
        self.module.symbols.iter().filter_map(|symbol| match symbol.kind {
            LoadSymbolKind::Unresolved { weak } => {
                Some(format!("{}    {}", if weak { "WX" } else { "ER" }, symbol.name))
            }
            _ => None,
        })
    }

    /// The constants that lead out of their own section.
    fn cross_reference(&self) -> impl Iterator<Item = String> {
        let row = |item: &Relocation| {
            let (section, target) =
                (self.module.symbol(item.section)?, self.module.symbol(item.target)?);
            let (owner_id, owner) = self.owner(item.target)?;
            let home = match owner.kind {
                _ if owner_id == item.section => return None,
                LoadSymbolKind::Unresolved { .. } => "(unresolved)".to_owned(),
                LoadSymbolKind::PseudoRegister { .. } => String::new(),
                _ => owner.display_name(),
            };
            let kind = match item.kind {
                RelocationKind::V => 'V',
                RelocationKind::Q => 'Q',
                _ => 'A',
            };
            let (section, target) = (section.display_name(), target.display_name());
            Some(format!("{:06X}   {kind}     {section:10}  {target:9}  {home}", item.address))
        };
        self.module.segments.iter().flat_map(move |segment| {
            let mut rows: Vec<_> = segment.relocations.iter().filter_map(row).collect();
            rows.sort();
            rows
        })
    }

    /// The section of an entry name; any other symbol itself.
    fn owner(&self, id: EsdId) -> Option<(EsdId, &LoadSymbol)> {
        let id = match self.module.symbol(id)?.kind {
            LoadSymbolKind::Label { section } => section,
            _ => id,
        };
        Some((id, self.module.symbol(id)?))
    }
}

/// Writes nothing if there are no rows.
fn table(f: &mut fmt::Formatter, heading: &str, rows: impl Iterator<Item = String>) -> fmt::Result {
    for (index, row) in rows.enumerate() {
        if index == 0 {
            writeln!(f, "\n{heading}")?;
        }
        writeln!(f, "{}", row.trim_end())?;
    }
    Ok(())
}
