//! Elimination against Couveignes' method, and the special forms against the general one, on random curves.

use curves::{Curve, Place, PlaneCurve};
use ff::{Field, Poly};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use zmod::{Hom, Modulus};

use super::{Form, Problem};
use crate::points::Points;
use crate::primary::PrimePower;
use crate::torsion::Divide;
use crate::{Backend, H1, Options, Plan, Splitting};

/// The degrees of the coefficients of 1, y, y², ... in an equation, where `None` stands for zero, and its genus.
type Family = (&'static [Option<usize>], usize);

const WEIERSTRASS: Family = (&[Some(3), Some(1), Some(0)], 1);
const DOUBLE_QUARTIC: Family = (&[Some(4), None, Some(0)], 1);
const CUBIC: Family = (&[Some(3), Some(2), Some(1), Some(0)], 1);
const QUINTIC: Family = (&[Some(5), None, Some(0)], 2);
const SEXTIC: Family = (&[Some(6), Some(3), Some(0)], 2);
const OCTIC: Family = (&[Some(8), None, Some(0)], 3);
const QUARTIC: Family = (&[Some(4), Some(3), Some(2), Some(1), Some(0)], 3);

/// Random curves of a family, each with a random puncture of each of the given degrees.
fn samples<'a>(
    field: &'a Field,
    (degrees, genus): Family,
    punctures: &'a [usize],
    rng: &'a mut ChaCha8Rng,
) -> impl Iterator<Item = (Curve, Vec<Place>)> {
    let attempt = move || {
        let coefficient =
            |degree: &Option<usize>| degree.map_or(Poly::zero(), |d| field.polys().random(d, rng));
        let curve = PlaneCurve::new(field, &degrees.iter().map(coefficient).collect::<Vec<_>>())
            .ok()?
            .curve()
            .clone();
        let mut places = Vec::new();
        for &degree in punctures {
            let prime = |_| field.polys().monic(&field.polys().random(degree, rng));
            let primes = (0..50).map(prime).filter(|prime| field.polys().is_irreducible(prime));
            let mut above = primes.flat_map(|prime| curve.places_above(&prime));
            places.push(above.find(|place| place.degree() == degree && !places.contains(place))?);
        }
        (curve.genus() == genus).then_some((curve, places))
    };
    std::iter::repeat_with(attempt).take(2000).flatten()
}

/// On the first curve whose field is small, the coordinates of one back end's functions in the other's basis are an
/// isomorphism of Galois modules.
fn assert_same_group((p, k): (u64, usize), family: Family, n: u64, punctures: &[usize]) {
    let (field, n) = (Field::with_degree(p, k).unwrap(), Modulus::new(n).unwrap());
    let rng = &mut ChaCha8Rng::seed_from_u64(n.get() + punctures.len() as u64);
    let planned = |(curve, places): (Curve, Vec<Place>)| {
        let plan = |backend| {
            let options = Options { backend, ..Options::default() };
            let plan = Plan::for_curve(&curve, &places, n, Splitting::Primes, &options).unwrap().remove(0);
            Some(plan).filter(|plan| plan.field_degree() <= BigUint::from(36u8))
        };
        let mut plans = [plan(Backend::Couveignes)?, plan(Backend::HuangIerardi)?];
        Plan::share_field(&mut plans);
        (plans[0].field_degree() <= BigUint::from(36u8))
            .then(|| plans.map(|plan| H1::from_plans(&curve, &places, n, &[plan]).unwrap()))
    };
    let [couveignes, eliminated] = samples(&field, family, punctures, rng).find_map(planned).unwrap();
    assert_eq!(eliminated.backend(), Backend::HuangIerardi);
    let column = |i| couveignes.coordinates(&eliminated.function(i).expand()).unwrap().exponents;
    let columns: Vec<_> = (0..eliminated.module().generators()).map(column).collect();
    let change = Hom::from_columns(eliminated.module(), couveignes.module(), columns).unwrap();
    assert!(change.inverse().is_some(), "{family:?} mod {}", n.get());
    assert_eq!(
        change.compose(&eliminated.frobenius().unwrap()),
        couveignes.frobenius().unwrap().compose(&change)
    );
}

#[test]
fn both_back_ends_span_the_same_group_in_genus_one() {
    for punctures in [&[][..], &[1, 1], &[2]] {
        assert_same_group((23, 1), WEIERSTRASS, 5, punctures);
        assert_same_group((23, 1), DOUBLE_QUARTIC, 4, punctures);
        assert_same_group((3, 3), CUBIC, 2, punctures);
        assert_same_group((19, 1), CUBIC, 3, punctures);
        assert_same_group((2, 4), WEIERSTRASS, 3, punctures);
    }
}

