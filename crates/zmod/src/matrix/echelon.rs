//! Elimination over a local ring `Z/p^k`.
//!
//! Pivots are taken in order of increasing valuation, so each divides its whole row. The rows are
//! then `p^v` times part of a basis of the free module: a Smith form, reached by row operations.

use super::{Accumulator, Vector, accumulator::IndexSet};
use crate::modulus::LocalRing;

/// A row of the echelon form. It vanishes in the columns of all earlier pivots.
pub(crate) struct Pivot {
    pub column: usize,
    /// The entry in `column`: a power of the prime that divides the row's other eligible entries.
    pub content: u64,
    pub row: Vector,
}

pub(crate) struct Echelon {
    local: LocalRing,
    pub pivots: Vec<Pivot>,
    /// For each column, the position of its pivot.
    pub position: Vec<Option<usize>>,
    sum: Accumulator,
    pending: IndexSet,
}

impl Echelon {
    pub(crate) fn empty(local: LocalRing, columns: usize) -> Self {
        let (sum, pending) = (Accumulator::new(local.ring, columns), IndexSet::new(columns));
        Self { local, pivots: Vec::new(), position: vec![None; columns], sum, pending }
    }

    /// Eliminates with pivots in the first `eligible` columns. Also returns the non-zero rows that
    /// are left over; they vanish in those columns.
    pub(crate) fn new(
        local: LocalRing,
        columns: usize,
        eligible: usize,
        mut rows: Vec<Vector>,
    ) -> (Self, Vec<Vector>) {
        // Light rows first and pivots in light columns: a cheap guard against fill-in.
        rows.sort_by_key(Vector::weight);
        let mut load = vec![0usize; columns];
        rows.iter().flat_map(Vector::iter).for_each(|(j, _)| load[j] += 1);
        // Beyond this load all columns are alike, and the leftmost keeps dense rows short.
        let heavy = rows.len() / 4 + 2;

        let mut echelon = Self::empty(local, columns);
        let mut content = 1;
        while content < local.ring.get() {
            let next = content * local.prime;
            let mut deferred = Vec::new();
            for row in rows {
                if echelon.pivots.len() == columns && content == 1 {
                    break;
                }
                let row = echelon.reduce(&row, |_, _| ());
                let entries = row.iter().take_while(|&(j, _)| j < eligible);
                let candidates = entries.filter(|&(_, x)| x < next || !x.is_multiple_of(next));
                match candidates.min_by_key(|&(j, _)| load[j].min(heavy)) {
                    Some((column, _)) => echelon.push(column, content, row),
                    None if row.is_zero() => {}
                    None => deferred.push(row),
                }
            }
            (rows, content) = (deferred, next);
        }
        (echelon, rows)
    }

    /// Appends a reduced row whose entry in `column` is a unit times `content`.
    pub(crate) fn push(&mut self, column: usize, content: u64, row: Vector) {
        let ring = self.local.ring;
        let scale = ring.inv(row.get(column) / content).expect("the pivot is a unit");
        let row = if scale == 1 { row } else { row.map(|_, x| ring.mul(x, scale)) };
        self.position[column] = Some(self.pivots.len());
        self.pivots.push(Pivot { column, content, row });
    }

    /// Clears the pivot columns of `row`, reporting each (position, multiple) that it subtracts.
    pub(crate) fn reduce(&mut self, row: &Vector, mut report: impl FnMut(usize, u64)) -> Vector {
        let Self { local, pivots, position, sum, pending } = self;
        // Notes the pivots from `from` on that adding `v` may bring into play.
        let note = |pending: &mut IndexSet, v: &Vector, from: usize| match v {
            Vector::Sparse(entries) => {
                let met = entries.iter().filter_map(|&(j, _)| position[j]);
                met.filter(|&k| k >= from).for_each(|k| pending.insert(k));
            }
            _ => pending.insert_range(from, pivots.len()),
        };
        sum.add(1, row);
        note(pending, row, 0);
        let mut from = 0;
        while let Some(k) = pending.pop(from) {
            let pivot = &pivots[k];
            let entry = sum.get(pivot.column);
            if entry != 0 {
                let multiple = entry / pivot.content;
                report(k, multiple);
                sum.add(local.ring.neg(multiple), &pivot.row);
                note(pending, &pivot.row, k + 1);
            }
            from = k;
        }
        sum.take()
    }

    /// Solves `Σ_j (row_j / content) x_j = constant(position)` for the unknown `x_column` of each
    /// pivot. The unknowns are vectors of the given length, and the others are already in place.
    pub(crate) fn back_substitute(
        &self,
        unknowns: &mut [Vector],
        length: usize,
        constant: impl Fn(usize) -> Vector,
    ) {
        let ring = self.local.ring;
        let mut sum = Accumulator::new(ring, length);
        for (k, pivot) in self.pivots.iter().enumerate().rev() {
            sum.add(1, &constant(k));
            for (j, x) in pivot.row.iter().take_while(|&(j, _)| j < unknowns.len()) {
                if j != pivot.column && !unknowns[j].is_zero() {
                    sum.add(ring.neg(x / pivot.content), &unknowns[j]);
                }
            }
            unknowns[pivot.column] = sum.take();
        }
    }
}
