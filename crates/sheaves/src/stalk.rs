//! The stalk of a sheaf at a closed point, with its gluing maps.

use zmod::{Hom, Module};

use crate::fibre::Fibre;
use crate::geometric::GeometricPoint;
use crate::linear::{Solutions, adjoin, equivariant_lifts, power, rotation};
use crate::scheme::ClosedPoint;
use crate::weil::Anchor;
use crate::{Error, Result};

/// The stalk of a sheaf at a geometric point over a closed point, and its maps to the generic fibre.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stalk {
    frobenius: Hom,
    maps: Vec<Hom>,
}

impl Stalk {
    pub(crate) fn new(frobenius: Hom, maps: Vec<Hom>) -> Self {
        Self { frobenius, maps }
    }

    /// The stalk that maps to zero in `fibre` along every branch.
    pub(crate) fn punctual(frobenius: &Hom, fibre: &Module, point: &ClosedPoint) -> Self {
        Self::new(frobenius.clone(), vec![Hom::zero(frobenius.source(), fibre); point.branches().len()])
    }

    pub(crate) fn zero(fibre: &Module, point: &ClosedPoint) -> Self {
        Self::punctual(&Hom::identity(&Module::zero(fibre.modulus())), fibre, point)
    }

    /// The stalk of `j_* L`: the inertia invariants, summed over the geometric branches.
    pub(crate) fn of_direct_image(fibre: &Fibre, point: &ClosedPoint) -> Result<Self> {
        let mut inclusions = Vec::new();
        let mut rotations = Vec::new();
        for (branch, conjugates) in point.conjugates().enumerate() {
            let (inclusion, frobenius) = if fibre.weil().is_trivial() {
                (Hom::identity(fibre.module()), fibre.action(0, (conjugates * point.degree()) as i64))
            } else {
                let anchor = fibre.weil().anchor(point, branch)?;
                let inclusion = fibre.invariants(anchor.decomposition.inertia());
                let frobenius = restrict(&fibre.act(anchor.frobenius()), &inclusion)?;
                (inclusion, frobenius)
            };
            let mut summands = vec![Hom::zero(inclusion.source(), fibre.module()); conjugates];
            summands[0] = inclusion;
            inclusions.push(adjoin(fibre.module(), &summands));
            rotations.push(rotation(&frobenius, conjugates));
        }
        let sources: Vec<Module> = inclusions.iter().map(|map| map.source().clone()).collect();
        let maps = (inclusions.into_iter().enumerate())
            .map(|(j, map)| Hom::from_blocks(&sources, std::slice::from_ref(fibre.module()), [(0, j, map)]))
            .collect();
        Ok(Self::new(Hom::direct_sum(fibre.module().modulus(), &rotations), maps))
    }

    /// The underlying module.
    pub fn module(&self) -> &Module {
        self.frobenius.source()
    }

    /// The *arithmetic* Frobenius of the point's residue field.
    pub fn frobenius(&self) -> &Hom {
        &self.frobenius
    }

    /// The maps to the generic fibre, one for each branch.
    ///
    /// The map of a branch `z` lands in the invariants of the inertia group of the chosen place above `z`, and
    /// turns the power of [`Self::frobenius`] that has the degree of `z` into the Frobenius of that place.
    pub fn maps(&self) -> &[Hom] {
        &self.maps
    }

    /// The same stalk with `map` applied after each gluing map.
    pub(crate) fn followed_by(&self, map: &Hom) -> Self {
        Self::new(self.frobenius.clone(), self.maps.iter().map(|gluing| map.compose(gluing)).collect())
    }

    /// A submodule that Frobenius preserves, with the restrictions of the gluing maps.
    pub(crate) fn submodule(&self, inclusion: &Hom) -> Result<Self> {
        let maps = self.maps.iter().map(|map| map.compose(inclusion)).collect();
        Ok(Self::new(restrict(&self.frobenius, inclusion)?, maps))
    }

