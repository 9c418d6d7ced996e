//! Cantor's algorithm in odd characteristic, on a model with two rational points at infinity.

use ff::{Field, Poly};
use rand::Rng;

use super::Jacobian;
use crate::algebra::fixed_rng;
use crate::algebra::rows::{degree, quotient};

/// `y^2 = f(x)`, with `f` of degree `2g + 2` and a square as its leading coefficient.
pub(super) struct Balanced {
    field: Field,
    f: Poly,
    /// The polynomial part of `y` at the point `∞+`. At `∞-` it is the opposite.
    root: Poly,
    genus: usize,
}

/// The zeros of `(u, y - v)`, plus `n ∞+`, plus the multiple `m ∞-` that makes the degree zero.
///
/// Each class has one such form with `n >= -⌈g/2⌉` and `m >= -⌊g/2⌋`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Mumford {
    u: Poly,
    v: Poly,
    n: i64,
}

impl Balanced {
    /// Moves a split fibre of `y^2 = f` to infinity. A tiny field may have none.
    pub(super) fn new(field: &Field, f: &Poly, genus: usize) -> Option<Self> {
        let (ring, mut rng) = (field.polys(), fixed_rng());
        let moved = (0..64).map(|_| {
            let shift = Poly::new(vec![field.random(&mut rng), field.one()]);
            ring.reverse(&ring.compose(f, &shift), 2 * genus + 3)
        });
        let mut models = [f.clone()].into_iter().chain(moved).filter(|f| degree(f) == 2 * genus + 2);
        let (leading, f) = models.find_map(|f| Some((field.nth_root(f.leading()?, 2)?, f)))?;
        let weight = field.inv(&field.add(&leading, &leading))?;
        let root = (0..=genus).rev().fold(ring.monomial(leading, genus + 1), |root, i| {
            let excess = ring.coefficient(&ring.sub(&f, &ring.mul(&root, &root)), genus + 1 + i);
            ring.add(&root, &ring.monomial(field.mul(&excess, &weight), i))
        });
        Some(Self { field: field.clone(), f, root, genus })
    }

    fn reduce(&self, Mumford { mut u, mut v, mut n }: Mumford) -> Mumford {
        let (ring, g) = (self.field.polys(), self.genus as i64);
        loop {
            let size = degree(&u) as i64;
            let too_low = n < -((g + 1) / 2);
            if !too_low && size + n <= g / 2 {
                return Mumford { u, v, n };
            }
            // Subtract the divisor of y - w, with w = v mod u chosen to be close to y at one infinite point.
            let w = if size > g + 1 {
                v
            } else {
                let near = if too_low { ring.neg(&self.root) } else { self.root.clone() };
                ring.add(&near, &ring.rem(&ring.sub(&v, &near), &u))
            };
            u = ring.monic(&quotient(&self.field, &ring.sub(&self.f, &ring.mul(&w, &w)), &u));
            v = ring.rem(&ring.neg(&w), &u);
            let next = degree(&u) as i64;
            n += ring.sub(&self.root, &w).degree().map_or(size + next - g - 1, |pole| pole as i64) - next;
        }
    }

    /// A square root of `f` modulo `u`, with luck: for a prime `u` with residue field of order `Q`, the
    /// `(Q - 1)/2`-th power of `r + y` is `±y / sqrt(f)` for half of all `r`.
    fn square_root(&self, u: &Poly, r: Poly) -> Option<Poly> {
        let ring = self.field.polys();
        let (f, exponent) = (ring.rem(&self.f, u), self.field.order().pow(degree(u) as u32) >> 1u8);
        let mul = |[a, b]: &[Poly; 2], [c, d]: &[Poly; 2]| {
            let even = ring.add(&ring.mul(a, c), &ring.mul(&ring.mul_mod(b, d, u), &f));
            [even, ring.add(&ring.mul(a, d), &ring.mul(b, c))].map(|part| ring.rem(&part, u))
        };
        let base = [r, ring.one()];
        let [_, odd] = (0..exponent.bits() - 1).rev().fold(base.clone(), |power, bit| {
            let square = mul(&power, &power);
            if exponent.bit(bit) { mul(&square, &base) } else { square }
        });
        ring.inv_mod(&odd, u).filter(|v| ring.mul_mod(v, v, u) == f)
    }
}

impl Jacobian for Balanced {
    type Class = Mumford;

    fn zero(&self) -> Mumford {
        Mumford { u: self.field.polys().one(), v: Poly::zero(), n: 0 }
    }

    fn add(&self, a: &Mumford, b: &Mumford) -> Mumford {
        let (field, ring) = (&self.field, self.field.polys());
        let (common, s, _) = ring.xgcd(&a.u, &b.u);
        let mut correction = ring.mul(&ring.mul(&s, &a.u), &ring.sub(&b.v, &a.v));
        let (mut u, mut n) = (ring.mul(&a.u, &b.u), a.n + b.n);
        if degree(&common) > 0 {
            // Each pair of opposite points that cancels is replaced by ∞+ + ∞-.
            let (pairs, c, d) = ring.xgcd(&common, &ring.add(&a.v, &b.v));
            let tangent = ring.mul(&d, &ring.sub(&self.f, &ring.mul(&a.v, &a.v)));
            correction = quotient(field, &ring.add(&ring.mul(&c, &correction), &tangent), &pairs);
            u = quotient(field, &u, &ring.mul(&pairs, &pairs));
            n += degree(&pairs) as i64;
        }
        self.reduce(Mumford { v: ring.rem(&ring.add(&a.v, &correction), &u), u, n })
    }

    fn random(&self, rng: &mut impl Rng) -> Mumford {
        let ring = self.field.polys();
        // Places of small degree are quick to find, and with the points at infinity give enough classes.
        let place = |attempt: usize| {
            let size = 1 + attempt % self.genus.min(3);
            let u = ring.add(&ring.monomial(self.field.one(), size), &ring.random(size - 1, rng));
            let v = ring.is_irreducible(&u).then(|| self.square_root(&u, ring.random(size - 1, rng)))??;
            Some(self.reduce(Mumford { u, v, n: rng.random_range(-2..2) }))
        };
        (0..200).filter_map(place).take(3).fold(self.zero(), |sum, x| self.add(&sum, &x))
    }

    fn twist(&self) -> Option<Self> {
        let mut rng = fixed_rng();
        let d = std::iter::repeat_with(|| self.field.random(&mut rng))
            .find(|a| self.field.nth_root(a, 2).is_none())?;
        Self::new(&self.field, &self.field.polys().scale(&self.f, &d), self.genus)
    }

    fn extend(&self, k: usize) -> Option<Self> {
        let embedding = self.field.extension(k).ok()?;
        Self::new(embedding.target(), &embedding.map_poly(&self.f), self.genus)
    }
}
