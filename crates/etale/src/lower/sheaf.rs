//! Sheaves and complexes of each kind.

use sheaves::{Complex, SchemeMap, Sheaf, ShortExactSequence};

use super::{Builder, Chart, Space, hom};
use crate::error::At;
use crate::problem::{Functor, Kind, Part, SheafSpec};
use crate::{Error, Result};

/// A sheaf or a complex of the input. A sheaf is a complex with one term, in degree 0.
#[derive(Clone)]
pub(super) struct Object {
    pub(super) complex: Complex,
    /// The cover whose variables `above` may use.
    pub(super) cover: Option<Chart>,
    /// A bound on the number of generators of every stalk.
    pub(super) rank: u64,
}

impl Object {
    fn new(complex: impl Into<Complex>, cover: Option<Chart>, rank: u64) -> Self {
        let complex = complex.into();
        let generic = complex.terms().iter().map(|term| term.generic_module().generators() as u64);
        Self { rank: generic.fold(rank, u64::max), complex, cover }
    }

    pub(super) fn sheaf(&self) -> Result<&Sheaf> {
        match self.complex.terms() {
            [sheaf] if self.complex.degrees().start == 0 => Ok(sheaf),
            _ => Err(Error::invalid("a sheaf is needed here, not a complex")),
        }
    }
}

