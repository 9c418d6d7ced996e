//! The preimage of a stratification under a finite map.

use curves::Place;
use ff::Embedding;

use super::{Components, Gluing, Point, Stratification, field_degree};
use crate::cover::Projection;
use crate::geometric::{GeometricPoint, offset};
use crate::{Error, Fibre, Result, SchemeMap, Sheaf, Stalk};

/// Stratifications of both ends of a finite map `X' -> X`.
///
/// The cover `V'` of `X'` is a component of the base change of the cover `V` of `X`, and the points of `X'` are those
/// above the points of `X`. An inverse image has the coordinates of the sheaf that it comes from.
#[derive(Clone)]
pub struct Preimage {
    map: SchemeMap,
    below: Stratification,
    above: Stratification,
    projection: Projection,
    images: Vec<PointImage>,
}

/// Where a point of `X'` goes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PointImage {
    /// The index of the point of `X`.
    pub point: usize,
    /// The `j` such that the chosen geometric point goes to the `q^j`-power of the one that is chosen on `X`.
    pub conjugate: usize,
    /// Where each of its branches goes.
    pub branches: Vec<BranchImage>,
}

/// Where a branch of a point of `X'` goes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BranchImage {
    /// The index of the branch of the point of `X`.
    pub branch: usize,
    /// An element `(g, j)` of the Weil group of `V` that takes the geometric point of that branch to the image of the
    /// geometric point of this one.
    pub carrier: (usize, usize),
}

impl Preimage {
    /// Stratifies the target of a map as [`Stratification::new`] does, with the images of the singular points too.
    ///
    /// # Errors
    /// [`Error::Mismatch`] unless the sheaves live on the target, and the map is finite and adds no constants.
    pub fn new(map: &SchemeMap, sheaves: &[&Sheaf], extra: &[Place]) -> Result<Self> {
        if sheaves.iter().any(|sheaf| sheaf.scheme() != map.target()) {
            return Err(Error::Mismatch("the sheaf does not live on the target of the map"));
        }
        if !map.is_finite() || map.constant_degree() > 1 {
            return Err(Error::Mismatch("the map is not finite, or its source has more constants"));
        }
        let (scheme, mut extra) = (map.source(), extra.to_vec());
        for point in scheme.singular_points() {
            extra.push(map.image(point)?.0.key().clone());
        }
        let below = Stratification::new(sheaves, &extra)?;
        let (common, projection) = map.base_change(&below.down.target)?;
        let weil = common.weil();

        let mut points: Vec<_> = scheme.removed().iter().map(|place| Point::removed(weil, place)).collect();
        for closed in
            scheme.points_under(below.points.iter().flat_map(|point| map.places_above(&point.closed)))
        {
            points.push(match closed.branches().len() {
                1 => Point::with_one_branch(weil, &closed, weil.anchor(&closed, 0)?.point.place(), false),
                _ => Point::in_extension(weil, &closed, field_degree(weil, &closed)?)?,
            });
        }
        points.sort_by(|a, b| a.closed.key().cmp(b.closed.key()));
        let above =
            Stratification { scheme: scheme.clone(), down: Projection::identity(weil), common, points };

        let mut preimage = Self { map: map.clone(), below, above, projection, images: Vec::new() };
        preimage.images =
            preimage.above.points.iter().map(|point| preimage.locate(point)).collect::<Result<_>>()?;
        Ok(preimage)
    }

    fn locate(&self, point: &Point) -> Result<PointImage> {
        let (weil, unlisted) =
            (&self.below.down.target, || Error::Defect("the image of a point is not listed"));
        let images = (0..point.branches.len())
            .map(|branch| self.projection.map.push(&self.above.geometric_point(point, branch)?))
            .collect::<Result<Vec<_>>>()?;
        let under = |image: &GeometricPoint| weil.cover().morphism().image(image.place());
        let first = under(&images[0]);
        let index = (self.below.points.iter())
            .position(|point| point.closed.branch_index(&first).is_some())
            .ok_or_else(unlisted)?;
        let target = &self.below.points[index];
        let branches = images.iter().map(|image| {
            let branch = target.closed.branch_index(&under(image)).ok_or_else(unlisted)?;
            let (g, j) = weil.carrier(&self.below.geometric_point(target, branch)?, image)?;
            Ok(BranchImage { branch, carrier: (g, j as usize) })
        });
        let branches = branches.collect::<Result<Vec<_>>>()?;
        Ok(PointImage { point: index, conjugate: branches[0].carrier.1 % target.degree(), branches })
    }

