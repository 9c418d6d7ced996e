//! Morphisms of complexes of sheaves, and their cones.

use std::collections::BTreeMap;

use zmod::{Hom, Module};

use crate::complex::Functor;
use crate::cover::Cover;
use crate::{Complex, Error, Morphism, Result, Sheaf};

/// A morphism of complexes of sheaves. A morphism of sheaves converts to one in degree 0.
#[derive(Clone, Debug)]
pub struct ComplexMorphism {
    source: Complex,
    target: Complex,
    components: BTreeMap<i64, Morphism>,
}

/// The composite of two morphisms, where `None` stands for zero.
pub(crate) fn composite(outer: Option<&Morphism>, inner: Option<&Morphism>) -> Result<Option<Morphism>> {
    outer.zip(inner).map(|(outer, inner)| outer.compose(inner)).transpose()
}

impl ComplexMorphism {
    /// The morphism with the given components, by degree. The others are zero.
    ///
    /// # Errors
    /// [`Error::NotAChainMap`] if they do not commute with the differentials.
    pub fn new(source: &Complex, target: &Complex, components: &[(i64, Morphism)]) -> Result<Self> {
        Sheaf::check_comparable(&[&source.terms()[0], &target.terms()[0]])?;
        let joins = |(i, f): &(i64, Morphism)| {
            source.term(*i) == Some(f.source()) && target.term(*i) == Some(f.target())
        };
        let covers = components.iter().map(|(_, component)| component.cover());
        let cover = Cover::join(covers.chain([source.cover()?, target.cover()?]))?;
        let by_degree: BTreeMap<_, _> = components.iter().map(|(i, f)| (*i, f.within(&cover))).collect();
        if by_degree.len() != components.len() || !components.iter().all(joins) {
            return Err(Error::Mismatch("each degree takes one morphism, between the terms of that degree"));
        }
        let morphism =
            Self { source: source.within(&cover), target: target.within(&cover), components: by_degree };
        for i in source.degrees() {
            let one_way = composite(morphism.target.differential(i), morphism.component(i))?;
            let other_way = composite(morphism.component(i + 1), morphism.source.differential(i))?;
            let difference = match (one_way, other_way) {
                (Some(a), Some(b)) => Some(a.add(&b.neg())?),
                (a, b) => a.or(b),
            };
            if difference.is_some_and(|difference| !difference.is_zero()) {
                return Err(Error::NotAChainMap(i));
            }
        }
        Ok(morphism)
    }

    /// The morphism between complexes in the same degrees whose components `component` makes from their terms.
    pub(crate) fn termwise(
        source: &Complex,
        target: &Complex,
        mut component: impl FnMut(i64, &Sheaf, &Sheaf) -> Result<Morphism>,
    ) -> Result<Self> {
        let components = (source.degrees().zip(source.terms()).zip(target.terms()))
            .map(|((i, from), to)| Ok((i, component(i, from, to)?)))
            .collect::<Result<Vec<_>>>()?;
        Self::new(source, target, &components)
    }

    /// The source.
    pub fn source(&self) -> &Complex {
        &self.source
    }

    /// The target.
    pub fn target(&self) -> &Complex {
        &self.target
    }

    /// The component in the given degree. `None` stands for zero.
    pub fn component(&self, degree: i64) -> Option<&Morphism> {
        self.components.get(&degree)
    }

    /// This morphism after `inner`.
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        if !inner.target.is_same(&self.source)? {
            return Err(Error::Mismatch("the morphisms cannot be composed"));
        }
        let mut components = Vec::new();
        for (&i, first) in &inner.components {
            components.extend(composite(self.component(i), Some(first))?.map(|both| (i, both)));
        }
        Self::new(&inner.source, &self.target, &components)
    }

    /// The cone of `f: A -> B`. It has `A^(i+1) + B^i` in degree `i`, and `d(a, b) = (-d a, f a + d b)`.
    pub fn cone(&self) -> Result<Complex> {
        let (a, b, cover) = (&self.source, &self.target, self.source.cover()?);
        let points = Sheaf::listed_points(&self.sheaves())?;
        let zero = Sheaf::constant(a.scheme(), &Module::zero(a.modulus()))?;
        let summands = |i: i64| [a.term(i + 1).unwrap_or(&zero), b.term(i).unwrap_or(&zero)];
        let degrees =
            (a.degrees().start - 1).min(b.degrees().start)..(a.degrees().end - 1).max(b.degrees().end);
        let terms = degrees
            .clone()
            .map(|i| Ok(Sheaf::new(a.scheme(), Sheaf::sum_data(cover, &points, &summands(i))?)))
            .collect::<Result<Vec<_>>>()?;

        let differential = |(i, ends): (i64, &[Sheaf])| {
            let negated = a.differential(i + 1).map(Morphism::neg);
            let blocks = [(0, 0, negated.as_ref()), (1, 0, self.component(i + 1)), (1, 1, b.differential(i))];
            let assemble = |module: &dyn Fn(&Sheaf) -> Result<Module>,
                            map: &dyn Fn(&Morphism) -> Result<Hom>| {
                let modules = |i| summands(i).into_iter().map(module).collect::<Result<Vec<_>>>();
                let present =
                    blocks.iter().filter_map(|&(row, column, f)| Some(map(f?).map(|f| (row, column, f))));
                Ok(Hom::from_blocks(&modules(i)?, &modules(i + 1)?, present.collect::<Result<Vec<_>>>()?))
            };
            let generic: Result<Hom> =
                assemble(&|sheaf| Ok(sheaf.generic_module().clone()), &|f| Ok(f.generic().clone()));
            Morphism::from_parts(&ends[0], &ends[1], cover, &generic?, |point| {
                assemble(&|sheaf| Ok(sheaf.data()?.stalk(point)?.module().clone()), &|f| f.stalk_map(point))
            })
        };
        let differentials =
            degrees.clone().zip(terms.windows(2)).map(differential).collect::<Result<Vec<_>>>()?;
        Complex::new(degrees.start, &terms, &differentials)
    }

    /// The terms of the source and of the target.
    pub(crate) fn sheaves(&self) -> Vec<&Sheaf> {
        self.source.terms().iter().chain(self.target.terms()).collect()
    }

    /// The same morphism, remembering a cover that dominates its own.
    pub(crate) fn within(&self, cover: &Cover) -> Self {
        let components = self.components.iter().map(|(&i, f)| (i, f.within(cover))).collect();
        Self { source: self.source.within(cover), target: self.target.within(cover), components }
    }

    pub(crate) fn map(&self, functor: &impl Functor) -> Result<Self> {
        self.map_from(&self.source.map(functor)?, functor)
    }

    /// The image under a functor, which has already made `source` from the source.
    pub(crate) fn map_from(&self, source: &Complex, functor: &impl Functor) -> Result<Self> {
        let target = self.target.map(functor)?;
        let components = self.components.iter().map(|(&i, f)| {
            let (from, to) = source.term(i).zip(target.term(i)).expect("a component joins two terms");
            Ok((i, functor.morphism(f, from, to)?))
        });
        Self::new(source, &target, &components.collect::<Result<Vec<_>>>()?)
    }
}

impl From<Morphism> for ComplexMorphism {
    fn from(morphism: Morphism) -> Self {
        let (source, target) = (morphism.source().clone().into(), morphism.target().clone().into());
        Self { source, target, components: BTreeMap::from([(0, morphism)]) }
    }
}
