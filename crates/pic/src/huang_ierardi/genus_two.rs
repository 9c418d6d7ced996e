//! Division polynomials in genus 2, for odd n and odd characteristic.
//!
//! For a bundle M of degree n + 1, the Wronskian of its sections vanishes at the points P for which M - nP is
//! effective. Its norm to the line is a division polynomial in the sense of Cantor, of degree 2n², and four of them
//! are the coordinates of nP on the Kummer surface. The class P + Q - K is n-torsion when nP ~ n ιQ, so the torsion
//! consists of the double points of this rational space curve. No Weierstrass point has to be rational.

use ff::{Element, Embedding, Field, Matrix, Poly, Polys};
use rand::Rng;
use rayon::prelude::*;

use super::fields::is_square;
use super::interpolation::Interpolation;
use super::solutions::{Shape, Site, Solutions, all_orbits};
use crate::{Error, Result};

/// The classes 2T for the T other than zero with n T = 0, on y² = f over the target of `base`.
/// It is `None` if a random choice was special.
pub(super) fn torsion(base: &Embedding, f: &Poly, n: usize, rng: &mut impl Rng) -> Result<Option<Solutions>> {
    let (field, ring, f) = (base.target(), base.target().polys(), base.map_poly(f));
    // In z = 1/(x - centre) no torsion divisor meets infinity, and the sum s of the two z tells them apart.
    let centre = field.random(rng);
    let sextic = ring.reverse(&ring.compose(&f, &Poly::new(vec![centre.clone(), field.one()])), 7);
    let found = division_polynomials(field, &sextic, n, rng).and_then(|r| double_points(ring, &r, n, rng));
    let Some((equation, product)) = found else { return Ok(None) };

    // The divisor is cut out by 1 - s (x - centre) + p (x - centre)².
    let shifted = ring.scale(&product, &centre);
    let linear = ring.add(&ring.x(), &shifted);
    let constant = ring.add(&ring.one(), &ring.scale(&linear, &centre));
    let coordinates = vec![constant, ring.neg(&ring.add(&linear, &shifted)), product];
    let mut solutions = Solutions::new(
        base.clone(),
        Shape::Pair { n, f: f.clone() },
        coordinates,
        all_orbits(base, &equation),
    );

    // The power of Frobenius that fixes every ±T is 1 or -1, and any one T tells which.
    let (order, orbits) = (solutions.degree, &solutions.orbits);
    if orbits.iter().filter_map(Poly::degree).all(|size| (order / size) % 2 == 1) {
        let is_finite = |&i: &usize| !ring.rem(&solutions.coordinates[2], &orbits[i]).is_zero();
        let smallest = (0..orbits.len()).filter(is_finite).min_by_key(|&i| orbits[i].degree());
        let smallest = smallest.ok_or(Error::SelfCheck("every torsion divisor meets infinity"))?;
        let site = Site::least(&solutions, smallest)?;
        let field = site.embedding().target();
        let u = field.polys().monic(&Poly::new(solutions.values(smallest, &site)));
        let Ok((_, twist)) = ordinate(field, &site.embedding().map_poly(&f), &u, n) else { return Ok(None) };
        solutions.degree <<= usize::from(!is_square(field, &twist));
    }
    Ok(Some(solutions))
}

/// The polynomial v and the constant d for which (u, v/√d) is n-torsion on y² = f, where u is a monic quadratic.
///
/// If δ is the product of the two ordinates, then (f + δ)² = (Tr f + 2δ) f modulo u.
pub(super) fn ordinate(field: &Field, f: &Poly, u: &Poly, n: usize) -> Result<(Poly, Element)> {
    let ring = field.polys();
    let residue = ring.rem(f, u);
    let [constant, slope] = [0, 1].map(|i| ring.coefficient(&residue, i));
    let trace = field.sub(&field.add(&constant, &constant), &field.mul(&slope, &ring.coefficient(u, 1)));
    let candidate = |product: Element| {
        let mut twist = field.add(&trace, &field.add(&product, &product));
        let mut v = ring.add(&residue, &ring.constant(product.clone()));
        if v.is_zero() {
            // The ordinates are opposite, so y is a multiple of u', whose square is the discriminant.
            let derivative = ring.derivative(u);
            v = ring.scale(&derivative, &constant);
            twist = ring.coefficient(&ring.mul_mod(&v, &derivative, u), 0);
        }
        // At a Weierstrass point there is no choice of sign.
        (!twist.is_zero() && (product.is_zero() || is_torsion(ring, &ring.scale(f, &twist), u, &v, n)))
            .then_some((v, twist))
    };
    let products = field.nth_root(&ring.resultant(u, &residue), 2).map(|root| [field.neg(&root), root]);
    let found = products.into_iter().flatten().find_map(candidate);
    found.ok_or(Error::Unlucky("separating the torsion from parasitic solutions"))
}

