//! Poincaré duality between a result and the cohomology of the dual sheaf.

use sheaves::{Complex, Stratification};
use zmod::{ChainMap, Hom};

use super::Outcome;
use crate::{Options, Result, Support, cohomology};

/// Compares `H^i(X, F)` with the dual of `H^(2-i)_c(X, F^v(1))`, or the other way round.
///
/// The theorem holds for `F = j_* L` on a smooth curve (Deligne, SGA 4½, Dualité, 1.3).
pub(super) fn compare(
    sheaf: &Complex,
    support: &Support,
    result: &ChainMap,
    options: &Options,
) -> Result<Outcome> {
    let opposite = match support {
        Support::Ordinary => Support::Compact,
        Support::Compact => Support::Ordinary,
        _ => return Ok(Outcome::Inapplicable("the support is a finite set".into())),
    };
    let [term] = sheaf.terms() else { return Ok(Outcome::Inapplicable("this is a complex".into())) };
    let strata = Stratification::new(&[term], &[])?;
    let gluing = strata.gluing(term)?;
    if !strata.points().iter().enumerate().all(|(i, point)| point.is_removed() || gluing.is_direct_image(i)) {
        return Ok(Outcome::Inapplicable("the sheaf is not j_* of a lisse sheaf on a smooth curve".into()));
    }
    let dual = cohomology(&term.dual()?.twist(1)?.into(), &opposite, options)?;
    let start = sheaf.degrees().start;
    for i in 0..=2 {
        let (ours, theirs) = (result.on_cohomology(start + i), dual.frobenius().on_cohomology(2 - i));
        if !theirs.dual().inverse().is_some_and(|theirs| look_alike(&ours, &theirs)) {
            return Ok(Outcome::Failed(format!("H^{} is not dual to that of the dual sheaf", start + i)));
        }
    }
    Ok(Outcome::Passed("a second computation gives the dual groups, with the dual Frobenius".into()))
}

/// Whether two Frobenius modules agree in what is cheap to compare: their structure, their
/// characteristic polynomial, and the structure of the classes fixed by some powers of Frobenius.
fn look_alike(a: &Hom, b: &Hom) -> bool {
    let fixed = |f: &Hom, k| f.pow(k).sub(&Hom::identity(f.source())).kernel().source().invariant_factors();
    a.charpoly() == b.charpoly() && [0, 1, 2, 3, 4, 5, 6, 12].into_iter().all(|k| fixed(a, k) == fixed(b, k))
}
