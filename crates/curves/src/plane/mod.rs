//! Plane curves and their smooth models.

mod equation;
mod singularities;

use std::fmt;
use std::sync::Arc;

use ff::{Embedding, Field, Poly};

pub use singularities::{Branch, Singularity};

use crate::algebra::rows;
use crate::error::{Error, MAX_GENUS, Result, check_degree, check_limit};
use crate::maps::extension::Extension;
use crate::{Curve, Function, Morphism, Place};

/// A geometrically irreducible curve `f(x, y) = 0` in the plane, with its smooth projective model.
#[derive(Clone)]
pub struct PlaneCurve {
    equation: Vec<Poly>,
    /// The function field over that of the line of the parameter.
    extension: Arc<Extension>,
    /// Whether the parameter is `y`.
    swapped: bool,
    x: Function,
    y: Function,
}

impl PlaneCurve {
    /// The curve `sum equation[j](x) y^j = 0`. A power of an equation gives the same curve.
    ///
    /// The parameter of the smooth model is `x`, unless that is not separating, or `y` is separating and
    /// has smaller degree.
    ///
    /// # Errors
    /// If the equation is constant, or has two distinct factors over the algebraic closure, or the curve is
    /// past [`MAX_DEGREE`](crate::MAX_DEGREE) or [`MAX_GENUS`].
    pub fn new(field: &Field, equation: &[Poly]) -> Result<Self> {
        let in_y = equation.iter().rposition(|c| !c.is_zero()).unwrap_or(0);
        let in_x = equation.iter().map(rows::degree).max().unwrap_or(0);
        if in_x + in_y == 0 {
            return Err(Error::ConstantEquation);
        }
        check_limit("the degree of the equation", in_x.max(in_y), MAX_GENUS)?;
        check_degree(in_x.min(in_y))?;
        let equation = equation::primitive_root(field, &equation[..=in_y])?;
        let transposed = equation::transpose(field, &equation);
        let separable = |f: &[Poly]| equation::derivative(field, f).iter().any(|c| !c.is_zero());
        let swapped = !separable(&equation) || (transposed.len() < equation.len() && separable(&transposed));
        let polynomial = if swapped { &transposed } else { &equation };
        if rows::content(field, polynomial).degree() != Some(0) {
            return Err(Error::Reducible);
        }
        let line = Curve::line(field);
        let polynomial: Vec<Function> = polynomial.iter().map(|c| line.polynomial(c.clone())).collect();
        let extension = Extension::new(&line, &polynomial)
            .map_err(|error| if error == Error::RepeatedRoots { Error::Reducible } else { error })?;
        let components = extension.morphism.constants().degree();
        if components > 1 {
            return Err(Error::GeometricallyReducible(components));
        }
        let (t, root) = (extension.morphism.source().parameter(), extension.root.clone());
        let (x, y) = if swapped { (root, t) } else { (t, root) };
        Ok(Self { equation, extension: Arc::new(extension), swapped, x, y })
    }

    /// The line `y = 0`.
    pub fn line(field: &Field) -> Self {
        Self::new(field, &[Poly::zero(), field.polys().one()]).expect("a line is irreducible")
    }

    /// The smooth projective model.
    pub fn curve(&self) -> &Curve {
        self.extension.morphism.source()
    }

    /// The coordinate `x`, as a function on the smooth model.
    pub fn x(&self) -> &Function {
        &self.x
    }

    /// The coordinate `y`, as a function on the smooth model.
    pub fn y(&self) -> &Function {
        &self.y
    }

    /// The reduced equation, as the coefficients of the powers of `y`.
    pub fn equation(&self) -> &[Poly] {
        &self.equation
    }

    /// The places that lie off the affine plane, in order: the poles of `x` and of `y`.
    pub fn places_at_infinity(&self) -> Vec<Place> {
        (self.curve().poles(&self.x) + self.curve().poles(&self.y)).support().cloned().collect()
    }

    /// The map from `source` to the smooth model that pulls the coordinates back to `x` and `y`. It may be
    /// inseparable.
    ///
    /// # Errors
    /// If the functions are constant or do not satisfy the equation, or `source` has other constants.
    pub fn morphism(&self, source: &Curve, x: &Function, y: &Function) -> Result<Morphism> {
        if source.field() != self.curve().field() {
            return Err(Error::Invalid("the source and the target of the map have different constants"));
        }
        let (t, root) = if self.swapped { (y, x) } else { (x, y) };
        if source.as_constant(t).is_some() && source.as_constant(root).is_none() {
            return Err(Error::NotAMorphism);
        }
        let to_line = Morphism::to_line(
            source,
            self.extension.morphism.target(),
            &Embedding::identity(source.field()),
            t,
        )?;
        self.extension.lift(&to_line, root).ok_or(Error::NotAMorphism)
    }
}

impl fmt::Debug for PlaneCurve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ring = self.curve().field().polys();
        let coefficients: Vec<String> =
            self.equation.iter().map(|c| ring.display(c, "x").to_string()).collect();
        write!(f, "PlaneCurve({coefficients:?})")
    }
}
