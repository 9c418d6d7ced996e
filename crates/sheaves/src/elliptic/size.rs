//! Lower bounds for the size of a torsion cover, so that one out of reach is refused before it is built.

use ff::Embedding;
use num_integer::Integer;

use super::division::Division;
use super::torsion::{Detail, Order};
use super::{EllipticCurve, Kodaira, SingularFibre};
use crate::{Error, Result};

const MAX_PRIME: u64 = 13;
const MAX_PRIME_POWER: u64 = 32;
const MAX_GENUS: u64 = 60;
/// It admits `SL_2(Z/7)`, and not `PSL_2(Z/11)`, whose covers have genus 26 or more.
const MAX_DEGREE: u64 = 400;

/// The good fibres among which one with an irreducible action of Frobenius is sought.
const SAMPLES: usize = 24;

/// Refuses a torsion cover that has at least this geometric degree and genus.
pub(super) fn check(degree: u64, genus: u64) -> Result<()> {
    Error::check_limit("lower bound for the genus of the cover that holds the torsion", genus, MAX_GENUS)?;
    Error::check_limit("lower bound for the degree of the cover that holds the torsion", degree, MAX_DEGREE)
}

/// Refuses a cover by the Riemann-Hurwitz formula, with the inertia that the singular fibres show.
pub(super) fn forecast(family: &EllipticCurve, order: Order, detail: Detail) -> Result<()> {
    let (base, l, n) = (family.base(), order.prime, order.value);
    Error::check_limit("prime that divides n, for an elliptic family,", l, MAX_PRIME)?;
    Error::check_limit("prime power that divides n, for an elliptic family,", n, MAX_PRIME_POWER)?;

    let (j, is_signed) = (family.equation().j_invariant(), detail == Detail::Points && n > 2);
    let pole = |fibre: &SingularFibre| base.valuation(&j, fibre.place()).map_or(0, |v| (-v).max(0) as u64);
    let inertia = |fibre: &SingularFibre| {
        let e = match fibre.kodaira() {
            Kodaira::I(_) => 1,
            _ if pole(fibre) > 0 || base.field().characteristic() < 5 => 2,
            _ => 12 / 12.gcd(&(fibre.discriminant() as u64)),
        };
        (if is_signed { e } else { e / e.gcd(&2) }).lcm(&(n / n.gcd(&pole(fibre))))
    };
    let fibres = family.singular_fibres();
    let mut degree = fibres.iter().map(inertia).fold(1, |lcm, e| e.lcm(&lcm));
    if fibres.iter().any(|fibre| !pole(fibre).is_multiple_of(l)) && is_irreducible(family, l as usize)? {
        // The conjugates of a transvection then generate the special linear group.
        degree = n.pow(3) / (l * l) * (l * l - 1) / if is_signed || n == 2 { 1 } else { 2 };
    }
    let ramification: u64 =
        fibres.iter().map(|f| f.place().degree() as u64 * (degree - degree / inertia(f))).sum();
    check(degree, (degree * base.genus() as u64 + ramification / 2 + 1).saturating_sub(degree))
}

/// Whether some good fibre has no rational subgroup of order `l`.
fn is_irreducible(family: &EllipticCurve, l: usize) -> Result<bool> {
    let places = (1..).flat_map(|degree| family.base().places_of_degree(degree));
    let fibres = places.filter_map(|place| {
        family.equation().reduced(&place, &Embedding::identity(place.residue_field().target()))
    });
    for fibre in fibres.take(SAMPLES) {
        let factors = fibre.ring().factors(&Division::new(&fibre).abscissas(l))?;
        if !factors.iter().any(|factor| (l / 2).is_multiple_of(factor.len() - 1)) {
            return Ok(true);
        }
    }
    Ok(false)
}
