//! Genus 0: with a coordinate z, the functions (z - z(P))/(z - z(P_0)) for the punctures P are a basis.

use curves::{Curve, Function, Morphism};
use ff::{Element, Field};
use rayon::prelude::*;

use super::leading::LeadingTerms;
use crate::Result;
use crate::error::certify;
use crate::points::Points;
use crate::primary::Logarithms;

/// The linear form of each puncture P: z - z(P), or 1 at the pole of z.
pub(super) struct LinearForms {
    coordinate: Function,
    /// For each puncture, the value of z unless it is the pole, and the leading coefficient of z less that value.
    expansions: Vec<(Option<Element>, Element)>,
}

impl LinearForms {
    pub(super) fn new(curve: &Curve, points: &Points, field: &Field) -> Result<Self> {
        let coordinate = curve.low_degree_parameter();
        certify(curve.poles(&coordinate).degree() == 1, "a curve of genus 0 has no coordinate")?;
        let mut expansions = Vec::with_capacity(points.len());
        for conjugates in points.by_place() {
            let series = curve.expand(&coordinate, &conjugates[0].place, 2);
            expansions.extend(conjugates.iter().map(|point| {
                let coefficient = |i: usize| point.embedding.map(&series.coefficients[i]);
                match series.valuation {
                    -1 => (None, coefficient(0)),
                    0 => (Some(coefficient(0)), coefficient(1)),
                    _ => (Some(field.zero()), coefficient(0)),
                }
            }));
        }
        Ok(Self { coordinate, expansions })
    }

    pub(super) fn leading_terms(&self, field: &Field, logarithms: &Logarithms) -> Vec<LeadingTerms> {
        let form = |i: usize| {
            self.expansions.iter().enumerate().map(move |(j, (value, slope))| {
                match (&self.expansions[i].0, value) {
                    (None, _) => 0,
                    (Some(root), Some(value)) if i != j => logarithms.of(&field.sub(value, root)),
                    _ => logarithms.of(slope),
                }
            })
        };
        let denominator: Vec<_> = form(0).collect();
        let function = |i: usize| LeadingTerms {
            valuations: vec![(0, -1), (i, 1)],
            logarithms: form(i).zip(&denominator).map(|(a, &b)| logarithms.sub(a, b)).collect(),
        };
        (1..self.expansions.len()).into_par_iter().map(function).collect()
    }

    /// The function of the puncture with the given index, on the curve over k.
    pub(super) fn factors(&self, puncture: usize, base_change: &Morphism) -> Vec<(Function, i64)> {
        let (curve, z) = (base_change.source(), base_change.pullback(&self.coordinate));
        let form = |(i, exponent): (usize, i64)| {
            Some((curve.sub(&z, &curve.constant(self.expansions[i].0.as_ref()?)), exponent))
        };
        [(puncture, 1), (0, -1)].into_iter().filter_map(form).collect()
    }
}
