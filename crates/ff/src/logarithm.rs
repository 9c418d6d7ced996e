//! Discrete logarithms in the l-primary part of the unit group.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use crate::{Element, Embedding, Error, Field};

const MAX_BABY_STEPS: u64 = 1 << 22;
/// Fields whose elements are words below this get a table of all logarithms, once it pays.
const MAX_TABLE: u64 = 1 << 20;

/// The subgroup of units of l-power order, with logarithms by Pohlig and Hellman's method.
#[derive(Debug)]
pub(crate) struct Sylow {
    l: u64,
    exponent: u32,
    cofactor: BigUint,
    generator: Element,
    /// The generator to the powers -1, -l, -l^2, ...
    inverse_powers: Vec<Element>,
    baby_steps: HashMap<Element, u64>,
    giant_step: Element,
}

impl Sylow {
    /// The number of units as l^s t with t prime to l: (s, t).
    pub(crate) fn split_order(field: &Field, l: u64) -> (u32, BigUint) {
        let (mut exponent, mut cofactor) = (0, field.order() - 1u32);
        while (&cofactor % l).is_zero() {
            (exponent, cofactor) = (exponent + 1, cofactor / l);
        }
        (exponent, cofactor)
    }

    pub(crate) fn new(field: &Field, l: u64) -> Self {
        let (exponent, cofactor) = Self::split_order(field, l);
        let depth = BigUint::from(l).pow(exponent.saturating_sub(1));
        let mut rng = crate::fixed_rng();
        let (generator, root) = loop {
            let generator = field.pow_big(&field.random(&mut rng), &cofactor);
            let root = field.pow_big(&generator, &depth);
            if !root.is_zero() && (exponent == 0 || !field.is_one(&root)) {
                break (generator, root);
            }
        };
        let inverse_powers = std::iter::successors(field.inv(&generator), |g| Some(field.pow(g, l)));
        let steps = if exponent == 0 { 1 } else { (l.isqrt() + 1).max(l.min(256)).min(MAX_BABY_STEPS) };
        Self {
            l,
            exponent,
            cofactor,
            inverse_powers: inverse_powers.take(exponent as usize).collect(),
            generator,
            baby_steps: field.powers(&root, steps as usize).into_iter().zip(0..).collect(),
            giant_step: field.pow(&root, l - steps),
        }
    }

    pub(crate) fn generator(&self) -> &Element {
        &self.generator
    }

    /// The logarithm of a member of the subgroup.
    pub(crate) fn log(&self, field: &Field, a: &Element) -> BigUint {
        self.log_within(field, a, self.exponent)
    }

    /// The logarithm in the subgroup of order l^e, found by halves.
    fn log_within(&self, field: &Field, a: &Element, e: u32) -> BigUint {
        if e == 0 || field.is_one(a) {
            return BigUint::ZERO;
        }
        if e == 1 {
            let stride = self.baby_steps.len();
            let walk = std::iter::successors(Some(a.clone()), |a| Some(field.mul(a, &self.giant_step)));
            let found = (0..self.l)
                .step_by(stride)
                .zip(walk)
                .find_map(|(start, a)| Some(start + self.baby_steps.get(&a)?));
            return found.expect("the element is a root of unity of order l").into();
        }
        let (low, high) = (e / 2, e - e / 2);
        let l = BigUint::from(self.l);
        let digits = self.log_within(field, &field.pow_big(a, &l.pow(high)), low);
        let rest = field.mul(a, &field.pow_big(&self.inverse_powers[(self.exponent - e) as usize], &digits));
        digits + self.log_within(field, &rest, high) * l.pow(low)
    }
}

