//! Division of differences of punctures by n.

use curves::Place;
use num_integer::Integer;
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
    /// The a and b with a m + b n = 1, if the roots are those of m times the punctures and m is not 1.
    bezout: Option<[i64; 2]>,
    /// The root of the first puncture, once it is known.
    origin: Option<Class>,
}

impl<'a> Roots<'a> {
    pub(super) fn new(
        jacobian: &'a Jacobian,
        punctures: &'a Points,
        roots: &'a [(Place, Solutions)],
        multiple: u64,
        n: u64,
    ) -> Self {
        let bezout = (multiple > 1).then(|| (multiple as i64).extended_gcd(&(n as i64))).map(|e| [e.x, e.y]);
        Self { jacobian, punctures, roots, bezout, origin: None }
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
        let (jacobian, Some([a, b])) = (self.jacobian, self.bezout) else { return Ok(root) };
        jacobian.add(&jacobian.mul(&root, &a.into())?, &jacobian.mul(class, &b.into())?)
    }
}
