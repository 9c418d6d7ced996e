//! The field F_p\[t\]/(m): its construction and its elements.

mod arithmetic;
mod frobenius;
mod modulus;
mod roots;
mod substitution;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;
use rand::Rng;
use smallvec::SmallVec;

use crate::element::Repr;
use crate::kernel::{self, Kernel, Table};
use crate::prime::Prime;
use crate::simd::Level;
use crate::{Element, Error, Poly};

/// A finite field F_p\[t\]/(m), with p < 2^63 and m monic and irreducible.
///
/// Clones are cheap and share their tables. Two fields are equal when p and m are.
///
/// ```
/// let field = ff::Field::with_modulus(3, &[1, 0, 1])?;
/// let i = field.generator();
/// assert_eq!(field.square(&i), field.integer(-1));
/// assert_eq!(field.display(&field.inv(&i).unwrap(), "i"), "2*i");
/// # Ok::<(), ff::Error>(())
/// ```
#[derive(Clone)]
pub struct Field(Arc<Inner>);

struct Inner {
    p: Prime,
    modulus: Vec<u64>,
    prime_field: Option<Field>,
    arithmetic: Arithmetic,
    frobenius: frobenius::Cache,
    sylows: roots::Cache,
    /// The inverses of the residues, in a small prime field.
    inverses: OnceLock<Vec<u16>>,
    /// The traces of 1, t, ..., t^(k-1).
    traces: OnceLock<Vec<u64>>,
}

enum Arithmetic {
    Prime,
    Table(Table),
    General(Box<dyn Kernel>),
}

/// The most elements of a tabulated field, if it may be one of many, such as the residue fields of a curve.
const MAX_CASUAL_TABLE: u64 = 1 << 10;

impl Field {
    /// The largest degree of a field over F_p.
    pub const MAX_DEGREE: usize = 1 << 16;

    /// The field F_p, with modulus t. Fails unless `p` is a prime below 2^63.
    pub fn prime(p: u64) -> Result<Self, Error> {
        Self::with_degree(p, 1)
    }

    /// The field of order p^k, with a sparse modulus that depends only on `p` and `k`.
    pub fn with_degree(p: u64, k: usize) -> Result<Self, Error> {
        let p = Prime::new(p)?;
        check_degree(k)?;
        Ok(modulus::standard_field(p, k))
    }

    /// The field F_p\[t\]/(m), where m is `modulus` reduced modulo `p` and made monic.
    /// Fails unless m is irreducible.
    pub fn with_modulus(p: u64, modulus: &[u64]) -> Result<Self, Error> {
        let base = Self::prime(p)?;
        let modulus = base.polys().monic(&Poly::new(modulus.iter().map(|&c| base.from_u64(c)).collect()));
        check_degree(modulus.degree().unwrap_or(0))?;
        let ring = base.quotient(modulus.words());
        if ring.is_field() { Ok(ring.tabulated(MAX_CASUAL_TABLE)) } else { Err(Error::ReducibleModulus(p)) }
    }

    /// The ring F_p\[t\]/(m) for a monic m. It must not leave the crate unless m is irreducible.
    pub(crate) fn quotient(&self, modulus: Vec<u64>) -> Self {
        let base = self.prime_field();
        let arithmetic = match modulus.len() {
            2 => Arithmetic::Prime,
            _ => Arithmetic::General(kernel::select(base, &modulus, Level::best())),
        };
        Self::build(self.p(), modulus, Some(base.clone()), arithmetic)
    }

    fn build(p: Prime, modulus: Vec<u64>, prime_field: Option<Field>, arithmetic: Arithmetic) -> Self {
        let (frobenius, sylows, inverses, traces) = Default::default();
        Self(Arc::new(Inner { p, modulus, prime_field, arithmetic, frobenius, sylows, inverses, traces }))
    }

    /// The same field, with tables of logarithms if it is an extension with at most `max_order` elements.
    fn tabulated(self, max_order: u64) -> Self {
        match self.kernel().and_then(|_| Table::new(&self, max_order)) {
            Some(table) => Self::build(
                self.p(),
                self.modulus().to_vec(),
                self.0.prime_field.clone(),
                Arithmetic::Table(table),
            ),
            None => self,
        }
    }

    /// The kernel, unless this is a prime field.
    #[inline]
    fn kernel(&self) -> Option<&dyn Kernel> {
        match &self.0.arithmetic {
            Arithmetic::Prime => None,
            Arithmetic::Table(table) => Some(table),
            Arithmetic::General(kernel) => Some(&**kernel),
        }
    }

    #[inline]
    pub(crate) fn table(&self) -> Option<&Table> {
        if let Arithmetic::Table(table) = &self.0.arithmetic { Some(table) } else { None }
    }

    #[inline]
    pub(crate) fn p(&self) -> Prime {
        self.0.p
    }

    /// The prime field, equal to `Field::prime(p)`.
    pub fn prime_field(&self) -> &Field {
        self.0.prime_field.as_ref().unwrap_or(self)
    }

    /// The characteristic p.
    #[inline]
    pub fn characteristic(&self) -> u64 {
        self.0.p.get()
    }

    /// The degree k over F_p.
    #[inline]
    pub fn degree(&self) -> usize {
        self.0.modulus.len() - 1
    }

