//! Functions and places in the variables of the input, over the base field or a working field.

use curves::{Function, Morphism, Notation};
use ff::Field;
use pic::FactoredFunction;

use super::{Data, setting, text};
use crate::lower::Chart;
use crate::{Error, Result};

/// Products are multiplied out while their exponents add up to no more than this.
const LARGEST_EXPANSION: u64 = 200;

/// The notation on the curve of a chart over its own constants, whose generator is `a`.
pub(super) fn of_chart(chart: &Chart) -> Result<Notation> {
    Ok(Naming::new(chart, chart.curve.field(), &Morphism::identity(&chart.curve))?.notation)
}

/// The names on a curve whose constants may be larger than the base field.
pub(super) struct Naming {
    pub(super) notation: Notation,
    pub(super) field: Field,
    pub(super) generator: String,
    /// Equations that tie the variables to the generator and the parameter.
    relations: Vec<String>,
}

impl Naming {
    pub(super) fn new(chart: &Chart, base: &Field, base_change: &Morphism) -> Result<Self> {
        let curve = base_change.source();
        let field = curve.field().clone();
        let lifted = chart.named().map(|(name, f)| (name, base_change.pullback(f)));
        let (constants, variables): (Vec<_>, Vec<_>) =
            lifted.partition(|(_, f)| curve.as_constant(f).is_some());
        let is_generator = |f: &Function| curve.as_constant(f) == Some(field.generator());
        let generator = match constants.iter().find(|(_, f)| is_generator(f)) {
            Some((name, _)) => name.to_string(),
            None => chart.vocabulary.unused("b"),
        };
        let notation = Notation::new(curve, &variables, &generator).map_err(Error::defect)?;
        let others = constants.iter().filter(|(name, _)| *name != generator);
        let mut relations: Vec<_> =
            others.map(|(name, f)| format!("{name} = {}", notation.function(f))).collect();
        // A cover may have a parameter t of its own, or split into components over larger constants. The
        // first power of each variable that reduces then says what t is, and which component is meant.
        let has_own_parameter = variables.iter().all(|(_, f)| *f != curve.parameter());
        if has_own_parameter || chart.curve.field() != base {
            let relation = |(name, f): &(&str, Function)| {
                let power = |e| Some((text::power(name, e), notation.function(&curve.pow(f, e)?)));
                let (left, right) =
                    (1..=curve.degree() as i64).filter_map(power).find(|(left, right)| left != right)?;
                Some(format!("{left} = {right}"))
            };
            let untied = variables.iter().filter(|(name, _)| has_own_parameter || !["x", "y"].contains(name));
            relations.extend(untied.filter_map(relation));
        }
        Ok(Self { notation, field, generator, relations })
    }

    pub(super) fn product(&self, f: &FactoredFunction) -> String {
        if f.factors().iter().fold(0u64, |sum, (_, e)| sum.saturating_add(e.unsigned_abs()))
            <= LARGEST_EXPANSION
        {
            return self.notation.function(&f.expand());
        }
        let factors: Vec<_> =
            f.factors().iter().map(|(factor, e)| (self.notation.function(factor), e)).collect();
        text::product(&factors, "*")
    }

    pub(super) fn field_data(&self) -> Data {
        let relations = (!self.relations.is_empty()).then(|| Data::list(self.relations.iter().cloned()));
        setting::field_data(&self.field, &self.generator).with("relations", relations)
    }

    pub(super) fn field_text(&self) -> String {
        let parts =
            [setting::field_text(&self.field, &self.generator)].into_iter().chain(self.relations.clone());
        text::clipped(&parts.collect::<Vec<_>>().join(", "))
    }
}
