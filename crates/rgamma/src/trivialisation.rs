//! One cover on which the cohomology of several sheaves, and the maps between them, are computed.

use curves::{Decomposition, GaloisCover};
use groupcoh::{Extension, ExtensionElement};
use pic::Summand;
use sheaves::{Complex, ComplexMorphism, Gluing};
use zmod::Modulus;

use crate::complex::Total;
use crate::monodromy::{Monodromy, select};
use crate::punctures::Punctures;
use crate::{Error, Induced, Method, Model, Options, RGamma, Result, Support};

/// A Galois cover of an affine open U that trivialises some sheaves and kills their H^1.
///
/// It is the cover by n-th roots of a cover V that trivialises the sheaves: the whole V⟨n⟩ if
/// [`Options::whole_cover`] is set, and otherwise a quotient that is certified to be large enough.
pub struct Trivialisation {
    punctures: Punctures,
    support: Support,
    model: Model,
    /// Absent for cohomology with support in points, which is local.
    monodromy: Option<Monodromy>,
    summands: Vec<Summand>,
    method: Method,
}

/// The ramification of a [`Trivialisation`] above one place.
#[non_exhaustive]
pub struct Ramification<'a> {
    /// The chosen place of V, with its groups.
    pub decomposition: &'a Decomposition,
    /// A generator of the inertia group in Γ, modulo the wild inertia.
    pub generator: &'a ExtensionElement,
    /// The order of the inertia group in Γ.
    pub order: u128,
}

/// The stratification of the terms of some complexes.
pub(crate) fn stratify(
    complexes: &[&Complex],
    support: &Support,
    options: &Options,
) -> Result<(Punctures, Vec<Gluing>, Modulus)> {
    let n = complexes.first().ok_or(Error::Invalid("there is no complex"))?.modulus();
    options.report(|| "the trivialising cover and its ramification".into());
    let sheaves: Vec<_> = complexes.iter().flat_map(|complex| complex.terms()).collect();
    let (punctures, gluings) = Punctures::new(&sheaves, support, options)?;
    Ok((punctures, gluings, n))
}

impl Trivialisation {
    /// A cover for all terms of the given complexes, which live on one curve.
    pub fn new(complexes: &[&Complex], support: &Support, options: &Options) -> Result<Self> {
        let (punctures, gluings, n) = stratify(complexes, support, options)?;
        let (monodromy, factors) = match support {
            Support::In(_) => (None, Vec::new()),
            _ => select(&punctures, &gluings, n, options)
                .map(|(monodromy, factors)| (Some(monodromy), factors))?,
        };
        let method = Method::new(&punctures, monodromy.as_ref(), &factors);
        let summands = factors.into_iter().filter_map(|factor| factor.summand).collect();
        options.report(|| "the complex".into());
        Ok(Self { punctures, support: support.clone(), model: options.model, monodromy, summands, method })
    }

    /// The cohomology of one of the complexes.
    pub fn rgamma(&self, complex: &Complex) -> Result<RGamma> {
        self.result(&self.total(complex)?)
    }

    /// The chain map that a morphism between two of the complexes induces.
    pub fn induced(&self, morphism: &ComplexMorphism) -> Result<Induced> {
        let (source, target) = (self.total(morphism.source())?, self.total(morphism.target())?);
        Induced::new(self.result(&source)?, self.result(&target)?, source.map(&target, morphism)?)
    }

    /// The cover V of the curve.
    pub fn cover(&self) -> &GaloisCover {
        self.punctures.strata.cover()
    }

    /// The summands of H^1(V, μ_n) whose n-th roots give V⟨n⟩. They are kept only with [`Options::whole_cover`].
    pub fn summands(&self) -> &[Summand] {
        &self.summands
    }

    /// The geometric Galois group Γ, as an extension of that of V. Support in points needs none.
    pub fn group(&self) -> Option<&Extension> {
        self.monodromy.as_ref().map(|monodromy| &monodromy.group)
    }

    /// The element of the group of [`Self::cover`] that an element of the quotient of [`Self::group`] is.
    pub fn cover_element(&self, g: usize) -> usize {
        self.punctures.strata.element(g)
    }

    /// The inertia above each place that is removed from the smooth model of the curve.
    pub fn ramification(&self) -> Vec<Ramification<'_>> {
        let Some(monodromy) = &self.monodromy else { return Vec::new() };
        let rows = self.punctures.branches().zip(&monodromy.local).map(|((_, branch), local)| {
            let decomposition = branch.decomposition();
            let (wild, p) =
                (decomposition.wild_inertia().len() as u128, self.cover().base().field().characteristic());
            let mut tame = monodromy.group.element_order(&local.inertia);
            while tame.is_multiple_of(p.into()) {
                tame /= u128::from(p);
            }
            Ramification { decomposition, generator: &local.inertia, order: tame * wild }
        });
        rows.collect()
    }

    /// The sizes of the cover.
    pub fn method(&self) -> &Method {
        &self.method
    }

    fn total(&self, complex: &Complex) -> Result<Total<'_>> {
        Total::new(&self.punctures, self.monodromy.as_ref(), complex, &self.support, self.model)
    }

    fn result(&self, total: &Total) -> Result<RGamma> {
        Ok(RGamma { frobenius: total.frobenius()?, method: self.method.clone() })
    }
}
