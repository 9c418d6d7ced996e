//! Arithmetic modulo a polynomial.

use num_bigint::BigUint;

use super::product::{fourier_threshold, product_pairs};
use crate::products::{Products, with_products};
use crate::{Element, Field, Matrix, Poly, Polys, PreparedMatrix};

/// The ring of polynomials modulo a monic one, for many products in a row.
struct Quotient<'a, R: Products> {
    ring: R,
    polys: Polys<'a>,
    modulus: &'a Poly,
    /// x^n reduced, where n is the degree of the modulus.
    overflow: Vec<R::Factor>,
    /// For division by two products, if the modulus is long.
    reciprocal: Option<Poly>,
}

impl<'a, R: Products> Quotient<'a, R> {
    fn new(ring: R, polys: Polys<'a>, modulus: &'a Poly) -> Self {
        let n = modulus.len() - 1;
        let overflow =
            modulus.coefficients()[..n].iter().map(|c| ring.prepare(&polys.field.neg(c))).collect();
        let reciprocal = (n >= 2 * fourier_threshold(polys.field)).then(|| polys.reciprocal(modulus, n));
        Self { ring, polys, modulus, overflow, reciprocal }
    }

    /// f g for reduced f and g. The product is never formed: each coefficient of the quotient and of
    /// the remainder is one sum.
    fn mul(&self, f: &[R::Factor], g: &[R::Factor]) -> Poly {
        let (ring, n) = (self.ring, self.overflow.len());
        if let Some(reciprocal) = &self.reciprocal {
            let [f, g] = [f, g].map(|f| Poly::new(f.iter().map(|c| ring.element(c)).collect()));
            return self.polys.div_rem_by(&self.polys.mul(&f, &g), self.modulus, reciprocal).1;
        }
        let term = |quotient: &[R::Factor], i| {
            ring.dot(product_pairs(f, g, i).chain(product_pairs(quotient, &self.overflow, i)))
        };
        let mut quotient = vec![ring.prepare(&Element::ZERO); (f.len() + g.len()).saturating_sub(n + 1)];
        for i in (0..quotient.len()).rev() {
            quotient[i] = ring.prepare(&term(&quotient, i + n));
        }
        Poly::new((0..n).map(|i| term(&quotient, i)).collect())
    }

    fn prepare(&self, f: &Poly) -> Vec<R::Factor> {
        self.ring.prepare_all(f.coefficients())
    }

    /// f^e for a reduced f and a positive e.
    fn pow(&self, f: &Poly, e: &BigUint) -> Poly {
        let base = self.prepare(f);
        (0..e.bits() - 1).rev().fold(f.clone(), |power, i| {
            let power = self.prepare(&power);
            let square = self.mul(&power, &power);
            if e.bit(i) { self.mul(&self.prepare(&square), &base) } else { square }
        })
    }

    /// The first `count` powers of a reduced f, from 1 on.
    fn powers(&self, f: &Poly, count: usize) -> Vec<Poly> {
        let base = self.prepare(f);
        let mut powers = vec![self.polys.one(), f.clone()];
        for i in 2..count {
            powers.push(self.mul(&self.prepare(&powers[i - 1]), &base));
        }
        powers.truncate(count);
        powers
    }
}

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
        if e.bits() == 0 {
            return self.rem(&self.one(), &m);
        }
        if let Some(ring) = self.packed_quotient(&m) {
            return Poly::from_words(&ring.coefficients(&ring.pow_big(&ring.pack(&f.words()), e)));
        }
        with_products!(self.field, ring => Quotient::new(ring, self, &m).pow(&f, e))
    }

    /// The quotient by a monic `m` with the kernels of a field, if this is F_p and they are faster.
    pub(super) fn packed_quotient(self, m: &Poly) -> Option<Field> {
        let worthwhile = self.field.degree() == 1 && (16..=Field::MAX_DEGREE).contains(&m.len());
        worthwhile.then(|| self.field.quotient(m.words()))
    }

    /// f(g) modulo `m`.
    ///
    /// # Panics
    /// If `m` is zero.
    pub fn compose_mod(self, f: &Poly, g: &Poly, m: &Poly) -> Poly {
        Substitution::new(self, g, &self.monic(m), f.len().isqrt(), f.len()).apply(f)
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
    /// The map for polynomials with at most `len` coefficients.
    pub(super) fn new(polys: Polys<'a>, g: &Poly, modulus: &Poly, steps: usize, len: usize) -> Self {
        let (g, steps) = (polys.rem(g, modulus), steps.max(1));
        let count = steps + usize::from(len > steps);
        let mut powers =
            with_products!(polys.field, ring => Quotient::new(ring, polys, modulus).powers(&g, count));
        powers.resize(steps + 1, Poly::zero());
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
