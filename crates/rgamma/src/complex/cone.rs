//! RΓ of one sheaf: the fibre of RΓ(U, L) ⊕ ⊕ F_y → ⊕ RΓ(I_z, M), with Frobenius.
//!
//! The sums run over geometric points. The i-th conjugate of a closed point or branch is identified with the first by
//! Φ^i, so geometric Frobenius shifts i down by one, and wraps around through the point's own Frobenius. There it
//! differs from Φ^-δ by an element γ of Γ, which acts on cochains as the identity up to the homotopy c ↦ c(γ).

use groupcoh::CrossedHomomorphisms;
use sheaves::{Components, Gluing};
use zmod::{Hom, Module};

use super::graded::Summands;
use super::local::LocalTerm;
use crate::monodromy::{LocalGroup, Monodromy};
use crate::punctures::{Punctures, Role};
use crate::{Error, Model, Result, Support};

/// A sheaf has cohomology in degrees below this, in either model.
pub(super) const LENGTH: usize = 4;

/// The name of a summand. Points and branches carry their index and that of the conjugate.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    /// M, in degree 0.
    Fibre,
    /// F_y, in degree 0.
    Stalk(usize, usize),
    /// The crossed homomorphisms, in degree 1.
    Cocycles,
    /// M_P, in degrees 1 and 2.
    Local(usize, usize),
    /// The paper's H^1(I_z, M), in degrees 2 and 3.
    Classes(usize, usize),
}

type Blocks = Vec<(Part, Part, Hom)>;

/// A branch with a local term.
pub(super) struct Attachment<'a> {
    pub(super) term: LocalTerm,
    /// The index of its point, and its own among the branches there.
    pub(super) position: (usize, usize),
    group: Option<&'a LocalGroup>,
}

/// The complex of one sheaf.
pub(super) struct Cone<'a> {
    punctures: &'a Punctures,
    pub(super) gluing: Gluing,
    /// Absent for cohomology with support in points.
    pub(super) global: Option<(&'a Monodromy, CrossedHomomorphisms)>,
    /// The points whose stalks appear.
    pub(super) stalks: Vec<usize>,
    pub(super) branches: Vec<Attachment<'a>>,
    pub(super) terms: [Summands<Part>; LENGTH],
}

impl<'a> Cone<'a> {
    pub(super) fn new(
        punctures: &'a Punctures,
        monodromy: Option<&'a Monodromy>,
        gluing: Gluing,
        support: &Support,
        model: Model,
    ) -> Result<Self> {
        let (points, fibre) = (punctures.strata.points(), gluing.fibre().geometric());
        let global =
            monodromy.map(|monodromy| (monodromy, CrossedHomomorphisms::new(&monodromy.group, fibre)));
        if let Some((_, cocycles)) = &global {
            let complete =
                |&(l, _): &(u64, u32)| cocycles.module().length(l) == punctures.cocycle_length(&gluing, l);
            let fits = punctures
                .roles
                .iter()
                .enumerate()
                .all(|(index, &role)| punctures.allows(role, index, &gluing));
            if !fits || !fibre.module().modulus().prime_powers().iter().all(complete) {
                return Err(Error::Invalid("the sheaf is not one of those that the cover was made for"));
            }
        }
        let counts = |&index: &usize| match support {
            Support::Ordinary => !points[index].is_removed() && punctures.roles[index] != Role::Filled,
            Support::Compact => punctures.roles[index] != Role::Filled,
            Support::In(places) => {
                !points[index].is_removed()
                    && points[index]
                        .branches()
                        .iter()
                        .any(|b| places.contains(b.decomposition().base_place()))
            }
        };
        let stalks: Vec<_> = (0..points.len()).filter(counts).collect();
        let attach = |(order, (index, b)): (usize, (usize, usize))| {
            let term = LocalTerm::new(punctures, gluing.fibre(), &points[index].branches()[b], model)?;
            Ok(Attachment {
                term,
                position: (index, b),
                group: monodromy.map(|monodromy| &monodromy.local[order]),
            })
        };
        let branches = punctures
            .positions()
            .enumerate()
            .filter(|(_, (index, _))| counts(index))
            .map(attach)
            .collect::<Result<Vec<_>>>()?;

        let conjugates = |part: fn(usize, usize) -> Part, module: fn(&LocalTerm) -> &Module| {
            branches.iter().enumerate().flat_map(move |(z, b)| {
                (0..b.term.degree).map(move |i| (part(z, i), module(&b.term).clone()))
            })
        };
        let local = || conjugates(Part::Local, LocalTerm::module);
        let classes =
            || conjugates(Part::Classes, |term| term.classes.target()).filter(|_| model == Model::Paper);
        let stalk = |&y: &usize| {
            let module = gluing.stalk(y).module();
            (0..points[y].degree()).map(move |i| (Part::Stalk(y, i), module.clone()))
        };
        let n = fibre.module().modulus();
        let terms = [
            Summands::new(
                n,
                stalks
                    .iter()
                    .flat_map(stalk)
                    .chain(global.iter().map(|_| (Part::Fibre, fibre.module().clone()))),
            ),
            Summands::new(
                n,
                global.iter().map(|(_, cocycles)| (Part::Cocycles, cocycles.module().clone())).chain(local()),
            ),
            Summands::new(n, local().chain(classes())),
            Summands::new(n, classes()),
        ];
        Ok(Self { punctures, gluing, global, stalks, branches, terms })
    }

