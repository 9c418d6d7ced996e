//! A report as plain data, and its spelling in JSON and in four computer algebra systems.

use std::io::{self, Write};

use num_bigint::{BigInt, BigUint};
use zmod::Hom;

#[derive(Clone, Debug)]
pub(crate) enum Data {
    Integer(BigInt),
    Truth(bool),
    Text(String),
    Vector(Vec<u64>),
    /// Kept sparse until it is written.
    Matrix(Hom),
    /// A polynomial in T, constant term first, over Z/n; over Z if n is zero.
    Polynomial(Vec<BigInt>, u64),
    List(Vec<Data>),
    /// No key may be a reserved word of GAP or Magma, such as `function`.
    Record(Vec<(&'static str, Data)>),
}

/// A [`Data::Record`] from `key => value` pairs.
macro_rules! record {
    ($($key:literal => $value:expr),* $(,)?) => {
        $crate::report::Data::Record(vec![$(($key, $value.into())),*])
    };
}
pub(crate) use record;

macro_rules! conversions {
    ($($variant:ident: $($source:ty),*;)*) => {$($(
        impl From<$source> for Data {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*)*};
}

conversions! {
    Integer: u64, i64, usize, BigUint, BigInt;
    Truth: bool;
    Text: &str, String;
    Vector: &[u64], Vec<u64>;
    Matrix: Hom;
    List: Vec<Data>;
}

impl Data {
    pub(crate) fn list<T: Into<Data>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    pub(crate) fn polynomial(coefficients: &[u64], n: u64) -> Self {
        Self::Polynomial(coefficients.iter().map(|&c| c.into()).collect(), n)
    }

    /// This record with one more key, if there is a value for it.
    pub(crate) fn with(self, key: &'static str, value: Option<impl Into<Data>>) -> Self {
        self.and(Self::Record(value.map(|value| (key, value.into())).into_iter().collect()))
    }

    /// The keys of this record, and then those of another.
    pub(crate) fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Record(mut first), Self::Record(second)) => {
                first.extend(second);
                Self::Record(first)
            }
            _ => unreachable!("only records have keys"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Language {
    Json,
    Gp,
    Sage,
    Gap,
    Magma,
}

use Language::{Gap, Gp, Json, Magma, Sage};

/// The imports make the file plain Python too, and safe from names that a session has rebound.
const SAGE_PREAMBLE: &str = "\
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.integer_mod_ring import Integers
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
etale = ";

impl Language {
    /// Writes one JSON value, or a program that assigns the variable `etale`.
    pub(crate) fn write(self, data: &Data, out: &mut dyn Write) -> io::Result<()> {
        let (before, after) = match self {
            Json => ("", "\n"),
            Gp => ("{etale = ", "};\n"),
            Sage => (SAGE_PREAMBLE, "\n"),
            Gap => ("etale := ", ";;\n"),
            Magma => ("etale := ", ";\n"),
        };
        out.write_all(before.as_bytes())?;
        Writer { language: self, out }.value(data, Some(0))?;
        out.write_all(after.as_bytes())
    }

    /// Writes one line of JSON.
    pub(crate) fn write_line(data: &Data, out: &mut dyn Write) -> io::Result<()> {
        Writer { language: Json, out }.value(data, None)?;
        out.write_all(b"\n")
    }
}

struct Writer<'a> {
    language: Language,
    out: &'a mut dyn Write,
}

impl Writer<'_> {
    /// `depth` is that of the value if its parts may go on lines of their own.
    fn value(&mut self, data: &Data, depth: Option<usize>) -> io::Result<()> {
        let language = self.language;
        let (open, close) = if language == Magma { ("[* ", " *]") } else { ("[", "]") };
        match data {
            Data::Integer(value) => write!(self.out, "{value}"),
            Data::Truth(truth) => match language {
                Gp => write!(self.out, "{}", u8::from(*truth)),
                Sage => self.put(if *truth { "True" } else { "False" }),
                _ => write!(self.out, "{truth}"),
            },
            Data::Text(text) if language == Json => Ok(serde_json::to_writer(&mut self.out, text)?),
            Data::Text(text) => {
                // With no quote, backslash or line break in it, a string cannot end early in any language.
                let is_inert = |c: char| (' '..='~').contains(&c) && !"\"\\".contains(c);
                write!(self.out, "\"{}\"", text.replace(|c| !is_inert(c), "?"))
            }
            Data::Vector(entries) => self.row("[", entries, "]"),
            Data::Matrix(matrix) => self.matrix(matrix),
            Data::Polynomial(coefficients, n) => self.polynomial(coefficients, *n),
            Data::List(items) => {
                let depth = depth.filter(|_| matches!(items.first(), Some(Data::Record(_))));
                self.sequence([open, ",", close], items, depth, |writer, item, _| writer.value(item, None))
            }
            Data::Record(fields) => self.record(fields, depth),
        }
    }

    fn put(&mut self, text: &str) -> io::Result<()> {
        self.out.write_all(text.as_bytes())
    }

    fn sequence<T>(
        &mut self,
        [open, separator, close]: [&str; 3],
        items: &[T],
        depth: Option<usize>,
        write: impl Fn(&mut Self, &T, Option<usize>) -> io::Result<()>,
    ) -> io::Result<()> {
        let line = |extra: usize| depth.map(|depth| format!("\n{}", "  ".repeat(depth + extra)));
        self.put(open)?;
        for (i, item) in items.iter().enumerate() {
            self.put(if i > 0 { separator } else { "" })?;
            self.put(line(1).as_deref().unwrap_or(if i > 0 { " " } else { "" }))?;
            write(self, item, depth.map(|depth| depth + 1))?;
        }
        self.put(&line(0).unwrap_or_default())?;
        self.put(close)
    }

    fn record(&mut self, fields: &[(&str, Data)], depth: Option<usize>) -> io::Result<()> {
        let keys: Vec<&str> = fields.iter().map(|(key, _)| *key).collect();
        let magma = format!("rec<recformat<{}> | ", keys.join(", "));
        let (brackets, quote, assign) = match self.language {
            Json | Sage => (["{", ",", "}"], "\"", ": "),
            Gp => (["Map(Mat([", ";", "]))"], "\"", ", "),
            Gap => (["rec(", ",", ")"], "", " := "),
            Magma => ([&magma, ",", ">"], "", " := "),
        };
        let is_flat = !fields.iter().any(|(_, value)| matches!(value, Data::Record(_) | Data::List(_)));
        self.sequence(
            brackets,
            fields,
            depth.filter(|&d| d == 0 || !is_flat),
            |writer, (key, value), depth| {
                write!(writer.out, "{quote}{key}{quote}{assign}")?;
                writer.value(value, depth)
            },
        )
    }

    /// Large matrices are mostly single digits, which skip the formatting machinery.
    fn row(&mut self, open: &str, entries: &[u64], close: &str) -> io::Result<()> {
        let mut line = Vec::with_capacity(2 * entries.len() + 8);
        line.extend(open.bytes());
        for (i, &entry) in entries.iter().enumerate() {
            if i > 0 {
                line.push(b',');
            }
            match entry {
                0..=9 => line.push(b'0' + entry as u8),
                _ => write!(line, "{entry}")?,
            }
        }
        line.extend(close.bytes());
        self.out.write_all(&line)
    }

    /// Over Z, since a module that is not free has no matrices over Z/n.
    fn matrix(&mut self, matrix: &Hom) -> io::Result<()> {
        let (height, width) = (matrix.target().generators(), matrix.source().generators());
        let (open, close, [left, separator, right]) = match self.language {
            Json | Gap => ("[".to_owned(), "]", ["[", ",", "]"]),
            Gp if height * width == 0 => return write!(self.out, "matrix({height}, {width})"),
            Sage if height * width == 0 => return write!(self.out, "matrix(ZZ, {height}, {width})"),
            Magma if height * width == 0 => {
                return write!(self.out, "ZeroMatrix(Integers(), {height}, {width})");
            }
            Gp => ("Mat([".to_owned(), "])", ["", ";", ""]),
            Sage => ("matrix(ZZ, [".to_owned(), "])", ["[", ",", "]"]),
            Magma => (format!("Matrix(Integers(), {height}, {width}, ["), "])", ["", ",", ""]),
        };
        self.put(&open)?;
        for i in 0..height {
            self.put(if i > 0 { separator } else { "" })?;
            self.row(left, &matrix.row(i), right)?;
        }
        self.put(close)
    }

    fn polynomial(&mut self, coefficients: &[BigInt], n: u64) -> io::Result<()> {
        let list = format!("[{}]", coefficients.iter().map(BigInt::to_string).collect::<Vec<_>>().join(","));
        match (self.language, n) {
            (Json, _) => self.put(&list),
            (Gp, 0) => write!(self.out, "Polrev({list}, 'T)"),
            (Gp, _) => write!(self.out, "Mod(1, {n})*Polrev({list}, 'T)"),
            (Sage, _) => write!(self.out, "PolynomialRing(Integers({n}), \"T\")({list})"),
            (Gap, 0) => write!(self.out, "UnivariatePolynomial(Integers, {list})"),
            (Gap, _) => {
                write!(self.out, "UnivariatePolynomial(Integers mod {n}, {list}*One(Integers mod {n}))")
            }
            (Magma, 0) => write!(self.out, "PolynomialRing(Integers())!{list}"),
            (Magma, _) => write!(self.out, "PolynomialRing(Integers({n}))!{list}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_leave_its_string() {
        let text = "\\\"); system(\"ls\");\n";
        for language in [Gp, Sage, Gap, Magma] {
            let mut out = Vec::new();
            language.write(&text.into(), &mut out).unwrap();
            assert!(String::from_utf8(out).unwrap().contains("\"??); system(?ls?);?\""));
        }
        let mut out = Vec::new();
        Json.write(&text.into(), &mut out).unwrap();
        assert_eq!(serde_json::from_slice::<String>(&out).unwrap(), text);
    }
}
