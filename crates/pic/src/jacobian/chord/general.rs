//! The chord of two divisors on any curve, as the kernel of a matrix with 2g rows.

use ff::{Element, Field, Matrix, Poly};
use rand::Rng;

use crate::jacobian::effective::{Effective, Section};
use crate::jacobian::model::Tables;
use crate::poly_matrix::{PolyMap, padded};

/// The linear conditions for vanishing on a divisor.
///
/// Their unknowns are the 2g + 1 global sections, and one more with a pole at infinity: Σ ξ_i x^(a_i + 1) b_i for
/// fixed random ξ. The second solution that it brings reveals the residual divisor.
pub(crate) struct Conditions {
    pub(crate) extra: Vec<Element>,
    connection: PolyMap,
}

/// A chord, and a section of N(∞) that vanishes on the same 2g points, less its fixed polar part.
pub(crate) struct Pencil {
    pub(crate) section: Section,
    pub(crate) companion: Section,
}

impl Conditions {
    pub(crate) fn new(field: &Field, tables: &Tables, rng: &mut impl Rng) -> Self {
        let extra = (0..tables.degree()).map(|_| field.random(rng)).collect();
        Self { extra, connection: PolyMap::new(field, &tables.connection, tables.genus) }
    }

    /// A matrix with 2g + 2 columns that is zero, for the other methods to fill.
    pub(crate) fn blank(field: &Field, tables: &Tables) -> Matrix {
        Matrix::zero(field, 2 * tables.genus, 2 * tables.genus + 2)
    }

    pub(crate) fn pencil(&self, field: &Field, tables: &Tables, pair: [&Effective; 2]) -> Option<Pencil> {
        let mut matrix = Self::blank(field, tables);
        self.vanish(field, tables, pair[0], &mut matrix, 0);
        if pair[0].equals(pair[1], field) {
            self.touch(field, tables, pair[0], &mut matrix, tables.genus);
        } else {
            self.vanish(field, tables, pair[1], &mut matrix, tables.genus);
        }
        Self::solve(field, &matrix)
    }

    /// Writes the conditions for vanishing on a divisor, from a row on.
    pub(crate) fn vanish(
        &self,
        field: &Field,
        tables: &Tables,
        on: &Effective,
        matrix: &mut Matrix,
        row: usize,
    ) {
        let count = |i: usize| (tables.twists[i] + 2) as usize;
        self.write(field, tables, on.degree(), matrix, row, |i| on.multiples(field, &on.v[i], count(i)));
    }

    /// Writes the conditions for the derivative to vanish. Where x is no local parameter they are trivial, so
    /// that the rank drops.
    fn touch(&self, field: &Field, tables: &Tables, on: &Effective, matrix: &mut Matrix, row: usize) {
        let (ring, degree) = (field.polys(), on.degree());
        let derivatives = self.connection.apply(field, &on.v);
        let poles = ring.rem(&tables.poles, &on.u);
        self.write(field, tables, degree, matrix, row, |i| {
            // (x f)' = x f' + f, all times the denominator of the connection.
            let values =
                on.multiples(field, &ring.mul_mod(&poles, &on.v[i], &on.u), (tables.twists[i] + 1) as usize);
            let mut residues: Vec<_> = padded(field, &ring.rem(&derivatives[i], &on.u), degree).collect();
            for value in values.chunks(degree) {
                let start = residues.len();
                on.push_times_x(field, &mut residues);
                residues[start..].iter_mut().zip(value).for_each(|(r, v)| field.add_assign(r, v));
            }
            residues
        });
    }

    /// Writes `height` rows from `values(i)`, the columns of x^j b_i for j up to a_i + 1, one after another.
    pub(crate) fn write(
        &self,
        field: &Field,
        tables: &Tables,
        height: usize,
        matrix: &mut Matrix,
        row: usize,
        values: impl Fn(usize) -> Vec<Element>,
    ) {
        let (mut column, last) = (0, 2 * tables.genus + 1);
        for (i, &a) in tables.twists.iter().enumerate() {
            let mut values = values(i).into_iter();
            for _ in 0..=a {
                (row..row + height).zip(&mut values).for_each(|(r, value)| matrix[(r, column)] = value);
                column += 1;
            }
            for (r, value) in (row..row + height).zip(values) {
                field.add_assign(&mut matrix[(r, last)], &field.mul(&value, &self.extra[i]));
            }
        }
    }

    /// The solutions, if the conditions on global sections are independent.
    pub(crate) fn solve(field: &Field, matrix: &Matrix) -> Option<Pencil> {
        // In the basis from the reduced echelon form, the last column is free exactly when it has a 1 here.
        let [mut section, mut companion] = <[_; 2]>::try_from(field.matrices().kernel(matrix)).ok()?;
        let independent = section.pop()?.is_zero() && field.is_one(&companion.pop()?);
        independent.then_some(Pencil { section, companion })
    }

    /// The polynomials c_i with companion = Σ c_i b_i, polar part included.
    pub(crate) fn companion(&self, tables: &Tables, pencil: &Pencil) -> Vec<Poly> {
        let mut rest = pencil.companion.iter().cloned();
        let component = |(&a, top): (&i64, &Element)| {
            Poly::new(rest.by_ref().take((a + 1) as usize).chain([top.clone()]).collect())
        };
        tables.twists.iter().zip(&self.extra).map(component).collect()
    }
}
