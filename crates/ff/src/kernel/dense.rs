//! Fields whose elements are vectors of residues on the heap.

use bytemuck::{cast_slice, cast_slice_mut};
use smallvec::SmallVec;

use super::convolution::Convolution;
use super::{Coefficients, Kernel};
use crate::buffer::Buffer;
use crate::element::Repr;
use crate::{Element, Field, Poly, Prepared};

/// A modulus with more terms than this is treated as dense.
const MAX_SPARSE_TERMS: usize = 24;

pub(super) struct Dense<C: Coefficients> {
    coefficients: C,
    base: Field,
    k: usize,
    modulus: Vec<C::Residue>,
    convolution: Option<Convolution<C>>,
    reduction: Reduction<C>,
}

enum Reduction<C: Coefficients> {
    /// t^k as its terms (exponent, coefficient), in order. No exponent is above k/2.
    Sparse(Vec<(usize, u64)>),
    /// For Barrett's method: t^(2k-1) divided by the modulus, and t^k reduced.
    Barrett([Fixed<C>; 2]),
}

/// A factor that is used in every reduction.
struct Fixed<C: Coefficients> {
    residues: Vec<C::Residue>,
    spectrum: Option<Buffer<f64>>,
}

impl<C: Coefficients> Dense<C> {
    pub(super) fn new(coefficients: C, base: &Field, modulus: &[u64]) -> Self {
        let k = modulus.len() - 1;
        let tail: Vec<_> = modulus[..k].iter().map(|&c| coefficients.p().neg(c)).collect();
        let terms: Vec<_> = tail.iter().copied().enumerate().filter(|&(_, c)| c != 0).collect();
        let convolution = (k >= C::FOURIER_FROM[0]).then(|| Convolution::new(coefficients, k, k));
        let reduction = if terms.len() <= MAX_SPARSE_TERMS && terms.iter().all(|&(e, _)| 2 * e <= k) {
            Reduction::Sparse(terms)
        } else {
            Reduction::Barrett([super::reciprocal(base, modulus, 2 * k - 1), tail].map(|values| {
                let residues = C::residues(&values);
                Fixed {
                    spectrum: convolution.as_ref().map(|convolution| convolution.spectrum(&residues)),
                    residues,
                }
            }))
        };
        Self { coefficients, base: base.clone(), k, modulus: C::residues(modulus), convolution, reduction }
    }

    /// The residues of an element, or the constant that it is.
    #[inline]
    fn view(a: &Element) -> Result<&[C::Residue], u64> {
        match &a.0 {
            Repr::Word(c) => Err(*c),
            Repr::Packed(words) => Ok(cast_slice(words)),
        }
    }

    /// The element that `change` makes of `start`.
    #[inline]
    fn build(&self, start: &Element, change: impl FnOnce(&mut [C::Residue])) -> Element {
        let mut words = match &start.0 {
            Repr::Packed(words) => words.clone(),
            Repr::Word(c) => {
                let mut words = zeros(C::padded(self.k) * size_of::<C::Residue>() / 8);
                cast_slice_mut(&mut words)[0] = C::residue(*c);
                words
            }
        };
        change(cast_slice_mut(&mut words));
        Self::normalise(words)
    }

    #[inline]
    fn normalise(words: Box<[u64]>) -> Element {
        let residues: &[C::Residue] = cast_slice(&words);
        let is_constant = words[1..].iter().all(|&word| word == 0)
            && residues[1..8 / size_of::<C::Residue>()].iter().all(|&c| c.into() == 0);
        Element(if is_constant { Repr::Word(residues[0].into()) } else { Repr::Packed(words) })
    }

    fn add_or_sub(&self, a: &Element, b: &Element, subtract: bool) -> Element {
        let p = self.coefficients.p();
        let op = |a, b| if subtract { p.sub(a, b) } else { p.add(a, b) };
        match (Self::view(a), Self::view(b)) {
            (Err(a), Err(b)) => Element::from_word(op(a, b)),
            (_, Err(b)) => self.build(a, |a| a[0] = C::residue(op(a[0].into(), b))),
            (_, Ok(b)) => self.build(a, |a| self.coefficients.add(a, b, subtract)),
        }
    }

    /// Writes the unreduced sum of products by the schoolbook method.
    fn schoolbook<'a>(
        &self,
        terms: impl Iterator<Item = [&'a [C::Residue]; 2]> + Clone,
        product: &mut [C::Residue],
    ) {
        let (p, k) = (self.coefficients.p(), self.k);
        for (n, c) in product[..2 * k - 1].iter_mut().enumerate() {
            let range = n.saturating_sub(k - 1)..k.min(n + 1);
            let pairs =
                terms.clone().flat_map(|[a, b]| a[range.clone()].iter().zip(b[range.clone()].iter().rev()));
            *c = C::residue(p.dot(pairs.map(|(&a, &b)| (a.into(), b.into()))));
        }
    }

    /// Writes the unreduced product.
    fn product(&self, a: &[C::Residue], b: &[C::Residue], known: Option<&[f64]>, product: &mut [C::Residue]) {
        let Some(convolution) = self.convolution.as_ref().filter(|_| self.k >= C::FOURIER_FROM[1]) else {
            return self.schoolbook(std::iter::once([a, b]), product);
        };
        let first = convolution.spectrum(a);
        match known {
            Some(second) => convolution.sum(&[(&first, second)], product),
            None if std::ptr::eq(a, b) => convolution.sum(&[(&first, &first)], product),
            None => convolution.sum(&[(&first, &convolution.spectrum(b))], product),
        }
    }

