//! The eigenvalues of Frobenius mod l, and the fields that hold the torsion they belong to.

use std::collections::BTreeMap;

use ff::{Field, Poly};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use super::integer_poly::IntegerPoly;
use crate::primary::PrimePower;
use crate::{Error, Result};

/// How far the order of an eigenvalue is searched when the size of its field cannot be factored.
const SEARCH: u32 = 100_000;

/// A conjugacy class of eigenvalues of Frobenius on J[l].
#[derive(Clone)]
pub(crate) struct Eigenvalue {
    pub(crate) polynomial: Poly,
    pub(crate) multiplicity: usize,
    /// Its multiplicative order, or a lower bound above `SEARCH`.
    pub(crate) order: BigUint,
}

/// The eigenvalues of a characteristic polynomial mod l, in the classes {λ, q/λ} that the Weil pairing links.
pub(crate) fn dual_classes(
    residues: &Field,
    characteristic: &IntegerPoly,
    q: &BigUint,
) -> Vec<Vec<Eigenvalue>> {
    let ring = residues.polys();
    let q = residues.from_u64((q % residues.characteristic()).to_u64().unwrap_or(0));
    let mut classes = BTreeMap::<Poly, Vec<Eigenvalue>>::new();
    for (polynomial, multiplicity) in ring.factor(&characteristic.reduce(residues)) {
        let scaled = polynomial
            .coefficients()
            .iter()
            .enumerate()
            .map(|(i, c)| residues.mul(c, &residues.pow(&q, i as u64)));
        let dual = ring.monic(&Poly::new(scaled.rev().collect()));
        let order = order(residues, &polynomial);
        classes.entry(dual.min(polynomial.clone())).or_default().push(Eigenvalue {
            polynomial,
            multiplicity,
            order,
        });
    }
    classes.into_values().collect()
}

fn order(residues: &Field, irreducible: &Poly) -> BigUint {
    let ring = residues.polys();
    let units = residues.order().pow(irreducible.degree().unwrap_or(0) as u32) - 1u8;
    let Some(mut order) = units.to_u128().filter(|units| *units < 1 << 100) else {
        let powers =
            std::iter::successors(Some(ring.x()), |f| Some(ring.rem(&ring.shift(f, 1), irreducible)));
        return BigUint::from(1 + powers.take(SEARCH as usize).take_while(|f| *f != ring.one()).count());
    };
    for prime in num_prime::nt_funcs::factorize128(order).into_keys() {
        while order % prime == 0
            && ring.pow_mod(&ring.x(), &(order / prime).into(), irreducible) == ring.one()
        {
            order /= prime;
        }
    }
    order.into()
}

/// An identity μ = factor * cofactor + n * carry in Z[T], where the two factors are monic and coprime mod l.
#[derive(Clone)]
pub(crate) struct Factorisation {
    pub(crate) n: PrimePower,
    pub(crate) factor: IntegerPoly,
    pub(crate) cofactor: IntegerPoly,
    pub(crate) carry: IntegerPoly,
}

impl Factorisation {
    /// Splits off the part of a monic μ with the given eigenvalues, by Hensel's lemma.
    pub(crate) fn new<'a>(
        whole: &IntegerPoly,
        n: PrimePower,
        eigenvalues: impl IntoIterator<Item = &'a Eigenvalue>,
    ) -> Result<Self> {
        let residues = Field::prime(n.prime)?;
        let ring = residues.polys();
        let (mut part, mut rest) = (ring.one(), whole.reduce(&residues));
        for eigenvalue in eigenvalues {
            while let Some(quotient) = ring.div_exact(&rest, &eigenvalue.polynomial) {
                (part, rest) = (ring.mul(&part, &eigenvalue.polynomial), quotient);
            }
        }
        let (_, _, inverse) = ring.xgcd(&part, &rest);
        let (mut factor, mut precision) = (IntegerPoly::lift(&residues, &part), BigInt::from(n.prime));
        for _ in 1..n.exponent {
            let error = whole.div_rem(&factor).1.map(|c| c / &precision).reduce(&residues);
            let step = IntegerPoly::lift(&residues, &ring.rem(&ring.mul(&error, &inverse), &part));
            factor = factor.add(&step.map(|c| c * &precision));
            precision *= n.prime;
        }
        let factor = factor.centred(&precision);
        let cofactor = whole.div_rem(&factor).0.centred(&precision);
        let excess = whole.sub(&factor.mul(&cofactor));
        if !excess.centred(&precision).is_zero() {
            return Err(Error::SelfCheck("Hensel lifting did not converge"));
        }
        Ok(Self { n, factor, cofactor, carry: excess.map(|c| c / &precision) })
    }

    /// The small representative of a polynomial modulo n and the factor.
    pub(crate) fn residue(&self, f: &IntegerPoly) -> IntegerPoly {
        f.div_rem(&self.factor).1.centred(&self.n.value.into())
    }

    fn pow(&self, base: &IntegerPoly, exponent: &BigUint) -> IntegerPoly {
        base.pow(exponent, |f| self.residue(&f))
    }

    /// The least k = start * l^i with T^k = 1 modulo n and the factor. `start` must kill the eigenvalues.
    pub(crate) fn splitting_degree(&self, start: &BigUint) -> BigUint {
        let (mut degree, one) = (start.clone(), self.residue(&IntegerPoly::one()));
        let mut power = self.pow(&IntegerPoly::monomial(1), start);
        // The unipotent part has order below l^(e + deg), which also ends the search from a mere lower bound.
        for _ in 0..self.n.exponent as usize + self.factor.degree() {
            if power == one {
                return degree;
            }
            (power, degree) = (self.pow(&power, &self.n.prime.into()), degree * self.n.prime);
        }
        if power == one { degree } else { start.clone() }
    }

    /// The least k = start * l^i such that (T^k - 1)/(T^a - 1) vanishes modulo n and the factor, given T^start = 1.
    pub(crate) fn norm_degree(&self, a: usize, start: &BigUint) -> BigUint {
        let (step, count) = (self.pow(&IntegerPoly::monomial(1), &a.into()), start / a);
        let (mut sum, mut power) = (IntegerPoly::default(), IntegerPoly::one());
        for bit in (0..count.bits()).rev() {
            (sum, power) = (self.residue(&sum.add(&sum.mul(&power))), self.residue(&power.mul(&power)));
            if count.bit(bit) {
                (sum, power) = (self.residue(&sum.add(&power)), self.residue(&power.mul(&step)));
            }
        }
        // Multiplying k by m multiplies the sum by m.
        let n = BigInt::from(self.n.value);
        let content = sum.coefficients().iter().fold(n.clone(), |gcd, c| gcd.gcd(c));
        start * (n / content).to_biguint().unwrap_or_else(BigUint::one)
    }
}
