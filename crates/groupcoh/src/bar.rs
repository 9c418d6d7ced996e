//! The bar resolution of a listed group.

use num_bigint::BigUint;
use zmod::{ChainMap, Complex, Hom};

use crate::{Error, Representation, Result, equivariant::power, error::within};

/// The inhomogeneous cochains `C⁰ → … → C^(top-1) → Z^top`, truncated so that the cohomology is
/// `H^i(G, M)` for `i ≤ top` and zero beyond.
///
/// A cochain of degree `i` lists its values on the tuples `(g_1, …, g_i)` in lexicographic order.
///
/// ```
/// use groupcoh::{BarComplex, FiniteGroup, Representation};
/// use zmod::{Module, Modulus};
///
/// let klein = FiniteGroup::from_permutations(&[vec![1, 0, 2, 3], vec![0, 1, 3, 2]])?;
/// let bits = Representation::trivial(&klein, &Module::free(Modulus::new(2)?, 1));
/// let bar = BarComplex::new(&bits, 3)?;
/// let dimensions = [0, 1, 2, 3].map(|i| bar.complex().cohomology(i).module().generators());
/// assert_eq!(dimensions, [1, 2, 3, 4]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct BarComplex {
    coefficients: Representation,
    complex: Complex,
    cocycles: Hom,
}

impl BarComplex {
    /// The largest degree.
    pub const MAX_DEGREE: usize = 64;
    /// The largest number of equations that may define the top cocycles: `|G|^(top+1)` times the
    /// number of generators of `M`.
    pub const MAX_EQUATIONS: usize = 1 << 20;

    /// The complex up to degree `top`, or an error if it is past one of the limits.
    pub fn new(coefficients: &Representation, top: usize) -> Result<Self> {
        within("the degree of the bar complex", top, Self::MAX_DEGREE)?;
        let tuples = BigUint::from(coefficients.group().order()).pow(top as u32 + 1);
        let equations = tuples * coefficients.module().generators().max(1);
        within("the number of equations of the bar complex", equations, Self::MAX_EQUATIONS)?;

        let cocycles = differential(coefficients, top).kernel();
        let mut maps: Vec<_> = (0..top).map(|i| differential(coefficients, i)).collect();
        if let Some(last) = maps.last_mut() {
            *last = last.lift(&cocycles).expect("coboundaries are cocycles");
        }
        let terms = maps.iter().chain([&cocycles]).map(|d| d.source().clone()).collect();
        let complex = Complex::new(coefficients.module().modulus(), 0, terms, maps).expect("d d = 0");
        Ok(Self { coefficients: coefficients.clone(), complex, cocycles })
    }

    /// The truncated complex.
    pub fn complex(&self) -> &Complex {
        &self.complex
    }

    /// The inclusion of the last term in the cochains of its degree.
    pub fn cocycles(&self) -> &Hom {
        &self.cocycles
    }

    /// The chain map `c ↦ coefficients ∘ c ∘ u`, for a homomorphism `u: g ↦ map[g]` from the group
    /// of `target` to that of `self`, and a map `M → M'` that is equivariant along it. This is
    /// restriction if `u` is injective, and inflation if it is surjective.
    ///
    /// # Panics
    /// If the complexes end in different degrees, or `coefficients` has the wrong source or target.
    pub fn induced(&self, target: &BarComplex, map: &[usize], coefficients: &Hom) -> Result<ChainMap> {
        assert_eq!(self.complex.degrees(), target.complex.degrees(), "different truncations");
        let restricted = self.coefficients.restrict(target.coefficients.group(), map)?;
        if !restricted.is_equivariant(coefficients, &target.coefficients) {
            return Err(Error::NotEquivariant);
        }
        let order = self.coefficients.group().order();
        let component = |i: i64| {
            let extend = |tuples: Vec<usize>, _| {
                tuples.iter().flat_map(|t| map.iter().map(move |g| t * order + g)).collect()
            };
            let images = (0..i).fold(vec![0], extend);
            let sources = vec![coefficients.source().clone(); order.pow(i as u32)];
            let targets = vec![coefficients.target().clone(); images.len()];
            let blocks = images.iter().enumerate().map(|(row, &column)| (row, column, coefficients.clone()));
            let f = Hom::from_blocks(&sources, &targets, blocks);
            if i + 1 < self.complex.degrees().end {
                return f;
            }
            f.compose(&self.cocycles).lift(&target.cocycles).expect("cocycles go to cocycles")
        };
        Ok(ChainMap::new(&self.complex, &target.complex, component).expect("the bar complex is a functor"))
    }
}

/// `(dc)(g_0, …, g_i) = g_0 c(g_1, …) - c(g_0 g_1, …) + … ± c(g_0, …, g_(i-1))`.
fn differential(coefficients: &Representation, degree: usize) -> Hom {
    let (group, m) = (coefficients.group(), coefficients.module());
    let (order, rank) = (group.order(), m.generators());
    let count = order.pow(degree as u32);
    let sign = |k: usize| m.modulus().reduce(if k.is_multiple_of(2) { 1 } else { -1 });
    let entries = (0..count * order).flat_map(|tuple| {
        let merged = (1..=degree).map(move |k| {
            let weight = order.pow((degree - k) as u32);
            let (head, tail) = (tuple / weight, tuple % weight);
            let product = group.mul(head / order % order, head % order);
            ((head / order / order * order + product) * weight + tail, sign(k))
        });
        let faces = merged.chain([(tuple / order, sign(degree + 1))]);
        let scalars = faces.flat_map(move |(face, x)| (0..rank).map(move |i| (i, face * rank + i, x)));
        let acted = coefficients.action(tuple / count).entries();
        let acted = acted.map(move |(i, j, x)| (i, tuple % count * rank + j, x));
        acted.chain(scalars).map(move |(i, j, x)| (tuple * rank + i, j, x))
    });
    Hom::from_entries(&power(m, count), &power(m, count * order), entries).expect("blocks of maps")
}
