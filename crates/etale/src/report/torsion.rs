//! H^1(U, mu_n) as divisors and functions.

use std::collections::HashMap;

use pic::{Backend, H1};
use rayon::prelude::*;
use zmod::{Hom, Module, Modulus};

use super::notation::Naming;
use super::{Content, Data, Lines, record, text};
use crate::lower::Builder;
use crate::{Error, Result, Settings, limits};

/// The pairing is written as logarithms, which are looked up in a table of all n-th roots of unity.
const LARGEST_N: u64 = 1 << 20;

pub(super) struct Torsion {
    names: Naming,
    backend: Backend,
    /// Each divisor D and function f.
    basis: Vec<(String, String)>,
    frobenius: Hom,
    /// A root of unity, and the logarithms of the pairing on the torsion of the Jacobian.
    pairing: Option<(String, Hom)>,
}

impl Torsion {
    pub(super) fn new(builder: &mut Builder, settings: &Settings) -> Result<Self> {
        let (space, n) = (builder.space(0)?, builder.modulus);
        if !space.scheme.singular_points().is_empty() {
            return Err(Error::invalid(
                "the torsion is that of a smooth curve: remove the singular points first",
            ));
        }
        settings.stage("the torsion of the Jacobian");
        let curve = &space.chart.curve;
        let group = H1::new(curve, space.scheme.removed(), n, &settings.options().torsion())?;
        let frobenius =
            group.frobenius()?.inverse().ok_or_else(|| Error::defect("Frobenius is not invertible"))?;
        settings.stage("the divisors and the pairing");
        let names = Naming::new(&space.chart, &builder.field, group.base_change())?;
        let pair = |i| {
            let pair = group.pair(i);
            (names.notation.divisor(&pair.divisor), names.product(&pair.function))
        };
        let basis = (0..group.module().generators()).into_par_iter().map(pair).collect();
        let pairing =
            (curve.genus() > 0).then(|| pairing(&group, &names, n, 2 * curve.genus())).transpose()?;
        Ok(Self { names, backend: group.backend(), basis, frobenius, pairing })
    }
}

fn pairing(group: &H1, names: &Naming, n: Modulus, rank: usize) -> Result<(String, Hom)> {
    if n.get() > LARGEST_N {
        return Err(limits::exceeded(
            format!("the pairing needs a table of {} roots of unity", n.get()),
            LARGEST_N,
        ));
    }
    let (field, defect) = (&names.field, || Error::defect("the Weil pairing is not a root of unity"));
    let root = field.root_of_unity(n.get()).ok_or_else(defect)?;
    let powers = std::iter::successors(Some(field.one()), |power| Some(field.mul(power, &root)));
    let logarithms: HashMap<_, u64> = powers.zip(0..n.get()).collect();
    let entry = |k| Some((k / rank, k % rank, *logarithms.get(&group.weil_pairing(k / rank, k % rank))?));
    let entries =
        (0..rank * rank).into_par_iter().map(entry).collect::<Option<Vec<_>>>().ok_or_else(defect)?;
    let module = Module::free(n, rank);
    Ok((field.display(&root, &names.generator), Hom::from_entries(&module, &module, entries)?))
}

impl Content for Torsion {
    fn data(&self) -> Data {
        let pair =
            |(divisor, f): &(String, String)| record! { "divisor" => divisor.as_str(), "f" => f.as_str() };
        let n = self.frobenius.source().modulus().get();
        let pairing =
            self.pairing.clone().map(|(root, matrix)| record! { "root" => root, "logarithms" => matrix });
        let head = record! {
            "working_field" => self.names.field_data(),
            "backend" => self.backend.name(),
            "basis" => Data::list(self.basis.iter().map(pair)),
            "frobenius" => self.frobenius.clone(),
        };
        head.with("charpoly", self.frobenius.charpoly().map(|c| Data::polynomial(&c, n)))
            .with("weil_pairing", pairing)
    }

    fn text(&self) -> (Lines, String) {
        let module = self.frobenius.source();
        let n = module.modulus();
        let pair = |(i, (divisor, f)): (usize, &(String, String))| {
            format!("D{i} = {}\nf{i} = {}\n", text::clipped(divisor), text::clipped(f))
        };
        let mut body = format!("H^1(U, mu_{}) = {}\n", n.get(), text::module(module));
        if !module.is_zero() {
            let charpoly = self.frobenius.charpoly().unwrap_or_default();
            body += &text::indented(
                &(text::matrix("Frob", &self.frobenius) + &text::charpoly("det(T - Frob)", &charpoly, n)),
            );
            let title = format!("A basis of pairs (D, f), with div f = {} D on U", n.get());
            body +=
                &format!("\n{}", text::sections(&[(&title, text::some((1..).zip(&self.basis).map(pair)))]));
        }
        if let Some((root, matrix)) = &self.pairing {
            let title = format!("The Weil pairing of the first {} is zeta^W", matrix.source().generators());
            body += &format!(
                "\n{}",
                text::sections(&[(
                    &title,
                    format!("zeta = {}\n{}", text::clipped(root), text::matrix("W", matrix))
                )])
            );
        }
        (vec![("Over", self.names.field_text()), ("Method", format!("the {} back end", self.backend))], body)
    }
}
