//! The Weil pairing on the n-torsion, by Miller's functions.

use ff::{Element, Matrix, Poly, PreparedMatrix};
use rayon::prelude::*;

use super::effective::Effective;
use super::{Class, Jacobian, Product, Tracked};
use crate::{Error, Result};

/// A class of order dividing n, with a function whose divisor is n times its representative.
pub(crate) struct Torsion {
    pub(crate) class: Class,
    pub(crate) function: Product,
    /// The restrictions of global sections to the two halves of the class.
    restrictions: [PreparedMatrix; 2],
}

impl Jacobian {
    /// The Weil pairing e_n, a root of unity in k.
    ///
    /// # Errors
    /// When n does not kill both classes.
    pub fn weil_pairing(&self, left: &Class, right: &Class, n: u64) -> Result<Element> {
        let invalid = || Error::Invalid(format!("the class is not killed by {n}"));
        if !(1..1 << 61).contains(&n) || !self.is_zero(&self.mul(left, &n.into())?) {
            return Err(invalid());
        }
        let right = self.torsion(right, n)?.ok_or_else(invalid)?;
        Ok(self.pairings(left, n, &[&right])?.remove(0))
    }

    /// A class with its function, unless n does not kill it.
    pub(crate) fn torsion(&self, class: &Class, n: u64) -> Result<Option<Torsion>> {
        let multiple = self.tracked_combination([(n as i64, &Tracked::from(class))])?;
        Ok(self.is_zero(&multiple.class).then(|| self.with_function(class.clone(), multiple.function)))
    }

    /// The image under arithmetic Frobenius of the curve's constant field.
    pub(crate) fn torsion_frobenius(&self, torsion: &Torsion) -> Torsion {
        let function = torsion.function.frobenius(self.field(), self.constants().degree() as i64);
        self.with_function(self.frobenius(&torsion.class, 1), function)
    }

    fn with_function(&self, class: Class, function: Product) -> Torsion {
        let restriction = |on: &Effective| {
            let multiples = |(v, &a): (&Poly, &i64)| on.multiples(self.field(), v, (a + 1) as usize);
            let columns: Vec<_> = on.v.iter().zip(&self.tables.twists).flat_map(multiples).collect();
            let height = on.degree();
            let matrix =
                Matrix::from_fn(height, columns.len() / height, |i, j| columns[j * height + i].clone());
            self.field().matrices().prepare(&matrix)
        };
        Torsion { restrictions: [restriction(&class.plus), restriction(&class.minus)], class, function }
    }

    /// The pairings of a class of order dividing n with several others.
    pub(crate) fn pairings(&self, class: &Class, n: u64, others: &[&Torsion]) -> Result<Vec<Element>> {
        let mut values: Vec<Option<Element>> = vec![None; others.len()];
        // The class often shares its support with one of the others, so it is moved before the first try.
        for moved in self.moved(class) {
            let moved =
                self.torsion(&moved?.class, n)?.ok_or(Error::SelfCheck("n does not kill a torsion class"))?;
            let missing = values.par_iter_mut().zip(others).filter(|(value, _)| value.is_none());
            missing.for_each(|(value, other)| *value = self.disjoint_pairing(&moved, other));
            if values.iter().all(Option::is_some) {
                return Ok(values.into_iter().flatten().collect());
            }
        }
        Err(Error::Unlucky("the Weil pairing"))
    }

    /// f(E)/g(D) for the pairs (D, f) and (E, g), unless a factor of one vanishes on the other.
    fn disjoint_pairing(&self, left: &Torsion, right: &Torsion) -> Option<Element> {
        let field = self.field();
        let evaluate = |function: &Product, at: &Torsion| {
            let [[a, b], [c, d]] = [(&at.class.plus, 0), (&at.class.minus, 1)].map(|(on, half)| {
                let restrict =
                    |section| Poly::new(field.matrices().apply_prepared(&at.restrictions[half], section));
                let residues: Vec<_> =
                    function.factors.iter().map(|(section, _)| restrict(section)).collect();
                function.norms(field, &on.u, &residues)
            });
            [field.mul(&a, &d), field.mul(&b, &c)]
        };
        let ([a, b], [c, d]) = (evaluate(&left.function, right), evaluate(&right.function, left));
        field.div(&field.mul(&a, &d), &field.mul(&b, &c)).filter(|value| !value.is_zero())
    }
}
