//! Morphisms, complexes and exact sequences.

use sheaves::{
    Complex, ComplexMorphism, Error, Morphism, Scheme, Sheaf, ShortExactSequence, StalkMap, Stratification,
};
use zmod::Hom;

use crate::support::*;

fn exact(inclusion: &Morphism, projection: &Morphism) -> sheaves::Result<ShortExactSequence> {
    ShortExactSequence::new(&inclusion.clone().into(), &projection.clone().into())
}

#[test]
fn the_unit_of_a_double_cover_has_an_extension_by_zero_as_cokernel() {
    let curve = line(7, 1);
    let (scheme, f) = (Scheme::smooth(&curve), [0, -2, 0, 0, 1]);
    let constant = Sheaf::constant(&scheme, &free(2, 1)).unwrap();
    let unit = Morphism::new(&constant, &double_cover(&scheme, 2, &f), &matrix(2, [[1], [1]]), &[]).unwrap();
    let cokernel = unit.cokernel().unwrap();
    assert_alike(cokernel.target(), &constant.zero_at(&zeros(&curve, &f)).unwrap());
    assert!(exact(&unit, &cokernel).is_ok());
    // The sum of the coordinates is onto the generic fibre, but not onto the stalks at the branch points.
    let sum = Morphism::new(unit.target(), &constant, &matrix(2, [[1, 1]]), &[]).unwrap();
    assert_eq!(exact(&unit, &sum).unwrap_err(), Error::NotExact(0));
    assert_eq!(
        Morphism::new(&constant, unit.target(), &matrix(2, [[1], [0]]), &[]).unwrap_err(),
        Error::NotEquivariant
    );
}

#[test]
fn kernel_image_and_cokernel_give_exact_sequences() {
    let curve = line(5, 1);
    let scheme = Scheme::smooth(&curve).glue(&zeros(&curve, &[0, 2, 0, 1])).unwrap();
    for seed in 0..8 {
        let sheaf = random_sheaf(&scheme, 12, &mut rng(seed));
        let sheaf = Sheaf::sum(&[&sheaf, &double_cover(&scheme, 12, &[1, 1])]).unwrap();
        let map = Morphism::scalar(&sheaf, 2 + seed).unwrap();
        let (kernel, (onto, into), cokernel) =
            (map.kernel().unwrap(), map.image().unwrap(), map.cokernel().unwrap());
        assert!(exact(&kernel, &onto).is_ok() && exact(&into, &cokernel).is_ok());
        assert!(into.compose(&onto).unwrap().add(&map.neg()).unwrap().is_zero());
        let cone = ComplexMorphism::from(kernel).cone().unwrap();
        assert_eq!(cone.degrees(), -1..1);
        assert_eq!(cone.euler_characteristic(2), onto.target().euler_characteristic(2));
        assert_alike(cone.differentials()[0].cokernel().unwrap().target(), onto.target());
    }
}

#[test]
fn stalk_maps_are_asked_for_only_where_they_do_not_follow() {
    let curve = line(7, 1);
    let (scheme, at) = (Scheme::smooth(&curve), zeros(&curve, &[1, 0, 1]));
    let constant = Sheaf::constant(&scheme, &free(5, 1)).unwrap();
    let skyscraper = |frobenius| Sheaf::skyscraper(&scheme, &at, &matrix(5, [[frobenius]])).unwrap();
    let (zero, one) = (Hom::zero(&free(5, 1), &free(5, 0)), [StalkMap::new(at[0].clone(), vec![vec![1]])]);
    assert_eq!(
        Morphism::new(&constant, &skyscraper(1), &zero, &[]).unwrap_err(),
        Error::AmbiguousStalkMap(2)
    );
    assert!(Morphism::new(&constant, &skyscraper(2), &zero, &[]).unwrap().is_zero());
    assert_eq!(Morphism::new(&constant, &skyscraper(2), &zero, &one).unwrap_err(), Error::NoStalkMap(2));
    let evaluation = Morphism::new(&constant, &skyscraper(1), &zero, &one).unwrap();
    let cut = constant.zero_at(&at).unwrap();
    assert_alike(evaluation.kernel().unwrap().source(), &cut);
    assert_eq!(Morphism::new(&constant, &cut, &matrix(5, [[1]]), &[]).unwrap_err(), Error::NoStalkMap(2));

    // At a split point of a double cover, a germ has a value on each sheet.
    let (regular, split) = (double_cover(&scheme, 5, &[0, 1]), zeros(&curve, &[-1, 1]));
    let target = Sheaf::skyscraper(&scheme, &split, &matrix(5, [[1]])).unwrap();
    let evaluate = |row: [i64; 2]| {
        let map = StalkMap::new(split[0].clone(), vec![row.into()]);
        Morphism::new(&regular, &target, &Hom::zero(&free(5, 2), &free(5, 0)), &[map])
    };
    assert!(evaluate([1, 1]).is_ok());
    assert_eq!(evaluate([1, 0]).unwrap_err(), Error::AmbiguousPlace);
}

