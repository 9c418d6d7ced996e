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
            Self::Sheaf(error) => error.kind(),
            Self::Torsion(error) if error.is_limit() => ErrorKind::Limit,
            Self::Torsion(error) if !error.is_defect() => ErrorKind::Invalid,
            Self::Group(error) if error.is_limit() => ErrorKind::Limit,
            _ => ErrorKind::Defect,
        }
    }
}
