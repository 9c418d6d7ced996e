//! What can go wrong.

use num_bigint::BigUint;

use crate::Backend;

/// The result of a computation in this crate.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a computation with a Jacobian gave no answer.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The characteristic divides n.
    #[error("n = {n} is not invertible in characteristic {p}")]
    NotInvertible {
        /// The order of the coefficients.
        n: u64,
        /// The characteristic.
        p: u64,
    },
    /// The back end that was asked for does not handle this curve.
    #[error("the {backend} back end does not apply to this curve: {reason}")]
    Inapplicable {
        /// The back end.
        backend: Backend,
        /// What it needs.
        reason: String,
    },
    /// An argument is not what the function needs.
    #[error("{0}")]
    Invalid(String),
    /// The torsion needs a field of too large a degree.
    #[error("the {n}-torsion needs a field of degree {needed} over F_{p}, past the limit of {limit}")]
    FieldDegree {
        /// The order of the torsion.
        n: u64,
        /// The characteristic.
        p: u64,
        /// The degree needed, or a lower bound for it.
        needed: BigUint,
        /// [`Options::max_field_degree`](crate::Options::max_field_degree).
        limit: usize,
    },
    /// Some other size is past a limit.
    #[error("{0}")]
    Limit(String),
    /// Every one of many random choices was special.
    #[error("{0} failed for every random choice that was tried")]
    Unlucky(&'static str),
    /// A certificate failed, which is a defect of this crate.
    #[error("self-check failed: {0}")]
    SelfCheck(&'static str),
    /// An error of field arithmetic.
    #[error(transparent)]
    Field(#[from] ff::Error),
    /// An error of the curve.
    #[error(transparent)]
    Curve(#[from] curves::Error),
    /// An error of linear algebra mod n.
    #[error(transparent)]
    Module(#[from] zmod::Error),
}

impl Error {
    /// Whether the problem is valid but too large.
    pub fn is_limit(&self) -> bool {
        match self {
            Self::FieldDegree { .. } | Self::Limit(_) => true,
            Self::Field(error) => error.is_limit(),
            Self::Curve(error) => error.is_limit(),
            _ => false,
        }
    }

    /// Whether the fault lies with this crate and not with its input.
    pub fn is_defect(&self) -> bool {
        match self {
            Self::Unlucky(_) | Self::SelfCheck(_) | Self::Module(_) => true,
            Self::Curve(error) => error.is_defect(),
            _ => false,
        }
    }
}

/// Fails with [`Error::SelfCheck`] unless the claim holds.
pub(crate) fn certify(holds: bool, claim: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::SelfCheck(claim)) }
}
