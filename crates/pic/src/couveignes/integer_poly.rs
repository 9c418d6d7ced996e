//! Polynomials with integer coefficients, which act on a Jacobian through Frobenius.

use ff::{Field, Poly};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// An element of Z[T], constant term first and without leading zeros.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct IntegerPoly(Vec<BigInt>);

impl IntegerPoly {
    pub(crate) fn new(mut coefficients: Vec<BigInt>) -> Self {
        coefficients.truncate(coefficients.iter().rposition(|c| !c.is_zero()).map_or(0, |i| i + 1));
        Self(coefficients)
    }

    pub(crate) fn monomial(power: usize) -> Self {
        Self((0..=power).map(|i| BigInt::from(u8::from(i == power))).collect())
    }

    pub(crate) fn one() -> Self {
        Self::monomial(0)
    }

    /// A lift of a polynomial over a prime field.
    pub(crate) fn lift(field: &Field, f: &Poly) -> Self {
        Self(f.coefficients().iter().map(|c| field.to_u64(c).unwrap_or(0).into()).collect())
    }

    pub(crate) fn reduce(&self, field: &Field) -> Poly {
        let p = BigInt::from(field.characteristic());
        Poly::new(self.0.iter().map(|c| field.from_u64(c.mod_floor(&p).to_u64().unwrap_or(0))).collect())
    }

    pub(crate) fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    /// The degree, which is taken to be 0 for the zero polynomial.
    pub(crate) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn map(&self, f: impl Fn(&BigInt) -> BigInt) -> Self {
        Self::new(self.0.iter().map(f).collect())
    }

    pub(crate) fn add(&self, other: &Self) -> Self {
        let at = |f: &Self, i: usize| f.0.get(i).cloned().unwrap_or_default();
        Self::new((0..self.0.len().max(other.0.len())).map(|i| at(self, i) + at(other, i)).collect())
    }

    pub(crate) fn sub(&self, other: &Self) -> Self {
        self.add(&other.map(|c| -c))
    }

    pub(crate) fn mul(&self, other: &Self) -> Self {
        let mut product = vec![BigInt::zero(); self.0.len() + other.0.len()];
        for (i, a) in self.0.iter().enumerate() {
            other.0.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
        }
        Self::new(product)
    }

    /// The coefficients in (-n/2, n/2] that are congruent to these.
    pub(crate) fn centred(&self, n: &BigInt) -> Self {
        let shift: BigInt = (n - 1) / 2;
        self.map(|c| (c + &shift).mod_floor(n) - &shift)
    }

    /// Quotient and remainder by a monic polynomial.
    pub(crate) fn div_rem(&self, monic: &Self) -> (Self, Self) {
        let (mut rest, degree) = (self.0.clone(), monic.degree());
        let mut quotient = vec![BigInt::zero(); rest.len().saturating_sub(degree)];
        for i in (0..quotient.len()).rev() {
            quotient[i] = rest[i + degree].clone();
            monic.0.iter().enumerate().for_each(|(j, c)| rest[i + j] -= c * &quotient[i]);
        }
        (Self::new(quotient), Self::new(rest))
    }

    /// A power, with `reduce` applied after every product.
    pub(crate) fn pow(&self, exponent: &BigUint, reduce: impl Fn(Self) -> Self) -> Self {
        (0..exponent.bits()).rev().fold(reduce(Self::one()), |power, bit| {
            let square = power.mul(&power);
            reduce(if exponent.bit(bit) { square.mul(self) } else { square })
        })
    }

    /// The product of the distinct irreducible factors of a monic polynomial.
    pub(crate) fn radical(&self) -> Self {
        let derivative = Self::new(self.0.iter().zip(0u32..).skip(1).map(|(c, i)| c * i).collect());
        let (mut gcd, mut next) = (self.clone(), derivative.primitive());
        while !next.is_zero() {
            let remainder = gcd.pseudo_remainder(&next).primitive();
            gcd = std::mem::replace(&mut next, remainder);
        }
        self.div_rem(&gcd).0
    }

    fn primitive(&self) -> Self {
        let content = self.0.iter().fold(BigInt::zero(), |gcd, c| gcd.gcd(c));
        let content = content * self.0.last().map_or_else(BigInt::one, Signed::signum);
        self.map(|c| c / &content)
    }

    fn pseudo_remainder(&self, divisor: &Self) -> Self {
        let (mut rest, leading) = (self.clone(), &divisor.0[divisor.degree()]);
        while rest.0.len() >= divisor.0.len() {
            let top = Self::monomial(rest.degree() - divisor.degree()).map(|c| c * &rest.0[rest.degree()]);
            rest = rest.map(|c| c * leading).sub(&top.mul(divisor));
        }
        rest
    }

    /// The size of the norm of `element` from Z[T]/(self), for a monic `self`, by Bareiss elimination.
    pub(crate) fn norm(&self, element: &Self) -> BigInt {
        let size = self.degree();
        let row = |i: usize| {
            let mut row = element.mul(&Self::monomial(i)).div_rem(self).1.0;
            row.resize(size, BigInt::zero());
            row
        };
        let mut rows: Vec<_> = (0..size).map(row).collect();
        let mut previous = BigInt::one();
        for k in 0..size {
            let Some(chosen) = rows.iter().position(|row| !row[k].is_zero()) else { return BigInt::zero() };
            let pivot = rows.swap_remove(chosen);
            for row in &mut rows {
                (k + 1..size).for_each(|j| row[j] = (&row[j] * &pivot[k] - &row[k] * &pivot[j]) / &previous);
            }
            previous = pivot[k].clone();
        }
        previous.abs()
    }
}
