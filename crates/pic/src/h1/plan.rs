//! How H^1(U, μ_n) splits into summands that live over different fields.

use std::sync::Arc;

use curves::{Curve, GaloisCover, Place};
use ff::{Field, Poly};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use zmod::Modulus;

use super::choice::{Choice, Methods, roomy};
use super::divisors::{Divisors, Pair, boundary};
use super::rational::LinearForms;
use super::summand::{Functions, Summand};
use crate::couveignes::{Boundary, Eigenspace};
use crate::huang_ierardi::{Problem, Solved};
use crate::jacobian::{Germ, Jacobian};
use crate::points::Points;
use crate::primary::PrimePower;
use crate::torsion::Divide;
use crate::{Automorphism, Backend, Error, Options, Result};

/// How often a summand is computed afresh when a random choice was special in a way that no local retry mends.
const RESTARTS: usize = 6;

/// Whether H^1 is split by the eigenvalues of Frobenius.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Splitting {
    /// One summand for each prime that divides n.
    Primes,
    /// For each prime, one summand that the punctures interact with, and one for each other class {λ, q/λ} of
    /// eigenvalues. Their fields are much smaller than the compositum. Elimination does not know the eigenvalues, and
    /// leaves its primes whole.
    Eigenvalues,
    /// The same, but the first summand also keeps every eigenvalue that has a class over the field of this degree over
    /// the prime field.
    Keeping(usize),
}

/// What the summands of one curve share.
struct Setting {
    curve: Curve,
    options: Options,
    problem: Arc<Problem>,
}

/// How a summand is found.
#[derive(Clone)]
enum Method {
    Rational,
    Couveignes(Box<Eigenspace>),
    Elimination(Arc<Solved>),
}

/// A direct summand of H^1(U, μ_n) that is stable under all automorphisms, before it is computed.
///
/// It is free over Z/l^e for one prime power of n.
#[derive(Clone)]
pub struct Plan {
    setting: Arc<Setting>,
    n: PrimePower,
    /// Empty for a summand that the punctures do not interact with.
    punctures: Vec<Place>,
    method: Method,
    /// Over the curve's constants.
    degree: BigUint,
    /// Whether other summands must have the very same field.
    is_shared: bool,
}

impl Plan {
    /// The summands for the complement of some places in a curve. Those of rank zero are left out.
    ///
    /// # Errors
    /// When n is not invertible, the back end does not apply, or the zeta function or the elimination is past the
    /// limit.
    pub fn for_curve(
        curve: &Curve,
        punctures: &[Place],
        n: Modulus,
        splitting: Splitting,
        options: &Options,
    ) -> Result<Vec<Self>> {
        let mut plans = Self::all((curve, None), punctures, n, splitting, options)?;
        plans.retain(|plan| plan.rank() > 0);
        Ok(plans)
    }

    /// The same for the top curve of a cover, whose zeta function is a product of Artin L-functions. Each prime
    /// has one summand that meets the punctures, even if its rank is zero.
    pub fn for_cover(
        cover: &GaloisCover,
        punctures: &[Place],
        n: Modulus,
        splitting: Splitting,
        options: &Options,
    ) -> Result<Vec<Self>> {
        Self::all((cover.top(), Some(cover)), punctures, n, splitting, options)
    }

