//! The size of a problem, before the work starts.

use curves::Place;
use num_bigint::BigUint;
use sheaves::Complex;

use crate::monodromy::plans;
use crate::trivialisation::stratify;
use crate::{Options, Result, Support, shapiro};

/// The sizes that decide how long [`cohomology`](crate::cohomology) takes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Estimate {
    /// The order of the geometric Galois group of the curve V that trivialises the sheaf.
    pub cover_degree: usize,
    /// The genus of V.
    pub cover_genus: usize,
    /// The number of geometric points removed from V.
    pub punctures: usize,
    /// The rank of H^1(V, μ_n).
    pub rank: usize,
    /// The degrees over the prime field of the fields of its summands, in increasing order. The sheaf may not need
    /// them all.
    pub field_degrees: Vec<BigUint>,
}

/// The size of a problem. It builds the trivialising curve and its zeta function, and no torsion.
pub fn estimate(complex: &Complex, support: &Support, options: &Options) -> Result<Estimate> {
    if let Some((above, _)) = shapiro(complex, support, options) {
        return estimate(&above, support, options);
    }
    let (punctures, _, n) = stratify(&[complex], support, options)?;
    let plans = if matches!(support, Support::In(_)) { Vec::new() } else { plans(&punctures, n, options)? };
    let (cover_genus, removed) =
        (punctures.strata.cover().top().genus(), punctures.places().iter().map(Place::degree).sum::<usize>());
    Ok(Estimate {
        cover_degree: punctures.strata.group().order(),
        cover_genus,
        punctures: removed,
        rank: 2 * cover_genus + removed.saturating_sub(1),
        field_degrees: plans.iter().map(pic::Plan::field_degree).collect(),
    })
}
