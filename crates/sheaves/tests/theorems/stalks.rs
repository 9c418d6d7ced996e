//! Prescribed stalks and the choice of a place above them.

use curves::Place;
use sheaves::{Above, BranchMap, Error, Morphism, Scheme, Sheaf};
use zmod::{Hom, Module};

use crate::support::*;

fn with_germ(
    sheaf: &Sheaf,
    at: &Place,
    frobenius: i64,
    map: Hom,
    above: Option<&Place>,
) -> sheaves::Result<Sheaf> {
    let mut branch = BranchMap::new(at.clone(), map);
    if let Some(above) = above {
        branch = branch.above(Above::new(sheaf.cover().unwrap().top(), vec![above.clone()]));
    }
    sheaf.with_stalk(std::slice::from_ref(at), &matrix(sheaf.modulus().get(), [[frobenius]]), &[branch])
}

fn places_above(sheaf: &Sheaf, at: &Place) -> Vec<Place> {
    sheaf.cover().unwrap().morphism().fibre(at).into_iter().map(|(place, _)| place).collect()
}

#[test]
fn gluing_maps_must_respect_inertia_and_frobenius() {
    let curve = line(7, 1);
    let sheaf = double_cover(&Scheme::smooth(&curve), 5, &[0, 1]);
    let (ramified, inert) = (place(&curve, &[0, 1]), place(&curve, &[-3, 1]));
    let message =
        |at, frobenius, map| with_germ(&sheaf, at, frobenius, matrix(5, map), None).unwrap_err().to_string();
    assert!(message(&ramified, 1, [[1], [0]]).contains("inertia"));
    assert!(message(&ramified, -1, [[1], [1]]).contains("Frobenius"));
    assert!(message(&inert, 1, [[1], [-1]]).contains("Frobenius"));
    let odd = with_germ(&sheaf, &inert, -1, matrix(5, [[1], [-1]]), None).unwrap();
    assert_eq!(trace(&odd, &inert), 4);
    assert!(sections(&odd).source().is_zero());
}

#[test]
fn a_place_is_needed_only_where_the_choice_matters() {
    let curve = line(7, 1);
    let (scheme, split) = (Scheme::smooth(&curve), place(&curve, &[-1, 1]));
    let sheaf = double_cover(&scheme, 5, &[0, 1]);
    assert!(with_germ(&sheaf, &split, 1, matrix(5, [[1], [-1]]), None).is_ok());
    assert_eq!(with_germ(&sheaf, &split, 1, matrix(5, [[1], [0]]), None), Err(Error::AmbiguousPlace));
    let elsewhere = places_above(&sheaf, &place(&curve, &[-2, 1]));
    assert_eq!(with_germ(&sheaf, &split, 1, matrix(5, [[1], [0]]), elsewhere.first()), Err(Error::NotAbove));

    // The first basis vector at one place is the second at the other.
    let above = places_above(&sheaf, &split);
    let germ = |map, i: usize| with_germ(&sheaf, &split, 1, matrix(5, map), Some(&above[i])).unwrap();
    let identity = |a: &Sheaf, b: &Sheaf| Morphism::new(a, b, &Hom::identity(&free(5, 2)), &[]);
    assert!(identity(&germ([[1], [0]], 0), &germ([[0], [1]], 1)).is_ok());
    assert_eq!(identity(&germ([[1], [0]], 0), &germ([[1], [0]], 1)).unwrap_err(), Error::NoStalkMap(1));

    // Of the three places above a point with a reflection as inertia, only one fixes this vector.
    let (reflection, ramified) = (reflection(&scheme, 5), place(&curve, &[-27, 4]));
    let attempt = |above: Option<&Place>| with_germ(&reflection, &ramified, 1, matrix(5, [[1], [2]]), above);
    assert_eq!(places_above(&reflection, &ramified).iter().filter(|&w| attempt(Some(w)).is_ok()).count(), 1);
    assert_alike(&attempt(None).unwrap(), &reflection);
}

