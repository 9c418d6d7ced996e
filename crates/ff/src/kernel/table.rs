//! Tiny fields, multiplied through tables of logarithms.

use super::Kernel;
use super::word::Packing;
use crate::products::Products;
use crate::{Element, Field, Prepared};

/// The logarithm table is indexed by the word of an element, which must be below this.
const MAX_WORD: u64 = 1 << 19;

pub(crate) struct Table {
    packing: Packing,
    /// The number of units, n.
    units: u32,
    /// The logarithm of zero is 2n, which lands any product with it among the zeros of `powers`.
    logarithms: Vec<u32>,
    /// Two periods of the powers of a generator, then 2n + 1 zeros.
    powers: Vec<u32>,
}

impl Table {
    /// The tables of `field`, unless it has more than `max_order` elements or its words are too long.
    pub(crate) fn new(field: &Field, max_order: u64) -> Option<Self> {
        let (p, k) = (field.characteristic(), field.degree());
        let units = p.checked_pow(k as u32).filter(|&order| order <= max_order)? as usize - 1;
        let packing = Packing::new(p, k).filter(|packing| packing.largest() < MAX_WORD)?;
        let generator = field.root_of_unity(units as u64)?;
        let mut logarithms = vec![0; packing.largest() as usize + 1];
        let mut powers = vec![0; 4 * units + 1];
        let mut power = Element::ONE;
        logarithms[0] = 2 * units as u32;
        for i in 0..units {
            logarithms[power.word() as usize] = i as u32;
            (powers[i], powers[i + units]) = (power.word() as u32, power.word() as u32);
            power = field.mul(&power, &generator);
        }
        Some(Self { packing, units: units as u32, logarithms, powers })
    }

    #[inline]
    fn power(&self, logarithm: u32) -> u64 {
        self.powers[logarithm as usize].into()
    }

    #[inline]
    fn sum_powers(&self, logarithms: impl Iterator<Item = u32>) -> Element {
        Element::from_word(logarithms.fold(0, |sum, e| self.packing.add(sum, self.power(e))))
    }

    /// a^e for a unit a.
    pub(crate) fn pow(&self, a: &Element, e: u64) -> Element {
        let units = u64::from(self.units);
        Element::from_word(self.power((u64::from(self.prepare(a)) * (e % units) % units) as u32))
    }
}

impl Products for &Table {
    type Factor = u32;

    #[inline]
    fn prepare(self, a: &Element) -> u32 {
        self.logarithms[a.word() as usize]
    }

    #[inline]
    fn element(self, a: &u32) -> Element {
        Element::from_word(self.power(*a))
    }

    #[inline]
    fn dot<'a>(self, terms: impl Iterator<Item = (&'a u32, &'a u32)>) -> Element {
        self.sum_powers(terms.map(|(a, b)| a + b))
    }

    #[inline]
    fn sub(self, a: &Element, b: &Element) -> Element {
        Element::from_word(self.packing.sub(a.word(), b.word()))
    }

    #[inline]
    fn times(self, a: &Element, b: &u32) -> Element {
        self.element(&(self.prepare(a) + b))
    }
}

impl Kernel for Table {
    fn pack(&self, coefficients: &[u64]) -> Element {
        self.packing.pack(coefficients)
    }

    fn unpack(&self, a: &Element, coefficients: &mut [u64]) {
        self.packing.unpack(a, coefficients);
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        Element::from_word(self.packing.add(a.word(), b.word()))
    }

    fn sub(&self, a: &Element, b: &Element) -> Element {
        Products::sub(self, a, b)
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        self.times(a, &self.prepare(b))
    }

    fn inv(&self, a: &Element) -> Option<Element> {
        Some(self.element(&self.units.checked_sub(self.prepare(a))?))
    }

    fn combine(&self, terms: &[(u64, &Element)]) -> Element {
        self.sum_powers(terms.iter().map(|&(c, a)| self.logarithms[c as usize] + self.prepare(a)))
    }

    fn dot(&self, terms: &[(&Prepared, &Prepared)]) -> Element {
        self.sum_powers(terms.iter().map(|(a, b)| self.prepare(&a.element) + self.prepare(&b.element)))
    }
}
