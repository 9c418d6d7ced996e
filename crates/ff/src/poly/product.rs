//! Products, division and composition of polynomials.

use super::{Poly, Polys};
use crate::products::{Products, with_products};
use crate::{Element, Field};

/// The number of coefficients from which products go through one large Fourier transform.
pub(super) fn fourier_threshold(field: &Field) -> usize {
    match (field.degree(), field.characteristic()) {
        (1, ..0x8000) => 24,
        (1, _) => 64,
        (_, 2) => 400,
        (..=8, _) if field.table().is_none() => 40,
        (..=8, _) => 64,
        _ => 128,
    }
}

/// The coefficient of x^n in a product.
#[inline]
pub(super) fn product_term<R: Products>(ring: R, f: &[R::Factor], g: &[R::Factor], n: usize) -> Element {
    ring.dot(product_pairs(f, g, n))
}

/// The pairs of coefficients whose exponents add up to `n`.
#[inline]
pub(super) fn product_pairs<'a, T>(f: &'a [T], g: &'a [T], n: usize) -> impl Iterator<Item = (&'a T, &'a T)> {
    let (start, end) = ((n + 1).saturating_sub(g.len()), f.len().min(n + 1));
    let (f, g) =
        if start < end { (&f[start..end], &g[n + 1 - end..n + 1 - start]) } else { (&f[..0], &g[..0]) };
    f.iter().zip(g.iter().rev())
}

/// Long division, with each coefficient found as one sum of products.
fn long_division<R: Products>(ring: R, f: &[Element], g: &[Element], inverse: &Element) -> (Poly, Poly) {
    let d = g.len() - 1;
    let tail = ring.prepare_all(&g[..d]);
    let inverse = (*inverse != Element::ONE).then(|| ring.prepare(inverse));
    let mut quotient = vec![Element::ZERO; f.len() - d];
    let mut factors = vec![ring.prepare(&Element::ZERO); f.len() - d];
    for i in (0..quotient.len()).rev() {
        let top = ring.sub(&f[i + d], &product_term(ring, &factors, &tail, i + d));
        quotient[i] = match &inverse {
            Some(inverse) => ring.times(&top, inverse),
            None => top,
        };
        factors[i] = ring.prepare(&quotient[i]);
    }
    let remainder = (0..d).map(|i| ring.sub(&f[i], &product_term(ring, &factors, &tail, i)));
    (Poly(quotient), Poly::new(remainder.collect()))
}

