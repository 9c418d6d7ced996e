//! From a problem to the objects of the mathematical crates, each built once and only if it is used.

mod chart;
mod cover;
mod curve;
mod elliptic;
mod map;
mod rings;
mod sheaf;
mod stalk;

use curves::{Curve, Place};
use ff::{Field, Poly};
use zmod::{Hom, Module, Modulus};

pub(crate) use self::chart::Chart;
pub(crate) use self::curve::Space;
use crate::error::At;
use crate::expression::Points;
use crate::limits::{self, NESTING};
use crate::problem::{FieldSpec, Matrix, ModuleSpec, SupportSpec};
use crate::source::Span;
use crate::{Error, Limits, Problem, Result};

/// An object that may be defined through others.
#[derive(Clone)]
enum Slot<T> {
    Waiting,
    Building,
    Built(T),
}

pub(crate) struct Builder<'a> {
    pub(crate) problem: &'a Problem,
    limits: &'a Limits,
    pub(crate) field: Field,
    pub(crate) modulus: Modulus,
    line: Curve,
    spaces: Vec<Slot<Space>>,
    sheaves: Vec<Slot<sheaf::Object>>,
    maps: Vec<Slot<sheaves::ComplexMorphism>>,
    morphisms: Vec<Slot<sheaves::SchemeMap>>,
    covers: cover::Cache,
    depth: usize,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(problem: &'a Problem, limits: &'a Limits) -> Result<Self> {
        let field = field(&problem.field, limits).at(&problem.field.span)?;
        Ok(Self {
            problem,
            limits,
            modulus: Modulus::new(problem.n)?,
            line: Curve::line(&field),
            field,
            spaces: vec![Slot::Waiting; problem.curves.len()],
            sheaves: vec![Slot::Waiting; problem.sheaves.len()],
            maps: vec![Slot::Waiting; problem.maps.len()],
            morphisms: vec![Slot::Waiting; problem.morphisms.len()],
            covers: cover::Cache::default(),
            depth: 0,
        })
    }

    /// The object in a slot, built first if need be. Errors without a place get that of its table.
    fn once<T: Clone>(
        &mut self,
        slot: impl Fn(&mut Self) -> &mut Slot<T>,
        span: &Span,
        build: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        match slot(self) {
            Slot::Built(object) => return Ok(object.clone()),
            Slot::Building => {
                return Err(span.invalid("this is defined by itself: its definition is circular"));
            }
            waiting => *waiting = Slot::Building,
        }
        if self.depth > NESTING {
            return Err(
                limits::exceeded(format!("definitions are nested {} deep", self.depth), NESTING).at(span)
            );
        }
        self.depth += 1;
        let object = build(self).at(span)?;
        self.depth -= 1;
        *slot(self) = Slot::Built(object.clone());
        Ok(object)
    }

    pub(crate) fn support(&mut self) -> Result<rgamma::Support> {
        Ok(match &self.problem.support {
            SupportSpec::Ordinary => rgamma::Support::Ordinary,
            SupportSpec::Compact => rgamma::Support::Compact,
            SupportSpec::In(sets) => rgamma::Support::In(self.present(0, sets)?),
        })
    }

    /// A support in points is on `[curve]`, so it cannot serve for a complex on another.
    pub(crate) fn check_support(&mut self, complex: &sheaves::Complex) -> Result<()> {
        match &self.problem.support {
            SupportSpec::In(sets) if !sets.is_empty() && *complex.scheme() != self.space(0)?.scheme => {
                Err(sets[0]
                    .span
                    .invalid("these points are on `[curve]`, but the sheaves are on another curve"))
            }
            _ => Ok(()),
        }
    }

    /// The places of some sets of points, each of which must meet what is left of the curve.
    fn present(&mut self, curve: usize, sets: &[Points]) -> Result<Vec<Place>> {
        let space = self.space(curve)?;
        let mut all = Vec::new();
        for set in sets {
            all.extend(self.places_left(&space, set)?);
        }
        all.sort();
        all.dedup();
        Ok(all)
    }

    fn module(&self, spec: &ModuleSpec) -> Result<Module> {
        self.limits.rank(spec.orders.len() as u64).at(&spec.span)?;
        Module::new(self.modulus, spec.orders.clone()).at(&spec.span)
    }

    /// Frobenius on a module: the identity by default.
    fn frobenius(&self, module: &ModuleSpec, matrix: Option<&Matrix>) -> Result<Hom> {
        let module = self.module(module)?;
        matrix.map_or_else(|| Ok(Hom::identity(&module)), |matrix| hom(matrix, &module, &module))
    }
}

fn hom(matrix: &Matrix, source: &Module, target: &Module) -> Result<Hom> {
    Hom::new(source, target, &matrix.rows(target.generators(), source.generators())?).at(&matrix.span)
}

fn field(spec: &FieldSpec, limits: &Limits) -> Result<Field> {
    limits.field_degree(spec.degree.unwrap_or(1))?;
    let Some(modulus) = &spec.modulus else {
        return Ok(Field::with_degree(spec.p, spec.degree.unwrap_or(1) as usize)?);
    };
    limits.field_degree(modulus.degree(|_| true)).at(modulus.span())?;
    let prime = Field::prime(spec.p)?;
    let f: Poly = modulus.evaluate(&prime.polys(), &[prime.polys().x()])?;
    let coefficients: Vec<u64> =
        prime.polys().monic(&f).coefficients().iter().filter_map(|c| prime.to_u64(c)).collect();
    let field = Field::with_modulus(spec.p, &coefficients).at(modulus.span())?;
    match spec.degree {
        Some(degree) if degree != field.degree() as u64 => {
            Err(Error::invalid(format!("the modulus has degree {}, but the field {degree}", field.degree())))
        }
        _ => Ok(field),
    }
}
