//! The head of every report: the problem as it was understood.

use ff::{Field, Poly};

use super::{Data, Lines, Question, record, text};
use crate::Result;
use crate::lower::{Builder, Space};

pub(super) struct Setting {
    n: Option<u64>,
    field: Field,
    space: Space,
    sheaf: Option<String>,
}

/// `F_11`, or `F_11^2 = F_11[a]/(a^2 + 1)`.
pub(super) fn field_text(field: &Field, generator: &str) -> String {
    let p = field.characteristic();
    match field.degree() {
        1 => format!("F_{p}"),
        k => {
            let order = u16::try_from(field.order()).map_or_else(|_| format!("({p}^{k})"), |q| q.to_string());
            format!("F_{order} = F_{p}[{generator}]/({})", modulus(field, generator))
        }
    }
}

pub(super) fn field_data(field: &Field, generator: &str) -> Data {
    record! { "p" => field.characteristic(), "degree" => field.degree() }
        .with("modulus", (field.degree() > 1).then(|| modulus(field, generator)))
}

fn modulus(field: &Field, generator: &str) -> String {
    let prime = field.prime_field();
    prime.polys().display(&Poly::new(field.modulus().iter().map(|&c| prime.from_u64(c)).collect()), generator)
}

/// The equation with these coefficients in y: the terms with y on the left, the leading one monic.
fn equation(field: &Field, coefficients: &[Poly]) -> String {
    let polys = field.polys();
    let unit =
        coefficients.last().and_then(Poly::leading).and_then(|c| field.inv(c)).unwrap_or_else(|| field.one());
    let scaled = |c: &Poly| polys.scale(c, &unit);
    let left = coefficients
        .iter()
        .enumerate()
        .skip(1)
        .rev()
        .map(|(j, c)| (j, text::field_polynomial(field, &scaled(c))));
    format!(
        "{} = {}",
        text::terms(left, "y"),
        text::field_polynomial(field, &polys.neg(&scaled(&coefficients[0])))
    )
}

impl Setting {
    pub(super) fn new(builder: &mut Builder, question: Question) -> Result<Self> {
        let is_surface = matches!(question, Question::Surface { .. });
        let is_about_sheaf = !is_surface
            && !matches!(question, Question::Curve | Question::Torsion | Question::Map | Question::Sequence);
        let describe = |builder: &mut Builder| -> Result<String> {
            let (complex, spec) = (builder.complex()?, &builder.problem.sheaves[0]);
            let fibres: Vec<String> =
                complex.terms().iter().map(|term| text::module(term.generic_module())).collect();
            let twist = if spec.twist == 0 { String::new() } else { format!(", twist {}", spec.twist) };
            Ok(format!("{}{twist}, generic fibre {}", spec.name, fibres.join(" -> ")))
        };
        Ok(Self {
            n: (question != Question::Curve && !is_surface).then_some(builder.problem.n),
            field: builder.field.clone(),
            space: builder.space(0)?,
            sheaf: is_about_sheaf.then(|| describe(builder)).transpose()?,
        })
    }

    fn equation(&self) -> Option<String> {
        self.space.plane.as_ref().map(|(plane, _)| equation(&self.field, plane.equation()))
    }

    /// The numbers of geometric points that are removed, and that have several branches.
    fn points(&self) -> (usize, usize) {
        let scheme = &self.space.scheme;
        let removed = scheme.removed().iter().map(|place| place.degree()).sum();
        (removed, scheme.singular_points().iter().map(|point| point.degree()).sum())
    }

    pub(super) fn data(&self) -> Data {
        let (removed, singular) = self.points();
        let curve = record! {}.with("equation", self.equation()).and(record! {
            "genus" => self.space.chart.curve.genus(), "removed_points" => removed, "glued_points" => singular,
        });
        record! { "format" => 1u64 }
            .with("n", self.n)
            .and(record! { "field" => field_data(&self.field, "a"), "curve" => curve })
    }

    pub(super) fn lines(&self) -> Lines {
        let mut curve = match self.equation() {
            Some(equation) => format!("{equation}, genus {}", self.space.chart.curve.genus()),
            None => "the projective line".to_owned(),
        };
        let (removed, singular) = self.points();
        for (number, fate) in [(singular, "with several branches"), (removed, "removed")] {
            if number > 0 {
                curve += &format!(", {} {fate}", text::count(number, "point"));
            }
        }
        let lines = [("Field", field_text(&self.field, "a")), ("Curve", curve)];
        lines.into_iter().chain(self.sheaf.clone().map(|sheaf| ("Sheaf", sheaf))).collect()
    }
}
