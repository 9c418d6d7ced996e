//! The choice of a sparse irreducible modulus.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Mutex, OnceLock, Weak};

use num_prime::nt_funcs::factorize64;
use rand::Rng;

use super::{Arithmetic, Field, Inner};
use crate::prime::Prime;
use crate::{Element, Poly};

/// The most elements of a standard field that gets tables of logarithms.
const MAX_TABLE: u64 = 1 << 16;
/// How many fields are kept, with their caches, after their last user has gone.
const KEPT: usize = 8;

/// A modulus is searched for once in a process, and its field is shared for as long as it is in use.
#[derive(Default)]
struct Known {
    modulus: OnceLock<Vec<u64>>,
    field: Mutex<Weak<Inner>>,
}

pub(super) fn standard_field(p: Prime, k: usize) -> Field {
    static KNOWN: Mutex<BTreeMap<(u64, usize), Arc<Known>>> = Mutex::new(BTreeMap::new());
    static RECENT: Mutex<VecDeque<Field>> = Mutex::new(VecDeque::new());
    let known = Arc::clone(crate::lock(&KNOWN).entry((p.get(), k)).or_default());
    let mut shared = crate::lock(&known.field);
    if let Some(inner) = shared.upgrade() {
        return Field(inner);
    }
    let field = if k == 1 {
        Field::build(p, vec![0, 1], None, Arithmetic::Prime)
    } else {
        let base = standard_field(p, 1);
        base.quotient(known.modulus.get_or_init(|| search(&base, k)).clone()).tabulated(MAX_TABLE)
    };
    *shared = Arc::downgrade(&field.0);
    let mut recent = crate::lock(&RECENT);
    recent.push_front(field.clone());
    recent.truncate(KEPT);
    field
}

/// An irreducible f(t^e) of degree k, where f is x^d plus a short tail.
/// Up to a point e is as even as can be, which shortens inversions; after that d is as small as can be.
///
/// By Capelli's theorem, f(t^e) is irreducible when f is, its root is no r-th power for any prime r
/// that divides e, and 4 divides p^d - 1 if it divides e. That leaves a search in degree d only.
fn search(base: &Field, k: usize) -> Vec<u64> {
    let p = base.characteristic();
    // In characteristic 2 the reduction is fastest when the tail fits in a word, and the search is quick.
    let mut degrees: Vec<_> = (1..k).filter(|&d| p != 2 && k.is_multiple_of(d)).collect();
    degrees.sort_by_key(|d| std::cmp::Reverse((k / d).trailing_zeros().min((k / 48).max(1).ilog2())));
    for d in degrees {
        let (e, units) = (k / d, num_bigint::BigUint::from(p).pow(d as u32) - 1u32);
        let primes: Vec<u64> = factorize64(e as u64).into_keys().collect();
        if !primes.iter().chain(e.is_multiple_of(4).then_some(&4)).all(|&r| &units % r == 0u32.into()) {
            continue;
        }
        let is_no_power = |ring: &Field| primes.iter().all(|&r| !ring.is_power(&ring.generator(), r));
        if let Some(ring) = candidates(base, d, d / 2 + 1)
            .take(64 * d)
            .flatten()
            .find(|ring| ring.is_field() && is_no_power(ring))
        {
            let mut modulus = vec![0; k + 1];
            modulus.iter_mut().step_by(e).zip(ring.modulus()).for_each(|(c, f)| *c = *f);
            return modulus;
        }
    }
    let found = candidates(base, k, k).flatten().find(Field::is_field);
    found.expect("the candidates never end").modulus().to_vec()
}

/// Rings of degree `k` whose tails grow slowly to `longest` coefficients. Those that a sieve shows
/// not to be fields are `None`.
fn candidates(base: &Field, k: usize, longest: usize) -> impl Iterator<Item = Option<Field>> {
    let (p, mut rng) = (base.characteristic(), crate::fixed_rng());
    (1u64..).map(move |attempt| {
        // Enough coefficients that repeats are rare, and more if a whole family seems to be reducible.
        let len = 2 + (4 * attempt).ilog(p).saturating_sub(1) as usize + attempt as usize / (4 * k);
        let mut modulus = vec![0; k + 1];
        modulus[..len.min(longest)].fill_with(|| rng.random_range(0..p));
        (modulus[0], modulus[k]) = (rng.random_range(1..p), 1);
        (!has_even_factor_count(base, &modulus) && !has_tiny_factor(base, &modulus))
            .then(|| base.quotient(modulus))
    })
}

