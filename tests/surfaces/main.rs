//! Elliptic families and surfaces, against counts of points that share no code with them.

mod counts;
mod direct;
mod families;
mod fibres;
mod ramanujan;

use curves::Curve;
use ff::Field;
use rgamma::{Options, RGamma, Support};
use sheaves::{EllipticCurve, Sheaf};
use zmod::Modulus;

/// The polynomials `a1, a2, a3, a4, a6` in `t`.
type Equation<'a> = [&'a [i64]; 5];

/// y^2 = x (x - 1) (x - t).
const LEGENDRE: Equation = [&[], &[-1, -1], &[], &[0, 1], &[]];
/// The universal curve with a point of order 5.
const LEVEL_5: Equation = [&[1, -1], &[0, -1], &[0, -1], &[], &[]];

fn modulus(n: u64) -> Modulus {
    Modulus::new(n).unwrap()
}

fn line(p: u64) -> Curve {
    Curve::line(&Field::prime(p).unwrap())
}

/// The family whose `t` is the parameter of `base`.
fn family(base: &Curve, equation: Equation) -> EllipticCurve {
    EllipticCurve::new(base, equation.map(|a| base.polynomial(base.field().polys().from_integers(a))))
        .unwrap()
}

fn compact(sheaf: &Sheaf) -> RGamma {
    rgamma::cohomology(&sheaf.clone().into(), &Support::Compact, &Options::default()).unwrap()
}
