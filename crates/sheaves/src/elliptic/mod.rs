//! Elliptic curves over the function field of a curve, and the sheaves `R^1` of their families.
//!
//! `R^1` is the dual of the torsion. Its cover is built for one prime power at a time (`tower`), and the matrices
//! are read at one good point (`frame`). An operation whose result does not see the sign of a point is carried out
//! on a smaller cover (`recipe`), and mod 2 no Galois cover is needed at all (`trigonal`).

mod division;
mod frame;
mod polynomial;
mod recipe;
mod size;
mod tate;
mod torsion;
mod tower;
mod trigonal;
mod weierstrass;

use std::collections::BTreeSet;
use std::fmt;
use std::sync::{Arc, OnceLock};

use curves::{Curve, Function, Place};
use zmod::Modulus;

pub(crate) use self::recipe::Recipe;
use self::recipe::Stalks;
pub use self::tate::{Kodaira, SingularFibre};
use self::weierstrass::Weierstrass;
use crate::{Error, Result, Scheme, Sheaf};

/// An elliptic curve `y^2 + a1 xy + a3 y = x^3 + a2 x^2 + a4 x + a6` over the function field of a curve.
///
/// The equation need not be integral or minimal anywhere. Clones are cheap.
///
/// ```
/// use curves::Curve;
/// use sheaves::{EllipticCurve, Kodaira, Scheme, Sheaf};
/// use zmod::Modulus;
///
/// // The Legendre family y^2 = x (x - 1) (x - t) over F_7.
/// let line = Curve::line(&ff::Field::prime(7)?);
/// let ring = line.field().polys();
/// let coefficients = [&[][..], &[-1, -1], &[], &[0, 1], &[]].map(|c| line.polynomial(ring.from_integers(c)));
/// let legendre = EllipticCurve::new(&line, coefficients)?;
/// let types: Vec<Kodaira> = legendre.singular_fibres().iter().map(|fibre| fibre.kodaira()).collect();
/// assert_eq!(types, [Kodaira::I(2), Kodaira::I(2), Kodaira::IStar(2)]);
///
/// // The fibre at t = 3 has 4 points, so its Euler factor is 1 - 4 T + 7 T^2.
/// let sheaf = Sheaf::elliptic(&Scheme::smooth(&line), Modulus::new(3)?, &legendre)?;
/// let three = &line.places_above(&ring.from_integers(&[-3, 1]))[0];
/// assert_eq!(sheaf.euler_factor(three)?, Some(vec![1, 2, 1]));
/// # Ok::<(), sheaves::Error>(())
/// ```
#[derive(Clone)]
pub struct EllipticCurve(Arc<Inner>);

struct Inner {
    equation: Weierstrass,
    fibres: OnceLock<Vec<SingularFibre>>,
}

impl EllipticCurve {
    /// The curve with the coefficients `a1, a2, a3, a4, a6`, which are functions on `base`.
    ///
    /// # Errors
    /// [`Error::SingularEquation`] if the discriminant is zero.
    pub fn new(base: &Curve, coefficients: [Function; 5]) -> Result<Self> {
        let equation = Weierstrass::new(base, coefficients);
        if equation.discriminant().is_zero() {
            return Err(Error::SingularEquation);
        }
        Ok(Self(Arc::new(Inner { equation, fibres: OnceLock::new() })))
    }

    /// The curve whose functions the coefficients are.
    pub fn base(&self) -> &Curve {
        self.equation().base()
    }

    /// The singular fibres of the minimal regular model, sorted by their places.
    pub fn singular_fibres(&self) -> &[SingularFibre] {
        if self.0.fibres.get().is_none() {
            let (base, equation) = (self.base(), self.equation());
            let discriminant = equation.discriminant();
            let mut places: BTreeSet<Place> = base.divisor(&discriminant).support().cloned().collect();
            for a in equation.coefficients().iter().filter(|a| !a.is_zero()) {
                places.extend(base.poles(a).support().cloned());
            }
            let fibres = places.iter().filter_map(|place| SingularFibre::at(equation, &discriminant, place));
            // Built outside the cell: a thread that waited in it could steal a task that waits for it again.
            let _ = self.0.fibres.set(fibres.collect());
        }
        self.0.fibres.wait()
    }

    fn equation(&self) -> &Weierstrass {
        &self.0.equation
    }

    fn singular_fibre(&self, place: &Place) -> Option<&SingularFibre> {
        let fibres = self.singular_fibres();
        fibres.binary_search_by(|fibre| fibre.place().cmp(place)).ok().map(|index| &fibres[index])
    }
}

impl fmt::Debug for EllipticCurve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EllipticCurve").field("base", self.base()).finish_non_exhaustive()
    }
}

impl Sheaf {
    /// The sheaf `j_* R^1 Z/n` of the smooth part of an elliptic family. At a good point `P`, geometric Frobenius
    /// has the trace `a_P` and the determinant `|k(P)|`.
    ///
    /// Its cover is built only when it is needed, so a limit may be met later. On a curve without singular points,
    /// even symmetric powers and products of the sheaf with itself need only the projective image of monodromy.
    pub fn elliptic(scheme: &Scheme, modulus: Modulus, family: &EllipticCurve) -> Result<Self> {
        Recipe::new(scheme, modulus, family, Stalks::Invariants)?.sheaf()
    }

    /// The sheaf `R^1 Z/n` of the minimal regular model of an elliptic family, on a curve without singular points.
    ///
    /// It is the subsheaf of [`Self::elliptic`] whose stalks are the `H^1` of the fibres: `Z/n` for a polygon, and
    /// zero for the other singular ones. The two agree if `n` is prime to the orders of the groups of components.
    pub fn elliptic_surface(scheme: &Scheme, modulus: Modulus, family: &EllipticCurve) -> Result<Self> {
        if !scheme.singular_points().is_empty() {
            return Err(Error::Mismatch("the base of an elliptic surface must be smooth"));
        }
        Recipe::new(scheme, modulus, family, Stalks::Fibres)?.sheaf()
    }
}