#[test]
fn differentials_must_compose_to_zero() {
    let scheme = Scheme::smooth(&line(7, 1));
    let terms = vec![Sheaf::constant(&scheme, &free(4, 1)).unwrap(); 3];
    let complex = |a| Complex::from_maps(-1, &terms, &vec![(matrix(4, [[a]]), Vec::new()); 2]);
    assert_eq!(complex(1).unwrap_err(), Error::NotAComplex(0));
    let complex = complex(2).unwrap();
    assert_eq!(complex.euler_characteristic(2), Ok(-4));
    assert_eq!(complex.shift(1).unwrap().euler_characteristic(2), Ok(4));
    let identity = Morphism::identity(&terms[0]).unwrap();
    assert_eq!(
        ComplexMorphism::new(&complex, &complex, &[(0, identity)]).unwrap_err(),
        Error::NotAChainMap(-1)
    );
}

#[test]
fn two_copies_of_a_cover_are_identified_so_that_the_map_is_a_morphism() {
    let scheme = Scheme::smooth(&line(7, 1));
    let terms = [reflection(&scheme, 4), reflection(&scheme, 4), reflection(&scheme, 4)];
    // Twice a reflection is equivariant for exactly one way to identify the covers.
    let maps = [(matrix(4, [[-2, 2], [0, 2]]), Vec::new()), (matrix(4, [[2, 0], [0, 2]]), Vec::new())];
    let complex = Complex::from_maps(0, &terms, &maps).unwrap().twist(1).unwrap();
    let strata = Stratification::new(&complex.terms().iter().collect::<Vec<_>>(), &[]).unwrap();
    assert_eq!(strata.cover().order(), 6);
    for d in complex.differentials() {
        let (source, target) = (strata.gluing(d.source()).unwrap(), strata.gluing(d.target()).unwrap());
        let components = strata.components(d).unwrap();
        assert!(source.fibre().geometric().is_equivariant(&components.fibre, target.fibre().geometric()));
        for (i, map) in components.stalks.iter().enumerate() {
            assert_eq!(
                target.stalk(i).maps()[0].compose(map),
                components.fibre.compose(&source.stalk(i).maps()[0])
            );
        }
    }
}

#[test]
fn a_complex_is_an_extension_of_its_closed_part_by_its_open_part() {
    let curve = line(5, 1);
    let scheme = Scheme::smooth(&curve).glue(&zeros(&curve, &[2, 0, 1])).unwrap();
    for seed in 0..4 {
        let sheaf = random_sheaf(&scheme, 4, &mut rng(seed));
        let complex =
            Complex::new(0, &[sheaf.clone(), sheaf.clone()], &[Morphism::scalar(&sheaf, 2).unwrap()])
                .unwrap();
        let places = zeros(&curve, [&[0, 2, 0, 1][..], &[3, 0, 1]][seed as usize % 2]);
        let sequence = ShortExactSequence::open_closed(&complex.twist(1).unwrap(), &places).unwrap();
        let euler = |complex: &Complex| complex.terms()[1].euler_characteristic(2).unwrap();
        assert_eq!(
            euler(sequence.inclusion().source()) + euler(sequence.projection().target()),
            euler(&complex)
        );
        let both = sequence.projection().compose(sequence.inclusion()).unwrap();
        assert!(both.component(0).unwrap().is_zero());
        assert_eq!(both.cone().unwrap().degrees(), -1..2);
    }
}

#[test]
fn a_cover_is_identified_with_part_of_a_larger_one_in_whichever_way_fits() {
    let scheme = Scheme::smooth(&line(7, 1));
    let small = reflection(&scheme, 5);
    let large = Sheaf::sum(&[&reflection(&scheme, 5), &quadratic(&scheme, 5, &[1, 1])]).unwrap();
    for rows in [[[1, 0], [0, 1], [0, 0]], [[-1, 1], [0, 1], [0, 0]], [[1, 0], [1, -1], [0, 0]]] {
        let inclusion = Morphism::new(&small, &large, &matrix(5, rows), &[]).unwrap();
        assert_alike(inclusion.cokernel().unwrap().target(), &quadratic(&scheme, 5, &[1, 1]));
    }
}
