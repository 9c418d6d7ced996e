//! The places above a prime, and all the places of a given degree.

use std::sync::PoisonError;

use ff::{Element, Field, Matrix, Poly};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

use crate::algebra::{fixed_rng, rows};
use crate::order::Order;
use crate::order::fibre::{Abscissa, Fibre};
use crate::{Curve, Place};

/// Residue fields up to this degree cost less to build than to avoid.
const SMALL_FIBRE: usize = 4;

impl Curve {
    /// The places at which an irreducible polynomial in `t` vanishes, in order.
    ///
    /// # Panics
    /// If `prime` is not irreducible.
    pub fn places_above(&self, prime: &Poly) -> Vec<Place> {
        self.fibre(Some(&self.field().polys().monic(prime)))
    }

    /// The poles of `t`, in order.
    pub fn places_at_infinity(&self) -> Vec<Place> {
        self.fibre(None)
    }

    /// The places above a monic prime or infinity, which are remembered.
    pub(crate) fn fibre(&self, prime: Option<&Poly>) -> Vec<Place> {
        let cache = || self.0.places.lock().unwrap_or_else(PoisonError::into_inner);
        let key = prime.cloned();
        if let Some(places) = cache().get(&key) {
            return places.clone();
        }
        let places = Place::above(&self.0.order, prime);
        cache().entry(key).or_insert(places).clone()
    }

    /// All places of degree `k`, found lazily and in a fixed order that starts with the poles of `t`.
    pub fn places_of_degree(&self, k: usize) -> impl Iterator<Item = Place> + use<> {
        // The primes take turns by degree, since those of one degree may carry no such place.
        let degrees = (1..=k).filter(|&m| k.is_multiple_of(m) && k / m <= self.degree());
        let mut queues: Vec<_> = degrees.map(|m| primes(self.field(), m).fuse()).collect();
        let turn = move || Some(queues.iter_mut().filter_map(Iterator::next).collect::<Vec<_>>());
        let primes = std::iter::from_fn(turn).take_while(|primes| !primes.is_empty()).flatten();
        let order = self.0.order.clone();
        let finite = primes.flat_map(move |prime| {
            let possible =
                order.rank() <= SMALL_FIBRE || least_degree(&order, &prime) * rows::degree(&prime) <= k;
            if possible { Place::above(&order, Some(&prime)) } else { Vec::new() }
        });
        self.places_at_infinity().into_iter().chain(finite).filter(move |place| place.degree() == k)
    }

    /// An endless supply of finite fibres without ramification, whose first places tend to have small
    /// residue fields: the longer the search for the next one, the larger the field that is accepted.
    pub(crate) fn unramified_fibres(&self) -> impl Iterator<Item = Vec<Place>> + '_ {
        let (field, discriminant, mut accepted) = (self.field(), self.discriminant(), SMALL_FIBRE);
        let suitable = move |prime: &Poly| {
            if field.polys().rem(&discriminant, prime).is_zero() {
                return false;
            }
            let small = |degree: usize| degree == 1 || degree * field.degree() <= accepted;
            let suitable = small(self.degree()) || small(least_degree(self.order(), prime));
            accepted = if suitable { SMALL_FIBRE } else { accepted + 2 };
            suitable
        };
        (1..).flat_map(|m| primes(field, m)).filter(suitable).map(|prime| self.fibre(Some(&prime)))
    }
}

/// A lower bound, usually sharp, for the degrees of the places above a prime over the degree of the prime.
/// It builds none of their residue fields.
fn least_degree(order: &Order, prime: &Poly) -> usize {
    let fibre = Fibre::new(order, &Abscissa::new(&order.field, Some(prime)));
    let (field, mut rng) = (&fibre.field, fixed_rng());
    let x: Vec<Element> = (0..order.rank()).map(|_| field.random(&mut rng)).collect();
    let charpoly = field.matrices().charpoly(&Matrix::from_rows(order.rank(), fibre.multiplication(&x)));
    field.polys().factor(&charpoly).iter().map(|(factor, _)| rows::degree(factor)).min().unwrap_or(1)
}

/// The monic irreducible polynomials of a given degree.
///
/// Their coefficients are the digits of the multiples of a number near the golden section of `q^degree`.
/// Counting in steps of 1 would stay for `p` steps among binomials, of which none may be irreducible.
pub(crate) fn primes(field: &Field, degree: usize) -> impl Iterator<Item = Poly> + use<> {
    let (field, p) = (field.clone(), BigUint::from(field.characteristic()));
    let count = field.order().pow(degree as u32);
    let mut step = match degree * field.degree() {
        1 => &count - 1u32,
        digits => ((&count * &count * 5u32).sqrt() - &count) / 2u32 + digits,
    };
    if step.is_multiple_of(&p) {
        step += 1u32;
    }
    let next = move |index: &BigUint| Some((index + &step) % &count).filter(|index| !index.is_zero());
    std::iter::successors(Some(BigUint::zero()), next).filter_map(move |mut index| {
        let mut digit = || {
            let digit;
            (index, digit) = index.div_rem(&p);
            digit.iter_u64_digits().next().unwrap_or(0)
        };
        let mut element = || field.element(&(0..field.degree()).map(|_| digit()).collect::<Vec<_>>());
        let f = Poly::new((0..degree).map(|_| element()).chain([field.one()]).collect());
        (rows::degree(&f) == 1 || field.polys().is_irreducible(&f)).then_some(f)
    })
}
