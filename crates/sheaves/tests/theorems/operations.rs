//! Sums, tensor products, Hom and symmetric powers.

use sheaves::{ErrorKind, Scheme, Sheaf};
use zmod::Hom;

use crate::support::*;

#[test]
fn traces_add_and_multiply_at_every_point() {
    let scheme = Scheme::smooth(&line(5, 1));
    let (a, b, n) = (cube_roots(&scheme, 7), quadratic(&scheme, 7, &[0, 2]).twist(1).unwrap(), modulus(7));
    let (sum, product, square) = (
        Sheaf::sum(&[&a, &b]).unwrap().shrink().unwrap(),
        a.tensor(&b).unwrap(),
        a.symmetric_power(2).unwrap(),
    );
    for place in (1..=2).flat_map(|degree| scheme.curve().places_of_degree(degree)) {
        let (s, t) = (trace(&a, &place), trace(&b, &place));
        assert_eq!(trace(&sum, &place), n.add(s, t));
        assert_eq!(trace(&product, &place), n.mul(s, t));
        let twice = a.stalk(&place).unwrap().pow(2);
        let adams = (0..twice.source().generators()).map(|i| twice.entry(i, i)).sum::<u64>();
        assert_eq!(2 * trace(&square, &place) % 7, (s * s + adams) % 7);
    }
}

#[test]
fn duals_exchange_the_extensions_of_a_local_system() {
    let curve = line(7, 1);
    let (scheme, origin) = (Scheme::smooth(&curve), zeros(&curve, &[0, 1]));
    let constant = Sheaf::constant(&scheme, &free(4, 1)).unwrap();
    let cut = constant.zero_at(&origin).unwrap();
    let skyscraper = Sheaf::skyscraper(&scheme, &origin, &Hom::identity(&free(4, 1))).unwrap();
    assert_alike(&cut.dual().unwrap(), &constant);
    assert_alike(&constant.hom(&cut).unwrap(), &cut);
    assert_alike(&constant.hom(&skyscraper).unwrap(), &skyscraper);
    assert_alike(&skyscraper.dual().unwrap(), &Sheaf::constant(&scheme, &free(4, 0)).unwrap());
    // The tensor square of a ramified character vanishes at the branch points, but its endomorphisms do not.
    let sign = quadratic(&scheme, 3, &[0, 1]);
    assert!(sections(&sign.tensor(&sign).unwrap()).source().is_zero());
    assert_alike(&sign.hom(&sign).unwrap(), &Sheaf::constant(&scheme, &free(3, 1)).unwrap());
}

#[test]
fn hom_is_right_adjoint_to_the_tensor_product() {
    let curve = line(5, 1);
    let nodal = Scheme::smooth(&curve).glue(&[place(&curve, &[2, 0, 1]), place(&curve, &[2, 1])]).unwrap();
    for seed in 0..16 {
        let scheme = if seed % 2 == 0 { Scheme::smooth(&curve) } else { nodal.clone() };
        let rng = &mut rng(seed);
        let [a, b, c] = [(); 3].map(|()| random_sheaf(&scheme, 12, rng));
        assert_alike(&a.tensor(&b).unwrap().hom(&c).unwrap(), &a.hom(&b.hom(&c).unwrap()).unwrap());
    }
}

#[test]
fn a_larger_cover_changes_no_sheaf() {
    let scheme = Scheme::smooth(&line(5, 1));
    for seed in 0..4 {
        let rng = &mut rng(seed);
        let points =
            [1, 2].map(|degree| scheme.points_of_degree(degree)[1 + seed as usize].places().remove(0));
        let sheaf =
            points.iter().fold(reflection(&scheme, 4), |sheaf, at| with_random_stalk(&sheaf, at, rng));
        // The zero sheaf, on a cover that extends the constants.
        let zero = quadratic(&scheme, 4, &[1, 1]).tensor(&double_cover(&scheme, 4, &[2])).unwrap();
        let zero = zero.tensor(&Sheaf::constant(&scheme, &free(4, 0)).unwrap()).unwrap();
        let inflated = Sheaf::sum(&[&zero, &sheaf]).unwrap();
        assert_eq!(inflated.cover().unwrap().order(), 24);
        assert_alike(&inflated.hom(&sheaf).unwrap(), &sheaf.hom(&sheaf).unwrap());
        assert_alike(&inflated.shrink().unwrap().hom(&sheaf).unwrap(), &sheaf.hom(&sheaf).unwrap());
    }
}

