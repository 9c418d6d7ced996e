//! Baby-step giant-step along an arithmetic progression.

use std::hash::{DefaultHasher, Hash, Hasher};

use num_bigint::BigUint;
use rayon::prelude::*;

use super::Jacobian;

/// The most baby steps that are stored, at 16 bytes each.
const MAX_BABY_STEPS: u128 = 1 << 24;

/// The integers `first + i period`, for `i < count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Progression {
    pub(super) first: u128,
    pub(super) period: u128,
    pub(super) count: u128,
}

/// About how many additions a search among `count` integers takes.
pub(super) fn additions(count: f64) -> f64 {
    let baby = count.sqrt().min(MAX_BABY_STEPS as f64);
    baby + count / baby
}

pub(super) fn multiple<J: Jacobian>(group: &J, x: &J::Class, n: &BigUint) -> J::Class {
    let Some(top) = n.bits().checked_sub(1) else { return group.zero() };
    (0..top).rev().fold(x.clone(), |sum, bit| {
        let double = group.add(&sum, &sum);
        if n.bit(bit) { group.add(&double, x) } else { double }
    })
}

/// All `j < count` with `start + j step = 0`, unless there is none.
pub(super) fn solutions<J: Jacobian>(
    group: &J,
    start: &J::Class,
    step: &J::Class,
    count: u128,
) -> Option<Progression> {
    let (zero, stride) = (group.zero(), count.isqrt().clamp(1, MAX_BABY_STEPS));
    let times = |i: u128| multiple(group, step, &i.into());
    let from = |first: u128, period: u128| {
        (first < count).then(|| Progression { first, period, count: (count - first).div_ceil(period) })
    };
    let mut table = walk(group, step, step, stride as u64, |i, x| Some((fingerprint(x), i + 1)));
    table.par_sort_unstable();
    // The least `i` in `1..=stride` with `x = i step`. A fingerprint only proposes it.
    let logarithm = |x: &J::Class| {
        let key = fingerprint(x);
        let matches =
            table[table.partition_point(|entry| entry.0 < key)..].iter().take_while(|entry| entry.0 == key);
        matches.map(|entry| u128::from(entry.1)).find(|&i| times(i) == *x)
    };
    if let Some(order) = logarithm(&zero) {
        return from(order - logarithm(start)?, order);
    }
    // Solutions are now more than a stride apart, and two consecutive ones give all.
    let (giant, mut found) = (times(stride), Vec::new());
    let (mut done, mut length, total) = (0, stride.div_ceil(4).max(256), count.div_ceil(stride));
    while done < total && found.len() < 2 {
        length = length.min(total - done);
        let origin = group.add(start, &multiple(group, &giant, &(done + 1).into()));
        let solve = |k: u64, x: &J::Class| Some((done + u128::from(k) + 1) * stride - logarithm(x)?);
        found.extend(walk(group, &origin, &giant, length as u64, solve));
        done += length;
    }
    from(*found.first()?, found.get(1).map_or(count, |second| second - found[0]))
}

/// What `visit(i, origin + i step)` returns for `i < length`, in order.
fn walk<J: Jacobian, T: Send>(
    group: &J,
    origin: &J::Class,
    step: &J::Class,
    length: u64,
    visit: impl Fn(u64, &J::Class) -> Option<T> + Sync,
) -> Vec<T> {
    let piece = length.div_ceil(16).max(128);
    let run = |first: u64| {
        let start = group.add(origin, &multiple(group, step, &first.into()));
        let classes = std::iter::successors(Some(start), |x| Some(group.add(x, step)));
        (first..length.min(first + piece)).zip(classes).filter_map(|(i, x)| visit(i, &x))
    };
    (0..length.div_ceil(piece)).into_par_iter().flat_map_iter(|k| run(k * piece)).collect()
}

fn fingerprint(x: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    x.hash(&mut hasher);
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;

    struct Cyclic(u64);

    impl Jacobian for Cyclic {
        type Class = u64;

        fn zero(&self) -> u64 {
            0
        }

        fn add(&self, x: &u64, y: &u64) -> u64 {
            (x + y) % self.0
        }

        fn random(&self, rng: &mut impl Rng) -> u64 {
            rng.random_range(0..self.0)
        }

        fn twist(&self) -> Option<Self> {
            None
        }

        fn extend(&self, _: usize) -> Option<Self> {
            None
        }
    }

    #[test]
    fn every_solution_is_found() {
        let mut rng = crate::algebra::fixed_rng();
        for round in 0..2000 {
            let size = [10, 300, 200_000][if round % 50 == 0 { 2 } else { round % 2 }];
            let (group, count) = (Cyclic(rng.random_range(1..size)), rng.random_range(1..2 * size));
            let (start, step) = (group.random(&mut rng), group.random(&mut rng));
            let expected = (0..count).filter(|j| (start + j * step).is_multiple_of(group.0)).map(u128::from);
            let found = solutions(&group, &start, &step, count.into());
            assert!(found.iter().flat_map(|p| (0..p.count).map(|i| p.first + i * p.period)).eq(expected));
        }
    }
}
