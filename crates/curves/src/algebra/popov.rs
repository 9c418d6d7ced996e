//! Weak Popov reduction over `F[t]`, and the determinants and linear systems that it solves.
//!
//! T. Mulders and A. Storjohann, *On lattice reduction for polynomial matrices*, 2003.

use ff::{Element, Field, Poly};

use super::rows::{self, pivot};

/// Rows with distinct pivots. Columns beyond the shifted ones are carried along.
pub(crate) struct WeakPopov<'a> {
    field: &'a Field,
    shifts: Vec<usize>,
    rows: Vec<Vec<Poly>>,
    /// For each column, the row whose pivot lies there.
    owners: Vec<Option<usize>>,
}

impl<'a> WeakPopov<'a> {
    pub(crate) fn new(field: &'a Field, shifts: &[usize]) -> Self {
        Self { field, shifts: shifts.to_vec(), rows: Vec::new(), owners: vec![None; shifts.len()] }
    }

    pub(crate) fn rows(&self) -> &[Vec<Poly>] {
        &self.rows
    }

    /// Adds a row. If it depends on the others, returns the index of a row that has become zero on the
    /// shifted columns. A row gives way only to one of smaller degree.
    pub(crate) fn insert(&mut self, row: Vec<Poly>) -> Option<usize> {
        self.rows.push(row);
        self.settle(self.rows.len() - 1)
    }

    fn settle(&mut self, mut moving: usize) -> Option<usize> {
        while let Some((_, column)) = pivot(&self.rows[moving], &self.shifts) {
            let Some(mut owner) = self.owners[column] else {
                self.owners[column] = Some(moving);
                return None;
            };
            if self.rows[moving][column].degree() < self.rows[owner][column].degree() {
                std::mem::swap(&mut moving, &mut owner);
                self.owners[column] = Some(owner);
            }
            let mut row = std::mem::take(&mut self.rows[moving]);
            cancel_leading_term(self.field, &mut row, &self.rows[owner], column);
            self.rows[moving] = row;
        }
        Some(moving)
    }

    /// The coefficients that express `row` in the rows, if it lies in their span.
    pub(crate) fn coordinates(&self, mut row: Vec<Poly>) -> Option<Vec<Poly>> {
        let ring = self.field.polys();
        let mut coordinates = vec![Poly::zero(); self.rows.len()];
        while let Some((_, column)) = pivot(&row, &self.shifts) {
            let owner = self.owners[column]?;
            if row[column].degree() < self.rows[owner][column].degree() {
                return None;
            }
            let (c, power) = cancel_leading_term(self.field, &mut row, &self.rows[owner], column);
            coordinates[owner] = ring.add(&coordinates[owner], &ring.monomial(c, power));
        }
        Some(coordinates)
    }
}

/// Subtracts the multiple `c t^k other` that lowers the degree of `row[column]`, and returns `(c, k)`.
fn cancel_leading_term(field: &Field, row: &mut [Poly], other: &[Poly], column: usize) -> (Element, usize) {
    let (a, b) = (&row[column], &other[column]);
    let power = rows::degree(a) - rows::degree(b);
    let c = field.div(&a.coefficients()[rows::degree(a)], &b.coefficients()[rows::degree(b)]);
    let c = c.expect("a pivot is not zero");
    rows::add_multiple(field, row, &field.neg(&c), power, other);
    (c, power)
}

/// The determinant of a square matrix that is not empty.
pub(crate) fn determinant(field: &Field, matrix: Vec<Vec<Poly>>) -> Poly {
    let (ring, size) = (field.polys(), matrix.len());
    if let [a, b] = &matrix[..] {
        return ring.sub(&ring.mul(&a[0], &b[1]), &ring.mul(&a[1], &b[0]));
    }
    let mut form = WeakPopov::new(field, &vec![0; size - 1]);
    let mut vanished: Vec<usize> = matrix.into_iter().filter_map(|row| form.insert(row)).collect();
    if vanished.len() > 1 {
        return Poly::zero();
    }
    // Giving up one column after another makes the matrix triangular up to the order of its rows.
    let mut product = form.rows[vanished[0]][size - 1].clone();
    while let Some(Some(displaced)) = form.owners.pop() {
        form.shifts.pop();
        let column = form.shifts.len();
        form.rows.iter_mut().for_each(|row| row.truncate(column + 1));
        let row = form.settle(displaced).expect("there are more rows than columns");
        product = ring.mul(&product, &form.rows[row][column]);
        vanished.push(row);
    }
    let inversions: usize =
        (0..size).map(|i| vanished[..i].iter().filter(|&&r| r < vanished[i]).count()).sum();
    if inversions.is_multiple_of(2) { product } else { ring.neg(&product) }
}

/// Finds the first linear dependence over `F(t)` in a sequence of rows.
pub(crate) struct Dependence<'a>(WeakPopov<'a>);

impl<'a> Dependence<'a> {
    pub(crate) fn new(field: &'a Field, width: usize) -> Self {
        Self(WeakPopov::new(field, &vec![0; width]))
    }

    /// Appends a row. If it depends on the earlier ones, returns the coefficients of the relation, after
    /// which no more rows may be appended.
    pub(crate) fn push(&mut self, mut row: Vec<Poly>) -> Option<Vec<Poly>> {
        let (width, count) = (row.len(), self.0.rows.len());
        row.extend(rows::single(width + 1, count, self.0.field.polys().one()));
        let zero = self.0.insert(row)?;
        Some(self.0.rows[zero][width..=width + count].to_vec())
    }
}

/// Writes `target` in the independent `rows` over `F(t)`, as numerators and a denominator.
pub(crate) fn solve(field: &Field, rows: Vec<Vec<Poly>>, target: Vec<Poly>) -> Option<(Vec<Poly>, Poly)> {
    let mut dependence = Dependence::new(field, target.len());
    if rows.into_iter().any(|row| dependence.push(row).is_some()) {
        return None;
    }
    let mut relation = dependence.push(target)?;
    let denominator = field.polys().neg(&relation.pop()?);
    Some((relation, denominator))
}
