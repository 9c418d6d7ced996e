//! Sums, tensor products, internal Hom and symmetric powers.

use zmod::{Hom, Module};

use crate::cover::Cover;
use crate::elliptic::Recipe;
use crate::fibre::Fibre;
use crate::linear::{adjoin, power};
use crate::presentation::Presentation;
use crate::scheme::ClosedPoint;
use crate::sheaf::Data;
use crate::stalk::Stalk;
use crate::{Error, Result, Sheaf};

/// The largest number of generators of a fibre or stalk that an operation produces.
const MAX_RANK: u64 = 4096;

fn check_rank(rank: u64) -> Result<()> {
    Error::check_limit("rank of the sheaf", rank, MAX_RANK)
}

fn check_product(a: &Module, b: &Module) -> Result<()> {
    check_rank(a.generators() as u64 * b.generators() as u64)
}

fn check_symmetric_power(module: &Module, k: usize) -> Result<()> {
    Error::check_limit("exponent of the symmetric power", k as u64, MAX_RANK)?;
    // The binomial coefficient (k + r - 1, r - 1), one factor at a time.
    (1..module.generators() as u64).try_fold(1, |rank, i| {
        let rank = rank * (k as u64 + i) / i;
        check_rank(rank).map(|()| rank)
    })?;
    Ok(())
}

impl Sheaf {
    /// The direct sum of at least one sheaf.
    pub fn sum(summands: &[&Self]) -> Result<Self> {
        Self::check_comparable(summands)?;
        let modules: Vec<Module> = summands.iter().map(|sheaf| sheaf.generic_module().clone()).collect();
        check_rank(modules.iter().map(|module| module.generators() as u64).sum())?;
        let module = Module::direct_sum(summands[0].modulus(), &modules);
        let owned: Vec<Self> = summands.iter().copied().cloned().collect();
        Self::presented(summands[0].scheme(), module, Presentation::sum(summands)?, move || {
            let summands: Vec<&Self> = owned.iter().collect();
            Self::sum_data(&Self::common_cover(&summands)?, &Self::listed_points(&summands)?, &summands)
        })
    }

    /// The direct sum on a common cover. At `points`, its stalks are the sums of the summands' as they stand.
    pub(crate) fn sum_data(cover: &Cover, points: &[ClosedPoint], summands: &[&Self]) -> Result<Data> {
        let views = summands.iter().map(|sheaf| sheaf.view(cover)).collect::<Result<Vec<_>>>()?;
        let sum = |maps: Vec<Hom>| Hom::direct_sum(summands[0].modulus(), &maps);
        let fibre = Fibre::new(cover.weil(), |g| sum(views.iter().map(|view| view.fibre.act(g)).collect()))?;
        Data::new(cover, fibre).with_stalks(points, |_, point| {
            let stalks = views.iter().map(|view| view.stalk(point)).collect::<Result<Vec<_>>>()?;
            check_rank(stalks.iter().map(|stalk| stalk.module().generators() as u64).sum())?;
            let maps = (0..point.branches().len())
                .map(|b| sum(stalks.iter().map(|s| s.maps()[b].clone()).collect()));
            Ok(Stalk::new(
                sum(stalks.iter().map(|stalk| stalk.frobenius().clone()).collect()),
                maps.collect(),
            ))
        })
    }

    /// The tensor product over `Z/n`, which is not derived.
    ///
    /// Its stalks are the tensor products of the stalks, and so may be smaller than the inertia invariants.
    pub fn tensor(&self, other: &Self) -> Result<Self> {
        Self::check_comparable(&[self, other])?;
        check_product(self.generic_module(), other.generic_module())?;
        if let Some(recipe) = self.recipe().zip(other.recipe()).and_then(|(a, b)| a.tensor(b)) {
            return recipe.sheaf();
        }
        let (module, a, b) =
            (self.generic_module().tensor(other.generic_module()), self.clone(), other.clone());
        Self::presented(self.scheme(), module, Presentation::tensor(self, other)?, move || a.tensor_data(&b))
    }

