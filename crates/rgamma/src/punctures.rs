//! Which points the trivialising curve V has to be punctured at.
//!
//! Each puncture adds to the rank of H^1(V, μ_n) and to the degree of its field, so points that change nothing are
//! filled in.

use curves::{Decomposition, Place};
use groupcoh::Representation;
use num_integer::Integer;
use sheaves::{Branch, Gluing, Point, Sheaf, Stratification};

use crate::{Error, Model, Options, Result, Support};

/// How many points are offered as the one puncture that a complete curve needs.
const CANDIDATES: usize = 4;

/// What a point of the stratification contributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// V is punctured above it, and each branch has a local term.
    Puncture,
    /// The inertia fixes nothing, so it has no cohomology and every cocycle is trivial on that of V. Only the stalk
    /// is left.
    Acyclic,
    /// The stalk is the invariants under an inertia group of order prime to n. It cancels the local H^0, and the
    /// local H^1 cuts out exactly the cocycles that are unramified on V.
    Filled,
}

/// A stratification, with the role of each of its points.
pub(crate) struct Punctures {
    pub(crate) strata: Stratification,
    pub(crate) roles: Vec<Role>,
}

impl Punctures {
    pub(crate) fn new(
        sheaves: &[&Sheaf],
        support: &Support,
        options: &Options,
    ) -> Result<(Self, Vec<Gluing>)> {
        let curve = sheaves.first().ok_or(Error::Invalid("there is no sheaf"))?.scheme().curve();
        let extra: Vec<_> = match support {
            Support::In(places) => places.clone(),
            _ => (1..)
                .map(|degree| curve.places_of_degree(degree).take(CANDIDATES).collect::<Vec<_>>())
                .find(|places| !places.is_empty())
                .unwrap_or_default(),
        };
        let strata = Stratification::new(sheaves, &extra)?;
        let gluings =
            sheaves.iter().map(|sheaf| strata.gluing(sheaf)).collect::<std::result::Result<Vec<_>, _>>()?;
        let mut punctures = Self { strata, roles: Vec::new() };

        let literal = options.whole_cover || options.model == Model::Paper;
        let role = |index: usize, point: &Point| {
            let allows = |role| gluings.iter().all(|gluing| punctures.allows(role, index, gluing));
            let supports = |branch: &Branch| matches!(support, Support::In(places) if places.contains(branch.decomposition().base_place()));
            let ramified = point.branches().iter().any(|branch| branch.decomposition().inertia().len() > 1);
            match () {
                () if point.branches().iter().any(supports) || (literal && ramified) => Role::Puncture,
                () if allows(Role::Filled) => Role::Filled,
                () if !literal && allows(Role::Acyclic) => Role::Acyclic,
                () => Role::Puncture,
            }
        };
        let mut roles: Vec<_> =
            punctures.strata.points().iter().enumerate().map(|(index, point)| role(index, point)).collect();

        // U must be affine, and its group needs a base point.
        if !roles.contains(&Role::Puncture) && !matches!(support, Support::In(_)) {
            let cost = |&index: &usize| {
                let decomposition = punctures.strata.points()[index].branches()[0].decomposition();
                let base = decomposition.base_place().degree();
                (
                    decomposition.place().degree(),
                    base * punctures.strata.group().order() / decomposition.inertia().len(),
                )
            };
            let cheapest =
                (0..roles.len()).min_by_key(cost).ok_or(Error::SelfCheck("the curve has no closed point"))?;
            roles[cheapest] = Role::Puncture;
        }
        // The working field has to hold the field of every puncture, which may be shared with another point.
        let points = punctures.strata.points();
        let is_larger = |point: &Point| {
            let degrees = point.branches().iter().map(|branch| branch.decomposition().place().degree());
            point.field().degree() > degrees.fold(1, |lcm, degree| lcm.lcm(&degree))
        };
        let larger =
            points.iter().zip(&roles).find(|(point, role)| **role == Role::Puncture && is_larger(point));
        if let Some((shared, _)) = larger {
            let sharing = points.iter().zip(&mut roles).filter(|(point, _)| point.field() == shared.field());
            sharing.for_each(|(_, role)| *role = Role::Puncture);
        }
        punctures.roles = roles;
        Ok((punctures, gluings))
    }

    /// Whether a point can have a role for a sheaf.
    pub(crate) fn allows(&self, role: Role, index: usize, gluing: &Gluing) -> bool {
        let (point, fibre) = (&self.strata.points()[index], gluing.fibre().geometric());
        let inertia = || point.branches()[0].decomposition().inertia();
        match role {
            Role::Puncture => true,
            Role::Acyclic => {
                point.branches().len() == 1 && fibre.invariants(&self.geometric(inertia())).source().is_zero()
            }
            Role::Filled => {
                gluing.is_direct_image(index)
                    && fibre.module().orders().iter().all(|m| m.gcd(&(inertia().len() as u64)) == 1)
            }
        }
    }

