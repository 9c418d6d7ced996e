//! Polynomials whose roots describe torsion points and the subgroups that they generate.

use curves::Function;

use super::polynomial::Polynomial;
use super::weierstrass::Weierstrass;

/// The division polynomials of an equation, as polynomials in `x` alone.
pub(super) struct Division<'a> {
    equation: &'a Weierstrass,
    /// The square of `psi_2`.
    cubic: Polynomial,
    /// `psi_k` for odd `k`, and `psi_k / psi_2` for even `k`.
    psi: Vec<Polynomial>,
}

impl<'a> Division<'a> {
    pub(super) fn new(equation: &'a Weierstrass) -> Self {
        let (ring, one, [b2, b4, b6, b8]) = (equation.ring(), &equation.base().one(), &equation.b());
        let linear = &equation.form(&[(1, &[b2, b8]), (-1, &[b4, b6])]);
        let constant = &equation.form(&[(1, &[b4, b8]), (-1, &[b6, b6])]);
        let psi = vec![
            Vec::new(),
            vec![one.clone()],
            vec![one.clone()],
            ring.of_multiples(&[(1, b8), (3, b6), (3, b4), (1, b2), (3, one)]),
            ring.of_multiples(&[(1, constant), (1, linear), (10, b8), (10, b6), (5, b4), (1, b2), (2, one)]),
        ];
        Self { equation, cubic: ring.of_multiples(&[(1, b6), (2, b4), (1, b2), (4, one)]), psi }
    }

    fn extend_to(&mut self, last: usize) {
        let ring = self.equation.ring();
        for k in self.psi.len()..=last {
            let (m, cubic) = (k / 2, &self.cubic);
            let [a, b, c, d, e] = [m - 2, m - 1, m, m + 1, m + 2].map(|i| &self.psi[i][..]);
            let next = match (k % 2, m % 2) {
                (0, _) => ring.mul(c, &ring.sub(&ring.product(&[e, b, b]), &ring.product(&[a, d, d]))),
                (_, 0) => ring.sub(&ring.product(&[cubic, cubic, e, c, c, c]), &ring.product(&[b, d, d, d])),
                _ => ring.sub(&ring.product(&[e, c, c, c]), &ring.product(&[cubic, cubic, b, d, d, d])),
            };
            self.psi.push(next);
        }
    }

    /// The monic polynomial whose roots are the abscissas of the points of prime order `l`.
    pub(super) fn abscissas(&mut self, l: usize) -> Polynomial {
        self.extend_to(l);
        self.equation.ring().monic(if l == 2 { &self.cubic } else { &self.psi[l] })
    }

    /// The abscissa of `k P` as a fraction in that of `P`.
    pub(super) fn multiplication(&mut self, k: usize) -> [Polynomial; 2] {
        self.extend_to(k + 1);
        let (ring, base, psi) = (self.equation.ring(), self.equation.base(), &self.psi);
        let mut parts = [ring.mul(&psi[k], &psi[k]), ring.mul(&psi[k - 1], &psi[k + 1])];
        parts[k % 2] = ring.mul(&parts[k % 2], &self.cubic);
        let [square, neighbours] = parts;
        [ring.sub(&ring.mul(&[base.zero(), base.one()], &square), &neighbours), square]
    }

    /// The monic polynomial with a root for each subgroup of odd prime order `l`: the sum of its `(l - 1) / 2`
    /// abscissas. It is `None` if two subgroups have the same sum.
    pub(super) fn subgroups(&mut self, l: usize) -> Option<Polynomial> {
        let (ring, base, modulus) = (self.equation.ring(), self.equation.base(), self.abscissas(l));
        let mul = |f: &[Function], g: &[Function]| ring.div_rem(&ring.mul(f, g), &modulus).1;
        let [mut sum, mut denominator] = self.multiplication(1);
        for [above, below] in (2..=l / 2).map(|k| self.multiplication(k)) {
            sum = ring.add(&mul(&sum, &below), &mul(&above, &denominator));
            denominator = mul(&denominator, &below);
        }

        // The minimal polynomial of the fraction is the first relation among its powers over one denominator.
        let powers = |f: &Polynomial| -> Vec<Polynomial> {
            std::iter::successors(Some(vec![base.one()]), |power| Some(mul(power, f))).take(l + 2).collect()
        };
        let (above, below) = (powers(&sum), powers(&denominator));
        let mut echelon: Vec<(Polynomial, Polynomial)> = Vec::new();
        for k in 0..=l + 1 {
            let mut row = mul(&above[k], &below[l + 1 - k]);
            let mut relation = [vec![base.zero(); k], vec![base.one()]].concat();
            while let Some((pivot, source)) = echelon.iter().find(|(pivot, _)| pivot.len() == row.len()) {
                let factor = row.last()?.clone();
                row = ring.sub(&row, &ring.scale(pivot, &factor));
                relation = ring.sub(&relation, &ring.scale(source, &factor));
            }
            let Some(leading) = row.last() else { return (k == l + 1).then_some(relation) };
            let unit = base.inv(leading)?;
            echelon.push((ring.scale(&row, &unit), ring.scale(&relation, &unit)));
        }
        None
    }
}
