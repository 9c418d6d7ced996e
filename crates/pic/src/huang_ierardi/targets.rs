//! Which divisors to divide by n, so that few systems give the roots of all differences of punctures.

use curves::{Curve, Divisor, Function, Place};
use num_integer::Integer;

/// The divisors m P - `origin`, for the generic point P of each place and a `multiple` m that is prime to n.
/// For the other punctures that divisor is principal.
pub(super) struct Targets {
    pub(super) multiple: u64,
    pub(super) origin: Divisor,
    pub(super) places: Vec<Place>,
}

impl Targets {
    /// Takes the punctures, the smallest first, and the parameter x of the model.
    ///
    /// A fibre of x is the origin if that is demanded, or if x is totally ramified at a puncture, as at the branch
    /// points of a cyclic cover. Otherwise a divisor of degree 1 is, and if possible the first puncture.
    pub(super) fn new(curve: &Curve, x: &Function, punctures: &[Place], n: u64, needs_fibre: bool) -> Self {
        let (fibre, mut places) = (curve.poles(x), punctures.to_vec());
        let degree = fibre.degree();
        if !super::divides(punctures) {
            return Self { multiple: 1, origin: Divisor::zero(), places: Vec::new() };
        }
        if n.gcd(&(degree as u64)) == 1 {
            places.retain(|place| !is_totally_ramified(curve, x, degree, place));
            if needs_fibre || places.len() < punctures.len() {
                return Self { multiple: degree as u64, origin: fibre, places };
            }
        }
        let origin = match places[0].degree() {
            1 => places.remove(0).into(),
            _ => curve.divisor_of_degree_one(),
        };
        Self { multiple: 1, origin, places }
    }
}

fn is_totally_ramified(curve: &Curve, x: &Function, degree: i64, place: &Place) -> bool {
    let series = curve.expand(x, place, degree as usize);
    match series.valuation {
        0 => series.coefficients[1..].iter().all(ff::Element::is_zero),
        valuation => valuation.abs() == degree,
    }
}
