//! Zeta functions.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use crate::Curve;
use crate::error::{Error, Result};

/// The zeta function of a curve.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Zeta {
    characteristic_polynomial: Vec<BigInt>,
}

impl Zeta {
    /// The characteristic polynomial of Frobenius: monic of degree `2g`, constant term first.
    pub fn characteristic_polynomial(&self) -> &[BigInt] {
        &self.characteristic_polynomial
    }
}

impl Curve {
    /// The zeta function, from the places of degree at most the genus.
    ///
    /// # Errors
    /// If `q^g` is more than `max_points`.
    pub fn zeta(&self, max_points: u64) -> Result<Zeta> {
        let (q, g) = (BigInt::from(self.field().order()), self.genus());
        let needed = q.pow(g as u32).to_u128().unwrap_or(u128::MAX);
        if needed > max_points.into() {
            return Err(Error::Limit {
                what: "the number of points to count",
                needed,
                limit: max_points.into(),
            });
        }
        let places: Vec<usize> = (1..=g).map(|k| self.places_of_degree(k).count()).collect();
        let points =
            |k: usize| (1..=k).filter(|&m| k.is_multiple_of(m)).map(|m| m * places[m - 1]).sum::<usize>();
        let mut coefficients = vec![BigInt::one()];
        for k in 1..=g {
            let sum: BigInt = (1..=k).map(|i| (points(i) - q.pow(i as u32) - 1) * &coefficients[k - i]).sum();
            coefficients.push(sum / k);
        }
        for k in 1..=g {
            coefficients.push(&coefficients[g - k] * q.pow(k as u32));
        }
        coefficients.reverse();
        Ok(Zeta { characteristic_polynomial: coefficients })
    }
}
