//! Answers, and the forms in which they are written.

mod cohomology;
mod cover;
mod curve;
mod data;
mod groups;
mod induced;
mod latex;
mod lfunction;
mod method;
mod notation;
mod setting;
mod surface;
mod text;
mod torsion;

use std::io::{self, Write};

pub(crate) use self::data::{Data, Language, record};
use crate::lower::Builder;
use crate::{Error, Problem, Result, Settings};

/// What to compute for a problem. Each is a subcommand, or a flag of `etale cohomology`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    /// The cohomology of the sheaf, with Frobenius.
    Cohomology,
    /// The same, checked by independent routes. A check that fails is an error.
    VerifiedCohomology,
    /// The size of the computation, without doing it.
    Estimate,
    /// The map on cohomology that `[morphism]` induces.
    Pullback,
    /// The map on cohomology that `[map]` induces.
    Map,
    /// The long exact sequence of `[sequence]`.
    Sequence,
    /// The genus, the singularities and the zeta function of the curve.
    Curve,
    /// A basis of H^1(U, mu_n), with the Weil pairing and Frobenius.
    Torsion,
    /// The cover that trivialises all torsors under the sheaf.
    Cover,
    /// The Euler product of the sheaf.
    LFunction {
        /// The highest degree of a point to visit; by default, what takes a moment.
        terms: Option<usize>,
    },
    /// The singular fibres, the cohomology and the numbers of points of `[surface]`.
    Surface {
        /// The points are counted over the extensions of the field up to this degree.
        extensions: usize,
    },
}

impl Question {
    pub(crate) fn has_diagram(self) -> bool {
        matches!(
            self,
            Self::Cohomology | Self::VerifiedCohomology | Self::Pullback | Self::Map | Self::Sequence
        )
    }
}

/// The form in which a [`Report`] is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// A summary to read.
    #[default]
    Text,
    /// Everything, as JSON.
    Json,
    /// Everything, as a PARI/GP script that sets the variable `etale`.
    Gp,
    /// The same for SageMath.
    Sage,
    /// The same for GAP.
    Gap,
    /// The same for Magma.
    Magma,
    /// A tikz-cd diagram of the complex, and the groups.
    Latex,
}

/// Labelled lines for the table that heads the text.
type Lines = Vec<(&'static str, String)>;

/// The answer to one question, apart from the problem that it is about.
trait Content: Send + Sync {
    fn data(&self) -> Data;

    /// More lines for the head, and the text below it.
    fn text(&self) -> (Lines, String);

    fn latex(&self) -> Option<String> {
        None
    }
}

/// The answer to a [`Question`].
pub struct Report {
    setting: setting::Setting,
    content: Box<dyn Content>,
}

impl Problem {
    /// Computes the answer to a question.
    pub fn answer(&self, question: Question, settings: &Settings) -> Result<Report> {
        if self.moduli.len() > 1 && !matches!(question, Question::Surface { .. }) {
            return Err(Error::invalid("only `etale surface` takes several n; choose one with --n"));
        }
        settings.stage("building the curve and the sheaf");
        let builder = &mut Builder::new(self, &settings.limits)?;
        let setting = setting::Setting::new(builder, question)?;
        let content: Box<dyn Content> = match question {
            Question::Cohomology => Box::new(cohomology::Cohomology::new(builder, settings, false)?),
            Question::VerifiedCohomology => Box::new(cohomology::Cohomology::new(builder, settings, true)?),
            Question::Estimate => {
                let estimate =
                    rgamma::estimate(&builder.complex()?, &builder.support()?, &settings.options())?;
                Box::new(method::Forecast(estimate, settings.limits.max_field_degree))
            }
            Question::Pullback => Box::new(induced::Map::of_curves(builder, settings)?),
            Question::Map => Box::new(induced::Map::of_sheaves(builder, settings)?),
            Question::Sequence => Box::new(induced::Sequence::new(builder, settings)?),
            Question::Curve => Box::new(curve::Geometry::new(builder, settings)?),
            Question::Torsion => Box::new(torsion::Torsion::new(builder, settings)?),
            Question::Cover => Box::new(cover::Cover::new(builder, settings)?),
            Question::LFunction { terms } => {
                settings.stage("visiting the points");
                let products =
                    rgamma::verify::euler_product(&builder.complex()?, terms, &settings.options())?;
                Box::new(lfunction::LFunction(products, builder.modulus))
            }
            Question::Surface { extensions } => {
                Box::new(surface::Surface::new(builder, settings, extensions)?)
            }
        };
        Ok(Report { setting, content })
    }
}

impl Report {
    /// Writes the answer. Only complexes and their maps have a LaTeX form; for the rest it is an error.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        let language = match format {
            Format::Text => {
                let (lines, body) = self.content.text();
                let head = self
                    .setting
                    .lines()
                    .into_iter()
                    .chain(lines)
                    .map(|(key, value)| vec![key.to_owned(), value]);
                let gap = if body.is_empty() { "" } else { "\n" };
                return write!(out, "{}{gap}{body}", text::table(&head.collect::<Vec<_>>()));
            }
            Format::Latex => {
                return out.write_all(self.content.latex().ok_or(io::ErrorKind::Unsupported)?.as_bytes());
            }
            Format::Json => Language::Json,
            Format::Gp => Language::Gp,
            Format::Sage => Language::Sage,
            Format::Gap => Language::Gap,
            Format::Magma => Language::Magma,
        };
        language.write(&self.data(), &mut out)
    }

    pub(crate) fn data(&self) -> Data {
        self.setting.data().and(self.content.data())
    }
}
