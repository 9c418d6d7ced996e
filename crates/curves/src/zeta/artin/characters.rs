//! Conjugacy classes, and irreducible characters modulo a prime by Dixon's method.

use ff::{Element, Field, Matrix, Poly};

use crate::GaloisCover;
use crate::algebra::{fixed_rng, span};
use crate::error::{Error, Result};

#[derive(Clone, Debug)]
pub(super) struct Classes {
    /// Each sorted, and ordered by their first elements.
    pub(super) members: Vec<Vec<usize>>,
    /// The class of each element.
    pub(super) of: Vec<usize>,
}

impl Classes {
    pub(super) fn new(cover: &GaloisCover) -> Self {
        let (mut members, mut of) = (Vec::new(), vec![usize::MAX; cover.order()]);
        for g in 0..cover.order() {
            if of[g] == usize::MAX {
                (0..cover.order()).for_each(|h| of[cover.mul(h, cover.mul(g, cover.inv(h)))] = members.len());
                members.push((g..cover.order()).filter(|&h| of[h] == members.len()).collect());
            }
        }
        Self { members, of }
    }
}

/// The powers `1, g, g^2, ...`, once each.
pub(super) fn powers(cover: &GaloisCover, g: usize) -> Vec<usize> {
    std::iter::successors(Some(0), |&h| Some(cover.mul(h, g)).filter(|&h| h != 0)).collect()
}

pub(super) fn exponent(cover: &GaloisCover) -> usize {
    (0..cover.order()).map(|g| powers(cover, g).len()).fold(1, num_integer::lcm)
}

/// The largest prime field below `bound` over which all the representations are defined.
pub(super) fn splitting_field(cover: &GaloisCover, bound: u64) -> Field {
    let step = num_integer::lcm(2, exponent(cover) as u64);
    let mut candidates = (1..=(bound - 2) / step)
        .rev()
        .map(|i| i * step + 1)
        .filter(|&l| l != cover.base().field().characteristic());
    candidates.find_map(|l| Field::prime(l).ok()).expect("the progression has many primes")
}

/// The values of each irreducible character on the classes, in a large splitting field.
///
/// A random element `z` of the centre of the group algebra has distinct eigenvalues. Lagrange's polynomials
/// in `z` are then the idempotents `χ(1)/|G| Σ χ(g^-1) g`.
pub(super) fn table(cover: &GaloisCover, classes: &Classes, field: &Field) -> Result<Vec<Vec<Element>>> {
    let (ring, size, mut rng) = (field.polys(), classes.members.len(), fixed_rng());
    let attempt = |_| {
        let z: Vec<_> = (0..size).map(|_| field.random(&mut rng)).collect();
        let mut times_z = Matrix::zero(field, size, size);
        for (row, class) in classes.members.iter().enumerate() {
            for h in 0..cover.order() {
                field.add_assign(
                    &mut times_z[(row, classes.of[h])],
                    &z[classes.of[cover.mul(class[0], cover.inv(h))]],
                );
            }
        }
        let polynomial = field.matrices().charpoly(&times_z);
        Some((times_z, ring.roots(&polynomial), polynomial)).filter(|(_, roots, _)| roots.len() == size)
    };
    let defect = || Error::SelfCheck("the character table of the Galois group is inconsistent");
    let (times_z, roots, polynomial) = (0..8).find_map(attempt).ok_or_else(defect)?;
    let one = (0..size).map(|i| field.from_u64((i == 0).into())).collect::<Vec<_>>();
    let powers: Vec<_> =
        std::iter::successors(Some(one), |v| Some(field.matrices().apply(&times_z, v))).take(size).collect();

    let character = |root: &Element| {
        let (cofactor, _) = ring.div_rem(&polynomial, &Poly::new(vec![field.neg(root), field.one()]));
        let weight = field.div(&field.from_u64(cover.order() as u64), &ring.eval(&cofactor, root))?;
        let multiples = span::combine(field, ring.scale(&cofactor, &weight).coefficients(), &powers);
        let dimension = (1..=cover.order() as u64).find(|d| field.from_u64(d * d) == multiples[0])?;
        let inverse = field.inv(&field.from_u64(dimension))?;
        Some(
            classes
                .members
                .iter()
                .map(|class| field.mul(&multiples[classes.of[cover.inv(class[0])]], &inverse))
                .collect(),
        )
    };
    roots.iter().map(|root| character(root).ok_or_else(defect)).collect()
}
