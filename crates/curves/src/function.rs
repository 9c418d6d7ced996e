//! Rational functions on a curve and their arithmetic.

use ff::{Element, Field, Poly};

use crate::Curve;
use crate::algebra::rows::{self, RowSum};
use crate::algebra::{popov, series};

/// A rational function on a [`Curve`], as plain data: the curve does the arithmetic.
///
/// It is `(a_0 w_0 + ... + a_(d-1) w_(d-1)) / b` for polynomials in `t` and the basis `w` of the curve.
/// The form is unique, so equal functions compare equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Function {
    numerators: Vec<Poly>,
    denominator: Poly,
}

impl Function {
    /// Brings a fraction to lowest terms.
    pub(crate) fn new(field: &Field, mut numerators: Vec<Poly>, mut denominator: Poly) -> Self {
        let ring = field.polys();
        if denominator.degree() == Some(0) && denominator.leading().is_some_and(|c| field.is_one(c)) {
            return Self { numerators, denominator };
        }
        let leading = denominator.leading().expect("the denominator is not zero").clone();
        let common = rows::content(field, std::iter::once(&denominator).chain(&numerators));
        let common = ring.scale(&common, &leading);
        if common != ring.one() {
            numerators.iter_mut().for_each(|c| *c = rows::quotient(field, c, &common));
            denominator = rows::quotient(field, &denominator, &common);
        }
        Self { numerators, denominator }
    }

    /// The polynomials `a_i`.
    pub fn numerators(&self) -> &[Poly] {
        &self.numerators
    }

    /// The monic polynomial `b`, which has no factor in common with all the `a_i`.
    pub fn denominator(&self) -> &Poly {
        &self.denominator
    }

    /// Whether this is the zero function.
    pub fn is_zero(&self) -> bool {
        self.numerators.iter().all(Poly::is_zero)
    }

    /// The product of a function that is not zero and `t^j`, for which no gcd is needed.
    pub(crate) fn shift(&self, field: &Field, j: usize) -> Self {
        let cancelled = series::order(&self.denominator).map_or(0, |k| k.min(j));
        let numerators = self.numerators.iter().map(|c| field.polys().shift(c, j - cancelled)).collect();
        Self { numerators, denominator: series::lower(&self.denominator, cancelled) }
    }

    /// Whether it lies in `F(t)`.
    pub(crate) fn is_rational(&self) -> bool {
        self.numerators[1..].iter().all(Poly::is_zero)
    }
}

impl Curve {
    /// The function `sum numerators[i] w_i / denominator`.
    ///
    /// # Panics
    /// If the denominator is zero, or the number of numerators is not the degree of the curve.
    pub fn function(&self, numerators: Vec<Poly>, denominator: Poly) -> Function {
        assert_eq!(numerators.len(), self.degree(), "one numerator for each element of the basis");
        Function::new(self.field(), numerators, denominator)
    }

    /// A polynomial in the parameter `t`.
    pub fn polynomial(&self, f: Poly) -> Function {
        self.integral(rows::single(self.degree(), 0, f))
    }

    pub(crate) fn integral(&self, numerators: Vec<Poly>) -> Function {
        Function { numerators, denominator: self.field().polys().one() }
    }

    /// The function 0.
    pub fn zero(&self) -> Function {
        self.polynomial(Poly::zero())
    }

    /// The function 1.
    pub fn one(&self) -> Function {
        self.polynomial(self.field().polys().one())
    }

    /// A constant function.
    pub fn constant(&self, a: &Element) -> Function {
        self.polynomial(self.field().polys().constant(a.clone()))
    }

    /// The value of `f`, if it is constant.
    pub fn as_constant(&self, f: &Function) -> Option<Element> {
        let constant = f.is_rational() && rows::degree(&f.numerators[0]) + rows::degree(&f.denominator) == 0;
        constant.then(|| self.field().polys().coefficient(&f.numerators[0], 0))
    }

