//! The state of the option letters at each place in the source.

use s370::ebcdic::Name;
use source::{FileId, Span};

use super::dialect::{Definition, Rule};
use crate::Switches;

// Modes that have no letter in Pascal 8000 take the codes after Z.
/// A comment may hold others of its kind.
pub const NESTED_COMMENTS: u8 = b'Z' + 1;
/// Subranges and enumerations are halfwords, and `packed` has an effect.
pub const NARROW_TYPES: u8 = b'Z' + 2;
/// Warnings are given.
pub const WARNINGS: u8 = b'Z' + 3;
/// A traceback leaves the routine out.
pub const UNTRACED: u8 = b'Z' + 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Modes {
    /// One bit for each letter that is on.
    letters: u32,
    /// How many columns are read, where an option gives the number.
    pub columns: Option<usize>,
    /// The external name that an option gives to the routine named next.
    pub entry_name: Option<Name>,
}

/// The places where the modes change.
#[derive(Debug, Default)]
pub struct ModeMap(Vec<(FileId, u32, Modes)>);

impl Modes {
    pub fn initial(dialect: &Definition, switches: &Switches) -> Self {
        let mut modes = Self::default();
        for letter in dialect.options_on.bytes().chain([WARNINGS]) {
            modes.set(letter, true);
        }
        for &(letter, on) in &switches.0 {
            if letter != 'E' || dialect.option_letters.contains('E') {
                dialect.option_meaning(letter as u8).inspect(|&meaning| modes.set(meaning, on));
            }
        }
        modes
    }

    /// T stands for all checks; Pascal 6000 has A and X for two kinds of them. V adds to T, so
    /// V+ turns T on and T- turns V off.
    pub fn set(&mut self, letter: u8, on: bool) {
        let bits = if letter == b'T' { bit(b'T') | bit(b'A') | bit(b'X') } else { bit(letter) };
        self.letters = if on { self.letters | bits } else { self.letters & !bits };
        match (letter, on) {
            (b'U', _) => self.columns = on.then_some(72),
            (b'V', true) => self.set(b'T', true),
            (b'T', false) => self.set(b'V', false),
            (b'P', _) => self.set(UNTRACED, false),
            _ => {}
        }
    }

    pub fn is_on(self, letter: u8) -> bool {
        self.letters & bit(letter) != 0
    }

    pub fn checks(self) -> bool {
        self.is_on(b'T')
    }

    pub fn checks_assignments(self) -> bool {
        self.is_on(b'A')
    }

    pub fn checks_indices(self) -> bool {
        self.is_on(b'X')
    }

    pub fn dumps_variables(self) -> bool {
        self.is_on(b'P')
    }

    pub fn makes_module(self, dialect: &Definition) -> bool {
        self.is_on(b'E') && dialect.follows(Rule::ExternalModules)
    }
}

impl ModeMap {
    pub fn record(&mut self, file: FileId, offset: u32, modes: Modes) {
        self.0.push((file, offset, modes));
    }

    /// Must follow the last [`ModeMap::record`], since an included file interrupts the order.
    pub fn finish(&mut self) {
        self.0.sort_by_key(|&(file, offset, _)| (file, offset));
    }

    /// Whether no part of the source is under T-.
    pub fn always_checks(&self) -> bool {
        self.0.iter().all(|(.., modes)| modes.checks())
    }

    pub fn at(&self, span: Span) -> Modes {
        let after =
            self.0.partition_point(|&(file, offset, _)| (file, offset) <= (span.file, span.start));
        after.checked_sub(1).map_or_else(Modes::default, |index| self.0[index].2)
    }
}

fn bit(letter: u8) -> u32 {
    1 << (letter & 31)
}