    /// The differentials from degrees 0, 1 and 2, and geometric Frobenius in each degree.
    pub(super) fn structure(&self) -> Result<(Vec<Hom>, Vec<Hom>)> {
        let (mut d, mut frobenius): ([Blocks; LENGTH], [Blocks; LENGTH]) = Default::default();
        let mut global = None;
        if let Some((monodromy, cocycles)) = &self.global {
            let fibre = self.gluing.fibre();
            let on_fibre = inverse(&fibre.geometric().action(monodromy.offset).compose(fibre.frobenius()))?;
            let (on_kernel, on_generators) = &monodromy.conjugation;
            let on_cocycles = cocycles.induced(cocycles, on_kernel, on_generators, &on_fibre)?;
            d[0].push((Part::Fibre, Part::Cocycles, cocycles.coboundary()));
            frobenius[0].push((Part::Fibre, Part::Fibre, on_fibre.clone()));
            frobenius[1].push((Part::Cocycles, Part::Cocycles, on_cocycles.clone()));
            global = Some((cocycles, on_fibre, on_cocycles));
        }
        for &y in &self.stalks {
            let degree = self.punctures.strata.points()[y].degree();
            frobenius[0].extend(induced(
                |i| Part::Stalk(y, i),
                degree,
                inverse(self.gluing.stalk(y).frobenius())?,
            ));
        }

        for (z, Attachment { term, position: (y, b), group }) in self.branches.iter().enumerate() {
            let (local, classes) = (|i| Part::Local(z, i), |i| Part::Classes(z, i));
            let on_classes = term.on_classes(&term.frobenius[1], term)?;
            frobenius[1].extend(induced(local, term.degree, term.frobenius[0].clone()));
            frobenius[2].extend(induced(local, term.degree, term.frobenius[1].clone()));
            (2..LENGTH).for_each(|degree| {
                frobenius[degree].extend(induced(classes, term.degree, on_classes.clone()))
            });

            let (stalk, below) = (self.gluing.stalk(*y), self.punctures.strata.points()[*y].degree());
            let (mut gluing, turn) =
                (term.projection.compose(&stalk.maps()[*b]).neg(), inverse(stalk.frobenius())?);
            for i in 0..term.degree {
                if i > 0 && i % below == 0 {
                    gluing = gluing.compose(&turn);
                }
                d[0].push((Part::Stalk(*y, i % below), local(i), gluing.clone()));
                d[1].push((local(i), local(i), term.differential.neg()));
                d[2].extend([
                    (local(i), classes(i), term.classes.neg()),
                    (classes(i), classes(i), Hom::identity(term.classes.target())),
                ]);
            }

            let (Some((cocycles, on_fibre, on_cocycles)), Some(group)) = (&global, group) else { continue };
            let value = |element| term.projection.compose(&cocycles.evaluation(element));
            frobenius[1].push((
                Part::Cocycles,
                local(term.degree - 1),
                term.frobenius[0].compose(&value(&group.frobenius)),
            ));
            let mut restriction = (term.projection.clone(), value(&group.inertia));
            for i in 0..term.degree {
                if i > 0 {
                    restriction = (restriction.0.compose(on_fibre), restriction.1.compose(on_cocycles));
                }
                d[0].push((Part::Fibre, local(i), restriction.0.clone()));
                d[1].push((Part::Cocycles, classes(i), term.classes.compose(&restriction.1)));
                d[1].push((Part::Cocycles, local(i), restriction.1.clone()));
            }
        }
        let differentials =
            self.terms.windows(2).zip(d).map(|(terms, blocks)| terms[0].map(&terms[1], blocks));
        Ok((
            differentials.collect(),
            self.terms.iter().zip(frobenius).map(|(term, blocks)| term.map(term, blocks)).collect(),
        ))
    }

    /// The chain map that a morphism of sheaves induces, in each degree.
    pub(super) fn map(&self, target: &Self, morphism: &Components) -> Result<Vec<Hom>> {
        let mut blocks = vec![(Part::Fibre, Part::Fibre, morphism.fibre.clone())];
        if let (Some((monodromy, source)), Some((_, image))) = (&self.global, &target.global) {
            let (group, identity) = (&monodromy.group, Hom::identity(monodromy.group.kernel().module()));
            let generators: Vec<_> = group.quotient().generators().iter().map(|&s| group.lift(s)).collect();
            blocks.push((
                Part::Cocycles,
                Part::Cocycles,
                source.induced(image, &identity, &generators, &morphism.fibre)?,
            ));
        }
        for &y in &self.stalks {
            let degree = self.punctures.strata.points()[y].degree();
            blocks.extend(
                (0..degree).map(|i| (Part::Stalk(y, i), Part::Stalk(y, i), morphism.stalks[y].clone())),
            );
        }
        for (z, (source, image)) in self.branches.iter().zip(&target.branches).enumerate() {
            let local = image.term.projection.compose(&morphism.fibre.compose(&source.term.section));
            let classes = source.term.on_classes(&local, &image.term)?;
            for i in 0..source.term.degree {
                blocks.push((Part::Local(z, i), Part::Local(z, i), local.clone()));
                blocks.push((Part::Classes(z, i), Part::Classes(z, i), classes.clone()));
            }
        }
        Ok(self
            .terms
            .iter()
            .zip(&target.terms)
            .map(|(from, to)| from.map(to, blocks.iter().cloned()))
            .collect())
    }
}

fn inverse(frobenius: &Hom) -> Result<Hom> {
    frobenius.inverse().ok_or(Error::SelfCheck("Frobenius is not invertible"))
}

/// Geometric Frobenius on the conjugates of a module whose own Frobenius has the given degree.
pub(super) fn induced<K>(
    part: impl Fn(usize) -> K,
    degree: usize,
    own: Hom,
) -> impl Iterator<Item = (K, K, Hom)> {
    (0..degree).map(move |i| match i {
        0 => (part(0), part(degree - 1), own.clone()),
        _ => (part(i), part(i - 1), Hom::identity(own.source())),
    })
}
