//! Fields whose elements fit in a word.

use super::{Coefficients, Kernel, Narrow};
use crate::prime::Prime;
use crate::simd::Level;
use crate::{Element, Prepared};

const MAX_DEGREE: usize = 16;
/// The largest degree that is inverted without vectors.
const SCALAR_DEGREE: usize = 6;

/// Coefficients side by side in a word, each with a spare top bit so that all are added at once.
/// In characteristic 2 they are single bits.
#[derive(Clone, Copy)]
pub(super) struct Packing {
    p: u64,
    bits: u32,
    /// The lowest bit of each coefficient.
    ones: u64,
}

impl Packing {
    pub(super) fn new(p: u64, k: usize) -> Option<Self> {
        let bits = if p == 2 { 1 } else { p.ilog2() + 2 };
        (bits as usize * k <= 64).then(|| Self {
            p,
            bits,
            ones: (0..k as u32).map(|i| 1 << (i * bits)).sum(),
        })
    }

    /// The largest word that is an element.
    pub(super) fn largest(self) -> u64 {
        self.ones * (self.p - 1)
    }

    /// Reduces coefficients that are below 2p.
    #[inline]
    fn fold(self, sum: u64) -> u64 {
        let top = self.bits - 1;
        let excess = (sum + self.ones * ((1 << top) - self.p)) >> top & self.ones;
        sum - excess * self.p
    }

    #[inline]
    pub(super) fn add(self, a: u64, b: u64) -> u64 {
        if self.p == 2 { a ^ b } else { self.fold(a + b) }
    }

    #[inline]
    pub(super) fn sub(self, a: u64, b: u64) -> u64 {
        if self.p == 2 { a ^ b } else { self.fold(a + (self.ones * self.p - b)) }
    }

    #[inline]
    pub(super) fn pack(self, coefficients: &[u64]) -> Element {
        Element::from_word(coefficients.iter().rev().fold(0, |word, c| word << self.bits | c))
    }

    #[inline]
    pub(super) fn unpack(self, a: &Element, coefficients: &mut [u64]) {
        let mut word = a.word();
        for c in coefficients {
            (*c, word) = (word & ((1 << self.bits) - 1), word >> self.bits);
        }
    }
}

/// An odd characteristic below 2^21, and a small degree.
pub(super) struct Word {
    p: Prime,
    k: usize,
    packing: Packing,
    /// For inverses above `SCALAR_DEGREE`, with the modulus.
    narrow: Option<(Narrow, Vec<u16>)>,
    /// t^k, ..., t^(2k-2), reduced.
    overflow: [[u64; MAX_DEGREE]; MAX_DEGREE],
}

/// Calls `$method` with a constant that is at least the degree, so that its loops are unrolled.
macro_rules! unrolled {
    ($word:ident.$method:ident($argument:expr)) => {
        unrolled!($word.$method($argument), 2 3 4 5 6 8 10 12)
    };
    ($word:ident.$method:ident($argument:expr), $($k:literal)+) => {
        match $word.k {
            $(k if k <= $k => $word.$method::<$k>($argument),)+
            _ => $word.$method::<MAX_DEGREE>($argument),
        }
    };
}

impl Word {
    pub(super) fn new(p: Prime, modulus: &[u64], level: Level) -> Option<Self> {
        let k = modulus.len() - 1;
        // The bound on p lets a batch of products be added in 64 bits.
        let packing = Packing::new(p.get(), k).filter(|_| k <= MAX_DEGREE && p.get() >> 21 == 0)?;
        let mut power = [0; MAX_DEGREE];
        power[k - 1] = 1;
        let overflow = std::array::from_fn(|_| {
            let top = power[k - 1];
            for i in (0..k).rev() {
                power[i] = p.sub(if i == 0 { 0 } else { power[i - 1] }, p.mul(top, modulus[i]));
            }
            power
        });
        let narrow = Narrow::new(p, level)
            .filter(|_| k > SCALAR_DEGREE)
            .map(|narrow| (narrow, Narrow::residues(modulus)));
        Some(Self { p, k, packing, narrow, overflow })
    }

    #[inline(always)]
    fn coefficients<const K: usize>(&self, a: &Element) -> [u64; K] {
        let mut coefficients = [0; K];
        self.packing.unpack(a, &mut coefficients);
        coefficients
    }