    /// The stratification of `X`.
    pub fn below(&self) -> &Stratification {
        &self.below
    }

    /// The stratification of `X'`. Its gluing data come from [`Self::gluing`].
    pub fn above(&self) -> &Stratification {
        &self.above
    }

    /// The separable part of the map `V' -> V`.
    pub fn morphism(&self) -> curves::Morphism {
        let identity = || curves::Morphism::identity(self.below.cover().top());
        self.projection.map.morphism().cloned().unwrap_or_else(identity)
    }

    /// The restriction to `V` of an element of the group of `V'`.
    pub fn restrict(&self, element: usize) -> usize {
        self.projection.group[element]
    }

    /// The image of each point of `X'`.
    pub fn images(&self) -> &[PointImage] {
        &self.images
    }

    /// The geometric point of `V'` at a branch of a point of `X'`, with values in an extension of the constants of
    /// `V'`. Unlike those of [`Branch::point`](super::Branch::point), all these points are in their true positions
    /// relative to each other, so that [`BranchImage::carrier`] holds for them.
    pub fn point_above(&self, point: &Point, branch: usize, field: &Embedding) -> Result<Embedding> {
        self.above.geometric_point(point, branch)?.with_values_in(field.target(), self.exponent(field)?)
    }

    /// The same on `V`, at a branch of a point of `X`. The field is still given over the constants of `V'`.
    pub fn point_below(&self, point: &Point, branch: usize, field: &Embedding) -> Result<Embedding> {
        let exponent = self.exponent(field)? + self.projection.map.shift();
        self.below.geometric_point(point, branch)?.with_values_in(field.target(), exponent)
    }

    /// An embedding of the field in the algebraic closure that selects the chosen component of `V'`.
    fn exponent(&self, field: &Embedding) -> Result<i64> {
        Ok(self.above.common.weil().component() - offset(field)?)
    }

    /// The gluing data of the inverse image of a sheaf.
    pub fn gluing(&self, below: &Gluing) -> Result<Gluing> {
        let weil = self.above.common.weil();
        let fibre = Fibre::new(weil, |(g, j)| below.fibre.action(self.restrict(g), j))?;
        let (mut stalks, mut direct_image) = (Vec::new(), Vec::new());
        for (Point { closed, removed, .. }, image) in self.above.points.iter().zip(&self.images) {
            let under = &below.stalks[image.point];
            let stalk = match removed {
                true => Stalk::zero(fibre.module(), closed),
                false => self.map.stalk_above((weil, &self.projection), &below.fibre, under, closed)?,
            };
            direct_image.push(!removed && stalk.is_direct_image(&fibre, closed)?);
            stalks.push(stalk);
        }
        Ok(Gluing { fibre, stalks, direct_image })
    }

    /// The components of the inverse image of a morphism.
    pub fn components(&self, below: &Components) -> Components {
        let stalks = self.images.iter().map(|image| below.stalks[image.point].clone()).collect();
        Components { fibre: below.fibre.clone(), stalks }
    }
}

impl Stratification {
    /// The point of the chosen component of the cover at which the gluing map of a branch is written.
    fn geometric_point(&self, point: &Point, branch: usize) -> Result<GeometricPoint> {
        let weil = &self.down.target;
        match point.removed {
            true => GeometricPoint::first(point.branches[branch].decomposition.place(), weil.component()),
            false => Ok(weil.anchor(&point.closed, branch)?.point.clone()),
        }
    }
}
