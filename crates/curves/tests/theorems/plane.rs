//! Plane equations: genus, refusals and singular points.

use curves::{Error, PlaneCurve};
use ff::{Field, Poly};

use crate::samples::{self, equation, field, for_curves, plane};

fn product(field: &Field, f: &[Poly], g: &[Poly]) -> Vec<Poly> {
    let ring = field.polys();
    let term = |k: usize| {
        (0..f.len()).filter(move |&i| i <= k && k - i < g.len()).map(move |i| ring.mul(&f[i], &g[k - i]))
    };
    (0..f.len() + g.len() - 1).map(|k| term(k).fold(Poly::zero(), |a, b| ring.add(&a, &b))).collect()
}

#[test]
fn classical_curves_have_their_genus() {
    let klein = [(1, 3, 1), (1, 0, 3), (1, 1, 0)];
    let genus = |p, terms: &[_]| plane(p, terms).curve().genus();
    assert_eq!([2, 3, 5, 7, 11].map(|p| genus(p, &klein)), [3, 3, 3, 0, 3]);
    assert_eq!(genus(11, &[(1, 7, 0), (1, 0, 7), (1, 0, 0)]), 15);
    // Hermitian, Artin-Schreier and Suzuki curves.
    assert_eq!(genus(2, &[(1, 0, 8), (1, 0, 1), (1, 9, 0)]), 28);
    assert_eq!(genus(5, &[(1, 0, 5), (-1, 0, 1), (-1, 35, 0)]), 12);
    assert_eq!(genus(2, &[(1, 0, 8), (1, 0, 1), (1, 10, 0), (1, 3, 0)]), 14);
    // y^6 = x^2 (x + 1)^3 has 2g - 2 = -12 + 4 + 3 + 5.
    assert_eq!(genus(7, &[(1, 0, 6), (-1, 5, 0), (-3, 4, 0), (-3, 3, 0), (-1, 2, 0)]), 1);
    // Inseparable in y, in x, without y, and without x.
    assert_eq!(genus(3, &[(1, 0, 6), (1, 2, 0), (1, 0, 0)]), 0);
    assert_eq!(genus(2, &[(1, 2, 0), (1, 0, 5), (1, 0, 1)]), 0);
    assert_eq!(genus(5, &[(1, 1, 0), (2, 0, 0)]), 0);
    assert_eq!(genus(5, &[(1, 0, 1), (2, 0, 0)]), 0);
}

#[test]
fn the_coordinates_satisfy_the_equation_and_give_the_identity() {
    for_curves(45, 4, |plane, _| {
        let c = plane.curve();
        let at_x = |f: &Poly| {
            c.substitute(&f.coefficients().iter().map(|a| c.constant(a)).collect::<Vec<_>>(), plane.x())
        };
        assert!(c.substitute(&plane.equation().iter().map(at_x).collect::<Vec<_>>(), plane.y()).is_zero());
        assert_eq!(plane.morphism(c, plane.x(), plane.y()).unwrap(), curves::Morphism::identity(c));
    });
}

#[test]
fn powers_are_reduced_and_products_are_refused() {
    for_curves(36, 3, |plane, _| {
        let (field, f) = (plane.curve().field(), plane.equation());
        let square = product(field, f, f);
        for power in [&square, &product(field, &square, f)] {
            let reduced = PlaneCurve::new(field, power).unwrap();
            assert_eq!((reduced.equation().len(), reduced.curve().genus()), (f.len(), plane.curve().genus()));
        }
        for other in
            [&[(1, 7, 0), (1, 0, 2), (1, 1, 1)][..], &[(1, 9, 0), (1, 0, 0)], &[(1, 0, 5), (1, 0, 0)]]
        {
            for f in [f, &square] {
                let error = PlaneCurve::new(field, &product(field, f, &equation(field, other))).unwrap_err();
                assert_eq!(error, Error::Reducible);
            }
        }
    });
}

