//! Functions kept as products of sections.

use std::sync::Arc;

use ff::{Element, Field, Poly};

use super::effective::Section;

/// A product of powers of sections of N. The exponents add up to zero, so it is a function.
#[derive(Clone, Default)]
pub(crate) struct Product {
    pub(crate) factors: Vec<(Arc<Section>, i64)>,
}

impl Product {
    pub(crate) fn ratio(numerator: Section, denominator: Section) -> Self {
        Self { factors: vec![(Arc::new(numerator), 1), (Arc::new(denominator), -1)] }
    }

    pub(crate) fn pow(&self, exponent: i64) -> Self {
        Self { factors: self.factors.iter().map(|(section, e)| (section.clone(), e * exponent)).collect() }
    }

    /// Multiplies by another product. Shared factors merge, so that a double-and-add chain stays short.
    pub(crate) fn times(mut self, other: &Self) -> Self {
        let own = self.factors.len();
        for (section, e) in &other.factors {
            match self.factors[..own].iter_mut().find(|(known, _)| Arc::ptr_eq(known, section)) {
                Some((_, exponent)) => *exponent += e,
                None => self.factors.push((section.clone(), *e)),
            }
        }
        self
    }

    pub(crate) fn frobenius(&self, field: &Field, exponent: i64) -> Self {
        let image =
            |(section, e): &(Arc<Section>, i64)| (Arc::new(field.frobenius_all(section, exponent)), *e);
        Self { factors: self.factors.iter().map(image).collect() }
    }

    /// The numerator and the denominator in a monoid, from the values of the factors. `None` is its unit.
    pub(crate) fn fraction<T: Clone>(&self, values: &[T], mul: impl Fn(&T, &T) -> T) -> [Option<T>; 2] {
        let largest = self.factors.iter().map(|(_, e)| e.unsigned_abs()).max().unwrap_or(0);
        [1, -1].map(|sign| {
            let mut result: Option<T> = None;
            for bit in (0..u64::BITS - largest.leading_zeros()).rev() {
                result = result.map(|r| mul(&r, &r));
                for ((_, e), value) in self.factors.iter().zip(values) {
                    if e.signum() == sign && e.unsigned_abs() >> bit & 1 == 1 {
                        result = Some(result.map_or_else(|| value.clone(), |r| mul(&r, value)));
                    }
                }
            }
            result
        })
    }

    /// The norm from k[x]/(u) of the numerator and of the denominator, from the residues of the factors.
    pub(crate) fn norms(&self, field: &Field, u: &Poly, residues: &[Poly]) -> [Element; 2] {
        let ring = field.polys();
        let fraction = self.fraction(residues, |a, b| ring.mul_mod(a, b, u));
        fraction.map(|part| part.map_or_else(|| field.one(), |f| ring.resultant(u, &f)))
    }
}
