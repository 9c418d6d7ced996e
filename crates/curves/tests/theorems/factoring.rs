//! Factoring over function fields, against the irreducibility test by the constants.

use curves::{Curve, Error, Function};

use crate::samples::{self, for_curves, polynomial};

fn product(curve: &Curve, f: &[Function], g: &[Function]) -> Vec<Function> {
    let mut product = vec![curve.zero(); f.len() + g.len() - 1];
    for (i, a) in f.iter().enumerate() {
        product[i..].iter_mut().zip(g).for_each(|(sum, b)| *sum = curve.add(sum, &curve.mul(a, b)));
    }
    product
}

#[test]
fn factors_multiply_back_and_are_irreducible() {
    for_curves(36, 2, |plane, rng| {
        let c = plane.curve();
        let [f, g, h] = [1, 2, 3].map(|n| {
            (0..n).map(|_| samples::small_function(plane, rng)).chain([c.one()]).collect::<Vec<_>>()
        });
        for parts in [&[&f, &g, &h][..], &[&f, &f, &g]] {
            let whole = parts.iter().fold(vec![c.one()], |whole, part| product(c, &whole, part));
            let mut back = vec![c.one()];
            for (factor, multiplicity) in c.factor(&product(c, &whole, &[c.parameter()])).unwrap() {
                back = (0..multiplicity).fold(back, |back, _| product(c, &back, &factor));
                assert_ne!(c.extend(&factor).err(), Some(Error::Reducible));
            }
            assert_eq!(back, whole);
            assert!(c.extend(&whole).is_err());
        }
    });
}

#[test]
fn polynomials_that_split_at_every_place_or_are_inseparable() {
    let shape = |p, terms: &[_]| -> Vec<(usize, usize)> {
        let line = Curve::line(&samples::field(p, 1));
        line.factor(&polynomial(&line, terms)).unwrap().iter().map(|(f, e)| (f.len() - 1, *e)).collect()
    };
    // The minimal polynomial of sqrt(t) + sqrt(t + 1).
    assert_eq!(shape(7, &[(1, 0, 4), (-4, 1, 2), (-2, 0, 2), (1, 0, 0)]), [(4, 1)]);
    assert_eq!(shape(13, &[(1, 0, 12), (-1, 4, 0)]), [(3, 1); 4]);
    assert_eq!(shape(2, &[(1, 0, 7), (1, 7, 0)]), [(1, 1), (3, 1), (3, 1)]);
    assert_eq!(shape(3, &[(1, 0, 9), (-1, 3, 0)]), [(3, 3)]);
    assert_eq!(shape(3, &[(1, 0, 6), (-1, 2, 0)]), [(3, 1), (3, 1)]);
    assert_eq!(shape(5, &[(1, 1, 0)]), []);
}
