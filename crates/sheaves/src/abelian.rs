//! Kernels, images and cokernels, which are computed on the generic fibre and on each stalk.

use std::collections::BTreeMap;

use curves::Place;
use zmod::Hom;

use crate::fibre::Fibre;
use crate::sheaf::Data;
use crate::stalk::{Stalk, restrict};
use crate::{Error, Morphism, Result, Sheaf};

/// The endomorphism of a quotient that an endomorphism induces.
fn induce(endomorphism: &Hom, projection: &Hom) -> Result<Hom> {
    projection.compose(endomorphism).descend(projection).ok_or(Error::Defect("a submodule is not stable"))
}

impl Morphism {
    /// The inclusion of the kernel in the source.
    pub fn kernel(&self) -> Result<Self> {
        self.subsheaf(self.source(), Hom::kernel)
    }

    /// The factorisation through the image: a surjection from the source, and an inclusion in the target.
    pub fn image(&self) -> Result<(Self, Self)> {
        let inclusion = self.subsheaf(self.target(), |map| map.image().1)?;
        let onto = |map: &Hom, into: &Hom| map.lift(into).ok_or(Error::Defect("a map misses its image"));
        let generic = onto(self.generic(), inclusion.generic())?;
        let surjection =
            Self::from_parts(self.source(), inclusion.source(), self.cover(), &generic, |point| {
                onto(&self.stalk_map(point)?, &inclusion.stalk_map(point)?)
            })?;
        Ok((surjection, inclusion))
    }

    /// The projection of the target onto the cokernel.
    pub fn cokernel(&self) -> Result<Self> {
        let (cover, view) = (self.cover(), self.target().view(self.cover())?);
        let generic = self.generic().cokernel();
        let fibre = Fibre::try_new(cover.weil(), |g| induce(&view.fibre.act(g), &generic))?;
        let mut projections = BTreeMap::<Place, Hom>::new();
        let data = Data::new(cover, fibre).with_stalks(&self.special_points()?, |_, point| {
            let (stalk, projection) =
                (view.stalk(point)?.followed_by(&generic), self.stalk_map(point)?.cokernel());
            let maps = stalk.maps().iter().map(|map| map.descend(&projection)).collect::<Option<_>>();
            let frobenius = induce(stalk.frobenius(), &projection)?;
            projections.insert(point.key().clone(), projection);
            Ok(Stalk::new(
                frobenius,
                maps.ok_or(Error::Defect("a gluing map does not pass to the quotient"))?,
            ))
        })?;
        let quotient = Sheaf::new(self.source().scheme(), data);
        Self::from_parts(self.target(), &quotient, cover, &generic, |point| {
            Ok(projections[point.key()].clone())
        })
    }

    /// The inclusion of the subsheaf of `whole` that `submodule` cuts out from each of this morphism's maps.
    fn subsheaf(&self, whole: &Sheaf, submodule: impl Fn(&Hom) -> Hom) -> Result<Self> {
        let (cover, view) = (self.cover(), whole.view(self.cover())?);
        let generic = submodule(self.generic());
        let fibre = Fibre::try_new(cover.weil(), |g| restrict(&view.fibre.act(g), &generic))?;
        let mut inclusions = BTreeMap::<Place, Hom>::new();
        let data = Data::new(cover, fibre).with_stalks(&self.special_points()?, |_, point| {
            let inclusion = submodule(&self.stalk_map(point)?);
            let stalk = view.stalk(point)?.submodule(&inclusion)?;
            let maps = stalk.maps().iter().map(|map| map.lift(&generic)).collect::<Option<_>>();
            inclusions.insert(point.key().clone(), inclusion);
            Ok(Stalk::new(
                stalk.frobenius().clone(),
                maps.ok_or(Error::Defect("a gluing map leaves a subsheaf"))?,
            ))
        })?;
        let part = Sheaf::new(whole.scheme(), data);
        Self::from_parts(&part, whole, cover, &generic, |point| Ok(inclusions[point.key()].clone()))
    }

    fn special_points(&self) -> Result<Vec<crate::ClosedPoint>> {
        Sheaf::special_points(&[self.source(), self.target()])
    }
}
