//! Singular and open curves, and their stratifications.

use curves::Place;
use sheaves::{Error, Scheme, Sheaf, Stratification};

use crate::support::*;

/// The degree of each singular point and of its branches.
fn singularities(scheme: &Scheme) -> Vec<(usize, Vec<usize>)> {
    let degrees = |places: Vec<Place>| places.iter().map(Place::degree).collect();
    scheme.singular_points().iter().map(|point| (point.degree(), degrees(point.places()))).collect()
}

#[test]
fn cubics_have_the_points_of_their_plane_models() {
    for (a, singular, points) in [(1, vec![(1, vec![1, 1])], 7), (3, vec![(1, vec![2])], 9), (0, vec![], 8)] {
        let cubic = plane(7, &[&[0, 0, -a, -1], &[], &[1]]);
        let scheme = Scheme::projective(&cubic).unwrap();
        assert_eq!(singularities(&scheme), singular);
        assert_eq!(scheme.points_of_degree(1).len(), points);
        assert_eq!(Scheme::affine(&cubic).unwrap().points_of_degree(1).len(), points - 1);
    }
}

#[test]
fn gluing_takes_whole_points_and_removing_takes_single_branches() {
    let curve = line(7, 1);
    let [a, b, c] = [0, 1, 2].map(|x| place(&curve, &[-x, 1]));
    let node = Scheme::smooth(&curve).glue(&[a.clone(), b.clone()]).unwrap();
    let triple = node.glue(&[b, c]).unwrap();
    assert_eq!(singularities(&triple), [(1, vec![1, 1, 1])]);
    let one = std::slice::from_ref(&a);
    assert_eq!(singularities(&triple.remove(one)), [(1, vec![1, 1])]);
    assert_eq!(node.remove(one), Scheme::smooth(&curve).remove(one));
    assert_eq!(node.remove(one).glue(one), Err(Error::RemovedPoint));
}

#[test]
fn the_branches_of_a_point_lie_over_one_geometric_point() {
    // The curve y^d = x g(x)^d has d branches over each root of g.
    let field = ff::Field::prime(5).unwrap();
    let ring = field.polys();
    for (d, g) in
        [(2, &[2, 0, 1][..]), (3, &[1, 1, 0, 1]), (3, &[1, 2, 0, 1]), (3, &[2, 3, 0, 1]), (3, &[2, 4, 0, 1])]
    {
        let mut equation = vec![ring.neg(&ring.shift(&ring.pow(&ring.from_integers(g), d), 1))];
        equation.resize(d as usize, ff::Poly::zero());
        equation.push(ring.one());
        let nodal = curves::PlaneCurve::new(&field, &equation).unwrap();
        let scheme = Scheme::affine(&nodal).unwrap();
        let twisted = Sheaf::unramified(&scheme, &matrix(3, [[0, 1], [1, 0]])).unwrap();
        let sheaf = twisted.tensor(&double_cover(&scheme, 3, &[1, 1])).unwrap();
        let strata = Stratification::new(&[&sheaf], &[]).unwrap();
        let (cover, x) = (strata.cover(), strata.cover().morphism().pullback(nodal.x()));
        assert_eq!(scheme.singular_points().len(), 1);
        for point in strata.points().iter().filter(|point| !point.is_removed()) {
            let values: Vec<_> = (point.branches().iter())
                .map(|branch| {
                    let w = branch.decomposition().place();
                    assert_eq!(w.residue_field().then(branch.point()), *point.field());
                    branch.point().map(&cover.top().evaluate(&x, w).unwrap())
                })
                .collect();
            assert!(values.iter().all(|value| *value == values[0]));
        }
        assert_eq!(shape(&sections(&twisted)), shape(&matrix(3, [[0, 1], [1, 0]])));
    }
}

#[test]
fn a_line_with_three_thousand_punctures_has_its_euler_characteristic() {
    let curve = line(10007, 1);
    let punctures: Vec<Place> = curve.places_of_degree(1).take(3000).collect();
    let whole = Sheaf::constant(&Scheme::smooth(&curve), &free(3, 1)).unwrap();
    let open = Sheaf::constant(&whole.scheme().remove(&punctures), &free(3, 1)).unwrap();
    for sheaf in [open, whole.zero_at(&punctures).unwrap()] {
        let strata = Stratification::new(&[&sheaf], &[]).unwrap();
        assert_eq!(strata.points().len(), 3000);
        assert!(!strata.gluing(&sheaf).unwrap().is_direct_image(2999));
        assert_eq!(sheaf.euler_characteristic(3), Ok(-2998));
    }
}

#[test]
fn a_stratification_uses_the_least_cover() {
    let scheme = Scheme::smooth(&line(7, 1));
    let order = |sheaf: &Sheaf| Stratification::new(&[sheaf], &[]).unwrap().cover().order();
    let (a, b) = (quadratic(&scheme, 3, &[0, 1]), quadratic(&scheme, 3, &[1, 1]));
    assert_eq!(order(&Sheaf::sum(&[&a, &b]).unwrap()), 4);
    assert_eq!(order(&a.tensor(&b).unwrap()), 2);
    assert_eq!(order(&a.tensor(&quadratic(&scheme, 3, &[0, 3])).unwrap()), 1);
    assert_eq!(order(&double_cover(&scheme, 3, &[3])), 1);
    let strata = Stratification::new(&[&a], &[]).unwrap();
    assert_eq!(strata.gluing(&b).unwrap_err(), Error::NotStratified);
    assert_eq!(
        strata.gluing(&a.zero_at(&zeros(scheme.curve(), &[2, 1])).unwrap()).unwrap_err(),
        Error::NotStratified
    );
}

#[test]
fn points_share_a_field_only_where_their_relative_position_matters() {
    let curve = line(7, 1);
    let first = Scheme::smooth(&curve).glue(&zeros(&curve, &[1, 0, 1])).unwrap();
    let scheme = first.glue(&zeros(&curve, &[-2, 0, 0, 1])).unwrap();
    for (frobenius, degrees) in [([[2, 0], [0, 2]], [2, 3]), ([[0, 1], [1, 0]], [6, 6])] {
        let sheaf = Sheaf::unramified(&scheme, &matrix(5, frobenius)).unwrap();
        let strata = Stratification::new(&[&sheaf], &[]).unwrap();
        assert_eq!(strata.points().iter().map(|point| point.field().degree()).collect::<Vec<_>>(), degrees);
    }
}
