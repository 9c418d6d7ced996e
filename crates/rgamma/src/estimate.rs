//! The size of a problem, before the work starts.

use curves::Place;
use num_bigint::BigUint;
use sheaves::Complex;

use crate::monodromy::plans;
use crate::pieces::{Piece, pieces};
use crate::trivialisation::stratify;
use crate::{Options, Result, Support};

/// The sizes that decide how long [`cohomology`](crate::cohomology) takes. For a sum that is computed term by term
/// they are those of its largest term, with the fields of all.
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
    let pieces = pieces(complex, support, options)?;
    let size = |piece: &Piece| match piece.excess {
        None => of_piece(&piece.complex, support, options),
        Some(_) => estimate(&piece.complex, support, options),
    };
    let mut estimates = pieces.iter().map(size).collect::<Result<Vec<_>>>()?;
    let mut field_degrees: Vec<_> =
        estimates.iter_mut().flat_map(|e| std::mem::take(&mut e.field_degrees)).collect();
    field_degrees.sort();
    estimates.sort_by_key(|estimate| std::cmp::Reverse(estimate.rank));
    Ok(Estimate { field_degrees, ..estimates.swap_remove(0) })
}

fn of_piece(complex: &Complex, support: &Support, options: &Options) -> Result<Estimate> {
    let (punctures, gluings, n) = stratify(&[complex], support, options)?;
    let plans =
        if matches!(support, Support::In(_)) { Vec::new() } else { plans(&punctures, &gluings, n, options)? };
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
