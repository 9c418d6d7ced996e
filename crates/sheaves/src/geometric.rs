//! Points of curves with values in one fixed algebraic closure of the prime field.
//!
//! The closure is never built. It is the compositum of the towers `F_p, F_(p^l), F_(p^(l^2)), ..` that
//! [`Field::extension`] gives, and a finite field is embedded in it by the copy of each tower that
//! [`Embedding::extend`] finds. Every other embedding is this *standard* one followed by a power of the
//! `p`-power map, so an integer describes it.

use curves::Place;
use ff::{Element, Embedding, Field};
use num_prime::nt_funcs::factorize64;

use crate::Result;

/// The element of `field` that the standard embedding sends to the generator of degree `l^height`.
fn tower_generator(field: &Field, l: usize, height: usize) -> Result<Element> {
    let mut copy = Embedding::new(&Field::prime(field.characteristic())?, field)?;
    for _ in 0..height {
        copy = copy.source().extension(l)?.extend(&copy)?;
    }
    Ok(copy.map(&copy.source().generator()))
}

/// The `j` such that `embedding`, then the standard embedding, is the `p^j`-power of the standard one.
pub(crate) fn offset(embedding: &Embedding) -> Result<i64> {
    let (source, target) = (embedding.source(), embedding.target());
    let generator = source.generator();
    if source == target && embedding.map(&generator) == generator {
        return Ok(0);
    }
    let (mut offset, mut known) = (0, 1);
    for (l, height) in factorize64(source.degree() as u64) {
        let degree = l.pow(height as u32) as i64;
        let image = embedding.map(&tower_generator(source, l as usize, height)?);
        let standard = tower_generator(target, l as usize, height)?;
        let residue = std::iter::successors(Some(standard), |a| Some(target.frobenius(a, 1)))
            .position(|conjugate| conjugate == image)
            .expect("the roots of an irreducible polynomial are conjugate");
        while offset % degree != residue as i64 {
            offset += known;
        }
        known *= degree;
    }
    Ok(offset)
}

/// A place with an embedding of its residue field: the `p^exponent`-power of the standard one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct GeometricPoint {
    place: Place,
    exponent: i64,
}

impl GeometricPoint {
    fn new(place: Place, exponent: i64) -> Self {
        let exponent = exponent.rem_euclid(place.residue_field().target().degree() as i64);
        Self { place, exponent }
    }

    /// The first point at `place` that is the `p^component`-power of the standard embedding on the constants.
    pub(crate) fn first(place: &Place, component: i64) -> Result<Self> {
        Ok(Self::new(place.clone(), component - offset(place.residue_field())?))
    }

    pub(crate) fn place(&self) -> &Place {
        &self.place
    }

    /// This point followed by the `p^j`-power.
    pub(crate) fn conjugate(&self, j: i64) -> Self {
        Self::new(self.place.clone(), self.exponent + j)
    }

    /// The least `j >= 0` with `self.conjugate(j) == *other`, for a point at the same place.
    pub(crate) fn distance_to(&self, other: &Self) -> i64 {
        other.conjugate(-self.exponent).exponent
    }

    /// The exponent of the embedding that this point gives to a subfield of the residue field.
    pub(crate) fn restrict(&self, subfield: &Embedding) -> Result<i64> {
        Ok(self.exponent + offset(subfield)?)
    }

    /// The embedding of the residue field in `field` that gives this point, if `field` is embedded in
    /// the closure by the `p^exponent`-power of the standard embedding.
    pub(crate) fn with_values_in(&self, field: &Field, exponent: i64) -> Result<Embedding> {
        let any = Embedding::new(self.place.residue_field().target(), field)?;
        Ok(any.twist(self.exponent - exponent - offset(&any)?))
    }
}

/// A map of curves, followed on geometric points by a power of the `p`-power map.
///
/// That power makes up for maps that do not respect the chosen embeddings of the constant fields.
#[derive(Clone, Default)]
pub(crate) struct CurveMap {
    /// `None` for the identity.
    morphism: Option<curves::Morphism>,
    shift: i64,
}

impl CurveMap {
    pub(crate) fn new(morphism: &curves::Morphism, shift: i64) -> Self {
        Self { morphism: Some(morphism.clone()), shift }
    }

    pub(crate) fn morphism(&self) -> Option<&curves::Morphism> {
        self.morphism.as_ref()
    }

    pub(crate) fn shift(&self) -> i64 {
        self.shift
    }

    /// This map, then `next`.
    pub(crate) fn then(&self, next: &Self) -> Self {
        let morphism = match (&self.morphism, &next.morphism) {
            (Some(first), Some(second)) => Some(second.compose(first)),
            (first, second) => first.as_ref().or(second.as_ref()).cloned(),
        };
        Self { morphism, shift: self.shift + next.shift }
    }

    /// Whether two maps between the same curves agree.
    pub(crate) fn agrees_with(&self, other: &Self) -> bool {
        match (&self.morphism, &other.morphism) {
            (Some(a), Some(b)) => a == b,
            (Some(a), None) | (None, Some(a)) => *a == curves::Morphism::identity(a.source()),
            (None, None) => true,
        }
    }

    pub(crate) fn image(&self, place: &Place) -> Place {
        self.morphism.as_ref().map_or_else(|| place.clone(), |f| f.image(place))
    }

    /// The places above `place`, with their ramification indices.
    pub(crate) fn fibre(&self, place: &Place) -> Vec<(Place, usize)> {
        self.morphism.as_ref().map_or_else(|| vec![(place.clone(), 1)], |f| f.fibre(place))
    }

    pub(crate) fn push(&self, point: &GeometricPoint) -> Result<GeometricPoint> {
        let Some(f) = &self.morphism else { return Ok(point.conjugate(self.shift)) };
        let exponent = point.restrict(&f.residue_map(&point.place))? + self.shift;
        Ok(GeometricPoint::new(f.image(&point.place), exponent))
    }

    /// The embedding of the target's constants at the images of the points with the given one.
    pub(crate) fn push_component(&self, component: i64) -> Result<i64> {
        let constants = self.morphism.as_ref().map_or(Ok(0), |f| offset(f.constants()))?;
        Ok(component + self.shift + constants)
    }

    /// The first preimage of `point` with the given embedding of the constants, if there is one.
    pub(crate) fn lift(&self, point: &GeometricPoint, component: i64) -> Result<Option<GeometricPoint>> {
        let below = point.place.residue_field().target().degree() as i64;
        for (place, _) in self.fibre(&point.place) {
            let first = GeometricPoint::first(&place, component)?;
            let distance = self.push(&first)?.distance_to(point);
            let step = place.residue_field().source().degree() as i64;
            if let Some(j) = (0..below).map(|i| i * step).find(|j| j % below == distance) {
                return Ok(Some(first.conjugate(j)));
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_add_up_along_towers() {
        let fields = [6, 12, 36].map(|degree| Field::with_degree(2, degree).unwrap());
        for (i, j) in [(0, 0), (1, 5), (4, 7)] {
            let lower = Embedding::new(&fields[0], &fields[1]).unwrap().twist(i);
            let upper = Embedding::new(&fields[1], &fields[2]).unwrap().twist(j);
            let sum = offset(&lower).unwrap() + offset(&upper).unwrap();
            assert_eq!(offset(&lower.then(&upper)).unwrap(), sum % 6);
        }
    }

    #[test]
    fn the_offset_of_a_power_map_is_its_exponent() {
        let field = Field::with_degree(3, 12).unwrap();
        for j in 0..12 {
            assert_eq!(offset(&Embedding::identity(&field).twist(j)).unwrap(), j);
        }
    }
}
