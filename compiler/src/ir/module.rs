//! A module: the routines and data that become one control section.

use std::ops::Range;

use s370::ebcdic::Name;

use super::index::index_type;
use super::{Function, OsRoutine, Table};

/// What becomes one control section.
#[derive(Clone, Debug)]
pub struct Module {
    /// The control section's name. An exported symbol may share it, and then comes first.
    pub name: Name,
    /// Its routines and data, and the external names that they use.
    pub symbols: Table<Symbol, SymbolData>,
    /// Makes this a main program, entered at the start of the section.
    pub start: Option<Start>,
    /// Makes this a module of the OS/360 convention, with static storage.
    pub os_routine: Option<OsRoutine>,
}

index_type!(
    /// Something with an address that the linkage editor fixes.
    Symbol "@"
);

/// What a [`Symbol`] stands for.
#[derive(Clone, Debug)]
pub struct SymbolData {
    /// The name under which other modules know a routine or data of this one.
    pub export: Option<Name>,
    /// What is at its address.
    pub definition: Definition,
}

/// The kinds of symbol.
#[derive(Clone, Debug)]
pub enum Definition {
    /// Declared, with nothing to emit so far; nothing may refer to it in the end.
    Absent,
    /// A routine of this module.
    Function(Box<Function>),
    /// Storage in this module's control section.
    Data(Data),
    /// Named on an ESD card even when nothing refers to it.
    External {
        /// The external name.
        name: Name,
        /// It may stay unresolved, and its address is then 0.
        weak: bool,
    },
    /// A common area, which the linkage editor allocates.
    Common {
        /// Blank for blank common.
        name: Name,
        /// In bytes, as this module declares it.
        length: u32,
    },
    /// A pseudo-register. The linkage editor keeps the greatest length that any module gives it.
    PseudoRegister {
        /// The external name.
        name: Name,
        /// In bytes.
        length: u32,
    },
    /// Code that ends the in-line call in progress with this result, from 1 to 4095.
    Exit(u16),
}

/// Initialised storage, on a doubleword boundary.
#[derive(Clone, Debug, Default)]
pub struct Data {
    /// The initial contents.
    pub bytes: Vec<u8>,
    /// The places among them that hold addresses.
    pub addresses: Vec<AddressConstant>,
    /// Read-only data may be duplicated or merged, so its address has no identity.
    pub writable: bool,
    /// Runs of zeros, in order, for which the deck has no text.
    pub holes: Vec<Range<u32>>,
}

/// Adds the address of `target` to the `length` bytes (3 or 4) at `offset`.
#[derive(Clone, Copy, Debug)]
pub struct AddressConstant {
    /// From the start of the data.
    pub offset: u32,
    /// The width of the constant.
    pub length: u8,
    /// Whose address is added.
    pub target: Symbol,
}

/// The entry of a main program: it passes control to `routine` with the address of
/// `descriptor` in register 0, and all else as the operating system left it.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    /// The library's routine that starts a program.
    pub routine: Symbol,
    /// The data that describes the program to it.
    pub descriptor: Symbol,
}

impl Module {
    /// An empty module whose control section has this name.
    pub fn new(name: Name) -> Self {
        Self { name, symbols: Table::default(), start: None, os_routine: None }
    }

    /// Adds a symbol that is not exported.
    pub fn add(&mut self, definition: Definition) -> Symbol {
        self.symbols.push(SymbolData { export: None, definition })
    }

    /// A symbol for a routine that [`Module::define`] supplies later.
    pub fn declare(&mut self) -> Symbol {
        self.add(Definition::Absent)
    }

    /// Gives a symbol that was added earlier its routine.
    pub fn define(&mut self, symbol: Symbol, function: Function) {
        self.symbols[symbol].definition = Definition::Function(Box::new(function));
    }

    /// Adds data that holds no addresses.
    pub fn add_constant(&mut self, bytes: Vec<u8>) -> Symbol {
        self.add(Definition::Data(Data { bytes, ..Data::default() }))
    }

    /// Whether this is part of the run-time library: it has routines, and tracebacks show none.
    pub(crate) fn is_library(&self) -> bool {
        let mut functions = self.symbols.indices().filter_map(|it| self.function(it)).peekable();
        functions.peek().is_some()
            && functions.all(|function| function.scopes.items().all(|scope| scope.hidden))
    }

    /// The routine, if `symbol` is one of this module.
    pub fn function(&self, symbol: Symbol) -> Option<&Function> {
        match &self.symbols[symbol].definition {
            Definition::Function(function) => Some(function),
            _ => None,
        }
    }
}
