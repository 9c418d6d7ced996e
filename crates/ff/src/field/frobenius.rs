//! Powers of Frobenius, and the traces, norms and minimal polynomials they define.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

use super::substitution::Substitution;
use crate::{Element, Field};

/// Up to this degree each power in use keeps its whole matrix, and no lock is taken.
const MAX_MATRIX_DEGREE: usize = 64;
/// The most bytes of tables that a field keeps.
const MAX_CACHE: usize = 96 << 20;
/// The bytes of baby steps that stay in the processor's second-level cache.
const BABY_STEP_BYTES: usize = 1 << 19;

#[derive(Default)]
pub(super) struct Cache {
    matrices: OnceLock<Vec<OnceLock<Substitution>>>,
    powers: Mutex<Powers>,
}

#[derive(Default)]
struct Powers {
    by_exponent: BTreeMap<usize, Power>,
    clock: u64,
}

/// What is known of the p^j-th power map for one j.
#[derive(Default)]
struct Power {
    /// The image of t.
    image: Option<Element>,
    table: Option<Arc<Substitution>>,
    uses: usize,
    last_use: u64,
}

impl Powers {
    /// Drops the tables that were used longest ago until the rest, but for one, fit in `limit` bytes.
    fn evict(&mut self, limit: usize) {
        let mut kept: Vec<_> = self.by_exponent.values_mut().collect();
        kept.sort_by_key(|power| std::cmp::Reverse(power.last_use));
        let mut bytes = 0;
        for power in kept {
            if bytes > limit {
                (power.table, power.uses) = (None, 0);
            }
            bytes += power.table.as_ref().map_or(0, |table| table.footprint());
        }
    }
}

impl Field {
    /// a^(p^j), for any `j`. What repeated use of one `j` needs is cached, in about 100 MiB at most.
    pub fn frobenius(&self, a: &Element, j: i64) -> Element {
        let (p, k) = (self.characteristic(), self.degree());
        if self.to_u64(a).is_some() {
            return a.clone();
        }
        let j = j.rem_euclid(k as i64) as usize;
        if let Some(table) = self.table() {
            table.pow(a, p.pow(j as u32))
        } else if j * (p.ilog2() + p.count_ones() - 1) as usize <= self.substitution_cost() {
            (0..j).fold(a.clone(), |a, _| self.pow(&a, p))
        } else if k <= MAX_MATRIX_DEGREE {
            let matrices =
                self.0.frobenius.matrices.get_or_init(|| (0..k).map(|_| OnceLock::new()).collect());
            matrices[j].get_or_init(|| Substitution::new(self, &self.frobenius_image(j), k)).apply(self, a)
        } else {
            self.frobenius_table(j, a.footprint()).apply(self, a)
        }
    }

    /// [`frobenius`](Self::frobenius) of each element.
    pub fn frobenius_all(&self, elements: &[Element], j: i64) -> Vec<Element> {
        elements.iter().map(|a| self.frobenius(a, j)).collect()
    }

    /// About how many products cost as much as one substitution.
    pub(super) fn substitution_cost(&self) -> usize {
        let k = self.degree();
        match self.characteristic() {
            2 => (k / 8).min(40),
            ..0x8000 => 1 + k / 100,
            _ => 1 + k / 50,
        }
    }

    /// t^(p^j), for 0 < j <= k. It uses only smaller powers of Frobenius.
    pub(super) fn frobenius_image(&self, j: usize) -> Element {
        let cache = &self.0.frobenius.powers;
        if let Some(image) = crate::lock(cache).by_exponent.get(&j).and_then(|power| power.image.clone()) {
            return image;
        }
        let image = match j {
            1 => self.pow(&self.generator(), self.characteristic()),
            _ if j % 2 == 1 => self.frobenius(&self.frobenius_image(j - 1), 1),
            _ => self.frobenius(&self.frobenius_image(j / 2), j as i64 / 2),
        };
        crate::lock(cache).by_exponent.entry(j).or_default().image = Some(image.clone());
        image
    }

