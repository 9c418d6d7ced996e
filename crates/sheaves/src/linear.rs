//! Block matrices, and linear equations whose unknown is a map of modules.

use zmod::{Hom, Module};

/// The map `(x, y, ..) -> a x + b y + ..` to `target`.
pub(crate) fn adjoin(target: &Module, maps: &[Hom]) -> Hom {
    let sources: Vec<Module> = maps.iter().map(|map| map.source().clone()).collect();
    let blocks = maps.iter().enumerate().map(|(j, map)| (0, j, map.clone()));
    Hom::from_blocks(&sources, std::slice::from_ref(target), blocks)
}

/// The map `(x_0, .., x_(r-1)) -> (a x_(r-1), x_0, .., x_(r-2))`, whose `r`-th power is `a` on each summand.
pub(crate) fn rotation(a: &Hom, r: usize) -> Hom {
    let summands = vec![a.source().clone(); r];
    let steps = (1..r).map(|k| (k, k - 1, Hom::identity(a.source())));
    Hom::from_blocks(&summands, &summands, steps.chain([(0, r - 1, a.clone())]))
}

/// A power of an automorphism.
pub(crate) fn power(a: &Hom, exponent: i64) -> Hom {
    match exponent {
        0.. => a.pow(exponent.unsigned_abs()),
        _ => a.inverse().expect("the map is an automorphism").pow(exponent.unsigned_abs()),
    }
}

/// Whether the maps are all multiplication by one number.
pub(crate) fn is_one_scalar(maps: &[Hom]) -> bool {
    let diagonal = maps.iter().flat_map(|map| (0..map.source().generators()).map(move |i| (map, i)));
    let largest = diagonal.max_by_key(|(map, i)| map.source().orders()[*i]);
    largest.is_none_or(|(map, i)| {
        maps.iter().all(|other| *other == Hom::scalar(other.source(), map.entry(i, i)))
    })
}

/// The solutions of a linear equation.
pub(crate) enum Solutions {
    None,
    One(Hom),
    Several,
}

/// The maps `u` with `along o u = wanted` and `u o before = after o u`.
pub(crate) fn equivariant_lifts(wanted: &Hom, along: &Hom, before: &Hom, after: &Hom) -> Solutions {
    if along.is_injective() {
        let lift = wanted.lift(along).filter(|u| u.compose(before) == after.compose(u));
        return lift.map_or(Solutions::None, Solutions::One);
    }
    let (source, target) = (wanted.source(), along.source());
    let r = source.generators();
    if r == 0 {
        return Solutions::One(Hom::zero(source, target));
    }
    // The unknowns are the columns of u; the three groups of equations are the two above, and that each
    // column is killed by the order of its generator.
    let unknowns = vec![target.clone(); r];
    let equations = [vec![along.target().clone(); r], unknowns.clone(), unknowns.clone()].concat();
    let scalar = |a: u64| Hom::scalar(target, a);
    let blocks = (0..r).flat_map(|j| {
        let order = source.orders()[j] % source.modulus().get();
        [(j, j, along.clone()), (r + j, j, after.neg()), (2 * r + j, j, scalar(order))]
            .into_iter()
            .chain((0..r).map(move |i| (r + j, i, scalar(before.entry(i, j)))))
    });
    let system = Hom::from_blocks(&unknowns, &equations, blocks);
    let mut values: Vec<u64> = (0..r).flat_map(|j| wanted.column(j)).collect();
    values.resize(system.target().generators(), 0);
    match system.preimage(&values) {
        None => Solutions::None,
        Some(_) if !system.is_injective() => Solutions::Several,
        Some(entries) => {
            let columns = entries.chunks(target.generators()).map(<[u64]>::to_vec);
            Solutions::One(Hom::from_columns(source, target, columns).expect("the orders were imposed"))
        }
    }
}
