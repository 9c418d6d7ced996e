//! Maps of sheaves: the tables `[map]`, `[maps.NAME]` and `[sequence]`.

use super::tree::{Item, Table, Value};
use super::{Differential, Matrix, Reader, SheafSpec, points, sets};
use crate::Result;
use crate::expression::{Points, Vocabulary};
use crate::source::{Span, Text};

#[derive(Clone, Debug)]
pub(crate) struct MapSpec {
    pub(crate) span: Span,
    pub(crate) kind: MapKind,
}

#[derive(Clone, Debug)]
pub(crate) enum MapKind {
    /// One component for each term of the source.
    Components { source: usize, target: usize, components: Vec<Differential> },
    /// The inclusion of the kernel of a map.
    Kernel(usize),
    /// The projection on the cokernel of a map.
    Cokernel(usize),
    /// F -> f_* f^* F.
    Unit { sheaf: usize, morphism: usize },
    /// f_* f^* F -> F.
    Trace { sheaf: usize, morphism: usize },
}

#[derive(Clone, Debug)]
pub(crate) struct StalkMapSpec {
    pub(crate) at: Points,
    pub(crate) matrix: Matrix,
    pub(crate) above: Option<Text>,
}

#[derive(Clone, Debug)]
pub(crate) enum SequenceSpec {
    Maps(Span, usize, usize),
    /// 0 -> j_! j^* F -> F -> i_* i^* F -> 0 for the inclusion i of these points.
    OpenClosed(Span, Vec<Points>),
}

impl Reader<'_> {
    pub(super) fn map(&self, item: &Item, sheaves: &[SheafSpec]) -> Result<MapSpec> {
        let kinds = ["kernel", "cokernel", "unit", "trace"].map(|kind| (kind, kind));
        let kind = match item.open_table()?.optional("kind", |kind| kind.choice("kind of map", &kinds))? {
            None => {
                self.explicit_map(item.table("source target matrix matrices stalk_maps kind")?, sheaves)?
            }
            Some(kind @ ("kernel" | "cokernel")) => {
                let map = self.map_names.find(item.table("kind of")?.require("of")?)?;
                if kind == "kernel" { MapKind::Kernel(map) } else { MapKind::Cokernel(map) }
            }
            Some(kind) => {
                let table = item.table("kind of along")?;
                let sheaf = table.optional("of", |name| self.sheaf_names.find(name))?.unwrap_or(0);
                let morphism = table.optional("along", |name| self.morphism_names.find(name))?.unwrap_or(0);
                if kind == "unit" {
                    MapKind::Unit { sheaf, morphism }
                } else {
                    MapKind::Trace { sheaf, morphism }
                }
            }
        };
        Ok(MapSpec { span: item.span.clone(), kind })
    }

    fn explicit_map(&self, table: Table, sheaves: &[SheafSpec]) -> Result<MapKind> {
        let source = self.sheaf_names.find(table.require("source")?)?;
        let target = self.sheaf_names.find(table.require("target")?)?;
        let vocabulary = self.vocabulary(sheaves[source].curve);
        let components = match (table.get("matrices"), table.get("matrix")) {
            (Some(_), Some(matrix)) => {
                return Err(matrix.span.invalid("give `matrix` or `matrices`, not both"));
            }
            (Some(_), None) => self.components(table, "matrices", vocabulary)?,
            (None, _) => {
                let stalks = table.each("stalk_maps", |item| self.stalk_map(item, vocabulary))?;
                vec![Differential::Matrix(self.matrix(table.require("matrix")?)?, stalks)]
            }
        };
        Ok(MapKind::Components { source, target, components })
    }

    /// The list of matrices or names under `key`, each with its entry of `stalk_maps`.
    pub(super) fn components(
        &self,
        table: Table,
        key: &str,
        vocabulary: &Vocabulary,
    ) -> Result<Vec<Differential>> {
        let mut maps = table.each(key, |item| match &item.value {
            Value::Scalar(word) if word.starts_with(char::is_alphabetic) => {
                self.map_names.find(item).map(Differential::Named)
            }
            _ => Ok(Differential::Matrix(self.matrix(item)?, Vec::new())),
        })?;
        let Some(item) = table.get("stalk_maps").filter(|item| !item.list().is_empty()) else {
            return Ok(maps);
        };
        let is_flat = maps.len() == 1 && matches!(item.list()[0].value, Value::Table(_));
        let lists = if is_flat { std::slice::from_ref(item) } else { item.list() };
        if lists.len() != maps.len() {
            return Err(item.span.invalid(format!("expected {} lists, one for each of `{key}`", maps.len())));
        }
        for (map, list) in maps.iter_mut().zip(lists) {
            for item in list.list() {
                let Differential::Matrix(_, stalks) = map else {
                    return Err(item.span.invalid("a named map has its stalk maps in its own table"));
                };
                stalks.push(self.stalk_map(item, vocabulary)?);
            }
        }
        Ok(maps)
    }

    fn stalk_map(&self, item: &Item, vocabulary: &Vocabulary) -> Result<StalkMapSpec> {
        let table = item.table("at map above")?;
        Ok(StalkMapSpec {
            at: points(table.require("at")?, vocabulary)?,
            matrix: self.matrix(table.require("map")?)?,
            above: table.optional("above", Item::text)?,
        })
    }

    pub(super) fn sequence(&self, item: &Item) -> Result<SequenceSpec> {
        let (table, span) = (item.table("maps at")?, item.span.clone());
        match (&table.each("maps", |name| self.map_names.find(name))?[..], table.get("at")) {
            (&[inclusion, projection], None) => Ok(SequenceSpec::Maps(span, inclusion, projection)),
            ([], Some(_)) => Ok(SequenceSpec::OpenClosed(span, sets(table, "at", self.vocabulary(0))?)),
            _ => Err(span.invalid("a short exact sequence has either two `maps`, or a set of points `at`")),
        }
    }
}
