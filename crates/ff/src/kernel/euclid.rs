//! Euclid's algorithm over F_p without divisions, so that a step is one pass over two vectors.

use super::Coefficients;
use crate::buffer::Buffer;

/// The pass of a step: replaces x by a x + b y + c z.
pub(super) trait Step<T>: Copy {
    fn step(self, weights: [u64; 3], x: &mut [T], y: &[T], z: &[T]);
}

/// A polynomial with `front` zeros before it, so that its multiples by powers of x are slices.
struct Shiftable<'a, T> {
    data: &'a mut [T],
    front: usize,
    len: usize,
}

impl<T: Copy + Default + Eq> Shiftable<'_, T> {
    #[inline(always)]
    fn trim(&mut self) {
        while self.len > 0 && self.data[self.front + self.len - 1] == T::default() {
            self.len -= 1;
        }
    }

    /// Replaces this by a self + (b x + c) x^(shift - 1) other, where c is 0 if `shift` is.
    #[inline(always)]
    fn update(&mut self, pass: impl Step<T>, lanes: usize, weights: [u64; 3], other: &Self, shift: usize) {
        self.len = self.len.max(other.len + shift);
        let (x, y) = (
            &mut self.data[self.front..][..self.len.next_multiple_of(lanes)],
            &other.data[self.front - shift..],
        );
        pass.step(weights, x, y, &y[1..]);
    }

    fn to_vec(&self) -> Vec<T> {
        self.data[self.front..][..self.len].to_vec()
    }
}

/// See [`Coefficients::euclid`].
#[inline(always)]
pub(super) fn euclid<C: Coefficients>(
    coefficients: C,
    pass: impl Step<C::Residue>,
    [f, g]: [&[C::Residue]; 2],
    cofactor: bool,
) -> [Vec<C::Residue>; 2] {
    let p = coefficients.p();
    let front = C::padded(f.len().max(g.len()) + 2);
    let mut buffer = Buffer::zeroed(8 * front + 4 * C::LANES);
    let mut parts = buffer.chunks_exact_mut(2 * front + C::LANES);
    let [mut r0, mut r1, mut s0, mut s1] = [f, g, &[C::residue(1)], &[]].map(|start| {
        let data = parts.next().expect("the buffer has four parts");
        data[front..][..start.len()].copy_from_slice(start);
        Shiftable { data, front, len: start.len() }
    });
    r0.trim();
    r1.trim();
    while r1.len > 0 {
        while r0.len >= r1.len {
            // Cancel the top two coefficients of r0.
            let (top0, top1, shift) = (front + r0.len - 1, front + r1.len - 1, r0.len - r1.len);
            let [lead0, next0]: [u64; 2] = [r0.data[top0].into(), r0.data[top0 - 1].into()];
            let [lead1, next1]: [u64; 2] = [r1.data[top1].into(), r1.data[top1 - 1].into()];
            let minus = p.get() - lead1;
            let low = if shift == 0 { 0 } else { p.mul_add(lead0, next1, minus, next0) };
            let weights = [p.mul(lead1, lead1), p.mul(lead0, minus), low];
            r0.update(pass, C::LANES, weights, &r1, shift);
            r0.len -= 1 + shift.min(1);
            if cofactor {
                s0.update(pass, C::LANES, weights, &s1, if s1.len == 0 { 0 } else { shift });
            }
            r0.trim();
        }
        (r0, r1, s0, s1) = (r1, r0, s1, s0);
    }
    s0.trim();
    [r0.to_vec(), s0.to_vec()]
}
