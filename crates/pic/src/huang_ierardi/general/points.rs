//! Random rational points, and the values of functions there.

use std::collections::BTreeSet;

use curves::{Curve, Divisor, Function, Place};
use ff::{Element, Field, Poly};
use rand::Rng;

/// A rational point at which the parameter t is finite and unramified.
pub(super) struct Point {
    place: Place,
    parameter: Element,
    /// The values of the curve's integral basis.
    basis: Vec<Element>,
}

impl Point {
    /// The value of a function that has no pole in the fibre of t.
    pub(super) fn value(&self, field: &Field, f: &Function) -> Element {
        let denominator = field.polys().eval(f.denominator(), &self.parameter);
        field.div(&self.numerator(field, f), &denominator).unwrap_or_default()
    }

    /// The residue of f dt, for a function with at most simple poles in the fibre of t.
    pub(super) fn residue(&self, field: &Field, f: &Function) -> Element {
        let ring = field.polys();
        if !ring.eval(f.denominator(), &self.parameter).is_zero() {
            return field.zero();
        }
        let slope = ring.eval(&ring.derivative(f.denominator()), &self.parameter);
        field.div(&self.numerator(field, f), &slope).unwrap_or_default()
    }

    fn numerator(&self, field: &Field, f: &Function) -> Element {
        let term = |(c, w): (&Poly, &Element)| field.mul(&field.polys().eval(c, &self.parameter), w);
        f.numerators()
            .iter()
            .zip(&self.basis)
            .map(term)
            .fold(field.zero(), |sum, term| field.add(&sum, &term))
    }

    /// The first terms of regular functions as series in t, one row for each power.
    pub(super) fn jets(&self, curve: &Curve, functions: &[Function], terms: usize) -> Vec<Vec<Element>> {
        let series: Vec<_> = functions.iter().map(|f| curve.expand(f, &self.place, terms)).collect();
        let term = |series: &curves::Laurent, power: usize| {
            let index = usize::try_from(power as i64 - series.valuation).ok();
            index.and_then(|index| series.coefficients.get(index)).cloned().unwrap_or_default()
        };
        (0..terms).map(|power| series.iter().map(|series| term(series, power)).collect()).collect()
    }
}

/// The sum of some points.
pub(super) fn sum(points: &[Point]) -> Divisor {
    points.iter().map(|point| (point.place.clone(), 1)).collect()
}

/// Draws points in distinct fibres of t. The field must be large beside the number of points.
pub(super) struct Sampler<'a, R> {
    curve: &'a Curve,
    /// No point lies above a root of one of these.
    excluded: Vec<Poly>,
    used: BTreeSet<Element>,
    pub(super) rng: &'a mut R,
}

impl<'a, R: Rng> Sampler<'a, R> {
    /// Stays out of the ramified fibres, and of those that meet the divisors or the poles of the functions.
    pub(super) fn new(
        curve: &'a Curve,
        divisors: &[&Divisor],
        functions: &[Function],
        rng: &'a mut R,
    ) -> Self {
        let primes = divisors.iter().flat_map(|divisor| divisor.support()).filter_map(Place::prime);
        let excluded = primes.chain(functions.iter().map(Function::denominator)).cloned();
        Self { curve, excluded: excluded.chain([curve.discriminant()]).collect(), used: BTreeSet::new(), rng }
    }

    pub(super) fn points(&mut self, count: usize) -> Vec<Point> {
        std::iter::repeat_with(|| self.attempt()).flatten().take(count).collect()
    }

    fn attempt(&mut self) -> Option<Point> {
        let (curve, field) = (self.curve, self.curve.field());
        let parameter = field.random(self.rng);
        let is_excluded = self.excluded.iter().any(|f| field.polys().eval(f, &parameter).is_zero());
        if is_excluded || !self.used.insert(parameter.clone()) {
            return None;
        }
        let fibre = curve.places_above(&Poly::new(vec![field.neg(&parameter), field.one()]));
        let place = fibre.into_iter().find(|place| place.degree() == 1)?;
        let basis = curve.basis().iter().map(|w| curve.evaluate(w, &place)).collect::<Option<_>>()?;
        Some(Point { place, parameter, basis })
    }
}
