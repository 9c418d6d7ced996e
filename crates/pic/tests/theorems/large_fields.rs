//! Torsion over fields where no zeta function of genus 2 is within reach.

use curves::{Curve, PlaneCurve};
use ff::{Field, Poly};
use num_bigint::BigInt;
use num_integer::Integer;
use pic::{Backend, H1, Plan, Splitting};
use zmod::Modulus;

use crate::samples::{options, plane};

const P: u64 = (1 << 61) - 1;

/// The characteristic polynomial of Frobenius on the n-torsion, by the back end that is chosen automatically.
fn eliminated(curve: &Curve, n: u64) -> Vec<u64> {
    let h1 = H1::new(curve, &[], Modulus::new(n).unwrap(), &options(Backend::Auto, 1)).unwrap();
    assert_eq!(h1.backend(), Backend::HuangIerardi);
    h1.frobenius().unwrap().charpoly().unwrap()
}

/// The product of the characteristic polynomials of some curves of genus 1, from their numbers of points.
fn counted(curves: &[PlaneCurve], n: u64) -> Vec<u64> {
    let times = |product: Vec<BigInt>, plane: &PlaneCurve| {
        let zeta = plane.curve().zeta(u64::MAX).unwrap();
        let factor = zeta.characteristic_polynomial();
        let term =
            |k: usize| factor.iter().zip(0..=k).filter_map(|(c, j)| Some(product.get(k - j)? * c)).sum();
        (0..product.len() + 2).map(term).collect()
    };
    let product = curves.iter().fold(vec![1.into()], times);
    product.iter().map(|c| c.mod_floor(&n.into()).try_into().unwrap()).collect()
}

#[test]
fn the_torsion_of_a_bielliptic_curve_is_that_of_its_quotients() {
    let double = |f: &[i64]| plane(P, &[f, &[], &[-1]]);
    let quotients = [double(&[5, 7, 2, 3]), double(&[3, 2, 7, 5])];
    for n in [3, 4] {
        assert_eq!(eliminated(double(&[5, 0, 7, 0, 2, 0, 3]).curve(), n), counted(&quotients, n), "mod {n}");
    }
    assert_eq!(eliminated(quotients[0].curve(), 6), counted(&quotients[..1], 6));
}

#[test]
fn the_torsion_of_a_quartic_with_two_involutions_is_that_of_its_three_quotients() {
    // Q(x², y², 1) = 0 for the conic Q = X² + 3XY + Y² + 5X + 7Y + 2. Each quotient forgets one square root.
    let quartic = plane(P, &[&[2, 0, 5, 0, 1], &[], &[7, 0, 3], &[], &[1]]);
    let quotients = [
        plane(P, &[&[2, 0, 5, 0, 1], &[7, 0, 3], &[1]]),
        plane(P, &[&[2, 0, 7, 0, 1], &[5, 0, 3], &[1]]),
        plane(P, &[&[1, 0, 3, 0, 1], &[7, 0, 5], &[2]]),
    ];
    assert_eq!(eliminated(quartic.curve(), 2), counted(&quotients, 2));
}

#[test]
fn a_curve_over_a_subfield_has_a_power_of_its_frobenius() {
    let (prime, large) = (Field::prime(10007).unwrap(), Field::with_degree(10007, 5).unwrap());
    let over = |field: &Field| {
        let f = field.polys().from_integers(&[3, 1, 4, 1, 5, 9, 2]);
        PlaneCurve::new(field, &[f, Poly::zero(), field.polys().one()]).unwrap()
    };
    let characteristic = over(&prime).curve().zeta(u64::MAX).unwrap().base_change(5);
    let expected = characteristic.characteristic_polynomial().iter().map(|c| c.mod_floor(&3.into()));
    assert!(eliminated(over(&large).curve(), 3).into_iter().map(BigInt::from).eq(expected));
}

#[test]
fn the_branch_points_of_a_cyclic_cover_add_their_permutation_module() {
    // The punctures are x = 0, the two roots of x² + 1, and infinity. Frobenius is (T - 1)² (T + 1) on
    // their divisors of degree zero.
    for (equation, n) in
        [(&[&[0, 3, 1, 3, 1][..], &[], &[], &[-1]][..], 2), (&[&[0, 3, 0, 4, 0, 1], &[], &[-1]], 3)]
    {
        let (plane, residues) = (plane(P, equation), Field::prime(n).unwrap());
        let (curve, ring) = (plane.curve(), residues.polys());
        let primes = [&[0, 1][..], &[1, 0, 1]].map(|prime| curve.field().polys().from_integers(prime));
        let above = primes.iter().flat_map(|prime| curve.places_above(prime));
        let punctures: Vec<_> = above.chain(curve.places_at_infinity()).collect();
        let open = H1::new(curve, &punctures, Modulus::new(n).unwrap(), &options(Backend::Auto, 1)).unwrap();
        let [open, proper] = [open.frobenius().unwrap().charpoly().unwrap(), eliminated(curve, n)]
            .map(|f| Poly::new(f.into_iter().map(|c| residues.from_u64(c)).collect()));
        assert_eq!(open, ring.mul(&proper, &ring.from_integers(&[1, -1, -1, 1])), "mod {n}");
    }
}

#[test]
fn systems_that_are_too_large_are_refused_with_their_size() {
    let quartic = plane(P, &[&[3, 0, 0, 2, 2], &[2, 1, 3], &[2, 4, 2], &[0, 1], &[1]]);
    for backend in [Backend::Auto, Backend::HuangIerardi] {
        let n = Modulus::new(7).unwrap();
        let error =
            Plan::for_curve(quartic.curve(), &[], n, Splitting::Primes, &options(backend, 1)).err().unwrap();
        assert!(error.is_limit() && error.to_string().contains("order 132651, past the limit"), "{error}");
    }
}
