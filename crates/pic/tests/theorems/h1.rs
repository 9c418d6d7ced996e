use curves::{Curve, Function, Place};
use ff::Poly;
use num_bigint::BigInt;
use num_integer::Integer;
use pic::{Automorphism, Backend, Error, H1, Plan, Splitting};
use zmod::{Hom, Modulus};

use crate::samples::{options, plane, samples};

fn punctures(curve: &Curve, count: usize) -> Vec<Place> {
    let mut places = curve.places_at_infinity();
    places.extend(
        (1..=2).flat_map(|degree| curve.places_of_degree(degree)).filter(|p| p.prime().is_some()).take(count),
    );
    places.truncate(count);
    places
}

/// The characteristic polynomial of Frobenius on the Jacobian and on the divisors of degree 0 at the punctures.
fn predicted(curve: &Curve, punctures: &[Place], n: u64) -> Vec<u64> {
    let mut product = curve.zeta(1 << 20).unwrap().characteristic_polynomial().to_vec();
    for (i, place) in punctures.iter().enumerate() {
        let degree = place.degree();
        let factor: Vec<i64> = match i {
            0 => vec![1; degree],
            _ => (0..=degree).map(|j| i64::from(j == degree) - i64::from(j == 0)).collect(),
        };
        let term = |k: usize| {
            factor.iter().zip(0..=k).filter_map(|(c, j)| Some(product.get(k - j)? * c)).sum::<BigInt>()
        };
        product = (0..product.len() + factor.len() - 1).map(term).collect();
    }
    product.iter().map(|c| c.mod_floor(&n.into()).try_into().unwrap()).collect()
}

/// The sizes of the groups that powers of an automorphism fix, which see more than its characteristic polynomial.
fn fixed(action: &Hom) -> Vec<num_bigint::BigUint> {
    (1..=8).map(|k| action.pow(k).sub(&Hom::identity(action.source())).kernel().source().size()).collect()
}

#[test]
fn frobenius_is_the_same_module_for_every_back_end_and_seed() {
    for sample in samples() {
        let curve = sample.curve();
        let small = if curve.field().characteristic() == 2 { 3 } else { 2 };
        for (n, count) in [(small, 0), (small, 3), (small * small, 2)] {
            if curve.genus() > 2 && n > 3 {
                continue;
            }
            let (places, mut modules) = (punctures(curve, count), Vec::new());
            for (seed, mut options) in sample.backends().enumerate() {
                options.seed = seed as u64;
                let frobenius =
                    H1::new(curve, &places, Modulus::new(n).unwrap(), &options).unwrap().frobenius().unwrap();
                assert_eq!(
                    frobenius.charpoly().unwrap(),
                    predicted(curve, &places, n),
                    "{} mod {n}",
                    sample.name
                );
                modules.push(fixed(&frobenius));
            }
            assert!(modules.windows(2).all(|pair| pair[0] == pair[1]), "{} mod {n}", sample.name);
        }
    }
}

/// The image of a function under the q-power map on its coefficients.
fn conjugate(curve: &Curve, f: &Function) -> Function {
    let image = |f: &Poly| Poly::new(curve.field().frobenius_all(f.coefficients(), 1));
    curve.function(f.numerators().iter().map(image).collect(), image(f.denominator()))
}

#[test]
fn pairs_and_coordinates_agree_with_plain_function_field_arithmetic() {
    let conic = plane(5, &[&[2, 0, 1], &[], &[1]]);
    let (samples, mut cases) = (samples(), vec![(conic.curve(), 6, 3)]);
    cases.extend(
        [(0, 6, 2), (0, 4, 2), (1, 3, 3), (3, 2, 2), (4, 2, 1)]
            .map(|(i, n, count)| (samples[i].curve(), n, count)),
    );
    for (curve, n, count) in cases {
        let h1 =
            H1::new(curve, &punctures(curve, count), Modulus::new(n).unwrap(), &options(Backend::Auto, 1))
                .unwrap();
        let (large, frobenius) = (h1.base_change().source(), h1.frobenius().unwrap());
        let basis: Vec<_> = (0..h1.module().generators()).map(|i| h1.function(i).expand()).collect();
        for i in [0, basis.len() - 1] {
            let rest = &large.divisor(&basis[i]) - &(&h1.pair(i).divisor * n as i64);
            assert!(
                rest.support().all(|place| punctures(curve, count).contains(&h1.base_change().image(place)))
            );

            let image = conjugate(large, &basis[i]);
            let found = h1.coordinates(&image).unwrap();
            assert_eq!(found.exponents, frobenius.column(i));
            let start = large.scale(&large.pow(&found.root, n as i64).unwrap(), &found.constant);
            let power = |(f, &a): (&Function, &u64)| large.pow(f, a as i64).unwrap();
            assert_eq!(
                basis.iter().zip(&found.exponents).map(power).fold(start, |f, g| large.mul(&f, &g)),
                image
            );
        }
        let generic = large.add(&large.parameter(), &large.constant(&large.field().generator()));
        assert!(curve.genus() == 0 || matches!(h1.coordinates(&generic), Err(Error::Invalid(_))));
    }
}

#[test]
fn small_fields_give_the_same_module_as_their_compositum() {
    for sample in samples().into_iter().filter(|sample| sample.curve().genus() == 2) {
        let (curve, options) = (sample.curve(), options(Backend::Auto, 3));
        let n = Modulus::new(if curve.field().characteristic() == 3 { 5 } else { 3 }).unwrap();
        let module = |splitting| {
            let plans = Plan::for_curve(curve, &punctures(curve, 2), n, splitting, &options).unwrap();
            let action =
                |plan: &Plan| plan.compute(&[]).unwrap().action(&Automorphism::frobenius(curve)).unwrap();
            let sum = Hom::direct_sum(n, &plans.iter().map(action).collect::<Vec<_>>());
            (sum.charpoly(), fixed(&sum))
        };
        assert_eq!(module(Splitting::Eigenvalues), module(Splitting::Primes), "{}", sample.name);
    }
}

#[test]
fn impossible_problems_are_refused_before_the_work() {
    let plane = plane(7, &[&[1, 1, 3, 0, 0, 0, 0, 0, 0, 1], &[], &[-1]]);
    let new =
        |n| H1::new(plane.curve(), &[], Modulus::new(n).unwrap(), &options(Backend::Auto, 1)).err().unwrap();
    assert!(matches!(new(14), Error::NotInvertible { n: 14, p: 7 }));
    assert!(new(1009).is_limit() && new(1009).to_string().contains("limit"));
}
