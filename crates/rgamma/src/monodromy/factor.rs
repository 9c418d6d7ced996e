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
        let automorphisms = automorphisms(punctures)?;
        Ok(plan.compute_with(&automorphisms, |summand| {
            let factor = if plan.meets_punctures() {
                let point = |(point, branch): (&Point, &Branch)| {
                    let embedding = branch.point().then(&point.field().extend(summand.field())?);
                    summand.point_above(branch.decomposition().place(), &embedding)
                };
                let points = punctures.branches().map(point).collect::<pic::Result<_>>()?;
                Walk::new(punctures, &summand, &automorphisms, points)?.factor()?
            } else {
                let actions = automorphisms.par_iter().map(|a| summand.action(a));
                Self::from_actions(punctures, &summand, &actions.collect::<pic::Result<Vec<_>>>()?, None)?
            };
            Ok(Self { summand: keep.then_some(summand), ..factor })
        })?)
    }

    fn from_actions(
        punctures: &Punctures,
        summand: &Summand,
        actions: &[Hom],
        corrections: Option<Corrections>,
    ) -> pic::Result<Self> {
        let dual = |action: &Hom| {
            action.dual().inverse().ok_or(pic::Error::SelfCheck("an automorphism is not invertible"))
        };
        let mut conjugations = actions.iter().map(dual).collect::<pic::Result<Vec<_>>>()?;
        if let Some(frobenius) = conjugations.last_mut() {
            let q = punctures.strata.cover().base().field().order();
            *frobenius = frobenius.scale((q % summand.module().modulus().get()).to_u64().unwrap_or(0));
        }
        let (backend, field_degree) = (summand.backend(), summand.field().target().degree());
        Ok(Self { backend, field_degree, summand: None, conjugations, corrections })
    }
}

/// The generators of G, and last Φ.
pub(super) fn automorphisms(punctures: &Punctures) -> pic::Result<Vec<Automorphism>> {
    let (strata, cover) = (&punctures.strata, punctures.strata.cover());
    let generators = strata.group().generators().iter().map(|&s| (strata.element(s), 0));
    let elements = generators.chain([(cover.frobenius_element(), 1)]);
    elements.map(|(g, j)| Automorphism::of_cover(cover, g, j)).collect()
}

/// Compares words in the lifts by where they take a point of the cover.
pub(super) struct Walk<'a> {
    punctures: &'a Punctures,
    summand: &'a Summand,
    /// Of the generators, and last of Φ.
    lifts: Vec<Lift>,
    /// One above each branch.
    pub(super) points: Vec<RootPoint>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(
        punctures: &'a Punctures,
        summand: &'a Summand,
        automorphisms: &[Automorphism],
        points: Vec<RootPoint>,
    ) -> pic::Result<Self> {
        let lifts = automorphisms.par_iter().map(|a| summand.lift(a)).collect::<pic::Result<_>>()?;
        Ok(Self { punctures, summand, lifts, points })
    }

    pub(super) fn factor(&self) -> pic::Result<Factor> {
        let actions = self.lifts.iter().map(Lift::action).collect::<pic::Result<Vec<_>>>()?;
        Factor::from_actions(self.punctures, self.summand, &actions, Some(self.corrections()?))
    }

    fn corrections(&self) -> pic::Result<Corrections> {
        let group = self.punctures.strata.group();
        let mut translates = vec![self.points[0].clone(); group.order()];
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
        let branches: Vec<_> =
            self.punctures.branches().map(|(_, branch)| branch).zip(&self.points).collect();
        let local = |(branch, point)| self.local(branch, point).map(|[t, frobenius]| (t.0, frobenius.0));
        (corrections.inertia, corrections.frobenius) =
            branches.into_par_iter().map(local).collect::<pic::Result<_>>()?;
        Ok(corrections)
    }

    /// The paper's InertiaGroup: the elements that fix a point, up to a change of the local parameter. They are the
    /// tame generator and Frobenius, each as [`Self::carry`] gives it.
    pub(super) fn local(&self, branch: &Branch, point: &RootPoint) -> pic::Result<[(Vec<u64>, u128); 2]> {
        let ((tame, frobenius), module) = (self.punctures.local_elements(branch), self.summand.module());
        let (mut inertia, mut scale) = self.carry(point, (tame, 0), point)?;
        if scale == 0 {
            // l does not divide the ramification index in V, so the inertia above V has to be added.
            inertia = module.add(&inertia, &self.summand.inertia(point)?);
            scale = self.summand.logarithm_modulus()? / u128::from(module.modulus().get());
        }
        let degree = branch.decomposition().base_place().degree();
        Ok([(inertia, scale), self.carry(point, (frobenius, degree), point)?])
    }

    /// The a such that [g] Φ^j a takes one point to another, and the logarithm of the factor by which the n-th root of
    /// the local parameter of the second has to be rescaled for that.
    pub(super) fn carry(
        &self,
        from: &RootPoint,
        element: (usize, usize),
        to: &RootPoint,
    ) -> pic::Result<(Vec<u64>, u128)> {
        let (deck, scale) = self.summand.deck(to, &self.translate(from, element)?)?;
        Ok((self.summand.module().neg(&deck), scale))
    }

    /// Where [g] Φ^j takes a point.
    pub(super) fn translate(&self, point: &RootPoint, (g, j): (usize, usize)) -> pic::Result<RootPoint> {
        let word = self.punctures.strata.group().word(g);
        let mut word = word.into_iter().chain(std::iter::repeat_n(self.lifts.len() - 1, j));
        word.try_fold(point.clone(), |point, lift| self.step(&point, lift))
    }

    fn step(&self, point: &RootPoint, lift: usize) -> pic::Result<RootPoint> {
        self.summand.pull(point, &self.lifts[lift])
    }
}
