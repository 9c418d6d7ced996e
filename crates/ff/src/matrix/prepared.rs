//! A fixed matrix that is applied many times.

use crate::{Element, Matrices, Matrix, Prepared};

/// A matrix in the form in which [`Matrices::apply_prepared`] applies it fastest.
#[derive(Clone, Debug)]
pub struct PreparedMatrix {
    rows: Vec<Row>,
    /// For each column, whether it has an entry outside the prime field.
    general: Vec<bool>,
}

/// The non-zero entries of a row, by column.
#[derive(Clone, Debug, Default)]
struct Row {
    scalars: Vec<(usize, u64)>,
    others: Vec<(usize, Prepared)>,
}

impl Matrices<'_> {
    /// Drops the zeros of `m`, sets its entries in the prime field apart, and transforms the others.
    pub fn prepare(self, m: &Matrix) -> PreparedMatrix {
        let mut prepared =
            PreparedMatrix { rows: vec![Row::default(); m.rows], general: vec![false; m.columns] };
        for (i, row) in prepared.rows.iter_mut().enumerate() {
            for (j, entry) in m.row(i).iter().enumerate() {
                match self.field.to_u64(entry) {
                    Some(0) => {}
                    Some(c) => row.scalars.push((j, c)),
                    None => {
                        row.others.push((j, self.field.prepare(entry)));
                        prepared.general[j] = true;
                    }
                }
            }
        }
        prepared
    }

    /// m v, for a matrix prepared over this field.
    pub fn apply_prepared(self, m: &PreparedMatrix, v: &[Element]) -> Vec<Element> {
        assert_eq!(m.general.len(), v.len(), "the shapes do not compose");
        let field = self.field;
        if field.degree() == 1 && field.characteristic() >> 16 == 0 {
            let entry = |row: &Row| field.from_u64(row.scalars.iter().map(|&(j, c)| c * v[j].word()).sum());
            return m.rows.iter().map(entry).collect();
        }
        let zero = Element::ZERO;
        let factors: Vec<_> =
            v.iter().zip(&m.general).map(|(a, &used)| field.prepare(if used { a } else { &zero })).collect();
        let entry = |row: &Row| {
            let mut sum = field.combine(row.scalars.iter().map(|&(j, c)| (c, &v[j])));
            if !row.others.is_empty() {
                field.add_assign(&mut sum, &field.dot(row.others.iter().map(|(j, a)| (a, &factors[*j]))));
            }
            sum
        };
        m.rows.iter().map(entry).collect()
    }
}
