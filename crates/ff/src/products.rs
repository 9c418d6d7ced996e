//! Sums of products that transform each factor once and reduce once.
//!
//! Polynomial and matrix algorithms are written once, in terms of [`Products::dot`], and
//! [`with_products`] compiles them for each kind of field, so no inner loop asks what the field is.

use crate::buffer::Buffer;
use crate::prime::Prime;
use crate::{Element, Field};

/// An element in the form in which [`Field::dot`] multiplies it fastest.
#[derive(Clone, Debug)]
pub struct Prepared {
    pub(crate) element: Element,
    pub(crate) spectrum: Option<Buffer<f64>>,
}

impl Prepared {
    /// The element that was prepared.
    pub fn element(&self) -> &Element {
        &self.element
    }
}

/// The arithmetic that inner loops need.
pub(crate) trait Products: Copy {
    /// An element ready to be multiplied.
    type Factor: Clone + 'static;

    fn prepare(self, a: &Element) -> Self::Factor;
    fn element(self, a: &Self::Factor) -> Element;
    fn dot<'a>(self, terms: impl Iterator<Item = (&'a Self::Factor, &'a Self::Factor)>) -> Element;
    fn sub(self, a: &Element, b: &Element) -> Element;

    #[inline]
    fn prepare_all(self, elements: &[Element]) -> Vec<Self::Factor> {
        elements.iter().map(|a| self.prepare(a)).collect()
    }

    #[inline]
    fn times(self, a: &Element, b: &Self::Factor) -> Element {
        self.dot(std::iter::once((&self.prepare(a), b)))
    }
}

impl Products for Prime {
    type Factor = u64;

    #[inline]
    fn prepare(self, a: &Element) -> u64 {
        a.word()
    }

    #[inline]
    fn element(self, a: &u64) -> Element {
        Element::from_word(*a)
    }

    #[inline]
    fn dot<'a>(self, terms: impl Iterator<Item = (&'a u64, &'a u64)>) -> Element {
        Element::from_word(Prime::dot(self, terms.map(|(a, b)| (*a, *b))))
    }

    #[inline]
    fn sub(self, a: &Element, b: &Element) -> Element {
        Element::from_word(Prime::sub(self, a.word(), b.word()))
    }
}

/// A prime below 2^16: a word holds the sum of 2^32 products.
#[derive(Clone, Copy)]
pub(crate) struct SmallPrime(pub(crate) Prime);

impl Products for SmallPrime {
    type Factor = u32;

    #[inline]
    fn prepare(self, a: &Element) -> u32 {
        a.word() as u32
    }

    #[inline]
    fn element(self, a: &u32) -> Element {
        Element::from_word((*a).into())
    }

    #[inline]
    fn dot<'a>(self, terms: impl Iterator<Item = (&'a u32, &'a u32)>) -> Element {
        Element::from_word(self.0.reduce(terms.map(|(a, b)| u64::from(*a) * u64::from(*b)).sum()))
    }

    #[inline]
    fn sub(self, a: &Element, b: &Element) -> Element {
        Products::sub(self.0, a, b)
    }
}

impl Products for &Field {
    type Factor = Prepared;

    fn prepare(self, a: &Element) -> Prepared {
        Field::prepare(self, a)
    }

    fn element(self, a: &Prepared) -> Element {
        a.element.clone()
    }

    fn dot<'a>(self, terms: impl Iterator<Item = (&'a Prepared, &'a Prepared)>) -> Element {
        Field::dot(self, terms)
    }

    fn sub(self, a: &Element, b: &Element) -> Element {
        Field::sub(self, a, b)
    }

    fn times(self, a: &Element, b: &Prepared) -> Element {
        if b.spectrum.is_some() {
            Field::dot(self, [(&Field::prepare(self, a), b)])
        } else {
            self.mul(a, &b.element)
        }
    }
}

/// Evaluates `$body` with `$ring` bound to the fastest [`Products`] for `$field`.
macro_rules! with_products {
    ($field:expr, $ring:ident => $body:expr) => {{
        let field: &$crate::Field = $field;
        if field.degree() == 1 && field.characteristic() >> 16 == 0 {
            let $ring = $crate::products::SmallPrime(field.p());
            $body
        } else if let Some($ring) = field.table() {
            $body
        } else if field.degree() == 1 {
            let $ring = field.p();
            $body
        } else {
            let $ring = field;
            $body
        }
    }};
}
pub(crate) use with_products;
