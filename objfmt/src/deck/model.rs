//! What the cards of one object module say, apart from how they are punched.

use std::fmt;

use s370::ebcdic::Name;
use s370::time::Timestamp;

use super::Interface;

/// The output of one assembly or compilation: the cards up to and including END.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ObjectModule {
    /// The ESD items that take an identifier, in the order of their identifiers.
    pub symbols: Vec<Symbol>,
    /// The LD items.
    pub labels: Vec<Label>,
    /// In card order: a later piece overwrites an earlier one.
    pub text: Vec<Text>,
    /// The address constants: the RLD.
    pub relocations: Vec<Relocation>,
    /// `None` if the END card names no entry point.
    pub entry: Option<Entry>,
    /// `None` if the END card has no identification.
    pub translator: Option<Translator>,
    /// What the module assumes about others and promises to them, from the SYM cards.
    pub interfaces: Vec<Interface>,
}

/// An external symbol's identifier: its position in the dictionary, counting from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EsdId(pub u16);

/// An item of the external symbol dictionary that has an identifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// Blank for private code and blank common.
    pub name: Name,
    /// Its type, with the fields of that type.
    pub kind: SymbolKind,
}

/// The types of ESD item, other than a [`Label`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    /// SD, or PC when the name is blank.
    Section {
        /// The assembled address of its first byte.
        origin: u32,
        /// In bytes.
        length: u32,
    },
    /// CM; a blank name means blank common.
    Common {
        /// In bytes; the linker takes the longest.
        length: u32,
    },
    /// PR, aligned on `alignment` bytes.
    PseudoRegister {
        /// 1, 2, 4 or 8.
        alignment: u8,
        /// In bytes; the linker takes the longest.
        length: u32,
    },
    /// ER, or WX when weak.
    External {
        /// No library is searched for it, and it may stay unresolved.
        weak: bool,
    },
}

/// An entry name inside a section, at an assembled address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    /// The external name.
    pub name: Name,
    /// The section that holds it.
    pub section: EsdId,
    /// As assembled, so it includes the section's origin.
    pub address: u32,
}

/// Bytes of a section at an assembled address. The writer cuts them into cards.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text {
    /// The section that holds the bytes.
    pub section: EsdId,
    /// Of the first byte, as assembled.
    pub address: u32,
    /// Instructions or data.
    pub bytes: Vec<u8>,
}

/// One RLD item: the constant at `address` in `section` depends on `target`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relocation {
    /// The type of the constant.
    pub kind: RelocationKind,
    /// `EsdId(0)` for a CXD constant.
    pub target: EsdId,
    /// The section that holds the constant.
    pub section: EsdId,
    /// Of the constant, as assembled.
    pub address: u32,
    /// The constant's length: 1 to 4 bytes.
    pub length: u8,
    /// The target's address is subtracted, not added.
    pub subtract: bool,
}

/// The types of address constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RelocationKind {
    /// An address of any use.
    A,
    /// An address to branch to, which may load an overlay segment.
    V,
    /// The offset of a pseudo-register.
    Q,
    /// The total length of the pseudo-registers.
    Cxd,
}

/// The entry point that an END card names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// A place in this module.
    Address {
        /// The section that holds it.
        section: EsdId,
        /// As assembled.
        address: u32,
    },
    /// An external name, which the linker resolves.
    Name(Name),
}

/// Who made the module, from the END card.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Translator {
    /// At most ten characters.
    pub name: String,
    /// Two decimal digits.
    pub version: u8,
    /// The level within the version: two decimal digits.
    pub modification: u8,
    /// The date as the decimal number yyddd.
    pub date: u32,
}

impl EsdId {
    /// The position in a list of symbols; beyond any list for identifier 0.
    pub fn index(self) -> usize {
        usize::from(self.0).wrapping_sub(1)
    }
}

impl Translator {
    /// The name of our compilers, whose main programs always give an entry point.
    pub const COMPILER: &str = "P8000";

    /// The tool `name` of this release, running at `time`.
    pub fn current(name: &str, time: Timestamp) -> Self {
        let number = |text: &str| text.parse().unwrap_or_default();
        Self {
            name: name.to_owned(),
            version: number(env!("CARGO_PKG_VERSION_MAJOR")),
            modification: number(env!("CARGO_PKG_VERSION_MINOR")),
            date: u32::from(time.year % 100) * 1000 + u32::from(time.day_of_year()),
        }
    }
}

impl ObjectModule {
    /// Appends a symbol and returns its identifier; `None` when all identifiers are taken.
    pub fn add_symbol(&mut self, name: Name, kind: SymbolKind) -> Option<EsdId> {
        let id = i16::try_from(self.symbols.len() + 1).ok()?;
        self.symbols.push(Symbol { name, kind });
        Some(EsdId(id.unsigned_abs()))
    }

    /// The symbol with this identifier, if there is one.
    pub fn symbol(&self, id: EsdId) -> Option<&Symbol> {
        self.symbols.get(id.index())
    }

    /// The names by which other modules can reach this one: its named sections and its labels.
    pub fn entry_names(&self) -> impl Iterator<Item = Name> {
        let sections =
            self.symbols.iter().filter(|symbol| matches!(symbol.kind, SymbolKind::Section { .. }));
        let names = sections.map(|symbol| symbol.name).filter(|name| !name.is_blank());
        names.chain(self.labels.iter().map(|label| label.name))
    }
}

impl fmt::Display for Translator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, version, modification, date } = self;
        write!(f, "{name} {version}.{modification} on day {:02}.{:03}", date / 1000, date % 1000)
    }
}
