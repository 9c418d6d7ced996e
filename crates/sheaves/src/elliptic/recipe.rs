//! Sheaves that multilinear algebra makes from the `R^1` of one family.
//!
//! Such a sheaf remembers how it was made, and builds no cover until it is read. If it is of even degree in `R^1`,
//! the sign of a matrix cancels, and the cover of the projective image is enough.

use std::sync::Arc;

use curves::Place;
use zmod::{Hom, Module, Modulus};

use super::EllipticCurve;
use super::torsion::{Level, Torsion};
use crate::fibre::Fibre;
use crate::kinds::check_coefficients;
use crate::linear::power;
use crate::operations::hom_stalk;
use crate::presentation::Presentation;
use crate::scheme::ClosedPoint;
use crate::sheaf::Data;
use crate::stalk::Stalk;
use crate::weil::WeilElement;
use crate::{Error, Result, Scheme, Sheaf};

/// The stalks of `R^1` at the singular fibres.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stalks {
    /// The inertia invariants.
    Invariants,
    /// The `H^1` of the fibres of the minimal regular model.
    Fibres,
}

/// An expression in `R^1`.
pub(super) enum Term {
    R1(Stalks),
    Twist(Arc<Term>, i64),
    ZeroAt(Arc<Term>, Vec<Place>),
    /// The exponent is positive.
    SymmetricPower(Arc<Term>, usize),
    Tensor(Arc<Term>, Arc<Term>),
    /// The two sides have the same parity.
    Hom(Arc<Term>, Arc<Term>),
}

/// Larger expressions are worked out step by step, since shared parts would be read again and again.
const MAX_TERMS: usize = 64;

impl Term {
    /// Whether -1 acts as -1; `None` if the stalks need the signs in any case.
    fn is_odd(&self) -> Option<bool> {
        match self {
            Self::R1(stalks) => (*stalks == Stalks::Invariants).then_some(true),
            Self::Twist(a, _) | Self::ZeroAt(a, _) => a.is_odd(),
            Self::SymmetricPower(a, k) => Some(a.is_odd()? && k % 2 == 1),
            Self::Tensor(a, b) | Self::Hom(a, b) => Some(a.is_odd()? != b.is_odd()?),
        }
    }

    /// This term and all its parts.
    fn parts(&self) -> Vec<&Self> {
        let operands = match self {
            Self::R1(_) => Vec::new(),
            Self::Twist(a, _) | Self::ZeroAt(a, _) | Self::SymmetricPower(a, _) => a.parts(),
            Self::Tensor(a, b) | Self::Hom(a, b) => [a.parts(), b.parts()].concat(),
        };
        [vec![self], operands].concat()
    }

    fn module(&self, r1: &Module) -> Module {
        match self {
            Self::R1(_) => r1.clone(),
            Self::Twist(a, _) | Self::ZeroAt(a, _) => a.module(r1),
            Self::SymmetricPower(a, k) => a.module(r1).symmetric_power(*k),
            Self::Tensor(a, b) => a.module(r1).tensor(&b.module(r1)),
            Self::Hom(a, b) => a.module(r1).hom(&b.module(r1)),
        }
    }

    fn action(&self, level: &Level, g: WeilElement) -> Hom {
        match self {
            Self::R1(_) => level.action(g),
            Self::Twist(a, m) => a.action(level, g).scale(level.twist(*m, g.1)),
            Self::ZeroAt(a, _) => a.action(level, g),
            Self::SymmetricPower(a, k) => a.action(level, g).symmetric_power(*k),
            Self::Tensor(a, b) => a.action(level, g).tensor(&b.action(level, g)),
            Self::Hom(a, b) => power(&a.action(level, g), -1).hom(&b.action(level, g)),
        }
    }

    fn fibre(&self, level: &Level) -> Result<Fibre> {
        Fibre::new(level.cover.weil(), |g| self.action(level, g))
    }

    /// The stalk at a smooth point.
    fn stalk(&self, level: &Level, point: &ClosedPoint) -> Result<Stalk> {
        let of = |term: &Self| term.stalk(level, point);
        Ok(match self {
            Self::R1(stalks) => level.stalk(point, *stalks)?,
            Self::Twist(a, m) => {
                let stalk = of(a)?;
                Stalk::new(
                    stalk.frobenius().scale(level.twist(*m, point.degree() as i64)),
                    stalk.maps().to_vec(),
                )
            }
            Self::ZeroAt(a, places) if places.contains(point.key()) => {
                Stalk::zero(of(a)?.maps()[0].target(), point)
            }
            Self::ZeroAt(a, _) => of(a)?,
            Self::SymmetricPower(a, k) => {
                let stalk = of(a)?;
                Stalk::new(stalk.frobenius().symmetric_power(*k), vec![stalk.maps()[0].symmetric_power(*k)])
            }
            Self::Tensor(a, b) => {
                let (s, t) = (of(a)?, of(b)?);
                Stalk::new(s.frobenius().tensor(t.frobenius()), vec![s.maps()[0].tensor(&t.maps()[0])])
            }
            Self::Hom(a, b) => {
                hom_stalk(&of(a)?, &of(b)?, &Stalk::of_direct_image(&self.fibre(level)?, point)?, point)?
            }
        })
    }
}

/// An expression in the `R^1` of a family, with coefficients in some primary parts of `Z/n`.
#[derive(Clone)]
pub(crate) struct Recipe {
    pub(super) scheme: Scheme,
    pub(super) parts: Vec<Arc<Torsion>>,
    pub(super) term: Arc<Term>,
}