/// Whether some a + b y with deg a ≤ n and deg b ≤ n - 3 vanishes n times on the divisor (u, v) of y² = f.
fn is_torsion(ring: Polys<'_>, f: &Poly, u: &Poly, v: &Poly, n: usize) -> bool {
    let (field, modulus) = (ring.field(), ring.pow(u, n as u64));
    let Some(slope) = ring.inv_mod(&ring.add(v, v), u) else { return false };
    let step = |y: Poly, _| ring.add(&y, &ring.mul_mod(&ring.sub(f, &ring.mul(&y, &y)), &slope, &modulus));
    let y = (1..n).fold(v.clone(), step);
    let multiples: Vec<_> = (0..n - 2).map(|j| ring.rem(&ring.shift(&y, j), &modulus)).collect();
    let excess = Matrix::from_fn(n - 1, n - 2, |i, j| ring.coefficient(&multiples[j], n + 1 + i));
    field.matrices().rank(&excess) < n - 2
}

/// The division polynomials of four bundles M = (n + 3)/2 K - G, for random pairs of points G, by interpolation.
fn division_polynomials(field: &Field, sextic: &Poly, n: usize, rng: &mut impl Rng) -> Option<Vec<Poly>> {
    let (ring, top) = (field.polys(), (n + 3) / 2);
    let mut point = || loop {
        let z = field.random(rng);
        if let Some(y) = field.nth_root(&ring.eval(sextic, &z), 2).filter(|y| !y.is_zero()) {
            return (z, y);
        }
    };
    let (bundles, points): (Vec<_>, Vec<_>) =
        ((0..4).map(|_| [point(), point()]).collect(), (0..=2 * n * n).map(|_| point()).collect());

    // The rows of the first terms of the z^j and the z^j y at a point.
    let jets = |z: &Element, y: &Element, terms: usize| {
        let local = Poly::new(vec![z.clone(), field.one()]);
        let (square, slope) = (ring.compose(sextic, &local), field.inv(&field.add(y, y)).unwrap_or_default());
        let step = |y: Poly, _| {
            ring.truncate(&ring.add(&y, &ring.scale(&ring.sub(&square, &ring.mul(&y, &y)), &slope)), terms)
        };
        let times_z = |f: &Poly| Some(ring.mul_truncated(f, &local, terms));
        let series = std::iter::successors(Some(ring.one()), times_z).take(top + 1);
        let y = (1..terms).fold(ring.constant(y.clone()), step);
        let series: Vec<_> = series.chain(std::iter::successors(Some(y), times_z).take(top - 2)).collect();
        (0..terms).map(|r| series.iter().map(|f| ring.coefficient(f, r)).collect()).collect::<Vec<Vec<_>>>()
    };
    let conditions: Vec<_> =
        bundles.iter().map(|pair| pair.each_ref().map(|(z, y)| jets(z, y, 1)).concat()).collect();
    let norms = |(z, y): &(Element, Element)| {
        let sheets = [jets(z, y, n), jets(z, &field.neg(y), n)];
        let norm = |(pair, rows): (&[(Element, Element); 2], &Vec<Vec<Element>>)| {
            let wronskian = |jets: &Vec<Vec<Element>>| {
                field.matrices().determinant(&Matrix::from_rows(n + 2, [&rows[..], jets].concat()))
            };
            let product = field.mul(&wronskian(&sheets[0]), &wronskian(&sheets[1]));
            let zeros = field.mul(&field.sub(z, &pair[0].0), &field.sub(z, &pair[1].0));
            field.div(&field.mul(&product, &field.pow(y, (n * (n - 1)) as u64)), &field.pow(&zeros, n as u64))
        };
        bundles.iter().zip(&conditions).map(norm).collect::<Option<Vec<_>>>()
    };
    let values = points.iter().map(norms).collect::<Option<Vec<_>>>()?;
    let interpolation = Interpolation::new(ring, points.iter().map(|(z, _)| z))?;
    Some((0..4).map(|i| interpolation.through(values.iter().map(|row| &row[i]))).collect())
}

