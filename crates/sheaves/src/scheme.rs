//! Curves that may be open or singular, described on their smooth projective model.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::Arc;

use curves::{Curve, Place, PlaneCurve};
use ff::{Embedding, Field};

use crate::geometric::GeometricPoint;
use crate::{Error, Result};

/// A closed point of a [`Scheme`]: its degree and its branches, which are places of the smooth model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClosedPoint {
    degree: usize,
    /// Sorted. The integer `j` says that the `q^j`-power of the place's first geometric point lies over
    /// the chosen geometric point of this point.
    branches: Vec<(Place, i64)>,
}

impl ClosedPoint {
    pub(crate) fn smooth(place: &Place) -> Self {
        Self { degree: place.degree(), branches: vec![(place.clone(), 0)] }
    }

    /// The degree of the residue field over `F_q`.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The places of the smooth model that lie over the point, sorted.
    pub fn places(&self) -> Vec<Place> {
        self.branches.iter().map(|(place, _)| place.clone()).collect()
    }

    /// Whether the point has several geometric branches. A cusp has one, and counts as smooth.
    pub fn is_singular(&self) -> bool {
        self.branches.len() > 1 || self.key().degree() > self.degree
    }

    /// The place that stands for the point in tables.
    pub(crate) fn key(&self) -> &Place {
        &self.branches[0].0
    }

    pub(crate) fn branches(&self) -> &[(Place, i64)] {
        &self.branches
    }

    pub(crate) fn branch_index(&self, place: &Place) -> Option<usize> {
        self.branches.binary_search_by(|(branch, _)| branch.cmp(place)).ok()
    }

    /// For each place, the number of its geometric points over one geometric point of this point.
    pub(crate) fn conjugates(&self) -> impl Iterator<Item = usize> {
        self.branches.iter().map(|(place, _)| place.degree() / self.degree)
    }

    /// The chosen geometric point of a branch.
    pub(crate) fn geometric_branch(&self, index: usize) -> Result<GeometricPoint> {
        let (place, j) = &self.branches[index];
        Ok(GeometricPoint::first(place, 0)?.conjugate(j * place.residue_field().source().degree() as i64))
    }

    /// The least `j >= 0` such that `point`, on one of the branches, lies over the `q^j`-power of the chosen
    /// geometric point.
    pub(crate) fn conjugate_under(&self, point: &GeometricPoint) -> Result<i64> {
        let index = self.branch_index(point.place()).expect("the point lies on a branch");
        let step = point.place().residue_field().source().degree() as i64;
        Ok(self.geometric_branch(index)?.distance_to(point) / step % self.degree as i64)
    }
}

/// A geometrically irreducible curve over `F_q`, which may be open and may be singular.
///
/// Étale sheaves do not change under universal homeomorphisms, so the curve is kept as its seminormalisation:
/// a smooth projective curve, some places that are left out, and groups of places that are identified.
#[derive(Clone)]
pub struct Scheme(Arc<Inner>);

struct Inner {
    curve: Curve,
    removed: Vec<Place>,
    singular: Vec<ClosedPoint>,
    /// The index in `singular` of the point under each branch.
    branches: BTreeMap<Place, usize>,
}

impl Scheme {
    fn new(curve: &Curve, mut removed: Vec<Place>, mut singular: Vec<ClosedPoint>) -> Self {
        removed.sort();
        removed.dedup();
        for point in &mut singular {
            point.branches.retain(|(place, _)| removed.binary_search(place).is_err());
            point.branches.sort();
            point.branches.dedup();
        }
        singular.retain(|point| !point.branches.is_empty() && point.is_singular());
        singular.sort_by(|a, b| a.key().cmp(b.key()));
        let branches = (singular.iter().enumerate())
            .flat_map(|(i, point)| point.branches.iter().map(move |(place, _)| (place.clone(), i)))
            .collect();
        Self(Arc::new(Inner { curve: curve.clone(), removed, singular, branches }))
    }

    /// The smooth projective curve itself.
    pub fn smooth(curve: &Curve) -> Self {
        Self::new(curve, Vec::new(), Vec::new())
    }

    /// The closure of a plane curve in the projective plane, singular points included.
    pub fn projective(plane: &PlaneCurve) -> Result<Self> {
        let singular = plane.singularities().iter().map(singular_point).collect::<Result<_>>()?;
        Ok(Self::new(plane.curve(), Vec::new(), singular))
    }

    /// The affine plane curve, singular points included.
    pub fn affine(plane: &PlaneCurve) -> Result<Self> {
        Ok(Self::projective(plane)?.remove(&plane.places_at_infinity()))
    }

    /// The curve without the given places.
    ///
    /// Only these places leave: the other branches of a singular point stay, and stay glued to each other.
    #[must_use]
    pub fn remove(&self, places: &[Place]) -> Self {
        Self::new(self.curve(), [self.removed(), places].concat(), self.0.singular.clone())
    }

