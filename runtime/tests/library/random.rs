//! Repeatable samples.

use std::ops::RangeInclusive;

use s370::hfp::Long;

/// How many samples to take of each kind; `SAMPLES` in the environment asks for more.
pub fn samples() -> usize {
    std::env::var("SAMPLES").map_or(150, |count| count.parse().expect("a number of samples"))
}

/// Samples of each range of exponents.
pub fn spread(ranges: &[RangeInclusive<i64>]) -> Vec<Long> {
    let mut random = Random(1978);
    let ranges = ranges.iter().flat_map(|range| std::iter::repeat_n(range, samples()));
    ranges.map(|range| random.real(range.clone())).collect()
}

/// Negates every other one.
pub fn with_negatives(numbers: Vec<Long>) -> Vec<Long> {
    let signed = numbers.into_iter().enumerate();
    signed.map(|(index, x)| if index % 2 == 0 { x } else { negated(x) }).collect()
}

pub fn negated(x: Long) -> Long {
    Long(x.0 ^ 1 << 63)
}

/// Knuth's 64-bit linear congruential generator.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, limit: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((u128::from(self.0) * u128::from(limit)) >> 64) as u64
    }

    /// A positive, normalised number below 16 to one of these powers.
    pub fn real(&mut self, exponents: RangeInclusive<i64>) -> Long {
        let choices = (exponents.end() - exponents.start() + 1) as u64;
        let characteristic = (exponents.start() + 64) as u64 + self.below(choices);
        Long(characteristic << 56 | ((1 << 52) + self.below(15 << 52)))
    }
}
