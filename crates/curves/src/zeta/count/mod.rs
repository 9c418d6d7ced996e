//! Counting points fibre by fibre, with one fibre for each Galois orbit of the line.

mod logarithms;
mod roots;
mod word_field;

use ff::{Field, Poly};
use num_traits::ToPrimitive;
use rayon::prelude::*;

pub(super) use logarithms::Logarithms;
use roots::RootCounter;
pub(super) use word_field::{Residues, WordField};

use super::route::Cost;
use crate::algebra::popov::Dependence;
use crate::algebra::{fixed_rng, residue, rows};
use crate::error::Result;
use crate::{Curve, Place};

/// The largest field that is tabulated. Building its table takes 8 bytes for each element.
pub(super) const MAX_TABLE: u32 = 1 << 27;

pub(super) fn field_size(field: &Field) -> f64 {
    field.order().to_f64().unwrap_or(f64::INFINITY)
}

/// The cost of running through the extension of degree `k`, with the given time for each Galois orbit.
pub(super) fn sweep_cost(field: &Field, k: usize, per_orbit: f64) -> Cost {
    let points = field_size(field).powf(k as f64);
    let (largest, setup) =
        if field.degree() * k == 1 { (u32::MAX, 2.0 * points) } else { (MAX_TABLE, 1e5 + 30.0 * points) };
    let nanoseconds =
        if points > largest.into() { f64::INFINITY } else { setup + per_orbit * points / k as f64 };
    Cost { points, nanoseconds }
}

/// The cost of [`Counter::points`].
pub(super) fn cost(curve: &Curve, k: usize) -> Cost {
    let (field, d) = (curve.field(), curve.degree() as f64);
    let rounds = (field.characteristic() as f64).log2() + (field.degree() * k) as f64 + d;
    let roots = if curve.degree() == 2 { 0.0 } else { 6.0 * d * d * rounds };
    sweep_cost(field, k, 6.0 * (curve.genus() as f64 + d) + roots)
}

/// For a curve of degree 2, the `[c, b]` with `w_1^2 = c + b w_1`.
fn quadratic(curve: &Curve) -> [Poly; 2] {
    let mut equation = [Poly::zero(), Poly::zero()];
    curve.basis_product(1, 1).iter().for_each(|(k, c)| equation[*k] = c.clone());
    equation
}

/// For a curve of degree 2 in odd characteristic, the squarefree `f` of a model `y^2 = f(t)`.
pub(super) fn branch_polynomial(curve: &Curve) -> Poly {
    let (ring, [c, b]) = (curve.field().polys(), quadratic(curve));
    ring.add(&ring.mul(&b, &b), &ring.scale(&c, &curve.field().integer(4)))
}

/// Counts the points of a curve of degree at least 2.
pub(super) struct Counter<'a> {
    curve: &'a Curve,
    /// For a degree above 2, the lower coefficients of the equation of an integral primitive element.
    equation: Vec<Poly>,
}

impl<'a> Counter<'a> {
    pub(super) fn new(curve: &'a Curve) -> Self {
        Self { curve, equation: if curve.degree() == 2 { Vec::new() } else { plane_equation(curve) } }
    }

    /// The number of points over the extension of degree `k`, whose [`cost`] must be finite.
    pub(super) fn points(&self, k: usize) -> Result<u64> {
        let field = self.curve.field();
        let finite = if field.degree() * k == 1 {
            self.finite_points(&Residues::new(field))
        } else {
            self.finite_points(&Logarithms::new(field, k)?)
        };
        Ok(finite + points_among(&self.curve.places_at_infinity(), k))
    }

    fn finite_points(&self, field: &impl WordField) -> u64 {
        match (self.curve.degree(), self.curve.field().characteristic()) {
            (2, 2) => self.by_traces(field),
            (2, _) => self.by_squares(field),
            _ => self.by_roots(field),
        }
    }

