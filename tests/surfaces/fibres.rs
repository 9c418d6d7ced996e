//! Tate's algorithm.

use std::collections::BTreeSet;

use curves::{Curve, Function};
use ff::Field;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sheaves::{EllipticCurve, Error, Kodaira, SingularFibre};

use crate::{Equation, direct, family, line};

/// The points of a fibre over the extension of degree `k` of its residue field, which has `q` elements.
fn points(fibre: &SingularFibre, q: u64, k: usize) -> u64 {
    let lines = 1 + fibre.orbits().iter().filter(|&&length| k.is_multiple_of(length)).sum::<usize>() as u64;
    let loops = match fibre.kodaira() {
        Kodaira::I(_) if fibre.is_split() || k.is_multiple_of(2) => 0,
        Kodaira::I(_) => 2,
        _ => 1,
    };
    lines * q.pow(k as u32) + loops
}

#[test]
fn every_type_has_the_points_of_its_resolution_in_every_characteristic() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for p in [2, 3, 5] {
        let (base, mut seen) = (line(p), BTreeSet::new());
        let origin = &base.places_above(&base.field().polys().x())[0];
        for _ in 0..3000 {
            let lists = [1, 2, 3, 4, 5].map(|most| {
                let order = rng.random_range(0..=most).max(rng.random_range(0..=most));
                (0..order + 3)
                    .map(|k| if k < order { 0 } else { rng.random_range(0..p as i64) })
                    .collect::<Vec<_>>()
            });
            let functions = lists.each_ref().map(|a| base.polynomial(base.field().polys().from_integers(a)));
            let Ok(curve) = EllipticCurve::new(&base, functions) else { continue };
            let fibre = curve.singular_fibres().iter().find(|fibre| fibre.place() == origin);
            let Some(fibre) = fibre.filter(|fibre| is_minimal(&base, &lists, fibre)) else { continue };
            if fibre.kodaira().components() < 10
                && seen.insert((fibre.kodaira(), fibre.orbits().to_vec(), fibre.is_split()))
            {
                for k in 1..=if p == 2 { 3 } else { 2 } {
                    let (field, equation) =
                        (Field::with_degree(p, k).unwrap(), lists.each_ref().map(|a| &a[..]));
                    assert_eq!(
                        direct::fibres(&field, equation, vec![field.zero()]),
                        points(fibre, p, k),
                        "{lists:?}"
                    );
                }
            }
        }
        let types: BTreeSet<String> = seen.iter().map(|(kodaira, ..)| kodaira.to_string()).collect();
        for name in "I1 I2 I3 I4 II III IV I0* I1* I2* I3* IV* III* II*".split(' ') {
            assert!(types.contains(name), "{name} did not occur in characteristic {p}");
        }
    }
}

/// Whether the discriminant of the equation has the valuation of the minimal one at the origin.
fn is_minimal(base: &Curve, lists: &[Vec<i64>; 5], fibre: &SingularFibre) -> bool {
    let ring = base.field().polys();
    let form = |terms: &[(i64, &[&ff::Poly])]| {
        let term = |(c, factors): &(i64, &[&ff::Poly])| {
            factors.iter().fold(ring.from_integers(&[*c]), |f, g| ring.mul(&f, g))
        };
        terms.iter().map(term).fold(ff::Poly::zero(), |sum, f| ring.add(&sum, &f))
    };
    let [a1, a2, a3, a4, a6] = &lists.each_ref().map(|a| ring.from_integers(a));
    let (b2, b4) = (&form(&[(1, &[a1, a1]), (4, &[a2])]), &form(&[(2, &[a4]), (1, &[a1, a3])]));
    let b6 = &form(&[(1, &[a3, a3]), (4, &[a6])]);
    let b8 = &form(&[(1, &[b2, a6]), (-1, &[a1, a3, a4]), (1, &[a2, a3, a3]), (-1, &[a4, a4])]);
    let discriminant =
        form(&[(-1, &[b2, b2, b8]), (-8, &[b4, b4, b4]), (-27, &[b6, b6]), (9, &[b2, b4, b6])]);
    discriminant.coefficients().iter().position(|c| !c.is_zero()) == Some(fibre.discriminant())
}

/// The same curve after `x -> u^2 x + r`, for functions with zeros and poles of their own.
pub(crate) fn disguised(base: &Curve, equation: Equation) -> EllipticCurve {
    let function = |a: &[i64]| base.polynomial(base.field().polys().from_integers(a));
    let quotient = |a, b| base.div(&function(a), &function(b)).unwrap();
    let (r, u) = (quotient(&[1, 1], &[0, 1]), quotient(&[1, 1, 1], &[0, 0, 1]));
    let [a1, a2, a3, a4, a6] = equation.map(function);
    let at_r = |f: &[Function]| base.substitute(f, &r);
    let moved = [
        (a1.clone(), 1),
        (at_r(&[a2.clone(), function(&[3])]), 2),
        (at_r(&[a3, a1]), 3),
        (at_r(&[a4.clone(), base.add(&a2, &a2), function(&[3])]), 4),
        (at_r(&[a6, a4, a2, base.one()]), 6),
    ];
    EllipticCurve::new(base, moved.map(|(a, i)| base.mul(&a, &base.pow(&u, -i).unwrap()))).unwrap()
}

#[test]
fn the_fibres_do_not_depend_on_the_equation() {
    let summary = |curve: EllipticCurve| -> Vec<_> {
        let row = |f: &SingularFibre| (f.place().clone(), f.kodaira(), f.discriminant(), f.orbits().to_vec());
        curve.singular_fibres().iter().map(row).collect()
    };
    let equations: [Equation; 2] = [[&[0, 1], &[0, 1], &[0, 0, 1, 1], &[0, 0, 0, 1], &[]], crate::LEVEL_5];
    for (p, equation) in [2, 3, 7].into_iter().flat_map(|p| equations.map(|equation| (p, equation))) {
        let base = line(p);
        let fibres = summary(family(&base, equation));
        assert_eq!(fibres.iter().map(|(place, _, order, _)| place.degree() * order).sum::<usize>(), 12);
        assert_eq!(summary(disguised(&base, equation)), fibres);
    }
}

#[test]
fn a_singular_equation_is_refused() {
    let base = line(2);
    let cusp = [base.zero(), base.zero(), base.zero(), base.zero(), base.parameter()];
    assert_eq!(EllipticCurve::new(&base, cusp).unwrap_err(), Error::SingularEquation);
}
