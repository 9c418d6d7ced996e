//! Vectors in AVX2 and AVX-512 registers.
//!
//! Every intrinsic here is sound for one reason: a vector can be made only from a token, and a token
//! only by `detect`. Every transmutation is between arrays of plain numbers of the same size.

#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;
use std::ops::{Add, Mul, Sub};

use super::{Reals, SHORTS, Shorts, Simd};

/// Defines the proof that the processor has the features.
macro_rules! token {
    ($token:ident: $($feature:tt),+) => {
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct $token(());

        impl $token {
            pub(super) fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&+).then_some(Self(()))
            }

            /// Runs `kernel`, which is compiled with the features if it is inlined.
            #[inline(always)]
            pub(crate) fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
                $(#[target_feature(enable = $feature)])+
                fn enabled<T>(kernel: impl FnOnce() -> T) -> T {
                    kernel()
                }
                // SAFETY: the token proves that the features are present.
                unsafe { enabled(kernel) }
            }
        }
    };
}
token!(Avx2: "avx2", "fma", "bmi2", "lzcnt", "pclmulqdq");
token!(Avx512: "avx512f", "avx512bw", "avx512dq", "avx512vl", "bmi2", "lzcnt", "pclmulqdq");

/// Defines inlined functions whose bodies are intrinsics and transmutations.
macro_rules! intrinsics {
    ($(fn $name:ident($($parameters:tt)*) -> $result:ty $body:block)+) => {$(
        #[inline(always)]
        fn $name($($parameters)*) -> $result {
            // SAFETY: an argument is a token or a vector, which proves that the features are present.
            unsafe { $body }
        }
    )+};
}

/// The vector whose `$i`-th register is `$register`.
macro_rules! each {
    ($like:expr, $i:ident => $register:expr) => {{
        let mut result = $like;
        for $i in 0..result.0.len() {
            result.0[$i] = $register;
        }
        result
    }};
}

macro_rules! operators {
    ($vector:ident: $($trait:ident $method:ident $intrinsic:ident),+) => {$(
        impl $trait for $vector {
            type Output = Self;

            intrinsics! {
                fn $method(self, other: Self) -> Self { each!(self, i => $intrinsic(self.0[i], other.0[i])) }
            }
        }
    )+};
}

#[derive(Clone, Copy)]
pub(crate) struct Reals256([__m256d; 2]);
#[derive(Clone, Copy)]
pub(crate) struct Reals512([__m512d; 1]);
#[derive(Clone, Copy)]
pub(crate) struct Shorts256([__m256i; 2]);
#[derive(Clone, Copy)]
pub(crate) struct Shorts512([__m512i; 1]);

operators!(Reals256: Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd);
operators!(Reals512: Add add _mm512_add_pd, Sub sub _mm512_sub_pd, Mul mul _mm512_mul_pd);
operators!(Shorts256: Add add _mm256_add_epi16, Sub sub _mm256_sub_epi16, Mul mul _mm256_mullo_epi16);
operators!(Shorts512: Add add _mm512_add_epi16, Sub sub _mm512_sub_epi16, Mul mul _mm512_mullo_epi16);

impl Simd for Avx2 {
    type Reals = Reals256;
    type Shorts = Shorts256;

    intrinsics! {
        fn reals(self, lanes: &[f64; 8]) -> Reals256 { Reals256(transmute::<[f64; 8], [__m256d; 2]>(*lanes)) }
        fn shorts(self, lanes: &[u16; SHORTS]) -> Shorts256 {
            Shorts256(transmute::<[u16; SHORTS], [__m256i; 2]>(*lanes))
        }
        fn real(self, value: f64) -> Reals256 { Reals256([_mm256_set1_pd(value); 2]) }
        fn pairs(self, pair: u32) -> Shorts256 { Shorts256([_mm256_set1_epi32(pair as i32); 2]) }
        fn widen(self, lanes: &[u16; 8]) -> Reals256 {
            let wide = _mm256_cvtepu16_epi32(transmute::<[u16; 8], __m128i>(*lanes));
            let (low, high) = (_mm256_castsi256_si128(wide), _mm256_extracti128_si256::<1>(wide));
            Reals256([_mm256_cvtepi32_pd(low), _mm256_cvtepi32_pd(high)])
        }
    }
}

impl Simd for Avx512 {
    type Reals = Reals512;
    type Shorts = Shorts512;

