//! Vectors of complex numbers, and their Fourier transforms of length 2, 3, 4, 5 and 8.

use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::{Add, Sub};

use crate::simd::{Reals, Simd};

#[derive(Clone, Copy)]
pub(super) struct Complex<V> {
    pub(super) re: V,
    pub(super) im: V,
}

impl<V: Reals> Add for Complex<V> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<V: Reals> Sub for Complex<V> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<V: Reals> Complex<V> {
    #[inline(always)]
    pub(super) fn times(self, w: Self) -> Self {
        Self {
            re: (self.re * w.re).minus_product(self.im, w.im),
            im: (self.re * w.im).plus_product(self.im, w.re),
        }
    }

    #[inline(always)]
    fn scaled(self, c: V) -> Self {
        Self { re: self.re * c, im: self.im * c }
    }

    #[inline(always)]
    fn plus_scaled(self, z: Self, c: V) -> Self {
        Self { re: self.re.plus_product(z.re, c), im: self.im.plus_product(z.im, c) }
    }

    /// self + i z and self - i z.
    #[inline(always)]
    fn plus_minus_i(self, z: Self) -> (Self, Self) {
        (Self { re: self.re - z.im, im: self.im + z.re }, Self { re: self.re + z.im, im: self.im - z.re })
    }
}

/// Replaces x_l by the sum of the x_j exp(2 pi i j l / R).
#[inline(always)]
pub(super) fn butterfly<S: Simd, const R: usize>(simd: S, x: &mut [Complex<S::Reals>; R]) {
    match &mut x[..] {
        [a, b] => (*a, *b) = (*a + *b, *a - *b),
        [a, b, c] => {
            let (sum, sine) = (*b + *c, simd.real(0.866_025_403_784_438_6));
            (*b, *c) = a.plus_scaled(sum, simd.real(-0.5)).plus_minus_i((*b - *c).scaled(sine));
            *a = *a + sum;
        }
        [a, b, c, d] => [*a, *b, *c, *d] = four([*a, *b, *c, *d]),
        [a, b, c, d, e] => {
            let (cos1, cos2) = (simd.real(0.309_016_994_374_947_45), simd.real(-0.809_016_994_374_947_5));
            let (sin1, sin2) = (simd.real(0.951_056_516_295_153_5), simd.real(0.587_785_252_292_473_1));
            let (s1, s2, d1, d2) = (*b + *e, *c + *d, *b - *e, *d - *c);
            (*b, *e) =
                a.plus_scaled(s1, cos1).plus_scaled(s2, cos2).plus_minus_i(d1.scaled(sin1) - d2.scaled(sin2));
            (*c, *d) = a
                .plus_scaled(s1, cos2)
                .plus_scaled(s2, cos1)
                .plus_minus_i(d1.scaled(sin2).plus_scaled(d2, sin1));
            *a = *a + s1 + s2;
        }
        [a, b, c, d, e, f, g, h] => {
            let (even, odd) = (four([*a, *c, *e, *g]), four([*b, *d, *f, *h]));
            let root = simd.real(FRAC_1_SQRT_2);
            let (first, third) =
                (odd[1].plus_minus_i(odd[1]).0.scaled(root), odd[3].plus_minus_i(odd[3]).0.scaled(root));
            (*a, *e) = (even[0] + odd[0], even[0] - odd[0]);
            (*b, *f) = (even[1] + first, even[1] - first);
            (*c, *g) = even[2].plus_minus_i(odd[2]);
            (*d, *h) = even[3].plus_minus_i(third);
        }
        _ => unreachable!("no butterfly of length {R}"),
    }
}

#[inline(always)]
fn four<V: Reals>([a, b, c, d]: [Complex<V>; 4]) -> [Complex<V>; 4] {
    let (even, odd, (first, third)) = (a + c, b + d, (a - c).plus_minus_i(b - d));
    [even + odd, first, even - odd, third]
}
