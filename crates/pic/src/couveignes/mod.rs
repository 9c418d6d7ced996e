//! Couveignes' method: torsion from random classes, given the zeta function.
//!
//! J.-M. Couveignes, *Linearizing torsion classes in the Picard group of algebraic curves over finite fields*.

mod integer_poly;
mod quotient;
mod spectrum;
mod sylow;

use ff::{Field, Poly};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};
use rand_chacha::ChaCha8Rng;

pub(crate) use self::integer_poly::IntegerPoly;
use self::quotient::Quotients;
use self::spectrum::{Eigenvalue, Factorisation, dual_classes};
use self::sylow::Sylow;
use crate::error::certify;
use crate::jacobian::{Class, Jacobian};
use crate::primary::PrimePower;
use crate::torsion::{Divide, TorsionBasis};
use crate::{Error, Result};

/// The degrees of the punctures, as far as they bear on the working field.
#[derive(Clone, Copy)]
pub(crate) struct Boundary {
    /// Every puncture is defined over the extension of this degree.
    pub(crate) degree: usize,
    /// Whether there are two geometric punctures, so that their difference has to be divided by n.
    pub(crate) divides: bool,
}

/// The part of J[n] that belongs to some eigenvalues of Frobenius, and how to find it.
#[derive(Clone)]
pub(crate) struct Eigenspace {
    /// Frobenius is semisimple, so the radical of its characteristic polynomial kills the Jacobian.
    annihilator: IntegerPoly,
    factorisation: Factorisation,
    /// The characteristic polynomial on this part, mod l.
    pub(crate) polynomial: Poly,
    /// The degree over the constants of a field that holds it, and the roots of the boundary.
    pub(crate) degree: BigUint,
    /// The degree a of the punctures, and the part of the annihilator whose eigenvalues have λ^a = 1.
    boundary: Option<(usize, Factorisation)>,
}

/// Splits J[n] by eigenvalues. The first part is the one that the punctures interact with: it has the λ with
/// λ^k = 1 or (q/λ)^k = 1, for k = a and for k = `kept`, so all of them if that is 0. Each further part is one class
/// {λ, q/λ}.
pub(crate) fn eigenspaces(
    characteristic: &IntegerPoly,
    q: &BigUint,
    n: PrimePower,
    boundary: Boundary,
    kept: usize,
) -> Result<Vec<Eigenspace>> {
    let residues = Field::prime(n.prime)?;
    let annihilator = characteristic.radical();
    let is_fixed =
        |eigenvalue: &&Eigenvalue| BigUint::from(boundary.degree).is_multiple_of(&eigenvalue.order);
    let eigenspace = |eigenvalues: &[Eigenvalue], least: usize| -> Result<Eigenspace> {
        let (ring, factorisation) = (residues.polys(), Factorisation::new(&annihilator, n, eigenvalues)?);
        let power = |e: &Eigenvalue| ring.pow(&e.polynomial, e.multiplicity as u64);
        Ok(Eigenspace {
            annihilator: annihilator.clone(),
            polynomial: eigenvalues.iter().fold(ring.one(), |product, e| ring.mul(&product, &power(e))),
            degree: factorisation
                .splitting_degree(&eigenvalues.iter().fold(least.into(), |k: BigUint, e| k.lcm(&e.order))),
            factorisation,
            boundary: None,
        })
    };

    let (near, far): (Vec<_>, Vec<_>) =
        dual_classes(&residues, characteristic, q).into_iter().partition(|class| {
            class.iter().any(|e| is_fixed(&e) || BigUint::from(kept).is_multiple_of(&e.order))
        });
    let near = near.concat();
    let mut first = eigenspace(&near, boundary.degree)?;
    if boundary.divides {
        let fixed = Factorisation::new(&annihilator, n, near.iter().filter(is_fixed))?;
        first.degree = fixed.norm_degree(boundary.degree, &first.degree);
        first.boundary = Some((boundary.degree, fixed));
    }
    [Ok(first)].into_iter().chain(far.iter().map(|class| eigenspace(class, 1))).collect()
}

