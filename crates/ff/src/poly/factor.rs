//! Factors and roots of polynomials.

use super::split::Frobenius;
use super::{Poly, Polys};
use crate::Element;

impl Polys<'_> {
    /// Monic, squarefree, coprime g with multiplicities e, such that `f` is a constant times the
    /// product of the g^e. Sorted by e, which is different for each. Empty for a constant or zero.
    pub fn squarefree_factors(self, f: &Poly) -> Vec<(Poly, usize)> {
        let mut factors = Vec::new();
        let (mut f, mut scale) = (self.monic(f), 1usize);
        while f.len() > 1 {
            let mut repeated = self.gcd(&f, &self.derivative(&f));
            // The factors whose multiplicity is prime to p and at least e.
            let (mut radical, mut e) = (self.div_rem(&f, &repeated).0, 1);
            while radical.len() > 1 {
                let next = self.gcd(&radical, &repeated);
                if next.len() < radical.len() {
                    factors.push((self.div_rem(&radical, &next).0, e * scale));
                }
                (repeated, radical, e) = (self.div_rem(&repeated, &next).0, next, e + 1);
            }
            // What is left is a p-th power.
            let p = usize::try_from(self.field.characteristic()).unwrap_or(usize::MAX);
            f = Poly(repeated.0.iter().step_by(p).map(|c| self.field.frobenius(c, -1)).collect());
            scale = scale.saturating_mul(p);
        }
        factors.sort_by_key(|&(_, e)| e);
        factors
    }

    /// The monic irreducible factors with their multiplicities, sorted. Empty for a constant or zero.
    pub fn factor(self, f: &Poly) -> Vec<(Poly, usize)> {
        let mut factors = Vec::new();
        for (mut g, e) in self.squarefree_factors(f) {
            if g.len() > 2 {
                let frobenius = Frobenius::new(self, &g);
                let (mut power, mut d) = (frobenius.x_to_the_q().clone(), 1);
                while 2 * d < g.len() {
                    if d > 1 {
                        power = frobenius.q_th_power(&power);
                    }
                    let part = self.gcd(&g, &self.sub(&power, &self.x()));
                    if part.len() > 1 {
                        g = self.div_rem(&g, &part).0;
                        factors.extend(frobenius.split(part, d, true).into_iter().map(|h| (h, e)));
                    }
                    d += 1;
                }
            }
            if g.len() > 1 {
                factors.push((g, e));
            }
        }
        factors.sort();
        factors
    }

    /// Whether `f` is irreducible. Constants are not.
    pub fn is_irreducible(self, f: &Poly) -> bool {
        if f.len() <= 2 {
            return f.len() == 2;
        }
        let f = self.monic(f);
        if let Some(ring) = self.packed_quotient(&f) {
            return ring.is_field();
        }
        let frobenius = Frobenius::new(self, &f);
        let mut power = frobenius.x_to_the_q().clone();
        (1..=(f.len() - 1) / 2).all(|d| {
            if d > 1 {
                power = frobenius.q_th_power(&power);
            }
            self.gcd(&f, &self.sub(&power, &self.x())).len() == 1
        })
    }

    /// The distinct roots in the field, sorted. Empty for a constant or zero.
    pub fn roots(self, f: &Poly) -> Vec<Element> {
        let mut roots = self.find_roots(f, true);
        roots.sort();
        roots
    }

    /// One root in the field, the same on every run. `None` if [`roots`](Self::roots) is empty.
    pub fn any_root(self, f: &Poly) -> Option<Element> {
        self.find_roots(f, false).pop()
    }

    fn find_roots(self, f: &Poly, all: bool) -> Vec<Element> {
        let f = self.monic(f);
        let linear = match f.len() {
            0 | 1 => Vec::new(),
            2 => vec![f],
            _ => {
                let frobenius = Frobenius::new(self, &f);
                let split = self.gcd(&f, &self.sub(frobenius.x_to_the_q(), &self.x()));
                if split.len() == 1 { Vec::new() } else { frobenius.split(split, 1, all) }
            }
        };
        linear.iter().map(|g| self.field.neg(&g.0[0])).collect()
    }
}
