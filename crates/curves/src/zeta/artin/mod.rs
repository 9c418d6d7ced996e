//! The zeta function of the top of a Galois cover, as a product of Artin L-functions.
//!
//! With `c` the degree of the constant extension, `L_top(T^c) = Π L(χ, T)^χ(1)`. The characters that are
//! trivial on the geometric group give the base over the larger constants. Each other one gives a polynomial
//! whose degree the conductor formula tells, and half of whose coefficients follow from the others. All this
//! is done modulo primes that split in the field of the characters, and only the product is lifted.

mod census;
mod characters;
mod factors;
mod symbols;
#[cfg(test)]
mod tests;

use ff::{Element, Field, Poly};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use census::Census;
pub use census::FrobeniusClasses;
use factors::Factors;

use super::Zeta;
use super::route::{Cost, Routes, least};
use crate::GaloisCover;
use crate::error::{Error, Result};

/// Below this many nanoseconds, a direct count is not worth planning an alternative to.
const NEGLIGIBLE: f64 = 1e6;
/// The character table takes cubic time in its size.
const MAX_CHARACTERS: usize = 512;

impl GaloisCover {
    /// The zeta function of the top curve, over its own constants.
    ///
    /// It is found as in [`Curve::zeta`](crate::Curve::zeta), or from the Frobenius classes of the points
    /// of the base up to half the largest degree of an Artin L-function, whichever is faster.
    ///
    /// # Errors
    /// If the work is past `max_points`: at once when [`zeta_cost`](Self::zeta_cost) is. Further degrees may
    /// prove necessary on the way, if the middle coefficients of an L-function vanish.
    pub fn zeta(&self, max_points: u64) -> Result<Zeta> {
        if self.morphism().geometric_degree() == 1 {
            return Ok(self.base().zeta(max_points)?.base_change(self.constant_degree()));
        }
        let mut direct = Routes::new(self.top());
        if direct.time(max_points) < NEGLIGIBLE || self.has_too_many_characters() {
            return self.top().zeta(max_points);
        }
        let mut product = Product::new(self)?;
        if product.cost().time(max_points) > direct.remodelling_time() {
            direct = direct.improved();
        }
        loop {
            let cost = product.cost();
            if direct.time(max_points) < cost.time(max_points) {
                // A search that leaves several candidates must not lead to a count slower than the product.
                let rival = cost.time(max_points);
                match direct.follow_sooner_than(rival, max_points) {
                    Err(error) if error.is_limit() && cost.within(max_points) => {
                        direct.list.retain(|(_, cost)| cost.time(max_points) >= rival);
                    }
                    result => return result,
                }
            } else if !cost.within(max_points) {
                return Err(least(direct.list.iter().map(|route| route.1).chain([cost])).refusal(max_points));
            } else {
                match product.attempt(max_points) {
                    Ok(None) => {}
                    Err(error) if error.is_limit() && direct.time(max_points).is_finite() => {
                        return direct.follow(max_points);
                    }
                    Ok(Some(zeta)) => return Ok(zeta),
                    Err(error) => return Err(error),
                }
            }
        }
    }

    /// A `max_points` with which [`zeta`](Self::zeta) will start, in the unit of
    /// [`Curve::zeta_cost`](crate::Curve::zeta_cost), or `u64::MAX` if there is none.
    pub fn zeta_cost(&self) -> u64 {
        if self.morphism().geometric_degree() == 1 {
            return self.base().zeta_cost();
        }
        let direct = Routes::new(self.top());
        if direct.time(u64::MAX) < NEGLIGIBLE || self.has_too_many_characters() {
            return self.top().zeta_cost();
        }
        // A failed self-check is for `zeta` to report.
        let Ok(cost) = Product::new(self).map(|product| product.cost()) else { return 0 };
        let direct = if cost.nanoseconds > direct.remodelling_time() { direct.improved() } else { direct };
        least([direct.least(), cost]).threshold()
    }

    fn has_too_many_characters(&self) -> bool {
        self.order() > MAX_CHARACTERS && characters::Classes::new(self).members.len() > MAX_CHARACTERS
    }
}

/// The route through Artin L-functions.
struct Product {
    cover: GaloisCover,
    census: Census,
    base: Routes,
    /// The factors modulo each prime used so far.
    factors: Vec<Factors>,
    /// The largest degree of the points to visit.
    depth: usize,
}

impl Product {
    fn new(cover: &GaloisCover) -> Result<Self> {
        let census = Census::new(cover);
        let first = Factors::new(&census, 1 << 62)?;
        let base = Routes::new(cover.base()).improved();
        Ok(Self { cover: cover.clone(), depth: first.depth(), factors: vec![first], census, base })
    }

    fn cost(&self) -> Cost {
        self.census.cost(self.depth) + self.base.least()
    }

    /// The zeta function, or else one more degree is needed and the cost has risen.
    fn attempt(&mut self, max_points: u64) -> Result<Option<Zeta>> {
        let (c, genus) = (self.cover.constant_degree(), self.cover.top().genus());
        let below = self.base.follow(max_points)?.base_change(c);
        self.census.extend_to(self.depth)?;

        // |a_i| <= 4^g q^(g/2) for i <= g. The spare bits make Weil's bounds a real check of the result.
        let bits = genus as u64 * (4 + below.q.bits()) / 2 + 24;
        let (mut half, mut modulus) = (vec![BigInt::zero(); genus + 1], BigInt::one());
        for index in 0..bits.div_ceil(61) as usize {
            if index == self.factors.len() {
                self.factors
                    .push(Factors::new(&self.census, self.factors[index - 1].field().characteristic())?);
            }
            let (factors, field) = (&self.factors[index], self.factors[index].field());
            let Some(product) = factors.product(&self.census)? else {
                self.depth += 1;
                return Ok(None);
            };
            let coefficients = product.coefficients();
            if coefficients.iter().enumerate().any(|(i, a)| !i.is_multiple_of(c) && !a.is_zero()) {
                return Err(Error::SelfCheck("the Artin L-functions do not multiply to a zeta function"));
            }
            let old =
                Poly::new(below.characteristic_polynomial.iter().rev().map(|a| residue(field, a)).collect());
            let all = field.polys().mul(&old, &Poly::new(coefficients.iter().step_by(c).cloned().collect()));
            let inverse = field.inv(&residue(field, &modulus)).expect("the primes are distinct");
            for (i, a) in half.iter_mut().enumerate() {
                let gap = field.sub(&field.polys().coefficient(&all, i), &residue(field, a));
                *a += &modulus * field.trace(&field.mul(&gap, &inverse));
            }
            modulus *= field.characteristic();
        }
        half.iter_mut().filter(|a| &**a * 2 > modulus).for_each(|a| *a -= &modulus);
        Zeta::from_half(&below.q, half).checked().map(Some)
    }
}

/// The class of an integer in a prime field.
fn residue(field: &Field, a: &BigInt) -> Element {
    let remainder = a.mod_floor(&field.characteristic().into());
    field.from_u64(remainder.iter_u64_digits().next().unwrap_or(0))
}
