//! The conventions for Frobenius, against direct evaluation at points.

use curves::{Curve, Function, Place};
use ff::Element;
use sheaves::{Error, ErrorKind, Scheme, Sheaf};
use zmod::Hom;

use crate::support::*;

/// The places of degree 1 and 2 at which `f` has no pole, with its values.
fn values(curve: &Curve, f: &Function) -> Vec<(Place, Element)> {
    let places = (1..=2).flat_map(|degree| curve.places_of_degree(degree));
    places.filter_map(|place| Some((place.clone(), curve.evaluate(f, &place)?))).collect()
}

#[test]
fn kummer_sheaves_follow_the_norm_residue_formula() {
    let elliptic = plane(7, &[&[-3, -2, 0, -1], &[], &[1]]);
    let cases = [
        (line(7, 1), 6, 13, 4),
        (line(7, 1), 6, 13, 3),
        (line(3, 2), 4, 5, 2),
        (elliptic.curve().clone(), 3, 9, 7),
    ];
    for (curve, order, n, value) in cases {
        let (scheme, field) = (Scheme::smooth(&curve), curve.field());
        let root = field.root_of_unity(order).unwrap();
        let g = poly(&curve, &[1, 2, 0, 1]);
        let powers = (0..=order as i64).map(|k| curve.scale(&curve.pow(&g, k).unwrap(), &root));
        for f in powers.chain([poly(&curve, &[0, 0, 1, 1])]) {
            let sheaf = Sheaf::kummer(&scheme, modulus(n), &f, order, &root, value).unwrap();
            assert_eq!(sheaf.cover().unwrap().constant_degree(), 1);
            for (place, a) in values(&curve, &f).into_iter().filter(|(_, a)| !a.is_zero()) {
                let symbol =
                    field.pow_big(&place.residue_field().norm(&a), &((field.order() - 1u32) / order));
                let e = (0..order).find(|&e| field.pow(&root, e) == symbol).unwrap();
                assert_eq!(trace(&sheaf, &place), modulus(n).pow(value, e));
            }
        }
    }
}

#[test]
fn artin_schreier_sheaves_follow_the_trace_formula() {
    // Each function with the Swan conductor at infinity.
    let functions: [(&[i64], u64); 5] =
        [(&[0, 1, 1], 2), (&[0, 1, 0, 0, 0, 0, 1], 2), (&[0, -1, 0, 1], 0), (&[1, -1, 0, 1], 0), (&[2], 0)];
    for curve in [line(3, 1), line(3, 2)] {
        for (f, swan) in functions {
            let f = poly(&curve, f);
            let sheaf = Sheaf::artin_schreier(&Scheme::smooth(&curve), modulus(7), &f, 2).unwrap();
            for (place, a) in values(&curve, &f) {
                assert_eq!(
                    trace(&sheaf, &place),
                    modulus(7).pow(2, place.residue_field().target().trace(&a))
                );
            }
            assert_eq!(sheaf.swan_conductor(&curve.places_at_infinity()[0], 7), Ok(swan));
            assert_eq!(sheaf.euler_characteristic(7), Ok(if swan == 0 { 2 } else { 1 - swan as i64 }));
        }
    }
}

#[test]
fn geometric_frobenius_is_the_inverse_of_the_matrix() {
    let curve = line(7, 1);
    let tower = tower(&curve, &[&[0, -1], &[], &[], &[1]]);
    let doubled = tower.top().add(&tower.generators()[0], &tower.generators()[0]);
    let sheaf = galois(&Scheme::smooth(&curve), &tower, &[(vec![doubled], matrix(13, [[3]]))]).unwrap();
    // At x = 3 we have z^7 = 9 z = 2 z, and 3 * 9 = 1 mod 13.
    assert_eq!(trace(&sheaf, &place(&curve, &[-3, 1])), 9);
}

#[test]
fn a_tate_twist_divides_frobenius_by_q() {
    let curve = line(7, 1);
    let scheme = Scheme::smooth(&curve).glue(&zeros(&curve, &[-2, 0, 0, 1])).unwrap();
    let sheaf = Sheaf::unramified(&scheme, &matrix(11, [[3]])).unwrap().twist(1).unwrap();
    // 3 / 7 = 2 mod 11.
    assert_eq!(sheaf.euler_factor(&place(&curve, &[-2, 0, 0, 1])), Ok(Some(vec![1, 11 - 2])));
    assert_eq!(sheaf.euler_factor(&place(&curve, &[1, 0, 1])), Ok(Some(vec![1, 0, 11 - 4])));
    assert_alike(&sheaf.twist(-1).unwrap(), &Sheaf::unramified(&scheme, &matrix(11, [[3]])).unwrap());
}

#[test]
fn wild_direct_images_have_the_euler_characteristic_of_the_cover() {
    let curve = line(2, 1);
    for equation in [
        &[&[0, 0, 0, 1][..], &[1], &[1]][..],
        &[&[0, 1], &[0, 1], &[], &[1]],
        &[&[0, 1], &[1], &[], &[], &[1]],
    ] {
        let tower = tower(&curve, equation);
        let sheaf = Sheaf::pushforward(&Scheme::smooth(&curve), modulus(45), tower.morphism()).unwrap();
        let on_closure = sheaf.shrink().unwrap();
        let expected = 2 - 2 * tower.top().genus() as i64;
        assert_eq!(on_closure.euler_characteristic(3), Ok(2 * expected));
        assert_eq!(on_closure.euler_characteristic(5), Ok(expected));
        assert_eq!(sheaf.euler_characteristic(5), Ok(expected));
    }
}

#[test]
fn bad_characters_and_representations_are_refused() {
    let curve = line(7, 1);
    let (scheme, x) = (Scheme::smooth(&curve), curve.parameter());
    let kummer = |f, order, root, value| {
        Sheaf::kummer(&scheme, modulus(13), f, order, &curve.field().integer(root), value)
    };
    let zero = curve.zero();
    for refused in [
        kummer(&zero, 3, 2, 3),
        kummer(&x, 4, 2, 5),
        kummer(&x, 0, 1, 1),
        kummer(&x, 6, 2, 4),
        kummer(&x, 3, 2, 2),
    ] {
        assert!(matches!(refused, Err(Error::Character(_))));
    }
    assert!(matches!(Sheaf::artin_schreier(&scheme, modulus(13), &x, 3), Err(Error::Character(_))));
    assert_eq!(Sheaf::constant(&scheme, &free(14, 1)), Err(Error::NotPrimeToCharacteristic { n: 14, p: 7 }));
    assert_eq!(Sheaf::unramified(&scheme, &Hom::scalar(&free(4, 1), 2)), Err(Error::FrobeniusNotInvertible));

    let tower = tower(&curve, &[&[0, -1], &[], &[1]]);
    let generator = (vec![tower.top().neg(&tower.generators()[0])], matrix(2, [[0, 1], [1, 1]]));
    assert!(galois(&scheme, &tower, &[generator]).unwrap_err().to_string().contains("representation"));

    // 2^251 = 1 mod 503.
    let large = line(251, 1);
    let error =
        Sheaf::artin_schreier(&Scheme::smooth(&large), modulus(503), &large.parameter(), 2).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}
