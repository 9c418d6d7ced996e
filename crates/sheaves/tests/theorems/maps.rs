//! Inverse and direct images.

use curves::Curve;
use ff::Embedding;
use sheaves::{Complex, ComplexMorphism, Error, Morphism, Scheme, SchemeMap, Sheaf, ShortExactSequence};
use zmod::Hom;

use crate::support::*;

/// The map of lines that a polynomial gives.
fn polynomial_map(source: &Curve, target: &Curve, f: &[i64]) -> curves::Morphism {
    let constants = Embedding::new(target.field(), source.field()).unwrap();
    curves::Morphism::to_line(source, target, &constants, &poly(source, f)).unwrap()
}

/// Finite maps: Galois or not, wild, inseparable, extending the constants, and between singular curves.
fn finite_maps() -> Vec<SchemeMap> {
    let mut maps = Vec::new();
    let cases: [(usize, usize, &[i64]); 6] = [
        (1, 1, &[1, 0, 1]),
        (1, 1, &[0, 0, 0, 1]),
        (2, 1, &[0, 1]),
        (2, 1, &[0, 0, 1]),
        (1, 1, &[0, 0, 0, 0, 0, 1]),
        (2, 2, &[1, 0, 0, 0, 0, 1]),
    ];
    for (above, below, f) in cases {
        let (source, target) = (line(5, above), line(5, below));
        let morphism = polynomial_map(&source, &target, f);
        maps.push(SchemeMap::normalisation(&Scheme::smooth(&target), &morphism).unwrap());
        if below == 1 {
            let glued = zeros(&target, &[2, 0, 1]);
            let fibre: Vec<_> =
                glued.iter().flat_map(|place| morphism.fibre(place)).map(|(place, _)| place).collect();
            let (source, target) =
                (Scheme::smooth(&source).glue(&fibre), Scheme::smooth(&target).glue(&glued));
            maps.push(SchemeMap::new(&source.unwrap(), &target.unwrap(), &morphism).unwrap());
        }
    }
    // The curve y^2 = x (x^2 + 2)^2 has two conjugate nodes, with branches of degree 4.
    let (nodal, target) = (plane(5, &[&[0, -4, 0, -4, 0, -1], &[], &[1]]), line(5, 1));
    let (curve, scheme) = (nodal.curve(), Scheme::projective(&nodal).unwrap());
    let involution = nodal.morphism(curve, nodal.x(), &curve.neg(nodal.y())).unwrap();
    maps.push(SchemeMap::new(&scheme, &scheme, &involution).unwrap());
    maps.push(
        SchemeMap::new(&scheme, &Scheme::smooth(&target), &polynomial_map(curve, &target, &[0, 1])).unwrap(),
    );
    maps
}

/// The sections over the base field.
fn rational_sections(sheaf: &Sheaf) -> Vec<u64> {
    shape(&sections(sheaf)).swap_remove(1)
}

#[test]
fn a_pushforward_counts_the_points_of_the_fibres() {
    let curve = line(7, 1);
    let cover = tower(&curve, &[&[2, 0, 0, 1], &[0, 1], &[], &[1]]).morphism().clone();
    let sheaf = Sheaf::pushforward(&Scheme::smooth(&curve), modulus(5), &cover).unwrap();
    let cut = sheaf.twist(1).unwrap().zero_at(&curve.places_at_infinity()).unwrap();
    let (above, constants) = cut.as_direct_image().unwrap();
    assert_eq!((above.scheme().curve(), constants), (cover.source(), 1));
    let on_closure = sheaf.shrink().unwrap();
    for place in curve.places_of_degree(1) {
        let rational = cover.fibre(&place).iter().filter(|(above, _)| above.degree() == 1).count() as u64;
        assert_eq!((trace(&sheaf, &place), trace(&on_closure, &place)), (rational, rational));
    }
    assert_alike(&cut, &on_closure.twist(1).unwrap().zero_at(&curve.places_at_infinity()).unwrap());
}

