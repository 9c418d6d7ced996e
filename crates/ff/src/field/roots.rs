//! Roots of elements and roots of unity.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use num_bigint::BigUint;
use num_prime::nt_funcs::factorize64;
use num_traits::Zero;

use crate::logarithm::Sylow;
use crate::{Element, Field};

pub(super) type Cache = Mutex<BTreeMap<u64, Arc<Sylow>>>;

impl Field {
    /// Some x with x^n = a, the same on every run, or `None` if there is none.
    ///
    /// For a prime l that divides `n`, and divides the order of the unit group more often, the time
    /// grows like the square root of l, and like l itself past 2^44.
    pub fn nth_root(&self, a: &Element, n: u64) -> Option<Element> {
        if n == 0 {
            return self.is_one(a).then_some(Element::ONE);
        }
        // Roots for one prime differ by roots of unity that are powers for every other prime.
        factorize64(n).into_iter().try_fold(a.clone(), |a, (l, e)| self.prime_power_root(&a, l, e as u32))
    }

    fn prime_power_root(&self, a: &Element, l: u64, e: u32) -> Option<Element> {
        if a.is_zero() || self.is_one(a) {
            return Some(a.clone());
        }
        if l == self.characteristic() {
            return Some(self.frobenius(a, -i64::from(e)));
        }
        let n = l.pow(e);
        let bits = self.degree() as u64 * u64::from(self.characteristic().ilog2());
        if n <= 16 && self.degree() >= 8 && bits >= 200 * n * n {
            // Splitting x^n - a takes log k powers of Frobenius, which beats k log p squarings.
            let polys = self.polys();
            return polys
                .any_root(&polys.sub(&polys.monomial(Element::ONE, n as usize), &polys.constant(a.clone())));
        }
        let (exponent, cofactor) = Sylow::split_order(self, l);
        let inverse = BigUint::from(n).modinv(&cofactor).unwrap_or_default();
        let root = self.pow_big(a, &inverse);
        let defect = self.div(a, &self.pow(&root, n))?;
        if self.is_one(&defect) {
            return Some(root);
        }
        if exponent <= e || !self.is_one(&self.pow_big(&defect, &BigUint::from(l).pow(exponent - e))) {
            return None;
        }
        let sylow = self.sylow(l);
        Some(self.mul(&root, &self.pow_big(sylow.generator(), &(sylow.log(self, &defect) / n))))
    }

    pub(crate) fn sylow(&self, l: u64) -> Arc<Sylow> {
        Arc::clone(crate::lock(&self.0.sylows).entry(l).or_insert_with(|| Arc::new(Sylow::new(self, l))))
    }

    /// An element of order exactly `n`, the same on every run, or `None` if there is none.
    pub fn root_of_unity(&self, n: u64) -> Option<Element> {
        if n == 0 {
            return None;
        }
        let (d, units) = self.least_subfield_with_roots(&n.into())?;
        let (cofactor, primes) = (units / n, factorize64(n));
        let mut rng = crate::fixed_rng();
        loop {
            let root = self.pow_big(&self.fold_conjugates(&self.random(&mut rng), d, Field::add), &cofactor);
            if !root.is_zero() && primes.keys().all(|l| !self.is_one(&self.pow(&root, n / l))) {
                return Some(root);
            }
        }
    }

    /// The degree and number of units of the least subfield with an element of order `n`.
    pub(crate) fn least_subfield_with_roots(&self, n: &BigUint) -> Option<(usize, BigUint)> {
        (1..=self.degree())
            .filter(|&d| self.degree().is_multiple_of(d))
            .map(|d| (d, BigUint::from(self.characteristic()).pow(d as u32) - 1u32))
            .find(|(_, units)| (units % n).is_zero())
    }
}
