//! Random effective divisors.

use ff::{Element, Field, Matrix, Poly};
use rand::Rng;
use rayon::prelude::*;

use super::effective::Effective;
use super::model::Tables;
use crate::{Error, Result};

/// A sum of random rational points in distinct fibres of x.
pub(crate) fn random_effective(
    field: &Field,
    tables: &Tables,
    degree: usize,
    rng: &mut impl Rng,
) -> Result<Effective> {
    let ring = field.polys();
    let mut points: Vec<(Element, Vec<Element>)> = Vec::with_capacity(degree);
    // About one fibre in d has a rational point, at the worst.
    let mut rounds = 0..100 * tables.degree();
    while points.len() < degree {
        rounds.next().ok_or(Error::Unlucky("finding a rational point"))?;
        let mut draw = || (field.random(rng), (0..tables.degree()).map(|_| field.random(rng)).collect());
        let draws: Vec<(Element, Vec<Element>)> =
            (0..(degree - points.len()).max(2)).map(|_| draw()).collect();
        let search =
            |(x, function): &(Element, Vec<_>)| Some((x.clone(), point_above(field, tables, x, function)?));
        for (x, values) in draws.par_iter().filter_map(search).collect::<Vec<_>>() {
            if points.len() < degree && points.iter().all(|(other, _)| *other != x) {
                points.push((x, values));
            }
        }
    }
    let u = points
        .iter()
        .fold(ring.one(), |u, (x, _)| ring.mul(&u, &ring.sub(&ring.x(), &ring.constant(x.clone()))));
    let interpolate = |i: usize| {
        ring.interpolate(&points.iter().map(|(x, values)| (x.clone(), values[i].clone())).collect::<Vec<_>>())
    };
    Ok(Effective { u, v: [ring.one()].into_iter().chain((1..tables.degree()).map(interpolate)).collect() })
}

/// The values b_i/b_0 at a rational point above x. They form a simple eigenvector of a random function.
fn point_above(field: &Field, tables: &Tables, x: &Element, function: &[Element]) -> Option<Vec<Element>> {
    let (ring, matrices, degree) = (field.polys(), field.matrices(), tables.degree());
    let mut product = Matrix::from_fn(degree, degree, |l, i| {
        let terms = tables.products[l][i].iter().zip(function);
        terms.fold(field.zero(), |sum, (f, c)| field.add(&sum, &field.mul(&ring.eval(f, x), c)))
    });
    let value = ring.any_root(&Some(matrices.charpoly(&product)).filter(|f| may_have_root(field, f))?)?;
    (0..degree).for_each(|i| field.sub_assign(&mut product[(i, i)], &value));
    let [vector] = <[_; 1]>::try_from(matrices.kernel(&product)).ok()?;
    let scale = field.inv(&vector[0])?;
    Some(vector.iter().map(|c| field.mul(c, &scale)).collect())
}

/// Rules out a monic quadratic whose discriminant is no square. Its norm tells, at a fraction of the cost of a root.
fn may_have_root(field: &Field, f: &Poly) -> bool {
    let (p, [c, b, _]) = (field.characteristic(), f.coefficients()) else { return true };
    let discriminant = field.sub(&field.square(b), &field.mul(&field.integer(4), c));
    let (prime, norm) = (field.prime_field(), field.norm(&discriminant));
    p == 2 || prime.pow(&prime.from_u64(norm), (p - 1) / 2) != prime.integer(-1)
}
