//! Finite fields whose elements are the integers below their order, for loops over the whole field.

use ff::{Element, Embedding, Poly};
use rayon::prelude::*;

/// Points are handled this many at a time, so that their table look-ups overlap.
const BATCH: u32 = 2048;

/// An extension `E` of the constants `F`.
pub(in crate::zeta) trait WordField: Sync {
    /// The embedding of `F` in the ordinary form of `E`.
    fn constants(&self) -> &Embedding;
    fn order(&self) -> u32;
    fn zero(&self) -> u32;
    fn one(&self) -> u32;
    fn add(&self, a: u32, b: u32) -> u32;
    fn neg(&self, a: u32) -> u32;
    fn mul(&self, a: u32, b: u32) -> u32;
    /// The power `a^e`, for `e > 0`.
    fn pow(&self, a: u32, e: u32) -> u32;
    /// The `p`-th power.
    fn frobenius(&self, a: u32) -> u32;
    /// The size of the orbit of `a` under the Galois group over `F`, if `a` is its chosen member.
    fn orbit(&self, a: u32) -> Option<u32>;
    /// The word of an element of `F`.
    fn import(&self, a: &Element) -> u32;
    /// The ordinary form of a word.
    fn export(&self, a: u32) -> Element;

    /// The inverse of an element that is not zero.
    fn inv(&self, a: u32) -> u32 {
        self.pow(a, (self.order() - 2).max(1))
    }

    fn import_poly(&self, f: &Poly) -> Vec<u32> {
        f.coefficients().iter().map(|c| self.import(c)).collect()
    }

    /// The values of a polynomial at several points.
    fn evaluate(&self, f: &[u32], points: &[u32]) -> Vec<u32> {
        let mut values = vec![f.last().copied().unwrap_or(self.zero()); points.len()];
        for &c in f.iter().rev().skip(1) {
            values.iter_mut().zip(points).for_each(|(value, &x)| *value = self.add(self.mul(*value, x), c));
        }
        values
    }

    /// One point of each Galois orbit and the sizes of the orbits, in batches.
    fn orbits(&self) -> impl ParallelIterator<Item = (Vec<u32>, Vec<u32>)> {
        (0..self.order().div_ceil(BATCH)).into_par_iter().map(|batch| {
            let words = batch * BATCH..(batch * BATCH).saturating_add(BATCH).min(self.order());
            words.filter_map(|a| Some((a, self.orbit(a)?))).unzip()
        })
    }
}

/// Remainders by a fixed divisor, by Barrett's method.
#[derive(Clone, Copy)]
pub(super) struct Barrett {
    divisor: u64,
    reciprocal: u64,
}

impl Barrett {
    pub(super) fn new(divisor: u32) -> Self {
        Self { divisor: divisor.into(), reciprocal: u64::MAX / u64::from(divisor) }
    }

    #[inline]
    pub(super) fn reduce(self, a: u64) -> u32 {
        self.fold(a - ((u128::from(a) * u128::from(self.reciprocal)) >> 64) as u64 * self.divisor)
    }

    #[inline]
    fn fold(self, a: u64) -> u32 {
        a.min(a.wrapping_sub(self.divisor)) as u32
    }

    #[inline]
    pub(super) fn add(self, a: u32, b: u32) -> u32 {
        self.fold(u64::from(a) + u64::from(b))
    }

    #[inline]
    pub(super) fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }
}

/// A prime field of constants, whose words are the residues.
pub(in crate::zeta) struct Residues {
    constants: Embedding,
    p: Barrett,
}

impl Residues {
    pub(in crate::zeta) fn new(field: &ff::Field) -> Self {
        let p = field.characteristic().try_into().expect("the caller checks the size");
        Self { constants: Embedding::identity(field), p: Barrett::new(p) }
    }
}

impl WordField for Residues {
    fn constants(&self) -> &Embedding {
        &self.constants
    }

    fn order(&self) -> u32 {
        self.p.divisor as u32
    }

    fn zero(&self) -> u32 {
        0
    }

    fn one(&self) -> u32 {
        1
    }

    #[inline]
    fn add(&self, a: u32, b: u32) -> u32 {
        self.p.add(a, b)
    }

    #[inline]
    fn neg(&self, a: u32) -> u32 {
        self.p.add(self.order() - a, 0)
    }

    #[inline]
    fn mul(&self, a: u32, b: u32) -> u32 {
        self.p.mul(a, b)
    }

    fn pow(&self, a: u32, e: u32) -> u32 {
        (0..e.ilog2()).rev().fold(a, |power, bit| {
            let square = self.mul(power, power);
            if e >> bit & 1 == 1 { self.mul(square, a) } else { square }
        })
    }

    fn frobenius(&self, a: u32) -> u32 {
        a
    }

    fn orbit(&self, _: u32) -> Option<u32> {
        Some(1)
    }

    fn import(&self, a: &Element) -> u32 {
        self.constants.source().trace(a) as u32
    }

    fn export(&self, a: u32) -> Element {
        self.constants.source().from_u64(a.into())
    }
}