#[test]
fn cube_roots_are_a_direct_image() {
    let curve = line(5, 1);
    let scheme = Scheme::smooth(&curve);
    let image =
        Sheaf::pushforward(&scheme, modulus(6), &polynomial_map(&line(5, 1), &curve, &[0, 0, 0, 1])).unwrap();
    assert_alike(&image, &cube_roots(&scheme, 6));
}

#[test]
fn the_direct_image_is_right_adjoint_to_the_inverse_image() {
    for (seed, map) in finite_maps().iter().enumerate() {
        let rng = &mut rng(seed as u64);
        let (below, above) = (random_sheaf(map.target(), 12, rng), random_sheaf(map.source(), 12, rng));
        let (pulled, pushed) = (map.pullback(&below).unwrap(), map.direct_image(&above).unwrap());
        assert_alike(&below.hom(&pushed).unwrap(), &map.direct_image(&pulled.hom(&above).unwrap()).unwrap());
        assert_eq!(rational_sections(&pushed), rational_sections(&above));
        assert_eq!(pushed.shrink().unwrap().euler_characteristic(2), pushed.euler_characteristic(2));
        // The projection formula.
        assert_alike(
            &below.tensor(&pushed).unwrap().shrink().unwrap(),
            &map.direct_image(&pulled.tensor(&above).unwrap()).unwrap(),
        );
    }
}

#[test]
fn the_trace_after_the_unit_is_the_degree() {
    for (seed, map) in finite_maps().iter().enumerate() {
        let sheaf = random_sheaf(map.target(), 28, &mut rng(100 + seed as u64));
        let (unit, trace) = map.unit_and_trace(&sheaf.clone().into()).unwrap();
        let degree = Morphism::scalar(&sheaf, map.degree() as u64).unwrap();
        assert!(trace.compose(&unit).unwrap().component(0).unwrap().add(&degree.neg()).unwrap().is_zero());
    }
}

#[test]
fn inverse_and_finite_direct_images_are_exact() {
    for (seed, map) in finite_maps().iter().enumerate().step_by(2) {
        let rng = &mut rng(200 + seed as u64);
        let mut resolution = |scheme| {
            let kernel = Morphism::scalar(&random_sheaf(scheme, 4, rng), 2).unwrap().kernel().unwrap();
            let cokernel = kernel.cokernel().unwrap();
            let terms = [kernel.source(), kernel.target(), cokernel.target()].map(Sheaf::clone);
            Complex::new(0, &terms, &[kernel, cokernel]).unwrap()
        };
        let (below, above) = (resolution(map.target()), resolution(map.source()));
        let round_trip = map.unit(&below).unwrap().target().clone();
        for complex in
            [map.pullback_complex(&below).unwrap(), map.direct_image_complex(&above).unwrap(), round_trip]
        {
            let [first, second] = [0, 1].map(|i| ComplexMorphism::from(complex.differentials()[i].clone()));
            assert!(ShortExactSequence::new(&first, &second).is_ok());
        }
        let doubling = ComplexMorphism::from(Morphism::scalar(&below.terms()[1], 2).unwrap());
        let there_and_back = map.direct_image_morphism(&map.pullback_morphism(&doubling).unwrap()).unwrap();
        let component = there_and_back.component(0).unwrap();
        assert_eq!(*component.generic(), Hom::scalar(component.source().generic_module(), 2));
    }
}

#[test]
fn inverse_images_compose() {
    let [a, b, c] = [2, 1, 1].map(|degree| line(5, degree));
    let (inner, outer) = (polynomial_map(&a, &b, &[1, 0, 1]), polynomial_map(&b, &c, &[0, 2, 1]));
    let map = |f: &curves::Morphism| SchemeMap::normalisation(&Scheme::smooth(f.target()), f).unwrap();
    for seed in 0..4 {
        let sheaf = random_sheaf(&Scheme::smooth(&c), 12, &mut rng(seed));
        let in_steps = map(&inner).pullback(&map(&outer).pullback(&sheaf).unwrap()).unwrap();
        assert_alike(&in_steps, &map(&outer.compose(&inner)).pullback(&sheaf).unwrap());
    }
}

