//! Factoring polynomials over a function field.

mod hensel;
pub(crate) mod polynomials;
mod recombine;

use std::collections::BTreeMap;

use ff::Poly;

use crate::algebra::rows;
use crate::error::{Error, Result};
use crate::{Curve, Function, Place};

/// So many repeated roots modulo places in a row make it worth computing a gcd.
const SQUAREFREE_TRIALS: usize = 12;

/// The reductions compared to find one with few factors.
const PLACE_TRIALS: usize = 3;

/// A polynomial modulo a place at which it stays squarefree.
pub(crate) struct Reduction {
    pub(crate) place: Place,
    pub(crate) factors: Vec<Poly>,
}

impl Curve {
    /// The monic irreducible factors of a polynomial over the function field, with their multiplicities,
    /// by increasing degree. Polynomials are listed constant term first.
    ///
    /// The factors modulo a place are lifted to power series, and linear algebra over the prime field
    /// finds those that belong together (K. Belabas, M. van Hoeij, J. Klüners and A. Steel, *Factoring
    /// polynomials over global fields*, 2009). The result is checked by division.
    ///
    /// # Errors
    /// If the polynomial is zero.
    ///
    /// ```
    /// let line = curves::Curve::line(&ff::Field::prime(5)?);
    /// let t = line.parameter();
    /// // z^2 - t^2
    /// let factors = line.factor(&[line.neg(&line.mul(&t, &t)), line.zero(), line.one()])?;
    /// assert_eq!(factors, [(vec![t.clone(), line.one()], 1), (vec![line.neg(&t), line.one()], 1)]);
    /// # Ok::<(), curves::Error>(())
    /// ```
    pub fn factor(&self, polynomial: &[Function]) -> Result<Vec<(Vec<Function>, usize)>> {
        let degree =
            polynomial.iter().rposition(|c| !c.is_zero()).ok_or(Error::Invalid("the polynomial is zero"))?;
        let mut merged = BTreeMap::new();
        for (factor, multiplicity) in self.factors(&polynomial[..=degree]) {
            *merged.entry((factor.len(), factor)).or_insert(0) += multiplicity;
        }
        Ok(merged.into_iter().map(|((_, factor), multiplicity)| (factor, multiplicity)).collect())
    }

    /// The same, unsorted and with repeats.
    fn factors(&self, f: &[Function]) -> Vec<(Vec<Function>, usize)> {
        match f.len() {
            1 => return Vec::new(),
            2 => return vec![(polynomials::monic(self, f), 1)],
            _ => {}
        }
        let derivative = polynomials::derivative(self, f);
        if derivative.is_empty() {
            return self.inseparable_factors(f);
        }
        if self.reductions(f).take(SQUAREFREE_TRIALS).all(|reduction| reduction.is_none()) {
            let common = polynomials::gcd(self, f, &derivative);
            if common.len() > 1 {
                return [self.factors(&polynomials::div_rem(self, f, &common).0), self.factors(&common)]
                    .concat();
            }
        }
        self.separable_factors(f).into_iter().map(|factor| (factor, 1)).collect()
    }

    /// For an irreducible `g`, the polynomial `g(z^p)` is irreducible or a `p`-th power.
    fn inseparable_factors(&self, f: &[Function]) -> Vec<(Vec<Function>, usize)> {
        let p = self.field().characteristic() as usize;
        let inflate =
            |(g, multiplicity): (Vec<Function>, usize)| match g.iter().map(|c| self.pth_root(c)).collect() {
                Some(root) => (root, multiplicity * p),
                None => {
                    let term = |i: usize| if i.is_multiple_of(p) { g[i / p].clone() } else { self.zero() };
                    ((0..=(g.len() - 1) * p).map(term).collect(), multiplicity)
                }
            };
        self.factors(&f.iter().step_by(p).cloned().collect::<Vec<_>>()).into_iter().map(inflate).collect()
    }

    /// The monic irreducible factors of a polynomial without repeated roots.
    pub(crate) fn separable_factors(&self, f: &[Function]) -> Vec<Vec<Function>> {
        // Multiplying the roots by the leading coefficient makes them integral.
        let integral: Vec<Function> =
            self.clear_denominators(f).0.into_iter().map(|c| self.integral(c)).collect();
        let (leading, lower) = integral.split_last().expect("the polynomial is not zero");
        let mut monic = polynomials::scale_roots(self, lower, leading);
        monic.push(self.one());
        let mut best: Option<Reduction> = None;
        for reduction in self.reductions(&monic).flatten().take(PLACE_TRIALS) {
            if reduction.factors.len() == 1 {
                return vec![polynomials::monic(self, f)];
            }
            best = best.into_iter().chain([reduction]).min_by_key(|r| (r.factors.len(), r.place.degree()));
        }
        let factors = recombine::factors(self, &monic, &best.expect("almost all reductions are squarefree"));
        let inverse = self.inv(leading).expect("the leading coefficient is not zero");
        factors.iter().map(|g| polynomials::scale_roots(self, g, &inverse)).collect()
    }

    /// The factors of `f` at one place of each unramified fibre; `None` where it has a pole or repeated
    /// roots, or loses degree.
    pub(crate) fn reductions<'a>(
        &'a self,
        f: &'a [Function],
    ) -> impl Iterator<Item = Option<Reduction>> + 'a {
        self.unramified_fibres().map(move |mut fibre| {
            let place = fibre.swap_remove(0);
            let values = f.iter().map(|c| place.point().evaluate(self.order(), c)).collect::<Option<_>>()?;
            let factors: Vec<Poly> =
                place.field().polys().factor(&Poly::new(values)).into_iter().map(|(g, _)| g).collect();
            (factors.iter().map(rows::degree).sum::<usize>() == f.len() - 1)
                .then_some(Reduction { place, factors })
        })
    }
}
