//! Poincaré duality and Shapiro's lemma, as statements about modules with Frobenius.

use rgamma::{Support, cohomology};
use sheaves::{Complex, SchemeMap, Sheaf};
use zmod::Module;

use crate::invariants::{assert_same, frobenius, of_module};
use crate::random::{for_all, options, rgamma};

#[test]
fn poincare_duality() {
    for_all(48, |draw| {
        let scheme = draw.open();
        let Some(sheaf) = draw.sheaf(&scheme)? else { return Ok(None) };
        // This holds for direct images of local systems, and so across their branch points too.
        let compact = rgamma(&sheaf, &Support::Compact)?;
        let dual = rgamma(&sheaf.dual()?.twist(1)?, &Support::Ordinary)?;
        for degree in 0..=2 {
            let contragredient = frobenius(&dual, 2 - degree).dual().inverse().unwrap();
            assert!(of_module(&frobenius(&compact, degree)) == of_module(&contragredient), "H^{degree}");
        }
        Ok(Some(()))
    });
}

#[test]
fn shapiros_lemma() {
    for_all(36, |draw| {
        let scheme = draw.open();
        let Some(cover) = draw.finite_cover().filter(|cover| cover.degree() == cover.geometric_degree())
        else {
            return Ok(None);
        };
        let map = SchemeMap::normalisation(&scheme, &cover)?;
        let marked: Vec<_> = draw
            .places(1)
            .iter()
            .filter(|place| !scheme.is_removed(place))
            .map(|place| cover.fibre(place).remove(0).0)
            .collect();
        let above = Sheaf::constant(map.source(), &Module::free(draw.n, 1))?.zero_at(&marked)?;
        let below = Complex::from(map.direct_image(&above)?);
        for support in [Support::Ordinary, Support::Compact] {
            // A trivialisation always goes through the Galois closure.
            let through_closure =
                rgamma::Trivialisation::new(&[&below], &support, &options())?.rgamma(&below)?;
            assert_same(&rgamma(&above, &support)?, &through_closure);
            assert_same(&cohomology(&below, &support, &options())?, &through_closure);
        }
        Ok(Some(()))
    });
}
