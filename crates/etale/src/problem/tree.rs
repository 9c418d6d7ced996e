//! The TOML document, read forgivingly: any letter case, quoted numbers, one item for a list of one.

use std::collections::HashSet;

use num_bigint::BigInt;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::suggestion;
use crate::expression::{Expression, Residues, Vocabulary};
use crate::limits::{self, DIGITS};
use crate::source::{Span, Text};
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub(super) struct Item {
    pub(super) span: Span,
    pub(super) value: Value,
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    /// A string, a number or a Boolean: the key decides how it is read.
    Scalar(String),
    List(Vec<Item>),
    Table(Vec<(Text, Item)>),
}

/// The one spelling of a key or a kind.
pub(super) fn normalise(word: &str) -> String {
    word.trim().to_lowercase().replace(['-', ' '], "_")
}

impl Item {
    pub(super) fn parse(file: &Span) -> Result<Self> {
        let table = DeTable::parse(file.text()).map_err(|error| {
            let span = file.part(error.span().unwrap_or(0..0));
            match error.message() {
                message if message.contains("recurs") => {
                    Error::limit("lists and tables are nested 80 deep or more, past the limit of 79")
                        .at(&span)
                }
                message => span.invalid(format!("not valid TOML: {message}{}", quoting_hint(file, &span))),
            }
        })?;
        Self::convert(file, Spanned::new(0..0, DeValue::Table(table.into_inner())))
    }

    fn convert(file: &Span, value: Spanned<DeValue>) -> Result<Self> {
        let span = file.part(value.span());
        let value = match value.into_inner() {
            DeValue::String(text) => Value::Scalar(text.into_owned()),
            DeValue::Integer(number) if number.radix() == 10 => Value::Scalar(number.as_str().to_owned()),
            DeValue::Integer(number) if number.as_str().len() > DIGITS => {
                return Err(limits::exceeded(format!("{} digits", number.as_str().len()), DIGITS).at(&span));
            }
            DeValue::Integer(number) => {
                let value = BigInt::parse_bytes(number.as_str().as_bytes(), number.radix());
                Value::Scalar(value.ok_or_else(|| span.invalid("not an integer"))?.to_string())
            }
            DeValue::Float(number) => Value::Scalar(number.as_str().trim_end_matches(".0").to_owned()),
            DeValue::Boolean(truth) => Value::Scalar(truth.to_string()),
            DeValue::Datetime(_) => return Err(span.invalid("TOML reads this as a date; put it in quotes")),
            DeValue::Array(items) => {
                Value::List(items.into_iter().map(|item| Self::convert(file, item)).collect::<Result<_>>()?)
            }
            DeValue::Table(table) => {
                let mut entries: Vec<_> = table.into_iter().collect();
                entries.sort_by_key(|(key, _)| key.span().start);
                let entry = |(key, value): (Spanned<toml::de::DeString>, _)| {
                    let key = Text { span: file.part(key.span()), value: key.into_inner().into_owned() };
                    Ok((key, Self::convert(file, value)?))
                };
                Value::Table(entries.into_iter().map(entry).collect::<Result<_>>()?)
            }
        };
        Ok(Self { span, value })
    }

    pub(super) fn contents(&self) -> serde_json::Value {
        match &self.value {
            Value::Scalar(text) => text.as_str().into(),
            Value::List(items) => items.iter().map(Self::contents).collect(),
            Value::Table(entries) => {
                entries.iter().map(|(key, item)| (&key.value, item.contents())).collect()
            }
        }
    }

    /// The number of values that are not entries of matrices, which alone stay small once they are read.
    pub(super) fn count(&self, key: &str) -> usize {
        match &self.value {
            Value::Scalar(_) => {
                usize::from(!["matrix", "matrices", "map", "maps", "frobenius"].contains(&key))
            }
            Value::List(items) => items.iter().map(|item| item.count(key)).sum(),
            Value::Table(entries) => {
                entries.iter().map(|(key, item)| item.count(&normalise(&key.value))).sum()
            }
        }
    }

    pub(super) fn text(&self) -> Result<Text> {
        match &self.value {
            Value::Scalar(value) => Ok(Text { value: value.clone(), span: self.span.clone() }),
            Value::List(items) if items.len() == 1 => items[0].text(),
            Value::List(_) => Err(self.span.invalid("expected one value, not a list")),
            Value::Table(_) => Err(self.span.invalid("expected a value, not a table")),
        }
    }

