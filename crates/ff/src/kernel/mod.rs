//! How the elements of F_p\[t\]/(m) are stored and multiplied, by the size of p and of the degree k.
//!
//! | kernel | for | storage | product |
//! |---|---|---|---|
//! | [`Prime`] | k = 1 | a word | Barrett's reduction |
//! | [`Table`] | tiny fields | a word | logarithms |
//! | [`Word`] | k <= 16, if it fits | a word | schoolbook |
//! | [`Binary`] | p = 2 | a bit each | carry-less |
//! | [`Dense`] of [`Narrow`] | p < 2^15 | 16 bits each | Fourier |
//! | [`Dense`] of [`Wide`] | the rest | a word each | schoolbook, or Fourier on limbs |

mod binary;
mod convolution;
mod dense;
mod euclid;
mod narrow;
mod table;
#[cfg(test)]
mod tests;
mod wide;
mod word;

use binary::Binary;
pub(crate) use convolution::{Coefficients, multiply};
use dense::Dense;
pub(crate) use narrow::Narrow;
pub(crate) use table::Table;
use wide::Wide;
use word::Word;

use crate::buffer::Buffer;
use crate::prime::Prime;
use crate::simd::Level;
use crate::{Element, Field, Prepared};

/// The arithmetic of F_p\[t\]/(m) for a monic m of degree k >= 2, irreducible or not.
pub(crate) trait Kernel: Send + Sync + std::panic::RefUnwindSafe + std::panic::UnwindSafe {
    /// The element with these reduced coefficients, of which there are at most k.
    fn pack(&self, coefficients: &[u64]) -> Element;
    /// Writes the k coefficients over zeros.
    fn unpack(&self, a: &Element, coefficients: &mut [u64]);
    fn add(&self, a: &Element, b: &Element) -> Element;
    fn sub(&self, a: &Element, b: &Element) -> Element;
    fn mul(&self, a: &Element, b: &Element) -> Element;
    /// The inverse of an element that is not constant, if it is a unit.
    fn inv(&self, a: &Element) -> Option<Element>;
    /// The sum of the elements times the residues.
    fn combine(&self, terms: &[(u64, &Element)]) -> Element;
    /// The sum of at most [`BATCH`] products.
    fn dot(&self, terms: &[(&Prepared, &Prepared)]) -> Element;

    /// The Fourier transform, if [`dot`](Self::dot) uses it.
    fn spectrum(&self, _: &Element) -> Option<Buffer<f64>> {
        None
    }
}

/// The most terms in one call of [`Kernel::dot`].
pub(crate) const BATCH: usize = 1 << 16;

/// The fastest kernel without tables for a monic `modulus` over the prime field `base`.
pub(crate) fn select(base: &Field, modulus: &[u64], level: Level) -> Box<dyn Kernel> {
    let (p, k): (Prime, _) = (base.p(), modulus.len() - 1);
    if p.get() == 2 {
        Box::new(Binary::new(base, modulus, level))
    } else if let Some(word) = Word::new(p, modulus, level) {
        Box::new(word)
    } else if let Some(narrow) = Narrow::new(p, level).filter(|narrow| narrow.capacity(k, k) >= 8) {
        Box::new(Dense::new(narrow, base, modulus))
    } else {
        Box::new(Dense::new(Wide::new(p, level, [k, k], 16), base, modulus))
    }
}

/// x^n divided by `modulus`, over the prime field `base`.
fn reciprocal(base: &Field, modulus: &[u64], n: usize) -> Vec<u64> {
    let polys = base.polys();
    polys.div_rem(&polys.monomial(Element::ONE, n), &crate::Poly::from_words(modulus)).0.words()
}