    /// The gluing maps of all geometric branches together. Its kernel is the sections supported at the point.
    pub(crate) fn specialisation(&self, point: &ClosedPoint) -> Hom {
        let conjugates = self.maps.iter().zip(point.conjugates()).flat_map(|(map, conjugates)| {
            std::iter::successors(Some(map.clone()), |map| Some(map.compose(&self.frobenius)))
                .take(conjugates)
        });
        Hom::stack(self.module(), conjugates)
    }

    /// The maps to `target` that commute with Frobenius and with the gluing maps, which have one target.
    pub(crate) fn maps_to(&self, target: &Self, point: &ClosedPoint) -> Solutions {
        let (wanted, along) = (self.specialisation(point), target.specialisation(point));
        equivariant_lifts(&wanted, &along, &self.frobenius, &target.frobenius)
    }

    /// Whether two stalks are isomorphic over the generic fibre.
    ///
    /// By the Krull–Schmidt theorem it is enough that the modules agree and each stalk maps to the other.
    pub(crate) fn is_equivalent_to(&self, other: &Self, point: &ClosedPoint) -> bool {
        let maps = |a: &Self, b: &Self| !matches!(a.maps_to(b, point), Solutions::None);
        self == other || (self.frobenius == other.frobenius && maps(self, other) && maps(other, self))
    }

    /// Whether the stalk is that of `j_* L`, at a smooth point.
    pub(crate) fn is_direct_image(&self, fibre: &Fibre, point: &ClosedPoint) -> Result<bool> {
        Ok(!point.is_singular()
            && self.module().size() == Self::of_direct_image(fibre, point)?.module().size()
            && self.maps[0].is_injective())
    }

    /// The gluing map seen at another point `at` of the cover, over one of the branches.
    ///
    /// Its source is the stalk at the `q^j`-power of the chosen geometric point, which the `j`-th power of
    /// Frobenius identifies with this one. The result is `None` if `at` does not lie over that point.
    pub(crate) fn map_at(
        &self,
        fibre: &Fibre,
        point: &ClosedPoint,
        at: &GeometricPoint,
        j: i64,
    ) -> Result<Option<Hom>> {
        let weil = fibre.weil();
        let branch = (point.branch_index(&weil.cover().morphism().image(at.place())))
            .ok_or(Error::Defect("a point of the cover lies over no branch"))?;
        let carrier = weil.carrier(&weil.anchor(point, branch)?.point, at)?;
        let (turns, rest) = num_integer::div_rem(j - carrier.1, point.degree() as i64);
        let map = || fibre.act(carrier).compose(&self.maps[branch]).compose(&power(&self.frobenius, turns));
        Ok((rest == 0).then(map))
    }

    /// Checks the two conditions on the gluing maps.
    pub(crate) fn check(&self, fibre: &Fibre, point: &ClosedPoint) -> Result<()> {
        for (branch, (map, conjugates)) in self.maps.iter().zip(point.conjugates()).enumerate() {
            if !map.is_zero() {
                let anchor = fibre.weil().anchor(point, branch)?;
                check_gluing_map(map, &self.frobenius.pow(conjugates as u64), fibre, &anchor)?;
            }
        }
        Ok(())
    }
}

/// Checks that `map` lands in the inertia invariants and turns `frobenius` into the Frobenius of the anchor.
pub(crate) fn check_gluing_map(map: &Hom, frobenius: &Hom, fibre: &Fibre, anchor: &Anchor) -> Result<()> {
    if anchor.decomposition.inertia().iter().any(|&g| fibre.action(g, 0).compose(map) != *map) {
        return Err(Error::NotInertiaInvariant);
    }
    if fibre.act(anchor.frobenius()).compose(map) != map.compose(frobenius) {
        return Err(Error::NotFrobeniusEquivariant);
    }
    Ok(())
}

/// The restriction of an endomorphism to a submodule that it preserves.
pub(crate) fn restrict(endomorphism: &Hom, inclusion: &Hom) -> Result<Hom> {
    endomorphism.compose(inclusion).lift(inclusion).ok_or(Error::Defect("a submodule is not stable"))
}
