use curves::Divisor;
use ff::Embedding;
use num_bigint::BigInt;
use pic::{Backend, Class, Error, Jacobian};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::samples::{Sample, options, plane, samples};

/// Runs a test in every Jacobian, over a field small enough for special positions to be common.
fn in_each_jacobian(test: impl Fn(&Sample, &Jacobian, &mut ChaCha8Rng)) {
    for sample in samples() {
        let field = sample.curve().field();
        let extension = field.extension(if field.characteristic() == 2 { 12 } else { 6 }).unwrap();
        for options in sample.backends() {
            let jacobian = Jacobian::new(sample.curve(), &extension, &options).unwrap();
            test(&sample, &jacobian, &mut ChaCha8Rng::seed_from_u64(7));
        }
    }
}

fn equal(jacobian: &Jacobian, a: &Class, b: &Class) -> bool {
    jacobian.is_zero(&jacobian.sub(a, b).unwrap())
}

#[test]
fn addition_is_an_abelian_group_law() {
    in_each_jacobian(|sample, j, rng| {
        for _ in 0..20 {
            let [a, b, c] = [(); 3].map(|()| j.random(rng).unwrap());
            let add = |x: &Class, y: &Class| j.add(x, y).unwrap();
            assert!(equal(j, &add(&add(&a, &b), &c), &add(&a, &add(&c, &b))), "{}", sample.name);
            assert!(equal(j, &add(&add(&a, &a), &b), &add(&add(&a, &b), &a)), "{}", sample.name);
            assert!(equal(j, &add(&a, &j.zero()), &a));
            assert_eq!(equal(j, &add(&a, &b), &a), j.is_zero(&b));
        }
    });
}

#[test]
fn frobenius_satisfies_the_zeta_function() {
    in_each_jacobian(|sample, j, rng| {
        let (zeta, class) = (sample.curve().zeta(1 << 20).unwrap(), j.random(rng).unwrap());
        let step = |sum: Class, c: &BigInt| j.add(&j.frobenius(&sum, 1), &j.mul(&class, c).unwrap()).unwrap();
        assert!(!j.is_zero(&class));
        assert!(
            j.is_zero(&zeta.characteristic_polynomial().iter().rev().fold(j.zero(), step)),
            "{}",
            sample.name
        );
    });
}

#[test]
fn a_class_is_zero_exactly_when_riemann_roch_finds_a_function() {
    in_each_jacobian(|sample, j, rng| {
        let curve = sample.curve();
        let places: Vec<_> = (1..=3).flat_map(|degree| curve.places_of_degree(degree).take(3)).collect();
        let order: BigInt = curve.zeta(1 << 20).unwrap().characteristic_polynomial().iter().sum();
        for pair in places.windows(2) {
            let terms =
                [(pair[0].clone(), pair[1].degree() as i64), (pair[1].clone(), -(pair[0].degree() as i64))];
            let divisor: Divisor = terms.into_iter().collect();
            let class = j.class_of(&divisor, rng).unwrap();
            for multiple in 1..5 {
                let principal = !curve.riemann_roch_space(&(&divisor * multiple)).is_empty();
                assert_eq!(
                    j.is_zero(&j.mul(&class, &multiple.into()).unwrap()),
                    principal,
                    "{}",
                    sample.name
                );
            }
            assert!(j.is_zero(&j.mul(&class, &order).unwrap()));
        }
    });
}

#[test]
fn special_arithmetic_agrees_with_the_general_one() {
    in_each_jacobian(|sample, j, rng| {
        let extension = sample.curve().field().extension(j.field().degree()).unwrap();
        let general = Jacobian::new(sample.curve(), &extension, &options(Backend::Couveignes, 1)).unwrap();
        let (class, scalar) = (j.random(rng).unwrap(), BigInt::from(1_000_003));
        assert!(equal(&general, &j.mul(&class, &scalar).unwrap(), &general.mul(&class, &scalar).unwrap()));
    });
}

#[test]
fn the_weil_pairing_is_alternating_and_bilinear() {
    // y^2 = x^3 + 2 has 9 points over F_7, and so all of its 3-torsion.
    let plane = plane(7, &[&[-2, 0, 0, -1], &[], &[1]]);
    let (curve, rng) = (plane.curve(), &mut ChaCha8Rng::seed_from_u64(1));
    let j = Jacobian::new(curve, &curve.field().extension(4).unwrap(), &options(Backend::Auto, 1)).unwrap();
    let places: Vec<_> = curve.places_of_degree(1).collect();
    let difference =
        |place: &curves::Place| [(place.clone(), 1), (places[0].clone(), -1)].into_iter().collect();
    let classes: Vec<_> = places.iter().map(|place| j.class_of(&difference(place), rng).unwrap()).collect();
    let (field, e) = (j.field(), |a: &Class, b: &Class| j.weil_pairing(a, b, 3).unwrap());
    for a in &classes {
        assert!(field.is_one(&e(a, a)));
        assert_eq!(
            classes.iter().filter(|b| field.is_one(&e(a, b))).count(),
            if j.is_zero(a) { 9 } else { 3 }
        );
        let sum = j.add(&classes[1], &classes[4]).unwrap();
        assert_eq!(e(a, &sum), field.mul(&e(a, &classes[1]), &e(a, &classes[4])));
    }
    assert!(matches!(j.weil_pairing(&classes[1], &classes[2], 2), Err(Error::Invalid(_))));
}

#[test]
fn unsuitable_requests_are_refused() {
    let quartic = samples().pop().unwrap();
    let (curve, field) = (quartic.curve(), quartic.curve().field());
    let new = |field: &Embedding, backend| Jacobian::new(curve, field, &options(backend, 1)).err();
    assert!(matches!(new(&Embedding::identity(field), Backend::Auto), Some(Error::Invalid(_))));
    for backend in [Backend::Rational, Backend::Elliptic, Backend::Hyperelliptic] {
        assert!(matches!(new(&field.extension(4).unwrap(), backend), Some(Error::Inapplicable { .. })));
    }
}