impl Recipe {
    pub(super) fn new(
        scheme: &Scheme,
        modulus: Modulus,
        family: &EllipticCurve,
        stalks: Stalks,
    ) -> Result<Self> {
        check_coefficients(scheme, modulus)?;
        if family.base() != scheme.curve() {
            return Err(Error::Mismatch("the family is not a family over the curve"));
        }
        let parts = modulus
            .prime_powers()
            .into_iter()
            .map(|(l, e)| Torsion::new(family, modulus, l, e).map(Arc::new));
        Ok(Self {
            scheme: scheme.clone(),
            parts: parts.collect::<Result<_>>()?,
            term: Arc::new(Term::R1(stalks)),
        })
    }

    fn with(&self, term: Term) -> Option<Self> {
        (term.parts().len() <= MAX_TERMS).then(|| Self { term: Arc::new(term), ..self.clone() })
    }

    /// Whether an operation on the two can be a recipe. The branches at a singular point would see their signs.
    fn combines_with(&self, other: &Self) -> bool {
        self.scheme.singular_points().is_empty()
            && self.parts.iter().map(Arc::as_ptr).eq(other.parts.iter().map(Arc::as_ptr))
    }

    pub(crate) fn twist(&self, m: i64) -> Option<Self> {
        self.with(Term::Twist(self.term.clone(), m))
    }

    pub(crate) fn zero_at(&self, places: &[Place]) -> Option<Self> {
        self.with(Term::ZeroAt(self.term.clone(), places.to_vec()))
    }

    pub(crate) fn symmetric_power(&self, k: usize) -> Option<Self> {
        self.with(Term::SymmetricPower(self.term.clone(), k)).filter(|_| k > 0 && self.combines_with(self))
    }

    pub(crate) fn tensor(&self, other: &Self) -> Option<Self> {
        self.with(Term::Tensor(self.term.clone(), other.term.clone())).filter(|_| self.combines_with(other))
    }

    pub(crate) fn hom(&self, other: &Self) -> Option<Self> {
        let is_even = self.term.is_odd()? == other.term.is_odd()?;
        self.with(Term::Hom(self.term.clone(), other.term.clone()))
            .filter(|_| is_even && self.combines_with(other))
    }

    /// The dual of `j_* R^1` itself, which is its twist by the Weil pairing.
    pub(crate) fn dual(&self) -> Option<Self> {
        let is_plain = matches!(*self.term, Term::R1(Stalks::Invariants)) && self.combines_with(self);
        self.twist(1).filter(|_| is_plain)
    }

    /// The sheaf. With several primes it is the sum of its primary parts, so that their covers stay apart.
    pub(crate) fn sheaf(self) -> Result<Sheaf> {
        let (scheme, module) = (self.scheme.clone(), self.term.module(&self.parts[0].module));
        if self.parts.len() == 1 {
            return Ok(Sheaf::deferred(&scheme, module, None, Some(self.clone()), move || self.data()));
        }
        let part = |torsion: &Arc<Torsion>| Self { parts: vec![torsion.clone()], ..self.clone() }.sheaf();
        let parts = self.parts.iter().map(part).collect::<Result<Vec<_>>>()?;
        let (free, presentation) =
            (Module::free(module.modulus(), module.generators()), Presentation::Sum(parts.clone()));
        Ok(Sheaf::deferred(&scheme, free.clone(), Some(presentation), Some(self), move || {
            recombine(&parts, &free)
        }))
    }

    /// The gluing data, for one prime.
    fn data(&self) -> Result<Data> {
        let torsion = &self.parts[0];
        let singular = torsion.family.singular_fibres().iter().map(|fibre| fibre.place());
        let mut places: Vec<Place> =
            singular.filter(|place| !self.scheme.is_removed(place)).cloned().collect();
        // At the prime 2, a unipotent matrix and its negative may fix different lines of the same order.
        let is_signed = self.term.is_odd() != Some(false) || (torsion.order.prime == 2 && !places.is_empty());
        let level = torsion.level(is_signed)?;
        let data = Data::new(&level.cover, self.term.fibre(level)?);
        if matches!(*self.term, Term::R1(Stalks::Invariants)) {
            return Ok(data);
        }
        for part in self.term.parts() {
            if let Term::ZeroAt(_, zeros) = part {
                places.extend_from_slice(zeros);
            }
        }
        data.with_stalks(&self.scheme.points_under(places), |_, point| self.term.stalk(level, point))
    }
}

/// The sum of primary parts of equal rank, in the coordinates of a free module.
fn recombine(parts: &[Sheaf], free: &Module) -> Result<Data> {
    let parts: Vec<&Sheaf> = parts.iter().collect();
    let sum = Sheaf::sum_data(&Sheaf::common_cover(&parts)?, &Sheaf::listed_points(&parts)?, &parts)?;
    let (n, orders) = (free.modulus().get(), sum.fibre.module().orders());
    let entries = orders.iter().enumerate().map(|(j, order)| (j % free.generators(), j, n / order));
    let forth = Hom::from_entries(sum.fibre.module(), free, entries)?;
    let back = forth.inverse().ok_or(Error::Defect("the primary parts do not add up"))?;
    let fibre = Fibre::new(sum.cover.weil(), |g| forth.compose(&sum.fibre.act(g)).compose(&back))?;
    let stalks = sum.stalks.iter().map(|(key, stalk)| (key.clone(), stalk.followed_by(&forth))).collect();
    Ok(Data { fibre, stalks, ..sum })
}