    /// Elements of the cover's group that fix the constants, as elements of the geometric group.
    pub(crate) fn geometric(&self, elements: &[usize]) -> Vec<usize> {
        elements.iter().filter_map(|&g| self.strata.index(g)).collect()
    }

    /// Φ g Φ^-1 in the geometric group.
    pub(crate) fn conjugate(&self, g: usize) -> usize {
        let (cover, frobenius) = (self.strata.cover(), self.strata.cover().frobenius_element());
        self.geometric(&[cover.mul(cover.mul(frobenius, self.strata.element(g)), cover.inv(frobenius))])[0]
    }

    /// The t and g in the geometric group such that t generates the tame inertia of a branch of degree δ, and
    /// g Φ^δ is its Frobenius element.
    pub(crate) fn local_elements(&self, branch: &Branch) -> (usize, usize) {
        let decomposition = branch.decomposition();
        (
            self.geometric_part(decomposition.tame_generator(), 0),
            self.geometric_part(decomposition.frobenius(), decomposition.base_place().degree()),
        )
    }

    /// The h in the geometric group such that h Φ^j is the element (g, j) of the Weil group.
    pub(crate) fn geometric_part(&self, g: usize, j: usize) -> usize {
        let cover = self.strata.cover();
        let inverse = cover.inv(cover.frobenius_element());
        self.geometric(&[(0..j).fold(g, |g, _| cover.mul(g, inverse))])[0]
    }

    /// The largest subgroup of the inertia at a branch whose order is prime to n, in the geometric group.
    pub(crate) fn coprime_inertia(&self, branch: &Branch, n: u64) -> Vec<usize> {
        let mut inertia = self.geometric(branch.decomposition().inertia());
        inertia.retain(|&g| (self.strata.group().element_order(g) as u64).gcd(&n) == 1);
        inertia
    }

    /// The punctures, with their indices among the points.
    pub(crate) fn points(&self) -> impl Iterator<Item = (usize, &Point)> {
        self.strata.points().iter().enumerate().filter(|(index, _)| self.roles[*index] == Role::Puncture)
    }

    /// The branches of the punctures. Everything local is listed in this order.
    pub(crate) fn branches(&self) -> impl Iterator<Item = (&Point, &Branch)> {
        self.points().flat_map(|(_, point)| point.branches().iter().map(move |branch| (point, branch)))
    }

    /// For each of those branches, the index of its point, and its own among the branches there.
    pub(crate) fn positions(&self) -> impl Iterator<Item = (usize, usize)> {
        self.points().flat_map(|(index, point)| (0..point.branches().len()).map(move |b| (index, b)))
    }

    /// The places that are removed from V.
    pub(crate) fn places(&self) -> Vec<Place> {
        let above = |(_, branch): (_, &Branch)| {
            self.strata.cover().morphism().fibre(branch.decomposition().base_place())
        };
        self.branches().flat_map(above).map(|(place, _)| place).collect()
    }

    /// The length at l of the crossed homomorphisms from the fundamental group that are unramified at the filled
    /// points, by the formula of Grothendieck, Ogg and Shafarevich. A cover that yields as many is large enough.
    pub(crate) fn cocycle_length(&self, gluing: &Gluing, l: u64) -> usize {
        let fibre = gluing.fibre().geometric();
        let length = fibre.module().length(l);
        let mut total = length * (2 * self.strata.cover().base().genus() + 1);
        for (point, role) in self.strata.points().iter().zip(&self.roles) {
            for decomposition in point.branches().iter().map(Branch::decomposition) {
                let (drop, swan) = self.conductor(fibre, decomposition, l);
                total += decomposition.base_place().degree()
                    * (swan + if *role == Role::Filled { drop } else { length });
            }
        }
        total - 2 * length
    }

    /// The lengths at l of the tame and the wild part of the Artin conductor.
    pub(crate) fn conductor(&self, fibre: &Representation, at: &Decomposition, l: u64) -> (usize, usize) {
        let drop = |group: &[usize]| match group.len() {
            1 => 0,
            _ => fibre.module().length(l) - fibre.invariants(&self.geometric(group)).source().length(l),
        };
        let wild: usize =
            at.ramification_groups().iter().skip(1).map(|group| group.len() * drop(group)).sum();
        (drop(at.inertia()), wild / at.inertia().len())
    }
}
