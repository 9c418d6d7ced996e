//! Euclid's algorithm and its relatives.

use super::product::product_term;
use super::{Poly, Polys};
use crate::kernel::{Coefficients, Narrow};
use crate::products::{Products, with_products};
use crate::simd::Level;
use crate::{Element, Field};

/// Two consecutive remainders and their cofactors, each up to a unit, so that nothing is inverted.
struct Remainders<R: Products> {
    ring: R,
    r: [Vec<R::Factor>; 2],
    s: [Vec<R::Factor>; 2],
}

impl<R: Products> Remainders<R> {
    fn new(ring: R, f: &Poly, g: &Poly, cofactor: bool) -> Self {
        let s = [if cofactor { vec![ring.prepare(&Element::ONE)] } else { Vec::new() }, Vec::new()];
        Self { ring, r: [f, g].map(|f| ring.prepare_all(&f.0)), s }
    }

    /// Moves on by one remainder, and tells `scaled` each unit that it was multiplied by.
    fn advance(&mut self, mut scaled: impl FnMut(&R::Factor)) {
        let (ring, [f, g], [s, t]) = (self.ring, &mut self.r, &mut self.s);
        let lead = &g[g.len() - 1];
        let minus = ring.prepare(&ring.sub(&Element::ZERO, &ring.element(lead)));
        while f.len() >= g.len() {
            // Cancel the top two coefficients of f, or one if the degrees are equal.
            let (shift, top) = (f.len() - g.len(), &f[f.len() - 1]);
            let next = g.len().checked_sub(2).map(|i| (top, &g[i]));
            let low = if shift == 0 {
                Element::ZERO
            } else {
                ring.dot(next.into_iter().chain([(&minus, &f[f.len() - 2])]))
            };
            let weights = [ring.dot([(lead, lead)].into_iter()), ring.dot([(top, &minus)].into_iter()), low];
            let weights = weights.map(|weight| ring.prepare(&weight));
            update(ring, f, g, &weights, shift, f.len() - 1 - shift.min(1));
            update(
                ring,
                s,
                t,
                &weights,
                shift,
                if t.is_empty() { s.len() } else { s.len().max(t.len() + shift) },
            );
            scaled(&weights[0]);
        }
        self.r.swap(0, 1);
        self.s.swap(0, 1);
    }

    fn last(mut self) -> [Poly; 2] {
        while self.r[1].len() > 1 {
            self.advance(|_| {});
        }
        let last = self.r[1].len();
        [&self.r[last], &self.s[last]].map(|f| Poly::new(f.iter().map(|c| self.ring.element(c)).collect()))
    }

    fn resultant(mut self, field: &Field) -> Element {
        let ring = self.ring;
        // A unit that scales a remainder modulo g is raised to deg g. Spreading that power over
        // the later drops in degree takes one product for each.
        let (mut numerator, mut denominator, mut units) = (Element::ONE, Element::ONE, Element::ONE);
        while let Some(lead) = self.r[1].last().map(|lead| ring.element(lead)) {
            let [m, n] = [0, 1].map(|i| self.r[i].len() as u64 - 1);
            if n == 0 {
                return field
                    .div(&field.mul(&numerator, &field.pow(&lead, m)), &denominator)
                    .unwrap_or_default();
            }
            self.advance(|unit| units = ring.times(&units, unit));
            let r = self.r[1].len().saturating_sub(1) as u64;
            numerator = field.mul(&numerator, &field.pow(&lead, m - r));
            denominator = field.mul(&denominator, &field.pow(&units, n - r));
            if m & n & 1 == 1 {
                numerator = field.neg(&numerator);
            }
        }
        Element::ZERO
    }
}

/// Replaces `f` by a f + (b x + c) x^(shift - 1) g, which has at most `len` coefficients.
fn update<R: Products>(
    ring: R,
    f: &mut Vec<R::Factor>,
    g: &[R::Factor],
    [a, b, c]: &[R::Factor; 3],
    shift: usize,
    len: usize,
) {
    let zero = ring.prepare(&Element::ZERO);
    f.resize(len, zero.clone());
    let mut trimmed = 0;
    for (i, target) in f.iter_mut().enumerate() {
        let shifted = |i: usize| g.get(i.wrapping_sub(shift)).unwrap_or(&zero);
        let value = ring.dot([(a, &*target), (b, shifted(i)), (c, shifted(i + 1))].into_iter());
        if !value.is_zero() {
            trimmed = i + 1;
        }
        *target = ring.prepare(&value);
    }
    f.truncate(trimmed);
}

impl Polys<'_> {
    /// The monic greatest common divisor, or zero if both are zero.
    pub fn gcd(self, f: &Poly, g: &Poly) -> Poly {
        self.monic(&self.last_remainder(f, g, false)[0])
    }

    /// The monic gcd d, and s with s f = d modulo g.
    fn gcd_with_cofactor(self, f: &Poly, g: &Poly) -> (Poly, Poly) {
        let [d, s] = self.last_remainder(f, g, true);
        let unit = d.leading().and_then(|c| self.field.inv(c)).unwrap_or_default();
        (self.scale(&d, &unit), self.scale(&s, &unit))
    }

    /// A gcd d, and if wanted the least s with s f = d modulo g. Neither is monic.
    pub(super) fn last_remainder(self, f: &Poly, g: &Poly, cofactor: bool) -> [Poly; 2] {
        let shorter = f.len().min(g.len());
        if shorter > 0 && f.len() > g.len() + 4 {
            return self.last_remainder(&self.rem(f, g), g, cofactor);
        }
        if shorter > 0 && g.len() > f.len() + 4 && !cofactor {
            return self.last_remainder(f, &self.rem(g, f), cofactor);
        }
        let narrow = (self.field.degree() == 1 && shorter >= 12)
            .then(|| Narrow::new(self.field.p(), Level::best()))
            .flatten();
        match narrow {
            Some(narrow) if shorter < Narrow::HALF_GCD_FROM => {
                let [f, g] = [f, g].map(|f| Narrow::residues(&f.words()));
                narrow
                    .euclid(&f, &g, cofactor)
                    .map(|f| Poly(f.into_iter().map(|c| Element::from_word(c.into())).collect()))
            }
            _ if shorter >= self.half_gcd_threshold() => self.last_remainder_by_halves(f, g, cofactor),
            _ => with_products!(self.field, ring => Remainders::new(ring, f, g, cofactor).last()),
        }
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
        let (field, Some(m), Some(n)) = (self.field, f.degree(), g.degree()) else { return Element::ZERO };
        if m.abs_diff(n) > 4 && m.min(n) > 0 {
            // One true division is cheaper than scaling the longer polynomial at every step.
            let (short, long) = if m < n { (f, g) } else { (g, f) };
            let rest = self.rem(long, short);
            let scale = field.pow(&short.0[m.min(n)], (long.len() - rest.len()) as u64);
            let value = field.mul(&scale, &self.resultant(short, &rest));
            return if m > n && m & n & 1 == 1 { field.neg(&value) } else { value };
        }
        with_products!(self.field, ring => Remainders::new(ring, f, g, false).resultant(self.field))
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
