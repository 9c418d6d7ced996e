//! The dependencies between the crates must be those that docs/library.md lists.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use serde_json::Value;

use crate::process::{metadata, root};

/// Each published package, and the packages of this workspace that it depends on.
pub(crate) type Graph = BTreeMap<String, BTreeSet<String>>;

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

pub(crate) fn actual() -> Result<Graph> {
    let name = |value: &Value| value["name"].as_str().unwrap_or_default().to_owned();
    let is_ours = |dependency: &&Value| dependency["path"].is_string() && dependency["kind"].is_null();
    let node = |package| (name(package), list(&package["dependencies"]).filter(is_ours).map(name).collect());
    let metadata = metadata()?;
    Ok(list(&metadata["packages"]).filter(|package| package["publish"].is_null()).map(node).collect())
}

/// Reads the rows of the form `| package | library | job | libraries it uses |`.
fn documented(page: &str) -> Graph {
    let names = |cell: &str| cell.split('`').skip(1).step_by(2).map(str::to_owned).collect::<Vec<_>>();
    let row = |line: &str| {
        let [_, package, _, _, uses, _] = line.split('|').collect::<Vec<_>>()[..] else { return None };
        Some((names(package).pop()?, names(uses).iter().map(|library| format!("etale-{library}")).collect()))
    };
    page.lines().filter_map(row).collect()
}

pub(crate) fn check() -> Result<()> {
    let (actual, documented) =
        (actual()?, documented(&std::fs::read_to_string(root().join("docs/library.md"))?));
    ensure!(actual == documented, "the crate graph is\n{actual:?}\nbut docs/library.md has\n{documented:?}");
    println!("the crate graph is the documented one");
    Ok(())
}
