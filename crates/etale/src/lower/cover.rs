//! Towers of equations, and their automorphisms.

use curves::{Function, GaloisCover, MAX_DEGREE, Morphism, Tower};

use super::rings::Fractions;
use super::{Builder, Chart};
use crate::error::At;
use crate::expression::{A, Expression, Y};
use crate::problem::{Cover, Generator, Kind};
use crate::{Error, Result, limits};

/// Equal equations give one cover, so that a matrix between two sheaves on it means what it says.
#[derive(Default)]
pub(super) struct Cache {
    /// A polynomial, and the tower and the map down that adjoining its root gave.
    steps: Vec<(Vec<Function>, Tower, Morphism)>,
    galois: Vec<GaloisCover>,
}

impl Builder<'_> {
    /// The tower of a cover, and its top with all the variables.
    pub(super) fn tower(&mut self, base: &Chart, cover: &Cover) -> Result<(Tower, Chart)> {
        let (mut tower, mut chart) = (Tower::new(&base.curve), base.clone());
        for (index, equation) in (Y + 1..).zip(&cover.equations) {
            self.limits.degree(equation.degree(|i| i != A)).at(equation.span())?;
            let degree = equation.degree(|i| i == index).saturating_mul(tower.morphism().degree() as u64);
            if degree > MAX_DEGREE as u64 {
                return Err(limits::exceeded(format!("the cover has degree {degree}"), MAX_DEGREE)
                    .at(equation.span()));
            }
            let vocabulary = cover.vocabulary.prefix(index + 1);
            let name = vocabulary.name(index).unwrap_or_default();
            let step =
                self.covers.adjoin(&mut tower, name, polynomial(&chart, equation)?).at(equation.span())?;
            chart = chart.lifted(&step, &tower.generators()[index - Y - 1], vocabulary);
        }
        Ok((tower, chart))
    }

    /// The cover that `[sheaf]` spells out, if it does, and its equations as typed.
    pub(crate) fn given_cover(&mut self) -> Result<Option<(Chart, Vec<String>)>> {
        let (Kind::Galois { cover, .. } | Kind::Pushforward(cover)) = &self.problem.sheaves[0].kind else {
            return Ok(None);
        };
        let typed = |equation: &Expression| equation.text().split_whitespace().collect::<Vec<_>>().join(" ");
        Ok(self.object(0)?.cover.map(|chart| (chart, cover.equations.iter().map(typed).collect())))
    }

    /// The Galois cover of a tower, and the elements of its group that the generators give.
    pub(super) fn galois(
        &mut self,
        tower: &Tower,
        chart: &Chart,
        generators: &[Generator],
    ) -> Result<(GaloisCover, Vec<usize>)> {
        let automorphism =
            |generator: &Generator| self.automorphism(tower, chart, generator).at(&generator.span);
        let maps = generators.iter().map(automorphism).collect::<Result<Vec<_>>>()?;
        let known = &mut self.covers.galois;
        let cover = match known.iter().find(|cover| cover.top() == tower.top()) {
            Some(cover) => cover.clone(),
            None => {
                let cover = GaloisCover::new(tower.morphism().clone(), &maps)?;
                known.push(cover.clone());
                cover
            }
        };
        let elements = maps.iter().map(|map| cover.element_of(map)).collect::<Option<_>>();
        Ok((
            cover,
            elements.ok_or_else(|| Error::defect("an automorphism is missing from the Galois group"))?,
        ))
    }

    fn automorphism(&self, tower: &Tower, chart: &Chart, generator: &Generator) -> Result<Morphism> {
        let mut images = chart.variables.clone();
        for (index, image) in &generator.images {
            images[*index] = chart.function(image, self.limits)?;
            if images[..=Y] != chart.variables[..=Y] {
                return Err(image.span().invalid("an automorphism of a cover must fix a, x and y"));
            }
        }
        Ok(tower.automorphism(&images[Y + 1..])?)
    }
}

/// An equation as a polynomial in its new variable.
fn polynomial(chart: &Chart, equation: &Expression) -> Result<Vec<Function>> {
    let ring = Fractions(&chart.curve);
    let variables =
        chart.variables.iter().map(|f| vec![f.clone()]).chain([vec![chart.curve.zero(), chart.curve.one()]]);
    let coefficients =
        equation.evaluate(&ring, &variables.map(|f| ring.polynomial(f)).collect::<Vec<_>>())?.numerator;
    match coefficients.last().and_then(|leading| chart.curve.inv(leading)) {
        Some(unit) if coefficients.len() > 1 => {
            Ok(coefficients.iter().map(|c| chart.curve.mul(c, &unit)).collect())
        }
        _ => Err(equation.span().invalid("the new variable cancels from this equation")),
    }
}

impl Cache {
    fn adjoin(&mut self, tower: &mut Tower, name: &str, polynomial: Vec<Function>) -> Result<Morphism> {
        let known =
            self.steps.iter().find(|(other, _, step)| step.target() == tower.top() && *other == polynomial);
        if let Some((_, taller, step)) = known {
            *tower = taller.clone();
            return Ok(step.clone());
        }
        let step = tower.adjoin(name, &polynomial)?;
        self.steps.push((polynomial, tower.clone(), step.clone()));
        Ok(step)
    }
}
