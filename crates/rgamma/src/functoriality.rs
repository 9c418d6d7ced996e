//! Maps on cohomology: from morphisms of sheaves and short exact sequences.

use sheaves::{ComplexMorphism, ShortExactSequence};
use zmod::{ChainMap, Hom};

use crate::{Error, Options, RGamma, Result, Support, Trivialisation};

/// A chain map between two cohomology complexes, which commutes with Frobenius exactly.
#[derive(Clone)]
pub struct Induced {
    source: RGamma,
    target: RGamma,
    map: ChainMap,
}

impl Induced {
    pub(crate) fn new(source: RGamma, target: RGamma, map: ChainMap) -> Result<Self> {
        let commutator = map.compose(source.frobenius()).sub(&target.frobenius().compose(&map));
        match source.complex().degrees().all(|i| commutator.component(i).is_zero()) {
            true => Ok(Self { source, target, map }),
            false => Err(Error::SelfCheck("an induced map does not commute with Frobenius")),
        }
    }

    /// Where the map starts.
    pub fn source(&self) -> &RGamma {
        &self.source
    }

    /// Where it ends.
    pub fn target(&self) -> &RGamma {
        &self.target
    }

    /// The map.
    pub fn chain_map(&self) -> &ChainMap {
        &self.map
    }

    /// The map between the complexes of [`RGamma::arithmetic`].
    pub fn arithmetic(&self) -> Result<ChainMap> {
        let n = self.source.complex().modulus();
        let component = |i| Hom::direct_sum(n, &[self.map.component(i), self.map.component(i - 1)]);
        Ok(ChainMap::new(&self.source.arithmetic(), &self.target.arithmetic(), component)?)
    }
}

/// The map RΓ(X, F) → RΓ(X, G) that a morphism F → G induces.
pub fn induced_map(morphism: &ComplexMorphism, support: &Support, options: &Options) -> Result<Induced> {
    Trivialisation::new(&[morphism.source(), morphism.target()], support, options)?.induced(morphism)
}

/// The two maps that a short exact sequence of complexes of sheaves induces, and their long exact sequence.
#[non_exhaustive]
pub struct LongExactSequence {
    /// From the subcomplex to the middle.
    pub inclusion: Induced,
    /// From the middle to the quotient.
    pub projection: Induced,
    /// The maps on cohomology, the connecting ones included.
    pub sequence: zmod::LongExactSequence,
}

/// The long exact sequence of a short one. It uses [`Model::Reduced`](crate::Model::Reduced), which is exact term by
/// term, whatever the options say.
pub fn long_exact_sequence(
    short: &ShortExactSequence,
    support: &Support,
    options: &Options,
) -> Result<LongExactSequence> {
    let (first, second) = (short.inclusion(), short.projection());
    let options = Options { model: crate::Model::Reduced, ..options.clone() };
    let cover = Trivialisation::new(
        &[first.source(), first.target(), second.source(), second.target()],
        support,
        &options,
    )?;
    let (inclusion, projection) = (cover.induced(first)?, cover.induced(second)?);
    let sequence = zmod::LongExactSequence::new(inclusion.chain_map(), projection.chain_map())?;
    Ok(LongExactSequence { inclusion, projection, sequence })
}
