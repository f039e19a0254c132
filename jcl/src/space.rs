//! The SPACE parameter of a DD statement.

use crate::operands;

/// `SPACE=(unit,(primary,secondary,directory),RLSE,,ROUND)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Space {
    /// What the two quantities count.
    pub unit: SpaceUnit,
    /// The size of the first extent.
    pub primary: u32,
    /// The size of each further one, or 0.
    pub secondary: u32,
    /// The blocks of the directory, or 0.
    pub directory: u32,
    /// RLSE.
    pub releases: bool,
}

/// What the quantities of SPACE count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpaceUnit {
    /// TRK.
    Tracks,
    /// CYL.
    Cylinders,
    /// Blocks of one length.
    Blocks {
        /// In bytes.
        length: u16,
        /// ROUND: an extent is whole cylinders.
        rounds: bool,
    },
}

impl Space {
    /// Any other form, such as ABSTR, is passed over and sets no limit.
    pub(crate) fn parse(value: &str) -> Option<Self> {
        let items = operands::list(value);
        let quantities = operands::list(items.get(1)?);
        let quantity = |index: usize| match quantities.get(index).copied().unwrap_or_default() {
            "" => Some(0),
            digits => digits.parse().ok(),
        };
        let unit = match items[0] {
            "TRK" => SpaceUnit::Tracks,
            "CYL" => SpaceUnit::Cylinders,
            digits => {
                SpaceUnit::Blocks { length: digits.parse().ok()?, rounds: items.contains(&"ROUND") }
            }
        };
        Some(Self {
            unit,
            primary: quantity(0)?,
            secondary: quantity(1)?,
            directory: quantity(2)?,
            releases: items.contains(&"RLSE"),
        })
    }
}
