//! The group law, with and without the functions that witness it.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use rayon::prelude::*;

use super::product::Product;
use super::{Class, Jacobian};
use crate::Result;

/// The divisor `class.plus - class.minus + div(function)`, exactly.
#[derive(Clone)]
pub(crate) struct Tracked {
    pub(crate) class: Class,
    pub(crate) function: Product,
}

impl From<&Class> for Tracked {
    fn from(class: &Class) -> Self {
        Self { class: class.clone(), function: Product::default() }
    }
}

/// Divisors of degree zero, kept exactly or up to linear equivalence.
pub(crate) trait Summable: Clone + Send + Sync {
    fn zero(jacobian: &Jacobian) -> Self;
    fn sum(&self, other: &Self, jacobian: &Jacobian) -> Result<Self>;
    fn opposite(&self) -> Self;
}

impl Summable for Class {
    fn zero(jacobian: &Jacobian) -> Self {
        jacobian.zero()
    }

    fn sum(&self, other: &Self, jacobian: &Jacobian) -> Result<Self> {
        Ok(jacobian.tracked_sum(self, other)?.class)
    }

    fn opposite(&self) -> Self {
        Self { plus: self.minus.clone(), minus: self.plus.clone() }
    }
}

impl Summable for Tracked {
    fn zero(jacobian: &Jacobian) -> Self {
        Self::from(&jacobian.zero())
    }

    fn sum(&self, other: &Self, jacobian: &Jacobian) -> Result<Self> {
        let Self { class, function } = jacobian.tracked_sum(&self.class, &other.class)?;
        Ok(Self { class, function: function.times(&self.function).times(&other.function) })
    }

    fn opposite(&self) -> Self {
        Self { class: self.class.opposite(), function: self.function.pow(-1) }
    }
}

/// Signed digits of a number, lowest first: odd and below 2^(width - 1) in size, or zero.
pub(crate) fn signed_digits(number: &BigInt, width: u32) -> Vec<i64> {
    let (mut rest, mut digits, base) = (number.clone(), Vec::new(), 1i64 << width);
    while !rest.is_zero() {
        let low = rest.mod_floor(&base.into()).to_i64().unwrap_or_default();
        let digit = match low {
            _ if low % 2 == 0 => 0,
            // 3 = 2 + 1 saves a doubling over 4 - 1.
            _ if width == 2 && rest.magnitude() == &3u8.into() => rest.to_i64().unwrap_or_default().signum(),
            _ if low > base / 2 => low - base,
            _ => low,
        };
        rest = (rest - digit) >> 1;
        digits.push(digit);
    }
    digits
}

/// A sum Σ 2^i (Σ planes[i]) that is being collected. Its terms share their doublings (Straus).
pub(crate) struct Planes<T> {
    planes: Vec<Vec<T>>,
}

impl<T: Summable> Planes<T> {
    pub(crate) fn new() -> Self {
        Self { planes: Vec::new() }
    }

    /// Adds a multiple of a divisor, given `odd_multiple(j)` = (2j + 1) times it for j below 2^(width - 2).
    pub(crate) fn push_windowed(&mut self, scalar: &BigInt, width: u32, odd_multiple: impl Fn(usize) -> T) {
        let digits = signed_digits(scalar, width);
        self.planes.resize_with(self.planes.len().max(digits.len()), Vec::new);
        for (plane, digit) in self.planes.iter_mut().zip(digits).filter(|(_, digit)| *digit != 0) {
            let term = odd_multiple(digit.unsigned_abs() as usize / 2);
            plane.push(if digit < 0 { term.opposite() } else { term });
        }
    }

    pub(crate) fn push(&mut self, scalar: &BigInt, term: &T) {
        self.push_windowed(scalar, 2, |_| term.clone());
    }

    pub(crate) fn total(self, jacobian: &Jacobian) -> Result<T> {
        Ok(self.total_if_any(jacobian)?.unwrap_or_else(|| T::zero(jacobian)))
    }

    /// The sum, or `None` if it has no terms.
    pub(crate) fn total_if_any(self, jacobian: &Jacobian) -> Result<Option<T>> {
        let sum = |plane: &Vec<T>| tree_sum(jacobian, plane);
        let sums: Vec<_> = match jacobian.is_heavy() {
            true => self.planes.par_iter().map(sum).collect::<Result<_>>()?,
            false => self.planes.iter().map(sum).collect::<Result<_>>()?,
        };
        sums.into_iter().rev().try_fold(None, |total: Option<T>, plane| {
            let doubled = total.map(|t| t.sum(&t, jacobian)).transpose()?;
            add_present(jacobian, doubled, plane)
        })
    }
}

fn add_present<T: Summable>(jacobian: &Jacobian, left: Option<T>, right: Option<T>) -> Result<Option<T>> {
    Ok(match (left, right) {
        (Some(left), Some(right)) => Some(left.sum(&right, jacobian)?),
        (left, right) => left.or(right),
    })
}

/// Sums in a fixed order, so that the representative does not depend on the threads.
fn tree_sum<T: Summable>(jacobian: &Jacobian, terms: &[T]) -> Result<Option<T>> {
    if terms.len() <= 1 {
        return Ok(terms.first().cloned());
    }
    let (left, right) = terms.split_at(terms.len() / 2);
    let (left, right) = jacobian.both(|| tree_sum(jacobian, left), || tree_sum(jacobian, right));
    add_present(jacobian, left?, right?)
}

impl Jacobian {
    /// Σ c_i D_i, exactly.
    pub(crate) fn tracked_combination<'a>(
        &self,
        terms: impl IntoIterator<Item = (i64, &'a Tracked)>,
    ) -> Result<Tracked> {
        let mut planes = Planes::new();
        terms.into_iter().for_each(|(scalar, term)| planes.push(&scalar.into(), term));
        planes.total(self)
    }
}
