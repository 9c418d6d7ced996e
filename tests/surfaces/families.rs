//! The sheaf `R^1` of a family, and the smaller covers that stand in for its own.

use curves::{Curve, Place};
use ff::Field;
use rgamma::{Options, RGamma, Support};
use sheaves::{ErrorKind, Scheme, Sheaf};
use zmod::Hom;

use crate::{Equation, LEGENDRE, LEVEL_5, compact, direct, family, line, modulus};

fn r1(scheme: &Scheme, equation: Equation, n: u64) -> Sheaf {
    Sheaf::elliptic(scheme, modulus(n), &family(scheme.curve(), equation)).unwrap()
}

/// Compares the Euler factors at the good points of small degree with counts on the fibres.
#[track_caller]
fn check_traces(base: &Curve, equation: Equation, n: u64, k: usize) -> Sheaf {
    let sheaf = r1(&Scheme::smooth(base), equation, n).symmetric_power(k).unwrap();
    let curve = family(base, equation);
    let is_good = |z: &Place| z.prime().is_some() && curve.singular_fibres().iter().all(|f| f.place() != z);
    let places: Vec<Place> = (1..=3).flat_map(|d| base.places_of_degree(d).filter(is_good).take(3)).collect();
    assert!(places.len() >= 3);
    for place in places {
        let field = place.residue_field().target();
        let value =
            |a| base.evaluate(&base.polynomial(base.field().polys().from_integers(a)), &place).unwrap();
        let trace = direct::symmetric_trace(field, &equation.map(value), k);
        let factor = sheaf.euler_factor(&place).unwrap().unwrap();
        assert_eq!((i128::from(factor[place.degree()]) + trace) % i128::from(n), 0, "n = {n}, {place:?}");
    }
    sheaf
}

#[test]
fn frobenius_has_the_trace_of_the_fibre() {
    let generic: Equation = [&[1], &[], &[], &[], &[0, 1]];
    for (p, equation, n, k) in [
        (7, LEGENDRE, 2, 1),
        (7, LEGENDRE, 8, 1),
        (5, LEGENDRE, 3, 1),
        (3, LEGENDRE, 20, 2),
        (2, generic, 3, 1),
        (2, generic, 5, 2),
        (3, generic, 4, 3),
        (3, generic, 5, 4),
        (3, LEVEL_5, 5, 1),
        (2, LEVEL_5, 5, 2),
    ] {
        check_traces(&line(p), equation, n, k);
    }
    check_traces(&Curve::line(&Field::with_degree(2, 2).unwrap()), generic, 3, 1);
}

#[test]
fn constant_and_isotrivial_families_have_small_images() {
    let geometric = |sheaf: Sheaf| compact(&sheaf).method().cover_degree;
    assert_eq!(geometric(check_traces(&line(5), [&[], &[], &[], &[1], &[1]], 9, 1)), 1);
    assert_eq!(geometric(check_traces(&line(5), [&[], &[], &[], &[0, 1], &[]], 3, 1)), 4);
    // Two subgroups of order 7 have the same sum of abscissas when j = 0.
    assert_eq!(geometric(check_traces(&line(13), [&[], &[], &[], &[], &[0, 1]], 7, 2)), 3);
    assert_eq!(geometric(check_traces(&line(2), [&[], &[], &[0, 1], &[], &[]], 5, 1)), 3);
}

/// The orders of the groups, and the numbers of classes that the first powers of Frobenius fix.
fn invariants(result: &RGamma) -> Vec<Vec<Vec<u64>>> {
    let of_degree = |degree| {
        let frobenius = result.frobenius().on_cohomology(degree);
        let fixed = |k| {
            frobenius.pow(k).sub(&Hom::identity(frobenius.source())).kernel().source().invariant_factors()
        };
        (0..=12).map(fixed).collect()
    };
    (0..3).map(of_degree).collect()
}

#[test]
fn even_operations_need_no_signs() {
    type Operation = fn(&Sheaf, &Place) -> sheaves::Result<Sheaf>;
    let operations: [Operation; 4] = [
        |e, _| e.symmetric_power(2),
        |e, z| e.zero_at(std::slice::from_ref(z))?.twist(1)?.tensor(&e.symmetric_power(3)?),
        |e, _| e.dual()?.tensor(e),
        |e, z| e.zero_at(std::slice::from_ref(z))?.hom(e),
    ];
    // The fibres are I1, I3 and IV*, then I1, II and III*.
    for equation in [[&[1][..], &[], &[0, 1], &[], &[]], [&[], &[], &[], &[0, 1], &[0, 2]]] {
        let base = line(5);
        let (sheaf, point) = (r1(&Scheme::smooth(&base), equation, 3), &base.places_at_infinity()[0]);
        // A shrunk sheaf has forgotten its family, so its operations work on the cover of the points.
        let plain = sheaf.shrink().unwrap();
        for operation in operations {
            let [even, general] = [&sheaf, &plain].map(|sheaf| operation(sheaf, point).unwrap());
            assert!(even.cover().unwrap().order() <= 24);
            assert_eq!(invariants(&compact(&even)), invariants(&compact(&general)));
        }
    }
}

#[test]
fn the_trigonal_curve_and_the_primary_parts_agree_with_the_whole_cover() {
    let mut whole = Options::default();
    whole.whole_cover = true;
    let base = line(5);
    let (complete, far) = (Scheme::smooth(&base), base.places_at_infinity());
    let polygons = family(&base, [&[], &[2, 1], &[], &[0, 1, 1], &[0, 0, 1, 2]]);
    let small: Equation = [&[], &[], &[], &[0, 1], &[0, 2]];
    let glued = complete.glue(&base.places_of_degree(1).take(2).collect::<Vec<_>>()).unwrap();
    let mod_two = [
        Sheaf::elliptic(&complete, modulus(2), &polygons).unwrap(),
        Sheaf::elliptic_surface(&complete, modulus(2), &polygons).unwrap(),
        r1(&complete.remove(&far), small, 2),
        r1(&complete, small, 2).zero_at(&far).unwrap(),
        r1(&glued, small, 2),
    ];
    assert!(mod_two.iter().all(|sheaf| sheaf.as_complement().unwrap().is_some()));
    let composite = r1(&complete, [&[1], &[], &[0, 1], &[], &[]], 6).symmetric_power(2).unwrap();
    for sheaf in mod_two.into_iter().chain([composite]) {
        let general = rgamma::cohomology(&sheaf.clone().into(), &Support::Compact, &whole).unwrap();
        assert_eq!(invariants(&compact(&sheaf)), invariants(&general));
    }
}

#[test]
fn a_cover_out_of_reach_is_refused_with_its_genus() {
    // Twelve nodal fibres: 2 g - 2 = 24 (-2 + 12 * 2/3).
    let sheaf = r1(&Scheme::smooth(&line(5)), [&[], &[], &[], &[4, 4, 4, 2, 4], &[0, 3, 2, 0, 0, 1, 4]], 3);
    let error = sheaf.cover().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().contains("is 73, past the limit"), "{error}");
}
