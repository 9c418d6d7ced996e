//! The sizes of the systems, before any is built. They steer choices and refusals, never results.

use ff::Field;
use num_bigint::BigUint;
use num_integer::Integer;

use crate::h1::cost::product;
use crate::{Error, Result};

/// The memory that one Macaulay matrix and its factors may take, in bytes.
const MAX_BYTES: f64 = 1.6e9;
/// The estimated time that one system may take, in nanoseconds.
const MAX_TIME: f64 = 3e11;
/// The same for all the systems of one prime power.
const MAX_TOTAL_TIME: f64 = 1e12;
/// Systems that take longer also take much memory, and are solved one after another.
pub(super) const MAX_CONCURRENT_TIME: f64 = 5e9;

/// One system of equations.
#[derive(Clone, Copy)]
pub(super) enum System {
    /// The Macaulay matrix of the general method.
    Macaulay { genus: usize },
    /// A division polynomial in genus 1.
    Univariate,
    /// The resultants of the division polynomials in genus 2.
    Bivariate,
}

impl System {
    /// The degree of the extension of a field over which the system is solved. Random choices need room in it.
    /// The field has the given degree over the constants, and the results divide a common multiple where they can.
    pub(super) fn extension(self, constants: &Field, degree: usize, n: u64) -> usize {
        let collisions = match self {
            Self::Macaulay { genus } => 4.0 * genus as f64 * (n as f64).log2() + 3.0,
            Self::Univariate => return 1,
            Self::Bivariate => 8.0 * (n as f64).log2() + 7.0,
        };
        let bits = constants.degree() as f64 * (constants.characteristic() as f64).log2();
        let least = (collisions.clamp(24.0, 64.0) / bits).ceil() as usize;
        if degree >= least { 1 } else { degree.lcm(&least) / degree }
    }

    /// The nanoseconds to solve the system over a field of the given degree over the constants.
    ///
    /// # Errors
    /// When it is past the limit.
    pub(super) fn cost(self, constants: &Field, degree: usize, n: u64) -> Result<f64> {
        let (p, square) = (constants.characteristic(), BigUint::from(n).pow(2));
        let degree = (constants.degree() * degree * self.extension(constants, degree, n)) as f64;
        let (unit, bits) = (product(p, degree), degree * (p as f64).log2());
        // The time is `weight` times a power of the size.
        let (what, size, weight, power) = match self {
            Self::Macaulay { genus } => {
                ("a matrix of order", (square + 2u8).pow(genus as u32), unit / 2.0, 3.0)
            }
            Self::Univariate => ("a division polynomial of degree", square / 2u8, 100.0 * unit, 2.0),
            Self::Bivariate => ("resultants of degree", (square * 2u8 - 1u8).pow(2), 15.0 * unit, 2.0),
        };
        let mut limit = (MAX_TIME / weight).powf(1.0 / power);
        if let Self::Macaulay { .. } = self {
            let bytes = if bits <= 63.0 { 16.0 } else { 32.0 + bits / 4.0 };
            limit = limit.min((MAX_BYTES / (7.0 * bytes)).sqrt());
        }
        match u64::try_from(&size).ok().filter(|&size| size as f64 <= limit) {
            Some(size) => Ok(weight * (size as f64).powf(power) + self.overhead(size as f64, unit, bits)),
            None => Err(Error::Limit(format!(
                "elimination for the {n}-torsion needs {what} {}, past the limit of {}",
                abridged(&size),
                limit as u64
            ))),
        }
    }

    /// The terms of lower order: drawing points, filling in the matrix, and the q-th power of factoring.
    fn overhead(self, size: f64, unit: f64, bits: f64) -> f64 {
        match self {
            Self::Macaulay { .. } => (2e6 + 100.0 * size * size) * unit,
            Self::Univariate => 50.0 * size * bits * unit,
            Self::Bivariate => 1e4 * size * unit,
        }
    }
}

/// The time of the system for the torsion and those for the punctures together.
///
/// # Errors
/// When it is past the limit.
pub(super) fn total(times: &[f64]) -> Result<f64> {
    let (total, count) = (times.iter().sum::<f64>(), times.len());
    if total <= MAX_TOTAL_TIME {
        return Ok(total);
    }
    let limit = (count as f64 * MAX_TOTAL_TIME / total) as usize;
    Err(Error::Limit(format!(
        "elimination needs {count} systems for the torsion and the punctures, past the limit of {limit} of their size"
    )))
}

/// Branch points need no system, but the pairings and the sums of 2g classes take about g⁴ products in the working
/// field, which has the given degree over the constants.
///
/// # Errors
/// When the genus is past the limit.
pub(super) fn check_genus(constants: &Field, degree: &BigUint, genus: usize) -> Result<()> {
    // A far larger field is for the limit on its degree to refuse.
    let degree = u32::try_from(degree * constants.degree()).map_or(5000, |degree| degree.min(5000));
    let limit = (MAX_TOTAL_TIME / (50.0 * product(constants.characteristic(), degree.into()).max(50.0)))
        .powf(0.25) as usize;
    if genus <= limit {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "the 2-torsion needs a Jacobian of genus {genus}, past the limit of {limit} for its working field"
    )))
}

/// A number, or its order of magnitude if it is long.
fn abridged(number: &BigUint) -> String {
    match number.bits() {
        ..=64 => number.to_string(),
        bits => format!("above 2^{}", bits - 1),
    }
}
