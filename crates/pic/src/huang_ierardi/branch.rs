//! Powers of 2 on a double cover of the line: differences of branch points span the 2-torsion, and halving does
//! the rest.

use curves::{Curve, Function, Place};
use ff::Embedding;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;
use rand_chacha::ChaCha8Rng;

use crate::Result;
use crate::error::certify;
use crate::jacobian::{Class, Germ, Halving, Jacobian};
use crate::points::Points;
use crate::primary::PrimePower;
use crate::torsion::TorsionBasis;

/// The places where a function of degree 2 ramifies, in odd characteristic.
#[derive(Clone)]
pub(super) struct BranchLocus {
    parameter: Function,
    /// The largest first.
    places: Vec<Place>,
}

impl BranchLocus {
    pub(super) fn new(curve: &Curve, parameter: &Function) -> Result<Self> {
        let differential = curve.divisor(&curve.derivative(parameter)) + curve.canonical_divisor();
        let ramification = differential + curve.poles(parameter) * 2;
        let mut places: Vec<_> = ramification.support().cloned().collect();
        places.sort_by_key(|place| std::cmp::Reverse(place.degree()));
        let count: usize = places.iter().map(Place::degree).sum();
        certify(count == 2 * curve.genus() + 2, "a double cover has the wrong number of branch points")?;
        Ok(Self { parameter: parameter.clone(), places })
    }

    /// The degree of the field of the 2-torsion.
    fn splitting_degree(&self) -> BigUint {
        self.places.iter().fold(1u8.into(), |lcm: BigUint, place| lcm.lcm(&place.degree().into()))
    }

    /// The degree of a field that holds the n-torsion and the n-th roots of the differences of the punctures.
    /// Once the 2-torsion is rational, each halving takes at most a quadratic extension.
    pub(super) fn degree(&self, n: PrimePower, punctures: &[Place]) -> BigUint {
        let degree =
            punctures.iter().fold(self.splitting_degree(), |lcm, place| lcm.lcm(&place.degree().into()));
        match super::divides(punctures) {
            true => degree << n.exponent,
            false => degree << (n.exponent - 1),
        }
    }

    /// The branch points in a Jacobian over the target of `field`.
    pub(super) fn split<'a>(
        &self,
        jacobian: &'a Jacobian,
        field: &Embedding,
        n: PrimePower,
    ) -> Result<Branches<'a>> {
        let points = Points::above(&self.places, field)?;
        let abscissae = points.by_place().flat_map(|conjugates| {
            let value = jacobian.curve().evaluate(&self.parameter, &conjugates[0].place);
            conjugates.iter().map(move |point| value.as_ref().map(|x| point.embedding.map(x)))
        });
        // The second point, and the first above each other place.
        let is_seed = |&i: &usize| i == 1 || points.get(i).place != points.get(i - 1).place;
        Ok(Branches {
            jacobian,
            n,
            halving: Halving::new(jacobian, abscissae),
            seeds: (1..points.len()).filter(is_seed).collect(),
            germs: jacobian.germs(&points),
            period: self.splitting_degree().to_usize().unwrap_or(usize::MAX),
        })
    }
}

/// The branch points over the working field.
pub(crate) struct Branches<'a> {
    jacobian: &'a Jacobian,
    n: PrimePower,
    halving: Halving<'a>,
    germs: Vec<Germ>,
    /// The points whose differences with the first span the 2-torsion, together with their conjugates.
    seeds: Vec<usize>,
    /// The order of Frobenius on the 2-torsion.
    period: usize,
}

impl Branches<'_> {
    pub(super) fn basis(&self, rng: &mut ChaCha8Rng) -> Result<TorsionBasis> {
        let (rank, mut drawn) = (2 * self.jacobian.curve().genus(), 0);
        let draw = || {
            let seed = &self.germs[self.seeds[drawn % self.seeds.len()]];
            drawn += 1;
            let class = self.jacobian.difference(seed, &self.germs[0], rng)?.class;
            self.halve(class, self.n.exponent - 1, rng)
        };
        TorsionBasis::span(self.jacobian, self.n, rank, rank.min(self.period), draw)
    }

    /// Some n-th root of a difference of punctures.
    pub(super) fn divide(&self, class: &Class, rng: &mut ChaCha8Rng) -> Result<Class> {
        self.halve(class.clone(), self.n.exponent, rng)
    }

    fn halve(&self, class: Class, times: u32, rng: &mut ChaCha8Rng) -> Result<Class> {
        (0..times).try_fold(class, |class, _| self.halving.halve(&class, rng))
    }
}
