//! Homomorphisms: construction and arithmetic.

mod blocks;
mod exact;
mod multilinear;
mod normal_forms;

use std::{fmt, sync::Arc};

pub(crate) use exact::Kernel;

use crate::{
    Error, Module, Result,
    matrix::{Matrix, Vector},
    module::reduced,
};

/// A homomorphism of [`Module`]s. Column `j` of its matrix is the image of generator `j`.
///
/// Zeros are not stored, and cloning is cheap. The operations panic if sources and targets do not
/// match, or an index is out of range.
///
/// ```
/// use zmod::{Hom, Module, Modulus};
///
/// let n = Modulus::new(4)?;
/// let (small, large) = (Module::new(n, vec![2])?, Module::free(n, 1));
/// let double = Hom::new(&small, &large, &[vec![2]])?;
/// assert_eq!(double.apply(&[1]), [2]);
/// assert_eq!(double.cokernel().target(), &small);
/// assert!(Hom::new(&small, &large, &[vec![1]]).is_err());
/// # Ok::<(), zmod::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Hom {
    source: Module,
    target: Module,
    matrix: Arc<Matrix>,
}

impl Hom {
    /// The map with the given rows, or an error if it is misshapen or not well defined.
    pub fn new(source: &Module, target: &Module, rows: &[Vec<i64>]) -> Result<Self> {
        if rows.len() != target.generators() || rows.iter().any(|r| r.len() != source.generators()) {
            return Err(shape(source, target));
        }
        let row = |r: &Vec<i64>| r.iter().map(|&x| target.modulus().reduce(x)).enumerate().collect();
        Self::checked(source, target, Matrix::new(source.generators(), rows.iter().map(row)))
    }

    /// The map with the given images of the generators, checked as in [`new`](Self::new).
    ///
    /// The columns may come from a lazy iterator; only their non-zero entries are kept.
    pub fn from_columns(
        source: &Module,
        target: &Module,
        columns: impl IntoIterator<Item = Vec<u64>>,
    ) -> Result<Self> {
        let compress = |column: Vec<u64>| {
            let entries = column.iter().enumerate().filter(|&(_, &x)| x != 0);
            let entries = entries.map(|(i, &x)| (i, target.modulus().residue(x)));
            (column.len() == target.generators()).then(|| entries.collect())
        };
        let columns: Option<Vec<Vector>> = columns.into_iter().map(compress).collect();
        let columns = columns.filter(|columns| columns.len() == source.generators());
        let columns = columns.ok_or_else(|| shape(source, target))?;
        Self::checked(source, target, Matrix::new(target.generators(), columns).transpose())
    }

