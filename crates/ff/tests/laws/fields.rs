use ff::{Error, Field, Poly, PrimaryLog};
use num_bigint::BigUint;

use crate::{LARGE, SMALL, on_fields, sample, unit};

#[test]
fn field_axioms() {
    on_fields(&[SMALL, LARGE].concat(), |field, rng| {
        for _ in 0..20 {
            let [a, b, c] = [(); 3].map(|()| sample(field, rng));
            assert_eq!(field.mul(&field.mul(&a, &b), &c), field.mul(&a, &field.mul(&c, &b)));
            assert_eq!(field.add(&field.sub(&a, &b), &b), a);
            assert!(field.add(&a, &field.neg(&a)).is_zero());
            let [x, y, z] = [&a, &b, &c].map(|a| field.prepare(a));
            assert_eq!(field.dot([(&x, &y), (&z, &x)]), field.mul(&a, &field.add(&b, &c)));
            assert_eq!(field.inv(&a).map(|b| field.mul(&a, &b)), (!a.is_zero()).then(|| field.one()));
            assert_eq!(field.element(&field.coefficients(&a)), a);
            let mut all = [a, b, c];
            let expected: Option<Vec<_>> = all.iter().map(|a| field.inv(a)).collect();
            assert_eq!(field.invert_all(&mut all).map(|()| all.to_vec()), expected);
        }
        assert!(field.element(field.modulus()).is_zero());
    });
}

#[test]
fn large_fields_obey_fermat_and_have_roots() {
    on_fields(LARGE, |field, rng| {
        let a = field.random(rng);
        assert_eq!(field.pow_big(&a, &field.order()), a);
        for n in [2, 3] {
            let power = field.pow(&a, n);
            assert_eq!(field.pow(&field.nth_root(&power, n).unwrap(), n), power);
        }
        // Enough uses of one power that its table is rebuilt several times.
        let p = BigUint::from(field.characteristic());
        for _ in 0..100 {
            let b = sample(field, rng);
            assert_eq!(field.frobenius(&field.frobenius(&b, 45), -44), field.pow_big(&b, &p));
        }
        assert_eq!(field.frobenius(&a, 45), field.pow_big(&a, &p.pow(45)));
    });
}

#[test]
fn standard_moduli_are_irreducible() {
    for p in [2, 3, 5, 7, 29, 65537] {
        let base = Field::prime(p).unwrap();
        for k in 1..=50 {
            let field = Field::with_degree(p, k).unwrap();
            let modulus = Poly::new(field.modulus().iter().map(|&c| base.from_u64(c)).collect());
            assert_eq!(modulus.degree(), Some(k));
            assert_eq!(base.polys().factor(&modulus), [(modulus, 1)]);
        }
    }
}

#[test]
fn moduli_without_small_factors_are_still_refused() {
    let base = Field::prime(1009).unwrap();
    let polys = base.polys();
    let modulus = |k| {
        Poly::new(Field::with_degree(1009, k).unwrap().modulus().iter().map(|&c| base.from_u64(c)).collect())
    };
    let shifted = |k| polys.compose(&modulus(k), &polys.from_integers(&[1, 1]));
    assert!(polys.is_irreducible(&shifted(300)));
    assert!(!polys.is_irreducible(&polys.mul(&modulus(150), &shifted(150))));
    assert!(!polys.is_irreducible(&polys.mul(&modulus(140), &shifted(160))));
}

#[test]
fn frobenius_is_the_p_th_power() {
    on_fields(SMALL, |field, rng| {
        let a = field.random(rng);
        let (mut conjugate, mut sum, mut product) = (a.clone(), field.zero(), field.one());
        for j in 0..field.degree() as i64 {
            assert_eq!(field.frobenius(&a, j), conjugate);
            assert_eq!(field.frobenius(&conjugate, -j), a);
            (sum, product) = (field.add(&sum, &conjugate), field.mul(&product, &conjugate));
            conjugate = field.pow(&conjugate, field.characteristic());
        }
        assert_eq!(conjugate, a);
        assert_eq!((field.from_u64(field.trace(&a)), field.from_u64(field.norm(&a))), (sum, product));
    });
}

#[test]
fn minimal_polynomials_are_irreducible_and_vanish() {
    on_fields(SMALL, |field, rng| {
        for _ in 0..4 {
            let a = sample(field, rng);
            let f = Poly::new(field.minimal_polynomial(&a).into_iter().map(|c| field.from_u64(c)).collect());
            assert!(field.prime_field().polys().is_irreducible(&f));
            assert!(field.polys().eval(&f, &a).is_zero());
        }
    });
}

#[test]
fn roots_exist_exactly_for_powers() {
    on_fields(SMALL, |field, rng| {
        let units = field.order() - 1u32;
        for n in [1, 2, 3, 4, 5, 8, 9, 12, 31, 101] {
            let power = field.pow(&sample(field, rng), n);
            assert_eq!(field.pow(&field.nth_root(&power, n).unwrap(), n), power);
            let a = unit(field, rng);
            let euler = field.pow_big(&a, &(&units / num_integer::gcd(units.clone(), n.into())));
            assert_eq!(field.nth_root(&a, n).map(|x| field.pow(&x, n)), field.is_one(&euler).then_some(a));
            let order = field.root_of_unity(n).map(|z| (1..=n).find(|&e| field.is_one(&field.pow(&z, e))));
            assert_eq!(order, (&units % n == BigUint::ZERO).then_some(Some(n)));
        }
    });
}

#[test]
fn primary_logarithms_are_homomorphisms() {
    on_fields(SMALL, |field, rng| {
        for l in [2, 3, 5, 7, 1321] {
            let logarithm = PrimaryLog::new(field, l).unwrap();
            let (n, g) = (logarithm.order(), logarithm.generator());
            let cofactor = (field.order() - 1u32) / n;
            assert_ne!(&cofactor % l, BigUint::ZERO);
            assert!(field.is_one(&field.pow_big(&g, &n.into())));
            assert_eq!(logarithm.log(&g), 1 % n);
            for _ in 0..if field.degree() <= 4 { 200 } else { 3 } {
                let a = unit(field, rng);
                let rest = field.div(&a, &field.pow_big(&g, &logarithm.log(&a).into())).unwrap();
                assert!(field.is_one(&field.pow_big(&rest, &cofactor)));
            }
        }
    });
}

#[test]
fn bad_parameters_are_refused() {
    assert_eq!(Field::prime(1), Err(Error::NotPrime(1)));
    assert_eq!(Field::prime(91), Err(Error::NotPrime(91)));
    assert_eq!(Field::with_degree(5, 0), Err(Error::ZeroDegree));
    assert_eq!(Field::with_modulus(5, &[1, 5]), Err(Error::ZeroDegree));
    assert_eq!(Field::with_modulus(5, &[1, 0, 1]), Err(Error::ReducibleModulus(5)));
    let limits = [
        Field::prime(u64::MAX - 58).unwrap_err(),
        Field::with_degree(5, 2).unwrap().extension(usize::MAX).unwrap_err(),
        PrimaryLog::new(&Field::with_degree(2, 61).unwrap(), crate::MERSENNE).unwrap_err(),
    ];
    assert!(limits.iter().all(|error| error.is_limit() && error.to_string().contains("limit")));
}
