//! Rough times in nanoseconds, by which a back end is chosen. They never change a result's isomorphism class.

use curves::Curve;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// The time of one unit of [`Curve::zeta_cost`].
pub(crate) const POINT: f64 = 50.0;

/// One product in the field of the given degree over F_p.
pub(crate) fn product(p: u64, degree: f64) -> f64 {
    let words = degree * (2.0 * (p as f64).log2() + degree.log2()) / 64.0;
    match p {
        _ if degree <= 1.0 => 3.0,
        2 => 10.0 + degree / 8.0,
        _ => 15.0 + 6.0 * words * (words + 2.0).log2(),
    }
}

/// Arithmetic in the Jacobian of a curve over an extension of its constants.
pub(super) struct Arithmetic {
    genus: f64,
    /// The logarithms of q and of the degree of the extension.
    bits: [f64; 2],
    addition: f64,
    pub(super) square_root: f64,
}

impl Arithmetic {
    pub(super) fn new(curve: &Curve, degree: &BigUint) -> Self {
        let (field, genus) = (curve.field(), curve.genus() as f64);
        let absolute = degree.to_f64().unwrap_or(f64::MAX) * field.degree() as f64;
        let (p, unit) = (field.characteristic(), product(field.characteristic(), absolute));
        let addition = (10.0 + 20.0 * genus * genus) * unit + 5e3 * genus;
        let square_root = (6.0 * (p as f64).log2() + 6.0 * absolute.sqrt() * absolute.log2()) * unit;
        Self { genus, bits: [field.order().bits() as f64, degree.bits() as f64], addition, square_root }
    }

    /// Spanning a module of the given rank from known classes of order n, by the Weil pairing.
    pub(super) fn span(&self, rank: usize, n: u64) -> f64 {
        (4.0 + rank as f64 / 2.0) * (2.0 + (n as f64).log2()) * self.addition
    }

    /// Projecting a random class to a summand of the n-torsion of the given rank.
    pub(super) fn projection(&self, rank: usize, n: u64) -> f64 {
        let [constants, degree] = self.bits;
        (1.5 * self.genus * constants + degree * rank as f64 * (1.0 + (n as f64).log2()) / 2.0)
            * self.addition
    }
}
