//! Products of L-functions against counts on the top curve, and symbols against places.

use ff::Field;
use num_bigint::BigInt;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::census::Census;
use super::symbols::Symbols;
use super::{Product, characters};
use crate::algebra::span::dot;
use crate::zeta::Zeta;
use crate::zeta::count::Counter;
use crate::zeta::tests::random_curve;
use crate::{Curve, Function, GaloisCover};

fn line(p: u64, k: usize) -> Curve {
    Curve::line(&Field::with_degree(p, k).unwrap())
}

fn polynomial(curve: &Curve, coefficients: &[i64]) -> Function {
    curve.polynomial(curve.field().polys().from_integers(coefficients))
}

/// The splitting field of `z^degree + linear z = f`.
fn trinomial(base: &Curve, degree: usize, linear: &Function, f: &Function) -> GaloisCover {
    let mut equation = vec![base.zero(); degree + 1];
    (equation[0], equation[1], equation[degree]) = (base.neg(f), linear.clone(), base.one());
    GaloisCover::closure(&base.extend(&equation).unwrap().0).unwrap().0
}

fn kummer(base: &Curve, degree: usize, f: &[i64]) -> GaloisCover {
    trinomial(base, degree, &base.zero(), &polynomial(base, f))
}

/// `z^p - z = f / t`.
fn artin_schreier(base: &Curve, f: &[i64]) -> GaloisCover {
    let f = base.div(&polynomial(base, f), &base.parameter()).unwrap();
    trinomial(base, base.field().characteristic() as usize, &polynomial(base, &[-1]), &f)
}

fn both(a: &GaloisCover, b: &GaloisCover) -> GaloisCover {
    GaloisCover::compositum(a, b).unwrap().0
}

fn samples() -> Vec<GaloisCover> {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let [f2, f3, f4, f5, f7] = [(2, 1), (3, 1), (2, 2), (5, 1), (7, 1)].map(|(p, k)| line(p, k));
    let [elliptic, binary] = [7, 2].map(|p| random_curve((p, 1), &[3, 1, 0], 1.0, &mut rng));
    let general = |base: &Curve, degree, a: &[i64], b: &[i64]| {
        trinomial(base, degree, &polynomial(base, a), &polynomial(base, b))
    };
    vec![
        // Abelian covers of the line: tame, wild and mixed. The second has a vanishing middle coefficient.
        kummer(&f7, 6, &[0, 0, 1, 3, 1, 2]),
        kummer(&f7, 3, &[0, 3, 0, 0, 1]),
        artin_schreier(&f5, &[1, 0, 1, 1]),
        both(&kummer(&f5, 4, &[0, 1, 2]), &kummer(&f5, 2, &[1, 1, 0, 1])),
        both(&kummer(&f4, 3, &[1, 1]), &artin_schreier(&f4, &[1, 0, 0, 0, 1])),
        both(&artin_schreier(&f3, &[1, 0, 1]), &artin_schreier(&f3, &[0, 0, 0, 1])),
        // The constants grow.
        kummer(&f5, 3, &[1, 2, 0, 0, 1]),
        kummer(&f2, 7, &[0, 1, 1]),
        kummer(&elliptic, 2, &[3]),
        both(&kummer(&f3, 2, &[2]), &kummer(&f3, 2, &[1, 2, 0, 0, 0, 1])),
        // Groups that are not abelian, with wild ramification in the small characteristics.
        general(&f5, 3, &[1, 0, 1], &[2, 1, 0, 1]),
        general(&f3, 3, &[1, 1], &[0, 1, 0, 0, 1]),
        general(&f2, 3, &[0, 1], &[1, 0, 0, 1, 1]),
        general(&f5, 4, &[0, 1], &[0, 1, 1]),
        general(&f2, 4, &[0, 1], &[1, 0, 0, 1]),
        // Bases of positive genus.
        kummer(&elliptic, 3, &[1, 0, 1]),
        artin_schreier(&binary, &[1, 0, 0, 0, 1]),
        kummer(&binary, 3, &[0, 1]),
    ]
}

