//! Maps of sheaves and of complexes, and short exact sequences.

use sheaves::{ComplexMorphism, Morphism, Sheaf, ShortExactSequence, StalkMap};

use super::sheaf::Object;
use super::{Builder, Space, hom};
use crate::error::At;
use crate::problem::{Differential, MapKind, SequenceSpec};
use crate::{Error, Result};

/// The one component of a map between sheaves.
pub(super) fn of_sheaves(map: &ComplexMorphism) -> Result<Morphism> {
    let component =
        map.component(0).filter(|_| map.source().degrees() == (0..1) && map.target().degrees() == (0..1));
    component.cloned().ok_or_else(|| Error::invalid("a map of sheaves is needed here, not one of complexes"))
}

impl Builder<'_> {
    pub(crate) fn map(&mut self, index: usize) -> Result<ComplexMorphism> {
        let spec = self.problem.maps[index]
            .as_ref()
            .ok_or_else(|| Error::invalid("the problem has no table `[map]`"))?;
        let build = |this: &mut Self| {
            Ok(match &spec.kind {
                MapKind::Components { source, target, components } => {
                    this.explicit([*source, *target], components)?
                }
                MapKind::Kernel(map) => of_sheaves(&this.map(*map)?)?.kernel()?.into(),
                MapKind::Cokernel(map) => of_sheaves(&this.map(*map)?)?.cokernel()?.into(),
                MapKind::Unit { sheaf, morphism } => {
                    this.morphism(*morphism)?.unit(&this.object(*sheaf)?.complex)?
                }
                MapKind::Trace { sheaf, morphism } => {
                    this.morphism(*morphism)?.trace(&this.object(*sheaf)?.complex)?
                }
            })
        };
        self.once(|this| &mut this.maps[index], &spec.span, build)
    }

    fn explicit(&mut self, [source, target]: [usize; 2], specs: &[Differential]) -> Result<ComplexMorphism> {
        let space = self.space(self.problem.sheaves[source].curve)?;
        let ends = [self.object(source)?, self.object(target)?];
        let [source, target] = [&ends[0].complex, &ends[1].complex];
        if specs.len() != source.terms().len() {
            let count = source.terms().len();
            return Err(Error::invalid(format!(
                "the source has {count} terms, and `matrices` needs one for each"
            )));
        }
        let mut components = Vec::new();
        for ((degree, from), spec) in source.degrees().zip(source.terms()).zip(specs) {
            match (target.term(degree), spec) {
                (Some(to), _) => components.push((degree, self.component(spec, &space, [from, to], &ends)?)),
                (None, Differential::Matrix(matrix, _))
                    if matrix.entries().iter().flatten().all(|&c| c == 0) => {}
                (None, _) => {
                    return Err(Error::invalid(format!(
                        "the target is zero in degree {degree}; write 0 there"
                    )));
                }
            }
        }
        Ok(ComplexMorphism::new(source, target, &components)?)
    }

    /// A map between two sheaves, which are terms of the objects `ends`.
    pub(super) fn component(
        &mut self,
        spec: &Differential,
        space: &Space,
        [source, target]: [&Sheaf; 2],
        ends: &[Object; 2],
    ) -> Result<Morphism> {
        let (matrix, stalks) = match spec {
            Differential::Named(map) => return of_sheaves(&self.map(*map)?),
            Differential::Matrix(matrix, stalks) => (matrix, stalks),
        };
        let generic = hom(matrix, source.generic_module(), target.generic_module())?;
        let mut maps = Vec::new();
        for stalk in stalks {
            let above = stalk.above.as_ref().map(|text| self.above(text, ends)).transpose()?;
            let mut points = self.places_left(space, &stalk.at)?;
            // One branch stands for a singular point.
            points = points
                .iter()
                .filter_map(|place| space.scheme.point(place)?.places().into_iter().min())
                .collect();
            points.sort();
            points.dedup();
            for place in points {
                let plain = StalkMap::new(place, stalk.matrix.entries().to_vec());
                maps.push(above.iter().cloned().fold(plain, StalkMap::above));
            }
        }
        Morphism::new(source, target, &generic, &maps).at(&matrix.span)
    }

    pub(crate) fn sequence(&mut self) -> Result<ShortExactSequence> {
        match &self.problem.sequence {
            None => Err(Error::invalid("the problem has no table `[sequence]`")),
            Some(SequenceSpec::Maps(span, first, second)) => {
                ShortExactSequence::new(&self.map(*first)?, &self.map(*second)?).at(span)
            }
            Some(SequenceSpec::OpenClosed(span, at)) => {
                ShortExactSequence::open_closed(&self.complex()?, &self.present(0, at)?).at(span)
            }
        }
    }
}
