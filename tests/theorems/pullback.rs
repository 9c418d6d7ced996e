//! The pull-back through the groups of two curves, against the map of the unit on the Galois closure.

use curves::{Curve, Morphism, PlaneCurve};
use ff::{Embedding, Field, Poly};
use rand::Rng;
use rgamma::{Induced, Options, Support, cohomology, induced_map, pullback};
use sheaves::{Complex, Scheme, SchemeMap, Sheaf};
use zmod::{Hom, Module, Modulus};

use crate::invariants::{assert_same, frobenius, of_module};
use crate::random::{Draw, Outcome, for_all, options};

/// The kernel and the cokernel of each map on cohomology, with Frobenius, and then over the finite field. Only the
/// last see a homotopy for Frobenius that is wrong by a map from H^2 to H^1.
fn invariants(induced: &Induced) -> Vec<Vec<Vec<u64>>> {
    let arithmetic = induced.arithmetic().unwrap();
    let in_degree = |i: i64| {
        let (map, over_field) = (induced.chain_map().on_cohomology(i), arithmetic.on_cohomology(i));
        let (kernel, cokernel) = (map.kernel(), map.cokernel());
        [
            of_module(&frobenius(induced.source(), i).compose(&kernel).lift(&kernel).unwrap()),
            of_module(&cokernel.compose(&frobenius(induced.target(), i)).descend(&cokernel).unwrap()),
            vec![
                over_field.kernel().source().invariant_factors(),
                over_field.cokernel().target().invariant_factors(),
            ],
        ]
    };
    (-1..5).flat_map(in_degree).collect()
}

/// With the whole covers, Galois maps too go through the groups.
fn whole() -> Options {
    let mut options = options();
    options.whole_cover = true;
    options
}

/// The pull-back, with both ends checked, unless the cover of the source is large or the source has more constants.
fn checked(map: &SchemeMap, complex: &Complex, support: &Support, chosen: &Options) -> Outcome<Induced> {
    let pulled = map.pullback_complex(complex)?;
    if map.source().field() != map.target().field() || pulled.terms()[0].cover()?.top().genus() > 3 {
        return Ok(None);
    }
    let induced = pullback(map, complex, support, chosen)?;
    assert_same(induced.source(), &cohomology(complex, support, &options())?);
    assert_same(induced.target(), &cohomology(&pulled, support, &options())?);
    Ok(Some(induced))
}

fn compare(map: &SchemeMap, complex: &Complex, support: &Support, chosen: &Options) -> Outcome {
    let Some(induced) = checked(map, complex, support, chosen)? else { return Ok(None) };
    assert_eq!(invariants(&induced), invariants(&induced_map(&map.unit(complex)?, support, &options())?));
    Ok(Some(()))
}

fn support(draw: &mut Draw) -> Support {
    if draw.rng.random() { Support::Ordinary } else { Support::Compact }
}

/// The map from the line to itself that a polynomial gives.
fn endomorphism(line: &Curve, polynomial: Poly) -> Morphism {
    let source = Curve::line(line.field());
    Morphism::to_line(&source, line, &Embedding::identity(line.field()), &source.polynomial(polynomial))
        .unwrap()
}

#[test]
fn both_routes_agree_on_double_covers() {
    for_all(36, |draw| {
        let (Some(sheaf), Some(cover)) = (draw.constructible()?, draw.double_cover()) else {
            return Ok(None);
        };
        let map = SchemeMap::normalisation(sheaf.scheme(), cover.morphism())?;
        compare(&map, &sheaf.into(), &support(draw), &whole())
    });
}

#[test]
fn both_routes_agree_on_complexes_along_maps_that_are_not_galois() {
    for_all(24, |draw| {
        draw.curve = Curve::line(&draw.field);
        let (scheme, Some(cover)) = (draw.open(), draw.finite_cover()) else { return Ok(None) };
        let square = Module::free(draw.n, 2);
        let sheaf = Sheaf::unramified(&scheme, &Hom::new(&square, &square, &[vec![1, 1], vec![0, -1]])?)?;
        let mut places = draw.places(2);
        places.retain(|place| !scheme.is_removed(place));
        let sheaf = sheaf.twist(draw.rng.random_range(0..2))?.zero_at(&places)?;
        let d = sheaves::Morphism::scalar(&sheaf, draw.n.prime_powers()[0].0)?;
        let complex = Complex::new(-1, &[d.source().clone(), d.target().clone()], std::slice::from_ref(&d))?;
        compare(&SchemeMap::normalisation(&scheme, &cover)?, &complex, &support(draw), &options())
    });
}

