//! Modules, matrices and polynomials for the eye.

use std::fmt::Display;

use ff::Field;
use zmod::{Hom, Module, Modulus};

/// Larger matrices are summarised.
pub(super) const LARGEST_MATRIX: usize = 24;
/// Longer lines, in characters, are summarised.
const LONGEST_LINE: usize = 400;
/// Longer lists are cut short.
const MOST_PARAGRAPHS: usize = 40;

/// `1 point`, `2 points`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(super) fn power(base: impl Display, exponent: impl Display) -> String {
    let (base, exponent) = (base.to_string(), exponent.to_string());
    match exponent.as_str() {
        "1" => base,
        _ if base.contains([' ', '/', '*', '^']) => format!("({base})^{exponent}"),
        _ => format!("{base}^{exponent}"),
    }
}

/// `(T + 1)^2 (T^2 + 1)`, from the texts of the factors.
pub(super) fn product<E: Display>(factors: &[(String, E)], separator: &str) -> String {
    let factor = |(base, exponent): &(String, E)| match power(base, exponent) {
        text if factors.len() > 1 && text == *base && base.contains([' ', '/']) => format!("({text})"),
        text => text,
    };
    if factors.is_empty() {
        "1".to_owned()
    } else {
        factors.iter().map(factor).collect::<Vec<_>>().join(separator)
    }
}

/// `Z/2 + (Z/4)^3`; the invariant factors if the orders change too often to read.
pub(super) fn module(module: &Module) -> String {
    let summands = runs(module).into_iter().map(|(order, count)| power(format!("Z/{order}"), count));
    if module.is_zero() { "0".to_owned() } else { summands.collect::<Vec<_>>().join(" + ") }
}

/// The orders of the cyclic factors, each with the number of times it is repeated.
pub(super) fn runs(module: &Module) -> Vec<(u64, usize)> {
    let runs =
        |orders: &[u64]| orders.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect::<Vec<_>>();
    Some(runs(module.orders()))
        .filter(|runs| runs.len() <= 6)
        .unwrap_or_else(|| runs(&module.invariant_factors()))
}

pub(super) fn indented(lines: &str) -> String {
    lines.lines().map(|line| format!("    {line}\n")).collect()
}

/// A line, or as much of it as is worth reading.
pub(super) fn clipped(line: &str) -> String {
    match line.char_indices().nth(LONGEST_LINE) {
        Some((end, _)) => format!("{} ... (--format json prints the rest)", &line[..end]),
        None => line.to_owned(),
    }
}

/// The first of many paragraphs, and the number of the others.
pub(super) fn some(mut paragraphs: impl Iterator<Item = String>) -> String {
    let shown: String = paragraphs.by_ref().take(MOST_PARAGRAPHS).collect();
    match paragraphs.count() {
        0 if shown.is_empty() => "none\n".to_owned(),
        0 => shown,
        others => format!("{shown}and {others} more, which --format json prints\n"),
    }
}

/// Paragraphs, each under its title.
pub(super) fn sections(parts: &[(&str, String)]) -> String {
    parts.iter().map(|(title, body)| format!("{title}\n{}", indented(body))).collect::<Vec<_>>().join("\n")
}

