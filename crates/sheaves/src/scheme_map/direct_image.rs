//! The direct image: its generic fibre is an induced representation, and its stalks are sums over fibres.

use curves::GaloisCover;
use zmod::{Hom, Module};

use super::SchemeMap;
use crate::complex::Functor;
use crate::cover::Cover;
use crate::fibre::Fibre;
use crate::geometric::CurveMap;
use crate::linear::rotation;
use crate::scheme::ClosedPoint;
use crate::sheaf::{Data, View};
use crate::stalk::Stalk;
use crate::weil::{Weil, WeilElement};
use crate::{Error, Morphism, Result, Sheaf};

/// Which sections a direct image has near the places that the source leaves out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Support {
    Any,
    Proper,
}

/// A point of the source, as a part of the fibre over the chosen geometric point of its image.
pub(super) struct Preimage {
    pub(super) point: ClosedPoint,
    /// The `j` such that the `q^j`-power of the point's chosen geometric point lies in that fibre.
    pub(super) conjugates: Vec<i64>,
}

/// The direct image of the sheaves of one diagram.
pub(super) struct DirectImage<'a> {
    map: &'a SchemeMap,
    support: Support,
    /// The common cover of the sheaves.
    pub(super) inner: Cover,
    /// Its Galois closure over the target, and the map from that.
    pub(super) closure: Cover,
    pub(super) down: CurveMap,
    /// Representatives `r_i` of the cosets of the source's Weil group in the target's. The first is 1.
    pub(super) representatives: Vec<WeilElement>,
    /// For each `g`, the `i` with `g = r_i h`, and `h` as an automorphism of the inner cover.
    factors: Vec<(usize, usize)>,
    /// The points of the target at which all direct images list their stalks.
    points: Vec<ClosedPoint>,
}

/// For each automorphism of `large`, the automorphism of `small` that it induces along `down`, if there is one.
pub(super) fn restrictions(large: &GaloisCover, small: &GaloisCover, down: &CurveMap) -> Vec<Option<usize>> {
    let automorphism = |cover: &GaloisCover, g| CurveMap::new(cover.automorphism(g), 0);
    let below: Vec<CurveMap> = (0..small.order()).map(|h| down.then(&automorphism(small, h))).collect();
    let above = (0..large.order()).map(|g| automorphism(large, g).then(down));
    above.map(|map| below.iter().position(|other| other.agrees_with(&map))).collect()
}

impl<'a> DirectImage<'a> {
    pub(super) fn new(map: &'a SchemeMap, sheaves: &[&Sheaf], support: Support) -> Result<Self> {
        if *sheaves[0].scheme() != map.source {
            return Err(Error::Mismatch("the sheaf does not live on the source of the map"));
        }
        let inner = Sheaf::common_cover(sheaves)?;
        let small = inner.weil().cover();
        let (closure, down, restrictions) = match map.curves.morphism() {
            None => (inner.clone(), CurveMap::default(), (0..small.order()).map(Some).collect()),
            Some(morphism) => {
                let (cover, down, _) = GaloisCover::closure(&morphism.compose(small.morphism()))?;
                let weil = Weil::new(&cover)?;
                let down = onto_component(&weil, inner.weil(), CurveMap::new(&down, -map.curves.shift()))?;
                let restrictions = restrictions(&cover, small, &down);
                (Cover::new(&weil), down, restrictions)
            }
        };

        let (weil, cover) = (closure.weil(), closure.weil().cover());
        let (mut representatives, mut factors) = (Vec::new(), vec![None; cover.order()]);
        for g in 0..cover.order() {
            if factors[g].is_none() {
                for (h, restriction) in restrictions.iter().enumerate() {
                    if let Some(restriction) = *restriction {
                        factors[cover.mul(g, h)] = Some((representatives.len(), restriction));
                    }
                }
                representatives.push(weil.lift(g));
            }
        }
        let factors = (factors.into_iter().collect::<Option<_>>())
            .filter(|_| representatives.len() == map.separable_degree())
            .ok_or(Error::Defect("the Galois closure has the wrong number of cosets"))?;

        let listed = Sheaf::listed_points(sheaves)?;
        let places = listed.iter().map(ClosedPoint::key).chain(&map.missing);
        let points = map.target.special_points(places.map(|place| map.curves.image(place)));
        Ok(Self { map, support, inner, closure, down, representatives, factors, points })
    }

    /// The points that contribute to the stalk at `point`. A place that the source leaves out is read as a
    /// smooth point at which no sheaf lists a stalk, so that it contributes the inertia invariants.
    pub(super) fn preimages(&self, point: &ClosedPoint) -> Result<Vec<Preimage>> {
        let (source, places) = (&self.map.source, self.map.places_above(point));
        let missing = places.iter().filter(|place| self.support == Support::Any && source.is_removed(place));
        let points = source.points_under(places.clone()).into_iter().chain(missing.map(ClosedPoint::smooth));
        let degree = point.degree() as i64;
        let preimage = |above: ClosedPoint| {
            let first = (-self.map.image(&above)?.1).rem_euclid(degree);
            let conjugates =
                (0..self.map.residue_degree(&above, point) as i64).map(|k| first + k * degree).collect();
            Ok(Preimage { point: above, conjugates })
        };
        points.map(preimage).collect()
    }

