//! Residues modulo any prime, a word each, cut into signed limbs for the Fourier transform.

use super::Coefficients;
use super::euclid::{Step, euclid};
use crate::fourier::ROUNDER;
use crate::prime::Prime;
use crate::simd::Level;

const MAX_LIMBS: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Wide {
    p: Prime,
    level: Level,
    limbs: usize,
    bits: u32,
}

impl Wide {
    /// The fewest limbs with which `terms` products of the given lengths can be added exactly.
    pub(super) fn new(p: Prime, level: Level, [m, n]: [usize; 2], terms: usize) -> Self {
        let candidates = (1..=MAX_LIMBS).map(|limbs| Self {
            p,
            level,
            limbs,
            bits: (p.get().ilog2() + 1).div_ceil(limbs as u32),
        });
        candidates
            .into_iter()
            .find(|wide| wide.capacity(m, n) >= terms)
            .expect("limbs of four bits suit any length that fits in memory")
    }

    #[inline(always)]
    fn spread_limbs(self, limbs: usize, residues: &[u64], reals: &mut [f64]) {
        let (p, half) = (self.p.get(), 1i64 << (self.bits - 1));
        // With half the base added to each lower limb, plain digits give balanced ones.
        let offset = (0..limbs as u32 - 1).map(|j| half << (j * self.bits)).sum::<i64>();
        for (slots, &c) in reals.chunks_exact_mut(2 * limbs - 1).zip(residues) {
            let mut rest = c as i64 - std::hint::select_unpredictable(c > p / 2, p, 0) as i64 + offset;
            for slot in &mut slots[..limbs - 1] {
                *slot = ((rest & (2 * half - 1)) - half) as f64;
                rest >>= self.bits;
            }
            slots[limbs - 1] = rest as f64;
        }
    }

    #[inline(always)]
    fn gather_limbs(self, limbs: usize, reals: &[f64], scale: f64, residues: &mut [u64]) {
        let (p, slots) = (self.p, 2 * limbs - 1);
        let base = p.reduce(1 << self.bits);
        let mut weights = [1; 2 * MAX_LIMBS];
        for j in 1..slots {
            weights[j] = p.mul(weights[j - 1], base);
        }
        // The mantissa of a rounded number is the integer plus 2^51.
        let excess = p.mul(p.reduce(1 << 51), weights[..slots].iter().fold(0, |sum, &w| p.add(sum, w)));
        for (residue, slots) in residues.iter_mut().zip(reals.chunks_exact(slots)) {
            let mantissas = slots.iter().map(|x| (x * scale + ROUNDER).to_bits() & ((1 << 52) - 1));
            let sum: u128 = mantissas.zip(weights).map(|(n, w)| u128::from(n) * u128::from(w)).sum();
            *residue = p.sub(p.reduce_product(sum), excess);
        }
    }
}

/// Calls `$method` with the number of limbs as a constant when it is a usual one.
macro_rules! unrolled {
    ($wide:ident.$method:ident($($argument:ident),+)) => {
        match $wide.limbs {
            1 => $wide.$method(1, $($argument),+),
            2 => $wide.$method(2, $($argument),+),
            4 => $wide.$method(4, $($argument),+),
            5 => $wide.$method(5, $($argument),+),
            limbs => $wide.$method(limbs, $($argument),+),
        }
    };
}

impl Step<u64> for Prime {
    #[inline(always)]
    fn step(self, [a, b, c]: [u64; 3], x: &mut [u64], y: &[u64], z: &[u64]) {
        let excess = u128::from(self.get()) << 64;
        for ((x, &y), &z) in x.iter_mut().zip(y).zip(z) {
            let sum: u128 =
                [(a, *x), (b, y), (c, z)].iter().map(|&(c, x)| u128::from(c) * u128::from(x)).sum();
            *x = self.reduce_product(sum.min(sum.wrapping_sub(excess)));
        }
    }
}

impl Coefficients for Wide {
    type Residue = u64;
    const LANES: usize = 1;
    const FOURIER_FROM: [usize; 2] = [12, 32];
    const HALF_GCD_FROM: usize = 1500;

    fn p(self) -> Prime {
        self.p
    }

    fn level(self) -> Level {
        self.level
    }

    fn residue(value: u64) -> u64 {
        value
    }

    fn add(self, a: &mut [u64], b: &[u64], subtract: bool) {
        crate::simd::dispatch!(self.level, _simd => for (a, &b) in a.iter_mut().zip(b) {
            *a = if subtract { self.p.sub(*a, b) } else { self.p.add(*a, b) };
        });
    }

    fn combine(self, sum: &mut [u64], scale: u64, terms: &[(u64, &[u64])]) {
        let p = self.p;
        match terms {
            [] => sum.iter_mut().for_each(|s| *s = p.mul(*s, scale)),
            [(c, x)] => sum.iter_mut().zip(*x).for_each(|(s, &x)| *s = p.mul_add(*s, scale, *c, x)),
            [(b, y), (c, z)] => p.step([scale, *b, *c], sum, y, z),
            _ => {
                for (i, s) in sum.iter_mut().enumerate() {
                    *s = p.dot(std::iter::once((*s, scale)).chain(terms.iter().map(|(c, x)| (*c, x[i]))));
                }
            }
        }
    }

    fn euclid(self, f: &[u64], g: &[u64], cofactor: bool) -> [Vec<u64>; 2] {
        euclid(self, self.p, [f, g], cofactor)
    }

    fn slots(self) -> usize {
        2 * self.limbs - 1
    }

    fn energy(self) -> f64 {
        self.limbs as f64 * (2f64.powi(self.bits as i32 - 1) + 1.0).powi(2)
    }

    fn spread(self, residues: &[u64], reals: &mut [f64]) {
        reals.fill(0.0);
        unrolled!(self.spread_limbs(residues, reals));
    }

    fn gather(self, reals: &[f64], scale: f64, residues: &mut [u64]) {
        unrolled!(self.gather_limbs(reals, scale, residues));
    }
}
