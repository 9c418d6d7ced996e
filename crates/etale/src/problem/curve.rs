//! The tables `[curve]` and `[morphism]`, and their named forms.

use super::tree::{Item, Table, Value};
use super::{Reader, points, sets};
use crate::Result;
use crate::expression::{Expression, Points, Vocabulary, Y};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Model {
    Smooth,
    Projective,
    Affine,
}

#[derive(Clone, Debug)]
pub(crate) struct Equation {
    pub(crate) expression: Expression,
    /// The degree, if the equation is homogeneous in x, y and z; z is then to be set to 1.
    pub(crate) homogeneous: Option<i64>,
}

#[derive(Clone, Debug)]
pub(crate) struct CurveSpec {
    pub(crate) span: Span,
    pub(crate) vocabulary: Vocabulary,
    /// The earlier curve of which this is an open part.
    pub(crate) inside: Option<usize>,
    pub(crate) equation: Option<Equation>,
    pub(crate) model: Model,
    pub(crate) remove: Vec<Points>,
    pub(crate) glue: Vec<Vec<Points>>,
}

#[derive(Clone, Debug)]
pub(crate) struct MorphismSpec {
    pub(crate) span: Span,
    pub(crate) source: usize,
    /// The table describes its source, which then loses the points above those that the target lacks.
    pub(crate) has_own_source: bool,
    pub(crate) target: usize,
    /// The target's x, and y if it has one, as functions on the source.
    pub(crate) images: Vec<Expression>,
}

impl Reader<'_> {
    pub(super) fn read_curves(&mut self, file: &Span) -> Result<()> {
        let line = Item { span: file.clone(), value: Value::Table(Vec::new()) };
        for item in self.curve_names.items() {
            let table = item.unwrap_or(&line).table("equation model remove glue inside")?;
            let curve = match table.get("inside") {
                Some(_) => self.open_part(item.unwrap_or(&line).table("inside remove")?)?,
                None => self.curve(table, table.get("equation"))?,
            };
            self.curves.push(curve);
        }
        Ok(())
    }

    fn open_part(&self, table: Table) -> Result<CurveSpec> {
        let name = table.require("inside")?;
        let index = self.curve_names.find(name)?;
        let whole =
            self.curves.get(index).ok_or_else(|| name.span.invalid("this must name an earlier curve"))?;
        Ok(CurveSpec {
            span: table.span.clone(),
            vocabulary: whole.vocabulary.clone(),
            inside: Some(index),
            equation: None,
            model: whole.model,
            remove: sets(table, "remove", &whole.vocabulary)?,
            glue: Vec::new(),
        })
    }

    fn curve(&self, table: Table, equation: Option<&Item>) -> Result<CurveSpec> {
        const MODELS: &[(&str, Model)] =
            &[("smooth", Model::Smooth), ("projective", Model::Projective), ("affine", Model::Affine)];
        let vocabulary = Vocabulary::new(self.has_generator, if equation.is_some() { 2 } else { 1 });
        if let Some(glue) = table.get("glue")
            && glue.list().len() > 1
            && glue.list().iter().all(|entry| matches!(entry.value, Value::Scalar(_)))
        {
            let message = r#"ambiguous: write [["A", "B"]] to glue A to B, or [["A"], ["B"]] for two points"#;
            return Err(glue.span.invalid(message));
        }
        Ok(CurveSpec {
            span: table.span.clone(),
            inside: None,
            equation: equation.map(|item| read_equation(item, &vocabulary)).transpose()?,
            model: table.optional("model", |item| item.choice("model", MODELS))?.unwrap_or(Model::Smooth),
            remove: sets(table, "remove", &vocabulary)?,
            glue: table
                .each("glue", |entry| entry.list().iter().map(|set| points(set, &vocabulary)).collect())?,
            vocabulary,
        })
    }

    pub(super) fn morphism(&mut self, item: &Item) -> Result<MorphismSpec> {
        let table = item.table("source target x y equation model remove glue")?;
        let target = table.optional("target", |name| self.curve_names.find(name))?.unwrap_or(0);
        let curves = self.curves.len();
        let source = match table.optional("source", |item| Ok((item, item.text()?.value)))? {
            Some((name, word))
                if self.curve_names.get(&word).is_some() || !word.contains(['=', '^', '*', '+']) =>
            {
                item.table("source target x y")?;
                self.curve_names.find(name)?
            }
            Some(_) if table.get("equation").is_some() => {
                return Err(item.span.invalid("`source` and `equation` both give the source; keep one"));
            }
            _ => {
                self.curves.push(self.curve(table, table.get("source").or(table.get("equation")))?);
                self.curves.len() - 1
            }
        };
        let keys: &[&str] = if self.vocabulary(target).has(Y) { &["x", "y"] } else { &["x"] };
        if let (Some(y), 1) = (table.get("y"), keys.len()) {
            return Err(y.span.invalid("the target is the line, which has no coordinate y"));
        }
        let image = |key: &&str| Expression::parse(&table.require(key)?.text()?, self.vocabulary(source));
        Ok(MorphismSpec {
            span: item.span.clone(),
            source,
            has_own_source: source == curves,
            target,
            images: keys.iter().map(image).collect::<Result<_>>()?,
        })
    }
}

fn read_equation(item: &Item, vocabulary: &Vocabulary) -> Result<Equation> {
    let text = item.text()?;
    let expression = Expression::equation(&text, &vocabulary.with("z"))?;
    if expression.degree(|index| index > Y) == 0 {
        return Ok(Equation { expression, homogeneous: None });
    }
    let message = "an equation in x, y and z must be homogeneous; otherwise use x and y alone";
    let degree = expression.homogeneous_degree().ok_or_else(|| item.span.invalid(message))?;
    Ok(Equation { expression, homogeneous: Some(degree) })
}
