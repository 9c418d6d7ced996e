//! Morphisms, extensions and changes of parameter.

use curves::{Curve, Divisor, Error, Morphism, Notation, PlaneCurve, Tower};
use rand::Rng;

use crate::samples::{self, for_curves, plane, polynomial};

/// Checks that a map is a homomorphism, and that it treats places, orders and values consistently.
pub(crate) fn check_morphism(map: &Morphism, rng: &mut impl Rng) {
    let (source, target) = (map.source(), map.target());
    let [f, g] = [(); 2].map(|()| samples::function(target, rng));
    let pulled = map.pullback(&f);
    assert_eq!(map.pullback(&target.mul(&f, &g)), source.mul(&pulled, &map.pullback(&g)));
    for z in target.places_at_infinity().into_iter().chain(target.places_above(&target.field().polys().x())) {
        let fibre = map.fibre(&z);
        assert_eq!(fibre.iter().map(|(w, e)| e * map.residue_map(w).degree()).sum::<usize>(), map.degree());
        for (w, e) in fibre {
            assert_eq!(map.image(&w), z);
            assert_eq!(source.valuation(&pulled, &w), target.valuation(&f, &z).map(|v| v * e as i64));
            assert_eq!(
                source.evaluate(&pulled, &w),
                target.evaluate(&f, &z).map(|a| map.residue_map(&w).map(&a))
            );
        }
    }
}

#[test]
fn extensions_have_their_root_and_obey_hurwitz() {
    for_curves(36, 2, |plane, rng| {
        let degree = rng.random_range(2..=3);
        let (map, root) = samples::cover(plane, degree, rng);
        check_morphism(&map, rng);
        let minimal: Vec<_> =
            map.minimal_polynomial(&root).unwrap().iter().map(|c| map.pullback(c)).collect();
        assert_eq!(minimal.len(), degree + 1);
        assert!(map.source().substitute(&minimal, &root).is_zero());
        let euler = |curve: &Curve| 2 * curve.genus() as i64 - 2;
        let different = map.different().unwrap();
        assert!(different.is_effective());
        assert_eq!(
            euler(map.source()),
            euler(map.target()) * map.geometric_degree() as i64 + different.degree()
        );
    });
}

#[test]
fn base_change_keeps_the_genus_and_splits_places() {
    for_curves(18, 3, |plane, rng| {
        let c = plane.curve();
        let map = c.base_change(&c.field().extension(2).unwrap());
        check_morphism(&map, rng);
        assert_eq!((map.degree(), map.geometric_degree(), map.source().genus()), (2, 1, c.genus()));
        assert!(c.places_of_degree(2).take(2).all(|z| map.fibre(&z).len() == 2));
    });
}

#[test]
fn hidden_constants_are_found() {
    // The norm from F_8 of z^2 + a z + t, and from F_49 of z^3 - t - i.
    let sextic = [(1, 0, 6), (1, 0, 4), (1, 1, 4), (1, 0, 3), (1, 1, 2), (1, 2, 2), (1, 3, 0)];
    for (p, terms, c) in [(2, &sextic[..], 3), (7, &[(1, 0, 6), (-2, 1, 3), (1, 2, 0), (1, 0, 0)], 2)] {
        let line = Curve::line(&samples::field(p, 1));
        let mut tower = Tower::new(&line);
        let map = tower.adjoin("z", &polynomial(&line, terms)).unwrap();
        assert_eq!((map.constants().degree(), map.degree(), tower.top().genus()), (c, 6, 0));
        assert_eq!(tower.automorphism(tower.generators()).unwrap(), Morphism::identity(tower.top()));
    }
}

#[test]
fn a_change_of_parameter_is_an_isomorphism() {
    for_curves(36, 3, |plane, rng| {
        let (c, f) = (plane.curve(), samples::small_function(plane, rng));
        let f = c.div(&f, &samples::small_function(plane, rng)).unwrap_or(f);
        match c.with_parameter(&f) {
            Ok((to_old, to_new)) => {
                assert_eq!(to_old.pullback(&f), to_old.source().parameter());
                assert_eq!(to_old.compose(&to_new), Morphism::identity(c));
                assert_eq!(to_old.source().genus(), c.genus());
                check_morphism(&to_old, rng);
            }
            Err(error) => assert!(c.derivative(&f).is_zero(), "{error}"),
        }
    });
}

