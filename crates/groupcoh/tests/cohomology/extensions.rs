//! The unlisted computation, against the bar resolution of the listed extension.

use groupcoh::{BarComplex, CrossedHomomorphisms, Error, Extension, ExtensionElement, Representation};
use rand::Rng;
use zmod::{Hom, Module, Modulus, Subquotient};

use crate::sample::{cyclic, element, extension, for_each, representation, symmetric};

#[test]
fn crossed_homomorphisms_are_the_cocycles_of_the_bar_resolution() {
    let (mut non_split, mut non_free) = (0, 0);
    for_each(6, |rng, group, n| {
        let (a, m) =
            (representation(rng, group, n, 72 / group.order() as u64), representation(rng, group, n, 300));
        let (gamma, splits) = extension(rng, &a);
        let z1 = CrossedHomomorphisms::new(&gamma, &m);
        let (listed, elements) = gamma.list().unwrap();
        assert_eq!(gamma.order(), listed.order().into());
        let projection: Vec<_> = elements.iter().map(|x| x.quotient).collect();
        let bar = BarComplex::new(&m.restrict(&listed, &projection).unwrap(), 1).unwrap();

        let values = Hom::stack(z1.module(), elements.iter().map(|x| z1.evaluation(x)));
        let comparison = values.lift(bar.cocycles()).unwrap();
        assert!(comparison.inverse().is_some());
        assert_eq!(comparison.compose(&z1.coboundary()), bar.complex().differential(0));
        non_split += usize::from(!splits);
        non_free += usize::from(!a.module().is_free() && !m.module().is_free());
    });
    assert!(non_split > 30 && non_free > 30, "{non_split} {non_free}");
}

#[test]
fn defects_are_accepted_exactly_when_the_product_is_associative() {
    let mut outcomes = [0, 0];
    for_each(6, |rng, group, n| {
        let a = representation(rng, group, n, 4);
        let (m, generators) = (a.module(), group.generators());
        let mut defects = vec![vec![vec![0; m.generators()]; generators.len()]; group.order()];
        defects.iter_mut().flatten().for_each(|d| *d = element(rng, m));
        group.tree().iter().for_each(|edge| defects[edge.from][edge.generator].fill(0));
        let cocycle = |g: usize, h: usize| {
            let step = |(sum, at): (Vec<u64>, usize), i: usize| {
                (m.add(&sum, &defects[at][i]), group.mul(at, generators[i]))
            };
            group.word(h).into_iter().fold((vec![0; m.generators()], g), step).0
        };
        let order = group.order();
        let associative = (0..order.pow(3)).all(|t| {
            let (g, h, k) = (t % order, t / order % order, t / order / order);
            m.add(&cocycle(g, h), &cocycle(group.mul(g, h), k))
                == m.add(&a.action(g).apply(&cocycle(h, k)), &cocycle(g, group.mul(h, k)))
        });
        assert_eq!(Extension::new(a.clone(), |g, i| defects[g][i].clone()).is_ok(), associative);
        outcomes[usize::from(associative)] += 1;
    });
    assert!(outcomes.iter().all(|&count| count > 30));
}

#[test]
fn the_arithmetic_and_the_presentation_hold_in_the_listed_group() {
    for_each(2, |rng, group, n| {
        let a = representation(rng, group, n, 16);
        let (gamma, _) = extension(rng, &a);
        let (listed, elements) = gamma.list().unwrap();
        for (g, x) in elements.iter().enumerate() {
            let (h, e) = (rng.random_range(0..listed.order()), rng.random_range(-9..9));
            assert_eq!(gamma.mul(x, &elements[h]), elements[listed.mul(g, h)]);
            assert_eq!(gamma.pow(x, e), elements[listed.pow(g, e)]);
            assert_eq!(gamma.element_order(x), listed.element_order(g) as u128);
        }
        let generators: Vec<_> = gamma.generators().collect();
        for relator in gamma.presentation() {
            let value = relator
                .iter()
                .fold(gamma.identity(), |x, &(i, e)| gamma.mul(&x, &gamma.pow(&generators[i], e)));
            assert_eq!(value, gamma.identity());
        }
    });
}

