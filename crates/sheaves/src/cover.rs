//! Common covers: a Galois cover that remembers how it dominates the covers it was made from.
//!
//! Two covers can be identified along their common part in several ways, and a matrix between two generic
//! fibres has a meaning only once one is chosen. So every choice is recorded, and later ones respect it.

use std::sync::Arc;

use curves::{Curve, GaloisCover};

use crate::geometric::CurveMap;
use crate::weil::{Weil, generating_set, span};
use crate::{Error, Result};

/// A map from the chosen component of one cover to that of another, with the map of Galois groups.
#[derive(Clone)]
pub(crate) struct Projection {
    pub(crate) target: Weil,
    pub(crate) map: CurveMap,
    pub(crate) group: Vec<usize>,
}

impl Projection {
    pub(crate) fn identity(weil: &Weil) -> Self {
        Self { target: weil.clone(), map: CurveMap::default(), group: (0..weil.cover().order()).collect() }
    }

    pub(crate) fn then(&self, next: &Self) -> Self {
        let group = self.group.iter().map(|&g| next.group[g]).collect();
        Self { target: next.target.clone(), map: self.map.then(&next.map), group }
    }

    /// The maps that differ from `map` by an automorphism of the target and respect the chosen components.
    pub(crate) fn variants(
        source: &Weil,
        target: &Weil,
        map: CurveMap,
        group: Vec<usize>,
    ) -> Result<Variants> {
        let cover = target.cover();
        let component = map.push_component(source.component())?;
        let twists = (0..cover.order())
            .filter(|&g| target.is_component(component + target.lift(g).1 * target.base_degree()))
            .collect::<Vec<_>>();
        Ok(Variants { first: Self { target: target.clone(), map, group }, twists: twists.into_iter() })
    }

    /// The first of the [`Self::variants`].
    pub(crate) fn new(source: &Weil, target: &Weil, map: CurveMap, group: Vec<usize>) -> Result<Self> {
        Self::variants(source, target, map, group)?.next().ok_or(Error::Defect("a map misses a component"))
    }
}

/// See [`Projection::variants`].
pub(crate) struct Variants {
    first: Projection,
    twists: std::vec::IntoIter<usize>,
}

impl Iterator for Variants {
    type Item = Projection;

    fn next(&mut self) -> Option<Projection> {
        let (g, target) = (self.twists.next()?, &self.first.target);
        if g == 0 {
            return Some(self.first.clone());
        }
        let cover = target.cover();
        let group = (0..cover.order()).map(|h| cover.mul(cover.inv(g), cover.mul(h, g))).collect();
        let map = CurveMap::new(cover.automorphism(g), 0);
        Some(self.first.then(&Projection { target: target.clone(), map, group }))
    }
}

/// A Galois cover with its maps to smaller ones.
#[derive(Clone)]
pub(crate) struct Cover {
    weil: Weil,
    /// The identity comes first. Trivial covers are not listed, unless this is one.
    projections: Arc<Vec<Projection>>,
}

impl Cover {
    pub(crate) fn new(weil: &Weil) -> Self {
        Self { weil: weil.clone(), projections: Arc::new(vec![Projection::identity(weil)]) }
    }

    pub(crate) fn trivial(curve: &Curve) -> Result<Self> {
        Ok(Self::new(&Weil::trivial(curve)?))
    }

    pub(crate) fn weil(&self) -> &Weil {
        &self.weil
    }

    pub(crate) fn projections(&self) -> &[Projection] {
        &self.projections
    }

    /// The recorded map to `target`. All trivial covers count as the base curve.
    pub(crate) fn projection_to(&self, target: &Weil) -> Option<Projection> {
        let recorded = self.projections.iter().find(|projection| projection.target == *target).cloned();
        recorded.or_else(|| {
            let cover = self.weil.cover();
            let (map, group) = (CurveMap::new(cover.morphism(), 0), vec![0; cover.order()]);
            target.is_trivial().then(|| Projection { target: target.clone(), map, group })
        })
    }

    /// Records a map to `other` and all of its maps, unless that contradicts a map already recorded.
    pub(crate) fn dominating(&self, other: &Self, projection: &Projection) -> Option<Self> {
        let mut projections = Vec::clone(&self.projections);
        for next in other.projections.iter().filter(|next| !next.target.is_trivial()) {
            let composite = projection.then(next);
            match projections.iter().find(|known| known.target == next.target) {
                Some(known) if known.group == composite.group && known.map.agrees_with(&composite.map) => {}
                Some(_) => return None,
                None => projections.push(composite),
            }
        }
        Some(Self { weil: self.weil.clone(), projections: Arc::new(projections) })
    }

