//! Galois covers.

use curves::{CoverMap, Curve, Divisor, Error, GaloisCover, Morphism, PlaneCurve, Tower};
use rand::Rng;

use crate::maps::check_morphism;
use crate::samples::{self, for_curves, polynomial};

fn closure(base: &Curve, terms: &[(i64, usize, usize)]) -> GaloisCover {
    GaloisCover::closure(&base.extend(&polynomial(base, terms)).unwrap().0).unwrap().0
}

fn line(p: u64) -> Curve {
    Curve::line(&samples::field(p, 1))
}

/// Checks the action on functions and places, and Hurwitz's formula with Hilbert's for the different.
fn check_cover(cover: &GaloisCover, rng: &mut impl Rng) {
    let (top, map) = (cover.top(), cover.morphism());
    assert_eq!(cover.order(), map.degree());
    let f = samples::function(top, rng);
    let [g, h] = [(); 2].map(|()| rng.random_range(0..cover.order()));
    assert_eq!(cover.apply(cover.mul(g, h), &f), cover.apply(g, &cover.apply(h, &f)));
    assert_eq!(cover.apply(g, &f), cover.automorphism(g).pullback(&f));
    assert_eq!(cover.element_of(cover.automorphism(g)), Some(g));
    assert_eq!(&map.compose(cover.automorphism(g)), map);
    let (a, k) = (top.field().generator(), cover.base().field().degree());
    let power = top.field().frobenius(&a, (cover.constant_exponent(g) * k) as i64);
    assert_eq!(cover.apply(g, &top.constant(&a)), top.constant(&power));
    assert_eq!(cover.constant_exponent(cover.frobenius_element()), 1 % cover.constant_degree());

    let branch_locus = cover.branch_locus();
    let mut different = Divisor::zero();
    for z in &branch_locus {
        let fibre = map.fibre(z);
        let exponent = cover.decomposition(&fibre[0].0).different_exponent() as i64;
        different += &fibre.into_iter().map(|(w, _)| (w, exponent)).collect();
    }
    let euler = |curve: &Curve| 2 * curve.genus() as i64 - 2;
    assert_eq!(euler(top), euler(cover.base()) * map.geometric_degree() as i64 + different.degree());

    for z in branch_locus.into_iter().take(2).chain(cover.base().places_of_degree(1).take(3)) {
        let fibre = map.fibre(&z);
        let (w, e) = &fibre[0];
        let local = cover.decomposition(w);
        assert_eq!((local.base_place(), local.inertia().len()), (&z, *e));
        assert_eq!(local.group().len() * fibre.len(), cover.order());
        assert_eq!(cover.act(g, w) == *w, local.group().contains(&g));
        assert_eq!(top.valuation(&cover.apply(g, w.uniformiser()), &cover.act(g, w)), Some(1));
        assert_eq!(
            cover.subgroup(&[local.wild_inertia(), &[local.tame_generator()]].concat()),
            local.inertia()
        );
        let residues = w.residue_field().target();
        let value = residues.random(rng);
        let expected = residues.frobenius(&value, (z.degree() * k) as i64);
        assert_eq!(top.evaluate(&cover.apply(local.frobenius(), &w.lift(&value)), w), Some(expected));
    }
}

fn check_cover_map(source: &GaloisCover, target: &GaloisCover, map: &CoverMap, rng: &mut impl Rng) {
    let (f, g) = (samples::function(target.top(), rng), rng.random_range(0..source.order()));
    let pullback = |f: &_| map.morphism().pullback(f);
    assert_eq!(source.apply(g, &pullback(&f)), pullback(&target.apply(map.group()[g], &f)));
}

#[test]
fn a_discovered_cover_keeps_its_parameter() {
    let mut rng = <rand_chacha::ChaCha8Rng as rand::SeedableRng>::seed_from_u64(1);
    // Tame, with a constant extension, wild, and of genus 1.
    let equations: [(u64, &[_]); 4] = [
        (7, &[(1, 0, 3), (-1, 1, 0)]),
        (5, &[(1, 0, 3), (-1, 1, 0)]),
        (3, &[(1, 0, 3), (1, 1, 1), (1, 0, 0)]),
        (7, &[(1, 0, 3), (1, 1, 0), (-1, 2, 0)]),
    ];
    for (p, terms) in equations {
        let straight = closure(&line(p), terms);
        let (model, _) = straight.top().with_parameter(&straight.top().low_degree_parameter()).unwrap();
        let cover = GaloisCover::discover(&straight.morphism().compose(&model)).unwrap().unwrap();
        assert!(cover.top() == model.source() && !cover.morphism().preserves_parameter());
        check_cover(&cover, &mut rng);
        assert_eq!(cover.branch_locus(), straight.branch_locus());
        assert_eq!(GaloisCover::compositum(&cover, &straight).unwrap().0, cover);
        assert_eq!(GaloisCover::compositum(&straight, &cover).unwrap().0, straight);
        let census = |cover: &GaloisCover| {
            let classes = cover.frobenius_classes(2, u64::MAX).unwrap();
            let mut counts = classes.counts(2).to_vec();
            counts.sort_unstable();
            counts
        };
        assert_eq!(census(&cover), census(&straight));
    }
    let base = line(7);
    let cubic = base.polynomial(base.field().polys().from_integers(&[0, 1, 0, 1]));
    let map = Morphism::to_line(&base, &base, &ff::Embedding::identity(base.field()), &cubic).unwrap();
    assert_eq!(GaloisCover::discover(&map), Ok(None));
}

