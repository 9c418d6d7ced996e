//! Bounded cochain complexes.

use std::{
    fmt,
    ops::Range,
    sync::{Arc, OnceLock},
};

use crate::{Error, Hom, Module, Modulus, Result, Subquotient};

/// A bounded complex, whose differentials raise the degree. It is zero outside its
/// [degrees](Self::degrees).
///
/// Cloning is cheap, and clones share the cohomology groups already computed. The
/// [crate's front page](crate) has an example.
#[derive(Clone)]
pub struct Complex(Arc<Data>);

struct Data {
    start: i64,
    terms: Vec<Module>,
    differentials: Vec<Hom>,
    zero: Module,
    cohomology: Vec<OnceLock<Subquotient>>,
}

impl Complex {
    /// The complex with `terms[k]` in degree `start + k`, and `differentials[k]` from there to the
    /// next term. Fails unless the maps fit the terms and compose to zero.
    pub fn new(modulus: Modulus, start: i64, terms: Vec<Module>, differentials: Vec<Hom>) -> Result<Self> {
        if start.unsigned_abs() >= 1 << 62 {
            return Err(Error::Degree(start));
        }
        if differentials.len() != terms.len().saturating_sub(1) {
            return Err(Error::Length { terms: terms.len(), maps: differentials.len() });
        }
        if let Some(term) = terms.iter().find(|term| term.modulus() != modulus) {
            return Err(Error::MixedModuli(modulus.get(), term.modulus().get()));
        }
        for (i, (d, pair)) in (start..).zip(differentials.iter().zip(terms.windows(2))) {
            if *d.source() != pair[0] || *d.target() != pair[1] {
                return Err(Error::Terms(i));
            }
        }
        for (i, pair) in (start..).zip(differentials.windows(2)) {
            if !pair[1].compose(&pair[0]).is_zero() {
                return Err(Error::NotAComplex(i));
            }
        }
        Ok(Self::assemble(modulus, start, terms, differentials))
    }

    fn assemble(modulus: Modulus, start: i64, terms: Vec<Module>, differentials: Vec<Hom>) -> Self {
        let cohomology = vec![OnceLock::new(); terms.len()];
        Self(Arc::new(Data { start, terms, differentials, zero: Module::zero(modulus), cohomology }))
    }

    /// The complex whose differentials, known to compose to zero, leave the given degrees. The last
    /// must have target zero.
    pub(crate) fn from_fn(modulus: Modulus, degrees: Range<i64>, d: impl Fn(i64) -> Hom) -> Self {
        let mut differentials: Vec<_> = degrees.clone().map(d).collect();
        let terms = differentials.iter().map(|d| d.source().clone()).collect();
        differentials.pop();
        Self::assemble(modulus, degrees.start, terms, differentials)
    }

    /// The ring of scalars.
    pub fn modulus(&self) -> Modulus {
        self.0.zero.modulus()
    }

    /// The degrees of the terms it was given.
    pub fn degrees(&self) -> Range<i64> {
        self.0.start..self.0.start + self.0.terms.len() as i64
    }

    fn at<'a, T>(&self, list: &'a [T], i: i64) -> Option<&'a T> {
        list.get(usize::try_from(i.checked_sub(self.0.start)?).ok()?)
    }

    /// The term of degree `i`.
    pub fn term(&self, i: i64) -> &Module {
        self.at(&self.0.terms, i).unwrap_or(&self.0.zero)
    }

    /// The differential from degree `i` to degree `i + 1`.
    pub fn differential(&self, i: i64) -> Hom {
        let zero = || Hom::zero(self.term(i), self.term(i + 1));
        self.at(&self.0.differentials, i).cloned().unwrap_or_else(zero)
    }

    /// The complex `C[k]`, with `C^(i+k)` in degree `i` and the differentials times `(-1)^k`.
    pub fn shift(&self, k: i64) -> Self {
        let signed = |d: &Hom| if k % 2 == 0 { d.clone() } else { d.neg() };
        let differentials = self.0.differentials.iter().map(signed).collect();
        Self::assemble(self.modulus(), self.0.start - k, self.0.terms.clone(), differentials)
    }

    /// The cohomology in degree `i`.
    pub fn cohomology(&self, i: i64) -> Subquotient {
        let compute = || Subquotient::of_complex(&self.differential(i - 1), &self.differential(i));
        self.at(&self.0.cohomology, i).map_or_else(compute, |h| h.get_or_init(compute).clone())
    }

    /// Whether all the cohomology vanishes.
    pub fn is_acyclic(&self) -> bool {
        self.degrees().all(|i| self.cohomology(i).module().is_zero())
    }
}

/// The least range that contains two others.
pub(crate) fn hull(a: Range<i64>, b: Range<i64>) -> Range<i64> {
    match (a.is_empty(), b.is_empty()) {
        (true, _) => b,
        (_, true) => a,
        _ => a.start.min(b.start)..a.end.max(b.end),
    }
}

/// Complexes are equal when their terms and differentials are, in every degree.
impl PartialEq for Complex {
    fn eq(&self, other: &Self) -> bool {
        let mut degrees = self.degrees().chain(other.degrees());
        Arc::ptr_eq(&self.0, &other.0)
            || self.modulus() == other.modulus()
                && degrees.all(|i| self.differential(i) == other.differential(i))
    }
}

impl Eq for Complex {}

impl fmt::Debug for Complex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.degrees().map(|i| (i, self.differential(i)))).finish()
    }
}
