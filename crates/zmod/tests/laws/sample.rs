//! Seeded random modules and maps, and enumeration as the reference.

use std::collections::BTreeSet;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use zmod::{Hom, Module, Modulus};

pub(crate) const SMALL: &[u64] = &[2, 3, 4, 6, 8, 9, 12];
/// Both sides of the threshold for delayed reduction, and of 32 bits.
pub(crate) const ANY: &[u64] =
    &[2, 7, 16, 36, 360, 1 << 28, (1 << 28) + 2, (1 << 32) - 1, 1 << 62, (1 << 61) - 1, (1 << 63) - 1];

pub(crate) struct Sampler {
    pub rng: ChaCha8Rng,
    pub n: Modulus,
}

/// Runs `check` several times for each modulus.
pub(crate) fn for_each(moduli: &[u64], rounds: u64, check: impl Fn(&mut Sampler)) {
    for &n in moduli {
        for seed in 0..rounds {
            check(&mut Sampler { rng: ChaCha8Rng::seed_from_u64(seed ^ n), n: Modulus::new(n).unwrap() });
        }
    }
}

impl Sampler {
    fn divisor(&mut self) -> u64 {
        self.n.prime_powers().iter().map(|&(p, e)| p.pow(self.rng.random_range(0..=e))).product()
    }

    pub(crate) fn free(&mut self, most: usize) -> Module {
        Module::free(self.n, self.rng.random_range(0..=most))
    }

    pub(crate) fn module(&mut self, most: usize) -> Module {
        let count = self.rng.random_range(0..=most);
        let orders = (0..count).map(|_| self.n.get() / self.divisor()).collect::<Vec<_>>();
        Module::new(self.n, orders.iter().map(|&d| if d == 1 { self.n.get() } else { d }).collect()).unwrap()
    }

    pub(crate) fn element(&mut self, m: &Module) -> Vec<u64> {
        m.orders().iter().map(|&d| self.rng.random_range(0..d)).collect()
    }

    /// A map that may be dense or sparse, and rich in units or in zero divisors.
    pub(crate) fn hom(&mut self, source: &Module, target: &Module) -> Hom {
        let (density, divisible) = (self.rng.random_range(0.1..1.3), self.rng.random_bool(0.5));
        let mut v = self.element(&source.hom(target));
        for x in &mut v {
            let factor = if divisible { self.divisor() } else { 1 };
            *x = if self.rng.random::<f64>() < density { self.n.mul(*x, factor) } else { 0 };
        }
        Hom::from_element(source, target, &v)
    }

    pub(crate) fn map(&mut self, most: usize) -> Hom {
        let (source, target) = (self.module(most), self.module(most));
        self.hom(&source, &target)
    }
}

pub(crate) fn elements(m: &Module) -> Vec<Vec<u64>> {
    m.orders().iter().fold(vec![vec![]], |all, &d| {
        all.iter().flat_map(|v| (0..d).map(move |x| [&v[..], &[x]].concat())).collect()
    })
}

pub(crate) fn values(f: &Hom) -> BTreeSet<Vec<u64>> {
    elements(f.source()).iter().map(|v| f.apply(v)).collect()
}

pub(crate) fn zeros(f: &Hom) -> BTreeSet<Vec<u64>> {
    elements(f.source()).into_iter().filter(|v| f.apply(v).iter().all(|&x| x == 0)).collect()
}
