//! Stalks that a user prescribes, with gluing maps written at a place of the user's choice.

use curves::{Curve, Place};
use zmod::Hom;

use crate::cover::Cover;
use crate::geometric::CurveMap;
use crate::kinds::arithmetic;
use crate::linear::power;
use crate::scheme::ClosedPoint;
use crate::sheaf::Data;
use crate::stalk::{Stalk, check_gluing_map};
use crate::weil::WeilElement;
use crate::{Error, Result, Sheaf};

/// The places of a cover at which a map may be read.
#[derive(Clone, Debug)]
pub struct Above {
    curve: Curve,
    places: Vec<Place>,
}

impl Above {
    /// The places of the sheaf's cover that lie over the given places of `curve`.
    ///
    /// The curve is the top of a Galois cover from which the sheaf was built, or the source of the map along
    /// which it was pushed forward. In the second case the place is that of the first basis vector.
    pub fn new(curve: &Curve, places: Vec<Place>) -> Self {
        Self { curve: curve.clone(), places }
    }

    /// The map from the top of `cover` to the curve, for a sheaf that `cover` dominates.
    fn map(&self, cover: &Cover, data: &Data) -> Option<CurveMap> {
        if let Some(source) = data.origin.source.as_ref().filter(|source| *source.target() == self.curve) {
            return Some(cover.projection_to(data.fibre.weil())?.map.then(&CurveMap::new(source, 0)));
        }
        let known = cover.projections().iter().find(|known| *known.target.cover().top() == self.curve);
        known.map(|known| known.map.clone())
    }
}

/// A geometric point of the cover over a branch: the element that takes the anchor to it, and its place.
pub(crate) struct Reading {
    pub(crate) element: WeilElement,
    pub(crate) place: Place,
}

/// The geometric points over all conjugates of a branch that `above` allows, by increasing degree of the element.
pub(crate) fn readings(
    cover: &Cover,
    data: &Data,
    point: &ClosedPoint,
    branch: usize,
    above: Option<&Above>,
) -> Result<Vec<Reading>> {
    let (weil, galois) = (cover.weil(), cover.weil().cover());
    let anchor = weil.anchor(point, branch)?;
    // The trivial cover has one place above the point, whatever model of it the user has in mind.
    let above = above.filter(|_| !weil.is_trivial());
    let filter =
        above.map(|above| above.map(cover, data).map(|map| (map, &above.places)).ok_or(Error::NotAbove));
    let filter = filter.transpose()?;
    let allowed: Vec<(usize, Place)> = (0..galois.order())
        .map(|g| (g, galois.act(g, anchor.point.place())))
        .filter(|(_, place)| filter.as_ref().is_none_or(|(map, places)| places.contains(&map.image(place))))
        .collect();
    let mut readings = Vec::new();
    for j in 0..point.branches()[branch].0.degree() {
        let in_degree =
            allowed.iter().filter(|(g, _)| galois.constant_exponent(*g) == j % galois.constant_degree());
        readings
            .extend(in_degree.map(|(g, place)| Reading { element: (*g, j as i64), place: place.clone() }));
    }
    if readings.is_empty() { Err(Error::NotAbove) } else { Ok(readings) }
}

/// The map from a prescribed stalk to the generic fibre, along one branch.
#[derive(Clone, Debug)]
pub struct BranchMap {
    at: Place,
    map: Hom,
    above: Option<Above>,
}

impl BranchMap {
    /// The map along the branch `at`. It may be read at any place of the cover where it makes sense, as long as
    /// all of these give the same sheaf.
    pub fn new(at: Place, map: Hom) -> Self {
        Self { at, map, above: None }
    }

    /// Restricts the places at which the map is read.
    #[must_use]
    pub fn above(self, above: Above) -> Self {
        Self { above: Some(above), ..self }
    }
}

/// One way to read a branch's map: over which conjugate of the point, at which place, and the map at the anchor.
struct Candidate {
    conjugate: i64,
    place: Place,
    map: Hom,
}

