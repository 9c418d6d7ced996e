//! Kernels, cokernels, images, and factoring one map through another.
//!
//! `Hom(-, Z/n)` is exact, so a kernel is the dual of a cokernel and one elimination serves both.

use std::collections::BTreeSet;

use num_integer::gcd;

use crate::{
    Hom, Module,
    matrix::{Matrix, Quotient, Vector},
};

/// A kernel, with the means to find the coordinates of its elements.
pub(crate) struct Kernel {
    pub inclusion: Hom,
    /// Linear forms on the ambient module that restrict to the basis of the kernel's dual.
    forms: Matrix,
}

impl Kernel {
    pub(crate) fn new(f: &Hom) -> Self {
        let ambient = &f.source;
        let relations = dual_entries(f.matrix(), ambient, &f.target);
        let Quotient { module, classes, lifts } = Quotient::new(ambient, &relations);
        let (orders, n) = (ambient.orders(), ambient.modulus().get());
        let inclusion = classes.map(|j, a, x| rescale(x, orders[j], module.orders()[a]));
        Self {
            inclusion: Hom::from_matrix(&module, ambient, inclusion),
            forms: lifts.map(|_, j, x| rescale(x, n, orders[j])),
        }
    }

    /// The coordinates of columns that lie in the kernel.
    pub(crate) fn coordinates(&self, columns: &Matrix) -> Matrix {
        let module = self.inclusion.source();
        let values = self.forms.mul(columns, module.modulus());
        if module.is_free() {
            return values;
        }
        values.map(|a, _, x| rescale(x, module.orders()[a], module.modulus().get()))
    }
}

/// The exact quotient `x numerator / denominator`.
#[inline]
fn rescale(x: u64, numerator: u64, denominator: u64) -> u64 {
    if numerator == denominator {
        return x;
    }
    (u128::from(x) * u128::from(numerator) / u128::from(denominator)) as u64
}

/// The transpose of the matrix of the dual map.
fn dual_entries(matrix: &Matrix, source: &Module, target: &Module) -> Matrix {
    matrix.map(|i, j, x| rescale(x, source.orders()[j], target.orders()[i]))
}

impl Module {
    /// An isomorphism onto the module of [invariant factors](Self::invariant_factors), and its
    /// inverse. Both are the identity if each order already divides the next.
    ///
    /// ```
    /// let m = zmod::Module::new(zmod::Modulus::new(6)?, vec![3, 2])?;
    /// let (to, from) = m.normalised();
    /// assert_eq!(to.target().orders(), [6]);
    /// assert!(from.compose(&to).is_identity());
    /// # Ok::<(), zmod::Error>(())
    /// ```
    pub fn normalised(&self) -> (Hom, Hom) {
        if self.orders().windows(2).all(|pair| pair[1].is_multiple_of(pair[0])) {
            let identity = Hom::identity(self);
            return (identity.clone(), identity);
        }
        let (to, lifts) = Hom::zero(&Module::zero(self.modulus()), self).cokernel_with_lifts();
        let from = Hom::from_matrix(to.target(), self, lifts);
        (to, from)
    }
}

impl Hom {
    /// The transpose `Hom(target, Z/n) → Hom(source, Z/n)`, on the generators of [`Module::dual`].
    pub fn dual(&self) -> Self {
        let matrix = dual_entries(&self.matrix, &self.source, &self.target).transpose();
        Self::from_matrix(&self.target, &self.source, matrix)
    }

    /// The inclusion of the kernel.
    pub fn kernel(&self) -> Self {
        Kernel::new(self).inclusion
    }

    /// The projection onto the cokernel.
    pub fn cokernel(&self) -> Self {
        let quotient = Quotient::new(&self.target, &self.matrix.transpose());
        Self::from_matrix(&self.target, &quotient.module, quotient.classes.transpose())
    }

