//! Euclid's algorithm in quasi-linear time: the top halves of two polynomials determine the first
//! half of their quotients.

use super::{Poly, Polys};

/// Below this length the steps are taken one by one.
const BASE_CASE: usize = 48;

/// A product of steps of Euclid's algorithm, as the rows of a 2 by 2 matrix.
type Steps = [[Poly; 2]; 2];

impl Polys<'_> {
    /// The number of coefficients from which halving beats single steps.
    pub(super) fn half_gcd_threshold(self) -> usize {
        match self.field.degree() {
            1 => 500,
            _ if self.field.table().is_some() => 6000,
            _ => 800,
        }
    }

    fn apply_steps(self, steps: &Steps, [f, g]: [&Poly; 2]) -> [Poly; 2] {
        steps.each_ref().map(|[a, b]| self.add(&self.mul(a, f), &self.mul(b, g)))
    }

    /// Takes one more step on `pair`, and records it.
    fn step(self, steps: &mut Steps, pair: &mut [Poly; 2]) {
        let (quotient, remainder) = self.div_rem(&pair[0], &pair[1]);
        pair[0] = remainder;
        steps[0] = [0, 1].map(|j| self.sub(&steps[0][j], &self.mul(&quotient, &steps[1][j])));
        pair.swap(0, 1);
        steps.swap(0, 1);
    }

    /// The steps that the coefficients of `pair` from x^start on determine, applied to it.
    fn steps_from(self, pair: &mut [Poly; 2], start: usize) -> Steps {
        let mut top = pair.each_ref().map(|f| f.without_low(start));
        let steps = self.halve(&mut top);
        let low = self.apply_steps(&steps, pair.each_ref().map(|f| self.truncate(f, start)).each_ref());
        *pair = [0, 1].map(|i| self.add(&self.shift(&top[i], start), &low[i]));
        steps
    }

    /// Steps on from a pair whose first member is the longer, until the second has less than half
    /// that degree.
    fn halve(self, pair: &mut [Poly; 2]) -> Steps {
        let half = pair[0].len() / 2;
        if pair[0].len() < BASE_CASE || pair[1].len() <= half {
            let mut steps = [[self.one(), Poly::zero()], [Poly::zero(), self.one()]];
            while pair[1].len() > half {
                self.step(&mut steps, pair);
            }
            return steps;
        }
        let mut first = self.steps_from(pair, half);
        if pair[1].len() <= half {
            return first;
        }
        self.step(&mut first, pair);
        let second = self.steps_from(pair, 2 * half + 1 - pair[0].len());
        let [[a, c], [b, d]] = [0, 1].map(|j| self.apply_steps(&second, [&first[0][j], &first[1][j]]));
        [[a, b], [c, d]]
    }

    /// [`last_remainder`](Self::last_remainder) of two non-zero polynomials, by halving them first.
    pub(super) fn last_remainder_by_halves(self, f: &Poly, g: &Poly, cofactor: bool) -> [Poly; 2] {
        let mut pair = [g.clone(), self.rem(f, g)];
        let steps = self.halve(&mut pair);
        if pair[1].is_zero() {
            return [pair[0].clone(), steps[0][1].clone()];
        }
        // One more step makes the pair shorter even if halving did nothing.
        let mut steps = steps;
        self.step(&mut steps, &mut pair);
        let [d, s] = self.last_remainder(&pair[0], &pair[1], cofactor);
        if !cofactor {
            return [d, s];
        }
        let t = self.div_exact(&self.sub(&d, &self.mul(&s, &pair[0])), &pair[1]).unwrap_or_default();
        [d, self.add(&self.mul(&s, &steps[0][1]), &self.mul(&t, &steps[1][1]))]
    }
}

#[cfg(test)]
mod tests {
    use crate::Field;

    #[test]
    fn halving_agrees_with_single_steps() {
        let mut rng = crate::fixed_rng();
        for (p, k) in [(2, 1), (3, 1), (65537, 1), (2, 2)] {
            let field = Field::with_degree(p, k).unwrap();
            let polys = field.polys();
            for degrees in [[300, 299, 5], [150, 331, 60], [400, 90, 3], [9, 9, 200]] {
                let [f, g, common] = degrees.map(|d| polys.random(d, &mut rng));
                let (f, g) = (polys.mul(&f, &common), polys.mul(&g, &common));
                let ([d, s], (gcd, cofactor, _)) =
                    (polys.last_remainder_by_halves(&f, &g, true), polys.xgcd(&f, &g));
                assert_eq!([&gcd, &cofactor].map(|f| polys.scale(f, d.leading().unwrap())), [d, s]);
            }
        }
    }
}
