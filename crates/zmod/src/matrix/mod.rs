//! Matrices over `Z/n`, stored by rows, and the eliminations that everything else rests on.

mod accumulator;
mod charpoly;
mod echelon;
mod quotient;
mod solve;
mod vector;

pub(crate) use accumulator::Accumulator;
pub(crate) use echelon::Echelon;
pub(crate) use quotient::Quotient;
use vector::Outline;
pub(crate) use vector::Vector;

use crate::Modulus;

/// A matrix of reduced residues. It knows nothing of the modules it may stand between.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Matrix {
    pub columns: usize,
    pub rows: Vec<Vector>,
}

impl Matrix {
    pub(crate) fn new(columns: usize, rows: impl IntoIterator<Item = Vector>) -> Self {
        Self { columns, rows: rows.into_iter().collect() }
    }

    pub(crate) fn zero(rows: usize, columns: usize) -> Self {
        Self { columns, rows: vec![Vector::default(); rows] }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.rows.iter().all(Vector::is_zero)
    }

    /// The non-zero entries as (row, column, value), row by row.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, usize, u64)> + '_ {
        self.rows.iter().enumerate().flat_map(|(i, row)| row.iter().map(move |(j, x)| (i, j, x)))
    }

    /// Applies `f(row, column, entry)` to the non-zero entries.
    pub(crate) fn map(&self, f: impl Fn(usize, usize, u64) -> u64) -> Self {
        let rows = self.rows.iter().enumerate().map(|(i, row)| row.map(|j, x| f(i, j, x)));
        Self::new(self.columns, rows)
    }

    pub(crate) fn transpose(&self) -> Self {
        let mut outlines = vec![Outline::default(); self.columns];
        self.entries().for_each(|(i, j, x)| outlines[j].record(i, x));
        let mut transpose = Self::new(self.rows.len(), outlines.into_iter().map(Outline::allocate));
        self.entries().for_each(|(i, j, x)| transpose.rows[j].put(i, x));
        transpose
    }

    pub(crate) fn mul(&self, right: &Self, modulus: Modulus) -> Self {
        assert_eq!(self.columns, right.rows.len(), "mismatched shapes");
        let mut sum = Accumulator::new(modulus, right.columns);
        let product = |row: &Vector| match row {
            Vector::Sparse(entries) if matches!(entries[..], [(_, 1)]) => right.rows[entries[0].0].clone(),
            _ => {
                row.iter().for_each(|(k, c)| sum.add(c, &right.rows[k]));
                sum.take()
            }
        };
        Self::new(right.columns, self.rows.iter().map(product))
    }

    /// The product with a column, whose entries need not be reduced.
    pub(crate) fn apply(&self, v: &[u64], modulus: Modulus) -> Vec<u64> {
        assert_eq!(v.len(), self.columns, "wrong number of coordinates");
        let fits = accumulator::capacity(modulus) >= v.len() as u64 && v.iter().all(|&x| x < modulus.get());
        let dot = |row: &Vector| match row {
            Vector::Narrow(start, run) if fits => {
                let products = run.iter().zip(&v[*start..]);
                let products = products.map(|(&x, &y)| u64::from(x) * u64::from(y as u32));
                modulus.residue(products.fold(0, u64::wrapping_add))
            }
            _ if fits => modulus.residue(row.iter().map(|(j, x)| x * v[j]).sum()),
            _ => row.iter().fold(0, |sum, (j, x)| modulus.add(sum, modulus.mul(x, v[j]))),
        };
        self.rows.iter().map(dot).collect()
    }

    /// The matrix `self + c other`, for a reduced `c`.
    pub(crate) fn add_multiple(&self, c: u64, other: &Self, modulus: Modulus) -> Self {
        let mut sum = Accumulator::new(modulus, self.columns);
        let rows = self.rows.iter().zip(&other.rows).map(|(a, b)| {
            sum.add(1, a);
            sum.add(c, b);
            sum.take()
        });
        Self::new(self.columns, rows)
    }
}
