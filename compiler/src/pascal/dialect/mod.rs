//! The table of dialects, which every phase and the run-time library consult.
//!
//! A dialect is one row in `rows.rs`. The row chooses from the lists in the other files here, and
//! nothing else asks which dialect it is compiling.

mod features;
pub mod predeclared;
mod rows;
mod rules;
mod run_time;

pub use features::Feature;
use predeclared::{Group, Item};
pub use rules::Rule;
use run_time::RunTime;
pub use run_time::run_time_dialects;

use crate::Charset;

/// All that tells one dialect from another.
pub struct Definition {
    /// Its name on the command line.
    pub name: &'static str,
    /// What messages call the language.
    pub title: &'static str,
    features: Set<{ Feature::COUNT }>,
    rules: Set<{ Rule::COUNT }>,
    run_time: Set<{ RunTime::COUNT }>,
    /// What it predeclares of the revised report's names, and beyond them.
    standard_names: &'static [Group],
    names: &'static [Group],
    /// How many characters of a name count.
    pub significant: usize,
    pub largest_member: i32,
    pub largest_component: u32,
    pub alfa_length: u32,
    /// How many columns of a line are read under U-.
    pub columns: Option<usize>,
    pub charset: Charset,
    pub widths: Widths,
    pub numbering: Numbering,
    /// The letters that an option comment may set, and those that start as `+`.
    pub option_letters: &'static str,
    pub options_on: &'static str,
    /// Letters that mean another one of the modes, or nothing.
    renamed_options: &'static [(&'static str, Option<u8>)],
    /// The number by which the run-time library knows the dialect.
    pub library_number: u32,
    /// Writing this line of `output` ends the program; 0 for none.
    line_limit: u32,
}

/// The field widths of `write` where none is given.
#[derive(Clone, Copy, Debug)]
pub struct Widths {
    pub integer: i32,
    pub real: i32,
    pub boolean: i32,
}

/// Whose error numbers a dialect uses.
#[derive(Clone, Copy, Debug)]
pub enum Numbering {
    Pascal8000,
    Cdc,
    Pascal1970,
    PascalS,
}

impl Definition {
    /// Whether a program may use `feature`.
    pub const fn has(&self, feature: Feature) -> bool {
        self.features.contains(feature as usize)
    }

    /// Whether `rule` holds.
    pub const fn follows(&self, rule: Rule) -> bool {
        self.rules.contains(rule as usize)
    }

    /// The letter of the modes that an option sets, if it has an effect.
    pub fn option_meaning(&self, letter: u8) -> Option<u8> {
        let renamed = self.renamed_options.iter().find(|it| it.0.contains(char::from(letter)));
        renamed.map_or(Some(letter), |it| it.1)
    }

    /// Each name that is declared around a program, with its meaning.
    pub fn predeclared(&self) -> impl Iterator<Item = &'static (&'static str, Item)> + use<> {
        self.standard_names.iter().chain(self.names).copied().flatten()
    }

    /// Whether the upper-case `name` is one of them.
    pub fn predeclares(&self, name: &str) -> bool {
        self.predeclared().any(|&(known, _)| known == name)
    }
}

impl Feature {
    /// Whether ISO 7185 has it.
    pub const fn is_standard(self) -> bool {
        Definition::STANDARD.has(self)
    }
}

/// A set of the `N` values of an enumeration, which can be built in a constant.
#[derive(Clone, Copy)]
struct Set<const N: usize>([bool; N]);

impl<const N: usize> Set<N> {
    const EMPTY: Self = Self([false; N]);

    const fn with(mut self, member: usize) -> Self {
        self.0[member] = true;
        self
    }

    const fn contains(&self, member: usize) -> bool {
        self.0[member]
    }
}
