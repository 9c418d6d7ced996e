//! A direct summand of H^1(U, μ_n) with a basis.

use curves::{Curve, Function, Morphism};
use ff::Embedding;
use zmod::{Hom, Module};

use super::divisors::Divisors;
use super::leading::LeadingTerms;
use super::rational::LinearForms;
use crate::points::Points;
use crate::primary::{Logarithms, PrimePower};
use crate::{Automorphism, Backend, FactoredFunction, Result};

/// The functions f_i of a basis: those of the torsion first, then one for each puncture but the first.
pub(super) enum Functions {
    Rational(LinearForms),
    General(Box<Divisors>),
}

/// A summand of H^1(U, μ_n) over its working field, as a [`Plan`](crate::Plan) computes it.
pub struct Summand {
    pub(super) curve: Curve,
    pub(super) n: PrimePower,
    module: Module,
    field: Embedding,
    backend: Backend,
    pub(super) functions: Functions,
    pub(super) boundary: Option<Punctures>,
}

/// The punctures, and what the basis looks like there.
pub(super) struct Punctures {
    pub(super) points: Points,
    pub(super) logarithms: Logarithms,
    pub(super) terms: Vec<LeadingTerms>,
}

impl Summand {
    pub(super) fn new(
        curve: &Curve,
        n: PrimePower,
        field: Embedding,
        points: Points,
        functions: Functions,
        backend: Backend,
    ) -> Result<Self> {
        let module = Module::free(n.modulus()?, functions.torsion_rank() + points.len().saturating_sub(1));
        let mut summand = Self { curve: curve.clone(), n, module, field, backend, functions, boundary: None };
        if points.len() > 0 {
            summand.measure(points, Logarithms::new(summand.field.target(), n)?)?;
        }
        Ok(summand)
    }

    /// Records the leading terms of the basis at the punctures.
    pub(super) fn measure(&mut self, points: Points, logarithms: Logarithms) -> Result<()> {
        let terms = match &self.functions {
            Functions::Rational(forms) => forms.leading_terms(self.field.target(), &logarithms),
            Functions::General(divisors) => divisors.leading_terms(&logarithms)?,
        };
        self.boundary = Some(Punctures { points, logarithms, terms });
        Ok(())
    }

    /// The summand, as a free module over Z/l^e.
    pub fn module(&self) -> &Module {
        &self.module
    }

    /// The working field, as an extension of the curve's constants.
    pub fn field(&self) -> &Embedding {
        &self.field
    }

    /// The back end that found the basis.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The action of an automorphism that preserves the punctures.
    pub fn action(&self, automorphism: &Automorphism) -> Result<Hom> {
        match (&self.functions, &self.boundary) {
            (Functions::General(divisors), None) => divisors.torsion.action(&divisors.jacobian, automorphism),
            _ => self.lift(automorphism)?.action(),
        }
    }

    /// The map from the curve over the working field, and the functions f_i of the basis on that curve.
    pub fn basis(&self) -> (Morphism, Vec<FactoredFunction>) {
        let base_change = self.curve.base_change(&self.field);
        let function = |i| FactoredFunction::new(base_change.source(), self.factors(i, &base_change));
        let basis = (0..self.module.generators()).map(function).collect();
        (base_change, basis)
    }

    pub(super) fn factors(&self, index: usize, base_change: &Morphism) -> Vec<(Function, i64)> {
        match &self.functions {
            Functions::Rational(forms) => forms.factors(index + 1, base_change),
            Functions::General(divisors) => divisors.factors(index, base_change),
        }
    }
}

impl Functions {
    pub(super) fn torsion_rank(&self) -> usize {
        match self {
            Self::Rational(_) => 0,
            Self::General(divisors) => divisors.torsion.elements.len(),
        }
    }
}
