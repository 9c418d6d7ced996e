//! Linear systems over `Z/n`.

use super::{Matrix, Vector, echelon::Echelon};
use crate::{Modulus, modulus::LocalRing};

impl Matrix {
    /// Some `x` with `self x = right`.
    pub(crate) fn solve(&self, right: &Self, modulus: Modulus) -> Option<Self> {
        let mut solution = Self::zero(self.columns, right.columns);
        for local in modulus.local_factors() {
            let part = self.solve_locally(right, local)?;
            if local.ring == modulus {
                return Some(part);
            }
            solution = solution.add_multiple(local.idempotent, &part, modulus);
        }
        Some(solution)
    }

    fn solve_locally(&self, right: &Self, local: LocalRing) -> Option<Self> {
        let split = self.columns;
        let augmented = self.rows.iter().zip(&right.rows).map(|(a, b)| {
            let entries = a.iter().chain(b.iter().map(|(j, x)| (split + j, x)));
            entries.map(|(j, x)| (j, local.ring.residue(x))).collect()
        });
        let (echelon, leftover) = Echelon::new(local, split + right.columns, split, augmented.collect());
        let consistent = leftover.is_empty()
            && (echelon.pivots.iter().filter(|pivot| pivot.content > 1))
                .all(|pivot| pivot.row.iter().all(|(_, x)| x.is_multiple_of(pivot.content)));
        consistent.then(|| {
            let mut unknowns = vec![Vector::default(); split];
            echelon.back_substitute(&mut unknowns, right.columns, |k| {
                let pivot = &echelon.pivots[k];
                let constants = pivot.row.iter().skip_while(|&(j, _)| j < split);
                constants.map(|(j, x)| (j - split, x / pivot.content)).collect()
            });
            Self::new(right.columns, unknowns)
        })
    }
}
