//! Characteristic polynomials.

use crate::products::{Products, with_products};
use crate::{Element, Field, Matrices, Matrix, Poly};

impl Matrices<'_> {
    /// det(x - m), for a square matrix.
    pub fn charpoly(self, m: &Matrix) -> Poly {
        with_products!(self.field, ring => of_hessenberg(ring, self.field, &hessenberg(ring, self.field, m)))
    }
}

/// The columns of a matrix H similar to `m`, down to the subdiagonal, below which H is zero.
///
/// This is Hessenberg's method: m B = B H, where each vector of the basis B is 1 at its own pivot
/// and 0 at the earlier ones, so that every entry of B and H is one sum of products.
fn hessenberg<R: Products>(ring: R, field: &Field, m: &Matrix) -> Vec<Vec<Element>> {
    let n = m.size();
    let entries = ring.prepare_all(&m.entries);
    let mut order: Vec<usize> = (0..n).collect();
    let mut basis: Vec<Vec<R::Factor>> =
        (0..n).map(|i| vec![ring.prepare(&Element::from_word((i == 0).into()))]).collect();
    let mut columns = Vec::with_capacity(n);
    for j in 0..n {
        let (mut column, mut factors) = (Vec::with_capacity(j + 2), Vec::with_capacity(j + 1));
        let mut rest = Vec::with_capacity(n - j);
        for (position, &i) in order.iter().enumerate() {
            let image = order[j..].iter().map(|&c| (&entries[i * n + c], &basis[c][j]));
            let entry = ring.dot(image.chain(basis[i].iter().zip(&factors)));
            if position <= j {
                factors.push(ring.prepare(&field.neg(&entry)));
                column.push(entry);
            } else {
                rest.push(entry);
            }
        }
        if !rest.is_empty() {
            let pivot = rest.iter().position(|entry| !entry.is_zero()).unwrap_or(0);
            rest.swap(0, pivot);
            order.swap(j + 1, j + 1 + pivot);
            let inverse = ring.prepare(&if rest.len() > 1 {
                field.inv(&rest[0]).unwrap_or_default()
            } else {
                Element::ZERO
            });
            basis[order[j + 1]].push(ring.prepare(&Element::ONE));
            for (&i, entry) in order[j + 2..].iter().zip(&rest[1..]) {
                basis[i].push(ring.prepare(&ring.times(entry, &inverse)));
            }
            column.push(rest.swap_remove(0));
        }
        columns.push(column);
    }
    columns
}

/// Expands each leading minor of x - H along its last column.
fn of_hessenberg<R: Products>(ring: R, field: &Field, columns: &[Vec<Element>]) -> Poly {
    let mut minors = vec![vec![ring.prepare(&Element::ONE)]];
    let mut last = vec![Element::ONE];
    for (j, column) in columns.iter().enumerate() {
        let mut subdiagonal = Element::ONE;
        let mut weights = vec![ring.prepare(&column[j])];
        for i in (0..j).rev() {
            subdiagonal = field.mul(&subdiagonal, &columns[i][i + 1]);
            weights.push(ring.prepare(&field.mul(&subdiagonal, &column[i])));
        }
        last.insert(0, Element::ZERO);
        for (e, c) in last.iter_mut().enumerate() {
            *c = ring.sub(c, &ring.dot(minors[e..].iter().rev().map(|minor| &minor[e]).zip(&weights)));
        }
        minors.push(ring.prepare_all(&last));
    }
    Poly::new(last)
}
