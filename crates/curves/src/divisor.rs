//! Divisors, and the divisors of functions and of `dt`.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use ff::Poly;
use num_integer::Integer;

use crate::algebra::{rows, series};
use crate::{Curve, Function, Place};

/// A finite sum of places of one curve with integer coefficients.
///
/// Build one from a [`Place`], by collecting pairs `(place, coefficient)`, or with `+`, `-` and `* i64`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Divisor(BTreeMap<Place, i64>);

impl Divisor {
    /// The empty sum.
    pub fn zero() -> Self {
        Self::default()
    }

    /// Whether this is the empty sum.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether no coefficient is negative.
    pub fn is_effective(&self) -> bool {
        self.0.values().all(|&n| n > 0)
    }

    /// The degree over the constants.
    pub fn degree(&self) -> i64 {
        self.iter().map(|(place, n)| n * place.degree() as i64).sum()
    }

    /// The coefficient of a place.
    pub fn coefficient(&self, place: &Place) -> i64 {
        self.0.get(place).copied().unwrap_or(0)
    }

    /// The places with their non-zero coefficients, in order.
    pub fn iter(&self) -> impl Iterator<Item = (&Place, i64)> {
        self.0.iter().map(|(place, &n)| (place, n))
    }

    /// The places with non-zero coefficients, in order.
    pub fn support(&self) -> impl Iterator<Item = &Place> {
        self.0.keys()
    }

    /// The terms with positive coefficients.
    pub fn positive_part(&self) -> Self {
        self.iter().map(|(place, n)| (place.clone(), n.max(0))).collect()
    }

    fn add_term(&mut self, place: Place, n: i64) {
        match self.coefficient(&place) + n {
            0 => self.0.remove(&place),
            sum => self.0.insert(place, sum),
        };
    }
}

impl From<Place> for Divisor {
    fn from(place: Place) -> Self {
        Self(BTreeMap::from([(place, 1)]))
    }
}

impl FromIterator<(Place, i64)> for Divisor {
    fn from_iter<I: IntoIterator<Item = (Place, i64)>>(terms: I) -> Self {
        let mut sum = Self::zero();
        terms.into_iter().for_each(|(place, n)| sum.add_term(place, n));
        sum
    }
}

impl Mul<i64> for &Divisor {
    type Output = Divisor;

    fn mul(self, factor: i64) -> Divisor {
        self.iter().map(|(place, n)| (place.clone(), n * factor)).collect()
    }
}

impl Mul<i64> for Divisor {
    type Output = Divisor;

    fn mul(self, factor: i64) -> Divisor {
        &self * factor
    }
}

impl Neg for &Divisor {
    type Output = Divisor;

    fn neg(self) -> Divisor {
        self * -1
    }
}

impl Neg for Divisor {
    type Output = Divisor;

    fn neg(self) -> Divisor {
        -&self
    }
}

macro_rules! additive {
    ($Op:ident $op:ident, $Assign:ident $assign:ident, $sign:expr) => {
        impl $Assign<&Divisor> for Divisor {
            fn $assign(&mut self, other: &Divisor) {
                other.iter().for_each(|(place, n)| self.add_term(place.clone(), n.saturating_mul($sign)));
            }
        }

        impl<D: std::borrow::Borrow<Divisor>> $Op<D> for Divisor {
            type Output = Divisor;

            fn $op(mut self, other: D) -> Divisor {
                self.$assign(other.borrow());
                self
            }
        }

        impl<D: std::borrow::Borrow<Divisor>> $Op<D> for &Divisor {
            type Output = Divisor;

            fn $op(self, other: D) -> Divisor {
                self.clone().$op(other)
            }
        }
    };
}

additive!(Add add, AddAssign add_assign, 1);
additive!(Sub sub, SubAssign sub_assign, -1);

impl Curve {
    /// The divisor of a function.
    ///
    /// # Panics
    /// If `f` is zero.
    pub fn divisor(&self, f: &Function) -> Divisor {
        self.divisor_above(f, [f.denominator(), &self.zero_locus(f)])
    }

