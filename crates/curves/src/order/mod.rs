//! Finite flat covers of the projective line, as multiplication tables.
//!
//! An order has a basis `w_0 = 1, ..., w_(d-1)` over `F[t]` with degrees `e_0 <= e_1 <= ...`, and the
//! `w_i / t^(e_i)` are its basis at infinity. So one table describes both charts, and the coefficient of
//! `w_k` in `w_i w_j` has degree at most `e_i + e_j - e_k`.

pub(crate) mod constants;
pub(crate) mod equation;
pub(crate) mod fibre;
pub(crate) mod normalise;

use ff::{Embedding, Field, Poly};
use rayon::prelude::*;

use crate::algebra::popov;
use crate::algebra::rows::{self, RowSum, Sparse, add_product};

/// Tables of smaller rank are not worth sharing out among threads.
const PARALLEL_RANK: usize = 12;

pub(crate) struct Order {
    pub(crate) field: Field,
    pub(crate) degrees: Vec<usize>,
    /// `table[i][j]` is `w_i w_j`, for `j <= i`.
    table: Vec<Vec<Sparse>>,
}

/// A passage from the basis `w` of one order to the basis `w'` of a larger order or a quotient.
pub(crate) struct BasisChange {
    /// `w'_a` in the basis `w`, and whether it is to be divided by `denominator`.
    pub(crate) new: Vec<(Sparse, bool)>,
    pub(crate) denominator: Poly,
    /// `w_i` in the basis `w'`.
    pub(crate) old: Vec<Sparse>,
    pub(crate) degrees: Vec<usize>,
}

impl BasisChange {
    /// The new coordinates of an element.
    pub(crate) fn apply(&self, field: &Field, element: &[Poly]) -> Vec<Poly> {
        let mut sum = RowSum::new(field, self.new.len());
        element.iter().zip(&self.old).for_each(|(c, row)| sum.add_sparse(c, row));
        sum.take()
    }
}

impl Order {
    /// The order whose products `w_i w_j`, for `j <= i`, are `products(i)`.
    pub(crate) fn new(
        field: &Field,
        degrees: Vec<usize>,
        products: impl Fn(usize) -> Vec<Sparse> + Sync + Send,
    ) -> Self {
        let rank = degrees.len();
        let table = if rank < PARALLEL_RANK {
            (0..rank).map(products).collect()
        } else {
            (0..rank).into_par_iter().map(products).collect()
        };
        Self { field: field.clone(), degrees, table }
    }

    pub(crate) fn line(field: &Field) -> Self {
        Self::new(field, vec![0], |_| vec![vec![(0, field.polys().one())]])
    }

    pub(crate) fn rank(&self) -> usize {
        self.degrees.len()
    }

    pub(crate) fn product(&self, i: usize, j: usize) -> &Sparse {
        &self.table[i.max(j)][i.min(j)]
    }

    /// The bound on the degree of the coefficient of `w_k` in `w_i w_j`, when that is not zero.
    pub(crate) fn weight(&self, i: usize, j: usize, k: usize) -> usize {
        self.degrees[i] + self.degrees[j] - self.degrees[k]
    }

    /// The least `r` such that `element / t^r` is regular at infinity.
    pub(crate) fn degree_of(&self, element: &[Poly]) -> Option<usize> {
        rows::pivot(element, &self.degrees).map(|(degree, _)| degree)
    }

    pub(crate) fn mul(&self, a: &[Poly], b: &[Poly]) -> Vec<Poly> {
        let mut sum = RowSum::new(&self.field, self.rank());
        let support: Vec<usize> = (0..self.rank()).filter(|&i| !a[i].is_zero() || !b[i].is_zero()).collect();
        for (n, &i) in support.iter().enumerate() {
            for &j in &support[..=n] {
                let mut c = Vec::new();
                add_product(&self.field, &mut c, &a[i], &b[j]);
                if i != j {
                    add_product(&self.field, &mut c, &a[j], &b[i]);
                }
                sum.add_sparse(&Poly::new(c), &self.table[i][j]);
            }
        }
        sum.take()
    }

    /// The rows `a w_j`.
    pub(crate) fn multiplication(&self, a: &[Poly]) -> Vec<Vec<Poly>> {
        let mut sum = RowSum::new(&self.field, self.rank());
        let row = |j| {
            a.iter().enumerate().for_each(|(i, c)| sum.add_sparse(c, self.product(i, j)));
            sum.take()
        };
        (0..self.rank()).map(row).collect()
    }

    pub(crate) fn norm(&self, a: &[Poly]) -> Poly {
        popov::determinant(&self.field, self.multiplication(a))
    }

    /// The traces of the basis.
    pub(crate) fn traces(&self) -> Vec<Poly> {
        let diagonal = |i, j| self.product(i, j).iter().find(|(k, _)| *k == j);
        let add = |sum: Poly, (_, c): &(usize, Poly)| self.field.polys().add(&sum, c);
        let rank = self.rank();
        (0..rank).map(|i| (0..rank).filter_map(|j| diagonal(i, j)).fold(Poly::zero(), add)).collect()
    }

    /// The matrix of the traces of the `w_i w_j`.
    pub(crate) fn trace_form(&self) -> Vec<Vec<Poly>> {
        let traces = self.traces();
        let mut sum = RowSum::new(&self.field, self.rank());
        let row = |i| {
            for j in 0..self.rank() {
                self.product(i, j).iter().for_each(|(k, c)| sum.add(j, c, &traces[*k]));
            }
            sum.take()
        };
        (0..self.rank()).map(row).collect()
    }

    pub(crate) fn discriminant(&self) -> Poly {
        popov::determinant(&self.field, self.trace_form())
    }

    pub(crate) fn base_change(&self, embedding: &Embedding) -> Self {
        let map = |row: &Sparse| row.iter().map(|(k, c)| (*k, embedding.map_poly(c))).collect();
        Self::new(embedding.target(), self.degrees.clone(), |i| self.table[i].iter().map(map).collect())
    }

    /// The table in the new basis.
    pub(crate) fn transform(&self, change: &BasisChange) -> Self {
        let field = &self.field;
        let square = field.polys().mul(&change.denominator, &change.denominator);
        Self::new(field, change.degrees.clone(), |a| {
            let (left, left_divided) = &change.new[a];
            let mut sum = RowSum::new(field, self.rank());
            let mut times_old: Vec<Option<Sparse>> = vec![None; self.rank()];
            let product = |(right, right_divided): &(Sparse, bool)| {
                for (j, _) in right {
                    times_old[*j].get_or_insert_with(|| {
                        left.iter().for_each(|(i, c)| sum.add_sparse(c, self.product(*i, *j)));
                        sum.take_sparse()
                    });
                }
                for (j, c) in right {
                    sum.add_sparse(c, times_old[*j].as_deref().unwrap_or_default());
                }
                for (k, c) in sum.take_sparse() {
                    sum.add_sparse(&c, &change.old[k]);
                }
                let mut product = sum.take_sparse();
                if *left_divided || *right_divided {
                    let divisor = if left_divided == right_divided { &square } else { &change.denominator };
                    product.iter_mut().for_each(|(_, c)| *c = rows::quotient(field, c, divisor));
                }
                product
            };
            change.new[..=a].iter().map(product).collect()
        })
    }
}
