//! Euclid's algorithm and its relatives.

use super::product::product_term;
use crate::products::{Products, with_products};
use crate::{Element, Field, Poly, Polys};

impl Polys<'_> {
    /// The monic greatest common divisor, or zero if both are zero.
    pub fn gcd(self, f: &Poly, g: &Poly) -> Poly {
        let (mut f, mut g) = (f.clone(), g.clone());
        while !g.is_zero() {
            f = self.rem(&f, &g);
            std::mem::swap(&mut f, &mut g);
        }
        self.monic(&f)
    }

    /// The monic gcd d, and s with s f = d modulo g.
    fn gcd_with_cofactor(self, f: &Poly, g: &Poly) -> (Poly, Poly) {
        let (mut r, mut s) = ((f.clone(), g.clone()), (self.one(), Poly::zero()));
        while !r.1.is_zero() {
            let (quotient, remainder) = self.div_rem(&r.0, &r.1);
            let next = self.sub(&s.0, &self.mul(&quotient, &s.1));
            (r, s) = ((r.1, remainder), (s.1, next));
        }
        let unit = r.0.leading().and_then(|c| self.field.inv(c)).unwrap_or_default();
        (self.scale(&r.0, &unit), self.scale(&s.0, &unit))
    }

    /// (d, s, t) with d = s f + t g the [`gcd`](Self::gcd), and s and t of least degree.
    pub fn xgcd(self, f: &Poly, g: &Poly) -> (Poly, Poly, Poly) {
        let (d, s) = self.gcd_with_cofactor(f, g);
        let t = self.div_exact(&self.sub(&d, &self.mul(&s, f)), g).unwrap_or_default();
        (d, s, t)
    }

    /// The monic least common multiple, or zero if either is zero.
    pub fn lcm(self, f: &Poly, g: &Poly) -> Poly {
        self.monic(&self.mul(f, &self.div_exact(g, &self.gcd(f, g)).unwrap_or_default()))
    }

    /// The inverse of `f` modulo `m`, or `None` if they have a common factor.
    pub fn inv_mod(self, f: &Poly, m: &Poly) -> Option<Poly> {
        let (d, s) = self.gcd_with_cofactor(f, m);
        (d.len() == 1).then_some(s)
    }

    /// The resultant: lc(f)^deg(g) times the product of `g` over the roots of `f`.
    /// It is zero if either is zero.
    pub fn resultant(self, f: &Poly, g: &Poly) -> Element {
        let field = self.field;
        let (mut f, mut g, mut result) = (f.clone(), g.clone(), Element::ONE);
        while let (Some(m), Some(n)) = (f.degree(), g.degree()) {
            if n == 0 {
                return field.mul(&result, &field.pow(&g.0[0], m as u64));
            }
            let r = self.rem(&f, &g);
            result = field.mul(&result, &field.pow(&g.0[n], (f.len() - r.len()) as u64));
            if m & n & 1 == 1 {
                result = field.neg(&result);
            }
            (f, g) = (g, r);
        }
        Element::ZERO
    }

    /// The monic c of least degree with sum_i c_i s_(n+i) = 0 wherever the sum is defined.
    /// Twice as many terms as its degree determine it.
    pub fn berlekamp_massey(self, sequence: &[Element]) -> Poly {
        with_products!(self.field, ring => recurrence(ring, self.field, sequence))
    }
}

/// Berlekamp and Massey's algorithm without divisions: connection polynomials are kept up to a unit.
fn recurrence<R: Products>(ring: R, field: &Field, sequence: &[Element]) -> Poly {
    let sequence = ring.prepare_all(sequence);
    let one = ring.prepare(&Element::ONE);
    let (mut current, mut previous) = (vec![one.clone()], vec![one.clone()]);
    let (mut previous_error, mut length, mut gap) = (one, 0, 0);
    for n in 0..sequence.len() {
        gap += 1;
        let error = product_term(ring, &current, &sequence, n);
        if error.is_zero() {
            continue;
        }
        let minus_error = ring.prepare(&field.neg(&error));
        let corrected = (0..current.len().max(previous.len() + gap)).map(|i| {
            let kept = current.get(i).map(|c| (c, &previous_error));
            let correction = i.checked_sub(gap).and_then(|i| previous.get(i)).map(|c| (c, &minus_error));
            ring.prepare(&ring.dot(kept.into_iter().chain(correction)))
        });
        let corrected = corrected.collect();
        let replaced = std::mem::replace(&mut current, corrected);
        if 2 * length <= n {
            (previous, previous_error, length, gap) = (replaced, ring.prepare(&error), n + 1 - length, 0);
        }
    }
    let connection = Poly::new(current.iter().map(|c| ring.element(c)).collect());
    field.polys().monic(&field.polys().reverse(&connection, length + 1))
}
