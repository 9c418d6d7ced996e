//! Recursive descent over resolved tokens.

use std::ops::Range;

use super::lexer::{Token, Tokens};
use super::{Node, Tree};
use crate::limits::{self, EXPONENT_BITS, NESTING};
use crate::source::Text;
use crate::{Error, Result};

pub(super) struct Parser<'a> {
    text: &'a Text,
    tokens: Tokens,
    next: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a Text, tokens: Tokens) -> Self {
        Self { text, tokens, next: 0, depth: 0 }
    }

    pub(super) fn peek(&self) -> Option<&Token> {
        self.tokens.get(self.next).map(|(token, _)| token)
    }

    /// The tokens not yet read.
    pub(super) fn rest(&self) -> impl Iterator<Item = &Token> {
        self.tokens[self.next..].iter().map(|(token, _)| token)
    }

    pub(super) fn eat(&mut self, symbol: char) -> bool {
        self.eat_token(&Token::Symbol(symbol))
    }

    fn eat_token(&mut self, token: &Token) -> bool {
        let found = self.peek() == Some(token);
        self.next += usize::from(found);
        found
    }

    /// Reads `oo` or `+oo`.
    pub(super) fn eat_infinity(&mut self) -> bool {
        self.next += usize::from(self.rest().take(2).eq([&Token::Symbol('+'), &Token::Infinity]));
        self.eat_token(&Token::Infinity)
    }

    fn here(&self) -> Range<usize> {
        let end = self.text.value.len();
        self.tokens.get(self.next).map_or(end..end, |(_, range)| range.clone())
    }

    pub(super) fn error(&self, message: &str) -> Error {
        self.text.locate(self.here()).invalid(message)
    }

    fn tree(&self, start: usize, node: Node) -> Tree {
        Tree { node, range: start..self.tokens[self.next - 1].1.end }
    }

    pub(super) fn finish(&self) -> Result<()> {
        Err(self.error(match self.peek() {
            None => return Ok(()),
            Some(Token::Symbol(')' | ']' | '}')) => "this closing bracket has no opening one",
            Some(Token::Symbol('=')) => "unexpected `=`",
            Some(Token::Symbol(',')) => "unexpected comma: one expression is expected here",
            Some(Token::Symbol(':')) => "unexpected colon: give the equation alone, without a name",
            Some(_) => "an operator is missing before this",
        }))
    }

    /// `left` or `left = right`, as the difference of the sides.
    pub(super) fn equation(&mut self) -> Result<Tree> {
        let left = self.sum()?;
        if self.eat('=') { self.minus(left) } else { Ok(left) }
    }

    /// `left` minus the sum that follows.
    pub(super) fn minus(&mut self, left: Tree) -> Result<Tree> {
        let right = self.sum()?;
        Ok(self.tree(left.range.start, Node::Sum(vec![(false, left), (true, right)])))
    }

    /// Reads any run of signs: whether there was one, and whether it negates.
    fn signs(&mut self) -> Option<bool> {
        let mut sign = None;
        while let Some(&Token::Symbol(c @ ('+' | '-'))) = self.peek() {
            sign = Some(sign.unwrap_or(false) ^ (c == '-'));
            self.next += 1;
        }
        sign
    }

    pub(super) fn sum(&mut self) -> Result<Tree> {
        let start = self.here().start;
        let mut terms = vec![(self.signs().unwrap_or(false), self.product()?)];
        while let Some(is_negated) = self.signs() {
            terms.push((is_negated, self.product()?));
        }
        Ok(if let [(false, _)] = terms[..] { terms.remove(0).1 } else { self.tree(start, Node::Sum(terms)) })
    }

    fn product(&mut self) -> Result<Tree> {
        let start = self.here().start;
        let mut factors = vec![(false, self.factor()?)];
        loop {
            let is_divisor = self.eat('/');
            if !is_divisor && !self.eat('*') {
                let opens = |token: &Token| {
                    matches!(token, Token::Variable(_) | Token::Fraction | Token::Symbol('(' | '[' | '{'))
                };
                if !self.peek().is_some_and(opens) {
                    break;
                }
                if let Some((true, _)) = factors.last() {
                    return Err(
                        self.error("ambiguous: is this factor in the denominator? Add `*` or brackets")
                    );
                }
            }
            factors.push((is_divisor, self.factor()?));
        }
        Ok(if factors.len() == 1 { factors.remove(0).1 } else { self.tree(start, Node::Product(factors)) })
    }

    /// A signed power. Every recursion passes through here.
    fn factor(&mut self) -> Result<Tree> {
        let start = self.here().start;
        let is_negated = self.signs() == Some(true);
        let mut tree = self.nested(Self::atom)?;
        if self.eat('^') {
            let exponent = self.nested(Self::factor)?;
            let value = exponent.integer(self.text)?;
            if value.bits() > EXPONENT_BITS {
                let size = format!("this exponent has {} bits", value.bits());
                return Err(limits::exceeded(size, EXPONENT_BITS).at(&self.text.locate(exponent.range)));
            }
            tree = self.tree(tree.range.start, Node::Power(Box::new(tree), value));
        }
        Ok(if is_negated { self.tree(start, Node::Sum(vec![(true, tree)])) } else { tree })
    }

    fn nested(&mut self, rule: fn(&mut Self) -> Result<Tree>) -> Result<Tree> {
        if self.depth > NESTING {
            let size = format!("the expression is nested {} deep or more", self.depth);
            return Err(limits::exceeded(size, NESTING).at(&self.text.locate(self.here())));
        }
        self.depth += 1;
        let tree = rule(self);
        self.depth -= 1;
        tree
    }

    fn atom(&mut self) -> Result<Tree> {
        let range = self.here();
        let Some(token) = self.peek().cloned() else {
            return Err(
                self.error("the expression ends where a number, a variable or a bracket should follow")
            );
        };
        self.next += 1;
        let node = match token {
            Token::Integer(value) => Node::Integer(value),
            Token::Variable(index) => Node::Variable(index),
            Token::Symbol(open @ ('(' | '[' | '{')) => {
                let inner = self.sum()?;
                self.close(open, range.clone())?;
                inner.node
            }
            Token::Fraction => Node::Product(vec![(false, self.argument()?), (true, self.argument()?)]),
            Token::Residue if self.eat('(') => {
                let value = self.sum()?.integer(self.text)?;
                if !self.eat(',') {
                    return Err(self.error("expected a comma, as in `Mod(3, 7)`"));
                }
                let modulus = self.sum()?.integer(self.text)?;
                self.close('(', range.clone())?;
                Node::Residue(value, modulus)
            }
            _ => return Err(self.text.locate(range).invalid("expected a number, a variable or a bracket")),
        };
        Ok(self.tree(range.start, node))
    }

    fn argument(&mut self) -> Result<Tree> {
        match self.peek() {
            Some(Token::Symbol('{')) => self.nested(Self::atom),
            _ => Err(self.error("\\frac takes two arguments in braces")),
        }
    }

    fn close(&mut self, open: char, at: Range<usize>) -> Result<()> {
        let close = match open {
            '(' => ')',
            '[' => ']',
            _ => '}',
        };
        match self.peek() {
            Some(&Token::Symbol(c)) if c == close => self.next += 1,
            None | Some(Token::Symbol(_)) => {
                return Err(self.text.locate(at).invalid(format!("this bracket has no matching `{close}`")));
            }
            Some(_) => self.finish()?,
        }
        Ok(())
    }
}
