//! Characteristic polynomials over `Z/n`.
//!
//! Over `Z/p^k` a non-zero vector is a power of `p` times a vector with a unit entry. So the
//! Krylov process goes through as over a field, and gives a basis in which the matrix is Hessenberg.

use super::{Accumulator, Matrix, Vector, echelon::Echelon};
use crate::{Modulus, modulus::LocalRing};

impl Matrix {
    /// `det(x - self)`, constant term first.
    pub(crate) fn charpoly(&self, modulus: Modulus) -> Vec<u64> {
        let mut sum = Accumulator::new(modulus, self.columns + 1);
        for local in modulus.local_factors() {
            let matrix = self.map(|_, _, x| local.ring.residue(x));
            sum.add(local.idempotent, &matrix.local_charpoly(local));
        }
        sum.take().to_dense(self.columns + 1)
    }

    fn local_charpoly(&self, local: LocalRing) -> Vector {
        let (ring, size) = (local.ring, self.columns);
        let mut basis = Echelon::empty(local, size);
        let mut sum = Accumulator::new(ring, size + 1);
        // The polynomials of the leading minors, since the last zero below the diagonal, and for
        // each the product of the entries below the diagonal from there on.
        let mut minors = vec![(Vector::single(0, 1), 1)];
        let mut unused = 0;
        for m in 0..size {
            if basis.pivots.len() == m {
                unused = (unused..size).find(|&j| basis.position[j].is_none()).expect("m < size");
                basis.push(unused, 1, Vector::single(unused, 1));
                minors.drain(..minors.len() - 1);
            }
            basis.pivots[m].row.iter().for_each(|(j, x)| sum.add(x, &self.rows[j]));
            let image = sum.take();

            let first = m + 1 - minors.len();
            let rest = basis.reduce(&image, |k, entry| {
                if let Some((minor, product)) = k.checked_sub(first).map(|k| &minors[k]) {
                    sum.add(ring.neg(ring.mul(entry, *product)), minor);
                }
            });
            sum.add(1, &minors[m - first].0.iter().map(|(j, x)| (j + 1, x)).collect());

            let contents = rest.iter().map(|(j, x)| (local.content(x), j));
            if let Some((content, column)) = contents.min() {
                let below = rest.get(column);
                minors.iter_mut().for_each(|(_, product)| *product = ring.mul(*product, below));
                basis.push(column, 1, rest.map(|_, x| x / content));
            }
            minors.push((sum.take(), 1));
        }
        minors.pop().expect("the list is never empty").0
    }
}