    /// The table for one more use of the p^j-th power. It is rebuilt larger as the uses pay for that.
    fn frobenius_table(&self, j: usize, element_bytes: usize) -> Arc<Substitution> {
        let (k, cache) = (self.degree(), &self.0.frobenius.powers);
        let most = (BABY_STEP_BYTES / element_bytes).max(2 * k.isqrt()).min(k);
        let steps = {
            let powers = &mut *crate::lock(cache);
            let power = powers.by_exponent.entry(j).or_default();
            powers.clock += 1;
            (power.uses, power.last_use) = (power.uses.saturating_add(1), powers.clock);
            let steps = k.saturating_mul(1 + power.uses / 2).isqrt().min(most);
            match &power.table {
                Some(table) if steps < most.min(2 * table.steps()) || table.steps() == most => {
                    return Arc::clone(table);
                }
                _ => steps,
            }
        };
        let table = Arc::new(Substitution::new(self, &self.frobenius_image(j), steps));
        let mut powers = crate::lock(cache);
        // Building it used other tables, which must not look more recent.
        powers.clock += 1;
        let now = powers.clock;
        let power = powers.by_exponent.entry(j).or_default();
        (power.table, power.last_use) = (Some(Arc::clone(&table)), now);
        powers.evict(MAX_CACHE);
        table
    }

    /// Folds the conjugates of `a` over the subfield of degree `d`, doubling their number each step.
    pub(crate) fn fold_conjugates(
        &self,
        a: &Element,
        d: usize,
        op: fn(&Field, &Element, &Element) -> Element,
    ) -> Element {
        let count = self.degree() / d;
        let mut result = a.clone();
        for bit in (0..count.ilog2()).rev() {
            result = op(self, &result, &self.frobenius(&result, (d * (count >> (bit + 1))) as i64));
            if count >> bit & 1 == 1 {
                result = op(self, a, &self.frobenius(&result, d as i64));
            }
        }
        result
    }

    /// The trace to F_p.
    pub fn trace(&self, a: &Element) -> u64 {
        let (p, k, m) = (self.p(), self.degree(), self.modulus());
        let traces = self.0.traces.get_or_init(|| {
            // Newton's identities.
            let mut sums = vec![p.reduce(k as u64)];
            for n in 1..k {
                let terms = (1..n).map(|i| (m[k - i], sums[n - i]));
                sums.push(p.neg(p.dot(terms.chain([(m[k - n], p.reduce(n as u64))]))));
            }
            sums
        });
        p.dot(self.unpacked(a).into_iter().zip(traces.iter().copied()))
    }

    /// The norm to F_p.
    pub fn norm(&self, a: &Element) -> u64 {
        self.fold_conjugates(a, 1, Field::mul).word()
    }

    /// The monic minimal polynomial over F_p, constant term first.
    pub fn minimal_polynomial(&self, a: &Element) -> Vec<u64> {
        self.minimal_polynomial_within(a, self.degree())
    }

    /// The minimal polynomial of an element of degree at most `d`.
    pub(crate) fn minimal_polynomial_within(&self, a: &Element, d: usize) -> Vec<u64> {
        // The constant terms of the powers are not all zero, so their recurrence is a non-trivial
        // factor of an irreducible polynomial.
        let powers = std::iter::successors(Some(Element::ONE), |power| Some(self.mul(power, a)));
        let sequence: Vec<_> =
            powers.take(2 * d).map(|power| Element::from_word(self.unpacked(&power)[0])).collect();
        self.prime_field().polys().berlekamp_massey(&sequence).words()
    }
}

#[cfg(test)]
mod tests {
    use crate::Field;

    #[test]
    fn eviction_keeps_the_latest_table_and_changes_no_result() {
        // A field of its own, so that no other test shares the cache.
        let field = Field::with_modulus(101, Field::with_degree(101, 90).unwrap().modulus()).unwrap();
        let a = field.random(&mut crate::fixed_rng());
        let conjugates = [50, 7, 31].map(|j| field.frobenius(&a, j));
        let mut powers = crate::lock(&field.0.frobenius.powers);
        powers.evict(0);
        let kept: Vec<_> =
            powers.by_exponent.iter().filter_map(|(&j, power)| power.table.as_ref().map(|_| j)).collect();
        assert_eq!(kept, [31]);
        drop(powers);
        assert_eq!([50, 7, 31].map(|j| field.frobenius(&a, j)), conjugates);
    }
}
