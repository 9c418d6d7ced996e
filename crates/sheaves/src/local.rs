//! Local invariants: Frobenius on a stalk, Euler factors, Swan conductors, and the Euler characteristic.

use std::collections::BTreeSet;

use curves::{Decomposition, Place};
use zmod::{Hom, Module};

use crate::fibre::Fibre;
use crate::linear::{power, rotation};
use crate::presentation::Presentation;
use crate::scheme::ClosedPoint;
use crate::stalk::restrict;
use crate::{Complex, Error, Result, Sheaf};

/// The decomposition group of some place of the fibre's cover above `place`.
fn decomposition(fibre: &Fibre, place: &Place) -> Decomposition {
    let cover = fibre.weil().cover();
    cover.decomposition(&cover.morphism().fibre(place)[0].0)
}

fn length(module: &Module, l: u64) -> i64 {
    module.length(l) as i64
}

impl Sheaf {
    /// The inverse image `i^*` at the point under `place`: the *geometric* Frobenius of its residue field on the
    /// stalk, up to conjugation. The stalk at a place that is left out is zero.
    pub fn stalk(&self, place: &Place) -> Result<Hom> {
        match self.scheme().point(place) {
            Some(point) => Ok(power(&self.arithmetic_frobenius(&point)?, -1)),
            None => Ok(Hom::identity(&Module::zero(self.modulus()))),
        }
    }

    /// The coefficients of `det(1 - T^d Frobenius)` on the stalk at the point under `place`, which has degree
    /// `d`; `None` if the stalk is not free. The L-function is the product of the inverses of these factors.
    pub fn euler_factor(&self, place: &Place) -> Result<Option<Vec<u64>>> {
        let degree = self.scheme().point(place).map_or(1, |point| point.degree());
        Ok(self.stalk(place)?.charpoly().map(|charpoly| {
            let mut factor = vec![0; (charpoly.len() - 1) * degree + 1];
            factor.iter_mut().step_by(degree).zip(charpoly.iter().rev()).for_each(|(slot, &c)| *slot = c);
            factor
        }))
    }

    /// Avoids the cover of a sheaf with a presentation, and the anchors, which would be kept for every point.
    fn arithmetic_frobenius(&self, point: &ClosedPoint) -> Result<Hom> {
        if let Some(presentation) = self.presentation() {
            let summands: Result<Vec<Hom>> = match presentation {
                Presentation::Sum(summands) => {
                    summands.iter().map(|sheaf| sheaf.arithmetic_frobenius(point)).collect()
                }
                Presentation::DirectImage(map, sheaf) => (map
                    .source()
                    .points_under(map.places_above(point))
                    .iter())
                .map(|above| {
                    Ok(rotation(&sheaf.arithmetic_frobenius(above)?, map.residue_degree(above, point)))
                })
                .collect(),
            };
            return Ok(Hom::direct_sum(self.modulus(), &summands?));
        }
        let data = self.data()?;
        if point.is_singular() || data.fibre.weil().is_trivial() || data.stalks.contains_key(point.key()) {
            return Ok(data.stalk(point)?.frobenius().clone());
        }
        let decomposition = decomposition(&data.fibre, point.key());
        let frobenius = data.fibre.action(decomposition.frobenius(), point.degree() as i64);
        restrict(&frobenius, &data.fibre.invariants(decomposition.inertia()))
    }

    /// The Swan conductor of the `l`-primary part of the generic fibre `M` at a place of the smooth model.
    ///
    /// It is the sum over `i >= 1` of `length(M / M^(G_i)) / [G_0 : G_i]`, with the ramification groups in the
    /// lower numbering. Lengths are those of `Z_l`-modules, so `Z/9` has length 2 at the prime 3.
    pub fn swan_conductor(&self, place: &Place, l: u64) -> Result<u64> {
        let fibre = &self.data()?.fibre;
        let decomposition = decomposition(fibre, place);
        let groups = decomposition.ramification_groups();
        let mut weighted = 0;
        for equal in groups.get(1..).unwrap_or_default().chunk_by(|a, b| a.len() == b.len()) {
            let moved = length(fibre.module(), l) - length(fibre.invariants(&equal[0]).source(), l);
            weighted += moved.unsigned_abs() * (equal.len() * equal[0].len()) as u64;
        }
        match num_integer::div_rem(weighted, decomposition.inertia().len() as u64) {
            (conductor, 0) => Ok(conductor),
            _ => Err(Error::Defect("a Swan conductor is not an integer")),
        }
    }

    /// The alternating sum of the lengths at the prime `l` of the cohomology groups over the algebraic closure,
    /// with or without compact support, by the Grothendieck–Ogg–Shafarevich formula.
    pub fn euler_characteristic(&self, l: u64) -> Result<i64> {
        if let Some((sheaf, constants)) = self.as_direct_image() {
            return Ok(constants as i64 * sheaf.euler_characteristic(l)?);
        }
        if let Some(summands) = self.as_sum() {
            return summands.iter().map(|sheaf| sheaf.euler_characteristic(l)).sum();
        }
        let (scheme, data) = (self.scheme(), self.data()?);
        let generic = length(self.generic_module(), l);
        let mut total = (2 - 2 * scheme.curve().genus() as i64) * generic;
        let mut places: BTreeSet<Place> = scheme.removed().iter().cloned().collect();
        for point in Self::special_points(&[self])? {
            total += point.degree() as i64 * length(data.stalk(&point)?.module(), l);
            places.extend(point.places());
        }
        total -= generic * places.iter().map(|place| place.degree() as i64).sum::<i64>();
        for place in data.fibre.weil().branch_locus() {
            total -= (place.degree() as u64 * self.swan_conductor(place, l)?) as i64;
        }
        Ok(total)
    }
}

impl Complex {
    /// The alternating sum of the [Euler characteristics](Sheaf::euler_characteristic) of the terms.
    pub fn euler_characteristic(&self, l: u64) -> Result<i64> {
        let signed =
            |(i, term): (i64, &Sheaf)| Ok(term.euler_characteristic(l)? * if i % 2 == 0 { 1 } else { -1 });
        self.degrees().zip(self.terms()).map(signed).sum()
    }
}
