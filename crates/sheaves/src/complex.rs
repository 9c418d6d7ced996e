//! Bounded complexes of sheaves.

use std::ops::Range;

use curves::Place;
use zmod::{Hom, Modulus};

use crate::cover::Cover;
use crate::{Error, Morphism, Result, Scheme, Sheaf, StalkMap};

/// The largest absolute value of the degree in which a complex starts.
const MAX_DEGREE: u64 = 1 << 20;

/// A bounded complex of sheaves with at least one term. A sheaf converts to a complex in degree 0.
#[derive(Clone, Debug)]
pub struct Complex {
    start: i64,
    terms: Vec<Sheaf>,
    differentials: Vec<Morphism>,
}

/// An additive functor, applied to the sheaves and morphisms of one diagram.
pub(crate) trait Functor {
    fn sheaf(&self, sheaf: &Sheaf) -> Result<Sheaf>;

    /// The image of `morphism`, given the images of its source and target.
    fn morphism(&self, morphism: &Morphism, source: &Sheaf, target: &Sheaf) -> Result<Morphism>;
}

impl Complex {
    /// The complex whose first term has degree `start`, with one differential between any two neighbours.
    ///
    /// # Errors
    /// [`Error::NotAComplex`] if two differentials do not compose to zero, on the generic fibre or on a stalk.
    pub fn new(start: i64, terms: &[Sheaf], differentials: &[Morphism]) -> Result<Self> {
        Error::check_limit("degree of the first term", start.unsigned_abs(), MAX_DEGREE)?;
        Sheaf::check_comparable(&terms.iter().collect::<Vec<_>>())?;
        let joins = |(d, ends): (&Morphism, &[Sheaf])| *d.source() == ends[0] && *d.target() == ends[1];
        if differentials.len() + 1 != terms.len() || !differentials.iter().zip(terms.windows(2)).all(joins) {
            return Err(Error::Mismatch("a complex needs one map from each term to the next"));
        }
        let complex = Self { start, terms: terms.to_vec(), differentials: differentials.to_vec() };
        if differentials.is_empty() {
            return Ok(complex);
        }
        let complex = complex.within(&Cover::join(differentials.iter().map(Morphism::cover))?);
        for (degree, pair) in (start + 1..).zip(complex.differentials.windows(2)) {
            if !pair[1].compose(&pair[0])?.is_zero() {
                return Err(Error::NotAComplex(degree));
            }
        }
        Ok(complex)
    }

    /// The complex whose differentials [`Morphism::new`] makes from the given maps.
    pub fn from_maps(start: i64, terms: &[Sheaf], maps: &[(Hom, Vec<StalkMap>)]) -> Result<Self> {
        if maps.len() + 1 != terms.len() {
            return Err(Error::Mismatch("a complex needs one map from each term to the next"));
        }
        let mut differentials: Vec<Morphism> = Vec::new();
        for ((generic, stalk_maps), ends) in maps.iter().zip(terms.windows(2)) {
            let source = differentials.last().map_or(&ends[0], Morphism::target);
            differentials.push(Morphism::new(source, &ends[1], generic, stalk_maps)?);
        }
        Self::new(start, terms, &differentials)
    }

    /// The curve.
    pub fn scheme(&self) -> &Scheme {
        self.terms[0].scheme()
    }

    /// The `n` of the coefficient ring `Z/n`.
    pub fn modulus(&self) -> Modulus {
        self.terms[0].modulus()
    }

    /// The degrees of the terms.
    pub fn degrees(&self) -> Range<i64> {
        self.start..self.start + self.terms.len() as i64
    }

    /// The terms, in order.
    pub fn terms(&self) -> &[Sheaf] {
        &self.terms
    }

    /// The differentials, from the first term's to the last but one's.
    pub fn differentials(&self) -> &[Morphism] {
        &self.differentials
    }

    /// The term of the given degree, or `None` where the complex has none.
    pub fn term(&self, degree: i64) -> Option<&Sheaf> {
        self.terms.get(self.position(degree)?)
    }

