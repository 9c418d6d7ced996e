//! Foretelling, from an Euler product, which eigenvalues of Frobenius on the Jacobian a sheaf sees.
//!
//! A summand A that does not meet the punctures adds Hom_G(A, M) to H^1, which is exact in M. So it is seen only if
//! its eigenvalues show in the L-function of M/l, which has every composition factor of M. This only saves work: the
//! count of cocycles still certifies the cover.

use curves::FrobeniusClasses;
use ff::{Field, Poly};
use groupcoh::Representation;
use num_traits::ToPrimitive;
use sheaves::{Branch, Gluing};
use zmod::{Hom, Module, Modulus};

use crate::punctures::Punctures;
use crate::{Error, Result};

/// The most points that a forecast may visit, which takes a fraction of a second.
const POINTS: u64 = 3_000_000;

/// Operators over F_l, whose eigenvalues include those that some sheaves see.
pub(super) struct Eigenvalues {
    residues: Field,
    operators: Vec<Hom>,
}

impl Eigenvalues {
    /// `None` if the Euler products are too long.
    pub(super) fn new(
        punctures: &Punctures,
        gluings: &[Gluing],
        l: u64,
        max_points: u64,
    ) -> Result<Option<Self>> {
        let (cover, residues) = (punctures.strata.cover(), Field::prime(l).map_err(pic::Error::from)?);
        let fibres = gluings
            .iter()
            .map(|gluing| Reduction::new(punctures, gluing, &residues))
            .collect::<Result<Vec<_>>>()?;
        let degree = fibres.iter().map(Reduction::first_betti_number).max().unwrap_or(0);
        if cover.frobenius_classes_cost(degree) > POINTS.min(max_points) {
            return Ok(None);
        }
        let classes = cover.frobenius_classes(degree, POINTS).map_err(pic::Error::from)?;
        let operators = fibres.iter().map(|fibre| fibre.operator(&classes)).collect::<Result<_>>()?;
        Ok(Some(Self { residues, operators }))
    }

    /// Whether a polynomial over F_l has one of the eigenvalues as a root.
    pub(super) fn meet(&self, polynomial: &Poly) -> bool {
        let meets = |operator| {
            self.residues.polys().resultant(&charpoly(&self.residues, operator), polynomial).is_zero()
        };
        self.operators.iter().any(meets)
    }
}

fn charpoly(residues: &Field, operator: &Hom) -> Poly {
    Poly::new(operator.charpoly().unwrap_or_default().into_iter().map(|c| residues.from_u64(c)).collect())
}

/// The fibre M/l of one sheaf, as a vector space.
struct Reduction<'a> {
    punctures: &'a Punctures,
    gluing: &'a Gluing,
    residues: &'a Field,
    fibre: Representation,
}

impl<'a> Reduction<'a> {
    fn new(punctures: &'a Punctures, gluing: &'a Gluing, residues: &'a Field) -> Result<Self> {
        let (whole, l) = (gluing.fibre().geometric(), Modulus::new(residues.characteristic())?);
        let generators =
            whole.group().generators().iter().map(|&s| reduce(whole.action(s), l)).collect::<Result<_>>()?;
        let fibre = Representation::new(whole.group(), reduce(whole.action(0), l)?.source(), generators)?;
        Ok(Self { punctures, gluing, residues, fibre })
    }

    fn action(&self, g: usize, j: i64) -> Result<Hom> {
        reduce(&self.gluing.fibre().action(g, j), self.fibre.module().modulus())
    }

    fn ramified(&self) -> impl Iterator<Item = &curves::Decomposition> {
        let branches = self.punctures.strata.points().iter().flat_map(|point| point.branches());
        branches.map(Branch::decomposition).filter(|decomposition| decomposition.inertia().len() > 1)
    }

    /// The dimension of H^1 of the direct image to the complete smooth curve.
    fn first_betti_number(&self) -> usize {
        let conductor = |decomposition: &curves::Decomposition| {
            let (drop, swan) =
                self.punctures.conductor(&self.fibre, decomposition, self.residues.characteristic());
            decomposition.base_place().degree() * (drop + swan)
        };
        let (rank, generators) = (self.fibre.module().generators(), self.fibre.group().generators());
        let outer = self.fibre.invariants(generators).source().generators()
            + self.fibre.coinvariants(generators).target().generators();
        2 * self.punctures.strata.cover().base().genus() * rank
            + self.ramified().map(conductor).sum::<usize>()
            + outer
            - 2 * rank
    }

