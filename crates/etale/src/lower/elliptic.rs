//! Elliptic curves over the function field of a curve.

use sheaves::EllipticCurve;

use super::{Builder, Chart};
use crate::error::At;
use crate::problem::{SupportSpec, Weierstrass};
use crate::{Error, Result};

impl Builder<'_> {
    pub(super) fn family(&self, chart: &Chart, equation: &Weierstrass) -> Result<EllipticCurve> {
        let [a1, a2, a3, a4, a6] = equation.coefficients.each_ref().map(|a| chart.function(a, self.limits));
        EllipticCurve::new(&chart.curve, [a1?, a2?, a3?, a4?, a6?]).at(&equation.span)
    }

    /// The generic fibre of `[surface]`.
    pub(crate) fn surface(&mut self) -> Result<EllipticCurve> {
        let (problem, space) = (self.problem, self.space(0)?);
        let missing = || Error::invalid("the problem has no surface: give `coefficients` under `[surface]`");
        let equation = problem.surface.as_ref().ok_or_else(missing)?;
        if !space.scheme.removed().is_empty() || !space.scheme.singular_points().is_empty() {
            let message =
                "the base of a surface is a smooth projective curve: it has no removed or glued points";
            return Err(problem.curves[0].span.invalid(message));
        }
        if problem.arithmetic || matches!(problem.support, SupportSpec::In(_)) {
            return Err(Error::invalid("a surface takes neither `arithmetic` nor a support in points"));
        }
        self.family(&space.chart, equation)
    }
}
