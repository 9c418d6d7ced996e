//! Exact products of integer polynomials by a fast Fourier transform in double precision.
//!
//! A real polynomial with 2N coefficients is read in C\[x\]/(x^N - i), so that its lower half is the
//! real part and its upper half the imaginary part. A step of radix R splits each factor x^(Rh) - w^R
//! of the modulus into the x^h - w z, for the R-th roots of unity z. Results are exact because
//! callers keep within [`capacity`], which bounds the rounding error in the worst case.

mod butterfly;

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use butterfly::{Complex, butterfly};

use crate::simd::{Level, Reals, Simd, dispatch};

/// Plans for more coefficients than this are not kept.
const MAX_CACHED: usize = 1 << 20;
/// Adding this rounds a number below 2^51 to an integer, and leaves it in the low bits.
pub(crate) const ROUNDER: f64 = (3u64 << 51) as f64;

type Vector = [f64; 8];

/// How many products with `len` coefficients can be added before the inverse transform, if the
/// Euclidean norms of the two factors multiply to at most `norms`.
///
/// By Percival (Math. Comp. 72, 2003) the error of one product is at most `norms` 2^-53 times a small
/// multiple of log2(len). With twiddles good to three units in the last place the multiple is below
/// 19; we take 24 for the odd radices. Each addition costs one more unit, and the total must be below 1/2.
pub(crate) fn capacity(len: usize, norms: f64) -> usize {
    let per_product = f64::from(24 * (Plan::size_for(len).ilog2() + 1));
    let budget = (1u64 << 52) as f64 / norms;
    // The positive root of t (per_product + t) = budget.
    (2.0 * budget / (per_product + (per_product * per_product + 4.0 * budget).sqrt())) as usize
}

/// The twiddles for one length.
#[derive(Debug)]
pub(crate) struct Plan {
    len: usize,
    /// The steps down to factors of degree 64: the radix, and w, ..., w^(R-1) for each factor.
    steps: Vec<(usize, Vec<[f64; 2]>)>,
    leaves: Vec<Leaf>,
}

/// The twiddles of the last two steps, both of radix 8, for one factor of degree 64.
#[derive(Debug)]
#[repr(C, align(64))]
struct Leaf {
    by_lane: [[Vector; 2]; 7],
    shared: [[f64; 2]; 7],
}

/// exp(2 pi i n/d), computed from an angle of at most pi/4.
fn root_of_unity(n: usize, d: usize) -> [f64; 2] {
    let quadrant = (8 * n + d) / (2 * d);
    let rest = (4 * n) as f64 - (quadrant * d) as f64;
    let (sin, cos) = (std::f64::consts::FRAC_PI_2 * (rest / d as f64)).sin_cos();
    [[cos, sin], [-sin, cos], [-cos, -sin], [sin, -cos]][quadrant % 4]
}

impl Plan {
    fn size_for(len: usize) -> usize {
        let sizes = [1, 3, 5, 9, 15].map(|odd| 128 * odd * len.div_ceil(128 * odd).next_power_of_two());
        sizes.into_iter().fold(usize::MAX, usize::min)
    }

    /// A plan for products with at least `len` coefficients.
    pub(crate) fn at_least(len: usize) -> Arc<Self> {
        static PLANS: Mutex<BTreeMap<usize, Arc<Plan>>> = Mutex::new(BTreeMap::new());
        let len = Self::size_for(len);
        let build = || Arc::new(Self::new(len));
        if len > MAX_CACHED {
            build()
        } else {
            Arc::clone(crate::lock(&PLANS).entry(len).or_insert_with(build))
        }
    }