    fn sum_products<'a, const K: usize>(
        &self,
        terms: impl Iterator<Item = (&'a Element, &'a Element)>,
    ) -> Element {
        let mut sums = [0; 2 * MAX_DEGREE];
        for (a, b) in terms {
            let (a, b) = (self.coefficients::<K>(a), self.coefficients::<K>(b));
            for i in 0..K {
                for j in 0..K {
                    sums[i + j] += a[i] * b[j];
                }
            }
        }
        let mut low: [_; K] = std::array::from_fn(|i| if i < self.k { sums[i] } else { 0 });
        for i in 0..K - 1 {
            let high = self.p.reduce(sums[self.k + i]);
            for (sum, c) in low.iter_mut().zip(self.overflow[i]) {
                *sum += high * c;
            }
        }
        self.packing.pack(&low.map(|sum| self.p.reduce(sum)))
    }

    fn sum_multiples<const K: usize>(&self, terms: &[(u64, &Element)]) -> Element {
        let batches = terms.chunks(super::BATCH).map(|terms| {
            let mut sums = [0; K];
            for (c, a) in terms {
                sums.iter_mut().zip(self.coefficients::<K>(a)).for_each(|(sum, a)| *sum += c * a);
            }
            self.packing.pack(&sums.map(|sum| self.p.reduce(sum)))
        });
        batches.fold(Element::ZERO, |sum, part| self.add(&sum, &part))
    }

    /// Euclid's algorithm without divisions, one coefficient at a time. Here `K` is the degree.
    fn invert<const K: usize>(&self, a: &Element) -> Option<Element> {
        let p = self.p;
        let (mut r, mut s) = ([[0; SCALAR_DEGREE + 1]; 2], [[0; SCALAR_DEGREE + 1]; 2]);
        r[0][..K].copy_from_slice(&self.overflow[0][..K]);
        r[1][..K].copy_from_slice(&self.coefficients::<K>(a));
        (r[0][K], s[1][0]) = (p.get() - 1, 1);
        let degree = |r: &[u64]| r.iter().rposition(|&c| c != 0);
        let (mut degrees, mut x, mut y) = ([K, degree(&r[1])?], 0, 1);
        while degrees[y] > 0 {
            let shift = degrees[x] - degrees[y];
            let (scale, weight) = (r[y][degrees[y]], p.get() - r[x][degrees[x]]);
            for f in [&mut r, &mut s] {
                for i in 0..K {
                    f[x][i] =
                        p.reduce(scale * f[x][i] + i.checked_sub(shift).map_or(0, |i| weight * f[y][i]));
                }
            }
            degrees[x] = degree(&r[x][..degrees[x]])?;
            if degrees[x] < degrees[y] {
                (x, y) = (y, x);
            }
        }
        let unit = p.inv(r[y][0]);
        Some(self.packing.pack(&std::array::from_fn::<_, K, _>(|i| p.reduce(s[y][i] * unit))))
    }
}

impl Kernel for Word {
    fn pack(&self, coefficients: &[u64]) -> Element {
        self.packing.pack(coefficients)
    }

    fn unpack(&self, a: &Element, coefficients: &mut [u64]) {
        self.packing.unpack(a, coefficients);
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        Element::from_word(self.packing.add(a.word(), b.word()))
    }

    fn sub(&self, a: &Element, b: &Element) -> Element {
        Element::from_word(self.packing.sub(a.word(), b.word()))
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        unrolled!(self.sum_products(std::iter::once((a, b))))
    }

    fn inv(&self, a: &Element) -> Option<Element> {
        let Some((narrow, modulus)) = &self.narrow else {
            let by_degree = [
                Self::invert::<2>,
                Self::invert::<3>,
                Self::invert::<4>,
                Self::invert::<5>,
                Self::invert::<6>,
            ];
            return by_degree[self.k - 2](self, a);
        };
        let [gcd, cofactor] =
            narrow.euclid(&self.coefficients::<MAX_DEGREE>(a).map(Narrow::residue), modulus, true);
        let [unit] = gcd[..] else { return None };
        let unit = self.p.inv(unit.into());
        let coefficient = |i| cofactor.get(i).map_or(0, |&c: &u16| self.p.mul(c.into(), unit));
        Some(self.packing.pack(&std::array::from_fn::<_, MAX_DEGREE, _>(coefficient)))
    }

    fn combine(&self, terms: &[(u64, &Element)]) -> Element {
        unrolled!(self.sum_multiples(terms))
    }

    fn dot(&self, terms: &[(&Prepared, &Prepared)]) -> Element {
        unrolled!(self.sum_products(terms.iter().map(|(a, b)| (&a.element, &b.element))))
    }
}