    /// The curve in which all geometric points of `places` have become one rational point.
    ///
    /// A branch of a singular point brings the whole point, and its conjugates, with it.
    ///
    /// # Errors
    /// [`Error::RemovedPoint`] if one of the places is left out of the curve.
    pub fn glue(&self, places: &[Place]) -> Result<Self> {
        let mut glued = BTreeSet::new();
        for place in places {
            glued.extend(self.point(place).ok_or(Error::RemovedPoint)?.places());
        }
        let mut singular = self.0.singular.clone();
        singular.retain(|point| !glued.contains(point.key()));
        singular
            .push(ClosedPoint { degree: 1, branches: glued.into_iter().map(|place| (place, 0)).collect() });
        Ok(Self::new(self.curve(), self.0.removed.clone(), singular))
    }

    /// The curve in which some places above one place of the base of `cover` meet, over each of its geometric
    /// points. They must be smooth points, and the cover must not extend the constants.
    pub(crate) fn pinch(&self, cover: &curves::Morphism, places: &[Place]) -> Result<Self> {
        let branches = places.iter().map(|place| (place, cover.residue_map(place)));
        let point = meeting_point(cover.image(&places[0]).degree(), branches)?;
        Ok(Self::new(self.curve(), self.0.removed.clone(), [self.singular_points(), &[point]].concat()))
    }

    /// The smooth projective model.
    pub fn curve(&self) -> &Curve {
        &self.0.curve
    }

    /// The base field `F_q`.
    pub fn field(&self) -> &Field {
        self.0.curve.field()
    }

    /// The places of the smooth model that lie over no point of the curve, sorted.
    pub fn removed(&self) -> &[Place] {
        &self.0.removed
    }

    /// Whether `place` is left out.
    pub fn is_removed(&self, place: &Place) -> bool {
        self.0.removed.binary_search(place).is_ok()
    }

    /// The points with several geometric branches.
    pub fn singular_points(&self) -> &[ClosedPoint] {
        &self.0.singular
    }

    /// The point under a place of the smooth model, or `None` if the place is left out.
    pub fn point(&self, place: &Place) -> Option<ClosedPoint> {
        match self.0.branches.get(place) {
            Some(&index) => Some(self.0.singular[index].clone()),
            None => (!self.is_removed(place)).then(|| ClosedPoint::smooth(place)),
        }
    }

    /// All closed points of the given degree: the smooth ones, then the singular ones.
    pub fn points_of_degree(&self, degree: usize) -> Vec<ClosedPoint> {
        (self.curve().places_of_degree(degree))
            .filter(|place| !self.is_removed(place) && !self.0.branches.contains_key(place))
            .map(|place| ClosedPoint::smooth(&place))
            .chain(self.0.singular.iter().filter(|point| point.degree == degree).cloned())
            .collect()
    }

    /// The points under the given places, sorted and without repeats.
    pub(crate) fn points_under(&self, places: impl IntoIterator<Item = Place>) -> Vec<ClosedPoint> {
        let keys: BTreeSet<Place> = (places.into_iter())
            .map(|place| self.0.branches.get(&place).map_or(place, |&i| self.0.singular[i].key().clone()))
            .collect();
        keys.iter().filter_map(|place| self.point(place)).collect()
    }

    /// The singular points and the points under the given places, sorted and without repeats.
    pub(crate) fn special_points(&self, places: impl IntoIterator<Item = Place>) -> Vec<ClosedPoint> {
        self.points_under(places.into_iter().chain(self.0.singular.iter().map(|point| point.key().clone())))
    }
}

fn singular_point(singularity: &curves::Singularity) -> Result<ClosedPoint> {
    let branches = singularity.branches().iter().map(|branch| (branch.place(), branch.residue_map().clone()));
    meeting_point(singularity.degree(), branches)
}

/// Picks, on each branch of a point with the given residue maps, a geometric point over one and the same point.
fn meeting_point<'a>(
    degree: usize,
    given: impl Iterator<Item = (&'a Place, Embedding)>,
) -> Result<ClosedPoint> {
    let mut branches = Vec::new();
    let mut first = None;
    for (place, residue_map) in given {
        let exponent = GeometricPoint::first(place, 0)?.restrict(&residue_map)?;
        let step = place.residue_field().source().degree() as i64;
        let j = (*first.get_or_insert(exponent) - exponent) / step;
        branches.push((place.clone(), j.rem_euclid(degree as i64)));
    }
    Ok(ClosedPoint { degree, branches })
}

impl PartialEq for Scheme {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&self.0, &other.0);
        Arc::ptr_eq(a, b) || (a.curve == b.curve && a.removed == b.removed && a.singular == b.singular)
    }
}

impl Eq for Scheme {}

impl fmt::Debug for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Scheme"))
            .field("genus", &self.curve().genus())
            .field("removed", &self.0.removed.len())
            .field("singular", &self.0.singular.len())
            .finish()
    }
}
