//! Prime powers, and arithmetic with logarithms of roots of unity of prime power order.

use ff::{Element, Embedding, Field, PrimaryLog};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use zmod::Modulus;

use crate::{Error, Result};

/// n = l^e.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PrimePower {
    pub(crate) prime: u64,
    pub(crate) exponent: u32,
    pub(crate) value: u64,
}

impl PrimePower {
    /// The prime powers of an n that is invertible in a field.
    pub(crate) fn factors(n: Modulus, field: &Field) -> Result<Vec<Self>> {
        if n.get().is_multiple_of(field.characteristic()) {
            return Err(Error::NotInvertible { n: n.get(), p: field.characteristic() });
        }
        let factor = |(prime, exponent): (u64, u32)| Self { prime, exponent, value: prime.pow(exponent) };
        Ok(n.prime_powers().into_iter().map(factor).collect())
    }

    pub(crate) fn modulus(self) -> Result<Modulus> {
        Ok(Modulus::new(self.value)?)
    }

    /// The integer of least size that is congruent to a residue.
    pub(crate) fn centred(self, residue: u64) -> i64 {
        if residue > self.value / 2 { residue as i64 - self.value as i64 } else { residue as i64 }
    }
}

/// The l-parts of the elements of a field k and of their n-th roots, as exponents of one root of unity.
///
/// If N is the l-part of |k| - 1, these form Z/(N n), and the elements of k the multiples of n in it. The parts prime
/// to l have canonical n-th roots and play no role. So n-th roots need no extension of k, not even by μ_n.
pub(crate) struct Logarithms {
    log: PrimaryLog,
    /// Into k, if the elements are given in a subfield.
    subfield: Option<Embedding>,
    pub(crate) n: u128,
    /// N, the logarithm of the chosen primitive n-th root of unity.
    pub(crate) zeta: u128,
    pub(crate) modulus: u128,
}

impl Logarithms {
    pub(crate) fn new(field: &Field, n: PrimePower) -> Result<Self> {
        let log = PrimaryLog::new(field, n.prime)?;
        let (zeta, n) = (log.order(), u128::from(n.value));
        let modulus = zeta.checked_mul(n).filter(|modulus| *modulus < 1 << 127).ok_or_else(|| {
            Error::Limit(format!("roots of unity of order {zeta} * {n} are needed, past the limit of 2^127"))
        })?;
        Ok(Self { log, subfield: None, n, zeta, modulus })
    }

    /// The logarithms of the target of an embedding, for the elements of its source.
    pub(crate) fn through(subfield: &Embedding, n: PrimePower) -> Result<Self> {
        Ok(Self { subfield: Some(subfield.clone()), ..Self::new(subfield.target(), n)? })
    }

    pub(crate) fn of(&self, element: &Element) -> u128 {
        let image = self.subfield.as_ref().map(|subfield| subfield.map(element));
        self.log.log(image.as_ref().unwrap_or(element)) * self.n
    }

    pub(crate) fn add(&self, a: u128, b: u128) -> u128 {
        if a + b >= self.modulus { a + b - self.modulus } else { a + b }
    }

    pub(crate) fn sub(&self, a: u128, b: u128) -> u128 {
        if a >= b { a - b } else { a + self.modulus - b }
    }

    pub(crate) fn mul(&self, a: u128, b: u128) -> u128 {
        match a.checked_mul(b) {
            Some(product) if (product | self.modulus) >> 64 == 0 => {
                u128::from(product as u64 % self.modulus as u64)
            }
            Some(product) => product % self.modulus,
            None => (BigUint::from(a) * b % self.modulus).to_u128().unwrap_or(0),
        }
    }

    /// sum + scalar * a.
    pub(crate) fn add_multiple(&self, sum: u128, scalar: i64, a: u128) -> u128 {
        match scalar {
            0 => sum,
            1 => self.add(sum, a),
            -1 => self.sub(sum, a),
            2.. => self.add(sum, self.mul(scalar as u128, a)),
            _ => self.sub(sum, self.mul(u128::from(scalar.unsigned_abs()), a)),
        }
    }

    /// The factor p^exponent by which a power of Frobenius multiplies logarithms.
    pub(crate) fn frobenius(&self, p: u64, exponent: i64) -> u128 {
        let modulus = BigUint::from(self.modulus);
        let power = BigUint::from(p).modpow(&exponent.unsigned_abs().into(), &modulus);
        (if exponent < 0 { power.modinv(&modulus) } else { Some(power) })
            .and_then(|c| c.to_u128())
            .unwrap_or(0)
    }
}
