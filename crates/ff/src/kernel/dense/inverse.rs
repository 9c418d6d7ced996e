//! Inverses: by norms down a tower of quadratic extensions, then by Euclid's algorithm.

use super::Dense;
use crate::kernel::{Coefficients, Kernel};
use crate::{Element, Poly, Prepared};

impl<C: Coefficients> Dense<C> {
    pub(super) fn invert_by_euclid(&self, a: &[C::Residue]) -> Option<Element> {
        if self.k >= C::HALF_GCD_FROM {
            let [a, m] = [a, &self.modulus]
                .map(|f| Poly::new(f.iter().map(|&c| Element::from_word(c.into())).collect()));
            return Some(self.pack(&self.base.polys().inv_mod(&a, &m)?.words()));
        }
        let [gcd, cofactor] = self.coefficients.euclid(a, &self.modulus, true);
        let [unit] = gcd[..] else { return None };
        Some(self.build(&Element::ZERO, |inverse| {
            inverse[..cofactor.len()].copy_from_slice(&cofactor);
            self.coefficients.combine(inverse, self.coefficients.p().inv(unit.into()), &[]);
        }))
    }

    pub(super) fn half(&self) -> Option<&Self> {
        let half = self.half.get_or_init(|| {
            let is_even = self.modulus.iter().skip(1).step_by(2).all(|&c| c.into() == 0);
            (is_even && self.k >= C::HALVING_FROM).then(|| {
                let modulus: Vec<u64> =
                    self.modulus[..=self.k].iter().step_by(2).map(|&c| c.into()).collect();
                Box::new(Self::new(self.coefficients, &self.base, &modulus))
            })
        });
        half.as_deref()
    }

    /// 1/(x + t y) = (x - t y)/(x^2 - t^2 y^2), where x and y are polynomials in t^2.
    pub(super) fn invert_by_norm(&self, half: &Self, a: &[C::Residue]) -> Option<Element> {
        let pairs = &a.as_chunks::<2>().0[..half.k];
        let part =
            |i: usize, part: &mut [C::Residue]| part.iter_mut().zip(pairs).for_each(|(c, pair)| *c = pair[i]);
        let [x, y] = [0, 1].map(|i| half.build(&Element::ZERO, |residues| part(i, residues)));
        let minus_y = half.sub(&Element::ZERO, &y);
        let shifted = half.reduced(|product| {
            product.fill(C::Residue::default());
            part(1, &mut product[1..]);
        });
        let prepare = |element| Prepared { spectrum: half.spectrum(&element), element };
        let [x, minus_y, shifted] = [x, minus_y, shifted].map(prepare);
        let inverse = prepare(half.inv(&half.dot(&[(&x, &x), (&minus_y, &shifted)]))?);
        Some(self.build(&Element::ZERO, |residues| {
            for (i, factor) in [x, minus_y].iter().enumerate() {
                match Self::view(&half.dot(&[(factor, &inverse)])) {
                    Ok(part) => residues
                        .as_chunks_mut::<2>()
                        .0
                        .iter_mut()
                        .zip(part)
                        .for_each(|(pair, &c)| pair[i] = c),
                    Err(c) => residues[i] = C::residue(c),
                }
            }
        }))
    }
}