    intrinsics! {
        fn reals(self, lanes: &[f64; 8]) -> Reals512 { Reals512([_mm512_loadu_pd(lanes.as_ptr())]) }
        fn shorts(self, lanes: &[u16; SHORTS]) -> Shorts512 {
            Shorts512([transmute::<[u16; SHORTS], __m512i>(*lanes)])
        }
        fn real(self, value: f64) -> Reals512 { Reals512([_mm512_set1_pd(value)]) }
        fn pairs(self, pair: u32) -> Shorts512 { Shorts512([_mm512_set1_epi32(pair as i32)]) }
        fn widen(self, lanes: &[u16; 8]) -> Reals512 {
            Reals512([_mm512_cvtepi64_pd(_mm512_cvtepu16_epi64(transmute::<[u16; 8], __m128i>(*lanes)))])
        }
    }
}

impl Reals for Reals256 {
    intrinsics! {
        fn lanes(self) -> [f64; 8] { transmute::<[__m256d; 2], [f64; 8]>(self.0) }
        fn low_bits(self) -> [u16; 8] {
            let words = _mm256_shuffle_ps::<0x88>(_mm256_castpd_ps(self.0[0]), _mm256_castpd_ps(self.0[1]));
            let words = _mm256_permute4x64_epi64::<0xd8>(_mm256_castps_si256(words));
            let words = _mm256_and_si256(words, _mm256_set1_epi32(0xffff));
            let (low, high) = (_mm256_castsi256_si128(words), _mm256_extracti128_si256::<1>(words));
            transmute::<__m128i, [u16; 8]>(_mm_packus_epi32(low, high))
        }
        fn plus_product(self, a: Self, b: Self) -> Self {
            each!(self, i => _mm256_fmadd_pd(a.0[i], b.0[i], self.0[i]))
        }
        fn minus_product(self, a: Self, b: Self) -> Self {
            each!(self, i => _mm256_fnmadd_pd(a.0[i], b.0[i], self.0[i]))
        }
        fn transpose(rows: [Self; 8]) -> [Self; 8] {
            let mut columns = rows;
            for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let [a, b] = [rows[4 * i].0[j], rows[4 * i + 1].0[j]];
                let [c, d] = [rows[4 * i + 2].0[j], rows[4 * i + 3].0[j]];
                let even = (_mm256_unpacklo_pd(a, b), _mm256_unpacklo_pd(c, d));
                let odd = (_mm256_unpackhi_pd(a, b), _mm256_unpackhi_pd(c, d));
                for (parity, (top, bottom)) in [(0, even), (1, odd)] {
                    columns[4 * j + parity].0[i] = _mm256_permute2f128_pd::<0x20>(top, bottom);
                    columns[4 * j + parity + 2].0[i] = _mm256_permute2f128_pd::<0x31>(top, bottom);
                }
            }
            columns
        }
    }
}

impl Reals for Reals512 {
    intrinsics! {
        fn lanes(self) -> [f64; 8] { transmute::<__m512d, [f64; 8]>(self.0[0]) }
        fn low_bits(self) -> [u16; 8] {
            transmute::<__m128i, [u16; 8]>(_mm512_cvtepi64_epi16(_mm512_castpd_si512(self.0[0])))
        }
        fn plus_product(self, a: Self, b: Self) -> Self { Self([_mm512_fmadd_pd(a.0[0], b.0[0], self.0[0])]) }
        fn minus_product(self, a: Self, b: Self) -> Self { Self([_mm512_fnmadd_pd(a.0[0], b.0[0], self.0[0])]) }
        fn transpose(rows: [Self; 8]) -> [Self; 8] {
            // Three rounds of taking the even and the odd parts of each pair of rows.
            let (mut first, mut second, mut third) = (rows, rows, rows);
            for i in 0..4 {
                let (a, b) = (rows[2 * i].0[0], rows[2 * i + 1].0[0]);
                (first[i].0[0], first[i + 4].0[0]) = (_mm512_unpacklo_pd(a, b), _mm512_unpackhi_pd(a, b));
            }
            for i in 0..4 {
                second[i].0[0] = _mm512_shuffle_f64x2::<0x88>(first[2 * i].0[0], first[2 * i + 1].0[0]);
                second[i + 4].0[0] = _mm512_shuffle_f64x2::<0xdd>(first[2 * i].0[0], first[2 * i + 1].0[0]);
            }
            for i in 0..4 {
                third[i].0[0] = _mm512_shuffle_f64x2::<0x88>(second[2 * i].0[0], second[2 * i + 1].0[0]);
                third[i + 4].0[0] = _mm512_shuffle_f64x2::<0xdd>(second[2 * i].0[0], second[2 * i + 1].0[0]);
            }
            third
        }
    }
}

