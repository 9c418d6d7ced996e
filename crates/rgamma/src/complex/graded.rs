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
}
