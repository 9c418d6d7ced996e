//! Non-constant maps of curves.

use std::fmt;
use std::sync::{Arc, OnceLock};

use ff::{Element, Embedding, Poly};

use crate::algebra::{cached, residue, rows};
use crate::error::{Error, Result};
use crate::order::fibre::Abscissa;
use crate::places::point::Point;
use crate::{Curve, Divisor, Function, Place};

/// A non-constant map of curves, given by the homomorphism of function fields that goes the other way.
///
/// The source may have more constants than the target, and the map may move them. Clones are cheap.
#[derive(Clone)]
pub struct Morphism(Arc<Data>);

struct Data {
    source: Curve,
    target: Curve,
    substitution: Substitution,
    /// The pull-backs of the basis of the target.
    basis: Vec<Function>,
    degree: OnceLock<usize>,
}

/// A homomorphism from `F(t)` to the functions on a curve.
#[derive(Clone)]
pub(crate) struct Substitution {
    pub(crate) constants: Embedding,
    /// The image of `t`, unless that is the parameter of the curve.
    pub(crate) parameter: Option<Function>,
}

impl Substitution {
    /// The sum of the images of the `numerators[i] / denominator` times the `functions[i]`.
    pub(crate) fn combine(
        &self,
        curve: &Curve,
        numerators: &[Poly],
        denominator: &Poly,
        functions: &[Function],
    ) -> Function {
        let ring = curve.field().polys();
        let (numerators, denominator) =
            (rows::map(&self.constants, numerators), self.constants.map_poly(denominator));
        let Some(t) = &self.parameter else {
            let sum = curve.combination(numerators.iter().zip(functions));
            return curve.function(sum.numerators().to_vec(), ring.mul(sum.denominator(), &denominator));
        };
        let horner = |polynomials: &[Poly], functions: &[Function]| {
            let term = |m| {
                let coefficients: Vec<Poly> =
                    polynomials.iter().map(|c| ring.constant(ring.coefficient(c, m))).collect();
                curve.combination(coefficients.iter().zip(functions))
            };
            let terms: Vec<Function> =
                (0..=polynomials.iter().map(rows::degree).max().unwrap_or(0)).map(term).collect();
            curve.substitute(&terms, t)
        };
        let denominator = horner(&[denominator], &[curve.one()]);
        curve.div(&horner(&numerators, functions), &denominator).expect("the image of t is not constant")
    }
}

impl Morphism {
    /// The caller vouches that the images define a homomorphism.
    pub(crate) fn new(
        source: &Curve,
        target: &Curve,
        constants: Embedding,
        parameter: Function,
        basis: Vec<Function>,
    ) -> Self {
        let substitution =
            Substitution { constants, parameter: Some(parameter).filter(|t| *t != source.parameter()) };
        Self(Arc::new(Data {
            source: source.clone(),
            target: target.clone(),
            substitution,
            basis,
            degree: OnceLock::new(),
        }))
    }

    /// The identity of a curve.
    pub fn identity(curve: &Curve) -> Self {
        Self::new(curve, curve, Embedding::identity(curve.field()), curve.parameter(), curve.basis())
    }

    /// The map that a function defines from `source` to `line`, a curve of degree 1 whose constants
    /// embed in those of the source.
    ///
    /// # Errors
    /// If the function is constant.
    ///
    /// # Panics
    /// If `line` has degree above 1, or the embedding joins other fields.
    pub fn to_line(source: &Curve, line: &Curve, constants: &Embedding, f: &Function) -> Result<Self> {
        assert_eq!(line.degree(), 1, "the target is a line");
        assert!(constants.source() == line.field() && constants.target() == source.field());
        if source.as_constant(f).is_some() {
            return Err(Error::ConstantMap);
        }
        Ok(Self::new(source, line, constants.clone(), f.clone(), vec![source.one()]))
    }

    /// The curve on which the map is defined.
    pub fn source(&self) -> &Curve {
        &self.0.source
    }

    /// The curve to which it goes.
    pub fn target(&self) -> &Curve {
        &self.0.target
    }

    /// The embedding of the constants of the target in those of the source.
    pub fn constants(&self) -> &Embedding {
        &self.0.substitution.constants
    }

