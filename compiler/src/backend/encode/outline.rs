//! What the linkage editor can check of a module, without its code.

use objfmt::ADDRESS_LIMIT;
use objfmt::deck::SymbolKind;

use crate::backend::section::{Piece, Section};
use crate::backend::{Generated, TooLarge};
use crate::ir::{Definition, Module};

/// Stands for the code, since the linkage editor refuses a module without any text.
const CODE_LENGTH: usize = 8;

impl Generated {
    /// The external symbols that code generation would give `module`. There is no code, every
    /// entry is at 0, and the section is only as long as its variables.
    pub(crate) fn outline(module: &Module) -> Result<Self, TooLarge> {
        let mut section = Section::new(module, false);
        section.put(Piece::Data, &[0; CODE_LENGTH]);
        let mut length = CODE_LENGTH;
        for (symbol, data) in module.symbols.iter() {
            section.symbols[symbol] = Some(0);
            if let Definition::Data(data) = &data.definition
                && data.writable
            {
                length += data.bytes.len();
            }
        }
        let entries = module.os_routine.iter().flat_map(|routine| &routine.further_entries);
        section.labels.extend(entries.map(|&name| (name, 0)));
        let mut object = section.finish(module)?;
        let length = u32::try_from(length).ok().filter(|&length| length < ADDRESS_LIMIT);
        object.symbols[0].kind =
            SymbolKind::Section { origin: 0, length: length.ok_or(TooLarge::Module)? };
        Ok(Self { object, routines: Vec::new(), assembly: None })
    }
}
