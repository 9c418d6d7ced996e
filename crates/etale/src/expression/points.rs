//! Sets of points: equations, coordinates, or infinity.

use std::sync::Arc;

use super::lexer::Token;
use super::parser::Parser;
use super::{Expression, Node, Tree, Vocabulary, X, Y};
use crate::Result;
use crate::source::{Span, Text};

/// A set of points as the input gives it.
#[derive(Clone, Debug)]
pub(crate) struct Points {
    pub(crate) span: Span,
    pub(crate) shape: Shape,
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    /// The points that meet every condition.
    Conditions(Vec<Condition>),
    /// Constant projective coordinates `(x : y : z)`, or `(x : z)` on the line.
    Projective(Vec<Expression>),
}

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    Zero(Expression),
    Pole(Expression),
}

impl Points {
    pub(crate) fn parse(text: &Text, vocabulary: &Vocabulary) -> Result<Self> {
        let shared = Arc::new(text.clone());
        let expression = |tree| Expression { tree, text: shared.clone() };
        let variable = |index| Tree { node: Node::Variable(index), range: 0..text.value.len() };
        let coordinate = |(index, value): (usize, Tree)| {
            let range = value.range.clone();
            Condition::Zero(expression(Tree {
                node: Node::Sum(vec![(false, variable(index)), (true, value)]),
                range,
            }))
        };
        let dimension = if vocabulary.has(Y) { 2 } else { 1 };
        let mut parser = Parser::new(text, vocabulary.resolve(text)?);

        if let Some(separator) = tuple_separator(&parser) {
            let mut parser = Parser::new(text, vocabulary.constants().resolve(text)?);
            let values = tuple(&mut parser, separator)?;
            let expected = dimension + usize::from(separator == ':');
            if values.len() != expected {
                let message =
                    format!("this point has {} coordinates, but needs {expected} here", values.len());
                return Err(text.span.invalid(message));
            }
            let shape = match separator {
                ':' => Shape::Projective(values.into_iter().map(expression).collect()),
                _ => Shape::Conditions([X, Y].into_iter().zip(values).map(coordinate).collect()),
            };
            return Ok(Self { span: text.span.clone(), shape });
        }

        let mut conditions = Vec::new();
        loop {
            conditions.push(if parser.eat_infinity() {
                Condition::Pole(expression(variable(X)))
            } else {
                let left = parser.sum()?;
                match parser.eat('=') {
                    true if parser.eat_infinity() => Condition::Pole(expression(left)),
                    true => Condition::Zero(expression(parser.minus(left)?)),
                    // No set is meant by `3 = 0`, so on the line a constant is a coordinate.
                    false if dimension == 1 && left.degrees(&|i| i >= X) == (0, 0) => coordinate((X, left)),
                    false => Condition::Zero(expression(left)),
                }
            });
            if !parser.eat(',') {
                parser.finish()?;
                return Ok(Self { span: text.span.clone(), shape: Shape::Conditions(conditions) });
            }
        }
    }
}

/// The comma or colon directly inside an opening bracket, if the text is a tuple.
fn tuple_separator(parser: &Parser) -> Option<char> {
    let mut depth = 0;
    for token in parser.rest() {
        match token {
            Token::Symbol('(' | '[' | '{') => depth += 1,
            Token::Symbol(')' | ']' | '}') => depth -= 1,
            &Token::Symbol(separator @ (',' | ':')) if depth == 1 => return Some(separator),
            _ => {}
        }
        if depth <= 0 {
            break;
        }
    }
    None
}

fn tuple(parser: &mut Parser, separator: char) -> Result<Vec<Tree>> {
    let close = if parser.eat('[') { ']' } else { ')' };
    parser.eat('(');
    let mut values = vec![parser.sum()?];
    while parser.eat(separator) {
        values.push(parser.sum()?);
    }
    if !parser.eat(close) {
        return Err(parser.error(&format!("expected the closing bracket `{close}`")));
    }
    if parser.peek().is_some() {
        return Err(parser.error("a string holds one point; list several as separate strings"));
    }
    Ok(values)
}
