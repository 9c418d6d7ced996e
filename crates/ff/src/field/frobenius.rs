//! Powers of Frobenius, and the traces, norms and minimal polynomials they define.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use crate::{Element, Field};

#[derive(Default)]
pub(super) struct Cache(Mutex<BTreeMap<usize, Arc<Vec<Element>>>>);

impl Field {
    /// a^(p^j), for any `j`. What repeated use of one `j` needs is cached.
    pub fn frobenius(&self, a: &Element, j: i64) -> Element {
        let j = j.rem_euclid(self.degree() as i64) as usize;
        if j == 0 || self.to_u64(a).is_some() {
            return a.clone();
        }
        let table = Arc::clone(self.0.frobenius.0.lock().unwrap().entry(j).or_insert_with(|| {
            let image = (0..j).fold(self.generator(), |t, _| self.pow(&t, self.characteristic()));
            Arc::new(self.powers(&image, self.degree()))
        }));
        self.combine(self.coefficients(a).into_iter().zip(table.iter()))
    }

    /// [`frobenius`](Self::frobenius) of each element.
    pub fn frobenius_all(&self, elements: &[Element], j: i64) -> Vec<Element> {
        elements.iter().map(|a| self.frobenius(a, j)).collect()
    }

    /// Folds the conjugates of `a` over the subfield of degree `d`, doubling their number each step.
    pub(crate) fn fold_conjugates(
        &self,
        a: &Element,
        d: usize,
        op: fn(&Field, &Element, &Element) -> Element,
    ) -> Element {
        let count = self.degree() / d;
        let mut result = a.clone();
        for bit in (0..count.ilog2()).rev() {
            result = op(self, &result, &self.frobenius(&result, (d * (count >> (bit + 1))) as i64));
            if count >> bit & 1 == 1 {
                result = op(self, a, &self.frobenius(&result, d as i64));
            }
        }
        result
    }

    /// The trace to F_p.
    pub fn trace(&self, a: &Element) -> u64 {
        let (p, k, m) = (self.p(), self.degree(), self.modulus());
        let traces = self.0.traces.get_or_init(|| {
            // Newton's identities.
            let mut sums = vec![p.reduce(k as u64)];
            for n in 1..k {
                let terms = (1..n).map(|i| (m[k - i], sums[n - i]));
                sums.push(p.neg(p.dot(terms.chain([(m[k - n], p.reduce(n as u64))]))));
            }
            sums
        });
        p.dot(self.coefficients(a).into_iter().zip(traces.iter().copied()))
    }

    /// The norm to F_p.
    pub fn norm(&self, a: &Element) -> u64 {
        self.fold_conjugates(a, 1, Field::mul).word()
    }

    /// The monic minimal polynomial over F_p, constant term first.
    pub fn minimal_polynomial(&self, a: &Element) -> Vec<u64> {
        self.minimal_polynomial_within(a, self.degree())
    }

    /// The minimal polynomial of an element of degree at most `d`.
    pub(crate) fn minimal_polynomial_within(&self, a: &Element, d: usize) -> Vec<u64> {
        // The constant terms of the powers are not all zero, so their recurrence is a non-trivial
        // factor of an irreducible polynomial.
        let powers = std::iter::successors(Some(Element::ONE), |power| Some(self.mul(power, a)));
        let sequence: Vec<_> =
            powers.take(2 * d).map(|power| Element::from_word(self.coefficients(&power)[0])).collect();
        self.prime_field().polys().berlekamp_massey(&sequence).words()
    }
}
