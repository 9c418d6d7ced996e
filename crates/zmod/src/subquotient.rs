//! Cohomology groups, with the maps that tie them to cochains.

use std::{
    fmt,
    sync::{Arc, OnceLock},
};

use crate::{Hom, Module, hom::Kernel, matrix::Matrix};

/// The kernel of one map modulo the image of another. Cloning is cheap.
///
/// ```
/// use zmod::{Hom, Module, Modulus, Subquotient};
///
/// let m = Module::free(Modulus::new(8)?, 1);
/// let h = Subquotient::new(&Hom::scalar(&m, 4), &Hom::scalar(&m, 4)).unwrap();
/// assert_eq!(h.module().orders(), [2]);
/// assert_eq!(h.class_of(&[6]), Some(vec![1]));
/// assert_eq!(h.class_of(&[4]), Some(vec![0]));
/// assert_eq!(h.class_of(&[1]), None);
/// # Ok::<(), zmod::Error>(())
/// ```
#[derive(Clone)]
pub struct Subquotient(Arc<Data>);

struct Data {
    incoming: Hom,
    outgoing: Hom,
    cycles: Kernel,
    projection: Hom,
    /// Columns of the ambient module, one for each generator.
    lifts: Matrix,
    representatives: OnceLock<Vec<Vec<u64>>>,
}

impl Subquotient {
    /// `ker outgoing / im incoming`, if `outgoing ∘ incoming` is zero.
    ///
    /// # Panics
    /// If the maps do not compose.
    pub fn new(incoming: &Hom, outgoing: &Hom) -> Option<Self> {
        outgoing.compose(incoming).is_zero().then(|| Self::of_complex(incoming, outgoing))
    }

    pub(crate) fn of_complex(incoming: &Hom, outgoing: &Hom) -> Self {
        let cycles = Kernel::new(outgoing);
        let module = cycles.inclusion.source();
        let boundaries = cycles.coordinates(incoming.matrix());
        let (projection, lifts) =
            Hom::from_matrix(incoming.source(), module, boundaries).cokernel_with_lifts();
        Self(Arc::new(Data {
            incoming: incoming.clone(),
            outgoing: outgoing.clone(),
            lifts: cycles.inclusion.matrix().mul(&lifts, module.modulus()),
            cycles,
            projection,
            representatives: OnceLock::new(),
        }))
    }

    /// The group itself. The order of each generator divides that of the next.
    pub fn module(&self) -> &Module {
        self.0.projection.target()
    }

    /// The module that the cocycles lie in.
    pub fn ambient(&self) -> &Module {
        self.0.outgoing.source()
    }

    /// A cocycle for each generator.
    pub fn representatives(&self) -> &[Vec<u64>] {
        self.0.representatives.get_or_init(|| {
            let columns = self.section().matrix().transpose();
            columns.rows.iter().map(|column| column.to_dense(columns.columns)).collect()
        })
    }

    /// The [representatives](Self::representatives), as the columns of a map from a free module.
    pub fn section(&self) -> Hom {
        let free = Module::free(self.module().modulus(), self.module().generators());
        Hom::from_matrix(&free, self.ambient(), self.0.lifts.clone())
    }

    /// The class of `v`, if it is a cocycle.
    pub fn class_of(&self, v: &[u64]) -> Option<Vec<u64>> {
        Some(self.classes_of(&Hom::from_element_of(self.ambient(), v))?.column(0))
    }

    /// The map `v ↦ class of f(v)`, if `f` takes its values in the cocycles.
    pub fn classes_of(&self, f: &Hom) -> Option<Hom> {
        self.0.outgoing.compose(f).is_zero().then(|| {
            let coordinates = self.0.cycles.coordinates(f.matrix());
            let cycles = self.0.cycles.inclusion.source();
            self.0.projection.compose(&Hom::from_matrix(f.source(), cycles, coordinates))
        })
    }

    /// The map that `f` induces, if it sends cocycles to cocycles and coboundaries to coboundaries.
    pub fn induced(&self, f: &Hom, target: &Subquotient) -> Option<Hom> {
        if !target.classes_of(&f.compose(&self.0.incoming))?.is_zero() {
            return None;
        }
        Some(self.descend(&target.classes_of(&f.compose(&self.section()))?))
    }

    /// Reads a map given on the representatives, and known to be well defined, on the classes.
    pub(crate) fn descend(&self, f: &Hom) -> Hom {
        Hom::from_matrix(self.module(), f.target(), f.matrix().clone())
    }
}

impl fmt::Debug for Subquotient {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, a subquotient of {}", self.module(), self.ambient())
    }
}
