//! Polynomials in one variable: the type, and the operations that are linear.

mod euclid;
mod factor;
mod half_gcd;
mod product;
mod quotient;
mod split;

use std::cmp::Ordering;

use rand::Rng;

use crate::products::{Products, with_products};
use crate::{Element, Field};

/// A polynomial over some field, whose [`Polys`] does the arithmetic on it.
///
/// Polynomials are ordered by degree, then by coefficients from the leading one down.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Poly(Vec<Element>);

impl Poly {
    /// The zero polynomial.
    #[inline]
    pub const fn zero() -> Self {
        Self(Vec::new())
    }

    /// The polynomial with these coefficients, constant term first.
    #[inline]
    pub fn new(mut coefficients: Vec<Element>) -> Self {
        while coefficients.last().is_some_and(Element::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    /// Whether this is the zero polynomial.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The degree, or `None` for zero.
    #[inline]
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// The coefficients from the constant term to the leading one.
    #[inline]
    pub fn coefficients(&self) -> &[Element] {
        &self.0
    }

    /// The [`coefficients`](Self::coefficients), without a copy.
    pub fn into_coefficients(self) -> Vec<Element> {
        self.0
    }

    /// The leading coefficient, or `None` for zero.
    #[inline]
    pub fn leading(&self) -> Option<&Element> {
        self.0.last()
    }

    #[inline]
    fn len(&self) -> usize {
        self.0.len()
    }

    /// A polynomial over the prime field, from its residues.
    pub(crate) fn from_words(residues: &[u64]) -> Self {
        Self::new(residues.iter().map(|&c| Element::from_word(c)).collect())
    }

    /// The residues of a polynomial over the prime field.
    pub(crate) fn words(&self) -> Vec<u64> {
        self.0.iter().map(Element::word).collect()
    }
}

impl Ord for Poly {
    fn cmp(&self, other: &Self) -> Ordering {
        self.len().cmp(&other.len()).then_with(|| self.0.iter().rev().cmp(other.0.iter().rev()))
    }
}

impl PartialOrd for Poly {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The ring of polynomials in x over a field.
///
/// ```
/// let field = ff::Field::prime(7)?;
/// let polys = field.polys();
/// let factors = polys.factor(&polys.from_integers(&[-1, 0, 0, 0, 1]));
/// let shown: Vec<_> = factors.iter().map(|(f, _)| polys.display(f, "x")).collect();
/// assert_eq!(shown, ["x + 1", "x + 6", "x^2 + 1"]);
/// # Ok::<(), ff::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Polys<'a> {
    field: &'a Field,
}

impl Field {
    /// The ring of polynomials over this field.
    #[inline]
    pub fn polys(&self) -> Polys<'_> {
        Polys { field: self }
    }
}

impl<'a> Polys<'a> {
    /// The field of coefficients.
    pub fn field(self) -> &'a Field {
        self.field
    }

    /// The polynomial 1.
    pub fn one(self) -> Poly {
        self.constant(Element::ONE)
    }

    /// The polynomial x.
    pub fn x(self) -> Poly {
        self.monomial(Element::ONE, 1)
    }

    /// The constant polynomial a.
    pub fn constant(self, a: Element) -> Poly {
        self.monomial(a, 0)
    }

    /// a x^e.
    pub fn monomial(self, a: Element, e: usize) -> Poly {
        Poly::new(std::iter::repeat_n(Element::ZERO, e).chain([a]).collect())
    }

    /// The polynomial with these integer coefficients, constant term first.
    #[allow(clippy::wrong_self_convention, reason = "the ring builds its elements")]
    pub fn from_integers(self, coefficients: &[i64]) -> Poly {
        Poly::new(coefficients.iter().map(|&c| self.field.integer(c)).collect())
    }

    /// The coefficient of x^i.
    #[inline]
    pub fn coefficient(self, f: &Poly, i: usize) -> Element {
        f.0.get(i).cloned().unwrap_or_default()
    }