    fn by_squares(&self, field: &impl WordField) -> u64 {
        let f = field.import_poly(&branch_polynomial(self.curve));
        let squares = Values::new(field, |z| field.mul(z, z));
        let fibre = |value| if value == field.zero() { 1 } else { 2 * squares.indicator(value) };
        let batch = |(points, sizes): (Vec<u32>, Vec<u32>)| {
            weigh(field.evaluate(&f, &points).into_iter().map(fibre), &sizes)
        };
        field.orbits().map(batch).sum()
    }

    fn by_traces(&self, field: &impl WordField) -> u64 {
        let [c, b] = quadratic(self.curve).map(|f| field.import_poly(&f));
        let traceless = Values::new(field, |z| field.add(field.mul(z, z), z));
        let fibre = |(c, b)| {
            if b == field.zero() {
                1
            } else {
                2 * traceless.indicator(field.mul(c, field.inv(field.mul(b, b))))
            }
        };
        let batch = |(points, sizes): (Vec<u32>, Vec<u32>)| {
            weigh(field.evaluate(&c, &points).into_iter().zip(field.evaluate(&b, &points)).map(fibre), &sizes)
        };
        field.orbits().map(batch).sum()
    }

    /// Where the equation is squarefree its roots are the points. The other fibres are read from places.
    fn by_roots(&self, field: &impl WordField) -> u64 {
        let equation: Vec<_> = self.equation.iter().map(|c| field.import_poly(c)).collect();
        let batch = |(points, sizes): (Vec<u32>, Vec<u32>)| -> u64 {
            let values: Vec<_> = equation.iter().map(|c| field.evaluate(c, &points)).collect();
            let mut counter = RootCounter::new(field, equation.len());
            let orbit = |i: usize| match counter.simple_roots(values.iter().map(|c| c[i])) {
                Some(roots) => roots as u64 * u64::from(sizes[i]),
                None => {
                    let prime = residue::minimal_polynomial(field.constants(), &field.export(points[i]));
                    points_among(&self.curve.places_above(&prime), field.constants().degree())
                }
            };
            (0..points.len()).map(orbit).sum()
        };
        field.orbits().map(batch).sum()
    }
}

fn weigh(fibres: impl Iterator<Item = u32>, sizes: &[u32]) -> u64 {
    fibres.zip(sizes).map(|(points, size)| u64::from(points * size)).sum()
}

/// The points over the extension of degree `k` that lie at the given places.
fn points_among(places: &[Place], k: usize) -> u64 {
    places.iter().map(Place::degree).filter(|&degree| k.is_multiple_of(degree)).sum::<usize>() as u64
}

/// The image of a map from a field to itself.
struct Values(Vec<u32>);

impl Values {
    fn new(field: &impl WordField, map: impl Fn(u32) -> u32) -> Self {
        let mut bits = vec![0; field.order().div_ceil(32) as usize];
        (0..field.order()).map(map).for_each(|a| bits[a as usize / 32] |= 1 << (a % 32));
        Self(bits)
    }

    #[inline]
    fn indicator(&self, a: u32) -> u32 {
        self.0[a as usize / 32] >> (a % 32) & 1
    }
}

/// The lower coefficients of the monic equation over `F[t]` of a small integral primitive element.
fn plane_equation(curve: &Curve) -> Vec<Poly> {
    let (field, order, d, mut rng) = (curve.field(), curve.order(), curve.degree(), fixed_rng());
    let attempt = |count: usize| {
        // Later attempts draw on more of the basis, and at last on coefficients that are not constant.
        let mut element = rows::single(d, 1, field.polys().one());
        element
            .iter_mut()
            .skip(2)
            .take(count)
            .for_each(|c| *c = field.polys().random(count / (d + 2), &mut rng));
        let mut dependence = Dependence::new(field, d);
        let mut powers = std::iter::successors(Some(rows::single(d, 0, field.polys().one())), |power| {
            Some(order.mul(power, &element))
        });
        let mut relation = powers.find_map(|power| dependence.push(power))?;
        let leading = relation.pop().filter(|_| relation.len() == d)?;
        Some(relation.iter().map(|c| rows::quotient(field, c, &leading)).collect())
    };
    (0..).find_map(attempt).expect("a separable extension has a primitive element")
}
