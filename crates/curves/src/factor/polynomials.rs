//! Polynomials over a function field: lists of coefficients, constant term first, with no zero at the end.

use crate::{Curve, Function};

fn trim(mut f: Vec<Function>) -> Vec<Function> {
    f.truncate(f.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1));
    f
}

pub(crate) fn monic(curve: &Curve, f: &[Function]) -> Vec<Function> {
    let inverse = f.last().and_then(|leading| curve.inv(leading));
    inverse.map_or_else(Vec::new, |inverse| f.iter().map(|c| curve.mul(c, &inverse)).collect())
}

pub(super) fn derivative(curve: &Curve, f: &[Function]) -> Vec<Function> {
    trim((0..).zip(f).skip(1).map(|(i, c)| curve.scale(c, &curve.field().from_u64(i))).collect())
}

/// The polynomial with the same leading coefficient whose roots are `a` times those of `f`.
pub(super) fn scale_roots(curve: &Curve, f: &[Function], a: &Function) -> Vec<Function> {
    let powers = std::iter::successors(Some(curve.one()), |power| Some(curve.mul(power, a)));
    let mut scaled: Vec<Function> =
        f.iter().rev().zip(powers).map(|(c, power)| curve.mul(c, &power)).collect();
    scaled.reverse();
    scaled
}

/// Division by a monic polynomial.
pub(super) fn div_rem(curve: &Curve, f: &[Function], g: &[Function]) -> (Vec<Function>, Vec<Function>) {
    let (mut remainder, n) = (f.to_vec(), g.len() - 1);
    for top in (n..f.len()).rev() {
        for (i, c) in g[..n].iter().enumerate() {
            remainder[top - n + i] = curve.sub(&remainder[top - n + i], &curve.mul(c, &remainder[top]));
        }
    }
    (remainder.split_off(n.min(f.len())), trim(remainder))
}

/// The monic greatest common divisor.
pub(super) fn gcd(curve: &Curve, f: &[Function], g: &[Function]) -> Vec<Function> {
    let (mut f, mut g) = (monic(curve, f), monic(curve, g));
    while !g.is_empty() {
        let remainder = monic(curve, &div_rem(curve, &f, &g).1);
        (f, g) = (g, remainder);
    }
    f
}
