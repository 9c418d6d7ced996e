//! Products of vectors of residues, and their reduction by the modulus.

use bytemuck::cast_slice;
use smallvec::SmallVec;

use super::Dense;
use crate::Element;
use crate::buffer::Buffer;
use crate::kernel::Coefficients;
use crate::prime::Sum;
use crate::simd::dispatch;

impl<C: Coefficients> Dense<C> {
    pub(super) fn product(&self, a: &[C::Residue], b: &[C::Residue]) -> Element {
        let Some(convolution) = self.convolution.as_ref().filter(|_| self.k >= C::FOURIER_FROM[1]) else {
            return self.schoolbook(&[[a, b]]);
        };
        let first = convolution.spectrum(a);
        let second = (!std::ptr::eq(a, b)).then(|| convolution.spectrum(b));
        self.reduced(|product| convolution.sum(&[(&first, second.as_ref().unwrap_or(&first))], product))
    }

    /// The sum of products. Going from the top down, each coefficient takes in what the higher ones
    /// leave it modulo the modulus, so it is reduced modulo p only once.
    pub(super) fn schoolbook(&self, terms: &[[&[C::Residue]; 2]]) -> Element {
        let (p, k) = (self.coefficients.p(), self.k);
        let mut buffer = Buffer::<C::Residue>::new(C::padded(2 * k));
        let product = &mut buffer[..];
        dispatch!(self.coefficients.level(), _simd => for n in (0..2 * k - 1).rev() {
            let range = n.saturating_sub(k - 1)..k.min(n + 1);
            let mut sum = Sum::default();
            for [a, b] in terms {
                sum = add_reversed_products(sum, &a[range.clone()], &b[range.clone()]);
            }
            for &(e, c) in self.tail.iter().filter(|&&(e, _)| n.wrapping_sub(e) < k - 1) {
                sum = sum.plus(c, product[k + n - e].into());
            }
            product[n] = C::residue(p.reduce_sum(sum));
        });
        self.truncated(product)
    }

    /// The element with the first k of these residues.
    fn truncated(&self, residues: &mut [C::Residue]) -> Element {
        let residues = &mut residues[..C::padded(self.k)];
        residues[self.k..].fill(C::Residue::default());
        Self::normalise(cast_slice(residues).into())
    }

    /// The class of the polynomial of degree at most 2k - 2 that `write` produces, in a ring that is
    /// large enough to have a convolution.
    pub(super) fn reduced(&self, write: impl FnOnce(&mut [C::Residue])) -> Element {
        let k = self.k;
        let (len, room) = (C::padded(2 * k - 1), C::padded(5 * k / 2 + 1) + C::LANES);
        let mut buffer = Buffer::new(2 * room);
        let (product, result) = buffer.split_at_mut(room);
        write(&mut product[..len]);
        product[2 * k - 1..].fill(C::Residue::default());
        result[..C::padded(k)].copy_from_slice(&product[..C::padded(k)]);
        if let (Some(convolution), Some(factors)) = (&self.convolution, &self.barrett) {
            // The first product gives the quotient, and the second its multiple of the tail.
            let mut high = Buffer::zeroed(C::padded(k));
            for (factor, start) in factors.iter().zip([k, k - 1]) {
                high[..k - 1].copy_from_slice(&product[start..][..k - 1]);
                convolution.sum(&[(&convolution.spectrum(&high), factor)], &mut product[..len]);
            }
            self.coefficients.add(&mut result[..C::padded(k)], product, false);
        } else {
            self.fold(product, result);
        }
        self.truncated(result)
    }

    /// Adds the part of `product` from t^k on to `result`, replacing t^k by the tail twice over.
    fn fold(&self, product: &mut [C::Residue], result: &mut [C::Residue]) {
        let (k, zero) = (self.k, C::Residue::default());
        let top = self.tail.last().map_or(0, |&(e, _)| e);
        let pass = |product: &[C::Residue], len: usize, result: &mut [C::Residue]| {
            let mut shifts = SmallVec::<[_; 8]>::new();
            self.tail.iter().for_each(|&(e, c)| shifts.push((c, &product[k - e..])));
            self.coefficients.combine(&mut result[..C::padded(len)], 1, &shifts);
        };
        product[k - top..k].fill(zero);
        result[k..C::padded(k + top)].fill(zero);
        pass(product, k + top - 1, result);
        if top > 1 {
            product[k..k + top].copy_from_slice(&result[k..k + top]);
            product[k + top..k + C::padded(2 * top)].fill(zero);
            pass(product, 2 * top, result);
        }
    }
}

/// Adds the products of `a` with `b` read backwards. Four products of residues fit in 128 bits.
#[inline(always)]
fn add_reversed_products<T: Copy + Into<u64>>(mut sum: Sum, a: &[T], b: &[T]) -> Sum {
    let times = |a: T, b: T| u128::from(a.into()) * u128::from(b.into());
    let ((fours, rest), (first, last)) = (a.as_chunks::<4>(), b.as_rchunks::<4>());
    for (a, b) in fours.iter().zip(last.iter().rev()) {
        sum = sum.plus_wide(times(a[0], b[3]) + times(a[1], b[2]) + times(a[2], b[1]) + times(a[3], b[0]));
    }
    sum.plus_wide(match (rest, first) {
        (&[a], &[x]) => times(a, x),
        (&[a, b], &[y, x]) => times(a, x) + times(b, y),
        (&[a, b, c], &[z, y, x]) => times(a, x) + times(b, y) + times(c, z),
        _ => 0,
    })
}
