//! The cover by the n-th roots z_i of a basis f_i, seen at the punctures. Its function field is never built.
//!
//! A point of it above a tangent vector is an embedding ι of its function field in Puiseux series, and is known by
//! the leading coefficients of the ι(z_i). Automorphisms act on the right, by composition, and freely: so these
//! points carry the group law, the inertia and Frobenius.

use curves::Place;
use ff::Embedding;
use rayon::prelude::*;
use zmod::{Hom, Module};

use super::leading::LeadingTerms;
use super::summand::{Functions, Punctures, Summand};
use crate::error::certify;
use crate::points::Motion;
use crate::primary::Logarithms;
use crate::{Automorphism, Error, Result};

/// A point of the cover by n-th roots, above a tangent vector at a geometric puncture.
#[derive(Clone, Debug)]
pub struct RootPoint {
    pub(super) puncture: usize,
    /// The logarithm of the leading coefficient of ι(π), for the uniformiser π of the place.
    pub(super) tangent: u128,
    /// The logarithms of the leading coefficients of the ι(z_i).
    pub(super) roots: Vec<u128>,
}

/// An automorphism of the cover by n-th roots that extends one of the curve: z_i ↦ c_i h_i Π z_j^(a_ij).
pub struct Lift {
    module: Module,
    images: Vec<Image>,
    /// For each puncture γP: the index of P, and the logarithm of the factor on tangent vectors.
    sources: Vec<(usize, u128)>,
    /// The inverse of the factor by which γ multiplies logarithms of constants.
    inverse_power: u128,
}

/// The function c h Π z_j^(a_j).
pub(super) struct Image {
    pub(super) exponents: Vec<(usize, i64)>,
    pub(super) function: Option<LeadingTerms>,
    pub(super) constant: u128,
}

impl Image {
    /// The map with the exponents of the images as its columns.
    pub(super) fn matrix(images: &[Self], source: &Module, target: &Module) -> Result<Hom> {
        let n = source.modulus();
        let entries = images
            .iter()
            .enumerate()
            .flat_map(|(i, image)| image.exponents.iter().map(move |&(j, a)| (j, i, n.reduce(a))));
        Ok(Hom::from_entries(source, target, entries)?)
    }

    /// The logarithm of the leading coefficient at a point.
    pub(super) fn at(&self, point: &RootPoint, ring: &Logarithms) -> u128 {
        let h = self.function.as_ref().map_or(0, |h| {
            ring.add_multiple(h.logarithms[point.puncture], h.valuation(point.puncture), point.tangent)
        });
        let start = ring.add(h, self.constant);
        self.exponents.iter().fold(start, |sum, &(j, a)| ring.add_multiple(sum, a, point.roots[j]))
    }
}

impl Lift {
    /// The action on the summand.
    pub fn action(&self) -> Result<Hom> {
        Image::matrix(&self.images, &self.module, &self.module)
    }
}

impl Summand {
    pub(super) fn punctures(&self) -> Result<&Punctures> {
        self.boundary.as_ref().ok_or_else(|| Error::Invalid("the summand does not meet the punctures".into()))
    }

    /// Extends an automorphism that preserves the punctures to the cover by n-th roots (the paper's nTorsCover).
    ///
    /// # Errors
    /// When the summand does not meet the punctures. It is [`Error::Unlucky`] with a tiny probability, which
    /// [`Plan::compute_with`](crate::Plan::compute_with) handles.
    pub fn lift(&self, automorphism: &Automorphism) -> Result<Lift> {
        let punctures @ Punctures { points, logarithms, .. } = self.punctures()?;
        let Motion { images, tangents } = points.motion(&self.curve, automorphism)?;
        let mut sources = vec![(0, 0); images.len()];
        for (puncture, (&image, tangent)) in images.iter().zip(&tangents).enumerate() {
            sources[image] = (puncture, logarithms.of(tangent));
        }

        let offset = self.functions.torsion_rank();
        let boundary = |&image: &usize| {
            let terms = [(image, 1), (images[0], -1)].into_iter().filter(|(puncture, _)| *puncture != 0);
            terms.map(|(puncture, sign)| (offset + puncture - 1, sign)).collect()
        };
        let mut rows: Vec<Vec<_>> =
            std::iter::repeat_n(Vec::new(), offset).chain(images[1..].iter().map(boundary)).collect();
        let functions: Vec<_> = match &self.functions {
            Functions::Rational(_) => rows.iter().map(|_| None).collect(),
            Functions::General(divisors) => {
                let products = divisors.complete(automorphism, &mut rows)?;
                products
                    .par_iter()
                    .map(|h| divisors.leading_terms_of(h, logarithms).map(Some))
                    .collect::<Result<_>>()?
            }
        };

        let p = self.curve.field().characteristic();
        let power = logarithms.frobenius(p, automorphism.exponent);
        let image = |((exponents, function), f): ((Vec<_>, Option<LeadingTerms>), &LeadingTerms)| {
            let constant = punctures.constant(f, power, &sources, &exponents, function.as_ref())?;
            Ok(Image { exponents, function, constant })
        };
        let images =
            rows.into_par_iter().zip(functions).zip(&punctures.terms).map(image).collect::<Result<_>>()?;
        let inverse_power = logarithms.frobenius(p, -automorphism.exponent);
        Ok(Lift { module: self.module().clone(), images, sources, inverse_power })
    }

