//! Tokens, in the spellings of Sage, Magma, PARI, LaTeX and word processors.

use std::ops::Range;

use num_bigint::BigInt;

use crate::Result;
use crate::limits::{self, DIGITS, EXPRESSION_SIZE};
use crate::source::Text;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Integer(BigInt),
    Name(String),
    /// A name that the vocabulary has resolved.
    Variable(usize),
    /// One of `+ - * / ^ = , :` or a bracket.
    Symbol(char),
    Infinity,
    /// LaTeX's `\frac`.
    Fraction,
    /// PARI's `Mod`.
    Residue,
}

pub(super) type Tokens = Vec<(Token, Range<usize>)>;

pub(crate) fn is_minus(c: char) -> bool {
    matches!(c, '-' | '−' | '‐' | '‑' | '‒' | '–' | '—' | '－')
}

pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2062}')
}

fn superscript(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|&(raised, _)| raised == c).map(|(_, plain)| plain)
}

fn run(text: &str, accept: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !accept(c)).unwrap_or(text.len())]
}

/// The name that `text` starts with. `z_1` and `z_{1}` are spelt `z1`.
fn name(text: &str) -> (Token, usize) {
    let mut length = run(text, |c| c.is_alphabetic() || c.is_ascii_digit() || c == '_').len();
    if text[..length].ends_with('_') && text[length..].starts_with('{') {
        let index = run(&text[length + 1..], |c| c.is_ascii_alphanumeric()).len();
        length += if text[length + 1 + index..].starts_with('}') { index + 2 } else { 0 };
    }
    length += run(&text[length..], |c| c == '\'').len();
    let word = text[..length].replace(['_', '{', '}'], "");
    let token = match word.to_lowercase().as_str() {
        "oo" | "inf" | "infty" | "infinity" => Token::Infinity,
        "mod" => Token::Residue,
        _ => Token::Name(word),
    };
    (token, length)
}

/// The token for the LaTeX command after a backslash: none for spacing and sizing.
fn latex(text: &str) -> Option<(Option<Token>, usize)> {
    const GREEK: &str = "alpha beta gamma delta eta theta lambda mu xi rho sigma tau phi psi omega zeta";
    let word = run(text, |c| c.is_ascii_alphabetic());
    let token = match word {
        "" if text.starts_with([',', ';', '!', ' ', ':', '(', ')', '[', ']', '\\']) => {
            return Some((None, 1));
        }
        "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" | "quad" | "qquad" => None,
        "cdot" | "times" => Some(Token::Symbol('*')),
        "frac" | "dfrac" | "tfrac" => Some(Token::Fraction),
        "infty" => Some(Token::Infinity),
        _ if GREEK.split(' ').any(|letter| letter == word) => Some(Token::Name(word.to_owned())),
        _ => return None,
    };
    Some((token, word.len()))
}

pub(super) fn tokenise(text: &Text) -> Result<Tokens> {
    if text.value.len() > EXPRESSION_SIZE {
        let size = format!("this expression has {} bytes", text.value.len());
        return Err(limits::exceeded(size, EXPRESSION_SIZE).at(&text.span));
    }
    let input = text.value.trim_end_matches(|c: char| c.is_whitespace() || ";.,$".contains(c));
    let mut tokens = Tokens::new();
    let mut start = 0;
    while let Some(c) = input[start..].chars().next() {
        let rest = &input[start..];
        let place = |length| text.locate(start..start + length);
        let integer = |digits: &str, length| match digits.len() {
            0..=DIGITS => {
                digits.parse().map(Token::Integer).map_err(|_| place(length).invalid("not an integer"))
            }
            count => {
                Err(limits::exceeded(format!("this integer has {count} digits"), DIGITS).at(&place(length)))
            }
        };
        let symbol = |symbol| (Some(Token::Symbol(symbol)), c.len_utf8());
        let (token, length) = match c {
            _ if c.is_whitespace() || is_invisible(c) || "$&".contains(c) => (None, c.len_utf8()),
            _ if rest.starts_with("**") => (Some(Token::Symbol('^')), 2),
            _ if rest.starts_with("==") => (Some(Token::Symbol('=')), 2),
            _ if is_minus(c) => symbol('-'),
            _ if "+*/^=,:()[]{}".contains(c) => symbol(c),
            '×' | '·' | '⋅' | '∗' | '∙' => symbol('*'),
            '÷' | '⁄' | '∕' => symbol('/'),
            'ˆ' => symbol('^'),
            '∞' => (Some(Token::Infinity), c.len_utf8()),
            '0'..='9' => {
                let digits = run(rest, |c| c.is_ascii_digit());
                (Some(integer(digits, digits.len())?), digits.len())
            }
            _ if superscript(c).is_some() => {
                let raised = run(rest, |c| superscript(c).is_some());
                let digits: String = raised.chars().filter_map(superscript).collect();
                tokens.push((Token::Symbol('^'), start..start));
                (Some(integer(&digits, raised.len())?), raised.len())
            }
            _ if c.is_alphabetic() => {
                let (token, length) = name(rest);
                (Some(token), length)
            }
            '\\' => {
                let unknown = || place(1 + run(&rest[1..], char::is_alphabetic).len());
                let (token, length) = latex(&rest[1..])
                    .ok_or_else(|| unknown().invalid("this LaTeX command has no meaning here"))?;
                (token, length + 1)
            }
            '.' => return Err(place(1).invalid("a decimal point has no meaning here; write a fraction")),
            _ => return Err(place(c.len_utf8()).invalid(format!("unexpected character {c:?}"))),
        };
        tokens.extend(token.map(|token| (token, start..start + length)));
        start += length;
    }
    Ok(tokens)
}