#[test]
fn a_wild_group_of_order_21() {
    let base = line(7);
    let mut tower = Tower::new(&base);
    tower
        .adjoin("z", &polynomial(&base, &[(1, 0, 21), (-3, 0, 15), (3, 0, 9), (-1, 0, 3), (-1, 1, 0)]))
        .unwrap();
    let (top, z) = (tower.top(), &tower.generators()[0]);
    let maps = [top.add(z, &top.one()), top.add(z, z)].map(|image| tower.automorphism(&[image]).unwrap());
    let cover = GaloisCover::new(tower.morphism().clone(), &maps).unwrap();
    check_cover(&cover, &mut samples::rng());
    let local = cover.decomposition(&top.places_at_infinity()[0]);
    assert_eq!(local.ramification_groups().iter().map(Vec::len).collect::<Vec<_>>(), [21, 7]);
    let [s, t] = cover.generators() else { panic!("two generators were given") };
    assert_eq!(cover.apply(cover.mul(*s, *t), z), top.add(&top.add(z, z), &top.add(&top.one(), &top.one())));

    let refusal = GaloisCover::new(tower.morphism().clone(), &maps[..1]).unwrap_err();
    assert_eq!(refusal, Error::NotGalois { order: 7, degree: 21 });
    assert!(tower.automorphism(&[top.neg(z)]).unwrap_err().to_string().contains("automorphism"));
    assert!(cover.quotient(&[*t]).is_err());
    assert_eq!(cover.quotient(&[*s]).unwrap().0.order(), 3);
}

#[test]
fn a_tower_that_extends_the_constants() {
    let mut tower = Tower::new(&line(5));
    tower.adjoin("w", &polynomial(tower.top(), &[(1, 0, 2), (1, 0, 1), (1, 0, 0)])).unwrap();
    tower.adjoin("u", &polynomial(tower.top(), &[(1, 1, 1), (-1, 0, 0)])).unwrap();
    tower.adjoin("z", &polynomial(tower.top(), &[(1, 0, 3), (-1, 2, 0), (1, 1, 0)])).unwrap();
    let (top, [w, u, z]) = (tower.top(), tower.generators()) else {
        panic!("three generators were adjoined")
    };
    let images = [[w.clone(), u.clone(), top.mul(w, z)], [top.mul(w, w), u.clone(), z.clone()]];
    let cover = GaloisCover::new(
        tower.morphism().clone(),
        &images.map(|images| tower.automorphism(&images).unwrap()),
    )
    .unwrap();
    assert_eq!((cover.order(), cover.constant_degree(), top.genus()), (6, 2, 1));
    check_cover(&cover, &mut samples::rng());
    assert!(tower.automorphism(&[w.clone(), z.clone(), z.clone()]).is_err());
}

#[test]
fn a_cover_given_with_another_parameter() {
    let plane = samples::plane(7, &[(1, 0, 2), (-1, 3, 0), (-2, 0, 0)]);
    let (c, base) = (plane.curve(), line(7));
    let map = Morphism::to_line(c, &base, &ff::Embedding::identity(c.field()), plane.y()).unwrap();
    let rotation = plane.morphism(c, &c.add(plane.x(), plane.x()), plane.y()).unwrap();
    check_cover(&GaloisCover::new(map.clone(), &[rotation]).unwrap(), &mut samples::rng());
    let involution = plane.morphism(c, plane.x(), &c.neg(plane.y())).unwrap();
    assert!(matches!(GaloisCover::new(map.clone(), &[involution]), Err(Error::NotAnAutomorphism(_))));
    let (cover, up, subgroup) = GaloisCover::closure(&map).unwrap();
    assert_eq!((cover.order(), up.degree(), subgroup), (3, 1, vec![0]));
}

