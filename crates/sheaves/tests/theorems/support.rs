//! Small curves and sheaves, and invariants computed from the public gluing data alone.

use curves::{Curve, Function, GaloisCover, Place, PlaneCurve, Tower};
use ff::Field;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sheaves::{Above, BranchMap, Error, Scheme, Sheaf, Stratification};
use zmod::{Hom, Module, Modulus};

pub(crate) fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub(crate) fn modulus(n: u64) -> Modulus {
    Modulus::new(n).unwrap()
}

pub(crate) fn free(n: u64, rank: usize) -> Module {
    Module::free(modulus(n), rank)
}

/// A map of free modules.
pub(crate) fn matrix<const R: usize, const C: usize>(n: u64, rows: [[i64; C]; R]) -> Hom {
    Hom::new(&free(n, C), &free(n, R), &rows.map(Vec::from)).unwrap()
}

pub(crate) fn line(p: u64, degree: usize) -> Curve {
    Curve::line(&Field::with_degree(p, degree).unwrap())
}

/// The plane curve with the given coefficients of the powers of `y`.
pub(crate) fn plane(p: u64, equation: &[&[i64]]) -> PlaneCurve {
    let field = Field::prime(p).unwrap();
    let equation: Vec<_> = equation.iter().map(|c| field.polys().from_integers(c)).collect();
    PlaneCurve::new(&field, &equation).unwrap()
}

/// A polynomial in the curve's parameter.
pub(crate) fn poly(curve: &Curve, coefficients: &[i64]) -> Function {
    curve.polynomial(curve.field().polys().from_integers(coefficients))
}

pub(crate) fn zeros(curve: &Curve, coefficients: &[i64]) -> Vec<Place> {
    curve.zeros(&poly(curve, coefficients)).support().cloned().collect()
}

pub(crate) fn place(curve: &Curve, coefficients: &[i64]) -> Place {
    zeros(curve, coefficients).remove(0)
}

/// The tower of one equation, given by the coefficients of the powers of `z`.
pub(crate) fn tower(curve: &Curve, equation: &[&[i64]]) -> Tower {
    let mut tower = Tower::new(curve);
    tower.adjoin("z", &equation.iter().map(|c| poly(curve, c)).collect::<Vec<_>>()).unwrap();
    tower
}

/// The sheaf of a tower with the given automorphisms and their matrices.
pub(crate) fn galois(
    scheme: &Scheme,
    tower: &Tower,
    generators: &[(Vec<Function>, Hom)],
) -> sheaves::Result<Sheaf> {
    let maps: Vec<_> = generators.iter().map(|(images, _)| tower.automorphism(images).unwrap()).collect();
    let cover = GaloisCover::new(tower.morphism().clone(), &maps).unwrap();
    let elements =
        maps.iter().zip(generators).map(|(map, (_, a))| (cover.element_of(map).unwrap(), a.clone()));
    Sheaf::galois(scheme, &cover, generators[0].1.source(), &elements.collect::<Vec<_>>())
}

/// The regular representation of `z^2 = f`.
pub(crate) fn double_cover(scheme: &Scheme, n: u64, f: &[i64]) -> Sheaf {
    let tower = tower(scheme.curve(), &[&f.iter().map(|c| -c).collect::<Vec<_>>(), &[], &[1]]);
    let conjugate = tower.top().neg(&tower.generators()[0]);
    galois(scheme, &tower, &[(vec![conjugate], matrix(n, [[0, 1], [1, 0]]))]).unwrap()
}

/// The reflection representation of the cover `(z^2 - z + 1)^3 = x z^2 (z - 1)^2`, whose group is S3.
pub(crate) fn reflection(scheme: &Scheme, n: u64) -> Sheaf {
    let tower = tower(scheme.curve(), &[&[1], &[-3], &[6, -1], &[-7, 2], &[6, -1], &[-3], &[1]]);
    let (top, z) = (tower.top(), &tower.generators()[0]);
    let generators = [
        (vec![top.sub(&top.one(), z)], matrix(n, [[-1, 1], [0, 1]])),
        (vec![top.inv(z).unwrap()], matrix(n, [[1, 0], [1, -1]])),
    ];
    galois(scheme, &tower, &generators).unwrap()
}

