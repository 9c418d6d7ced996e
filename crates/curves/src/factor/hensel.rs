//! Polynomials over power series, as lists of coefficients, and Hensel lifting of their factors.

use ff::{Field, Poly};

use crate::algebra::series::Series;

pub(super) fn mul(series: Series<'_>, f: &[Poly], g: &[Poly]) -> Vec<Poly> {
    let ring = series.field.polys();
    let mut product = vec![Poly::zero(); f.len() + g.len() - 1];
    for (i, a) in f.iter().enumerate() {
        for (sum, b) in product[i..].iter_mut().zip(g) {
            *sum = ring.add(sum, &series.mul(a, b));
        }
    }
    product
}

/// Division by a monic polynomial that is not constant. The remainder has `deg g` coefficients.
fn div_rem(series: Series<'_>, f: &[Poly], g: &[Poly]) -> (Vec<Poly>, Vec<Poly>) {
    let (ring, n) = (series.field.polys(), g.len() - 1);
    let mut remainder: Vec<Poly> = f.iter().map(|c| ring.truncate(c, series.precision)).collect();
    remainder.resize(f.len().max(n), Poly::zero());
    for top in (n..f.len()).rev() {
        for (i, c) in g[..n].iter().enumerate() {
            remainder[top - n + i] = ring.sub(&remainder[top - n + i], &series.mul(c, &remainder[top]));
        }
    }
    (remainder.split_off(n), remainder)
}

/// A monic factor of a monic polynomial, known to some precision.
pub(super) struct LocalFactor {
    pub(super) factor: Vec<Poly>,
    /// The inverse of the cofactor modulo the factor, to at least half the precision.
    inverse: Vec<Poly>,
    precision: usize,
}

impl LocalFactor {
    /// Starts from a simple factor of the reduction.
    pub(super) fn new(field: &Field, reduction: &Poly, factor: &Poly) -> Self {
        let ring = field.polys();
        let inverse = ring.inv_mod(&ring.div_rem(reduction, factor).0, factor).expect("the factor is simple");
        let constants = |f: &Poly| f.coefficients().iter().map(|c| ring.constant(c.clone())).collect();
        Self { factor: constants(factor), inverse: constants(&inverse), precision: 1 }
    }

    /// Raises the precision to that of `target`, to which `f` is known.
    pub(super) fn lift(&mut self, target: Series<'_>, f: &[Poly]) {
        if self.precision >= target.precision {
            return;
        }
        let (ring, half) =
            (target.field.polys(), Series { precision: target.precision.div_ceil(2), ..target });
        self.lift(half, f);
        let times = |series, a: &[Poly], b: &[Poly]| div_rem(series, &mul(series, a, b), &self.factor).1;
        let (cofactor, remainder) = div_rem(target, f, &self.factor);
        let product = times(half, &div_rem(half, &cofactor, &self.factor).1, &self.inverse);
        let mut correction: Vec<Poly> = product.iter().map(|c| ring.neg(c)).collect();
        correction[0] = ring.add(&correction[0], &ring.from_integers(&[2]));
        self.inverse = times(half, &self.inverse, &correction);
        let step = times(target, &remainder, &self.inverse);
        self.factor.iter_mut().zip(&step).for_each(|(c, delta)| *c = ring.add(c, delta));
        self.precision = target.precision;
    }

    /// The sums of the first to the `count`-th powers of the roots, by Newton's identities.
    pub(super) fn power_sums(&self, series: Series<'_>, count: usize) -> Vec<Poly> {
        let (ring, n) = (series.field.polys(), self.factor.len() - 1);
        let mut sums: Vec<Poly> = Vec::new();
        for m in 1..=count {
            let own = if m <= n {
                ring.scale(&self.factor[n - m], &series.field.from_u64(m as u64))
            } else {
                Poly::zero()
            };
            let terms = self.factor[..n].iter().rev().zip(sums.iter().rev());
            sums.push(
                ring.neg(&terms.fold(own, |sum, (c, earlier)| ring.add(&sum, &series.mul(c, earlier)))),
            );
        }
        sums
    }
}
