//! Which systems a curve needs, and solving them.

use std::sync::{Arc, OnceLock};

use curves::{Curve, Divisor, Function, Place};
use ff::Embedding;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::branch::BranchLocus;
use super::genus_one::{Weierstrass, weierstrass_abscissa};
use super::size::{self, System};
use super::solutions::{Shape, Solutions, all_orbits, least_orbit};
use super::targets::Targets;
use super::{Found, Solved, divides, general, genus_two};
use crate::jacobian::Model;
use crate::once::cached;
use crate::primary::PrimePower;
use crate::{Error, Result};

/// How often a system is built afresh when a random choice was special.
const ATTEMPTS: usize = 12;

/// Past this genus, a map of degree 2 is looked for only in the curve's own parameter.
const MAX_DISGUISED_GENUS: usize = 40;

/// A way to the torsion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// A Macaulay matrix for the torsion, and one for each puncture.
    General,
    /// Division polynomials, for the punctures too.
    GenusOne,
    /// Division polynomials, and a Macaulay matrix for each puncture.
    GenusTwo,
    /// Branch points and halving.
    Branch,
}

/// A curve with its punctures, the smallest first. Only [`Problem::new`] allows the genus to be zero.
pub(crate) struct Problem {
    pub(super) curve: Curve,
    pub(super) punctures: Vec<Place>,
    parameter: OnceLock<Result<Function>>,
    model: OnceLock<Result<Arc<Model>>>,
    locus: OnceLock<Result<BranchLocus>>,
}

/// One of the [`Targets`].
#[derive(Clone, Copy)]
struct Target<'a> {
    place: &'a Place,
    multiple: u64,
    origin: &'a Divisor,
}

impl Problem {
    pub(crate) fn new(curve: &Curve, punctures: &[Place]) -> Arc<Self> {
        let (parameter, model, locus) = Default::default();
        Arc::new(Self { curve: curve.clone(), punctures: punctures.to_vec(), parameter, model, locus })
    }

    fn parameter(&self) -> Result<Function> {
        cached(&self.parameter, || match self.curve.genus() {
            1 => weierstrass_abscissa(&self.curve),
            _ => Ok(self.curve.low_degree_parameter()),
        })
    }

    /// The model for all arithmetic in the Jacobian. In genus 1 it is a Weierstrass model.
    pub(crate) fn model(&self) -> Result<Arc<Model>> {
        cached(&self.model, || Model::over(&self.curve, self.parameter()?).map(Arc::new))
    }

    fn locus(&self) -> Result<BranchLocus> {
        cached(&self.locus, || BranchLocus::new(&self.curve, &self.parameter()?))
    }

    /// The fastest form that applies.
    pub(crate) fn form(&self, n: PrimePower) -> Result<Form> {
        let curve = &self.curve;
        Ok(match (n.prime, curve.genus()) {
            _ if curve.field().characteristic() == 2 => Form::General,
            (2, _) if curve.degree() == 2 => Form::Branch,
            (2, ..=MAX_DISGUISED_GENUS) if curve.poles(&self.parameter()?).degree() == 2 => Form::Branch,
            (3.., 1) => Form::GenusOne,
            (3.., 2) => Form::GenusTwo,
            _ => Form::General,
        })
    }

    /// The systems for the torsion and for a puncture, if the form has any.
    fn systems(&self, form: Form) -> Option<[System; 2]> {
        let general = System::Macaulay { genus: self.curve.genus() };
        match form {
            Form::General => Some([general; 2]),
            Form::GenusOne => Some([System::Univariate; 2]),
            Form::GenusTwo => Some([System::Bivariate, general]),
            Form::Branch => None,
        }
    }

    fn targets(&self, form: Form, n: PrimePower) -> Result<Targets> {
        Ok(Targets::new(&self.curve, &self.parameter()?, &self.punctures, n.value, form == Form::GenusOne))
    }

    /// How many square roots the form takes in the working field, where there are no systems to solve.
    pub(crate) fn square_roots(&self, form: Form, n: PrimePower) -> usize {
        let divisions = if divides(&self.punctures) { self.punctures.len() } else { 0 };
        let halvings = 2 * (n.exponent as usize - 1) + divisions * n.exponent as usize;
        if form == Form::Branch { halvings * (2 * self.curve.genus() + 1) } else { 0 }
    }

