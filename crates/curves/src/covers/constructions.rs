//! Galois closures, composita, pull-backs and quotients.

use hashbrown::HashMap;

use super::splitting::split_until;
use crate::error::{Error, Result};
use crate::maps::extension::Extension;
use crate::maps::lifting::Lifts;
use crate::{GaloisCover, Morphism};

/// A map from one Galois cover to another.
#[derive(Clone, Debug)]
pub struct CoverMap {
    morphism: Morphism,
    group: Vec<usize>,
}

impl CoverMap {
    /// The map between the tops.
    pub fn morphism(&self) -> &Morphism {
        &self.morphism
    }

    /// The homomorphism of groups: element `g` of the first cover acts on the pull-backs of functions as
    /// `group()[g]` acts on them in the second.
    pub fn group(&self) -> &[usize] {
        &self.group
    }

    fn identity(cover: &GaloisCover) -> Self {
        Self { morphism: Morphism::identity(cover.top()), group: (0..cover.order()).collect() }
    }

    fn new(source: &GaloisCover, target: &GaloisCover, morphism: Morphism) -> Result<Self> {
        let mut places = source.top().unramified_fibres().map(|mut fibre| fibre.swap_remove(0));
        let free_orbit = |place| {
            let translates = target.translates(&morphism.map_place(&place));
            let index: HashMap<_, _> =
                translates.iter().enumerate().map(|(h, point)| (point.key(), h)).collect();
            (index.len() == target.order()).then_some((place, index))
        };
        let (place, index) = places.find_map(free_orbit).expect("almost all places will do");
        let restrict = |&g: &usize| {
            index.get(&morphism.map_point(&source.automorphism(g).map_point(place.point())).key()).copied()
        };
        let images: Option<Vec<usize>> = source.generators().iter().map(restrict).collect();
        let images = images.ok_or(Error::SelfCheck("an automorphism does not restrict to a subcover"))?;
        Ok(Self { morphism, group: source.homomorphism(target, &images) })
    }
}

impl GaloisCover {
    /// The Galois closure of a separable map, the map from its top to the source, and the subgroup that fixes
    /// the functions on the source.
    ///
    /// # Errors
    /// If the map is inseparable or the closure is past a limit.
    ///
    /// ```
    /// use curves::{Curve, GaloisCover};
    ///
    /// // z^3 = t over F_5, which has no cube root of unity but 1.
    /// let line = Curve::line(&ff::Field::prime(5)?);
    /// let (map, _) = line.extend(&[line.neg(&line.parameter()), line.zero(), line.zero(), line.one()])?;
    /// let (cover, _, subgroup) = GaloisCover::closure(&map)?;
    /// assert_eq!((cover.order(), cover.constant_degree(), subgroup.len()), (6, 2, 2));
    /// # Ok::<(), curves::Error>(())
    /// ```
    pub fn closure(morphism: &Morphism) -> Result<(Self, Morphism, Vec<usize>)> {
        let (straight, to_old, _) = morphism.straighten()?;
        let (up, cover) = split_until(&straight, &straight, |up| Self::discover(&straight.compose(up)))?;
        let fibre = cover.top().unramified_fibres().next().expect("almost all fibres are unramified");
        let images: Vec<_> =
            cover.translates(fibre[0].point()).iter().map(|point| up.map_point(point).key()).collect();
        let subgroup = (0..cover.order()).filter(|&g| images[g] == images[0]).collect();
        Ok((cover, to_old.compose(&up), subgroup))
    }

    /// The least cover that contains two covers of one curve, with its maps to them. If one of the two
    /// contains the other, it is the result: `a` if each does.
    ///
    /// # Errors
    /// If the compositum is past a limit.
    ///
    /// # Panics
    /// If the bases differ.
    pub fn compositum(a: &Self, b: &Self) -> Result<(Self, [CoverMap; 2])> {
        assert_eq!(a.base(), b.base(), "the covers have the same base");
        if a == b {
            return Ok((a.clone(), [CoverMap::identity(a), CoverMap::identity(a)]));
        }
        if a.order() < b.order() {
            return Self::compositum(b, a).map(|(cover, [to_b, to_a])| (cover, [to_a, to_b]));
        }
        let (to_a, to_b) = b.component_over(a.morphism())?;
        if to_a.source() == a.top() {
            return Ok((a.clone(), [CoverMap::identity(a), CoverMap::new(a, b, to_b)?]));
        }
        let cover = Self::known_to_be_galois(&a.morphism().compose(&to_a))?;
        let maps = [CoverMap::new(&cover, a, to_a)?, CoverMap::new(&cover, b, to_b)?];
        Ok((cover, maps))
    }

