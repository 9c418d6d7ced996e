//! Why a field, an embedding or a logarithm cannot be built.

/// Why a field, an embedding or a logarithm cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number that has to be prime is not.
    #[error("{0} is not prime")]
    NotPrime(u64),
    /// The characteristic is 2^63 or more.
    #[error("the characteristic {0} is past the limit of 2^63")]
    CharacteristicLimit(u64),
    /// The degree asked for is zero, or the modulus is constant.
    #[error("a field must have degree at least 1")]
    ZeroDegree,
    /// The degree is more than [`Field::MAX_DEGREE`](crate::Field::MAX_DEGREE).
    #[error("a field of degree {0} is needed, past the limit of {max}", max = crate::Field::MAX_DEGREE)]
    DegreeLimit(usize),
    /// The modulus has a proper factor.
    #[error("the modulus is reducible modulo {0}")]
    ReducibleModulus(u64),
    /// The characteristics differ, or the first degree does not divide the second.
    #[error("the field of order {}^{} does not embed in that of order {}^{}", from.0, from.1, to.0, to.1)]
    NoEmbedding {
        /// Characteristic and degree of the source.
        from: (u64, usize),
        /// Characteristic and degree of the target.
        to: (u64, usize),
    },
    /// The proposed image of the generator is not a root of the modulus.
    #[error("the image of the generator is not a root of the modulus")]
    NotARoot,
    /// Two embeddings that should start from one field do not.
    #[error("the embeddings start from different fields")]
    DifferentSources,
    /// The group of `prime`-power roots of unity is too large for discrete logarithms.
    #[error(
        "a discrete logarithm in a group of order {prime}^{exponent} is needed, past the limit \
         of 2^44 for the prime and 2^100 for the order"
    )]
    LogarithmLimit {
        /// The prime that divides the order of the group.
        prime: u64,
        /// Its exponent in that order.
        exponent: u32,
    },
}

impl Error {
    /// Whether the input is valid but too large. Every other error is invalid input.
    pub fn is_limit(&self) -> bool {
        matches!(self, Self::CharacteristicLimit(_) | Self::DegreeLimit(_) | Self::LogarithmLimit { .. })
    }
}
