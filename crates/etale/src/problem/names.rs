//! Tables that others refer to by name.

use std::collections::BTreeMap;

use super::tree::{Item, Table};
use crate::Result;
use crate::error::suggestion;

/// `[sheaf]` at index 0, under the name `sheaf`, and then each `[sheaves.NAME]`; likewise for the others.
pub(super) struct Names<'a> {
    singular: &'static str,
    items: Vec<Option<&'a Item>>,
    indices: BTreeMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    pub(super) fn new(root: Table<'a>, singular: &'static str, plural: &str) -> Result<Self> {
        let mut names = Self { singular, items: vec![root.get(singular)], indices: [(singular, 0)].into() };
        for (name, item) in root.optional(plural, Item::entries)?.unwrap_or_default() {
            names.indices.insert(&name.value, names.items.len());
            names.items.push(Some(item));
        }
        Ok(names)
    }

    pub(super) fn items(&self) -> Vec<Option<&'a Item>> {
        self.items.clone()
    }

    /// The table of this name, or the only one of this name in another letter case.
    pub(super) fn get(&self, name: &str) -> Option<usize> {
        self.indices.get(name.trim()).copied().or_else(|| {
            let mut alike = self.indices.iter().filter(|(known, _)| known.eq_ignore_ascii_case(name.trim()));
            alike.next().filter(|_| alike.next().is_none()).map(|(_, &index)| index)
        })
    }

    pub(super) fn find(&self, item: &Item) -> Result<usize> {
        let name = item.text()?.value;
        self.get(&name).ok_or_else(|| {
            let hint = suggestion(&name, self.indices.keys().copied());
            item.span.invalid(format!("there is no {} named `{name}`{hint}", self.singular))
        })
    }
}
