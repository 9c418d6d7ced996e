//! No choice changes the cohomology.

use pic::Backend;
use rgamma::{Model, Options, Support, Trivialisation, cohomology};
use sheaves::{Complex, Sheaf};
use zmod::Module;

use crate::invariants::assert_same;
use crate::random::{for_all, options, rgamma};

fn changes_nothing(count: u64, change: impl Fn(&mut Options) + Sync) {
    for_all(count, |draw| {
        let Some(sheaf) = draw.constructible()? else { return Ok(None) };
        let mut changed = options();
        change(&mut changed);
        for support in [Support::Ordinary, Support::Compact] {
            assert_same(&rgamma(&sheaf, &support)?, &cohomology(&sheaf.clone().into(), &support, &changed)?);
        }
        Ok(Some(()))
    });
}

#[test]
fn the_seed_and_the_back_end() {
    changes_nothing(24, |options| (options.seed, options.backend) = (77, Backend::Couveignes));
}

#[test]
fn the_whole_cover() {
    changes_nothing(36, |options| options.whole_cover = true);
}

#[test]
fn the_papers_cone() {
    changes_nothing(24, |options| options.model = Model::Paper);
}

#[test]
fn extra_punctures_or_a_larger_cover() {
    for_all(36, |draw| {
        let Some(sheaf) = draw.constructible()? else { return Ok(None) };
        let (scheme, line) = (sheaf.scheme(), Module::free(draw.n, 1));
        let other = match draw.double_cover() {
            Some(cover) if sheaf.cover()?.top().genus() == 0 => {
                let square = Module::free(draw.n, 2);
                Sheaf::galois(
                    scheme,
                    &cover,
                    &square,
                    &[(1, zmod::Hom::new(&square, &square, &[vec![0, 1], vec![1, 0]])?)],
                )?
            }
            _ => {
                let places: Vec<_> =
                    draw.places(3).into_iter().filter(|place| !scheme.is_removed(place)).collect();
                Sheaf::constant(scheme, &line)?.zero_at(&places)?
            }
        };
        let (complex, other) = (Complex::from(sheaf.clone()), Complex::from(other));
        let larger = Trivialisation::new(&[&complex, &other], &Support::Compact, &options())?;
        assert_same(&rgamma(&sheaf, &Support::Compact)?, &larger.rgamma(&complex)?);
        Ok(Some(()))
    });
}

#[test]
fn the_number_of_threads() {
    for_all(12, |draw| {
        let Some(sheaf) = draw.constructible()? else { return Ok(None) };
        let matrices = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let result = pool.install(|| rgamma(&sheaf, &Support::Compact))?;
            Ok::<_, rgamma::Error>(
                [0, 1, 2].map(|i| (result.complex().differential(i), result.frobenius().component(i))),
            )
        };
        assert!(matrices(1)? == matrices(3)?);
        Ok(Some(()))
    });
}

/// The points of a supersingular curve have a small exponent, so that endomorphisms often make divisors special.
#[test]
fn the_seed_on_a_supersingular_cover() {
    let field = ff::Field::prime(2).unwrap();
    let line = curves::Curve::line(&field);
    let cubic =
        [&[1, 1, 1, 1][..], &[1, 1], &[], &[1]].map(|c| line.polynomial(field.polys().from_integers(c)));
    let scheme = sheaves::Scheme::smooth(&line).remove(&line.places_at_infinity());
    let sheaf =
        Sheaf::pushforward(&scheme, zmod::Modulus::new(7).unwrap(), &line.extend(&cubic).unwrap().0).unwrap();
    let (dual, direct) = (sheaf.dual().unwrap(), rgamma(&sheaf, &Support::Compact).unwrap());
    for seed in 1..=5 {
        let mut seeded = options();
        seeded.seed = seed;
        // A permutation representation is its own dual, which is computed on the Galois closure.
        assert_same(&cohomology(&dual.clone().into(), &Support::Compact, &seeded).unwrap(), &direct);
    }
}
