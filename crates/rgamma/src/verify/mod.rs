//! Checks of a result against theorems, and the Euler product of a sheaf.
//!
//! The first three checks read only the stalks and the ramification of the sheaf: they use no torsion of a
//! Jacobian, no group cohomology and no cone. The fourth computes the cohomology of the dual sheaf.

mod duality;
mod points;
mod series;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use curves::Place;
use sheaves::Complex;
use zmod::ChainMap;

use self::points::{Special, all_stalks, field_order, reach, special_points};
pub use self::series::{EulerFactor, EulerProduct};
use self::series::{Piece, moduli, sign};
use crate::{Error, ErrorKind, Options, Result, Support};

/// Unless told otherwise, sums go over fields of up to this order,
const USUAL_POINTS: u64 = 20_000;
/// and over the base field up to this one.
const RATIONAL_POINTS: u64 = 1_000_000;

/// What a check found. The text says what was compared, or why nothing was.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The result agrees with the theorem.
    Passed(String),
    /// The result is wrong.
    Failed(String),
    /// The check is past a limit.
    TooLarge(String),
    /// The theorem says nothing about this problem.
    Inapplicable(String),
}

/// The time for a point grows with the square of the order of the cover. On a cover of this order it counts as one.
const USUAL_ORDER: u64 = 16;

/// The order of the largest cover on which the stalks of a sheaf are read.
fn cover_order(sheaf: &sheaves::Sheaf) -> usize {
    match (sheaf.as_sum(), sheaf.as_direct_image()) {
        (Some(summands), _) => summands.iter().map(cover_order).max().unwrap_or(1),
        (_, Some((above, _))) => cover_order(&above),
        _ => sheaf.cover().map_or(1, |cover| cover.order()),
    }
}

/// The highest degree of a point that a sum visits in a moment.
fn usual_terms(sheaf: &Complex, options: &Options) -> usize {
    let order = sheaf.terms().iter().map(cover_order).max().unwrap_or(1) as u64;
    let weight = (order * order / (USUAL_ORDER * USUAL_ORDER)).max(1);
    let within = |points: u64| reach(sheaf.scheme(), (points / weight).min(options.max_points));
    within(USUAL_POINTS).max(within(RATIONAL_POINTS).min(1))
}

/// The L-function of a sheaf as a product over the points of degree up to `terms`.
///
/// There is one product if all stalks are free, and otherwise one for each prime factor of n. Without
/// `terms` the degree is what takes a moment, and at least 1.
pub fn euler_product(sheaf: &Complex, terms: Option<usize>, options: &Options) -> Result<Vec<EulerProduct>> {
    let terms = terms.unwrap_or_else(|| usual_terms(sheaf, options).max(1));
    if terms > reach(sheaf.scheme(), options.max_points) {
        let (q, limit) = (sheaf.scheme().field().order(), options.max_points);
        return Err(Error::Points { q, degree: terms, limit });
    }
    let stalks: Vec<Piece> = all_stalks(sheaf, terms)?.into_iter().flat_map(|(_, pieces)| pieces).collect();
    Ok(moduli(sheaf.modulus(), stalks.iter())
        .into_iter()
        .map(|m| EulerProduct::new(&stalks, m, terms))
        .collect())
}

/// Checks that `result`, a complex with its geometric Frobenius, can be the cohomology of `sheaf`.
///
/// Returns the name of each check and what it found.
pub fn verify(
    sheaf: &Complex,
    support: &Support,
    result: &ChainMap,
    options: &Options,
) -> Result<Vec<(&'static str, Outcome)>> {
    let groups = result.source().degrees().map(|i| Piece {
        frobenius: result.on_cohomology(i),
        degree: 1,
        sign: sign(i),
    });
    let groups: Vec<Piece> = groups.collect();
    // Two more terms than determine a rational function of the degree that the result claims.
    let enough = groups.iter().map(|group| group.frobenius.source().generators()).sum::<usize>() + 2;
    let (terms, stalks) = match support {
        Support::In(_) => (enough, Ok(Vec::new())),
        _ => {
            let terms = usual_terms(sheaf, options).min(enough);
            (terms, all_stalks(sheaf, terms))
        }
    };
    let special = special_points(sheaf, if let Support::In(places) = support { places } else { &[] });
    let subject = Subject { sheaf, support, groups, terms, stalks, special };
    let checks = [
        ("trace formula", subject.trace_formula()),
        ("Euler characteristic", subject.euler_characteristic()),
        ("functional equation", subject.functional_equation()),
        ("Poincare duality", duality::compare(sheaf, support, result, options)),
    ];
    let settle = |(name, outcome): (_, Result<Outcome>)| match outcome {
        Err(error) if error.kind() == ErrorKind::Limit => Ok((name, Outcome::TooLarge(error.to_string()))),
        outcome => Ok((name, outcome?)),
    };
    checks.into_iter().map(settle).collect()
}

