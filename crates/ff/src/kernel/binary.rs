//! Fields of characteristic 2, with 64 coefficients to a word.

use super::Kernel;
use crate::buffer::Buffer;
use crate::element::Repr;
use crate::simd::carryless::{Carryless, add, add_multiple, add_product};
use crate::simd::{Level, dispatch};
use crate::{Element, Field, Prepared};

pub(super) struct Binary {
    level: Level,
    k: usize,
    /// The words of an element: whole tiles of eight, unless it is short.
    len: usize,
    /// The modulus without t^k.
    tail: Vec<u64>,
    /// t^(2k) divided by the modulus, without t^k. As short as the tail, if that is short.
    reciprocal: Vec<u64>,
}

fn words(a: &Element) -> &[u64] {
    match &a.0 {
        Repr::Word(word) => std::slice::from_ref(word),
        Repr::Packed(words) => words,
    }
}

fn pack_bits(bits: &[u64]) -> Vec<u64> {
    bits.chunks(64).map(|bits| bits.iter().rev().fold(0, |word, bit| word << 1 | bit)).collect()
}

/// `len` rounded up to whole tiles, unless it is short.
fn tiled(len: usize) -> usize {
    if len <= 2 { len } else { len.next_multiple_of(8) }
}

/// The number of coefficients up to the leading one.
#[inline(always)]
fn bit_len(a: &[u64]) -> usize {
    a.iter().rposition(|&word| word != 0).map_or(0, |i| 64 * i + a[i].ilog2() as usize + 1)
}

/// Adds the coefficients of `a` from `start` on to `sum`. They reach a word past the length of `sum`.
#[inline(always)]
fn add_from(sum: &mut [u64], a: &[u64], start: usize) {
    let (a, shift) = (&a[start / 64..][..=sum.len()], start % 64);
    for ((s, low), high) in sum.iter_mut().zip(a).zip(&a[1..]) {
        *s ^= low >> shift | high << 1 << (63 - shift);
    }
}

impl Binary {
    pub(super) fn new(base: &Field, modulus: &[u64], level: Level) -> Self {
        let k = modulus.len() - 1;
        let shortened = |bits: &[u64]| {
            let mut words = pack_bits(&bits[..k]);
            words.resize(tiled(bit_len(&words).div_ceil(64).max(1)), 0);
            words
        };
        let tail = shortened(modulus);
        let is_short = 2 * bit_len(&tail) <= k;
        let reciprocal =
            if is_short { tail.clone() } else { shortened(&super::reciprocal(base, modulus, 2 * k)) };
        Self { level, k, len: tiled(k.div_ceil(64)), tail, reciprocal }
    }

    /// The element with the first `len` of these words.
    fn element(&self, words: &[u64]) -> Element {
        let words = &words[..self.len];
        let is_word = (self.len == 1 || words[0] <= 1) && words[1..].iter().all(|&word| word == 0);
        Element(if is_word { Repr::Word(words[0]) } else { Repr::Packed(words.into()) })
    }

