//! The intermediate results of sections 6 and 7 of Levrat's paper.

use curves::{Curve, Function, GaloisCover, Place, PlaneCurve, Tower};
use ff::{Field, Poly};
use groupcoh::{BarComplex, CrossedHomomorphisms, Representation};
use rgamma::{Model, Options, Support, Trivialisation};
use sheaves::{Complex, Scheme, Sheaf};
use zmod::{Hom, Module, Modulus};

struct Example {
    complex: Complex,
    cover: Trivialisation,
    involution: Hom,
}

/// The sheaf mod 2 of the cover z^2 = x, with the whole V⟨2⟩ and the paper's cone.
fn example(curve: &Curve, x: &Function, removed: &[Place], rows: &[Vec<i64>]) -> Example {
    let mut tower = Tower::new(curve);
    tower.adjoin("z", &[curve.neg(x), curve.zero(), curve.one()]).unwrap();
    let sign = tower.automorphism(&[tower.top().neg(&tower.generators()[0])]).unwrap();
    let cover = GaloisCover::new(tower.morphism().clone(), &[sign]).unwrap();
    let module = Module::free(Modulus::new(2).unwrap(), rows.len());
    let involution = Hom::new(&module, &module, rows).unwrap();
    let scheme = Scheme::smooth(curve).remove(removed);
    let complex = Complex::from(Sheaf::galois(&scheme, &cover, &module, &[(1, involution.clone())]).unwrap());
    let mut options = Options::default();
    (options.whole_cover, options.model) = (true, Model::Paper);
    Example {
        cover: Trivialisation::new(&[&complex], &Support::Ordinary, &options).unwrap(),
        complex,
        involution,
    }
}

impl Example {
    /// The order of Γ and the dimension of its crossed homomorphisms, which the listed group must confirm.
    fn group_and_cocycles(&self) -> (usize, usize) {
        let group = self.cover.group().unwrap();
        let fibre =
            Representation::new(group.quotient(), self.involution.source(), vec![self.involution.clone()])
                .unwrap();
        let dimension = CrossedHomomorphisms::new(group, &fibre).module().generators();
        let (listed, elements) = group.list().unwrap();
        let inflated =
            fibre.restrict(&listed, &elements.iter().map(|x| x.quotient).collect::<Vec<_>>()).unwrap();
        assert_eq!(BarComplex::new(&inflated, 1).unwrap().cocycles().source().generators(), dimension);
        (listed.order(), dimension)
    }

    /// The orders of the inertia groups in V and in V⟨2⟩.
    fn inertia(&self, place: &Place) -> (usize, u128) {
        let table = self.cover.ramification();
        let row = table.iter().find(|row| row.decomposition.base_place() == place).unwrap();
        (row.decomposition.inertia().len(), row.order)
    }

    fn ranks(&self) -> [Vec<usize>; 2] {
        let result = self.cover.rgamma(&self.complex).unwrap();
        let complex = result.complex();
        [
            (0..4).map(|i| complex.term(i).generators()).collect(),
            (0..4).map(|i| complex.cohomology(i).module().generators()).collect(),
        ]
    }
}

/// The line over F_7, where -1 is no square, and its points 0, 1 and ∞.
fn line() -> (Curve, [Place; 3]) {
    let field = Field::prime(7).unwrap();
    let line = Curve::line(&field);
    let point = |a: i64| line.places_above(&field.polys().from_integers(&[-a, 1])).remove(0);
    let points = [point(0), point(1), line.places_at_infinity().remove(0)];
    (line, points)
}

#[test]
fn the_line_without_three_points() {
    let (line, points) = line();
    let example = example(&line, &line.parameter(), &points, &[vec![0, 1], vec![1, 0]]);
    assert_eq!(example.group_and_cocycles(), (16, 4));
    assert_eq!(points.map(|place| example.inertia(&place)), [(2, 4), (1, 2), (2, 4)]);
    assert_eq!(example.ranks(), [[2, 4, 0, 0], [1, 3, 0, 0]]);

    // The group is the semidirect product of (Z/2)^2 by Z/4: it has 7 elements of order 2, and 8 of order 4.
    let (listed, _) = example.cover.group().unwrap().list().unwrap();
    assert_eq!([2, 4].map(|order| (0..16).filter(|&g| listed.element_order(g) == order).count()), [7, 8]);
}

#[test]
fn the_constructible_sheaf_on_the_whole_line() {
    let (line, [zero, _, infinity]) = line();
    let example = example(&line, &line.parameter(), &[], &[vec![0, 1], vec![1, 0]]);
    assert_eq!(example.group_and_cocycles(), (4, 2));
    assert_eq!([example.inertia(&zero), example.inertia(&infinity)], [(2, 4); 2]);
    assert_eq!(example.ranks(), [[4, 6, 6, 2], [1, 0, 1, 0]]);
}

#[test]
fn the_elliptic_curve_without_two_points() {
    let field = Field::prime(11).unwrap();
    let ring = field.polys();
    let plane =
        PlaneCurve::new(&field, &[ring.from_integers(&[6, -11, 6, -1]), Poly::zero(), ring.one()]).unwrap();
    let removed = plane.curve().common_zeros(std::slice::from_ref(plane.x())).unwrap();
    let example = example(plane.curve(), plane.x(), &removed, &[vec![0, 0, 1], vec![0, 1, 0], vec![1, 0, 0]]);
    assert_eq!(example.cover.cover().top().genus(), 2);
    assert_eq!(example.group_and_cocycles(), (64, 9));
    assert_eq!(removed.iter().map(|place| example.inertia(place)).collect::<Vec<_>>(), [(2, 4); 2]);
    assert_eq!(example.ranks(), [[3, 9, 0, 0], [2, 8, 0, 0]]);

    // The centre has order 8. The paper finds Frobenius trivial on H^1; it fixes half of the classes.
    let (listed, _) = example.cover.group().unwrap().list().unwrap();
    assert_eq!((0..64).filter(|&g| (0..64).all(|h| listed.mul(g, h) == listed.mul(h, g))).count(), 8);
    let frobenius = example.cover.rgamma(&example.complex).unwrap().frobenius().on_cohomology(1);
    assert_eq!(frobenius.sub(&Hom::identity(frobenius.source())).kernel().source().generators(), 7);
}
