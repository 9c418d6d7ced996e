//! The paper's CoordinatesInBasis, for any function.

use curves::{Divisor, Function};
use ff::Element;
use zmod::{Hom, Module};

use super::H1;
use crate::roots_of_unity::RootsOfUnity;
use crate::{Error, Result};

/// A function f written as `constant` times h^n times the product of the f_i^(a_i), for the basis f_i.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Coordinates {
    /// The a_i, in 0..n.
    pub exponents: Vec<u64>,
    /// The function h.
    pub root: Function,
    /// A constant, whose n-th root may lie outside the working field.
    pub constant: Element,
}

impl H1 {
    /// The coordinates of the class of a function on the curve over the working field. Valuations at the punctures
    /// give the last ones, and the Weil pairing the first 2g.
    ///
    /// # Errors
    /// When n does not divide the divisor of the function on U.
    pub fn coordinates(&self, f: &Function) -> Result<Coordinates> {
        let (curve, n) = (self.base_change.source(), self.module.modulus());
        let not_a_class = || Error::Invalid("n does not divide the divisor of the function".into());
        if f.is_zero() {
            return Err(not_a_class());
        }
        let functions: Vec<_> = (0..self.module.generators()).map(|i| self.function(i)).collect();
        let basis: Vec<_> = functions.iter().map(|f| (f.divisor(), f.expand())).collect();
        let (torsion, boundary) = basis.split_at(2 * curve.genus());
        let divide = |(divisor, f): (Divisor, Function), by: &[(Divisor, Function)], exponents: &[u64]| {
            by.iter().zip(exponents).try_fold((divisor, f), |(divisor, f), ((other, g), &a)| {
                Some((&divisor - &(other * a as i64), curve.div(&f, &curve.pow(g, a as i64)?)?))
            })
        };
        let nth = |divisor: &Divisor| {
            let part = |(place, m): (&curves::Place, i64)| {
                (m % n.get() as i64 == 0).then(|| (place.clone(), m / n.get() as i64))
            };
            divisor.iter().map(part).collect::<Option<Divisor>>()
        };
        let solve = |columns: Vec<Vec<u64>>, target: Vec<u64>| {
            let (source, image) = (Module::free(n, columns.len()), Module::free(n, target.len()));
            Ok::<_, Error>(Hom::from_columns(&source, &image, columns)?.preimage(&target))
        };

        let start = (curve.divisor(f), f.clone());
        let valuations = |(divisor, _): &(Divisor, Function)| {
            self.punctures.iter().map(|p| n.reduce(divisor.coefficient(p))).collect()
        };
        let last =
            solve(boundary.iter().map(valuations).collect(), valuations(&start))?.ok_or_else(not_a_class)?;
        let unramified = divide(start, boundary, &last).ok_or_else(not_a_class)?;
        let divisor = nth(&unramified.0).ok_or_else(not_a_class)?;

        let defect = || Error::SelfCheck("the basis does not span H^1");
        let roots = RootsOfUnity::new(curve.field(), if torsion.is_empty() { 1 } else { n.get() })?;
        let pairing = |(other, g): &(Divisor, Function)| {
            roots.log(&curve.weil_pairing(
                n.get(),
                &[],
                (&divisor, &unramified.1),
                (&nth(other).ok_or_else(defect)?, g),
            )?)
        };
        let gram = |i| (0..torsion.len()).map(|j| roots.log(&self.weil_pairing(i, j))).collect();
        let columns = (0..torsion.len()).map(gram).collect::<Result<_>>()?;
        let first =
            solve(columns, torsion.iter().map(pairing).collect::<Result<_>>()?)?.ok_or_else(defect)?;

        let (divisor, power) = divide(unramified, torsion, &first).ok_or_else(defect)?;
        let root =
            curve.riemann_roch_space(&(&nth(&divisor).ok_or_else(defect)? * -1)).pop().ok_or_else(defect)?;
        let ratio = curve.pow(&root, n.get() as i64).and_then(|h| curve.div(&power, &h));
        let constant = ratio.and_then(|ratio| curve.as_constant(&ratio)).ok_or_else(defect)?;
        Ok(Coordinates { exponents: [first, last].concat(), root, constant })
    }
}
