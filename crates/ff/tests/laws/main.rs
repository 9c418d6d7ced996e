//! The laws of fields, polynomials and matrices, written once and run on every kind of field.

mod embeddings;
mod fields;
mod matrices;
mod polynomials;

use ff::{Element, Field};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const MERSENNE: u64 = (1 << 61) - 1;
const LARGEST: u64 = (1 << 63) - 25;

/// Fields of every kind, small enough for polynomials and matrices.
#[rustfmt::skip]
const SMALL: &[(u64, usize)] = &[
    (2, 1), (3, 1), (101, 1), (65521, 1), (65537, 1), (LARGEST, 1),
    (2, 2), (2, 8), (3, 2), (5, 4), (101, 2),
    (5, 6), (101, 3), (3, 8), (65537, 2), (2, 17), (2, 64), (2, 70),
    (3, 9), (7, 15), (3, 17), (29, 20), (1009, 33), (5, 67), (65537, 13), (MERSENNE, 2), (LARGEST, 3), (MERSENNE, 12),
];

/// Fields that reach the methods for large degrees.
const LARGE: &[(u64, usize)] = &[(2, 500), (3, 243), (7, 1000), (101, 211), (1009, 300), (MERSENNE, 70)];

/// Runs `law` on each field, with a source seeded by the field.
fn on_fields(sizes: &[(u64, usize)], law: impl Fn(&Field, &mut ChaCha8Rng)) {
    for &(p, k) in sizes {
        println!("p = {p}, k = {k}");
        law(&Field::with_degree(p, k).unwrap(), &mut ChaCha8Rng::seed_from_u64(p ^ k as u64));
    }
}

/// A random element that is often zero, a constant, sparse or as large as can be.
fn sample(field: &Field, rng: &mut impl Rng) -> Element {
    let (p, k) = (field.characteristic(), field.degree());
    match rng.random_range(0..10) {
        0 => field.zero(),
        1 => field.from_u64(rng.random()),
        2 => field.element(&vec![p - 1; k]),
        3 => field.element(&vec![p / 2; k]),
        4 => field.pow(&field.generator(), rng.random_range(0..k as u64)),
        _ => field.random(rng),
    }
}

fn unit(field: &Field, rng: &mut impl Rng) -> Element {
    std::iter::repeat_with(|| sample(field, rng)).find(|a| !a.is_zero()).unwrap()
}