/// The permutations of the roots of `z^3 = x`, over a field without cube roots of unity.
pub(crate) fn cube_roots(scheme: &Scheme, n: u64) -> Sheaf {
    let mut tower = tower(scheme.curve(), &[&[0, -1], &[], &[], &[1]]);
    tower.adjoin("w", &vec![tower.top().one(); 3]).unwrap();
    let (top, [z, w]) = (tower.top(), tower.generators()) else { unreachable!() };
    let generators = [
        (vec![top.mul(w, z), w.clone()], matrix(n, [[0, 0, 1], [1, 0, 0], [0, 1, 0]])),
        (vec![z.clone(), top.mul(w, w)], matrix(n, [[1, 0, 0], [0, 0, 1], [0, 1, 0]])),
    ];
    galois(scheme, &tower, &generators).unwrap()
}

pub(crate) fn quadratic(scheme: &Scheme, n: u64, f: &[i64]) -> Sheaf {
    Sheaf::kummer(scheme, modulus(n), &poly(scheme.curve(), f), 2, &scheme.field().integer(-1), n - 1)
        .unwrap()
}

/// The sheaf with its stalk at `at` cut down to what a random germ generates, unless that is ambiguous.
pub(crate) fn with_random_stalk(sheaf: &Sheaf, at: &Place, rng: &mut impl Rng) -> Sheaf {
    let sheaf = sheaf.shrink().unwrap();
    let strata = Stratification::new(&[&sheaf], std::slice::from_ref(at)).unwrap();
    let is_at =
        |point: &sheaves::Point| point.branches().iter().any(|b| b.decomposition().base_place() == at);
    let index = strata.points().iter().position(is_at).unwrap();
    let stalk = strata.gluing(&sheaf).unwrap().stalk(index).clone();
    let (module, frobenius) = (stalk.module(), stalk.frobenius());
    let germ: Vec<u64> = module.orders().iter().map(|&order| rng.random_range(0..order)).collect();
    let orbit = std::iter::successors(Some(germ), |v| Some(frobenius.apply(v))).take(module.generators());
    let spanning =
        Hom::from_columns(&Module::free(sheaf.modulus(), module.generators()), module, orbit).unwrap();
    let inclusion = spanning.image().1;
    let branches = strata.points()[index].branches().iter().zip(stalk.maps()).map(|(branch, map)| {
        let above = Above::new(strata.cover().top(), vec![branch.decomposition().place().clone()]);
        BranchMap::new(branch.decomposition().base_place().clone(), map.compose(&inclusion)).above(above)
    });
    let frobenius = frobenius.compose(&inclusion).lift(&inclusion).unwrap().inverse().unwrap();
    match sheaf.with_stalk(std::slice::from_ref(at), &frobenius, &branches.collect::<Vec<_>>()) {
        Err(Error::AmbiguousGeometricPoint) => sheaf,
        other => other.unwrap(),
    }
}

/// A sheaf of rank at most 2 on a curve of odd characteristic, with some special stalks.
pub(crate) fn random_sheaf(scheme: &Scheme, n: u64, rng: &mut impl Rng) -> Sheaf {
    let mut sheaf = match rng.random_range(0..4) {
        0 => Sheaf::constant(scheme, &free(n, 1)).unwrap(),
        1 => Sheaf::unramified(scheme, &matrix(n, [[0, -1], [1, -1]])).unwrap(),
        2 => quadratic(scheme, n, &[rng.random_range(0..2), 1]),
        _ => {
            let regular = Sheaf::sum(&[&quadratic(scheme, n, &[0, 1]), &quadratic(scheme, n, &[2])]);
            regular.unwrap().twist(rng.random_range(-1..2)).unwrap()
        }
    };
    for degree in [1, 2, 3] {
        let points = scheme.points_of_degree(degree);
        let point = points.get(rng.random_range(0..3)).filter(|_| rng.random_bool(0.6));
        for point in point.into_iter().chain(points.last().filter(|point| point.is_singular())) {
            sheaf = with_random_stalk(&sheaf, &point.places()[0], rng);
        }
    }
    sheaf
}

