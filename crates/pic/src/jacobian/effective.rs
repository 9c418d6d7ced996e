//! Effective divisors in general position, and sections of N.

use ff::{Element, Field, Poly};

use super::model::Tables;
use crate::poly_matrix::padded;

/// An effective divisor away from x = ∞ whose coordinate ring is k[x]/(u), as in Mumford's representation.
///
/// `v[i]` is the value of b_i on it, up to one unit of that ring for all i, and `v[0]` is a unit.
#[derive(Clone, Debug)]
pub(crate) struct Effective {
    pub(crate) u: Poly,
    pub(crate) v: Vec<Poly>,
}

/// A global section of N, by its coordinates on [`Tables::monomials`].
pub(crate) type Section = Vec<Element>;

impl Effective {
    pub(crate) fn degree(&self) -> usize {
        self.u.degree().unwrap_or(0)
    }

    pub(crate) fn equals(&self, other: &Self, field: &Field) -> bool {
        let ring = field.polys();
        let cross = |a: &Self, b: &Self, i: usize| ring.mul_mod(&a.v[i], &b.v[0], &self.u);
        self.u == other.u && (1..self.v.len()).all(|i| cross(self, other, i) == cross(other, self, i))
    }

    /// Raises every coefficient to the power p^exponent.
    pub(crate) fn frobenius(&self, field: &Field, exponent: i64) -> Self {
        let degree = self.degree();
        let flat: Vec<_> =
            [&self.u].into_iter().chain(&self.v).flat_map(|f| padded(field, f, degree)).collect();
        let image = field.frobenius_all(&flat, exponent);
        let u = Poly::new(image[..degree].iter().cloned().chain([field.one()]).collect());
        Self { u, v: image[degree..].chunks(degree).map(|chunk| Poly::new(chunk.to_vec())).collect() }
    }

    /// The residues of f, x f, ..., x^(count - 1) f, given that of f, one after another.
    pub(crate) fn multiples(&self, field: &Field, f: &Poly, count: usize) -> Vec<Element> {
        let degree = self.degree();
        let mut residues = Vec::with_capacity(count * degree);
        residues.extend(padded(field, f, degree * count.min(1)));
        for _ in 1..count {
            self.push_times_x(field, &mut residues);
        }
        residues
    }

    /// Appends x times the last residue of a list.
    pub(crate) fn push_times_x(&self, field: &Field, residues: &mut Vec<Element>) {
        let degree = self.degree();
        let Some(top) = residues.last().map(|top| field.neg(top)) else { return };
        let start = residues.len() - degree;
        for (i, c) in self.u.coefficients()[..degree].iter().enumerate() {
            let mut entry = field.mul(&top, c);
            if i > 0 {
                field.add_assign(&mut entry, &residues[start + i - 1]);
            }
            residues.push(entry);
        }
    }
}

/// The polynomials c_i with section = Σ c_i b_i.
pub(crate) fn components(tables: &Tables, section: &[Element]) -> Vec<Poly> {
    let mut rest = section;
    let split = |&a: &i64| {
        let (head, tail) = rest.split_at((a + 1) as usize);
        rest = tail;
        Poly::new(head.to_vec())
    };
    tables.twists.iter().map(split).collect()
}
