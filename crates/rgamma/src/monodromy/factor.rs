//! The group of the cover by the n-th roots of one summand of H^1(V, μ_n).

use num_traits::ToPrimitive;
use pic::{Automorphism, Backend, Lift, Plan, RootPoint, Summand};
use rayon::prelude::*;
use sheaves::{Branch, Point};
use zmod::{Hom, Module};

use crate::Result;
use crate::punctures::Punctures;

/// An extension of G by the Cartier dual A of a summand, with Frobenius and the local groups.
///
/// Each generator s_i of G, and Φ, has a chosen lift, and [g] is the product of those along the word of g.
pub(crate) struct Factor {
    pub(crate) backend: Backend,
    pub(crate) field_degree: usize,
    /// Kept only on request, for its table of leading terms is as large as the result.
    pub(crate) summand: Option<Summand>,
    /// Conjugation on A by the generators of G, and last by Φ.
    pub(super) conjugations: Vec<Hom>,
    /// `None` where the summand does not meet the punctures. Then a central power of Frobenius has no fixed point on
    /// A, so the extension splits, and so does it over each decomposition group, uniquely up to conjugacy.
    pub(super) corrections: Option<Corrections>,
}

/// Elements of A, all written to the right of the lifts.
#[derive(Default)]
pub(super) struct Corrections {
    /// [g] s_i = [g s_i] a, at the index g * (number of generators) + i.
    pub(super) relations: Vec<Vec<u64>>,
    /// Φ s_i = [Φ s_i Φ^-1] Φ a.
    pub(super) conjugates: Vec<Vec<u64>>,
    /// For each branch, [t] a generates the tame inertia.
    pub(super) inertia: Vec<Vec<u64>>,
    /// For each branch of degree δ, [g] Φ^δ a is a Frobenius element.
    pub(super) frobenius: Vec<Vec<u64>>,
}

impl Factor {
    /// A.
    pub(super) fn module(&self) -> &Module {
        self.conjugations[0].source()
    }

    pub(crate) fn new(punctures: &Punctures, plan: &Plan, keep: bool) -> Result<Self> {
        let (strata, cover) = (&punctures.strata, punctures.strata.cover());
        let generators = strata.group().generators().iter().map(|&s| (strata.element(s), 0));
        let automorphisms = generators
            .chain([(cover.frobenius_element(), 1)])
            .map(|(g, j)| Automorphism::of_cover(cover, g, j));
        let automorphisms = automorphisms.collect::<pic::Result<Vec<_>>>()?;
        let q = cover.base().field().order();
        Ok(plan.compute_with(&automorphisms, |summand| {
            let (actions, corrections) = if plan.meets_punctures() {
                let lifts =
                    automorphisms.par_iter().map(|a| summand.lift(a)).collect::<pic::Result<Vec<_>>>()?;
                let corrections = Walk { punctures, summand: &summand, lifts: &lifts }.corrections()?;
                (lifts.iter().map(Lift::action).collect::<pic::Result<Vec<_>>>()?, Some(corrections))
            } else {
                (automorphisms.par_iter().map(|a| summand.action(a)).collect::<pic::Result<_>>()?, None)
            };
            let dual = |action: &Hom| {
                action.dual().inverse().ok_or(pic::Error::SelfCheck("an automorphism is not invertible"))
            };
            let mut conjugations = actions.iter().map(dual).collect::<pic::Result<Vec<_>>>()?;
            if let Some(frobenius) = conjugations.last_mut() {
                *frobenius = frobenius.scale((&q % summand.module().modulus().get()).to_u64().unwrap_or(0));
            }
            let (backend, field_degree) = (summand.backend(), summand.field().target().degree());
            Ok(Self { backend, field_degree, summand: keep.then_some(summand), conjugations, corrections })
        })?)
    }
}

/// Compares words in the lifts by where they take a point of the cover.
struct Walk<'a> {
    punctures: &'a Punctures,
    summand: &'a Summand,
    /// Of the generators, and last of Φ.
    lifts: &'a [Lift],
}

impl Walk<'_> {
    fn corrections(&self) -> pic::Result<Corrections> {
        let group = self.punctures.strata.group();
        let branches: Vec<_> = self.punctures.branches().collect();
        let base = self.point(branches[0])?;
        let mut translates = vec![base; group.order()];
        for edge in group.tree() {
            translates[edge.to] = self.step(&translates[edge.from], edge.generator)?;
        }

        let (mut corrections, frobenius) = (Corrections::default(), self.lifts.len() - 1);
        for (g, translate) in translates.iter().enumerate() {
            for (i, &s) in group.generators().iter().enumerate() {
                corrections
                    .relations
                    .push(self.summand.deck(&translates[group.mul(g, s)], &self.step(translate, i)?)?.0);
            }
        }
        for (i, &s) in group.generators().iter().enumerate() {
            let before = self.step(&self.step(&translates[0], frobenius)?, i)?;
            let after = self.step(&translates[self.punctures.conjugate(s)], frobenius)?;
            corrections.conjugates.push(self.summand.deck(&after, &before)?.0);
        }
        (corrections.inertia, corrections.frobenius) =
            branches.par_iter().map(|&branch| self.local(branch)).collect::<pic::Result<_>>()?;
        Ok(corrections)
    }

    /// The paper's InertiaGroup: the elements that fix a point, up to a change of the local parameter.
    fn local(&self, (point, branch): (&Point, &Branch)) -> pic::Result<(Vec<u64>, Vec<u64>)> {
        let (start, module) = (self.point((point, branch))?, self.summand.module());
        let fixing = |g: usize, degree: usize| {
            let word = self
                .punctures
                .strata
                .group()
                .word(g)
                .into_iter()
                .chain(std::iter::repeat_n(self.lifts.len() - 1, degree));
            let end = word.into_iter().try_fold(start.clone(), |point, lift| self.step(&point, lift))?;
            self.summand.deck(&start, &end).map(|(deck, unscaled)| (module.neg(&deck), unscaled))
        };
        let (tame, frobenius) = self.punctures.local_elements(branch);
        let (mut inertia, unscaled) = fixing(tame, 0)?;
        if unscaled {
            // l does not divide the ramification index in V, so the inertia above V has to be added.
            inertia = module.add(&inertia, &self.summand.inertia(&start)?);
        }
        Ok((inertia, fixing(frobenius, branch.decomposition().base_place().degree())?.0))
    }

    fn point(&self, (point, branch): (&Point, &Branch)) -> pic::Result<RootPoint> {
        let embedding = branch.point().then(&point.field().extend(self.summand.field())?);
        self.summand.point_above(branch.decomposition().place(), &embedding)
    }

    fn step(&self, point: &RootPoint, lift: usize) -> pic::Result<RootPoint> {
        self.summand.pull(point, &self.lifts[lift])
    }
}
