//! Applying f(φ)/n to a class, for a polynomial f of huge degree that n divides in Z[φ].
//!
//! The endomorphism (φ^k - 1)/n maps J(F_(q^k)) onto J[n], so it turns random classes into uniformly random torsion.
//! Written out, it has coefficients of k log q bits. But T^j = r_j + n E_j with r_j small, and the class E_j(φ) P
//! obeys a doubling formula in j with small coefficients. So it takes O(log k) short steps, and q enters only once,
//! through the coefficients of the characteristic polynomial.

use num_bigint::BigInt;

use super::integer_poly::IntegerPoly;
use super::spectrum::Factorisation;
use crate::Result;
use crate::error::certify;
use crate::jacobian::{Class, Jacobian, Planes};

/// The odd multiples of a class and their conjugates, on which polynomials in φ are evaluated.
struct Orbit {
    width: u32,
    /// `conjugates[i][j]` is (2j + 1) φ^i of the class.
    conjugates: Vec<Vec<Class>>,
}

impl Orbit {
    fn new(jacobian: &Jacobian, class: &Class, width: u32, degree: usize) -> Result<Self> {
        let mut conjugates = vec![jacobian.odd_multiples(class, width)?];
        for i in 0..degree {
            conjugates.push(conjugates[i].iter().map(|multiple| jacobian.frobenius(multiple, 1)).collect());
        }
        Ok(Self { width, conjugates })
    }

    /// With the window that suits the given polynomials, to be evaluated `uses` times.
    fn suiting(jacobian: &Jacobian, class: &Class, polynomials: &[&IntegerPoly], uses: u64) -> Result<Self> {
        let sizes = || polynomials.iter().flat_map(|f| f.coefficients()).map(BigInt::bits);
        let degree = polynomials.iter().map(|f| f.degree()).max().unwrap_or(0);
        let additions = |width: u32| {
            // A conjugate costs about a tenth of an addition.
            let table = (1u64 << (width - 2)) * (10 + degree as u64) / 10 - u64::from(width == 2);
            table + uses * sizes().map(|bits| (bits + 1).div_ceil(u64::from(width) + 1)).sum::<u64>()
        };
        Self::new(jacobian, class, (2..8).min_by_key(|&width| additions(width)).unwrap_or(2), degree)
    }

    fn push(&self, polynomial: &IntegerPoly, sum: &mut Planes<Class>) {
        for (i, c) in polynomial.coefficients().iter().enumerate() {
            sum.push_windowed(c, self.width, |j| self.conjugates[i][j].clone());
        }
    }

    fn evaluate(&self, jacobian: &Jacobian, polynomial: &IntegerPoly) -> Result<Class> {
        let mut sum = Planes::new();
        self.push(polynomial, &mut sum);
        sum.total(jacobian)
    }
}

/// A polynomial f in the form f(φ) B = residue(φ) B + n quotient, where B is the base of a [`Quotients`].
#[derive(Clone)]
struct Split {
    residue: IntegerPoly,
    quotient: Option<Class>,
}

/// The classes (f cofactor)(φ)/n P, for one class P.
pub(super) struct Quotients<'a> {
    jacobian: &'a Jacobian,
    factorisation: &'a Factorisation,
    /// B = cofactor(φ) P.
    base: Orbit,
    /// C = -carry(φ) P, so that factor(φ) B = n C.
    carried: Orbit,
}

impl<'a> Quotients<'a> {
    pub(super) fn new(
        jacobian: &'a Jacobian,
        factorisation: &'a Factorisation,
        class: &Class,
    ) -> Result<Self> {
        let Factorisation { n, factor, cofactor, carry } = factorisation;
        let orbit = Orbit::suiting(jacobian, class, &[cofactor, carry], 1)?;
        let steps = u64::from(jacobian.field().degree().ilog2() + 1);
        let tabulate = |polynomial: &IntegerPoly, length: usize| {
            let typical = IntegerPoly::new(vec![BigInt::from(n.value / 3 + 1); length]);
            Orbit::suiting(jacobian, &orbit.evaluate(jacobian, polynomial)?, &[&typical], steps)
        };
        let degree = factor.degree();
        let (base, carried) =
            rayon::join(|| tabulate(cofactor, 2 * degree + 1), || tabulate(&carry.map(|c| -c), degree + 1));
        Ok(Self { jacobian, factorisation, base: base?, carried: carried? })
    }

    /// The class for f = T^k - 1.
    pub(super) fn of_frobenius_minus_one(&self, k: usize) -> Result<Class> {
        self.exact(self.power(k)?, &IntegerPoly::one())
    }

    /// The class for f = (T^k - 1)/(T^a - 1).
    pub(super) fn of_norm(&self, a: usize, k: usize) -> Result<Class> {
        let (step, count) = (self.power(a)?, k / a);
        let (mut sum, mut power, mut j) = (self.power(0)?, step.clone(), a);
        for bit in (0..count.ilog2()).rev() {
            sum = self.add(&sum, &self.times_power(&sum, &power, j, 0)?)?;
            (power, j) = (self.times_power(&power, &power, j, 0)?, 2 * j);
            if count >> bit & 1 == 1 {
                sum = self.add(&sum, &power)?;
                (power, j) = (self.times_power(&power, &step, a, 0)?, j + a);
            }
        }
        self.exact(sum, &IntegerPoly::default())
    }

    fn exact(&self, split: Split, residue: &IntegerPoly) -> Result<Class> {
        certify(split.residue == *residue, "n does not divide a polynomial in Frobenius")?;
        Ok(split.quotient.unwrap_or_else(|| self.jacobian.zero()))
    }

    fn power(&self, j: usize) -> Result<Split> {
        if j <= self.factorisation.factor.degree() {
            return self.reduce(&IntegerPoly::monomial(j), Planes::new());
        }
        let half = self.power(j / 2)?;
        self.times_power(&half, &half, j / 2, j % 2)
    }

    /// f T^(j + shift), from f and from T^j.
    fn times_power(&self, f: &Split, power: &Split, j: usize, shift: usize) -> Result<Split> {
        let residue = f.residue.mul(&IntegerPoly::monomial(shift));
        let mut quotient = Planes::new();
        if let Some(class) = &f.quotient {
            quotient.push(&1.into(), &self.jacobian.frobenius(class, (j + shift) as i64));
        }
        if let Some(class) = &power.quotient {
            Orbit::suiting(self.jacobian, class, &[&residue], 1)?.push(&residue, &mut quotient);
        }
        self.reduce(&residue.mul(&power.residue), quotient)
    }

    fn add(&self, left: &Split, right: &Split) -> Result<Split> {
        let mut quotient = Planes::new();
        left.quotient.iter().chain(&right.quotient).for_each(|class| quotient.push(&1.into(), class));
        self.reduce(&left.residue.add(&right.residue), quotient)
    }

    /// Writes f = residue + factor * s + n * e with small coefficients, and adds s(φ) C + e(φ) B to the quotient.
    fn reduce(&self, f: &IntegerPoly, mut quotient: Planes<Class>) -> Result<Split> {
        let (factor, n) = (&self.factorisation.factor, BigInt::from(self.factorisation.n.value));
        let (s, residue) = f.div_rem(factor);
        let (s, residue) = (s.centred(&n), residue.centred(&n));
        self.carried.push(&s, &mut quotient);
        self.base.push(&f.sub(&residue).sub(&factor.mul(&s)).map(|c| c / &n), &mut quotient);
        Ok(Split { residue, quotient: quotient.total_if_any(self.jacobian)? })
    }
}
