//! Vectors as plain arrays: the twin that runs everywhere, and defines what the others must do.

use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

use super::{Reals, SHORTS, Shorts, Simd};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

impl Portable {
    /// Keeps the kernel out of the function that dispatches to it.
    #[inline(never)]
    pub(crate) fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        kernel()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Array<T, const N: usize>([T; N]);

macro_rules! operator {
    ($trait:ident, $method:ident, $wrapping:ident) => {
        impl $trait for Array<f64, 8> {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|i| self.0[i].$method(other.0[i])))
            }
        }

        impl $trait for Array<u16, SHORTS> {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|i| self.0[i].$wrapping(other.0[i])))
            }
        }
    };
}
operator!(Add, add, wrapping_add);
operator!(Sub, sub, wrapping_sub);
operator!(Mul, mul, wrapping_mul);

impl Simd for Portable {
    type Reals = Array<f64, 8>;
    type Shorts = Array<u16, SHORTS>;

    fn reals(self, lanes: &[f64; 8]) -> Self::Reals {
        Array(*lanes)
    }

    fn widen(self, lanes: &[u16; 8]) -> Self::Reals {
        Array(lanes.map(f64::from))
    }

    fn shorts(self, lanes: &[u16; SHORTS]) -> Self::Shorts {
        Array(*lanes)
    }

    fn pairs(self, pair: u32) -> Self::Shorts {
        Array(from_fn(|i| (pair >> (i % 2 * 16)) as u16))
    }

    fn real(self, value: f64) -> Self::Reals {
        Array([value; 8])
    }
}

impl Reals for Array<f64, 8> {
    fn lanes(self) -> [f64; 8] {
        self.0
    }

    fn low_bits(self) -> [u16; 8] {
        self.0.map(|x| x.to_bits() as u16)
    }

    fn plus_product(self, a: Self, b: Self) -> Self {
        self + a * b
    }

    fn minus_product(self, a: Self, b: Self) -> Self {
        self - a * b
    }

    fn transpose(rows: [Self; 8]) -> [Self; 8] {
        from_fn(|i| Self(from_fn(|j| rows[j].0[i])))
    }
}

impl Shorts for Array<u16, SHORTS> {
    fn lanes(self) -> [u16; SHORTS] {
        self.0
    }

    fn mul_high(self, other: Self) -> Self {
        Self(from_fn(|i| ((u32::from(self.0[i]) * u32::from(other.0[i])) >> 16) as u16))
    }

    fn min(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i].min(other.0[i])))
    }

    #[inline]
    fn accumulate([low, high]: [Self; 2], a: Self, b: Self, pairs: Self) -> [Self; 2] {
        let (c, d) = (u32::from(pairs.0[0]), u32::from(pairs.0[1]));
        let sums: [u32; SHORTS] = from_fn(|i| {
            (u32::from(high.0[i]) << 16 | u32::from(low.0[i])) + u32::from(a.0[i]) * c + u32::from(b.0[i]) * d
        });
        [Self(sums.map(|sum| sum as u16)), Self(sums.map(|sum| (sum >> 16) as u16))]
    }

    fn halves(sums: [Self; 2]) -> [Self; 2] {
        sums
    }
}
