//! The coordinates of a Jacobian as functions on its curve, and the values of functions at random points.

use curves::Function;
use ff::{Element, Poly};
use rand::Rng;

use super::{ATTEMPTS, Class, Jacobian, random_effective};
use crate::{Error, Result, poly_matrix};

impl Class {
    /// The polynomials in x that vanish on the positive and on the negative half.
    pub(crate) fn abscissae(&self) -> [&Poly; 2] {
        [&self.plus.u, &self.minus.u]
    }
}

impl Jacobian {
    /// The function x.
    pub(crate) fn parameter(&self) -> &Function {
        &self.model.parameter
    }

    /// The functions to which the coordinates of a section refer.
    pub(crate) fn monomials(&self) -> Vec<Function> {
        let curve = self.curve();
        let monomial = |(i, j): (usize, usize)| {
            (0..j).fold(self.model.basis[i].clone(), |f, _| curve.mul(&f, self.parameter()))
        };
        self.tables.monomials().map(monomial).collect()
    }

    /// Draws rational points over k, and gives the values of some functions at each.
    pub(crate) fn random_values(
        &self,
        functions: Vec<Function>,
        mut rng: impl Rng,
    ) -> impl FnMut() -> Result<Vec<Element>> {
        let (field, ring) = (self.field(), self.field().polys());
        let coordinates = |f: &Function| {
            let (numerators, denominator) =
                self.model.coordinates(&self.curve().mul(f, &self.model.basis[0]));
            let numerators: Vec<_> = numerators.iter().map(|c| self.embedding.map_poly(c)).collect();
            (numerators, self.embedding.map_poly(&denominator))
        };
        let coordinates: Vec<_> = functions.iter().map(coordinates).collect();
        move || {
            for _ in 0..ATTEMPTS {
                // Its coordinates are the b_i/b_0.
                let point = random_effective(field, &self.tables, 1, &mut rng)?;
                let x = field.neg(&ring.coefficient(&point.u, 0));
                let value = |(numerators, denominator): &(Vec<Poly>, Poly)| {
                    let numerator = poly_matrix::dot(ring, numerators, &point.v);
                    field.div(&ring.eval(&numerator, &x), &ring.eval(denominator, &x))
                };
                if let Some(values) = coordinates.iter().map(value).collect() {
                    return Ok(values);
                }
            }
            Err(Error::Unlucky("evaluating functions at a point"))
        }
    }
}
