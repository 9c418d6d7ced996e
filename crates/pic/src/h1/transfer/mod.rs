//! The map V'⟨n⟩ → V⟨n⟩ above a map of curves π: V' → V, from the coordinates π^*f_i = c h^n Π f'_j^(a_ij).

mod expansions;
mod unramified;

use curves::{Morphism, Place};
use ff::Embedding;
use rayon::prelude::*;
use zmod::Hom;

use self::unramified::Unramified;
use super::leading::LeadingTerms;
use super::roots::{Image, RootPoint};
use super::summand::{Functions, Punctures, Summand};
use crate::primary::Logarithms;
use crate::{Error, Result};

/// A map between the covers by the n-th roots of two summands, above a map of their curves.
pub struct Transfer<'a> {
    above: &'a Summand,
    below: Summand,
    /// From the working field of V to that of V'.
    fields: Embedding,
    /// For each geometric puncture of V'.
    contacts: Vec<Contact>,
    images: Vec<Image>,
}

/// The map near a geometric puncture of V': the uniformiser at its image is c times a power of its own.
struct Contact {
    puncture: usize,
    index: i64,
    /// The logarithm of c.
    coefficient: u128,
}

impl<'a> Transfer<'a> {
    /// Lifts a map from the curve of `above` to that of `below`.
    ///
    /// Both summands must meet the punctures, and those of V' must be the places above those of V. The working field
    /// of `above` must [contain](crate::Plan::containing) that of `below`, and `above` must contain the pull-back of
    /// `below`. It does if it [keeps](crate::Splitting::Keeping) the eigenvalues of that smaller field.
    ///
    /// # Errors
    /// When that is not so. It is [`Error::Unlucky`] with a tiny probability, like [`Summand::lift`].
    pub fn new(map: &Morphism, above: &'a Summand, mut below: Summand) -> Result<Self> {
        if *map.source() != above.curve || *map.target() != below.curve || above.n != below.n {
            return Err(Error::Invalid("the summands do not belong to the ends of the map".into()));
        }
        let fields = below.field().extend(&map.constants().then(above.field()))?;
        if let Some(Punctures { points, .. }) = below.boundary.take() {
            below.measure(points, Logarithms::through(&fields, below.n)?)?;
        }
        let mut transfer = Self { above, below, fields, contacts: Vec::new(), images: Vec::new() };
        transfer.contacts = transfer.contacts(map)?;
        transfer.images = transfer.images(map)?;
        Ok(transfer)
    }

    fn contacts(&self, map: &Morphism) -> Result<Vec<Contact>> {
        let (Punctures { points, logarithms, .. }, mut contacts) = (self.above.punctures()?, Vec::new());
        for conjugates in points.by_place() {
            let place = &conjugates[0].place;
            let (image, residues) = (map.image(place), map.residue_map(place));
            let series = self.above.curve.expand(&map.pullback(image.uniformiser()), place, 1);
            for point in conjugates {
                contacts.push(Contact {
                    puncture: self.position(&image, &residues.then(&point.embedding))?,
                    index: series.valuation,
                    coefficient: logarithms.of(&point.embedding.map(&series.coefficients[0])),
                });
            }
        }
        Ok(contacts)
    }

    /// The index of a geometric puncture of V that has its values in the working field of V'.
    fn position(&self, place: &Place, embedding: &Embedding) -> Result<usize> {
        let mut points = self.below.punctures()?.points.iter();
        points
            .position(|point| point.place == *place && point.embedding.then(&self.fields) == *embedding)
            .ok_or_else(|| Error::Invalid("the point is not a puncture".into()))
    }

    fn images(&self, map: &Morphism) -> Result<Vec<Image>> {
        let (above, below) = (self.above.punctures()?, self.below.punctures()?);
        // The exponents of the punctures, from the divisor P_i - P_0 of f_i modulo n.
        let (offset, torsion) = (self.above.functions.torsion_rank(), self.below.functions.torsion_rank());
        let boundary = |i: usize| -> Vec<_> {
            let sign = |puncture| i64::from(torsion + puncture == i + 1) - i64::from(puncture == 0);
            let exponents = self.contacts[1..].iter().map(|contact| sign(contact.puncture) * contact.index);
            (offset..).zip(exponents).filter(|&(_, a)| i >= torsion && a != 0).collect()
        };
        let mut rows: Vec<_> = (0..below.terms.len()).map(boundary).collect();

        let functions: Vec<_> = match (&self.above.functions, &self.below.functions) {
            (Functions::Rational(_), _) => rows.iter().map(|_| None).collect(),
            (Functions::General(divisors), Functions::Rational(_)) => {
                let function = |row| {
                    let h = divisors.complete_row(&divisors.jacobian.zero(), row)?;
                    divisors.leading_terms_of(&h, &above.logarithms).map(Some)
                };
                rows.par_iter_mut().map(function).collect::<Result<_>>()?
            }
            (Functions::General(upper), Functions::General(lower)) => {
                let unramified = Unramified::new(map, &self.fields, above, upper, lower);
                unramified.complete(&mut rows)?.into_iter().map(Some).collect()
            }
        };

        let unmoved: Vec<_> = (0..self.contacts.len()).map(|puncture| (puncture, 0)).collect();
        let image = |((exponents, function), f): ((Vec<_>, Option<LeadingTerms>), &LeadingTerms)| {
            let pulled = self.pull_back(f, &above.logarithms);
            let constant = above.constant(&pulled, 1, &unmoved, &exponents, function.as_ref())?;
            Ok(Image { exponents, function, constant })
        };
        rows.into_par_iter().zip(functions).zip(&below.terms).map(image).collect()
    }

    fn pull_back(&self, f: &LeadingTerms, ring: &Logarithms) -> LeadingTerms {
        let valuations = self.contacts.iter().map(|contact| contact.index * f.valuation(contact.puncture));
        let logarithm = |&Contact { puncture, coefficient, .. }: &Contact| {
            ring.add_multiple(f.logarithms[puncture], f.valuation(puncture), coefficient)
        };
        LeadingTerms {
            valuations: valuations.enumerate().filter(|(_, valuation)| *valuation != 0).collect(),
            logarithms: self.contacts.iter().map(logarithm).collect(),
        }
    }

    /// The summand of V. Its points and lifts now refer to the same roots of unity as those of V'.
    pub fn below(&self) -> &Summand {
        &self.below
    }

    /// A point above a geometric puncture of V, given as an embedding of its residue field in the working field of V'.
    ///
    /// # Errors
    /// When that is not a puncture.
    pub fn point_below(&self, place: &Place, embedding: &Embedding) -> Result<RootPoint> {
        Ok(self.below.punctures()?.root_point(self.position(place, embedding)?))
    }

    /// The image of a point of V'⟨n⟩, and the ramification index of V' over V under it. The local parameter of the
    /// image is that power of the point's own.
    pub fn push(&self, point: &RootPoint) -> Result<(RootPoint, u64)> {
        let ring = &self.above.punctures()?.logarithms;
        let Contact { puncture, index, coefficient } = self.contacts[point.puncture];
        let roots = self.images.iter().map(|image| image.at(point, ring)).collect();
        let tangent = ring.add_multiple(coefficient, index, point.tangent);
        Ok((RootPoint { puncture, tangent, roots }, index.unsigned_abs()))
    }

    /// The pull-back from the summand of V to that of V'.
    pub fn pullback(&self) -> Result<Hom> {
        Image::matrix(&self.images, self.below.module(), self.above.module())
    }
}