#[test]
fn closures_of_known_equations() {
    let shape = |p, terms: &[_]| {
        let cover = closure(&line(p), terms);
        check_cover(&cover, &mut samples::rng());
        (cover.order(), cover.constant_degree(), cover.top().genus())
    };
    assert_eq!(shape(3, &[(1, 0, 5), (-1, 1, 0)]), (20, 4, 0));
    assert_eq!(shape(2, &[(1, 0, 11), (-1, 1, 0)]), (110, 10, 0));
    assert_eq!(shape(2, &[(1, 0, 4), (1, 0, 1), (1, 3, 0)]), (8, 2, 3));
    // S_4 with inertia of orders 2, 3 and 4, and the dihedral group of a Chebyshev polynomial.
    assert_eq!(shape(13, &[(1, 0, 4), (-1, 0, 3), (-1, 1, 0)]), (24, 1, 0));
    assert_eq!(shape(11, &[(1, 0, 5), (-5, 0, 3), (5, 0, 1), (-1, 1, 0)]), (10, 1, 0));
    // The roots of z^3 + t z + 1 are the non-zero points of a plane over F_2, with group GL_2(F_2).
    // Only infinity ramifies, in three places of different exponent 4.
    assert_eq!(shape(2, &[(1, 0, 3), (1, 1, 1), (1, 0, 0)]), (6, 1, 1));
    let base = line(101);
    let generic = base.extend(&polynomial(&base, &[(1, 0, 7), (1, 0, 1), (-1, 1, 0)])).unwrap().0;
    assert!(GaloisCover::closure(&generic).unwrap_err().is_limit());
}

#[test]
fn the_fixed_curve_of_a_closure_is_the_curve_it_came_from() {
    for_curves(18, 1, |plane, rng| {
        let (map, _) = samples::cover(plane, 3, rng);
        let (cover, up, subgroup) = GaloisCover::closure(&map).unwrap();
        check_cover(&cover, rng);
        assert_eq!((&map.compose(&up), subgroup.len() * 3), (cover.morphism(), cover.order()));
        let (upper, lower) = cover.fixed_curve(&subgroup).unwrap();
        assert_eq!(&lower.compose(&upper), cover.morphism());
        assert_eq!((lower.degree(), lower.source().genus()), (3, map.source().genus()));
    });
}

#[test]
fn composita_of_random_double_covers() {
    for_curves(18, 2, |plane, rng| {
        let [a, b] = [(); 2].map(|()| GaloisCover::closure(&samples::cover(plane, 2, rng).0).unwrap().0);
        let (both, [to_a, to_b]) = GaloisCover::compositum(&a, &b).unwrap();
        check_cover(&both, rng);
        for (cover, map) in [(&a, &to_a), (&b, &to_b)] {
            check_cover_map(&both, cover, map, rng);
            assert_eq!(&cover.morphism().compose(map.morphism()), both.morphism());
        }
        assert!((1..both.order()).all(|g| to_a.group()[g] != 0 || to_b.group()[g] != 0));
        assert_eq!(GaloisCover::compositum(&both, &b).unwrap().0, both);
        assert_eq!(GaloisCover::compositum(&GaloisCover::trivial(plane.curve()), &a).unwrap().0, a);
    });
}

#[test]
fn composita_and_quotients_with_a_common_part() {
    let (base, rng) = (line(5), &mut samples::rng());
    let (a, b) = (closure(&base, &[(1, 0, 6), (-1, 1, 0)]), closure(&base, &[(1, 0, 4), (-2, 1, 0)]));
    let (both, [to_a, to_b]) = GaloisCover::compositum(&a, &b).unwrap();
    assert_eq!((both.order(), both.constant_degree()), (24, 2));
    check_cover(&both, rng);
    check_cover_map(&both, &a, &to_a, rng);
    let kernel: Vec<usize> = (0..both.order()).filter(|&g| to_b.group()[g] == 0).collect();
    let (quotient, map) = both.quotient(&kernel).unwrap();
    check_cover_map(&both, &quotient, &map, rng);
    assert_eq!(GaloisCover::compositum(&b, &quotient).unwrap().0.order(), 4);
}

#[test]
fn pull_backs_along_separable_and_inseparable_maps() {
    let (target, rng) = (PlaneCurve::line(&samples::field(5, 1)), &mut samples::rng());
    let cover = closure(target.curve(), &[(1, 0, 3), (-1, 1, 0)]);
    let source = samples::plane(5, &[(1, 0, 2), (-1, 3, 0), (-1, 0, 0)]);
    let c = source.curve();
    for (f, power, order) in [(source.y(), 1, 6), (source.x(), 3, 2), (source.x(), 5, 6)] {
        let map = target.morphism(c, &c.pow(f, power).unwrap(), &c.zero()).unwrap();
        let (pulled, across) = cover.pullback(&map).unwrap();
        assert_eq!(pulled.order(), order);
        assert_eq!(cover.morphism().compose(across.morphism()), map.compose(pulled.morphism()));
        check_cover(&pulled, rng);
        check_cover_map(&pulled, &cover, &across, rng);
        check_morphism(across.morphism(), rng);
    }
}