    /// The nanoseconds that [`Self::solve`] should take.
    ///
    /// # Errors
    /// When a system is past the limit.
    pub(crate) fn cost(&self, form: Form, n: PrimePower) -> Result<f64> {
        let field = self.curve.field();
        let Some([torsion, root]) = self.systems(form) else {
            let degree = self.locus()?.degree(n, &self.punctures);
            return size::check_genus(field, &degree, self.curve.genus()).map(|()| 0.0);
        };
        let mut times = vec![torsion.cost(field, 1, n.value)?];
        for place in self.targets(form, n)?.places {
            times.push(root.cost(field, place.degree(), n.value)?);
        }
        size::total(&times)
    }

    /// Eliminates over small fields, which tells the working field.
    ///
    /// # Errors
    /// When a system is past the limit.
    pub(crate) fn solve(self: &Arc<Self>, form: Form, n: PrimePower, seed: u64) -> Result<Solved> {
        let cost = self.cost(form, n)?;
        let Some([torsion, root]) = self.systems(form) else {
            return Ok(Solved::new(self, form, n, Found::Branches(self.locus()?)));
        };
        let (model, Targets { multiple, origin, places }) = (self.model()?, self.targets(form, n)?);
        let solve = |index: usize| {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            rng.set_stream(index as u64);
            let target =
                index.checked_sub(1).map(|i| Target { place: &places[i], multiple, origin: &origin });
            self.solve_system(&model, if index == 0 { torsion } else { root }, n.value, target, &mut rng)
        };
        let solved: Vec<_> = match cost / (places.len() + 1) as f64 <= size::MAX_CONCURRENT_TIME {
            true => (0..=places.len()).into_par_iter().map(solve).collect(),
            false => (0..=places.len()).map(solve).collect(),
        };
        let mut roots = solved.into_iter().collect::<Result<Vec<_>>>()?;
        let torsion = roots.remove(0);
        let roots = places.into_iter().zip(roots).collect();
        Ok(Solved::new(self, form, n, Found::Orbits { torsion: torsion.into(), roots, multiple }))
    }

    /// All the torsion, or one orbit of n-th roots of a target.
    fn solve_system(
        &self,
        model: &Model,
        system: System,
        n: u64,
        target: Option<Target>,
        rng: &mut ChaCha8Rng,
    ) -> Result<Solutions> {
        let (constants, place) = (self.curve.field(), target.map(|target| target.place));
        let residues = place.map_or(Embedding::identity(constants), |place| place.residue_field().clone());
        let base = residues.target().extension(system.extension(constants, residues.degree(), n))?;
        let mut solutions = match (system, place) {
            (System::Univariate, None) => Weierstrass::new(model).torsion(n as usize),
            (System::Univariate, Some(place)) => Weierstrass::new(model).root(n as usize, place)?,
            (System::Bivariate, _) => {
                let f = super::discriminant(model);
                // On a few very special curves, most classes lie at singular points of the space curve.
                retry(|| genus_two::torsion(&base, &f, n as usize, rng)).or_else(|_| {
                    System::Macaulay { genus: 2 }.cost(constants, 1, n)?;
                    self.solve_general(model, n, None, &base, rng)
                })?
            }
            (System::Macaulay { .. }, _) => {
                self.solve_general(model, n, target, &residues.then(&base), rng)?
            }
        };
        solutions.shuffle(rng);
        Ok(solutions)
    }

    fn solve_general(
        &self,
        model: &Model,
        n: u64,
        target: Option<Target>,
        field: &Embedding,
        rng: &mut ChaCha8Rng,
    ) -> Result<Solutions> {
        let base_change = self.curve.base_change(field);
        let (base, divisor) = match target {
            None => (field.clone(), Divisor::zero()),
            Some(Target { place, multiple, origin }) => {
                let (point, _) = base_change.fibre(place).swap_remove(0);
                let base = base_change.residue_map(&point);
                (base, Divisor::from(point) * multiple as i64 - base_change.pullback_divisor(origin))
            }
        };
        let system = general::System::new(model, &base_change, n as usize);
        let (equation, coordinates) = retry(|| Ok(system.solve(&divisor, rng)))?;
        let orbits =
            if target.is_some() { least_orbit(&base, &equation) } else { all_orbits(&base, &equation) };
        Ok(Solutions::new(base, Shape::Chords, coordinates, orbits))
    }
}

fn retry<T>(attempt: impl FnMut() -> Result<Option<T>>) -> Result<T> {
    let mut outcomes = std::iter::repeat_with(attempt).take(ATTEMPTS).filter_map(Result::transpose);
    outcomes.next().unwrap_or(Err(Error::Unlucky("elimination")))
}
