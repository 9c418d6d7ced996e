use ff::{Field, Matrix, Poly};
use rand::Rng;

use crate::{LARGEST, SMALL, on_fields, sample, unit};

fn poly(field: &Field, degree: usize, rng: &mut impl Rng) -> Poly {
    Poly::new((0..=degree).map(|i| if i == degree { unit(field, rng) } else { sample(field, rng) }).collect())
}

#[test]
fn evaluation_respects_the_ring_operations() {
    on_fields(SMALL, |field, rng| {
        let polys = field.polys();
        for (m, n) in [(0, 0), (0, 3), (4, 1), (7, 7)] {
            let (f, g, a) = (poly(field, m, rng), poly(field, n, rng), field.random(rng));
            let (x, y) = (polys.eval(&f, &a), polys.eval(&g, &a));
            assert_eq!(polys.eval(&polys.add(&f, &g), &a), field.add(&x, &y));
            assert_eq!(polys.eval(&polys.sub(&f, &g), &a), field.sub(&x, &y));
            assert_eq!(polys.eval(&polys.mul(&f, &g), &a), field.mul(&x, &y));
            assert_eq!(polys.eval(&polys.pow(&f, 5), &a), field.pow(&x, 5));
            assert_eq!(polys.eval(&polys.compose(&f, &g), &a), polys.eval(&f, &y));
            let modulus = poly(field, n, rng);
            assert_eq!(polys.compose_mod(&f, &g, &modulus), polys.rem(&polys.compose(&f, &g), &modulus));
            assert_eq!(polys.pow_mod(&f, &5u32.into(), &modulus), polys.rem(&polys.pow(&f, 5), &modulus));
            let points: Vec<_> =
                field.elements().take(m + 1).map(|a| (a.clone(), polys.eval(&f, &a))).collect();
            assert!(points.len() <= m || polys.interpolate(&points) == f);
        }
    });
}

fn check_euclid(field: &Field, [m, n, c]: [usize; 3], rng: &mut impl Rng) {
    let polys = field.polys();
    let common = poly(field, c, rng);
    let [f, g] = [m, n].map(|d| polys.mul(&common, &poly(field, d, rng)));
    let (q, r) = polys.div_rem(&f, &g);
    assert!(r.degree() < g.degree());
    assert_eq!(polys.add(&polys.mul(&q, &g), &r), f);
    let (d, s, t) = polys.xgcd(&f, &g);
    assert_eq!(d, polys.gcd(&f, &g));
    assert_eq!(d, polys.add(&polys.mul(&s, &f), &polys.mul(&t, &g)));
    assert!(s.degree() < g.degree() && polys.rem(&f, &d).is_zero() && polys.rem(&g, &d).is_zero());
    assert_eq!(polys.mul(&d, &polys.lcm(&f, &g)), polys.monic(&polys.mul(&f, &g)));
    assert_eq!(polys.inv_mod(&f, &g), (d == polys.one()).then_some(s));
    let product = polys.series_inverse(&f, m + 3).map(|h| polys.mul_truncated(&f, &h, m + 3));
    assert_eq!(product, (!f.coefficients()[0].is_zero()).then(|| polys.one()));
}

#[test]
fn division_and_bezout() {
    on_fields(SMALL, |field, rng| {
        for degrees in [[0, 0, 0], [0, 2, 1], [5, 0, 2], [9, 4, 0], [3, 8, 0], [6, 6, 3]] {
            check_euclid(field, degrees, rng);
        }
    });
}

#[test]
fn long_polynomials() {
    on_fields(&[(2, 1), (101, 1), (65537, 1), (LARGEST, 1), (5, 2), (3, 17)], |field, rng| {
        let polys = field.polys();
        check_euclid(field, [1700, 830, 40], rng);
        let (f, g, m) = (poly(field, 300, rng), poly(field, 290, rng), poly(field, 280, rng));
        let a = field.random(rng);
        assert_eq!(polys.eval(&polys.mul(&f, &g), &a), field.mul(&polys.eval(&f, &a), &polys.eval(&g, &a)));
        assert_eq!(polys.pow_mod(&f, &5u32.into(), &m), polys.rem(&polys.pow(&f, 5), &m));
        let short = poly(field, 9, rng);
        assert_eq!(polys.compose_mod(&short, &g, &m), polys.rem(&polys.compose(&short, &g), &m));
    });
}

