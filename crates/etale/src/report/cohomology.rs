//! The cohomology of one sheaf.

use rgamma::verify::{self, Outcome};
use rgamma::{Method, RGamma, Support};

use super::groups::Groups;
use super::{Content, Data, Lines, latex, method, record, text};
use crate::lower::Builder;
use crate::{Error, Result, Settings};

/// Which cohomology: its support, and whether it is over the finite field.
pub(super) struct Theory {
    pub(super) support: Support,
    pub(super) is_arithmetic: bool,
}

impl Theory {
    pub(super) fn new(builder: &mut Builder) -> Result<Self> {
        Ok(Self { support: builder.support()?, is_arithmetic: builder.problem.arithmetic })
    }

    pub(super) fn groups(&self, result: &RGamma) -> Groups {
        if self.is_arithmetic {
            Groups::new(result.arithmetic(), None)
        } else {
            Groups::new(result.complex().clone(), Some(result.frobenius().clone()))
        }
    }

    /// The letter for the groups, and the name of the support.
    fn names(&self) -> (&'static str, &'static str) {
        match self.support {
            Support::Ordinary => ("H", "ordinary"),
            Support::Compact => ("H_c", "compact"),
            _ => ("H_Z", "points"),
        }
    }

    pub(super) fn letter(&self) -> &'static str {
        self.names().0
    }

    pub(super) fn data(&self) -> Data {
        record! { "support" => self.names().1, "arithmetic" => self.is_arithmetic }
    }

    /// A line on what is computed, unless that is the default.
    pub(super) fn lines(&self) -> Lines {
        let support = match &self.support {
            Support::Compact => Some("compact".to_owned()),
            Support::In(places) => Some(format!("a set Z of {}", text::count(places.len(), "closed point"))),
            _ => None,
        };
        let base = self.is_arithmetic.then(|| ("Base", "the finite field itself".to_owned()));
        support.map(|support| ("Support", support)).into_iter().chain(base).collect()
    }
}

pub(super) struct Cohomology {
    theory: Theory,
    groups: Groups,
    method: Method,
    /// The name of each check, its verdict, and what it compared.
    checks: Vec<(&'static str, &'static str, String)>,
}

impl Cohomology {
    pub(super) fn new(builder: &mut Builder, settings: &Settings, is_verified: bool) -> Result<Self> {
        let (sheaf, theory, options) = (builder.complex()?, Theory::new(builder)?, settings.options());
        let result = rgamma::cohomology(&sheaf, &theory.support, &options)?;
        let mut checks = Vec::new();
        if is_verified {
            settings.stage("checking the result");
            for (name, outcome) in verify::verify(&sheaf, &theory.support, result.frobenius(), &options)? {
                checks.push(match outcome {
                    Outcome::Passed(detail) => (name, "passed", detail),
                    Outcome::TooLarge(detail) => (name, "too large", detail),
                    Outcome::Inapplicable(detail) => (name, "not applicable", detail),
                    Outcome::Failed(detail) => {
                        return Err(Error::defect(format!("the {name} check failed: {detail}")));
                    }
                });
            }
        }
        settings.stage("the cohomology of the complex");
        Ok(Self { groups: theory.groups(&result), theory, method: result.method().clone(), checks })
    }
}

impl Content for Cohomology {
    fn data(&self) -> Data {
        let check = |(name, verdict, detail): &(&str, &str, String)| {
            record! { "check" => *name, "verdict" => *verdict, "detail" => detail.as_str() }
        };
        let checks = (!self.checks.is_empty()).then(|| Data::list(self.checks.iter().map(check)));
        let method = record! { "method" => method::data(&self.method) };
        self.theory.data().and(self.groups.data()).and(method).with("verification", checks)
    }

    fn text(&self) -> (Lines, String) {
        let lines =
            [self.theory.lines(), method::lines(&self.method), vec![("Complex", self.groups.outline())]];
        let mut body = self.groups.text(self.theory.letter());
        if !self.checks.is_empty() {
            let row = |(name, verdict, detail): &(&str, &str, String)| {
                vec![name.to_string(), verdict.to_string(), detail.clone()]
            };
            let of = if self.theory.is_arithmetic { " of the result over the algebraic closure" } else { "" };
            body += &format!(
                "\nChecks{of}\n{}",
                text::indented(&text::table(&self.checks.iter().map(row).collect::<Vec<_>>()))
            );
        }
        (lines.concat(), body)
    }

    fn latex(&self) -> Option<String> {
        let diagram = latex::diagram(&[latex::row(&self.groups, self.groups.degrees())]);
        Some(diagram + &latex::cohomology(&self.groups, self.theory.letter()))
    }
}