    /// The degree of the extension of function fields, that of the constants included.
    pub fn degree(&self) -> usize {
        self.geometric_degree() * self.constants().degree()
    }

    /// The degree of the map over an algebraic closure of the constants of the source.
    pub fn geometric_degree(&self) -> usize {
        *cached(&self.0.degree, || {
            let t = self.0.substitution.parameter.as_ref();
            t.map_or(self.source().degree(), |t| self.source().poles(t).degree() as usize)
                / self.target().degree()
        })
    }

    /// Whether the extension of function fields is separable.
    pub fn is_separable(&self) -> bool {
        self.0.substitution.parameter.as_ref().is_none_or(|t| !self.source().derivative(t).is_zero())
    }

    /// Whether the parameter of the target pulls back to that of the source.
    pub fn preserves_parameter(&self) -> bool {
        self.0.substitution.parameter.is_none()
    }

    pub(crate) fn substitution(&self) -> &Substitution {
        &self.0.substitution
    }

    pub(crate) fn parameter_image(&self) -> Function {
        self.0.substitution.parameter.clone().unwrap_or_else(|| self.source().parameter())
    }

    pub(crate) fn basis_images(&self) -> &[Function] {
        &self.0.basis
    }

    /// The function on the source that a function on the target gives.
    pub fn pullback(&self, f: &Function) -> Function {
        self.0.substitution.combine(self.source(), f.numerators(), f.denominator(), &self.0.basis)
    }

    /// This map after `inner`. Functions are pulled back first by this map, then by `inner`.
    ///
    /// # Panics
    /// If the target of `inner` is not the source of this map.
    pub fn compose(&self, inner: &Self) -> Self {
        assert_eq!(inner.target(), self.source(), "the maps can be composed");
        let basis = self.0.basis.iter().map(|w| inner.pullback(w)).collect();
        let constants = self.constants().then(inner.constants());
        Self::new(inner.source(), self.target(), constants, inner.pullback(&self.parameter_image()), basis)
    }

    /// The image of a point.
    pub(crate) fn map_point(&self, point: &Point) -> Point {
        self.evaluate_at(point).unwrap_or_else(|| {
            let (place, embedding) = self.source().locate(point);
            self.map_place(&place).then(&embedding)
        })
    }

    /// The image of a point, unless a denominator gets in the way, which needs a change of parameter.
    fn evaluate_at(&self, point: &Point) -> Option<Point> {
        let (order, constants) = (self.source().order(), self.constants().then(&point.below.constants));
        let Some(t) = &self.0.substitution.parameter else {
            let images = self.0.basis.iter().zip(self.target().basis_degrees());
            let values = images.map(|(w, &e)| point.value(order, w.numerators(), e)).collect();
            return Some(Point { below: Abscissa { constants, t: point.below.t.clone() }, values });
        };
        let values = self.0.basis.iter().map(|w| point.evaluate(order, w)).collect::<Option<_>>()?;
        Some(Point { below: Abscissa { constants, t: Some(point.evaluate(order, t)?) }, values })
    }

    /// The image of the tautological point of a place.
    pub(crate) fn map_place(&self, place: &Place) -> Point {
        self.evaluate_at(place.point()).unwrap_or_else(|| {
            let (source, field) = (self.source(), place.field());
            let t = source.expand(&self.parameter_image(), place, 1);
            let value = |(w, &e): (&Function, &usize)| -> Element {
                let (w, e) = (source.expand(w, place, 1), if t.valuation < 0 { e as i64 } else { 0 });
                let scale = field.pow_signed(&t.coefficients[0], -e).expect("a leading term is not zero");
                if w.valuation == e * t.valuation {
                    field.mul(&w.coefficients[0], &scale)
                } else {
                    field.zero()
                }
            };
            let constants = self.constants().then(place.residue_field());
            Point {
                below: Abscissa { constants, t: source.evaluate(&self.parameter_image(), place) },
                values: self.0.basis.iter().zip(self.target().basis_degrees()).map(value).collect(),
            }
        })
    }