    /// The class of the polynomial of degree at most 2k - 2 that `write` produces.
    fn reduced(&self, write: impl FnOnce(&mut [C::Residue])) -> Element {
        let (k, zero) = (self.k, C::Residue::default());
        let (len, room) = (C::padded(2 * k - 1), C::padded(5 * k / 2 + 1) + C::LANES);
        let mut buffer = Buffer::new(2 * room);
        let (product, result) = buffer.split_at_mut(room);
        write(&mut product[..len]);
        product[2 * k - 1..].fill(zero);
        result[..k].copy_from_slice(&product[..k]);
        match &self.reduction {
            Reduction::Sparse(terms) => self.fold(terms, product, result),
            Reduction::Barrett(factors) => {
                let mut high = Buffer::zeroed(C::padded(k));
                for (factor, start) in factors.iter().zip([k, k - 1]) {
                    high[..k - 1].copy_from_slice(&product[start..][..k - 1]);
                    self.product(&high, &factor.residues, factor.spectrum.as_deref(), &mut product[..len]);
                }
                result[k..C::padded(k)].fill(zero);
                self.coefficients.add(&mut result[..C::padded(k)], product, false);
            }
        }
        result[k..C::padded(k)].fill(zero);
        Self::normalise(cast_slice(&result[..C::padded(k)]).into())
    }

    /// Adds the part of `product` from t^k on to `result`, replacing t^k by its `terms` twice over.
    fn fold(&self, terms: &[(usize, u64)], product: &mut [C::Residue], result: &mut [C::Residue]) {
        let (k, zero) = (self.k, C::Residue::default());
        let top = terms.last().map_or(0, |&(e, _)| e);
        let pass = |product: &[C::Residue], len: usize, result: &mut [C::Residue]| {
            let shifts: SmallVec<[_; 8]> = terms.iter().map(|&(e, c)| (c, &product[k - e..])).collect();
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

    /// `scale` times `start`, plus the elements times the residues.
    fn add_multiples(&self, scale: u64, start: &Element, terms: &[(u64, &Element)]) -> Element {
        let p = self.coefficients.p();
        let mut vectors = SmallVec::<[_; 64]>::with_capacity(terms.len());
        let mut constant = 0;
        for &(c, a) in terms {
            match Self::view(a) {
                Ok(_) if c == 0 => {}
                Ok(a) => vectors.push((c, a)),
                Err(a) => constant = p.mul_add(constant, 1, c, a),
            }
        }
        if let (Err(start), true) = (Self::view(start), vectors.is_empty()) {
            return Element::from_word(p.mul_add(constant, 1, scale, start));
        }
        self.build(start, |sum| {
            if scale != 1 || !vectors.is_empty() {
                self.coefficients.combine(sum, scale, &vectors);
            }
            sum[0] = C::residue(p.add(sum[0].into(), constant));
        })
    }
}

/// Zeros from `malloc`: `calloc` does not use the allocator's cache of small blocks.
fn zeros(len: usize) -> Box<[u64]> {
    std::iter::repeat_n(std::hint::black_box(0), len).collect()
}

impl<C: Coefficients> Kernel for Dense<C> {
    fn pack(&self, coefficients: &[u64]) -> Element {
        self.build(&Element::ZERO, |residues| {
            residues.iter_mut().zip(coefficients).for_each(|(r, &c)| *r = C::residue(c))
        })
    }

    fn unpack(&self, a: &Element, coefficients: &mut [u64]) {
        match Self::view(a) {
            Ok(residues) => coefficients.iter_mut().zip(residues).for_each(|(c, &r)| *c = r.into()),
            Err(c) => coefficients[0] = c,
        }
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        self.add_or_sub(a, b, false)
    }

    fn sub(&self, a: &Element, b: &Element) -> Element {
        self.add_or_sub(a, b, true)
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        match (Self::view(a), Self::view(b)) {
            (Err(0), _) | (_, Err(0)) => Element::ZERO,
            (Err(c), _) => self.add_multiples(c, b, &[]),
            (_, Err(c)) => self.add_multiples(c, a, &[]),
            (Ok(a), Ok(b)) => self.reduced(|product| self.product(a, b, None, product)),
        }
    }

    fn inv(&self, a: &Element) -> Option<Element> {
        let a = Self::view(a).ok()?;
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

    fn combine(&self, terms: &[(u64, &Element)]) -> Element {
        terms.split_first().map_or(Element::ZERO, |(&(c, a), rest)| self.add_multiples(c, a, rest))
    }

    fn dot(&self, terms: &[(&Prepared, &Prepared)]) -> Element {
        let mut scalars = SmallVec::<[_; 16]>::new();
        let mut spectra = SmallVec::<[(&[f64], &[f64]); 32]>::new();
        let mut vectors = SmallVec::<[_; 16]>::new();
        for (a, b) in terms {
            match (Self::view(&a.element), Self::view(&b.element)) {
                (Err(0), _) | (_, Err(0)) => {}
                (Err(c), _) => scalars.push((c, &b.element)),
                (_, Err(c)) => scalars.push((c, &a.element)),
                (Ok(x), Ok(y)) => match (&a.spectrum, &b.spectrum) {
                    (Some(x), Some(y)) => spectra.push((x, y)),
                    _ => vectors.push([x, y]),
                },
            }
        }
        let sum = match &self.convolution {
            Some(convolution) if !spectra.is_empty() => {
                self.reduced(|product| convolution.sum(&spectra, product))
            }
            _ if !vectors.is_empty() => {
                self.reduced(|product| self.schoolbook(vectors.iter().copied(), product))
            }
            _ => return self.combine(&scalars),
        };
        if scalars.is_empty() { sum } else { self.add_multiples(1, &sum, &scalars) }
    }

    fn spectrum(&self, a: &Element) -> Option<Buffer<f64>> {
        Some(self.convolution.as_ref()?.spectrum(Self::view(a).ok()?))
    }
}
