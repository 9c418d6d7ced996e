//! The long exact sequence of a short exact sequence of complexes.

use std::ops::Range;

use crate::{ChainMap, Error, Hom, Result, Subquotient, complex::hull};

/// The sequence `… → H^i(A) → H^i(B) → H^i(C) → H^(i+1)(A) → …` of `0 → A → B → C → 0`.
///
/// The Bockstein map of `0 → Z/2 → Z/4 → Z/2 → 0`:
///
/// ```
/// use zmod::{ChainMap, Complex, Hom, LongExactSequence, Module, Modulus};
///
/// let n = Modulus::new(4)?;
/// let (half, whole) = (Module::new(n, vec![2])?, Module::free(n, 1));
/// let doubling = |m: &Module| Complex::new(n, 0, vec![m.clone(); 2], vec![Hom::scalar(m, 2)]);
/// let (a, b) = (doubling(&half)?, doubling(&whole)?);
/// let (f, g) = (Hom::new(&half, &whole, &[vec![2]])?, Hom::new(&whole, &half, &[vec![1]])?);
/// let sequence = LongExactSequence::new(
///     &ChainMap::new(&a, &b, |_| f.clone())?,
///     &ChainMap::new(&b, &a, |_| g.clone())?,
/// )?;
/// assert!(sequence.connecting(0).is_identity());
/// # Ok::<(), zmod::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LongExactSequence {
    first: ChainMap,
    second: ChainMap,
}

impl LongExactSequence {
    /// The sequence of `first: A → B` and `second: B → C`, which must be short exact in each degree.
    ///
    /// # Panics
    /// If the maps do not compose.
    pub fn new(first: &ChainMap, second: &ChainMap) -> Result<Self> {
        assert!(first.target() == second.source(), "the maps do not compose");
        let sequence = Self { first: first.clone(), second: second.clone() };
        for i in sequence.degrees() {
            let (f, g) = (first.component(i), second.component(i));
            let exact = Subquotient::new(&f, &g).is_some_and(|h| h.module().is_zero());
            if !(exact && f.is_injective() && g.is_surjective()) {
                return Err(Error::NotExact(i));
            }
        }
        Ok(sequence)
    }

    /// The degrees outside which all three complexes vanish.
    pub fn degrees(&self) -> Range<i64> {
        let ends = hull(self.first.source().degrees(), self.second.target().degrees());
        hull(ends, self.first.target().degrees())
    }

    /// The map `H^i(A) → H^i(B)`.
    pub fn first(&self, i: i64) -> Hom {
        self.first.on_cohomology(i)
    }

    /// The map `H^i(B) → H^i(C)`.
    pub fn second(&self, i: i64) -> Hom {
        self.second.on_cohomology(i)
    }

    /// The map `H^i(C) → H^(i+1)(A)`: lift to `B`, apply the differential, and pull back to `A`.
    pub fn connecting(&self, i: i64) -> Hom {
        let classes = self.second.target().cohomology(i);
        let chase = || {
            let lifts = classes.section().lift(&self.second.component(i))?;
            let boundaries = self.first.target().differential(i).compose(&lifts);
            let cocycles = boundaries.lift(&self.first.component(i + 1))?;
            self.first.source().cohomology(i + 1).classes_of(&cocycles)
        };
        classes.descend(&chase().expect("the sequence is short exact"))
    }

    /// All the maps in order, three for each of the [degrees](Self::degrees).
    pub fn maps(&self) -> Vec<Hom> {
        self.degrees().flat_map(|i| [self.first(i), self.second(i), self.connecting(i)]).collect()
    }
}
