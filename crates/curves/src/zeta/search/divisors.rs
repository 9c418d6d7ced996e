//! Divisor classes of any curve with a rational point, through Riemann-Roch spaces. Slow, but the search
//! needs few additions.

use std::sync::PoisonError;

use rand::Rng;

use super::Jacobian;
use crate::{Curve, Divisor, Morphism, Place};

/// A search meets each place once or twice, so the curve's memory of them is cleared at this many primes.
const REMEMBERED_PRIMES: usize = 256;

/// A class is `E - r P`, with `E` effective and `r` least.
pub(super) struct Reduced {
    curve: Curve,
    /// The point `P`.
    origin: Place,
    /// For the twist, the map from `curve` down to the curve over the subfield of index 2.
    descent: Option<Morphism>,
}

impl Reduced {
    /// The group over the extension of degree `k`. It works on a copy of the curve, with its own caches.
    pub(super) fn new(curve: &Curve, k: usize) -> Option<Self> {
        let curve = curve.base_change(&curve.field().extension(k).ok()?).source().clone();
        Some(Self { origin: curve.places_of_degree(1).next()?, curve, descent: None })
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
        let sum = self.reduce(&(x + y));
        let mut places = self.curve.0.places.lock().unwrap_or_else(PoisonError::into_inner);
        if places.len() > REMEMBERED_PRIMES {
            places.clear();
        }
        sum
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
        let term = |fibre: Vec<Place>| match &self.descent {
            None => Some(Divisor::from(fibre[0].clone())),
            Some(map) => match &map.fibre(&map.image(&fibre[0]))[..] {
                [(place, _), (conjugate, _)] => {
                    Some(Divisor::from(place.clone()) - Divisor::from(conjugate.clone()))
                }
                _ => None,
            },
        };
        self.reduce(&fibres.filter_map(term).take(3).fold(Divisor::zero(), |sum, term| sum * 2 + term))
    }

    /// Over the quadratic extension, the differences of conjugate divisors: Frobenius is -1 on them.
    fn twist(&self) -> Option<Self> {
        let map = self.curve.base_change(&self.curve.field().extension(2).ok()?);
        let origin = map.fibre(&self.origin).remove(0).0;
        Some(Self { curve: map.source().clone(), origin, descent: Some(map) })
    }

    fn extend(&self, k: usize) -> Option<Self> {
        Self::new(&self.curve, k)
    }
}
