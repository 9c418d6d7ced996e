//! How many points of each degree have each Frobenius class.

use std::collections::BTreeSet;

use ff::Poly;
use rayon::prelude::*;

use super::characters::Classes;
use super::symbols::Symbols;
use crate::algebra::rows;
use crate::error::Result;
use crate::places::primes;
use crate::zeta::count::{Logarithms, Residues, field_size, sweep_cost};
use crate::zeta::route::Cost;
use crate::{Decomposition, GaloisCover, Place};

/// The distribution of arithmetic Frobenius over the unramified closed points of the base of a cover.
///
/// ```
/// use curves::{Curve, GaloisCover};
///
/// // The square root of t over F_7: three rational points split, and three do not.
/// let line = Curve::line(&ff::Field::prime(7)?);
/// let (map, _) = line.extend(&[line.neg(&line.parameter()), line.zero(), line.one()])?;
/// let census = GaloisCover::closure(&map)?.0.frobenius_classes(2, 1_000_000)?;
/// assert_eq!(census.classes(), [[0], [1]]);
/// assert_eq!(census.counts(1), [3, 3]);
/// assert_eq!(census.counts(2), [9, 12]);
/// # Ok::<(), curves::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FrobeniusClasses {
    classes: Vec<Vec<usize>>,
    counts: Vec<Vec<u64>>,
}

impl FrobeniusClasses {
    /// The conjugacy classes of the group, each sorted, in the order of their first elements.
    pub fn classes(&self) -> &[Vec<usize>] {
        &self.classes
    }

    /// For each class, the number of closed points of the given degree, outside the
    /// [branch locus](GaloisCover::branch_locus), whose [Frobenius](Decomposition::frobenius) lies in it.
    ///
    /// # Panics
    /// If the degree is zero, or larger than was asked for.
    pub fn counts(&self, degree: usize) -> &[u64] {
        &self.counts[degree - 1]
    }
}

impl GaloisCover {
    /// The Frobenius classes of the points of the base of degree at most `max_degree`.
    ///
    /// # Errors
    /// At once, if [`frobenius_classes_cost`](Self::frobenius_classes_cost) is past `max_points`.
    pub fn frobenius_classes(&self, max_degree: usize, max_points: u64) -> Result<FrobeniusClasses> {
        let cost = cost(self, max_degree);
        if !cost.within(max_points) {
            return Err(cost.refusal(max_points));
        }
        let mut census = Census::new(self);
        census.extend_to(max_degree)?;
        Ok(FrobeniusClasses { classes: census.classes.members, counts: census.counts })
    }

    /// The least `max_points` for [`frobenius_classes`](Self::frobenius_classes), or `u64::MAX` if none.
    ///
    /// On an abelian cover of the line that is built from Kummer and Artin-Schreier equations, this is the
    /// number of points. Otherwise each point counts for hundreds or more, by the time it takes.
    pub fn frobenius_classes_cost(&self, max_degree: usize) -> u64 {
        cost(self, max_degree).threshold()
    }
}

fn cost(cover: &GaloisCover, depth: usize) -> Cost {
    // Past degree 128 the cost is beyond every limit anyway.
    let (field, degrees) = (cover.base().field(), 1..=depth.min(128));
    if Symbols::apply_to(cover) {
        return degrees.map(|k| sweep_cost(field, k, 100.0)).sum();
    }
    let size = (cover.base().degree() * cover.morphism().geometric_degree()) as f64;
    let constants = cover.top().field().degree() as f64;
    let rate = if cover.morphism().preserves_parameter() { 2e3 } else { 5e2 };
    let fibre = (2e4 + rate * size * size) * constants;
    degrees.map(|k| Cost::of_time(field_size(field).powi(k as i32) * fibre)).sum()
}

pub(super) struct Census {
    pub(super) cover: GaloisCover,
    pub(super) classes: Classes,
    /// One for each branch point.
    pub(super) ramified: Vec<Decomposition>,
    counts: Vec<Vec<u64>>,
}

