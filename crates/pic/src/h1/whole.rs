//! The whole group over one field, with explicit pairs.

use curves::{Curve, Divisor, Morphism, Place};
use ff::{Element, Embedding};
use zmod::{Hom, Module, Modulus};

use super::summand::Functions;
use super::{Plan, Splitting, Summand};
use crate::{Automorphism, Backend, FactoredFunction, Options, Result};

/// H^1(U, μ_n) with a basis of pairs (D, f), over one field that holds them all.
///
/// The first 2g pairs are a basis of the n-torsion of the Jacobian. Each further one belongs to a geometric puncture
/// P other than the first, P_0: the divisor of its function is P - P_0 modulo n, up to a factor prime to n.
pub struct H1 {
    pub(super) module: Module,
    pub(super) base_change: Morphism,
    /// On the curve over the working field.
    pub(super) punctures: Vec<Place>,
    /// One for each prime power m of n. The basis is the product of their bases, each to the power n/m.
    summands: Vec<Summand>,
}

/// A divisor D on U and a function whose divisor on U is n D.
#[derive(Clone)]
#[non_exhaustive]
pub struct Pair {
    /// The divisor D.
    pub divisor: Divisor,
    /// The function f.
    pub function: FactoredFunction,
}

impl H1 {
    /// The group for the complement of some places in a curve.
    ///
    /// # Errors
    /// When n is not invertible, the back end does not apply, or a size is past a limit.
    pub fn new(curve: &Curve, punctures: &[Place], n: Modulus, options: &Options) -> Result<Self> {
        let mut plans = Plan::for_curve(curve, punctures, n, Splitting::Primes, options)?;
        if plans.len() > 1 {
            Plan::share_field(&mut plans);
        }
        Self::from_plans(curve, punctures, n, &plans)
    }

    /// Takes one plan for each prime, all over one field.
    pub(crate) fn from_plans(curve: &Curve, punctures: &[Place], n: Modulus, plans: &[Plan]) -> Result<Self> {
        let summands = plans.iter().map(|plan| plan.compute(&[])).collect::<Result<Vec<_>>>()?;
        let field =
            summands.first().map_or_else(|| Embedding::identity(curve.field()), |s| s.field().clone());
        let base_change = curve.base_change(&field);
        let mut punctures: Vec<_> =
            punctures.iter().flat_map(|place| base_change.fibre(place)).map(|(place, _)| place).collect();
        punctures.sort();
        punctures.dedup();
        let module = Module::free(n, plans.first().map_or(0, Plan::rank));
        Ok(Self { module, base_change, punctures, summands })
    }

    /// The group, as a free module over Z/n.
    pub fn module(&self) -> &Module {
        &self.module
    }

    /// The map from the curve over the working field, on which the pairs live, to the given curve.
    pub fn base_change(&self) -> &Morphism {
        &self.base_change
    }

    /// The back end that found the basis.
    pub fn backend(&self) -> Backend {
        self.summands.first().map_or(Backend::Rational, Summand::backend)
    }

    /// The function of one element of the basis.
    ///
    /// # Panics
    /// If the index is not below the rank.
    pub fn function(&self, index: usize) -> FactoredFunction {
        assert!(index < self.module.generators(), "no such element of the basis");
        let factors = self.summands.iter().flat_map(|summand| {
            let power = self.cofactor(summand) as i64;
            summand
                .factors(index, &self.base_change)
                .into_iter()
                .map(move |(f, exponent)| (f, exponent * power))
        });
        FactoredFunction::new(self.base_change.source(), factors.collect())
    }

    /// One element of the basis, with its divisor in places. That takes factoring, which [`Self::function`] spares.
    ///
    /// # Panics
    /// If the index is not below the rank.
    pub fn pair(&self, index: usize) -> Pair {
        let (function, n) = (self.function(index), self.module.modulus().get() as i64);
        let divisor = function.divisor();
        let open = divisor.iter().filter(|(place, _)| self.punctures.binary_search(place).is_err());
        Pair {
            divisor: open.map(|(place, multiplicity)| (place.clone(), multiplicity / n)).collect(),
            function,
        }
    }

    /// The action of an automorphism that preserves the punctures.
    pub fn action(&self, automorphism: &Automorphism) -> Result<Hom> {
        let (n, mut entries) = (self.module.modulus(), Vec::new());
        for summand in &self.summands {
            let (local, cofactor) = (summand.module().modulus(), self.cofactor(summand));
            let idempotent = n.mul(cofactor, local.inv(cofactor % local.get()).unwrap_or(0));
            entries.extend(
                summand.action(automorphism)?.entries().map(|(i, j, a)| (i, j, n.mul(a, idempotent))),
            );
        }
        Ok(Hom::from_entries(&self.module, &self.module, entries)?)
    }

    /// The action of arithmetic Frobenius, which raises the coefficients of a function to the power q.
    pub fn frobenius(&self) -> Result<Hom> {
        self.action(&Automorphism::frobenius(self.base_change.target()))
    }

    /// The Weil pairing f_i(D_j)/f_j(D_i) of two of the first 2g pairs, an n-th root of unity in the working field.
    ///
    /// # Panics
    /// If an index is not below 2g.
    pub fn weil_pairing(&self, i: usize, j: usize) -> Element {
        assert!(i.max(j) < 2 * self.base_change.source().genus(), "not a class of the Jacobian");
        let field = self.base_change.source().field();
        self.summands.iter().fold(field.one(), |product, summand| match &summand.functions {
            Functions::General(divisors) => {
                field.mul(&product, &field.pow(&divisors.torsion.pairing(i, j), self.cofactor(summand)))
            }
            Functions::Rational(_) => product,
        })
    }

    fn cofactor(&self, summand: &Summand) -> u64 {
        self.module.modulus().get() / summand.module().modulus().get()
    }
}