    fn new(len: usize) -> Self {
        // Angles are counted in parts of a turn, of which there are 4N.
        let turn = 2 * len;
        let (mut angles, mut steps) = (vec![turn / 4], Vec::new());
        while angles.len() < len / 128 {
            let rest = len / 128 / angles.len();
            let radix = [5, 3, 8, 4]
                .into_iter()
                .find(|&r| rest.is_multiple_of(r) && (r, rest) != (8, 16))
                .unwrap_or(2);
            let twiddles =
                angles.iter().flat_map(|a| (1..radix).map(move |j| root_of_unity(a / radix * j, turn)));
            steps.push((radix, twiddles.collect()));
            angles = angles.iter().flat_map(|a| (0..radix).map(move |l| (a + l * turn) / radix)).collect();
        }
        let leaf = |a: usize| Leaf {
            shared: std::array::from_fn(|j| root_of_unity(a / 8 * (j + 1), turn)),
            by_lane: std::array::from_fn(|j| {
                let lanes: [_; 8] =
                    std::array::from_fn(|l| root_of_unity((a + l * turn) / 64 * (j + 1), turn));
                [lanes.map(|w| w[0]), lanes.map(|w| w[1])]
            }),
        };
        Self { len, steps, leaves: angles.into_iter().map(leaf).collect() }
    }

    /// The number of real coefficients, 2N.
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// What the result of [`inverse`](Self::inverse) must be multiplied by.
    pub(crate) fn scale(&self) -> f64 {
        2.0 / self.len as f64
    }

    /// Replaces coefficients by values.
    pub(crate) fn forward(&self, level: Level, data: &mut [f64]) {
        let (re, im) = parts_mut(data);
        for (radix, twiddles) in &self.steps {
            any_step::<true>(level, *radix, twiddles, re, im);
        }
        dispatch!(level, simd => leaves::<_, true>(simd, &self.leaves, re, im));
    }

    /// Replaces values by N times the coefficients.
    pub(crate) fn inverse(&self, level: Level, data: &mut [f64]) {
        // Exchanging the real and imaginary parts conjugates every root of unity.
        let (im, re) = parts_mut(data);
        dispatch!(level, simd => leaves::<_, false>(simd, &self.leaves, re, im));
        for (radix, twiddles) in self.steps.iter().rev() {
            any_step::<false>(level, *radix, twiddles, re, im);
        }
    }
}

#[inline(always)]
fn parts_mut(data: &mut [f64]) -> (&mut [Vector], &mut [Vector]) {
    let vectors = data.as_chunks_mut().0;
    vectors.split_at_mut(vectors.len() / 2)
}

fn any_step<const FORWARD: bool>(
    level: Level,
    radix: usize,
    twiddles: &[[f64; 2]],
    re: &mut [Vector],
    im: &mut [Vector],
) {
    match radix {
        2 => dispatch!(level, simd => step::<_, 2, FORWARD>(simd, twiddles, re, im)),
        3 => dispatch!(level, simd => step::<_, 3, FORWARD>(simd, twiddles, re, im)),
        4 => dispatch!(level, simd => step::<_, 4, FORWARD>(simd, twiddles, re, im)),
        5 => dispatch!(level, simd => step::<_, 5, FORWARD>(simd, twiddles, re, im)),
        _ => dispatch!(level, simd => step::<_, 8, FORWARD>(simd, twiddles, re, im)),
    }
}

/// Twiddles and then transforms, or the other way round.
#[inline(always)]
fn twiddled<S: Simd, const R: usize, const FORWARD: bool>(
    simd: S,
    x: &mut [Complex<S::Reals>; R],
    w: &[Complex<S::Reals>; R],
) {
    if !FORWARD {
        butterfly(simd, x);
    }
    for j in 1..R {
        x[j] = x[j].times(w[j]);
    }
    if FORWARD {
        butterfly(simd, x);
    }
}

/// The twiddles in every lane, after a place for w^0 that is never read.
#[inline(always)]
fn broadcast<S: Simd, const R: usize>(simd: S, twiddles: &[[f64; 2]]) -> [Complex<S::Reals>; R] {
    let mut w = [Complex { re: simd.real(1.0), im: simd.real(0.0) }; R];
    for j in 1..R {
        w[j] = Complex { re: simd.real(twiddles[j - 1][0]), im: simd.real(twiddles[j - 1][1]) };
    }
    w
}

