//! Polynomials in `x` and `y`, as the coefficients of the powers of `y`.

use ff::{Element, Field, Poly};
use num_integer::Integer;

use crate::algebra::rows;
use crate::error::{MAX_GENUS, Result, check_limit};

/// Leaves room for the square of any equation within the limit on the genus.
const MAX_POWER_SIZE: usize = 8 * MAX_GENUS;

fn degree_in_x(f: &[Poly]) -> usize {
    f.iter().map(rows::degree).max().unwrap_or(0)
}

/// Exchanges the variables.
pub(super) fn transpose(field: &Field, f: &[Poly]) -> Vec<Poly> {
    (0..=degree_in_x(f))
        .map(|i| Poly::new(f.iter().map(|c| field.polys().coefficient(c, i)).collect()))
        .collect()
}

/// The derivative in `y`.
pub(super) fn derivative(field: &Field, f: &[Poly]) -> Vec<Poly> {
    (0..).zip(f).skip(1).map(|(j, c)| field.polys().scale(c, &field.from_u64(j))).collect()
}

/// The polynomial `g` with `f = c g^m` for a constant `c` and the largest possible `m`.
pub(super) fn primitive_root(field: &Field, f: &[Poly]) -> Result<Vec<Poly>> {
    let (ring, in_x) = (field.polys(), degree_in_x(f));
    // The restriction of a power to a line is a power, which rules out nearly every equation cheaply.
    let restrict = |f: &[Poly], a: &Element| Poly::new(f.iter().map(|c| ring.eval(c, a)).collect());
    let mut degrees = in_x.gcd(&(f.len() - 1));
    for a in field.elements().take(4) {
        if degrees > 1 {
            let parts =
                [restrict(f, &a), restrict(&transpose(field, f), &a)].map(|g| ring.squarefree_factors(&g));
            degrees = parts.iter().flatten().fold(degrees, |common, (_, exponent)| common.gcd(exponent));
        }
    }
    if degrees == 1 {
        return Ok(f.to_vec());
    }
    check_limit("the product of the degrees of the equation", in_x * (f.len() - 1), MAX_POWER_SIZE)?;
    // Putting y = x^(in_x + 1) is injective on polynomials of degree at most in_x in x.
    let packed = Poly::new(f.iter().flat_map(|c| (0..=in_x).map(|i| ring.coefficient(c, i))).collect());
    let parts = ring.squarefree_factors(&packed);
    let common = parts.iter().fold(degrees, |common, (_, exponent)| common.gcd(exponent));
    let root = |m: usize| {
        let root =
            parts.iter().fold(ring.one(), |root, (g, e)| ring.mul(&root, &ring.pow(g, (e / m) as u64)));
        let root: Vec<Poly> = root.coefficients().chunks(in_x + 1).map(|c| Poly::new(c.to_vec())).collect();
        (degree_in_x(&root) * m == in_x).then_some(root)
    };
    Ok((2..=common).rev().filter(|&m| common.is_multiple_of(m)).find_map(root).unwrap_or_else(|| f.to_vec()))
}
