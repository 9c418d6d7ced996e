//! Expressions: their syntax, their size, and their value in any ring.

mod lexer;
mod parser;
mod points;
#[cfg(test)]
mod tests;
mod vocabulary;

use std::ops::Range;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

pub(crate) use self::lexer::{is_invisible, is_minus};
use self::parser::Parser;
pub(crate) use self::points::{Condition, Points, Shape};
pub(crate) use self::vocabulary::{A, Vocabulary, X, Y};
use crate::Result;
use crate::limits::{self, DIGITS};
use crate::source::{Span, Text};

/// A ring of positive characteristic in which expressions are evaluated.
pub(crate) trait Ring {
    type Value: Clone;

    fn characteristic(&self) -> u64;
    /// The image of an integer below the characteristic.
    fn integer(&self, value: u64) -> Self::Value;
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn inv(&self, a: &Self::Value) -> Option<Self::Value>;

    fn neg(&self, a: &Self::Value) -> Self::Value {
        self.mul(&self.integer(self.characteristic() - 1), a)
    }

    fn pow(&self, a: &Self::Value, exponent: &BigUint) -> Self::Value {
        (0..exponent.bits()).rev().fold(self.integer(1), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(&square, a) } else { square }
        })
    }
}

/// The integers modulo a number.
pub(crate) struct Residues(pub(crate) u64);

impl Ring for Residues {
    type Value = u64;

    fn characteristic(&self) -> u64 {
        self.0
    }

    fn integer(&self, value: u64) -> u64 {
        value
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        (a + b) % self.0
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        (u128::from(*a) * u128::from(*b) % u128::from(self.0)) as u64
    }

    fn inv(&self, a: &u64) -> Option<u64> {
        BigUint::from(*a).modinv(&self.0.into())?.to_u64()
    }
}

/// Sums and products are flat, so that a long polynomial is not a deep tree.
#[derive(Clone, Debug)]
enum Node {
    Integer(BigInt),
    Residue(BigInt, BigInt),
    Variable(usize),
    /// The terms marked `true` are subtracted.
    Sum(Vec<(bool, Tree)>),
    /// The factors marked `true` divide.
    Product(Vec<(bool, Tree)>),
    Power(Box<Tree>, BigInt),
}

#[derive(Clone, Debug)]
struct Tree {
    node: Node,
    range: Range<usize>,
}

/// A parsed expression, with the text it came from.
#[derive(Clone, Debug)]
pub(crate) struct Expression {
    tree: Tree,
    text: Arc<Text>,
}

impl Expression {
    pub(crate) fn parse(text: &Text, vocabulary: &Vocabulary) -> Result<Self> {
        Self::read(text, vocabulary, |parser| parser.sum())
    }

    /// The difference of the two sides of an equation; a missing right side is zero.
    pub(crate) fn equation(text: &Text, vocabulary: &Vocabulary) -> Result<Self> {
        Self::read(text, vocabulary, |parser| parser.equation())
    }

    fn read(text: &Text, vocabulary: &Vocabulary, rule: fn(&mut Parser) -> Result<Tree>) -> Result<Self> {
        let mut parser = Parser::new(text, vocabulary.resolve(text)?);
        let tree = rule(&mut parser)?;
        parser.finish()?;
        Ok(Self { tree, text: Arc::new(text.clone()) })
    }

    pub(crate) fn text(&self) -> &str {
        &self.text.value
    }

    pub(crate) fn span(&self) -> &Span {
        &self.text.span
    }

    pub(crate) fn integer(&self) -> Result<BigInt> {
        self.tree.integer(&self.text)
    }

    /// A bound on the degree, in the variables that `counts`, of all that evaluation computes.
    pub(crate) fn degree(&self, counts: impl Fn(usize) -> bool) -> u64 {
        let (numerator, denominator) = self.tree.degrees(&counts);
        numerator.max(denominator)
    }

    /// The degree of every term in the variables other than `a`, if they all have the same.
    pub(crate) fn homogeneous_degree(&self) -> Option<i64> {
        self.tree.weight()?
    }

    /// The value when the variable of index `i` is `variables[i]`.
    pub(crate) fn evaluate<R: Ring>(&self, ring: &R, variables: &[R::Value]) -> Result<R::Value> {
        self.tree.evaluate(&self.text, ring, variables)
    }
}

impl Tree {
    /// Bounds on the degrees of the numerator and the denominator.
    fn degrees(&self, counts: &dyn Fn(usize) -> bool) -> (u64, u64) {
        let oriented = |(top, bottom), is_inverted| if is_inverted { (bottom, top) } else { (top, bottom) };
        match &self.node {
            Node::Integer(_) | Node::Residue(..) => (0, 0),
            Node::Variable(index) => (counts(*index).into(), 0),
            Node::Sum(terms) => terms.iter().fold((0, 0), |(a, b), (_, term)| {
                let (c, d) = term.degrees(counts);
                (a.saturating_add(d).max(c.saturating_add(b)), b.saturating_add(d))
            }),
            Node::Product(factors) => factors.iter().fold((0, 0), |(a, b), (divides, factor)| {
                let (c, d) = oriented(factor.degrees(counts), *divides);
                (a.saturating_add(c), b.saturating_add(d))
            }),
            Node::Power(base, exponent) => {
                let (a, b) = oriented(base.degrees(counts), exponent.is_negative());
                // The base is evaluated even when the exponent is zero.
                let e = exponent.magnitude().to_u64().unwrap_or(u64::MAX).max(1);
                (a.saturating_mul(e), b.saturating_mul(e))
            }
        }
    }

