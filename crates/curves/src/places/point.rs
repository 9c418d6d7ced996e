//! Geometric points: homomorphisms from a local ring of a curve to a finite field.

use ff::{Element, Embedding, Field, Poly};

use crate::Function;
use crate::algebra::residue;
use crate::order::Order;
use crate::order::fibre::Abscissa;

#[derive(Clone)]
pub(crate) struct Point {
    pub(crate) below: Abscissa,
    /// The values of the `w_i`, or above infinity of the `w_i / t^(e_i)`.
    pub(crate) values: Vec<Element>,
}

/// What tells apart the points of one curve over one field.
pub(crate) type PointKey = (Element, Option<Element>, Vec<Element>);

impl Point {
    pub(crate) fn field(&self) -> &Field {
        self.below.field()
    }

    pub(crate) fn then(&self, embedding: &Embedding) -> Self {
        Self {
            below: self.below.then(embedding),
            values: self.values.iter().map(|a| embedding.map(a)).collect(),
        }
    }

    pub(crate) fn key(&self) -> PointKey {
        let constants = &self.below.constants;
        (constants.map(&constants.source().generator()), self.below.t.clone(), self.values.clone())
    }

    /// The key of the point followed by the `p^j`-power.
    pub(crate) fn twisted_key(&self, j: i64) -> PointKey {
        let (field, (constant, t, values)) = (self.field(), self.key());
        (field.frobenius(&constant, j), t.map(|t| field.frobenius(&t, j)), field.frobenius_all(&values, j))
    }

    /// The value of an element of the order, divided above infinity by `t^weight`.
    pub(crate) fn value(&self, order: &Order, element: &[Poly], weight: usize) -> Element {
        let field = self.field();
        let terms = element.iter().zip(&order.degrees).zip(&self.values).filter(|((c, _), _)| !c.is_zero());
        terms.fold(field.zero(), |sum, ((c, e), value)| {
            field.add(&sum, &field.mul(&self.below.value(c, weight.saturating_sub(*e)), value))
        })
    }

    /// The value of `f` at a finite point, unless its denominator vanishes there.
    pub(crate) fn evaluate(&self, order: &Order, f: &Function) -> Option<Element> {
        let denominator = residue::eval(&self.below.constants, f.denominator(), self.below.t.as_ref()?);
        self.field().div(&self.value(order, f.numerators(), 0), &denominator)
    }
}