#[test]
fn both_routes_agree_on_inseparable_maps_and_singular_sources() {
    for_all(36, |draw| {
        draw.curve = Curve::line(&draw.field);
        let (scheme, field) = (Scheme::smooth(&draw.curve), draw.field.clone());
        let Some(sheaf) = draw.sheaf(&scheme)? else { return Ok(None) };
        let (ring, p) = (field.polys(), field.characteristic());
        let quadratic = ring.add(&ring.random(0, &mut draw.rng), &ring.from_integers(&[0, 1, 1]));
        let cover = endomorphism(&draw.curve, ring.pow(&quadratic, if draw.rng.random() { p } else { 1 }));
        let fibres = draw.curve.places_of_degree(1).map(|place| cover.fibre(&place));
        let glued = fibres.into_iter().find(|fibre| fibre.iter().all(|(_, index)| *index % 2 == 1 || p == 2));
        let glued: Vec<_> = glued.unwrap().into_iter().map(|(place, _)| place).collect();
        let map = SchemeMap::new(&Scheme::smooth(cover.source()).glue(&glued)?, &scheme, &cover)?;
        compare(&map, &sheaf.into(), &Support::Ordinary, &whole())
    });
}

#[test]
fn the_degree_kills_the_kernel() {
    for_all(36, |draw| {
        draw.curve = Curve::line(&draw.field);
        let scheme = draw.open();
        let Some(sheaf) = draw.sheaf(&scheme)? else { return Ok(None) };
        let ring = draw.field.polys();
        let cubic = ring.add(&ring.random(1, &mut draw.rng), &ring.from_integers(&[0, 0, 1, 1]));
        let map = SchemeMap::normalisation(&scheme, &endomorphism(&draw.curve, cubic))?;
        let Some(induced) = checked(&map, &sheaf.into(), &support(draw), &options())? else {
            return Ok(None);
        };
        for chain_map in [induced.chain_map(), &induced.arithmetic()?] {
            assert!((0..4).all(|i| chain_map.on_cohomology(i).kernel().scale(3 % draw.n.get()).is_zero()));
        }
        Ok(Some(()))
    });
}

/// Checks the pull-back of Z/n, where n is a prime, from a complete curve.
fn check_constant_sheaf(cover: &Morphism, n: u64) -> Result<(), rgamma::Error> {
    let (scheme, module) = (Scheme::smooth(cover.target()), Module::free(Modulus::new(n)?, 1));
    let (map, complex) =
        (SchemeMap::normalisation(&scheme, cover)?, Sheaf::constant(&scheme, &module)?.into());
    for complex in [
        Complex::zero_at(&complex, &cover.target().places_of_degree(1).take(2).collect::<Vec<_>>())?,
        complex,
    ] {
        let induced = pullback(&map, &complex, &Support::Ordinary, &Options::default())?;
        let direct = cohomology(&map.pullback_complex(&complex)?, &Support::Ordinary, &Options::default())?;
        assert_same(induced.target(), &direct);
        let (is_invertible, on) =
            (!(cover.degree() as u64).is_multiple_of(n), |i| induced.chain_map().on_cohomology(i));
        assert!(on(2).source() == &module && on(2).is_injective() == is_invertible);
        assert!(on(1).is_injective() || !is_invertible);
    }
    Ok(())
}

#[test]
fn maps_with_large_galois_closures() -> Result<(), rgamma::Error> {
    let field = Field::prime(5).unwrap();
    let equation = [&[2, 1, 0, 0, 1][..], &[0, 1], &[], &[], &[1]].map(|c| field.polys().from_integers(c));
    let quartic = PlaneCurve::new(&field, &equation).unwrap();
    let projection =
        Morphism::to_line(quartic.curve(), &Curve::line(&field), &Embedding::identity(&field), quartic.x());
    check_constant_sheaf(&projection.unwrap(), 2)?;

    let line = Curve::line(&Field::prime(7).unwrap());
    for polynomial in [&[0, 1, 1, 0, 0, 1][..], &[0, 1, 1, 0, 0, 0, 0, 1]] {
        check_constant_sheaf(&endomorphism(&line, line.field().polys().from_integers(polynomial)), 3)?;
    }
    Ok(())
}