macro_rules! shorts {
    (
        $vector:ident: $high:ident, $min:ident, $unpack_low:ident, $unpack_high:ident, $madd:ident,
        $add:ident, $left:ident, $right:ident, $pack:ident
    ) => {
        impl Shorts for $vector {
            intrinsics! {
                fn lanes(self) -> [u16; SHORTS] { transmute::<Self, [u16; SHORTS]>(self) }
                fn mul_high(self, other: Self) -> Self { each!(self, i => $high(self.0[i], other.0[i])) }
                fn min(self, other: Self) -> Self { each!(self, i => $min(self.0[i], other.0[i])) }
                fn accumulate(sums: [Self; 2], a: Self, b: Self, pairs: Self) -> [Self; 2] {
                    [
                        each!(a, i => $add(sums[0].0[i], $madd($unpack_low(a.0[i], b.0[i]), pairs.0[i]))),
                        each!(a, i => $add(sums[1].0[i], $madd($unpack_high(a.0[i], b.0[i]), pairs.0[i]))),
                    ]
                }
                fn halves(sums: [Self; 2]) -> [Self; 2] {
                    let [a, b] = sums;
                    [
                        each!(a, i => $pack($right::<16>($left::<16>(a.0[i])), $right::<16>($left::<16>(b.0[i])))),
                        each!(a, i => $pack($right::<16>(a.0[i]), $right::<16>(b.0[i]))),
                    ]
                }
            }
        }
    };
}
shorts!(
    Shorts256: _mm256_mulhi_epu16, _mm256_min_epu16, _mm256_unpacklo_epi16, _mm256_unpackhi_epi16,
    _mm256_madd_epi16, _mm256_add_epi32, _mm256_slli_epi32, _mm256_srli_epi32, _mm256_packus_epi32
);
shorts!(
    Shorts512: _mm512_mulhi_epu16, _mm512_min_epu16, _mm512_unpacklo_epi16, _mm512_unpackhi_epi16,
    _mm512_madd_epi16, _mm512_add_epi32, _mm512_slli_epi32, _mm512_srli_epi32, _mm512_packus_epi32
);

macro_rules! carryless {
    ($($token:ident),+) => {$(
        impl super::carryless::Carryless for $token {
            intrinsics! {
                fn product(self, a: u64, b: u64) -> u128 {
                    let (a, b) = (_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
                    transmute::<__m128i, u128>(_mm_clmulepi64_si128::<0>(a, b))
                }
            }
        }
    )+};
}
carryless!(Avx2, Avx512);

impl Avx512 {
    /// Adds the carry-less product to `sum`, eight words by eight. Returns false, and does nothing,
    /// if the processor or the lengths do not allow it.
    pub(super) fn add_tiled_product(self, sum: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        let ((a, []), (b, [])) = (a.as_chunks(), b.as_chunks()) else { return false };
        let present = is_x86_feature_detected!("vpclmulqdq");
        if present {
            // SAFETY: the token proves AVX-512, and the other feature was just detected.
            unsafe { tiled_product(sum.as_chunks_mut().0, a, b) }
        }
        present
    }
}

#[target_feature(enable = "avx512f,vpclmulqdq")]
fn tiled_product(sum: &mut [[u64; 8]], a: &[[u64; 8]], b: &[[u64; 8]]) {
    // SAFETY: both types are 64 bytes of plain numbers.
    let load = |words: &[u64; 8]| unsafe { transmute::<[u64; 8], __m512i>(*words) };
    let (zero, xor) = (_mm512_setzero_si512(), |a, b| _mm512_xor_si512(a, b));
    let mut previous = [zero; 9];
    for (n, tile) in sum[..a.len() + b.len()].iter_mut().enumerate() {
        // The w-th part belongs w words further up.
        let mut parts = [zero; 9];
        for i in (n + 1).saturating_sub(b.len())..a.len().min(n + 1) {
            let y = load(&b[n - i]);
            for w in [0, 2, 4, 6] {
                let x = _mm512_broadcast_i32x4(_mm_set_epi64x(a[i][w + 1] as i64, a[i][w] as i64));
                let cross =
                    xor(_mm512_clmulepi64_epi128::<0x01>(x, y), _mm512_clmulepi64_epi128::<0x10>(x, y));
                parts[w] = xor(parts[w], _mm512_clmulepi64_epi128::<0x00>(x, y));
                parts[w + 1] = xor(parts[w + 1], cross);
                parts[w + 2] = xor(parts[w + 2], _mm512_clmulepi64_epi128::<0x11>(x, y));
            }
        }
        let mut total = load(tile);
        for w in 0..9 {
            let lanes =
                _mm512_sub_epi64(_mm512_set_epi64(15, 14, 13, 12, 11, 10, 9, 8), _mm512_set1_epi64(w as i64));
            total = xor(total, _mm512_permutex2var_epi64(previous[w], lanes, parts[w]));
        }
        previous = parts;
        // SAFETY: both types are 64 bytes of plain numbers.
        *tile = unsafe { transmute::<__m512i, [u64; 8]>(total) };
    }
}
