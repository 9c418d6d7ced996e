//! Equivariant maps `A → M`, with as few unknowns as `A` has generators over the group ring.

use std::collections::VecDeque;

use zmod::{GeneratingSet, Hom, Module};

use crate::Representation;

/// `M^count`.
pub(crate) fn power(module: &Module, count: usize) -> Module {
    Module::direct_sum(module.modulus(), &vec![module.clone(); count])
}

/// The matrix of `f`, as a map between free modules.
fn free_cover(f: &Hom) -> Hom {
    let free = |m: &Module| Module::free(m.modulus(), m.generators());
    f.with_modules(&free(f.source()), &free(f.target())).expect("any matrix will do between free modules")
}

/// For `f: A' → A`, takes the values in `M` of a map on the generators of `A` to the values of its
/// composite with `f` on those of `A'`.
pub(crate) fn precompose(f: &Hom, module: &Module) -> Hom {
    free_cover(f).dual().tensor(&Hom::identity(module))
}

/// `Hom_G(A, M)`, as the solutions in `M^t` of a linear system.
pub(crate) struct EquivariantMaps {
    /// The `t` generators of `A` whose images are the unknowns. They generate it as a `G`-module.
    pub seeds: Vec<usize>,
    /// From the unknowns to the images of all generators of `A`.
    pub values: Hom,
    /// Its kernel is `Hom_G(A, M)`.
    pub equations: Hom,
}

impl EquivariantMaps {
    pub(crate) fn new(source: &Representation, target: &Representation) -> Self {
        let (a, m) = (source.module(), target.module());
        let Orbits { seeds, translates, spanning } = Orbits::new(source);
        let unknowns = power(m, seeds.len());

        // Write the generators of A in the translates g a_t, which go to g y_t.
        let free = |count| Module::free(a.modulus(), count);
        let generators = Hom::identity(&free(a.generators())).with_modules(&free(a.generators()), a);
        let section = generators.expect("a free source").lift(&spanning).expect("the translates generate");
        // A seed must be written as itself, or its unknown would not be its image.
        let mut own = vec![None; a.generators()];
        for (k, &(_, t)) in translates.iter().enumerate().filter(|(_, (g, _))| *g == 0) {
            own[seeds[t]] = Some(k);
        }
        let entries = section.entries().filter(|&(_, j, _)| own[j].is_none());
        let entries = entries.chain(own.iter().enumerate().filter_map(|(j, &k)| Some((k?, j, 1))));
        let section = Hom::from_entries(section.source(), section.target(), entries).expect("a free source");

        let images = translates.iter().enumerate().flat_map(|(k, &(g, t))| {
            let rank = m.generators();
            target.action(g).entries().map(move |(i, j, x)| (k * rank + i, t * rank + j, x))
        });
        let images =
            Hom::from_entries(&unknowns, &power(m, translates.len()), images).expect("blocks of maps");
        let values = precompose(&section, m).compose(&images);

        let identity = Hom::identity(&free(a.generators()));
        let orders = a.orders().iter().enumerate().map(|(j, &d)| (j, j, d));
        let orders = Hom::from_entries(identity.source(), identity.target(), orders).expect("a free source");
        let commutators = source
            .group()
            .generators()
            .iter()
            .map(|&s| precompose(source.action(s), m).sub(&identity.tensor(target.action(s))));
        let conditions = commutators.chain([precompose(&orders, m)]);
        let equations = Hom::stack(&unknowns, conditions.map(|condition| condition.compose(&values)));
        Self { seeds, values, equations }
    }
}

/// A generating set of a module, made of translates of a few of its generators.
struct Orbits {
    /// The indices of the generators `a_t`.
    seeds: Vec<usize>,
    /// Pairs `(g, t)` such that the `g a_t` generate.
    translates: Vec<(usize, usize)>,
    /// The map from a free module whose columns are those translates.
    spanning: Hom,
}

impl Orbits {
    fn new(representation: &Representation) -> Self {
        let (group, module) = (representation.group(), representation.module());
        let mut span = GeneratingSet::new(module);
        let (mut seeds, mut translates, mut entries) = (Vec::new(), Vec::new(), Vec::new());
        for j in 0..module.generators() {
            let unit = representation.action(0).row(j);
            if span.is_complete() || !span.insert(&unit) {
                continue;
            }
            let mut queue = VecDeque::from([(0, unit)]);
            while let Some((g, v)) = queue.pop_front() {
                let non_zero = v.iter().enumerate().filter(|&(_, &x)| x != 0);
                entries.extend(non_zero.map(|(i, &x)| (i, translates.len(), x)));
                translates.push((g, seeds.len()));
                for &s in group.generators() {
                    let image = representation.action(s).apply(&v);
                    if !span.is_complete() && span.insert(&image) {
                        queue.push_back((group.mul(s, g), image));
                    }
                }
            }
            seeds.push(j);
        }
        let free = Module::free(module.modulus(), translates.len());
        let spanning = Hom::from_entries(&free, module, entries).expect("a free source");
        Self { seeds, translates, spanning }
    }
}
