//! Choosing generators one at a time.

use crate::{Module, matrix::Echelon, matrix::Vector};

/// A growing set of elements of a module `M`, for the greedy search of a small generating set.
///
/// By Nakayama's lemma a set generates `M` once it spans `M/pM` for every prime `p`, so only those
/// vector spaces are tracked.
///
/// ```
/// use zmod::{GeneratingSet, Module, Modulus};
///
/// let mut set = GeneratingSet::new(&Module::free(Modulus::new(12)?, 1));
/// assert!(!set.insert(&[6]));
/// assert!(set.insert(&[4]) && !set.is_complete());
/// assert!(set.insert(&[9]) && set.is_complete());
/// # Ok::<(), zmod::Error>(())
/// ```
pub struct GeneratingSet {
    module: Module,
    spans: Vec<(u64, Echelon)>,
    missing: usize,
}

impl GeneratingSet {
    /// The empty set.
    pub fn new(module: &Module) -> Self {
        let fields = module.modulus().local_factors().into_iter().map(|local| local.residue_field());
        let spans: Vec<_> =
            fields.map(|field| (field.prime, Echelon::empty(field, module.generators()))).collect();
        let dimension = |p: u64| module.orders().iter().filter(|d| d.is_multiple_of(p)).count();
        Self { module: module.clone(), missing: spans.iter().map(|&(p, _)| dimension(p)).sum(), spans }
    }

    /// Adds an element, and says whether it enlarged the span in some `M/pM`.
    ///
    /// # Panics
    /// If `v` has the wrong number of coordinates.
    pub fn insert(&mut self, v: &[u64]) -> bool {
        let (orders, before) = (self.module.orders(), self.missing);
        assert_eq!(v.len(), orders.len(), "wrong number of coordinates");
        for (p, span) in &mut self.spans {
            let entries = v.iter().enumerate().filter(|&(j, &x)| x != 0 && orders[j].is_multiple_of(*p));
            let row: Vector = entries.map(|(j, x)| (j, x % *p)).collect();
            let rest = span.reduce(&row, |_, _| ());
            let last = rest.iter().last();
            if let Some((column, _)) = last {
                span.push(column, 1, rest);
                self.missing -= 1;
            }
        }
        self.missing < before
    }

    /// Whether the elements for which [`insert`](Self::insert) returned true generate the module.
    pub fn is_complete(&self) -> bool {
        self.missing == 0
    }
}