/// Lines whose cells are aligned in columns.
pub(super) fn table(rows: &[Vec<String>]) -> String {
    let width = |j: usize| rows.iter().filter_map(|row| row.get(j)).map(|cell| cell.chars().count()).max();
    let widths: Vec<usize> = (0..).map_while(width).collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<String> =
            row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        format!("{}\n", cells.join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

/// The lines of `label = matrix`.
pub(super) fn matrix(label: &str, map: &Hom) -> String {
    let (height, width) = (map.target().generators(), map.source().generators());
    if map.is_zero() {
        return format!("{label} = 0\n");
    }
    let corner = map.entry(height - 1, width - 1);
    if map.source() == map.target() && *map == Hom::scalar(map.source(), corner) {
        return format!("{label} = {corner}\n");
    }
    if height.max(width) > LARGEST_MATRIX {
        return format!("{label} is a {height} x {width} matrix, which --format json prints\n");
    }
    let digits = map.entries().map(|(_, _, entry)| entry.to_string().len()).max().unwrap_or(1);
    let line = |(i, row): (usize, Vec<u64>)| {
        let entries: Vec<String> = row.iter().map(|entry| format!("{entry:>digits$}")).collect();
        let head = if i == 0 { format!("{label} =") } else { " ".repeat(label.len() + 2) };
        format!("{head} [{}]\n", entries.join(" "))
    };
    map.rows().into_iter().enumerate().map(line).collect()
}

/// The sum of the terms `coefficient variable^degree`, in the order given.
pub(super) fn terms<C: Display>(terms: impl IntoIterator<Item = (usize, C)>, variable: &str) -> String {
    let term = |(degree, coefficient): (usize, C)| {
        let monomial = power(variable, degree);
        match coefficient.to_string().as_str() {
            "0" => None,
            coefficient if degree == 0 => Some(coefficient.to_owned()),
            "1" => Some(monomial),
            "-1" => Some(format!("-{monomial}")),
            coefficient if coefficient.contains(' ') => Some(format!("({coefficient})*{monomial}")),
            coefficient => Some(format!("{coefficient}*{monomial}")),
        }
    };
    let terms: Vec<String> = terms.into_iter().filter_map(term).collect();
    if terms.is_empty() { "0".to_owned() } else { terms.join(" + ").replace("+ -", "- ") }
}

/// The residue of least absolute value.
pub(super) fn signed(residue: u64, n: u64) -> i64 {
    residue as i64 - if residue > n / 2 { n as i64 } else { 0 }
}

/// A polynomial in T over Z/n.
pub(super) fn polynomial(coefficients: &[u64], n: u64) -> String {
    terms(coefficients.iter().map(|&c| signed(c, n)).enumerate().rev(), "T")
}

/// A polynomial in x over the base field.
pub(super) fn field_polynomial(field: &Field, f: &ff::Poly) -> String {
    let coefficient = |c| match field.to_u64(c) {
        Some(residue) => signed(residue, field.characteristic()).to_string(),
        None => field.display(c, "a"),
    };
    terms(f.coefficients().iter().map(coefficient).enumerate().rev(), "x")
}

/// The irreducible factors modulo a prime, and their multiplicities.
pub(super) fn factors(coefficients: &[u64], l: u64) -> Vec<(Vec<u64>, usize)> {
    let field = Field::prime(l).expect("a prime factor of a modulus defines a field");
    let f = ff::Poly::new(coefficients.iter().map(|&c| field.from_u64(c)).collect());
    let residues = |f: ff::Poly| f.coefficients().iter().filter_map(|c| field.to_u64(c)).collect();
    field.polys().factor(&f).into_iter().map(|(factor, e)| (residues(factor), e)).collect()
}

fn factored(coefficients: &[u64], l: u64) -> String {
    let factors = factors(coefficients, l);
    let texts: Vec<_> = factors.iter().map(|(factor, e)| (polynomial(factor, l), e)).collect();
    Some(product(&texts, " ")).filter(|text| text.len() <= LONGEST_LINE).unwrap_or_else(|| {
        let degree = factors.iter().map(|(factor, _)| factor.len() - 1).max().unwrap_or(0);
        format!("a product of powers of {} of degree up to {degree}", count(factors.len(), "irreducible"))
    })
}

/// The lines of a characteristic polynomial. Factors are unique only modulo primes.
pub(super) fn charpoly(label: &str, coefficients: &[u64], n: Modulus) -> String {
    let expanded = Some(polynomial(coefficients, n.get())).filter(|text| text.len() <= LONGEST_LINE);
    let mut forms = Vec::new();
    for (l, _) in n.prime_powers() {
        let text = factored(coefficients, l);
        if l == n.get() {
            forms.push(text);
        } else if coefficients.len() > 2 {
            forms.push(format!("{text}  mod {l}"));
        }
    }
    match expanded {
        Some(text) if forms.first() != Some(&text) => forms.insert(0, text),
        _ => {}
    }
    let indent = " ".repeat(label.len());
    let line = |(i, form)| format!("{} = {form}\n", if i == 0 { label } else { &indent });
    forms.iter().enumerate().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characteristic_polynomials_are_factored_modulo_each_prime() {
        let text = |coefficients: &[u64], n| charpoly("P", coefficients, Modulus::new(n).unwrap());
        assert_eq!(text(&[1, 0, 1], 3), "P = T^2 + 1\n");
        assert_eq!(text(&[5, 0, 1], 6), "P = T^2 - 1\n  = (T + 1)^2  mod 2\n  = (T + 1) (T - 1)  mod 3\n");
    }

    #[test]
    fn large_matrices_are_summarised() {
        let module = Module::free(Modulus::new(11).unwrap(), 3000);
        let shift = Hom::from_entries(&module, &module, (1..3000).map(|i| (i, i - 1, 1))).unwrap();
        assert!(matrix("F", &shift).starts_with("F is a 3000 x 3000 matrix"));
        assert_eq!(matrix("F", &Hom::scalar(&module, 7)), "F = 7\n");
    }
}
