//! Relations as sets of rows, with the report's definitions of the operators.

use std::collections::BTreeSet;

/// Each field holds the rank of its value, so rows compare as the program's do.
pub type Row = [i32; 5];
pub type Rows = BTreeSet<Row>;

pub const FIELDS: [&str; 5] = ["i", "d", "c", "x", "s"];
/// How many values each field takes.
pub const SPREADS: [i32; 5] = [23, 6, 4, 5, 4];

#[derive(Clone, Default)]
pub struct Relation {
    pub key: Vec<usize>,
    pub rows: Rows,
}

#[derive(Clone, Default)]
pub struct State {
    pub relations: Vec<Relation>,
    /// The element variables in scope, outermost first.
    pub elements: Vec<Row>,
}

/// Two different elements with one key.
pub struct Conflict;

/// The constant with this rank.
pub fn literal(field: usize, rank: i32) -> String {
    match field {
        0 => format!("({})", rank - 5),
        1 => rank.to_string(),
        2 => format!("'{}'", ["a", "b", "c", "d"][rank as usize]),
        3 => format!("({:.1})", f64::from(rank - 2) / 2.0),
        _ => format!("'{}'", ["aa", "ab", "ba", "bb"][rank as usize]),
    }
}

/// What the program's function `hash` gives.
pub fn hash(row: &Row) -> i32 {
    row.iter().zip(SPREADS).fold(0, |sum, (rank, spread)| sum * spread + rank)
}

impl Relation {
    pub fn key_of(&self, row: &Row) -> Vec<i32> {
        self.key.iter().map(|&field| row[field]).collect()
    }

    pub fn find(&self, key: &[i32]) -> Option<Row> {
        self.rows.iter().copied().find(|row| self.key_of(row) == key)
    }

    pub fn in_order(&self) -> Vec<Row> {
        let mut rows = Vec::from_iter(self.rows.iter().copied());
        rows.sort_by_key(|row| self.key_of(row));
        rows
    }

    pub fn assign(&mut self, rows: Rows) -> Result<(), Conflict> {
        let keys: BTreeSet<_> = rows.iter().map(|row| self.key_of(row)).collect();
        if keys.len() < rows.len() {
            return Err(Conflict);
        }
        self.rows = rows;
        Ok(())
    }

    pub fn update(&mut self, operator: &str, operand: Rows) -> Result<(), Conflict> {
        let keys = |rows: &Rows| BTreeSet::from_iter(rows.iter().map(|row| self.key_of(row)));
        let (ours, theirs) = (keys(&self.rows), keys(&operand));
        let (known, new): (Rows, Rows) =
            operand.iter().partition(|row| ours.contains(&self.key_of(row)));
        let untouched = self.rows.iter().filter(|row| !theirs.contains(&self.key_of(row)));
        self.assign(match operator {
            ":+" => &self.rows | &new,
            ":-" => &self.rows - &operand,
            ":&" => untouched.copied().chain(known).collect(),
            _ => operand,
        })
    }
}
