//! The last coefficients of the zeta function, from the orders of random divisor classes.
//!
//! Weil's bounds leave finitely many candidates for `L`. The true one has `L(1)` kill the Jacobian and
//! `L(-1)` its quadratic twist, and likewise over extensions. A candidate is dropped only for failing such
//! a test, so a sole survivor is proved, however poor the random classes were.

mod divisors;
mod elliptic;
mod hyperelliptic;
mod steps;

use std::hash::Hash;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::count::{branch_polynomial, field_size};
use super::route::Cost;
use super::{Zeta, newton_sum, traces_from_coefficients, weil_bound};
use crate::Curve;
use crate::algebra::fixed_rng;
use crate::error::{Error, Result};

/// How many random classes in a row may teach nothing before the next kind of test is tried.
const PATIENCE: usize = 6;
/// The most candidates that are tested one by one.
const FEW: u128 = 64;

/// The group of divisor classes of degree zero, with one representation for each class.
trait Jacobian: Sync + Sized {
    type Class: Clone + Eq + Hash + Send + Sync;

    fn zero(&self) -> Self::Class;
    fn add(&self, x: &Self::Class, y: &Self::Class) -> Self::Class;
    fn random(&self, rng: &mut impl Rng) -> Self::Class;
    /// The quadratic twist, which `L(-1)` kills, unless the field is too small for this kind of model.
    fn twist(&self) -> Option<Self>;
    /// The group over the extension of degree `k`.
    fn extend(&self, k: usize) -> Option<Self>;
}

fn has_square_root_model(curve: &Curve) -> bool {
    curve.degree() == 2 && curve.field().characteristic() != 2
}

/// How many coefficients the search can find. In genus 2, a search for both is slower than counting.
pub(super) fn most_unknowns(curve: &Curve) -> usize {
    if curve.genus() >= 3 { 2 } else { curve.genus().min(1) }
}

pub(super) fn cost(curve: &Curve, unknown: usize) -> Cost {
    let (q, g, d) = (field_size(curve.field()), curve.genus() as f64, curve.degree() as f64);
    let addition = match curve.genus() {
        1 => 500.0,
        _ if has_square_root_model(curve) => 3e3 * g,
        _ => 2e4 * g * d,
    };
    let candidates = 4.0 * q.powf((g + unknown as f64 - 1.0) / 2.0);
    let additions = steps::additions(candidates.min(f64::MAX)) + 6.0 * unknown as f64 * g * q.log2();
    Cost::of_time(2e5 + additions * addition * (curve.field().degree() as f64).sqrt())
}

/// The zeta function whose numerator has these first coefficients, unless several candidates remain.
pub(super) fn complete(curve: &Curve, start: &[BigInt]) -> Result<Option<Zeta>> {
    let search = Search { q: curve.field().order().into(), genus: curve.genus(), rng: fixed_rng() };
    match curve.genus() {
        1 => search.run(Some(elliptic::Weierstrass::new(curve)), start),
        g if has_square_root_model(curve) => {
            search.run(hyperelliptic::Balanced::new(curve.field(), &branch_polynomial(curve), g), start)
        }
        _ => search.run(divisors::Reduced::new(curve, 1), start),
    }
}

/// The candidates `base + j direction` for `a_0, ..., a_g`, where `j < count`.
struct Pencil {
    base: Vec<BigInt>,
    direction: Vec<BigInt>,
    count: u128,
}

impl Pencil {
    fn at(&self, j: u128) -> Vec<BigInt> {
        self.base.iter().zip(&self.direction).map(|(a, d)| a + d * j).collect()
    }

    fn part(&self, first: u128, period: impl Into<BigInt>, count: u128) -> Self {
        let period = period.into();
        Self { base: self.at(first), direction: self.direction.iter().map(|d| d * &period).collect(), count }
    }
}

struct Search {
    q: BigInt,
    genus: usize,
    rng: ChaCha8Rng,
}

const LOST: Error = Error::SelfCheck("no zeta function fits the orders of divisor classes");

impl Search {
    fn run<J: Jacobian>(mut self, group: Option<J>, start: &[BigInt]) -> Result<Option<Zeta>> {
        let Some(group) = group else { return Ok(None) };
        let twist = group.twist();
        let pencils = match (start.len() == self.genus, &twist) {
            (true, _) => Some(vec![self.last_coefficient(&group, twist.as_ref(), start)?]),
            (false, Some(twist)) => self.last_two_coefficients(&group, twist, start)?,
            (false, None) => None,
        };
        let Some(pencils) = pencils.filter(|pencils| pencils.iter().all(|pencil| pencil.count <= FEW)) else {
            return Ok(None);
        };
        let halves = pencils.iter().flat_map(|pencil| (0..pencil.count).map(|j| pencil.at(j)));
        let mut candidates: Vec<_> = halves.map(|half| Zeta::from_half(&self.q, half)).collect();
        candidates.retain(|zeta| zeta.obeys_weil(8 * self.genus));
        for k in 2..=5 {
            if candidates.len() > 1
                && let Some(group) = group.extend(k)
            {
                for _ in 0..2 {
                    let x = group.random(&mut self.rng);
                    candidates.retain(|zeta| {
                        steps::multiple(&group, &x, zeta.base_change(k).class_number().magnitude())
                            == group.zero()
                    });
                }
            }
        }
        let last = candidates.pop().ok_or(LOST)?;
        Ok(candidates.is_empty().then_some(last))
    }

