//! Additions in Jacobians, and whole torsion groups.
//!
//! With the argument `--peer` it prints the line that `peers/jacobian.py` prints for Sage: a name, and the seconds
//! for one addition. That is the mean along a Fibonacci sequence of classes, retries in special position included.

use std::time::Instant;

use criterion::Criterion;
use curves::PlaneCurve;
use ff::Field;
use pic::{Backend, H1, Jacobian, Options};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use zmod::Modulus;

/// The coefficients of 1, y, y^2, ... as polynomials in x.
type Equation = &'static [&'static [i64]];

const QUARTIC: Equation = &[&[11, 2, 0, 7, 1], &[5, 0, 3], &[], &[0, 1], &[1]];
const ELLIPTIC: Equation = &[&[6, 1, 0, 1], &[], &[-1]];
const GENUS_4: Equation = &[&[7, 5, 6, 1, 0, 2, 4, 2, 2, 0, 1], &[], &[-1]];

fn plane(equation: Equation) -> PlaneCurve {
    let field = Field::prime(101).unwrap();
    PlaneCurve::new(&field, &equation.iter().map(|c| field.polys().from_integers(c)).collect::<Vec<_>>())
        .unwrap()
}

/// A closure that makes one addition over the extension of F_101 of the given degree.
fn addition(equation: Equation, degree: usize, backend: Backend) -> impl FnMut() {
    let (plane, mut options) = (plane(equation), Options::default());
    options.backend = backend;
    let field = plane.curve().field().extension(degree).unwrap();
    let jacobian = Jacobian::new(plane.curve(), &field, &options).unwrap();
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut pair = [(); 2].map(|()| jacobian.random(&mut rng).unwrap());
    move || {
        pair[0] = jacobian.add(&pair[0], &pair[1]).unwrap();
        pair.swap(0, 1);
    }
}

fn benches(c: &mut Criterion) {
    let rows = [
        ("quartic", QUARTIC, &[Backend::Couveignes][..]),
        ("genus-4", GENUS_4, &[Backend::Couveignes, Backend::Hyperelliptic]),
        ("genus-1", ELLIPTIC, &[Backend::Couveignes, Backend::Hyperelliptic, Backend::Elliptic]),
    ];
    for (name, equation, backends) in rows {
        for (&backend, degree) in backends.iter().flat_map(|backend| [(backend, 1), (backend, 300)]) {
            let mut add = addition(equation, degree, backend);
            c.bench_function(&format!("addition/{name}/{backend}/degree-{degree}"), |b| b.iter(&mut add));
        }
    }
    let (quartic, n) = (plane(QUARTIC), Modulus::new(3).unwrap());
    let torsion = || H1::new(quartic.curve(), &[], n, &Options::default()).unwrap();
    c.benchmark_group("torsion").sample_size(10).bench_function("quartic-mod-3", |b| b.iter(torsion));
}

fn main() {
    if std::env::args().any(|argument| argument == "--peer") {
        let (mut add, count) = (addition(QUARTIC, 1, Backend::Auto), 2000);
        let batch = |_| {
            let start = Instant::now();
            (0..count).for_each(|_| add());
            start.elapsed()
        };
        let mut times: Vec<_> = (0..41).map(batch).collect();
        times.sort();
        return println!("jacobian/quartic-addition {:e}", times[20].as_secs_f64() / f64::from(count));
    }
    let mut criterion = Criterion::default().configure_from_args();
    benches(&mut criterion);
    criterion.final_summary();
}
