//! Laurent series, at one geometric point, of the combinations and products of some functions.

use curves::{Curve, Function, Place};
use ff::{Element, Embedding, Field, Poly};
use num_bigint::BigUint;

use crate::jacobian::Product;
use crate::{Error, Result};

/// How many leading terms may cancel in a combination. For a random one that has the probability |k|^-SLACK.
const SLACK: usize = 4;

/// The series π^valuation times a unit.
#[derive(Clone)]
pub(super) struct Series {
    pub(super) valuation: i64,
    pub(super) unit: Poly,
}

/// The group of series whose units are known to some number of terms.
#[derive(Clone, Copy)]
pub(super) struct Precision<'a> {
    pub(super) field: &'a Field,
    pub(super) terms: usize,
}

impl Precision<'_> {
    pub(super) fn mul(self, f: &Series, g: &Series) -> Series {
        let unit = self.field.polys().mul_truncated(&f.unit, &g.unit, self.terms);
        Series { valuation: f.valuation + g.valuation, unit }
    }

    pub(super) fn div(self, f: &Series, g: &Series) -> Result<Series> {
        let unit = self.field.polys().series_inverse(&g.unit, self.terms);
        let unit = unit.ok_or(Error::SelfCheck("a leading coefficient is zero"))?;
        Ok(self.mul(f, &Series { valuation: -g.valuation, unit }))
    }

    pub(super) fn pow(self, f: &Series, exponent: i64) -> Result<Series> {
        let unit = self.unit_power(&f.unit, &exponent.unsigned_abs().into());
        let power = Series { valuation: f.valuation * exponent.abs(), unit };
        if exponent < 0 { self.div(&self.one(), &power) } else { Ok(power) }
    }

    fn unit_power(self, unit: &Poly, exponent: &BigUint) -> Poly {
        let ring = self.field.polys();
        ring.pow_mod(unit, exponent, &ring.monomial(self.field.one(), self.terms))
    }

    /// An n-th root of a constant multiple of a series, for n prime to p.
    pub(super) fn root(self, f: &Series, n: u64) -> Result<Series> {
        let (field, ring) = (self.field, self.field.polys());
        let defect = || Error::SelfCheck("a series has no n-th root");
        let scale = field.inv(&ring.coefficient(&f.unit, 0)).filter(|_| f.valuation % n as i64 == 0);
        let unit = ring.scale(&f.unit, &scale.ok_or_else(defect)?);
        // A power of p that is past the precision kills the units with the constant term 1.
        let mut order = BigUint::from(field.characteristic());
        while order < self.terms.into() {
            order *= field.characteristic();
        }
        let exponent = BigUint::from(n).modinv(&order).ok_or_else(defect)?;
        Ok(Series { valuation: f.valuation / n as i64, unit: self.unit_power(&unit, &exponent) })
    }

    fn one(self) -> Series {
        Series { valuation: 0, unit: self.field.polys().one() }
    }
}

/// The expansions of some functions, as power series times one power of the uniformiser.
pub(super) struct Expansions {
    pub(super) valuation: i64,
    pub(super) series: Vec<Poly>,
}

impl Expansions {
    /// Over the residue field of a place.
    pub(super) fn new(curve: &Curve, functions: &[Function], place: &Place, terms: usize) -> Self {
        let ring = place.residue_field().target().polys();
        let expansions: Vec<_> = functions.iter().map(|f| curve.expand(f, place, terms + SLACK)).collect();
        let valuation = expansions.iter().map(|series| series.valuation).min().unwrap_or(0);
        let aligned = expansions.into_iter().map(|series| {
            let shifted =
                ring.shift(&Poly::new(series.coefficients), (series.valuation - valuation) as usize);
            ring.truncate(&shifted, terms + SLACK)
        });
        Self { valuation, series: aligned.collect() }
    }

    /// At a geometric point of the place.
    pub(super) fn at(&self, point: &Embedding) -> Self {
        Self { valuation: self.valuation, series: self.series.iter().map(|f| point.map_poly(f)).collect() }
    }

    pub(super) fn combination(&self, precision: Precision, coefficients: &[Element]) -> Result<Series> {
        let ring = precision.field.polys();
        let terms = self.series.iter().zip(coefficients);
        let sum = terms.fold(Poly::zero(), |sum, (f, c)| ring.add(&sum, &ring.scale(f, c)));
        let order = sum.coefficients().iter().take(SLACK + 1).position(|c| !c.is_zero());
        let order = order.ok_or(Error::Unlucky("expanding a function at a puncture"))?;
        let unit = Poly::new(sum.coefficients()[order..].iter().take(precision.terms).cloned().collect());
        Ok(Series { valuation: self.valuation + order as i64, unit })
    }

    /// A product of sections, if these are the expansions of the monomials.
    pub(super) fn product(&self, precision: Precision, function: &Product) -> Result<Series> {
        let factors = function.factors.iter().map(|(section, _)| self.combination(precision, section));
        let fraction = function.fraction(&factors.collect::<Result<Vec<_>>>()?, |f, g| precision.mul(f, g));
        let [above, below] = fraction.map(|part| part.unwrap_or_else(|| precision.one()));
        precision.div(&above, &below)
    }
}