#[test]
fn other_bad_equations_are_refused() {
    let refusal = |p, terms: &[_]| PlaneCurve::new(&field(p, 1), &equation(&field(p, 1), terms)).unwrap_err();
    assert_eq!(refusal(7, &[(1, 2, 0), (1, 0, 2)]), Error::GeometricallyReducible(2));
    assert_eq!(refusal(5, &[(1, 2, 0), (1, 0, 2)]), Error::Reducible);
    assert_eq!(refusal(2, &[(1, 3, 0), (1, 1, 0), (1, 0, 0)]), Error::GeometricallyReducible(3));
    assert_eq!(refusal(5, &[(3, 0, 0)]), Error::ConstantEquation);
    assert_eq!(refusal(5, &[(5, 1, 1)]), Error::ConstantEquation);
    assert!(refusal(5, &[(1, 0, 2), (1, 100_001, 0)]).is_limit());
    assert!(refusal(5, &[(1, 0, 300), (1, 301, 0)]).is_limit());
    assert!(refusal(7, &[(1, 0, 200), (1, 200, 0), (1, 0, 0)]).is_limit());
}

#[test]
fn nodes_cusps_and_conjugate_branches() {
    let summary = |p, terms: &[_]| -> Vec<(bool, usize, Vec<usize>)> {
        let degrees =
            |point: &curves::Singularity| point.branches().iter().map(|b| b.place().degree()).collect();
        plane(p, terms)
            .singularities()
            .iter()
            .map(|point| (point.is_affine(), point.degree(), degrees(point)))
            .collect()
    };
    assert_eq!(summary(7, &[(1, 0, 2), (-1, 3, 0), (-1, 2, 0)]), [(true, 1, vec![1, 1])]);
    assert_eq!(summary(7, &[(1, 0, 2), (-1, 3, 0), (-3, 2, 0)]), [(true, 1, vec![2])]);
    assert_eq!(summary(7, &[(1, 0, 2), (-1, 3, 0)]), [(true, 1, vec![1])]);
    assert_eq!(summary(7, &[(1, 0, 2), (-1, 3, 0), (-1, 0, 0)]), []);
    let two_nodes = summary(7, &[(1, 0, 2), (-1, 5, 0), (-2, 3, 0), (-1, 1, 0)]);
    assert_eq!(two_nodes, [(false, 1, vec![1]), (true, 2, vec![2, 2])]);
}

#[test]
fn a_plane_curve_is_smooth_exactly_when_it_has_the_arithmetic_genus() {
    for_curves(90, 3, |plane, _| {
        let degrees = plane.equation().iter().enumerate().filter_map(|(j, c)| Some(j + c.degree()?));
        let n = degrees.max().unwrap();
        let delta = (n - 1) * n.saturating_sub(2) / 2 - plane.curve().genus();
        let points = plane.singularities();
        assert_eq!(delta == 0, points.is_empty());
        let mut least = 0;
        for point in &points {
            let r: usize = point.branches().iter().map(|b| b.place().degree() / point.degree()).sum();
            least += point.degree() * (r * (r - 1) / 2).max(1);
            for branch in point.branches().iter().filter(|_| point.is_affine()) {
                let value = |f| plane.curve().evaluate(f, branch.place()).unwrap();
                let [x, y, _] = point.coordinates().each_ref().map(|a| branch.residue_map().map(a));
                assert_eq!((x, y), (value(plane.x()), value(plane.y())));
            }
        }
        assert!(least <= delta);
    });
}

#[test]
fn the_zeta_function_counts_places_beyond_those_it_was_found_from() {
    let klein = samples::plane(2, &[(1, 3, 1), (1, 0, 3), (1, 1, 0)]);
    let zeta = klein.curve().zeta(1000).unwrap();
    assert_eq!(zeta.characteristic_polynomial(), [8, 0, 0, 5, 0, 0, 1].map(num_bigint::BigInt::from));
    // The sixth powers of the roots add up to 3 (25 - 16), so there are 38 points over F_64.
    assert_eq!([1, 2, 3, 6].map(|k| k * klein.curve().places_of_degree(k).count()).iter().sum::<usize>(), 38);
}
