//! Morphisms of sheaves.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use curves::Place;
use zmod::Hom;

use crate::cover::Cover;
use crate::linear::Solutions;
use crate::prescribed::{Above, Reading, readings};
use crate::scheme::ClosedPoint;
use crate::sheaf::View;
use crate::stalk::Stalk;
use crate::{Error, Result, Sheaf};

/// A map of stalks that does not follow from the map of generic fibres.
#[derive(Clone, Debug)]
pub struct StalkMap {
    at: Place,
    rows: Vec<Vec<i64>>,
    above: Option<Above>,
}

impl StalkMap {
    /// The map at the point under `at`, by the rows of its matrix.
    ///
    /// At a smooth point, a stalk that is simply the inertia invariants has the coordinates of the generic
    /// fibre. Any other stalk has those in which it was given or computed.
    pub fn new(at: Place, rows: Vec<Vec<i64>>) -> Self {
        Self { at, rows, above: None }
    }

    /// Restricts the places of the source's cover at which the inertia invariants are taken.
    #[must_use]
    pub fn above(self, above: Above) -> Self {
        Self { above: Some(above), ..self }
    }
}

/// A morphism of sheaves on one curve: a map of generic fibres, and maps of stalks that fit it.
///
/// Sheaves on different covers are compared on their compositum. [`Self::source`] and [`Self::target`]
/// remember it, so that all that is built from them agrees with the morphism.
#[derive(Clone)]
pub struct Morphism {
    source: Sheaf,
    target: Sheaf,
    cover: Cover,
    generic: Hom,
    /// At the singular points and those where the source or target lists its stalk.
    stalks: Arc<BTreeMap<Place, Hom>>,
}

/// The source and target of a morphism to be, on a common cover.
struct Ends<'a> {
    source: View<'a>,
    target: View<'a>,
    generic: &'a Hom,
}

impl<'a> Ends<'a> {
    fn new(source: &'a Sheaf, target: &'a Sheaf, cover: &Cover, generic: &'a Hom) -> Result<Self> {
        let ends = Self { source: source.view(cover)?, target: target.view(cover)?, generic };
        if ends.source.fibre.intertwines(generic, &ends.target.fibre) {
            Ok(ends)
        } else {
            Err(Error::NotEquivariant)
        }
    }

    /// The two stalks, both with their maps to the generic fibre of the target.
    fn stalks(&self, point: &ClosedPoint) -> Result<(Stalk, Stalk)> {
        Ok((self.source.stalk(point)?.followed_by(self.generic), self.target.stalk(point)?))
    }

    fn deduce(&self, point: &ClosedPoint) -> Result<Hom> {
        let (source, target) = self.stalks(point)?;
        match source.maps_to(&target, point) {
            Solutions::One(map) => Ok(map),
            Solutions::None => Err(Error::NoStalkMap(point.degree())),
            Solutions::Several => Err(Error::AmbiguousStalkMap(point.degree())),
        }
    }
}

/// Whether `map` commutes with Frobenius and with the gluing maps of two stalks over one generic fibre.
fn fits(map: &Hom, source: &Stalk, target: &Stalk) -> bool {
    map.compose(source.frobenius()) == target.frobenius().compose(map)
        && source.maps().iter().zip(target.maps()).all(|(phi, psi)| psi.compose(map) == *phi)
}

impl Morphism {
    /// The morphism with the given map of generic fibres.
    ///
    /// The maps of stalks follow from it, except where the target has sections supported at a point; there
    /// they may have to be given. If the covers differ and share a part, that part is identified in the first
    /// way for which the maps are a morphism.
    ///
    /// # Errors
    /// [`Error::NotEquivariant`] or [`Error::NoStalkMap`] if there is no such morphism, and
    /// [`Error::AmbiguousStalkMap`] if there are several.
    pub fn new(source: &Sheaf, target: &Sheaf, generic: &Hom, stalk_maps: &[StalkMap]) -> Result<Self> {
        Sheaf::check_comparable(&[source, target])?;
        if generic.source() != source.generic_module() || generic.target() != target.generic_module() {
            return Err(Error::Mismatch("the map does not go from one generic fibre to the other"));
        }
        let mut given = BTreeMap::new();
        for map in stalk_maps {
            let point = source.scheme().point(&map.at).ok_or(Error::RemovedPoint)?;
            if given.insert(point.key().clone(), map).is_some() {
                return Err(Error::Mismatch("two maps of stalks are given at one point"));
            }
        }
        let mut error = Error::Identification;
        for cover in source.context()?.joins(target.context()?)? {
            match Self::on_cover(source, target, &cover, generic, &given) {
                Ok(morphism) => return Ok(morphism),
                Err(next) if matches!(error, Error::Identification | Error::NotEquivariant) => error = next,
                Err(_) => {}
            }
        }
        Err(error)
    }

