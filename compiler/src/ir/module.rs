//! A module: the routines and data that become one control section.

use std::ops::Range;

use s370::ebcdic::Name;

use super::index::index_type;
use super::{Function, OsRoutine, Table};

#[derive(Clone, Debug)]
pub struct Module {
    /// The control section's name. An exported symbol may share it, and then comes first.
    pub name: Name,
    pub symbols: Table<Symbol, SymbolData>,
    /// Makes this a main program, entered at the start of the section.
    pub start: Option<Start>,
    pub os_routine: Option<OsRoutine>,
}

index_type!(
    /// Something with an address that the linkage editor fixes.
    Symbol "@"
);

#[derive(Clone, Debug)]
pub struct SymbolData {
    /// The name under which other modules know a routine or data of this one.
    pub export: Option<Name>,
    pub definition: Definition,
}

#[derive(Clone, Debug)]
pub enum Definition {
    /// Declared, with nothing to emit so far; nothing may refer to it in the end.
    Absent,
    Function(Box<Function>),
    Data(Data),
    /// Named on an ESD card even when nothing refers to it.
    External {
        name: Name,
        weak: bool,
    },
    Common {
        name: Name,
        length: u32,
    },
    /// A pseudo-register. The linkage editor keeps the greatest length that any module gives it.
    PseudoRegister {
        name: Name,
        length: u32,
    },
    /// Code that ends the in-line call in progress with this result, from 1 to 4095.
    Exit(u16),
}

/// Initialised storage, on a doubleword boundary.
#[derive(Clone, Debug, Default)]
pub struct Data {
    pub bytes: Vec<u8>,
    pub addresses: Vec<AddressConstant>,
    /// Read-only data may be duplicated or merged, so its address has no identity.
    pub writable: bool,
    /// Runs of zeros, in order, for which the deck has no text.
    pub holes: Vec<Range<u32>>,
}

/// Adds the address of `target` to the `length` bytes (3 or 4) at `offset`.
#[derive(Clone, Copy, Debug)]
pub struct AddressConstant {
    pub offset: u32,
    pub length: u8,
    pub target: Symbol,
}

/// The entry of a main program: it passes control to `routine` with the address of
/// `descriptor` in register 0, and all else as the operating system left it.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    pub routine: Symbol,
    pub descriptor: Symbol,
}

impl Module {
    pub fn new(name: Name) -> Self {
        Self { name, symbols: Table::default(), start: None, os_routine: None }
    }

    pub fn add(&mut self, definition: Definition) -> Symbol {
        self.symbols.push(SymbolData { export: None, definition })
    }

    /// A symbol for a routine that [`Module::define`] supplies later.
    pub fn declare(&mut self) -> Symbol {
        self.add(Definition::Absent)
    }

    pub fn define(&mut self, symbol: Symbol, function: Function) {
        self.symbols[symbol].definition = Definition::Function(Box::new(function));
    }

    pub fn add_constant(&mut self, bytes: Vec<u8>) -> Symbol {
        self.add(Definition::Data(Data { bytes, ..Data::default() }))
    }

    /// Whether this is part of the run-time library: it has routines, and tracebacks show none.
    pub(crate) fn is_library(&self) -> bool {
        let mut functions = self.symbols.indices().filter_map(|it| self.function(it)).peekable();
        functions.peek().is_some()
            && functions.all(|function| function.scopes.items().all(|scope| scope.hidden))
    }

    pub fn function(&self, symbol: Symbol) -> Option<&Function> {
        match &self.symbols[symbol].definition {
            Definition::Function(function) => Some(function),
            _ => None,
        }
    }
}
