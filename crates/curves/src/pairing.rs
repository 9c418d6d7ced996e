//! Tame symbols and the Weil pairing.

use std::collections::BTreeSet;

use ff::Element;

use crate::error::{Error, Result};
use crate::{Curve, Divisor, Function, Place};

impl Curve {
    /// The tame symbol of two functions at a place: the norm to the constants of the value of
    /// `(-1)^(ab) f^b / g^a`, where `a` and `b` are the orders of `f` and `g`.
    ///
    /// # Panics
    /// If a function is zero.
    pub fn tame_symbol(&self, f: &Function, g: &Function, place: &Place) -> Element {
        self.root_of_symbol(1, f, g, place)
    }

    /// The canonical `n`-th root of the tame symbol, where `n` divides both orders.
    fn root_of_symbol(&self, n: i64, f: &Function, g: &Function, place: &Place) -> Element {
        let field = self.field();
        let [(a, f), (b, g)] = [f, g].map(|h| {
            let term = self.expand(h, place, 1);
            (term.valuation / n, place.residue_field().norm(&term.coefficients[0]))
        });
        let power = |c, e| field.pow_signed(c, e).expect("a leading term is not zero");
        let value = field.mul(&power(&f, b), &power(&g, -a));
        if [n, a, b, place.degree() as i64].iter().all(|k| k % 2 != 0) { field.neg(&value) } else { value }
    }

    /// The Weil pairing `H^1(U, mu_n) x H^1_c(U, mu_n) -> mu_n`, where `U` is the curve without the punctures.
    ///
    /// A class on the left is a pair `(D, f)` with `div f = n D` on `U`. A class on the right is a pair
    /// `(E, g)` with `div g = n E` and `g = 1` at the punctures. The value is `f(E) / g(D)` if the supports are
    /// disjoint, but they need not be. It lies in the constants: extend them to see all classes.
    ///
    /// # Errors
    /// If `n` is not positive and prime to the characteristic, or a pair is not of this form.
    pub fn weil_pairing(
        &self,
        n: u64,
        punctures: &[Place],
        (d, f): (&Divisor, &Function),
        (e, g): (&Divisor, &Function),
    ) -> Result<Element> {
        let field = self.field();
        let n = i64::try_from(n).ok().filter(|_| !n.is_multiple_of(field.characteristic()));
        let n = n.ok_or(Error::Invalid("the order of a pairing must be prime to the characteristic"))?;
        let removed: BTreeSet<&Place> = punctures.iter().collect();
        let is_pair = |divisor: &Divisor, h: &Function| {
            let matches = |actual: Divisor| {
                let mut places =
                    actual.support().chain(divisor.support()).filter(|place| !removed.contains(place));
                places
                    .all(|place| divisor.coefficient(place).checked_mul(n) == Some(actual.coefficient(place)))
            };
            !h.is_zero() && matches(self.divisor(h))
        };
        if !is_pair(d, f) || !is_pair(e, g) {
            return Err(Error::Invalid(
                "the divisor of a function is not n times the divisor paired with it",
            ));
        }
        if punctures.iter().any(|place| self.evaluate(g, place) != Some(place.field().one())) {
            return Err(Error::Invalid(
                "a class with compact support must have the value 1 at the punctures",
            ));
        }
        let support: BTreeSet<&Place> = d.support().chain(e.support()).collect();
        let symbols = support.difference(&removed).map(|place| self.root_of_symbol(n, f, g, place));
        Ok(symbols.fold(field.one(), |product, symbol| field.mul(&product, &symbol)))
    }
}
