//! Riemann-Roch spaces and Galois covers.
//!
//! With the argument `--peer` it prints the lines that `peers/riemann_roch.py` prints for Sage: a name,
//! the seconds for one computation, and the dimension found. With `--once NAME` it builds each cover whose
//! name contains `NAME` one time, which suits a profiler.

use std::time::Instant;

use criterion::Criterion;
use curves::{Curve, Divisor, Function, GaloisCover, PlaneCurve};
use ff::{Field, Poly};

/// The coefficients of the powers of `z`, as polynomials in `t`.
type Equation<'a> = &'a [(usize, &'a [i64])];

fn polynomials(field: &Field, equation: Equation) -> Vec<Poly> {
    let mut polynomials = vec![Poly::zero(); equation[0].0 + 1];
    equation.iter().for_each(|(j, c)| polynomials[*j] = field.polys().from_integers(c));
    polynomials
}

fn functions(curve: &Curve, equation: Equation) -> Vec<Function> {
    polynomials(curve.field(), equation).into_iter().map(|c| curve.polynomial(c)).collect()
}

/// The quartic, with the sum of its first 30 affine points and with 30 times the first.
fn quartic() -> (Curve, [(&'static str, Divisor); 2]) {
    let field = Field::prime(101).unwrap();
    let equation: Equation = &[(4, &[1]), (3, &[0, 1]), (1, &[5, 0, 3]), (0, &[11, 2, 0, 7, 1])];
    let plane = PlaneCurve::new(&field, &polynomials(&field, equation)).unwrap();
    let curve = plane.curve();
    let mut points: Vec<_> = curve.places_of_degree(1).filter(|place| place.prime().is_some()).collect();
    points.sort_by_key(|place| [plane.x(), plane.y()].map(|f| curve.evaluate(f, place)));
    let sum = points[..30].iter().map(|place| (place.clone(), 1)).collect();
    let multiple = Divisor::from(points[0].clone()) * 30;
    (curve.clone(), [("riemann-roch/30-points", sum), ("riemann-roch/30-fold-point", multiple)])
}

fn closure(base: &Curve, equation: Equation) -> GaloisCover {
    GaloisCover::closure(&base.extend(&functions(base, equation)).unwrap().0).unwrap().0
}

fn line(p: u64) -> Curve {
    Curve::line(&Field::prime(p).unwrap())
}

fn compositum(p: u64, equations: &[Equation]) -> GaloisCover {
    let base = line(p);
    let join =
        |cover, equation: &Equation| GaloisCover::compositum(&cover, &closure(&base, equation)).unwrap().0;
    equations.iter().fold(GaloisCover::trivial(&base), join)
}

/// The field of the 3-torsion of `y^2 = x^3 + t x + 1`.
fn three_torsion() -> GaloisCover {
    let base = line(11);
    let division: Equation = &[(4, &[3]), (2, &[0, 6]), (1, &[12]), (0, &[0, 0, -1])];
    let (first, x) = base.extend(&functions(&base, division)).unwrap();
    let curve = first.source();
    let cubic = curve.substitute(&functions(curve, &[(3, &[-1]), (1, &[0, -1]), (0, &[-1])]), &x);
    let (second, _) = curve.extend(&[cubic, curve.zero(), curve.one()]).unwrap();
    GaloisCover::closure(&first.compose(&second)).unwrap().0
}

type Construction = fn() -> GaloisCover;

const COVERS: [(&str, Construction); 9] = [
    ("wild-21", || closure(&line(7), &[(21, &[1]), (15, &[-3]), (9, &[3]), (3, &[-1]), (0, &[0, -1])])),
    ("symmetric-24", || closure(&line(13), &[(4, &[1]), (1, &[1, 1]), (0, &[2, 0, 1])])),
    ("kummer-artin-schreier-42", || {
        compositum(7, &[&[(6, &[1]), (0, &[0, 1, -1])], &[(7, &[0, 1]), (1, &[0, -1]), (0, &[1, 0, 1])]])
    }),
    ("torsion-48", three_torsion),
    ("kummer-60", || {
        compositum(61, &[&[(3, &[1]), (0, &[0, 1])], &[(4, &[1]), (0, &[1, 1])], &[(5, &[2, 1]), (0, &[1])]])
    }),
    ("dihedral-62", || {
        let base = line(311);
        let (t, two) = (base.field().polys().x(), base.field().polys().from_integers(&[2]));
        let ring = base.field().polys();
        let (chebyshev, _) = (1..31).fold((t.clone(), two), |(a, b), _| (ring.sub(&ring.mul(&t, &a), &b), a));
        let mut equation: Vec<Function> = chebyshev.coefficients().iter().map(|c| base.constant(c)).collect();
        equation[0] = base.parameter();
        GaloisCover::closure(&base.extend(&equation).unwrap().0).unwrap().0
    }),
    ("symmetric-120", || closure(&line(31), &[(5, &[1]), (4, &[-1]), (0, &[0, -1])])),
    ("linear-168", || closure(&line(2), &[(7, &[1]), (1, &[0, 1]), (0, &[1])])),
    ("kummer-200", || closure(&line(401), &[(200, &[1]), (0, &[0, 1, -1])])),
];

/// Builds a cover and finds its ramification.
fn analyse(construction: Construction) -> GaloisCover {
    let cover = construction();
    for place in cover.branch_locus() {
        std::hint::black_box(cover.decomposition(&cover.morphism().fibre(&place)[0].0).different_exponent());
    }
    cover
}

fn print_peer_lines() {
    let (curve, divisors) = quartic();
    for (name, divisor) in divisors {
        let (dimension, start, mut count) = (curve.riemann_roch_space(&divisor).len(), Instant::now(), 0);
        while start.elapsed().as_secs() < 1 {
            std::hint::black_box(curve.riemann_roch_space(&divisor));
            count += 1;
        }
        println!("{name} {:e} {dimension}", start.elapsed().as_secs_f64() / f64::from(count));
    }
}

fn benches(c: &mut Criterion) {
    let (curve, divisors) = quartic();
    for (name, divisor) in divisors {
        c.bench_function(name, |b| b.iter(|| curve.riemann_roch_space(&divisor)));
    }
    let field = Field::prime(10_007).unwrap();
    let places = || Curve::line(&field).places_of_degree(1).take(3000).map(|w| (w, 1)).collect::<Divisor>();
    c.bench_function("line/3000-places", |b| b.iter(places));
    let mut group = c.benchmark_group("covers");
    group.sample_size(10);
    for (name, construction) in COVERS {
        group.bench_function(name, |b| b.iter(|| analyse(construction)));
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    if arguments.iter().any(|argument| argument == "--peer") {
        return print_peer_lines();
    }
    if let Some([_, filter]) = arguments.windows(2).find(|pair| pair[0] == "--once") {
        for (name, construction) in COVERS.iter().filter(|(name, _)| name.contains(filter)) {
            let start = Instant::now();
            let cover = analyse(*construction);
            println!("{name} {:.3?} {cover:?}", start.elapsed());
        }
        return;
    }
    let mut criterion = Criterion::default().configure_from_args();
    benches(&mut criterion);
    criterion.final_summary();
}
