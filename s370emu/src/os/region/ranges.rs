//! A set of addresses, in which the lowest piece of a given length is found quickly.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// Ranges that do not touch.
#[derive(Default)]
pub struct Ranges {
    /// The ends by the starts.
    ends: BTreeMap<u32, u32>,
    /// Each length with its start. 16 MB have room for only 2,000 different lengths.
    by_length: BTreeSet<(u32, u32)>,
}

impl Ranges {
    pub fn iter(&self) -> impl Iterator<Item = Range<u32>> {
        self.ends.iter().map(|(&start, &end)| start..end)
    }

    /// The length of the longest piece that lies below `limit`.
    pub fn longest_below(&self, limit: u32) -> u32 {
        let mut longest = 0;
        for &(length, start) in self.by_length.iter().rev() {
            if length <= longest {
                break;
            }
            longest = longest.max(length.min(limit.saturating_sub(start)));
        }
        longest
    }

    /// The first fit: the lowest multiple of `boundary` from which `length` bytes are there.
    pub fn find(&self, length: u32, boundary: u32, within: Range<u32>) -> Option<u32> {
        let (mut lowest, mut least_length) = (None, length);
        while let Some(&(size, _)) = self.by_length.range((least_length, 0)..).next() {
            let alike = (size, within.start.saturating_sub(size))..=(size, u32::MAX);
            let starts = self.by_length.range(alike).map(|&(_, start)| start);
            let mut lower = starts.take_while(|&start| start <= lowest.unwrap_or(within.end));
            let fit = lower.find_map(|start| {
                let aligned = start.max(within.start).next_multiple_of(boundary);
                (aligned + length <= (start + size).min(within.end)).then_some(aligned)
            });
            (lowest, least_length) = (fit.or(lowest), size + 1);
        }
        lowest
    }

    pub fn insert(&mut self, range: Range<u32>) {
        if range.is_empty() {
            return;
        }
        let end = self.take(range.end).unwrap_or(range.end);
        let before = self.ends.range(..range.start).next_back().filter(|it| *it.1 == range.start);
        let start = before.map_or(range.start, |it| *it.0);
        self.take(start);
        self.put(start, end);
    }

    /// Removes `range` if all of it is there.
    pub fn remove(&mut self, range: Range<u32>) -> bool {
        let holder = self.ends.range(..=range.start).next_back();
        let Some((&start, &end)) = holder.filter(|(_, end)| range.end <= **end) else {
            return false;
        };
        self.take(start);
        self.put(start, range.start);
        self.put(range.end, end);
        true
    }

    fn put(&mut self, start: u32, end: u32) {
        if start < end {
            self.ends.insert(start, end);
            self.by_length.insert((end - start, start));
        }
    }

    /// Removes the range that begins at `start`, and gives its end.
    fn take(&mut self, start: u32) -> Option<u32> {
        let end = self.ends.remove(&start)?;
        self.by_length.remove(&(end - start, start));
        Some(end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_fit_is_that_of_a_search_through_all_addresses() {
        const END: u32 = 400;
        let (mut random, mut ranges) = (fastrand::Rng::with_seed(1), Ranges::default());
        let mut is_there = [false; END as usize];
        for _ in 0..3000 {
            let (start, length) = (random.u32(0..END - 12), random.u32(1..12));
            let piece = &mut is_there[start as usize..][..length as usize];
            if piece.contains(&true) {
                let is_whole = !piece.contains(&false);
                assert_eq!(ranges.remove(start..start + length), is_whole);
                piece.iter_mut().for_each(|it| *it &= !is_whole);
            } else {
                ranges.insert(start..start + length);
                piece.fill(true);
            }
            let (boundary, within) =
                (1 << random.u32(0..4), random.u32(0..200)..random.u32(200..END));
            let fits = |&at: &u32| {
                at % boundary == 0
                    && (at..at + length).all(|it| it < within.end && is_there[it as usize])
            };
            assert_eq!(ranges.find(length, boundary, within.clone()), within.clone().find(fits));
            let runs = is_there[..within.end as usize].split(|it| !it).map(<[bool]>::len);
            assert_eq!(ranges.longest_below(within.end) as usize, runs.max().unwrap());
        }
    }
}
