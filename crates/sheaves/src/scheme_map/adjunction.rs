//! The unit `F -> f_* f^* F` and the trace `f_! f^* F -> F`.

use zmod::Hom;

use super::SchemeMap;
use super::direct_image::{DirectImage, Support, restrictions};
use super::pullback::Pullback;
use crate::cover::Projection;
use crate::linear::{Solutions, adjoin, power};
use crate::scheme::ClosedPoint;
use crate::sheaf::View;
use crate::{Complex, ComplexMorphism, Error, Morphism, Result, Sheaf};

/// The complex `f_* f^* C` or `f_! f^* C`, on a cover that is known to dominate that of `C`.
struct RoundTrip<'a> {
    map: &'a SchemeMap,
    pullback: Pullback<'a>,
    pulled: Complex,
    direct_image: DirectImage<'a>,
    image: Complex,
}

impl<'a> RoundTrip<'a> {
    fn new(map: &'a SchemeMap, complex: &Complex, support: Support) -> Result<Self> {
        let pullback = Pullback::new(map, &complex.terms().iter().collect::<Vec<_>>())?;
        let pulled = complex.map(&pullback)?;
        let direct_image = DirectImage::new(map, &pulled.terms().iter().collect::<Vec<_>>(), support)?;
        Self::along(map, pullback, pulled, direct_image)
    }

    /// The way back, by a direct image that was prepared for `pulled` and perhaps for further sheaves.
    fn along(
        map: &'a SchemeMap,
        pullback: Pullback<'a>,
        pulled: Complex,
        mut direct_image: DirectImage<'a>,
    ) -> Result<Self> {
        let (closure, below) = (&direct_image.closure, pullback.below.weil());
        if !below.is_trivial() {
            let defect = Error::Defect("the Galois closure does not dominate the cover");
            let middle = direct_image.inner.projection_to(pullback.above.weil()).ok_or(defect.clone())?;
            let down = direct_image.down.then(&middle.map).then(&pullback.projection.map);
            let group: Option<_> =
                restrictions(closure.weil().cover(), below.cover(), &down).into_iter().collect();
            let projection =
                Projection { target: below.clone(), map: down, group: group.ok_or(defect.clone())? };
            direct_image.closure = closure.dominating(&pullback.below, &projection).ok_or(defect)?;
        }
        let image = pulled.map(&direct_image)?;
        Ok(Self { map, pullback, pulled, direct_image, image })
    }

    /// The stalk of `f_* f^* F` at `point` is a sum of stalks of `f^* F`. For each summand, its point and the
    /// map to it from the stalk of `F`, which is bijective unless the source leaves that point out.
    fn summands(&self, degree: i64, view: &View, point: &ClosedPoint) -> Result<Vec<(ClosedPoint, Hom)>> {
        let pulled = self.pulled.term(degree).expect("the complexes have the same degrees").data()?;
        let stalk = view.stalk(point)?;
        let mut summands = Vec::new();
        for above in self.direct_image.preimages(point)? {
            let comparison = if pulled.stalks.contains_key(above.point.key()) {
                Hom::identity(stalk.module())
            } else {
                match self
                    .pullback
                    .stalk(view, &above.point)?
                    .maps_to(&pulled.stalk(&above.point)?, &above.point)
                {
                    Solutions::One(map) => map,
                    _ => return Err(Error::Defect("a stalk does not map to the inertia invariants")),
                }
            };
            let (_, conjugate) = self.map.image(&above.point)?;
            summands.extend(above.conjugates.iter().map(|j| {
                let turns = (j + conjugate) / point.degree() as i64;
                (above.point.clone(), comparison.compose(&power(stalk.frobenius(), -turns)))
            }));
        }
        Ok(summands)
    }

    fn unit(&self, complex: &Complex) -> Result<ComplexMorphism> {
        ComplexMorphism::termwise(complex, &self.image, |degree, sheaf, image| {
            self.unit_of_term(degree, sheaf, image)
        })
    }

    fn trace(&self, complex: &Complex) -> Result<ComplexMorphism> {
        ComplexMorphism::termwise(&self.image, complex, |degree, image, sheaf| {
            self.trace_of_term(degree, image, sheaf)
        })
    }

    fn unit_of_term(&self, degree: i64, sheaf: &Sheaf, image: &Sheaf) -> Result<Morphism> {
        let closure = &self.direct_image.closure;
        let (below, above) = (sheaf.view(&self.pullback.below)?, sheaf.view(closure)?);
        let sheets =
            self.direct_image.representatives.iter().map(|&r| above.fibre.act(closure.weil().inv(r)));
        let generic = Hom::stack(sheaf.generic_module(), sheets);
        Morphism::from_parts(sheaf, image, closure, &generic, |point| {
            let maps = self.summands(degree, &below, point)?.into_iter().map(|(_, map)| map);
            Ok(Hom::stack(below.stalk(point)?.module(), maps))
        })
    }