impl Census {
    pub(super) fn new(cover: &GaloisCover) -> Self {
        let above = |z: &Place| cover.decomposition(&cover.morphism().fibre(z)[0].0);
        let ramified = cover.branch_locus().par_iter().map(above).collect();
        Self { cover: cover.clone(), classes: Classes::new(cover), ramified, counts: Vec::new() }
    }

    pub(super) fn cost(&self, depth: usize) -> Cost {
        cost(&self.cover, depth)
    }

    /// The largest degree that has been counted.
    pub(super) fn depth(&self) -> usize {
        self.counts.len()
    }

    pub(super) fn counts(&self, degree: usize) -> &[u64] {
        &self.counts[degree - 1]
    }

    /// Counts up to a degree whose [`cost`](Self::cost) is finite.
    pub(super) fn extend_to(&mut self, depth: usize) -> Result<()> {
        let symbols = (depth > self.depth() && Symbols::apply_to(&self.cover))
            .then(|| Symbols::new(&self.cover))
            .transpose()?;
        for k in self.depth() + 1..=depth {
            self.counts.push(match &symbols {
                Some(symbols) => self.by_symbols(symbols, k)?,
                None => self.by_places(k),
            });
        }
        Ok(())
    }

    fn by_symbols(&self, symbols: &Symbols, k: usize) -> Result<Vec<u64>> {
        let field = self.cover.base().field();
        // The group is abelian, so its classes are its elements.
        let (mut counts, special) = if field.degree() * k == 1 {
            symbols.sweep(&Residues::new(field))?
        } else {
            symbols.sweep(&Logarithms::new(field, k)?)?
        };
        let fibres = special.iter().map(Some).chain([None]);
        fibres.flat_map(|prime| self.classes_above(prime, k)).for_each(|class| counts[class] += 1);
        Ok(counts)
    }

    pub(super) fn by_places(&self, k: usize) -> Vec<u64> {
        let base = self.cover.base();
        let degrees = (1..=k).filter(|&m| k.is_multiple_of(m) && k / m <= base.degree());
        let fibres: Vec<_> = degrees.flat_map(|m| primes(base.field(), m)).map(Some).chain([None]).collect();
        let classes: Vec<_> =
            fibres.par_iter().flat_map_iter(|prime| self.classes_above(prime.as_ref(), k)).collect();
        let mut counts = vec![0; self.classes.members.len()];
        classes.into_iter().for_each(|class| counts[class] += 1);
        counts
    }

    /// The classes of the unramified places of degree `k` of the base above a prime or infinity.
    fn classes_above(&self, prime: Option<&Poly>, k: usize) -> Vec<usize> {
        let (cover, map) = (&self.cover, self.cover.morphism());
        let mut wanted: BTreeSet<_> =
            cover.base().fibre(prime).into_iter().filter(|z| z.degree() == k).collect();
        if wanted.is_empty() {
            return Vec::new();
        }
        let class = |w: &Place| {
            let local = cover.decomposition(w);
            (local.inertia().len() == 1).then(|| self.classes.of[local.frobenius()])
        };
        if !map.preserves_parameter() {
            return wanted.iter().filter_map(|z| class(&map.fibre(z)[0].0)).collect();
        }
        // The group permutes the factors of the prime over the larger constants, so one will do.
        let factor = prime.map(|prime| match map.constants().map_poly(prime) {
            prime if cover.constant_degree() == 1 || rows::degree(&prime) == 1 => prime,
            prime => cover.top().field().polys().factor(&prime).swap_remove(0).0,
        });
        let mut classes = Vec::new();
        for w in Place::above(&cover.top().0.order, factor.as_ref()) {
            if !wanted.is_empty() && wanted.remove(&map.image(&w)) {
                classes.extend(class(&w));
            }
        }
        classes
    }
}
