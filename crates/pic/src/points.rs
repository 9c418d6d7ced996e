//! The geometric points above a set of places.

use curves::{Curve, Place};
use ff::{Element, Embedding};
use hashbrown::HashMap;

use crate::{Automorphism, Error, Result};

/// A point with coordinates in k: a place, and an embedding of its residue field over the constants.
pub(crate) struct GeometricPoint {
    pub(crate) place: Place,
    pub(crate) embedding: Embedding,
}

/// All geometric points above some places, the conjugate ones next to each other.
#[derive(Default)]
pub(crate) struct Points {
    points: Vec<GeometricPoint>,
    /// By the place and the image of the generator of its residue field.
    index: HashMap<(Place, Element), usize>,
}

/// How an automorphism γ moves geometric points.
pub(crate) struct Motion {
    /// The index of γP, for each P.
    pub(crate) images: Vec<usize>,
    /// The leading coefficient at P of γ^-1 applied to the uniformiser at γP.
    pub(crate) tangents: Vec<Element>,
}

impl Points {
    /// The points with coordinates in the target of `field`, which must split every place.
    pub(crate) fn above(places: &[Place], field: &Embedding) -> Result<Self> {
        let mut points = Vec::new();
        for place in places {
            if !field.degree().is_multiple_of(place.degree()) {
                return Err(Error::Invalid(format!(
                    "a place of degree {} does not split over the field",
                    place.degree()
                )));
            }
            let mut embedding = place.residue_field().extend(field)?;
            for _ in 1..place.degree() {
                let conjugate = embedding.twist(field.source().degree() as i64);
                points.push(GeometricPoint { place: place.clone(), embedding });
                embedding = conjugate;
            }
            points.push(GeometricPoint { place: place.clone(), embedding });
        }
        let key = |point: &GeometricPoint| (point.place.clone(), generator_image(&point.embedding));
        let index = points.iter().map(key).zip(0..).collect();
        Ok(Self { points, index })
    }

    pub(crate) fn len(&self) -> usize {
        self.points.len()
    }

    pub(crate) fn iter(&self) -> std::slice::Iter<'_, GeometricPoint> {
        self.points.iter()
    }

    pub(crate) fn get(&self, index: usize) -> &GeometricPoint {
        &self.points[index]
    }

    pub(crate) fn by_place(&self) -> impl Iterator<Item = &[GeometricPoint]> {
        self.points.chunk_by(|a, b| a.place == b.place)
    }

    pub(crate) fn position(&self, place: &Place, embedding: &Embedding) -> Option<usize> {
        self.index.get(&(place.clone(), generator_image(embedding))).copied()
    }

    pub(crate) fn motion(&self, curve: &Curve, automorphism: &Automorphism) -> Result<Motion> {
        let unstable = || Error::Invalid("the automorphism does not preserve the punctures".into());
        let mut motion = Motion { images: Vec::new(), tangents: Vec::new() };
        for conjugates in self.by_place() {
            let place = &conjugates[0].place;
            let residues = place.residue_field().target();
            let (image, generator, tangent) = match &automorphism.map {
                None => (place.clone(), generator_image(&Embedding::identity(residues)), residues.one()),
                Some(map) => {
                    let image = map.image(place);
                    let series = curve.expand(&map.pullback(image.uniformiser()), place, 1);
                    (image, generator_image(&map.residue_map(place)), series.coefficients[0].clone())
                }
            };
            for GeometricPoint { embedding, .. } in conjugates {
                let moved = embedding.target().frobenius(&embedding.map(&generator), automorphism.exponent);
                motion.images.push(*self.index.get(&(image.clone(), moved)).ok_or_else(unstable)?);
                motion.tangents.push(embedding.map(&tangent));
            }
        }
        Ok(motion)
    }
}

/// What tells embeddings of one field apart. A prime field has only one, whatever its generator is.
fn generator_image(embedding: &Embedding) -> Element {
    match embedding.source().degree() {
        1 => embedding.target().zero(),
        _ => embedding.map(&embedding.source().generator()),
    }
}
