//! Huang and Ierardi's method: torsion by solving the equations for it, in time polynomial in log q.
//!
//! A [`Problem`] is solved over a small field when a summand is planned. The degrees of the factors that come out
//! give the working field, where [`Solved`] turns their roots into classes. Nothing here is taken on trust: n must
//! kill every class, and the Weil pairing must be perfect on their span.

mod branch;
mod division;
mod fields;
mod general;
mod genus_one;
mod genus_two;
mod interpolation;
mod problem;
mod size;
mod solutions;
mod targets;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use curves::{Function, Place};
use ff::{Embedding, Poly};
use num_bigint::BigUint;
use num_integer::Integer;
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use self::branch::BranchLocus;
use self::division::{Division, Roots};
pub(crate) use self::problem::{Form, Problem};
use self::solutions::{Site, Solutions};
use crate::jacobian::{Jacobian, Model};
use crate::points::Points;
use crate::primary::PrimePower;
use crate::torsion::TorsionBasis;
use crate::{Backend, Error, Result};

/// From this degree of a root on, building the field around it beats finding it in a field with a sparse modulus.
const LEAST_BESPOKE_DEGREE: usize = 12;

/// The n-torsion and the n-th roots of the punctures, before they are put in one field.
pub(crate) struct Solved {
    problem: Arc<Problem>,
    form: Form,
    n: PrimePower,
    found: Found,
    /// The degree over the constants of a field that holds them all, and the punctures.
    pub(crate) degree: BigUint,
}

enum Found {
    Branches(BranchLocus),
    /// The roots are those of the [`targets`], which are this multiple of the punctures.
    Orbits {
        torsion: Box<Solutions>,
        roots: Vec<(Place, Solutions)>,
        multiple: u64,
    },
}

/// The Jacobian over a working field, with a solution if the field was built around one.
pub(crate) struct Workspace {
    pub(crate) field: Embedding,
    pub(crate) jacobian: Jacobian,
    site: Option<Site>,
}

impl Solved {
    fn new(problem: &Arc<Problem>, form: Form, n: PrimePower, found: Found) -> Self {
        let degree = match &found {
            Found::Branches(locus) => locus.degree(n, &problem.punctures),
            Found::Orbits { torsion, roots, .. } => {
                let total = |solutions: &Solutions| solutions.base.degree() * solutions.degree;
                let degrees = roots.iter().map(|(place, root)| place.degree() * total(root));
                let degrees = degrees.chain(problem.punctures.iter().map(Place::degree));
                degrees.fold(BigUint::from(total(torsion)), |lcm, degree| lcm.lcm(&degree.into()))
            }
        };
        Self { problem: problem.clone(), form, n, found, degree }
    }

    /// The same solutions by other random choices. Their field is the same.
    pub(crate) fn again(&self, rng: &mut ChaCha8Rng) -> Result<Self> {
        self.problem.solve(self.form, self.n, rng.random())
    }

    /// The Jacobian over an extension of the given degree, a multiple of [`Self::degree`]. If `is_shared`, that is
    /// the standard field of this degree.
    pub(crate) fn workspace(
        &self,
        degree: usize,
        is_shared: bool,
        rng: &mut ChaCha8Rng,
    ) -> Result<Workspace> {
        let is_large = |torsion: &Solutions| {
            torsion.orbits[0].degree().unwrap_or(0) * torsion.base.target().degree() >= LEAST_BESPOKE_DEGREE
        };
        let (field, site) = match &self.found {
            Found::Orbits { torsion, .. } if !is_shared && is_large(torsion) => {
                torsion.field_around(degree, rng).map(|(field, site)| (field, Some(site)))?
            }
            _ => (self.problem.curve.field().extension(degree)?, None),
        };
        let model = self.problem.model()?;
        let arithmetic = model.arithmetic(Backend::Auto)?;
        Ok(Workspace {
            jacobian: Jacobian::from_model(model, &field, arithmetic, rng.random())?,
            field,
            site,
        })
    }

    /// A basis of the torsion, and division by n of the differences of the given geometric punctures.
    pub(crate) fn classes<'a>(
        &'a self,
        workspace: &'a Workspace,
        punctures: &'a Points,
        rng: &mut ChaCha8Rng,
    ) -> Result<(TorsionBasis, Division<'a>)> {
        let jacobian = &workspace.jacobian;
        match &self.found {
            Found::Branches(locus) => {
                let branches = locus.split(jacobian, &workspace.field, self.n)?;
                Ok((branches.basis(rng)?, Division::Halving(branches)))
            }
            Found::Orbits { torsion, roots, multiple } => {
                let division = Roots::new(jacobian, punctures, roots, *multiple, self.n.value);
                Ok((workspace.span(torsion, self.n, rng)?, Division::Roots(division)))
            }
        }
    }
}

impl Workspace {
    fn span(&self, torsion: &Solutions, n: PrimePower, rng: &mut ChaCha8Rng) -> Result<TorsionBasis> {
        let (rank, mut orbits) = (2 * self.jacobian.curve().genus(), 0..torsion.orbits.len());
        let draw = || {
            for orbit in orbits.by_ref() {
                let site = match &self.site {
                    Some(site) if orbit == 0 => site.clone(),
                    _ => torsion.site(orbit, &self.field)?,
                };
                let class = torsion.class(orbit, &site, &self.jacobian, rng)?;
                if let Some(class) = class.filter(|class| !self.jacobian.is_zero(class)) {
                    return Ok(class);
                }
            }
            Err(Error::Unlucky("spanning the torsion"))
        };
        let period = torsion.base.degree() * torsion.degree;
        TorsionBasis::span(&self.jacobian, n, rank, rank.min(period), draw)
    }
}

/// Whether there are two geometric punctures, so that their difference has to be divided by n.
fn divides(punctures: &[Place]) -> bool {
    punctures.iter().map(Place::degree).sum::<usize>() > 1
}

/// The f in the equation y² = f of a double cover in odd characteristic.
fn discriminant(model: &Model) -> Poly {
    let (field, [a, b, c]) = (model.curve.field(), model.norm_form());
    let ring = field.polys();
    ring.sub(&ring.mul(&b, &b), &ring.scale(&ring.mul(&a, &c), &field.integer(4)))
}

/// A polynomial in the model's parameter, as a function.
fn substitute(model: &Model, f: &Poly) -> Function {
    let coefficients: Vec<_> = f.coefficients().iter().map(|c| model.curve.constant(c)).collect();
    model.curve.substitute(&coefficients, &model.parameter)
}