fn by_product(cover: &GaloisCover) -> (Zeta, usize) {
    let mut product = Product::new(cover).unwrap();
    (0..).find_map(|retries| Some((product.attempt(u64::MAX).unwrap()?, retries))).unwrap()
}

#[test]
fn products_of_l_functions_count_the_points_of_the_top() {
    let mut retried = 0;
    for cover in samples() {
        let (top, (zeta, retries)) = (cover.top(), by_product(&cover));
        assert_eq!(zeta.genus(), top.genus());
        let counter = Counter::new(top);
        for k in (1..).take_while(|&k| top.field().order().pow(k) < 3000u32.into()).map(|k| k as usize) {
            assert_eq!(zeta.points(k), counter.points(k).unwrap().into(), "{cover:?}");
        }
        assert_eq!(cover.zeta(cover.zeta_cost().max(1 << 24)).unwrap(), zeta);
        retried += retries;
    }
    assert!(retried > 0);
}

#[test]
fn every_unramified_point_has_one_class_and_symbols_find_it() {
    let mut abelian = 0;
    for cover in samples() {
        let (census, classes) = (Census::new(&cover), cover.frobenius_classes(2, u64::MAX).unwrap());
        for k in 1..=2 {
            let branched = census.ramified.iter().filter(|local| local.base_place().degree() == k).count();
            assert_eq!(
                classes.counts(k).iter().sum::<u64>() as usize + branched,
                cover.base().places_of_degree(k).count()
            );
            assert!(!Symbols::apply_to(&cover) || classes.counts(k) == census.by_places(k), "{cover:?}");
        }
        abelian += usize::from(Symbols::apply_to(&cover));
    }
    assert_eq!(abelian, 6);
}

#[test]
fn the_characters_of_the_symmetric_group_are_orthonormal() {
    let base = line(7, 1);
    let cover = trinomial(&base, 4, &base.one(), &base.parameter());
    let (classes, field) = (characters::Classes::new(&cover), characters::splitting_field(&cover, 1 << 62));
    let table = characters::table(&cover, &classes, &field).unwrap();
    let mut dimensions: Vec<_> = table.iter().map(|row| field.to_u64(&row[0]).unwrap()).collect();
    dimensions.sort_unstable();
    assert_eq!(dimensions, [1, 1, 2, 3, 3]);
    for (a, b) in table.iter().flat_map(|a| table.iter().map(move |b| (a, b))) {
        let product = dot(&field, (0..24).map(|g| (&a[classes.of[g]], &b[classes.of[cover.inv(g)]])));
        assert_eq!(product, field.from_u64(if a == b { 24 } else { 0 }));
    }
}

#[test]
fn covers_of_genus_ten_need_only_the_rational_points() {
    let (f11, f23) = (line(11, 1), line(23, 1));
    for cover in [artin_schreier(&f11, &[1, 0, 1]), kummer(&f23, 11, &[-630, 297, -32, 1])] {
        let (zeta, counter) = (cover.zeta(30).unwrap(), Counter::new(cover.top()));
        assert_eq!(zeta.genus(), 10);
        assert!((1..=3).all(|k| zeta.points(k) == counter.points(k).unwrap().into()));
        assert!(cover.zeta(cover.zeta_cost() - 1).unwrap_err().is_limit());
        assert!(cover.frobenius_classes(usize::MAX, u64::MAX).unwrap_err().is_limit());
    }
}

#[test]
fn coefficients_beyond_one_prime_are_lifted() {
    // The Fermat curve of degree 6 is maximal over F_(p^2) when p = -1 mod 6.
    let zeta = kummer(&line(29, 2), 6, &[1, 0, 0, 0, 0, 0, 1]).zeta(1_000_000).unwrap();
    let binomial = |i: u32| (0..i).fold(BigInt::from(1), |c, j| c * (20 - j) / (j + 1));
    let expected: Vec<_> = (0..=20).map(|i| binomial(i) * BigInt::from(29).pow(20 - i)).collect();
    assert_eq!(zeta.characteristic_polynomial(), expected);
}
