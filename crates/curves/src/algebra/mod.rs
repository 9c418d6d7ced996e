//! Linear algebra over `F` and `F[t]`, power series and residue fields: no geometry.

pub(crate) mod popov;
pub(crate) mod residue;
pub(crate) mod rows;
pub(crate) mod series;
pub(crate) mod span;

use std::sync::OnceLock;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// The random source of steps whose result is certified, so that the seed only affects their cost.
pub(crate) fn fixed_rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(0)
}

/// Fills `cell` without holding its lock meanwhile: `compute` may run on a work-stealing pool, which
/// can come back to the same cell on the same thread.
pub(crate) fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}
