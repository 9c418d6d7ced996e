//! Discrete logarithms of n-th roots of unity.

use ff::{Element, Field};
use hashbrown::HashMap;

use crate::{Error, Result};

/// The n-th roots of unity in a field, with logarithms by baby steps and giant steps.
pub(crate) struct RootsOfUnity {
    field: Field,
    pub(crate) n: u64,
    zeta: Element,
    babies: HashMap<Element, u64>,
    giant: Element,
}

impl RootsOfUnity {
    const LIMIT: u64 = 1 << 36;

    pub(crate) fn new(field: &Field, n: u64) -> Result<Self> {
        if n > Self::LIMIT {
            return Err(Error::Limit(format!(
                "logarithms of roots of unity of order {n} are past the limit of 2^36"
            )));
        }
        let zeta = field
            .root_of_unity(n)
            .ok_or(Error::SelfCheck("the working field lacks the n-th roots of unity"))?;
        let count = n.isqrt() + 1;
        let powers = std::iter::successors(Some(field.one()), |power| Some(field.mul(power, &zeta)));
        let babies = powers.zip(0..count).collect();
        Ok(Self { field: field.clone(), n, babies, giant: field.pow(&zeta, n - count % n), zeta })
    }

    pub(crate) fn log(&self, root: &Element) -> Result<u64> {
        let count = self.n.isqrt() + 1;
        let giants =
            std::iter::successors(Some(root.clone()), |power| Some(self.field.mul(power, &self.giant)));
        let found =
            giants.zip(0..count).find_map(|(power, i)| Some((self.babies.get(&power)? + i * count) % self.n));
        found.ok_or(Error::SelfCheck("the Weil pairing is not a root of unity"))
    }

    pub(crate) fn exp(&self, log: u64) -> Element {
        self.field.pow(&self.zeta, log)
    }
}