    /// A point above a geometric puncture, which is given as an embedding of its residue field in the working field.
    ///
    /// # Errors
    /// When that is not a puncture that the summand meets.
    pub fn point_above(&self, place: &Place, embedding: &Embedding) -> Result<RootPoint> {
        let punctures = self.punctures()?;
        let puncture = (punctures.points)
            .position(place, embedding)
            .ok_or_else(|| Error::Invalid("the point is not a puncture".into()))?;
        Ok(punctures.root_point(puncture))
    }

    /// The point ι ∘ γ, followed by the power of Frobenius that restores the constants.
    pub fn pull(&self, point: &RootPoint, lift: &Lift) -> Result<RootPoint> {
        let ring = &self.punctures()?.logarithms;
        let root = |image: &Image| ring.mul(image.at(point, ring), lift.inverse_power);
        let (puncture, factor) = lift.sources[point.puncture];
        let tangent = ring.sub(ring.mul(point.tangent, lift.inverse_power), factor);
        Ok(RootPoint { puncture, tangent, roots: lift.images.iter().map(root).collect() })
    }

    /// The deck transformation z_i ↦ ζ^(a_i) z_i that takes one point to another above the same puncture.
    ///
    /// If their tangent vectors differ, the local parameter is rescaled by an n-th root of their ratio first. The
    /// choice of that root changes the result by a multiple of [`Self::inertia`], and is such that the ratio has
    /// n times its order, unless its l-part is trivial. Its logarithm is the second part of the result.
    ///
    /// # Errors
    /// When the points lie above different punctures.
    pub fn deck(&self, from: &RootPoint, to: &RootPoint) -> Result<(Vec<u64>, u128)> {
        let Punctures { logarithms: ring, terms, .. } = self.punctures()?;
        if from.puncture != to.puncture {
            return Err(Error::Invalid("the points lie above different punctures".into()));
        }
        let scale = ring.sub(to.tangent, from.tangent) / ring.n;
        let exponent = |((f, &start), &end): ((&LeadingTerms, &u128), &u128)| {
            let gap = ring.sub(end, ring.add_multiple(start, f.valuation(from.puncture), scale));
            certify(
                gap.is_multiple_of(ring.zeta),
                "two n-th roots of a function differ by no root of unity",
            )?;
            Ok((gap / ring.zeta) as u64)
        };
        Ok((terms.iter().zip(&from.roots).zip(&to.roots).map(exponent).collect::<Result<_>>()?, scale))
    }

    /// The order of the root of unity to which the logarithms of [`Self::deck`] refer.
    ///
    /// # Errors
    /// When the summand does not meet the punctures.
    pub fn logarithm_modulus(&self) -> Result<u128> {
        Ok(self.punctures()?.logarithms.modulus)
    }

    /// A generator of the inertia group at a point, among the deck transformations: the valuations of the basis.
    pub fn inertia(&self, point: &RootPoint) -> Result<Vec<u64>> {
        let residue = |f: &LeadingTerms| f.valuation(point.puncture).rem_euclid(self.n.value as i64) as u64;
        Ok(self.punctures()?.terms.iter().map(residue).collect())
    }
}

impl Punctures {
    pub(super) fn root_point(&self, puncture: usize) -> RootPoint {
        let roots = self.terms.iter().map(|f| f.logarithms[puncture] / self.logarithms.n).collect();
        RootPoint { puncture, tangent: 0, roots }
    }

    /// The logarithm of an n-th root of the constant γf/(h^n Π f_j^(a_j)), which is checked at every puncture.
    pub(super) fn constant(
        &self,
        f: &LeadingTerms,
        power: u128,
        sources: &[(usize, u128)],
        exponents: &[(usize, i64)],
        h: Option<&LeadingTerms>,
    ) -> Result<u128> {
        let ring = &self.logarithms;
        let factors =
            || exponents.iter().map(|&(j, a)| (&self.terms[j], a)).chain(h.map(|h| (h, ring.n as i64)));
        let mut constant = None;
        for (puncture, &(source, factor)) in sources.iter().enumerate() {
            let valuation = f.valuation(source);
            let image = ring.mul(power, ring.add_multiple(f.logarithms[source], -valuation, factor));
            let ratio =
                factors().fold(image, |sum, (g, a)| ring.add_multiple(sum, -a, g.logarithms[puncture]));
            let expected: i128 =
                factors().map(|(g, a)| i128::from(a) * i128::from(g.valuation(puncture))).sum();
            let agrees = expected == i128::from(valuation) && *constant.get_or_insert(ratio) == ratio;
            certify(agrees, "the coordinates of a function do not hold at a puncture")?;
        }
        Ok(constant.unwrap_or(0) / ring.n)
    }
}
