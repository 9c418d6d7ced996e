//! Products of polynomials over F_2, packed 64 coefficients to a word.

use super::{Level, Portable, dispatch};
use crate::buffer::Buffer;

/// From this many words on, Karatsuba's method is faster than tiles.
const KARATSUBA: usize = 96;

pub(crate) trait Carryless: Copy {
    fn product(self, a: u64, b: u64) -> u128;
}

impl Carryless for Portable {
    fn product(self, a: u64, b: u64) -> u128 {
        let mut multiples = [0; 16];
        for i in 1..16 {
            multiples[i] = multiples[i / 2] << 1 ^ if i % 2 == 1 { u128::from(a) } else { 0 };
        }
        (0..16).fold(0, |sum, i| sum ^ multiples[(b >> (4 * i)) as usize & 15] << (4 * i))
    }
}

/// Adds `a` to the start of `sum`.
#[inline(always)]
pub(crate) fn add(sum: &mut [u64], a: &[u64]) {
    sum.iter_mut().zip(a).for_each(|(s, a)| *s ^= a);
}

/// Adds a b to `sum`, which has at least as many words as `a` and `b` together.
pub(crate) fn add_product(level: Level, sum: &mut [u64], a: &[u64], b: &[u64]) {
    if a.len() == b.len() && a.len() >= KARATSUBA {
        return karatsuba(level, sum, a, b);
    }
    #[cfg(target_arch = "x86_64")]
    if matches!(level, Level::Avx512(simd) if simd.add_tiled_product(sum, a, b)) {
        return;
    }
    dispatch!(level, simd => for (i, &word) in b.iter().enumerate() {
        add_multiple(simd, &mut sum[i..], a, word);
    });
}

/// Adds a times `word` to `sum`, which is longer than `a`.
#[inline(always)]
pub(crate) fn add_multiple(simd: impl Carryless, sum: &mut [u64], a: &[u64], word: u64) {
    let mut carry = 0;
    for (s, &a) in sum.iter_mut().zip(a) {
        let product = simd.product(a, word);
        *s ^= product as u64 ^ carry;
        carry = (product >> 64) as u64;
    }
    sum[a.len()] ^= carry;
}

fn karatsuba(level: Level, sum: &mut [u64], a: &[u64], b: &[u64]) {
    let half = a.len().div_ceil(2).next_multiple_of(8);
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let mut buffer = Buffer::<u64>::new(2 * half);
    for (offset, x, y) in [(0, a0, b0), (2 * half, a1, b1)] {
        let product = &mut buffer[..2 * x.len()];
        product.fill(0);
        add_product(level, product, x, y);
        add(&mut sum[offset..], product);
        add(&mut sum[half..], product);
    }
    let (x, y) = buffer.split_at_mut(half);
    x.copy_from_slice(a0);
    y.copy_from_slice(b0);
    add(x, a1);
    add(y, b1);
    add_product(level, &mut sum[half..], x, y);
}
