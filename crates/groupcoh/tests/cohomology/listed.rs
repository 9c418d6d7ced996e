//! Listed groups, their representations and the bar resolution.

use groupcoh::{BarComplex, Error, FiniteGroup, Representation};
use rand::Rng;
use zmod::{Hom, Module, Modulus, Subquotient};

use crate::sample::{cyclic, element, for_each, representation, symmetric};

#[test]
fn words_spell_their_elements_and_few_relations_suffice() {
    let group = symmetric(6);
    assert_eq!(group.order(), 720);
    for g in 0..720 {
        assert_eq!(group.word(g).iter().fold(0, |h, &i| group.mul(h, group.generators()[i])), g);
        assert_eq!(group.pow(g, -1), group.inv(g));
    }
    assert!(group.relations().len() < 12);
}

#[test]
fn tables_are_checked() {
    let sum = |n: usize| (0..n).map(|g| (0..n).map(|h| (g + h) % n).collect()).collect::<Vec<Vec<_>>>();
    assert_eq!(FiniteGroup::from_table(sum(6), vec![0, 3, 2, 3]).unwrap().generators(), [3, 2]);
    let refusal = |table, generators| FiniteGroup::from_table(table, generators).unwrap_err().to_string();
    assert!(refusal(sum(6), vec![2]).contains("do not generate"));
    assert!(refusal(sum(6), vec![6]).contains("out of range"));
    assert!(refusal(vec![vec![1, 0], vec![0, 1]], vec![1]).contains("identity"));
    assert!(refusal(vec![vec![0, 1], vec![1, 1]], vec![1]).contains("inverse"));
    let latin = [[0, 1, 2, 3, 4], [1, 0, 3, 4, 2], [2, 4, 0, 1, 3], [3, 2, 4, 0, 1], [4, 3, 1, 2, 0]];
    assert!(refusal(latin.map(Vec::from).to_vec(), vec![1, 2]).contains("associative"));
    assert!(FiniteGroup::from_permutations(&[vec![0, 0]]).is_err());
    let s8 = [vec![1, 2, 3, 4, 5, 6, 7, 0], vec![1, 0, 2, 3, 4, 5, 6, 7]];
    assert!(FiniteGroup::from_permutations(&s8).unwrap_err().is_limit());
}

#[test]
fn matrices_are_accepted_exactly_when_the_whole_table_holds() {
    let mut accepted = 0;
    for_each(40, |rng, group, n| {
        let m = Module::free(n, if n.get() < 4 { 2 } else { 1 });
        let maps: Vec<_> =
            group.generators().iter().map(|_| Hom::from_element(&m, &m, &element(rng, &m.hom(&m)))).collect();
        let action = |g| group.word(g).iter().fold(Hom::identity(&m), |f, &i| f.compose(&maps[i]));
        let all = 0..group.order();
        let holds = all
            .clone()
            .all(|g| all.clone().all(|h| action(g).compose(&action(h)) == action(group.mul(g, h))));
        assert_eq!(Representation::new(group, &m, maps.clone()).is_ok(), holds);
        accepted += usize::from(holds && maps.len() > 1);
    });
    assert!(accepted > 20);
}

#[test]
fn cyclic_groups_have_periodic_cohomology() {
    for_each(2, |rng, group, n| {
        let [s] = group.generators()[..] else { return };
        let m = representation(rng, group, n, 100);
        let norm = (1..group.order()).fold(m.action(0).clone(), |sum, g| sum.add(m.action(g)));
        let shift = m.action(s).sub(m.action(0));
        let bar = BarComplex::new(&m, 3).unwrap();
        for (i, incoming, outgoing) in [(1, &shift, &norm), (2, &norm, &shift), (3, &shift, &norm)] {
            assert_eq!(
                bar.complex().cohomology(i).module(),
                Subquotient::new(incoming, outgoing).unwrap().module()
            );
        }
    });
}

#[test]
fn shapiros_lemma_holds() {
    for_each(1, |rng, group, n| {
        let (subgroup, inclusion) = group.subgroup(&[rng.random_range(0..group.order())]);
        let m = representation(rng, &subgroup, n, 16);
        let induced = m.induce(group, &inclusion).unwrap();
        let first = Hom::identity(induced.module());
        let first = first.submatrix(0..m.module().generators(), 0..induced.module().generators());
        let (large, small) = (BarComplex::new(&induced, 2).unwrap(), BarComplex::new(&m, 2).unwrap());
        assert!(large.induced(&small, &inclusion, &first).unwrap().is_quasi_isomorphism());
    });
}

#[test]
fn invariants_of_hom_are_the_equivariant_maps() {
    for_each(2, |rng, group, n| {
        let (a, b) = (representation(rng, group, n, 200), representation(rng, group, n, 200));
        let fixed = a.hom(&b).invariants(group.generators());
        let f = Hom::from_element(a.module(), b.module(), &fixed.apply(&element(rng, fixed.source())));
        assert!(a.is_equivariant(&f, &b));
        // Hom_G(A, B) is dual to the coinvariants of A ⊗ B^∨.
        assert_eq!(a.tensor(&b.dual()).coinvariants(group.generators()).target(), fixed.source());
        if let Some(mean) = a.symmetric_power(2).average(group.generators()) {
            assert_eq!(mean.compose(&mean), mean);
            assert_eq!(mean.howell_form(), a.symmetric_power(2).invariants(group.generators()).howell_form());
        }
    });
}

#[test]
fn bad_maps_and_large_complexes_are_refused() {
    let (group, m) = (cyclic(2), Module::free(Modulus::new(3).unwrap(), 1));
    let trivial = Representation::trivial(&group, &m);
    let sign = Representation::new(&group, &m, vec![Hom::scalar(&m, 2)]).unwrap();
    assert_eq!(sign.restrict(&cyclic(3), &[0, 1, 1]), Err(Error::BadGroupMap("a homomorphism")));
    assert_eq!(sign.induce(&group, &[0, 0]), Err(Error::BadGroupMap("injective")));
    let bar = |m| BarComplex::new(m, 1).unwrap();
    assert_eq!(bar(&sign).induced(&bar(&trivial), &[0, 1], &Hom::identity(&m)), Err(Error::NotEquivariant));
    assert!(BarComplex::new(&sign, 30).unwrap_err().to_string().contains("limit"));
}
