//! How H^1(U, μ_n) splits into summands that live over different fields.

use std::sync::{Arc, OnceLock};

use curves::{Curve, GaloisCover, Place, Zeta};
use ff::{Field, Poly};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use zmod::Modulus;

use super::divisors::Divisors;
use super::rational::LinearForms;
use super::summand::{Functions, Summand};
use crate::couveignes::{Boundary, Eigenspace, IntegerPoly, eigenspaces};
use crate::jacobian::{Jacobian, Model};
use crate::points::Points;
use crate::primary::PrimePower;
use crate::{Automorphism, Backend, Error, Options, Result};

/// The working field has 2^24 elements or more, so that divisors are rarely in special position.
const LEAST_BITS: u64 = 24;

/// How often a summand is computed afresh when a random choice was special in a way that no local retry mends.
const RESTARTS: usize = 6;

/// Whether H^1 is split by the eigenvalues of Frobenius.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Splitting {
    /// One summand for each prime that divides n.
    Primes,
    /// For each prime, one summand that the punctures interact with, and one for each other class {λ, q/λ} of
    /// eigenvalues. Their fields are much smaller than the compositum.
    Eigenvalues,
}

/// What the summands of one curve share.
struct Setting {
    curve: Curve,
    options: Options,
    model: OnceLock<Result<Arc<Model>>>,
}

/// How a summand is found.
#[derive(Clone)]
enum Method {
    Rational,
    Couveignes(Box<Eigenspace>),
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
}

impl Plan {
    /// The summands for the complement of some places in a curve. Those of rank zero are left out.
    ///
    /// # Errors
    /// When n is not invertible, the back end does not apply, or the zeta function is past the limit.
    pub fn for_curve(
        curve: &Curve,
        punctures: &[Place],
        n: Modulus,
        splitting: Splitting,
        options: &Options,
    ) -> Result<Vec<Self>> {
        Self::with_zeta(curve, punctures, n, splitting, options, || curve.zeta(options.max_points))
    }

    /// The same for the top curve of a cover, whose zeta function is a product of Artin L-functions.
    pub fn for_cover(
        cover: &GaloisCover,
        punctures: &[Place],
        n: Modulus,
        splitting: Splitting,
        options: &Options,
    ) -> Result<Vec<Self>> {
        Self::with_zeta(cover.top(), punctures, n, splitting, options, || cover.zeta(options.max_points))
    }

    fn with_zeta(
        curve: &Curve,
        punctures: &[Place],
        n: Modulus,
        splitting: Splitting,
        options: &Options,
        zeta: impl FnOnce() -> std::result::Result<Zeta, curves::Error>,
    ) -> Result<Vec<Self>> {
        let primes = PrimePower::factors(n, curve.field())?;
        let mut punctures = punctures.to_vec();
        punctures.sort_by(|a, b| (a.degree(), a).cmp(&(b.degree(), b)));
        punctures.dedup();
        let setting =
            Arc::new(Setting { curve: curve.clone(), options: options.clone(), model: OnceLock::new() });
        let degree = punctures.iter().fold(BigUint::from(1u8), |lcm, place| lcm.lcm(&place.degree().into()));
        let plan = |n, punctures: &[Place], method, degree| Self {
            setting: setting.clone(),
            n,
            punctures: punctures.to_vec(),
            method,
            degree,
        };

        let mut plans = Vec::new();
        if curve.genus() == 0 {
            // Every back end agrees that the Jacobian is a point.
            plans.extend(primes.iter().map(|&n| plan(n, &punctures, Method::Rational, degree.clone())));
        } else {
            if options.backend != Backend::Auto {
                setting.model()?.arithmetic(options.backend)?;
            }
            let divides = punctures.iter().map(Place::degree).sum::<usize>() > 1;
            let boundary = Boundary { degree: setting.within_limit(n.get(), &degree)?, divides };
            let characteristic = IntegerPoly::new(zeta()?.characteristic_polynomial().to_vec());
            let q = curve.field().order();
            for n in primes {
                let spaces = eigenspaces(&characteristic, &q, n, boundary, splitting == Splitting::Primes)?;
                for (i, space) in spaces.into_iter().enumerate() {
                    let degree = setting.roomy(&space.degree);
                    plans.push(plan(
                        n,
                        if i == 0 { &punctures } else { &[] },
                        Method::Couveignes(space.into()),
                        degree,
                    ));
                }
            }
        }
        plans.retain(|plan| plan.rank() > 0);
        Ok(plans)
    }

