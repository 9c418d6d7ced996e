use ff::{Element, Field, Matrix};
use rand::Rng;

use crate::{SMALL, on_fields, sample};

fn matrix(field: &Field, rows: usize, columns: usize, density: f64, rng: &mut impl Rng) -> Matrix {
    Matrix::from_fn(
        rows,
        columns,
        |_, _| if rng.random_bool(density) { sample(field, rng) } else { field.zero() },
    )
}

#[test]
fn echelon_forms_kernels_and_solutions() {
    on_fields(SMALL, |field, rng| {
        let matrices = field.matrices();
        for (r, inner, c, density) in
            [(0, 2, 3, 1.), (3, 2, 0, 1.), (6, 6, 8, 1.), (7, 3, 5, 1.), (6, 5, 9, 0.3)]
        {
            let m =
                matrices.mul(&matrix(field, r, inner, density, rng), &matrix(field, inner, c, density, rng));
            let ((reduced, pivots), kernel) = (matrices.echelon(&m), matrices.kernel(&m));
            assert_eq!(pivots.len(), matrices.rank(&m.transpose()));
            assert_eq!(pivots.len() + matrices.rank(&Matrix::from_rows(c, kernel.clone())), c);
            assert!(kernel.iter().all(|v| matrices.apply(&m, v).iter().all(Element::is_zero)));
            let pivot_columns =
                Matrix::from_fn(r, r, |i, t| pivots.get(t).map_or(field.zero(), |&j| m[(i, j)].clone()));
            assert_eq!(matrices.mul(&pivot_columns, &reduced), m);
            let b = matrices.mul(&m, &matrix(field, c, 2, 1., rng));
            assert_eq!(matrices.mul(&m, &matrices.solve(&m, &b).unwrap()), b);
            assert_eq!(matrices.solve(&m, &Matrix::identity(field, r)).is_some(), pivots.len() == r);
        }
    });
}

#[test]
fn prepared_matrices_act_by_the_definition() {
    on_fields(SMALL, |field, rng| {
        let matrices = field.matrices();
        for (entries, density) in
            [(field, 1.), (field, 0.2), (field.prime_field(), 1.), (field.prime_field(), 0.2)]
        {
            let m = matrix(entries, 5, 11, density, rng);
            let v: Vec<_> = (0..11).map(|_| sample(field, rng)).collect();
            let entry = |i| {
                m.row(i).iter().zip(&v).fold(field.zero(), |sum, (a, b)| field.add(&sum, &field.mul(a, b)))
            };
            let expected: Vec<_> = (0..5).map(entry).collect();
            assert_eq!(matrices.apply(&m, &v), expected);
            assert_eq!(matrices.apply_prepared(&matrices.prepare(&m), &v), expected);
        }
    });
}

#[test]
fn characteristic_polynomials_are_determinants() {
    on_fields(SMALL, |field, rng| {
        let matrices = field.matrices();
        for (n, density) in (0..8).flat_map(|n| [(n, 1.), (n, 0.3)]) {
            let (m, x) = (matrix(field, n, n, density, rng), field.random(rng));
            let scalar =
                |c: &Element| Matrix::from_fn(n, n, |i, j| if i == j { c.clone() } else { field.zero() });
            let f = matrices.charpoly(&m);
            assert_eq!(f.degree(), Some(n));
            assert_eq!(field.polys().eval(&f, &x), matrices.determinant(&matrices.sub(&scalar(&x), &m)));
            let zero = Matrix::zero(field, n, n);
            let horner = |value, c| matrices.add(&matrices.mul(&value, &m), &scalar(c));
            assert_eq!(f.coefficients().iter().rev().fold(zero.clone(), horner), zero);
            let product = matrices.inverse(&m).map(|inverse| matrices.mul(&inverse, &m));
            assert_eq!(product, (!f.coefficients()[0].is_zero()).then(|| Matrix::identity(field, n)));
        }
    });
}