/// The pairs of roots of z² - s z + p at which the four polynomials are proportional: an equation for s, and p as a
/// polynomial in s. Resultants in p give the double points of two plane projections, and their gcd the true ones.
fn double_points(ring: Polys<'_>, r: &[Poly], n: usize, rng: &mut impl Rng) -> Option<(Poly, Poly)> {
    let (field, degree) = (ring.field(), 2 * n * n - 1);
    let eliminate = |s: &Element| {
        let residues: Vec<_> = r.iter().map(|f| residue(field, f, s)).collect();
        let minor = |i: usize, j: usize| {
            let ([a, b], [c, d]) = (&residues[i], &residues[j]);
            Some(ring.sub(&ring.mul(a, d), &ring.mul(b, c))).filter(|minor| minor.degree() == Some(degree))
        };
        let (first, second) = (ring.monic(&minor(0, 1)?), minor(0, 2)?);
        let resultant = ring.resultant(&first, &second);
        // Where the resultant vanishes, its cofactor is a multiple of first/(p - the common root).
        let cofactor = ring.scale(&ring.inv_mod(&ring.rem(&second, &first), &first)?, &resultant);
        let [top, next] = [1, 2].map(|i| ring.coefficient(&cofactor, degree - i));
        let numerator = field.sub(&next, &field.mul(&top, &ring.coefficient(&first, degree - 1)));
        Some((s.clone(), [resultant, ring.resultant(&minor(3, 1)?, &minor(3, 2)?), numerator, top]))
    };
    let count = degree * degree + 1;
    let mut abscissae: Vec<_> = (0..count + count / 64 + 8).map(|_| field.random(rng)).collect();
    abscissae.sort();
    abscissae.dedup();
    let samples: Vec<_> = abscissae.par_iter().filter_map(eliminate).collect();
    let samples = samples.get(..count)?;
    let interpolation = Interpolation::new(ring, samples.iter().map(|(s, _)| s))?;
    let through = |i: usize| interpolation.through(samples.iter().map(|(_, values)| &values[i]));
    let polynomials: Vec<_> = (0..4).into_par_iter().map(through).collect();

    // A torsion class 2P - K is a cusp. Other branches through it give multiple roots, and a second cusp there
    // puts two classes on one root and hides p. Those are left out: the rest span if they are half of all.
    let parts = ring.squarefree_factors(&ring.gcd(&polynomials[0], &polynomials[1]));
    let radical = parts.iter().fold(ring.one(), |product, (part, _)| ring.mul(&product, part));
    let (equation, pairs) = (ring.div_rem(&radical, &ring.gcd(&radical, &polynomials[3])).0, n.pow(4) / 2);
    if radical.degree()? > pairs || 2 * equation.degree()? < pairs {
        return None;
    }
    let inverse = ring.inv_mod(&ring.rem(&polynomials[3], &equation), &equation)?;
    let product = ring.mul_mod(&polynomials[2], &inverse, &equation);
    Some((equation, product))
}

/// The polynomials a and b in p with f = a z + b modulo z² - s z + p.
fn residue(field: &Field, f: &Poly, s: &Element) -> [Poly; 2] {
    let ring = field.polys();
    f.coefficients().iter().rev().fold([Poly::zero(), Poly::zero()], |[a, b], c| {
        let constant = [c.clone()].into_iter().chain(a.coefficients().iter().map(|a| field.neg(a)));
        [ring.add(&ring.scale(&a, s), &b), Poly::new(constant.collect())]
    })
}
