//! Function fields, places and expansions.

use curves::{Curve, Divisor};
use ff::Poly;

use crate::samples::{self, for_curves};

#[test]
fn functions_form_a_field_with_a_derivation() {
    for_curves(45, 4, |plane, rng| {
        let c = plane.curve();
        let [f, g, h] = [(); 3].map(|()| samples::function(c, rng));
        assert_eq!(c.mul(&c.mul(&f, &g), &h), c.mul(&f, &c.mul(&g, &h)));
        assert_eq!(c.mul(&c.add(&f, &g), &h), c.add(&c.mul(&f, &h), &c.mul(&g, &h)));
        assert_eq!(c.mul(&c.div(&f, &g).unwrap(), &g), f);
        assert_eq!(c.mul(&c.pow(&f, -2).unwrap(), &c.pow(&f, 3).unwrap()), f);
        assert_eq!(c.inv(&c.zero()), None);
        let leibniz = c.add(&c.mul(&c.derivative(&f), &g), &c.mul(&f, &c.derivative(&g)));
        assert_eq!(c.derivative(&c.mul(&f, &g)), leibniz);
        assert_eq!(c.derivative(&c.parameter()), c.one());
    });
}

#[test]
fn the_norm_is_multiplicative_and_its_logarithmic_derivative_is_a_trace() {
    for_curves(45, 4, |plane, rng| {
        let c = plane.curve();
        let lift = |(a, b): (Poly, Poly)| c.div(&c.polynomial(a), &c.polynomial(b)).unwrap();
        let dlog = |f| c.div(&c.derivative(f), f).unwrap();
        let [f, g] = [(); 2].map(|()| samples::function(c, rng));
        let norm = lift(c.norm(&f));
        assert_eq!(lift(c.norm(&c.mul(&f, &g))), c.mul(&norm, &lift(c.norm(&g))));
        assert_eq!(lift(c.trace(&dlog(&f))), dlog(&norm));
    });
}

#[test]
fn principal_divisors_have_degree_zero_and_add() {
    for_curves(45, 4, |plane, rng| {
        let c = plane.curve();
        let [f, g] = [(); 2].map(|()| samples::function(c, rng));
        assert_eq!(c.divisor(&f).degree(), 0);
        assert_eq!(c.divisor(&f), c.zeros(&f) - c.poles(&f));
        assert_eq!(c.divisor(&c.mul(&f, &g)), c.divisor(&f) + c.divisor(&g));
    });
}

#[test]
fn expansion_is_a_homomorphism_that_sends_the_uniformiser_to_the_variable() {
    for_curves(45, 4, |plane, rng| {
        let c = plane.curve();
        let [f, g] = [(); 2].map(|()| samples::function(c, rng));
        for place in samples::places(c) {
            let field = place.residue_field().target();
            let [a, b, ab] = [&f, &g, &c.mul(&f, &g)].map(|f| c.expand(f, &place, 7));
            assert_eq!(ab.valuation, a.valuation + b.valuation);
            let product =
                field.polys().mul_truncated(&Poly::new(a.coefficients), &Poly::new(b.coefficients), 7);
            assert_eq!(Poly::new(ab.coefficients), product);
            let uniformiser = c.expand(place.uniformiser(), &place, 5);
            assert_eq!(
                (uniformiser.valuation, Poly::new(uniformiser.coefficients)),
                (1, field.polys().one())
            );
            let value = field.random(rng);
            assert_eq!(c.evaluate(&place.lift(&value), &place), Some(value));
        }
    });
}

#[test]
fn fibres_have_the_degree_of_the_parameter() {
    for_curves(45, 5, |plane, _| {
        let c = plane.curve();
        for place in samples::places(c) {
            let fibre = place.prime().map_or_else(|| c.places_at_infinity(), |prime| c.places_above(prime));
            let sum: usize = fibre.iter().map(|w| w.degree() * w.ramification_index()).sum();
            let local = place
                .prime()
                .map_or_else(|| c.inv(&c.parameter()).unwrap(), |prime| c.polynomial(prime.clone()));
            let shifted = c.add(&local, &c.pow(place.uniformiser(), c.degree() as i64 + 1).unwrap());
            assert_eq!(c.valuation(&shifted, &place), Some(place.ramification_index() as i64));
            assert_eq!(sum, c.degree() * place.prime().map_or(1, |prime| prime.degree().unwrap()));
        }
    });
}

#[test]
fn the_line_has_as_many_places_as_there_are_irreducible_polynomials() {
    for (p, k, counts) in [(2, 1, [3, 1, 2, 3]), (3, 1, [4, 3, 8, 18]), (2, 2, [5, 6, 20, 60])] {
        let line = Curve::line(&samples::field(p, k));
        for (degree, count) in (1..).zip(counts) {
            let sum: Divisor = line.places_of_degree(degree).map(|place| (place, 1)).collect();
            assert_eq!((sum.support().count(), sum.degree()), (count, (count * degree) as i64));
        }
    }
}

#[test]
fn places_of_small_degree_come_at_once_over_large_fields() {
    // No binomial of degree 4 is irreducible over the prime field, nor any quadric over it in the other.
    for k in [1, 2] {
        let line = Curve::line(&samples::field(samples::LARGE_PRIME, k));
        assert!((2..=4).all(|degree| line.places_of_degree(degree).next().is_some()));
    }
}
