//! From the bytes that editors and word processors save to text that TOML accepts.

use crate::expression::{is_invisible, is_minus};
use crate::limits::{self, FILE_SIZE};
use crate::{Error, Result};

/// The text of a file. Line numbers are those that an editor shows.
pub(super) fn decode(bytes: &[u8]) -> Result<String> {
    if bytes.len() > FILE_SIZE {
        return Err(limits::exceeded(format!("the file has {} bytes or more", bytes.len()), "4 MiB"));
    }
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(Error::invalid("the file is in UTF-32; save it as UTF-8"));
        }
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => utf8_or_western(bytes),
    };
    let text: String = text.chars().map(narrow).collect();
    Ok(straighten(&text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n")))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, rest) = bytes.as_chunks();
    let text: Option<String> = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok).collect();
    text.filter(|_| rest.is_empty())
        .ok_or_else(|| Error::invalid("the file starts as UTF-16 but is not valid UTF-16; save it as UTF-8"))
}

/// Bytes that are not UTF-8 are read as Windows-1252, which extends Latin-1.
fn utf8_or_western(bytes: &[u8]) -> String {
    let western = |&byte: &u8| match byte {
        0x91 => '‘',
        0x92 => '’',
        0x93 => '“',
        0x94 => '”',
        0x96 | 0x97 => '–',
        0x80..=0x9f => char::REPLACEMENT_CHARACTER,
        _ => char::from(byte),
    };
    bytes.utf8_chunks().flat_map(|c| c.valid().chars().chain(c.invalid().iter().map(western))).collect()
}

/// The ASCII character for a full-width one, as East Asian keyboards type it.
fn narrow(c: char) -> char {
    if ('！'..='～').contains(&c) { char::from((u32::from(c) - 0xfee0) as u8) } else { c }
}

fn straight(c: char) -> char {
    match c {
        '“' | '”' | '„' | '«' | '»' => '"',
        '‘' | '’' => '\'',
        _ => c,
    }
}

/// Undoes typography outside strings, drops comments and Markdown fences, and lets LaTeX keep its backslashes.
fn straighten(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        let after = &rest[c.len_utf8()..];
        rest = match straight(c) {
            '#' => &rest[rest.find('\n').unwrap_or(rest.len())..],
            '`' if rest.starts_with("```") => &rest[rest.find('\n').unwrap_or(rest.len())..],
            '"' | '\'' => copy_string(rest, &mut out),
            ';' if after.trim_start_matches([' ', '\t']).chars().next().is_none_or(|c| "\n#".contains(c)) => {
                after
            }
            _ if is_invisible(c) => after,
            _ => {
                let is_space = c.is_whitespace() && c != '\n';
                out.push(if is_minus(c) {
                    '-'
                } else if is_space {
                    ' '
                } else {
                    c
                });
                after
            }
        };
    }
    out
}

/// Copies the string that `text` starts with, and returns what follows it.
fn copy_string<'a>(text: &'a str, out: &mut String) -> &'a str {
    let mut chars = text.chars();
    let quote = chars.clone().next().map_or('"', straight);
    let width = if chars.clone().map(straight).take(3).eq([quote; 3]) { 3 } else { 1 };
    out.extend(chars.by_ref().take(width).map(straight));
    loop {
        if chars.clone().map(straight).take(width).eq(std::iter::repeat_n(quote, width)) {
            out.extend(chars.by_ref().take(width).map(straight));
            return chars.as_str();
        }
        let Some(c) = chars.next() else { return "" };
        out.push(c);
        if c == '\n' && width == 1 {
            return chars.as_str();
        }
        if c == '\\' && quote == '"' {
            // `\frac`, `\times` and `\right` begin like escapes of TOML, but are never meant so.
            let rest = chars.as_str();
            let is_latex = ["frac", "tfrac", "times", "theta", "tau", "right", "rho", "beta", "big", "eta"]
                .iter()
                .any(|command| rest.starts_with(command));
            if is_latex || !rest.starts_with(['"', '\\', 'n', 'r', 't', 'u', 'U', '\n']) {
                if !rest.trim_start_matches(' ').starts_with('\n') {
                    out.push('\\');
                }
            } else {
                out.extend(chars.next());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn encodings_give_one_text() {
        let text = "e = \"x²\" # é\r\nn = 2\r\n";
        let units = || text.encode_utf16();
        let files: [Vec<u8>; 5] = [
            [b"\xef\xbb\xbf", text.as_bytes()].concat(),
            [0xfeff].into_iter().chain(units()).flat_map(u16::to_le_bytes).collect(),
            [0xfeff].into_iter().chain(units()).flat_map(u16::to_be_bytes).collect(),
            units().flat_map(u16::to_le_bytes).collect(),
            units().map(|unit| unit as u8).collect(),
        ];
        for file in files {
            assert_eq!(decode(&file).unwrap(), "e = \"x²\" \nn = 2\n");
        }
    }

    #[test]
    fn typography_is_undone_outside_strings_only() {
        assert_eq!(straighten("a\u{a0}= [“x − 1 # ;”, ‘y’, −1];"), "a = [\"x − 1 # ;\", 'y', -1]");
        assert_eq!(straighten(r#""\frac{1}{2}\cdot\\ \"\u00b2""#), r#""\\frac{1}{2}\\cdot\\ \"\u00b2""#);
        assert_eq!(straighten("'''a'\n#''' #b"), "'''a'\n#''' ");
    }
}