    /// det(1 - T Frobenius) on that H^1, from the Euler product and the factors of H^0 and H^2.
    fn l_polynomial(&self, classes: &FrobeniusClasses) -> Result<Poly> {
        let (ring, cover) = (self.residues.polys(), self.punctures.strata.cover());
        let (length, defect) =
            (self.first_betti_number() + 1, || Error::SelfCheck("Frobenius does not normalise a group"));
        let factor = |f: &Hom| ring.reverse(&charpoly(self.residues, f), f.source().generators() + 1);
        let frobenius = |g: usize, degree: usize| self.action(cover.inv(g), -(degree as i64));
        let on_invariants = |f: Hom, group: &[usize]| {
            let inclusion = self.fibre.invariants(group);
            f.compose(&inclusion).lift(&inclusion).ok_or_else(defect)
        };

        let mut local = Vec::new();
        for degree in 1..length {
            for (class, &count) in
                classes.classes().iter().zip(classes.counts(degree)).filter(|(_, count)| **count > 0)
            {
                local.push((frobenius(class[0], degree)?, degree, count));
            }
        }
        for decomposition in self.ramified() {
            let (degree, inertia) =
                (decomposition.base_place().degree(), self.punctures.geometric(decomposition.inertia()));
            local.push((on_invariants(frobenius(decomposition.frobenius(), degree)?, &inertia)?, degree, 1));
        }
        let modulus = ring.monomial(self.residues.one(), length);
        let inverse = local.iter().fold(ring.one(), |product, (f, degree, count)| {
            let factor = ring.compose(&factor(f), &ring.monomial(self.residues.one(), *degree));
            ring.mul_truncated(&product, &ring.pow_mod(&factor, &(*count).into(), &modulus), length)
        });

        let (global, generators) =
            (frobenius(cover.frobenius_element(), 1)?, self.fibre.group().generators());
        let onto = self.fibre.coinvariants(generators);
        let q = (cover.base().field().order() % self.residues.characteristic()).to_u64().unwrap_or(0);
        let top = onto.compose(&global).descend(&onto).ok_or_else(defect)?.scale(q);
        let outer = ring.mul(&factor(&on_invariants(global, generators)?), &factor(&top));
        Ok(ring.mul_truncated(&outer, &ring.series_inverse(&inverse, length).ok_or_else(defect)?, length))
    }

    /// If Frobenius of the constants of V is λ on A and μ on M, its inverse is λ/μ on Hom_G(A, M).
    fn operator(&self, classes: &FrobeniusClasses) -> Result<Hom> {
        let (degree, polynomial) = (self.first_betti_number(), self.l_polynomial(classes)?);
        let (ring, module) = (self.residues.polys(), Module::free(self.fibre.module().modulus(), degree));
        let last = |i: usize| {
            self.residues.to_u64(&self.residues.neg(&ring.coefficient(&polynomial, degree - i))).unwrap_or(0)
        };
        let entries = (0..degree).map(|i| (i, degree - 1, last(i))).chain((1..degree).map(|i| (i, i - 1, 1)));
        let constants = self.punctures.strata.cover().constant_degree();
        Ok(Hom::from_entries(&module, &module, entries)?
            .pow(constants as u64)
            .tensor(&self.action(0, constants as i64)?))
    }
}

/// An endomorphism modulo a prime.
fn reduce(f: &Hom, l: Modulus) -> Result<Hom> {
    let kept: Vec<_> =
        (0..f.source().generators()).filter(|&i| f.source().orders()[i].is_multiple_of(l.get())).collect();
    let module = Module::free(l, kept.len());
    let columns: Vec<_> =
        kept.iter().map(|&j| kept.iter().map(|&i| f.entry(i, j) % l.get()).collect()).collect();
    Ok(Hom::from_columns(&module, &module, columns)?)
}