    /// The image of a place together with its [`Self::residue_map`].
    pub(crate) fn locate(&self, place: &Place) -> (Place, Embedding) {
        self.target().locate(&self.map_place(place))
    }

    /// The image of a place of the source.
    pub fn image(&self, place: &Place) -> Place {
        self.target().place_of(&self.map_place(place))
    }

    /// The embedding of the residue field of the image of a place in that of the place.
    pub fn residue_map(&self, place: &Place) -> Embedding {
        self.locate(place).1
    }

    /// The places above a place of the target, in order, with their ramification indices.
    pub fn fibre(&self, place: &Place) -> Vec<(Place, usize)> {
        let (source, ring) = (self.source(), self.source().field().polys());
        let with_index = |w: Place| (w.clone(), w.ramification_index());
        let mut fibre: Vec<(Place, usize)> = match (&self.0.substitution.parameter, place.prime()) {
            (None, None) => source.places_at_infinity().into_iter().map(with_index).collect(),
            (None, Some(prime)) => {
                let factors = ring.factor(&self.constants().map_poly(prime));
                factors.iter().flat_map(|(prime, _)| source.fibre(Some(prime))).map(with_index).collect()
            }
            (Some(t), prime) => {
                let zeros =
                    |prime: &Poly| source.zeros(&self.pullback(&self.target().polynomial(prime.clone())));
                let divisor = prime.map_or_else(|| source.poles(t), zeros);
                divisor.iter().map(|(w, n)| (w.clone(), n as usize)).collect()
            }
        };
        if self.target().fibre(place.prime()).len() > 1 {
            fibre.retain(|(w, _)| place.embedding_at(&self.map_place(w)).is_some());
        }
        fibre.iter_mut().for_each(|(_, e)| *e /= place.ramification_index());
        fibre.sort();
        fibre
    }

    /// The pull-back of a divisor on the target.
    pub fn pullback_divisor(&self, divisor: &Divisor) -> Divisor {
        let above = |(place, n)| self.fibre(place).into_iter().map(move |(w, e)| (w, n * e as i64));
        divisor.iter().flat_map(above).collect()
    }

    /// The different, which is the ramification divisor of the Riemann-Hurwitz formula.
    ///
    /// # Errors
    /// If the map is inseparable.
    pub fn different(&self) -> Result<Divisor> {
        let source = self.source();
        let Some(t) = &self.0.substitution.parameter else {
            return Ok(source.different() - self.pullback_divisor(&self.target().different()));
        };
        let slope = Some(source.derivative(t)).filter(|slope| !slope.is_zero()).ok_or(Error::Inseparable)?;
        Ok(source.divisor(&slope) + source.canonical_divisor()
            - self.pullback_divisor(&self.target().canonical_divisor()))
    }
}

impl Curve {
    /// The places with the same prime as a point.
    fn places_near(&self, point: &Point) -> Vec<Place> {
        self.fibre(
            point.below.t.as_ref().map(|t| residue::minimal_polynomial(&point.below.constants, t)).as_ref(),
        )
    }

    /// The place at which a point lies.
    pub(crate) fn place_of(&self, point: &Point) -> Place {
        match &self.places_near(point)[..] {
            [only] => only.clone(),
            _ => self.locate(point).0,
        }
    }

    /// The place at which a point lies, and the embedding of its residue field that gives the point.
    pub(crate) fn locate(&self, point: &Point) -> (Place, Embedding) {
        let found = self
            .places_near(point)
            .into_iter()
            .find_map(|place| Some((place.clone(), place.embedding_at(point)?)));
        found.expect("every point lies at a place")
    }
}

impl PartialEq for Morphism {
    fn eq(&self, other: &Self) -> bool {
        let constant = |map: &Self| map.constants().map(&map.target().field().generator());
        Arc::ptr_eq(&self.0, &other.0)
            || (self.source() == other.source()
                && self.target() == other.target()
                && constant(self) == constant(other)
                && self.0.substitution.parameter == other.0.substitution.parameter
                && self.0.basis == other.0.basis)
    }
}

impl Eq for Morphism {}

impl fmt::Debug for Morphism {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Morphism({:?} -> {:?})", self.source(), self.target())
    }
}
