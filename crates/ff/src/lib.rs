//! Finite fields of large degree, with polynomials and matrices over them.
//!
//! The ring is a value and elements are plain data: a [`Field`] does the arithmetic on
//! [`Element`]s, [`Field::polys`] on [`Poly`]s and [`Field::matrices`] on [`Matrix`]es. Passing an
//! element to a field it does not belong to is a bug in the caller, and gives a meaningless result
//! or a panic. Polynomials are written constant term first, and matrices act on columns.
//!
//! ```
//! use ff::Field;
//!
//! // 2 is not a square modulo 11, so x^2 - 2 is irreducible.
//! let base = Field::prime(11)?;
//! let f = base.polys().from_integers(&[-2, 0, 1]);
//! assert!(base.polys().is_irreducible(&f));
//!
//! // It splits in the extension of degree 30, where Frobenius swaps its roots.
//! let embedding = base.extension(30)?;
//! let field = embedding.target();
//! let roots = field.polys().roots(&embedding.map_poly(&f));
//! assert_eq!(field.square(&roots[0]), field.integer(2));
//! assert_eq!(field.frobenius(&roots[0], 1), roots[1]);
//! # Ok::<(), ff::Error>(())
//! ```
//!
//! # Speed
//!
//! The representation is chosen from p and the degree k, and the instruction set (AVX-512, AVX2 or
//! portable code) when the program runs. Every choice gives the same results.
//!
//! | field | an element is | a product is |
//! |---|---|---|
//! | F_p, and small extensions | one word | a few machine products, or a table look-up |
//! | p = 2 | k bits | carry-less, with Karatsuba's method at large k |
//! | p < 2^15 | k 16-bit lanes | a floating-point Fourier transform, kept within a worst-case error bound |
//! | larger p | k words | schoolbook, or from k = 64 the same transform on limbs |
//!
//! In a large field the transforms cost far more than the pointwise product between them. Write a sum
//! of products with [`Field::prepare`] and [`Field::dot`], as the polynomial and matrix methods do.
//! A modulus from [`Field::with_degree`] is sparse, and a dense one costs four more transforms in each product.

mod buffer;
mod element;
mod embedding;
mod error;
mod field;
mod fourier;
mod kernel;
mod logarithm;
mod matrix;
mod poly;
mod prime;
mod products;
mod simd;

pub use element::Element;
pub use embedding::Embedding;
pub use error::Error;
pub use field::Field;
pub use logarithm::PrimaryLog;
pub use matrix::{Matrices, Matrix, PreparedMatrix};
pub use poly::{Poly, Polys};
pub use products::Prepared;

/// Locks a cache. Its entries are inserted whole, so a panic elsewhere leaves it usable.
fn lock<T>(cache: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    cache.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

/// The source for searches whose result must be the same on every run.
fn fixed_rng() -> rand_chacha::ChaCha8Rng {
    rand::SeedableRng::seed_from_u64(0)
}
