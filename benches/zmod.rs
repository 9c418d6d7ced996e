//! Linear algebra over `Z/n`: dense matrices, and the sparse ones of a line with many punctures.

use criterion::Criterion;
use rand::{Rng, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;
use zmod::{Hom, Module, Modulus};

fn operations(c: &mut Criterion, name: &str, f: &Hom) {
    let shifted = f.sub(&Hom::identity(f.source()));
    let mut group = c.benchmark_group(format!("zmod/{name}"));
    group.sample_size(10);
    group.bench_function("compose", |b| b.iter(|| f.compose(f)));
    group.bench_function("kernel", |b| b.iter(|| shifted.kernel()));
    group.bench_function("inverse", |b| b.iter(|| f.inverse()));
    group.bench_function("charpoly", |b| b.iter(|| f.charpoly()));
}

fn dense(c: &mut Criterion) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (n, size) in [(7, 1000), (360, 300), ((1 << 61) - 1, 300)] {
        let m = Module::free(Modulus::new(n).unwrap(), size);
        let columns = (0..size).map(|_| (0..size).map(|_| rng.random_range(0..n)).collect());
        operations(c, &format!("dense-{size}-mod-{n}"), &Hom::from_columns(&m, &m, columns).unwrap());
    }
}

/// A random permutation of 3001 points, on the divisors of degree zero.
fn punctures(c: &mut Criterion) {
    let (m, mut images) = (Module::free(Modulus::new(12).unwrap(), 3000), Vec::from_iter(0..=3000));
    images.shuffle(&mut ChaCha8Rng::seed_from_u64(1));
    let entries = (0..3000).flat_map(|j| [(images[j], j, 1), (images[3000], j, 11)]);
    let f = Hom::from_entries(&m, &m, entries.filter(|&(i, _, _)| i < 3000)).unwrap();
    operations(c, "dense-row-3000", &f);
    operations(c, "dense-column-3000", &f.dual());
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    dense(&mut criterion);
    punctures(&mut criterion);
    criterion.final_summary();
}
