//! Riemann-Roch spaces.
//!
//! A rational function in `t` moves `L(D)` into the maximal order, where it is cut out by vanishing
//! conditions. These are imposed one at a time on a reduced basis, in a way that keeps it reduced.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use ff::{Element, Embedding, Poly};

use crate::algebra::residue;
use crate::algebra::rows::{self, add_scaled};
use crate::algebra::series::Series;
use crate::algebra::span::Span;
use crate::{Curve, Divisor, Function, Place};

/// An element of the order, which generates the lattice at infinity after division by `t^degree`.
struct Generator {
    row: Vec<Poly>,
    degree: usize,
    /// The terms of its series at the current place that are still to be made zero.
    series: Vec<Element>,
}

impl Curve {
    /// A basis of `L(D)`, the functions `f` with `div(f) + D >= 0`.
    ///
    /// ```
    /// use curves::{Curve, Divisor};
    ///
    /// let line = Curve::line(&ff::Field::prime(5)?);
    /// let infinity = Divisor::from(line.places_at_infinity().remove(0));
    /// assert_eq!(line.riemann_roch_space(&infinity), [line.one(), line.parameter()]);
    /// # Ok::<(), curves::Error>(())
    /// ```
    pub fn riemann_roch_space(&self, divisor: &Divisor) -> Vec<Function> {
        let multiples =
            |(f, bound): (Function, i64)| (0..=bound).map(move |j| f.shift(self.field(), j as usize));
        self.riemann_roch_module(divisor).into_iter().flat_map(multiples).collect()
    }

    /// Pairs `(b_i, a_i)`, by decreasing `a_i`, such that for every integer `r` the `t^j b_i` with
    /// `0 <= j <= a_i + r` are a basis of `L(D + r poles(t))`.
    pub fn riemann_roch_module(&self, divisor: &Divisor) -> Vec<(Function, i64)> {
        let (field, ring) = (self.field(), self.field().polys());
        let primes: BTreeSet<_> = divisor.support().map(|place| Reverse(place.prime())).collect();
        let generator = |(row, &degree)| Generator { row, degree, series: Vec::new() };
        let mut basis: Vec<Generator> = rows::identity(field, self.degree())
            .into_iter()
            .zip(self.basis_degrees())
            .map(generator)
            .collect();
        let (mut numerator, mut denominator, mut bound) = (ring.one(), ring.one(), 0);
        // Infinity comes last: the other places need each degree to be that of its row.
        for Reverse(prime) in primes {
            let places = self.fibre(prime);
            let index = |place: &Place| place.ramification_index() as i64;
            let needed = places.iter().map(|place| -(-divisor.coefficient(place)).div_euclid(index(place)));
            let exponent = needed.max().unwrap_or(0);
            for place in &places {
                impose(&mut basis, place, (exponent * index(place) - divisor.coefficient(place)) as usize);
            }
            bound += exponent * prime.map_or(1, rows::degree) as i64;
            if let Some(prime) = prime {
                let side = if exponent > 0 { &mut denominator } else { &mut numerator };
                *side = ring.mul(side, &ring.pow(prime, exponent.unsigned_abs()));
            }
        }
        basis.sort_by_key(|generator| generator.degree);
        let function = |row: &[Poly]| self.function(rows::scale(field, row, &numerator), denominator.clone());
        basis.iter().map(|generator| (function(&generator.row), bound - generator.degree as i64)).collect()
    }
}

