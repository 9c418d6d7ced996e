//! Zech logarithms: a product is a sum of words, and a sum is one look-up.

use ff::{Element, Embedding, Field};
use rand::Rng;

use super::word_field::{Barrett, WordField};
use crate::algebra::fixed_rng;
use crate::error::Result;

/// A field that is not prime. The word `i` is `g^i` for a primitive `g`, and the last word is zero.
pub(in crate::zeta) struct Logarithms {
    /// Into a field whose generator is `g`.
    constants: Embedding,
    /// The order of `g`, which is also the word of zero.
    units: u32,
    exponents: Barrett,
    /// `1 + g^i`.
    successors: Vec<u32>,
    /// The integers below `p`.
    integers: Vec<u32>,
    minus_one: u32,
    q: u32,
}

impl Logarithms {
    /// The extension of degree `k`, whose size the caller has checked.
    pub(in crate::zeta) fn new(field: &Field, k: usize) -> Result<Self> {
        let (p, degree) = (field.characteristic() as u32, field.degree() * k);
        let units = p.pow(degree as u32) - 1;
        let extension = primitive_field(p, degree, units);

        // The top coefficient of g^i is a linear recurring sequence. Its window from i on, read in base p,
        // is a linear coordinate for g^i in which the integer c is c.
        let taps: Vec<(usize, u64)> = (0..degree)
            .map(|j| (j, u64::from(p) - extension.modulus()[j]))
            .filter(|tap| tap.1 != p.into())
            .collect();
        let (digits, top) = (Barrett::new(p), (units + 1) / p);
        let mut logarithms = vec![units; units as usize + 1];
        let (mut window, mut coordinate) = ([0u32; 32], 1);
        window[degree - 1] = 1;
        for i in 0..units {
            logarithms[coordinate as usize] = i;
            let at = |j: usize| (i as usize + j) % window.len();
            let next = digits.reduce(taps.iter().map(|&(j, c)| c * u64::from(window[at(j)])).sum());
            coordinate = (coordinate - window[at(0)] * top) * p + next;
            window[at(degree)] = next;
        }
        let mut successors = vec![0; logarithms.len()];
        for coset in logarithms.chunks_exact(p as usize) {
            coset.windows(2).for_each(|pair| successors[pair[0] as usize] = pair[1]);
            successors[coset[coset.len() - 1] as usize] = coset[0];
        }
        Ok(Self {
            constants: Embedding::new(field, &extension)?,
            units,
            exponents: Barrett::new(units),
            successors,
            integers: logarithms[..p as usize].to_vec(),
            minus_one: logarithms[p as usize - 1],
            q: p.pow(field.degree() as u32),
        })
    }
}

/// A field whose generator is primitive, and whose modulus has few terms.
fn primitive_field(p: u32, degree: usize, units: u32) -> Field {
    let (mut rest, mut cofactors) = (units, Vec::new());
    for l in 2..=units.isqrt() {
        if rest.is_multiple_of(l) {
            cofactors.push(units / l);
        }
        while rest.is_multiple_of(l) {
            rest /= l;
        }
    }
    cofactors.extend((rest > 1).then(|| units / rest));
    let mut rng = fixed_rng();
    let attempt = |count: usize| {
        let mut modulus = vec![0; degree + 1];
        (0..2 + count / 64)
            .for_each(|_| modulus[rng.random_range(1..degree)] = rng.random_range(0..p.into()));
        (modulus[0], modulus[degree]) = (rng.random_range(1..p.into()), 1);
        let field = Field::with_modulus(p.into(), &modulus).ok()?;
        cofactors.iter().all(|&e| !field.is_one(&field.pow(&field.generator(), e.into()))).then_some(field)
    };
    (0..).find_map(attempt).expect("the multiplicative group is cyclic")
}

impl WordField for Logarithms {
    fn constants(&self) -> &Embedding {
        &self.constants
    }

    fn order(&self) -> u32 {
        self.units + 1
    }

    fn zero(&self) -> u32 {
        self.units
    }

    fn one(&self) -> u32 {
        0
    }

    #[inline]
    fn add(&self, a: u32, b: u32) -> u32 {
        let (low, high) = (a.min(b), a.max(b));
        let sum = self.mul(low, self.successors[(high - low) as usize]);
        if high == self.units { low } else { sum }
    }

    #[inline]
    fn neg(&self, a: u32) -> u32 {
        self.mul(a, self.minus_one)
    }

    #[inline]
    fn mul(&self, a: u32, b: u32) -> u32 {
        let sum = (a + b).min((a + b).wrapping_sub(self.units));
        if a.max(b) == self.units { self.units } else { sum }
    }

    #[inline]
    fn pow(&self, a: u32, e: u32) -> u32 {
        if a == self.units { a } else { self.exponents.mul(a, e) }
    }

    #[inline]
    fn frobenius(&self, a: u32) -> u32 {
        self.pow(a, self.integers.len() as u32)
    }

    #[inline]
    fn orbit(&self, a: u32) -> Option<u32> {
        let (mut conjugate, mut size) = (self.pow(a, self.q), 1);
        while conjugate > a {
            (conjugate, size) = (self.exponents.mul(conjugate, self.q), size + 1);
        }
        (conjugate == a).then_some(size)
    }

    fn import(&self, a: &Element) -> u32 {
        let coefficients = self.constants.target().coefficients(&self.constants.map(a));
        coefficients
            .iter()
            .rev()
            .fold(self.zero(), |sum, &c| self.add(self.mul(sum, 1), self.integers[c as usize]))
    }

    fn export(&self, a: u32) -> Element {
        let field = self.constants.target();
        if a == self.units { field.zero() } else { field.pow(&field.generator(), a.into()) }
    }
}