#[test]
fn monodromy_around_a_node_cuts_down_the_sections() {
    let curve = line(7, 1);
    let branches = zeros(&curve, &[0, -1, 1]);
    let constant = Sheaf::constant(&Scheme::smooth(&curve).glue(&branches).unwrap(), &free(4, 1)).unwrap();
    let maps: Vec<_> =
        branches.iter().zip([1, 3]).map(|(at, a)| BranchMap::new(at.clone(), matrix(4, [[a]]))).collect();
    let one = matrix(4, [[1]]);
    let sheaf = constant.with_stalk(&branches[..1], &one, &maps).unwrap();
    assert_eq!(sections(&sheaf).source().invariant_factors(), [2]);
    assert_alike(&sheaf.tensor(&sheaf).unwrap(), &constant);
    assert_eq!(constant.with_stalk(&branches, &one, &maps[..1]), Err(Error::Branches(2)));
    assert_eq!(constant.with_stalk(&zeros(&curve, &[6, -5, 1]), &one, &[]), Err(Error::NotOnePoint(2)));
}

#[test]
fn frobenius_gives_the_map_of_a_conjugate_branch() {
    let curve = line(7, 1);
    let branch = place(&curve, &[1, 0, 1]);
    let scheme = Scheme::smooth(&curve).glue(std::slice::from_ref(&branch)).unwrap();
    let constant = Sheaf::constant(&scheme, &free(4, 1)).unwrap();
    for (frobenius, order) in [(1, 4), (-1, 2)] {
        let sheaf = with_germ(&constant, &branch, frobenius, matrix(4, [[1]]), None).unwrap();
        assert_eq!(sections(&sheaf).source().invariant_factors(), [order]);
    }
    // The direct image has one summand for each geometric branch, and Frobenius swaps them.
    assert_eq!(quadratic(&scheme, 5, &[1]).euler_factor(&branch), Ok(Some(vec![1, 0, 4])));
}

#[test]
fn one_free_choice_of_a_geometric_point_is_harmless_and_two_are_refused() {
    let curve = line(7, 1);
    let swapped = Sheaf::unramified(&Scheme::smooth(&curve), &matrix(5, [[0, 1], [1, 0]])).unwrap();
    let germ =
        |sheaf: &Sheaf, c| with_germ(sheaf, &place(&curve, &[c, 0, 1]), 1, matrix(5, [[1], [0]]), None);
    let once = germ(&swapped, 1).unwrap();
    assert!(sections(&once).source().is_zero());
    assert_eq!(germ(&once, 2), Err(Error::AmbiguousGeometricPoint));
}

#[test]
fn a_skyscraper_has_a_section_at_each_geometric_point() {
    let curve = line(7, 1);
    let (scheme, at) = (Scheme::smooth(&curve), zeros(&curve, &[-2, 0, 0, 1]));
    let module = Module::new(modulus(4), vec![2, 4]).unwrap();
    let sheaf = Sheaf::skyscraper(&scheme, &at, &Hom::scalar(&module, 3)).unwrap();
    assert_eq!(shape(&sections(&sheaf)), [vec![2, 2, 2, 4, 4, 4], vec![2, 2], vec![2, 4], vec![2; 6]]);
    assert_eq!(sheaf.euler_characteristic(2), Ok(9));
    assert_eq!(
        Sheaf::skyscraper(&scheme.remove(&at), &at, &Hom::identity(&module)),
        Err(Error::RemovedPoint)
    );
}

#[test]
fn an_unramified_sheaf_is_recovered_from_its_stalk_at_conjugate_branches() {
    let curve = line(7, 1);
    let branches = zeros(&curve, &[0, -2, 0, 0, 1]);
    let (scheme, frobenius) = (Scheme::smooth(&curve).glue(&branches).unwrap(), matrix(13, [[3]]));
    let sheaf = Sheaf::unramified(&scheme, &frobenius).unwrap();
    let maps: Vec<_> = branches.iter().map(|at| BranchMap::new(at.clone(), matrix(13, [[1]]))).collect();
    let restored = sheaf.zero_at(&branches).unwrap().with_stalk(&branches, &frobenius, &maps).unwrap();
    assert_eq!(sections(&restored), frobenius.inverse().unwrap());
}