    fn all(
        (curve, cover): (&Curve, Option<&GaloisCover>),
        punctures: &[Place],
        n: Modulus,
        splitting: Splitting,
        options: &Options,
    ) -> Result<Vec<Self>> {
        let primes = PrimePower::factors(n, curve.field())?;
        let mut punctures = punctures.to_vec();
        punctures.sort_by(|a, b| (a.degree(), a).cmp(&(b.degree(), b)));
        punctures.dedup();
        let problem = Problem::new(curve, &punctures);
        let setting = Arc::new(Setting { curve: curve.clone(), options: options.clone(), problem });
        let degree = punctures.iter().fold(BigUint::from(1u8), |lcm, place| lcm.lcm(&place.degree().into()));
        let plan = |n, punctures: &[Place], method, degree| Self {
            setting: setting.clone(),
            n,
            punctures: punctures.to_vec(),
            method,
            degree,
            is_shared: false,
        };

        let mut plans = Vec::new();
        if curve.genus() == 0 {
            // Every back end agrees that the Jacobian is a point.
            plans.extend(primes.iter().map(|&n| plan(n, &punctures, Method::Rational, degree.clone())));
        } else {
            if !matches!(options.backend, Backend::Auto | Backend::HuangIerardi) {
                setting.problem.model()?.arithmetic(options.backend)?;
            }
            let divides = punctures.iter().map(Place::degree).sum::<usize>() > 1;
            let boundary = Boundary { degree: setting.within_limit(n.get(), &degree)?, divides };
            let methods = Methods::new((curve, cover), &setting.problem, boundary, splitting, options);
            for n in primes {
                match methods.choose(n)? {
                    Choice::Couveignes(spaces) => {
                        plans.extend(spaces.into_iter().enumerate().map(|(i, space)| {
                            let (met, degree) =
                                (if i == 0 { &punctures[..] } else { &[] }, roomy(curve, &space.degree));
                            plan(n, met, Method::Couveignes(space.into()), degree)
                        }))
                    }
                    Choice::Elimination(solved) => {
                        let degree = roomy(curve, &solved.degree);
                        plans.push(plan(n, &punctures, Method::Elimination(solved.into()), degree));
                    }
                }
            }
        }
        Ok(plans)
    }

    /// The prime l.
    pub fn prime(&self) -> u64 {
        self.n.prime
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        let boundary = self.punctures.iter().map(Place::degree).sum::<usize>().saturating_sub(1);
        match &self.method {
            Method::Rational => boundary,
            Method::Couveignes(space) => boundary + space.rank(),
            Method::Elimination(_) => boundary + 2 * self.setting.curve.genus(),
        }
    }

    /// Whether the punctures interact with the summand. If they do not, it lies in the torsion of the Jacobian, and
    /// neither it nor its Cartier dual has a class that is fixed by the Frobenius of a puncture.
    pub fn meets_punctures(&self) -> bool {
        !self.punctures.is_empty()
    }

    /// The degree of the working field over the prime field.
    pub fn field_degree(&self) -> BigUint {
        &self.degree * self.setting.curve.field().degree()
    }

    /// The characteristic polynomial of Frobenius on the part in the Jacobian, over F_l, where the zeta function
    /// foretells it.
    pub fn torsion_polynomial(&self) -> Option<&Poly> {
        match &self.method {
            Method::Couveignes(space) => Some(&space.polynomial),
            Method::Rational | Method::Elimination(_) => None,
        }
    }

    /// Fails if the working field is past the limit.
    pub fn check_limit(&self) -> Result<()> {
        self.setting.within_limit(self.n.value, &self.degree).map(drop)
    }

    /// The same summand, over a working field that contains that of another.
    #[must_use]
    pub fn containing(&self, other: &Self) -> Self {
        let degree = self.field_degree().lcm(&other.field_degree()) / self.setting.curve.field().degree();
        Self { degree, ..self.clone() }
    }

    /// Puts several summands over one field.
    pub(crate) fn share_field(plans: &mut [Self]) {
        let common = plans.iter().fold(BigUint::from(1u8), |lcm, plan| lcm.lcm(&plan.degree));
        plans.iter_mut().for_each(|plan| (plan.degree, plan.is_shared) = (common.clone(), true));
    }

    /// Finds a basis. Automorphisms that preserve the punctures save divisions by n, and change nothing else.
    ///
    /// # Errors
    /// When the working field is past the limit.
    pub fn compute(&self, symmetries: &[Automorphism]) -> Result<Summand> {
        self.compute_with(symmetries, Ok)
    }