#[test]
fn both_back_ends_span_the_same_group_in_genus_two() {
    for punctures in [&[][..], &[1, 2]] {
        assert_same_group((23, 1), SEXTIC, 2, punctures);
        assert_same_group((23, 1), QUINTIC, 3, punctures);
    }
}

#[test]
fn both_back_ends_span_the_same_group_in_genus_three() {
    for punctures in [&[][..], &[1, 1]] {
        assert_same_group((17, 1), QUARTIC, 2, punctures);
        assert_same_group((17, 1), OCTIC, 2, punctures);
    }
}

/// Over a tiny field the torsion divisors often have a double point, a branch point or opposite ordinates.
#[test]
fn division_polynomials_in_genus_two_allow_special_divisors() {
    let (field, rng) = (Field::prime(5).unwrap(), &mut ChaCha8Rng::seed_from_u64(1));
    let options = Options { backend: Backend::HuangIerardi, ..Options::default() };
    let symmetric = [field.polys().from_integers(&[0, 1, 0, 0, 0, -1]), Poly::zero(), field.polys().one()];
    let symmetric = PlaneCurve::new(&field, &symmetric).unwrap().curve().clone();
    for curve in samples(&field, SEXTIC, &[], rng).take(20).map(|(curve, _)| curve).chain([symmetric]) {
        let h1 = H1::new(&curve, &[], Modulus::new(3).unwrap(), &options).unwrap();
        let found = h1.frobenius().unwrap().charpoly().unwrap();
        let zeta = curve.zeta(1000).unwrap();
        assert!(
            zeta.characteristic_polynomial()
                .iter()
                .map(|c| c.mod_floor(&3.into()))
                .eq(found.into_iter().map(Into::into))
        );
    }
}

/// In one Jacobian, the special form spans the torsion of the general one, and both divide the punctures by n.
fn assert_agrees_with_the_general_form(family: Family, n: u64, form: Form) {
    let (field, rng) = (Field::prime((1 << 31) - 1).unwrap(), &mut ChaCha8Rng::seed_from_u64(n));
    let n = PrimePower::factors(Modulus::new(n).unwrap(), &field).unwrap()[0];
    let solve = |(curve, places): (Curve, Vec<Place>)| {
        let problem = Problem::new(&curve, &places);
        assert_eq!(problem.form(n).unwrap(), form);
        let special =
            Some(problem.solve(form, n, 1).unwrap()).filter(|solved| solved.degree <= BigUint::from(24u8))?;
        Some((places, special, problem.solve(Form::General, n, 2).unwrap()))
    };
    let (places, special, general) = samples(&field, family, &[1, 2], rng).find_map(solve).unwrap();
    // The general form finds the least field.
    assert!(special.degree.is_multiple_of(&general.degree));

    let workspace = special.workspace(special.degree.to_usize().unwrap(), true, rng).unwrap();
    let (jacobian, points) = (&workspace.jacobian, Points::above(&places, &workspace.field).unwrap());
    let germs = jacobian.germs(&points);
    let [special, general] = [&special, &general].map(|solved| {
        let (basis, mut division) = solved.classes(&workspace, &points, rng).unwrap();
        for i in 1..points.len() {
            let class = jacobian.difference(&germs[0], &germs[i], rng).unwrap().class;
            let multiple =
                jacobian.mul(&division.divide(&class, i, 2, rng).unwrap(), &n.value.into()).unwrap();
            assert!(jacobian.is_zero(&jacobian.sub(&multiple, &class).unwrap()));
        }
        basis
    });
    let columns: Vec<_> =
        special.elements.iter().map(|t| general.coordinates(jacobian, &t.class).unwrap()).collect();
    let change = Hom::from_columns(special.frobenius.source(), general.frobenius.source(), columns).unwrap();
    assert!(change.inverse().is_some());
    assert_eq!(change.compose(&special.frobenius), general.frobenius.compose(&change));
}

#[test]
fn division_polynomials_agree_with_the_general_form() {
    for (family, n) in [(WEIERSTRASS, 9), (DOUBLE_QUARTIC, 3), (CUBIC, 5)] {
        assert_agrees_with_the_general_form(family, n, Form::GenusOne);
    }
    for family in [QUINTIC, SEXTIC] {
        assert_agrees_with_the_general_form(family, 3, Form::GenusTwo);
    }
}

#[test]
fn halving_agrees_with_the_general_form() {
    for (family, n) in [(CUBIC, 8), (QUINTIC, 2), (SEXTIC, 4), (OCTIC, 2)] {
        assert_agrees_with_the_general_form(family, n, Form::Branch);
    }
}
