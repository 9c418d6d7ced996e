//! The points of surfaces.

use curves::PlaneCurve;
use ff::Field;
use num_bigint::BigUint;
use rgamma::Options;
use rgamma::surface::{Count, Leray};
use sheaves::EllipticCurve;

use crate::fibres::disguised;
use crate::{Equation, LEGENDRE, LEVEL_5, direct, family, line, modulus};

fn results(curve: &EllipticCurve, moduli: &[u64]) -> Vec<Leray> {
    moduli.iter().map(|&n| Leray::new(curve, modulus(n), &Options::default()).unwrap()).collect()
}

/// Compares the counts over `F_p` and `F_(p^2)` with direct ones, and returns the results.
#[track_caller]
fn check(p: u64, equation: Equation, types: &str, moduli: &[u64]) -> Vec<Leray> {
    let curve = family(&line(p), equation);
    let fibres = curve.singular_fibres().iter();
    let mut found: Vec<_> = fibres.flat_map(|fibre| vec![fibre.kodaira(); fibre.place().degree()]).collect();
    found.sort();
    assert_eq!(found.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "), types);
    let results = results(&curve, moduli);
    for k in 1..=if p < 6 { 2 } else { 1 } {
        let points = direct::surface(&Field::with_degree(p, k).unwrap(), equation);
        let residues: Vec<u64> = results.iter().map(|result| result.points(k)).collect();
        assert_eq!(residues, moduli.iter().map(|n| points % n).collect::<Vec<_>>(), "degree {k}");
        let (count, points) = (Count::new(&curve, &results, k).unwrap(), BigUint::from(points));
        assert!(count.least <= points && points <= count.greatest && points % count.modulus == count.residue);
    }
    // The Euler number is a sum of lengths too, which a wrong stalk would change.
    let euler: usize = curve.singular_fibres().iter().map(|f| f.place().degree() * f.discriminant()).sum();
    for result in &results {
        for (l, e) in result.modulus().prime_powers() {
            let lengths = (0..3).flat_map(|i| (0..3).map(move |j| (i, j))).map(|(i, j)| {
                let length = result.rows()[i].complex().cohomology(j as i64).module().length(l) as i64;
                if (i + j) % 2 == 0 { length } else { -length }
            });
            assert_eq!(lengths.sum::<i64>(), euler as i64 * i64::from(e));
        }
    }
    results
}

#[test]
fn additive_fibres() {
    check(5, [&[], &[], &[], &[], &[0, 2]], "II II*", &[2, 3, 4]);
    check(5, [&[], &[], &[], &[0, 2], &[]], "III III*", &[2, 3, 4]);
    check(5, [&[], &[], &[], &[], &[0, 0, 2]], "IV IV*", &[6]);
    check(7, [&[], &[], &[], &[], &[0, 0, 2]], "IV IV*", &[3, 4]);
    check(5, [&[], &[], &[], &[0, 0, 1], &[0, 0, 0, 1]], "I0* I0*", &[2, 3, 4]);
    check(5, [&[], &[], &[], &[0, 1], &[0, 2]], "I1 II III*", &[2, 3]);
    check(5, [&[], &[0, 2], &[], &[0, 0, 0, 1], &[]], "I1 III I2*", &[2, 3]);
    check(7, [&[1], &[0, 1], &[0, 1], &[], &[]], "I1 I4 I1*", &[2, 3, 4]);
}

#[test]
fn n_divides_the_number_of_components() {
    check(7, LEGENDRE, "I2 I2 I2*", &[2, 3, 4]);
    check(5, LEGENDRE, "I2 I2 I2*", &[12]);
    check(5, [&[0, 3], &[], &[-1, 0, 0, 1], &[], &[]], "I3 I3 I3 I3", &[3]);
    check(7, [&[0, 1], &[], &[1], &[], &[]], "I1 I1 I1 I9", &[2, 3]);
    check(3, LEVEL_5, "I1 I1 I5 I5", &[2, 5]);
    check(11, LEVEL_5, "I1 I1 I5 I5", &[5]);
    check(5, [&[1, -1], &[0, -1, -1], &[0, -1, -1], &[], &[]], "I1 I2 I3 I6", &[6]);
    check(5, [&[], &[2, 0, 2], &[], &[1], &[]], "I1 I1 I2 I8", &[2, 4]);
}

#[test]
fn wild_fibres_in_characteristics_two_and_three() {
    check(2, [&[], &[], &[0, 1], &[], &[]], "IV IV*", &[3]);
    check(2, [&[1], &[], &[], &[], &[0, 1]], "I1 II*", &[3]);
    check(2, [&[0, 1], &[], &[1], &[], &[]], "I1 I1 I1 I9", &[3]);
    check(2, LEVEL_5, "I1 I1 I5 I5", &[5]);
    check(3, [&[], &[], &[], &[-1], &[0, 1]], "II*", &[2, 4]);
    check(3, [&[], &[1], &[], &[], &[0, 1]], "I1 II*", &[2, 4]);
    check(3, LEGENDRE, "I2 I2 I2*", &[4]);
}

#[test]
fn rational_surfaces_without_torsion_mod_two() {
    let twelve = ["I1"; 12].join(" ");
    check(5, [&[], &[], &[], &[4, 4, 4, 2, 4], &[0, 3, 2, 0, 0, 1, 4]], &twelve, &[2]);
    // Polygons with an even number of sides, at points of degree 1 and 2.
    check(5, [&[], &[2, 1], &[], &[0, 1, 1], &[0, 0, 1, 2]], "I1 I1 I1 I1 I2 I0*", &[2]);
    check(5, [&[], &[2, 1], &[], &[0, 0, 1], &[0, 0, 0, 0, 1]], "I1 I1 I1 I1 I4 IV", &[2]);
    check(3, [&[], &[1, 1], &[], &[1, 0, 1], &[0, 1, 0, 2, 0, 1]], "I1 I2 I2 I3 II", &[2]);
}

#[test]
fn k3_surfaces() {
    let level_7: Equation = [&[1, 1, -1], &[0, 0, 1, -1], &[0, 0, 1, -1], &[], &[]];
    let level_4: Equation = [&[], &[-1, 0, -6, 0, -1], &[], &[0, 0, 4, 0, 8, 0, 4], &[]];
    let cases = [
        check(3, level_7, "I1 I1 I1 I7 I7 I7", &[2, 7]),
        check(5, level_4, "I4 I4 I4 I4 I4 I4", &[2, 4]),
        check(5, [&[], &[], &[], &[1], &[0, 0, 0, 0, 0, 0, 0, 1]], &("I1 ".repeat(14) + "II*"), &[2]),
    ];
    for result in cases.iter().flatten().filter(|result| result.modulus().get() != 4) {
        let length = |i: usize, j| result.rows()[i].complex().cohomology(j).module().generators();
        // The Betti numbers are 1, 0, 22, 0, 1. So H^0(R^2) maps onto H^2(R^1), which a torsion section makes non-zero.
        assert_eq!([length(1, 0), length(0, 2) + length(1, 1) + length(2, 0) - length(1, 2)], [0, 22]);
    }
}

#[test]
fn the_weil_bounds_make_a_count_exact() {
    let equation: Equation = [&[], &[], &[], &[0, 1], &[0, 2]];
    let curve = disguised(&line(5), equation);
    let results = results(&curve, &[2, 3]);
    for k in [1, 2] {
        let points = direct::surface(&Field::with_degree(5, k).unwrap(), equation);
        assert_eq!(Count::new(&curve, &results, k).unwrap().exact(), Some(&points.into()));
        assert_eq!(Count::new(&curve, &results[..1], k).unwrap().exact(), None);
    }
}

#[test]
fn the_legendre_surface_over_a_large_prime() {
    // The Néron-Severi group has rank 10 and is defined over the prime field.
    for p in [(1 << 61) - 1, (1 << 61) + 21] {
        let curve = family(&line(p), LEGENDRE);
        let (q, results) = (BigUint::from(p), results(&curve, &[2, 4]));
        assert_eq!(Count::new(&curve, &results, 1).unwrap().exact(), Some(&(&q * &q + 10u8 * &q + 1u8)));
    }
}

#[test]
fn surfaces_over_an_elliptic_curve() {
    let field = Field::prime(5).unwrap();
    let plane = [&[-2, -1, 0, -1][..], &[], &[1]].map(|c| field.polys().from_integers(c));
    let base = PlaneCurve::new(&field, &plane).unwrap().curve().clone();
    // A product has the product of the counts.
    let (product, fibre) =
        (family(&base, [&[], &[], &[], &[1], &[1]]), [0, 0, 0, 1, 1].map(|c| field.integer(c)));
    let points = base.places_of_degree(1).count() as i128 * (6 - direct::symmetric_trace(&field, &fibre, 1));
    let count = Count::new(&product, &results(&product, &[4, 7]), 1).unwrap();
    assert_eq!(count.residue, BigUint::from(points as u64 % 28));

    // Away from infinity the map to the line is unramified at the singular fibres, which it copies.
    let equation: Equation = [&[], &[], &[], &[0, 1], &[]];
    let curve = family(&base, equation);
    let finite = base.places_of_degree(1).filter_map(|place| base.evaluate(&base.parameter(), &place));
    let far = direct::fibres(&field, [&[], &[], &[], &[0, 0, 1], &[]], vec![field.zero()]);
    let points = direct::fibres(&field, equation, finite.collect()) + far;
    assert_eq!(Count::new(&curve, &results(&curve, &[2, 3]), 1).unwrap().residue, BigUint::from(points % 6));
}