impl Polys<'_> {
    /// f g.
    pub fn mul(self, f: &Poly, g: &Poly) -> Poly {
        self.mul_truncated(f, g, usize::MAX)
    }

    /// f g modulo x^len.
    pub fn mul_truncated(self, f: &Poly, g: &Poly, len: usize) -> Poly {
        let (f, g) = (&f.0[..f.len().min(len)], &g.0[..g.len().min(len)]);
        if f.is_empty() || g.is_empty() {
            return Poly::zero();
        }
        let len = len.min(f.len() + g.len() - 1);
        if f.len().min(g.len()) >= fourier_threshold(self.field) {
            return self.kronecker_product(f, g, len);
        }
        Poly::new(with_products!(self.field, ring => {
            let (f, g) = (ring.prepare_all(f), ring.prepare_all(g));
            (0..len).map(|n| product_term(ring, &f, &g, n)).collect()
        }))
    }

    /// The first `len` coefficients, from one product over F_p with x = t^(2k-1).
    fn kronecker_product(self, f: &[Element], g: &[Element], len: usize) -> Poly {
        let (field, k) = (self.field, self.field.degree());
        if k == 1 {
            let [f, g] = [f, g].map(|f| f.iter().map(Element::word).collect::<Vec<_>>());
            return Poly::from_words(&crate::kernel::multiply(field.p(), &f, &g)[..len]);
        }
        let [f, g] = [f, g].map(|f| {
            let mut flat = vec![0; (f.len() - 1) * (2 * k - 1) + k];
            f.iter().zip(flat.chunks_mut(2 * k - 1)).for_each(|(a, slots)| field.unpack(a, &mut slots[..k]));
            flat
        });
        let product = crate::kernel::multiply(field.p(), &f, &g);
        Poly::new(product.chunks(2 * k - 1).take(len).map(|slots| field.element(slots)).collect())
    }

    /// f^e.
    pub fn pow(self, f: &Poly, e: u64) -> Poly {
        let Some(top) = e.checked_ilog2() else { return self.one() };
        (0..top).rev().fold(f.clone(), |power, i| {
            let square = self.mul(&power, &power);
            if e >> i & 1 == 1 { self.mul(&square, f) } else { square }
        })
    }

    /// The quotient and remainder of `f` by `g`.
    ///
    /// # Panics
    /// If `g` is zero.
    pub fn div_rem(self, f: &Poly, g: &Poly) -> (Poly, Poly) {
        if f.len() < g.len() {
            return (Poly::zero(), f.clone());
        }
        let len = f.len() + 1 - g.len();
        if len.min(g.len()) >= 6 * fourier_threshold(self.field) {
            return self.div_rem_by(f, g, &self.reciprocal(g, len));
        }
        let inverse = g.leading().and_then(|c| self.field.inv(c)).expect("division by the zero polynomial");
        with_products!(self.field, ring => long_division(ring, &f.0, &g.0, &inverse))
    }

    /// The inverse of the reversal of a non-zero `g`, modulo x^len.
    pub(super) fn reciprocal(self, g: &Poly, len: usize) -> Poly {
        self.series_inverse(&self.reverse(g, g.len()), len).expect("the leading coefficient is a unit")
    }

    /// Division by two products, given as many terms of the reciprocal as the quotient has.
    pub(super) fn div_rem_by(self, f: &Poly, g: &Poly, reciprocal: &Poly) -> (Poly, Poly) {
        let (len, d) = ((f.len() + 1).saturating_sub(g.len()), g.len() - 1);
        let quotient =
            self.reverse(&self.mul_truncated(&self.reverse(&f.without_low(d), len), reciprocal, len), len);
        let remainder = self.sub(&self.truncate(f, d), &self.mul_truncated(&quotient, g, d));
        (quotient, remainder)
    }

    /// The remainder of `f` by `g`.
    ///
    /// # Panics
    /// If `g` is zero.
    pub fn rem(self, f: &Poly, g: &Poly) -> Poly {
        self.div_rem(f, g).1
    }

    /// f/g, or `None` if `g` is zero or does not divide `f`.
    pub fn div_exact(self, f: &Poly, g: &Poly) -> Option<Poly> {
        g.leading()?;
        let (quotient, remainder) = self.div_rem(f, g);
        remainder.is_zero().then_some(quotient)
    }

    /// 1/f modulo x^len, or `None` if f(0) is zero.
    pub fn series_inverse(self, f: &Poly, len: usize) -> Option<Poly> {
        if len <= 1 {
            return Some(self.truncate(&self.constant(self.field.inv(f.0.first()?)?), len));
        }
        // Newton's step: if f g = 1 + x^half e, the next approximation is g - x^half g e.
        let half = len.div_ceil(2);
        let g = self.series_inverse(f, half)?;
        let error = self.mul_truncated(f, &g, len).without_low(half);
        Some(self.sub(&g, &self.shift(&self.mul_truncated(&g, &error, len - half), half)))
    }

    /// f(g).
    pub fn compose(self, f: &Poly, g: &Poly) -> Poly {
        f.0.iter()
            .rev()
            .fold(Poly::zero(), |value, c| self.add(&self.mul(&value, g), &self.constant(c.clone())))
    }

    /// The polynomial of degree less than the number of points that passes through them.
    ///
    /// # Panics
    /// If two points have the same first coordinate.
    pub fn interpolate(self, points: &[(Element, Element)]) -> Poly {
        let field = self.field;
        let (mut f, mut vanishing) = (Poly::zero(), self.one());
        for (x, y) in points {
            let step = field.div(&field.sub(y, &self.eval(&f, x)), &self.eval(&vanishing, x));
            f = self
                .add(&f, &self.scale(&vanishing, &step.expect("the points must have distinct abscissae")));
            vanishing = self.mul(&vanishing, &Poly(vec![field.neg(x), Element::ONE]));
        }
        f
    }
}

impl Poly {
    /// The quotient by x^e.
    pub(super) fn without_low(&self, e: usize) -> Poly {
        Poly(self.0[e.min(self.len())..].to_vec())
    }
}
