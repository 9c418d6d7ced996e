//! The action of automorphisms on classes.

use std::sync::Arc;

use ff::{Matrix, Poly};

use super::effective::Effective;
use super::{Class, Jacobian};
use crate::poly_matrix::{self, PolyMatrix, padded};
use crate::{Automorphism, Error, Result};

/// An automorphism, written in the coordinates of a Jacobian.
pub(crate) struct Transport {
    substitution: Option<Substitution>,
    exponent: i64,
}

/// The pull-backs of x and of the b_i under a map from the curve to itself.
struct Substitution {
    /// The coordinates of the images of the b_i, up to a common factor.
    basis: PolyMatrix,
    /// The coordinates and the denominator of b_0 times the image of x, unless x is fixed.
    parameter: Option<(Vec<Poly>, Poly)>,
}

impl Jacobian {
    /// The image of a class under an automorphism of the curve.
    pub fn apply(&self, automorphism: &Automorphism, class: &Class) -> Result<Class> {
        let transport = self.transport(automorphism);
        if let Some(image) = self.exact_image(&transport, class) {
            return Ok(image);
        }
        let mut images =
            self.moved(class).filter_map(|m| m.map(|m| self.exact_image(&transport, &m.class)).transpose());
        images.next().unwrap_or(Err(Error::Unlucky("applying an automorphism")))
    }

    pub(crate) fn transport(&self, automorphism: &Automorphism) -> Transport {
        let (model, curve) = (&self.model, &self.model.curve);
        let substitution = automorphism.map.as_ref().map(|map| {
            let images: Vec<_> = model.basis.iter().map(|b| model.coordinates(&map.pullback(b))).collect();
            let (basis, _) = poly_matrix::common_denominator(curve.field().polys(), &images);
            let x = map.pullback(&model.parameter);
            let parameter = (x != model.parameter).then(|| {
                let (numerators, denominator) = model.coordinates(&curve.mul(&x, &model.basis[0]));
                let embed = |f: &Poly| self.embedding.map_poly(f);
                (numerators.iter().map(embed).collect(), embed(&denominator))
            });
            Substitution { basis: poly_matrix::embed(&self.embedding, &basis), parameter }
        });
        Transport { substitution, exponent: automorphism.exponent }
    }

    /// The image of the representative itself, unless that is not in general position.
    pub(crate) fn exact_image(&self, transport: &Transport, class: &Class) -> Option<Class> {
        let image = |half: &Effective| {
            let moved = match &transport.substitution {
                Some(substitution) => &self.substitute(substitution, half)?,
                None => half,
            };
            Some(Arc::new(moved.frobenius(self.field(), transport.exponent)))
        };
        Some(Class { plus: image(&class.plus)?, minus: image(&class.minus)? })
    }

    fn substitute(&self, substitution: &Substitution, on: &Effective) -> Option<Effective> {
        let (field, ring, degree) = (self.field(), self.field().polys(), on.degree());
        let value = |coordinates: &Vec<Poly>| ring.rem(&poly_matrix::dot(ring, coordinates, &on.v), &on.u);
        let v: Vec<_> = substitution.basis.iter().map(value).collect();
        ring.inv_mod(&v[0], &on.u)?;
        let Some((numerators, denominator)) = &substitution.parameter else {
            return Some(Effective { u: on.u.clone(), v });
        };

        // Rewrite the coordinate ring in powers of the new x.
        let denominator = ring.mul_mod(&ring.rem(denominator, &on.u), &on.v[0], &on.u);
        let x = ring.mul_mod(&value(numerators), &ring.inv_mod(&denominator, &on.u)?, &on.u);
        let powers: Vec<_> = std::iter::successors(Some(ring.one()), |f| Some(ring.mul_mod(f, &x, &on.u)))
            .take(degree + 1)
            .collect();
        let rows = |list: &[Poly]| {
            Matrix::from_rows(degree, list.iter().map(|f| padded(field, f, degree).collect()).collect())
        };
        let inverse = field.matrices().inverse(&rows(&powers[..degree]))?;
        let rewritten = field.matrices().mul(&rows(&[&powers[degree..], &v].concat()), &inverse);
        let row = |i: usize| Poly::new(rewritten.row(i).to_vec());
        let u = ring.sub(&ring.monomial(field.one(), degree), &row(0));
        Some(Effective { u, v: (1..=v.len()).map(row).collect() })
    }
}
