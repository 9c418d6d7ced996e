//! Residues modulo a prime below 2^63, reduced without division.

use crate::Error;

/// A validated prime with its reciprocals. Residues are `u64`s below it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prime {
    p: u64,
    /// floor(2^64 / p).
    reciprocal: u64,
    /// floor((2^128 - 1) / d) - 2^64, for d = p shifted until its top bit is set.
    wide_reciprocal: u64,
    shift: u32,
}

/// A sum of products of words, in 192 bits.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sum {
    sum: u128,
    carries: u64,
}

impl Sum {
    #[inline(always)]
    pub(crate) fn plus(self, a: u64, b: u64) -> Self {
        self.plus_wide(u128::from(a) * u128::from(b))
    }

    #[inline(always)]
    pub(crate) fn plus_wide(self, term: u128) -> Self {
        let (sum, carry) = self.sum.overflowing_add(term);
        Self { sum, carries: self.carries + u64::from(carry) }
    }
}

impl Prime {
    pub(crate) fn new(p: u64) -> Result<Self, Error> {
        if !num_prime::nt_funcs::is_prime64(p) {
            return Err(Error::NotPrime(p));
        }
        if p >> 63 != 0 {
            return Err(Error::CharacteristicLimit(p));
        }
        let shift = p.leading_zeros();
        Ok(Self {
            p,
            reciprocal: ((1u128 << 64) / u128::from(p)) as u64,
            wide_reciprocal: (u128::MAX / u128::from(p << shift)) as u64,
            shift,
        })
    }

    #[inline]
    pub(crate) fn get(self) -> u64 {
        self.p
    }

    /// Reduces a number below 2p.
    #[inline]
    fn fold(self, a: u64) -> u64 {
        a.min(a.wrapping_sub(self.p))
    }

    #[inline]
    pub(crate) fn add(self, a: u64, b: u64) -> u64 {
        self.fold(a + b)
    }

    #[inline]
    pub(crate) fn sub(self, a: u64, b: u64) -> u64 {
        self.fold(a + self.p - b)
    }

    #[inline]
    pub(crate) fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline]
    pub(crate) fn reduce(self, a: u64) -> u64 {
        let quotient = ((u128::from(a) * u128::from(self.reciprocal)) >> 64) as u64;
        self.fold(a - quotient * self.p)
    }

    /// Reduces a number below 2^64 p, by Möller and Granlund's division by an invariant word.
    #[inline]
    pub(crate) fn reduce_product(self, a: u128) -> u64 {
        let (d, a) = (self.p << self.shift, a << (self.shift & 63));
        let estimate = (u128::from(self.wide_reciprocal) * (a >> 64)).wrapping_add(a);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let r = (a as u64).wrapping_sub(quotient.wrapping_mul(d));
        let r = std::hint::select_unpredictable(r > estimate as u64, r.wrapping_add(d), r);
        r.min(r.wrapping_sub(d)) >> self.shift
    }

    #[inline]
    pub(crate) fn mul(self, a: u64, b: u64) -> u64 {
        if self.p >> 32 == 0 {
            self.reduce(a * b)
        } else {
            self.reduce_product(u128::from(a) * u128::from(b))
        }
    }

    /// a b + c d.
    #[inline]
    pub(crate) fn mul_add(self, a: u64, b: u64, c: u64, d: u64) -> u64 {
        if self.p >> 31 == 0 {
            self.reduce(a * b + c * d)
        } else {
            self.reduce_product(u128::from(a) * u128::from(b) + u128::from(c) * u128::from(d))
        }
    }

    /// The sum of the products, reduced once.
    #[inline]
    pub(crate) fn dot(self, terms: impl Iterator<Item = (u64, u64)>) -> u64 {
        self.reduce_sum(terms.fold(Sum::default(), |sum, (a, b)| sum.plus(a, b)))
    }

    #[inline(always)]
    pub(crate) fn reduce_sum(self, Sum { sum, carries }: Sum) -> u64 {
        if carries == 0 && sum >> 64 == 0 {
            return self.reduce(sum as u64);
        }
        let high = match carries {
            0 => self.reduce((sum >> 64) as u64),
            _ => self.reduce_product(u128::from(carries) << 64 | sum >> 64),
        };
        self.reduce_product(u128::from(high) << 64 | u128::from(sum as u64))
    }

    /// The inverse of a non-zero residue, and 0 for 0.
    pub(crate) fn inv(self, a: u64) -> u64 {
        let (mut r, mut s) = ((self.p, a), (0i64, 1i64));
        while r.1 != 0 {
            let quotient = r.0 / r.1;
            r = (r.1, r.0 - quotient * r.1);
            s = (s.1, s.0 - quotient as i64 * s.1);
        }
        if s.0 < 0 { self.p - s.0.unsigned_abs() } else { s.0 as u64 }
    }
}
