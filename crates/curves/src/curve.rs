//! Smooth projective curves.

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock};

use ff::{Embedding, Field, Poly};
use hashbrown::HashMap;

use crate::algebra::{cached, rows};
use crate::order::Order;
use crate::{Function, Morphism, Place};

/// A smooth, projective, geometrically connected curve over a finite field `F`, its exact field of
/// constants.
///
/// It comes with a separating function `t` of degree `d`, and a reduced basis `w_0 = 1, ..., w_(d-1)` of
/// the integral closure of `F[t]`: the `t^j w_i` with `j + e_i <= r` are a basis of the functions whose
/// poles are at most `r` times those of `t` (F. Hess, *Computing Riemann-Roch spaces in algebraic
/// function fields and related topics*, 2002).
///
/// Clones are cheap and share their caches. Two curves are equal when one is a clone of the other.
/// Methods take functions and places of this very curve, and may panic on those of another.
#[derive(Clone)]
pub struct Curve(pub(crate) Arc<Data>);

pub(crate) struct Data {
    pub(crate) order: Arc<Order>,
    /// Up to a constant.
    pub(crate) discriminant: OnceLock<Poly>,
    /// The places above each prime seen so far.
    pub(crate) places: Mutex<HashMap<Option<Poly>, Vec<Place>>>,
    /// The generators by which the curve was given, which often have small degree.
    coordinates: OnceLock<Vec<Function>>,
    pub(crate) low_degree_parameter: OnceLock<Function>,
}

impl Curve {
    pub(crate) fn new(order: Order) -> Self {
        Self(Arc::new(Data {
            order: Arc::new(order),
            discriminant: OnceLock::new(),
            places: Mutex::default(),
            coordinates: OnceLock::new(),
            low_degree_parameter: OnceLock::new(),
        }))
    }

    /// The projective line, with coordinate `t`.
    pub fn line(field: &Field) -> Self {
        let line = Self::new(Order::line(field));
        line.set_coordinates([line.parameter()].into_iter());
        line
    }

    pub(crate) fn order(&self) -> &Order {
        &self.0.order
    }

    pub(crate) fn coordinates(&self) -> &[Function] {
        self.0.coordinates.get().map_or(&[], Vec::as_slice)
    }

    /// Completes a curve that has just been built.
    pub(crate) fn set_coordinates(&self, coordinates: impl Iterator<Item = Function>) {
        cached(&self.0.coordinates, || coordinates.collect());
    }

    /// The field of constants `F`.
    pub fn field(&self) -> &Field {
        &self.order().field
    }

    /// The genus.
    pub fn genus(&self) -> usize {
        self.basis_degrees().iter().sum::<usize>() + 1 - self.degree()
    }

    /// The degree `d` of the parameter `t`.
    pub fn degree(&self) -> usize {
        self.order().rank()
    }

    /// The parameter `t`.
    pub fn parameter(&self) -> Function {
        self.polynomial(self.field().polys().x())
    }

    /// The reduced basis `w_0 = 1, ..., w_(d-1)`.
    pub fn basis(&self) -> Vec<Function> {
        rows::identity(self.field(), self.degree()).into_iter().map(|row| self.integral(row)).collect()
    }

    /// The degrees `0 = e_0 < e_1 <= ... <= e_(d-1)` of the basis.
    pub fn basis_degrees(&self) -> &[usize] {
        &self.order().degrees
    }

    /// The multiplication table: the pairs `(k, c)` with `c` not zero such that `w_i w_j = sum c w_k`.
    ///
    /// # Panics
    /// If an index is not below the degree.
    pub fn basis_product(&self, i: usize, j: usize) -> &[(usize, Poly)] {
        self.order().product(i, j)
    }

    /// The monic discriminant of the basis, whose factors are the finite primes at which `t` ramifies.
    pub fn discriminant(&self) -> Poly {
        self.field().polys().monic(cached(&self.0.discriminant, || self.order().discriminant()))
    }

    /// The curve over a larger field, as the source of its map to this one. The basis is the same.
    ///
    /// # Panics
    /// If the source of the embedding is not the field of constants.
    pub fn base_change(&self, embedding: &Embedding) -> Morphism {
        assert!(embedding.source() == self.field(), "the embedding starts from the constants");
        let map = |f: &Function| {
            Function::new(
                embedding.target(),
                rows::map(embedding, f.numerators()),
                embedding.map_poly(f.denominator()),
            )
        };
        let curve = Self::new(self.order().base_change(embedding));
        curve.set_coordinates(self.coordinates().iter().map(map));
        if let Some(discriminant) = self.0.discriminant.get() {
            cached(&curve.0.discriminant, || embedding.map_poly(discriminant));
        }
        Morphism::new(&curve, self, embedding.clone(), curve.parameter(), curve.basis())
    }
}

impl PartialEq for Curve {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Curve {}

impl fmt::Debug for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (p, k) = (self.field().characteristic(), self.field().degree());
        write!(f, "Curve(genus {}, degree {}, over F_{p}^{k})", self.genus(), self.degree())
    }
}