#[test]
fn the_resultant_is_the_sylvester_determinant() {
    on_fields(SMALL, |field, rng| {
        let polys = field.polys();
        for (m, n) in [(0, 0), (0, 3), (2, 0), (1, 1), (3, 5), (5, 3), (6, 6), (7, 2), (9, 3), (1, 7), (8, 0)]
        {
            let (f, g) = (poly(field, m, rng), poly(field, n, rng));
            let sylvester = Matrix::from_fn(m + n, m + n, |i, j| {
                let row = if i < n { polys.shift(&f, n - 1 - i) } else { polys.shift(&g, m + n - 1 - i) };
                polys.coefficient(&row, m + n - 1 - j)
            });
            assert_eq!(polys.resultant(&f, &g), field.matrices().determinant(&sylvester));
        }
    });
}

#[test]
fn berlekamp_massey_recovers_a_recurrence() {
    on_fields(SMALL, |field, rng| {
        let polys = field.polys();
        for d in 0..8 {
            let f = polys.monic(&poly(field, d, rng));
            let start = polys.random(d, rng);
            let term = |n| polys.coefficient(&polys.rem(&polys.shift(&start, n), &f), d - 1);
            let sequence: Vec<_> = (0..2 * d).map(term).collect();
            assert_eq!(Some(polys.berlekamp_massey(&sequence)), polys.div_exact(&f, &polys.gcd(&f, &start)));
        }
    });
}

#[test]
fn factors_are_irreducible_and_multiply_back() {
    on_fields(SMALL, |field, rng| {
        let polys = field.polys();
        for shape in
            [&[(2, 1)][..], &[(1, 1), (1, 1), (1, 2), (2, 3)], &[(3, 1), (3, 1), (2, 1), (2, 1), (1, 4)]]
        {
            let f = shape
                .iter()
                .fold(polys.one(), |f, &(d, e)| polys.mul(&f, &polys.pow(&poly(field, d, rng), e)));
            let factors = polys.factor(&f);
            assert!(
                factors.is_sorted_by(|a, b| a.0 < b.0)
                    && factors.iter().all(|(g, _)| polys.is_irreducible(g))
            );
            let product =
                factors.iter().fold(polys.one(), |f, (g, e)| polys.mul(&f, &polys.pow(g, *e as u64)));
            assert_eq!(product, polys.monic(&f));
            let roots = polys.roots(&f);
            assert_eq!(roots.len(), factors.iter().filter(|(g, _)| g.degree() == Some(1)).count());
            assert!(roots.is_sorted_by(|a, b| a < b) && roots.iter().all(|a| polys.eval(&f, a).is_zero()));
            assert!(polys.any_root(&f).map_or(roots.is_empty(), |a| roots.contains(&a)));
        }
    });
}

#[test]
fn irreducible_polynomials_are_as_many_as_gauss_says() {
    for (p, k, d, count) in [(2, 1, 8, 30), (3, 1, 6, 116), (2, 2, 4, 60), (3, 2, 3, 240)] {
        let field = Field::with_degree(p, k).unwrap();
        let polys = field.polys();
        let monic = (0..d).fold(vec![polys.one()], |all, _| {
            all.iter()
                .flat_map(|f| {
                    field.elements().map(move |c| polys.add(&polys.shift(f, 1), &polys.constant(c)))
                })
                .collect()
        });
        assert_eq!(monic.iter().filter(|f| polys.is_irreducible(f)).count(), count);
        if k == 1 {
            let fields = monic.iter().filter(|f| {
                let modulus: Vec<_> = f.coefficients().iter().map(|c| field.to_u64(c).unwrap()).collect();
                Field::with_modulus(p, &modulus).is_ok()
            });
            assert_eq!(fields.count(), count);
        }
    }
}

#[test]
fn polynomials_are_displayed_from_the_leading_term() {
    let field = Field::with_modulus(3, &[1, 0, 1]).unwrap();
    let f = Poly::new([&[2, 1][..], &[0], &[1], &[0, 2], &[1, 1]].map(|c| field.element(c)).to_vec());
    assert_eq!(field.polys().display(&f, "y"), "(a + 1)*y^4 + 2*a*y^3 + y^2 + a + 2");
    assert_eq!(field.polys().display(&Poly::zero(), "y"), "0");
}
