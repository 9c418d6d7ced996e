//! Dense matrices: the type, sums and products.

mod charpoly;
mod echelon;
mod prepared;

use std::ops::{Index, IndexMut};

pub use prepared::PreparedMatrix;

use crate::products::{Products, with_products};
use crate::{Element, Field};

/// A matrix over some field, whose [`Matrices`] does the arithmetic on it. Indexed by (row, column).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    entries: Vec<Element>,
}

impl Matrix {
    /// The zero matrix.
    pub fn zero(field: &Field, rows: usize, columns: usize) -> Self {
        Self::from_fn(rows, columns, |_, _| field.zero())
    }

    /// The identity matrix.
    pub fn identity(field: &Field, size: usize) -> Self {
        Self::from_fn(size, size, |i, j| if i == j { field.one() } else { field.zero() })
    }

    /// The matrix with `entry(i, j)` in row i and column j, called row by row.
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> Element) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        for i in 0..rows {
            entries.extend((0..columns).map(|j| entry(i, j)));
        }
        Self { rows, columns, entries }
    }

    /// The matrix with these rows.
    ///
    /// # Panics
    /// If a row does not have `columns` entries.
    pub fn from_rows(columns: usize, rows: Vec<Vec<Element>>) -> Self {
        assert!(rows.iter().all(|row| row.len() == columns), "every row must have {columns} entries");
        let mut matrix =
            Self { rows: rows.len(), columns, entries: Vec::with_capacity(rows.len() * columns) };
        rows.into_iter().for_each(|mut row| matrix.entries.append(&mut row));
        matrix
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// Row `i`.
    #[inline]
    pub fn row(&self, i: usize) -> &[Element] {
        &self.entries[i * self.columns..(i + 1) * self.columns]
    }

    /// The transpose.
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[(j, i)].clone())
    }

    fn size(&self) -> usize {
        assert_eq!(self.rows, self.columns, "the matrix must be square");
        self.rows
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = Element;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &Element {
        &self.row(i)[j]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut Element {
        &mut self.entries[i * self.columns..(i + 1) * self.columns][j]
    }
}

/// Linear algebra over a field. Matrices act on columns.
///
/// # Panics
/// Every method panics if the shapes of its arguments do not fit.
///
/// ```
/// let field = ff::Field::prime(7)?;
/// let m = ff::Matrix::from_fn(2, 3, |i, j| field.from_u64((3 * i + j) as u64));
/// assert_eq!(field.matrices().kernel(&m), [[1, -2, 1].map(|c| field.integer(c))]);
/// # Ok::<(), ff::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Matrices<'a> {
    field: &'a Field,
}

impl Field {
    /// Linear algebra over this field.
    #[inline]
    pub fn matrices(&self) -> Matrices<'_> {
        Matrices { field: self }
    }
}

impl Matrices<'_> {
    fn entrywise(self, a: &Matrix, b: &Matrix, op: fn(&Field, &Element, &Element) -> Element) -> Matrix {
        assert_eq!((a.rows, a.columns), (b.rows, b.columns), "the shapes differ");
        Matrix::from_fn(a.rows, a.columns, |i, j| op(self.field, &a[(i, j)], &b[(i, j)]))
    }

    /// a + b.
    pub fn add(self, a: &Matrix, b: &Matrix) -> Matrix {
        self.entrywise(a, b, Field::add)
    }

    /// a - b.
    pub fn sub(self, a: &Matrix, b: &Matrix) -> Matrix {
        self.entrywise(a, b, Field::sub)
    }

    /// a b.
    pub fn mul(self, a: &Matrix, b: &Matrix) -> Matrix {
        assert_eq!(a.columns, b.rows, "the shapes do not compose");
        with_products!(self.field, ring => {
            let column = |j| (0..b.rows).map(|i| ring.prepare(&b[(i, j)])).collect::<Vec<_>>();
            let columns: Vec<_> = (0..b.columns).map(column).collect();
            let mut entries = Vec::with_capacity(a.rows * b.columns);
            for i in 0..a.rows {
                let row = ring.prepare_all(a.row(i));
                entries.extend(columns.iter().map(|column| Products::dot(ring, row.iter().zip(column))));
            }
            Matrix { rows: a.rows, columns: b.columns, entries }
        })
    }

    /// m v.
    pub fn apply(self, m: &Matrix, v: &[Element]) -> Vec<Element> {
        self.mul(m, &Matrix { rows: v.len(), columns: 1, entries: v.to_vec() }).entries
    }
}
