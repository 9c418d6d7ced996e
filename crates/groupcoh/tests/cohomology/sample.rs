//! Small groups, and seeded random modules and extensions over them.

use groupcoh::{BarComplex, Extension, FiniteGroup, Representation};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use zmod::{Hom, Module, Modulus};

pub(crate) fn cyclic(order: usize) -> FiniteGroup {
    FiniteGroup::from_permutations(&[(1..order).chain([0]).collect()]).unwrap()
}

pub(crate) fn symmetric(degree: usize) -> FiniteGroup {
    let swap = [1, 0].into_iter().chain(2..degree).collect();
    FiniteGroup::from_permutations(&[(1..degree).chain([0]).collect(), swap]).unwrap()
}

/// Runs `check` several times for each small group and modulus.
pub(crate) fn for_each(rounds: u64, mut check: impl FnMut(&mut ChaCha8Rng, &FiniteGroup, Modulus)) {
    let klein = FiniteGroup::from_permutations(&[vec![1, 0, 2, 3], vec![0, 1, 3, 2]]).unwrap();
    let dihedral = FiniteGroup::from_permutations(&[vec![1, 2, 3, 0], vec![2, 1, 0, 3]]).unwrap();
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for group in [cyclic(1), cyclic(2), cyclic(3), cyclic(4), klein, symmetric(3), dihedral] {
        for n in [2, 3, 4, 6, 8, 12] {
            (0..rounds).for_each(|_| check(&mut rng, &group, Modulus::new(n).unwrap()));
        }
    }
}

pub(crate) fn element(rng: &mut ChaCha8Rng, m: &Module) -> Vec<u64> {
    m.orders().iter().map(|&d| rng.random_range(0..d)).collect()
}

/// A sum of two permutation modules, divided by random orbits until it is small enough.
pub(crate) fn representation(
    rng: &mut ChaCha8Rng,
    group: &FiniteGroup,
    n: Modulus,
    size: u64,
) -> Representation {
    let mut permutations = || {
        let elements: Vec<_> =
            (0..rng.random_range(0..3)).map(|_| rng.random_range(0..group.order())).collect();
        let (subgroup, inclusion) = group.subgroup(&elements);
        Representation::trivial(&subgroup, &Module::free(n, 1)).induce(group, &inclusion).unwrap()
    };
    let mut result = permutations().direct_sum(&permutations());
    while result.module().size() > size.into() {
        let m = result.module();
        let mut v = m.scale(&element(rng, m), rng.random_range(1..n.get()));
        for _ in 0..rng.random_range(0..3) {
            v = m.sub(&result.action(rng.random_range(0..group.order())).apply(&v), &v);
        }
        let orbit = (0..group.order()).map(|g| result.action(g).apply(&v));
        let span = Hom::from_columns(&Module::free(n, group.order()), m, orbit).unwrap();
        result = result.quotient(&span.cokernel()).unwrap();
    }
    result
}

/// The extension of a random 2-cocycle, and whether it splits.
pub(crate) fn extension(rng: &mut ChaCha8Rng, kernel: &Representation) -> (Extension, bool) {
    let (group, a) = (kernel.group(), kernel.module());
    let bar = BarComplex::new(kernel, 2).unwrap();
    let coordinates = element(rng, bar.complex().term(2));
    let splits = bar.complex().differential(1).preimage(&coordinates).is_some();
    let values = bar.cocycles().apply(&coordinates);
    let cocycle = |g: usize, h: usize| &values[(g * group.order() + h) * a.generators()..][..a.generators()];
    // With σ(g) σ(h) = cocycle(g, h) σ(g h), the product along the tree is offsets[g] σ(g).
    let mut offsets = vec![a.neg(cocycle(0, 0)); group.order()];
    let step =
        |offsets: &[Vec<u64>], g: usize, i: usize| a.add(&offsets[g], cocycle(g, group.generators()[i]));
    for edge in group.tree() {
        offsets[edge.to] = step(&offsets, edge.from, edge.generator);
    }
    let defect = |g, i| a.sub(&step(&offsets, g, i), &offsets[group.mul(g, group.generators()[i])]);
    (Extension::new(kernel.clone(), defect).unwrap(), splits)
}
