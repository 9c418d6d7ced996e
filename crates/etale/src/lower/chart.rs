//! A curve with the functions that the variables of the input stand for.

use curves::{Curve, Function, Morphism, Place};

use crate::error::At;
use crate::expression::{A, Condition, Expression, Points, Shape, Vocabulary, X, Y};
use crate::{Limits, Result};

#[derive(Clone)]
pub(crate) struct Chart {
    pub(crate) curve: Curve,
    pub(crate) vocabulary: Vocabulary,
    /// By index in the vocabulary; zero where it has no variable.
    pub(crate) variables: Vec<Function>,
}

impl Chart {
    pub(crate) fn named(&self) -> impl Iterator<Item = (&str, &Function)> {
        self.variables.iter().enumerate().filter_map(|(index, f)| Some((self.vocabulary.name(index)?, f)))
    }

    pub(super) fn function(&self, expression: &Expression, limits: &Limits) -> Result<Function> {
        limits.degree(expression.degree(|index| index != A)).at(expression.span())?;
        expression.evaluate(&self.curve, &self.variables)
    }

    /// The chart of a cover of this curve that brings the variable `root`.
    pub(crate) fn lifted(&self, cover: &Morphism, root: &Function, vocabulary: Vocabulary) -> Self {
        let variables = self.variables.iter().map(|f| cover.pullback(f)).chain([root.clone()]).collect();
        Self { curve: cover.source().clone(), vocabulary, variables }
    }

    /// The places of a set of points; there is at least one.
    pub(super) fn places(&self, set: &Points, limits: &Limits) -> Result<Vec<Place>> {
        let curve = &self.curve;
        let is_list = matches!(&set.shape, Shape::Conditions(conditions) if conditions.len() > 1);
        let hint = if is_list {
            "; commas join conditions on one point, and sets go in separate strings"
        } else {
            ""
        };
        let empty = || set.span.invalid(format!("this set is empty: no point of the curve is in it{hint}"));
        let vanishing = |condition: &Condition| match condition {
            Condition::Zero(f) => self.function(f, limits),
            Condition::Pole(f) => curve.inv(&self.function(f, limits)?).ok_or_else(empty),
        };
        let functions = match &set.shape {
            Shape::Conditions(conditions) => conditions.iter().map(vanishing).collect::<Result<Vec<_>>>()?,
            Shape::Projective(values) => {
                let values = values.iter().map(|c| self.function(c, limits)).collect::<Result<Vec<_>>>()?;
                self.through(&values).ok_or_else(empty)?
            }
        };
        let everywhere =
            || set.span.invalid("this holds on the whole curve; a finite set of points is needed");
        let places = curve.common_zeros(&functions).ok_or_else(everywhere)?;
        if places.is_empty() { Err(empty()) } else { Ok(places) }
    }

    /// Functions whose common zeros are the point with these projective coordinates.
    fn through(&self, values: &[Function]) -> Option<Vec<Function>> {
        let curve = &self.curve;
        let mut coordinates = self.variables[X..=Y][..values.len() - 1].to_vec();
        coordinates.push(curve.one());
        let unit = values.iter().rposition(|value| !value.is_zero())?;
        let difference = |(coordinate, value)| {
            Some(curve.sub(&curve.div(coordinate, &coordinates[unit])?, &curve.div(value, &values[unit])?))
        };
        coordinates.iter().zip(values).map(difference).collect()
    }
}
