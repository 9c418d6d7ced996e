//! Finite fields, and the small polynomials and matrices that Jacobian arithmetic is made of.
//!
//! With the argument `--peer` it prints the lines that `peers/fields.c` prints for FLINT: a name, and
//! the seconds for one operation in the fastest of many short batches.

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::Criterion;
use ff::{Element, Field, Matrix, Poly};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

const COMPARED: [(u64, usize); 5] = [(2, 500), (7, 1000), (101, 60), (1009, 300), ((1 << 61) - 1, 24)];
const OTHERS: [(u64, usize); 3] = [(101, 1), (5, 4), (101, 5000)];

fn units(field: &Field, count: usize) -> Vec<Element> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    std::iter::repeat_with(|| field.random(&mut rng)).filter(|a| !a.is_zero()).take(count).collect()
}

fn seconds<T>(operands: &[Element], operation: impl Fn(&Element, &Element) -> T) -> f64 {
    let (mut best, end) = (Duration::MAX, Instant::now() + Duration::from_millis(300));
    while Instant::now() < end {
        let start = Instant::now();
        for (a, b) in operands.iter().zip(operands.iter().cycle().skip(1)) {
            black_box(operation(a, b));
        }
        best = best.min(start.elapsed());
    }
    best.as_secs_f64() / operands.len() as f64
}

fn print_peer_lines() {
    for (p, k) in COMPARED {
        let field = Field::with_degree(p, k).unwrap();
        let operands = units(&field, 16);
        println!("product/{p}^{k} {:e}", seconds(&operands, |a, b| field.mul(a, b)));
        println!("inverse/{p}^{k} {:e}", seconds(&operands, |a, _| field.inv(a)));
    }
}

fn bench_field(c: &mut Criterion, field: &Field) {
    let (polys, matrices, a) = (field.polys(), field.matrices(), units(field, 20 * 22));
    let mut group = c.benchmark_group(format!("{}^{}", field.characteristic(), field.degree()));
    group.sample_size(10).warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
    group.bench_function("product", |b| b.iter(|| field.mul(&a[0], &a[1])));
    group.bench_function("inverse", |b| b.iter(|| field.inv(&a[0])));
    group.bench_function("frobenius", |b| b.iter(|| field.frobenius(&a[0], 1)));

    let prepared: Vec<_> = a[..40].iter().map(|a| field.prepare(a)).collect();
    group.bench_function("dot-20", |b| b.iter(|| field.dot(prepared.iter().zip(&prepared[20..]))));
    for n in [6, 20] {
        let m = Matrix::from_fn(n, n + 2, |i, j| a[22 * i + j].clone());
        group.bench_function(format!("kernel-{n}x{}", n + 2), |b| b.iter(|| matrices.kernel(&m)));
    }

    let (f, g) = (Poly::new(a[..7].to_vec()), Poly::new(a[7..14].to_vec()));
    group.bench_function("resultant-6", |b| b.iter(|| polys.resultant(&f, &g)));
    let split =
        a[..4].iter().fold(polys.one(), |f, a| polys.mul(&f, &Poly::new(vec![a.clone(), field.one()])));
    group.bench_function("root-of-quartic", |b| b.iter(|| polys.any_root(&split)));
}

fn main() {
    if std::env::args().any(|argument| argument == "--peer") {
        return print_peer_lines();
    }
    let mut criterion = Criterion::default().configure_from_args();
    for (p, k) in COMPARED.into_iter().chain(OTHERS) {
        bench_field(&mut criterion, &Field::with_degree(p, k).unwrap());
    }
    criterion.final_summary();
}