    /// The differential that starts in the given degree, or `None` if one of its ends is missing.
    pub fn differential(&self, degree: i64) -> Option<&Morphism> {
        self.differentials.get(self.position(degree)?)
    }

    /// The complex `C[k]`, whose term of degree `i` is that of degree `i + k`. An odd shift changes signs.
    pub fn shift(&self, k: i64) -> Result<Self> {
        let signed = self.differentials.iter().map(|d| if k % 2 == 0 { d.clone() } else { d.neg() });
        Self::new(self.start.saturating_sub(k), &self.terms, &signed.collect::<Vec<_>>())
    }

    /// The Tate twist of every term.
    pub fn twist(&self, m: i64) -> Result<Self> {
        self.map(&Twist(m))
    }

    /// The subcomplex whose stalks at the points under `places` are zero.
    pub fn zero_at(&self, places: &[Place]) -> Result<Self> {
        self.map(&ZeroAt(places))
    }

    fn position(&self, degree: i64) -> Option<usize> {
        degree.checked_sub(self.start)?.try_into().ok()
    }

    /// The cover that the terms share.
    pub(crate) fn cover(&self) -> Result<&Cover> {
        self.terms[0].context()
    }

    /// The same complex, remembering a cover that dominates its own.
    pub(crate) fn within(&self, cover: &Cover) -> Self {
        let terms = self.terms.iter().map(|term| term.within(cover)).collect();
        Self {
            start: self.start,
            terms,
            differentials: self.differentials.iter().map(|d| d.within(cover)).collect(),
        }
    }

    pub(crate) fn map(&self, functor: &impl Functor) -> Result<Self> {
        let terms = self.terms.iter().map(|term| functor.sheaf(term)).collect::<Result<Vec<_>>>()?;
        let differentials = (self.differentials.iter().zip(terms.windows(2)))
            .map(|(d, ends)| functor.morphism(d, &ends[0], &ends[1]))
            .collect::<Result<Vec<_>>>()?;
        Self::new(self.start, &terms, &differentials)
    }

    /// Whether the complexes have the same terms and differentials.
    pub(crate) fn is_same(&self, other: &Self) -> Result<bool> {
        if self.start != other.start || self.terms != other.terms {
            return Ok(false);
        }
        let differences = self.differentials.iter().zip(&other.differentials).map(|(d, e)| d.add(&e.neg()));
        Ok(differences.collect::<Result<Vec<_>>>()?.iter().all(Morphism::is_zero))
    }
}

impl From<Sheaf> for Complex {
    fn from(sheaf: Sheaf) -> Self {
        Self { start: 0, terms: vec![sheaf], differentials: Vec::new() }
    }
}

struct Twist(i64);

impl Functor for Twist {
    fn sheaf(&self, sheaf: &Sheaf) -> Result<Sheaf> {
        sheaf.twist(self.0)
    }

    fn morphism(&self, morphism: &Morphism, source: &Sheaf, target: &Sheaf) -> Result<Morphism> {
        Morphism::from_parts(source, target, morphism.cover(), morphism.generic(), |point| {
            morphism.stalk_map(point)
        })
    }
}

struct ZeroAt<'a>(&'a [Place]);

impl Functor for ZeroAt<'_> {
    fn sheaf(&self, sheaf: &Sheaf) -> Result<Sheaf> {
        sheaf.zero_at(self.0)
    }

    fn morphism(&self, morphism: &Morphism, source: &Sheaf, target: &Sheaf) -> Result<Morphism> {
        Morphism::from_parts(source, target, morphism.cover(), morphism.generic(), |point| {
            let (from, to) = (source.data()?.stalk(point)?, target.data()?.stalk(point)?);
            match from.module().is_zero() && to.module().is_zero() {
                true => Ok(Hom::zero(from.module(), to.module())),
                false => morphism.stalk_map(point),
            }
        })
    }
}
