//! From the factors of a polynomial at a place to its factors over the function field.
//!
//! If the roots have degree at most `k` in `t`, the `m`-th power sum of a true factor has degree at most
//! `mk`. That is a linear condition over the prime field on the exponents of the local factors, and with
//! enough power sums and precision only the true factors meet it.

use ff::{Element, Matrix, Poly};

use super::hensel::{self, LocalFactor};
use super::{Reduction, polynomials};
use crate::algebra::series::Series;
use crate::algebra::span;
use crate::places::recognise::Window;
use crate::{Curve, Function, Place};

struct Lifting<'a> {
    curve: &'a Curve,
    f: &'a [Function],
    place: &'a Place,
    /// The bound `k` on the degree of the roots.
    slope: usize,
    factors: Vec<LocalFactor>,
}

/// The irreducible factors of a monic polynomial with integral coefficients.
pub(super) fn factors(curve: &Curve, f: &[Function], reduction: &Reduction) -> Vec<Vec<Function>> {
    let (field, n) = (reduction.place.field(), f.len() - 1);
    let slopes = (0..n).filter_map(|i| Some(curve.order().degree_of(f[i].numerators())?.div_ceil(n - i)));
    let product =
        reduction.factors.iter().fold(field.polys().one(), |product, g| field.polys().mul(&product, g));
    let factors = reduction.factors.iter().map(|g| LocalFactor::new(field, &product, g)).collect();
    let mut lifting =
        Lifting { curve, f, place: &reduction.place, slope: slopes.max().unwrap_or(0), factors };
    let attempt = |effort: usize| {
        let parts = lifting.partition(effort.min(n), effort * (lifting.slope * curve.degree() + 2) + n)?;
        lifting.assemble(parts)
    };
    (0..).map(|k| 1 << k).find_map(attempt).expect("high precision separates the factors")
}

impl Lifting<'_> {
    fn lift(&mut self, window: &Window<'_>) {
        let f: Vec<Poly> = self.f.iter().map(|c| window.expand(self.curve, c)).collect();
        self.factors.iter_mut().for_each(|factor| factor.lift(window.series, &f));
    }

    /// The sets of local factors that pass the test of `count` power sums, if they are a partition.
    fn partition(&mut self, count: usize, degree: usize) -> Option<Vec<Vec<usize>>> {
        let (field, r, window) = (self.curve.field(), self.factors.len(), Window::new(self.place, degree));
        self.lift(&window);
        let monomials = self.curve.monomials(&window, count * self.slope);
        let sums: Vec<Poly> = self.factors.iter().flat_map(|g| g.power_sums(window.series, count)).collect();
        let (form, pivots) = window.echelon(monomials.series.iter().chain(&sums));
        let prime = field.prime_field();
        let mut conditions: Vec<Vec<Element>> = Vec::new();
        for m in 0..count {
            for row in monomials.count((m + 1) * self.slope)..pivots.len() {
                let entry = |i| field.coefficients(&form[(row, monomials.series.len() + i * count + m)]);
                let entries: Vec<Vec<u64>> = (0..r).map(entry).collect();
                let digits =
                    |k| entries.iter().map(|c| prime.from_u64(c.get(k).copied().unwrap_or(0))).collect();
                conditions.extend((0..field.degree()).map(digits));
            }
        }
        let solutions = span::echelon(prime, r, prime.matrices().kernel(&Matrix::from_rows(r, conditions)));
        let support =
            |(_, v): &(usize, Vec<Element>)| (0..r).filter(|&i| !v[i].is_zero()).collect::<Vec<_>>();
        let parts: Vec<Vec<usize>> = solutions.iter().map(support).collect();
        (parts.iter().map(Vec::len).sum::<usize>() == r).then_some(parts)
    }

    /// The products of the parts, if they are factors over the function field.
    fn assemble(&mut self, mut parts: Vec<Vec<usize>>) -> Option<Vec<Vec<Function>>> {
        let degree =
            |part: &Vec<usize>| part.iter().map(|&i| self.factors[i].factor.len() - 1).sum::<usize>();
        // The largest factor is what remains after division by the others.
        parts.sort_by_key(degree);
        parts.pop();
        let bound = parts.last().map_or(0, degree) * self.slope;
        let window = Window::new(self.place, bound * self.curve.degree() + 8);
        self.lift(&window);
        let product = |series: Series<'_>, part: &[usize]| {
            let one = vec![series.field.polys().one()];
            part.iter().fold(one, |product, &i| hensel::mul(series, &product, &self.factors[i].factor))
        };
        let products: Vec<Vec<Poly>> = parts.iter().map(|part| product(window.series, part)).collect();
        let mut rows =
            self.curve.monomials(&window, bound).recognise(&window, &products.concat())?.into_iter();
        let (mut factors, mut rest) = (Vec::new(), self.f.to_vec());
        for product in &products {
            let factor: Vec<Function> =
                rows.by_ref().take(product.len()).map(|c| self.curve.integral(c)).collect();
            let (quotient, remainder) = polynomials::div_rem(self.curve, &rest, &factor);
            if !remainder.is_empty() {
                return None;
            }
            rest = quotient;
            factors.push(factor);
        }
        factors.push(rest);
        Some(factors)
    }
}
