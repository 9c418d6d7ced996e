//! What can be wrong with the data handed to this crate.

/// Invalid input. This crate has no limits and no randomised steps, so there is no other failure.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The modulus is out of range.
    #[error("the modulus must satisfy 2 <= n < 2^63, but it is {0}")]
    Modulus(u64),
    /// A cyclic factor is trivial or is not killed by the modulus.
    #[error("the order {order} of a generator must exceed 1 and divide n = {modulus}")]
    Order {
        /// The order asked for.
        order: u64,
        /// The modulus `n`.
        modulus: u64,
    },
    /// Two objects that must share a modulus do not.
    #[error("the moduli {0} and {1} differ")]
    MixedModuli(u64, u64),
    /// A matrix has the wrong size.
    #[error("the matrix must have {rows} rows and {columns} columns")]
    Shape {
        /// The number of generators of the target.
        rows: usize,
        /// The number of generators of the source.
        columns: usize,
    },
    /// A matrix sends a generator to an element whose order does not divide the generator's.
    #[error(
        "the matrix is not well defined: the entry in row {}, column {} is not killed by the order \
         of that column's generator", row + 1, column + 1
    )]
    NotWellDefined {
        /// The row of the entry, from 0.
        row: usize,
        /// The column of the entry, from 0.
        column: usize,
    },
    /// A complex has the wrong number of differentials.
    #[error("a complex needs one map between each two terms, not {maps} for {terms} terms")]
    Length {
        /// The number of terms.
        terms: usize,
        /// The number of differentials.
        maps: usize,
    },
    /// The degrees of a complex are too large to shift safely.
    #[error("the first degree {0} of a complex must be less than 2^62 in absolute value")]
    Degree(i64),
    /// The map in this degree has the wrong source or target.
    #[error("the map in degree {0} has the wrong source or target")]
    Terms(i64),
    /// The differential that leaves this degree does not compose to zero with the next.
    #[error("the differential in degree {0} and the next do not compose to zero")]
    NotAComplex(i64),
    /// The square that starts in this degree does not commute.
    #[error("the map does not commute with the differential in degree {0}")]
    NotAChainMap(i64),
    /// Two chain maps do not form a short exact sequence in this degree.
    #[error("the sequence is not short exact in degree {0}")]
    NotExact(i64),
}

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;
