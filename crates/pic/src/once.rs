//! Lazy values that are computed on the thread pool.

use std::sync::OnceLock;

/// As `get_or_init`, but without holding the cell: a thread that waits for its own tasks may steal one that needs the
/// same value. The value may be computed twice, so it has to be deterministic.
pub(crate) fn get_or_compute<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}

/// A copy of that value.
pub(crate) fn cached<T: Clone>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> T {
    get_or_compute(cell, compute).clone()
}
