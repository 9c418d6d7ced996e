//! Classes from explicit coordinates.

use std::sync::Arc;

use ff::{Element, Poly};
use rand::Rng;

use super::chord::NormForm;
use super::effective::{Effective, components};
use super::{Class, Jacobian, Model};
use crate::Result;
use crate::poly_matrix::{self, PolyMatrix};

impl Model {
    /// The norm form a c_0² + b c_0 c_1 + c c_1² of a double cover of the line. In odd characteristic the curve is
    /// y² = b² - 4ac, where y = b - 2a b_1/b_0.
    pub(crate) fn norm_form(&self) -> [Poly; 3] {
        NormForm::new(self.curve.field(), &self.tables).form
    }
}

impl Jacobian {
    /// The class of D - E, where each divisor is given as the g common zeros of two sections of N.
    /// It is `None` if one of them is not in general position.
    pub(crate) fn class_of_chords(&self, chords: [[&[Element]; 2]; 2]) -> Result<Option<Class>> {
        match chords.map(|pair| self.common_zeros(pair)) {
            [Some(plus), Some(minus)] => self.certified(plus, minus),
            _ => Ok(None),
        }
    }

    /// The class of D - ιD on a double cover in odd characteristic, where the monic u cuts out D, and y has the
    /// given value on it. See [`Model::norm_form`].
    pub(crate) fn class_of_mumford(&self, u: &Poly, y: &Poly, rng: &mut impl Rng) -> Result<Option<Class>> {
        let ring = self.field().polys();
        let [a, b, c] = NormForm::new(self.field(), &self.tables).form;
        // (2a : b - y) = (b + y : 2c), and the two do not vanish together.
        let weights = [self.field().zero(), self.field().random(rng)];
        let divisor = |y: &Poly| {
            let (first, second) = ([ring.add(&a, &a), ring.sub(&b, y)], [ring.add(&b, y), ring.add(&c, &c)]);
            weights.iter().find_map(|weight| {
                let value = |i: usize| ring.rem(&ring.add(&first[i], &ring.scale(&second[i], weight)), u);
                let ratio = ring.mul_mod(&value(1), &ring.inv_mod(&value(0), u)?, u);
                Some(Effective { u: u.clone(), v: vec![ring.one(), ratio] })
            })
        };
        match (divisor(y), divisor(&ring.neg(y))) {
            (Some(plus), Some(minus)) => self.certified(plus, minus),
            _ => Ok(None),
        }
    }

    /// The class of a difference, moved to representatives that are in general position and move in no pencil.
    pub(super) fn certified(&self, plus: Effective, minus: Effective) -> Result<Option<Class>> {
        let class = Class { plus: Arc::new(plus), minus: Arc::new(minus) };
        Ok(self.moved(&class).next().transpose()?.map(|moved| moved.class))
    }

    /// The norms of the sections give u. The values of the b_i span the left kernel of multiplication by a section.
    fn common_zeros(&self, sections: [&[Element]; 2]) -> Option<Effective> {
        let (ring, tables) = (self.field().polys(), &self.tables);
        let indices = || 0..tables.degree();
        let sections = sections.map(|section| components(tables, section));
        let [first, second] = sections.each_ref().map(|c| {
            let entry = |i: usize, j: usize| {
                poly_matrix::dot(
                    ring,
                    c,
                    &tables.products.iter().map(|m| m[i][j].clone()).collect::<Vec<_>>(),
                )
            };
            let transpose: PolyMatrix = indices().map(|j| indices().map(|i| entry(i, j)).collect()).collect();
            let ones: PolyMatrix = indices().map(|_| vec![ring.one()]).collect();
            poly_matrix::solve(ring, &transpose, &ones)
        });
        let ((values, norm), (_, other)) = (first?, second?);
        let u = ring.gcd(&norm, &other);
        if u.degree() != Some(tables.genus) {
            return None;
        }
        let scale = ring.inv_mod(&ring.rem(&values[0][0], &u), &u)?;
        let v: Vec<_> = values.iter().map(|value| ring.mul_mod(&value[0], &scale, &u)).collect();
        ring.rem(&poly_matrix::dot(ring, &sections[1], &v), &u).is_zero().then_some(Effective { u, v })
    }
}
