//! Maps between direct sums, assembled block by block.

use std::collections::BTreeMap;

use zmod::{Hom, Module, Modulus};

/// A direct sum whose summands have names.
pub(super) struct Summands<K> {
    modules: Vec<Module>,
    positions: BTreeMap<K, usize>,
}

impl<K: Ord> Summands<K> {
    pub(super) fn new(n: Modulus, summands: impl IntoIterator<Item = (K, Module)>) -> Self {
        let (names, mut modules): (Vec<_>, Vec<_>) = summands.into_iter().unzip();
        // So that an empty sum still knows its modulus.
        modules.push(Module::zero(n));
        Self { modules, positions: names.into_iter().zip(0..).collect() }
    }

    /// The map to another sum with the given blocks (from, to, map). Blocks at absent summands are left out.
    pub(super) fn map(&self, target: &Self, blocks: impl IntoIterator<Item = (K, K, Hom)>) -> Hom {
        let placed = blocks
            .into_iter()
            .filter_map(|(from, to, f)| Some((*target.positions.get(&to)?, *self.positions.get(&from)?, f)));
        Hom::from_blocks(&self.modules, &target.modules, placed)
    }

    /// The projection to one summand, which is zero if it is absent.
    pub(super) fn projection(&self, name: &K) -> Hom {
        let position = self.positions.get(name).copied().unwrap_or(self.modules.len() - 1);
        let summand = &self.modules[position..=position];
        Hom::from_blocks(&self.modules, summand, [(0, position, Hom::identity(&summand[0]))])
    }

    /// The map to this sum with the given components. Those at absent summands are left out.
    pub(super) fn stack(&self, source: &Module, rows: impl IntoIterator<Item = (K, Hom)>) -> Hom {
        let placed = rows.into_iter().filter_map(|(to, f)| Some((*self.positions.get(&to)?, 0, f)));
        Hom::from_blocks(std::slice::from_ref(source), &self.modules, placed)
    }
}
