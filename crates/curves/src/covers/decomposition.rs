//! Decomposition, inertia and higher ramification groups.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use hashbrown::HashMap;

use crate::algebra::cached;
use crate::{GaloisCover, Place};

/// The subgroups of the group of a [`GaloisCover`] that belong to a place `w` of the top, each listed in
/// increasing order.
#[derive(Clone, Debug)]
pub struct Decomposition {
    cover: GaloisCover,
    place: Place,
    base_place: Place,
    group: Vec<usize>,
    inertia: Vec<usize>,
    wild_inertia: Vec<usize>,
    tame_generator: usize,
    frobenius: usize,
    ramification_groups: OnceLock<Vec<Vec<usize>>>,
}

impl Decomposition {
    /// The place `w`.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// The place `z` of the base below it.
    pub fn base_place(&self) -> &Place {
        &self.base_place
    }

    /// The decomposition group: the stabiliser of `w`.
    pub fn group(&self) -> &[usize] {
        &self.group
    }

    /// The inertia group `I`, which acts trivially on the residue field.
    pub fn inertia(&self) -> &[usize] {
        &self.inertia
    }

    /// The wild inertia group `P`: the Sylow `p`-subgroup of `I`.
    pub fn wild_inertia(&self) -> &[usize] {
        &self.wild_inertia
    }

    /// An element of `I` that generates a complement of `P`.
    pub fn tame_generator(&self) -> usize {
        self.tame_generator
    }

    /// The first element `s` with `s(h) = h^|k(z)|` modulo `w`: an arithmetic Frobenius.
    pub fn frobenius(&self) -> usize {
        self.frobenius
    }

    /// The groups `G_0 = I, G_1 = P, G_2, ...` of the lower numbering, for as long as they are not trivial.
    /// `G_i` acts trivially on functions modulo the `(i + 1)`-st power of `w`.
    pub fn ramification_groups(&self) -> &[Vec<usize>] {
        cached(&self.ramification_groups, || {
            let (top, uniformiser) = (self.cover.top(), self.place.uniformiser());
            let depth = |&g: &usize| {
                top.valuation(&top.sub(&self.cover.apply(g, uniformiser), uniformiser), &self.place)
            };
            let depths: Vec<Option<i64>> = self.wild_inertia.iter().map(depth).collect();
            let higher = |i: i64| {
                let members =
                    self.wild_inertia.iter().zip(&depths).filter(|(_, depth)| depth.is_none_or(|v| v > i));
                members.map(|(&g, _)| g).collect()
            };
            std::iter::once(self.inertia.clone())
                .chain((1..).map(higher))
                .take_while(|group| group.len() > 1)
                .collect()
        })
        .as_slice()
    }

    /// The coefficient of `w` in the different of the cover, by Hilbert's formula.
    pub fn different_exponent(&self) -> usize {
        self.ramification_groups().iter().map(|group| group.len() - 1).sum()
    }
}

impl GaloisCover {
    /// The groups of a place of the top.
    pub fn decomposition(&self, place: &Place) -> Decomposition {
        let base_place = self.morphism().image(place);
        let step = base_place.field().degree();
        let degree = place.field().degree() / step;
        let twists: HashMap<_, _> =
            (0..degree).map(|j| (place.point().twisted_key((j * step) as i64), j)).collect();
        let powers: Vec<Option<usize>> =
            self.translates(place.point()).iter().map(|point| twists.get(&point.key()).copied()).collect();
        let group: Vec<usize> = (0..self.order()).filter(|&g| powers[g].is_some()).collect();
        let inertia: Vec<usize> = group.iter().copied().filter(|&g| powers[g] == Some(0)).collect();
        let p = self.base().field().characteristic();
        let mut tame = inertia.len();
        while (tame as u64).is_multiple_of(p) {
            tame /= p as usize;
        }
        let order = |g: usize| std::iter::successors(Some(g), |&h| (h != 0).then(|| self.mul(h, g))).count();
        Decomposition {
            wild_inertia: inertia
                .iter()
                .copied()
                .filter(|&g| (inertia.len() / tame).is_multiple_of(order(g)))
                .collect(),
            tame_generator: inertia
                .iter()
                .copied()
                .find(|&g| order(g) == tame)
                .expect("tame inertia is cyclic"),
            frobenius: powers
                .iter()
                .position(|&j| j == Some(1 % degree))
                .expect("Frobenius lifts to the cover"),
            cover: self.clone(),
            place: place.clone(),
            base_place,
            group,
            inertia,
            ramification_groups: OnceLock::new(),
        }
    }

    /// The places of the base at which the cover ramifies, in order.
    pub fn branch_locus(&self) -> Vec<Place> {
        if self.morphism().geometric_degree() == 1 {
            return Vec::new();
        }
        if !self.morphism().preserves_parameter() {
            let different = self.morphism().different().expect("a Galois cover is separable");
            let places: BTreeSet<Place> = different.support().map(|w| self.morphism().image(w)).collect();
            return places.into_iter().collect();
        }
        let (top, ring) = (self.top(), self.top().field().polys());
        let below = self.morphism().constants().map_poly(&self.base().discriminant());
        let below = ring.pow(&below, self.morphism().geometric_degree() as u64);
        let branch = |w: Place| {
            let z = (w.ramification_index() > 1).then(|| self.morphism().image(&w))?;
            (w.ramification_index() > z.ramification_index()).then_some(z)
        };
        let places = top.places_dividing([&ring.div_rem(&top.discriminant(), &below).0]);
        places.into_iter().filter_map(branch).collect::<BTreeSet<_>>().into_iter().collect()
    }
}
