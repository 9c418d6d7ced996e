//! Long exact sequences, supports and pull-backs.

use curves::Place;
use rgamma::{Support, Trivialisation, cohomology, long_exact_sequence, pullback};
use sheaves::{Complex, ComplexMorphism, Morphism, Scheme, SchemeMap, Sheaf, ShortExactSequence};
use zmod::{Hom, Module};

use crate::invariants::{assert_same, frobenius, of_module};
use crate::random::{Draw, for_all, options, rgamma};

#[track_caller]
fn assert_exact(maps: &[Hom]) {
    assert!(maps[0].is_injective() && maps[maps.len() - 1].is_surjective());
    for pair in maps.windows(2) {
        assert!(
            pair[1].compose(&pair[0]).is_zero()
                && pair[1].kernel().source().size() == pair[0].image().1.source().size()
        );
    }
}

fn points_of(draw: &mut Draw, scheme: &Scheme) -> Vec<Place> {
    draw.places(2).into_iter().filter(|place| !scheme.is_removed(place)).collect()
}

#[test]
fn long_sequences_are_exact() {
    for_all(24, |draw| {
        let Some(sheaf) = draw.constructible()? else { return Ok(None) };
        let (onto, _) = Morphism::scalar(&sheaf, draw.n.prime_powers()[0].0)?.image()?;
        let multiples = ShortExactSequence::new(&onto.kernel()?.into(), &onto.into())?;
        let open_closed =
            ShortExactSequence::open_closed(&sheaf.clone().into(), &points_of(draw, sheaf.scheme()))?;
        for (short, support) in [(multiples, Support::Ordinary), (open_closed, Support::Compact)] {
            let long = long_exact_sequence(&short, &support, &options())?;
            assert_exact(&long.sequence.maps());
            let (sub, quotient) = (long.inclusion.source(), long.projection.target());
            for i in 0..2 {
                let connecting = long.sequence.connecting(i);
                assert!(
                    connecting.compose(&frobenius(quotient, i)) == frobenius(sub, i + 1).compose(&connecting)
                );
            }
            assert_same(sub, &cohomology(short.inclusion().source(), &support, &options())?);
            assert_same(quotient, &cohomology(short.projection().target(), &support, &options())?);
        }
        Ok(Some(()))
    });
}

#[test]
fn a_complex_has_the_cohomology_of_its_only_cohomology_sheaf() {
    for_all(24, |draw| {
        let Some(sheaf) = draw.constructible()? else { return Ok(None) };
        let inclusion = Morphism::scalar(&sheaf, draw.n.prime_powers()[0].0)?.kernel()?;
        let resolution =
            Complex::new(-1, &[inclusion.source().clone(), sheaf], std::slice::from_ref(&inclusion))?;
        let quotient = rgamma(inclusion.cokernel()?.target(), &Support::Ordinary)?;
        assert_same(&cohomology(&resolution, &Support::Ordinary, &options())?, &quotient);
        Ok(Some(()))
    });
}

#[test]
fn support_in_a_smooth_point_is_dual_to_the_stalk() {
    for_all(36, |draw| {
        let scheme = Scheme::smooth(&draw.curve);
        let Some(sheaf) = draw.sheaf(&scheme)? else { return Ok(None) };
        let mut places = sheaf.cover()?.branch_locus();
        places.extend(draw.places(1));
        let dual = sheaf.dual()?.twist(1)?;
        for place in places {
            let local = rgamma(&sheaf, &Support::In(vec![place.clone()]))?;
            let skyscraper = Sheaf::skyscraper(&scheme, std::slice::from_ref(&place), &dual.stalk(&place)?)?;
            let stalk = frobenius(&rgamma(&skyscraper, &Support::Ordinary)?, 0);
            assert!((0..2).all(|i| local.complex().cohomology(i).module().is_zero()));
            assert!(of_module(&frobenius(&local, 2)) == of_module(&stalk.dual().inverse().unwrap()));
        }
        Ok(Some(()))
    });
}

#[test]
fn pullback_is_the_degree_on_the_top_cohomology() {
    for_all(36, |draw| {
        let scheme = draw.open();
        let Some(cover) = draw.finite_cover().filter(|cover| cover.degree() == cover.geometric_degree())
        else {
            return Ok(None);
        };
        let (map, line) = (SchemeMap::normalisation(&scheme, &cover)?, Module::free(draw.n, 1));
        let complex = Complex::from(Sheaf::constant(&scheme, &line)?);
        let induced = pullback(&map, &complex, &Support::Compact, &options())?;
        assert_same(induced.target(), &rgamma(&Sheaf::constant(map.source(), &line)?, &Support::Compact)?);

        // The trace identifies the two groups, and then the map is exactly the degree.
        let (unit, trace) = (map.unit(&complex)?, map.trace(&complex)?);
        let shared = Trivialisation::new(
            &[unit.source(), unit.target(), trace.source()],
            &Support::Compact,
            &options(),
        )?;
        let (up, down) = (
            shared.induced(&unit)?.chain_map().on_cohomology(2),
            shared.induced(&trace)?.chain_map().on_cohomology(2),
        );
        let degree = Hom::scalar(&line, cover.degree() as u64 % draw.n.get());
        assert!(down.inverse().is_some() && down.compose(&up) == degree);
        assert_eq!(induced.chain_map().on_cohomology(2).kernel().source(), degree.kernel().source());
        Ok(Some(()))
    });
}

/// An isomorphism between two direct images of rank 4 that only renumbers their sheets.
fn renumbering(source: &Sheaf, target: &Sheaf) -> Option<Morphism> {
    let module = source.generic_module();
    (0..256).find_map(|code: usize| {
        let entries = (0..4).map(|sheet| (code >> (2 * sheet) & 3, sheet, 1));
        let permutation = Hom::from_entries(module, module, entries).ok().filter(Hom::is_injective)?;
        Morphism::new(source, target, &permutation, &[]).ok()
    })
}

#[test]
fn pullback_respects_composition() {
    for_all(24, |draw| {
        draw.curve = curves::Curve::line(&draw.field);
        let scheme = draw.open();
        let constant = Sheaf::constant(&scheme, &Module::free(draw.n, 1))?;
        let complex = Complex::from(constant.zero_at(&points_of(draw, &scheme))?);
        let mut double = |target: &Scheme| {
            let (source, ring) = (curves::Curve::line(&draw.field), draw.field.polys());
            let quadratic = ring.add(&ring.random(0, &mut draw.rng), &ring.from_integers(&[0, 1, 1]));
            let identity = ff::Embedding::identity(&draw.field);
            let map =
                curves::Morphism::to_line(&source, target.curve(), &identity, &source.polynomial(quadratic));
            SchemeMap::normalisation(target, &map.unwrap())
        };
        let f = double(&scheme)?;
        let g = double(f.source())?;

        let (first, second) = f.adjoint(&complex, |pulled| g.unit(pulled))?;
        let direct = f.compose(&g)?.unit(&complex)?;
        let comparison = renumbering(&second.target().terms()[0], &direct.target().terms()[0]).unwrap();
        let comparison = ComplexMorphism::from(comparison);
        let complexes = [&complex, first.target(), comparison.source(), comparison.target()];
        let shared = Trivialisation::new(&complexes, &Support::Compact, &options())?;
        let mut stepwise = shared.induced(&first)?.chain_map().clone();
        for step in [&second, &comparison] {
            stepwise = shared.induced(step)?.chain_map().compose(&stepwise);
        }
        let at_once = shared.induced(&direct)?;
        assert!((0..=2).all(|i| stepwise.component(i) == at_once.chain_map().component(i)));
        Ok(Some(()))
    });
}
