//! The rings in which expressions are evaluated.

use curves::{Curve, Function};
use ff::{Element, Field, Poly, Polys};

use crate::expression::Ring;

impl Ring for Field {
    type Value = Element;

    fn characteristic(&self) -> u64 {
        self.characteristic()
    }

    fn integer(&self, value: u64) -> Element {
        self.from_u64(value)
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        self.add(a, b)
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        self.mul(a, b)
    }

    fn inv(&self, a: &Element) -> Option<Element> {
        self.inv(a)
    }
}

impl Ring for Polys<'_> {
    type Value = Poly;

    fn characteristic(&self) -> u64 {
        self.field().characteristic()
    }

    fn integer(&self, value: u64) -> Poly {
        self.constant(self.field().from_u64(value))
    }

    fn add(&self, a: &Poly, b: &Poly) -> Poly {
        Polys::add(*self, a, b)
    }

    fn mul(&self, a: &Poly, b: &Poly) -> Poly {
        Polys::mul(*self, a, b)
    }

    fn inv(&self, a: &Poly) -> Option<Poly> {
        self.div_exact(&self.one(), Some(a).filter(|a| !a.is_zero())?)
    }
}

impl Ring for Curve {
    type Value = Function;

    fn characteristic(&self) -> u64 {
        self.field().characteristic()
    }

    fn integer(&self, value: u64) -> Function {
        self.constant(&self.field().from_u64(value))
    }

    fn add(&self, a: &Function, b: &Function) -> Function {
        self.add(a, b)
    }

    fn mul(&self, a: &Function, b: &Function) -> Function {
        self.mul(a, b)
    }

    fn inv(&self, a: &Function) -> Option<Function> {
        self.inv(a)
    }

    fn neg(&self, a: &Function) -> Function {
        self.neg(a)
    }
}

/// Rational functions in one more variable over the function field of a curve.
pub(super) struct Fractions<'a>(pub(super) &'a Curve);

/// Constant term first, without leading zeros.
type Coefficients = Vec<Function>;

/// In lowest terms with a monic denominator, so that clearing it adds no component to an equation.
#[derive(Clone)]
pub(super) struct Fraction {
    pub(super) numerator: Coefficients,
    denominator: Coefficients,
}

fn trimmed(mut f: Coefficients) -> Coefficients {
    f.truncate(f.iter().rposition(|c| !c.is_zero()).map_or(0, |i| i + 1));
    f
}

impl Fractions<'_> {
    pub(super) fn polynomial(&self, coefficients: Coefficients) -> Fraction {
        Fraction { numerator: trimmed(coefficients), denominator: vec![self.0.one()] }
    }

    /// Adds `c z^shift g` to `f`.
    fn add_multiple(&self, f: &mut Coefficients, c: &Function, shift: usize, g: &[Function]) {
        f.resize(f.len().max(shift + g.len()), self.0.zero());
        for (sum, term) in f[shift..].iter_mut().zip(g).filter(|(_, term)| !term.is_zero()) {
            *sum = self.0.add(sum, &self.0.mul(c, term));
        }
    }

    fn add_product(&self, mut sum: Coefficients, f: &[Function], g: &[Function]) -> Coefficients {
        for (i, c) in f.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            self.add_multiple(&mut sum, c, i, g);
        }
        trimmed(sum)
    }

    fn product(&self, f: &[Function], g: &[Function]) -> Coefficients {
        self.add_product(Vec::new(), f, g)
    }

    /// `f` divided by the leading coefficient of the non-zero `g`.
    fn over_leading(&self, f: &[Function], g: &[Function]) -> Coefficients {
        self.product(g.last().and_then(|c| self.0.inv(c)).as_slice(), f)
    }

    fn div_rem(&self, mut f: Coefficients, monic: &[Function]) -> (Coefficients, Coefficients) {
        let mut quotient = vec![self.0.zero(); (f.len() + 1).saturating_sub(monic.len())];
        for (i, c) in quotient.iter_mut().enumerate().rev() {
            *c = f[i + monic.len() - 1].clone();
            self.add_multiple(&mut f, &self.0.neg(c), i, monic);
        }
        (quotient, trimmed(f))
    }

    fn reduced(&self, numerator: Coefficients, denominator: Coefficients) -> Fraction {
        if denominator.len() == 1 {
            return Fraction { numerator, denominator };
        }
        let (mut gcd, mut rest) = (denominator.clone(), self.div_rem(numerator.clone(), &denominator).1);
        while !rest.is_empty() {
            let monic = self.over_leading(&rest, &rest);
            rest = self.div_rem(gcd, &monic).1;
            gcd = monic;
        }
        Fraction {
            numerator: self.div_rem(numerator, &gcd).0,
            denominator: self.div_rem(denominator, &gcd).0,
        }
    }
}

impl Ring for Fractions<'_> {
    type Value = Fraction;

    fn characteristic(&self) -> u64 {
        self.0.field().characteristic()
    }

    fn integer(&self, value: u64) -> Fraction {
        self.polynomial(vec![Ring::integer(self.0, value)])
    }

    fn add(&self, a: &Fraction, b: &Fraction) -> Fraction {
        let first = if b.denominator.len() == 1 {
            a.numerator.clone()
        } else {
            self.product(&a.numerator, &b.denominator)
        };
        self.reduced(
            self.add_product(first, &a.denominator, &b.numerator),
            self.product(&a.denominator, &b.denominator),
        )
    }

    fn mul(&self, a: &Fraction, b: &Fraction) -> Fraction {
        self.reduced(self.product(&a.numerator, &b.numerator), self.product(&a.denominator, &b.denominator))
    }

    fn inv(&self, a: &Fraction) -> Option<Fraction> {
        (!a.numerator.is_empty()).then(|| Fraction {
            numerator: self.over_leading(&a.denominator, &a.numerator),
            denominator: self.over_leading(&a.numerator, &a.numerator),
        })
    }
}
