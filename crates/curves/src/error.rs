//! Errors and limits.

/// The largest degree of a curve over the line of its parameter, constant extensions included.
/// A multiplication table has up to half the cube of this many entries.
pub const MAX_DEGREE: usize = 240;

/// The largest arithmetic genus of a model that is normalised, and the largest degree of a plane
/// equation in either variable.
pub const MAX_GENUS: usize = 10_000;

/// The largest order of a Galois group, the extension of the constants included.
pub const MAX_GROUP_ORDER: usize = 4096;

/// Why a computation on curves was refused or failed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An equation has no variable.
    #[error("the equation is constant, so it defines no curve")]
    ConstantEquation,
    /// An equation factors.
    #[error("the equation is reducible")]
    Reducible,
    /// A plane equation factors over an extension of the given degree.
    #[error("the equation is geometrically reducible: it factors over the extension of degree {0}")]
    GeometricallyReducible(usize),
    /// The equation of a cover has repeated roots.
    #[error("the equation has repeated roots: it is inseparable or reducible")]
    RepeatedRoots,
    /// A map that must be separable is not.
    #[error("the map is inseparable")]
    Inseparable,
    /// A function or map that must not be constant is.
    #[error("the map is constant")]
    ConstantMap,
    /// The images of the generators do not satisfy their equations.
    #[error("the map is not a morphism: the images do not satisfy the equation of the target")]
    NotAMorphism,
    /// A map is not an automorphism of the cover over its base.
    #[error("the map is not an automorphism of the cover: {0}")]
    NotAnAutomorphism(&'static str),
    /// The automorphisms generate too small a group.
    #[error(
        "the maps generate a group of order {order} on a cover of degree {degree}: \
         the cover is not Galois, or they do not generate its Galois group"
    )]
    NotGalois {
        /// The order of the group that the maps generate.
        order: usize,
        /// The degree of the cover.
        degree: usize,
    },
    /// Some other input is invalid.
    #[error("{0}")]
    Invalid(&'static str),
    /// The input is valid but too large.
    #[error("{what} would be {}, past the limit of {limit}", size(*needed))]
    Limit {
        /// The quantity that is limited.
        what: &'static str,
        /// Its value, or `u128::MAX` for any larger one.
        needed: u128,
        /// The largest value allowed.
        limit: u128,
    },
    /// A result contradicts a theorem: a defect of this library.
    #[error("self-check failed: {0}")]
    SelfCheck(&'static str),
    /// An error of finite field arithmetic.
    #[error(transparent)]
    Field(#[from] ff::Error),
}

fn size(needed: u128) -> String {
    if needed == u128::MAX { "2^128 or more".to_owned() } else { needed.to_string() }
}

impl Error {
    /// Whether the input is valid but too large.
    pub fn is_limit(&self) -> bool {
        match self {
            Self::Field(error) => error.is_limit(),
            _ => matches!(self, Self::Limit { .. }),
        }
    }

    /// Whether this is a defect of the library. An error that is neither a limit nor a defect is
    /// invalid input.
    pub fn is_defect(&self) -> bool {
        matches!(self, Self::SelfCheck(_))
    }
}

/// The result of a computation on curves.
pub type Result<T> = std::result::Result<T, Error>;

pub(crate) fn check_limit(what: &'static str, needed: usize, limit: usize) -> Result<()> {
    if needed > limit {
        Err(Error::Limit { what, needed: needed as u128, limit: limit as u128 })
    } else {
        Ok(())
    }
}

pub(crate) fn check_degree(degree: usize) -> Result<()> {
    check_limit("the degree of the curve over the line", degree, MAX_DEGREE)
}
