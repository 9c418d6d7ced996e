//! Each route against the definition, or against another route.

use ff::{Field, Poly};
use num_bigint::BigInt;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::count::Counter;
use super::route::{Cost, Routes};
use super::{Zeta, search};
use crate::{Curve, PlaneCurve};

/// A curve of positive genus, whose equation has at most the given degree in `x` at each power of `y`.
pub(super) fn random_curve(
    (p, k): (u64, usize),
    shape: &[usize],
    density: f64,
    rng: &mut ChaCha8Rng,
) -> Curve {
    let field = Field::with_degree(p, k).unwrap();
    loop {
        let mut coefficient = || if rng.random_bool(density) { field.random(rng) } else { field.zero() };
        let equation: Vec<_> =
            shape.iter().map(|&d| Poly::new((0..=d).map(|_| coefficient()).collect())).collect();
        match PlaneCurve::new(&field, &equation) {
            Ok(plane) if plane.curve().genus() > 0 => return plane.curve().clone(),
            _ => {}
        }
    }
}

/// The curve `y^2 = f(x)`.
fn double_cover(p: u64, f: &[i64]) -> Curve {
    let field = Field::prime(p).unwrap();
    PlaneCurve::new(&field, &[f, &[], &[-1]].map(|c| field.polys().from_integers(c))).unwrap().curve().clone()
}

/// The result of one route, unless it ends with several candidates.
pub(super) fn by_route(curve: &Curve, unknown: usize) -> Option<Zeta> {
    let result =
        Routes { curve: curve.clone(), list: vec![(unknown, Cost::default()), (0, Cost::of_time(1e9))] }
            .follow(0);
    result.inspect_err(|error| assert!(error.is_limit(), "{error}")).ok()
}

#[test]
fn counts_agree_with_the_places_and_the_functional_equation() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for field in [(2, 1), (3, 1), (2, 2), (5, 1), (3, 2), (2, 3), (13, 1)] {
        for shape in [&[6, 3, 0][..], &[2, 2, 2, 2], &[4, 3, 2, 1, 0], &[3, 0, 3, 0, 1, 0, 1]] {
            let curve = random_curve(field, shape, 0.7, &mut rng);
            let size = |k: usize| curve.field().order().pow(k as u32);
            let (counter, zeta) = (Counter::new(&curve), curve.zeta(100_000));
            for k in (1..).take_while(|&k| size(k) < 200u32.into()) {
                let points = (1..=k).filter(|m| k % m == 0).map(|m| m * curve.places_of_degree(m).count());
                assert_eq!(counter.points(k).unwrap(), points.sum::<usize>() as u64, "{curve:?}");
            }
            for k in (1..).take_while(|&k| zeta.is_ok() && size(k) < 20_000u32.into()) {
                assert_eq!(zeta.as_ref().unwrap().points(k), counter.points(k).unwrap().into(), "{curve:?}");
            }
        }
    }
}

#[test]
fn searches_agree_with_counts() {
    let kinds: [(&[usize], &[_], usize); 7] = [
        (&[3, 2, 1, 0], &[(2, 1), (3, 1), (2, 2), (7, 1), (2, 7), (3, 4), (5, 2), (1009, 1)], 8),
        (&[6, 0, 0], &[(3, 1), (5, 1), (3, 2), (11, 1), (101, 1)], 8),
        (&[7, 0, 0], &[(3, 1), (7, 1), (3, 2), (23, 1)], 8),
        (&[10, 0, 0], &[(3, 1), (11, 1)], 6),
        (&[16, 0, 0], &[(3, 1)], 6),
        (&[6, 3, 0], &[(2, 2), (2, 5)], 2),
        (&[4, 3, 2, 1, 0], &[(3, 1), (2, 3), (17, 1)], 2),
    ];
    let (mut rng, mut outcomes) = (ChaCha8Rng::seed_from_u64(1), [0, 0]);
    for (shape, fields, rounds) in kinds {
        for (&field, round) in fields.iter().flat_map(|field| (0..rounds).map(move |round| (field, round))) {
            // Sparse equations often have extra endomorphisms, and so groups of small exponent.
            let curve = random_curve(field, shape, [1.0, 0.4][round % 2], &mut rng);
            let counted = by_route(&curve, 0).unwrap();
            for unknown in 1..=search::most_unknowns(&curve) {
                let found = by_route(&curve, unknown);
                assert!(found.as_ref().is_none_or(|zeta| *zeta == counted), "{curve:?}");
                outcomes[usize::from(found.is_some())] += 1;
            }
        }
    }
    assert!(outcomes[1] > 8 * outcomes[0], "{outcomes:?}");
}

#[test]
fn base_change_agrees_with_the_curve_over_the_extension() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for (p, shape, k) in
        [(2, &[3, 1, 0][..], 35), (3, &[3, 2, 1, 0], 21), (7, &[6, 0, 0], 6), (3, &[8, 0, 0], 5)]
    {
        let curve = random_curve((p, 1), shape, 1.0, &mut rng);
        let larger = curve.base_change(&curve.field().extension(k).unwrap());
        assert_eq!(larger.source().zeta(1 << 26).unwrap(), by_route(&curve, 0).unwrap().base_change(k));
    }
}

#[test]
fn supersingular_curves_over_large_fields() {
    // Frobenius has square -p on y^2 = x^3 + x if p = -1 mod 4, and on y^2 = x^5 + 1 if p = -1 mod 5.
    let p = (1 << 63) - 25;
    let zeta = double_cover(p, &[0, 1, 0, 1]).zeta(10_000_000).unwrap();
    assert_eq!(zeta.characteristic_polynomial(), [p, 0, 1].map(BigInt::from));
    let p = 100_019;
    let zeta = double_cover(p, &[1, 0, 0, 0, 0, 1]).zeta(10_000_000).unwrap();
    assert_eq!(zeta.characteristic_polynomial(), [p * p, 0, 2 * p, 0, 1].map(BigInt::from));
}

#[test]
fn the_cost_is_where_refusals_start() {
    let curve = double_cover(1009, &[1, 2, 3, 4, 5, 6, 7, 1]);
    assert!(curve.zeta(curve.zeta_cost()).is_ok());
    assert!(curve.zeta(curve.zeta_cost() - 1).unwrap_err().to_string().contains("limit"));
    let curve = double_cover((1 << 61) - 1, &[1, 2, 3, 4, 5, 1]);
    assert_eq!(curve.zeta_cost(), u64::MAX);
    assert!(curve.zeta(u64::MAX).unwrap_err().is_limit());
    assert_eq!(Curve::line(curve.field()).zeta(0).unwrap().points(1), BigInt::from(1u64 << 61));
}

#[test]
fn a_curve_given_by_a_large_degree_is_remodelled() {
    let curve = double_cover(1009, &[1, 2, 3, 4, 5, 6, 7, 8, 9, 1]);
    let (awkward, _) = curve.with_parameter(&curve.basis()[1]).unwrap();
    assert_eq!(awkward.source().degree(), 9);
    assert_eq!(awkward.source().zeta(curve.zeta_cost()).unwrap(), curve.zeta(curve.zeta_cost()).unwrap());
}