    fn on_cover(
        source: &Sheaf,
        target: &Sheaf,
        cover: &Cover,
        generic: &Hom,
        given: &BTreeMap<Place, &StalkMap>,
    ) -> Result<Self> {
        let ends = Ends::new(source, target, cover, generic)?;
        let mut read = BTreeMap::new();
        for point in source.scheme().points_under(given.keys().cloned()) {
            read.insert(
                point.key().clone(),
                read_stalk_map(source, target, cover, &ends, &point, given[point.key()])?,
            );
        }
        Self::from_parts(source, target, cover, generic, |point| {
            read.remove(point.key()).map_or_else(|| ends.deduce(point), Ok)
        })
    }

    /// The morphism with the given maps, which the program has computed and which are checked here.
    pub(crate) fn from_parts(
        source: &Sheaf,
        target: &Sheaf,
        cover: &Cover,
        generic: &Hom,
        mut stalk_map: impl FnMut(&ClosedPoint) -> Result<Hom>,
    ) -> Result<Self> {
        let defect = Error::Defect("computed maps are no morphism of sheaves");
        let ends = Ends::new(source, target, cover, generic).map_err(|_| defect.clone())?;
        let mut stalks = BTreeMap::new();
        for point in Sheaf::listed_points(&[source, target])? {
            let (map, (from, to)) = (stalk_map(&point)?, ends.stalks(&point)?);
            if !fits(&map, &from, &to) {
                return Err(defect);
            }
            stalks.insert(point.key().clone(), map);
        }
        let (source, target) = (source.within(cover), target.within(cover));
        Ok(Self { source, target, cover: cover.clone(), generic: generic.clone(), stalks: Arc::new(stalks) })
    }

    /// Multiplication by a scalar.
    pub fn scalar(sheaf: &Sheaf, a: u64) -> Result<Self> {
        let (data, a) = (sheaf.data()?, a % sheaf.modulus().get());
        Self::from_parts(sheaf, sheaf, sheaf.context()?, &Hom::scalar(sheaf.generic_module(), a), |point| {
            Ok(Hom::scalar(data.stalk(point)?.module(), a))
        })
    }

    /// The identity.
    pub fn identity(sheaf: &Sheaf) -> Result<Self> {
        Self::scalar(sheaf, 1)
    }

    /// The zero morphism.
    pub fn zero(source: &Sheaf, target: &Sheaf) -> Result<Self> {
        let cover = Sheaf::common_cover(&[source, target])?;
        let generic = Hom::zero(source.generic_module(), target.generic_module());
        Self::from_parts(source, target, &cover, &generic, |point| {
            Ok(Hom::zero(source.data()?.stalk(point)?.module(), target.data()?.stalk(point)?.module()))
        })
    }

    /// The source.
    pub fn source(&self) -> &Sheaf {
        &self.source
    }

    /// The target.
    pub fn target(&self) -> &Sheaf {
        &self.target
    }

    /// The map of generic fibres.
    pub fn generic(&self) -> &Hom {
        &self.generic
    }

    /// Whether the morphism is zero, stalks included.
    pub fn is_zero(&self) -> bool {
        self.generic.is_zero() && self.stalks.values().all(Hom::is_zero)
    }

