//! Residues modulo a prime below 2^15, in 16-bit lanes.

use super::Coefficients;
use super::euclid::{Step, euclid};
use crate::fourier::ROUNDER;
use crate::prime::Prime;
use crate::simd::{Level, Reals, SHORTS, Shorts, Simd, dispatch};

/// The most slices that one pass of `combine` reads, besides the sum.
const STREAMS: usize = 32;

#[derive(Clone, Copy)]
pub(crate) struct Narrow {
    p: Prime,
    level: Level,
    /// floor(2^48 / p).
    reciprocal: u64,
    /// How many slices one pass can add before a 32-bit sum overflows.
    streams: usize,
}

impl Narrow {
    pub(crate) fn new(p: Prime, level: Level) -> Option<Self> {
        let n = p.get();
        (n >> 15 == 0).then(|| {
            let streams = (u64::from(u32::MAX) / (n * n) - 1) as usize;
            Self { p, level, reciprocal: (1 << 48) / n, streams: streams.min(STREAMS) }
        })
    }
}

/// [`Narrow`] inside a vector kernel.
#[derive(Clone, Copy)]
struct Lanes<'a, S> {
    simd: S,
    narrow: &'a Narrow,
}

impl<S: Simd> Lanes<'_, S> {
    #[inline(always)]
    fn p(self) -> S::Shorts {
        self.simd.short(self.narrow.p.get() as u16)
    }

    /// Reduces lanes below 2p.
    #[inline(always)]
    fn fold(self, x: S::Shorts) -> S::Shorts {
        x.min(x - self.p())
    }

    /// A residue c with floor(2^16 c / p), for Shoup's product.
    #[inline(always)]
    fn multiplier(self, c: u64) -> [S::Shorts; 2] {
        [self.simd.short(c as u16), self.simd.short(((c * self.narrow.reciprocal) >> 32) as u16)]
    }

    /// c x modulo p, for any x.
    #[inline(always)]
    fn times(self, x: S::Shorts, [c, quotient]: [S::Shorts; 2]) -> S::Shorts {
        self.fold(x * c - x.mul_high(quotient) * self.p())
    }

    #[inline(always)]
    fn reduce(self, x: S::Shorts) -> S::Shorts {
        self.fold(x - x.mul_high(self.multiplier(1)[1]) * self.p())
    }

    #[inline(always)]
    fn add(self, a: &mut [u16], b: &[u16], subtract: bool) {
        for (a, b) in a.as_chunks_mut().0.iter_mut().zip(b.as_chunks().0) {
            let b = self.simd.shorts(b);
            *a = self.fold(self.simd.shorts(a) + if subtract { self.p() - b } else { b }).lanes();
        }
    }

    /// One pass of `combine` over `W` vectors at a time, for as long as there are that many.
    #[inline(always)]
    fn combine<const W: usize>(self, sum: &mut [u16], start: usize, scale: u64, terms: &[(u64, &[u16])]) {
        let simd = self.simd;
        let (zero, carry) = (simd.short(0), self.multiplier(self.narrow.p.reduce(1 << 16)));
        let (pairs, odd) = terms.as_chunks();
        for (n, block) in sum[start..].as_chunks_mut().0.as_chunks_mut::<W>().0.iter_mut().enumerate() {
            let at = start + n * W * SHORTS;
            let mut sums = [[zero; 2]; W];
            let (c, partner) = match odd.first() {
                Some((c, y)) => (*c, y[at..at + W * SHORTS].as_chunks().0),
                None => (0, &block[..]),
            };
            let weights = simd.pairs((scale | c << 16) as u32);
            for w in 0..W {
                sums[w] =
                    Shorts::accumulate(sums[w], simd.shorts(&block[w]), simd.shorts(&partner[w]), weights);
            }
            for [(c, x), (d, y)] in pairs {
                let (x, y) = (x[at..][..W * SHORTS].as_chunks().0, y[at..][..W * SHORTS].as_chunks().0);
                let weights = simd.pairs((c | d << 16) as u32);
                for w in 0..W {
                    sums[w] = Shorts::accumulate(sums[w], simd.shorts(&x[w]), simd.shorts(&y[w]), weights);
                }
            }
            for w in 0..W {
                let [low, high] = Shorts::halves(sums[w]);
                block[w] = self.fold(self.reduce(low) + self.times(high, carry)).lanes();
            }
        }
    }

    #[inline(always)]
    fn gather(self, reals: &[f64], scale: f64, residues: &mut [u16]) {
        let (simd, p) = (self.simd, self.narrow.p.get() as f64);
        let (scale, rounder) = (simd.real(scale), simd.real(ROUNDER));
        // Rounding n/p - 1/2 + 1/(2p) gives floor(n/p), with a margin far above the error.
        let (inverse, bias, p) = (simd.real(1.0 / p), simd.real(0.5 / p - 0.5), simd.real(p));
        for (residues, reals) in residues.as_chunks_mut().0.iter_mut().zip(reals.as_chunks().0) {
            let shifted = rounder.plus_product(simd.reals(reals), scale);
            let quotient = bias.plus_product(shifted - rounder, inverse) + rounder - rounder;
            *residues = shifted.minus_product(quotient, p).low_bits();
        }
    }
}