    pub(super) fn list(&self) -> &[Item] {
        match &self.value {
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub(super) fn entries(&self) -> Result<&[(Text, Item)]> {
        match &self.value {
            Value::Table(entries) => Ok(entries),
            _ => Err(self.span.invalid("expected a table of keys")),
        }
    }

    /// The table, once it is known to have no key but those in `keys`, separated by spaces.
    pub(super) fn table(&self, keys: &str) -> Result<Table<'_>> {
        let table = self.open_table()?;
        let mut seen = HashSet::new();
        for (key, _) in table.entries {
            let name = normalise(&key.value);
            if !keys.split(' ').any(|known| known == name) {
                let hint = match name.as_str() {
                    "n" => " in this table; it belongs before the first table".to_owned(),
                    _ => suggestion(&name, keys.split(' ')),
                };
                return Err(key.span.invalid(format!("unknown key `{}`{hint}", key.value)));
            }
            if !seen.insert(name) {
                return Err(key.span.invalid(format!("the key `{}` is given twice", key.value)));
            }
        }
        Ok(table)
    }

    /// The table with its keys unchecked, to find the one that decides which others are allowed.
    pub(super) fn open_table(&self) -> Result<Table<'_>> {
        Ok(Table { span: &self.span, entries: self.entries()? })
    }

    pub(super) fn integer(&self) -> Result<BigInt> {
        Expression::parse(&self.text()?, &Vocabulary::default())?.integer()
    }

    /// An integer from `least` to 2^63 - 1.
    pub(super) fn at_least(&self, least: u64, what: &str) -> Result<u64> {
        let value = self.integer()?;
        if value < least.into() {
            return Err(self.span.invalid(format!("{what} must be at least {least}")));
        }
        let size = || limits::exceeded(format!("{what} has {} bits", value.bits()), "63 bits").at(&self.span);
        Ok(i64::try_from(&value).map_err(|_| size())? as u64)
    }

    /// A degree or a twist: small enough that sums of them cannot overflow.
    pub(super) fn signed(&self) -> Result<i64> {
        let value = self.integer()?;
        let size =
            || limits::exceeded(format!("this integer has {} bits", value.bits()), "31 bits").at(&self.span);
        Ok(i32::try_from(&value).map_err(|_| size())?.into())
    }

    pub(super) fn residue(&self, n: u64) -> Result<u64> {
        if let Value::Scalar(digits) = &self.value
            && let Ok(value) = digits.parse::<i64>()
        {
            return Ok(value.rem_euclid(n as i64) as u64);
        }
        Expression::parse(&self.text()?, &Vocabulary::default())?.evaluate(&Residues(n), &[])
    }

    /// The meaning of a word among `choices`.
    pub(super) fn choice<T: Copy>(&self, what: &str, choices: &[(&str, T)]) -> Result<T> {
        let word = self.text()?.value;
        let found = choices.iter().find(|(name, _)| normalise(name) == normalise(&word));
        found.map(|&(_, meaning)| meaning).ok_or_else(|| {
            let hint = suggestion(&word, choices.iter().map(|&(name, _)| name));
            self.span.invalid(format!("unknown {what} `{word}`{hint}"))
        })
    }

    /// Removes the keys of this table that are in `keys`.
    pub(super) fn remove(&mut self, keys: &[&str]) {
        if let Value::Table(entries) = &mut self.value {
            entries.retain(|(key, _)| !keys.contains(&normalise(&key.value).as_str()));
        }
    }

    /// The entry of this table, which starts as an empty table placed at `span` if it is missing.
    pub(super) fn entry(&mut self, key: &str, span: &Span) -> Result<&mut Item> {
        let Value::Table(entries) = &mut self.value else {
            return Err(self.span.invalid("expected a table of keys"));
        };
        let index = entries.iter().position(|(name, _)| normalise(&name.value) == key).unwrap_or_else(|| {
            let name = Text { value: key.to_owned(), span: span.clone() };
            entries.push((name, Item { span: span.clone(), value: Value::Table(Vec::new()) }));
            entries.len() - 1
        });
        Ok(&mut entries[index].1)
    }
}

/// Advice for `key = value` with an expression left out of quotes.
fn quoting_hint(file: &Span, error: &Span) -> &'static str {
    let line = file.text().lines().nth(error.line() - 1).unwrap_or_default();
    let is_bare = line.contains('=') && !line.contains(['"', '\'', '[', '{']);
    if is_bare { "; an expression or a word goes in quotes" } else { "" }
}

#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    pub(super) span: &'a Span,
    entries: &'a [(Text, Item)],
}

impl<'a> Table<'a> {
    pub(super) fn get(&self, key: &str) -> Option<&'a Item> {
        self.entries.iter().find(|(name, _)| normalise(&name.value) == key).map(|(_, item)| item)
    }

    pub(super) fn require(&self, key: &str) -> Result<&'a Item> {
        self.get(key).ok_or_else(|| self.span.invalid(format!("the key `{key}` is missing")))
    }

    pub(super) fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(&'a Item) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    /// Each item of a list; a missing key is an empty list.
    pub(super) fn each<T>(&self, key: &str, read: impl FnMut(&'a Item) -> Result<T>) -> Result<Vec<T>> {
        self.get(key).map_or(&[][..], Item::list).iter().map(read).collect()
    }
}
