//! Cohomology, cones and long exact sequences.

use zmod::{ChainMap, Complex, Hom, LongExactSequence, Subquotient};

use crate::sample::{ANY, SMALL, Sampler, elements, for_each, values, zeros};

fn complex(s: &mut Sampler, start: i64, most: usize) -> Complex {
    let mut maps = vec![s.map(most)];
    for k in 0..2 {
        let (projection, next) = (maps[k].cokernel(), s.module(most));
        maps.push(s.hom(projection.target(), &next).compose(&projection));
    }
    let terms = maps.iter().map(Hom::source).chain([maps[2].target()]).cloned().collect();
    Complex::new(s.n, start, terms, maps).unwrap()
}

/// The scalar `c`, disguised by a random homotopy.
fn endomorphism(s: &mut Sampler, x: &Complex, c: u64) -> ChainMap {
    let start = x.degrees().start;
    let homotopy: Vec<_> = (start..=x.degrees().end).map(|i| s.hom(x.term(i), x.term(i - 1))).collect();
    let h = |i: i64| &homotopy[(i - start) as usize];
    let null = |i| x.differential(i - 1).compose(h(i)).add(&h(i + 1).compose(&x.differential(i)));
    ChainMap::new(x, x, |i| Hom::scalar(x.term(i), c).add(&null(i))).unwrap()
}

#[test]
fn cohomology_agrees_with_enumeration() {
    for_each(SMALL, 20, |s| {
        let x = complex(s, -1, 3);
        for i in -2..4 {
            let h = x.cohomology(i);
            let (cycles, boundaries) = (zeros(&x.differential(i)), values(&x.differential(i - 1)));
            assert_eq!(h.module().size(), (cycles.len() / boundaries.len()).into());
            for v in elements(x.term(i)).iter().step_by(3) {
                assert_eq!(h.class_of(v).is_some(), cycles.contains(v));
                if let Some(class) = h.class_of(v) {
                    assert!(boundaries.contains(&x.term(i).sub(v, &h.section().apply(&class))));
                }
            }
        }
    });
}

#[test]
fn representatives_have_their_classes() {
    for_each(ANY, 10, |s| {
        let h = complex(s, 0, 12).cohomology(1);
        for (j, v) in h.representatives().iter().enumerate() {
            assert_eq!(h.class_of(v), Some(Hom::identity(h.module()).column(j)));
        }
    });
}

#[test]
fn homotopic_maps_agree_on_cohomology() {
    for_each(ANY, 10, |s| {
        let x = complex(s, 2, 8);
        let (f, g) = (endomorphism(s, &x, 2), endomorphism(s, &x, 3));
        for i in 1..7 {
            assert_eq!(f.compose(&g).on_cohomology(i), Hom::scalar(x.cohomology(i).module(), 6));
        }
        assert_eq!(f.is_quasi_isomorphism(), f.cone().is_acyclic());
        assert!(g.sub(&f).fibre().is_acyclic());
        if let Some(inverse) = f.inverse() {
            assert_eq!(inverse.compose(&f), ChainMap::identity(&x));
        }
    });
}

#[test]
fn the_sequence_of_a_cone_is_exact_and_connects_by_the_map() {
    for_each(ANY, 10, |s| {
        let x = complex(s, 0, 6);
        let f = endomorphism(s, &x, 6);
        let (cone, shifted) = (f.cone(), x.shift(1));
        let parts = |i| [x.term(i + 1).clone(), x.term(i).clone()];
        let identity = |i| Hom::identity(x.term(i));
        let into =
            ChainMap::new(&x, &cone, |i| Hom::from_blocks(&parts(i)[1..], &parts(i), [(1, 0, identity(i))]));
        let onto = ChainMap::new(&cone, &shifted, |i| {
            Hom::from_blocks(&parts(i), &parts(i)[..1], [(0, 0, identity(i + 1))])
        });
        let sequence = LongExactSequence::new(&into.unwrap(), &onto.unwrap()).unwrap();
        for pair in sequence.maps().windows(2) {
            assert!(Subquotient::new(&pair[0], &pair[1]).unwrap().module().is_zero());
        }
        for i in sequence.degrees() {
            let expected = shifted.cohomology(i).induced(&f.component(i + 1), &x.cohomology(i + 1));
            assert_eq!(Some(sequence.connecting(i)), expected);
            assert_eq!(f.fibre().cohomology(i + 1).module(), cone.cohomology(i).module());
        }
    });
}
