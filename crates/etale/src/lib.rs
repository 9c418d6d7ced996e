//! Problem files, reports and the `etale` command: étale cohomology of constructible sheaves on curves
//! over finite fields.
//!
//! A [`Problem`] is read from TOML, [answers](Problem::answer) a [`Question`], and the [`Report`] is
//! written in a [`Format`]. The mathematics is in `etale-rgamma` and the crates under it.
//!
//! ```
//! use etale::{Format, Problem, Question, Settings};
//!
//! // This curve has 13 points over F_11, so Frobenius on H^1 satisfies T^2 + T + 11.
//! let file = "n = 5\nfield.p = 11\ncurve.equation = 'y^2 = x^3 + x + 6'";
//! let problem = Problem::parse("example.toml", file.as_bytes())?;
//! let report = problem.answer(Question::Cohomology, &Settings::default())?;
//!
//! let mut text = Vec::new();
//! report.write(Format::Text, &mut text)?;
//! assert!(String::from_utf8(text)?.contains("det(T - Frob) = T^2 + T + 1"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod command;
mod error;
mod expression;
mod limits;
mod lower;
mod problem;
mod report;
mod settings;
mod source;

pub use command::main;
pub use error::{Error, ErrorKind, Result};
pub use limits::Limits;
pub use problem::{Document, Overrides, Problem};
pub use report::{Format, Question, Report};
pub use settings::Settings;