/// The trace of geometric Frobenius on a free stalk.
pub(crate) fn trace(sheaf: &Sheaf, place: &Place) -> u64 {
    let frobenius = sheaf.stalk(place).unwrap();
    assert!(frobenius.source().is_free());
    (0..frobenius.source().generators()).fold(0, |sum, i| sheaf.modulus().add(sum, frobenius.entry(i, i)))
}

/// The arithmetic Frobenius on the global sections over the algebraic closure.
///
/// This also asserts what [`sheaves::Stalk`] promises about the gluing maps.
pub(crate) fn sections(sheaf: &Sheaf) -> Hom {
    let strata = Stratification::new(&[sheaf], &[]).unwrap();
    let gluing = strata.gluing(sheaf).unwrap();
    let fibre = gluing.fibre();
    let (module, phi) = (fibre.module(), fibre.frobenius());
    // The unknowns are a generic section, then a germ at each geometric point.
    let (mut unknowns, mut frobenius) = (vec![module.clone()], vec![(0, 0, phi.clone())]);
    let moved = |&g: &usize| vec![(0, fibre.geometric().action(g).sub(&Hom::identity(module)))];
    let mut equations: Vec<Vec<(usize, Hom)>> = strata.group().generators().iter().map(moved).collect();
    for (index, point) in strata.points().iter().enumerate().filter(|(_, point)| !point.is_removed()) {
        let (stalk, first, degree) = (gluing.stalk(index), unknowns.len(), point.degree());
        unknowns.extend(vec![stalk.module().clone(); degree]);
        frobenius.extend((1..degree).map(|k| (first + k, first + k - 1, Hom::identity(stalk.module()))));
        frobenius.push((first, first + degree - 1, stalk.frobenius().clone()));
        for (branch, map) in point.branches().iter().zip(stalk.maps()) {
            let (group, d) = (branch.decomposition(), branch.decomposition().base_place().degree());
            assert!(group.inertia().iter().all(|&g| fibre.action(g, 0).compose(map) == *map));
            let turned = map.compose(&stalk.frobenius().pow((d / degree) as u64));
            assert_eq!(fibre.action(group.frobenius(), d as i64).compose(map), turned);
            for j in 0..d {
                let back = stalk.frobenius().inverse().unwrap().pow((j / degree) as u64);
                let germ = phi.pow(j as u64).compose(map).compose(&back);
                equations.push(vec![(0, Hom::identity(module).neg()), (first + j % degree, germ)]);
            }
        }
    }
    let rows = vec![module.clone(); equations.len()];
    let blocks =
        equations.into_iter().enumerate().flat_map(|(i, row)| row.into_iter().map(move |(j, a)| (i, j, a)));
    let inclusion = Hom::from_blocks(&unknowns, &rows, blocks).kernel();
    Hom::from_blocks(&unknowns, &unknowns, frobenius).compose(&inclusion).lift(&inclusion).unwrap()
}

/// The structure of a module, and of the parts that some powers of an automorphism fix.
pub(crate) fn shape(a: &Hom) -> Vec<Vec<u64>> {
    let fixed = |k| a.pow(k).sub(&Hom::identity(a.source())).kernel().source().invariant_factors();
    [0, 1, 2, 3].map(fixed).into()
}

/// Asserts that two sheaves have the same sections, and the same stalks at the points of degree 1 and 2.
pub(crate) fn assert_alike(a: &Sheaf, b: &Sheaf) {
    assert_eq!(shape(&sections(a)), shape(&sections(b)));
    for point in (1..=2).flat_map(|degree| a.scheme().points_of_degree(degree)) {
        let place = &point.places()[0];
        assert_eq!(shape(&a.stalk(place).unwrap()), shape(&b.stalk(place).unwrap()), "at {place:?}");
    }
}
