//! Round trips, real decks, and damaged inputs of every format.

mod containers;
mod decks;
mod generate;
mod load_modules;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(370), failure_persistence: None, ..Config::default() }
}

fn halfword(bytes: &[u8], offset: usize) -> usize {
    u16::from_be_bytes([bytes[offset], bytes[offset + 1]]).into()
}
