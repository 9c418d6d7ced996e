//! Gaussian elimination one vector at a time.

use ff::{Element, Field};

use super::rows::add_scaled;

/// The span of the vectors inserted so far.
pub(crate) struct Span<'a> {
    field: &'a Field,
    width: usize,
    /// Each row has the entry 1 at its pivot, and may go on past `width` with a record of its origin.
    rows: Vec<(usize, Vec<Element>)>,
}

impl<'a> Span<'a> {
    pub(crate) fn new(field: &'a Field, width: usize) -> Self {
        Self { field, width, rows: Vec::new() }
    }

    pub(crate) fn dimension(&self) -> usize {
        self.rows.len()
    }

    fn reduce(&self, vector: &mut [Element]) {
        for (pivot, row) in &self.rows {
            let c = self.field.neg(&vector[*pivot]);
            add_scaled(self.field, &mut vector[*pivot..], &c, &row[*pivot..]);
        }
    }

    /// Keeps a reduced vector, or returns it if it is zero.
    fn keep(&mut self, vector: Vec<Element>) -> Option<Vec<Element>> {
        let Some(pivot) = vector[..self.width].iter().position(|c| !c.is_zero()) else {
            return Some(vector);
        };
        let inverse = self.field.inv(&vector[pivot]).expect("a pivot is not zero");
        self.rows.push((pivot, vector.iter().map(|c| self.field.mul(c, &inverse)).collect()));
        None
    }

    /// Inserts a vector, and says whether the span grew.
    pub(crate) fn insert(&mut self, mut vector: Vec<Element>) -> bool {
        self.reduce(&mut vector);
        self.keep(vector).is_none()
    }

    /// Inserts a vector `v`, unless `v + sum c_i v_i = 0` for the vectors `v_i` that this method has
    /// inserted: then it returns the `c_i`.
    pub(crate) fn relation(&mut self, mut vector: Vec<Element>) -> Option<Vec<Element>> {
        let length = self.width + self.rows.len();
        vector.resize(length, self.field.zero());
        vector.push(self.field.one());
        self.reduce(&mut vector);
        self.keep(vector).map(|zero| zero[self.width..length].to_vec())
    }

    /// The coordinates of `vector` in the vectors inserted by [`Self::relation`].
    pub(crate) fn coordinates(&self, mut vector: Vec<Element>) -> Option<Vec<Element>> {
        vector.resize(self.width + self.rows.len(), self.field.zero());
        self.reduce(&mut vector);
        let (remainder, record) = vector.split_at(self.width);
        remainder.iter().all(Element::is_zero).then(|| record.iter().map(|c| self.field.neg(c)).collect())
    }
}

/// The sum of the `coefficients[i] * vectors[i]`; `vectors` is not empty.
pub(crate) fn combine(field: &Field, coefficients: &[Element], vectors: &[Vec<Element>]) -> Vec<Element> {
    let mut sum = vec![field.zero(); vectors[0].len()];
    coefficients.iter().zip(vectors).for_each(|(c, v)| add_scaled(field, &mut sum, c, v));
    sum
}

pub(crate) fn dot<'a>(field: &Field, pairs: impl IntoIterator<Item = (&'a Element, &'a Element)>) -> Element {
    let mut sum = field.zero();
    for (a, b) in pairs.into_iter().filter(|(a, b)| !a.is_zero() && !b.is_zero()) {
        field.add_assign(&mut sum, &field.mul(a, b));
    }
    sum
}

/// The reduced echelon basis of the span of `vectors`, each with its pivot.
pub(crate) fn echelon(field: &Field, width: usize, vectors: Vec<Vec<Element>>) -> Vec<(usize, Vec<Element>)> {
    let (form, pivots) = field.matrices().echelon(&ff::Matrix::from_rows(width, vectors));
    pivots.into_iter().enumerate().map(|(i, pivot)| (pivot, form.row(i).to_vec())).collect()
}

/// A basis of the linear relations among `vectors`, which is not empty.
pub(crate) fn relations(field: &Field, vectors: Vec<Vec<Element>>) -> Vec<Vec<Element>> {
    field.matrices().kernel(&ff::Matrix::from_rows(vectors[0].len(), vectors).transpose())
}