    /// The projection onto the cokernel, and columns that it sends to the generators.
    pub(crate) fn cokernel_with_lifts(&self) -> (Self, Matrix) {
        let Quotient { module, classes, lifts } = Quotient::new(&self.target, &self.matrix.transpose());
        (Self::from_matrix(&self.target, &module, classes.transpose()), lifts.transpose())
    }

    /// The surjection onto the image and the inclusion of the image, whose composite is `self`.
    pub fn image(&self) -> (Self, Self) {
        let (onto, lifts) = self.kernel().cokernel_with_lifts();
        let inclusion = self.matrix.mul(&lifts, self.target.modulus());
        let inclusion = Self::from_matrix(&onto.target, &self.target, inclusion);
        (onto, inclusion)
    }

    /// Whether the kernel is zero.
    pub fn is_injective(&self) -> bool {
        self.kernel().source.is_zero()
    }

    /// Whether the cokernel is zero.
    pub fn is_surjective(&self) -> bool {
        self.cokernel().target.is_zero()
    }

    /// The inverse, if this is an isomorphism.
    pub fn inverse(&self) -> Option<Self> {
        let isomorphic =
            self.source == self.target || self.source.invariant_factors() == self.target.invariant_factors();
        // A surjection between modules of one size is bijective, so any preimages will do.
        let solution = isomorphic.then(|| self.solve(&Self::identity(&self.target).matrix))??;
        Some(Self::from_matrix(&self.target, &self.source, solution))
    }

    /// Some element that maps to `v`. For many elements, one call of [`lift`](Self::lift) is faster.
    pub fn preimage(&self, v: &[u64]) -> Option<Vec<u64>> {
        Some(Self::from_element_of(&self.target, v).lift(self)?.column(0))
    }

    /// The map `Z/n → module` that sends 1 to `v`.
    pub(crate) fn from_element_of(module: &Module, v: &[u64]) -> Self {
        let line = Module::free(module.modulus(), 1);
        Self::from_columns(&line, module, [v.to_vec()]).expect("wrong number of coordinates")
    }

    /// Columns that `self` maps to the given ones.
    pub(crate) fn solve(&self, columns: &Matrix) -> Option<Matrix> {
        let modulus = self.target.modulus();
        if self.target.is_free() {
            return self.matrix.solve(columns, modulus);
        }
        let embed = |m: &Matrix| m.map(|i, _, x| rescale(x, modulus.get(), self.target.orders()[i]));
        embed(&self.matrix).solve(&embed(columns), modulus)
    }

    /// Some homomorphism `x` with `along ∘ x = self`, if there is one.
    pub fn lift(&self, along: &Hom) -> Option<Self> {
        assert_eq!(self.target, along.target, "mismatched targets");
        let (modulus, middle) = (self.target.modulus(), &along.source);
        let mut solution = Matrix::zero(middle.generators(), self.source.generators());
        // A generator of order d must go to the d-torsion, which multiples of generators span.
        for &d in self.source.orders().iter().collect::<BTreeSet<_>>() {
            let steps: Vec<_> = middle.orders().iter().map(|&e| e / gcd(d, e)).collect();
            let rows = steps.iter().enumerate().map(|(j, &c)| Vector::single(j, modulus.residue(c)));
            let torsion = Matrix::new(steps.len(), rows);
            let free = Module::free(modulus, steps.len());
            let restricted = along.compose(&Self::from_matrix(&free, middle, torsion.clone()));
            let columns = self.matrix.map(|_, j, x| if self.source.orders()[j] == d { x } else { 0 });
            let part = torsion.mul(&restricted.solve(&columns)?, modulus);
            solution = solution.add_multiple(1, &part, modulus);
        }
        Some(Self::from_matrix(&self.source, middle, solution))
    }

    /// Some homomorphism `x` with `x ∘ along = self`, if there is one.
    pub fn descend(&self, along: &Hom) -> Option<Self> {
        Some(self.dual().lift(&along.dual())?.dual())
    }
}
