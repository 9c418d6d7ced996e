//! Valuations, values and Laurent expansions of functions.

use ff::{Element, Poly};

use crate::algebra::rows::{self, add_scaled};
use crate::algebra::series::{self, Series};
use crate::{Curve, Function, Place};

/// The start of the expansion of a function in the uniformiser `u` of a place: the sum of the
/// `coefficients[i] u^(valuation + i)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Laurent {
    /// The order of the function at the place.
    pub valuation: i64,
    /// Elements of the residue field, of which the first is not zero.
    pub coefficients: Vec<Element>,
}

impl Place {
    /// The series of an element of the order, divided above infinity by `t^weight`.
    pub(crate) fn series(&self, element: &[Poly], weight: usize, precision: usize) -> Poly {
        let (order, point, field) = (self.order(), self.point(), self.field());
        if precision == 1 {
            return field.polys().constant(point.value(order, element, weight));
        }
        let (ring, expansion) = (order.field.polys(), self.expansion(precision));
        let power = precision.div_ceil(self.ramification_index());
        let longest = element.iter().map(rows::degree).max().unwrap_or(0);
        let modulus =
            self.prime().filter(|p| longest > power * rows::degree(p)).map(|p| ring.pow(p, power as u64));
        let localise = |(c, e): (&Poly, &usize)| match (&modulus, self.prime()) {
            (Some(modulus), _) => ring.rem(c, modulus),
            (None, Some(_)) => c.clone(),
            (None, None) => ring.truncate(&point.below.localise(c, weight.saturating_sub(*e)), power),
        };
        let local: Vec<Poly> = element.iter().zip(&order.degrees).map(localise).collect();
        let series = Series { field, precision };
        (0..=local.iter().map(rows::degree).max().unwrap_or(0)).rev().fold(Poly::zero(), |sum, m| {
            let mut sum = series.terms(&series.mul(&sum, &expansion.abscissa));
            for (c, w) in local.iter().zip(&expansion.basis) {
                if let Some(c) = c.coefficients().get(m) {
                    add_scaled(field, &mut sum, &self.residue_field().map(c), w.coefficients());
                }
            }
            Poly::new(sum)
        })
    }

    /// Writes a non-zero element of the order as `p^k u^v s`, where `p` is the prime or `1/t`, `u` the
    /// uniformiser and `s` a unit. Returns `k`, `v` and the first `terms` terms of `s`.
    fn split(&self, element: &[Poly], terms: usize) -> (i64, usize, Poly) {
        let weight = self.order().degree_of(element).expect("the function is not zero");
        let mut element = element.to_vec();
        let k = self.prime().map_or(-(weight as i64), |p| rows::strip(&self.order().field, &mut element, p));
        let mut precision = terms;
        loop {
            let series = self.series(&element, weight, precision);
            precision = match series::order(&series) {
                Some(v) if v + terms <= precision => return (k, v, series::lower(&series, v)),
                Some(v) => v + terms,
                None => 2 * precision,
            };
        }
    }
}

impl Curve {
    /// The order of `f` at a place, or `None` for the zero function.
    pub fn valuation(&self, f: &Function, place: &Place) -> Option<i64> {
        if f.is_zero() {
            return None;
        }
        let (k, v, _) = place.split(f.numerators(), 1);
        let k = k - place.split(std::slice::from_ref(f.denominator()), 1).0;
        Some(v as i64 + if k == 0 { 0 } else { k * place.ramification_index() as i64 })
    }

    /// The value of `f` in the residue field of a place, or `None` at a pole.
    pub fn evaluate(&self, f: &Function, place: &Place) -> Option<Element> {
        if f.is_zero() {
            return Some(place.field().zero());
        }
        place.point().evaluate(self.order(), f).or_else(|| {
            let Laurent { valuation, mut coefficients } = self.expand(f, place, 1);
            (valuation >= 0)
                .then(|| if valuation == 0 { coefficients.swap_remove(0) } else { place.field().zero() })
        })
    }

    /// The first `terms` terms of `f` at a place, counted from the leading one.
    ///
    /// # Panics
    /// If `f` is zero.
    ///
    /// ```
    /// let field = ff::Field::prime(7)?;
    /// let (line, ring) = (curves::Curve::line(&field), field.polys());
    /// // 1 / (t - 2 t^2) at t = 0
    /// let f = line.function(vec![ring.one()], ring.from_integers(&[0, 1, -2]));
    /// let expansion = line.expand(&f, &line.places_above(&ring.x())[0], 3);
    /// assert_eq!((expansion.valuation, expansion.coefficients), (-1, [1, 2, 4].map(|c| field.integer(c)).to_vec()));
    /// # Ok::<(), curves::Error>(())
    /// ```
    pub fn expand(&self, f: &Function, place: &Place, terms: usize) -> Laurent {
        let series = Series { field: place.field(), precision: terms.max(1) };
        let (above, v, numerator) = place.split(f.numerators(), series.precision);
        let (below, _, denominator) = place.split(std::slice::from_ref(f.denominator()), series.precision);
        let mut unit = series.mul(&numerator, &series.inv(&denominator));
        let k = above - below;
        let e = if k == 0 { 1 } else { place.ramification_index() };
        if e > 1 {
            let prime = place.prime().cloned().unwrap_or_else(|| self.field().polys().one());
            let prime = series::lower(&place.series(&[prime], 1, series.precision + e), e);
            unit = series.mul(&unit, &series.pow(&prime, k));
        }
        Laurent {
            valuation: v as i64 + k * e as i64,
            coefficients: Series { precision: terms, ..series }.terms(&unit),
        }
    }

    /// The power series of a function that is regular at a place.
    pub(crate) fn taylor(&self, f: &Function, place: &Place, precision: usize) -> Poly {
        if f.is_zero() {
            return Poly::zero();
        }
        if place.prime().is_some() && rows::degree(f.denominator()) == 0 {
            return place.series(f.numerators(), 0, precision);
        }
        let Laurent { valuation, coefficients } = self.expand(f, place, precision);
        let ring = place.field().polys();
        ring.truncate(&ring.shift(&Poly::new(coefficients), valuation as usize), precision)
    }
}
