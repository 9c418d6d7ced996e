//! Vector registers behind safe types, chosen at run time.
//!
//! A kernel is written once over [`Simd`], and [`dispatch`] compiles it for each instruction set.
//! All it calls must be `#[inline(always)]`, or that part is compiled without the instructions.

pub(crate) mod carryless;
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::ops::{Add, Mul, Sub};

pub(crate) use portable::Portable;

/// The number of lanes of [`Shorts`].
pub(crate) const SHORTS: usize = 32;

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

impl Level {
    /// From the slowest to the fastest.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        let levels = std::iter::once(Self::Portable);
        #[cfg(target_arch = "x86_64")]
        let levels =
            levels.chain(x86::Avx2::detect().map(Self::Avx2)).chain(x86::Avx512::detect().map(Self::Avx512));
        levels
    }

    pub(crate) fn best() -> Self {
        Self::available().last().unwrap_or(Self::Portable)
    }
}

/// Evaluates `$body` with `$simd` bound to the [`Simd`] of `$level`.
macro_rules! dispatch {
    ($level:expr, $simd:ident => $body:expr) => {
        match $level {
            $crate::simd::Level::Portable => {
                let $simd = $crate::simd::Portable;
                $simd.run(|| $body)
            }
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Level::Avx2($simd) => $simd.run(
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Level::Avx512($simd) => $simd.run(
                #[inline(always)]
                || $body,
            ),
        }
    };
}
pub(crate) use dispatch;

/// The proof that an instruction set is present, and the only source of its vectors.
pub(crate) trait Simd: Copy {
    type Reals: Reals;
    type Shorts: Shorts;

    fn reals(self, lanes: &[f64; 8]) -> Self::Reals;
    fn widen(self, lanes: &[u16; 8]) -> Self::Reals;
    fn shorts(self, lanes: &[u16; SHORTS]) -> Self::Shorts;
    /// The two halves of `pair`, repeated.
    fn pairs(self, pair: u32) -> Self::Shorts;
    fn real(self, value: f64) -> Self::Reals;

    #[inline(always)]
    fn short(self, value: u16) -> Self::Shorts {
        self.pairs(u32::from(value) * 0x10001)
    }
}

/// Eight `f64`s.
pub(crate) trait Reals: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    fn lanes(self) -> [f64; 8];
    /// The low 16 bits of each mantissa.
    fn low_bits(self) -> [u16; 8];
    /// self + a b, rounded once or twice.
    fn plus_product(self, a: Self, b: Self) -> Self;
    /// self - a b, rounded once or twice.
    fn minus_product(self, a: Self, b: Self) -> Self;
    fn transpose(rows: [Self; 8]) -> [Self; 8];
}

/// [`SHORTS`] `u16`s, with wrapping arithmetic.
pub(crate) trait Shorts: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    fn lanes(self) -> [u16; SHORTS];
    fn mul_high(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    /// Adds a c + b d to 32-bit sums, which start as two zero vectors and have a private layout.
    /// Here `pairs` repeats (c, d), and all four factors are below 2^15.
    fn accumulate(sums: [Self; 2], a: Self, b: Self, pairs: Self) -> [Self; 2];
    /// The low and high halves of such sums.
    fn halves(sums: [Self; 2]) -> [Self; 2];
}
