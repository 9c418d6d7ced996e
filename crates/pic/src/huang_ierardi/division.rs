//! Division of differences of punctures by n.

use curves::Place;
use rand_chacha::ChaCha8Rng;

use super::branch::Branches;
use super::solutions::Solutions;
use crate::jacobian::{Class, Jacobian};
use crate::points::Points;
use crate::torsion::Divide;
use crate::{Error, Result};

/// The two ways to a root.
pub(crate) enum Division<'a> {
    Halving(Branches<'a>),
    Roots(Roots<'a>),
}

impl Divide for Division<'_> {
    fn divide(&mut self, class: &Class, puncture: usize, _: usize, rng: &mut ChaCha8Rng) -> Result<Class> {
        match self {
            Self::Halving(branches) => branches.divide(class, rng),
            Self::Roots(roots) => roots.divide(class, puncture, rng),
        }
    }
}

/// The roots that were solved for, one orbit for each closed puncture.
pub(crate) struct Roots<'a> {
    jacobian: &'a Jacobian,
    punctures: &'a Points,
    roots: &'a [(Place, Solutions)],
    /// The odd n, if the roots are those of twice the punctures.
    doubled: Option<u64>,
    /// The root of the first puncture, once it is known.
    origin: Option<Class>,
}

impl<'a> Roots<'a> {
    pub(super) fn new(
        jacobian: &'a Jacobian,
        punctures: &'a Points,
        roots: &'a [(Place, Solutions)],
        doubled: Option<u64>,
    ) -> Self {
        Self { jacobian, punctures, roots, doubled, origin: None }
    }

    fn of(&self, puncture: usize, rng: &mut ChaCha8Rng) -> Result<Class> {
        let point = self.punctures.get(puncture);
        let Some((_, root)) = self.roots.iter().find(|(place, _)| *place == point.place) else {
            return Ok(self.jacobian.zero());
        };
        let class = root.class(0, &root.site(0, &point.embedding)?, self.jacobian, rng)?;
        class.ok_or(Error::Unlucky("division by n"))
    }

    fn divide(&mut self, class: &Class, puncture: usize, rng: &mut ChaCha8Rng) -> Result<Class> {
        let origin = self.origin.take().map_or_else(|| self.of(0, rng), Ok)?;
        let root = self.jacobian.sub(&origin, &self.of(puncture, rng)?)?;
        self.origin = Some(origin);
        match self.doubled {
            Some(n) => self.jacobian.sub(&self.jacobian.mul(&root, &n.div_ceil(2).into())?, class),
            None => Ok(root),
        }
    }
}