impl Eigenspace {
    pub(crate) fn rank(&self) -> usize {
        self.polynomial.degree().unwrap_or(0)
    }

    /// A basis, in the Jacobian over an extension of degree `k`, a multiple of [`Self::degree`].
    pub(crate) fn basis(&self, jacobian: &Jacobian, k: usize, rng: &mut ChaCha8Rng) -> Result<TorsionBasis> {
        let Factorisation { n, factor, .. } = &self.factorisation;
        let draw = || {
            Quotients::new(jacobian, &self.factorisation, &jacobian.random(rng)?)?.of_frobenius_minus_one(k)
        };
        let basis = TorsionBasis::span(jacobian, *n, self.rank(), factor.degree(), draw)?;
        let found = basis.frobenius.charpoly().unwrap_or_default().into_iter().map(BigInt::from).collect();
        let found = IntegerPoly::new(found).reduce(&Field::prime(n.prime)?);
        certify(found == self.polynomial, "Frobenius on the torsion disagrees with the zeta function")?;
        Ok(basis)
    }

    /// Division by n of the classes that are defined over the field of the punctures.
    pub(crate) fn division<'a>(
        &'a self,
        jacobian: &'a Jacobian,
        basis: &'a TorsionBasis,
        k: usize,
    ) -> Result<Division<'a>> {
        let (a, fixed) = self.boundary.as_ref().ok_or(Error::SelfCheck("division by n was not planned"))?;
        let (cofactor, depth) = self.order(*a);
        Ok(Division {
            space: self,
            jacobian,
            fixed,
            a: *a,
            k,
            cofactor,
            sylow: Sylow::new(jacobian, basis, depth)?,
        })
    }

    /// A number that kills the classes over the extension of degree a, as its part prime to l and the power of l.
    fn order(&self, a: usize) -> (BigInt, usize) {
        let power = IntegerPoly::monomial(1).pow(&a.into(), |f| f.div_rem(&self.annihilator).1);
        let (mut order, mut depth) = (self.annihilator.norm(&power.sub(&IntegerPoly::one())), 0);
        let l = BigInt::from(self.factorisation.n.prime);
        while !order.is_zero() && order.is_multiple_of(&l) {
            (order, depth) = (order / &l, depth + 1);
        }
        (order, depth)
    }
}

/// The norm from degree k down to degree a is surjective, and it is n times an endomorphism. So random classes
/// give multiples of n with known roots, which soon generate the l-part of the group over the smaller field.
pub(crate) struct Division<'a> {
    space: &'a Eigenspace,
    jacobian: &'a Jacobian,
    fixed: &'a Factorisation,
    a: usize,
    k: usize,
    /// Kills the part prime to l over the field of the punctures.
    cofactor: BigInt,
    sylow: Sylow<'a>,
}

impl Divide for Division<'_> {
    fn divide(&mut self, class: &Class, _: usize, degree: usize, rng: &mut ChaCha8Rng) -> Result<Class> {
        let (jacobian, n) = (self.jacobian, BigInt::from(self.fixed.n.value));
        let (cofactor, _) = self.space.order(degree);
        let inverse = if cofactor.is_one() { Some(BigInt::zero()) } else { n.modinv(&cofactor) };
        let part = jacobian.mul(class, &inverse.ok_or(Error::SelfCheck("l divides the part prime to l"))?)?;
        let primary = jacobian.sub(class, &jacobian.mul(&part, &n)?)?;
        for _ in 0..self.space.rank() + 64 {
            if let Some(root) = self.sylow.root(&primary)? {
                return jacobian.add(&part, &root);
            }
            let root =
                Quotients::new(jacobian, self.fixed, &jacobian.random(rng)?)?.of_norm(self.a, self.k)?;
            let mut root = jacobian.mul(&root, &self.cofactor)?;
            // The conjugates of one class often generate everything.
            for _ in 0..self.fixed.factor.degree().min(self.a) {
                self.sylow.insert(&root)?;
                root = jacobian.frobenius(&root, 1);
            }
        }
        Err(Error::Unlucky("division by n"))
    }
}