/// The homomorphism from the units of a field onto Z/N, where N is the largest power of a prime l
/// that divides their number.
///
/// ```
/// let field = ff::Field::with_degree(5, 12)?;
/// let logarithm = ff::PrimaryLog::new(&field, 3)?;
/// assert_eq!(logarithm.order(), 9);
/// assert_eq!(logarithm.log(&field.pow(&logarithm.generator(), 7)), 7);
/// # Ok::<(), ff::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PrimaryLog(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    /// The least subfield with an element of order N. The norm to it is bijective on the l-part.
    subfield: Embedding,
    sylow: Arc<Sylow>,
    order: u128,
    generator: Element,
    /// Logarithms by the word of the element, in a tiny field.
    table: OnceLock<Vec<u32>>,
    /// The largest word, if a table is possible.
    largest: Option<u64>,
    calls: AtomicU64,
}

impl PrimaryLog {
    /// Fails if `l` is not prime, or if N is not 1 and either l >= 2^44 or N >= 2^100.
    pub fn new(field: &Field, l: u64) -> Result<Self, Error> {
        if !num_prime::nt_funcs::is_prime64(l) {
            return Err(Error::NotPrime(l));
        }
        let (exponent, _) = Sylow::split_order(field, l);
        let order = u128::from(l)
            .checked_pow(exponent)
            .filter(|&order| order == 1 || (order >> 100 == 0 && l >> 44 == 0))
            .ok_or(Error::LogarithmLimit { prime: l, exponent })?;
        let (d, _) =
            field.least_subfield_with_roots(&order.into()).expect("the field has an element of order N");
        let subfield = Embedding::subfield(field, d);
        let sylow = subfield.source().sylow(l);
        // On the subfield, `projected_log` multiplies logarithms by this unit.
        let unit = &sylow.cofactor * (field.degree() / d);
        let inverse = unit.modinv(&order.into()).unwrap_or_default();
        let generator = subfield.map(&subfield.source().pow_big(sylow.generator(), &inverse));
        let largest = field.pack(&vec![field.characteristic() - 1; field.degree()]);
        let largest = (!largest.is_packed() && largest.word() < MAX_TABLE).then(|| largest.word());
        let (table, calls) = Default::default();
        Ok(Self(Arc::new(Inner { subfield, sylow, order, generator, table, largest, calls })))
    }

    /// The order N, which may be 1.
    pub fn order(&self) -> u128 {
        self.0.order
    }

    /// The element of order N whose logarithm is 1.
    pub fn generator(&self) -> Element {
        self.0.generator.clone()
    }

    /// The logarithm of the l-primary part of `a`, below N.
    ///
    /// # Panics
    /// If `a` is zero.
    #[inline]
    pub fn log(&self, a: &Element) -> u128 {
        assert!(!a.is_zero(), "zero has no logarithm");
        self.0.table.get().map_or_else(|| self.0.untabulated_log(a), |table| table[a.word() as usize].into())
    }
}

impl Inner {
    fn untabulated_log(&self, a: &Element) -> u128 {
        // One logarithm costs about as much as a hundred entries.
        if let Some(largest) =
            self.largest.filter(|largest| self.calls.fetch_add(1, Ordering::Relaxed) > largest / 128)
        {
            self.table.get_or_init(|| self.tabulate(largest));
        }
        self.projected_log(a)
    }

    fn tabulate(&self, largest: u64) -> Vec<u32> {
        let field = self.subfield.target();
        let units = field.characteristic().pow(field.degree() as u32) - 1;
        let primitive = field.root_of_unity(units).expect("the units are cyclic");
        let (step, mut power) = (self.projected_log(&primitive) as u64, Element::ONE);
        let mut table = vec![0; largest as usize + 1];
        for i in 0..units {
            table[power.word() as usize] = (i * step % self.order as u64) as u32;
            power = field.mul(&power, &primitive);
        }
        table
    }

    fn projected_log(&self, a: &Element) -> u128 {
        if self.order == 1 {
            return 0;
        }
        let part = self.subfield.source().pow_big(&self.subfield.norm(a), &self.sylow.cofactor);
        self.sylow.log(self.subfield.source(), &part).to_u128().expect("N is below 2^100")
    }
}
