//! What can go wrong.

/// The result of an operation on sheaves.
pub type Result<T> = std::result::Result<T, Error>;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The input describes no sheaf, or not exactly one.
    Invalid,
    /// The input is sound but too large.
    Limit,
    /// A self-check failed.
    Defect,
}

/// The reason why a scheme, sheaf, morphism or complex could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The characteristic divides `n`.
    #[error("n = {n} is not invertible in characteristic {p}")]
    NotPrimeToCharacteristic {
        /// The modulus of the coefficients.
        n: u64,
        /// The characteristic.
        p: u64,
    },
    /// The arguments do not belong together; the text says how.
    #[error("{0}")]
    Mismatch(&'static str),
    /// An operation was given an empty list of sheaves.
    #[error("at least one sheaf is needed")]
    NoSheaves,
    /// A point is needed on the curve but was left out of it.
    #[error("the point is not on the curve: it has been removed")]
    RemovedPoint,
    /// A stalk was given at several closed points, or at none.
    #[error("a stalk is given at one closed point, but the set has {0}")]
    NotOnePoint(usize),
    /// The gluing maps are not one for each branch.
    #[error("the point has {0} branches (places of the smooth model), and each needs exactly one map")]
    Branches(usize),
    /// A Frobenius matrix is singular.
    #[error("Frobenius must be an invertible map of the module")]
    FrobeniusNotInvertible,
    /// The matrices of a Galois sheaf break a relation.
    #[error("the matrices are not a representation: they break a relation of the Galois group")]
    NotARepresentation,
    /// The elements that were given matrices generate too little.
    #[error("the generators give only {generated} of the {order} elements of the Galois group")]
    NotGenerating {
        /// The order of the subgroup that they generate.
        generated: usize,
        /// The order of the Galois group.
        order: usize,
    },
    /// The data of a Kummer or Artin–Schreier sheaf define no character; the text says why.
    #[error("{0}")]
    Character(&'static str),
    /// A Weierstrass equation defines no elliptic curve.
    #[error("the discriminant of the Weierstrass equation is zero: every fibre is singular")]
    SingularEquation,
    /// A gluing map misses the inertia invariants.
    #[error("the map from the stalk does not land in the inertia invariants of the generic fibre")]
    NotInertiaInvariant,
    /// A map from a stalk does not commute with Frobenius.
    #[error("the map from the stalk does not commute with Frobenius")]
    NotFrobeniusEquivariant,
    /// The places of the cover that were named are not above the point.
    #[error("`above` names no place of the sheaf's cover that lies above the point")]
    NotAbove,
    /// A map can be read at several places of the cover, with different results.
    #[error("the map depends on the place of the cover at which it is read: choose one with `above`")]
    AmbiguousPlace,
    /// A map can be read at several conjugate geometric points, with different results.
    #[error(
        "the map depends on which of several conjugate geometric points is meant, and the cover does not tell \
         them apart: give the sheaf on a cover that extends the constant field, and choose with `above`"
    )]
    AmbiguousGeometricPoint,
    /// A map of generic fibres does not commute with the Weil group.
    #[error(
        "the map of generic fibres is no morphism of sheaves: it does not commute with the Galois group and Frobenius"
    )]
    NotEquivariant,
    /// No map of stalks, or not the given one, fits the generic map.
    #[error(
        "the map of generic fibres is no morphism of sheaves: at a point of degree {0} the map of stalks cannot commute with Frobenius and the gluing maps"
    )]
    NoStalkMap(usize),
    /// Several maps of stalks fit the generic map.
    #[error(
        "the map of stalks at a point of degree {0} does not follow from the generic one: give it in `stalk_maps`"
    )]
    AmbiguousStalkMap(usize),
    /// Two differentials have a composite that is not zero.
    #[error("not a complex: the maps into and out of degree {0} do not compose to zero")]
    NotAComplex(i64),
    /// The components of a morphism of complexes do not commute with the differentials.
    #[error("not a morphism of complexes: it does not commute with the differential in degree {0}")]
    NotAChainMap(i64),
    /// A sequence is not short exact.
    #[error("the sequence is not exact in degree {0}")]
    NotExact(i64),
    /// A map of smooth models does not give the map of schemes that is needed; the text says why.
    #[error("{0}")]
    SchemeMap(&'static str),
    /// Earlier morphisms have identified the covers in ways that contradict each other.
    #[error("the morphisms identify their covers in incompatible ways: give the sheaves on one cover")]
    Identification,
    /// A sheaf or morphism was read on a stratification made for others.
    #[error("the stratification was not made for this sheaf")]
    NotStratified,
    /// The input is too large.
    #[error("the {what} is {needed}, past the limit of {limit}")]
    Limit {
        /// The quantity.
        what: &'static str,
        /// Its size, or a lower bound.
        needed: u64,
        /// The largest size allowed.
        limit: u64,
    },
    /// A self-check failed.
    #[error("self-check failed: {0}")]
    Defect(&'static str),
    /// An error in a finite field.
    #[error(transparent)]
    Field(#[from] ff::Error),
    /// An error in linear algebra.
    #[error(transparent)]
    Module(#[from] zmod::Error),
    /// An error in a finite group.
    #[error(transparent)]
    Group(#[from] groupcoh::Error),
    /// An error on a curve.
    #[error(transparent)]
    Curve(#[from] curves::Error),
}

impl Error {
    /// Whether the input was invalid or too large, or the program at fault.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Limit { .. } => ErrorKind::Limit,
            Self::Field(error) if error.is_limit() => ErrorKind::Limit,
            Self::Group(error) if error.is_limit() => ErrorKind::Limit,
            Self::Curve(error) if error.is_limit() => ErrorKind::Limit,
            Self::Curve(error) if error.is_defect() => ErrorKind::Defect,
            Self::Defect(_) | Self::Group(_) => ErrorKind::Defect,
            _ => ErrorKind::Invalid,
        }
    }

    pub(crate) fn check_limit(what: &'static str, needed: u64, limit: u64) -> Result<()> {
        if needed > limit { Err(Self::Limit { what, needed, limit }) } else { Ok(()) }
    }
}