    /// The zeros of a function, with their orders.
    ///
    /// # Panics
    /// If `f` is zero.
    pub fn zeros(&self, f: &Function) -> Divisor {
        self.divisor_above(f, [&self.zero_locus(f)]).positive_part()
    }

    /// The poles of a function, with their orders: an effective divisor, and zero for a constant.
    pub fn poles(&self, f: &Function) -> Divisor {
        (-self.divisor_above(f, [f.denominator()])).positive_part()
    }

    /// The places at which all the functions vanish, in order; `None` if they are all zero.
    pub fn common_zeros(&self, functions: &[Function]) -> Option<Vec<Place>> {
        let functions: Vec<&Function> = functions.iter().filter(|f| !f.is_zero()).collect();
        let loci: Vec<Poly> = functions.iter().map(|f| self.zero_locus(f)).collect();
        let locus = Some(rows::content(self.field(), &loci)).filter(|locus| !locus.is_zero())?;
        let mut places = self.places_dividing([&locus]);
        places.retain(|place| functions.iter().all(|f| self.evaluate(f, place).is_some_and(|a| a.is_zero())));
        places.sort();
        Some(places)
    }

    /// A polynomial in `t` that vanishes at the finite zeros of `f`.
    fn zero_locus(&self, f: &Function) -> Poly {
        assert!(!f.is_zero(), "the zero function has no divisor");
        let (field, content) = (self.field(), rows::content(self.field(), f.numerators()));
        if f.is_rational() {
            return content;
        }
        let primitive: Vec<Poly> =
            f.numerators().iter().map(|c| rows::quotient(field, c, &content)).collect();
        field.polys().mul(&content, &self.order().norm(&primitive))
    }

    /// The poles of `t` and the zeros of some polynomials in `t`.
    pub(crate) fn places_dividing<'a>(&self, polynomials: impl IntoIterator<Item = &'a Poly>) -> Vec<Place> {
        let factors = polynomials.into_iter().flat_map(|f| self.field().polys().factor(f));
        let primes: BTreeSet<Option<Poly>> = factors.map(|(prime, _)| Some(prime)).chain([None]).collect();
        primes.iter().flat_map(|prime| self.fibre(prime.as_ref())).collect()
    }

    fn divisor_above<'a>(&self, f: &Function, polynomials: impl IntoIterator<Item = &'a Poly>) -> Divisor {
        let term = |place| self.valuation(f, &place).map(|v| (place, v));
        self.places_dividing(polynomials).into_iter().filter_map(term).collect()
    }

    /// The different of `t`.
    pub(crate) fn different(&self) -> Divisor {
        let exponent = |place: &Place| {
            let e = place.ramification_index();
            if !(e as u64).is_multiple_of(self.field().characteristic()) {
                return e - 1;
            }
            let slope = |k: usize| place.field().polys().derivative(&place.expansion(e << k).abscissa);
            (1..).find_map(|k| series::order(&slope(k))).expect("the parameter is separating")
        };
        let places = self.places_dividing([&self.discriminant()]);
        places.into_iter().map(|place| (place.clone(), exponent(&place) as i64)).collect()
    }

    /// The divisor of the differential `dt`.
    pub fn canonical_divisor(&self) -> Divisor {
        self.different() - self.poles(&self.parameter()) * 2
    }

    /// A divisor of degree 1: a rational point if there is one. It exists by F. K. Schmidt's theorem.
    pub fn divisor_of_degree_one(&self) -> Divisor {
        let mut divisor = Divisor::zero();
        for k in 1.. {
            let degree = divisor.degree();
            if degree == 1 {
                break;
            }
            let bezout = degree.extended_gcd(&k);
            if let Some(place) =
                (bezout.gcd != degree).then(|| self.places_of_degree(k as usize).next()).flatten()
            {
                divisor = divisor * bezout.x + Divisor::from(place) * bezout.y;
            }
        }
        divisor
    }
}