/// Whether the discriminant shows that `modulus` has a repeated factor or, by Stickelberger's theorem,
/// an even number of factors. That rules out half the candidates in odd characteristic.
fn has_even_factor_count(base: &Field, modulus: &[u64]) -> bool {
    let (p, k) = (base.p(), modulus.len() - 1);
    if p.get() == 2 {
        return false;
    }
    // k f - t f' is as short as the tail, and its norm is f(0) times that of f'.
    let short: Vec<_> =
        modulus.iter().enumerate().map(|(i, &c)| p.mul(c, p.reduce((k - i) as u64))).collect();
    let norm = base.polys().resultant(&Poly::from_words(modulus), &Poly::from_words(&short));
    let sign = |odd: bool| base.integer(if odd { -1 } else { 1 });
    let discriminant = base.mul(&base.mul(&norm, &base.from_u64(modulus[0])), &sign(k % 4 >= 2));
    base.pow(&discriminant, p.get() / 2) != sign(k.is_multiple_of(2))
}

/// Whether `modulus` has a root in a proper subfield so small that exponents can be reduced first.
fn has_tiny_factor(base: &Field, modulus: &[u64]) -> bool {
    let (p, k, polys) = (base.characteristic() as usize, modulus.len() - 1, base.polys());
    let bound = if p == 2 { k / 16 } else { k / 2 };
    let orders = std::iter::successors(Some(p), |q| q.checked_mul(p)).take_while(|&q| q <= bound);
    orders.into_iter().any(|q| {
        let mut folded = vec![0; q - 1];
        for (i, &c) in modulus.iter().enumerate().filter(|(_, c)| **c != 0) {
            folded[i % (q - 1)] = base.p().add(folded[i % (q - 1)], c);
        }
        let units = polys.sub(&polys.monomial(Element::ONE, q - 1), &polys.one());
        polys.gcd(&units, &Poly::from_words(&folded)).degree() != Some(0)
    })
}

impl Field {
    /// Whether the modulus is irreducible: Ben-Or's search for small factors, which ends most tests
    /// early, and then Rabin's criterion.
    pub(crate) fn is_field(&self) -> bool {
        let (p, k, t) = (self.characteristic(), self.degree(), self.generator());
        // Costs, in products.
        let step_cost = 1 + ((p.ilog2() + p.count_ones() - 1) as usize).min(2 * self.substitution_cost());
        let (gcd_cost, rabin_cost) = (10 + k / 80, 3 * k.isqrt() * k.ilog2() as usize);
        let bound = (rabin_cost / step_cost).max(4).min(k / 2);
        let (mut power, mut product) = (t.clone(), Element::ONE);
        let mut next_check = if p >> 15 == 0 { gcd_cost.div_ceil(step_cost) } else { 1 };
        for d in 1..=bound {
            power = if d == 1 { self.frobenius_image(1) } else { self.frobenius(&power, 1) };
            product = self.mul(&product, &self.sub(&power, &t));
            if d == next_check || d == bound {
                if self.inv(&product).is_none() {
                    return false;
                }
                next_check *= 3;
            }
        }
        let has_no_factor_within =
            |r: u64| self.inv(&self.sub(&self.frobenius_image(k / r as usize), &t)).is_some();
        bound == k / 2
            || (self.frobenius_image(k) == t && factorize64(k as u64).into_keys().all(has_no_factor_within))
    }

    /// Whether the unit `a` is an r-th power, for a prime r that divides the number of units.
    fn is_power(&self, a: &Element, r: u64) -> bool {
        let (d, units) = self.least_subfield_with_roots(&r.into()).expect("r divides the number of units");
        self.is_one(&self.pow_big(&self.fold_conjugates(a, d, Field::mul), &(units / r)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sieve_and_the_test_agree_with_factoring() {
        let mut rng = crate::fixed_rng();
        for (p, k) in [3, 5, 7, 101].into_iter().flat_map(|p| (1..24).map(move |k| (p, k))) {
            let base = Field::prime(p).unwrap();
            let polys = base.polys();
            for _ in 0..10 {
                let mut modulus: Vec<_> = (0..=k).map(|_| rng.random_range(0..p)).collect();
                (modulus[0], modulus[k]) = (rng.random_range(1..p), 1);
                let factors = polys.factor(&Poly::from_words(&modulus));
                let is_ruled_out = factors.len().is_multiple_of(2) || factors.iter().any(|&(_, e)| e > 1);
                assert_eq!(has_even_factor_count(&base, &modulus), is_ruled_out);
                let is_irreducible = factors.len() == 1 && !is_ruled_out;
                assert!(!(is_irreducible && has_tiny_factor(&base, &modulus)));
                assert_eq!(base.quotient(modulus).is_field(), is_irreducible);
            }
        }
    }
}