    fn trace_of_term(&self, degree: i64, image: &Sheaf, sheaf: &Sheaf) -> Result<Morphism> {
        let closure = &self.direct_image.closure;
        let (below, above) = (sheaf.view(&self.pullback.below)?, sheaf.view(closure)?);
        let weight =
            |multiplicity: usize| (multiplicity * self.map.inseparable_degree) as u64 % sheaf.modulus().get();
        let sheets = self.direct_image.representatives.iter().map(|&r| above.fibre.act(r).scale(weight(1)));
        let generic = adjoin(sheaf.generic_module(), &sheets.collect::<Vec<_>>());
        Morphism::from_parts(image, sheaf, closure, &generic, |point| {
            let maps = self.summands(degree, &below, point)?.into_iter().map(|(above, map)| {
                let inverse =
                    map.inverse().ok_or(Error::Defect("a stalk of the inverse image has changed"))?;
                Ok(inverse.scale(weight(self.map.multiplicity(&above, point)?)))
            });
            Ok(adjoin(below.stalk(point)?.module(), &maps.collect::<Result<Vec<_>>>()?))
        })
    }
}

impl SchemeMap {
    /// The unit of adjunction `C -> f_* f^* C`. If `f` is finite, it induces the pull-back on cohomology.
    pub fn unit(&self, complex: &Complex) -> Result<ComplexMorphism> {
        RoundTrip::new(self, complex, Support::Any)?.unit(complex)
    }

    /// The two factors `C -> f_* f^* C -> f_* D` of the adjoint of a morphism `f^* C -> D`: the unit, and the
    /// direct image of that morphism. They can be composed.
    ///
    /// The function `morphism` is given `f^* C` and returns a morphism that starts there. With the unit of a
    /// second map `g`, this gives the two steps of `C -> f_* g_* g^* f^* C`.
    pub fn adjoint(
        &self,
        complex: &Complex,
        morphism: impl FnOnce(&Complex) -> Result<ComplexMorphism>,
    ) -> Result<(ComplexMorphism, ComplexMorphism)> {
        let pullback = Pullback::new(self, &complex.terms().iter().collect::<Vec<_>>())?;
        let pulled = complex.map(&pullback)?;
        let morphism = morphism(&pulled)?;
        if !morphism.source().is_same(&pulled)? {
            return Err(Error::Mismatch("the morphism does not start at the inverse image"));
        }
        let direct_image = DirectImage::new(self, &morphism.sheaves(), Support::Any)?;
        let trip = RoundTrip::along(self, pullback, pulled, direct_image)?;
        Ok((trip.unit(complex)?, morphism.map_from(&trip.image, &trip.direct_image)?))
    }

    /// The trace `f_! f^* C -> C`. For an étale map it is the counit of adjunction.
    ///
    /// # Errors
    /// [`Error::SchemeMap`] unless the map has, near each point of the source, one degree over all the branches
    /// of the point's image. This holds if the target is smooth.
    pub fn trace(&self, complex: &Complex) -> Result<ComplexMorphism> {
        RoundTrip::new(self, complex, Support::Proper)?.trace(complex)
    }

    /// The [unit](Self::unit) and the [trace](Self::trace) of a finite map, through one copy of `f_* f^* C`.
    /// Their composite is multiplication by the degree.
    pub fn unit_and_trace(&self, complex: &Complex) -> Result<(ComplexMorphism, ComplexMorphism)> {
        if !self.is_finite() {
            return Err(Error::SchemeMap("the unit and the trace compose only if the map is finite"));
        }
        let trip = RoundTrip::new(self, complex, Support::Any)?;
        Ok((trip.unit(complex)?, trip.trace(complex)?))
    }

    /// The number of sheets through a geometric point of `point`, which must be the same over every branch of `image`.
    fn multiplicity(&self, point: &ClosedPoint, image: &ClosedPoint) -> Result<usize> {
        // Over each place of the image, the sheets over each of its geometric branches.
        let mut sheets: Vec<Vec<usize>> = image.conjugates().map(|conjugates| vec![0; conjugates]).collect();
        let step = self.source.field().degree() * point.degree();
        for (branch, conjugates) in point.conjugates().enumerate() {
            let geometric = point.geometric_branch(branch)?;
            let below = self.curves.push(&geometric)?;
            let index = image.branch_index(below.place()).ok_or(Error::Defect("a branch has no image"))?;
            let fibre = self.curves.fibre(below.place());
            let ramification =
                fibre.iter().find(|(place, _)| place == geometric.place()).map_or(0, |&(_, e)| e);
            for k in 0..conjugates {
                let distance =
                    image.geometric_branch(index)?.distance_to(&below.conjugate((k * step) as i64));
                sheets[index][distance as usize / (self.target.field().degree() * image.degree())] +=
                    ramification;
            }
        }
        let first = sheets[0][0];
        match sheets.iter().flatten().all(|&count| count == first) {
            true => Ok(first),
            false => Err(Error::SchemeMap(
                "the map has no trace: its degree differs between the branches of a singular point",
            )),
        }
    }
}
