//! The inverse image.

use super::SchemeMap;
use crate::complex::Functor;
use crate::cover::{Cover, Projection};
use crate::fibre::Fibre;
use crate::geometric::CurveMap;
use crate::scheme::ClosedPoint;
use crate::sheaf::{Data, View};
use crate::stalk::Stalk;
use crate::weil::Weil;
use crate::{Error, Morphism, Result, Sheaf};

/// The inverse image of the sheaves of one diagram.
pub(super) struct Pullback<'a> {
    map: &'a SchemeMap,
    /// The common cover of the sheaves.
    pub(super) below: Cover,
    /// A component of its base change to the source, and the map from that.
    pub(super) above: Cover,
    pub(super) projection: Projection,
    /// The points of the source at which all inverse images list their stalks.
    points: Vec<ClosedPoint>,
}

impl SchemeMap {
    /// A component of the base change of a cover of the target, and its map to that cover.
    pub(crate) fn base_change(&self, below: &Weil) -> Result<(Cover, Projection)> {
        let Some(morphism) = self.curves.morphism() else {
            return Ok((Cover::new(below), Projection::identity(below)));
        };
        let (cover, down) = below.cover().pullback(morphism)?;
        let (weil, curves) = (Weil::new(&cover)?, CurveMap::new(down.morphism(), self.curves.shift()));
        Ok((Cover::new(&weil), Projection::new(&weil, below, curves, down.group().to_vec())?))
    }

    /// The stalk of an inverse image at a point, in the coordinates of `stalk`, which is that at the point's image.
    pub(crate) fn stalk_above(
        &self,
        (above, projection): (&Weil, &Projection),
        fibre: &Fibre,
        stalk: &Stalk,
        point: &ClosedPoint,
    ) -> Result<Stalk> {
        let (image, conjugate) = self.image(point)?;
        let maps = (0..point.branches().len()).map(|branch| {
            let at = projection.map.push(&above.anchor(point, branch)?.point)?;
            stalk
                .map_at(fibre, &image, &at, conjugate)?
                .ok_or(Error::Defect("branches have different images"))
        });
        let frobenius = stalk.frobenius().pow(self.residue_degree(point, &image) as u64);
        Ok(Stalk::new(frobenius, maps.collect::<Result<_>>()?))
    }
}

impl<'a> Pullback<'a> {
    pub(super) fn new(map: &'a SchemeMap, sheaves: &[&Sheaf]) -> Result<Self> {
        if *sheaves[0].scheme() != map.target {
            return Err(Error::Mismatch("the sheaf does not live on the target of the map"));
        }
        let mut below = Sheaf::common_cover(sheaves)?;
        let (above, projection) = match map.curves.morphism() {
            None => (below.clone(), Projection::identity(below.weil())),
            Some(_) if below.weil().is_trivial() => {
                below = Cover::trivial(map.target.curve())?;
                let projection =
                    Projection { target: below.weil().clone(), map: map.curves.clone(), group: vec![0] };
                (Cover::trivial(map.source.curve())?, projection)
            }
            Some(_) => map.base_change(below.weil())?,
        };
        let special = Sheaf::special_points(sheaves)?;
        let points = map.source.special_points(special.iter().flat_map(|point| map.places_above(point)));
        Ok(Self { map, below, above, projection, points })
    }

    /// The stalk of the inverse image at any point, in the coordinates of the stalk at the point's image.
    pub(super) fn stalk(&self, view: &View, point: &ClosedPoint) -> Result<Stalk> {
        let stalk = view.stalk(&self.map.image(point)?.0)?;
        self.map.stalk_above((self.above.weil(), &self.projection), &view.fibre, &stalk, point)
    }
}

impl Functor for Pullback<'_> {
    fn sheaf(&self, sheaf: &Sheaf) -> Result<Sheaf> {
        let view = sheaf.view(&self.below)?;
        let degree = self.map.constant_degree() as i64;
        let fibre =
            Fibre::new(self.above.weil(), |(g, j)| view.fibre.action(self.projection.group[g], degree * j))?;
        let data =
            Data::new(&self.above, fibre).with_stalks(&self.points, |_, point| self.stalk(&view, point))?;
        Ok(Sheaf::new(&self.map.source, data))
    }

    fn morphism(&self, morphism: &Morphism, source: &Sheaf, target: &Sheaf) -> Result<Morphism> {
        Morphism::from_parts(source, target, &self.above, morphism.generic(), |point| {
            morphism.stalk_map(&self.map.image(point)?.0)
        })
    }
}
