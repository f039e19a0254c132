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
    /// Where execution starts.
    pub entry: u32,
    /// Those in the directory entry.
    pub attributes: Attributes,
    /// The code of `SETCODE AC(n)`.
    pub authorization: u8,
    /// The linkage editor that made the module.
    pub editor: Option<Translator>,
    /// The translators that made its sections.
    pub translators: Vec<(Translator, Vec<EsdId>)>,
}

/// An item of the composite external symbol dictionary (CESD).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LoadSymbol {
    /// Blank for private code and blank common.
    pub name: Name,
    /// Its type, with the fields of that type.
    pub kind: LoadSymbolKind,
    /// For a pseudo-register, its offset; 0 for an unresolved name.
    pub address: u32,
    /// The number of the overlay segment, from 1; 0 for a symbol that has no storage.
    pub segment: u8,
}

/// The types of CESD item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoadSymbolKind {
    /// SD, or PC when the name is blank.
    Section {
        /// In bytes.
        length: u32,
    },
    /// LR: an entry name.
    Label {
        /// The section that holds it.
        section: EsdId,
    },
    /// CM; a blank name means blank common.
    Common {
        /// In bytes.
        length: u32,
    },
    /// PR: a field of the pseudo-register vector, at the symbol's address.
    PseudoRegister {
        /// 1, 2, 4 or 8.
        alignment: u8,
        /// In bytes.
        length: u32,
    },
    /// An ER, or a WX when weak, that nothing defined.
    Unresolved {
        /// It was a WX.
        weak: bool,
    },
    /// The segment table (at address 0) or an entry table of an overlay module.
    OverlayTable {
        /// In bytes.
        length: u32,
    },
    /// An identifier that is not in use.
    Null,
}

/// What is loaded in one piece.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Segment {
    /// Its contents. Storage that no block covers has no initial value.
    pub text: Vec<TextBlock>,
    /// The constants in this text, which holds their values for a module at address 0.
    pub relocations: Vec<Relocation>,
}

/// A run of bytes of a module, as they are when it is loaded at address 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextBlock {
    /// Of the first byte.
    pub address: u32,
    /// Instructions or data.
    pub bytes: Vec<u8>,
}

/// The attributes that are chosen; those that follow from the contents are not kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Attributes {
    /// RENT: several tasks may run one copy at once.
    pub reenterable: bool,
    /// REUS: one copy may be run again.
    pub reusable: bool,
    /// REFR: a fresh copy may replace it at any time.
    pub refreshable: bool,
    /// OVLY: segments other than the root are loaded on demand.
    pub overlay: bool,
    /// The module may be named by LOAD, but not by LINK, XCTL or EXEC.
    pub only_loadable: bool,
    /// The module must be loaded at a multiple of 4,096.
    pub page_aligned: bool,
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

    /// The symbol with this identifier, if there is one.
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
        self.symbols.iter().filter(move |symbol| symbol.holds(address))
    }

    /// Whether the constant refers to a name that nothing defined.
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
    /// The name, or what the linkage editor's map calls a section that has none.
    pub fn display_name(&self) -> String {
        match self.kind {
            LoadSymbolKind::OverlayTable { .. } if self.address == 0 => "$SEGTAB".to_owned(),
            LoadSymbolKind::OverlayTable { .. } => "$ENTAB".to_owned(),
            LoadSymbolKind::Section { .. } if self.name.is_blank() => "$PRIVATE".to_owned(),
            LoadSymbolKind::Common { .. } if self.name.is_blank() => "$BLANKCOM".to_owned(),
            _ => self.name.to_string(),
        }
    }

    /// Whether `address` lies in the storage that the symbol stands for.
    pub fn holds(&self, address: u32) -> bool {
        address.checked_sub(self.address).is_some_and(|offset| offset < self.extent())
    }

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

impl Segment {
    /// The text at `address`, if one block has all of it. The blocks must ascend.
    pub fn bytes_mut(&mut self, address: u32, length: usize) -> Option<&mut [u8]> {
        let index = self.text.partition_point(|block| block.address <= address).checked_sub(1)?;
        let block = &mut self.text[index];
        block.bytes.get_mut(address.checked_sub(block.address)? as usize..)?.get_mut(..length)
    }
}

impl TextBlock {
    /// The address after the last byte.
    pub fn end(&self) -> u32 {
        self.address + self.bytes.len() as u32
    }
}
