//! The variables that an expression may use.

use super::lexer::{Token, Tokens, tokenise};
use crate::Result;
use crate::source::Text;

/// The index of the generator of the constant field.
pub(crate) const A: usize = 0;
/// The index of the first coordinate.
pub(crate) const X: usize = 1;
/// The index of the second coordinate. The variables of a cover follow it.
pub(crate) const Y: usize = 2;

/// The names of the variables by index; `a`, `x` and `y` keep their index where they are undefined.
#[derive(Clone, Debug, Default)]
pub(crate) struct Vocabulary(Vec<Option<String>>);

impl Vocabulary {
    /// The constants, and the first `coordinates` of x and y.
    pub(crate) fn new(has_generator: bool, coordinates: usize) -> Self {
        let names = [("a", has_generator), ("x", coordinates > 0), ("y", coordinates > 1)];
        Self(names.map(|(name, is_defined)| is_defined.then(|| name.to_owned())).into())
    }

    pub(crate) fn with(&self, name: &str) -> Self {
        Self([&self.0[..], &[Some(name.to_owned())]].concat())
    }

    pub(crate) fn constants(&self) -> Self {
        Self::new(self.has(A), 0)
    }

    /// The first `count` variables.
    pub(crate) fn prefix(&self, count: usize) -> Self {
        Self(self.0[..count].to_vec())
    }

    pub(crate) fn name(&self, index: usize) -> Option<&str> {
        self.0.get(index)?.as_deref()
    }

    /// `stem`, repeated until no variable starts with it.
    pub(crate) fn unused(&self, stem: &str) -> String {
        let is_free = |word: &String| !self.0.iter().flatten().any(|name| name.starts_with(word));
        (1..).map(|count| stem.repeat(count)).find(is_free).expect("the names are finite")
    }

    pub(crate) fn has(&self, index: usize) -> bool {
        self.name(index).is_some()
    }

    fn exact(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|known| known.as_deref() == Some(name))
    }

    /// The variable of this name, or failing that of this name in another letter case.
    fn find(&self, name: &str) -> Option<usize> {
        let folded = || self.0.iter().position(|k| k.as_ref().is_some_and(|k| k.eq_ignore_ascii_case(name)));
        self.exact(name).or_else(folded)
    }

    /// The variable that `text` names.
    pub(crate) fn variable(&self, text: &Text) -> Result<usize> {
        match self.resolve(text)?[..] {
            [(Token::Variable(index), _)] => Ok(index),
            _ => Err(text.span.invalid("expected the name of one variable")),
        }
    }

    /// A word as one variable, or as a product such as `xy` of variables of one letter.
    fn split(&self, word: &str) -> Option<Vec<usize>> {
        let letters = || word.chars().map(|c| self.find(c.encode_utf8(&mut [0; 4]))).collect();
        self.find(word).map(|index| vec![index]).or_else(letters)
    }

    /// The tokens of `text`, with variables in place of names.
    pub(super) fn resolve(&self, text: &Text) -> Result<Tokens> {
        let mut tokens = Tokens::new();
        for (token, range) in tokenise(text)? {
            let Token::Name(word) = &token else {
                tokens.push((token, range));
                continue;
            };
            let factors =
                self.split(word).ok_or_else(|| text.locate(range.clone()).invalid(self.unknown(word)))?;
            tokens.extend(factors.into_iter().map(|index| (Token::Variable(index), range.clone())));
        }
        Ok(tokens)
    }

    fn unknown(&self, word: &str) -> String {
        let known: Vec<&str> = self.0.iter().flatten().map(String::as_str).collect();
        let reason = match word {
            _ if known.is_empty() => "a number is expected here".to_owned(),
            "a" => "the field is prime, so it has no generator; give it a `modulus` or a `degree`".to_owned(),
            "y" if self.has(X) => "the curve has no equation, so it is the line with coordinate x".to_owned(),
            _ => format!("the variables here are {}", known.join(", ")),
        };
        format!("unknown variable `{word}`: {reason}")
    }

    /// The names in `text` that are not in this vocabulary, in the order of first use; at most three.
    pub(crate) fn new_names(&self, text: &Text) -> Result<Vec<String>> {
        let mut words: Vec<String> = Vec::new();
        for (token, _) in tokenise(text)? {
            match token {
                Token::Name(word) if self.exact(&word).is_none() && !words.contains(&word) => {
                    words.push(word)
                }
                _ => {}
            }
            if words.len() > 100 {
                break;
            }
        }
        // In `X^2 = x` the capital is new; in `z^2 = X` it is x.
        if let [word] = &words[..] {
            return Ok(vec![word.clone()]);
        }
        // The shortest first, so that `xz` is a product where `z` also stands alone.
        words.sort_by_key(String::len);
        let (mut known, mut new) = (self.clone(), Vec::new());
        for word in words {
            if known.split(&word).is_none() && new.len() < 3 {
                known = known.with(&word);
                new.push(word);
            }
        }
        Ok(new)
    }
}
