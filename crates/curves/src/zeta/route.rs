//! What each way to a curve's zeta function costs, and the choice among them.

use std::iter::Sum;
use std::ops::Add;

use num_bigint::BigInt;

use super::count::{self, Counter};
use super::{Zeta, coefficients_from_traces, search};
use crate::Curve;
use crate::error::{Error, Result};

/// An estimate of some work. It steers choices and refusals, never results.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cost {
    /// What is compared with the caller's limit.
    pub(super) points: f64,
    pub(super) nanoseconds: f64,
}

impl Cost {
    /// Work other than counting, as the points that could be counted meanwhile.
    pub(super) fn of_time(nanoseconds: f64) -> Self {
        Self { points: nanoseconds / 100.0, nanoseconds }
    }

    pub(super) fn within(self, max_points: u64) -> bool {
        self.nanoseconds.is_finite() && self.points <= max_points as f64
    }

    /// The time, or infinity if the work is past the limit.
    pub(super) fn time(self, max_points: u64) -> f64 {
        if self.within(max_points) { self.nanoseconds } else { f64::INFINITY }
    }

    /// The least limit that the work is within, or `u64::MAX` if none.
    pub(super) fn threshold(self) -> u64 {
        if self.nanoseconds.is_finite() { self.points.ceil() as u64 } else { u64::MAX }
    }

    /// The error for work that is not [`within`](Self::within) the limit.
    pub(super) fn refusal(self, max_points: u64) -> Error {
        let (needed, limit) = (self.points.ceil() as u128, u128::from(max_points));
        if needed > limit {
            return Error::Limit { what: "the number of points to count", needed, limit };
        }
        Error::Limit {
            what: "the number of points to count in tabulated fields",
            needed,
            limit: count::MAX_TABLE.into(),
        }
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { points: self.points + other.points, nanoseconds: self.nanoseconds + other.nanoseconds }
    }
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        costs.fold(Self::default(), Add::add)
    }
}

/// The cost with the fewest points, among those that can run at all if there are any.
pub(super) fn least(costs: impl IntoIterator<Item = Cost>) -> Cost {
    let key = |cost: &Cost| (cost.nanoseconds.is_infinite(), cost.points as u128);
    costs.into_iter().min_by_key(key).expect("there is always a route")
}

/// The ways to the zeta function of one model of a curve.
pub(super) struct Routes {
    pub(super) curve: Curve,
    /// The number of coefficients that are left to the search, and the cost; fastest first.
    pub(super) list: Vec<(usize, Cost)>,
}

impl Routes {
    pub(super) fn new(curve: &Curve) -> Self {
        let cost = |unknown: usize| {
            let counting: Cost = (1..=curve.genus() - unknown).map(|k| count::cost(curve, k)).sum();
            (unknown, if unknown == 0 { counting } else { counting + search::cost(curve, unknown) })
        };
        let mut list: Vec<_> = (0..=search::most_unknowns(curve)).map(cost).collect();
        list.sort_by(|a, b| a.1.nanoseconds.total_cmp(&b.1.nanoseconds));
        Self { curve: curve.clone(), list }
    }

    /// About how long it takes to look for a model of lower degree.
    pub(super) fn remodelling_time(&self) -> f64 {
        1e7 + 2e3 * (self.curve.degree() as f64).powi(3)
    }

    /// The routes on a model of lower degree, where looking for one may pay.
    pub(super) fn improved(self) -> Self {
        let (curve, genus) = (&self.curve, self.curve.genus());
        let hopeless = genus > 2 && count::cost(curve, genus - 2).nanoseconds.is_infinite();
        if curve.degree() <= 2 || hopeless || self.list[0].1.nanoseconds < self.remodelling_time() {
            return self;
        }
        curve.with_parameter(&curve.low_degree_parameter()).map_or(self, |(map, _)| Self::new(map.source()))
    }

    pub(super) fn least(&self) -> Cost {
        least(self.list.iter().map(|route| route.1))
    }

    /// The time of the fastest route within the limit, or infinity.
    pub(super) fn time(&self, max_points: u64) -> f64 {
        self.list.iter().map(|route| route.1.time(max_points)).fold(f64::INFINITY, f64::min)
    }

    /// The result of the first route that is within the limit and ends with a single candidate.
    pub(super) fn follow(&self, max_points: u64) -> Result<Zeta> {
        self.follow_sooner_than(f64::INFINITY, max_points)
    }

    /// The same among the routes that take less than some time.
    pub(super) fn follow_sooner_than(&self, nanoseconds: f64, max_points: u64) -> Result<Zeta> {
        let (open, closed): (Vec<_>, Vec<_>) =
            self.list.iter().partition(|(_, cost)| cost.time(max_points) < nanoseconds);
        let curve = &self.curve;
        let (q, mut counter, mut traces) = (BigInt::from(curve.field().order()), None, Vec::new());
        for (unknown, _) in open {
            let known = curve.genus() - unknown;
            for k in traces.len() + 1..=known {
                let points = counter.get_or_insert_with(|| Counter::new(curve)).points(k)?;
                traces.push(q.pow(k as u32) + 1 - points);
            }
            let start = coefficients_from_traces(&traces[..known])?;
            let found = if unknown == 0 {
                Some(Zeta::from_half(&q, start))
            } else {
                search::complete(curve, &start)?
            };
            if let Some(zeta) = found {
                return zeta.checked();
            }
        }
        Err(least(closed.into_iter().map(|(_, cost)| cost)).refusal(max_points))
    }
}

impl Curve {
    /// The zeta function over the field of constants `F_q`. The result is proved, never guessed.
    ///
    /// Points are counted over `F_(q^k)` for `k <= g`. Where it is faster, the last count is replaced by
    /// baby-step giant-step in the Jacobian, and from genus 3 on the last two. If that leaves several
    /// candidates, the counts are made after all.
    ///
    /// # Errors
    /// If the work is past `max_points`: at once when [`zeta_cost`](Self::zeta_cost) is, and otherwise
    /// only after a search has left several candidates. Whatever the limit, points are counted only in prime
    /// fields of fewer than `2^32` elements and in other fields of at most `2^27`.
    pub fn zeta(&self, max_points: u64) -> Result<Zeta> {
        Routes::new(self).improved().follow(max_points)
    }

    /// The least `max_points` with which [`zeta`](Self::zeta) will start, or `u64::MAX` if none: the number
    /// of points of the line to visit, where 100 ns of estimated work in the Jacobian count as one.
    pub fn zeta_cost(&self) -> u64 {
        Routes::new(self).improved().least().threshold()
    }
}
