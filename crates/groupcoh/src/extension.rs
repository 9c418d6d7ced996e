//! Extensions of a listed group by a module.

use std::{fmt, sync::Arc};

use num_bigint::BigUint;
use zmod::{Hom, Module, Modulus};

use crate::{Edge, Error, FiniteGroup, Representation, Result, relations::sides};

/// A group `Γ` with `1 → A → Γ → G → 1`, where `A` is a finite `Z/n`-module. It is never listed.
///
/// Each generator `s_i` of `G` has a chosen lift, and `lift(g)` is the product of these along
/// [`word(g)`](FiniteGroup::word). The *defects* `d(g, i)` in `A` give the rest of the group law:
/// `lift(g) lift(s_i) = d(g, i) lift(g s_i)`. Cloning is cheap, and the
/// [crate's front page](crate) has an example.
#[derive(Clone)]
pub struct Extension {
    kernel: Representation,
    /// Indexed by element, then by generator. Zero is stored as `None`.
    defects: Arc<[Vec<Option<Vec<u64>>>]>,
}

/// The element `a lift(g)` of an [`Extension`].
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ExtensionElement {
    /// The element `a` of the kernel.
    pub kernel: Vec<u64>,
    /// The element `g` of the quotient.
    pub quotient: usize,
}

impl Extension {
    /// The extension with the given action on the kernel and the given defects.
    ///
    /// `defect(g, i)` is called once for each element `g` and each index `i` of a generator. Fails
    /// unless the defects vanish on the [tree](FiniteGroup::tree) and make the product associative.
    pub fn new(kernel: Representation, mut defect: impl FnMut(usize, usize) -> Vec<u64>) -> Result<Self> {
        let (group, module) = (kernel.group().clone(), kernel.module().clone());
        let mut defects = vec![vec![None; group.generators().len()]; group.order()];
        for edge in group.edges() {
            let d = defect(edge.from, edge.generator);
            if !module.contains(&d) {
                return Err(Error::NotAnExtension("a defect is not an element of the kernel"));
            }
            defects[edge.from][edge.generator] = d.iter().any(|&x| x != 0).then_some(d);
        }
        let this = Self { kernel, defects: defects.into() };
        if group.tree().iter().any(|&edge| this.defect(edge).is_some()) {
            return Err(Error::NotAnExtension("a defect on the spanning tree is not zero"));
        }
        // The defects are a linear form on the cycles of the Cayley graph, and define a group if
        // and only if it is equivariant. The translates of the defining loops span the cycles.
        for &edge in group.relations() {
            let [left, right] = sides(&group, edge);
            let around = |start| module.sub(&this.along(start, &left), &this.along(start, &right));
            let values: Vec<_> = (0..group.order()).map(around).collect();
            for step in group.tree() {
                // Each element is a generator times a shorter one, so only generators need act.
                let first = group.generators()[group.word(step.to)[0]];
                let rest = group.mul(group.inv(first), step.to);
                if this.kernel.action(first).apply(&values[rest]) != values[step.to] {
                    return Err(Error::NotAnExtension("the defects do not give an associative product"));
                }
            }
        }
        Ok(this)
    }

    /// The semidirect product, in which all defects vanish.
    pub fn split(kernel: Representation) -> Self {
        let group = kernel.group();
        let defects = vec![vec![None; group.generators().len()]; group.order()].into();
        Self { kernel, defects }
    }

    /// The group itself, as an extension by zero.
    pub fn of_group(group: &FiniteGroup, modulus: Modulus) -> Self {
        Self::split(Representation::trivial(group, &Module::zero(modulus)))
    }

    /// The kernel `A`, with the action of `G` by conjugation.
    pub fn kernel(&self) -> &Representation {
        &self.kernel
    }

    /// The quotient `G`.
    pub fn quotient(&self) -> &FiniteGroup {
        self.kernel.group()
    }

    /// The number of elements.
    pub fn order(&self) -> BigUint {
        self.kernel.module().size() * self.quotient().order()
    }

    pub(crate) fn defect(&self, edge: Edge) -> Option<&[u64]> {
        self.defects[edge.from][edge.generator].as_deref()
    }

    /// The kernel part of `lift(start)` times the lifts of the letters of a word.
    fn along(&self, start: usize, word: &[usize]) -> Vec<u64> {
        let defects = self.quotient().walk(start, word).filter_map(|edge| self.defect(edge));
        defects.fold(self.identity().kernel, |sum, d| self.kernel.module().add(&sum, d))
    }

    /// The identity.
    pub fn identity(&self) -> ExtensionElement {
        self.lift(0)
    }

