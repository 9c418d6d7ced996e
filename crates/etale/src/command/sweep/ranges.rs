//! The values of `--primes`, `--n` and `--shard`.

use std::ops::RangeInclusive;
use std::str::FromStr;

/// A non-empty set of integers, written `2,3,100..200`.
#[derive(Clone, Debug)]
pub(super) struct Ranges(Vec<RangeInclusive<u64>>);

impl Ranges {
    /// Each member once, in increasing order.
    pub(super) fn iter(&self) -> impl Iterator<Item = u64> + Clone + Send {
        self.0
            .iter()
            .scan(0, |unseen: &mut u64, range| {
                let start = *range.start().max(unseen);
                *unseen = start.max(range.end() + 1);
                Some(start..*unseen)
            })
            .flatten()
    }

    /// Whether the number is written by itself, not only within a range.
    pub(super) fn names(&self, number: u64) -> bool {
        self.0.contains(&(number..=number))
    }
}

impl From<u64> for Ranges {
    fn from(number: u64) -> Self {
        Self(vec![number..=number])
    }
}

impl FromStr for Ranges {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |word: &str| {
            let number = word.trim().parse::<i64>().ok().and_then(|number| u64::try_from(number).ok());
            number.ok_or_else(|| format!("`{word}` is not a number below 2^63"))
        };
        let range = |part: &str| {
            let (first, last) =
                ["..=", "..", "-"].iter().find_map(|dots| part.split_once(dots)).unwrap_or((part, part));
            Some(number(first)?..=number(last)?)
                .filter(|range| !range.is_empty())
                .ok_or(format!("`{part}` is empty"))
        };
        let mut ranges = text.split(',').map(range).collect::<Result<Vec<_>, _>>()?;
        ranges.sort_by_key(|range| *range.start());
        Ok(Self(ranges))
    }
}

/// One of `count` parts. Part 0 is part `count`, so that schedulers may count from 0 or from 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    pub(super) fn select<T>(self, items: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        items.skip(self.index.checked_sub(1).unwrap_or(self.count - 1)).step_by(self.count)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let shard = text
            .split_once('/')
            .and_then(|(i, n)| Some(Self { index: i.parse().ok()?, count: n.parse().ok()? }));
        shard
            .filter(|shard| shard.count > 0 && shard.index <= shard.count)
            .ok_or("expected I/N with I at most N")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlapping_ranges_give_each_number_once() {
        let ranges: Ranges = "9, 3..6,4,5-7".parse().unwrap();
        assert_eq!(ranges.iter().collect::<Vec<_>>(), [3, 4, 5, 6, 7, 9]);
        for text in ["", "5..3", "2,,3", "a", "1..9223372036854775808"] {
            assert!(text.parse::<Ranges>().is_err(), "{text}");
        }
    }

    #[test]
    fn shards_partition_the_work_counted_from_zero_or_one() {
        for indices in [0..3, 1..4] {
            let shard = |i| format!("{i}/3").parse::<Shard>().unwrap().select(0..10);
            let mut all: Vec<i32> = indices.flat_map(shard).collect();
            all.sort();
            assert_eq!(all, (0..10).collect::<Vec<_>>());
        }
    }
}
