//! Gaussian elimination in Crout's order, where each entry is one sum of products.

use crate::products::{Products, with_products};
use crate::{Element, Field, Matrices, Matrix};

/// A factorisation P m = L U, with U in echelon form and its pivots equal to 1.
struct Elimination<R: Products> {
    ring: R,
    rows: usize,
    pivots: Vec<usize>,
    /// The diagonal of L.
    diagonal: Vec<Element>,
    odd_permutation: bool,
    /// U, column by column. The entries from a pivot down are not stored.
    upper: Vec<R::Factor>,
    /// The most pivots there can be, which is the room for a column of U or a row of L.
    stride: usize,
}

impl<R: Products> Elimination<R> {
    fn new(ring: R, field: &Field, m: &Matrix) -> Self {
        let (rows, stride) = (m.rows, m.rows.min(m.columns));
        let zero = ring.prepare(&Element::ZERO);
        let mut lower = vec![zero.clone(); rows * stride];
        let mut upper = vec![zero; m.columns * stride];
        let mut order: Vec<usize> = (0..rows).collect();
        let (mut pivots, mut diagonal) = (Vec::with_capacity(stride), Vec::with_capacity(stride));
        let mut odd_permutation = false;
        for j in 0..m.columns {
            let rank = pivots.len();
            let column = &mut upper[j * stride..][..rank];
            let residual = |i: usize, lower: &[R::Factor], column: &[R::Factor]| {
                ring.sub(&m[(i, j)], &ring.dot(lower[i * stride..][..column.len()].iter().zip(column)))
            };
            for (t, &i) in order[..rank].iter().enumerate() {
                // The diagonal of `lower` holds the inverses of the pivots.
                column[t] =
                    ring.prepare(&ring.times(&residual(i, &lower, &column[..t]), &lower[i * stride + t]));
            }
            for position in rank..rows {
                let i = order[position];
                let entry = residual(i, &lower, column);
                if pivots.len() > rank {
                    lower[i * stride + rank] = ring.prepare(&entry);
                } else if let Some(inverse) = field.inv(&entry) {
                    lower[i * stride + rank] = ring.prepare(&inverse);
                    order.swap(rank, position);
                    odd_permutation ^= rank != position;
                    pivots.push(j);
                    diagonal.push(entry);
                }
            }
        }
        Self { ring, rows, pivots, diagonal, odd_permutation, upper, stride }
    }

    /// The coefficients that write column `j` in terms of the pivot columns before it, each passed
    /// to `put` with the index of its pivot.
    fn express(&self, j: usize, scratch: &mut Vec<R::Factor>, mut put: impl FnMut(usize, Element)) {
        let ring = self.ring;
        let count = self.pivots.partition_point(|&pivot| pivot < j);
        scratch.clear();
        for t in (0..count).rev() {
            let row =
                self.pivots[t + 1..count].iter().rev().map(|pivot| &self.upper[pivot * self.stride + t]);
            let value =
                ring.sub(&ring.element(&self.upper[j * self.stride + t]), &ring.dot(row.zip(scratch.iter())));
            if t > 0 {
                scratch.push(ring.prepare(&value));
            }
            put(t, value);
        }
    }

    fn free_columns(&self, columns: usize) -> impl Iterator<Item = usize> {
        (0..columns).filter(|j| self.pivots.binary_search(j).is_err())
    }

    fn reduced(self, field: &Field, columns: usize) -> (Matrix, Vec<usize>) {
        let (mut reduced, mut scratch) = (Matrix::zero(field, self.rows, columns), Vec::new());
        for (t, &j) in self.pivots.iter().enumerate() {
            reduced[(t, j)] = Element::ONE;
        }
        for j in self.free_columns(columns) {
            self.express(j, &mut scratch, |t, value| reduced[(t, j)] = value);
        }
        (reduced, self.pivots)
    }

    fn kernel(&self, columns: usize) -> Vec<Vec<Element>> {
        let mut scratch = Vec::with_capacity(self.pivots.len());
        let relation = |j| {
            let mut v: Vec<_> = (0..columns).map(|i| Element::from_word((i == j).into())).collect();
            self.express(j, &mut scratch, |t, value| {
                v[self.pivots[t]] = self.ring.sub(&Element::ZERO, &value)
            });
            v
        };
        self.free_columns(columns).map(relation).collect()
    }

    fn determinant(&self, field: &Field) -> Element {
        if self.pivots.len() < self.rows {
            return Element::ZERO;
        }
        let sign = field.integer(if self.odd_permutation { -1 } else { 1 });
        self.diagonal.iter().fold(sign, |product, pivot| field.mul(&product, pivot))
    }
}

impl Matrices<'_> {
    /// The reduced row echelon form, of the same shape, and the column of each pivot.
    pub fn echelon(self, m: &Matrix) -> (Matrix, Vec<usize>) {
        with_products!(self.field, ring => Elimination::new(ring, self.field, m).reduced(self.field, m.columns))
    }

    /// The rank.
    pub fn rank(self, m: &Matrix) -> usize {
        with_products!(self.field, ring => Elimination::new(ring, self.field, m).pivots.len())
    }

    /// A basis of the v with m v = 0. It has one vector for each column without a pivot, in order,
    /// which is 1 in that column, and 0 in the other such columns and all later ones.
    pub fn kernel(self, m: &Matrix) -> Vec<Vec<Element>> {
        with_products!(self.field, ring => Elimination::new(ring, self.field, m).kernel(m.columns))
    }

    /// The determinant of a square matrix.
    pub fn determinant(self, m: &Matrix) -> Element {
        if m.size() == 1 {
            return m[(0, 0)].clone();
        }
        with_products!(self.field, ring => Elimination::new(ring, self.field, m).determinant(self.field))
    }

    /// Some x with a x = b, or `None` if there is none.
    pub fn solve(self, a: &Matrix, b: &Matrix) -> Option<Matrix> {
        assert_eq!(a.rows, b.rows, "the shapes do not compose");
        let n = a.columns;
        let both = Matrix::from_fn(a.rows, n + b.columns, |i, j| {
            if j < n { &a[(i, j)] } else { &b[(i, j - n)] }.clone()
        });
        let (mut reduced, pivots) = self.echelon(&both);
        if pivots.last().is_some_and(|&pivot| pivot >= n) {
            return None;
        }
        let mut x = Matrix::zero(self.field, n, b.columns);
        for (t, &pivot) in pivots.iter().enumerate() {
            for j in 0..b.columns {
                x[(pivot, j)] = std::mem::take(&mut reduced[(t, n + j)]);
            }
        }
        Some(x)
    }

    /// The inverse of a square matrix, or `None` if it is singular.
    pub fn inverse(self, m: &Matrix) -> Option<Matrix> {
        self.solve(m, &Matrix::identity(self.field, m.size()))
    }
}