    fn last_coefficient<J: Jacobian>(
        &mut self,
        group: &J,
        twist: Option<&J>,
        start: &[BigInt],
    ) -> Result<Pencil> {
        let pencil = self.along_last(start, self.next_coefficient(start));
        let tests: Vec<_> = [(group, 1)].into_iter().chain(twist.map(|twist| (twist, -1))).collect();
        self.narrow(pencil, &tests).ok_or(LOST)
    }

    /// Finds `L(1)` first, and then `a_(g-1)` from `L(-1)`.
    fn last_two_coefficients<J: Jacobian>(
        &mut self,
        group: &J,
        twist: &J,
        start: &[BigInt],
    ) -> Result<Option<Vec<Pencil>>> {
        let (g, [low, high]) = (self.genus, self.next_coefficient(start));
        // Raising a_(g-1) by 1 and lowering a_g by q + 1 keeps L(1). As g >= 3, the bounds on a_g are linear
        // in a_(g-1) up to rounding, so those on L(1) are extreme at the ends.
        let slope = &self.q + 1u8;
        let bounds = |a: &BigInt| {
            self.next_coefficient(&[start, std::slice::from_ref(a)].concat()).map(|b| b + (a - &low) * &slope)
        };
        let ([a, b], [c, d]) = (bounds(&low), bounds(&high));
        let orders =
            self.along_last(&[start, std::slice::from_ref(&low)].concat(), [a.min(c) - 1, b.max(d) + 1]);
        let orders = self.narrow(orders, &[(group, 1)]).ok_or(LOST)?;
        let mut direction = vec![BigInt::zero(); g + 1];
        (direction[g - 1], direction[g]) = (BigInt::one(), -slope);
        let level = |j| Pencil {
            base: orders.at(j),
            direction: direction.clone(),
            count: width(&[low.clone(), high.clone()]),
        };
        Ok((orders.count <= FEW)
            .then(|| (0..orders.count).filter_map(|j| self.narrow(level(j), &[(twist, -1)])).collect()))
    }

    /// Bounds for the coefficient that follows the given ones.
    fn next_coefficient(&self, start: &[BigInt]) -> [BigInt; 2] {
        let k = start.len();
        let centre = -newton_sum(&traces_from_coefficients(start, k - 1), start, k);
        let radius = weil_bound(&self.q, self.genus, k);
        [Integer::div_ceil(&(&centre - &radius), &k.into()), (centre + radius).div_floor(&k.into())]
    }

    fn along_last(&self, start: &[BigInt], bounds: [BigInt; 2]) -> Pencil {
        let direction = (0..=self.genus).map(|i| BigInt::from(u8::from(i == self.genus))).collect();
        Pencil { base: [start, &bounds[..1]].concat(), direction, count: width(&bounds) }
    }

    /// `L(sign)`, which is linear in the coefficients.
    fn value(&self, half: &[BigInt], sign: i8) -> BigInt {
        let all = Zeta::from_half(&self.q, half.to_vec()).characteristic_polynomial;
        all.iter().fold(BigInt::zero(), |sum, a| sum * sign + a)
    }

    /// Keeps the candidates for which `L(sign)` kills random classes of each group, unless none is left.
    fn narrow<J: Jacobian>(&mut self, mut pencil: Pencil, tests: &[(&J, i8)]) -> Option<Pencil> {
        let mut idle = 0;
        for &(group, sign) in tests.iter().cycle() {
            let before = pencil.count;
            if self.value(&pencil.direction, sign).is_negative() {
                pencil = pencil.part(before - 1, -1, before);
            }
            // The order of a group is positive.
            let step = self.value(&pencil.direction, sign);
            let skipped =
                Integer::div_ceil(&(1 - self.value(&pencil.base, sign)), &step).to_u128().unwrap_or(0);
            pencil = pencil.part(skipped, 1, before.checked_sub(skipped)?);

            let x = group.random(&mut self.rng);
            let times = |n: &BigInt| steps::multiple(group, &x, n.magnitude());
            let found = steps::solutions(
                group,
                &times(&self.value(&pencil.base, sign)),
                &times(&step),
                pencil.count,
            )?;
            pencil = pencil.part(found.first, found.period, found.count);
            idle = if pencil.count < before { 0 } else { idle + 1 };
            if pencil.count == 1 || idle == PATIENCE * tests.len() {
                break;
            }
        }
        Some(pencil)
    }
}

fn width([low, high]: &[BigInt; 2]) -> u128 {
    (high - low + 1u8).to_u128().expect("a longer search is past every limit")
}
