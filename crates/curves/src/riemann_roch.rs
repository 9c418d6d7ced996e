//! Riemann-Roch spaces.
//!
//! A rational function in `t` moves `L(D)` into the maximal order, where it is cut out by vanishing
//! conditions. These are imposed one at a time on a reduced basis, in a way that keeps it reduced.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use ff::{Element, Poly};

use crate::algebra::residue;
use crate::algebra::rows::{self, add_scaled};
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
                self.impose(
                    &mut basis,
                    place,
                    (exponent * index(place) - divisor.coefficient(place)) as usize,
                );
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

    /// Passes to the sublattice that vanishes to the given order at a place.
    fn impose(&self, basis: &mut [Generator], place: &Place, order: usize) {
        if order == 0 {
            return;
        }
        for generator in basis.iter_mut() {
            generator.series = place.series(&generator.row, generator.degree, order).into_coefficients();
            generator.series.resize(order, place.field().zero());
        }
        let abscissa = match order {
            1 => Poly::new(vec![place.point().below.coordinate()]),
            _ => place.field().polys().truncate(&place.expansion(order).abscissa, order),
        };
        for _ in 0..order {
            self.clear_leading_terms(basis, place, &abscissa);
            basis.iter_mut().for_each(|generator| drop(generator.series.remove(0)));
        }
    }

    /// Goes through the multiples `t^k b_i` by increasing degree. The first multiple of `b_i` whose leading
    /// term depends on the earlier ones, less that combination, is the new `b_i`.
    fn clear_leading_terms(&self, basis: &mut [Generator], place: &Place, abscissa: &Poly) {
        let (field, ring, residues) = (self.field(), self.field().polys(), place.field());
        let mut queue: BinaryHeap<_> =
            basis.iter().enumerate().map(|(i, b)| Reverse((b.degree, i))).collect();
        let (mut span, mut independent) = (Span::new(field, place.degree()), Vec::<Generator>::new());
        while let Some(Reverse((_, i))) = queue.pop() {
            let b = &mut basis[i];
            if b.series[0].is_zero() {
                continue;
            }
            if let Some(relation) = span.relation(residue::coordinates(place.residue_field(), &b.series[0])) {
                for (c, other) in relation.iter().zip(&independent).filter(|(c, _)| !c.is_zero()) {
                    add_scaled(residues, &mut b.series, &place.residue_field().map(c), &other.series);
                    let shift = if place.prime().is_some() { 0 } else { b.degree - other.degree };
                    rows::add_multiple(field, &mut b.row, c, shift, &other.row);
                }
            } else {
                let mut series = Vec::new();
                rows::add_product(residues, &mut series, &Poly::new(b.series.clone()), abscissa);
                series.resize(b.series.len(), residues.zero());
                let row = b.row.iter().map(|c| ring.shift(c, usize::from(place.prime().is_some()))).collect();
                independent.push(std::mem::replace(b, Generator { row, degree: b.degree, series }));
                b.degree += 1;
                queue.push(Reverse((b.degree, i)));
            }
        }
    }
}