    /// This cover with the maps of `other` added, if it is already known to dominate it in a way that fits them.
    pub(crate) fn absorb(&self, other: &Self) -> Option<Self> {
        if Arc::ptr_eq(&self.projections, &other.projections) || other.weil.is_trivial() {
            return Some(self.clone());
        }
        self.dominating(other, &self.projection_to(&other.weil)?)
    }

    /// The compositum, once for each identification of the common parts that respects those already made.
    pub(crate) fn joins<'a>(&'a self, other: &'a Self) -> Result<Box<dyn Iterator<Item = Self> + 'a>> {
        if let Some(join) = self.absorb(other).or_else(|| other.absorb(self)) {
            return Ok(Box::new(std::iter::once(join)));
        }
        // The compositum may be the larger cover itself, so only the map to the smaller is free to vary.
        if self.weil.cover().order() < other.weil.cover().order() {
            return other.joins(self);
        }
        let (compositum, [first, second]) = GaloisCover::compositum(self.weil.cover(), other.weil.cover())?;
        let weil = if compositum == *self.weil.cover() { self.weil.clone() } else { Weil::new(&compositum)? };
        let variants = |target: &Weil, down: curves::CoverMap| {
            Projection::variants(&weil, target, CurveMap::new(down.morphism(), 0), down.group().to_vec())
        };
        let half = variants(&self.weil, first)?
            .find_map(|projection| Self::new(&weil).dominating(self, &projection))
            .ok_or(Error::Identification)?;
        Ok(Box::new(variants(&other.weil, second)?.filter_map(move |to| half.dominating(other, &to))))
    }

    /// A common cover of the given ones, of which there is at least one.
    pub(crate) fn join<'a>(covers: impl IntoIterator<Item = &'a Self>) -> Result<Self> {
        let mut covers: Vec<&Self> = covers.into_iter().collect();
        // The largest often dominates the rest already.
        covers.sort_by_key(|cover| std::cmp::Reverse((cover.weil.cover().order(), cover.projections.len())));
        let (first, rest) = covers.split_first().expect("there is a cover");
        rest.iter()
            .try_fold(Self::clone(first), |join, next| join.joins(next)?.next().ok_or(Error::Identification))
    }

    /// The map to a least cover on whose geometric group a representation with the given kernel still lives.
    ///
    /// Any normal subgroup that meets the geometric group inside the kernel may be divided out, since the
    /// degree alone tells its other elements apart. This turns extensions of the constants into twists.
    pub(crate) fn shrink(&self, in_kernel: impl Fn(usize) -> bool) -> Result<Projection> {
        let (weil, cover) = (&self.weil, self.weil.cover());
        let kernel: Vec<usize> = weil.elements().iter().copied().filter(|&g| in_kernel(g)).collect();
        let mut generators = generating_set(cover, &kernel);
        let mut members = span(cover, &generators);
        let mut others: Vec<usize> = (0..cover.order()).filter(|&g| weil.index(g).is_none()).collect();
        others.sort_by_key(|&g| cover.constant_exponent(g));
        for g in others {
            // Commutators are geometric, so `g` must be central modulo the kernel.
            let commutator = |h| cover.mul(cover.mul(g, h), cover.inv(cover.mul(h, g)));
            if members[g] || !(0..cover.order()).all(|h| members[commutator(h)]) {
                continue;
            }
            let larger = span(cover, &[&generators[..], &[g]].concat());
            if weil.elements().iter().filter(|&&h| larger[h]).count() == kernel.len() {
                generators.push(g);
                members = larger;
            }
        }
        let subgroup: Vec<usize> = (0..cover.order()).filter(|&g| members[g]).collect();
        if subgroup.len() == 1 {
            return Ok(Projection::identity(weil));
        }
        if subgroup.len() == cover.order() {
            let map = CurveMap::new(cover.morphism(), 0);
            return Ok(Projection {
                target: Weil::trivial(cover.base())?,
                map,
                group: vec![0; cover.order()],
            });
        }
        let has_this_kernel =
            |known: &&Projection| known.group.iter().map(|&g| g == 0).eq(members.iter().copied());
        if let Some(known) = self.projections.iter().find(has_this_kernel) {
            return Ok(known.clone());
        }
        let (quotient, down) = cover.quotient(&subgroup)?;
        Projection::new(
            weil,
            &Weil::new(&quotient)?,
            CurveMap::new(down.morphism(), 0),
            down.group().to_vec(),
        )
    }
}
