//! Modules with an action of a listed group.

use std::{
    fmt,
    sync::{Arc, OnceLock},
};

use zmod::{Hom, Module};

use crate::{Error, FiniteGroup, Result};

/// A finite `Z/n`-module with a left action of a [`FiniteGroup`].
///
/// Cloning is cheap, and the matrix of an element is computed when first needed. Operations on
/// several representations panic unless they share one group.
///
/// ```
/// use groupcoh::{FiniteGroup, Representation};
/// use zmod::{Hom, Module, Modulus};
///
/// let group = FiniteGroup::from_permutations(&[vec![1, 0]])?;
/// let m = Module::free(Modulus::new(4)?, 1);
/// let sign = Representation::new(&group, &m, vec![Hom::scalar(&m, 3)])?;
/// assert_eq!(sign.invariants(&[1]).rows(), [[2]]);
/// assert!(sign.tensor(&sign).action(1).is_identity());
/// assert!(Representation::new(&group, &m, vec![Hom::scalar(&m, 2)]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Representation {
    group: FiniteGroup,
    module: Module,
    actions: Arc<[OnceLock<Hom>]>,
}

impl Representation {
    /// The action in which the [generators](FiniteGroup::generators) act by the given maps. Fails
    /// unless these satisfy the relations of the group.
    pub fn new(group: &FiniteGroup, module: &Module, generators: Vec<Hom>) -> Result<Self> {
        if generators.len() != group.generators().len()
            || generators.iter().any(|f| f.source() != module || f.target() != module)
        {
            return Err(Error::NotARepresentation("each generator needs one endomorphism of the module"));
        }
        // The relations imply the others only by cancellation, so the matrices must be invertible.
        let has_order = |(f, &s): (&Hom, &usize)| f.pow(group.element_order(s) as u64).is_identity();
        let invertible = generators.iter().zip(group.generators()).all(has_order);
        let this = Self::assemble(group, module, generators);
        let holds = |e: &crate::Edge| {
            this.action(e.from).compose(this.action(group.generators()[e.generator])) == *this.action(e.to)
        };
        if !invertible || !group.relations().iter().all(holds) {
            return Err(Error::NotARepresentation("the matrices do not satisfy the relations of the group"));
        }
        Ok(this)
    }

    fn assemble(group: &FiniteGroup, module: &Module, generators: impl IntoIterator<Item = Hom>) -> Self {
        let mut actions = vec![OnceLock::new(); group.order()];
        actions[0] = Hom::identity(module).into();
        group.generators().iter().zip(generators).for_each(|(&s, f)| actions[s] = f.into());
        Self { group: group.clone(), module: module.clone(), actions: actions.into() }
    }

    /// The image under a functor, given by its value on the module and on a group element.
    fn derive(&self, module: &Module, action: impl Fn(usize) -> Hom) -> Self {
        Self::assemble(&self.group, module, self.group.generators().iter().map(|&s| action(s)))
    }

    /// The trivial action.
    pub fn trivial(group: &FiniteGroup, module: &Module) -> Self {
        let actions = vec![OnceLock::from(Hom::identity(module)); group.order()];
        Self { group: group.clone(), module: module.clone(), actions: actions.into() }
    }

    /// The group that acts.
    pub fn group(&self) -> &FiniteGroup {
        &self.group
    }

    /// The module acted on.
    pub fn module(&self) -> &Module {
        &self.module
    }

    /// The automorphism by which `g` acts.
    pub fn action(&self, g: usize) -> &Hom {
        let known = |g: usize| self.actions[g].get().expect("computed on the way down the tree");
        let missing = self.group.ancestry(g).take_while(|edge| self.actions[edge.to].get().is_none());
        for edge in missing.collect::<Vec<_>>().into_iter().rev() {
            let generator = known(self.group.generators()[edge.generator]);
            self.actions[edge.to].get_or_init(|| known(edge.from).compose(generator));
        }
        known(g)
    }

    /// The maps `g - 1`, for a few generators of the subgroup that `elements` generate.
    fn displacements(&self, elements: &[usize]) -> Vec<Hom> {
        let (subgroup, inclusion) = self.group.subgroup(elements);
        subgroup.generators().iter().map(|&s| self.action(inclusion[s]).sub(self.action(0))).collect()
    }

    /// The inclusion of the submodule that the given elements fix.
    pub fn invariants(&self, elements: &[usize]) -> Hom {
        Hom::stack(&self.module, self.displacements(elements)).kernel()
    }

    /// The projection onto the largest quotient on which the given elements act trivially.
    pub fn coinvariants(&self, elements: &[usize]) -> Hom {
        let duals = self.displacements(elements).into_iter().map(|f| f.dual());
        Hom::stack(&self.module.dual(), duals).dual().cokernel()
    }

