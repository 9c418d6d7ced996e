//! The field operations.

use num_bigint::BigUint;

use smallvec::SmallVec;

use crate::kernel::BATCH;
use crate::{Element, Field, Prepared};

/// Primes below this get a table of inverses.
const MAX_INVERSE_TABLE: u64 = 1 << 13;

impl Field {
    /// a + b.
    #[inline]
    pub fn add(&self, a: &Element, b: &Element) -> Element {
        match self.kernel() {
            Some(kernel) => kernel.add(a, b),
            None => Element::from_word(self.p().add(a.word(), b.word())),
        }
    }

    /// a - b.
    #[inline]
    pub fn sub(&self, a: &Element, b: &Element) -> Element {
        match self.kernel() {
            Some(kernel) => kernel.sub(a, b),
            None => Element::from_word(self.p().sub(a.word(), b.word())),
        }
    }

    /// -a.
    #[inline]
    pub fn neg(&self, a: &Element) -> Element {
        self.sub(&Element::ZERO, a)
    }

    /// Replaces `a` by a + b.
    #[inline]
    pub fn add_assign(&self, a: &mut Element, b: &Element) {
        if !b.is_zero() {
            *a = self.add(a, b);
        }
    }

    /// Replaces `a` by a - b.
    #[inline]
    pub fn sub_assign(&self, a: &mut Element, b: &Element) {
        if !b.is_zero() {
            *a = self.sub(a, b);
        }
    }

    /// a b.
    #[inline]
    pub fn mul(&self, a: &Element, b: &Element) -> Element {
        match self.kernel() {
            Some(kernel) => kernel.mul(a, b),
            None => Element::from_word(self.p().mul(a.word(), b.word())),
        }
    }

    /// a^2.
    #[inline]
    pub fn square(&self, a: &Element) -> Element {
        self.mul(a, a)
    }

    /// 1/a, or `None` if `a` is zero.
    #[inline]
    pub fn inv(&self, a: &Element) -> Option<Element> {
        match self.to_u64(a) {
            Some(0) => None,
            Some(c) => Some(Element::from_word(self.prime_field().invert_residue(c))),
            None => self.kernel()?.inv(a),
        }
    }

    fn invert_residue(&self, c: u64) -> u64 {
        let (p, n) = (self.p(), self.characteristic());
        if n >= MAX_INVERSE_TABLE {
            return p.inv(c);
        }
        let inverses = self.0.inverses.get_or_init(|| {
            // From p = (p / i) i + p % i.
            let mut inverses = vec![0, 1];
            for i in 2..n {
                inverses.push(p.mul(n - n / i, inverses[(n % i) as usize].into()) as u16);
            }
            inverses
        });
        inverses[c as usize].into()
    }

    /// Transforms `a` for use in any number of calls of [`dot`](Self::dot).
    #[inline]
    pub fn prepare(&self, a: &Element) -> Prepared {
        let spectrum = if a.is_packed() { self.kernel().and_then(|kernel| kernel.spectrum(a)) } else { None };
        Prepared { element: a.clone(), spectrum }
    }

    /// The sum of the products. In a large field a term costs far less than a product.
    ///
    /// ```
    /// let field = ff::Field::with_degree(7, 100)?;
    /// let (a, b) = (field.generator(), field.element(&[1, 2, 3]));
    /// let (x, y) = (field.prepare(&a), field.prepare(&b));
    /// assert_eq!(field.dot([(&x, &x), (&x, &y)]), field.mul(&a, &field.add(&a, &b)));
    /// # Ok::<(), ff::Error>(())
    /// ```
    #[inline]
    pub fn dot<'a>(&self, terms: impl IntoIterator<Item = (&'a Prepared, &'a Prepared)>) -> Element {
        let terms = terms.into_iter();
        if self.degree() == 1 {
            return Element::from_word(
                self.p().dot(terms.map(|(a, b)| (a.element.word(), b.element.word()))),
            );
        }
        let mut gathered = SmallVec::<[_; 32]>::new();
        terms.for_each(|term| gathered.push(term));
        self.dot_in_batches(&gathered)
    }

    fn dot_in_batches(&self, terms: &[(&Prepared, &Prepared)]) -> Element {
        let sums = terms.chunks(BATCH).filter_map(|batch| Some(self.kernel()?.dot(batch)));
        sums.reduce(|a, b| self.add(&a, &b)).unwrap_or_default()
    }

    /// The sum of the elements times the residues.
    #[inline]
    pub(crate) fn combine<'a>(&self, terms: impl Iterator<Item = (u64, &'a Element)>) -> Element {
        match self.kernel() {
            Some(kernel) => kernel.combine(&terms.collect::<SmallVec<[_; 64]>>()),
            None => Element::from_word(self.p().dot(terms.map(|(c, a)| (c, a.word())))),
        }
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
        if let Some(table) = self.table().filter(|_| !a.is_zero()) {
            return table.pow(a, e);
        }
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
            powers.push(
                powers.last().map_or(Element::ONE, |last| crate::products::Products::times(self, last, &a)),
            );
        }
        powers
    }
}
