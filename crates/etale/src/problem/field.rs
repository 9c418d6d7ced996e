//! The table `[field]`.

use num_prime::nt_funcs::is_prime64;
use num_traits::{Signed, ToPrimitive};

use super::tree::Item;
use crate::Result;
use crate::expression::{Expression, Vocabulary};
use crate::limits;
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct FieldSpec {
    pub(crate) span: Span,
    pub(crate) p: u64,
    pub(crate) degree: Option<u64>,
    /// A polynomial in the variable of index 0.
    pub(crate) modulus: Option<Expression>,
}

impl FieldSpec {
    pub(super) fn read(item: &Item) -> Result<Self> {
        let table = item.table("p q degree modulus")?;
        let mut degree = table.optional("degree", |item| item.at_least(1, "the degree"))?;
        let p = match table.get("q") {
            None => prime(table.require("p")?)?,
            Some(order) => {
                let (p, k) = prime_power(order)?;
                if table.optional("p", prime)?.is_some_and(|given| given != p)
                    || *degree.get_or_insert(k) != k
                {
                    return Err(order
                        .span
                        .invalid(format!("q is {p}^{k}, which contradicts `p` or `degree`")));
                }
                p
            }
        };
        Ok(Self { span: item.span.clone(), p, degree, modulus: table.optional("modulus", modulus)? })
    }

    pub(crate) fn has_generator(&self) -> bool {
        self.modulus.is_some() || self.degree.is_some_and(|degree| degree > 1)
    }
}

fn prime(item: &Item) -> Result<u64> {
    let p = item.at_least(2, "the prime p")?;
    if is_prime64(p) {
        return Ok(p);
    }
    let hint = prime_power(item).map(|_| format!("; for the field with {p} elements write `q = {p}`"));
    Err(item.span.invalid(format!("p = {p} is not prime{}", hint.unwrap_or_default())))
}

fn prime_power(item: &Item) -> Result<(u64, u64)> {
    const BITS: u64 = 4096;
    let q = item.integer()?;
    if q.bits() > BITS {
        let size = format!("q has {} bits", q.bits());
        return Err(limits::exceeded(size, format!("{BITS}; give `p` and `degree` instead")).at(&item.span));
    }
    let refusal = || item.span.invalid("q is not a power of a prime");
    let mut roots = (1..q.bits() as u32).rev().filter(|_| q.is_positive()).map(|k| (q.nth_root(k), k));
    let (root, k) = roots.find(|(root, k)| root.pow(*k) == q).ok_or_else(refusal)?;
    let size = || limits::exceeded(format!("p has {} bits", root.bits()), "63 bits").at(&item.span);
    let p = root.to_i64().ok_or_else(size)? as u64;
    if is_prime64(p) { Ok((p, k.into())) } else { Err(refusal()) }
}

/// Other systems print the modulus in `x` or `z2`; its root is called `a` all the same.
fn modulus(item: &Item) -> Result<Expression> {
    let (text, empty) = (item.text()?, Vocabulary::default());
    let names = empty.new_names(&text)?;
    Expression::equation(&text, &empty.with(names.first().map_or("a", String::as_str)))
}