    /// A component of the pull-back of this cover along any map to its base, with its map to this cover. The
    /// homomorphism of groups is injective.
    ///
    /// # Errors
    /// If the result is past a limit.
    ///
    /// # Panics
    /// If the map does not go to the base.
    pub fn pullback(&self, map: &Morphism) -> Result<(Self, CoverMap)> {
        assert_eq!(map.target(), self.base(), "the map goes to the base");
        let (up, across) = self.component_over(map)?;
        let cover = Self::known_to_be_galois(&up)?;
        let across = CoverMap::new(&cover, self, across)?;
        Ok((cover, across))
    }

    /// The maps from a component of the fibre product with `map` to the source of `map` and to the top.
    fn component_over(&self, map: &Morphism) -> Result<(Morphism, Morphism)> {
        split_until(map, self.morphism(), |up| {
            // The group permutes the candidates transitively, so one decides.
            let map = map.compose(up);
            let lifts = Lifts::new(&map, self.morphism());
            Ok(lifts.candidates.first().and_then(|candidate| lifts.through(candidate)))
        })
    }

    fn known_to_be_galois(morphism: &Morphism) -> Result<Self> {
        Self::discover(morphism)?.ok_or(Error::SelfCheck("a cover that must be Galois lacks an automorphism"))
    }

    /// The curve whose functions are those fixed by some elements of the group, given by the map from the top
    /// to it and its map to the base.
    ///
    /// # Errors
    /// If an equation for the curve is past a limit.
    pub fn fixed_curve(&self, generators: &[usize]) -> Result<(Morphism, Morphism)> {
        let (top, subgroup) = (self.top(), self.subgroup(generators));
        if subgroup.len() == 1 {
            return Ok((Morphism::identity(top), self.morphism().clone()));
        }
        let (mut upper, mut lower) = (self.morphism().clone(), Morphism::identity(self.base()));
        // The trace is onto, so the traces of a basis generate the fixed field.
        let constants =
            (0..self.constant_degree()).map(|k| top.field().pow(&top.field().generator(), k as u64));
        for f in top.basis().iter().flat_map(|w| constants.clone().map(move |c| top.scale(w, &c))) {
            if upper.degree() == subgroup.len() {
                break;
            }
            let trace = subgroup.iter().fold(top.zero(), |sum, &g| top.add(&sum, &self.apply(g, &f)));
            let polynomial = upper.minimal_polynomial(&trace)?;
            if polynomial.len() > 2 {
                let extension = Extension::new(upper.target(), &polynomial)?;
                upper = extension
                    .lift(&upper, &trace)
                    .ok_or(Error::SelfCheck("a function misses its minimal polynomial"))?;
                lower = lower.compose(&extension.morphism);
            }
        }
        Ok((upper, lower))
    }

    /// The cover whose group is the quotient by the subgroup that some elements generate, with the map to it.
    ///
    /// # Errors
    /// If the subgroup is not normal, or as [`Self::fixed_curve`].
    pub fn quotient(&self, generators: &[usize]) -> Result<(Self, CoverMap)> {
        let subgroup = self.subgroup(generators);
        let normalises = |&s: &usize| {
            generators.iter().all(|&g| subgroup.contains(&self.mul(self.mul(s, g), self.inv(s))))
        };
        if !self.generators().iter().all(normalises) {
            return Err(Error::Invalid("the subgroup is not normal"));
        }
        if subgroup.len() == 1 {
            return Ok((self.clone(), CoverMap::identity(self)));
        }
        let (upper, lower) = self.fixed_curve(generators)?;
        let cover = Self::known_to_be_galois(&lower)?;
        let map = CoverMap::new(self, &cover, upper)?;
        Ok((cover, map))
    }
}
