//! The number of roots of a polynomial over a word field, as the degree of its gcd with `Y^Q - Y`.

use super::word_field::WordField;

/// Scratch space for monic polynomials of one degree `d >= 2`.
pub(super) struct RootCounter<'a, F> {
    field: &'a F,
    /// `Y^d` modulo the polynomial.
    tail: Vec<u32>,
    product: Vec<u32>,
    /// The `Y^(pj)` modulo the polynomial, for `j < d`, one after another.
    frobenius: Vec<u32>,
    power: Vec<u32>,
    pair: [Vec<u32>; 2],
}

impl<'a, F: WordField> RootCounter<'a, F> {
    pub(super) fn new(field: &'a F, degree: usize) -> Self {
        let zeros = |length| vec![field.zero(); length];
        let (tail, product, frobenius) = (zeros(degree), zeros(2 * degree), zeros(degree * degree));
        Self { field, tail, product, frobenius, power: zeros(degree), pair: Default::default() }
    }

    /// The number of roots of the monic polynomial with these lower coefficients, unless one is repeated
    /// over the algebraic closure.
    pub(super) fn simple_roots(&mut self, lower: impl Iterator<Item = u32>) -> Option<usize> {
        let (field, d) = (self.field, self.tail.len());
        self.tail.iter_mut().zip(lower).for_each(|(entry, c)| *entry = field.neg(c));
        let mut multiplier = field.zero();
        for j in 1..=d {
            multiplier = field.add(multiplier, field.one());
            self.power[j - 1] = self.tail.get(j).map_or(multiplier, |&c| field.neg(field.mul(c, multiplier)));
        }
        if self.gcd_degree() > 0 {
            return None;
        }
        self.raise_to_field_order();
        self.power[1] = field.add(self.power[1], field.neg(field.one()));
        Some(self.gcd_degree())
    }

    /// Sets `power` to `Y^Q`: `Y^p` by squaring, then the semilinear `p`-th power map again and again.
    fn raise_to_field_order(&mut self) {
        let (field, d) = (self.field, self.tail.len());
        let extension = field.constants().target();
        let p = extension.characteristic();
        self.power.fill(field.zero());
        self.power[1] = field.one();
        for bit in (0..p.ilog2()).rev() {
            self.square((p >> bit & 1) as usize);
        }
        if extension.degree() == 1 {
            return;
        }
        self.frobenius[0] = field.one();
        self.frobenius[d..2 * d].copy_from_slice(&self.power);
        for j in 2..d {
            self.product.fill(field.zero());
            for (i, &c) in self.power.iter().enumerate() {
                add_multiple(field, &mut self.product[i..], c, &self.frobenius[(j - 1) * d..j * d]);
            }
            self.reduce(2 * d - 2);
            self.frobenius[j * d..][..d].copy_from_slice(&self.product[..d]);
        }
        for _ in 1..extension.degree() {
            self.product.fill(field.zero());
            for (&c, row) in self.power.iter().zip(self.frobenius.chunks_exact(d)) {
                add_multiple(field, &mut self.product, field.frobenius(c), row);
            }
            self.power.copy_from_slice(&self.product[..d]);
        }
    }

    /// Replaces `power` by its square times `Y^shift`.
    fn square(&mut self, shift: usize) {
        let (field, d) = (self.field, self.tail.len());
        let two = field.add(field.one(), field.one());
        self.product.fill(field.zero());
        for (i, &c) in self.power.iter().enumerate() {
            self.product[2 * i + shift] = field.mul(c, c);
            add_multiple(field, &mut self.product[i + shift..], field.mul(c, two), &self.power[..i]);
        }
        self.reduce(2 * d - 2 + shift);
        self.power.copy_from_slice(&self.product[..d]);
    }

    fn reduce(&mut self, degree: usize) {
        let d = self.tail.len();
        for top in (d..=degree).rev() {
            let c = self.product[top];
            add_multiple(self.field, &mut self.product[top - d..], c, &self.tail);
        }
    }

    /// The degree of the gcd of the polynomial and `power`. Scaling the dividend avoids inversions.
    fn gcd_degree(&mut self) -> usize {
        let field = self.field;
        let [a, b] = &mut self.pair;
        a.clone_from(&self.tail);
        a.push(field.neg(field.one()));
        b.clone_from(&self.power);
        loop {
            while b.pop_if(|c| *c == field.zero()).is_some() {}
            let Some((&lead, lower)) = b.split_last() else { return a.len() - 1 };
            while a.len() > lower.len() {
                let c = field.neg(a.pop().expect("longer than another"));
                a.iter_mut().for_each(|entry| *entry = field.mul(*entry, lead));
                let offset = a.len() - lower.len();
                add_multiple(field, &mut a[offset..], c, lower);
            }
            std::mem::swap(a, b);
        }
    }
}

#[inline]
fn add_multiple(field: &impl WordField, sum: &mut [u32], c: u32, terms: &[u32]) {
    if c != field.zero() {
        sum.iter_mut().zip(terms).for_each(|(sum, &term)| *sum = field.add(*sum, field.mul(c, term)));
    }
}
