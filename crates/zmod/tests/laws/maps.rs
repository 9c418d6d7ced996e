//! Kernels, cokernels, factorisations and normal forms.

use zmod::{Hom, Module, Modulus};

use crate::sample::{ANY, SMALL, elements, for_each, values, zeros};

#[test]
fn kernel_cokernel_and_preimages_agree_with_enumeration() {
    for_each(SMALL, 60, |s| {
        let f = s.map(3);
        let (kernel, cokernel, image) = (f.kernel(), f.cokernel(), values(&f));
        assert_eq!(values(&kernel), zeros(&f));
        assert_eq!(zeros(&kernel).len(), 1);
        assert_eq!(zeros(&cokernel), image);
        assert_eq!(cokernel.target().size(), values(&cokernel).len().into());
        let v = s.element(f.target());
        assert_eq!(f.preimage(&v).map(|u| f.apply(&u)), image.contains(&v).then_some(v));
        assert_eq!(f.inverse().is_some(), zeros(&f).len() == 1 && f.target().size() == image.len().into());
    });
}

#[test]
fn products_agree_with_the_definition() {
    for_each(ANY, 4, |s| {
        let (a, b, c) = (s.module(20), s.module(300), s.module(20));
        let (f, g) = (s.hom(&a, &b), s.hom(&b, &c));
        let naive = |v: &[u64]| -> Vec<u64> {
            let dot = |row: &[u64], d: u128| {
                row.iter().zip(v).map(|(&x, &y)| u128::from(x) * u128::from(y) % d).sum::<u128>() % d
            };
            g.rows().iter().zip(c.orders()).map(|(row, &d)| dot(row, d.into()) as u64).collect()
        };
        let product = g.compose(&f);
        for j in 0..a.generators() {
            assert_eq!(product.column(j), naive(&f.column(j)));
            assert_eq!(g.apply(&f.column(j)), naive(&f.column(j)));
        }
    });
}

#[test]
fn delayed_reduction_survives_the_largest_entries() {
    for n in [1 << 28, (1 << 28) - 1, 1 << 32] {
        let m = Module::free(Modulus::new(n).unwrap(), 600);
        let line = Module::free(m.modulus(), 8);
        let row = Hom::new(&m, &line, &vec![vec![-1; 600]; 8]).unwrap();
        assert_eq!(row.compose(&row.dual()).rows(), [[600; 8]; 8]);
        assert_eq!(row.apply(&[n - 1; 600]), [600; 8]);
    }
}

#[test]
fn the_first_isomorphism_theorem_holds() {
    for_each(ANY, 20, |s| {
        let f = s.map(20);
        let (kernel, cokernel, (onto, into)) = (f.kernel(), f.cokernel(), f.image());
        assert!(f.compose(&kernel).is_zero() && cokernel.compose(&f).is_zero());
        assert_eq!(into.compose(&onto), f);
        assert!(kernel.is_injective() && into.is_injective() && onto.is_surjective());
        assert_eq!(kernel.source().size() * into.source().size(), f.source().size());
        assert_eq!(cokernel.target().size() * into.source().size(), f.target().size());
        for g in [&kernel, &cokernel, &onto, &into] {
            assert!(Hom::from_entries(g.source(), g.target(), g.entries()).is_ok());
        }
        for m in [kernel.source(), cokernel.target(), into.source()] {
            assert_eq!(m.orders(), m.invariant_factors());
        }
    });
}

#[test]
fn lifts_exist_exactly_when_enumeration_finds_one() {
    for_each(SMALL, 60, |s| {
        let (along, source) = (s.map(2), s.module(1));
        let f = s.hom(&source, along.target());
        let candidates = elements(&source.hom(along.source()));
        let exists =
            candidates.iter().any(|v| along.compose(&Hom::from_element(&source, along.source(), v)) == f);
        assert_eq!(f.lift(&along).is_some(), exists);
    });
}

#[test]
fn composites_factor() {
    for_each(ANY, 20, |s| {
        let (f, target) = (s.map(14), s.module(14));
        let g = s.hom(f.target(), &target);
        let composite = g.compose(&f);
        let (lift, descent) = (composite.lift(&g).unwrap(), composite.descend(&f).unwrap());
        assert_eq!(g.compose(&lift), composite);
        assert_eq!(descent.compose(&f), composite);
        assert!(Hom::from_entries(f.source(), f.target(), lift.entries()).is_ok());
    });
}

