//! The ring `Z/n`.

use std::fmt;

use num_integer::Integer;

use crate::{Error, Result};

/// The ring `Z/n`, for `2 <= n < 2^63`. Its elements are the integers `0..n`.
///
/// ```
/// let n = zmod::Modulus::new(12)?;
/// assert_eq!(n.mul(5, n.reduce(-1)), 7);
/// assert_eq!((n.inv(5), n.inv(4)), (Some(5), None));
/// assert_eq!(n.prime_powers(), [(2, 2), (3, 1)]);
/// # Ok::<(), zmod::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Modulus {
    n: u64,
    /// `(2^64 - 1) / n`, for Barrett reduction.
    reciprocal: u64,
}

impl Modulus {
    /// The ring `Z/n`, or an error if `n` is out of range.
    pub fn new(n: u64) -> Result<Self> {
        if (2..1 << 63).contains(&n) { Ok(Self::unchecked(n)) } else { Err(Error::Modulus(n)) }
    }

    fn unchecked(n: u64) -> Self {
        Self { n, reciprocal: u64::MAX / n }
    }

    /// The integer `n`.
    #[inline]
    pub fn get(self) -> u64 {
        self.n
    }

    /// The class of an integer.
    #[inline]
    pub fn reduce(self, a: i64) -> u64 {
        let r = self.residue(a.unsigned_abs());
        if a < 0 { self.neg(r) } else { r }
    }

    #[inline]
    pub(crate) fn residue(self, a: u64) -> u64 {
        let quotient = ((u128::from(a) * u128::from(self.reciprocal)) >> 64) as u64;
        self.fold(a - quotient * self.n)
    }

    /// Reduces an integer below `2n`.
    #[inline]
    pub(crate) fn fold(self, a: u64) -> u64 {
        a.min(a.wrapping_sub(self.n))
    }

    /// The sum of two elements of `0..n`.
    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.fold(a + b)
    }

    /// The difference of two elements of `0..n`.
    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        self.fold(a + self.n - b)
    }

    /// The opposite of an element of `0..n`.
    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// The product of two integers, which need not be reduced.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        match a.checked_mul(b) {
            Some(product) => self.residue(product),
            None => (u128::from(a) * u128::from(b) % u128::from(self.n)) as u64,
        }
    }

    /// The power `a^e`.
    pub fn pow(self, a: u64, e: u64) -> u64 {
        (0..u64::BITS - e.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if e >> bit & 1 == 1 { self.mul(square, a) } else { square }
        })
    }

    /// The inverse of `a`, if it is a unit.
    pub fn inv(self, a: u64) -> Option<u64> {
        let bezout = (self.residue(a) as i64).extended_gcd(&(self.n as i64));
        (bezout.gcd == 1).then(|| self.reduce(bezout.x))
    }

    /// The factorisation of `n`, as pairs (prime, exponent) in increasing order.
    pub fn prime_powers(self) -> Vec<(u64, u32)> {
        num_prime::nt_funcs::factorize64(self.n).into_iter().map(|(p, e)| (p, e as u32)).collect()
    }

    /// The local rings whose product is `Z/n`.
    pub(crate) fn local_factors(self) -> Vec<LocalRing> {
        let local = |(prime, exponent): (u64, u32)| {
            let ring = Self::unchecked(prime.pow(exponent));
            let cofactor = self.n / ring.n;
            let inverse = ring.inv(cofactor).expect("distinct prime powers are coprime");
            LocalRing { prime, ring, idempotent: cofactor * inverse }
        };
        self.prime_powers().into_iter().map(local).collect()
    }
}

impl fmt::Debug for Modulus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Z/{}", self.n)
    }
}

/// A factor `Z/p^k` of `Z/n`.
#[derive(Clone, Copy)]
pub(crate) struct LocalRing {
    pub prime: u64,
    pub ring: Modulus,
    /// The element of `Z/n` that is 1 in this factor and 0 in the others.
    pub idempotent: u64,
}

impl LocalRing {
    /// The quotient `Z/p`. Its idempotent still refers to `Z/n`.
    pub(crate) fn residue_field(self) -> Self {
        Self { ring: Modulus::unchecked(self.prime), ..self }
    }

    /// The largest power of the prime that divides a non-zero element.
    pub(crate) fn content(self, a: u64) -> u64 {
        let mut power = 1;
        while power * self.prime < self.ring.n && a.is_multiple_of(power * self.prime) {
            power *= self.prime;
        }
        power
    }
}