    /// The sum of products, reduced by Barrett's method, which needs no correction over F_2.
    fn sum_products<'a>(&self, terms: impl Iterator<Item = (&'a Element, &'a Element)>) -> Element {
        let (k, len, level) = (self.k, self.len, self.level);
        if len == 1 {
            return Element::from_word(dispatch!(level, simd => {
                let mut product = 0;
                for (a, b) in terms {
                    product ^= simd.product(a.word(), b.word());
                }
                let high = (product >> k) as u64;
                let quotient = high ^ (simd.product(high, self.reciprocal[0]) >> k) as u64;
                (product ^ simd.product(quotient, self.tail[0])) as u64 & u64::MAX >> (64 - k)
            }));
        }
        let room = 2 * len + 8;
        let mut buffer = Buffer::zeroed(2 * room + len);
        let (product, rest) = buffer.split_at_mut(room);
        let (estimate, quotient) = rest.split_at_mut(room);
        for (a, b) in terms {
            add_product(level, product, words(a), words(b));
        }
        add_from(quotient, product, k);
        // The words of the quotient that a short reciprocal cannot lift to t^k are left out.
        let skipped =
            if self.reciprocal.len() <= 2 { (k / 64).saturating_sub(self.reciprocal.len()) } else { 0 };
        add_product(
            level,
            &mut estimate[skipped..],
            &quotient[skipped..k.div_ceil(64).max(if skipped == 0 { len } else { 0 })],
            &self.reciprocal,
        );
        add_from(quotient, estimate, k);
        add_product(level, product, quotient, &self.tail);
        product[k / 64] &= (1 << (k % 64)) - 1;
        product[k / 64 + 1..=len].fill(0);
        self.element(product)
    }

    /// Lehmer's form of Euclid's algorithm: the top words choose 32 steps, which are taken at once.
    #[inline(always)]
    fn invert(&self, simd: impl Carryless, a: &[u64]) -> Option<Element> {
        let room = self.len + 4;
        let mut buffer = Buffer::zeroed(6 * room);
        let mut parts = buffer.chunks_exact_mut(room);
        let [mut r0, mut r1, mut s0, mut s1, mut x, mut y] =
            std::array::from_fn(|_| parts.next().expect("there are six parts"));
        add(r0, &self.tail);
        r0[self.k / 64] |= 1 << (self.k % 64);
        add(r1, a);
        s1[0] = 1;
        let mut len0 = self.k + 1;
        loop {
            let mut len1 = bit_len(&r1[..len0.div_ceil(64)]);
            len0 = bit_len(&r0[..len0.div_ceil(64)]);
            if len0 < len1 {
                (r0, r1, s0, s1, len0, len1) = (r1, r0, s1, s0, len1, len0);
            }
            if len1 == 0 {
                return (len0 == 1).then(|| self.element(s0));
            }
            let cofactor_words = (self.k + 1 - len1) / 64 + 1;
            let (start, shift) = (len0.saturating_sub(64), len0 - len1);
            if start > 0 && shift >= 32 {
                add_multiple(simd, &mut r0[shift / 64..], &r1[..len1.div_ceil(64)], 1 << (shift % 64));
                let s1 = &s1[..bit_len(s1).div_ceil(64)];
                add_multiple(simd, &mut s0[shift / 64..], s1, 1 << (shift % 64));
                continue;
            }
            let (mut top0, mut top1) = ([0], [0]);
            add_from(&mut top0, r0, start);
            add_from(&mut top1, r1, start);
            let matrix = word_steps(top0[0], top1[0], if start == 0 { 1 } else { 1 << 32 });
            for (f, g, words) in [(&mut r0, &mut r1, len0.div_ceil(64)), (&mut s0, &mut s1, cofactor_words)] {
                for (row, sum) in matrix.into_iter().zip([&mut x, &mut y]) {
                    sum.fill(0);
                    add_multiple(simd, sum, &f[..words], row as u64);
                    add_multiple(simd, sum, &g[..words], (row >> 64) as u64);
                }
                std::mem::swap(f, &mut x);
                std::mem::swap(g, &mut y);
            }
        }
    }
}

/// The rows of the matrix of Euclid's steps on two words, until the smaller is below `floor`.
#[inline(always)]
fn word_steps(mut a: u64, mut b: u64, floor: u64) -> [u128; 2] {
    use std::hint::select_unpredictable as select;
    let (mut first, mut second) = ([1u64, 0], [0u64, 1]);
    while b >= floor {
        let shift = b.leading_zeros() - a.leading_zeros();
        let (rest, row) = (a ^ b << shift, [first[0] ^ second[0] << shift, first[1] ^ second[1] << shift]);
        let swap = rest < b;
        (a, b) = (rest.max(b), rest.min(b));
        for i in 0..2 {
            (first[i], second[i]) = (select(swap, second[i], row[i]), select(swap, row[i], second[i]));
        }
    }
    [first, second].map(|[low, high]| u128::from(low) | u128::from(high) << 64)
}

impl Kernel for Binary {
    fn pack(&self, coefficients: &[u64]) -> Element {
        let mut words = pack_bits(coefficients);
        words.resize(self.len, 0);
        self.element(&words)
    }

    fn unpack(&self, a: &Element, coefficients: &mut [u64]) {
        for (bits, word) in coefficients.chunks_mut(64).zip(words(a)) {
            bits.iter_mut().enumerate().for_each(|(i, bit)| *bit = word >> i & 1);
        }
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        match (&a.0, &b.0) {
            (Repr::Word(a), Repr::Word(b)) => Element::from_word(a ^ b),
            _ => self.combine(&[(1, a), (1, b)]),
        }
    }

    fn sub(&self, a: &Element, b: &Element) -> Element {
        self.add(a, b)
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        self.sum_products(std::iter::once((a, b)))
    }

    fn inv(&self, a: &Element) -> Option<Element> {
        dispatch!(self.level, simd => self.invert(simd, words(a)))
    }

    fn combine(&self, terms: &[(u64, &Element)]) -> Element {
        if self.len == 1 {
            return Element::from_word(terms.iter().fold(0, |sum, (c, a)| sum ^ (c * a.word())));
        }
        let mut sum = Buffer::zeroed(self.len);
        dispatch!(self.level, _simd => for (c, a) in terms {
            // A mask, because a branch on random bits is mispredicted half the time.
            sum.iter_mut().zip(words(a)).for_each(|(s, a)| *s ^= a & c.wrapping_neg());
        });
        self.element(&sum)
    }

    fn dot(&self, terms: &[(&Prepared, &Prepared)]) -> Element {
        self.sum_products(terms.iter().map(|(a, b)| (&a.element, &b.element)))
    }
}
