//! Riemann-Roch spaces.

use crate::samples::{self, for_curves};

#[test]
fn the_riemann_roch_theorem() {
    for_curves(90, 5, |plane, rng| {
        let c = plane.curve();
        let (canonical, genus, places) = (c.canonical_divisor(), c.genus() as i64, samples::places(c));
        assert_eq!(canonical.degree(), 2 * genus - 2);
        assert_eq!(c.riemann_roch_space(&canonical).len(), c.genus());
        for _ in 0..3 {
            let d = samples::divisor(&places, rng);
            let [l, i] = [&d, &(&canonical - &d)].map(|d| c.riemann_roch_space(d).len() as i64);
            assert_eq!(l - i, d.degree() + 1 - genus, "{d:?}");
        }
    });
}

#[test]
fn sections_have_no_other_poles() {
    for_curves(45, 4, |plane, rng| {
        let c = plane.curve();
        let d = samples::divisor(&samples::places(c), rng);
        for f in c.riemann_roch_space(&d) {
            assert_eq!(
                f,
                c.function(f.numerators().to_vec(), f.denominator().clone()),
                "not in lowest terms"
            );
        }
        for (f, bound) in c.riemann_roch_module(&d) {
            let allowed = &d - c.poles(&c.parameter()) * bound;
            assert!(
                c.poles(&f)
                    .support()
                    .chain(allowed.support())
                    .all(|w| c.valuation(&f, w).unwrap() >= -allowed.coefficient(w))
            );
        }
    });
}

#[test]
fn a_principal_divisor_gives_back_its_function() {
    for_curves(27, 4, |plane, rng| {
        let c = plane.curve();
        let f = samples::function(c, rng);
        let space = c.riemann_roch_space(&c.divisor(&f));
        assert_eq!(space.len(), 1);
        assert!(c.as_constant(&c.mul(&space[0], &f)).is_some());
    });
}

#[test]
fn there_is_a_divisor_of_degree_one_even_without_points() {
    let pointless = samples::plane(3, &[(1, 0, 2), (-2, 6, 0), (-1, 2, 0), (-2, 0, 0)]);
    assert_eq!(pointless.curve().places_of_degree(1).count(), 0);
    assert_eq!(pointless.curve().divisor_of_degree_one().degree(), 1);
    for_curves(27, 4, |plane, _| assert_eq!(plane.curve().divisor_of_degree_one().degree(), 1));
}
