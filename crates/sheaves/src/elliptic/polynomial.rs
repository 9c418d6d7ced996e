//! Polynomials over a function field: lists of coefficients, constant term first, with no zero at the end.

use curves::{Curve, Function};
use ff::Poly;

use crate::Result;

pub(super) type Polynomial = Vec<Function>;

/// The polynomial ring over the functions on a curve.
#[derive(Clone, Copy)]
pub(super) struct Ring<'a>(pub(super) &'a Curve);

fn trim(mut f: Polynomial) -> Polynomial {
    f.truncate(f.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1));
    f
}

impl Ring<'_> {
    /// The polynomial whose coefficients are the given integer multiples of functions.
    pub(super) fn of_multiples(self, terms: &[(i64, &Function)]) -> Polynomial {
        trim(terms.iter().map(|(c, f)| self.0.scale(f, &self.0.field().integer(*c))).collect())
    }

    pub(super) fn add(self, f: &[Function], g: &[Function]) -> Polynomial {
        let (mut sum, short) = if f.len() < g.len() { (g.to_vec(), f) } else { (f.to_vec(), g) };
        sum.iter_mut().zip(short).for_each(|(a, b)| *a = self.0.add(a, b));
        trim(sum)
    }

    pub(super) fn sub(self, f: &[Function], g: &[Function]) -> Polynomial {
        self.add(f, &g.iter().map(|c| self.0.neg(c)).collect::<Polynomial>())
    }

    pub(super) fn scale(self, f: &[Function], a: &Function) -> Polynomial {
        trim(f.iter().map(|c| self.0.mul(c, a)).collect())
    }

    pub(super) fn mul(self, f: &[Function], g: &[Function]) -> Polynomial {
        let mut product = vec![self.0.zero(); f.len() + g.len()];
        for (i, a) in f.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            for (c, b) in product[i..].iter_mut().zip(g).filter(|(_, b)| !b.is_zero()) {
                *c = self.0.add(c, &self.0.mul(a, b));
            }
        }
        trim(product)
    }

    pub(super) fn product(self, factors: &[&[Function]]) -> Polynomial {
        factors.iter().fold(vec![self.0.one()], |product, f| self.mul(&product, f))
    }

    pub(super) fn monic(self, f: &[Function]) -> Polynomial {
        f.last().and_then(|leading| self.0.inv(leading)).map_or_else(Vec::new, |unit| self.scale(f, &unit))
    }

    /// The quotient and the remainder of a division by a monic polynomial.
    pub(super) fn div_rem(self, f: &[Function], g: &[Function]) -> (Polynomial, Polynomial) {
        let (mut rest, degree) = (f.to_vec(), g.len() - 1);
        for top in (degree..f.len()).rev() {
            for (i, c) in g[..degree].iter().enumerate().filter(|(_, c)| !c.is_zero()) {
                rest[top - degree + i] = self.0.sub(&rest[top - degree + i], &self.0.mul(c, &rest[top]));
            }
        }
        (rest.split_off(degree.min(f.len())), trim(rest))
    }

    /// The quotient of `f` by `T - root`.
    pub(super) fn without_root(self, f: &[Function], root: &Function) -> Polynomial {
        self.div_rem(f, &[self.0.neg(root), self.0.one()]).0
    }

    /// The same polynomial over the constants, if it lies there.
    pub(super) fn as_constant(self, f: &[Function]) -> Option<Poly> {
        f.iter().map(|c| self.0.as_constant(c)).collect::<Option<_>>().map(Poly::new)
    }

    /// The distinct monic irreducible factors, by increasing degree.
    pub(super) fn factors(self, f: &[Function]) -> Result<Vec<Polynomial>> {
        let mut factors: Vec<Polynomial> = match self.as_constant(f) {
            Some(f) => (self.0.field().polys().factor(&f).iter())
                .map(|(g, _)| g.coefficients().iter().map(|c| self.0.constant(c)).collect())
                .collect(),
            None => self.0.factor(f)?.into_iter().map(|(g, _)| g).collect(),
        };
        factors.sort_by_key(Vec::len);
        Ok(factors)
    }

    /// The distinct roots.
    pub(super) fn roots(self, f: &[Function]) -> Result<Vec<Function>> {
        Ok(self.factors(f)?.iter().filter(|g| g.len() == 2).map(|g| self.0.neg(&g[0])).collect())
    }
}
