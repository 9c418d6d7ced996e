//! The points of a curve of genus 1, on a Weierstrass model in any characteristic.

use ff::{Element, Field, Matrix, Poly};
use rand::Rng;

use super::Jacobian;
use crate::algebra::fixed_rng;
use crate::{Curve, Divisor};

/// `y^2 + h(x) y = f(x)`, with `h` linear and `f` a monic cubic.
pub(super) struct Weierstrass {
    field: Field,
    h: Poly,
    f: Poly,
}

impl Weierstrass {
    /// From the relation between functions with a double and a triple pole at a rational point.
    pub(super) fn new(curve: &Curve) -> Self {
        let (field, ring) = (curve.field(), curve.field().polys());
        let origin = curve.places_of_degree(1).next().expect("a curve of genus 1 has a point");
        let [x, y] = [2, 3].map(|order| {
            let space = curve.riemann_roch_space(&(Divisor::from(origin.clone()) * order));
            let mut expansions = space.iter().map(|f| curve.expand(f, &origin, 7));
            Poly::new(
                expansions.find(|series| series.valuation == -order).expect("Riemann-Roch").coefficients,
            )
        });
        // u^6 times 1, x, x^2, x^3, y, xy and y^2, where u is the uniformiser.
        let monomials = [(0, 0), (1, 0), (2, 0), (3, 0), (0, 1), (1, 1), (0, 2)].map(|(i, j)| {
            ring.shift(&ring.mul(&ring.pow(&x, i), &ring.pow(&y, j)), (6 - 2 * i - 3 * j) as usize)
        });
        let relation = field
            .matrices()
            .kernel(&Matrix::from_fn(7, 7, |e, m| ring.coefficient(&monomials[m], e)))
            .remove(0);
        let c = |m: usize| field.div(&relation[m], &relation[6]).expect("the relation involves y^2");
        // Scaling x and y by the leading coefficient of the cubic makes it monic.
        let scaled = |m: usize, e: u64| field.mul(&c(m), &field.pow(&field.neg(&c(3)), e));
        let f = ring.sub(&ring.monomial(field.one(), 3), &Poly::new(vec![scaled(0, 2), scaled(1, 1), c(2)]));
        Self { field: field.clone(), h: Poly::new(vec![scaled(4, 1), c(5)]), f }
    }
}

impl Jacobian for Weierstrass {
    type Class = Option<(Element, Element)>;

    fn zero(&self) -> Self::Class {
        None
    }

    fn add(&self, p: &Self::Class, q: &Self::Class) -> Self::Class {
        let (Some((x1, y1)), Some((x2, y2))) = (p, q) else { return p.clone().or_else(|| q.clone()) };
        let (k, ring) = (&self.field, self.field.polys());
        let a1 = ring.coefficient(&self.h, 1);
        let slope = if x1 == x2 {
            let rise = k.sub(&ring.eval(&ring.derivative(&self.f), x1), &k.mul(&a1, y1));
            // The denominator vanishes exactly when the points are opposite.
            k.div(&rise, &k.add(&k.add(y1, y2), &ring.eval(&self.h, x1)))?
        } else {
            k.div(&k.sub(y2, y1), &k.sub(x2, x1))?
        };
        let x = k.sub(&k.mul(&slope, &k.add(&slope, &a1)), &k.add(&k.add(x1, x2), &self.f.coefficients()[2]));
        let y = k.sub(&k.mul(&slope, &k.sub(x1, &x)), &k.add(y1, &ring.eval(&self.h, &x)));
        Some((x, y))
    }

    fn random(&self, rng: &mut impl Rng) -> Self::Class {
        let (k, ring) = (&self.field, self.field.polys());
        (0..40).find_map(|_| {
            let x = k.random(rng);
            let fibre = Poly::new(vec![k.neg(&ring.eval(&self.f, &x)), ring.eval(&self.h, &x), k.one()]);
            Some((x, ring.any_root(&fibre)?))
        })
    }

    fn twist(&self) -> Option<Self> {
        let (k, ring) = (&self.field, self.field.polys());
        let (square, mut rng) = (ring.mul(&self.h, &self.h), fixed_rng());
        let mut elements = std::iter::repeat_with(|| k.random(&mut rng));
        let (h, f) = if k.characteristic() == 2 {
            (self.h.clone(), ring.add(&self.f, &ring.scale(&square, &elements.find(|a| k.trace(a) == 1)?)))
        } else {
            let d = elements.find(|a| k.nth_root(a, 2).is_none())?;
            let f = ring.add(&self.f, &ring.scale(&square, &k.inv(&k.integer(4))?));
            (
                Poly::zero(),
                Poly::new(
                    (0..4).map(|i| k.mul(&ring.coefficient(&f, i), &k.pow(&d, 3 - i as u64))).collect(),
                ),
            )
        };
        Some(Self { field: k.clone(), h, f })
    }

    fn extend(&self, k: usize) -> Option<Self> {
        let embedding = self.field.extension(k).ok()?;
        Some(Self {
            field: embedding.target().clone(),
            h: embedding.map_poly(&self.h),
            f: embedding.map_poly(&self.f),
        })
    }
}