    /// A uniformly random polynomial of degree at most `degree`.
    pub fn random(self, degree: usize, rng: &mut (impl Rng + ?Sized)) -> Poly {
        Poly::new((0..=degree).map(|_| self.field.random(rng)).collect())
    }

    /// f + g.
    pub fn add(self, f: &Poly, g: &Poly) -> Poly {
        let (long, short) = if f.len() < g.len() { (g, f) } else { (f, g) };
        let sums = long.0.iter().zip(&short.0).map(|(a, b)| self.field.add(a, b));
        Poly::new(sums.chain(long.0[short.len()..].iter().cloned()).collect())
    }

    /// f - g.
    pub fn sub(self, f: &Poly, g: &Poly) -> Poly {
        let zero = Element::ZERO;
        let terms =
            (0..f.len().max(g.len())).map(|i| (f.0.get(i).unwrap_or(&zero), g.0.get(i).unwrap_or(&zero)));
        Poly::new(with_products!(self.field, ring => terms.map(|(a, b)| Products::sub(ring, a, b)).collect()))
    }

    /// -f.
    pub fn neg(self, f: &Poly) -> Poly {
        self.sub(&Poly::zero(), f)
    }

    /// a f.
    pub fn scale(self, f: &Poly, a: &Element) -> Poly {
        if self.field.is_one(a) {
            return f.clone();
        }
        if self.field.to_u64(a).is_some() {
            return Poly::new(f.0.iter().map(|c| self.field.mul(c, a)).collect());
        }
        with_products!(self.field, ring => {
            let a = ring.prepare(a);
            Poly(f.0.iter().map(|c| ring.times(c, &a)).collect())
        })
    }

    /// `f` divided by its leading coefficient. Zero stays zero.
    pub fn monic(self, f: &Poly) -> Poly {
        f.leading().and_then(|c| self.field.inv(c)).map_or_else(Poly::zero, |c| self.scale(f, &c))
    }

    /// x^e f.
    pub fn shift(self, f: &Poly, e: usize) -> Poly {
        Poly::new(std::iter::repeat_n(Element::ZERO, e).chain(f.0.iter().cloned()).collect())
    }

    /// `f` modulo x^len.
    pub fn truncate(self, f: &Poly, len: usize) -> Poly {
        Poly::new(f.0[..len.min(f.len())].to_vec())
    }

    /// The first `len` coefficients in reverse order: x^(len-1) f(1/x) if `f` has no more.
    pub fn reverse(self, f: &Poly, len: usize) -> Poly {
        Poly::new((0..len).rev().map(|i| self.coefficient(f, i)).collect())
    }

    /// df/dx.
    pub fn derivative(self, f: &Poly) -> Poly {
        Poly::new((1..f.len()).map(|i| self.field.mul(&f.0[i], &self.field.from_u64(i as u64))).collect())
    }

    /// f(a).
    pub fn eval(self, f: &Poly, a: &Element) -> Element {
        let field = self.field;
        f.0.iter().rev().fold(Element::ZERO, |value, c| field.add(&field.mul(&value, a), c))
    }

    /// `f` written in the variable `name`, with `a` for the generator of the field.
    pub fn display(self, f: &Poly, name: &str) -> String {
        display_sum(f.0.iter().map(|c| self.field.display(c, "a")).collect(), name)
    }
}

/// Writes a polynomial from the leading term down, given its coefficients as text.
pub(crate) fn display_sum(coefficients: Vec<String>, name: &str) -> String {
    let terms = coefficients.into_iter().enumerate().rev().filter(|(_, c)| c != "0").map(|(e, c)| {
        let power = if e == 1 { name.to_owned() } else { format!("{name}^{e}") };
        match c.as_str() {
            _ if e == 0 => c,
            "1" => power,
            _ if c.contains('+') => format!("({c})*{power}"),
            _ => format!("{c}*{power}"),
        }
    });
    terms.reduce(|sum, term| sum + " + " + &term).unwrap_or_else(|| "0".to_owned())
}
