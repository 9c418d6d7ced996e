//! The result: a complex with Frobenius, and how it was reached.

use curves::Place;
use num_bigint::BigUint;
use pic::Backend;
use zmod::{ChainMap, Complex};

use crate::monodromy::{Factor, Monodromy};
use crate::punctures::Punctures;

/// A complex of Z/n-modules that represents the cohomology over the algebraic closure, with Frobenius.
#[derive(Clone)]
pub struct RGamma {
    pub(crate) frobenius: ChainMap,
    pub(crate) method: Method,
}

/// The cover behind a result. If a sum was computed term by term, it is the cover with the largest group, and the
/// back ends and fields are those of all terms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Method {
    /// The order of the geometric Galois group G of the curve V that trivialises the sheaf.
    pub cover_degree: usize,
    /// The degree of the constant field of V over that of the base.
    pub constant_degree: usize,
    /// The genus of V.
    pub cover_genus: usize,
    /// The number of geometric points removed from V.
    pub punctures: usize,
    /// The number of generators of the part of H^1(V, μ_n) that was used.
    pub rank: usize,
    /// The order of the group Γ whose cohomology was taken.
    pub group_order: BigUint,
    /// The back ends that found that part, without repeats.
    pub backends: Vec<Backend>,
    /// The degrees over the prime field of the fields that hold its summands, in increasing order.
    pub field_degrees: Vec<usize>,
    /// Whether a direct image was replaced by the sheaf on its cover, which the other figures then describe.
    pub shapiro: bool,
}

impl Method {
    pub(crate) fn new(punctures: &Punctures, monodromy: Option<&Monodromy>, factors: &[Factor]) -> Self {
        let (cover, cover_degree) = (punctures.strata.cover(), punctures.strata.group().order());
        let mut method = Self {
            cover_degree,
            constant_degree: cover.constant_degree(),
            cover_genus: cover.top().genus(),
            punctures: punctures.places().iter().map(Place::degree).sum(),
            rank: monodromy.map_or(0, |m| m.group.kernel().module().generators()),
            group_order: monodromy.map_or(cover_degree.into(), |m| m.group.order()),
            backends: factors.iter().map(|factor| factor.backend).collect(),
            field_degrees: factors.iter().map(|factor| factor.field_degree).collect(),
            shapiro: false,
        };
        method.sort();
        method
    }

    pub(crate) fn sort(&mut self) {
        self.backends.sort_by_key(|backend| backend.name());
        self.backends.dedup();
        self.field_degrees.sort_unstable();
    }
}

impl RGamma {
    /// The complex.
    pub fn complex(&self) -> &Complex {
        self.frobenius.source()
    }

    /// Geometric Frobenius, which commutes with the differentials exactly.
    pub fn frobenius(&self) -> &ChainMap {
        &self.frobenius
    }

    /// The cohomology over the finite field itself: the fibre of Frobenius minus one.
    pub fn arithmetic(&self) -> Complex {
        self.frobenius.sub(&ChainMap::identity(self.complex())).fibre()
    }

    /// How the result was reached.
    pub fn method(&self) -> &Method {
        &self.method
    }
}