/// Passes to the sublattice that vanishes to the given order at a place.
fn impose(basis: &mut [Generator], place: &Place, order: usize) {
    if order == 0 {
        return;
    }
    let (constants, ring) = (place.residue_field(), place.field().polys());
    let window = Series { field: place.field(), precision: order };
    basis.iter_mut().for_each(|b| b.series = window.terms(&place.series(&b.row, b.degree, order)));
    let mut conditions = Conditions {
        constants: constants.clone(),
        finite: place.prime().is_some(),
        abscissa: match order {
            1 => ring.constant(place.point().below.coordinate()),
            _ => ring.truncate(&place.expansion(order).abscissa, order),
        },
    };
    // If the abscissa is a series over the constants, so are the conditions on each coordinate of a term.
    let descended = || {
        conditions.abscissa.coefficients().iter().map(|c| constants.preimage(c)).collect::<Option<Vec<_>>>()
    };
    if let Some(abscissa) = (place.degree() > 1).then(descended).flatten() {
        let spread =
            |c| std::iter::once(c).chain(std::iter::repeat_n(Element::default(), place.degree() - 1));
        conditions.abscissa = Poly::new(abscissa.into_iter().flat_map(spread).collect());
        conditions.constants = Embedding::identity(constants.source());
        for b in basis.iter_mut() {
            b.series = b.series.iter().flat_map(|c| residue::coordinates(constants, c)).collect();
        }
    }
    while !basis[0].series.is_empty() {
        conditions.clear_leading_terms(basis);
        basis.iter_mut().for_each(|b| drop(b.series.remove(0)));
    }
}

/// How `F[t]`, or its local ring at infinity, acts on the series of the generators.
struct Conditions {
    /// Into the field of the series.
    constants: Embedding,
    finite: bool,
    /// The series of `t`, or of `1/t`.
    abscissa: Poly,
}

impl Conditions {
    /// Goes through the multiples `t^k b_i` by increasing degree. The first multiple of `b_i` whose leading
    /// term depends on the earlier ones, less that combination, is the new `b_i`.
    fn clear_leading_terms(&self, basis: &mut [Generator]) {
        let (field, degree) = (self.constants.source(), self.constants.degree());
        if degree == 1 {
            return self.clear_constant_terms(basis);
        }
        let mut queue: BinaryHeap<_> =
            basis.iter().enumerate().map(|(i, b)| Reverse((b.degree, i))).collect();
        let (mut span, mut independent) = (Span::new(field, degree), Vec::new());
        while let Some(Reverse((_, i))) = queue.pop() {
            let b = &mut basis[i];
            if let Some(relation) = span.relation(residue::coordinates(&self.constants, &b.series[0])) {
                relation.iter().zip(&independent).for_each(|(c, other)| self.add(b, c, other));
            } else {
                independent.push(std::mem::replace(b, self.next_multiple(b)));
                queue.push(Reverse((b.degree, i)));
            }
        }
    }

    /// The same when the terms are constants, so that the first multiple to count is the only one.
    fn clear_constant_terms(&self, basis: &mut [Generator]) {
        let field = self.constants.source();
        let Some(pivot) = basis.iter_mut().filter(|b| !b.series[0].is_zero()).min_by_key(|b| b.degree) else {
            return;
        };
        let pivot = std::mem::replace(pivot, self.next_multiple(pivot));
        let scale = field.neg(&field.inv(&pivot.series[0]).expect("a pivot is not zero"));
        basis.iter_mut().for_each(|b| self.add(b, &field.mul(&scale, &b.series[0]), &pivot));
    }

    /// Adds `c` times a generator of no larger degree.
    fn add(&self, b: &mut Generator, c: &Element, other: &Generator) {
        if !c.is_zero() {
            add_scaled(self.constants.target(), &mut b.series, &self.constants.map(c), &other.series);
            let shift = if self.finite { 0 } else { b.degree - other.degree };
            rows::add_multiple(self.constants.source(), &mut b.row, c, shift, &other.row);
        }
    }

    /// The product of a generator with `t`, or at infinity with `1/t`.
    fn next_multiple(&self, b: &Generator) -> Generator {
        let (ring, field) = (self.constants.source().polys(), self.constants.target());
        let mut series = vec![field.zero(); b.series.len()];
        let terms = self.abscissa.coefficients();
        if terms.iter().filter(|c| !c.is_zero()).count() <= 2 {
            (0..series.len()).zip(terms).for_each(|(k, c)| add_scaled(field, &mut series[k..], c, &b.series));
        } else {
            let window = Series { field, precision: series.len() };
            series = window.terms(&window.mul(&self.abscissa, &Poly::new(b.series.clone())));
        }
        let row = b.row.iter().map(|c| ring.shift(c, usize::from(self.finite))).collect();
        Generator { row, degree: b.degree + 1, series }
    }
}
