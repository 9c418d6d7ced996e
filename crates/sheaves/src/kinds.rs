//! Constant sheaves, sheaves of Galois representations, direct images of `Z/n`, and skyscrapers.

use std::collections::VecDeque;

use curves::{GaloisCover, Place};
use zmod::{Hom, Module, Modulus};

use crate::cover::Cover;
use crate::fibre::Fibre;
use crate::linear::power;
use crate::sheaf::Data;
use crate::stalk::Stalk;
use crate::weil::Weil;
use crate::{Error, Result, Scheme, SchemeMap, Sheaf};

/// Checks that `n` is invertible on the curve.
pub(crate) fn check_coefficients(scheme: &Scheme, modulus: Modulus) -> Result<()> {
    let (n, p) = (modulus.get(), scheme.field().characteristic());
    if n.is_multiple_of(p) { Err(Error::NotPrimeToCharacteristic { n, p }) } else { Ok(()) }
}

/// The arithmetic Frobenius, from the geometric one that a user gives.
pub(crate) fn arithmetic(frobenius: &Hom) -> Result<Hom> {
    (frobenius.source() == frobenius.target())
        .then(|| frobenius.inverse())
        .flatten()
        .ok_or(Error::FrobeniusNotInvertible)
}

/// The data of `j_* L`, for `L` geometrically constant with the given arithmetic Frobenius.
pub(crate) fn geometrically_constant(scheme: &Scheme, frobenius: &Hom) -> Result<Data> {
    check_coefficients(scheme, frobenius.source().modulus())?;
    let cover = Cover::trivial(scheme.curve())?;
    Ok(Data::new(&cover, Fibre::new(cover.weil(), |(_, j)| power(frobenius, j))?))
}

/// The action of every element of the cover's group, from that of generators.
pub(crate) fn representation(
    cover: &GaloisCover,
    module: &Module,
    generators: &[(usize, Hom)],
) -> Result<Vec<Hom>> {
    if generators.iter().any(|(g, a)| *g >= cover.order() || a.source() != module || a.target() != module) {
        return Err(Error::Mismatch(
            "a generator is not an element of the group with an endomorphism of the module",
        ));
    }
    let mut actions = vec![None; cover.order()];
    actions[0] = Some(Hom::identity(module));
    let mut pending = VecDeque::from([(0, Hom::identity(module))]);
    while let Some((g, action)) = pending.pop_front() {
        for (s, matrix) in generators {
            let (h, product) = (cover.mul(g, *s), action.compose(matrix));
            match &actions[h] {
                Some(known) if *known == product => {}
                Some(_) => return Err(Error::NotARepresentation),
                None => {
                    actions[h] = Some(product.clone());
                    pending.push_back((h, product));
                }
            }
        }
    }
    let generated = actions.iter().flatten().count();
    actions.into_iter().collect::<Option<_>>().ok_or(Error::NotGenerating { generated, order: cover.order() })
}

impl Sheaf {
    /// The constant sheaf with value `module`, also at singular points.
    pub fn constant(scheme: &Scheme, module: &Module) -> Result<Self> {
        Self::unramified(scheme, &Hom::identity(module))
    }

    /// The sheaf that is constant over the algebraic closure, also at singular points, and on which the
    /// *geometric* Frobenius of `F_q` acts by `frobenius`.
    pub fn unramified(scheme: &Scheme, frobenius: &Hom) -> Result<Self> {
        let frobenius = arithmetic(frobenius)?;
        let data = geometrically_constant(scheme, &frobenius)?.with_stalks(
            scheme.singular_points(),
            |_, point| {
                let maps = vec![Hom::identity(frobenius.source()); point.branches().len()];
                Ok(Stalk::new(frobenius.pow(point.degree() as u64), maps))
            },
        )?;
        Ok(Self::new(scheme, data))
    }

    /// The sheaf `j_* L` of a representation of the group of a Galois cover of the smooth model.
    ///
    /// Each generator is an element of the cover's group with its matrix. The geometric Frobenius at a point
    /// acts by the inverse of the matrix of the element that raises to the power `|k(P)|` at a place above it.
    ///
    /// # Errors
    /// [`Error::NotARepresentation`] if the matrices break a relation of the group, and
    /// [`Error::NotGenerating`] if the elements do not generate it.
    pub fn galois(
        scheme: &Scheme,
        cover: &GaloisCover,
        module: &Module,
        generators: &[(usize, Hom)],
    ) -> Result<Self> {
        check_coefficients(scheme, module.modulus())?;
        if cover.base() != scheme.curve() {
            return Err(Error::Mismatch("the cover is not a cover of the curve"));
        }
        let actions = representation(cover, module, generators)?;
        if cover.order() == 1 {
            return Ok(Self::new(scheme, geometrically_constant(scheme, &actions[0])?));
        }
        let weil = Weil::new(cover)?;
        let fibre = Fibre::new(&weil, |(g, _)| actions[g].clone())?;
        Ok(Self::new(scheme, Data::new(&Cover::new(&weil), fibre)))
    }

    /// The direct image of `Z/n` from the source of a map onto the smooth model.
    ///
    /// The generic fibre has one basis vector for each embedding of the source's function field in its Galois
    /// closure. The closure is built only when it is needed: see [`Self::as_direct_image`].
    pub fn pushforward(scheme: &Scheme, modulus: Modulus, cover: &curves::Morphism) -> Result<Self> {
        let map = SchemeMap::normalisation(scheme, cover)?;
        map.direct_image(&Self::constant(map.source(), &Module::free(modulus, 1))?)
    }

    /// The sheaf `i_* M` on the points under `at`, where the *geometric* Frobenius of each residue field acts on
    /// `M` by `frobenius`. Places that are left out of the curve are skipped.
    ///
    /// # Errors
    /// [`Error::RemovedPoint`] if all the places are left out.
    pub fn skyscraper(scheme: &Scheme, at: &[Place], frobenius: &Hom) -> Result<Self> {
        let points = scheme.points_under(at.iter().cloned());
        if points.is_empty() && !at.is_empty() {
            return Err(Error::RemovedPoint);
        }
        let frobenius = arithmetic(frobenius)?;
        let zero = Module::zero(frobenius.source().modulus());
        let data = geometrically_constant(scheme, &Hom::identity(&zero))?
            .with_stalks(&points, |_, point| Ok(Stalk::punctual(&frobenius, &zero, point)))?;
        Ok(Self::new(scheme, data))
    }
}