impl Builder<'_> {
    /// The complex of `[sheaf]`.
    pub(crate) fn complex(&mut self) -> Result<Complex> {
        Ok(self.object(0)?.complex)
    }

    pub(super) fn object(&mut self, index: usize) -> Result<Object> {
        let spec = &self.problem.sheaves[index];
        let build = |this: &mut Self| {
            let space = this.space(spec.curve)?;
            let mut object = this.kind(spec, &space)?;
            if object.complex.scheme() != &space.scheme {
                return Err(Error::invalid("this sheaf lives on another curve; `on` must name that one"));
            }
            for stalk in &spec.stalks {
                object.complex = this.with_stalk(&object, &space, stalk).at(&stalk.span)?.into();
                object.rank = object.rank.max(stalk.module.orders.len() as u64);
            }
            if !spec.zero_at.is_empty() {
                object.complex = object.complex.zero_at(&this.union(&space.chart, &spec.zero_at)?)?;
            }
            if spec.twist != 0 {
                object.complex = object.complex.twist(spec.twist)?;
            }
            Ok(object)
        };
        self.once(|this| &mut this.sheaves[index], &spec.span, build)
    }

    /// The sheaves of these indices, and their ranks.
    fn operands(&mut self, indices: &[usize]) -> Result<(Vec<Sheaf>, Vec<u64>)> {
        let operand = |&index: &usize| {
            let object = self.object(index)?;
            Ok((object.sheaf()?.clone(), object.rank))
        };
        indices.iter().map(operand).collect()
    }

    /// Builds a sheaf once its rank is known to be within the limit.
    fn bounded(&self, rank: u64, build: impl FnOnce() -> Result<Sheaf, sheaves::Error>) -> Result<Object> {
        self.limits.rank(rank)?;
        Ok(Object::new(build()?, None, rank))
    }

    fn kind(&mut self, spec: &SheafSpec, space: &Space) -> Result<Object> {
        let (scheme, chart, n) = (&space.scheme, &space.chart, self.modulus);
        let product =
            |ranks: &[u64]| ranks.iter().fold(1u64, |product, &rank| product.saturating_mul(rank.max(1)));
        match &spec.kind {
            Kind::Constant { module, frobenius: None } => {
                Ok(Object::new(Sheaf::constant(scheme, &self.module(module)?)?, None, 0))
            }
            Kind::Constant { module, frobenius } => Ok(Object::new(
                Sheaf::unramified(scheme, &self.frobenius(module, frobenius.as_ref())?)?,
                None,
                0,
            )),
            Kind::Skyscraper { at, module, frobenius } => {
                let frobenius = self.frobenius(module, frobenius.as_ref())?;
                let sheaf = Sheaf::skyscraper(scheme, &self.present(spec.curve, at)?, &frobenius)?;
                Ok(Object::new(sheaf, None, module.orders.len() as u64))
            }
            Kind::Galois { cover, generators, module } => {
                let module = self.module(module)?;
                let matrices = generators.iter().map(|generator| hom(&generator.matrix, &module, &module));
                let matrices = matrices.collect::<Result<Vec<_>>>()?;
                let (tower, chart) = self.tower(chart, cover)?;
                let (galois, elements) = self.galois(&tower, &chart, generators).at(&cover.span)?;
                let action: Vec<_> = elements.into_iter().zip(matrices).collect();
                let sheaf = Sheaf::galois(scheme, &galois, &module, &action);
                let span = generators.first().map_or(&spec.span, |generator| &generator.matrix.span);
                Ok(Object::new(sheaf.at(span)?, Some(chart), 0))
            }
            Kind::Kummer { function, order, root, value } => {
                let field = &self.field;
                let root =
                    root.as_ref().map(|root| root.evaluate(field, &[field.generator()])).transpose()?;
                let (f, root) =
                    (chart.function(function, self.limits)?, root.unwrap_or_else(|| field.integer(-1)));
                radical(Sheaf::kummer(scheme, n, &f, *order, &root, *value)?, chart)
            }
            Kind::ArtinSchreier { function, value } => {
                let f = chart.function(function, self.limits)?;
                radical(Sheaf::artin_schreier(scheme, n, &f, *value)?, chart)
            }
            Kind::Pushforward(cover) => {
                let (tower, chart) = self.tower(chart, cover)?;
                Ok(Object::new(Sheaf::pushforward(scheme, n, tower.morphism())?, Some(chart), 0))
            }
            Kind::Elliptic(equation) => {
                Ok(Object::new(Sheaf::elliptic(scheme, n, &self.family(chart, equation)?)?, None, 0))
            }
            Kind::Sum(indices) => {
                let (terms, ranks) = self.operands(indices)?;
                self.bounded(ranks.iter().sum(), || Sheaf::sum(&terms.iter().collect::<Vec<_>>()))
            }
            Kind::Tensor(indices) => {
                let (terms, ranks) = self.operands(indices)?;
                self.bounded(product(&ranks), || {
                    terms[1..].iter().try_fold(terms[0].clone(), |a, b| a.tensor(b))
                })
            }
            Kind::Hom(source, target) => {
                let (terms, ranks) = self.operands(&[*source, *target])?;
                self.bounded(product(&ranks), || terms[0].hom(&terms[1]))
            }
            Kind::Dual(index) => {
                let (terms, ranks) = self.operands(&[*index])?;
                self.bounded(ranks[0], || terms[0].dual())
            }
            Kind::SymmetricPower(index, power) => {
                let (terms, ranks) = self.operands(&[*index])?;
                self.limits.power(*power)?;
                self.bounded(monomials(ranks[0], *power), || terms[0].symmetric_power(*power as usize))
            }
            Kind::Complex { start, terms: indices, maps } => {
                let (terms, ranks) = self.operands(indices)?;
                let mut differentials = Vec::new();
                for (i, map) in maps.iter().enumerate() {
                    let ends = [self.object(indices[i])?, self.object(indices[i + 1])?];
                    differentials.push(self.component(map, space, [&terms[i], &terms[i + 1]], &ends)?);
                }
                let rank = ranks.into_iter().max().unwrap_or(0);
                Ok(Object::new(Complex::new(*start, &terms, &differentials)?, None, rank))
            }
            Kind::OfMap(part, index) => {
                let map = self.map(*index)?;
                let complex = match part {
                    Part::Kernel => super::map::of_sheaves(&map)?.kernel()?.source().clone().into(),
                    Part::Image => super::map::of_sheaves(&map)?.image()?.1.source().clone().into(),
                    Part::Cokernel => super::map::of_sheaves(&map)?.cokernel()?.target().clone().into(),
                    Part::Cone => map.cone()?,
                };
                Ok(Object::new(complex, None, 0))
            }
            Kind::Along(functor, index, morphism) => self.along(*functor, *index, *morphism, space),
            Kind::Restriction(index, at) => {
                let object = self.object(*index)?;
                let sequence =
                    ShortExactSequence::open_closed(&object.complex, &self.present(spec.curve, at)?)?;
                Ok(Object::new(sequence.projection().target().clone(), None, object.rank))
            }
        }
    }

    fn along(
        &mut self,
        functor: Functor,
        index: usize,
        morphism: Option<usize>,
        space: &Space,
    ) -> Result<Object> {
        let object = self.object(index)?;
        let map = match morphism {
            Some(morphism) => self.morphism(morphism)?,
            None if functor == Functor::Pullback => {
                SchemeMap::inclusion(&space.scheme, object.complex.scheme())?
            }
            None => SchemeMap::inclusion(object.complex.scheme(), &space.scheme)?,
        };
        let rank =
            object.rank.saturating_mul(if functor == Functor::Pullback { 1 } else { map.degree() as u64 });
        self.limits.rank(rank)?;
        let complex = match functor {
            Functor::Pullback => map.pullback_complex(&object.complex)?,
            Functor::DirectImage => map.direct_image_complex(&object.complex)?,
            Functor::ExtensionByZero => map.proper_direct_image(object.sheaf()?)?.into(),
        };
        Ok(Object::new(complex, None, rank))
    }
}

/// A Kummer or Artin-Schreier sheaf, on whose cover `z` is the root.
fn radical(sheaf: Sheaf, base: &Chart) -> Result<Object> {
    let cover = sheaf.cover()?;
    let chart = sheaf.radical().map(|(_, z)| base.lifted(cover.morphism(), &z, base.vocabulary.with("z")));
    Ok(Object::new(sheaf, chart, 0))
}

/// The number of monomials of a degree in `rank` variables, with saturation.
fn monomials(rank: u64, degree: u64) -> u64 {
    let next =
        |count: u64, i: u64| u64::try_from(u128::from(count) * u128::from(degree + i) / u128::from(i)).ok();
    (1..rank).try_fold(1, next).unwrap_or(u64::MAX)
}
