//! Functions of an effective divisor D = P_1 + ... + P_g, known by their values at a list of such divisors.
//!
//! For a divisor B of degree 2g - 1 and a basis s_i of L(B), the theta function θ_B(D) = det s_i(P_j) vanishes
//! where B - D is effective. Products of r of them, with a fixed sum of the B, span a space of dimension r^g.

use std::collections::BTreeSet;

use curves::{Curve, Function};
use ff::{Element, Field, Matrix};
use rand::Rng;
use rayon::prelude::*;

use super::points::{Point, Sampler};

/// The values of a function at the divisors of a [`Grid`].
pub(super) type Values = Vec<Element>;

/// Divisors that are sums of g points from one small pool.
pub(super) struct Grid<'a> {
    curve: &'a Curve,
    pool: Vec<Point>,
    /// Indices into the pool, increasing.
    divisors: Vec<Vec<usize>>,
}

impl<'a> Grid<'a> {
    /// Random divisors that determine products of `level` theta functions, if there are enough of them.
    pub(super) fn new(curve: &'a Curve, count: usize, level: usize, sampler: &mut Sampler<impl Rng>) -> Self {
        let genus = curve.genus();
        let subsets = |size: usize| (0..genus).fold(1, |binomial, i| binomial * (size - i) / (i + 1));
        // A product has g times its level of zeros in each variable, so it must not vanish on the whole pool.
        let mut size = 2 * genus * level;
        while subsets(size) < 2 * count {
            size += 1;
        }
        let (pool, mut divisors) = (sampler.points(size), BTreeSet::new());
        while divisors.len() < count {
            let mut divisor = rand::seq::index::sample(sampler.rng, size, genus).into_vec();
            divisor.sort_unstable();
            divisors.insert(divisor);
        }
        Self { curve, pool, divisors: divisors.into_iter().collect() }
    }

    fn field(&self) -> &Field {
        self.curve.field()
    }

    /// The values of functions on the pool, one row for each point.
    pub(super) fn table(&self, functions: &[Function]) -> Matrix {
        Matrix::from_fn(self.pool.len(), functions.len(), |i, j| {
            self.pool[i].value(self.field(), &functions[j])
        })
    }

    /// The determinant of g functions, given by their table.
    pub(super) fn determinant(&self, table: &Matrix) -> Values {
        let mut minors = Minors::new(self.field(), table.columns());
        self.divisors.iter().map(|divisor| minors.determinant(|i| table.row(divisor[i]))).collect()
    }

    /// The signed maximal minors of g + 1 functions: the coefficients of the combination that vanishes on D.
    pub(super) fn cofactors(&self, table: &Matrix) -> Vec<Values> {
        let genus = self.curve.genus();
        let cofactor = |omitted: usize| {
            let entry = |i, j: usize| match &table[(i, j + usize::from(j >= omitted))] {
                value if j == 0 && omitted % 2 == 1 => self.field().neg(value),
                value => value.clone(),
            };
            self.determinant(&Matrix::from_fn(table.rows(), genus, entry))
        };
        (0..=genus).map(cofactor).collect()
    }

    /// The product of functions.
    pub(super) fn product(&self, mut left: Values, right: &Values) -> Values {
        left.iter_mut().zip(right).for_each(|(a, b)| *a = self.field().mul(a, b));
        left
    }

    /// The Wronskians of a basis of L(A + K), where A has degree n g. `None` if the reference is special.
    pub(super) fn wronskians(&self, basis: &[Function], n: usize, reference: &[Point]) -> Option<Wronskians> {
        let (matrices, size) = (self.field().matrices(), basis.len());
        let jets: Vec<_> = self.pool.par_iter().map(|point| point.jets(self.curve, basis, n)).collect();
        let fixed = values(self.field(), basis, reference);
        let last =
            Matrix::from_fn(size, fixed.rows(), |i, j| self.field().integer((i == size - 1 - j).into()));
        let at = |divisor: &Vec<usize>| {
            let rows = divisor.iter().flat_map(|&point| jets[point].iter().cloned());
            let rows = rows.chain((0..fixed.rows()).map(|i| fixed.row(i).to_vec()));
            let matrix = Matrix::from_rows(size, rows.collect());
            Some((matrices.determinant(&matrix), matrices.solve(&matrix, &last)?))
                .filter(|(a, _)| !a.is_zero())
        };
        Some(Wronskians { residuals: self.divisors.par_iter().map(at).collect::<Option<_>>()? })
    }
}

/// The determinants W_E(D) of the conditions for a function in L(A + K) to vanish on nD + E, where E has degree
/// g - 1. They all vanish exactly when nD ~ A, for only then has A + K - nD more than g - 1 sections.
pub(super) struct Wronskians {
    /// For each D: the value for one E of reference, and the basis of L(A + K - nD) that is dual to this E.
    residuals: Vec<(Element, Matrix)>,
}

impl Wronskians {
    /// W_E up to a fixed sign, from the values of the basis on E.
    pub(super) fn at(&self, field: &Field, conditions: &Matrix) -> Values {
        let mut minors = Minors::new(field, conditions.rows());
        let value = |(reference, residual): &(Element, Matrix)| {
            let product = field.matrices().mul(conditions, residual);
            field.mul(reference, &minors.determinant(|i| product.row(i)))
        };
        self.residuals.iter().map(value).collect()
    }
}

/// The values of functions at points, one row for each point.
pub(super) fn values(field: &Field, functions: &[Function], points: &[Point]) -> Matrix {
    Matrix::from_fn(points.len(), functions.len(), |i, j| points[i].value(field, &functions[j]))
}

/// Laplace's expansion, which beats elimination for tiny matrices because it does not divide.
struct Minors<'a> {
    field: &'a Field,
    /// For each set of columns, its minor in the first rows.
    minors: Vec<Element>,
}

impl<'a> Minors<'a> {
    fn new(field: &'a Field, size: usize) -> Self {
        Self { field, minors: vec![field.one(); 1 << size] }
    }

    fn determinant<'b>(&mut self, row: impl Fn(usize) -> &'b [Element]) -> Element {
        for columns in 1..self.minors.len() {
            let (row, last) = (row(columns.count_ones() as usize - 1), columns.ilog2() as usize);
            if columns.is_power_of_two() {
                self.minors[columns] = row[last].clone();
                continue;
            }
            let term = |j: usize| self.field.mul(&row[j], &self.minors[columns ^ (1 << j)]);
            let others = (0..last).rev().filter(|j| columns >> j & 1 == 1).enumerate();
            self.minors[columns] = others.fold(term(last), |sum, (i, j)| match i % 2 {
                0 => self.field.sub(&sum, &term(j)),
                _ => self.field.add(&sum, &term(j)),
            });
        }
        self.minors[self.minors.len() - 1].clone()
    }
}