impl Sheaf {
    /// The sheaf with its stalk replaced at the one closed point under `at`.
    ///
    /// The new stalk is the module on which the *geometric* Frobenius of the residue field acts by `frobenius`.
    /// There is one map to the generic fibre for each of the point's [places](ClosedPoint::places); none is
    /// needed if the stalk or the fibre is zero.
    ///
    /// # Errors
    /// [`Error::NotInertiaInvariant`] or [`Error::NotFrobeniusEquivariant`] if a map makes sense at no place
    /// that is allowed, and [`Error::AmbiguousPlace`] if it makes sense at several, with different results.
    pub fn with_stalk(&self, at: &[Place], frobenius: &Hom, branches: &[BranchMap]) -> Result<Self> {
        let point = match &self.scheme().points_under(at.iter().cloned())[..] {
            [point] => point.clone(),
            [] if !at.is_empty() => return Err(Error::RemovedPoint),
            points => return Err(Error::NotOnePoint(points.len())),
        };
        let (frobenius, fibre) = (arithmetic(frobenius)?, self.generic_module());
        let fits =
            |branch: &BranchMap| branch.map.source() == frobenius.source() && branch.map.target() == fibre;
        if frobenius.source().modulus() != self.modulus() || !branches.iter().all(fits) {
            return Err(Error::Mismatch("a gluing map must go from the stalk to the generic fibre"));
        }
        let mut data = self.data()?.clone();
        let stalk = if branches.is_empty() && (frobenius.source().is_zero() || fibre.is_zero()) {
            Stalk::punctual(&frobenius, fibre, &point)
        } else {
            read_stalk(&data, &point, &frobenius, branches)?
        };
        data.stalks.insert(point.key().clone(), stalk);

        // The unramified part of the action is an automorphism that moves the maps of all points at once. So it
        // makes up for the choice of a geometric point at one closed point, but not at two.
        let unramified = data.fibre.unramified_part();
        let is_moved = |point: &ClosedPoint| {
            let stalk = &data.stalks[point.key()];
            !stalk.is_equivalent_to(&stalk.followed_by(&unramified), point)
        };
        let listed = self.scheme().points_under(data.stalks.keys().cloned());
        if is_moved(&point) && listed.iter().any(|other| *other != point && is_moved(other)) {
            return Err(Error::AmbiguousGeometricPoint);
        }
        Ok(self.modified(data))
    }
}

/// The stalk that the maps describe, if all ways to read them agree.
fn read_stalk(data: &Data, point: &ClosedPoint, frobenius: &Hom, branches: &[BranchMap]) -> Result<Stalk> {
    let places = point.places();
    let mut candidates = Vec::new();
    for (index, place) in places.iter().enumerate() {
        let given =
            branches.iter().find(|branch| branch.at == *place).filter(|_| branches.len() == places.len());
        candidates.push(read_map(
            data,
            point,
            index,
            frobenius,
            given.ok_or(Error::Branches(places.len()))?,
        )?);
    }

    let unramified = data.fibre.unramified_part();
    let period = period(data, point)?;
    let mut chosen: Option<(Stalk, Vec<&Place>)> = None;
    for conjugate in 0..point.degree() as i64 {
        let over: Vec<Vec<&Candidate>> =
            candidates.iter().map(|all| all.iter().filter(|c| c.conjugate == conjugate).collect()).collect();
        let Some(first) = over.iter().map(|all| all.first().copied()).collect::<Option<Vec<_>>>() else {
            continue;
        };
        let first_maps: Vec<Hom> = first.iter().map(|c| c.map.clone()).collect();
        let (stalk, stalk_places) = chosen.get_or_insert_with(|| {
            (Stalk::new(frobenius.clone(), first_maps.clone()), first.iter().map(|c| &c.place).collect())
        });
        // Changes at different branches compose, so it is enough to change one branch at a time.
        for (index, candidate) in over.iter().enumerate().flat_map(|(i, all)| all.iter().map(move |c| (i, c)))
        {
            let mut maps = first_maps.clone();
            maps[index] = candidate.map.clone();
            let other = Stalk::new(frobenius.clone(), maps);
            let moved = std::iter::successors(Some(other), |other| Some(other.followed_by(&unramified)));
            if !moved.take(period).any(|other| stalk.is_equivalent_to(&other, point)) {
                let one_place =
                    candidates.iter().zip(&*stalk_places).all(|(all, w)| all.iter().all(|c| c.place == **w));
                return Err(if one_place { Error::AmbiguousGeometricPoint } else { Error::AmbiguousPlace });
            }
        }
    }
    chosen
        .map(|(stalk, _)| stalk)
        .ok_or(Error::Mismatch("the places `above` lie over different conjugates of the point"))
}

/// A power of the unramified part that acts on the gluing maps as a power of the stalk's Frobenius.
fn period(data: &Data, point: &ClosedPoint) -> Result<usize> {
    (0..point.branches().len()).try_fold(1, |period, branch| {
        Ok(num_integer::lcm(period, data.fibre.weil().anchor(point, branch)?.point.place().degree()))
    })
}

/// All valid ways to read the map of one branch; there is at least one.
fn read_map(
    data: &Data,
    point: &ClosedPoint,
    branch: usize,
    frobenius: &Hom,
    given: &BranchMap,
) -> Result<Vec<Candidate>> {
    let (fibre, weil) = (&data.fibre, data.fibre.weil());
    let anchor = weil.anchor(point, branch)?;
    let own_frobenius = frobenius.pow((given.at.degree() / point.degree()) as u64);
    let mut candidates = Vec::new();
    let mut error = Error::NotInertiaInvariant;
    for Reading { element, place } in readings(&data.cover, data, point, branch, given.above.as_ref())? {
        let (turns, conjugate) = num_integer::div_rem(element.1, point.degree() as i64);
        let map = fibre.act(weil.inv(element)).compose(&given.map).compose(&power(frobenius, turns));
        match check_gluing_map(&map, &own_frobenius, fibre, &anchor) {
            Ok(()) => candidates.push(Candidate { conjugate, place, map }),
            Err(Error::NotInertiaInvariant) => {}
            Err(other) => error = other,
        }
    }
    if candidates.is_empty() { Err(error) } else { Ok(candidates) }
}
