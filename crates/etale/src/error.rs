//! The one error type, and its three kinds.

use std::fmt::Display;

use crate::source::Span;

/// The result of reading or solving a problem.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A defect of the program, such as a failed self-check.
    Defect,
    /// The input does not describe a problem.
    Invalid,
    /// The problem is larger than a limit allows.
    Limit,
}

impl ErrorKind {
    /// The command's exit status: 1, 2 or 3.
    pub fn exit_status(self) -> u8 {
        match self {
            Self::Defect => 1,
            Self::Invalid => 2,
            Self::Limit => 3,
        }
    }
}

/// Why a problem has no answer, and the place in the input that is the cause, if there is one.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}{message}", span.as_ref().map(|span| format!("{}: ", span.location())).unwrap_or_default())]
pub struct Error {
    kind: ErrorKind,
    message: String,
    span: Option<Span>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: message.to_string(), span: None }
    }

    pub(crate) fn invalid(message: impl Display) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub(crate) fn limit(message: impl Display) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn defect(message: impl Display) -> Self {
        Self::new(ErrorKind::Defect, message)
    }

    /// Places the error, unless it already has a place, which is then the more precise one.
    pub(crate) fn at(mut self, span: &Span) -> Self {
        self.span.get_or_insert_with(|| span.clone());
        self
    }

    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line of the input, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.span.as_ref().map(Span::line)
    }

    /// The message with the offending line quoted and marked, as the command prints it.
    pub fn render(&self) -> String {
        match &self.span {
            Some(span) => span.quote(&self.message),
            None => format!("error: {}", self.message),
        }
    }
}

impl Error {
    fn classified(is_limit: bool, is_defect: bool, cause: impl Display) -> Self {
        let mut message = cause.to_string();
        // The libraries know nothing of flags.
        if is_limit && message.contains("field of degree") {
            message += "; --max-field-degree raises it";
        } else if is_limit && message.contains("points") {
            message += "; --max-points raises it";
        }
        let fault = if is_defect { ErrorKind::Defect } else { ErrorKind::Invalid };
        Self::new(if is_limit { ErrorKind::Limit } else { fault }, message)
    }
}

/// Conversions from the errors of the other crates, given whether each is a limit and whether it is a defect.
macro_rules! conversions {
    ($($source:ty: |$error:ident| $is_limit:expr, $is_defect:expr;)*) => {$(
        impl From<$source> for Error {
            fn from($error: $source) -> Self {
                Self::classified($is_limit, $is_defect, $error)
            }
        }
    )*};
}

conversions! {
    ff::Error: |error| error.is_limit(), false;
    zmod::Error: |error| false, false;
    curves::Error: |error| error.is_limit(), error.is_defect();
    pic::Error: |error| error.is_limit(), error.is_defect();
    sheaves::Error: |error| error.kind() == sheaves::ErrorKind::Limit, error.kind() == sheaves::ErrorKind::Defect;
    rgamma::Error: |error| error.kind() == rgamma::ErrorKind::Limit, error.kind() == rgamma::ErrorKind::Defect;
}

/// Gives the error of a result a place in the input.
pub(crate) trait At<T> {
    fn at(self, span: &Span) -> Result<T>;
}

impl<T, E: Into<Error>> At<T> for Result<T, E> {
    fn at(self, span: &Span) -> Result<T> {
        self.map_err(|error| error.into().at(span))
    }
}

/// The end of a message about a word that is none of `known`.
pub(crate) fn suggestion<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let word: String = word.to_lowercase().chars().take(64).collect();
    let likeness = |other: &str| strsim::normalized_damerau_levenshtein(&word, &other.to_lowercase());
    match known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        None => String::new(),
        Some(best) if likeness(best) >= 0.5 => format!("; did you mean `{best}`?"),
        Some(_) => format!("; the choices are `{}`", known[..known.len().min(30)].join("`, `")),
    }
}