    /// Finds a basis and uses it. If the use meets a divisor in special position, it starts over with another basis.
    pub fn compute_with<T>(
        &self,
        symmetries: &[Automorphism],
        use_it: impl Fn(Summand) -> Result<T>,
    ) -> Result<T> {
        let mut rng = ChaCha8Rng::seed_from_u64(self.setting.options.seed);
        let mut outcome = self.attempt(&self.method, symmetries, &mut rng).and_then(&use_it);
        for _ in 0..RESTARTS {
            if let Err(Error::Unlucky(_)) = outcome {
                let method = match &self.method {
                    Method::Elimination(solved) => Method::Elimination(solved.again(&mut rng)?.into()),
                    method => method.clone(),
                };
                outcome = self.attempt(&method, symmetries, &mut rng).and_then(&use_it);
            }
        }
        outcome
    }

    fn attempt(&self, method: &Method, symmetries: &[Automorphism], rng: &mut ChaCha8Rng) -> Result<Summand> {
        let Setting { curve, options, .. } = &*self.setting;
        let degree = self.setting.within_limit(self.n.value, &self.degree)?;
        let (field, points, jacobian, (torsion, germs, boundary), backend) = match method {
            Method::Rational => {
                let field = curve.field().extension(degree)?;
                let points = Points::above(&self.punctures, &field)?;
                let functions = Functions::Rational(LinearForms::new(curve, &points, field.target())?);
                return Summand::new(curve, self.n, field, points, functions, Backend::Rational);
            }
            Method::Couveignes(space) => {
                let (field, model) = (curve.field().extension(degree)?, self.setting.problem.model()?);
                let points = Points::above(&self.punctures, &field)?;
                let backend = model.arithmetic(options.backend)?;
                let jacobian = Jacobian::from_model(model, &field, backend, rng.random())?;
                let torsion = space.basis(&jacobian, degree, rng)?;
                let division = || space.division(&jacobian, &torsion, degree);
                let (germs, boundary) = self.boundary(&jacobian, &points, symmetries, division, rng)?;
                (field, points, jacobian, (torsion, germs, boundary), backend)
            }
            Method::Elimination(solved) => {
                let workspace = solved.workspace(degree, self.is_shared, rng)?;
                let points = Points::above(&self.punctures, &workspace.field)?;
                let (torsion, division) = solved.classes(&workspace, &points, rng)?;
                let (germs, boundary) =
                    self.boundary(&workspace.jacobian, &points, symmetries, || Ok(division), rng)?;
                (
                    workspace.field,
                    points,
                    workspace.jacobian,
                    (torsion, germs, boundary),
                    Backend::HuangIerardi,
                )
            }
        };
        let divisors = Divisors::new(jacobian, torsion, boundary, germs);
        Summand::new(curve, self.n, field, points, Functions::General(Box::new(divisors)), backend)
    }

    /// The germs at the geometric punctures, and the pairs of their differences.
    fn boundary<D: Divide>(
        &self,
        jacobian: &Jacobian,
        points: &Points,
        symmetries: &[Automorphism],
        division: impl FnOnce() -> Result<D>,
        rng: &mut ChaCha8Rng,
    ) -> Result<(Vec<Germ>, Vec<Pair>)> {
        let germs = jacobian.germs(points);
        if points.len() <= 1 {
            return Ok((germs, Vec::new()));
        }
        let symmetries = [symmetries, &[Automorphism::frobenius(&self.setting.curve)]].concat();
        let pairs = boundary(jacobian, self.n, points, &germs, &symmetries, &mut division()?, rng)?;
        Ok((germs, pairs))
    }
}

impl Setting {
    fn within_limit(&self, n: u64, degree: &BigUint) -> Result<usize> {
        let (field, limit): (&Field, _) = (self.curve.field(), self.options.max_field_degree);
        let needed = degree * field.degree();
        let fits = degree.to_usize().filter(|_| needed <= BigUint::from(limit));
        fits.ok_or(Error::FieldDegree { n, p: field.characteristic(), needed, limit })
    }
}
