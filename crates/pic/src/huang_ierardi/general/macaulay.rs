//! From a Macaulay matrix to a univariate representation of the solutions.

use ff::{Field, Matrix, Poly};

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
        let (start, length) = (ideal.len(), spanning.len());
        let forms = [ideal, spanning, shifted, wanted].into_iter().flatten().collect::<Vec<_>>();
        let matrix = Matrix::from_rows(forms[0].len(), forms).transpose();
        let (reduced, pivots) = field.matrices().echelon(&matrix);
        let rank = pivots.partition_point(|&pivot| pivot < start);
        let basis = &pivots[rank..];
        if pivots.len() != dimension || basis.len() != count || basis[count - 1] >= start + length {
            return None;
        }
        let multiplication =
            Matrix::from_fn(count, count, |i, j| reduced[(rank + i, basis[j] + length)].clone());
        let class = |j: usize| (rank..dimension).map(|i| reduced[(i, j)].clone()).collect();
        Some((multiplication, (start + 2 * length..reduced.columns()).map(class).collect()))
    }
}
