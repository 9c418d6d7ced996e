//! Division polynomials in genus 1, for odd n and odd characteristic.

use std::collections::BTreeMap;

use curves::{Curve, Function, Place};
use ff::{Element, Embedding, Poly, Polys};

use super::solutions::{Shape, Solutions, all_orbits, least_orbit};
use crate::jacobian::Model;
use crate::{Error, Result};

/// A function with one double pole O. A curve of genus 1 over a finite field always has a rational point.
pub(super) fn weierstrass_abscissa(curve: &Curve) -> Result<Function> {
    if curve.degree() == 2 && matches!(&curve.places_at_infinity()[..], [place] if place.degree() == 1) {
        return Ok(curve.parameter());
    }
    let doubled = curve.places_of_degree(1).next().map(|origin| curves::Divisor::from(origin) * 2);
    let mut functions = doubled.into_iter().flat_map(|divisor| curve.riemann_roch_space(&divisor));
    functions.find(|f| curve.as_constant(f).is_none()).ok_or(Error::SelfCheck("no Weierstrass model"))
}

/// The curve as Y² = cubic(X), where the cubic is monic and (X, Y) is `scale` times (x, y).
pub(super) struct Weierstrass<'a> {
    model: &'a Model,
    scale: Element,
    cubic: Poly,
}

impl<'a> Weierstrass<'a> {
    /// Takes a model whose parameter is a [`weierstrass_abscissa`].
    pub(super) fn new(model: &'a Model) -> Self {
        let (field, f) = (model.curve.field(), super::discriminant(model));
        let [a, b, c, scale] = [0, 1, 2, 3].map(|i| field.polys().coefficient(&f, i));
        let cubic =
            Poly::new(vec![field.mul(&a, &field.square(&scale)), field.mul(&b, &scale), c, field.one()]);
        Self { model, scale, cubic }
    }

    /// The classes 2T for the points T of order dividing n, other than O.
    pub(super) fn torsion(&self, n: usize) -> Solutions {
        let (ring, base) = (self.model.curve.field().polys(), Embedding::identity(self.model.curve.field()));
        let orbits = all_orbits(&base, &DivisionPolynomials::new(ring, &self.cubic).get(n));
        let (coordinates, shape) =
            (self.unscaled(&base, &ring.one()), Shape::Point { radicand: self.cubic.clone() });
        Solutions::new(base, shape, coordinates, orbits)
    }

    /// The class 2T for some T with n T = P, where P is the generic point of a place, and 2P is not O.
    pub(super) fn root(&self, n: usize, place: &Place) -> Result<Solutions> {
        let [x, y] = self.coordinates(place)?;
        let (residues, field) = (place.residue_field(), place.residue_field().target());
        let (ring, small) = (field.polys(), self.model.curve.field().polys());

        // X(nT) = X - 4 cubic ψ_(n-1) ψ_(n+1)/ψ_n², and its derivative is n Y(nT)/Y.
        let mut psi = DivisionPolynomials::new(small, &self.cubic);
        let square = residues.map_poly(&small.pow(&psi.get(n), 2));
        let neighbours = small.mul(&psi.get(n - 1), &psi.get(n + 1));
        let neighbours = residues.map_poly(&small.mul(&neighbours, &psi.quadruple));
        let equation =
            ring.sub(&ring.mul(&Poly::new(vec![field.neg(&x), field.one()]), &square), &neighbours);
        let base = Embedding::identity(field);
        let orbits = least_orbit(&base, &equation);
        let inverse = ring.inv_mod(&ring.rem(&ring.derivative(&equation), &orbits[0]), &orbits[0]);
        let inverse = inverse.ok_or(Error::SelfCheck("multiplication by n is ramified"))?;
        let ordinate = ring
            .scale(&ring.mul_mod(&square, &inverse, &orbits[0]), &field.mul(&y, &field.from_u64(n as u64)));
        let shape = Shape::Point { radicand: ring.one() };
        Ok(Solutions::new(base, shape, self.unscaled(residues, &ordinate), orbits))
    }

    /// X and Y at a place other than O.
    fn coordinates(&self, place: &Place) -> Result<[Element; 2]> {
        let Model { curve, parameter, basis, .. } = self.model;
        let [a, b, _] = self.model.norm_form().map(|f| super::substitute(self.model, &f));
        let ratio = curve.div(&basis[1], &basis[0]).ok_or(Error::SelfCheck("a basis holds zero"))?;
        let y = curve.sub(&b, &curve.mul(&curve.add(&a, &a), &ratio));
        let value = |f: &Function| curve.evaluate(&curve.scale(f, &self.scale), place);
        value(parameter)
            .zip(value(&y))
            .map(Into::into)
            .ok_or(Error::SelfCheck("a coordinate has a second pole"))
    }

    /// x and y as polynomials in X, given Y.
    fn unscaled(&self, embedding: &Embedding, ordinate: &Poly) -> Vec<Poly> {
        let field = embedding.target();
        let inverse = field.inv(&embedding.map(&self.scale)).unwrap_or_default();
        [&field.polys().x(), ordinate].map(|f| field.polys().scale(f, &inverse)).into()
    }
}

/// The ψ_k, less the factor 2Y for even k.
struct DivisionPolynomials<'a> {
    ring: Polys<'a>,
    /// (2Y)².
    quadruple: Poly,
    known: BTreeMap<usize, Poly>,
}

impl<'a> DivisionPolynomials<'a> {
    fn new(ring: Polys<'a>, cubic: &Poly) -> Self {
        let field = ring.field();
        let times = |k: i64, a: &Element| field.mul(&field.integer(k), a);
        let minor = |a, b, c, d| field.sub(&field.mul(a, b), &field.mul(c, d));
        let [a6, a4, a2] = [0, 1, 2].map(|i| ring.coefficient(cubic, i));
        let (b2, b4, b6) = (times(4, &a2), times(2, &a4), times(4, &a6));
        let b8 = minor(&b2, &a6, &a4, &a4);
        let third = vec![b8.clone(), times(3, &b6), times(3, &b4), b2.clone(), field.integer(3)];
        let mut fourth = vec![minor(&b4, &b8, &b6, &b6), minor(&b2, &b8, &b4, &b6)];
        fourth.extend([times(10, &b8), times(10, &b6), times(5, &b4), b2.clone(), field.integer(2)]);
        let known = (1..).zip([ring.one(), ring.one(), Poly::new(third), Poly::new(fourth)]).collect();
        Self { ring, quadruple: ring.scale(cubic, &field.integer(4)), known }
    }

    fn get(&mut self, k: usize) -> Poly {
        if let Some(known) = self.known.get(&k) {
            return known.clone();
        }
        let (ring, m) = (self.ring, k / 2);
        let mut term =
            |i: usize, j: usize, power: u64| ring.mul(&self.get(i), &ring.pow(&self.get(j), power));
        let psi = if k.is_multiple_of(2) {
            let difference = ring.sub(&term(m + 2, m - 1, 2), &term(m - 2, m + 1, 2));
            ring.mul(&self.get(m), &difference)
        } else {
            let mut terms = [term(m + 2, m, 3), term(m - 1, m + 1, 3)];
            terms[m % 2] = ring.mul(&terms[m % 2], &ring.pow(&self.quadruple, 2));
            ring.sub(&terms[0], &terms[1])
        };
        self.known.insert(k, psi.clone());
        psi
    }
}
