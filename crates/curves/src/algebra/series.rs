//! Power series, held as polynomials and known to a fixed number of terms.

use ff::{Element, Field, Poly};

/// The ring `F[[s]] / s^precision`.
#[derive(Clone, Copy)]
pub(crate) struct Series<'a> {
    pub(crate) field: &'a Field,
    pub(crate) precision: usize,
}

impl Series<'_> {
    pub(crate) fn mul(self, a: &Poly, b: &Poly) -> Poly {
        self.field.polys().mul_truncated(a, b, self.precision)
    }

    /// The inverse of a unit.
    pub(crate) fn inv(self, a: &Poly) -> Poly {
        self.field.polys().series_inverse(a, self.precision).expect("the series is a unit")
    }

    /// A power of a unit.
    pub(crate) fn pow(self, a: &Poly, exponent: i64) -> Poly {
        let base = if exponent < 0 { self.inv(a) } else { a.clone() };
        let exponent = exponent.unsigned_abs();
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.field.polys().one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, &base) } else { square }
        })
    }

    /// The value of the polynomial `f` at the series `a`.
    pub(crate) fn eval(self, f: &Poly, a: &Poly) -> Poly {
        let ring = self.field.polys();
        let horner = |sum: Poly, c: &Element| ring.add(&self.mul(&sum, a), &ring.constant(c.clone()));
        f.coefficients().iter().rev().fold(Poly::zero(), horner)
    }

    /// The series `z` with `f(z) = s` that starts at a simple root of `f`.
    pub(crate) fn solve(self, f: &Poly, root: &Element) -> Poly {
        let ring = self.field.polys();
        if self.precision <= 1 {
            return ring.constant(root.clone());
        }
        let z = Self { precision: self.precision.div_ceil(2), ..self }.solve(f, root);
        let error = ring.sub(&self.eval(f, &z), &ring.x());
        ring.sub(&z, &self.mul(&error, &self.inv(&self.eval(&ring.derivative(f), &z))))
    }

    /// All the coefficients, zeros included.
    pub(crate) fn terms(self, a: &Poly) -> Vec<Element> {
        (0..self.precision).map(|i| self.field.polys().coefficient(a, i)).collect()
    }
}

/// The index of the first non-zero coefficient.
pub(crate) fn order(a: &Poly) -> Option<usize> {
    a.coefficients().iter().position(|c| !c.is_zero())
}

/// The quotient by `s^k`.
pub(crate) fn lower(a: &Poly, k: usize) -> Poly {
    Poly::new(a.coefficients().iter().skip(k).cloned().collect())
}