    /// The mean over the subgroup that the given elements generate, if its order is prime to `n`.
    /// This endomorphism projects onto the invariants.
    pub fn average(&self, elements: &[usize]) -> Option<Hom> {
        let (_, subgroup) = self.group.subgroup(elements);
        let weight = self.module.modulus().inv(subgroup.len() as u64)?;
        let zero = Hom::zero(&self.module, &self.module);
        Some(subgroup.iter().fold(zero, |sum, &g| sum.add(self.action(g))).scale(weight))
    }

    /// Whether `f` commutes with the actions on `self` and `target`.
    pub fn is_equivariant(&self, f: &Hom, target: &Representation) -> bool {
        assert_eq!(self.group, target.group, "different groups");
        self.group.generators().iter().all(|&s| f.compose(self.action(s)) == target.action(s).compose(f))
    }

    /// The action of `group` through a homomorphism `g ↦ map[g]`: restriction, or inflation.
    pub fn restrict(&self, group: &FiniteGroup, map: &[usize]) -> Result<Self> {
        group.check_homomorphism(map, &self.group)?;
        Ok(Self::assemble(
            group,
            &self.module,
            group.generators().iter().map(|&s| self.action(map[s]).clone()),
        ))
    }

    /// The representation induced along an injective homomorphism into `group`. It is the sum of
    /// the `t ⊗ M`, for `t` in [`group.left_cosets(inclusion)`](FiniteGroup::left_cosets).
    pub fn induce(&self, group: &FiniteGroup, inclusion: &[usize]) -> Result<Self> {
        self.group.check_homomorphism(inclusion, group)?;
        if inclusion[1..].contains(&0) {
            return Err(Error::BadGroupMap("injective"));
        }
        let cosets = group.left_cosets(inclusion);
        let mut factors = vec![(0, 0); group.order()];
        for (k, &t) in cosets.iter().enumerate() {
            inclusion.iter().enumerate().for_each(|(h, &image)| factors[group.mul(t, image)] = (k, h));
        }
        let summands = vec![self.module.clone(); cosets.len()];
        let action = |&s: &usize| {
            let moved = cosets.iter().map(|&t| factors[group.mul(s, t)]).enumerate();
            Hom::from_blocks(&summands, &summands, moved.map(|(j, (i, h))| (i, j, self.action(h).clone())))
        };
        let module = Module::direct_sum(self.module.modulus(), &summands);
        Ok(Self::assemble(group, &module, group.generators().iter().map(action)))
    }

    /// The action on a submodule, if `inclusion` is injective and its image is stable.
    pub fn subrepresentation(&self, inclusion: &Hom) -> Option<Self> {
        let actions =
            self.group.generators().iter().map(|&s| self.action(s).compose(inclusion).lift(inclusion));
        let actions: Vec<_> = actions.collect::<Option<_>>()?;
        inclusion.is_injective().then(|| Self::assemble(&self.group, inclusion.source(), actions))
    }

    /// The action on a quotient, if `projection` is surjective and its kernel is stable.
    pub fn quotient(&self, projection: &Hom) -> Option<Self> {
        Some(self.dual().subrepresentation(&projection.dual())?.dual())
    }

    /// The direct sum.
    pub fn direct_sum(&self, other: &Representation) -> Self {
        assert_eq!(self.group, other.group, "different groups");
        let action =
            |g| Hom::direct_sum(self.module.modulus(), &[self.action(g).clone(), other.action(g).clone()]);
        self.derive(action(0).source(), action)
    }

    /// The tensor product, with the diagonal action.
    pub fn tensor(&self, other: &Representation) -> Self {
        assert_eq!(self.group, other.group, "different groups");
        self.derive(&self.module.tensor(&other.module), |g| self.action(g).tensor(other.action(g)))
    }

    /// The module `Hom(self, other)`, on which `g` acts by `φ ↦ g φ g⁻¹`.
    pub fn hom(&self, other: &Representation) -> Self {
        assert_eq!(self.group, other.group, "different groups");
        self.derive(&self.module.hom(&other.module), |g| self.action(self.group.inv(g)).hom(other.action(g)))
    }

    /// The contragredient `Hom(self, Z/n)`.
    pub fn dual(&self) -> Self {
        self.derive(&self.module.dual(), |g| self.action(self.group.inv(g)).dual())
    }

    /// The `k`-th symmetric power.
    pub fn symmetric_power(&self, k: usize) -> Self {
        self.derive(&self.module.symmetric_power(k), |g| self.action(g).symmetric_power(k))
    }
}

impl PartialEq for Representation {
    fn eq(&self, other: &Self) -> bool {
        self.group == other.group
            && self.module == other.module
            && self.group.generators().iter().all(|&s| self.action(s) == other.action(s))
    }
}

impl Eq for Representation {}

impl fmt::Debug for Representation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} acting on {}", self.group, self.module)
    }
}
