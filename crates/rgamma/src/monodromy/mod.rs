//! The group Γ = Aut(V⟨n⟩|U), or the quotient of it that some sheaves see, with Frobenius and the local groups.

mod comparison;
mod eigenvalues;
mod factor;
mod selection;

use groupcoh::{Extension, ExtensionElement, Representation};
use sheaves::Branch;
use zmod::{Hom, Module, Modulus};

pub(crate) use self::comparison::{Comparison, compare};
use self::factor::Corrections;
pub(crate) use self::factor::Factor;
pub(crate) use self::selection::{plans, select};
use crate::Result;
use crate::punctures::Punctures;

/// The fibre product over G of the groups of several summands.
pub(crate) struct Monodromy {
    pub(crate) group: Extension,
    /// The g such that Φ acts on V as g times the Frobenius element of the cover. It is 1 unless Φ was replaced.
    pub(crate) offset: usize,
    /// Conjugation by Φ, on the kernel and on the lifts of the generators of G.
    pub(crate) conjugation: (Hom, Vec<ExtensionElement>),
    /// For each branch of a puncture.
    pub(crate) local: Vec<LocalGroup>,
}

/// The decomposition group of a branch of degree δ, modulo wild inertia.
pub(crate) struct LocalGroup {
    /// A generator of the tame inertia.
    pub(crate) inertia: ExtensionElement,
    /// The γ such that γ Φ^δ is a Frobenius element.
    pub(crate) frobenius: ExtensionElement,
}

impl Monodromy {
    pub(crate) fn new(punctures: &Punctures, n: Modulus, factors: &[Factor]) -> Result<Self> {
        let group = punctures.strata.group();
        let count = group.generators().len();
        let sum = Sum::new(n, factors)?;
        let mut conjugations = (0..=count).map(|i| sum.conjugation(i)).collect::<Result<Vec<_>>>()?;
        let frobenius = conjugations.remove(count);
        let kernel = Representation::new(group, sum.merge.target(), conjugations)?;

        // [g] Φ^δ a = a' [g] Φ^δ.
        let moved = |g: usize, degree: usize, a: Vec<u64>| {
            let a = (0..degree).fold(a, |a, _| frobenius.apply(&a));
            ExtensionElement { kernel: kernel.action(g).apply(&a), quotient: g }
        };
        let defect = |g, i| {
            moved(group.mul(g, group.generators()[i]), 0, sum.element(|c| &c.relations[g * count + i])).kernel
        };
        let conjugate = |(i, &s)| moved(punctures.conjugate(s), 1, sum.element(|c| &c.conjugates[i]));
        let local = |(index, (_, branch))| {
            let (tame, g) = punctures.local_elements(branch);
            LocalGroup {
                inertia: moved(tame, 0, sum.element(|c| &c.inertia[index])),
                frobenius: moved(
                    g,
                    branch.decomposition().base_place().degree(),
                    sum.element(|c| &c.frobenius[index]),
                ),
            }
        };
        Ok(Self {
            group: Extension::new(kernel.clone(), defect)?,
            offset: 0,
            local: punctures.branches().enumerate().map(local).collect(),
            conjugation: (frobenius.clone(), group.generators().iter().enumerate().map(conjugate).collect()),
        })
    }

    /// The γ such that γ Φ^j is [g] Φ^j a.
    fn element(&self, (g, j): (usize, usize), a: Vec<u64>) -> ExtensionElement {
        let a = (0..j).fold(a, |a, _| self.conjugation.0.apply(&a));
        ExtensionElement { kernel: self.group.kernel().action(g).apply(&a), quotient: g }
    }

    /// Φ x Φ^-1.
    fn conjugate(&self, x: &ExtensionElement) -> ExtensionElement {
        let (on_kernel, on_generators) = &self.conjugation;
        let start = ExtensionElement { kernel: on_kernel.apply(&x.kernel), quotient: 0 };
        let word = self.group.quotient().word(x.quotient);
        word.into_iter().fold(start, |product, i| self.group.mul(&product, &on_generators[i]))
    }

    /// The x' such that x Φ^j = x' (γ Φ)^j.
    fn rewritten(&self, x: &ExtensionElement, j: usize, gamma: &ExtensionElement) -> ExtensionElement {
        let norm =
            (0..j).fold(self.group.identity(), |norm, _| self.group.mul(gamma, &self.conjugate(&norm)));
        self.group.mul(x, &self.group.inv(&norm))
    }

    /// The same group, with γ Φ in the place of Φ.
    fn rebased(&self, punctures: &Punctures, gamma: &ExtensionElement) -> Self {
        let (group, (on_kernel, on_generators)) = (&self.group, &self.conjugation);
        let inner = |x| group.mul(&group.mul(gamma, x), &group.inv(gamma));
        let local = |(local, (_, branch)): (&LocalGroup, (_, &Branch))| LocalGroup {
            inertia: local.inertia.clone(),
            frobenius: self.rewritten(&local.frobenius, branch.decomposition().base_place().degree(), gamma),
        };
        Self {
            group: group.clone(),
            offset: group.quotient().mul(gamma.quotient, self.offset),
            conjugation: (
                group.kernel().action(gamma.quotient).compose(on_kernel),
                on_generators.iter().map(inner).collect(),
            ),
            local: self.local.iter().zip(punctures.branches()).map(local).collect(),
        }
    }
}

/// The sum of the kernels of the factors, in which summands for different primes share their generators.
struct Sum<'a> {
    factors: &'a [Factor],
    merge: Hom,
    split: Hom,
}

impl<'a> Sum<'a> {
    fn new(n: Modulus, factors: &'a [Factor]) -> Result<Self> {
        let orders = factors.iter().flat_map(|factor| factor.module().orders()).copied().collect();
        let (merge, split) = Module::new(n, orders)?.normalised();
        Ok(Self { factors, merge, split })
    }

    fn conjugation(&self, index: usize) -> Result<Hom> {
        self.diagonal(self, self.factors.iter().map(|factor| &factor.conjugations[index]))
    }

    /// The map from another sum that has the given blocks between their first factors.
    fn diagonal<'b>(&self, source: &Sum, blocks: impl Iterator<Item = &'b Hom>) -> Result<Hom> {
        let (mut entries, mut row, mut column) = (Vec::new(), 0, 0);
        for block in blocks {
            entries.extend(block.entries().map(|(i, j, a)| (row + i, column + j, a)));
            (row, column) = (row + block.target().generators(), column + block.source().generators());
        }
        let map = Hom::from_entries(source.merge.source(), self.merge.source(), entries)?;
        Ok(self.merge.compose(&map.compose(&source.split)))
    }

    fn element(&self, part: impl Fn(&'a Corrections) -> &'a Vec<u64>) -> Vec<u64> {
        let mut element = Vec::with_capacity(self.merge.source().generators());
        for factor in self.factors {
            match &factor.corrections {
                Some(corrections) => element.extend(part(corrections)),
                None => element.resize(element.len() + factor.module().generators(), 0),
            }
        }
        self.merge.apply(&element)
    }
}
