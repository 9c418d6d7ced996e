//! Elements of finite fields, as plain data.

use std::fmt;

/// An element of some [`Field`](crate::Field), which does the arithmetic on it.
///
/// The order is total and the same on every run, but has no algebraic meaning beyond starting with
/// 0, 1, ..., p - 1. The default is zero. Elements of the prime field are the same data in every
/// field of that characteristic.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element(pub(crate) Repr);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Repr {
    /// Any element of a field that fits in a word, or a constant of a larger field.
    Word(u64),
    /// The packed coefficients of an element of a larger field. Never a constant.
    Packed(Box<[u64]>),
}

impl Element {
    pub(crate) const ZERO: Self = Self::from_word(0);
    pub(crate) const ONE: Self = Self::from_word(1);

    /// Whether this is the zero of its field.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Word(0))
    }

    #[inline]
    pub(crate) const fn from_word(word: u64) -> Self {
        Self(Repr::Word(word))
    }

    #[inline]
    pub(crate) fn is_packed(&self) -> bool {
        matches!(self.0, Repr::Packed(_))
    }

    /// The memory it holds, in bytes.
    pub(crate) fn footprint(&self) -> usize {
        size_of::<Self>() + if let Repr::Packed(words) = &self.0 { size_of_val(&**words) } else { 0 }
    }

    #[inline]
    pub(crate) fn word(&self) -> u64 {
        match self.0 {
            Repr::Word(word) => word,
            Repr::Packed(_) => panic!("the element belongs to a larger field"),
        }
    }
}

impl Default for Element {
    fn default() -> Self {
        Self::ZERO
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Word(word) => write!(f, "{word}"),
            Repr::Packed(words) => write!(f, "{words:x?}"),
        }
    }
}
