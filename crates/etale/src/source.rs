//! Pieces of input that remember where they came from.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::Error;

/// A file, or the value of a flag.
struct Source {
    name: String,
    text: String,
}

/// A range of bytes in a source.
#[derive(Clone)]
pub(crate) struct Span {
    source: Arc<Source>,
    range: Range<usize>,
}

impl Span {
    /// The whole of a new source.
    pub(crate) fn new(name: &str, text: String) -> Self {
        Self { range: 0..text.len(), source: Arc::new(Source { name: name.to_owned(), text }) }
    }

    pub(crate) fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    /// A part of this span, widened to whole characters.
    pub(crate) fn part(&self, range: Range<usize>) -> Self {
        let is_boundary = |&i: &usize| self.source.text.is_char_boundary(i);
        let [start, end] = [range.start, range.end].map(|i| (self.range.start + i).min(self.range.end));
        let start = (0..=start).rfind(is_boundary).unwrap_or(0);
        let end = (end.max(start)..=self.range.end).find(is_boundary).unwrap_or(self.range.end);
        Self { source: self.source.clone(), range: start..end }
    }

    pub(crate) fn line(&self) -> usize {
        self.source.text[..self.range.start].matches('\n').count() + 1
    }

    pub(crate) fn location(&self) -> String {
        format!("{}:{}", self.source.name, self.line())
    }

    pub(crate) fn invalid(&self, message: impl fmt::Display) -> Error {
        Error::invalid(message).at(self)
    }

    /// The message above the first line of this span, or as much of it as fits on a screen.
    pub(crate) fn quote(&self, message: &str) -> String {
        const WIDTH: usize = 60;
        let (before, rest) = self.source.text.split_at(self.range.start);
        let before = before.rsplit('\n').next().unwrap_or_default();
        let rest = rest.lines().next().unwrap_or_default();
        let before = &before[before.char_indices().rev().nth(WIDTH).map_or(0, |(i, _)| i)..];
        let rest = &rest[..rest.char_indices().nth(2 * WIDTH).map_or(rest.len(), |(i, _)| i)];
        let line = format!("{before}{rest} ");
        let mark =
            AnnotationKind::Primary.span(before.len()..before.len() + self.range.len().min(rest.len()));
        let snippet = Snippet::source(&line).line_start(self.line()).annotation(mark);
        let report = [Level::ERROR.primary_title(message).element(snippet)];
        // The renderer would count columns from the cut, so the place is named here instead.
        let quoted = Renderer::plain().term_width(4 * WIDTH).render(&report);
        let (title, picture) = quoted.split_once('\n').unwrap_or((&quoted, ""));
        let picture: Vec<&str> = picture.lines().map(str::trim_end).collect();
        format!("{title}\n --> {}\n{}", self.location(), picture.join("\n"))
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.location())
    }
}

/// A string of the input, after TOML has resolved its escapes.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub(crate) value: String,
    pub(crate) span: Span,
}

impl Text {
    #[cfg(test)]
    pub(crate) fn from_flag(flag: &str, value: &str) -> Self {
        Self { value: value.to_owned(), span: Span::new(flag, value.to_owned()) }
    }

    /// The place of a part of the value: the whole string if escapes have moved its characters.
    pub(crate) fn locate(&self, range: Range<usize>) -> Span {
        match self.span.text().find(&self.value) {
            Some(start) => self.span.part(start + range.start..start + range.end),
            None => self.span.clone(),
        }
    }
}
