//! Divisor classes of any curve with a rational point, through Riemann-Roch spaces. Slow, but the search
//! needs few additions.

use rand::Rng;

use super::Jacobian;
use crate::{Curve, Divisor, Place};

/// A class is `E - r P`, with `E` effective and `r` least.
pub(super) struct Reduced {
    curve: Curve,
    /// The point `P`.
    origin: Place,
}

impl Reduced {
    /// The group over the extension of degree `k`. It works on a copy of the curve, so that the many places
    /// it meets are forgotten afterwards.
    pub(super) fn new(curve: &Curve, k: usize) -> Option<Self> {
        let curve = curve.base_change(&curve.field().extension(k).ok()?).source().clone();
        Some(Self { origin: curve.places_of_degree(1).next()?, curve })
    }

    /// The effective part of the reduced form of `divisor - deg(divisor) P`.
    fn reduce(&self, divisor: &Divisor) -> Divisor {
        let origin = Divisor::from(self.origin.clone());
        let mut shifted = divisor + &origin * (self.curve.genus() as i64 - divisor.degree());
        loop {
            match &self.curve.riemann_roch_space(&shifted)[..] {
                [f] => {
                    let effective = shifted + self.curve.divisor(f);
                    return &effective - &origin * effective.coefficient(&self.origin);
                }
                // Each copy of the point costs at most one dimension.
                space => shifted -= &(&origin * (space.len() as i64 - 1)),
            }
        }
    }
}

impl Jacobian for Reduced {
    type Class = Divisor;

    fn zero(&self) -> Divisor {
        Divisor::zero()
    }

    fn add(&self, x: &Divisor, y: &Divisor) -> Divisor {
        self.reduce(&(x + y))
    }

    fn random(&self, rng: &mut impl Rng) -> Divisor {
        let (field, ring, genus) = (self.curve.field(), self.curve.field().polys(), self.curve.genus());
        let mut primes = Vec::new();
        for size in (0..60).map(|attempt| 1 + attempt % genus.min(4)) {
            let f = ring.add(&ring.monomial(field.one(), size), &ring.random(size - 1, rng));
            primes.extend(ring.is_irreducible(&f).then_some(f));
        }
        // A whole fibre would give the same class every time.
        let fibres =
            primes.iter().map(|prime| self.curve.places_above(prime)).filter(|fibre| fibre.len() > 1);
        self.reduce(&fibres.take(3).map(|mut fibre| (fibre.swap_remove(0), rng.random_range(1..3))).collect())
    }

    fn twist(&self) -> Option<Self> {
        None
    }

    fn extend(&self, k: usize) -> Option<Self> {
        Self::new(&self.curve, k)
    }
}
