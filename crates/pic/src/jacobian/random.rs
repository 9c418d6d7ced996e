//! Random effective divisors.

use ff::{Element, Field, Matrix};
use rand::Rng;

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
    let mut attempts = 100 * tables.degree() * (degree + 1);
    while points.len() < degree {
        attempts = attempts.checked_sub(1).ok_or(Error::Unlucky("finding a rational point"))?;
        let x = field.random(rng);
        if points.iter().all(|(other, _)| *other != x)
            && let Some(values) = point_above(field, tables, &x, rng)
        {
            points.push((x, values));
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
fn point_above(field: &Field, tables: &Tables, x: &Element, rng: &mut impl Rng) -> Option<Vec<Element>> {
    let (ring, matrices, degree) = (field.polys(), field.matrices(), tables.degree());
    let function: Vec<_> = (0..degree).map(|_| field.random(rng)).collect();
    let mut product = Matrix::from_fn(degree, degree, |l, i| {
        let terms = tables.products[l][i].iter().zip(&function);
        terms.fold(field.zero(), |sum, (f, c)| field.add(&sum, &field.mul(&ring.eval(f, x), c)))
    });
    let value = ring.any_root(&matrices.charpoly(&product))?;
    (0..degree).for_each(|i| field.sub_assign(&mut product[(i, i)], &value));
    let [vector] = <[_; 1]>::try_from(matrices.kernel(&product)).ok()?;
    let scale = field.inv(&vector[0])?;
    Some(vector.iter().map(|c| field.mul(c, &scale)).collect())
}
