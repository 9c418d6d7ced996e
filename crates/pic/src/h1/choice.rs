//! The choice between Couveignes' method and elimination, for each prime power.

use std::cell::OnceCell;
use std::sync::Arc;

use curves::{Curve, GaloisCover};
use num_bigint::BigUint;
use num_integer::Integer;

use super::cost::{Arithmetic, POINT};
use super::plan::Splitting;
use crate::couveignes::{Boundary, Eigenspace, IntegerPoly, eigenspaces};
use crate::huang_ierardi::{Problem, Solved};
use crate::primary::PrimePower;
use crate::{Backend, Error, Options, Result};

/// The nanoseconds that elimination must save. Below that the choice does not matter, and should not hang on the
/// details of the estimates.
const MARGIN: f64 = 3e6;

/// How the torsion for one prime power is found.
pub(super) enum Choice {
    Couveignes(Vec<Eigenspace>),
    Elimination(Solved),
}

/// Both methods on one curve of positive genus. The zeta function is computed at most once, and only if needed.
pub(super) struct Methods<'a> {
    curve: &'a Curve,
    /// A cover whose top is the curve, if its zeta function may be had from Artin L-functions.
    cover: Option<&'a GaloisCover>,
    boundary: Boundary,
    splitting: Splitting,
    options: &'a Options,
    problem: &'a Arc<Problem>,
    zeta_time: OnceCell<f64>,
    characteristic: OnceCell<Result<IntegerPoly>>,
}

impl<'a> Methods<'a> {
    pub(super) fn new(
        (curve, cover): (&'a Curve, Option<&'a GaloisCover>),
        problem: &'a Arc<Problem>,
        boundary: Boundary,
        splitting: Splitting,
        options: &'a Options,
    ) -> Self {
        let (zeta_time, characteristic) = (OnceCell::new(), OnceCell::new());
        Self { curve, cover, boundary, splitting, options, problem, zeta_time, characteristic }
    }

    pub(super) fn choose(&self, n: PrimePower) -> Result<Choice> {
        match self.options.backend {
            Backend::Auto => self.cheaper(n),
            Backend::HuangIerardi => self.eliminate(n).map(Choice::Elimination),
            _ => self.eigenspaces(n).map(Choice::Couveignes),
        }
    }

    /// Neither method knows its working field before its first step, the zeta function or the elimination. So the
    /// cheaper first step is taken, and the other only if finishing would cost more than that.
    fn cheaper(&self, n: PrimePower) -> Result<Choice> {
        let form = self.problem.form(n)?;
        let finish = |degree: &BigUint| self.finish(n, self.problem.square_roots(form, n), degree);
        let first_step = match self.problem.cost(form, n) {
            Err(refusal) if refusal.is_limit() => {
                return self.eigenspaces(n).map(Choice::Couveignes).map_err(|error| both(error, &refusal));
            }
            time => time?,
        };
        let early = (first_step <= self.zeta_time()).then(|| self.eliminate(n)).transpose()?;
        let early = match early {
            Some(solved) if finish(&solved.degree) <= self.zeta_time() && self.fits(&solved.degree) => {
                return Ok(Choice::Elimination(solved));
            }
            early => early,
        };
        let spaces = match self.eigenspaces(n) {
            Err(error) if error.is_limit() => {
                return early.map_or_else(|| self.eliminate(n), Ok).map(Choice::Elimination);
            }
            spaces => spaces?,
        };

        let time = |space: &Eigenspace| {
            let arithmetic = Arithmetic::new(self.curve, &roomy(self.curve, &space.degree));
            arithmetic.projection(space.rank(), n.value) + arithmetic.span(space.rank(), n.value)
        };
        let couveignes: f64 = spaces.iter().filter(|space| space.rank() > 0).map(time).sum();
        let wins = |degree: &BigUint, sunk: f64| self.fits(degree) && sunk + finish(degree) < couveignes;
        let compositum = spaces.iter().fold(BigUint::from(1u8), |lcm, space| lcm.lcm(&space.degree));
        let solved = match early {
            None if wins(&compositum, first_step) => Some(self.eliminate(n)?),
            early => early,
        };
        Ok(solved
            .filter(|solved| wins(&solved.degree, 0.0))
            .map_or(Choice::Couveignes(spaces), Choice::Elimination))
    }

    fn eliminate(&self, n: PrimePower) -> Result<Solved> {
        self.problem.solve(self.problem.form(n)?, n, self.options.seed)
    }

    /// The time that remains after an elimination whose solutions have a field of this degree. Its modulus is
    /// dense as a rule, which doubles the price of a product. The margin is included.
    fn finish(&self, n: PrimePower, square_roots: usize, degree: &BigUint) -> f64 {
        let arithmetic = Arithmetic::new(self.curve, &roomy(self.curve, degree));
        MARGIN
            + 2.0 * arithmetic.span(2 * self.curve.genus(), n.value)
            + square_roots as f64 * arithmetic.square_root
    }

    fn fits(&self, degree: &BigUint) -> bool {
        roomy(self.curve, degree) * self.curve.field().degree() <= self.options.max_field_degree.into()
    }

    /// The time that the zeta function will still take, which is infinite if it is past the limit.
    fn zeta_time(&self) -> f64 {
        let estimate = || match self.cover.map_or_else(|| self.curve.zeta_cost(), GaloisCover::zeta_cost) {
            points if points <= self.options.max_points && points < u64::MAX => points as f64 * POINT,
            _ => f64::INFINITY,
        };
        match self.characteristic.get() {
            Some(Ok(_)) => 0.0,
            _ => *self.zeta_time.get_or_init(estimate),
        }
    }

    fn eigenspaces(&self, n: PrimePower) -> Result<Vec<Eigenspace>> {
        let characteristic = self.characteristic.get_or_init(|| {
            let limit = self.options.max_points;
            let zeta = self.cover.map_or_else(|| self.curve.zeta(limit), |cover| cover.zeta(limit))?;
            Ok(IntegerPoly::new(zeta.characteristic_polynomial().to_vec()))
        });
        let (q, constants) = (self.curve.field().order(), self.curve.field().degree());
        let kept = match self.splitting {
            Splitting::Primes => 0,
            Splitting::Eigenvalues => 1,
            Splitting::Keeping(degree) => degree / degree.gcd(&constants),
        };
        eigenspaces(characteristic.as_ref().map_err(Error::clone)?, &q, n, self.boundary, kept)
    }
}

/// The error of Couveignes' method. If it is a limit, it says that elimination is past its own.
fn both(error: Error, refusal: &Error) -> Error {
    if error.is_limit() { Error::Limit(format!("{refusal}; for the zeta function, {error}")) } else { error }
}

/// The least multiple of a degree whose field has 2^24 elements or more, so that divisors are rarely in special
/// position.
pub(super) fn roomy(curve: &Curve, degree: &BigUint) -> BigUint {
    const LEAST_BITS: u64 = 24;
    let bits = curve.field().order().bits() - 1;
    degree * u64::try_from(degree).map_or(1, |degree| LEAST_BITS.div_ceil(bits.saturating_mul(degree)))
}