#[test]
fn huge_ranks_are_past_a_limit() {
    let sheaf = Sheaf::constant(&Scheme::smooth(&line(5, 1)), &free(2, 100)).unwrap();
    for result in
        [sheaf.tensor(&sheaf), sheaf.hom(&sheaf), sheaf.symmetric_power(3), sheaf.symmetric_power(usize::MAX)]
    {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn sums_and_direct_images_keep_their_parts_through_operations() {
    let curve = line(5, 1);
    let scheme = Scheme::smooth(&curve).glue(&zeros(&curve, &[2, 0, 1])).unwrap();
    let cubic = tower(&curve, &[&[0, 1], &[1], &[], &[1]]);
    let image = Sheaf::pushforward(&scheme, modulus(12), cubic.morphism()).unwrap();
    let sum = Sheaf::sum(&[&image, &quadratic(&scheme, 12, &[1, 1])]).unwrap();
    let product = random_sheaf(&scheme, 12, &mut rng(1)).tensor(&sum).unwrap();
    let sheaf = product.twist(1).unwrap().zero_at(&zeros(&curve, &[3, 1])).unwrap();
    let parts = sheaf.as_sum().unwrap();
    assert_eq!(parts.iter().map(|part| part.as_direct_image().is_some()).collect::<Vec<_>>(), [true, false]);
    // A shrunk sheaf has only its gluing data.
    let glued = sheaf.shrink().unwrap();
    assert_alike(&Sheaf::sum(&parts.iter().collect::<Vec<_>>()).unwrap(), &glued);
    assert_eq!(sheaf.euler_characteristic(2), glued.euler_characteristic(2));
    assert_eq!(Sheaf::sum(&[&glued, &glued]).unwrap().as_sum(), None);
}

#[test]
fn a_long_product_of_characters_has_a_model_on_a_small_cover() {
    let scheme = Scheme::smooth(&line(7, 1));
    let product = |count| {
        let characters = (0..count).map(|c| quadratic(&scheme, 3, &[c, 1]));
        characters.reduce(|a, b| a.tensor(&b).unwrap()).unwrap()
    };
    let long = product(7);
    let [model] = long.as_sum().unwrap() else { panic!("a product of characters has one summand") };
    assert_eq!(model.cover().unwrap().order(), 4);
    // The stalk at infinity is zero too, as in each factor.
    assert_alike(model, &quadratic(&scheme, 3, &[0, -1, 0, 0, 0, 0, 0, 1]));
    assert_alike(&product(4).as_sum().unwrap()[0], &product(4).shrink().unwrap());
}

#[test]
fn branches_stay_glued_alike_on_a_smaller_cover() {
    let curve = line(7, 1);
    let branches: Vec<_> = curve.places_of_degree(1).chain(curve.places_of_degree(2).take(8)).collect();
    let (scheme, frobenius) = (Scheme::smooth(&curve).glue(&branches).unwrap(), matrix(13, [[2]]));
    let cubic =
        Sheaf::kummer(&scheme, modulus(13), &poly(&curve, &[1, 1]), 3, &curve.field().integer(2), 3).unwrap();
    let zero =
        quadratic(&scheme, 13, &[0, 1]).tensor(&Sheaf::constant(&scheme, &free(13, 0)).unwrap()).unwrap();
    let sum = Sheaf::sum(&[&Sheaf::unramified(&scheme, &frobenius).unwrap(), &cubic, &zero]).unwrap();
    assert_eq!(sum.shrink().unwrap().cover().unwrap().order(), 3);
    assert_eq!(sections(&sum).charpoly(), frobenius.inverse().unwrap().charpoly());
}
