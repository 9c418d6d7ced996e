//! Finite modules, as direct sums of cyclic groups.

use std::{fmt, sync::Arc};

use num_bigint::BigUint;
use num_integer::gcd;

use crate::{Error, Modulus, Result};

/// The `Z/n`-module `Z/d_1 ⊕ … ⊕ Z/d_r`, with its generators. Cloning is cheap.
///
/// An element is a slice of `r` coordinates, the `i`-th in `0..d_i`. Two modules are equal when
/// they have the same orders in the same sequence, which is finer than being isomorphic.
///
/// ```
/// use zmod::{Module, Modulus};
///
/// let m = Module::new(Modulus::new(12)?, vec![4, 6])?;
/// assert_eq!(m.invariant_factors(), [2, 12]);
/// assert_eq!(m.length(2), 3);
/// assert_eq!(m.add(&[3, 5], &[2, 1]), [1, 0]);
/// # Ok::<(), zmod::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Module(Arc<Summands>);

#[derive(PartialEq, Eq, Hash)]
struct Summands {
    modulus: Modulus,
    orders: Vec<u64>,
    free: bool,
}

impl Module {
    /// The sum of cyclic groups of the given orders, each of which must exceed 1 and divide `n`.
    pub fn new(modulus: Modulus, orders: Vec<u64>) -> Result<Self> {
        match orders.iter().find(|&&d| d < 2 || !modulus.get().is_multiple_of(d)) {
            Some(&order) => Err(Error::Order { order, modulus: modulus.get() }),
            None => Ok(Self::from_orders(modulus, orders)),
        }
    }

    pub(crate) fn from_orders(modulus: Modulus, orders: Vec<u64>) -> Self {
        let free = orders.iter().all(|&d| d == modulus.get());
        Self(Arc::new(Summands { modulus, orders, free }))
    }

    /// The module `(Z/n)^rank`.
    pub fn free(modulus: Modulus, rank: usize) -> Self {
        Self::from_orders(modulus, vec![modulus.get(); rank])
    }

    /// The zero module.
    pub fn zero(modulus: Modulus) -> Self {
        Self::free(modulus, 0)
    }

    /// The direct sum, whose generators are those of the summands in turn.
    ///
    /// # Panics
    /// If a summand has another modulus.
    pub fn direct_sum(modulus: Modulus, summands: &[Module]) -> Self {
        assert!(summands.iter().all(|m| m.modulus() == modulus), "mixed moduli");
        if let [only] = summands {
            return only.clone();
        }
        Self::from_orders(modulus, summands.iter().flat_map(Self::orders).copied().collect())
    }

    /// The ring of scalars.
    pub fn modulus(&self) -> Modulus {
        self.0.modulus
    }

    /// The orders of the generators.
    pub fn orders(&self) -> &[u64] {
        &self.0.orders
    }

    /// The number of generators.
    pub fn generators(&self) -> usize {
        self.orders().len()
    }

    /// Whether this is the zero module.
    pub fn is_zero(&self) -> bool {
        self.orders().is_empty()
    }

    /// Whether the generators are a basis, that is, all have order `n`.
    ///
    /// For `n = 6` this is false of `Z/2 ⊕ Z/3`, and true once it is [normalised](Self::normalised).
    pub fn is_free(&self) -> bool {
        self.0.free
    }

    /// The number of elements.
    pub fn size(&self) -> BigUint {
        self.orders().iter().product()
    }

    /// The exponent of the prime `l` in the number of elements.
    ///
    /// # Panics
    /// If `l < 2`.
    pub fn length(&self, l: u64) -> usize {
        assert!(l >= 2, "{l} is not a prime");
        let divide = |d: &u64| d.is_multiple_of(l).then(|| d / l);
        self.orders().iter().map(|d| std::iter::successors(divide(d), divide).count()).sum()
    }

    /// The orders of an isomorphic module in which each divides the next.
    pub fn invariant_factors(&self) -> Vec<u64> {
        let mut factors = vec![1; self.generators()];
        for local in self.modulus().local_factors() {
            let mut parts: Vec<_> = self.orders().iter().map(|&d| gcd(d, local.ring.get())).collect();
            parts.sort_unstable();
            factors.iter_mut().zip(parts).for_each(|(d, part)| *d *= part);
        }
        factors.retain(|&d| d > 1);
        factors
    }

    /// The element with the given integer coordinates.
    ///
    /// # Panics
    /// Here and in the other operations on elements, if the number of coordinates is wrong.
    pub fn element(&self, coordinates: &[i64]) -> Vec<u64> {
        self.with_orders(coordinates).map(|(&x, d)| x.rem_euclid(d as i64) as u64).collect()
    }

    /// Whether `v` has one coordinate for each generator, each less than that generator's order.
    pub fn contains(&self, v: &[u64]) -> bool {
        v.len() == self.generators() && self.with_orders(v).all(|(&x, d)| x < d)
    }

    /// The sum of two elements.
    pub fn add(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let pairs = self.with_orders(a).zip(self.with_orders(b));
        pairs.map(|((x, d), (y, _))| reduced(x + y, d)).collect()
    }

    /// The difference of two elements.
    pub fn sub(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        self.add(a, &self.neg(b))
    }

    /// The opposite of an element.
    pub fn neg(&self, a: &[u64]) -> Vec<u64> {
        self.with_orders(a).map(|(&x, d)| if x == 0 { 0 } else { d - reduced(x, d) }).collect()
    }

    /// The element `c a`.
    pub fn scale(&self, a: &[u64], c: u64) -> Vec<u64> {
        self.with_orders(a).map(|(&x, d)| reduced(self.modulus().mul(x, c), d)).collect()
    }

    /// The additive order of an element.
    pub fn element_order(&self, a: &[u64]) -> u64 {
        let orders = self.with_orders(a).filter(|&(&x, _)| x != 0).map(|(&x, d)| d / gcd(x, d));
        orders.fold(1, num_integer::lcm)
    }

    fn with_orders<'a, T>(&'a self, v: &'a [T]) -> impl Iterator<Item = (&'a T, u64)> {
        assert_eq!(v.len(), self.generators(), "wrong number of coordinates");
        v.iter().zip(self.orders().iter().copied())
    }
}

/// `x mod d`, without a division in the common case.
#[inline]
pub(crate) fn reduced(x: u64, d: u64) -> u64 {
    if x < d { x } else { x % d }
}

/// Writes the summands in order, with equal neighbours collected: `Z/2 + (Z/4)^3`, or `0`.
impl fmt::Display for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let summand = |run: &[u64]| match run.len() {
            1 => format!("Z/{}", run[0]),
            count => format!("(Z/{})^{count}", run[0]),
        };
        let summands: Vec<_> = self.orders().chunk_by(|a, b| a == b).map(summand).collect();
        if summands.is_empty() { f.pad("0") } else { f.pad(&summands.join(" + ")) }
    }
}

impl fmt::Debug for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} over {:?}", self.modulus())
    }
}