    /// The sum `f + g`.
    pub fn add(&self, f: &Function, g: &Function) -> Function {
        let ring = self.field().polys();
        if f.denominator == g.denominator {
            let numerators = f.numerators.iter().zip(&g.numerators).map(|(a, b)| ring.add(a, b)).collect();
            return self.function(numerators, f.denominator.clone());
        }
        self.combination([(&ring.one(), f), (&ring.one(), g)])
    }

    /// The difference `f - g`.
    pub fn sub(&self, f: &Function, g: &Function) -> Function {
        self.add(f, &self.neg(g))
    }

    /// The negative `-f`.
    pub fn neg(&self, f: &Function) -> Function {
        let numerators = f.numerators.iter().map(|a| self.field().polys().neg(a)).collect();
        Function { numerators, denominator: f.denominator.clone() }
    }

    /// The product of `f` and a constant.
    pub fn scale(&self, f: &Function, a: &Element) -> Function {
        if a.is_zero() {
            return self.zero();
        }
        let numerators = f.numerators.iter().map(|c| self.field().polys().scale(c, a)).collect();
        Function { numerators, denominator: f.denominator.clone() }
    }

    /// The product `f g`.
    pub fn mul(&self, f: &Function, g: &Function) -> Function {
        let denominator = self.field().polys().mul(&f.denominator, &g.denominator);
        self.function(self.order().mul(&f.numerators, &g.numerators), denominator)
    }

    /// The products of `f` with each of `others`, through one multiplication matrix.
    pub(crate) fn mul_all(&self, f: &Function, others: &[Function]) -> Vec<Function> {
        let (field, matrix) = (self.field(), self.order().multiplication(&f.numerators));
        let product = |g: &Function| {
            let denominator = field.polys().mul(&f.denominator, &g.denominator);
            self.function(rows::combine(field, &g.numerators, &matrix), denominator)
        };
        others.iter().map(product).collect()
    }

    /// The inverse of `f`, or `None` for zero.
    pub fn inv(&self, f: &Function) -> Option<Function> {
        self.div(&self.one(), f)
    }

    /// The quotient `f / g`, or `None` if `g` is zero.
    pub fn div(&self, f: &Function, g: &Function) -> Option<Function> {
        let field = self.field();
        let (numerators, denominator) = match &g.numerators[..] {
            _ if g.is_zero() => return None,
            [a, ..] if g.is_rational() => (f.numerators.clone(), a.clone()),
            _ => popov::solve(field, self.order().multiplication(&g.numerators), f.numerators.clone())?,
        };
        let numerators = rows::scale(field, &numerators, &g.denominator);
        Some(self.function(numerators, field.polys().mul(&denominator, &f.denominator)))
    }

