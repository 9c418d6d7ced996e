//! Invalid data, and sizes past a limit.

use num_bigint::BigUint;

/// Why a group, a representation or a map could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The table or the permutations do not define a group, for the reason given.
    #[error("not a group: {0}")]
    NotAGroup(&'static str),
    /// The matrices do not define an action, for the reason given.
    #[error("not a representation: {0}")]
    NotARepresentation(&'static str),
    /// The defects do not define a group, for the reason given.
    #[error("not a group extension: {0}")]
    NotAnExtension(&'static str),
    /// A map of groups does not respect products, or is not injective where it must be.
    #[error("the map of groups is not {0}")]
    BadGroupMap(&'static str),
    /// A map of modules does not commute with the actions.
    #[error("the map of coefficients is not equivariant")]
    NotEquivariant,
    /// Something is too large to list.
    #[error("{what} is at least {needed}, past the limit of {limit}")]
    Limit {
        /// The quantity that is too large.
        what: &'static str,
        /// Its value, or a lower bound.
        needed: BigUint,
        /// The largest value allowed.
        limit: usize,
    },
}

impl Error {
    /// Whether the input may be valid but is too large. Every other error is invalid input.
    pub fn is_limit(&self) -> bool {
        matches!(self, Self::Limit { .. })
    }
}

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

pub(crate) fn within(what: &'static str, needed: impl Into<BigUint>, limit: usize) -> Result<()> {
    let needed = needed.into();
    if needed <= limit.into() { Ok(()) } else { Err(Error::Limit { what, needed, limit }) }
}
