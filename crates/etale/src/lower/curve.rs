//! Curves, and the morphisms between them.

use curves::{Curve, Function, Morphism, Place, PlaneCurve};
use ff::{Embedding, Poly};
use sheaves::{Scheme, SchemeMap};

use super::rings::Fractions;
use super::{Builder, Chart, Slot};
use crate::error::At;
use crate::expression::{A, Points, X, Y};
use crate::problem::{CurveSpec, Equation, Model};
use crate::{Error, Result};

/// A curve of the input.
#[derive(Clone)]
pub(crate) struct Space {
    pub(crate) chart: Chart,
    /// The plane model and the coefficients in y of its equation as given; none for the line.
    pub(crate) plane: Option<(PlaneCurve, Vec<Poly>)>,
    pub(crate) scheme: Scheme,
}

impl Builder<'_> {
    pub(crate) fn space(&mut self, index: usize) -> Result<Space> {
        let spec = &self.problem.curves[index];
        let build = |this: &mut Self| {
            let mut space = match spec.inside {
                Some(whole) => this.space(whole)?,
                None => this.model(spec)?,
            };
            for sets in &spec.glue {
                let places = this.union(&space.chart, sets)?;
                space.scheme =
                    space.scheme.glue(&places).at(sets.first().map_or(&spec.span, |set| &set.span))?;
            }
            space.scheme = space.scheme.remove(&this.union(&space.chart, &spec.remove)?);
            Ok(space)
        };
        self.once(|this| &mut this.spaces[index], &spec.span, build)
    }

    pub(super) fn union(&self, chart: &Chart, sets: &[Points]) -> Result<Vec<Place>> {
        let mut places =
            sets.iter().map(|set| chart.places(set, self.limits)).collect::<Result<Vec<_>>>()?.concat();
        places.sort();
        places.dedup();
        Ok(places)
    }

    fn model(&self, spec: &CurveSpec) -> Result<Space> {
        let chart = |curve: &Curve, x: Function, y: Function| Chart {
            curve: curve.clone(),
            vocabulary: spec.vocabulary.clone(),
            variables: vec![curve.constant(&self.field.generator()), x, y],
        };
        let Some(equation) = &spec.equation else {
            let line = &self.line;
            let outside = if spec.model == Model::Affine { line.places_at_infinity() } else { Vec::new() };
            let scheme = Scheme::smooth(line).remove(&outside);
            return Ok(Space { chart: chart(line, line.parameter(), line.zero()), plane: None, scheme });
        };
        let span = equation.expression.span();
        let coefficients = self.coefficients(equation).at(span)?;
        // Equal equations give one curve, so that sheaves can move between its open parts.
        let known = self.spaces.iter().find_map(|slot| match slot {
            Slot::Built(Space { plane: Some((plane, given)), .. }) if *given == coefficients => {
                Some(plane.clone())
            }
            _ => None,
        });
        let plane = known.map_or_else(|| PlaneCurve::new(&self.field, &coefficients), Ok).at(span)?;
        let scheme = match spec.model {
            Model::Smooth => Scheme::smooth(plane.curve()),
            Model::Projective => Scheme::projective(&plane)?,
            Model::Affine => Scheme::affine(&plane)?,
        };
        let chart = chart(plane.curve(), plane.x().clone(), plane.y().clone());
        Ok(Space { chart, plane: Some((plane, coefficients)), scheme })
    }

    /// The coefficients in y of an equation, with its denominators cleared.
    fn coefficients(&self, Equation { expression, homogeneous }: &Equation) -> Result<Vec<Poly>> {
        let total = expression.degree(|index| index != A);
        self.limits.degree(total)?;
        let [in_x, in_y] =
            [X, Y].map(|variable| expression.degree(|index| index == variable).saturating_sub(1));
        let plane = total.saturating_sub(1).saturating_mul(total.saturating_sub(2)) / 2;
        self.limits.genus(plane.min(in_x.saturating_mul(in_y)))?;

        let (line, polys) = (&self.line, self.field.polys());
        let ring = Fractions(line);
        let a = line.constant(&self.field.generator());
        let variables = [vec![a], vec![line.parameter()], vec![line.zero(), line.one()], vec![line.one()]];
        let functions = expression.evaluate(&ring, &variables.map(|f| ring.polynomial(f)))?.numerator;
        let common = functions.iter().fold(polys.one(), |common, f| polys.lcm(&common, f.denominator()));
        let cleared =
            |f: &Function| polys.mul(&f.numerators()[0], &polys.div_rem(&common, f.denominator()).0);
        let coefficients: Vec<Poly> = functions.iter().map(cleared).collect();

        let degree = coefficients.iter().enumerate().filter_map(|(i, c)| Some(i + c.degree()?)).max();
        match (degree, *homogeneous) {
            (None | Some(0), _) => Err(Error::invalid(format!(
                "this equation defines no affine curve: it is constant modulo {}",
                self.field.characteristic()
            ))),
            (Some(degree), Some(expected)) if (degree as i64) < expected => {
                Err(Error::invalid("the curve is reducible: z divides its equation"))
            }
            _ => Ok(coefficients),
        }
    }

    pub(crate) fn morphism(&mut self, index: usize) -> Result<SchemeMap> {
        let spec = self.problem.morphisms[index].as_ref();
        let spec = spec.ok_or_else(|| Error::invalid("the problem has no table `[morphism]`"))?;
        let build = |this: &mut Self| {
            let (source, target) = (this.space(spec.source)?, this.space(spec.target)?);
            let Chart { curve, .. } = &source.chart;
            let images = spec.images.iter().map(|image| source.chart.function(image, this.limits));
            let images = images.collect::<Result<Vec<_>>>()?;
            let morphism = match &target.plane {
                Some((plane, _)) => plane.morphism(curve, &images[0], &images[1])?,
                None => Morphism::to_line(curve, &this.line, &Embedding::identity(&this.field), &images[0])?,
            };
            let mut scheme = source.scheme;
            if spec.has_own_source {
                let above = target.scheme.removed().iter().flat_map(|place| morphism.fibre(place));
                scheme = scheme.remove(&above.map(|(place, _)| place).collect::<Vec<_>>());
            }
            Ok(SchemeMap::new(&scheme, &target.scheme, &morphism)?)
        };
        self.once(|this| &mut this.morphisms[index], &spec.span, build)
    }
}
