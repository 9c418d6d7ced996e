//! Row vectors over `F[t]`.

use ff::{Element, Embedding, Field, Poly};

/// The non-zero entries of a row, by increasing index.
pub(crate) type Sparse = Vec<(usize, Poly)>;

/// Up to this length of the shorter factor, products are accumulated in place.
const SCHOOLBOOK: usize = 4;

/// `sum += a * terms`, entry by entry.
pub(crate) fn add_scaled(field: &Field, sum: &mut [Element], a: &Element, terms: &[Element]) {
    if a.is_zero() {
        return;
    }
    if field.is_one(a) {
        return sum.iter_mut().zip(terms).for_each(|(s, b)| field.add_assign(s, b));
    }
    for (s, b) in sum.iter_mut().zip(terms) {
        if !b.is_zero() {
            field.add_assign(s, &field.mul(a, b));
        }
    }
}

/// `sum += a * b` on coefficient lists.
pub(crate) fn add_product(field: &Field, sum: &mut Vec<Element>, a: &Poly, b: &Poly) {
    let (mut short, mut long) = (a.coefficients(), b.coefficients());
    if short.len() > long.len() {
        std::mem::swap(&mut short, &mut long);
    }
    if short.is_empty() {
        return;
    }
    let length = short.len() + long.len() - 1;
    if sum.len() < length {
        sum.resize(length, field.zero());
    }
    if short.len() <= SCHOOLBOOK {
        for (i, c) in short.iter().enumerate() {
            add_scaled(field, &mut sum[i..], c, long);
        }
    } else {
        for (s, c) in sum.iter_mut().zip(field.polys().mul(a, b).coefficients()) {
            field.add_assign(s, c);
        }
    }
}

/// `row += c t^shift other`.
pub(crate) fn add_multiple(field: &Field, row: &mut [Poly], c: &Element, shift: usize, other: &[Poly]) {
    for (entry, term) in row.iter_mut().zip(other).filter(|(_, term)| !term.is_zero()) {
        let mut sum = std::mem::take(entry).into_coefficients();
        sum.resize(sum.len().max(shift + term.coefficients().len()), field.zero());
        add_scaled(field, &mut sum[shift..], c, term.coefficients());
        *entry = Poly::new(sum);
    }
}

/// A row that is being summed.
pub(crate) struct RowSum<'a> {
    field: &'a Field,
    entries: Vec<Vec<Element>>,
    /// Includes the indices of the entries that are not empty.
    touched: Vec<usize>,
}

impl<'a> RowSum<'a> {
    pub(crate) fn new(field: &'a Field, width: usize) -> Self {
        Self { field, entries: vec![Vec::new(); width], touched: Vec::new() }
    }

    pub(crate) fn add(&mut self, index: usize, a: &Poly, b: &Poly) {
        if self.entries[index].is_empty() && !b.is_zero() {
            self.touched.push(index);
        }
        add_product(self.field, &mut self.entries[index], a, b);
    }

    pub(crate) fn add_row(&mut self, factor: &Poly, row: &[Poly]) {
        if !factor.is_zero() {
            row.iter().enumerate().for_each(|(k, c)| self.add(k, factor, c));
        }
    }

    pub(crate) fn add_sparse(&mut self, factor: &Poly, row: &[(usize, Poly)]) {
        if !factor.is_zero() {
            row.iter().for_each(|(k, c)| self.add(*k, factor, c));
        }
    }

    /// Returns the sum and starts a new one.
    pub(crate) fn take(&mut self) -> Vec<Poly> {
        self.touched.clear();
        self.entries.iter_mut().map(|entry| Poly::new(std::mem::take(entry))).collect()
    }

    /// Returns the sum and starts a new one.
    pub(crate) fn take_sparse(&mut self) -> Sparse {
        let mut row = Sparse::with_capacity(self.touched.len());
        self.touched.sort_unstable();
        for k in self.touched.drain(..) {
            let entry = &mut self.entries[k];
            if let Some(last) = entry.iter().rposition(|c| !c.is_zero()) {
                row.push((k, Poly::new(entry[..=last].to_vec())));
            }
            entry.clear();
        }
        row
    }
}

/// The sum of the `coefficients[i] * rows[i]`; `rows` is not empty.
pub(crate) fn combine(field: &Field, coefficients: &[Poly], rows: &[Vec<Poly>]) -> Vec<Poly> {
    let mut sum = RowSum::new(field, rows[0].len());
    coefficients.iter().zip(rows).for_each(|(c, row)| sum.add_row(c, row));
    sum.take()
}

/// The row of the given width whose only entry is `entry`, at `index`.
pub(crate) fn single(width: usize, index: usize, entry: Poly) -> Vec<Poly> {
    let mut row = vec![Poly::zero(); width];
    row[index] = entry;
    row
}

pub(crate) fn identity(field: &Field, size: usize) -> Vec<Vec<Poly>> {
    (0..size).map(|i| single(size, i, field.polys().one())).collect()
}

pub(crate) fn sparse(row: &[Poly]) -> Sparse {
    row.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(k, c)| (k, c.clone())).collect()
}

pub(crate) fn scale(field: &Field, row: &[Poly], factor: &Poly) -> Vec<Poly> {
    row.iter().map(|c| field.polys().mul(c, factor)).collect()
}

pub(crate) fn map(embedding: &Embedding, row: &[Poly]) -> Vec<Poly> {
    row.iter().map(|c| embedding.map_poly(c)).collect()
}

/// The quotient of a division that is known to be exact.
pub(crate) fn quotient(field: &Field, a: &Poly, b: &Poly) -> Poly {
    field.polys().div_exact(a, b).expect("the division is exact")
}

/// The monic greatest common divisor of the entries.
pub(crate) fn content<'a>(field: &Field, entries: impl IntoIterator<Item = &'a Poly>) -> Poly {
    let mut gcd = Poly::zero();
    for entry in entries.into_iter().filter(|c| !c.is_zero()) {
        gcd = field.polys().gcd(&gcd, entry);
        if gcd.degree() == Some(0) {
            break;
        }
    }
    gcd
}

/// Divides a non-zero row by the largest possible power of `prime`, and returns the exponent.
pub(crate) fn strip(field: &Field, row: &mut Vec<Poly>, prime: &Poly) -> i64 {
    let mut exponent = 0;
    while let Some(divided) = row.iter().map(|c| field.polys().div_exact(c, prime)).collect() {
        *row = divided;
        exponent += 1;
    }
    exponent
}

/// The degree of a polynomial, with 0 for the zero polynomial.
pub(crate) fn degree(f: &Poly) -> usize {
    f.degree().unwrap_or(0)
}

/// The largest `deg(row[k]) + shifts[k]` and the last `k` that attains it, over the shifted columns.
pub(crate) fn pivot(row: &[Poly], shifts: &[usize]) -> Option<(usize, usize)> {
    row.iter().zip(shifts).enumerate().filter_map(|(k, (c, shift))| Some((c.degree()? + shift, k))).max()
}