    /// The element `lift(g)`.
    pub fn lift(&self, g: usize) -> ExtensionElement {
        ExtensionElement { kernel: vec![0; self.kernel.module().generators()], quotient: g }
    }

    /// The product `x y`.
    pub fn mul(&self, x: &ExtensionElement, y: &ExtensionElement) -> ExtensionElement {
        let (group, module) = (self.quotient(), self.kernel.module());
        let moved = module.add(&x.kernel, &self.kernel.action(x.quotient).apply(&y.kernel));
        ExtensionElement {
            kernel: module.add(&moved, &self.along(x.quotient, &group.word(y.quotient))),
            quotient: group.mul(x.quotient, y.quotient),
        }
    }

    /// The inverse.
    pub fn inv(&self, x: &ExtensionElement) -> ExtensionElement {
        let quotient = self.quotient().inv(x.quotient);
        let excess = self.mul(&self.lift(quotient), x).kernel;
        ExtensionElement { kernel: self.kernel.module().neg(&excess), quotient }
    }

    /// The power `x^e`.
    pub fn pow(&self, x: &ExtensionElement, e: i64) -> ExtensionElement {
        let (base, e) = (if e < 0 { self.inv(x) } else { x.clone() }, e.unsigned_abs());
        let Some(top) = e.checked_ilog2() else { return self.identity() };
        (0..top).rev().fold(base.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if e >> bit & 1 == 1 { self.mul(&square, &base) } else { square }
        })
    }

    /// The order of an element.
    pub fn element_order(&self, x: &ExtensionElement) -> u128 {
        let below = self.quotient().element_order(x.quotient);
        let above = self.kernel.module().element_order(&self.pow(x, below as i64).kernel);
        below as u128 * u128::from(above)
    }

    /// The generators of `Γ`: the lifts of those of `G`, then those of `A`.
    pub fn generators(&self) -> impl Iterator<Item = ExtensionElement> + '_ {
        let units = Hom::identity(self.kernel.module());
        let inner = 0..units.source().generators();
        let inner = inner.map(move |j| ExtensionElement { kernel: units.row(j), quotient: 0 });
        self.quotient().generators().iter().map(|&s| self.lift(s)).chain(inner)
    }

    /// The group as a [`FiniteGroup`], with the meaning of each element, if it is small enough.
    pub fn list(&self) -> Result<(FiniteGroup, Vec<ExtensionElement>)> {
        FiniteGroup::check_order(self.order())?;
        FiniteGroup::generate(self.identity(), &self.generators().collect::<Vec<_>>(), |x, y| self.mul(x, y))
    }

    /// The relators of a presentation on the [generators](Self::generators), each a list of
    /// (index of a generator, exponent).
    ///
    /// They come lazily: the lifted [relations](FiniteGroup::relations) of `G`, the action on `A`,
    /// the orders of the generators of `A`, and their commutators.
    pub fn presentation(&self) -> impl Iterator<Item = Vec<(usize, i64)>> + '_ {
        let (group, orders) = (self.quotient(), self.kernel.module().orders());
        let (outer, all) = (group.generators().len(), group.generators().len() + orders.len());
        let inverse = move |a: &[u64]| -> Vec<_> {
            (outer..).zip(a).filter(|&(_, &x)| x != 0).map(|(j, &x)| (j, -(x as i64))).collect()
        };
        let lifted = group.relations().iter().map(move |&edge| {
            let [left, right] = sides(group, edge);
            let letters: Vec<_> =
                left.iter().map(|&i| (i, 1)).chain(right.iter().rev().map(|&i| (i, -1))).collect();
            let powers = letters.chunk_by(|a, b| a == b).map(|run| (run[0].0, run[0].1 * run.len() as i64));
            powers.chain(inverse(self.defect(edge).unwrap_or(&[]))).collect()
        });
        let action = (0..outer).flat_map(move |i| {
            let image = move |j| self.kernel.action(group.generators()[i]).column(j - outer);
            (outer..all).map(move |j| [vec![(i, 1), (j, 1), (i, -1)], inverse(&image(j))].concat())
        });
        let torsion = (outer..).zip(orders).map(|(j, &d)| vec![(j, d as i64)]);
        let commutators =
            (outer..all).flat_map(move |i| (i + 1..all).map(move |j| vec![(i, 1), (j, 1), (i, -1), (j, -1)]));
        lifted.chain(action).chain(torsion).chain(commutators)
    }
}

impl fmt::Debug for Extension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "an extension of {:?} by {}", self.quotient(), self.kernel.module())
    }
}
