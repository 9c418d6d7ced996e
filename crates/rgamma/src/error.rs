//! What can go wrong.

pub use sheaves::ErrorKind;

/// The result of a computation in this crate.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a cohomology complex was not computed.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is not what the function needs.
    #[error("{0}")]
    Invalid(&'static str),
    /// An Euler product needs too many points.
    #[error(
        "the Euler product needs the points over a field of order {q}^{degree}, past the limit of {limit}"
    )]
    Points {
        /// The order of the base field.
        q: num_bigint::BigUint,
        /// The highest degree of a point.
        degree: usize,
        /// [`Options::max_points`](crate::Options::max_points).
        limit: u64,
    },
    /// A certificate failed, which is a defect of this crate.
    #[error("self-check failed: {0}")]
    SelfCheck(&'static str),
    /// An error of the sheaf.
    #[error(transparent)]
    Sheaf(#[from] sheaves::Error),
    /// An error in the search for H^1 of the trivialising curve.
    #[error(transparent)]
    Torsion(#[from] pic::Error),
    /// The group of the cover is inconsistent, or too large.
    #[error("{prefix}{0}", prefix = if .0.is_limit() { "" } else { "self-check failed: " })]
    Group(#[from] groupcoh::Error),
    /// The complex is inconsistent.
    #[error("self-check failed: {0}")]
    Module(#[from] zmod::Error),
}

impl Error {
    /// Whether the input is invalid, the problem is past a limit, or the program is at fault.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Invalid(_) => ErrorKind::Invalid,
            Self::Points { .. } => ErrorKind::Limit,
            Self::Sheaf(error) => error.kind(),
            Self::Torsion(error) if error.is_limit() => ErrorKind::Limit,
            Self::Torsion(error) if !error.is_defect() => ErrorKind::Invalid,
            Self::Group(error) if error.is_limit() => ErrorKind::Limit,
            _ => ErrorKind::Defect,
        }
    }
}