#[test]
fn inflation_and_restriction_form_an_exact_sequence() {
    for_each(3, |rng, group, n| {
        let (a, m) = (representation(rng, group, n, 5000), representation(rng, group, n, 5000));
        let (gamma, _) = extension(rng, &a);
        let (one, point) = (Hom::identity(m.module()), cyclic(1));
        let whole = CrossedHomomorphisms::new(&gamma, &m);
        let below = CrossedHomomorphisms::new(&Extension::of_group(group, n), &m);
        let kernel = Extension::split(Representation::trivial(&point, a.module()));
        let above = CrossedHomomorphisms::new(&kernel, &Representation::trivial(&point, m.module()));

        let images: Vec<_> =
            group.generators().iter().map(|&s| ExtensionElement { kernel: vec![], quotient: s }).collect();
        let inflation =
            below.induced(&whole, &Hom::zero(a.module(), &Module::zero(n)), &images, &one).unwrap();
        let restriction = whole.induced(&above, &Hom::identity(a.module()), &[], &one).unwrap();
        assert!(inflation.is_injective());
        assert!(Subquotient::new(&inflation, &restriction).unwrap().module().is_zero());
    });
}

#[test]
fn conjugation_is_homotopic_to_the_identity() {
    for_each(3, |rng, group, n| {
        let (a, m) = (representation(rng, group, n, 5000), representation(rng, group, n, 5000));
        let (gamma, _) = extension(rng, &a);
        let z1 = CrossedHomomorphisms::new(&gamma, &m);
        let x = ExtensionElement {
            kernel: element(rng, a.module()),
            quotient: rng.random_range(0..group.order()),
        };
        let conjugate = |&s: &usize| gamma.mul(&gamma.inv(&x), &gamma.mul(&gamma.lift(s), &x));
        let images: Vec<_> = group.generators().iter().map(conjugate).collect();
        let action = z1.induced(&z1, a.action(group.inv(x.quotient)), &images, m.action(x.quotient)).unwrap();
        assert_eq!(action.sub(&Hom::identity(z1.module())), z1.coboundary().compose(&z1.evaluation(&x)));
    });
}

#[test]
fn a_kernel_of_rank_3000_is_within_reach() {
    let (group, n) = (symmetric(3), Modulus::new(6).unwrap());
    let induced =
        |rank| Representation::trivial(&cyclic(1), &Module::free(n, rank)).induce(&group, &[0]).unwrap();
    let z1 = CrossedHomomorphisms::new(&Extension::split(induced(500)), &induced(1));
    // The regular module has no cohomology, so H^1 is Hom_G(A, M).
    assert_eq!(z1.complex().cohomology(1).module(), &Module::free(n, 3000));
}

#[test]
fn bad_extensions_and_maps_are_refused() {
    let (group, n) = (cyclic(2), Modulus::new(4).unwrap());
    let (a, m) = (Module::new(n, vec![2]).unwrap(), Module::free(n, 1));
    let kernel = Representation::trivial(&group, &a);
    assert!(Extension::new(kernel.clone(), |_, _| vec![1]).unwrap_err().to_string().contains("tree"));
    assert!(Extension::new(kernel.clone(), |_, _| vec![]).unwrap_err().to_string().contains("element"));
    assert!(
        Extension::split(Representation::trivial(&group, &Module::free(n, 40)))
            .list()
            .unwrap_err()
            .is_limit()
    );

    // No homomorphism from the Klein group to Z/4 is the identity on the kernel and the quotient.
    let (z4, klein) =
        (Extension::new(kernel.clone(), |g, _| vec![g as u64]).unwrap(), Extension::split(kernel));
    let z1 = |gamma| CrossedHomomorphisms::new(gamma, &Representation::trivial(&group, &m));
    let induced = z1(&z4).induced(&z1(&klein), &Hom::identity(&a), &[z4.lift(1)], &Hom::identity(&m));
    assert_eq!(induced, Err(Error::BadGroupMap("a homomorphism")));
}
