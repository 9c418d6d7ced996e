//! The singular points of a plane curve, and the places above them.

use ff::{Element, Embedding, Poly};
use num_integer::Integer;

use super::{PlaneCurve, equation};
use crate::algebra::{residue, rows};
use crate::{Function, Place};

/// A singular closed point of a projective plane curve.
#[derive(Clone, Debug)]
pub struct Singularity {
    field: Embedding,
    coordinates: [Element; 3],
    branches: Vec<Branch>,
}

/// A place of the smooth model above a [`Singularity`].
#[derive(Clone, Debug)]
pub struct Branch {
    place: Place,
    residue_map: Embedding,
}

impl Singularity {
    /// The degree of the point over the constants.
    pub fn degree(&self) -> usize {
        self.field.degree()
    }

    /// The embedding of the constants in the residue field of the point.
    pub fn residue_field(&self) -> &Embedding {
        &self.field
    }

    /// The coordinates `(x : y : z)` in the residue field. The last that is not zero is 1.
    pub fn coordinates(&self) -> &[Element; 3] {
        &self.coordinates
    }

    /// Whether the point lies in the affine plane.
    pub fn is_affine(&self) -> bool {
        !self.coordinates[2].is_zero()
    }

    /// The places above the point, in order. A cusp has only one.
    pub fn branches(&self) -> &[Branch] {
        &self.branches
    }

    /// The embedding of the residue field that takes the point to `coordinates` at `place`, if any does.
    fn embedding_at(&self, place: &Place, coordinates: &[Element; 3]) -> Option<Embedding> {
        let mut pairs = self.coordinates.iter().zip(coordinates);
        let conjugate = |(a, b)| {
            residue::minimal_polynomial(&self.field, a)
                == residue::minimal_polynomial(place.residue_field(), b)
        };
        let first = pairs.all(conjugate).then(|| self.field.extend(place.residue_field()).ok())??;
        let mut embeddings =
            (0..self.degree()).map(|j| first.twist((j * self.field.source().degree()) as i64));
        embeddings
            .find(|embedding| self.coordinates.iter().zip(coordinates).all(|(a, b)| embedding.map(a) == *b))
    }

    fn below(place: &Place, coordinates: &[Element; 3]) -> Self {
        let constants = place.residue_field();
        let degree = coordinates
            .iter()
            .fold(1, |m, a| m.lcm(&rows::degree(&residue::minimal_polynomial(constants, a))));
        let field = constants.source().extension(degree).expect("it is a subfield of the residue field");
        let residue_map = field.extend(constants).expect("it is a subfield of the residue field");
        let coordinates =
            coordinates.each_ref().map(|a| residue_map.preimage(a).expect("they generate the subfield"));
        Self { field, coordinates, branches: vec![Branch { place: place.clone(), residue_map }] }
    }
}

impl Branch {
    /// The place of the smooth model.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// The embedding of the residue field of the singular point in that of the place.
    pub fn residue_map(&self) -> &Embedding {
        &self.residue_map
    }
}

impl PlaneCurve {
    /// The singular points of the closure of the curve in the projective plane, in the order of their
    /// first branches. Those of the affine curve are the ones that are [affine](Singularity::is_affine).
    pub fn singularities(&self) -> Vec<Singularity> {
        let (curve, field) = (self.curve(), self.curve().field());
        let in_x: Vec<Poly> = self.equation.iter().map(|c| field.polys().derivative(c)).collect();
        let partials = [in_x, equation::derivative(field, &self.equation)].map(|f| self.restrict(&f));
        let mut places = curve.common_zeros(&partials).unwrap_or_default();
        let infinite = self.places_at_infinity();
        places.retain(|place| !infinite.contains(place));
        places.extend(infinite.into_iter().filter(|place| self.is_singular_at_infinity(place)));
        places.sort();
        let mut points: Vec<Singularity> = Vec::new();
        for place in places {
            let coordinates = self.projective_coordinates(&place);
            match points.iter_mut().find_map(|point| Some((point.embedding_at(&place, &coordinates)?, point)))
            {
                Some((residue_map, point)) => point.branches.push(Branch { place, residue_map }),
                None => points.push(Singularity::below(&place, &coordinates)),
            }
        }
        points
    }

    /// The function that a polynomial in `x` and `y` gives.
    fn restrict(&self, f: &[Poly]) -> Function {
        let curve = self.curve();
        let (f, root) =
            if self.swapped { (&equation::transpose(curve.field(), f)[..], &self.x) } else { (f, &self.y) };
        curve.substitute(&f.iter().map(|c| curve.polynomial(c.clone())).collect::<Vec<_>>(), root)
    }

    fn projective_coordinates(&self, place: &Place) -> [Element; 3] {
        let (curve, field) = (self.curve(), place.field());
        let terms =
            [&self.x, &self.y, &curve.one()].map(|f| (!f.is_zero()).then(|| curve.expand(f, place, 1)));
        let last = terms.iter().flatten().rev().min_by_key(|term| term.valuation).expect("1 is not zero");
        terms.each_ref().map(|term| {
            let term = term.as_ref().filter(|term| term.valuation == last.valuation);
            term.and_then(|term| field.div(&term.coefficients[0], &last.coefficients[0]))
                .unwrap_or_else(|| field.zero())
        })
    }

    /// A point at infinity is singular when it is a repeated zero of the form of top degree, and a zero of
    /// the next form.
    fn is_singular_at_infinity(&self, place: &Place) -> bool {
        let ring = self.curve().field().polys();
        let top =
            rows::pivot(&self.equation, &(0..self.equation.len()).collect::<Vec<_>>()).map_or(0, |(n, _)| n);
        let [x, y, _] = self.projective_coordinates(place);
        let form = |n: usize| {
            let coefficient =
                |j: usize| ring.coefficient(self.equation.get(j).unwrap_or(&Poly::zero()), n - j);
            Poly::new((0..=n).map(|i| coefficient(if y.is_zero() { i } else { n - i })).collect())
        };
        let at = if y.is_zero() { &y } else { &x };
        [ring.derivative(&form(top)), form(top - 1)]
            .iter()
            .all(|f| residue::eval(place.residue_field(), f, at).is_zero())
    }
}
