//! Vectors of residues, and their products as polynomials through the Fourier transform.

use std::sync::Arc;

use bytemuck::Pod;

use super::{Narrow, Wide};
use crate::buffer::Buffer;
use crate::fourier::{self, Plan};
use crate::prime::Prime;
use crate::simd::Level;

/// Arithmetic on slices of residues modulo p.
///
/// A slice that is written has a multiple of `LANES` entries, and those it reads are no shorter.
pub(crate) trait Coefficients:
    Copy + Send + Sync + std::panic::RefUnwindSafe + std::panic::UnwindSafe
{
    type Residue: Pod
        + Eq
        + Default
        + Into<u64>
        + Send
        + Sync
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe;
    const LANES: usize;
    /// The least degrees of a field where the transform pays: in a long sum, and in one product.
    const FOURIER_FROM: [usize; 2];
    /// The degree from which the half-gcd beats [`euclid`](Self::euclid).
    const HALF_GCD_FROM: usize;
    /// The degree from which a norm to half the degree shortens an inversion.
    const HALVING_FROM: usize;

    fn p(self) -> Prime;
    fn level(self) -> Level;
    fn residue(value: u64) -> Self::Residue;
    /// Adds `b` to `a`, or subtracts it.
    fn add(self, a: &mut [Self::Residue], b: &[Self::Residue], subtract: bool);
    /// Replaces `sum` by `scale` times itself plus the slices times their residues.
    fn combine(self, sum: &mut [Self::Residue], scale: u64, terms: &[(u64, &[Self::Residue])]);
    /// A gcd d of `f` and `g`, and if wanted the least s with s f = d modulo g. Neither is monic.
    fn euclid(self, f: &[Self::Residue], g: &[Self::Residue], cofactor: bool) -> [Vec<Self::Residue>; 2];

    /// How many real coefficients stand for one residue.
    fn slots(self) -> usize;
    /// A bound for the sum of their squares.
    fn energy(self) -> f64;
    /// Writes the real coefficients, followed by zeros.
    fn spread(self, residues: &[Self::Residue], reals: &mut [f64]);
    /// Rounds `scale` times the real coefficients of a product, and reduces them.
    fn gather(self, reals: &[f64], scale: f64, residues: &mut [Self::Residue]);

    /// How many products of polynomials with `m` and `n` coefficients can be added exactly.
    fn capacity(self, m: usize, n: usize) -> usize {
        fourier::capacity((m + n) * self.slots(), self.energy() * (m as f64 * n as f64).sqrt())
    }

    /// `len` rounded up to whole vectors.
    #[inline(always)]
    fn padded(len: usize) -> usize {
        len.next_multiple_of(Self::LANES)
    }

    /// The residues, followed by zeros up to whole vectors.
    fn residues(values: &[u64]) -> Vec<Self::Residue> {
        let zeros = std::iter::repeat_n(Self::Residue::default(), Self::padded(values.len()) - values.len());
        values.iter().map(|&value| Self::residue(value)).chain(zeros).collect()
    }
}

/// Products of polynomials of fixed lengths.
pub(super) struct Convolution<C> {
    coefficients: C,
    plan: Arc<Plan>,
    capacity: usize,
}

impl<C: Coefficients> Convolution<C> {
    pub(super) fn new(coefficients: C, m: usize, n: usize) -> Self {
        let capacity = coefficients.capacity(m, n);
        assert!(capacity > 0, "the rounding error must be known to be harmless");
        Self { coefficients, plan: Plan::at_least((m + n - 1) * coefficients.slots()), capacity }
    }

    pub(super) fn spectrum(&self, residues: &[C::Residue]) -> Buffer<f64> {
        let mut spectrum = Buffer::new(self.plan.len());
        self.coefficients.spread(residues, &mut spectrum);
        self.plan.forward(self.coefficients.level(), &mut spectrum);
        spectrum
    }

    /// Writes the sum of the products, of which there is at least one.
    pub(super) fn sum(&self, terms: &[(&[f64], &[f64])], product: &mut [C::Residue]) {
        let level = self.coefficients.level();
        let mut sum = Buffer::new(self.plan.len());
        for (i, terms) in terms.chunks(self.capacity).enumerate() {
            fourier::sum_products(level, &mut sum, terms);
            self.plan.inverse(level, &mut sum);
            if i == 0 {
                self.coefficients.gather(&sum, self.plan.scale(), product);
            } else {
                let mut part = Buffer::new(product.len());
                self.coefficients.gather(&sum, self.plan.scale(), &mut part);
                self.coefficients.add(product, &part, false);
            }
        }
    }
}

/// The product of two polynomials over F_p, neither of them empty.
pub(crate) fn multiply(p: Prime, f: &[u64], g: &[u64]) -> Vec<u64> {
    multiply_at(Level::best(), p, f, g)
}

pub(super) fn multiply_at(level: Level, p: Prime, f: &[u64], g: &[u64]) -> Vec<u64> {
    fn with<C: Coefficients>(coefficients: C, f: &[u64], g: &[u64]) -> Vec<u64> {
        let convolution = Convolution::new(coefficients, f.len(), g.len());
        let len = f.len() + g.len() - 1;
        let mut product = Buffer::new(C::padded(len));
        let [f, g] = [f, g].map(|values| convolution.spectrum(&C::residues(values)));
        convolution.sum(&[(&f, &g)], &mut product);
        product[..len].iter().map(|&c| c.into()).collect()
    }
    match Narrow::new(p, level).filter(|narrow| narrow.capacity(f.len(), g.len()) > 0) {
        Some(narrow) => with(narrow, f, g),
        None => with(Wide::new(p, level, [f.len(), g.len()], 1), f, g),
    }
}
