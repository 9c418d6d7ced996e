//! Matrices and modules over Z/n.

use super::Reader;
use super::tree::{Item, Value};
use crate::Result;
use crate::source::Span;

/// Rows of equal length, or a scalar that stands for its multiple of the identity.
#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    pub(crate) span: Span,
    rows: Vec<Vec<i64>>,
    is_scalar: bool,
}

impl Matrix {
    /// The number of rows, unless this is a scalar.
    pub(crate) fn height(&self) -> Option<usize> {
        (!self.is_scalar).then_some(self.rows.len())
    }

    /// The number of columns, if the matrix shows it.
    pub(crate) fn width(&self) -> Option<usize> {
        self.height().and(self.rows.first().map(Vec::len))
    }

    /// The rows as given; a scalar is a matrix of size one.
    pub(crate) fn entries(&self) -> &[Vec<i64>] {
        &self.rows
    }

    /// The rows, where a matrix of this shape is needed.
    pub(crate) fn rows(&self, height: usize, width: usize) -> Result<Vec<Vec<i64>>> {
        if self.is_scalar && (height == width || self.rows[0][0] == 0) {
            let entry = |i, j| if i == j { self.rows[0][0] } else { 0 };
            return Ok((0..height).map(|i| (0..width).map(|j| entry(i, j)).collect()).collect());
        }
        let shape = (self.rows.len(), self.rows.first().map_or(0, Vec::len));
        if shape == (height, width) {
            Ok(self.rows.clone())
        } else if shape.1 == 0 && height * width == 0 {
            Ok(vec![Vec::new(); height])
        } else {
            let (rows, columns) = shape;
            Err(self
                .span
                .invalid(format!("this matrix is {rows} x {columns}, but {height} x {width} is needed")))
        }
    }
}

/// The orders of the cyclic factors of a module, each above 1 and dividing n.
#[derive(Clone, Debug)]
pub(crate) struct ModuleSpec {
    pub(crate) span: Span,
    pub(crate) orders: Vec<u64>,
}

impl Reader<'_> {
    pub(super) fn matrix(&self, item: &Item) -> Result<Matrix> {
        let row = |row: &Item| row.list().iter().map(|entry| Ok(entry.residue(self.n)? as i64)).collect();
        let is_scalar = |item: &Item| matches!(item.value, Value::Scalar(_));
        if item.list().len() > 1 && item.list().iter().any(is_scalar) {
            return Err(item.span.invalid("a matrix is a list of rows, such as [[0, 1], [1, 0]]"));
        }
        let rows: Vec<Vec<i64>> = item.list().iter().map(row).collect::<Result<_>>()?;
        if let Some(i) = rows.iter().position(|row| row.len() != rows[0].len()) {
            let message =
                format!("this row has {} entries, but the first has {}", rows[i].len(), rows[0].len());
            return Err(item.list()[i].span.invalid(message));
        }
        Ok(Matrix { span: item.span.clone(), rows, is_scalar: is_scalar(item) })
    }

    /// The module that `item` gives; by default the free one of the rank that the matrices show.
    pub(super) fn module(
        &self,
        item: Option<&Item>,
        rank: Option<usize>,
        table: &Span,
    ) -> Result<ModuleSpec> {
        let Some(item) = item else {
            return Ok(ModuleSpec { span: table.clone(), orders: vec![self.n; rank.unwrap_or(1)] });
        };
        let order = |item: &Item| match item.at_least(2, "the order of a cyclic factor")? {
            order if self.n.is_multiple_of(order) => Ok(order),
            order => Err(item.span.invalid(format!("the order {order} does not divide n = {}", self.n))),
        };
        Ok(ModuleSpec {
            span: item.span.clone(),
            orders: item.list().iter().map(order).collect::<Result<_>>()?,
        })
    }
}
