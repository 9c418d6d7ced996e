//! Semilinear automorphisms of a curve over the algebraic closure.

use curves::{Curve, GaloisCover, Morphism};

use crate::{Error, Result};

/// An automorphism of a curve over the algebraic closure of its constants, which may move the constants.
///
/// It acts on the left on points, divisors and functions, with (γf)(γP) = γ(f(P)).
#[derive(Clone)]
pub struct Automorphism {
    /// The map on points, which is followed by the power of Frobenius.
    pub(crate) map: Option<Morphism>,
    /// The automorphism raises constants to the power p^exponent.
    pub(crate) exponent: i64,
}

impl Automorphism {
    /// Arithmetic Frobenius of the curve's constant field F: it raises coordinates to the power |F|.
    pub fn frobenius(curve: &Curve) -> Self {
        Self { map: None, exponent: curve.field().degree() as i64 }
    }

    /// The element (g, j) of the Weil group of a cover, as an automorphism of the top curve: it is g on the
    /// function field, and the q^j-power on constants, where F_q is the constant field of the base.
    ///
    /// # Errors
    /// When g is not the q^j-power on the constants of the top curve.
    pub fn of_cover(cover: &GaloisCover, g: usize, j: i64) -> Result<Self> {
        if j.rem_euclid(cover.constant_degree() as i64) != cover.constant_exponent(g) as i64 {
            return Err(Error::Invalid(format!("the automorphism is not the q^{j}-power on the constants")));
        }
        let map = (g != 0).then(|| cover.automorphism(cover.inv(g)).clone());
        Ok(Self { map, exponent: j * cover.base().field().degree() as i64 })
    }
}