impl<S: Simd> Step<u16> for Lanes<'_, S> {
    #[inline(always)]
    fn step(self, [a, b, c]: [u64; 3], x: &mut [u16], y: &[u16], z: &[u16]) {
        let (simd, p) = (self.simd, self.narrow.p.get());
        let [a, b, c] = [self.multiplier(a), self.multiplier(b), self.multiplier(c)];
        let vectors = x.as_chunks_mut().0.iter_mut().zip(y.as_chunks().0).zip(z.as_chunks().0);
        if 3 * p * p < 1 << 16 {
            for ((x, y), z) in vectors {
                *x = self
                    .reduce(simd.shorts(x) * a[0] + simd.shorts(y) * b[0] + simd.shorts(z) * c[0])
                    .lanes();
            }
        } else if 6 * p < 1 << 16 {
            for ((target, y), z) in vectors {
                let (x, y, z) = (simd.shorts(target), simd.shorts(y), simd.shorts(z));
                let quotient = x.mul_high(a[1]) + y.mul_high(b[1]) + z.mul_high(c[1]);
                *target = self.reduce(x * a[0] + y * b[0] + z * c[0] - quotient * self.p()).lanes();
            }
        } else {
            for ((x, y), z) in vectors {
                let sum = self.fold(self.times(simd.shorts(x), a) + self.times(simd.shorts(y), b));
                *x = self.fold(sum + self.times(simd.shorts(z), c)).lanes();
            }
        }
    }
}

impl Coefficients for Narrow {
    type Residue = u16;
    const LANES: usize = SHORTS;
    const FOURIER_FROM: [usize; 2] = [0, 0];
    const HALF_GCD_FROM: usize = 50_000;
    const HALVING_FROM: usize = 100;

    #[inline(always)]
    fn p(self) -> Prime {
        self.p
    }

    fn level(self) -> Level {
        self.level
    }

    fn residue(value: u64) -> u16 {
        value as u16
    }

    fn add(self, a: &mut [u16], b: &[u16], subtract: bool) {
        dispatch!(self.level, simd => Lanes { simd, narrow: &self }.add(a, b, subtract));
    }

    fn combine(self, sum: &mut [u16], mut scale: u64, mut terms: &[(u64, &[u16])]) {
        dispatch!(self.level, simd => loop {
            let (lanes, pass) = (Lanes { simd, narrow: &self }, &terms[..terms.len().min(self.streams)]);
            let start = sum.len() - sum.len() % (4 * SHORTS);
            lanes.combine::<4>(sum, 0, scale, pass);
            lanes.combine::<1>(sum, start, scale, pass);
            (scale, terms) = (1, &terms[pass.len()..]);
            if terms.is_empty() {
                break;
            }
        });
    }

    fn euclid(self, f: &[u16], g: &[u16], cofactor: bool) -> [Vec<u16>; 2] {
        dispatch!(self.level, simd => euclid(self, Lanes { simd, narrow: &self }, [f, g], cofactor))
    }

    fn slots(self) -> usize {
        1
    }

    fn energy(self) -> f64 {
        ((self.p.get() - 1) as f64).powi(2)
    }

    fn spread(self, residues: &[u16], reals: &mut [f64]) {
        let (head, rest) = reals.split_at_mut(residues.len());
        dispatch!(self.level, simd => for (reals, residues) in head.as_chunks_mut().0.iter_mut().zip(residues.as_chunks().0) {
            *reals = simd.widen(residues).lanes();
        });
        rest.fill(0.0);
    }

    fn gather(self, reals: &[f64], scale: f64, residues: &mut [u16]) {
        dispatch!(self.level, simd => Lanes { simd, narrow: &self }.gather(reals, scale, residues));
    }
}
