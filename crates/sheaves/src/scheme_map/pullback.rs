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
            Some(morphism) => {
                let (cover, down) = below.weil().cover().pullback(morphism)?;
                let (weil, curves) = (Weil::new(&cover)?, CurveMap::new(down.morphism(), map.curves.shift()));
                (Cover::new(&weil), Projection::new(&weil, below.weil(), curves, down.group().to_vec())?)
            }
        };
        let special = Sheaf::special_points(sheaves)?;
        let points = map.source.special_points(special.iter().flat_map(|point| map.places_above(point)));
        Ok(Self { map, below, above, projection, points })
    }

    /// The stalk of the inverse image at any point, in the coordinates of the stalk at the point's image.
    pub(super) fn stalk(&self, view: &View, point: &ClosedPoint) -> Result<Stalk> {
        let (image, conjugate) = self.map.image(point)?;
        let stalk = view.stalk(&image)?;
        let maps = (0..point.branches().len()).map(|branch| {
            let at = self.projection.map.push(&self.above.weil().anchor(point, branch)?.point)?;
            stalk
                .map_at(&view.fibre, &image, &at, conjugate)?
                .ok_or(Error::Defect("branches have different images"))
        });
        let frobenius = stalk.frobenius().pow(self.map.residue_degree(point, &image) as u64);
        Ok(Stalk::new(frobenius, maps.collect::<Result<_>>()?))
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