    /// A power of `f`, or `None` for a negative power of zero.
    pub fn pow(&self, f: &Function, exponent: i64) -> Option<Function> {
        let base = if exponent < 0 { self.inv(f)? } else { f.clone() };
        let exponent = exponent.unsigned_abs();
        Some((0..u64::BITS - exponent.leading_zeros()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, &base) } else { square }
        }))
    }

    /// The value at `f` of a polynomial whose coefficients are functions, constant term first.
    pub fn substitute(&self, polynomial: &[Function], f: &Function) -> Function {
        polynomial.iter().rev().fold(self.zero(), |sum, c| self.add(&self.mul(&sum, f), c))
    }

    /// The trace of `f` down to `F(t)`, as a numerator and a monic denominator in lowest terms.
    pub fn trace(&self, f: &Function) -> (Poly, Poly) {
        let mut sum = RowSum::new(self.field(), 1);
        f.numerators.iter().zip(self.order().traces()).for_each(|(a, trace)| sum.add(0, a, &trace));
        let mut trace = Function::new(self.field(), sum.take(), f.denominator.clone());
        (trace.numerators.swap_remove(0), trace.denominator)
    }

    /// The norm of `f` down to `F(t)`, as a numerator and a monic denominator in lowest terms.
    pub fn norm(&self, f: &Function) -> (Poly, Poly) {
        let denominator = self.field().polys().pow(&f.denominator, self.degree() as u64);
        let mut norm = Function::new(self.field(), vec![self.order().norm(&f.numerators)], denominator);
        (norm.numerators.swap_remove(0), norm.denominator)
    }

    /// The derivative `df / dt`.
    pub fn derivative(&self, f: &Function) -> Function {
        let (field, ring, order) = (self.field(), self.field().polys(), self.order());
        // The matrix of a' differs from the derivative of the matrix of a by a commutator with the
        // latter, so the two have the same trace against every w_j.
        let mut traces = RowSum::new(field, self.degree());
        for (k, row) in order.multiplication(&f.numerators).iter().enumerate() {
            for (l, entry) in row.iter().map(|c| ring.derivative(c)).enumerate().filter(|(_, c)| !c.is_zero())
            {
                for j in 0..self.degree() {
                    if let Ok(at) = order.product(j, l).binary_search_by_key(&k, |(index, _)| *index) {
                        traces.add(j, &entry, &order.product(j, l)[at].1);
                    }
                }
            }
        }
        let (numerators, denominator) =
            popov::solve(field, order.trace_form(), traces.take()).expect("the parameter is separating");
        let slope = ring.neg(&ring.derivative(&f.denominator));
        let sum = self.combination([(&ring.one(), &self.function(numerators, denominator)), (&slope, f)]);
        self.function(sum.numerators, ring.mul(&sum.denominator, &f.denominator))
    }

    /// The function whose `p`-th power is `f`, if there is one.
    pub(crate) fn pth_root(&self, f: &Function) -> Option<Function> {
        if !self.derivative(f).is_zero() {
            return None;
        }
        let (field, p) = (self.field(), self.field().characteristic());
        if let Some(c) = self.as_constant(f) {
            return Some(self.constant(&field.frobenius(&c, -1)));
        }
        // The w_i^p are a basis too, and the coordinates of a p-th power in it lie in F(t^p).
        let powers =
            self.basis().iter().map(|w| Some(self.pow(w, p as i64)?.numerators)).collect::<Option<_>>()?;
        let (numerators, denominator) = popov::solve(field, powers, f.numerators.clone())?;
        let power = self.function(numerators, field.polys().mul(&denominator, &f.denominator));
        let root = |a: &Poly| {
            Poly::new(a.coefficients().iter().step_by(p as usize).map(|c| field.frobenius(c, -1)).collect())
        };
        Some(self.function(power.numerators.iter().map(root).collect(), root(&power.denominator)))
    }

    /// A linear combination with coefficients in `F[t]`.
    pub(crate) fn combination<'a>(
        &self,
        terms: impl IntoIterator<Item = (&'a Poly, &'a Function)>,
    ) -> Function {
        let (field, ring) = (self.field(), self.field().polys());
        let terms: Vec<_> = terms.into_iter().filter(|(c, _)| !c.is_zero()).collect();
        let denominator = self.common_denominator(terms.iter().map(|(_, f)| *f));
        let mut sum = RowSum::new(field, self.degree());
        for (c, f) in terms {
            if f.denominator == denominator {
                sum.add_row(c, &f.numerators);
            } else {
                sum.add_row(
                    &ring.mul(c, &rows::quotient(field, &denominator, &f.denominator)),
                    &f.numerators,
                );
            }
        }
        self.function(sum.take(), denominator)
    }

    pub(crate) fn common_denominator<'a>(&self, functions: impl IntoIterator<Item = &'a Function>) -> Poly {
        let ring = self.field().polys();
        let lcm =
            |lcm: Poly, f: &Function| if f.denominator == lcm { lcm } else { ring.lcm(&lcm, &f.denominator) };
        functions.into_iter().fold(ring.one(), lcm)
    }

    /// The numerators of the functions over their least common denominator, and that denominator.
    pub(crate) fn clear_denominators(&self, functions: &[Function]) -> (Vec<Vec<Poly>>, Poly) {
        let (field, common) = (self.field(), self.common_denominator(functions));
        let clear =
            |f: &Function| rows::scale(field, &f.numerators, &rows::quotient(field, &common, &f.denominator));
        (functions.iter().map(clear).collect(), common)
    }
}
