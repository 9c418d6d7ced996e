//! Ramanujan's function, from the tenth symmetric power on the j-line.

use sheaves::{EllipticCurve, Scheme, Sheaf};

use crate::{line, modulus};

/// The coefficient of `q^p` in `q (1 - q)^24 (1 - q^2)^24 ..`.
fn tau(p: usize) -> i128 {
    let mut series = vec![0; p];
    series[0] = 1;
    for k in (1..p).flat_map(|k| [k; 24]) {
        (k..p).rev().for_each(|i| series[i] -= series[i - k]);
    }
    series[p - 1]
}

/// `tau(p)` mod `l` by the formula of docs/surfaces.md.
fn from_cohomology(p: u64, l: u64) -> u64 {
    let (base, n) = (line(p), modulus(l));
    let ring = base.field().polys();
    let fraction = |c| base.function(vec![ring.from_integers(&[c])], ring.from_integers(&[-1728, 1]));
    let universal =
        EllipticCurve::new(&base, [base.one(), base.zero(), base.zero(), fraction(-36), fraction(-1)]);
    let special = [[0, 1], [-1728, 1]].map(|prime| base.places_above(&ring.from_integers(&prime))).concat();
    let affine = Scheme::smooth(&base).remove(&base.places_at_infinity());
    let open = affine.remove(&special);
    let sheaf = Sheaf::elliptic(&open, n, &universal.unwrap()).unwrap().symmetric_power(10).unwrap();
    let extended = sheaves::SchemeMap::inclusion(&open, &affine).unwrap().direct_image(&sheaf).unwrap();

    let result = crate::compact(&extended);
    assert_eq!(result.method().cover_degree as u64, l * (l * l - 1) / 2);
    let signed_trace = |degree: i64| {
        let frobenius = result.frobenius().on_cohomology(degree);
        let trace = (0..frobenius.source().generators()).fold(0, |sum, i| n.add(sum, frobenius.entry(i, i)));
        if degree == 1 { trace } else { n.neg(trace) }
    };
    (0..3).map(signed_trace).fold(l - 1, |sum, trace| n.add(sum, trace))
}

#[test]
fn the_expansion_starts_as_ramanujan_found() {
    assert_eq!([2, 3, 5, 11].map(tau), [-24, 252, 4830, 534_612]);
}

#[test]
fn tau_mod_five() {
    for p in [7, 11, 13, 17, 19, 23, 101] {
        assert_eq!(i128::from(from_cohomology(p, 5)), tau(p as usize).rem_euclid(5), "p = {p}");
    }
}

#[test]
fn tau_mod_seven() {
    for p in [11, 13] {
        assert_eq!(i128::from(from_cohomology(p, 7)), tau(p as usize).rem_euclid(7), "p = {p}");
    }
}
