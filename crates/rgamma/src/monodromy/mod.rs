//! The group Γ = Aut(V⟨n⟩|U), or the quotient of it that some sheaves see, with Frobenius and the local groups.

mod eigenvalues;
mod factor;
mod selection;

use groupcoh::{Extension, ExtensionElement, Representation};
use zmod::{Hom, Module, Modulus};

use self::factor::Corrections;
pub(crate) use self::factor::Factor;
pub(crate) use self::selection::{plans, select};
use crate::Result;
use crate::punctures::Punctures;

/// The fibre product over G of the groups of several summands.
pub(crate) struct Monodromy {
    pub(crate) group: Extension,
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
            local: punctures.branches().enumerate().map(local).collect(),
            conjugation: (frobenius.clone(), group.generators().iter().enumerate().map(conjugate).collect()),
        })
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
        let (mut entries, mut offset) = (Vec::new(), 0);
        for block in self.factors.iter().map(|factor| &factor.conjugations[index]) {
            entries.extend(block.entries().map(|(i, j, a)| (offset + i, offset + j, a)));
            offset += block.source().generators();
        }
        let module = self.merge.source();
        Ok(self.merge.compose(&Hom::from_entries(module, module, entries)?.compose(&self.split)))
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
