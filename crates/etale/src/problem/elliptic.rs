//! Weierstrass equations, for the kind `elliptic` and the table `[surface]`.

use super::tree::{Item, Table, Value};
use crate::Result;
use crate::expression::{Expression, Vocabulary};
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct Weierstrass {
    pub(crate) span: Span,
    pub(crate) coefficients: Box<[Expression; 5]>,
}

impl Weierstrass {
    pub(super) fn read(table: Table, vocabulary: &Vocabulary) -> Result<Self> {
        let span = table.require("coefficients")?.span.clone();
        let list = table.each("coefficients", |item| Expression::parse(&item.text()?, vocabulary))?;
        let message =
            format!("a Weierstrass equation has the 5 coefficients a1, a2, a3, a4, a6, not {}", list.len());
        Ok(Self { coefficients: list.try_into().map_err(|_| span.invalid(message))?, span })
    }
}

/// The values of `n` for a surface: a list, or as on the command line one text with commas.
pub(super) fn moduli(item: &Item) -> Vec<Item> {
    let part = |text: &str| Item { span: item.span.clone(), value: Value::Scalar(text.to_owned()) };
    match &item.value {
        Value::Scalar(text) => text.split(',').map(part).collect(),
        _ => item.list().to_vec(),
    }
}