#[test]
fn normalising_is_an_isomorphism() {
    for_each(ANY, 20, |s| {
        let m = s.module(12);
        let (to, from) = m.normalised();
        assert_eq!(to.target().orders(), m.invariant_factors());
        assert!(to.compose(&from).is_identity() && from.compose(&to).is_identity());
        assert_eq!(to.inverse(), Some(from));
    });
}

#[test]
fn the_howell_form_depends_only_on_the_image() {
    for_each(ANY, 20, |s| {
        let f = s.map(8);
        let form = f.howell_form();
        assert_eq!(form, f.image().1.howell_form());
        let spanning = Hom::from_columns(&Module::free(s.n, form.len()), f.target(), form).unwrap();
        assert!(spanning.lift(&f).is_some());
        assert_eq!(spanning.image().1.source(), f.image().1.source());
    });
}

#[test]
fn the_smith_form_is_diagonal_and_equivalent() {
    for_each(ANY, 20, |s| {
        let (a, b) = (s.free(10), s.free(10));
        let f = s.hom(&a, &b);
        let (p, diagonal, q) = f.smith_form().unwrap();
        assert!(p.inverse().is_some() && q.inverse().is_some());
        assert!(diagonal.windows(2).all(|d| d[1] % d[0] == 0) && diagonal.iter().all(|d| s.n.get() % d == 0));
        let entries = diagonal.iter().enumerate().map(|(i, &d)| (i, i, d));
        assert_eq!(p.compose(&f).compose(&q), Hom::from_entries(&a, &b, entries).unwrap());
    });
}

/// `det(x - matrix)` by expansion along the first of the remaining rows.
fn laplace(n: Modulus, matrix: &[Vec<u64>], columns: &[usize]) -> Vec<u64> {
    let i = matrix.len() - columns.len();
    let mut total = vec![u64::from(columns.is_empty()); columns.len() + 1];
    for (k, &j) in columns.iter().enumerate() {
        let minor = laplace(n, matrix, &[&columns[..k], &columns[k + 1..]].concat());
        for (e, &c) in minor.iter().enumerate() {
            let c = if k % 2 == 0 { c } else { n.neg(c) };
            total[e] = n.sub(total[e], n.mul(c, matrix[i][j]));
            total[e + 1] = n.add(total[e + 1], if i == j { c } else { 0 });
        }
    }
    total
}

#[test]
fn the_characteristic_polynomial_is_a_determinant() {
    for_each(ANY, 40, |s| {
        let m = s.free(6);
        let f = s.hom(&m, &m);
        let columns: Vec<_> = (0..m.generators()).collect();
        assert_eq!(f.charpoly().unwrap(), laplace(s.n, &f.rows(), &columns));
    });
}

#[test]
fn cayley_hamilton_holds() {
    for_each(ANY, 6, |s| {
        let m = s.free(30);
        let f = s.hom(&m, &m);
        let horner = |sum: Hom, &c: &u64| sum.compose(&f).add(&Hom::scalar(&m, c));
        assert!(f.charpoly().unwrap().iter().rev().fold(Hom::zero(&m, &m), horner).is_zero());
        assert_eq!(f.pow(5), f.pow(2).compose(&f.compose(&f).compose(&f)));
    });
}

#[test]
fn only_free_modules_have_characteristic_polynomials() {
    let n = Modulus::new(6).unwrap();
    assert_eq!(Hom::scalar(&Module::new(n, vec![2, 3]).unwrap(), 5).charpoly(), Some(vec![1, 1]));
    assert_eq!(Hom::scalar(&Module::new(n, vec![2, 6]).unwrap(), 5).charpoly(), None);
}

#[test]
fn blocks_add_up_and_can_be_read_back() {
    for_each(ANY, 5, |s| {
        let (f, g) = (s.map(12), s.map(12));
        let sources = [f.source().clone(), g.source().clone()];
        let targets = [g.target().clone(), f.target().clone()];
        let whole =
            Hom::from_blocks(&sources, &targets, [(1, 0, f.clone()), (0, 1, g.clone()), (1, 0, f.clone())]);
        assert_eq!(whole.block(&sources, &targets, 1, 0), f.scale(2));
        assert_eq!(whole.block(&sources, &targets, 0, 1), g);
        assert!(whole.block(&sources, &targets, 1, 1).is_zero());
        let v = s.element(f.source());
        let stacked = Hom::stack(f.source(), [f.clone(), f.neg()]);
        assert_eq!(stacked.apply(&v), [f.apply(&v), f.target().neg(&f.apply(&v))].concat());
    });
}
