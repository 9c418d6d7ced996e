//! Short exact sequences of complexes of sheaves.

use curves::Place;
use zmod::{Hom, Module};

use crate::complex::Functor;
use crate::cover::Cover;
use crate::kinds::geometrically_constant;
use crate::scheme::ClosedPoint;
use crate::stalk::Stalk;
use crate::{Complex, ComplexMorphism, Error, Morphism, Result, Sheaf};

/// A sequence `0 -> A -> B -> C -> 0` of complexes that is exact in every degree and on every stalk.
#[derive(Clone, Debug)]
pub struct ShortExactSequence {
    inclusion: ComplexMorphism,
    projection: ComplexMorphism,
}

impl ShortExactSequence {
    /// The sequence with the given maps `A -> B` and `B -> C`.
    ///
    /// # Errors
    /// [`Error::NotExact`] if it is not exact.
    pub fn new(inclusion: &ComplexMorphism, projection: &ComplexMorphism) -> Result<Self> {
        if !inclusion.target().is_same(projection.source())? {
            return Err(Error::Mismatch("the morphisms cannot be composed"));
        }
        let cover = Cover::join([inclusion.source().cover()?, projection.source().cover()?])?;
        let sequence = Self { inclusion: inclusion.within(&cover), projection: projection.within(&cover) };
        let points = Sheaf::special_points(&[inclusion.sheaves(), projection.sheaves()].concat())?;
        for i in [inclusion.source(), projection.source(), projection.target()]
            .into_iter()
            .flat_map(Complex::degrees)
        {
            for point in points.iter().map(Some).chain([None]) {
                let (f, g) =
                    (local_map(&sequence.inclusion, i, point)?, local_map(&sequence.projection, i, point)?);
                let exact = f.is_injective()
                    && g.is_surjective()
                    && g.compose(&f).is_zero()
                    && f.source().size() * g.target().size() == f.target().size();
                if !exact {
                    return Err(Error::NotExact(i));
                }
            }
        }
        Ok(sequence)
    }

    /// The sequence `0 -> j_! j^* C -> C -> i_* i^* C -> 0` for the closed set of the points under `places`.
    pub fn open_closed(complex: &Complex, places: &[Place]) -> Result<Self> {
        let cover = complex.cover()?;
        let restriction = Restriction(complex.scheme().points_under(places.iter().cloned()));
        let (open, closed) = (complex.zero_at(places)?, complex.map(&restriction)?);
        let inclusion =
            ComplexMorphism::termwise(&open, complex, |_, from, to| identity_or_zero(from, to, cover))?;
        let projection =
            ComplexMorphism::termwise(complex, &closed, |_, from, to| identity_or_zero(from, to, cover))?;
        Self::new(&inclusion, &projection)
    }

    /// The map `A -> B`.
    pub fn inclusion(&self) -> &ComplexMorphism {
        &self.inclusion
    }

    /// The map `B -> C`.
    pub fn projection(&self) -> &ComplexMorphism {
        &self.projection
    }
}

/// The component of degree `i` on the stalks at a point, or on the generic fibres.
fn local_map(morphism: &ComplexMorphism, i: i64, point: Option<&ClosedPoint>) -> Result<Hom> {
    if let Some(component) = morphism.component(i) {
        return point.map_or_else(|| Ok(component.generic().clone()), |point| component.stalk_map(point));
    }
    let module = |complex: &Complex| -> Result<Module> {
        Ok(match (complex.term(i), point) {
            (None, _) => Module::zero(complex.modulus()),
            (Some(term), None) => term.generic_module().clone(),
            (Some(term), Some(point)) => term.data()?.stalk(point)?.module().clone(),
        })
    };
    Ok(Hom::zero(&module(morphism.source())?, &module(morphism.target())?))
}

/// The natural map between two sheaves whose fibres and stalks are the same wherever neither is zero.
fn identity_or_zero(source: &Sheaf, target: &Sheaf, cover: &Cover) -> Result<Morphism> {
    let map = |from: &Module, to: &Module| if from == to { Hom::identity(from) } else { Hom::zero(from, to) };
    Morphism::from_parts(
        source,
        target,
        cover,
        &map(source.generic_module(), target.generic_module()),
        |point| Ok(map(source.data()?.stalk(point)?.module(), target.data()?.stalk(point)?.module())),
    )
}

/// The functor `i_* i^*` of a finite set of points.
struct Restriction(Vec<ClosedPoint>);

impl Functor for Restriction {
    fn sheaf(&self, sheaf: &Sheaf) -> Result<Sheaf> {
        let zero = Module::zero(sheaf.modulus());
        let data = geometrically_constant(sheaf.scheme(), &Hom::identity(&zero))?
            .with_stalks(&self.0, |_, point| {
                Ok(Stalk::punctual(sheaf.data()?.stalk(point)?.frobenius(), &zero, point))
            })?;
        Ok(Sheaf::new(sheaf.scheme(), data))
    }

    fn morphism(&self, morphism: &Morphism, source: &Sheaf, target: &Sheaf) -> Result<Morphism> {
        let zero = Hom::identity(source.generic_module());
        Morphism::from_parts(source, target, source.context()?, &zero, |point| {
            let inside = self.0.binary_search_by(|other| other.key().cmp(point.key())).is_ok();
            if inside { morphism.stalk_map(point) } else { Ok(zero.clone()) }
        })
    }
}