    fn tensor_data(&self, other: &Self) -> Result<Data> {
        let cover = Self::common_cover(&[self, other])?;
        let (a, b) = (self.view(&cover)?, other.view(&cover)?);
        let fibre = Fibre::new(cover.weil(), |g| a.fibre.act(g).tensor(&b.fibre.act(g)))?;
        Data::new(&cover, fibre).with_stalks(&Self::special_points(&[self, other])?, |_, point| {
            let (s, t) = (a.stalk(point)?, b.stalk(point)?);
            check_product(s.module(), t.module())?;
            let maps = s.maps().iter().zip(t.maps()).map(|(u, v)| u.tensor(v)).collect();
            Ok(Stalk::new(s.frobenius().tensor(t.frobenius()), maps))
        })
    }

    /// The sheaf of homomorphisms to `target`, which is not derived.
    ///
    /// A germ at a point is a map of stalks together with an inertia-invariant map of generic fibres for each
    /// geometric branch, such that they commute with the gluing maps.
    pub fn hom(&self, target: &Self) -> Result<Self> {
        check_product(self.generic_module(), target.generic_module())?;
        if let Some(recipe) = self.recipe().zip(target.recipe()).and_then(|(a, b)| a.hom(b)) {
            return recipe.sheaf();
        }
        let cover = Self::common_cover(&[self, target])?;
        let (a, b) = (self.view(&cover)?, target.view(&cover)?);
        let fibre = Fibre::new(cover.weil(), |g| a.fibre.act(cover.weil().inv(g)).hom(&b.fibre.act(g)))?;
        let data = Data::new(&cover, fibre).with_stalks(
            &Self::listed_points(&[self, target])?,
            |fibre, point| {
                let (s, t) = (a.stalk(point)?, b.stalk(point)?);
                check_product(s.module(), t.module())?;
                check_product(s.module(), target.generic_module())?;
                hom_stalk(&s, &t, &Stalk::of_direct_image(fibre, point)?, point)
            },
        )?;
        Ok(Self::new(self.scheme(), data))
    }

    /// The sheaf of homomorphisms to the constant sheaf `Z/n`.
    pub fn dual(&self) -> Result<Self> {
        if let Some(recipe) = self.recipe().and_then(Recipe::dual) {
            return recipe.sheaf();
        }
        self.hom(&Self::constant(self.scheme(), &Module::free(self.modulus(), 1))?)
    }

    /// The `k`-th symmetric power, a quotient of the `k`-th tensor power, stalks included.
    pub fn symmetric_power(&self, k: usize) -> Result<Self> {
        check_symmetric_power(self.generic_module(), k)?;
        if let Some(recipe) = self.recipe().and_then(|recipe| recipe.symmetric_power(k)) {
            return recipe.sheaf();
        }
        if k == 0 && self.recipe().is_some() {
            return Self::constant(self.scheme(), &Module::free(self.modulus(), 1));
        }
        let own = self.data()?;
        let fibre = Fibre::new(own.fibre.weil(), |g| own.fibre.act(g).symmetric_power(k))?;
        let data =
            Data::new(&own.cover, fibre).with_stalks(&Self::special_points(&[self])?, |_, point| {
                let stalk = own.stalk(point)?;
                check_symmetric_power(stalk.module(), k)?;
                let maps = stalk.maps().iter().map(|map| map.symmetric_power(k)).collect();
                Ok(Stalk::new(stalk.frobenius().symmetric_power(k), maps))
            })?;
        Ok(self.modified(data))
    }
}

/// The pairs `(u, v)` in `Hom(source, target) + generic` with `psi u = v phi` on every geometric branch.
pub(crate) fn hom_stalk(
    source: &Stalk,
    target: &Stalk,
    generic: &Stalk,
    point: &ClosedPoint,
) -> Result<Stalk> {
    let on_stalks = power(source.frobenius(), -1).hom(target.frobenius());
    let frobenius =
        Hom::direct_sum(source.module().modulus(), &[on_stalks.clone(), generic.frobenius().clone()]);
    let (mut defects, mut maps) = (Vec::new(), Vec::new());
    for ((phi, psi), v) in source.maps().iter().zip(target.maps()).zip(generic.maps()) {
        let after = Hom::identity(source.module()).hom(psi);
        let before = phi.hom(&Hom::identity(psi.target())).compose(v);
        defects.push(adjoin(&after.target().clone(), &[after, before.neg()]));
        maps.push(adjoin(v.target(), &[Hom::zero(on_stalks.source(), v.target()), v.clone()]));
    }
    let pairs = Stalk::new(frobenius.clone(), defects).specialisation(point).kernel();
    Stalk::new(frobenius, maps).submodule(&pairs)
}
