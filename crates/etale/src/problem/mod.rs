//! Problem files: every key is checked and every expression parsed, but nothing is computed.

mod curve;
mod decode;
mod elliptic;
mod field;
mod map;
mod matrix;
mod names;
mod overrides;
mod sheaf;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use self::curve::{CurveSpec, Equation, Model, MorphismSpec};
pub(crate) use self::elliptic::Weierstrass;
pub(crate) use self::field::FieldSpec;
pub(crate) use self::map::{MapKind, MapSpec, SequenceSpec, StalkMapSpec};
pub(crate) use self::matrix::{Matrix, ModuleSpec};
use self::names::Names;
pub use self::overrides::Overrides;
pub(crate) use self::sheaf::{Cover, Differential, Functor, Generator, Kind, Part, SheafSpec, StalkSpec};
use self::tree::{Item, Table, Value, normalise};
use crate::expression::{Points, Vocabulary};
use crate::limits::{self, VALUES};
use crate::source::Span;
use crate::{Error, Result};

const KEYS: &str =
    "n field curve sheaf sheaves curves morphism morphisms map maps sequence surface support arithmetic";

/// The text of a problem, as TOML that has not yet been given a meaning.
#[derive(Clone, Debug)]
pub struct Document(Item);

impl Document {
    /// Reads a file in UTF-8, UTF-16 or Latin-1. Messages call it `name`.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self> {
        let root = Item::parse(&Span::new(name, decode::decode(bytes)?))?;
        match root.count("") {
            0..=VALUES => Ok(Self(root)),
            count => Err(limits::exceeded(format!("the file has {count} values"), VALUES)),
        }
    }

    /// The keys and values, without comments or layout.
    pub(crate) fn contents(&self) -> serde_json::Value {
        self.0.contents()
    }
}

/// A curve over a finite field and a sheaf on it, as a problem file describes them.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) n: u64,
    /// All the values of `n`, of which only a surface can have several. The first is `n`.
    pub(crate) moduli: Vec<u64>,
    pub(crate) field: FieldSpec,
    /// In each list the unnamed table, such as `[curve]`, comes first.
    pub(crate) curves: Vec<CurveSpec>,
    pub(crate) sheaves: Vec<SheafSpec>,
    pub(crate) morphisms: Vec<Option<MorphismSpec>>,
    pub(crate) maps: Vec<Option<MapSpec>>,
    pub(crate) sequence: Option<SequenceSpec>,
    pub(crate) surface: Option<Weierstrass>,
    pub(crate) support: SupportSpec,
    pub(crate) arithmetic: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum SupportSpec {
    Ordinary,
    Compact,
    In(Vec<Points>),
}

/// What the readers of the tables share.
struct Reader<'a> {
    n: u64,
    has_generator: bool,
    curves: Vec<CurveSpec>,
    curve_names: Names<'a>,
    sheaf_names: Names<'a>,
    morphism_names: Names<'a>,
    map_names: Names<'a>,
}

impl Problem {
    /// Reads a problem file. Messages call it `name`.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self> {
        Self::new(&Document::parse(name, bytes)?, &Overrides::default())
    }

    /// The field and the curve of a document alone, which need no `n`.
    pub(crate) fn of_curve(document: &Document, overrides: &Overrides) -> Result<Self> {
        let mut root = document.0.clone();
        overrides.apply(&mut root)?;
        root.table(KEYS)?;
        root.remove(&KEYS.split(' ').filter(|key| !["field", "curve"].contains(key)).collect::<Vec<_>>());
        let p = root.open_table()?.optional("field", FieldSpec::read)?.map(|field| field.p);
        let invertible = if p == Some(2) { "3" } else { "2" };
        Self::new(&Document(root), &Overrides { n: Some(invertible.into()), ..Overrides::default() })
    }

    /// The problem of a document in which some keys are replaced.
    pub fn new(document: &Document, overrides: &Overrides) -> Result<Self> {
        let mut root = document.0.clone();
        overrides.apply(&mut root)?;
        let root = root.table(KEYS)?;

        let missing = |what| Error::invalid(format!("the problem has no {what}"));
        let field = root.get("field").ok_or_else(|| missing("field: give `p` under `[field]`, or --p"))?;
        let field = FieldSpec::read(field)?;
        let modulus = root.get("n").ok_or_else(|| missing("coefficients Z/n: give `n`, or --n"))?;
        let items =
            if root.get("surface").is_some() { elliptic::moduli(modulus) } else { vec![modulus.clone()] };
        let moduli = items.iter().map(|item| invertible(item, field.p)).collect::<Result<Vec<_>>>()?;
        let n = *moduli.first().ok_or_else(|| modulus.span.invalid("the list of n is empty"))?;

        let mut reader = Reader {
            n,
            has_generator: field.has_generator(),
            curves: Vec::new(),
            curve_names: Names::new(root, "curve", "curves")?,
            sheaf_names: Names::new(root, "sheaf", "sheaves")?,
            morphism_names: Names::new(root, "morphism", "morphisms")?,
            map_names: Names::new(root, "map", "maps")?,
        };
        reader.read_curves(root.span)?;
        let morphisms = reader.morphism_names.items().into_iter();
        let morphisms = morphisms.map(|item| item.map(|item| reader.morphism(item)).transpose());
        let morphisms = morphisms.collect::<Result<_>>()?;
        let sheaves = reader.sheaves(root.span)?;
        let maps = reader.map_names.items().into_iter();
        let maps = maps
            .map(|item| item.map(|item| reader.map(item, &sheaves)).transpose())
            .collect::<Result<_>>()?;
        let truth = |item: &Item| item.choice("truth value", &[("true", true), ("false", false)]);
        Ok(Self {
            n,
            moduli,
            field,
            morphisms,
            maps,
            sheaves,
            sequence: root.optional("sequence", |item| reader.sequence(item))?,
            surface: root.optional("surface", |item| {
                Weierstrass::read(item.table("coefficients")?, reader.vocabulary(0))
            })?,
            support: reader.support(root)?,
            arithmetic: root.optional("arithmetic", truth)?.unwrap_or(false),
            curves: reader.curves,
        })
    }
}

impl Reader<'_> {
    fn vocabulary(&self, curve: usize) -> &Vocabulary {
        &self.curves[curve].vocabulary
    }

    fn support(&self, root: Table) -> Result<SupportSpec> {
        Ok(match root.get("support").map(|item| &item.value) {
            None => SupportSpec::Ordinary,
            Some(Value::Scalar(word)) if normalise(word) == "compact" => SupportSpec::Compact,
            Some(_) => SupportSpec::In(sets(root, "support", self.vocabulary(0))?),
        })
    }
}

fn invertible(modulus: &Item, p: u64) -> Result<u64> {
    let n = modulus.at_least(2, "n")?;
    if n.is_multiple_of(p) {
        let message = format!("n = {n} is not invertible: it must be prime to the characteristic {p}");
        return Err(modulus.span.invalid(message));
    }
    Ok(n)
}

fn points(item: &Item, vocabulary: &Vocabulary) -> Result<Points> {
    Points::parse(&item.text()?, vocabulary)
}

fn sets(table: Table, key: &str, vocabulary: &Vocabulary) -> Result<Vec<Points>> {
    table.each(key, |item| points(item, vocabulary))
}
