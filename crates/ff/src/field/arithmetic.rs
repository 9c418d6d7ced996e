//! The field operations.

use num_bigint::BigUint;

use crate::{Element, Field, Poly, Prepared};

impl Field {
    fn zip(&self, a: &Element, b: &Element, op: impl Fn(u64, u64) -> u64) -> Element {
        if self.degree() == 1 {
            return Element::from_word(op(a.word(), b.word()));
        }
        self.pack(
            &self
                .coefficients(a)
                .into_iter()
                .zip(self.coefficients(b))
                .map(|(a, b)| op(a, b))
                .collect::<Vec<_>>(),
        )
    }

    /// a + b.
    pub fn add(&self, a: &Element, b: &Element) -> Element {
        self.zip(a, b, |a, b| self.p().add(a, b))
    }

    /// a - b.
    pub fn sub(&self, a: &Element, b: &Element) -> Element {
        self.zip(a, b, |a, b| self.p().sub(a, b))
    }

    /// -a.
    pub fn neg(&self, a: &Element) -> Element {
        self.sub(&Element::ZERO, a)
    }

    /// Replaces `a` by a + b.
    pub fn add_assign(&self, a: &mut Element, b: &Element) {
        *a = self.add(a, b);
    }

    /// Replaces `a` by a - b.
    pub fn sub_assign(&self, a: &mut Element, b: &Element) {
        *a = self.sub(a, b);
    }

    /// a b.
    pub fn mul(&self, a: &Element, b: &Element) -> Element {
        let (p, k) = (self.p(), self.degree());
        if k == 1 {
            return Element::from_word(p.mul(a.word(), b.word()));
        }
        let (a, b) = (self.coefficients(a), self.coefficients(b));
        let term = |n: usize| p.dot((n.saturating_sub(k - 1)..k.min(n + 1)).map(|i| (a[i], b[n - i])));
        self.element(&(0..2 * k - 1).map(term).collect::<Vec<_>>())
    }

    /// a^2.
    pub fn square(&self, a: &Element) -> Element {
        self.mul(a, a)
    }

    /// 1/a, or `None` if `a` is zero.
    pub fn inv(&self, a: &Element) -> Option<Element> {
        if let Some(c) = self.to_u64(a) {
            return (c != 0).then(|| Element::from_word(self.p().inv(c)));
        }
        let polys = self.prime_field().polys();
        let inverse =
            polys.inv_mod(&Poly::from_words(&self.coefficients(a)), &Poly::from_words(self.modulus()))?;
        Some(self.element(&inverse.words()))
    }

    /// Transforms `a` for use in any number of calls of [`dot`](Self::dot).
    pub fn prepare(&self, a: &Element) -> Prepared {
        Prepared { element: a.clone() }
    }

    /// The sum of the products. In a large field a term costs far less than a product.
    pub fn dot<'a>(&self, terms: impl IntoIterator<Item = (&'a Prepared, &'a Prepared)>) -> Element {
        terms.into_iter().fold(Element::ZERO, |sum, (a, b)| self.add(&sum, &self.mul(&a.element, &b.element)))
    }

    /// The sum of the elements times the residues.
    pub(crate) fn combine<'a>(&self, terms: impl Iterator<Item = (u64, &'a Element)>) -> Element {
        terms.fold(Element::ZERO, |sum, (c, a)| self.zip(&sum, a, |s, a| self.p().add(s, self.p().mul(c, a))))
    }

    /// a/b, or `None` if `b` is zero.
    pub fn div(&self, a: &Element, b: &Element) -> Option<Element> {
        Some(self.mul(a, &self.inv(b)?))
    }

    /// Inverts every element, for one inversion and three products each.
    /// If one is zero, returns `None` and changes nothing.
    pub fn invert_all(&self, elements: &mut [Element]) -> Option<()> {
        let mut product = Element::ONE;
        let mut prefixes = Vec::with_capacity(elements.len());
        for a in elements.iter() {
            let next = self.mul(&product, a);
            prefixes.push(std::mem::replace(&mut product, next));
        }
        let mut inverse = self.inv(&product)?;
        for (a, prefix) in elements.iter_mut().zip(prefixes).rev() {
            (*a, inverse) = (self.mul(&inverse, &prefix), self.mul(&inverse, a));
        }
        Some(())
    }

    /// a^e, with 0^0 = 1.
    pub fn pow(&self, a: &Element, e: u64) -> Element {
        let Some(top) = e.checked_ilog2() else { return Element::ONE };
        (0..top).rev().fold(a.clone(), |power, i| {
            let square = self.square(&power);
            if e >> i & 1 == 1 { self.mul(&square, a) } else { square }
        })
    }

    /// a^e, or `None` if `a` is zero and `e` is negative.
    pub fn pow_signed(&self, a: &Element, e: i64) -> Option<Element> {
        let power = self.pow(a, e.unsigned_abs());
        if e < 0 { self.inv(&power) } else { Some(power) }
    }

    /// a^e for an exponent of any size.
    pub fn pow_big(&self, a: &Element, e: &BigUint) -> Element {
        if let Ok(e) = u64::try_from(e) {
            return self.pow(a, e);
        }
        let powers = self.powers(a, 16);
        e.to_radix_be(16)
            .into_iter()
            .fold(Element::ONE, |power, digit| self.mul(&self.pow(&power, 16), &powers[usize::from(digit)]))
    }

    /// The first `count` powers of `a`, from 1 on.
    pub(crate) fn powers(&self, a: &Element, count: usize) -> Vec<Element> {
        let a = self.prepare(a);
        let mut powers = Vec::with_capacity(count);
        for _ in 0..count {
            powers.push(powers.last().map_or(Element::ONE, |last| self.dot([(&self.prepare(last), &a)])));
        }
        powers
    }
}
