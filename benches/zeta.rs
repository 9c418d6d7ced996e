//! Zeta functions of curves and of Galois covers, by each route.

use criterion::Criterion;
use curves::{Curve, Function, GaloisCover, PlaneCurve};
use ff::Field;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// A random curve whose equation has the given degree in `x` at each power of `y`.
fn curve(p: u64, k: usize, shape: &[usize]) -> Curve {
    let (field, mut rng) = (Field::with_degree(p, k).unwrap(), ChaCha8Rng::seed_from_u64(1));
    let ring = field.polys();
    let mut monic =
        |d: usize| ring.add(&ring.monomial(field.one(), d), &ring.truncate(&ring.random(d, &mut rng), d));
    PlaneCurve::new(&field, &shape.iter().map(|&d| monic(d)).collect::<Vec<_>>()).unwrap().curve().clone()
}

/// The splitting field of `z^degree + linear z + constant`.
fn cover(base: &Curve, degree: usize, linear: &[i64], constant: Function) -> GaloisCover {
    let mut equation = vec![base.zero(); degree + 1];
    (equation[0], equation[1], equation[degree]) = (constant, polynomial(base, linear), base.one());
    GaloisCover::closure(&base.extend(&equation).unwrap().0).unwrap().0
}

fn polynomial(curve: &Curve, coefficients: &[i64]) -> Function {
    curve.polynomial(curve.field().polys().from_integers(coefficients))
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("zeta");
    group.sample_size(10);
    let curves: [(&str, u64, usize, &[usize]); 12] = [
        ("elliptic", (1 << 63) - 25, 1, &[3, 1, 0]),
        ("elliptic", 2, 61, &[3, 1, 0]),
        ("hyperelliptic", 1013, 1, &[6, 0, 0]),
        ("hyperelliptic", 100_000_007, 1, &[6, 0, 0]),
        ("hyperelliptic", 101, 1, &[8, 0, 0]),
        ("hyperelliptic", 30_011, 1, &[8, 0, 0]),
        ("hyperelliptic", 5, 1, &[21, 0, 0]),
        ("hyperelliptic", 11, 1, &[20, 0, 0]),
        ("plane", 29, 1, &[4, 3, 2, 1, 0]),
        ("plane", 2003, 1, &[4, 3, 2, 1, 0]),
        ("plane", 13, 1, &[5, 4, 3, 2, 1, 0]),
        ("plane", 3, 1, &[6, 5, 4, 3, 2, 1, 0]),
    ];
    for (kind, p, k, shape) in curves {
        let curve = curve(p, k, shape);
        let name = format!("{kind}-genus{}-q{}", curve.genus(), curve.field().order());
        group.bench_function(name, |b| b.iter(|| curve.zeta(u64::MAX).unwrap()));
    }

    let [f7, f11, f23, f1013] = [7, 11, 23, 1013].map(|p| Curve::line(&Field::prime(p).unwrap()));
    let elliptic = curve(43, 1, &[3, 1, 0]);
    let covers = [
        (
            "artin-schreier",
            cover(&f11, 11, &[-1], f11.div(&polynomial(&f11, &[1, 0, 1]), &f11.parameter()).unwrap()),
        ),
        ("kummer", cover(&f23, 11, &[], polynomial(&f23, &[-630, 297, -32, 1]))),
        ("kummer", cover(&f1013, 11, &[], polynomial(&f1013, &[1, 2, 3, 4, 5, 1]))),
        ("kummer-over-elliptic", cover(&elliptic, 7, &[], polynomial(&elliptic, &[2, 1]))),
        ("symmetric4", cover(&f7, 4, &[0, 1], polynomial(&f7, &[1, 3, 1]))),
    ];
    for (kind, cover) in covers {
        let name = format!("{kind}-genus{}-q{}", cover.top().genus(), cover.top().field().order());
        group.bench_function(name, |b| b.iter(|| cover.zeta(u64::MAX).unwrap()));
    }
    group.finish();
    criterion.final_summary();
}
