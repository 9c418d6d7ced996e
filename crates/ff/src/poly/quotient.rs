//! Arithmetic modulo a polynomial.

use num_bigint::BigUint;

use crate::{Element, Matrix, Poly, Polys, PreparedMatrix};

impl Polys<'_> {
    /// f g modulo `m`.
    ///
    /// # Panics
    /// If `m` is zero.
    pub fn mul_mod(self, f: &Poly, g: &Poly, m: &Poly) -> Poly {
        self.rem(&self.mul(f, g), m)
    }

    /// f^e modulo `m`.
    ///
    /// # Panics
    /// If `m` is zero.
    pub fn pow_mod(self, f: &Poly, e: &BigUint, m: &Poly) -> Poly {
        let m = self.monic(m);
        let f = self.rem(f, &m);
        (0..e.bits()).rev().fold(self.rem(&self.one(), &m), |power, i| {
            let square = self.mul_mod(&power, &power, &m);
            if e.bit(i) { self.mul_mod(&square, &f, &m) } else { square }
        })
    }

    /// f(g) modulo `m`.
    ///
    /// # Panics
    /// If `m` is zero.
    pub fn compose_mod(self, f: &Poly, g: &Poly, m: &Poly) -> Poly {
        Substitution::new(self, g, &self.monic(m), f.len().isqrt()).apply(f)
    }
}

/// The map f -> f(g) modulo a monic polynomial, by Brent and Kung's baby and giant steps.
pub(super) struct Substitution<'a> {
    polys: Polys<'a>,
    modulus: Poly,
    /// Its columns are the first `steps` powers of g.
    baby_steps: PreparedMatrix,
    steps: usize,
    giant_step: Poly,
}

impl<'a> Substitution<'a> {
    pub(super) fn new(polys: Polys<'a>, g: &Poly, modulus: &Poly, steps: usize) -> Self {
        let (g, steps) = (polys.rem(g, modulus), steps.max(1));
        let mut powers = vec![polys.one()];
        for i in 0..steps {
            powers.push(polys.mul_mod(&powers[i], &g, modulus));
        }
        let matrix = Matrix::from_fn(modulus.len() - 1, steps, |i, j| polys.coefficient(&powers[j], i));
        let baby_steps = polys.field.matrices().prepare(&matrix);
        Self { polys, modulus: modulus.clone(), baby_steps, steps, giant_step: powers.swap_remove(steps) }
    }

    pub(super) fn apply(&self, f: &Poly) -> Poly {
        let polys = self.polys;
        f.0.chunks(self.steps).rev().fold(Poly::zero(), |value, chunk| {
            let mut chunk = chunk.to_vec();
            chunk.resize(self.steps, Element::ZERO);
            let part = Poly::new(polys.field.matrices().apply_prepared(&self.baby_steps, &chunk));
            polys.add(&polys.mul_mod(&value, &self.giant_step, &self.modulus), &part)
        })
    }
}
