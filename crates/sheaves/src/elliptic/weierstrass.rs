//! Weierstrass equations in every characteristic: invariants, changes of coordinates, and the group law.
//!
//! The formulas are those of J. H. Silverman, *The arithmetic of elliptic curves*, sections III.1 and III.2.

use curves::{Curve, Function, Morphism, Place};
use ff::Embedding;

use super::polynomial::{Polynomial, Ring};

/// An equation over a function field. One over a finite field has constant coefficients on a line.
#[derive(Clone)]
pub(super) struct Weierstrass {
    base: Curve,
    coefficients: [Function; 5],
}

/// The coordinates of a point, or `None` for the origin.
pub(super) type Point = Option<[Function; 2]>;

impl Weierstrass {
    pub(super) fn new(base: &Curve, coefficients: [Function; 5]) -> Self {
        Self { base: base.clone(), coefficients }
    }

    pub(super) fn base(&self) -> &Curve {
        &self.base
    }

    pub(super) fn ring(&self) -> Ring<'_> {
        Ring(&self.base)
    }

    /// `a1, a2, a3, a4, a6`.
    pub(super) fn coefficients(&self) -> &[Function; 5] {
        &self.coefficients
    }

    /// A sum of products, each with an integer factor.
    pub(super) fn form(&self, terms: &[(i64, &[&Function])]) -> Function {
        let base = &self.base;
        terms.iter().fold(base.zero(), |sum, (c, factors)| {
            let unit = base.constant(&base.field().integer(*c));
            base.add(&sum, &factors.iter().fold(unit, |product, f| base.mul(&product, f)))
        })
    }

    /// `b2, b4, b6, b8`.
    pub(super) fn b(&self) -> [Function; 4] {
        let [a1, a2, a3, a4, a6] = &self.coefficients;
        let b2 = self.form(&[(1, &[a1, a1]), (4, &[a2])]);
        let b8 = self.form(&[(1, &[&b2, a6]), (-1, &[a1, a3, a4]), (1, &[a2, a3, a3]), (-1, &[a4, a4])]);
        [b2, self.form(&[(2, &[a4]), (1, &[a1, a3])]), self.form(&[(1, &[a3, a3]), (4, &[a6])]), b8]
    }

    pub(super) fn discriminant(&self) -> Function {
        let [b2, b4, b6, b8] = &self.b();
        self.form(&[(-1, &[b2, b2, b8]), (-8, &[b4, b4, b4]), (-27, &[b6, b6]), (9, &[b2, b4, b6])])
    }

    pub(super) fn j_invariant(&self) -> Function {
        let [b2, b4, ..] = &self.b();
        let c4 = &self.form(&[(1, &[b2, b2]), (-24, &[b4])]);
        self.base.div(&self.form(&[(1, &[c4, c4, c4])]), &self.discriminant()).expect("the curve is smooth")
    }

    /// The equation in the coordinates `x - r` and `y - s (x - r) - t`.
    pub(super) fn translated(&self, r: &Function, s: &Function, t: &Function) -> Self {
        let [a1, a2, a3, a4, a6] = &self.coefficients;
        let moved_a3 = self.form(&[(1, &[a3]), (1, &[r, a1]), (2, &[t])]);
        let coefficients = [
            self.form(&[(1, &[a1]), (2, &[s])]),
            self.form(&[(1, &[a2]), (-1, &[s, a1]), (3, &[r]), (-1, &[s, s])]),
            moved_a3.clone(),
            self.form(&[(1, &[a4]), (2, &[r, a2]), (3, &[r, r]), (-1, &[t, a1]), (-1, &[s, &moved_a3])]),
            self.form(&[
                (1, &[a6]),
                (1, &[r, a4]),
                (1, &[r, r, a2]),
                (1, &[r, r, r]),
                (1, &[t, t]),
                (-1, &[t, &moved_a3]),
            ]),
        ];
        Self::new(&self.base, coefficients)
    }

    pub(super) fn pulled_back(&self, map: &Morphism) -> Self {
        Self::new(map.source(), self.coefficients.each_ref().map(|a| map.pullback(a)))
    }

    /// The equation over an extension of the residue field of a place, if it is smooth there as it stands.
    pub(super) fn reduced(&self, place: &Place, extension: &Embedding) -> Option<Self> {
        let line = Curve::line(extension.target());
        let value = |a| Some(line.constant(&extension.map(&self.base.evaluate(a, place)?)));
        let values: Vec<Function> = self.coefficients.iter().map(value).collect::<Option<_>>()?;
        Some(Self::new(&line, values.try_into().ok()?)).filter(|fibre| !fibre.discriminant().is_zero())
    }

    /// The monic quadratic polynomial whose roots are the ordinates above `x`.
    pub(super) fn ordinates(&self, x: &Function) -> Polynomial {
        let [a1, a2, a3, a4, a6] = &self.coefficients;
        let cubic = self.base.substitute(&[a6.clone(), a4.clone(), a2.clone(), self.base.one()], x);
        vec![self.base.neg(&cubic), self.form(&[(1, &[a1, x]), (1, &[a3])]), self.base.one()]
    }

    pub(super) fn add(&self, p: &Point, q: &Point) -> Point {
        let (Some([x1, y1]), Some([x2, y2])) = (p, q) else { return p.clone().or_else(|| q.clone()) };
        let (base, [a1, a2, a3, a4, _]) = (&self.base, &self.coefficients);
        let slope = &if x1 != x2 {
            base.div(&base.sub(y2, y1), &base.sub(x2, x1))?
        } else {
            // The denominator is zero exactly if the points are opposite.
            let rise = self.form(&[(3, &[x1, x1]), (2, &[a2, x1]), (1, &[a4]), (-1, &[a1, y1])]);
            base.div(&rise, &self.form(&[(1, &[y1]), (1, &[y2]), (1, &[a1, x1]), (1, &[a3])]))?
        };
        let x = self.form(&[(1, &[slope, slope]), (1, &[a1, slope]), (-1, &[a2]), (-1, &[x1]), (-1, &[x2])]);
        let y = self.form(&[(1, &[slope, &base.sub(x1, &x)]), (-1, &[y1]), (-1, &[a1, &x]), (-1, &[a3])]);
        Some([x, y])
    }

    /// The points `start + k step` for `k = 0, 1, ..`.
    pub(super) fn progression<'a>(
        &'a self,
        start: Point,
        step: &'a Point,
    ) -> impl Iterator<Item = Point> + 'a {
        let mut last: Option<Point> = None;
        std::iter::repeat_with(move || {
            last.insert(last.as_ref().map_or_else(|| start.clone(), |point| self.add(point, step))).clone()
        })
    }
}
