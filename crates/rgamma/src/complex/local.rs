//! The cohomology of the inertia group at one branch.

use num_bigint::BigUint;
use sheaves::{Branch, Fibre};
use zmod::{Hom, Module};

use crate::punctures::Punctures;
use crate::{Error, Model, Result};

/// The complex t - 1 : M_P → M_P, where t generates the inertia modulo a normal subgroup P of order prime to n.
///
/// P is the wild inertia in the paper's model, and otherwise the largest such subgroup.
pub(super) struct LocalTerm {
    /// The degree of the branch over F_q.
    pub(super) degree: usize,
    /// M → M_P.
    pub(super) projection: Hom,
    /// M_P → M, onto the invariants.
    pub(super) section: Hom,
    pub(super) differential: Hom,
    /// The geometric Frobenius of the branch in degrees 0 and 1.
    pub(super) frobenius: [Hom; 2],
    /// M_P → H^1.
    pub(super) classes: Hom,
}

impl LocalTerm {
    pub(super) fn new(punctures: &Punctures, fibre: &Fibre, branch: &Branch, model: Model) -> Result<Self> {
        let (representation, decomposition) = (fibre.geometric(), branch.decomposition());
        let n = representation.module().modulus().get();
        let subgroup = match model {
            Model::Paper => punctures.geometric(decomposition.wild_inertia()),
            Model::Reduced => punctures.coprime_inertia(branch, n),
        };
        let average = representation
            .average(&subgroup)
            .ok_or(Error::SelfCheck("n is not prime to the wild inertia"))?;
        let (projection, section) = average.image();
        let restrict = |f: &Hom| projection.compose(&f.compose(&section));

        let degree = decomposition.base_place().degree();
        let tame = restrict(representation.action(punctures.local_elements(branch).0));
        let inverse = punctures.strata.cover().inv(decomposition.frobenius());
        let frobenius = restrict(&fibre.action(inverse, -(degree as i64)));
        // Frobenius conjugates t to t^Q, and c(t^Q) = (1 + t + ... + t^(Q-1)) c(t).
        let period = BigUint::from(n) * decomposition.inertia().len();
        let size = punctures.strata.cover().base().field().order().modpow(&degree.into(), &period);
        let differential = tame.sub(&Hom::identity(tame.source()));
        Ok(Self {
            degree,
            frobenius: [frobenius.clone(), frobenius.compose(&geometric_sum(&tame, &size))],
            classes: differential.cokernel(),
            differential,
            projection,
            section,
        })
    }

    pub(super) fn module(&self) -> &Module {
        self.projection.target()
    }

    /// 1 + t + ... + t^(count - 1), which takes c(t) to c(t^count).
    pub(super) fn geometric_sum(&self, count: &BigUint) -> Hom {
        geometric_sum(&self.differential.add(&Hom::identity(self.module())), count)
    }

    /// The map on H^1 that a map in degree 1 induces.
    pub(super) fn on_classes(&self, f: &Hom, target: &Self) -> Result<Hom> {
        target
            .classes
            .compose(f)
            .descend(&self.classes)
            .ok_or(Error::SelfCheck("a map does not act on the local H^1"))
    }
}

/// 1 + t + ... + t^(count - 1).
fn geometric_sum(t: &Hom, count: &BigUint) -> Hom {
    let (mut sum, mut power) = (Hom::zero(t.source(), t.source()), Hom::identity(t.source()));
    for bit in (0..count.bits()).rev() {
        (sum, power) = (sum.add(&power.compose(&sum)), power.compose(&power));
        if count.bit(bit) {
            (sum, power) = (sum.add(&power), power.compose(t));
        }
    }
    sum
}