#[inline(always)]
fn step<S: Simd, const R: usize, const FORWARD: bool>(
    simd: S,
    twiddles: &[[f64; 2]],
    re: &mut [Vector],
    im: &mut [Vector],
) {
    let h = re.len() / (twiddles.len() / (R - 1)) / R;
    let factors = re.chunks_exact_mut(R * h).zip(im.chunks_exact_mut(R * h));
    for ((re, im), twiddles) in factors.zip(twiddles.chunks_exact(R - 1)) {
        let w = broadcast::<S, R>(simd, twiddles);
        for i in 0..h {
            let mut x = w;
            for j in 0..R {
                x[j] = Complex { re: simd.reals(&re[i + j * h]), im: simd.reals(&im[i + j * h]) };
            }
            twiddled::<S, R, FORWARD>(simd, &mut x, &w);
            for j in 0..R {
                (re[i + j * h], im[i + j * h]) = (x[j].re.lanes(), x[j].im.lanes());
            }
        }
    }
}

#[inline(always)]
fn leaves<S: Simd, const FORWARD: bool>(simd: S, leaves: &[Leaf], re: &mut [Vector], im: &mut [Vector]) {
    for ((re, im), leaf) in re.as_chunks_mut::<8>().0.iter_mut().zip(im.as_chunks_mut::<8>().0).zip(leaves) {
        let shared = broadcast::<S, 8>(simd, &leaf.shared);
        let (mut x, mut by_lane) = (shared, shared);
        for j in 0..8 {
            x[j] = Complex { re: simd.reals(&re[j]), im: simd.reals(&im[j]) };
        }
        for (w, [re, im]) in by_lane[1..].iter_mut().zip(&leaf.by_lane) {
            *w = Complex { re: simd.reals(re), im: simd.reals(im) };
        }
        twiddled::<S, 8, FORWARD>(simd, &mut x, if FORWARD { &shared } else { &by_lane });
        let (mut real, mut imaginary) = ([x[0].re; 8], [x[0].im; 8]);
        for j in 1..8 {
            (real[j], imaginary[j]) = (x[j].re, x[j].im);
        }
        let (real, imaginary) = (Reals::transpose(real), Reals::transpose(imaginary));
        for j in 0..8 {
            x[j] = Complex { re: real[j], im: imaginary[j] };
        }
        twiddled::<S, 8, FORWARD>(simd, &mut x, if FORWARD { &by_lane } else { &shared });
        for j in 0..8 {
            (re[j], im[j]) = (x[j].re.lanes(), x[j].im.lanes());
        }
    }
}

/// Sets `sum` to the sum of the pointwise products of spectra. There is at least one term.
pub(crate) fn sum_products(level: Level, sum: &mut [f64], terms: &[(&[f64], &[f64])]) {
    dispatch!(level, simd => {
        // Two terms at a time: more streams than that defeat the prefetcher.
        let (first, rest) = terms.split_at(2 - terms.len() % 2);
        match *first {
            [a, b] => add_products::<_, 2, false>(simd, sum, &[a, b]),
            _ => add_products::<_, 1, false>(simd, sum, &[first[0]]),
        }
        for pair in rest.as_chunks().0 {
            add_products::<_, 2, true>(simd, sum, pair);
        }
    });
}

#[inline(always)]
fn add_products<S: Simd, const T: usize, const KEEP: bool>(
    simd: S,
    sum: &mut [f64],
    terms: &[(&[f64], &[f64]); T],
) {
    let (re, im) = parts_mut(sum);
    let n = re.len();
    let im = &mut im[..n];
    let mut parts: [[&[Vector]; 4]; T] = [[&[]; 4]; T];
    for (parts, (a, b)) in parts.iter_mut().zip(terms) {
        let (a, b) = (a.as_chunks().0, b.as_chunks().0);
        *parts = [&a[..n], &a[n..][..n], &b[..n], &b[n..][..n]];
    }
    for i in 0..n {
        let (mut x, mut y) =
            if KEEP { (simd.reals(&re[i]), simd.reals(&im[i])) } else { (simd.real(0.0), simd.real(0.0)) };
        for [a, b, c, d] in parts {
            let (a, b, c, d) = (simd.reals(&a[i]), simd.reals(&b[i]), simd.reals(&c[i]), simd.reals(&d[i]));
            x = x.plus_product(a, c).minus_product(b, d);
            y = y.plus_product(a, d).plus_product(b, c);
        }
        (re[i], im[i]) = (x.lanes(), y.lanes());
    }
}
