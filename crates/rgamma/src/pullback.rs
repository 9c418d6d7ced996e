//! The pull-back along a finite map of curves.

use curves::Place;
use num_bigint::BigUint;
use num_integer::Integer;
use sheaves::{Complex, Gluing, Preimage, SchemeMap};

use crate::complex::Total;
use crate::monodromy::compare;
use crate::punctures::{Punctures, Role};
use crate::{Error, Induced, Model, Options, RGamma, Result, Support, induced_map};

/// How many points besides those at infinity are offered as the one puncture that a complete curve needs.
const CANDIDATES: usize = 8;

/// The pull-back RΓ(X, F) → RΓ(X', f^* F) along a finite map f: X' → X.
///
/// It comes from a homomorphism between the groups of the two curves, as in section 4.4 of the paper. For a Galois
/// map without [`Options::whole_cover`], for [`Model::Paper`], for support in points, and if X' has more constants,
/// it is instead the map of the unit F → f_* f^* F, which takes the Galois closure of f. A support in points is given
/// on X, and stands for its preimage on X'.
pub fn pullback(map: &SchemeMap, complex: &Complex, support: &Support, options: &Options) -> Result<Induced> {
    if !map.is_finite() {
        return Err(Error::Invalid(
            "the map of curves is not finite: its source lacks points above the target",
        ));
    }
    let applies = options.model == Model::Reduced
        && !matches!(support, Support::In(_))
        && map.source().field().degree() == map.target().field().degree();
    match applies && (options.whole_cover || !map.seems_galois()) {
        true => through_groups(map, complex, support, options),
        false => induced_map(&map.unit(complex)?, support, options),
    }
}

fn through_groups(
    map: &SchemeMap,
    complex: &Complex,
    support: &Support,
    options: &Options,
) -> Result<Induced> {
    options.report(|| "the trivialising covers and their ramification".into());
    let curve = map.target().curve();
    let mut small = (1..).map(|degree| curve.places_of_degree(degree).take(CANDIDATES).collect::<Vec<_>>());
    let mut candidates: Vec<Place> = small.find(|places| !places.is_empty()).unwrap_or_default();
    candidates.extend(curve.places_at_infinity());
    let preimage = Preimage::new(map, &complex.terms().iter().collect::<Vec<_>>(), &candidates)?;

    let strata = preimage.below();
    let below =
        complex.terms().iter().map(|sheaf| strata.gluing(sheaf)).collect::<sheaves::Result<Vec<_>>>()?;
    let above = below.iter().map(|gluing| preimage.gluing(gluing)).collect::<sheaves::Result<Vec<_>>>()?;
    let differentials =
        complex.differentials().iter().map(|d| strata.components(d)).collect::<sheaves::Result<Vec<_>>>()?;
    let pulled = differentials.iter().map(|d| preimage.components(d)).collect();

    let punctures = puncture(&preimage, [&below, &above], options)?;
    let comparison = compare(&preimage, &punctures, &above, complex.modulus(), options)?;
    options.report(|| "the complexes".into());
    let total = |end: usize, gluings, differentials| {
        let data = (complex.degrees(), gluings, differentials);
        Total::from_gluings(&punctures[end], Some(&comparison.groups[end].0), data, support, Model::Reduced)
    };
    let (source, target) = (total(0, below, differentials)?, total(1, above, pulled)?);
    let (map, frobenius) = source.pullback(&target, &preimage, &comparison)?;
    let result = |end: usize, frobenius| RGamma { frobenius, method: comparison.groups[end].1.clone() };
    Induced::new(result(0, source.frobenius()?), result(1, frobenius), map)
}

/// Roles on X and on X', such that each point has that of its image.
fn puncture(preimage: &Preimage, gluings: [&[Gluing]; 2], options: &Options) -> Result<[Punctures; 2]> {
    let [below, above] = [preimage.below(), preimage.above()]
        .map(|strata| Punctures { strata: strata.clone(), roles: Vec::new() });
    let images = preimage.images();
    let fibre = |y: usize| (0..images.len()).filter(move |&index| images[index].point == y);
    let role = |y: usize| {
        let allowed = |&role: &Role| {
            gluings[0].iter().all(|gluing| below.allows(role, y, gluing))
                && gluings[1].iter().all(|gluing| fibre(y).all(|index| above.allows(role, index, gluing)))
        };
        let ramified =
            below.strata.points()[y].branches().iter().any(|b| b.decomposition().inertia().len() > 1);
        let role = [Role::Filled, Role::Acyclic].into_iter().find(allowed);
        role.filter(|_| !(options.whole_cover && ramified)).unwrap_or(Role::Puncture)
    };
    let mut roles: Vec<_> = (0..below.strata.points().len()).map(role).collect();

    // U must be affine. The cost lies in the field of the punctures of V', and then in their number.
    if !roles.contains(&Role::Puncture) {
        let cost = |&y: &usize| {
            let branches = fibre(y).flat_map(|index| above.strata.points()[index].branches());
            branches.map(|branch| branch.decomposition()).fold(
                (BigUint::from(1u8), 0),
                |(degree, count), at| {
                    let points = at.base_place().degree() * above.strata.group().order() / at.inertia().len();
                    (degree.lcm(&at.place().degree().into()), count + points)
                },
            )
        };
        let cheapest =
            (0..roles.len()).min_by_key(cost).ok_or(Error::SelfCheck("the curve has no closed point"))?;
        roles[cheapest] = Role::Puncture;
    }
    let pulled = images.iter().map(|image| roles[image.point]).collect();
    Ok([Punctures { roles, ..below }, Punctures { roles: pulled, ..above }])
}
