//! Fields, curves, functions and divisors to test on.

use curves::{Curve, Divisor, Function, Place, PlaneCurve};
use ff::{Field, Poly};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub(crate) const LARGE_PRIME: u64 = (1 << 61) - 1;

pub(crate) fn field(p: u64, k: usize) -> Field {
    Field::with_degree(p, k).unwrap()
}

/// The polynomial with the terms `c x^i y^j` for each `(c, i, j)`.
pub(crate) fn equation(field: &Field, terms: &[(i64, usize, usize)]) -> Vec<Poly> {
    let ring = field.polys();
    let mut equation = vec![Poly::zero(); terms.iter().map(|term| term.2 + 1).max().unwrap()];
    for &(c, i, j) in terms {
        equation[j] = ring.add(&equation[j], &ring.monomial(field.integer(c), i));
    }
    equation
}

pub(crate) fn plane(p: u64, terms: &[(i64, usize, usize)]) -> PlaneCurve {
    PlaneCurve::new(&field(p, 1), &equation(&field(p, 1), terms)).unwrap()
}

/// Runs `check` on `count` random curves. Their equations are sparse, so that most are singular.
pub(crate) fn for_curves(count: u64, size: usize, check: impl Fn(&PlaneCurve, &mut ChaCha8Rng)) {
    let fields = [(2, 1), (3, 1), (2, 2), (5, 1), (3, 2), (7, 1), (101, 1), (LARGE_PRIME, 1), (2, 3)];
    for seed in 0..count {
        let (p, k) = fields[seed as usize % fields.len()];
        let (field, mut rng) = (field(p, k), ChaCha8Rng::seed_from_u64(seed));
        let plane = loop {
            let (in_x, in_y) = (rng.random_range(1..=size + 1), rng.random_range(1..=size));
            let mut coefficient = || if rng.random_bool(0.5) { field.random(&mut rng) } else { field.zero() };
            let equation: Vec<Poly> =
                (0..=in_y).map(|_| Poly::new((0..=in_x).map(|_| coefficient()).collect())).collect();
            match PlaneCurve::new(&field, &equation) {
                Ok(plane) => break plane,
                Err(error) => assert!(!error.is_defect() && !error.is_limit(), "{error}"),
            }
        };
        println!("seed {seed}: {plane:?}, {:?}", plane.curve());
        check(&plane, &mut rng);
    }
}

/// A function that is not zero.
pub(crate) fn function(curve: &Curve, rng: &mut impl Rng) -> Function {
    let ring = curve.field().polys();
    loop {
        let numerators: Vec<Poly> = (0..curve.degree()).map(|_| ring.random(1, rng)).collect();
        let denominator = ring.random(1, rng);
        if !denominator.is_zero() && numerators.iter().any(|c| !c.is_zero()) {
            return curve.function(numerators, denominator);
        }
    }
}

/// Places of every kind: infinite, above the singular points, ramified, and of higher degree.
pub(crate) fn places(curve: &Curve) -> Vec<Place> {
    let ring = curve.field().polys();
    let mut places = curve.places_at_infinity();
    places.extend(curve.places_above(&ring.x()));
    for (prime, _) in ring.factor(&curve.discriminant()).iter().take(2).filter(|(f, _)| f.degree() < Some(4))
    {
        places.extend(curve.places_above(prime));
    }
    places.extend((1..=3).flat_map(|k| curve.places_of_degree(k).take(2)));
    places.sort();
    places.dedup();
    places
}

pub(crate) fn divisor(places: &[Place], rng: &mut impl Rng) -> Divisor {
    (0..4).map(|_| (places.choose(rng).unwrap().clone(), rng.random_range(-2..=4))).collect()
}

/// A polynomial over the function field with the terms `c t^i z^j` for each `(c, i, j)`.
pub(crate) fn polynomial(curve: &Curve, terms: &[(i64, usize, usize)]) -> Vec<Function> {
    equation(curve.field(), terms).into_iter().map(|c| curve.polynomial(c)).collect()
}

/// A function of small degree, which may be zero.
pub(crate) fn small_function(plane: &PlaneCurve, rng: &mut impl Rng) -> Function {
    let curve = plane.curve();
    let term = |f: &Function| curve.scale(f, &curve.field().random(rng));
    [plane.x(), plane.y(), &curve.one()].map(term).iter().fold(curve.zero(), |sum, f| curve.add(&sum, f))
}

/// A separable cover of the given degree, which need not be monic or geometrically connected.
pub(crate) fn cover(plane: &PlaneCurve, degree: usize, rng: &mut impl Rng) -> (curves::Morphism, Function) {
    loop {
        let polynomial: Vec<Function> = (0..=degree).map(|_| small_function(plane, rng)).collect();
        match plane.curve().extend(&polynomial) {
            Ok(extension) if extension.0.degree() == degree => return extension,
            Ok(_) => {}
            Err(error) => assert!(!error.is_defect() && !error.is_limit(), "{error}"),
        }
    }
}

pub(crate) fn rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(1)
}