    /// The prime l.
    pub fn prime(&self) -> u64 {
        self.n.prime
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        let boundary = self.punctures.iter().map(Place::degree).sum::<usize>().saturating_sub(1);
        boundary + self.eigenspace().map_or(0, Eigenspace::rank)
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
        self.eigenspace().map(|space| &space.polynomial)
    }

    /// Fails if the working field is past the limit.
    pub fn check_limit(&self) -> Result<()> {
        self.setting.within_limit(self.n.value, &self.degree).map(drop)
    }

    fn eigenspace(&self) -> Option<&Eigenspace> {
        match &self.method {
            Method::Rational => None,
            Method::Couveignes(space) => Some(space),
        }
    }

    /// Puts several summands over one field.
    pub(super) fn share_field(plans: &mut [Self]) {
        let common = plans.iter().fold(BigUint::from(1u8), |lcm, plan| lcm.lcm(&plan.degree));
        plans.iter_mut().for_each(|plan| plan.degree = common.clone());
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
        let mut attempt = || self.attempt(symmetries, &mut rng).and_then(&use_it);
        let mut outcome = attempt();
        for _ in 0..RESTARTS {
            if let Err(Error::Unlucky(_)) = outcome {
                outcome = attempt();
            }
        }
        outcome
    }

    fn attempt(&self, symmetries: &[Automorphism], rng: &mut ChaCha8Rng) -> Result<Summand> {
        let Setting { curve, options, .. } = &*self.setting;
        let degree = self.setting.within_limit(self.n.value, &self.degree)?;
        let field = curve.field().extension(degree)?;
        let points = Points::above(&self.punctures, &field)?;
        let functions = match &self.method {
            Method::Rational => Functions::Rational(LinearForms::new(curve, &points, field.target())?),
            Method::Couveignes(space) => {
                let model = self.setting.model()?;
                let backend = model.arithmetic(options.backend)?;
                let jacobian = Jacobian::from_model(model, &field, backend, rng.random())?;
                let torsion = space.basis(&jacobian, degree, rng)?;
                let germs = jacobian.germs(&points);
                let boundary = match points.len() {
                    0 | 1 => Vec::new(),
                    _ => {
                        let mut division = space.division(&jacobian, &torsion, degree)?;
                        let symmetries = [symmetries, &[Automorphism::frobenius(curve)]].concat();
                        super::divisors::boundary(
                            &jacobian,
                            self.n,
                            &points,
                            &germs,
                            &symmetries,
                            &mut division,
                            rng,
                        )?
                    }
                };
                Functions::General(Box::new(Divisors::new(jacobian, torsion, boundary, germs, symmetries)?))
            }
        };
        Summand::new(curve, self.n, field, points, functions)
    }
}

impl Setting {
    fn model(&self) -> Result<Arc<Model>> {
        // Built outside the cell: a thread that waited in it could steal a task that waits for it again.
        if self.model.get().is_none() {
            let _ = self.model.set(Model::new(&self.curve).map(Arc::new));
        }
        self.model.wait().clone()
    }

    fn within_limit(&self, n: u64, degree: &BigUint) -> Result<usize> {
        let (field, limit): (&Field, _) = (self.curve.field(), self.options.max_field_degree);
        let needed = degree * field.degree();
        let fits = degree.to_usize().filter(|_| needed <= BigUint::from(limit));
        fits.ok_or(Error::FieldDegree { n, p: field.characteristic(), needed, limit })
    }

    /// The least multiple of a degree whose field has room for divisors in general position.
    fn roomy(&self, degree: &BigUint) -> BigUint {
        let bits = self.curve.field().order().bits() - 1;
        degree * degree.to_u64().map_or(1, |degree| LEAST_BITS.div_ceil(bits.saturating_mul(degree)))
    }
}