    /// The map with the given entries (row, column, value), checked as in [`new`](Self::new).
    /// Repeated places add up, and the others are zero.
    pub fn from_entries(
        source: &Module,
        target: &Module,
        entries: impl IntoIterator<Item = (usize, usize, u64)>,
    ) -> Result<Self> {
        let modulus = target.modulus();
        let mut rows = vec![Vec::new(); target.generators()];
        for (i, j, x) in entries {
            let row = rows.get_mut(i).filter(|_| j < source.generators());
            row.ok_or_else(|| shape(source, target))?.push((j, modulus.residue(x)));
        }
        let rows = rows.into_iter().map(|mut row: Vec<(usize, u64)>| {
            row.sort_by_key(|&(j, _)| j);
            let total = |run: &[(usize, u64)]| run.iter().fold(0, |s, e| modulus.add(s, e.1));
            row.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, total(run))).collect()
        });
        Self::checked(source, target, Matrix::new(source.generators(), rows))
    }

    /// The same matrix between two other modules, checked as in [`new`](Self::new).
    pub fn with_modules(&self, source: &Module, target: &Module) -> Result<Self> {
        if (source.generators(), target.generators()) != (self.matrix.columns, self.matrix.rows.len()) {
            return Err(shape(source, target));
        }
        Self::checked(source, target, self.matrix.map(|_, _, x| target.modulus().residue(x)))
    }

    fn checked(source: &Module, target: &Module, matrix: Matrix) -> Result<Self> {
        let modulus = target.modulus();
        if source.modulus() != modulus {
            return Err(Error::MixedModuli(source.modulus().get(), modulus.get()));
        }
        let survives = |&(i, j, x): &(usize, usize, u64)| {
            !modulus.mul(x, source.orders()[j]).is_multiple_of(target.orders()[i])
        };
        if !source.is_free()
            && let Some((row, column, _)) = matrix.entries().find(survives)
        {
            return Err(Error::NotWellDefined { row, column });
        }
        Ok(Self::from_matrix(source, target, matrix))
    }

    /// Wraps a matrix over `Z/n` that is known to be well defined.
    pub(crate) fn from_matrix(source: &Module, target: &Module, mut matrix: Matrix) -> Self {
        assert_eq!(source.modulus(), target.modulus(), "mixed moduli");
        debug_assert_eq!(matrix.rows.len(), target.generators());
        debug_assert_eq!(matrix.columns, source.generators());
        for (row, &order) in matrix.rows.iter_mut().zip(target.orders()) {
            if order != target.modulus().get() {
                *row = row.map(|_, x| reduced(x, order));
            }
        }
        Self { source: source.clone(), target: target.clone(), matrix: Arc::new(matrix) }
    }

    pub(crate) fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// The zero map.
    pub fn zero(source: &Module, target: &Module) -> Self {
        Self::from_matrix(source, target, Matrix::zero(target.generators(), source.generators()))
    }

    /// The identity.
    pub fn identity(module: &Module) -> Self {
        Self::scalar(module, 1)
    }

    /// Multiplication by `c`.
    pub fn scalar(module: &Module, c: u64) -> Self {
        let (size, c) = (module.generators(), module.modulus().residue(c));
        let rows = (0..size).map(|i| Vector::single(i, c));
        Self::from_matrix(module, module, Matrix::new(size, rows))
    }

    /// The module it starts from.
    pub fn source(&self) -> &Module {
        &self.source
    }

    /// The module it lands in.
    pub fn target(&self) -> &Module {
        &self.target
    }

    /// Coordinate `i` of the image of generator `j`.
    pub fn entry(&self, i: usize, j: usize) -> u64 {
        assert!(j < self.matrix.columns, "no such column");
        self.matrix.rows[i].get(j)
    }

    /// The non-zero entries as (row, column, value), row by row.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, u64)> + '_ {
        self.matrix.entries()
    }

    /// One row of the matrix.
    pub fn row(&self, i: usize) -> Vec<u64> {
        self.matrix.rows[i].to_dense(self.matrix.columns)
    }

    /// The whole matrix, by rows.
    pub fn rows(&self) -> Vec<Vec<u64>> {
        (0..self.target.generators()).map(|i| self.row(i)).collect()
    }

    /// The image of generator `j`.
    pub fn column(&self, j: usize) -> Vec<u64> {
        (0..self.target.generators()).map(|i| self.entry(i, j)).collect()
    }

    /// Whether this is the zero map.
    pub fn is_zero(&self) -> bool {
        self.matrix.is_zero()
    }

    /// Whether this is the identity of a module.
    pub fn is_identity(&self) -> bool {
        let mut rows = self.matrix.rows.iter().enumerate();
        self.source == self.target && rows.all(|(i, row)| row.iter().eq([(i, 1)]))
    }

    /// The image of an element.
    pub fn apply(&self, v: &[u64]) -> Vec<u64> {
        let mut image = self.matrix.apply(v, self.target.modulus());
        image.iter_mut().zip(self.target.orders()).for_each(|(x, &d)| *x = reduced(*x, d));
        image
    }

    /// The map `self ∘ inner`.
    pub fn compose(&self, inner: &Hom) -> Self {
        assert_eq!(self.source, inner.target, "the maps do not compose");
        let product = self.matrix.mul(&inner.matrix, self.target.modulus());
        Self::from_matrix(&inner.source, &self.target, product)
    }

    /// The sum of two maps.
    pub fn add(&self, other: &Hom) -> Self {
        self.add_multiple(1, other)
    }

    /// The difference of two maps.
    pub fn sub(&self, other: &Hom) -> Self {
        self.add_multiple(self.target.modulus().neg(1), other)
    }

    fn add_multiple(&self, c: u64, other: &Hom) -> Self {
        assert!(self.source == other.source && self.target == other.target, "mismatched modules");
        let sum = self.matrix.add_multiple(c, &other.matrix, self.target.modulus());
        Self::from_matrix(&self.source, &self.target, sum)
    }

    /// The opposite map.
    pub fn neg(&self) -> Self {
        self.scale(self.target.modulus().neg(1))
    }

    /// The map `c self`.
    pub fn scale(&self, c: u64) -> Self {
        let modulus = self.target.modulus();
        Self::from_matrix(&self.source, &self.target, self.matrix.map(|_, _, x| modulus.mul(x, c)))
    }

    /// The `e`-th power of an endomorphism.
    pub fn pow(&self, e: u64) -> Self {
        assert_eq!(self.source, self.target, "not an endomorphism");
        let Some(top) = e.checked_ilog2() else { return Self::identity(&self.source) };
        (0..top).rev().fold(self.clone(), |power, bit| {
            let square = power.compose(&power);
            if e >> bit & 1 == 1 { self.compose(&square) } else { square }
        })
    }

    /// The characteristic polynomial `det(x - self)`, constant term first, if this is an
    /// endomorphism of a module that is free (on any generators).
    ///
    /// ```
    /// use zmod::{Hom, Module, Modulus};
    ///
    /// let m = Module::free(Modulus::new(8)?, 2);
    /// let f = Hom::new(&m, &m, &[vec![1, 2], vec![2, 4]])?;
    /// assert_eq!(f.charpoly(), Some(vec![0, 3, 1]));
    /// # Ok::<(), zmod::Error>(())
    /// ```
    pub fn charpoly(&self) -> Option<Vec<u64>> {
        if self.source != self.target {
            return None;
        }
        if self.source.is_free() {
            return Some(self.matrix.charpoly(self.source.modulus()));
        }
        let (to, from) = self.source.normalised();
        to.target.is_free().then(|| to.compose(self).compose(&from).charpoly())?
    }
}

fn shape(source: &Module, target: &Module) -> Error {
    Error::Shape { rows: target.generators(), columns: source.generators() }
}

impl fmt::Debug for Hom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} -> {}: {:?}", self.source, self.target, self.rows())
    }
}