    /// The number of elements, p^k.
    pub fn order(&self) -> BigUint {
        BigUint::from(self.characteristic()).pow(self.degree() as u32)
    }

    /// The k + 1 coefficients of m, constant term first.
    pub fn modulus(&self) -> &[u64] {
        &self.0.modulus
    }

    /// The element 0.
    #[inline]
    pub fn zero(&self) -> Element {
        Element::ZERO
    }

    /// The element 1.
    #[inline]
    pub fn one(&self) -> Element {
        Element::ONE
    }

    /// Whether `a` is 1.
    #[inline]
    pub fn is_one(&self, a: &Element) -> bool {
        matches!(a.0, Repr::Word(1))
    }

    /// The class of t. It generates the field, but not always its group of units.
    pub fn generator(&self) -> Element {
        self.element(&[0, 1])
    }

    /// The image of an integer.
    #[inline]
    pub fn integer(&self, n: i64) -> Element {
        let residue = self.p().reduce(n.unsigned_abs());
        Element::from_word(if n < 0 { self.p().neg(residue) } else { residue })
    }

    /// The image of an unsigned integer.
    #[inline]
    pub fn from_u64(&self, n: u64) -> Element {
        Element::from_word(self.p().reduce(n))
    }

    /// The class of the polynomial in t with these coefficients, of any size and number.
    pub fn element(&self, coefficients: &[u64]) -> Element {
        let (p, k) = (self.p(), self.degree());
        let reduced: SmallVec<[u64; 16]> = coefficients.iter().map(|&c| p.reduce(c)).collect();
        if reduced.len() <= k {
            return self.pack(&reduced);
        }
        let t_to_the_k = self.neg(&self.pack(&self.modulus()[..k]));
        let chunks = reduced.chunks(k).rev();
        chunks.fold(Element::ZERO, |value, chunk| self.add(&self.mul(&value, &t_to_the_k), &self.pack(chunk)))
    }

    /// The element with these reduced coefficients, of which there are at most k.
    pub(crate) fn pack(&self, coefficients: &[u64]) -> Element {
        match self.kernel() {
            Some(kernel) => kernel.pack(coefficients),
            None => Element::from_word(coefficients.first().copied().unwrap_or(0)),
        }
    }

    /// Writes the k coefficients of `a` over zeros.
    pub(crate) fn unpack(&self, a: &Element, coefficients: &mut [u64]) {
        match self.kernel() {
            Some(kernel) => kernel.unpack(a, coefficients),
            None => coefficients[0] = a.word(),
        }
    }

    /// The coefficients of `a`, off the heap if they are few.
    pub(crate) fn unpacked(&self, a: &Element) -> SmallVec<[u64; 16]> {
        let mut coefficients = smallvec::smallvec![0; self.degree()];
        self.unpack(a, &mut coefficients);
        coefficients
    }

    /// The k coordinates of `a` in the basis 1, t, ..., t^(k-1), each below p.
    pub fn coefficients(&self, a: &Element) -> Vec<u64> {
        self.unpacked(a).into_vec()
    }

    /// The residue that `a` stands for, if it lies in the prime field.
    #[inline]
    pub fn to_u64(&self, a: &Element) -> Option<u64> {
        match a.0 {
            Repr::Word(c) if c < self.characteristic() => Some(c),
            _ => None,
        }
    }

    /// A uniformly random element.
    pub fn random(&self, rng: &mut (impl Rng + ?Sized)) -> Element {
        let mut draw = || rng.random_range(0..self.characteristic());
        match self.degree() {
            1 => Element::from_word(draw()),
            k => self.pack(&(0..k).map(|_| draw()).collect::<SmallVec<[_; 16]>>()),
        }
    }

    /// All elements, lazily. The coefficients of the n-th are the digits of n in base p.
    pub fn elements(&self) -> impl Iterator<Item = Element> + Clone + use<> {
        let field = self.clone();
        let mut digits = Some(vec![0; self.degree()]);
        std::iter::from_fn(move || {
            let current = digits.as_mut()?;
            let element = field.pack(current);
            let wrapped = current.iter_mut().all(|digit| {
                *digit = field.p().add(*digit, 1);
                *digit == 0
            });
            if wrapped {
                digits = None;
            }
            Some(element)
        })
    }

    /// `a` as a polynomial in the generator, which is called `name`: for example `3*a^2 + a + 1`.
    pub fn display(&self, a: &Element, name: &str) -> String {
        crate::poly::display_sum(self.coefficients(a).iter().map(u64::to_string).collect(), name)
    }
}

fn check_degree(k: usize) -> Result<(), Error> {
    match k {
        0 => Err(Error::ZeroDegree),
        1..=Field::MAX_DEGREE => Ok(()),
        _ => Err(Error::DegreeLimit(k)),
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.characteristic() == other.characteristic() && self.modulus() == other.modulus())
    }
}

impl Eq for Field {}

impl Hash for Field {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.characteristic(), self.modulus()).hash(state);
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.degree() {
            1 => write!(f, "F_{}", self.characteristic()),
            k => write!(f, "F_({}^{k})", self.characteristic()),
        }
    }
}
