//! What the records and the directory entry of a load module say.

use s370::ebcdic::Name;

use crate::deck::{EsdId, Relocation, RelocationKind, Translator};

/// A linked program. All its addresses count from the start of the module.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LoadModule {
    /// The composite dictionary (CESD), in the order of the identifiers.
    pub symbols: Vec<LoadSymbol>,
    /// Segment 1, the root, comes first. Only an overlay module has more.
    pub segments: Vec<Segment>,
    /// The storage that the module needs, with its commons and its longest overlay path.
    pub length: u32,
    pub entry: u32,
    pub attributes: Attributes,
    /// The code of `SETCODE AC(n)`.
    pub authorization: u8,
    /// The linkage editor that made the module.
    pub editor: Option<Translator>,
    /// The translators that made its sections.
    pub translators: Vec<(Translator, Vec<EsdId>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LoadSymbol {
    pub name: Name,
    pub kind: LoadSymbolKind,
    /// For a pseudo-register, its offset; 0 for an unresolved name.
    pub address: u32,
    /// The number of the overlay segment, from 1; 0 for a symbol that has no storage.
    pub segment: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoadSymbolKind {
    /// SD, or PC when the name is blank.
    Section {
        length: u32,
    },
    /// LR: an entry name.
    Label {
        section: EsdId,
    },
    Common {
        length: u32,
    },
    PseudoRegister {
        alignment: u8,
        length: u32,
    },
    /// An ER, or a WX when weak, that nothing defined.
    Unresolved {
        weak: bool,
    },
    /// The segment table (at address 0) or an entry table of an overlay module.
    OverlayTable {
        length: u32,
    },
    /// An identifier that is not in use.
    Null,
}

/// What is loaded in one piece.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Segment {
    pub text: Vec<TextBlock>,
    /// The constants in this text, which holds their values for a module at address 0.
    pub relocations: Vec<Relocation>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextBlock {
    pub address: u32,
    pub bytes: Vec<u8>,
}

/// The attributes that are chosen; those that follow from the contents are not kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Attributes {
    pub reenterable: bool,
    pub reusable: bool,
    pub refreshable: bool,
    pub overlay: bool,
    /// The module may be named by LOAD, but not by LINK, XCTL or EXEC.
    pub only_loadable: bool,
    /// The link had errors.
    pub not_executable: bool,
    /// The module cannot be linked again.
    pub not_editable: bool,
}

impl LoadModule {
    /// Program fetch: reads the segment with this `number` (1 for the root) into `storage`,
    /// the module's `length` bytes, which the program sees at the address `origin`.
    ///
    /// Bytes without text stay as they are. The reader and the linker make no text outside
    /// `length`; any such is left out.
    pub fn fetch(&self, number: u8, origin: u32, storage: &mut [u8]) {
        fn range(storage: &mut [u8], address: u32, length: usize) -> Option<&mut [u8]> {
            storage.get_mut(address as usize..)?.get_mut(..length)
        }
        let Some(segment) = self.segments.get(usize::from(number).wrapping_sub(1)) else { return };
        for block in &segment.text {
            if let Some(bytes) = range(storage, block.address, block.bytes.len()) {
                bytes.copy_from_slice(&block.bytes);
            }
        }
        for item in segment.relocations.iter().filter(|item| self.moves_with_module(item)) {
            if let Some(constant) = range(storage, item.address, item.length.into()) {
                item.adjust(constant, origin);
            }
        }
    }

    /// The storage of the module after the fetch of its root to the address `origin`.
    pub fn image(&self, origin: u32) -> Vec<u8> {
        let mut storage = vec![0; self.length as usize];
        self.fetch(1, origin, &mut storage);
        storage
    }

    pub fn symbol(&self, id: EsdId) -> Option<&LoadSymbol> {
        self.symbols.get(id.index())
    }

    /// The section or entry name `name`.
    pub fn definition(&self, name: Name) -> Option<&LoadSymbol> {
        self.symbols.iter().find(|symbol| {
            symbol.name == name
                && matches!(
                    symbol.kind,
                    LoadSymbolKind::Section { .. } | LoadSymbolKind::Label { .. }
                )
        })
    }

    /// The sections and commons that hold `address`: one at most, unless segments overlay there.
    pub fn sections_at(&self, address: u32) -> impl Iterator<Item = &LoadSymbol> {
        self.symbols.iter().filter(move |symbol| {
            address.checked_sub(symbol.address).is_some_and(|offset| offset < symbol.extent())
        })
    }

    pub fn is_unresolved(&self, item: &Relocation) -> bool {
        let kind = self.symbol(item.target).map(|symbol| symbol.kind);
        matches!(kind, Some(LoadSymbolKind::Unresolved { .. }))
    }

    /// Whether the constant is an address inside the module.
    pub fn moves_with_module(&self, item: &Relocation) -> bool {
        matches!(item.kind, RelocationKind::A | RelocationKind::V) && !self.is_unresolved(item)
    }
}

impl LoadSymbol {
    /// How many bytes of the module's storage the symbol occupies.
    pub fn extent(&self) -> u32 {
        match self.kind {
            LoadSymbolKind::Section { length }
            | LoadSymbolKind::Common { length }
            | LoadSymbolKind::OverlayTable { length } => length,
            _ => 0,
        }
    }
}
