//! Taking only the summands of H^1(V, μ_n) that the sheaves see (section 5.6 of the paper).
//!
//! The crossed homomorphisms on a quotient of the fundamental group are some of those on the whole group, and the
//! Euler characteristic says how many there are in all. So summands are added, the cheapest first, until the count
//! is reached, and the count certifies that the cover is large enough.

use groupcoh::CrossedHomomorphisms;
use pic::{Plan, Splitting};
use rayon::prelude::*;
use sheaves::Gluing;
use zmod::Modulus;

use super::eigenvalues::Eigenvalues;
use super::{Factor, Monodromy};
use crate::punctures::Punctures;
use crate::{Error, Options, Result};

/// The summands that the sheaves may see, the cheapest first.
pub(crate) fn plans(
    punctures: &Punctures,
    gluings: &[Gluing],
    n: Modulus,
    options: &Options,
) -> Result<Vec<Plan>> {
    let splitting = if options.whole_cover { Splitting::Primes } else { Splitting::Eigenvalues };
    seen(all_plans(punctures, n, splitting, options)?, punctures, gluings, n, options)
}

/// All summands, with one for each prime that meets the punctures.
pub(super) fn all_plans(
    punctures: &Punctures,
    n: Modulus,
    splitting: Splitting,
    options: &Options,
) -> Result<Vec<Plan>> {
    let cover = punctures.strata.cover();
    options.report(|| format!("eigenvalues of Frobenius on a curve of genus {}", cover.top().genus()));
    Ok(Plan::for_cover(cover, &punctures.places(), n, splitting, &options.torsion())?)
}

/// Those of some summands that the sheaves may see, the cheapest first.
pub(super) fn seen(
    mut plans: Vec<Plan>,
    punctures: &Punctures,
    gluings: &[Gluing],
    n: Modulus,
    options: &Options,
) -> Result<Vec<Plan>> {
    let cover = punctures.strata.cover();
    plans.retain(|plan| plan.rank() > 0);
    for (l, _) in n.prime_powers() {
        let optional = |plan: &Plan| plan.prime() == l && !plan.meets_punctures();
        // Under a trivial cover the sheaves see every summand.
        if cover.order() > 1
            && plans.iter().any(optional)
            && let Some(seen) = Eigenvalues::new(punctures, gluings, l, options.max_points)?
        {
            plans.retain(|plan| !optional(plan) || plan.torsion_polynomial().is_none_or(|f| seen.meet(f)));
        }
    }
    plans.sort_by_cached_key(Plan::field_degree);
    Ok(plans)
}

/// A group that is large enough for all the sheaves, and the factors that it is made of.
pub(crate) fn select(
    punctures: &Punctures,
    gluings: &[Gluing],
    n: Modulus,
    options: &Options,
) -> Result<(Monodromy, Vec<Factor>)> {
    enlarge(Vec::new(), || plans(punctures, gluings, n, options), punctures, gluings, n, options)
}

/// The same, with some factors given. Further ones come after them, out of `plans`.
pub(super) fn enlarge(
    mut factors: Vec<Factor>,
    plans: impl FnOnce() -> Result<Vec<Plan>>,
    punctures: &Punctures,
    gluings: &[Gluing],
    n: Modulus,
    options: &Options,
) -> Result<(Monodromy, Vec<Factor>)> {
    let primes: Vec<_> = n.prime_powers().into_iter().map(|(l, _)| l).collect();
    let length = |f: &dyn Fn(&Gluing, u64) -> usize| -> Vec<usize> {
        primes.iter().map(|&l| gluings.iter().map(|gluing| f(gluing, l)).sum()).collect()
    };
    let fibres = length(&|gluing, l| gluing.fibre().geometric().module().length(l));
    let wanted = length(&|gluing, l| punctures.cocycle_length(gluing, l));
    let missing = |monodromy: &Monodromy| -> Result<Vec<usize>> {
        let cocycles = |gluing: &Gluing| {
            CrossedHomomorphisms::new(&monodromy.group, gluing.fibre().geometric()).module().clone()
        };
        let found: Vec<_> = gluings.iter().map(cocycles).collect();
        let gap = |(&l, wanted): (&u64, &usize)| {
            wanted.checked_sub(found.iter().map(|module| module.length(l)).sum())
        };
        primes
            .iter()
            .zip(&wanted)
            .map(gap)
            .collect::<Option<_>>()
            .ok_or(Error::SelfCheck("there are more cocycles than the Euler characteristic allows"))
    };

    let mut monodromy = Monodromy::new(punctures, n, &factors)?;
    let mut gaps = missing(&monodromy)?;
    let mut remaining = match options.whole_cover || gaps.iter().any(|&gap| gap > 0) {
        true => plans()?,
        false => Vec::new(),
    };
    loop {
        let mut batch = Vec::new();
        if options.whole_cover {
            batch.append(&mut remaining);
        }
        for ((&l, &gap), &fibre) in primes.iter().zip(&gaps).zip(&fibres).filter(|((_, gap), _)| **gap > 0) {
            batch.extend(next_plans(&mut remaining, l, gap, fibre));
        }
        if batch.is_empty() {
            return match gaps.iter().all(|&gap| gap == 0) {
                true => Ok((monodromy, factors)),
                false => {
                    Err(Error::SelfCheck("there are fewer cocycles than the Euler characteristic demands"))
                }
            };
        }

        batch.iter().try_for_each(Plan::check_limit)?;
        let compute = |plan: &Plan| {
            announce(plan, options);
            Factor::new(punctures, plan, options.whole_cover)
        };
        let kept = factors.len();
        factors.extend(
            batch.par_iter().map(compute).collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>>>()?,
        );
        options.report(|| "crossed homomorphisms".into());
        let larger = Monodromy::new(punctures, n, &factors)?;
        let smaller_gaps = missing(&larger)?;
        if smaller_gaps == gaps && !options.whole_cover {
            factors.truncate(kept);
        } else {
            (monodromy, gaps) = (larger, smaller_gaps);
        }
    }
}

pub(super) fn announce(plan: &Plan, options: &Options) {
    let (l, rank) = (plan.prime(), plan.rank());
    options.report(|| format!("{l}-torsion of rank {rank} over a field of degree {}", plan.field_degree()));
}

/// Takes out the summands for l without which the others cannot close the gap, or else the cheapest.
///
/// A summand of rank r adds at most r times the length of the fibres.
fn next_plans(remaining: &mut Vec<Plan>, l: u64, gap: usize, fibre: usize) -> Vec<Plan> {
    let total: usize = remaining.iter().filter(|plan| plan.prime() == l).map(Plan::rank).sum();
    let needed: Vec<_> =
        remaining.extract_if(.., |plan| plan.prime() == l && (total - plan.rank()) * fibre < gap).collect();
    match remaining.iter().position(|plan| plan.prime() == l) {
        Some(cheapest) if needed.is_empty() => vec![remaining.remove(cheapest)],
        _ => needed,
    }
}
