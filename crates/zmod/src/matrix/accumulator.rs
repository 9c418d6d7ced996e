//! Linear combinations of rows, with delayed reduction.

use super::Vector;
use crate::Modulus;

/// Up to this modulus, at least 255 products fit in a word before it must be reduced.
const DELAY_UP_TO: u64 = 1 << 28;

/// A set of indices that is traversed in increasing order.
pub(crate) struct IndexSet(Vec<u64>);

impl IndexSet {
    pub(crate) fn new(capacity: usize) -> Self {
        Self(vec![0; capacity.div_ceil(64)])
    }

    #[inline]
    pub(crate) fn insert(&mut self, index: usize) {
        self.0[index / 64] |= 1 << (index % 64);
    }

    pub(crate) fn insert_range(&mut self, start: usize, end: usize) {
        if start < end {
            let (first, last) = (start / 64, (end - 1) / 64);
            let (head, tail) = (u64::MAX << (start % 64), u64::MAX >> (63 - (end - 1) % 64));
            if first == last {
                self.0[first] |= head & tail;
            } else {
                self.0[first] |= head;
                self.0[first + 1..last].fill(u64::MAX);
                self.0[last] |= tail;
            }
        }
    }

    /// Removes the least index, given that none is below `from`.
    #[inline]
    pub(crate) fn pop(&mut self, from: usize) -> Option<usize> {
        let word = from / 64 + self.0[from / 64..].iter().position(|&bits| bits != 0)?;
        let bits = self.0[word];
        self.0[word] = bits & (bits - 1);
        Some(64 * word + bits.trailing_zeros() as usize)
    }
}

/// A dense scratch row that remembers which places it has used, so that sparse sums stay cheap.
pub(crate) struct Accumulator {
    modulus: Modulus,
    sums: Vec<u64>,
    used: IndexSet,
    /// How many more rows may be added before a sum could overflow.
    room: u64,
    entries: Vec<(usize, u64)>,
}

impl Accumulator {
    pub(crate) fn new(modulus: Modulus, length: usize) -> Self {
        let (sums, used) = (vec![0; length], IndexSet::new(length));
        Self { modulus, sums, used, room: capacity(modulus), entries: Vec::new() }
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> u64 {
        self.modulus.residue(self.sums[index])
    }

    /// Adds `c v`, where `c` and the entries of `v` are reduced.
    pub(crate) fn add(&mut self, c: u64, v: &Vector) {
        match v {
            Vector::Sparse(entries) => entries.iter().for_each(|&(j, _)| self.used.insert(j)),
            Vector::Narrow(start, _) | Vector::Wide(start, _) => {
                self.used.insert_range(*start, start + v.weight());
            }
        }
        let modulus = self.modulus;
        if modulus.get() > DELAY_UP_TO {
            // Shoup's product: one division for the row, and none for its entries.
            let ratio = ((u128::from(c) << 64) / u128::from(modulus.get())) as u64;
            return self.update(v, |sum, x| {
                let quotient = ((u128::from(ratio) * u128::from(x)) >> 64) as u64;
                let product = c.wrapping_mul(x).wrapping_sub(quotient.wrapping_mul(modulus.get()));
                modulus.add(sum, modulus.fold(product))
            });
        }
        if self.room == 0 {
            self.sums.iter_mut().for_each(|sum| *sum = modulus.residue(*sum));
            self.room = capacity(modulus);
        }
        self.room -= 1;
        // The mask tells the compiler that a 32-bit vector product will do.
        let c = c & u64::from(u32::MAX);
        self.update(v, |sum, x| sum.wrapping_add(c.wrapping_mul(x)));
    }

    #[inline(always)]
    fn update(&mut self, v: &Vector, step: impl Fn(u64, u64) -> u64) {
        let sums = &mut self.sums;
        match v {
            Vector::Sparse(entries) => {
                entries.iter().for_each(|&(j, x)| sums[j] = step(sums[j], x));
            }
            Vector::Narrow(start, run) => {
                sums[*start..].iter_mut().zip(run).for_each(|(s, &x)| *s = step(*s, x.into()));
            }
            Vector::Wide(start, run) => {
                sums[*start..].iter_mut().zip(run).for_each(|(s, &x)| *s = step(*s, x));
            }
        }
    }

    /// The reduced sum. The accumulator is zero afterwards.
    pub(crate) fn take(&mut self) -> Vector {
        self.entries.clear();
        let mut from = 0;
        while let Some(j) = self.used.pop(from) {
            let x = self.modulus.residue(std::mem::take(&mut self.sums[j]));
            if x != 0 {
                self.entries.push((j, x));
            }
            from = j;
        }
        self.room = capacity(self.modulus);
        Vector::from_non_zero(&self.entries)
    }
}

/// How many products of residues can be added to a residue within one word.
pub(crate) fn capacity(modulus: Modulus) -> u64 {
    let top = modulus.get() - 1;
    top.checked_mul(top).map_or(0, |square| (u64::MAX - top) / square)
}