#[test]
fn low_degree_parameters_reach_the_known_bounds() {
    let degree = |c: &Curve| c.with_parameter(&c.low_degree_parameter()).unwrap().0.source().degree();
    for_curves(36, 4, |plane, _| {
        let c = plane.curve();
        let has_point = c.places_of_degree(1).next().is_some();
        assert!(degree(c) <= c.degree());
        assert!(!has_point || degree(c) <= c.genus().max(c.genus().min(1) + 1));
    });
    // Hyperelliptic curves, two of them without points, given by the coordinates y and x + y.
    let curves = [
        (11, [(1, 0, 2), (-1, 9, 0), (-3, 1, 0), (-1, 0, 0)]),
        (3, [(1, 0, 2), (-2, 6, 0), (-1, 2, 0), (-2, 0, 0)]),
        (5, [(1, 0, 2), (-2, 8, 0), (-3, 4, 0), (-2, 0, 0)]),
    ];
    for (p, terms) in curves {
        let plane = plane(p, &terms);
        assert_eq!(plane.curve().places_of_degree(1).next().is_some(), p == 11);
        let c = plane.curve();
        let (to_old, _) = c.with_parameter(plane.y()).unwrap();
        let (model, sum) = (to_old.source(), to_old.pullback(&c.add(plane.x(), plane.y())));
        let line = Curve::line(c.field());
        let identity = ff::Embedding::identity(c.field());
        let to_line = Morphism::to_line(model, &line, &identity, &model.parameter()).unwrap();
        let disguised = line.extend(&to_line.minimal_polynomial(&sum).unwrap()).unwrap().0;
        assert_eq!(disguised.source().genus(), c.genus());
        assert_eq!(degree(disguised.source()), 2);
    }
}

#[test]
fn frobenius_is_a_purely_inseparable_morphism() {
    for (p, terms) in [(2, [(1, 3, 1), (1, 0, 3), (1, 1, 0)]), (3, [(1, 0, 2), (-1, 5, 0), (-1, 0, 0)])] {
        let plane = plane(p, &terms);
        let c = plane.curve();
        let [x, y] = [plane.x(), plane.y()].map(|f| c.pow(f, p as i64).unwrap());
        let frobenius = plane.morphism(c, &x, &y).unwrap();
        check_morphism(&frobenius, &mut samples::rng());
        assert_eq!((frobenius.degree(), frobenius.is_separable()), (p as usize, false));
        assert_eq!(frobenius.separable_part(), (Morphism::identity(c), 1));
        assert_eq!(frobenius.different(), Err(Error::Inseparable));
        assert_eq!(plane.morphism(c, &x, plane.y()), Err(Error::NotAMorphism));
        assert_eq!(plane.morphism(c, &c.zero(), &c.zero()), Err(Error::ConstantMap));
    }
}

#[test]
fn an_isogeny_is_unramified() {
    // The quotient of y^2 = x^3 + x^2 + 3x by (0, 0).
    let source = plane(13, &[(1, 0, 2), (-1, 3, 0), (-1, 2, 0), (-3, 1, 0)]);
    let target = plane(13, &[(1, 0, 2), (-1, 3, 0), (2, 2, 0), (11, 1, 0)]);
    let c = source.curve();
    let ratio = c.div(source.y(), source.x()).unwrap();
    let y = c.mul(
        &ratio,
        &c.function(
            vec![c.field().polys().from_integers(&[3, 0, -1]), ff::Poly::zero()],
            c.field().polys().x(),
        ),
    );
    let isogeny = target.morphism(c, &c.mul(&ratio, &ratio), &y).unwrap();
    assert_eq!((isogeny.degree(), isogeny.different()), (2, Ok(Divisor::zero())));
}

#[test]
fn places_are_written_as_equations_that_tell_them_apart() {
    let notation = |plane: &PlaneCurve| {
        Notation::new(plane.curve(), &[("x", plane.x().clone()), ("y", plane.y().clone())], "a").unwrap()
    };
    for_curves(27, 4, |plane, _| {
        let (places, notation) = (samples::places(plane.curve()), notation(plane));
        let names: std::collections::BTreeSet<String> = places.iter().map(|w| notation.place(w)).collect();
        assert_eq!(names.len(), places.len());
    });
    let node = plane(7, &[(1, 0, 2), (-1, 3, 0), (-1, 2, 0)]);
    let branches = node.curve().common_zeros(&[node.x().clone(), node.y().clone()]).unwrap();
    let names: Vec<String> = branches.iter().map(|w| notation(&node).place(w)).collect();
    assert_eq!(names, ["x = 0, y = 0, (y + 6*x)/x = 0", "x = 0, y = 0, (y + x)/x = 0"]);
    assert!(Notation::new(node.curve(), &[("x", node.x().clone())], "a").is_err());
}
