use curves::{Curve, Place};
use ff::Field;
use sheaves::{Scheme, Sheaf};
use zmod::{Hom, Module, Modulus};

use super::*;
use crate::cohomology;

/// The line over F_7 without the zeros of a polynomial, and those places.
fn line_without(coefficients: &[i64]) -> (Scheme, Vec<Place>) {
    let field = Field::prime(7).unwrap();
    let line = Curve::line(&field);
    let zeros = line.zeros(&line.polynomial(field.polys().from_integers(coefficients)));
    let places: Vec<Place> = zeros.support().cloned().collect();
    (Scheme::smooth(&line).remove(&places), places)
}

fn constant(scheme: &Scheme, n: u64, order: u64) -> Complex {
    Sheaf::constant(scheme, &Module::new(Modulus::new(n).unwrap(), vec![order]).unwrap()).unwrap().into()
}

fn result(sheaf: &Complex, support: &Support) -> ChainMap {
    cohomology(sheaf, support, &Options::default()).unwrap().frobenius().clone()
}

/// The names of the checks that fail.
fn failures(sheaf: &Complex, support: &Support, result: &ChainMap) -> Vec<&'static str> {
    let checks = verify(sheaf, support, result, &Options { max_points: 400, ..Options::default() }).unwrap();
    checks
        .into_iter()
        .filter(|(_, outcome)| matches!(outcome, Outcome::Failed(_)))
        .map(|(name, _)| name)
        .collect()
}

/// The cohomology of a result as a complex, with each Frobenius replaced.
fn corrupted(result: &ChainMap, replace: impl Fn(i64, Hom) -> Hom) -> ChainMap {
    let maps: Vec<Hom> = (0..3).map(|i| replace(i, result.on_cohomology(i))).collect();
    let terms: Vec<Module> = maps.iter().map(|map| map.source().clone()).collect();
    let zeros = terms.windows(2).map(|pair| Hom::zero(&pair[0], &pair[1])).collect();
    let complex = zmod::Complex::new(result.source().modulus(), 0, terms, zeros).unwrap();
    let component = |i| maps.get(i as usize).cloned().unwrap_or_else(|| Hom::identity(complex.term(i)));
    ChainMap::new(&complex, &complex, component).unwrap()
}

#[test]
fn a_wrong_eigenvalue_is_caught_for_every_support() {
    let (open, places) = line_without(&[0, 1, 0, 1]);
    let whole = Scheme::smooth(open.curve());
    for (scheme, support) in
        [(&open, Support::Ordinary), (&open, Support::Compact), (&whole, Support::In(places))]
    {
        // The second sheaf is not free, so it is compared on composition factors.
        for sheaf in [constant(scheme, 5, 5), constant(scheme, 25, 5)] {
            let right = result(&sheaf, &support);
            assert_eq!(failures(&sheaf, &support, &corrupted(&right, |_, f| f)), [""; 0]);
            let caught = failures(&sheaf, &support, &corrupted(&right, |_, f| f.scale(2)));
            match support {
                Support::In(_) => assert_eq!(caught, ["trace formula"]),
                _ => assert_eq!(caught, ["trace formula", "functional equation", "Poincare duality"]),
            }
        }
    }
}

#[test]
fn a_lost_group_is_caught_by_the_euler_characteristic() {
    let sheaf = constant(&line_without(&[0, 1, 0, 1]).0, 5, 5);
    let nothing = Hom::identity(&Module::zero(sheaf.modulus()));
    let wrong =
        corrupted(&result(&sheaf, &Support::Ordinary), |i, f| if i == 1 { nothing.clone() } else { f });
    assert!(failures(&sheaf, &Support::Ordinary, &wrong).contains(&"Euler characteristic"));
}

#[test]
fn a_wrong_module_with_the_right_polynomial_is_caught_by_duality() {
    // Frobenius swaps two of the three punctures, which modulo 2 is unipotent but not trivial.
    let sheaf = constant(&line_without(&[0, 1, 0, 1]).0, 2, 2);
    let wrong = corrupted(&result(&sheaf, &Support::Ordinary), |_, f| Hom::identity(f.source()));
    assert_eq!(failures(&sheaf, &Support::Ordinary, &wrong), ["Poincare duality"]);
}
