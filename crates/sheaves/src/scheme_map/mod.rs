//! Maps between curves, and the functors they define.

mod adjunction;
mod direct_image;
mod pullback;

use std::fmt;

use curves::Place;
use zmod::Module;

use self::direct_image::{DirectImage, Support};
use self::pullback::Pullback;
use crate::complex::Functor;
use crate::geometric::{CurveMap, offset};
use crate::presentation::Presentation;
use crate::scheme::ClosedPoint;
use crate::{Complex, ComplexMorphism, Error, Result, Scheme, Sheaf};

/// How many fibres are looked at for a sign that a map is not Galois.
const SAMPLED_FIBRES: usize = 24;

/// A map of curves that is not constant. It is an open immersion followed by a finite map.
///
/// The source may have a larger constant field. A map that is inseparable is a separable one after a power of
/// the absolute Frobenius, which changes no étale sheaf; only the degree and the trace see the difference.
#[derive(Clone)]
pub struct SchemeMap {
    source: Scheme,
    target: Scheme,
    /// The separable part.
    curves: CurveMap,
    inseparable_degree: usize,
    /// The places that the source leaves out although their images are on the target.
    missing: Vec<Place>,
}

impl SchemeMap {
    /// The map that a map of the smooth models induces.
    ///
    /// # Errors
    /// [`Error::SchemeMap`] if it sends a point of the source to a place that the target leaves out, or the
    /// branches of a singular point to different points.
    pub fn new(source: &Scheme, target: &Scheme, morphism: &curves::Morphism) -> Result<Self> {
        if morphism.source() != source.curve() || morphism.target() != target.curve() {
            return Err(Error::Mismatch("the map does not go from one smooth model to the other"));
        }
        let (separable, height) = morphism.separable_part();
        let inseparable_degree = (target.field().characteristic() as usize).pow(height);
        Self::checked(
            source,
            target,
            CurveMap::new(&separable, -offset(separable.constants())?),
            inseparable_degree,
        )
    }

    /// The finite map to `target` from its normalisation in the function field of the source of `morphism`.
    pub fn normalisation(target: &Scheme, morphism: &curves::Morphism) -> Result<Self> {
        if morphism.target() != target.curve() {
            return Err(Error::Mismatch("the map does not go to the smooth model of the curve"));
        }
        let above = target.removed().iter().flat_map(|place| morphism.fibre(place)).map(|(place, _)| place);
        Self::new(&Scheme::smooth(morphism.source()).remove(&above.collect::<Vec<_>>()), target, morphism)
    }

    /// The map that is the identity on a shared smooth model: an open immersion, a partial normalisation, or both.
    pub fn inclusion(source: &Scheme, target: &Scheme) -> Result<Self> {
        if source.curve() != target.curve() {
            return Err(Error::Mismatch("the curves have different smooth models"));
        }
        Self::checked(source, target, CurveMap::default(), 1)
    }

    fn checked(
        source: &Scheme,
        target: &Scheme,
        curves: CurveMap,
        inseparable_degree: usize,
    ) -> Result<Self> {
        let mut above_removed = target.removed().iter().flat_map(|place| curves.fibre(place));
        if !above_removed.all(|(place, _)| source.is_removed(&place)) {
            return Err(Error::SchemeMap(
                "the map sends a point of the source to a point removed from the target",
            ));
        }
        let missing = source
            .removed()
            .iter()
            .filter(|place| !target.is_removed(&curves.image(place)))
            .cloned()
            .collect();
        let map =
            Self { source: source.clone(), target: target.clone(), curves, inseparable_degree, missing };
        for point in source.singular_points() {
            let images = (0..point.branches().len())
                .map(|b| map.image_of_branch(point, b))
                .collect::<Result<Vec<_>>>()?;
            let is_defined = (map.constant_degree() * point.degree()).is_multiple_of(images[0].0.degree());
            if !is_defined || images.iter().any(|image| *image != images[0]) {
                return Err(Error::SchemeMap(
                    "the map sends the branches of a singular point to different points",
                ));
            }
        }
        Ok(map)
    }

