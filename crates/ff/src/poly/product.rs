//! Products, division and composition of polynomials.

use super::{Poly, Polys};
use crate::Element;
use crate::products::{Products, with_products};

/// The coefficient of x^n in a product.
#[inline]
pub(super) fn product_term<R: Products>(ring: R, f: &[R::Factor], g: &[R::Factor], n: usize) -> Element {
    let (start, end) = ((n + 1).saturating_sub(g.len()), f.len().min(n + 1));
    if start >= end {
        return Element::ZERO;
    }
    ring.dot(f[start..end].iter().zip(g[n + 1 - end..=n - start].iter().rev()))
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
        Poly::new(with_products!(self.field, ring => {
            let (f, g) = (ring.prepare_all(f), ring.prepare_all(g));
            (0..len).map(|n| product_term(ring, &f, &g, n)).collect()
        }))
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
        let inverse = g.leading().and_then(|c| self.field.inv(c)).expect("division by the zero polynomial");
        with_products!(self.field, ring => long_division(ring, &f.0, &g.0, &inverse))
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
