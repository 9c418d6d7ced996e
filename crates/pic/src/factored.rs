//! Functions as products of small ones.

use curves::{Curve, Divisor, Function};

/// A function that is not zero, as a product of powers of functions of small degree.
#[derive(Clone)]
pub struct FactoredFunction {
    curve: Curve,
    factors: Vec<(Function, i64)>,
}

impl FactoredFunction {
    pub(crate) fn new(curve: &Curve, factors: Vec<(Function, i64)>) -> Self {
        Self { curve: curve.clone(), factors }
    }

    /// The factors and their exponents.
    pub fn factors(&self) -> &[(Function, i64)] {
        &self.factors
    }

    /// The product as one function. Its size grows with the exponents.
    pub fn expand(&self) -> Function {
        let powers = self.factors.iter().filter_map(|(f, exponent)| self.curve.pow(f, *exponent));
        powers.fold(self.curve.one(), |product, power| self.curve.mul(&product, &power))
    }

    /// The divisor on the complete curve.
    pub fn divisor(&self) -> Divisor {
        self.factors
            .iter()
            .fold(Divisor::zero(), |sum, (f, exponent)| &sum + &(&self.curve.divisor(f) * *exponent))
    }
}
