//! Splitting fields: adjoining conjugates of the generators of a cover until some goal is reached.

use num_integer::Integer;

use crate::algebra::rows;
use crate::error::{Error, Result, check_degree};
use crate::factor::Reduction;
use crate::{Curve, Function, Morphism};

/// The reductions from which the growth of the constants and of the degree is bounded.
const SAMPLES: usize = 16;

/// Extends the source of `map` by roots of minimal polynomials of functions on the source of `cover`, both
/// being maps to one curve, until `goal` accepts the map from the extension to the source of `map`.
pub(super) fn split_until<T>(
    map: &Morphism,
    cover: &Morphism,
    goal: impl Fn(&Morphism) -> Result<Option<T>>,
) -> Result<(Morphism, T)> {
    let (field, constants) = (map.source().field(), cover.source().field());
    let mut up =
        extend_constants(map.source(), constants.degree() / constants.degree().gcd(&field.degree()))?;
    if let Some(result) = goal(&up)? {
        return Ok((up, result));
    }
    // The coordinates come first: their equations are the simple ones from which the cover was built.
    for generator in cover.source().coordinates().iter().chain(&cover.source().basis()) {
        let polynomial = pull_back(&map.compose(&up), &cover.minimal_polynomial(generator)?);
        let mut pending = nonlinear_factors(up.source(), &[polynomial]);
        while let Some(factor) = pending.first() {
            check_splitting_degree(up.source(), &pending)?;
            let step = match constant_degree(up.source(), factor)? {
                1 => up.source().extend(factor)?.0,
                degree => extend_constants(up.source(), degree)?,
            };
            up = up.compose(&step);
            if let Some(result) = goal(&up)? {
                return Ok((up, result));
            }
            pending = nonlinear_factors(
                up.source(),
                &pending.iter().map(|f| pull_back(&step, f)).collect::<Vec<_>>(),
            );
        }
    }
    Err(Error::SelfCheck("a splitting field lacks a conjugate"))
}

fn pull_back(map: &Morphism, polynomial: &[Function]) -> Vec<Function> {
    polynomial.iter().map(|c| map.pullback(c)).collect()
}

fn extend_constants(curve: &Curve, degree: usize) -> Result<Morphism> {
    Ok(if degree == 1 {
        Morphism::identity(curve)
    } else {
        curve.base_change(&curve.field().extension(degree)?)
    })
}

/// By increasing degree.
fn nonlinear_factors(curve: &Curve, polynomials: &[Vec<Function>]) -> Vec<Vec<Function>> {
    let factors = polynomials.iter().filter(|f| f.len() > 2).flat_map(|f| curve.separable_factors(f));
    let mut factors: Vec<Vec<Function>> = factors.filter(|f| f.len() > 2).collect();
    factors.sort_by_key(Vec::len);
    factors
}

/// The degree by which a root of an irreducible polynomial extends the constants. Extending them first
/// keeps the multiplication tables small.
fn constant_degree(curve: &Curve, f: &[Function]) -> Result<usize> {
    let mut multiple = f.len() - 1;
    for Reduction { place, factors } in curve.reductions(f).flatten().take(SAMPLES) {
        multiple = factors.iter().fold(multiple, |gcd, g| gcd.gcd(&(place.degree() * rows::degree(g))));
        if multiple == 1 {
            return Ok(1);
        }
    }
    let extension = extend_constants(curve, multiple)?;
    Ok(extension.source().separable_factors(&pull_back(&extension, f)).len())
}

/// Refuses a splitting field that the orders of some Frobenius elements already show to be too large.
fn check_splitting_degree(curve: &Curve, polynomials: &[Vec<Function>]) -> Result<()> {
    for f in polynomials.iter().filter(|f| f.len() > 5) {
        // The first divides the order of the Galois group; the degree of the constants divides the second.
        let (mut order, mut constants) = (1u128, 0);
        for Reduction { place, factors } in curve.reductions(f).flatten().take(2 * SAMPLES) {
            let frobenius = factors.iter().fold(1, |lcm, g| lcm.lcm(&(rows::degree(g) as u128)));
            order = order.saturating_mul(frobenius / frobenius.gcd(&order));
            constants = constants.gcd(&(frobenius * place.degree() as u128));
        }
        check_degree(
            usize::try_from(order / constants).unwrap_or(usize::MAX).saturating_mul(curve.degree()),
        )?;
    }
    Ok(())
}
