//! Recognising functions from their power series.
//!
//! A function with at most `n` poles is determined by more than `n / deg P` terms at a place `P`.

use ff::{Element, Matrix, Poly};

use crate::algebra::residue;
use crate::algebra::series::Series;
use crate::{Curve, Function, Place};

/// A place and a precision that tell apart the functions of a Riemann-Roch space.
pub(crate) struct Window<'a> {
    place: &'a Place,
    pub(crate) series: Series<'a>,
}

impl<'a> Window<'a> {
    /// The window for spaces of the given degree, which do not have `place` as a pole.
    pub(crate) fn new(place: &'a Place, degree: usize) -> Self {
        Self { place, series: Series { field: place.field(), precision: degree / place.degree() + 1 } }
    }

    pub(crate) fn expand(&self, curve: &Curve, f: &Function) -> Poly {
        curve.taylor(f, self.place, self.series.precision)
    }

    /// The reduced echelon form over the constants of the matrix whose columns are the series.
    pub(crate) fn echelon<'b>(&self, columns: impl IntoIterator<Item = &'b Poly>) -> (Matrix, Vec<usize>) {
        let constants = self.place.residue_field();
        let flatten = |f: &Poly| match self.place.degree() {
            1 => self.series.terms(f),
            _ => self.series.terms(f).iter().flat_map(|c| residue::coordinates(constants, c)).collect(),
        };
        let height = self.series.precision * self.place.degree();
        let matrix = Matrix::from_rows(height, columns.into_iter().map(flatten).collect()).transpose();
        constants.source().matrices().echelon(&matrix)
    }

    /// The coordinates of the targets in an independent family, if they all lie in its span.
    pub(crate) fn coordinates(&self, basis: &[Poly], targets: &[Poly]) -> Option<Vec<Vec<Element>>> {
        let (form, pivots) = self.echelon(basis.iter().chain(targets));
        let column = |j| (0..basis.len()).map(|i| form[(i, basis.len() + j)].clone()).collect();
        pivots.iter().copied().eq(0..basis.len()).then(|| (0..targets.len()).map(column).collect())
    }
}

/// The series of the `t^j w_i` up to some degree `j + e_i`, by increasing degree.
pub(crate) struct Monomials {
    pub(crate) series: Vec<Poly>,
    /// The index `i` and the degree of each.
    labels: Vec<(usize, usize)>,
    rank: usize,
}

impl Monomials {
    pub(crate) fn new(ring: Series<'_>, t: &Poly, basis: &[Poly], degrees: &[usize], bound: usize) -> Self {
        let (mut current, mut series, mut labels) = (basis.to_vec(), Vec::new(), Vec::new());
        for degree in 0..=bound {
            for (i, w) in current.iter_mut().enumerate().filter(|(i, _)| degrees[*i] <= degree) {
                let next = ring.mul(w, t);
                series.push(std::mem::replace(w, next));
                labels.push((i, degree));
            }
        }
        Self { series, labels, rank: basis.len() }
    }

    /// How many have at most the given degree.
    pub(crate) fn count(&self, degree: usize) -> usize {
        self.labels.partition_point(|&(_, e)| e <= degree)
    }

    /// Writes series of the span in the basis `w`.
    pub(crate) fn recognise(&self, window: &Window<'_>, targets: &[Poly]) -> Option<Vec<Vec<Poly>>> {
        let collect = |coordinates: Vec<Element>| {
            let mut row = vec![Vec::new(); self.rank];
            self.labels.iter().zip(coordinates).for_each(|(&(i, _), c)| row[i].push(c));
            row.into_iter().map(Poly::new).collect()
        };
        Some(window.coordinates(&self.series, targets)?.into_iter().map(collect).collect())
    }
}

impl Curve {
    /// The basis of `L(bound poles(t))` at a finite place.
    pub(crate) fn monomials(&self, window: &Window<'_>, bound: usize) -> Monomials {
        let expansion = window.place.expansion(window.series.precision);
        Monomials::new(window.series, &expansion.abscissa, &expansion.basis, self.basis_degrees(), bound)
    }
}
