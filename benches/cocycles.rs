//! Crossed homomorphisms of groups that are not listed.
//!
//! With the argument `--peer` it prints the lines that `peers/cocycles.g` prints for GAP: a name,
//! the seconds for one computation, and the dimension found.

use std::time::Instant;

use criterion::Criterion;
use groupcoh::{CrossedHomomorphisms, Extension, ExtensionElement, FiniteGroup, Representation};
use zmod::{Hom, Module, Modulus};

/// The dihedral group of order 16, and PSL(2, 7) on the projective line.
const GROUPS: [(&str, [[usize; 8]; 2]); 2] = [
    ("cocycles/order-4096", [[1, 2, 3, 4, 5, 6, 7, 0], [0, 7, 6, 5, 4, 3, 2, 1]]),
    ("cocycles/order-43008", [[1, 2, 3, 4, 5, 6, 0, 7], [7, 6, 3, 2, 5, 4, 1, 0]]),
];

fn permutation_module(n: u64, generators: &[[usize; 8]]) -> Representation {
    let group =
        FiniteGroup::from_permutations(&generators.iter().map(Vec::from).collect::<Vec<_>>()).unwrap();
    let m = Module::free(Modulus::new(n).unwrap(), 8);
    let matrix = |g: &[usize; 8]| Hom::from_entries(&m, &m, (0..8).map(|j| (g[j], j, 1))).unwrap();
    Representation::new(&group, &m, generators.iter().map(matrix).collect()).unwrap()
}

fn wreath_product(m: &Representation) -> usize {
    CrossedHomomorphisms::new(&Extension::split(m.clone()), m).module().generators()
}

fn print_peer_lines() {
    for (name, generators) in GROUPS {
        let m = permutation_module(2, &generators);
        let (dimension, start, mut count) = (wreath_product(&m), Instant::now(), 0);
        while start.elapsed().as_secs() < 1 {
            std::hint::black_box(wreath_product(&m));
            count += 1;
        }
        println!("{name} {:e} {dimension}", start.elapsed().as_secs_f64() / f64::from(count));
    }
}

fn benches(c: &mut Criterion) {
    for (name, generators) in GROUPS {
        let m = permutation_module(2, &generators);
        c.bench_function(name, |b| b.iter(|| wreath_product(&m)));
    }
    let m = permutation_module(7, &GROUPS[1].1);
    let sum = |count| (1..count).fold(m.clone(), |sum, _| sum.direct_sum(&m));
    let mut group = c.benchmark_group("cocycles");
    group.sample_size(10);

    let (gamma, fibre) = (Extension::split(m.tensor(&sum(2))), m.symmetric_power(3));
    group.bench_function("kernel-128-fibre-120", |b| b.iter(|| CrossedHomomorphisms::new(&gamma, &fibre)));

    let gamma = Extension::split(sum(375));
    group.bench_function("kernel-3000-fibre-8", |b| b.iter(|| CrossedHomomorphisms::new(&gamma, &m)));
    let (z1, generators) = (CrossedHomomorphisms::new(&gamma, &m), gamma.generators().collect::<Vec<_>>());
    let evaluate = |x: &ExtensionElement| z1.evaluation(x);
    group.bench_function("3000-evaluations", |b| {
        b.iter(|| generators.iter().map(evaluate).collect::<Vec<_>>())
    });
}

fn main() {
    if std::env::args().any(|argument| argument == "--peer") {
        return print_peer_lines();
    }
    let mut criterion = Criterion::default().configure_from_args();
    benches(&mut criterion);
    criterion.final_summary();
}
