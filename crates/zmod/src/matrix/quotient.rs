//! The quotient of a module by a list of relations, in invariant-factor form.

use super::{Matrix, Vector, echelon::Echelon};
use crate::{Module, module::reduced, modulus::LocalRing};

pub(crate) struct Quotient {
    pub module: Module,
    /// Row `j` is the class of the `j`-th generator of the ambient module.
    pub classes: Matrix,
    /// Row `a` is an element of the ambient module whose class is the `a`-th generator.
    pub lifts: Matrix,
}

impl Quotient {
    /// The quotient of `ambient` by the rows of `relations`.
    pub(crate) fn new(ambient: &Module, relations: &Matrix) -> Self {
        let (modulus, size) = (ambient.modulus(), ambient.generators());
        let locals = modulus.local_factors();
        let mut parts: Vec<_> = locals.iter().map(|&local| primary_part(local, ambient, relations)).collect();
        let (orders, classes, lifts) =
            if parts.len() == 1 { parts.remove(0) } else { merge(ambient, &locals, parts) };
        debug_assert_eq!(classes.rows.len(), size);
        let module = Module::from_orders(modulus, orders);
        let reduce = |matrix: Matrix, m: &Module| {
            if m.is_free() { matrix } else { matrix.map(|_, j, x| reduced(x, m.orders()[j])) }
        };
        Self { classes: reduce(classes, &module), lifts: reduce(lifts, ambient), module }
    }
}

/// Increasing orders, classes and lifts.
type Part = (Vec<u64>, Matrix, Matrix);

fn primary_part(local: LocalRing, ambient: &Module, relations: &Matrix) -> Part {
    let (ring, size) = (local.ring, ambient.generators());
    let torsion = ambient.orders().iter().enumerate();
    let torsion = torsion.map(|(j, &d)| Vector::single(j, ring.residue(d)));
    let given = relations.rows.iter().map(|row| row.map(|_, x| ring.residue(x)));
    let rows = torsion.chain(given).filter(|row| !row.is_zero()).collect();
    let (echelon, _) = Echelon::new(local, size, size, rows);

    // The generators are the pivot rows divided by their content, then the columns without pivot.
    let units = echelon.pivots.partition_point(|pivot| pivot.content == 1);
    let (mut orders, mut lifts) = (Vec::new(), Vec::new());
    for pivot in &echelon.pivots[units..] {
        orders.push(pivot.content);
        lifts.push(pivot.row.map(|_, x| x / pivot.content));
    }
    let mut classes = vec![Vector::default(); size];
    for j in (0..size).filter(|&j| echelon.position[j].is_none()) {
        classes[j] = Vector::single(orders.len(), 1);
        orders.push(ring.get());
        lifts.push(Vector::single(j, 1));
    }
    let count = orders.len();
    let generator = |k: usize| k.checked_sub(units).map(|a| Vector::single(a, 1));
    echelon.back_substitute(&mut classes, count, |k| generator(k).unwrap_or_default());
    (orders, Matrix::new(count, classes), Matrix::new(size, lifts))
}

/// Adds up the primary parts, with their largest generators aligned.
fn merge(ambient: &Module, locals: &[LocalRing], parts: Vec<Part>) -> Part {
    let (modulus, size) = (ambient.modulus(), ambient.generators());
    let count = parts.iter().map(|part| part.0.len()).max().unwrap_or(0);
    let mut whole = (vec![1; count], Matrix::zero(size, count), Matrix::zero(count, size));
    for (local, (orders, classes, lifts)) in locals.iter().zip(parts) {
        let offset = count - orders.len();
        whole.0[offset..].iter_mut().zip(orders).for_each(|(d, order)| *d *= order);
        let shift = |row: Vector| row.iter().map(|(a, x)| (a + offset, x)).collect();
        let classes = Matrix::new(count, classes.rows.into_iter().map(shift));
        let lifts = std::iter::repeat_n(Vector::default(), offset).chain(lifts.rows);
        whole.1 = whole.1.add_multiple(local.idempotent, &classes, modulus);
        whole.2 = whole.2.add_multiple(local.idempotent, &Matrix::new(size, lifts), modulus);
    }
    whole
}