    /// `None` if not homogeneous, and `Some(None)` for a literal zero, which has every degree.
    fn weight(&self) -> Option<Option<i64>> {
        Some(match &self.node {
            Node::Integer(value) if value.is_zero() => None,
            Node::Integer(_) | Node::Residue(..) => Some(0),
            Node::Variable(index) => Some((*index != A).into()),
            Node::Sum(terms) => {
                let weights: Vec<_> = terms.iter().map(|(_, term)| term.weight()).collect::<Option<_>>()?;
                let first = weights.iter().flatten().next().copied();
                weights.iter().flatten().all(|&weight| Some(weight) == first).then_some(first)?
            }
            Node::Product(factors) => factors.iter().try_fold(Some(0i64), |total, (divides, factor)| {
                let sign = if *divides { -1 } else { 1 };
                Some(
                    total
                        .zip(factor.weight()?)
                        .map(|(total, w)| total.saturating_add(w.saturating_mul(sign))),
                )
            })?,
            Node::Power(base, exponent) => {
                base.weight()?.map(|weight| weight.saturating_mul(exponent.to_i64().unwrap_or(i64::MAX)))
            }
        })
    }

    fn integer(&self, text: &Text) -> Result<BigInt> {
        let place = || text.locate(self.range.clone());
        let fits =
            |bits: u64| match bits / 10 * 3 {
                digits if digits <= DIGITS as u64 => Ok(()),
                digits => Err(limits::exceeded(format!("this integer has {digits} digits or more"), DIGITS)
                    .at(&place())),
            };
        let refusal = || place().invalid("expected an integer");
        match &self.node {
            Node::Integer(value) => Ok(value.clone()),
            Node::Residue(..) | Node::Variable(_) => Err(refusal()),
            Node::Sum(terms) => terms.iter().try_fold(BigInt::ZERO, |sum, (is_negated, term)| {
                let term = term.integer(text)?;
                Ok(if *is_negated { sum - term } else { sum + term })
            }),
            Node::Product(factors) => {
                factors.iter().try_fold(BigInt::from(1), |product, (divides, factor)| {
                    match factor.integer(text)? {
                        factor if !divides => fits(product.bits() + factor.bits()).map(|()| product * factor),
                        factor if !factor.is_zero() && product.is_multiple_of(&factor) => {
                            Ok(product / factor)
                        }
                        _ => Err(refusal()),
                    }
                })
            }
            Node::Power(_, exponent) if exponent.is_negative() => Err(refusal()),
            Node::Power(base, exponent) => {
                let base = base.integer(text)?;
                fits(base.bits().saturating_sub(1).saturating_mul(exponent.to_u64().unwrap_or(u64::MAX)))?;
                Ok(num_traits::Pow::pow(base, exponent.magnitude()))
            }
        }
    }

    fn evaluate<R: Ring>(&self, text: &Text, ring: &R, variables: &[R::Value]) -> Result<R::Value> {
        let p = ring.characteristic();
        let invert = |tree: &Tree, value: R::Value| {
            ring.inv(&value).ok_or_else(|| {
                text.locate(tree.range.clone())
                    .invalid(format!("division by zero: this has no inverse modulo {p}"))
            })
        };
        match &self.node {
            Node::Residue(_, modulus) if *modulus != p.into() => {
                Err(text.locate(self.range.clone()).invalid(format!("expected a residue modulo {p}")))
            }
            Node::Integer(value) | Node::Residue(value, _) => {
                Ok(ring.integer(value.mod_floor(&p.into()).to_u64().expect("a residue is below its modulus")))
            }
            Node::Variable(index) => Ok(variables[*index].clone()),
            Node::Sum(terms) => terms.iter().try_fold(ring.integer(0), |sum, (is_negated, term)| {
                let value = term.evaluate(text, ring, variables)?;
                Ok(ring.add(&sum, &if *is_negated { ring.neg(&value) } else { value }))
            }),
            Node::Product(factors) => {
                factors.iter().try_fold(ring.integer(1), |product, (divides, factor)| {
                    let value = factor.evaluate(text, ring, variables)?;
                    Ok(ring.mul(&product, &if *divides { invert(factor, value)? } else { value }))
                })
            }
            Node::Power(base, exponent) => {
                let value = base.evaluate(text, ring, variables)?;
                let value = if exponent.is_negative() { invert(base, value)? } else { value };
                Ok(ring.pow(&value, exponent.magnitude()))
            }
        }
    }
}
