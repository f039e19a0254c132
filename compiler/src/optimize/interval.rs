//! Intervals of integers, and what the operations and tests make of them.

use crate::ir::{BinaryOp, Relation};

/// The numbers from `low` to `high`; never empty. It may exceed a word before it is wrapped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    pub const WORD: Self = Self::new(i32::MIN as i64, i32::MAX as i64);
    pub const ADDRESS: Self = Self::new(0, (1 << 24) - 1);
    pub const TRUTH: Self = Self::new(0, 1);

    pub const fn new(low: i64, high: i64) -> Self {
        Self { low, high }
    }

    pub fn exactly(number: i32) -> Self {
        Self::new(number.into(), number.into())
    }

    pub fn only_number(self) -> Option<i32> {
        (self.low == self.high).then_some(self.low as i32)
    }

    pub fn is_within(self, outer: Self) -> bool {
        outer.low <= self.low && self.high <= outer.high
    }

    pub fn union(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub fn intersection(self, other: Self) -> Option<Self> {
        Some(Self::new(self.low.max(other.low), self.high.min(other.high)))
            .filter(|both| both.low <= both.high)
    }

    /// What a word holds after computing one of these numbers without a check.
    pub fn wrapped(self) -> Self {
        if self.is_within(Self::WORD) { self } else { Self::WORD }
    }

    /// The true results of an addition, subtraction or multiplication.
    pub fn exact(op: BinaryOp, a: Self, b: Self) -> Self {
        match op {
            BinaryOp::Add | BinaryOp::AddChecked => Self::new(a.low + b.low, a.high + b.high),
            BinaryOp::Sub | BinaryOp::SubChecked => Self::new(a.low - b.high, a.high - b.low),
            _ => a.corners(b, |x, y| x * y),
        }
    }

    /// The results of an operation that completes.
    pub fn result(op: BinaryOp, a: Self, b: Self) -> Self {
        use BinaryOp::*;
        let are_natural = a.low >= 0 && b.low >= 0;
        let count = b.only_number().filter(|count| (0..32).contains(count));
        let magnitude = |x: Self| x.high.max(-x.low);
        let result = match (op, count) {
            (AddChecked | SubChecked | MulChecked, _) => {
                Self::exact(op, a, b).intersection(Self::WORD).unwrap_or(Self::WORD)
            }
            (Add | Sub | Mul, _) => Self::exact(op, a, b),
            (Div, _) if b.low > 0 || b.high < 0 => a.corners(b, |x, y| x / y),
            (Div, _) if are_natural => Self::new(0, a.high),
            (Div, _) => Self::new(-magnitude(a), magnitude(a)),
            (Rem, _) => {
                let largest = (magnitude(b) - 1).max(0);
                Self::new(a.low.clamp(-largest, 0), a.high.clamp(0, largest))
            }
            (And, _) if are_natural => Self::new(0, a.high.min(b.high)),
            (And, _) if a.low >= 0 || b.low >= 0 => {
                Self::new(0, if a.low >= 0 { a.high } else { b.high })
            }
            (Or | Xor, _) if are_natural => {
                Self::new(0, (a.high.max(b.high) as u64 + 1).next_power_of_two() as i64 - 1)
            }
            (ShiftLeft, Some(count)) => Self::new(a.low << count, a.high << count),
            (ShiftRightSigned, Some(count)) => Self::new(a.low >> count, a.high >> count),
            (ShiftRight, Some(count)) if a.low >= 0 => Self::new(a.low >> count, a.high >> count),
            (ShiftRight, Some(count)) => Self::new(0, i64::from(u32::MAX >> count)),
            (ShiftRight | ShiftRightSigned, None) if a.low >= 0 => Self::new(0, a.high),
            _ => Self::WORD,
        };
        result.wrapped()
    }

    /// The part of this interval that can stand in `relation` to some number of `other`.
    pub fn satisfying(self, relation: Relation, other: Self) -> Option<Self> {
        use Relation::*;
        let (lowest, highest) = (Self::WORD.low, Self::WORD.high);
        let allowed = match relation {
            Equal => other,
            NotEqual if other.low == other.high && self.low == other.low => {
                Self::new(self.low + 1, highest)
            }
            NotEqual if other.low == other.high && self.high == other.low => {
                Self::new(lowest, self.high - 1)
            }
            Less => Self::new(lowest, other.high - 1),
            LessOrEqual => Self::new(lowest, other.high),
            Greater => Self::new(other.low + 1, highest),
            GreaterOrEqual => Self::new(other.low, highest),
            Below if other.low >= 0 => Self::new(0, other.high - 1),
            BelowOrEqual if other.low >= 0 => Self::new(0, other.high),
            Above if self.low >= 0 && other.low >= 0 => Self::new(other.low + 1, highest),
            AboveOrEqual if self.low >= 0 && other.low >= 0 => Self::new(other.low, highest),
            _ => self,
        };
        self.intersection(allowed)
    }

    fn corners(self, other: Self, apply: impl Fn(i64, i64) -> i64) -> Self {
        let corners = [self.low, self.high].map(|x| [other.low, other.high].map(|y| apply(x, y)));
        let [[a, b], [c, d]] = corners;
        Self::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::ir::BinaryOp::*;
    use crate::ir::Relation::*;
    use crate::optimize::fold;

    /// An interval and a number within it, often at the edges of a word.
    fn sample() -> impl Strategy<Value = (Interval, i32)> {
        let number = prop_oneof![any::<i32>(), -40..40, i32::MAX - 2.., ..i32::MIN + 3];
        ([number.clone(), number.clone(), number], any::<bool>()).prop_map(
            |(mut numbers, is_single)| {
                numbers.sort_unstable();
                let [low, number, high] = numbers;
                (
                    if is_single {
                        Interval::exactly(number)
                    } else {
                        Interval::new(low.into(), high.into())
                    },
                    number,
                )
            },
        )
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn every_result_lies_in_its_interval((a, x) in sample(), (b, y) in sample()) {
            for op in [Add, Sub, Mul, AddChecked, SubChecked, MulChecked, Div, Rem, And, Or, Xor, ShiftLeft, ShiftRight, ShiftRightSigned] {
                if let Some(result) = fold::integer(op, x, y) {
                    prop_assert!(Interval::exactly(result).is_within(Interval::result(op, a, b)), "{op:?}");
                }
            }
        }

        #[test]
        fn no_test_excludes_a_number_that_passes_it((a, x) in sample(), (b, y) in sample()) {
            for relation in [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual, Below, BelowOrEqual, Above, AboveOrEqual] {
                let order = if relation.is_unsigned() { (x as u32).cmp(&(y as u32)) } else { x.cmp(&y) };
                if relation.accepts(order) {
                    let remaining = a.satisfying(relation, b);
                    prop_assert!(remaining.is_some_and(|rest| Interval::exactly(x).is_within(rest)), "{relation:?}");
                }
            }
        }
    }
}