    /// This morphism after `inner`.
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        if inner.target != self.source {
            return Err(Error::Mismatch("the morphisms cannot be composed"));
        }
        let (cover, generic) =
            (Cover::join([&inner.cover, &self.cover])?, self.generic.compose(&inner.generic));
        Self::from_parts(&inner.source, &self.target, &cover, &generic, |point| {
            Ok(self.stalk_map(point)?.compose(&inner.stalk_map(point)?))
        })
    }

    /// The sum of two morphisms between the same sheaves.
    pub fn add(&self, other: &Self) -> Result<Self> {
        if self.source != other.source || self.target != other.target {
            return Err(Error::Mismatch("the morphisms have different sources or targets"));
        }
        let (cover, generic) = (Cover::join([&self.cover, &other.cover])?, self.generic.add(&other.generic));
        Self::from_parts(&self.source, &self.target, &cover, &generic, |point| {
            Ok(self.stalk_map(point)?.add(&other.stalk_map(point)?))
        })
    }

    /// The opposite morphism.
    #[must_use]
    pub fn neg(&self) -> Self {
        let stalks = self.stalks.iter().map(|(key, map)| (key.clone(), map.neg())).collect();
        Self { generic: self.generic.neg(), stalks: Arc::new(stalks), ..self.clone() }
    }

    pub(crate) fn cover(&self) -> &Cover {
        &self.cover
    }

    /// The same morphism, remembering a cover that dominates its own.
    pub(crate) fn within(&self, cover: &Cover) -> Self {
        let (source, target) = (self.source.within(cover), self.target.within(cover));
        Self { source, target, cover: cover.clone(), ..self.clone() }
    }

    /// The map of stalks at any point.
    pub(crate) fn stalk_map(&self, point: &ClosedPoint) -> Result<Hom> {
        match self.stalks.get(point.key()) {
            Some(map) => Ok(map.clone()),
            None => Ends::new(&self.source, &self.target, &self.cover, &self.generic)?.deduce(point),
        }
    }
}

/// The map of stalks that a user's matrix describes, if all ways to read it agree.
fn read_stalk_map(
    source: &Sheaf,
    target: &Sheaf,
    cover: &Cover,
    ends: &Ends,
    point: &ClosedPoint,
    given: &StalkMap,
) -> Result<Hom> {
    let (from, to) = ends.stalks(point)?;
    // The inclusion in the generic fibre, for a stalk that is written in its coordinates.
    let inclusion = |sheaf: &Sheaf, view: &View| -> Result<Option<Hom>> {
        let listed = point.is_singular() || sheaf.data()?.stalks.contains_key(point.key());
        Ok(if listed { None } else { Some(view.stalk(point)?.maps()[0].clone()) })
    };
    let (before, after) = (inclusion(source, &ends.source)?, inclusion(target, &ends.target)?);
    let columns = before.as_ref().map_or(from.module(), Hom::target);
    let matrix = Hom::new(columns, after.as_ref().map_or(to.module(), Hom::target), &given.rows)?;

    let mut valid: Vec<(Reading, Hom)> = Vec::new();
    for reading in readings(cover, source.data()?, point, 0, given.above.as_ref())? {
        // A stalk's own automorphisms make up for the other geometric points of a place.
        if valid.iter().any(|(known, _)| known.place == reading.place) {
            continue;
        }
        let moved = |view: &View, inclusion: &Hom| view.fibre.act(reading.element).compose(inclusion);
        let map =
            before.as_ref().map_or_else(|| matrix.clone(), |phi| matrix.compose(&moved(&ends.source, phi)));
        let map = after.as_ref().map_or(Some(map.clone()), |psi| map.lift(&moved(&ends.target, psi)));
        valid.extend(map.filter(|map| fits(map, &from, &to)).map(|map| (reading, map)));
    }
    let (first, map) = valid.first().ok_or(Error::NoStalkMap(point.degree()))?;
    // Rescaling a skyscraper makes up for a change of place that acts by a scalar.
    let is_rescaled = |reading: &Reading| {
        let weil = cover.weil();
        let change = ends.source.fibre.act(weil.mul(reading.element, weil.inv(first.element)));
        target.generic_module().is_zero() && crate::linear::is_one_scalar(&[change])
    };
    if valid.iter().all(|(reading, other)| other == map || is_rescaled(reading)) {
        Ok(map.clone())
    } else {
        Err(Error::AmbiguousPlace)
    }
}

impl fmt::Debug for Morphism {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Morphism"))
            .field("generic", &self.generic)
            .field("stalks", &self.stalks.values().collect::<Vec<_>>())
            .finish_non_exhaustive()
    }
}
