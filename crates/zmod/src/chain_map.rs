//! Maps of complexes, and their cones.

use crate::{Complex, Error, Hom, Result, complex::hull};

/// A map of complexes of degree zero that commutes with the differentials.
///
/// The [crate's front page](crate) has an example. The operations panic if sources and targets do
/// not match.
#[derive(Clone, Debug)]
pub struct ChainMap {
    source: Complex,
    target: Complex,
    /// One for each degree of the source.
    components: Vec<Hom>,
}

impl ChainMap {
    /// The map with the given components. `component` is called once for each degree that both
    /// complexes have. Fails unless the components fit and commute with the differentials.
    pub fn new(source: &Complex, target: &Complex, mut component: impl FnMut(i64) -> Hom) -> Result<Self> {
        if source.modulus() != target.modulus() {
            return Err(Error::MixedModuli(source.modulus().get(), target.modulus().get()));
        }
        let map = Self::from_fn(source, target, |i| {
            if target.degrees().contains(&i) {
                component(i)
            } else {
                Hom::zero(source.term(i), target.term(i))
            }
        });
        for (i, f) in source.degrees().zip(&map.components) {
            if f.source() != source.term(i) || f.target() != target.term(i) {
                return Err(Error::Terms(i));
            }
        }
        for (i, f) in source.degrees().zip(&map.components) {
            let across = map.component(i + 1).compose(&source.differential(i));
            if target.differential(i).compose(f) != across {
                return Err(Error::NotAChainMap(i));
            }
        }
        Ok(map)
    }

    fn from_fn(source: &Complex, target: &Complex, component: impl FnMut(i64) -> Hom) -> Self {
        let components = source.degrees().map(component).collect();
        Self { source: source.clone(), target: target.clone(), components }
    }

    /// The identity of a complex.
    pub fn identity(complex: &Complex) -> Self {
        Self::from_fn(complex, complex, |i| Hom::identity(complex.term(i)))
    }

    /// The complex it starts from.
    pub fn source(&self) -> &Complex {
        &self.source
    }

    /// The complex it lands in.
    pub fn target(&self) -> &Complex {
        &self.target
    }

    /// The map between the terms of degree `i`.
    pub fn component(&self, i: i64) -> Hom {
        let degrees = self.source.degrees();
        if degrees.contains(&i) {
            self.components[(i - degrees.start) as usize].clone()
        } else {
            Hom::zero(self.source.term(i), self.target.term(i))
        }
    }

    /// The map `self ∘ inner`.
    pub fn compose(&self, inner: &ChainMap) -> Self {
        assert!(self.source == inner.target, "the maps do not compose");
        let component = |i| self.component(i).compose(&inner.component(i));
        Self::from_fn(&inner.source, &self.target, component)
    }

    /// The difference of two maps.
    pub fn sub(&self, other: &ChainMap) -> Self {
        assert!(self.source == other.source && self.target == other.target, "mismatched complexes");
        Self::from_fn(&self.source, &self.target, |i| self.component(i).sub(&other.component(i)))
    }

    /// The inverse, if every component is an isomorphism.
    pub fn inverse(&self) -> Option<Self> {
        let extra = self.source.degrees().filter(|i| !self.target.degrees().contains(i));
        if !extra.into_iter().all(|i| self.source.term(i).is_zero()) {
            return None;
        }
        let components = self.target.degrees().map(|i| self.component(i).inverse());
        let components = components.collect::<Option<_>>()?;
        Some(Self { source: self.target.clone(), target: self.source.clone(), components })
    }

    /// The cone of `f: S → T`: `S^(i+1) ⊕ T^i` in degree `i`, with `d(s, t) = (-ds, fs + dt)`.
    pub fn cone(&self) -> Complex {
        self.total(&self.source.shift(1), &self.target, 1)
    }

    /// The fibre of `f: S → T`: `S^i ⊕ T^(i-1)` in degree `i`, with `d(s, t) = (ds, fs - dt)`.
    pub fn fibre(&self) -> Complex {
        self.total(&self.source, &self.target.shift(-1), 0)
    }

    fn total(&self, s: &Complex, t: &Complex, shift: i64) -> Complex {
        let terms = |i| [s.term(i).clone(), t.term(i).clone()];
        Complex::from_fn(s.modulus(), hull(s.degrees(), t.degrees()), |i| {
            let f = self.component(i + shift);
            let blocks = [(0, 0, s.differential(i)), (1, 0, f), (1, 1, t.differential(i))];
            Hom::from_blocks(&terms(i), &terms(i + 1), blocks)
        })
    }

    /// The induced map between the cohomology groups of degree `i`.
    pub fn on_cohomology(&self, i: i64) -> Hom {
        let (source, target) = (self.source.cohomology(i), self.target.cohomology(i));
        source.induced(&self.component(i), &target).expect("a chain map acts on cohomology")
    }

    /// Whether it induces isomorphisms on cohomology.
    pub fn is_quasi_isomorphism(&self) -> bool {
        let mut degrees = self.source.degrees().chain(self.target.degrees());
        degrees.all(|i| self.on_cohomology(i).inverse().is_some())
    }
}

impl PartialEq for ChainMap {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
            && self.target == other.target
            && self.source.degrees().all(|i| self.component(i) == other.component(i))
    }
}

impl Eq for ChainMap {}