    pub(super) fn data(&self, sheaf: &Sheaf) -> Result<Data> {
        let (view, weil) = (sheaf.view(&self.inner)?, self.closure.weil());
        let degree = self.map.constant_degree() as i64;
        let copies = vec![sheaf.generic_module().clone(); self.representatives.len()];
        let fibre = Fibre::new(weil, |element| {
            let blocks = self.representatives.iter().enumerate().map(|(column, &representative)| {
                let (g, j) = weil.mul(element, representative);
                let (row, h) = self.factors[g];
                (row, column, view.fibre.action(h, (j - self.representatives[row].1) / degree))
            });
            Hom::from_blocks(&copies, &copies, blocks)
        })?;
        let mut data =
            Data::new(&self.closure, fibre).with_stalks(&self.points, |_, point| self.stalk(&view, point))?;
        data.origin.source =
            self.down.then(&CurveMap::new(self.inner.weil().cover().morphism(), 0)).morphism().cloned();
        Ok(data)
    }

    fn stalk(&self, view: &View, point: &ClosedPoint) -> Result<Stalk> {
        let (weil, fibre, preimages) = (self.closure.weil(), view.fibre.module(), self.preimages(point)?);
        let stalks = preimages.iter().map(|above| view.stalk(&above.point)).collect::<Result<Vec<_>>>()?;
        let summands: Vec<(&ClosedPoint, &Stalk, i64)> = (preimages.iter().zip(&stalks))
            .flat_map(|(above, stalk)| above.conjugates.iter().map(move |&j| (&above.point, stalk, j)))
            .collect();
        let sources: Vec<Module> = summands.iter().map(|(_, stalk, _)| stalk.module().clone()).collect();
        let copies = vec![fibre.clone(); self.representatives.len()];
        if sources.iter().all(Module::is_zero) {
            return Ok(Stalk::zero(&Module::direct_sum(fibre.modulus(), &copies), point));
        }

        // The copy r_i M of the fibre is the sheet of the source through the point r_i^-1 w of the closure.
        let degree = self.map.constant_degree() as i64;
        let mut maps = Vec::new();
        for branch in 0..point.branches().len() {
            let anchor = weil.anchor(point, branch)?;
            let mut blocks = Vec::new();
            for (row, &representative) in self.representatives.iter().enumerate() {
                let at = self.down.push(&weil.act(weil.inv(representative), &anchor.point)?)?;
                let sheet = self.inner.weil().cover().morphism().image(at.place());
                for (column, &(above, stalk, j)) in summands.iter().enumerate() {
                    let (conjugate, rest) = num_integer::div_rem(j - representative.1, degree);
                    if rest == 0 && above.branch_index(&sheet).is_some() {
                        blocks.extend(
                            stalk.map_at(&view.fibre, above, &at, conjugate)?.map(|map| (row, column, map)),
                        );
                    }
                }
            }
            maps.push(Hom::from_blocks(&sources, &copies, blocks));
        }
        let rotations =
            preimages.iter().zip(&stalks).map(|(above, s)| rotation(s.frobenius(), above.conjugates.len()));
        Ok(Stalk::new(Hom::direct_sum(fibre.modulus(), &rotations.collect::<Vec<_>>()), maps))
    }
}

/// The map `down`, after an automorphism of the closure that makes it respect the chosen components.
fn onto_component(closure: &Weil, inner: &Weil, down: CurveMap) -> Result<CurveMap> {
    let component = down.push_component(closure.component())?;
    let g = (0..closure.cover().order())
        .find(|&g| inner.is_component(component + closure.lift(g).1 * closure.base_degree()))
        .ok_or(Error::Defect("a map misses a component"))?;
    Ok(if g == 0 { down } else { CurveMap::new(closure.cover().automorphism(g), 0).then(&down) })
}

impl Functor for DirectImage<'_> {
    fn sheaf(&self, sheaf: &Sheaf) -> Result<Sheaf> {
        Ok(Sheaf::new(&self.map.target, self.data(sheaf)?))
    }

    fn morphism(&self, morphism: &Morphism, source: &Sheaf, target: &Sheaf) -> Result<Morphism> {
        let generic =
            Hom::direct_sum(source.modulus(), &vec![morphism.generic().clone(); self.representatives.len()]);
        Morphism::from_parts(source, target, &self.closure, &generic, |point| {
            let mut maps = Vec::new();
            for above in self.preimages(point)? {
                maps.extend(std::iter::repeat_n(morphism.stalk_map(&above.point)?, above.conjugates.len()));
            }
            Ok(Hom::direct_sum(source.modulus(), &maps))
        })
    }
}
