//! Tensor products, Hom, duals and symmetric powers are functors, and mean what they say.

use zmod::{Hom, Module, Modulus};

use crate::sample::{ANY, for_each};

#[test]
fn the_constructions_respect_composition() {
    for_each(ANY, 20, |s| {
        let (f, g, a, b) = (s.map(4), s.map(4), s.module(4), s.module(4));
        let (u, v) = (s.hom(f.target(), &a), s.hom(g.target(), &b));
        let (uf, vg) = (u.compose(&f), v.compose(&g));
        assert_eq!(uf.tensor(&vg), u.tensor(&v).compose(&f.tensor(&g)));
        assert_eq!(uf.hom(&vg), f.hom(&v).compose(&u.hom(&g)));
        assert_eq!(uf.dual(), f.dual().compose(&u.dual()));
        for k in 0..4 {
            assert_eq!(uf.symmetric_power(k), u.symmetric_power(k).compose(&f.symmetric_power(k)));
            assert_eq!(Hom::identity(&a).symmetric_power(k), Hom::identity(&a.symmetric_power(k)));
        }
    });
}

#[test]
fn hom_composes_on_both_sides() {
    for_each(ANY, 20, |s| {
        let (f, g) = (s.map(4), s.map(4));
        let middle = s.hom(f.target(), g.source());
        assert_eq!(f.hom(&g).apply(&middle.to_element()), g.compose(&middle).compose(&f).to_element());
        let unit = Hom::identity(&Module::free(s.n, 1));
        assert_eq!(f.dual(), f.hom(&unit));
        assert_eq!(f.tensor(&unit), f);
        assert_eq!(f.symmetric_power(1), f);
    });
}

#[test]
fn tensoring_is_right_exact() {
    for_each(ANY, 10, |s| {
        let (f, m) = (s.map(4), s.module(3));
        let cokernel = f.tensor(&Hom::identity(&m)).cokernel();
        assert_eq!(cokernel.target().orders(), f.cokernel().target().tensor(&m).invariant_factors());
    });
}

#[test]
fn symmetric_powers_of_a_transvection_are_binomial() {
    let m = Module::free(Modulus::new(100).unwrap(), 2);
    let cube = Hom::new(&m, &m, &[vec![1, 1], vec![0, 1]]).unwrap().symmetric_power(3);
    assert_eq!(cube.rows(), [[1, 1, 1, 1], [0, 1, 2, 3], [0, 0, 1, 3], [0, 0, 0, 1]]);
}
