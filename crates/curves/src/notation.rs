//! Writing functions, places and divisors in named generators.

use ff::Poly;

use crate::algebra::popov::{self, WeakPopov};
use crate::algebra::{residue, rows};
use crate::error::{Error, Result};
use crate::{Curve, Divisor, Function, Place};

/// Names for generators of a function field, in which its objects are written for a reader.
///
/// ```
/// use curves::{Notation, PlaneCurve};
///
/// let field = ff::Field::prime(7)?;
/// let equation = [&[-1, 0, 0, -1][..], &[], &[1]].map(|c| field.polys().from_integers(c));
/// let plane = PlaneCurve::new(&field, &equation)?;
/// let (curve, x, y) = (plane.curve(), plane.x(), plane.y());
/// let notation = Notation::new(curve, &[("x", x.clone()), ("y", y.clone())], "a")?;
/// assert_eq!(notation.function(&curve.div(x, y).unwrap()), "x*y/(x^3 + 1)");
/// assert_eq!(notation.divisor(&curve.divisor(x)), "[x = 0, y = 1] + [x = 0, y = 6] - 2*[1/x = 0]");
/// # Ok::<(), curves::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Notation {
    curve: Curve,
    constant: String,
    parameter: String,
    generators: Vec<(String, Function)>,
    /// A basis over `F(t)` of monomials in the generators; 1 has the empty name.
    monomials: Vec<(String, Function)>,
}

impl Notation {
    /// The notation in some named functions, with `constant` as the name of the generator of the constants.
    /// If the parameter of the curve is not among them, it is called `t`.
    ///
    /// # Errors
    /// If the functions and the parameter do not generate the function field over the constants.
    pub fn new(curve: &Curve, generators: &[(impl AsRef<str>, Function)], constant: &str) -> Result<Self> {
        let named = generators.iter().map(|(name, f)| (name.as_ref().to_owned(), f.clone()));
        let (parameters, generators): (Vec<_>, Vec<_>) = named.partition(|(_, f)| *f == curve.parameter());
        let mut span = WeakPopov::new(curve.field(), curve.basis_degrees());
        let mut monomials = vec![(String::new(), curve.one())];
        span.insert(curve.one().numerators().to_vec());
        for (name, generator) in &generators {
            let (earlier, mut power) = (monomials.clone(), curve.one());
            'powers: for exponent in 1.. {
                power = curve.mul(&power, generator);
                for (prefix, f) in &earlier {
                    let monomial = curve.mul(f, &power);
                    if monomials.len() == curve.degree()
                        || span.insert(monomial.numerators().to_vec()).is_some()
                    {
                        break 'powers;
                    }
                    let name = if exponent == 1 { name.clone() } else { format!("{name}^{exponent}") };
                    monomials
                        .push((if prefix.is_empty() { name } else { format!("{prefix}*{name}") }, monomial));
                }
            }
        }
        if monomials.len() < curve.degree() {
            return Err(Error::Invalid("the named functions do not generate the function field"));
        }
        let parameter = parameters.into_iter().next().map_or("t".to_owned(), |(name, _)| name);
        Ok(Self { curve: curve.clone(), constant: constant.to_owned(), parameter, generators, monomials })
    }

    /// A function, as a polynomial in the generators over a polynomial in the parameter.
    pub fn function(&self, f: &Function) -> String {
        let (field, ring) = (self.curve.field(), self.curve.field().polys());
        let basis = self.monomials.iter().map(|(_, m)| m.numerators().to_vec()).collect();
        let (numerators, denominator) =
            popov::solve(field, basis, f.numerators().to_vec()).expect("the monomials are a basis");
        let numerators =
            numerators.iter().zip(&self.monomials).map(|(c, (_, m))| ring.mul(c, m.denominator())).collect();
        let fraction = Function::new(field, numerators, ring.mul(&denominator, f.denominator()));
        let terms = fraction.numerators().iter().zip(&self.monomials).rev().filter(|(c, _)| !c.is_zero());
        let terms: Vec<String> =
            terms.map(|(c, (name, _))| product(self.polynomial(c, &self.parameter), name)).collect();
        match rows::degree(fraction.denominator()) {
            _ if terms.is_empty() => "0".to_owned(),
            0 => terms.join(" + "),
            _ => format!(
                "{}/{}",
                bracket(terms.join(" + ")),
                bracket(self.polynomial(fraction.denominator(), &self.parameter))
            ),
        }
    }

    /// A place, as equations separated by commas whose only common zero it is.
    pub fn place(&self, place: &Place) -> String {
        let (curve, constants) = (&self.curve, place.residue_field());
        let mut others = curve.fibre(place.prime());
        others.retain(|other| other != place);
        let mut equations = vec![self.equation(&self.parameter, place.prime())];
        let minimal = |f: &Function, place: &Place| {
            Some(residue::minimal_polynomial(place.residue_field(), &curve.evaluate(f, place)?))
        };
        for (name, f) in &self.generators {
            let (own, before) = (minimal(f, place), others.len());
            others.retain(|other| minimal(f, other) == own);
            // The coordinates of an affine rational point are shown even when the first ones determine it.
            if others.len() < before || (constants.degree() == 1 && place.prime().and(own.as_ref()).is_some())
            {
                equations.push(self.equation(name, own.as_ref()));
            }
        }
        if !others.is_empty() {
            for (f, bound) in curve.riemann_roch_module(&-Divisor::from(place.clone())) {
                let scale = curve.pow(&curve.parameter(), if place.prime().is_some() { 0 } else { bound });
                let (f, before) = (curve.mul(&f, &scale.expect("t is not zero")), others.len());
                others.retain(|other| curve.valuation(&f, other) > Some(0));
                equations.extend((others.len() < before).then(|| format!("{} = 0", self.function(&f))));
            }
        }
        equations.join(", ")
    }

    /// A divisor, as a sum of places in square brackets.
    pub fn divisor(&self, divisor: &Divisor) -> String {
        let mut text = String::new();
        for (place, n) in divisor.iter() {
            text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(n < 0)];
            text += &product(n.unsigned_abs().to_string(), &format!("[{}]", self.place(place)));
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }

    /// Says that a generator is a root of a polynomial, or infinite.
    fn equation(&self, name: &str, prime: Option<&Poly>) -> String {
        let field = self.curve.field();
        match prime.map(|prime| (prime, prime.coefficients())) {
            None => format!("1/{name} = 0"),
            Some((_, [c, _])) => format!("{name} = {}", field.display(&field.neg(c), &self.constant)),
            Some((prime, _)) => format!("{} = 0", self.polynomial(prime, name)),
        }
    }

    fn polynomial(&self, f: &Poly, name: &str) -> String {
        let power = |i: usize| match i {
            0 => String::new(),
            1 => name.to_owned(),
            _ => format!("{name}^{i}"),
        };
        let terms = f.coefficients().iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        terms
            .map(|(i, c)| product(self.curve.field().display(c, &self.constant), &power(i)))
            .collect::<Vec<_>>()
            .join(" + ")
    }
}

/// Puts a sum in brackets.
fn bracket(text: String) -> String {
    let mut depth = 0;
    let is_sum = text.chars().any(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && c == ' '
    });
    if is_sum { format!("({text})") } else { text }
}

fn product(coefficient: String, monomial: &str) -> String {
    match (coefficient.as_str(), monomial) {
        (_, "") => coefficient,
        ("1", _) => monomial.to_owned(),
        _ => format!("{}*{monomial}", bracket(coefficient)),
    }
}
