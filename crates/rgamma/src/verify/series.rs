//! Virtual Frobenius modules and their L-series.

use std::collections::BTreeMap;

use zmod::{Hom, Modulus};

/// A module with geometric Frobenius at a closed point, counted with a sign.
#[derive(Clone)]
pub(super) struct Piece {
    pub(super) frobenius: Hom,
    pub(super) degree: usize,
    pub(super) sign: i64,
}

/// The sign of a cohomological degree.
pub(super) fn sign(degree: i64) -> i64 {
    1 - 2 * (degree & 1)
}

impl Piece {
    pub(super) fn negated(&self) -> Self {
        Self { sign: -self.sign, ..self.clone() }
    }

    /// A module with the composition factors of the dual, on which Frobenius is multiplied by `q^degree`.
    pub(super) fn dual(&self, q: u64) -> Self {
        let n = self.frobenius.source().modulus();
        let inverse = self.frobenius.inverse().expect("Frobenius is invertible");
        Self { frobenius: inverse.scale(n.pow(q, self.degree as u64)), ..*self }
    }
}

/// The factor `det(1 - T^degree Frobenius)^(-exponent)` of an Euler product.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EulerFactor {
    /// The degree of the points.
    pub degree: usize,
    /// The determinant as a polynomial in `T^degree`, constant term first.
    pub coefficients: Vec<u64>,
    /// The number of points that have it; for a complex, counted with the signs of its degrees.
    pub exponent: i64,
}

/// The beginning of an Euler product modulo a divisor of n.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EulerProduct {
    /// n if the stalks are free. Otherwise a prime factor of n, and each stalk stands for the sum of its
    /// composition factors at that prime.
    pub modulus: Modulus,
    /// The distinct factors.
    pub factors: Vec<EulerFactor>,
    /// Their product as a series, as far as it is known.
    pub series: Vec<u64>,
}

/// The moduli at which all these pieces have determinants.
pub(super) fn moduli<'a>(n: Modulus, mut pieces: impl Iterator<Item = &'a Piece>) -> Vec<Modulus> {
    if pieces.all(|piece| piece.frobenius.source().is_free()) {
        return vec![n];
    }
    n.prime_powers().into_iter().map(|(l, _)| Modulus::new(l).expect("a prime is a modulus")).collect()
}

/// The characteristic polynomials of Frobenius on the layers `l^i M / l^(i+1) M`.
fn layers(frobenius: &Hom, l: Modulus) -> Vec<Vec<u64>> {
    let orders = frobenius.source().orders();
    let powers = std::iter::successors(Some(l.get()), |power| power.checked_mul(l.get()));
    let generators =
        |power| (0..orders.len()).filter(|&i| orders[i].is_multiple_of(power)).collect::<Vec<_>>();
    let charpoly = |kept: Vec<usize>| {
        let layer = zmod::Module::free(l, kept.len());
        let position = |i| kept.binary_search(&i).ok();
        let entries =
            frobenius.entries().filter_map(|(i, j, c)| Some((position(i)?, position(j)?, c % l.get())));
        Hom::from_entries(&layer, &layer, entries)
            .ok()
            .and_then(|map| map.charpoly())
            .expect("the layer is free")
    };
    powers.map(generators).take_while(|kept| !kept.is_empty()).map(charpoly).collect()
}

impl EulerProduct {
    /// The product over the pieces, up to and including `T^terms`, for one of their [`moduli`].
    pub(super) fn new<'a>(
        pieces: impl IntoIterator<Item = &'a Piece>,
        modulus: Modulus,
        terms: usize,
    ) -> Self {
        let mut exponents: BTreeMap<(usize, Vec<u64>), i64> = BTreeMap::new();
        for Piece { frobenius, degree, sign } in pieces.into_iter().filter(|piece| piece.degree <= terms) {
            let is_whole = modulus == frobenius.source().modulus();
            let charpolys =
                if is_whole { Vec::from_iter(frobenius.charpoly()) } else { layers(frobenius, modulus) };
            for charpoly in charpolys.into_iter().filter(|charpoly| charpoly.len() > 1) {
                *exponents.entry((*degree, charpoly.into_iter().rev().collect())).or_default() += sign;
            }
        }
        let factor = |((degree, coefficients), exponent)| EulerFactor { degree, coefficients, exponent };
        let factors: Vec<_> =
            exponents.into_iter().filter(|&(_, exponent)| exponent != 0).map(factor).collect();
        let mut series = vec![0; terms + 1];
        series[0] = 1;
        factors.iter().for_each(|factor| factor.multiply(&mut series, modulus));
        Self { modulus, factors, series }
    }
}

impl EulerFactor {
    fn multiply(&self, series: &mut [u64], n: Modulus) {
        let tail = |series: &[u64], k: usize| {
            let lower = series[..=k].iter().rev().step_by(self.degree);
            lower.zip(&self.coefficients).skip(1).fold(0, |sum, (&a, &c)| n.add(sum, n.mul(a, c)))
        };
        for _ in 0..self.exponent.unsigned_abs() {
            if self.exponent > 0 {
                (1..series.len()).for_each(|k| series[k] = n.sub(series[k], tail(series, k)));
            } else {
                (1..series.len()).rev().for_each(|k| series[k] = n.add(series[k], tail(series, k)));
            }
        }
    }
}
