//! From a Macaulay matrix to a univariate representation of the solutions.

use ff::{Field, Matrix, Poly};
use rayon::prelude::*;

use super::grid::Values;

/// One graded piece of a zero-dimensional system, with every form given by its values.
pub(super) struct Macaulay {
    /// Multiples of the equations that span the ideal in this degree.
    pub(super) ideal: Vec<Values>,
    /// Forms that span the quotient.
    pub(super) spanning: Vec<Values>,
    /// The same forms times a function Y.
    pub(super) shifted: Vec<Values>,
    /// Forms whose ratios at the solutions are wanted.
    pub(super) wanted: Vec<Values>,
}

impl Macaulay {
    /// The polynomial whose roots are the values of Y at the solutions, and the wanted forms over the first of
    /// them, as polynomials in Y.
    ///
    /// The forms lie in a space of the given dimension, and there are `count` solutions. The result is `None`
    /// unless the ranks prove that the values determine the forms, that everything spans what it should, and that
    /// Y separates the solutions.
    pub(super) fn solve(self, field: &Field, dimension: usize, count: usize) -> Option<(Poly, Vec<Poly>)> {
        let (multiplication, wanted) = self.quotient(field, dimension, count)?;
        let matrices = field.matrices();
        let powers =
            std::iter::successors(Some(wanted[0].clone()), |v| Some(matrices.apply(&multiplication, v)));
        let krylov =
            Matrix::from_rows(count, powers.take(count + 1).chain(wanted.clone()).collect()).transpose();
        let (reduced, pivots) = matrices.echelon(&krylov);
        if !pivots.into_iter().eq(0..count) {
            return None;
        }
        let column = |j: usize| Poly::new((0..count).map(|i| reduced[(i, j)].clone()).collect());
        let equation = field.polys().sub(&field.polys().monomial(field.one(), count), &column(count));
        Some((equation, (count + 1..reduced.columns()).map(column).collect()))
    }

    /// The matrix of Y and the wanted forms, in a basis of the quotient.
    fn quotient(self, field: &Field, dimension: usize, count: usize) -> Option<(Matrix, Vec<Values>)> {
        let Self { ideal, spanning, shifted, wanted } = self;
        let length = spanning.len();
        let residues = reduce(field, ideal, dimension - count, [spanning, shifted, wanted])?;
        let (reduced, basis) = field.matrices().echelon(&residues);
        if basis.len() != count || basis[count - 1] >= length {
            return None;
        }
        let multiplication = Matrix::from_fn(count, count, |i, j| reduced[(i, basis[j] + length)].clone());
        let class = |j: usize| (0..count).map(|i| reduced[(i, j)].clone()).collect();
        Some((multiplication, (2 * length..reduced.columns()).map(class).collect()))
    }
}

/// The normal forms modulo the ideal, in columns, if it has the given rank.
fn reduce(field: &Field, ideal: Vec<Values>, rank: usize, forms: [Vec<Values>; 3]) -> Option<Matrix> {
    /// The forms that one task reduces.
    const BATCH: usize = 64;
    let (matrices, size) = (field.matrices(), ideal.first()?.len());
    let (reduced, pivots) = matrices.echelon(&Matrix::from_rows(size, ideal));
    if pivots.len() != rank {
        return None;
    }
    let free: Vec<_> = (0..size).filter(|j| pivots.binary_search(j).is_err()).collect();
    let tails = Matrix::from_fn(rank, free.len(), |i, j| reduced[(i, free[j])].clone());
    drop(reduced);
    let residues = |batch: Vec<Values>| {
        let part = |columns: &[usize]| {
            Matrix::from_fn(batch.len(), columns.len(), |i, j| batch[i][columns[j]].clone())
        };
        matrices.sub(&part(&free), &matrices.mul(&part(&pivots), &tails))
    };
    let forms: Vec<_> = forms.into_iter().flatten().collect();
    let count = forms.len();
    let batches: Vec<_> = forms.into_par_iter().chunks(BATCH).map(residues).collect();
    Some(Matrix::from_fn(free.len(), count, |i, j| batches[j / BATCH][(j % BATCH, i)].clone()))
}
