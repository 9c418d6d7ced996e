//! From the numbers of points modulo several n to the integers that the Weil bounds allow.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};
use sheaves::{EllipticCurve, SingularFibre};

use super::Leray;
use crate::{Error, Result};

/// What is known of the number of points of an elliptic surface over one field.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Count {
    /// The least common multiple of the n.
    pub modulus: BigUint,
    /// The number of points modulo it.
    pub residue: BigUint,
    /// The least number with that residue that the Weil bounds allow.
    pub least: BigUint,
    /// The greatest.
    pub greatest: BigUint,
    /// How many there are. They are evenly spaced.
    pub candidates: BigUint,
}

/// A residue and its modulus.
type Congruence = (BigInt, BigInt);

/// The Chinese remainder theorem, for moduli that may have a common factor.
fn combine((a, m): Congruence, (b, n): Congruence) -> Result<Congruence> {
    let (bezout, lcm) = m.extended_gcd_lcm(&n);
    let (steps, excess) = (b - &a).div_rem(&bezout.gcd);
    if !excess.is_zero() {
        return Err(Error::SelfCheck("the numbers of points modulo two n disagree"));
    }
    Ok(((a + steps * bezout.x * m).mod_floor(&lcm), lcm))
}

impl Count {
    /// Combines results for one family and any number of n, over the extension of degree `k`.
    ///
    /// With `Q = q^k`, the base and the components of the fibres account for `(1 + Q)^2 + r Q` points, up to the
    /// `H^1` of the base. The rest is the trace on `H^1(C, R^1)`, whose eigenvalues have absolute value `Q`. On a
    /// rational surface they are `Q` times roots of unity, so the count is also 1 modulo `Q`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if `k` is zero, and [`Error::SelfCheck`] if no number fits.
    pub fn new(family: &EllipticCurve, results: &[Leray], k: usize) -> Result<Self> {
        let exponent =
            u32::try_from(k).ok().filter(|&k| k > 0).ok_or(Error::Invalid("no extension has this degree"))?;
        let mut congruences =
            results.iter().map(|result| (result.points(k).into(), result.modulus().get().into()));
        let (residue, modulus) = congruences.try_fold((BigInt::zero(), BigInt::one()), combine)?;

        let (fibres, genus) = (family.singular_fibres(), family.base().genus());
        let size = BigInt::from(family.base().field().order().pow(exponent));
        let total = |f: &dyn Fn(&SingularFibre) -> usize| {
            fibres.iter().map(|z| z.place().degree() * f(z)).sum::<usize>()
        };
        let components = total(&|fibre| {
            fibre.orbits().iter().filter(|&length| k.is_multiple_of(length * fibre.place().degree())).sum()
        });
        // Only a family without singular fibres can be constant, and add the H^1 of its fibre to that of the base.
        let invariants = if fibres.is_empty() { 2 } else { 0 };
        let rank = (total(&SingularFibre::conductor) + 4 * genus + 2 * invariants)
            .checked_sub(4)
            .ok_or(Error::SelfCheck("the conductor is too small"))?;
        let line: BigInt = &size + 1;
        let centre = line.pow(2) + &size * components;
        let radius = &size * rank + ((&line * (2 * genus + invariants)).pow(2) * &size).sqrt();

        let mut known = (residue.clone(), modulus.clone());
        if genus == 0 && total(&SingularFibre::discriminant) == 12 {
            known = combine(known, (BigInt::one(), size))?;
        }
        let (low, high, (value, step)) = ((&centre - &radius).max(BigInt::zero()), centre + radius, known);
        let (least, greatest) =
            (&low + (&value - &low).mod_floor(&step), &high - (&high - &value).mod_floor(&step));
        if least > greatest {
            return Err(Error::SelfCheck("the number of points breaks the Weil bounds"));
        }
        let natural = |number: BigInt| number.into_parts().1;
        Ok(Self {
            candidates: natural((&greatest - &least) / step + 1),
            modulus: natural(modulus),
            residue: natural(residue),
            least: natural(least),
            greatest: natural(greatest),
        })
    }

    /// The number of points, if only one is possible.
    pub fn exact(&self) -> Option<&BigUint> {
        self.candidates.is_one().then_some(&self.least)
    }
}
