//! Weil reciprocity and the Weil pairing.

use curves::{Curve, Divisor, Place};
use ff::Poly;

use crate::samples::{self, for_curves, plane};

#[test]
fn weil_reciprocity() {
    for_curves(27, 3, |plane, rng| {
        let (c, field) = (plane.curve(), plane.curve().field());
        let [f, g] = [(); 2].map(|()| samples::function(c, rng));
        let support = c.zeros(&f) + c.poles(&f) + c.zeros(&g) + c.poles(&g);
        assert!(
            field.is_one(
                &support.support().fold(field.one(), |a, w| field.mul(&a, &c.tame_symbol(&f, &g, w)))
            )
        );
    });
}

#[test]
fn the_pairing_on_rational_torsion_is_alternating_perfect_and_depends_on_classes() {
    // y^2 = x^3 + 2 over F_7 has the group (Z/3)^2, and y^2 = x^3 - x over F_7 has all its 2-torsion.
    for (n, terms) in [(3, [(1, 0, 2), (-1, 3, 0), (-2, 0, 0)]), (2, [(1, 0, 2), (-1, 3, 0), (1, 1, 0)])] {
        let plane = plane(7, &terms);
        let (c, field) = (plane.curve(), plane.curve().field());
        let origin = Divisor::from(c.places_at_infinity().remove(0));
        let pair = |w: Place| {
            let d = Divisor::from(w) - &origin;
            c.riemann_roch_space(&(&d * -n)).pop().map(|f| (d, f))
        };
        let classes: Vec<_> = c.places_of_degree(1).filter_map(pair).collect();
        assert_eq!(classes.len() as i64, n * n);
        let h = samples::function(c, &mut samples::rng());
        for (d, f) in &classes {
            let moved = (d + c.divisor(&h), c.mul(f, &c.pow(&h, n).unwrap()));
            let row = |left| {
                classes
                    .iter()
                    .map(|(e, g)| c.weil_pairing(n as u64, &[], left, (e, g)).unwrap())
                    .collect::<Vec<_>>()
            };
            let values = row((d, f));
            assert_eq!(values, row((&moved.0, &moved.1)));
            assert!(values.iter().all(|a| field.is_one(&field.pow(a, n as u64))));
            assert_eq!(
                values.iter().filter(|a| field.is_one(a)).count() as i64,
                if d.is_zero() { n * n } else { n }
            );
            assert_eq!(c.weil_pairing(n as u64, &[], (d, f), (d, f)), Ok(field.one()));
        }
    }
}

#[test]
fn boundary_classes_pair_with_residues() {
    let field = samples::field(13, 1);
    let (line, zeta) = (Curve::line(&field), field.root_of_unity(4).unwrap());
    let punctures = [line.places_above(&field.polys().x()), line.places_at_infinity()].concat();
    // h is zeta at 0 and 1 at infinity.
    let h =
        line.function(vec![Poly::new(vec![zeta.clone(), field.one()])], field.polys().from_integers(&[1, 1]));
    let (e, g) = (line.divisor(&h), line.pow(&h, 4).unwrap());
    let (zero, t) = (Divisor::zero(), line.parameter());
    assert_eq!(line.weil_pairing(4, &punctures, (&zero, &t), (&e, &g)), Ok(zeta));
    assert!(line.weil_pairing(4, &[], (&zero, &t), (&e, &g)).is_err());
    assert!(line.weil_pairing(1, &punctures, (&zero, &t), (&e, &h)).is_err());
    assert!(line.weil_pairing(13, &punctures, (&zero, &t), (&e, &g)).is_err());
}