/// A result, and the local data that the checks share. Each check fails only on the data that it needs.
struct Subject<'a> {
    sheaf: &'a Complex,
    support: &'a Support,
    groups: Vec<Piece>,
    terms: usize,
    stalks: Result<Vec<(Place, Vec<Piece>)>>,
    special: Result<Vec<Special>>,
}

impl Subject<'_> {
    fn special(&self) -> Result<&[Special]> {
        self.special.as_deref().map_err(Error::clone)
    }

    fn stalks(&self) -> Result<&[(Place, Vec<Piece>)]> {
        self.stalks.as_deref().map_err(Error::clone)
    }

    /// What the support adds to the sum over the points, or for a finite support takes its place.
    fn boundary(&self) -> Result<Vec<Piece>> {
        let mut pieces = Vec::new();
        match self.support {
            Support::Ordinary if !self.sheaf.scheme().removed().is_empty() => {
                let removed = self.special()?.iter().filter(|point| point.is_removed);
                pieces.extend(removed.flat_map(|point| point.inertia.iter().cloned()));
            }
            Support::In(places) => {
                let is_in =
                    |point: &&Special| !point.is_removed && point.places.iter().any(|z| places.contains(z));
                for point in self.special()?.iter().filter(is_in) {
                    pieces
                        .extend(point.stalks.iter().cloned().chain(point.inertia.iter().map(Piece::negated)));
                }
            }
            _ => {}
        }
        Ok(pieces)
    }

    /// Compares the L-series of two virtual modules.
    fn compare(&self, left: &[Piece], right: &[Piece], what: &str) -> Outcome {
        if self.terms == 0 {
            return Outcome::TooLarge(format!(
                "the field has {} elements",
                self.sheaf.scheme().field().order()
            ));
        }
        let moduli = moduli(self.sheaf.modulus(), left.iter().chain(right));
        let series = |pieces, modulus| EulerProduct::new(pieces, modulus, self.terms).series;
        for &modulus in &moduli {
            let (found, expected) = (series(left, modulus), series(right, modulus));
            if found != expected {
                let modulus = modulus.get();
                return Outcome::Failed(format!(
                    "mod {modulus} the result gives {found:?}, but {what} {expected:?}"
                ));
            }
        }
        let moduli: Vec<String> = moduli.iter().map(|modulus| modulus.get().to_string()).collect();
        Outcome::Passed(format!("{what} agrees up to T^{} mod {}", self.terms, moduli.join(" and ")))
    }

    fn trace_formula(&self) -> Result<Outcome> {
        let mut local = self.boundary()?;
        local.extend(self.stalks()?.iter().flat_map(|(_, pieces)| pieces.iter().cloned()));
        Ok(self.compare(&self.groups, &local, "the product over the points"))
    }

    /// On the open set U where the sheaf is a lisse L, duality makes the dual of `RΓ_c(U, L)`, twisted by
    /// -1, the cohomology of the dual of L, whose trace formula is a second sum over the points.
    fn functional_equation(&self) -> Result<Outcome> {
        if let Support::In(_) = self.support {
            return Ok(Outcome::Inapplicable("the support is a finite set".into()));
        }
        let mut open: Vec<Piece> =
            self.boundary()?.iter().map(Piece::negated).chain(self.groups.clone()).collect();
        for point in self.special()? {
            open.extend(point.stalks.iter().map(Piece::negated).chain(point.inertia.iter().cloned()));
        }
        let special: BTreeSet<&Place> = self.special()?.iter().flat_map(|point| &point.places).collect();
        let lisse = self.stalks()?.iter().filter(|(place, _)| !special.contains(place));
        let local: Vec<Piece> = lisse.flat_map(|(_, pieces)| pieces).map(|piece| piece.dual(1)).collect();
        let dual: Vec<Piece> = open.iter().map(|piece| piece.dual(field_order(self.sheaf))).collect();
        Ok(self.compare(&dual, &local, "the product for the dual sheaf"))
    }

    fn euler_characteristic(&self) -> Result<Outcome> {
        let length = |pieces: &[Piece], l| -> i64 {
            pieces
                .iter()
                .map(|piece| piece.sign * (piece.degree * piece.frobenius.source().length(l)) as i64)
                .sum()
        };
        let mut values = Vec::new();
        for (l, _) in self.sheaf.modulus().prime_powers() {
            let found = length(&self.groups, l);
            let expected = match self.support {
                Support::In(_) => length(&self.boundary()?, l),
                _ => self.sheaf.euler_characteristic(l)?,
            };
            if found != expected {
                return Ok(Outcome::Failed(format!(
                    "the lengths at {l} give {found}, but the formula {expected}"
                )));
            }
            values.push(format!("{found} at {l}"));
        }
        Ok(Outcome::Passed(format!("the formula gives the alternating length, {}", values.join(" and "))))
    }
}
