//! Residues modulo any prime, a word each, cut into signed limbs for the Fourier transform.

use super::Coefficients;
use super::euclid::{Step, euclid};
use crate::fourier::ROUNDER;
use crate::prime::{Prime, Sum};
use crate::simd::{Level, dispatch};

const MAX_LIMBS: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Wide {
    p: Prime,
    level: Level,
    limbs: usize,
    bits: u32,
    /// The powers of 2^bits.
    weights: [u64; 2 * MAX_LIMBS - 1],
    /// Undoes the 2^51 by which the mantissa of each rounded slot exceeds its value.
    correction: u64,
}

impl Wide {
    /// The fewest limbs with which `terms` products of the given lengths can be added exactly.
    pub(super) fn new(p: Prime, level: Level, [m, n]: [usize; 2], terms: usize) -> Self {
        let mut candidates = (1..=MAX_LIMBS).map(|limbs| Self::with_limbs(p, level, limbs));
        candidates
            .find(|wide| wide.capacity(m, n) >= terms)
            .expect("limbs of four bits suit any length that fits in memory")
    }

    fn with_limbs(p: Prime, level: Level, limbs: usize) -> Self {
        let bits = (p.get().ilog2() + 1).div_ceil(limbs as u32);
        let (mut weights, mut total) = ([1; 2 * MAX_LIMBS - 1], 1);
        for j in 1..2 * limbs - 1 {
            weights[j] = p.mul(weights[j - 1], p.reduce(1 << bits));
            total = p.add(total, weights[j]);
        }
        Self { p, level, limbs, bits, weights, correction: p.neg(p.mul(p.reduce(1 << 51), total)) }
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
        // A cache line of sums at a time: the rounding vectorises, and the reductions overlap.
        let mut mantissas = [0; 8 * (2 * MAX_LIMBS - 1)];
        for (residues, reals) in residues.chunks_mut(8).zip(reals.chunks(8 * slots)) {
            for (mantissa, x) in mantissas.iter_mut().zip(reals) {
                *mantissa = (x * scale + ROUNDER).to_bits() & ((1 << 52) - 1);
            }
            for (residue, slots) in residues.iter_mut().zip(mantissas.chunks_exact(slots)) {
                let terms =
                    slots[1..].iter().zip(&self.weights[1..]).map(|(&n, &w)| u128::from(n) * u128::from(w));
                *residue = p.reduce_product(terms.sum::<u128>() + u128::from(slots[0] + self.correction));
            }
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

/// `combine` on the `W` residues from `start` on, with their sums in registers.
#[inline(always)]
fn combine_block<const W: usize>(
    p: Prime,
    block: &mut [u64; W],
    scale: u64,
    terms: &[(u64, &[u64])],
    start: usize,
) {
    let mut sums = block.map(|s| Sum::default().plus(s, scale));
    for (c, x) in terms {
        for (sum, &x) in sums.iter_mut().zip(&x[start..start + W]) {
            *sum = sum.plus(*c, x);
        }
    }
    for (s, sum) in block.iter_mut().zip(sums) {
        *s = p.reduce_sum(sum);
    }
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
    const FOURIER_FROM: [usize; 2] = [18, 64];
    const HALF_GCD_FROM: usize = 2500;
    const HALVING_FROM: usize = 48;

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
        dispatch!(self.level, _simd => for (a, &b) in a.iter_mut().zip(b) {
            *a = if subtract { self.p.sub(*a, b) } else { self.p.add(*a, b) };
        });
    }

    fn combine(self, sum: &mut [u64], scale: u64, terms: &[(u64, &[u64])]) {
        let p = self.p;
        dispatch!(self.level, _simd => match terms {
            [] => sum.iter_mut().for_each(|s| *s = p.mul(*s, scale)),
            [(c, x)] => sum.iter_mut().zip(*x).for_each(|(s, &x)| *s = p.mul_add(*s, scale, *c, x)),
            [(b, y), (c, z)] => p.step([scale, *b, *c], sum, y, z),
            _ => {
                let (blocks, rest) = sum.as_chunks_mut::<3>();
                for (i, block) in blocks.iter_mut().enumerate() {
                    combine_block(p, block, scale, terms, 3 * i);
                }
                for (i, s) in rest.iter_mut().enumerate() {
                    combine_block(p, std::array::from_mut(s), scale, terms, 3 * blocks.len() + i);
                }
            }
        });
    }

    fn euclid(self, f: &[u64], g: &[u64], cofactor: bool) -> [Vec<u64>; 2] {
        euclid(self, self.p, [f, g], cofactor)
    }

    fn slots(self) -> usize {
        2 * self.limbs - 1
    }

    fn energy(self) -> f64 {
        let lower = self.limbs as i32 - 1;
        let top = self.p.get() as f64 / 2f64.powi(lower * self.bits as i32 + 1) + 1.0;
        f64::from(lower) * 4f64.powi(self.bits as i32 - 1) + top * top
    }

    fn spread(self, residues: &[u64], reals: &mut [f64]) {
        reals.fill(0.0);
        unrolled!(self.spread_limbs(residues, reals));
    }

    fn gather(self, reals: &[f64], scale: f64, residues: &mut [u64]) {
        dispatch!(self.level, _simd => unrolled!(self.gather_limbs(reals, scale, residues)));
    }
}