#[test]
fn an_open_immersion_has_two_direct_images() {
    let curve = line(7, 1);
    let node = zeros(&curve, &[0, 1, 0, 1]);
    let whole = Scheme::smooth(&curve).glue(&node).unwrap();
    let j = SchemeMap::inclusion(&whole.remove(&node), &whole).unwrap();
    let (constant, regular) =
        (Sheaf::constant(&whole, &free(4, 1)).unwrap(), double_cover(&whole, 4, &[0, 1]));
    let restricted = j.pullback(&regular).unwrap();
    assert_alike(&j.direct_image(&restricted).unwrap(), &regular);
    assert_alike(&j.proper_direct_image(&restricted).unwrap(), &regular.zero_at(&node).unwrap());
    // The cokernel of the unit has one summand less than the point has geometric branches.
    let cokernel = j.unit(&constant.clone().into()).unwrap().component(0).unwrap().cokernel().unwrap();
    assert_eq!(sections(cokernel.target()).source().invariant_factors(), [4, 4]);

    let normalisation = SchemeMap::inclusion(&Scheme::smooth(&curve), &whole).unwrap();
    assert!(matches!(normalisation.trace(&constant.into()), Err(Error::SchemeMap(_))));
    assert!(matches!(SchemeMap::inclusion(&whole, j.source()), Err(Error::SchemeMap(_))));
    assert!(matches!(SchemeMap::inclusion(&whole, normalisation.source()), Err(Error::SchemeMap(_))));
}

#[test]
fn the_trace_of_an_etale_map_has_a_skyscraper_as_cokernel() {
    let (source, target) = (line(5, 1), line(5, 1));
    let (branch_points, whole) =
        (zeros(&target, &[0, 1]), Scheme::smooth(&target).remove(&target.places_at_infinity()));
    // One of the two points above x = 1 is left out, which keeps the trace onto there.
    let open =
        Scheme::smooth(&source).remove(&[zeros(&source, &[0, -1, 1]), source.places_at_infinity()].concat());
    let map = SchemeMap::new(&open, &whole, &polynomial_map(&source, &target, &[0, 0, 1])).unwrap();
    let constant = Complex::from(Sheaf::constant(&whole, &free(4, 1)).unwrap());
    let trace = map.trace(&constant).unwrap();
    let skyscraper = Sheaf::skyscraper(&whole, &branch_points, &matrix(4, [[1]])).unwrap();
    assert_alike(trace.component(0).unwrap().cokernel().unwrap().target(), &skyscraper);
    assert_eq!(trace.source().euler_characteristic(2), Ok(-2));
    assert!(matches!(map.unit_and_trace(&constant), Err(Error::SchemeMap(_))));

    let identity = Morphism::identity(&Sheaf::constant(&open, &free(4, 1)).unwrap()).unwrap();
    let image = map.proper_direct_image_morphism(&identity.into()).unwrap();
    assert_alike(&image.source().terms()[0], &trace.source().terms()[0]);
}

#[test]
fn the_adjoint_of_a_unit_is_the_unit_of_the_composite() {
    let [a, b, c] = [1, 2, 1].map(|degree| line(5, degree));
    let map = |f: &curves::Morphism| SchemeMap::normalisation(&Scheme::smooth(f.target()), f).unwrap();
    let pairs = [
        (polynomial_map(&a, &c, &[0, 1, 1]), polynomial_map(&b, &a, &[0, 1])),
        (polynomial_map(&b, &c, &[0, 1]), polynomial_map(&line(5, 2), &b, &[0, 0, 1])),
    ];
    for (seed, (outer, inner)) in (300..306).zip(pairs.iter().cycle()) {
        let (f, g) = (map(outer), map(inner));
        let complex = Complex::from(random_sheaf(f.target(), 12, &mut rng(seed)));
        let (first, second) = f.adjoint(&complex, |pulled| g.unit(pulled)).unwrap();
        let units = [second.compose(&first).unwrap(), f.compose(&g).unwrap().unit(&complex).unwrap()];
        let [in_steps, at_once] = units.map(|unit| unit.component(0).unwrap().cokernel().unwrap());
        assert_alike(in_steps.target(), at_once.target());
    }
}