    /// This map after `inner`.
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        if inner.target != self.source {
            return Err(Error::Mismatch("the maps of curves cannot be composed"));
        }
        let inseparable_degree = self.inseparable_degree * inner.inseparable_degree;
        Self::checked(&inner.source, &self.target, inner.curves.then(&self.curves), inseparable_degree)
    }

    /// The source.
    pub fn source(&self) -> &Scheme {
        &self.source
    }

    /// The target.
    pub fn target(&self) -> &Scheme {
        &self.target
    }

    /// The degree of the extension of function fields.
    pub fn degree(&self) -> usize {
        self.separable_degree() * self.inseparable_degree
    }

    /// Whether the source has all the points above those of the target.
    pub fn is_finite(&self) -> bool {
        self.missing.is_empty()
    }

    /// The degree of the separable part.
    pub(crate) fn separable_degree(&self) -> usize {
        self.curves.morphism().map_or(1, curves::Morphism::degree)
    }

    /// Whether the places above each of some places have equal degrees and ramification indices. If they do not,
    /// the separable part is not Galois; if they do, it most likely is.
    pub fn seems_galois(&self) -> bool {
        let is_uniform = |place: Place| {
            let fibre = self.curves.fibre(&place);
            fibre.iter().all(|(above, index)| (above.degree(), *index) == (fibre[0].0.degree(), fibre[0].1))
        };
        let places = (1..).flat_map(|degree| self.target.curve().places_of_degree(degree));
        self.separable_degree() <= 2 || places.take(SAMPLED_FIBRES).all(is_uniform)
    }

    /// The inverse image `f^* F`; for an open immersion, the restriction `j^* F`.
    pub fn pullback(&self, sheaf: &Sheaf) -> Result<Sheaf> {
        Pullback::new(self, &[sheaf])?.sheaf(sheaf)
    }

    /// The direct image `f_* F`, which is not derived; for an open immersion, `j_* F`.
    ///
    /// Along a finite map its Galois closure is built only when it is needed: see [`Sheaf::as_direct_image`].
    pub fn direct_image(&self, sheaf: &Sheaf) -> Result<Sheaf> {
        self.direct_image_with(sheaf, Support::Any)
    }

    /// The direct image with proper support `f_! F`; for an open immersion, the extension by zero `j_! F`.
    pub fn proper_direct_image(&self, sheaf: &Sheaf) -> Result<Sheaf> {
        self.direct_image_with(sheaf, Support::Proper)
    }

    /// The inverse image of a complex.
    pub fn pullback_complex(&self, complex: &Complex) -> Result<Complex> {
        complex.map(&Pullback::new(self, &complex.terms().iter().collect::<Vec<_>>())?)
    }

    /// The direct image of each term of a complex. It is the derived one if the map is finite.
    pub fn direct_image_complex(&self, complex: &Complex) -> Result<Complex> {
        if let [sheaf] = complex.terms() {
            return Complex::new(complex.degrees().start, &[self.direct_image(sheaf)?], &[]);
        }
        complex.map(&DirectImage::new(self, &complex.terms().iter().collect::<Vec<_>>(), Support::Any)?)
    }

    /// The inverse image of a morphism, between new inverse images of its source and target.
    pub fn pullback_morphism(&self, morphism: &ComplexMorphism) -> Result<ComplexMorphism> {
        morphism.map(&Pullback::new(self, &morphism.sheaves())?)
    }

    /// The direct image of a morphism, between new direct images of its source and target.
    pub fn direct_image_morphism(&self, morphism: &ComplexMorphism) -> Result<ComplexMorphism> {
        morphism.map(&DirectImage::new(self, &morphism.sheaves(), Support::Any)?)
    }

    /// The direct image with proper support of a morphism, between new such images of its source and target.
    pub fn proper_direct_image_morphism(&self, morphism: &ComplexMorphism) -> Result<ComplexMorphism> {
        morphism.map(&DirectImage::new(self, &morphism.sheaves(), Support::Proper)?)
    }

    fn direct_image_with(&self, sheaf: &Sheaf, support: Support) -> Result<Sheaf> {
        let is_presented = self.is_finite() && *sheaf.scheme() == self.source;
        let presentation = is_presented.then(|| Presentation::DirectImage(self.clone(), sheaf.clone()));
        let module = Module::direct_sum(
            sheaf.modulus(),
            &vec![sheaf.generic_module().clone(); self.separable_degree()],
        );
        let (map, sheaf) = (self.clone(), sheaf.clone());
        Sheaf::presented(&self.target, module, presentation, move || {
            DirectImage::new(&map, &[&sheaf], support)?.data(&sheaf)
        })
    }

    /// The degree of the source's constant field over the target's.
    pub(crate) fn constant_degree(&self) -> usize {
        self.source.field().degree() / self.target.field().degree()
    }

    /// The places of the source's smooth model above a point of the target.
    pub(crate) fn places_above(&self, point: &ClosedPoint) -> Vec<Place> {
        point
            .branches()
            .iter()
            .flat_map(|(place, _)| self.curves.fibre(place))
            .map(|(place, _)| place)
            .collect()
    }

    /// The degree of a point of the source over its image.
    pub(crate) fn residue_degree(&self, point: &ClosedPoint, image: &ClosedPoint) -> usize {
        self.constant_degree() * point.degree() / image.degree()
    }

    /// The image of a point, and the `j` such that its chosen geometric point goes to the `q^j`-power of the image's.
    pub(crate) fn image(&self, point: &ClosedPoint) -> Result<(ClosedPoint, i64)> {
        self.image_of_branch(point, 0)
    }

    fn image_of_branch(&self, point: &ClosedPoint, branch: usize) -> Result<(ClosedPoint, i64)> {
        let geometric = self.curves.push(&point.geometric_branch(branch)?)?;
        let image = self.target.point(geometric.place()).ok_or(Error::Defect("a point has no image"))?;
        let conjugate = image.conjugate_under(&geometric)?;
        Ok((image, conjugate))
    }
}

impl fmt::Debug for SchemeMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("SchemeMap"))
            .field("source", &self.source)
            .field("target", &self.target)
            .field("degree", &self.degree())
            .finish()
    }
}
