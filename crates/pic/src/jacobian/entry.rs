//! Sections near a geometric point, wherever it lies, and the classes of differences of such points.

use curves::{Divisor, Function, Morphism, Place};
use ff::{Element, Embedding, Field, Poly};
use rand::Rng;

use super::chord::{Chord, Conditions, exact_residual};
use super::effective::{Effective, components};
use super::{ATTEMPTS, Class, Jacobian, Planes, Product, Tracked, random_effective};
use crate::points::Points;
use crate::{Error, Result};

/// Terms kept of a local expansion. A random section vanishes to this order with probability |k|^-TERMS.
const TERMS: usize = 4;

/// The expansions of the global sections at a geometric point, in a trivialisation of N there.
pub(crate) struct Germ {
    /// `terms[r][m]` is the coefficient of π^r in the m-th monomial.
    terms: Vec<Vec<Element>>,
    /// For each i, the values of x^j b_i up to j = a_i + 1. At infinity the last has a pole, and its entry is
    /// arbitrary: only the finite zeros of a companion matter.
    values: Vec<Vec<Element>>,
}

impl Germ {
    /// The valuation and the leading coefficient of a function.
    pub(crate) fn leading_term(&self, field: &Field, function: &Product) -> Result<(i64, Element)> {
        let (mut valuation, mut values) = (0, Vec::with_capacity(function.factors.len()));
        for (section, exponent) in &function.factors {
            let coefficient = |row: &Vec<Element>| {
                row.iter()
                    .zip(section.iter())
                    .fold(field.zero(), |sum, (a, b)| field.add(&sum, &field.mul(a, b)))
            };
            let first = self.terms.iter().map(coefficient).enumerate().find(|(_, c)| !c.is_zero());
            let (order, value) = first.ok_or(Error::Unlucky("expanding a function at a puncture"))?;
            valuation += order as i64 * exponent;
            values.push(value);
        }
        let [above, below] =
            function.fraction(&values, |a, b| field.mul(a, b)).map(|c| c.unwrap_or_else(|| field.one()));
        Ok((valuation, field.div(&above, &below).ok_or(Error::SelfCheck("a leading coefficient is zero"))?))
    }
}

/// The coefficients of π^0 to π^(TERMS - 1) in each x^j b_i with j <= a_i + 1, over the residue field of a place.
type Expansions = Vec<Vec<Vec<Element>>>;

impl Jacobian {
    /// The class of a divisor of degree zero on the curve.
    ///
    /// # Errors
    /// When the degree is not zero, or a place of the divisor does not split completely over k.
    pub fn class_of(&self, divisor: &Divisor, rng: &mut impl Rng) -> Result<Class> {
        if divisor.degree() != 0 {
            return Err(Error::Invalid("the divisor does not have degree zero".into()));
        }
        let places: Vec<_> = divisor.iter().map(|(place, _)| place.clone()).collect();
        let points = Points::above(&places, &self.embedding)?;
        let germs = self.germs(&points);
        let mut sum = Planes::new();
        for (point, germ) in points.iter().zip(&germs).skip(1) {
            sum.push(
                &divisor.coefficient(&point.place).into(),
                &self.difference(germ, &germs[0], rng)?.class,
            );
        }
        sum.total(self)
    }

    pub(crate) fn germs(&self, points: &Points) -> Vec<Germ> {
        let mut germs = Vec::with_capacity(points.len());
        for conjugates in points.by_place() {
            let expansions = self.expansions(&conjugates[0].place);
            germs.extend(conjugates.iter().map(|point| self.germ(&expansions, &point.embedding)));
        }
        germs
    }

    fn expansions(&self, place: &Place) -> Expansions {
        let (model, field) = (&self.model, place.residue_field().target());
        let expand = |f: &Function| {
            let series = model.curve.expand(f, place, TERMS);
            (series.valuation, Poly::new(series.coefficients))
        };
        let (order, x) = expand(&model.parameter);
        let times_x = |(v, f): &(i64, Poly)| Some((v + order, field.polys().mul_truncated(f, &x, TERMS)));
        let multiples = |(b, &a): (&Function, &i64)| -> Vec<_> {
            std::iter::successors(Some(expand(b)), times_x).take((a + 2) as usize).collect()
        };
        let series: Vec<_> = model.basis.iter().zip(&model.tables.twists).map(multiples).collect();
        // N has no base point, so a global section of least valuation trivialises it.
        let least = model.tables.monomials().map(|(i, j)| series[i][j].0).min().unwrap_or(0);
        let aligned = |(v, f): &(i64, Poly)| {
            let power = |r: usize| usize::try_from(r as i64 + least - v).ok();
            (0..TERMS).map(|r| power(r).map_or(field.zero(), |k| field.polys().coefficient(f, k))).collect()
        };
        series.iter().map(|row| row.iter().map(aligned).collect()).collect()
    }

    fn germ(&self, expansions: &Expansions, point: &Embedding) -> Germ {
        let term = |r: usize| self.tables.monomials().map(|(i, j)| point.map(&expansions[i][j][r])).collect();
        let values = expansions.iter().map(|row| row.iter().map(|series| point.map(&series[0])).collect());
        Germ { terms: (0..TERMS).map(term).collect(), values: values.collect() }
    }

    /// The divisor P - Q, from two chords through them and the same 2g - 1 random points.
    pub(crate) fn difference(&self, p: &Germ, q: &Germ, rng: &mut impl Rng) -> Result<Tracked> {
        for index in 0..ATTEMPTS {
            let filler = random_effective(self.field(), &self.tables, self.tables.genus - 1, rng)?;
            let others = [self.shift(index)?, &filler];
            if let (Some(above), Some(below)) =
                self.both(|| self.chord_through(p, others), || self.chord_through(q, others))
            {
                let class = Class { plus: below.residual.into(), minus: above.residual.into() };
                return Ok(Tracked { class, function: Product::ratio(above.section, below.section) });
            }
        }
        Err(Error::Unlucky("moving a point into general position"))
    }

    fn chord_through(&self, point: &Germ, others: [&Effective; 2]) -> Option<Chord> {
        let (field, tables, conditions) = (self.field(), &self.tables, &self.conditions);
        let mut matrix = Conditions::blank(field, tables);
        conditions.write(field, tables, 1, &mut matrix, 0, |i| point.values[i].clone());
        conditions.vanish(field, tables, others[0], &mut matrix, 1);
        conditions.vanish(field, tables, others[1], &mut matrix, 1 + tables.genus);
        let pencil = Conditions::solve(field, &matrix)?;
        let companion = conditions.companion(tables, &pencil);
        let residual = (self.residuals.residual(field, tables, &pencil.section, &companion))
            .or_else(|| exact_residual(field, tables, &pencil.section, &companion))?;
        Some(Chord { section: pencil.section, residual })
    }

    /// The factors of a product, as functions on the source of `base_change`, the curve over k.
    pub(crate) fn factors(&self, function: &Product, base_change: &Morphism) -> Vec<(Function, i64)> {
        let curve = base_change.source();
        let x = base_change.pullback(&self.model.parameter);
        let basis: Vec<_> = self.model.basis.iter().map(|b| base_change.pullback(b)).collect();
        let section = |section: &[Element]| {
            components(&self.tables, section).into_iter().zip(&basis).fold(curve.zero(), |sum, (c, b)| {
                let c: Vec<_> = c.coefficients().iter().map(|a| curve.constant(a)).collect();
                curve.add(&sum, &curve.mul(&curve.substitute(&c, &x), b))
            })
        };
        function.factors.iter().filter(|(_, e)| *e != 0).map(|(s, e)| (section(s), *e)).collect()
    }
}
