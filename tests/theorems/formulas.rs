//! The trace formula and the Euler characteristic formula.

use ff::{Element, Field};
use rand::Rng;
use rgamma::{RGamma, Support};
use sheaves::{Scheme, Sheaf};
use zmod::Hom;

use crate::random::{for_all, rgamma};

fn trace(f: &Hom) -> Option<u64> {
    let n = f.source().modulus();
    f.source().is_free().then(|| (0..f.source().generators()).fold(0, |sum, i| n.add(sum, f.entry(i, i))))
}

/// The alternating trace of a power of Frobenius, if the cohomology is free.
fn lefschetz(result: &RGamma, power: u64) -> Option<u64> {
    let n = result.complex().modulus();
    (0..=2)
        .rev()
        .try_fold(0, |sum, i| Some(n.sub(trace(&result.frobenius().on_cohomology(i).pow(power))?, sum)))
}

fn euler(result: &RGamma, l: u64) -> i64 {
    (0..=2).rev().fold(0, |sum, i| result.complex().cohomology(i).module().length(l) as i64 - sum)
}

#[test]
fn the_trace_formula_for_stalks() {
    for_all(60, |draw| {
        let Some(sheaf) = draw.constructible()? else { return Ok(None) };
        let result = rgamma(&sheaf, &Support::Compact)?;
        for power in 1..=3 {
            let (mut sum, n) = (Some(0), draw.n);
            for degree in (1..=power).filter(|degree| power % degree == 0) {
                for point in sheaf.scheme().points_of_degree(degree as usize) {
                    let local = trace(&sheaf.stalk(&point.places()[0])?.pow(power / degree));
                    sum = sum.zip(local).map(|(sum, local)| n.add(sum, n.mul(degree % n.get(), local)));
                }
            }
            let (Some(sum), Some(global)) = (sum, lefschetz(&result, power)) else { return Ok(None) };
            assert_eq!(sum, global, "power {power}");
        }
        Ok(Some(()))
    });
}

/// Sums of χ(f(x)) ψ(g(x)) over the points of the affine line where f is not zero, which need no sheaf at all.
#[test]
fn the_trace_formula_for_character_sums() {
    for_all(12, |draw| {
        let (p, n, order) = [(3, 7, 2), (3, 13, 2), (5, 11, 2), (7, 13, 3)][draw.rng.random_range(0..4)];
        (draw.field, draw.n) = (Field::prime(p).unwrap(), zmod::Modulus::new(n)?);
        draw.curve = curves::Curve::line(&draw.field);
        let (f, g) =
            (draw.polynomial(), draw.field.polys().monomial(draw.field.one(), if p == 3 { 2 } else { 1 }));
        let (chi, psi, root) = (draw.unit(order), draw.unit(p), draw.field.root_of_unity(order).unwrap());

        let (line, n) = (&draw.curve, draw.n);
        let mut removed = line.places_at_infinity();
        removed.extend(line.zeros(&line.polynomial(f.clone())).support().cloned());
        let scheme = Scheme::smooth(line).remove(&removed);
        let multiplicative = Sheaf::kummer(&scheme, n, &line.polynomial(f.clone()), order, &root, chi)?;
        let sheaf =
            multiplicative.tensor(&Sheaf::artin_schreier(&scheme, n, &line.polynomial(g.clone()), psi)?)?;
        let result = rgamma(&sheaf, &Support::Compact)?;

        for power in 1..=3 {
            let embedding = draw.field.extension(power).unwrap();
            let (large, small) = (embedding.target(), &draw.field);
            let term = |x: Element| {
                let value = |f| large.polys().eval(&embedding.map_poly(f), &x);
                let symbol = small.pow(&embedding.norm(&value(&f)), (p - 1) / order);
                let log = (0..order).find(|&e| small.pow(&root, e) == symbol)?;
                Some(n.mul(n.pow(chi, log), n.pow(psi, large.trace(&value(&g)))))
            };
            let sum = large.elements().filter_map(term).fold(0, |sum, term| n.add(sum, term));
            assert_eq!(Some(sum), lefschetz(&result, power as u64));
        }
        Ok(Some(()))
    });
}

#[test]
fn grothendieck_ogg_shafarevich() {
    for_all(36, |draw| {
        let Some(sheaf) = draw.constructible()? else { return Ok(None) };
        for support in [Support::Ordinary, Support::Compact] {
            let result = rgamma(&sheaf, &support)?;
            for (l, _) in draw.n.prime_powers() {
                assert_eq!(euler(&result, l), sheaf.euler_characteristic(l)?);
            }
        }
        Ok(Some(()))
    });
}

/// On the affine line, the sheaf of a polynomial of degree d prime to p has Swan conductor d.
#[test]
fn the_swan_conductor_of_a_polynomial_is_its_degree() {
    for (p, n, value, degree) in [(2, 3, 2, 3), (2, 3, 2, 5), (3, 7, 2, 2), (3, 7, 2, 4), (5, 11, 3, 2)] {
        let field = Field::prime(p).unwrap();
        let (line, ring) = (curves::Curve::line(&field), field.polys());
        let f = line.polynomial(ring.add(&ring.monomial(field.one(), degree), &ring.x()));
        let scheme = Scheme::smooth(&line).remove(&line.places_at_infinity());
        let sheaf = Sheaf::artin_schreier(&scheme, zmod::Modulus::new(n).unwrap(), &f, value).unwrap();
        let result = rgamma::cohomology(&sheaf.into(), &Support::Compact, &Default::default()).unwrap();
        assert_eq!(euler(&result, n), 1 - degree as i64);
    }
}
