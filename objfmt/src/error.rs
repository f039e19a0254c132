//! What is wrong with an input, and where.

use std::fmt;

use s370::ebcdic::Name;

/// The result of reading or writing a format.
pub type Result<T> = std::result::Result<T, Error>;

/// What is wrong with an input, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Error {
    /// From the outermost container inwards.
    pub places: Vec<Place>,
    /// The message, without the places.
    pub problem: String,
}

/// Cards, columns, records and tape files count from 1, offsets from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// A card of a deck.
    Card(usize),
    /// A column of a card.
    Column(usize),
    /// A record or block of a data set.
    Record(usize),
    /// A byte of a record or a file.
    Offset(usize),
    /// A member of a library.
    Member(Name),
    /// A member's entry in the directory.
    DirectoryEntry,
    /// A file of a tape.
    TapeFile(usize),
}

impl Error {
    pub(crate) fn new(problem: impl Into<String>) -> Self {
        Self { places: Vec::new(), problem: problem.into() }
    }

    /// Names the larger thing in which the fault lies.
    pub fn within(mut self, place: Place) -> Self {
        self.places.insert(0, place);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, place) in self.places.iter().enumerate() {
            write!(f, "{place}{} ", if index + 1 == self.places.len() { ':' } else { ',' })?;
        }
        f.write_str(&self.problem)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Card(number) => write!(f, "card {number}"),
            Self::Column(number) => write!(f, "column {number}"),
            Self::Record(number) => write!(f, "record {number}"),
            Self::Offset(offset) => write!(f, "offset {offset}"),
            Self::Member(name) => write!(f, "member {name}"),
            Self::DirectoryEntry => f.write_str("directory entry"),
            Self::TapeFile(number) => write!(f, "tape file {number}"),
        }
    }
}
