//! Maps between direct sums.

use std::ops::Range;

use crate::{
    Hom, Module, Modulus,
    matrix::{Accumulator, Matrix, Vector},
};

impl Hom {
    /// The map from the sum of `sources` to the sum of `targets` with the given blocks.
    ///
    /// The block `(row, column, f)` maps `sources[column]` to `targets[row]`. Repeated places add
    /// up, and the others are zero.
    ///
    /// # Panics
    /// If a block does not fit, or if both lists are empty, which leaves the modulus unknown.
    pub fn from_blocks(
        sources: &[Module],
        targets: &[Module],
        blocks: impl IntoIterator<Item = (usize, usize, Hom)>,
    ) -> Self {
        let modulus = sources.iter().chain(targets).next().expect("no summand").modulus();
        let (source, target) = (Module::direct_sum(modulus, sources), Module::direct_sum(modulus, targets));
        let (left, top) = (offsets(sources), offsets(targets));
        let mut pieces = vec![Vec::new(); target.generators()];
        for (row, column, f) in blocks {
            assert!(f.source == sources[column] && f.target == targets[row], "misplaced block");
            for (i, piece) in f.matrix.rows.iter().enumerate().filter(|(_, v)| !v.is_zero()) {
                let shifted: Vector = piece.iter().map(|(j, x)| (left[column] + j, x)).collect();
                pieces[top[row] + i].push(shifted);
            }
        }
        let mut sum = Accumulator::new(modulus, source.generators());
        let rows = pieces.into_iter().map(|mut row: Vec<Vector>| {
            if row.len() < 2 {
                return row.pop().unwrap_or_default();
            }
            row.iter().for_each(|piece| sum.add(1, piece));
            sum.take()
        });
        Self::from_matrix(&source, &target, Matrix::new(source.generators(), rows))
    }

    /// The block from `sources[column]` to `targets[row]` of a map between their sums.
    pub fn block(&self, sources: &[Module], targets: &[Module], row: usize, column: usize) -> Self {
        let (left, top) = (offsets(sources), offsets(targets));
        let block = self.submatrix(top[row]..top[row + 1], left[column]..left[column + 1]);
        assert!(block.source == sources[column] && block.target == targets[row], "wrong summands");
        block
    }

    /// The map between the summands spanned by two ranges of generators.
    pub fn submatrix(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let summand = |m: &Module, range: &Range<usize>| {
            if range.len() == m.generators() && range.start == 0 {
                return m.clone();
            }
            Module::from_orders(m.modulus(), m.orders()[range.clone()].to_vec())
        };
        let (source, target) = (summand(&self.source, &columns), summand(&self.target, &rows));
        let cut = |row: &Vector| {
            let kept = row.iter().filter(|(j, _)| columns.contains(j));
            kept.map(|(j, x)| (j - columns.start, x)).collect()
        };
        let matrix = Matrix::new(columns.len(), self.matrix.rows[rows].iter().map(cut));
        Self::from_matrix(&source, &target, matrix)
    }

    /// The block-diagonal map.
    pub fn direct_sum(modulus: Modulus, maps: &[Hom]) -> Self {
        if maps.is_empty() {
            return Self::identity(&Module::zero(modulus));
        }
        assert_eq!(maps[0].source.modulus(), modulus, "mixed moduli");
        let (sources, targets): (Vec<_>, Vec<_>) =
            maps.iter().map(|f| (f.source.clone(), f.target.clone())).unzip();
        Self::from_blocks(&sources, &targets, maps.iter().enumerate().map(|(k, f)| (k, k, f.clone())))
    }

    /// The map `v ↦ (f_1 v, f_2 v, …)` from `source` to the sum of the targets.
    pub fn stack(source: &Module, maps: impl IntoIterator<Item = Hom>) -> Self {
        let (mut orders, mut rows) = (Vec::new(), Vec::new());
        for f in maps {
            assert_eq!(&f.source, source, "mismatched sources");
            orders.extend_from_slice(f.target.orders());
            rows.extend(std::sync::Arc::unwrap_or_clone(f.matrix).rows);
        }
        let target = Module::from_orders(source.modulus(), orders);
        Self::from_matrix(source, &target, Matrix::new(source.generators(), rows))
    }
}

/// Where each summand starts, and where the last one ends.
fn offsets(summands: &[Module]) -> Vec<usize> {
    let mut offsets = vec![0];
    for (k, summand) in summands.iter().enumerate() {
        offsets.push(offsets[k] + summand.generators());
    }
    offsets
}
