//! Zeta functions.
//!
//! Points over the first extensions give the first coefficients (`count`). The last one or two may come
//! instead from the order of the Jacobian (`search`). The top of a Galois cover has a third route, through
//! Artin L-functions (`artin`). Every route proves its result; `route` picks the fastest.

mod artin;
mod count;
mod route;
mod search;
#[cfg(test)]
mod tests;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

pub use artin::FrobeniusClasses;

use crate::error::{Error, Result};

/// The zeta function `L(T) / ((1 - T)(1 - qT))` of a curve over `F_q`.
///
/// ```
/// use curves::PlaneCurve;
///
/// // y^2 = x^3 + x + 1 over F_5.
/// let field = ff::Field::prime(5)?;
/// let equation = [&[-1, -1, 0, -1][..], &[], &[1]].map(|c| field.polys().from_integers(c));
/// let zeta = PlaneCurve::new(&field, &equation)?.curve().zeta(1000)?;
/// assert_eq!(zeta.characteristic_polynomial(), [5.into(), 3.into(), 1.into()]);
/// assert_eq!(zeta.class_number(), 9.into());
/// assert_eq!(zeta.points(2), 27.into());
/// # Ok::<(), curves::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Zeta {
    q: BigInt,
    characteristic_polynomial: Vec<BigInt>,
}

impl Zeta {
    /// Completes the coefficients `a_0, ..., a_g` of `L` by the functional equation.
    fn from_half(q: &BigInt, mut coefficients: Vec<BigInt>) -> Self {
        let (genus, mut power) = (coefficients.len() - 1, BigInt::one());
        for i in (0..genus).rev() {
            power *= q;
            coefficients.push(&coefficients[i] * &power);
        }
        coefficients.reverse();
        Self { q: q.clone(), characteristic_polynomial: coefficients }
    }

    fn genus(&self) -> usize {
        self.characteristic_polynomial.len() / 2
    }

    /// The characteristic polynomial of Frobenius, `x^2g L(1/x)`: monic, constant term first.
    pub fn characteristic_polynomial(&self) -> &[BigInt] {
        &self.characteristic_polynomial
    }

    /// The number `L(1)` of divisor classes of degree zero.
    pub fn class_number(&self) -> BigInt {
        self.characteristic_polynomial.iter().sum()
    }

    /// The number of points over the extension of degree `k`.
    ///
    /// # Panics
    /// If `k` is zero.
    pub fn points(&self, k: usize) -> BigInt {
        self.q.pow(k as u32) + 1 - &self.traces(k)[k - 1]
    }

    /// The zeta function of the same curve over the extension of degree `k`.
    ///
    /// # Panics
    /// If `k` is zero.
    pub fn base_change(&self, k: usize) -> Self {
        let traces: Vec<_> = self.traces(k * self.genus()).into_iter().skip(k - 1).step_by(k).collect();
        let half = coefficients_from_traces(&traces).expect("powers of algebraic integers are integral");
        Self::from_half(&self.q.pow(k as u32), half)
    }

    /// The traces of the first `count` powers of Frobenius.
    fn traces(&self, count: usize) -> Vec<BigInt> {
        traces_from_coefficients(
            &self.characteristic_polynomial.iter().rev().cloned().collect::<Vec<_>>(),
            count,
        )
    }

    /// Whether the first `count` traces are within Weil's bound.
    fn obeys_weil(&self, count: usize) -> bool {
        (1..).zip(self.traces(count)).all(|(k, trace)| trace.abs() <= weil_bound(&self.q, self.genus(), k))
    }

    fn checked(self) -> Result<Self> {
        let plausible = self.obeys_weil((4 * self.genus()).min(64));
        if plausible { Ok(self) } else { Err(Error::SelfCheck("the zeta function breaks Weil's bound")) }
    }
}

/// The integer part of `2g q^(k/2)`.
fn weil_bound(q: &BigInt, genus: usize, k: usize) -> BigInt {
    (q.pow(k as u32) * BigInt::from(BigUint::from(2 * genus).pow(2))).sqrt()
}

/// The terms of Newton's identity `k a_k + s_k + Σ s_i a_(k-i) = 0` that have `0 < i < k`.
fn newton_sum(traces: &[BigInt], coefficients: &[BigInt], k: usize) -> BigInt {
    coefficients.iter().enumerate().take(k).skip(1).map(|(j, a)| a * &traces[k - j - 1]).sum()
}

/// The power sums `s_1, ..., s_count` of the inverse roots of `1 + a_1 T + ...`.
fn traces_from_coefficients(coefficients: &[BigInt], count: usize) -> Vec<BigInt> {
    let mut traces = Vec::new();
    for k in 1..=count {
        let own = coefficients.get(k).map_or_else(BigInt::zero, |a| a * k);
        traces.push(-own - newton_sum(&traces, coefficients, k));
    }
    traces
}

/// The inverse of [`traces_from_coefficients`]: `a_0, ..., a_k` from `s_1, ..., s_k`.
fn coefficients_from_traces(traces: &[BigInt]) -> Result<Vec<BigInt>> {
    let mut coefficients = vec![BigInt::one()];
    for (k, trace) in (1usize..).zip(traces) {
        let multiple = -trace - newton_sum(traces, &coefficients, k);
        if !(&multiple % k).is_zero() {
            return Err(Error::SelfCheck("the point counts are not those of a curve"));
        }
        coefficients.push(multiple / k);
    }
    Ok(coefficients)
}
