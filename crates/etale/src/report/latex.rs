//! Diagrams for tikz-cd. Only numbers go into them, never text of the input.

use zmod::{Hom, Module};

use super::groups::Groups;
use super::text;

/// amsmath sets no matrix of more columns than this.
const LARGEST_MATRIX: usize = 10;

pub(super) fn module(module: &Module) -> String {
    let summand = |(order, count)| match count {
        1 => format!(r"\mathbf{{Z}}/{order}"),
        _ => format!(r"(\mathbf{{Z}}/{order})^{{{count}}}"),
    };
    let summands: Vec<String> = text::runs(module).into_iter().map(summand).collect();
    if module.is_zero() { "0".to_owned() } else { summands.join(r" \oplus ") }
}

/// The matrix, or `name` if it is too large to set.
fn matrix(map: &Hom, name: &str) -> String {
    if map.is_zero() {
        return "0".to_owned();
    }
    if map.source().generators().max(map.target().generators()) > LARGEST_MATRIX {
        return name.to_owned();
    }
    let row = |row: &Vec<u64>| row.iter().map(u64::to_string).collect::<Vec<_>>().join(" & ");
    let rows: Vec<String> = map.rows().iter().map(row).collect();
    format!(r"\left(\begin{{smallmatrix}} {} \end{{smallmatrix}}\right)", rows.join(r" \\ "))
}

/// An arrow in the given direction, labelled with a map.
pub(super) fn arrow(direction: &str, map: &Hom, name: &str) -> String {
    format!(r#" \arrow[{direction}, "{{{}}}"]"#, matrix(map, name))
}

/// The cells of a complex over the given degrees, with its differentials.
pub(super) fn row(groups: &Groups, degrees: std::ops::Range<i64>) -> Vec<String> {
    let cell = |i| {
        let differential = arrow("r", &groups.complex.differential(i), &format!("d^{{{i}}}"));
        module(groups.complex.term(i)) + if i + 1 < degrees.end { &differential } else { "" }
    };
    if degrees.is_empty() { vec!["0".to_owned()] } else { degrees.clone().map(cell).collect() }
}

pub(super) fn diagram(rows: &[Vec<String>]) -> String {
    let rows: Vec<String> = rows.iter().map(|cells| format!("  {}", cells.join("\n  \\& "))).collect();
    let options = r"ampersand replacement=\&, column sep=huge, row sep=huge";
    let body = rows.join(" \\\\\n");
    format!(
        "% Needs \\usepackage{{amsmath, tikz-cd}}\n\\[\\begin{{tikzcd}}[{options}]\n{body}\n\\end{{tikzcd}}\\]\n"
    )
}

/// Each non-zero group with its Frobenius.
pub(super) fn cohomology(groups: &Groups, name: &str) -> String {
    let line = |group: &super::groups::Group| {
        let mut line = format!("{name}^{{{}}} = {}", group.degree, module(&group.module));
        let frobenius = group.frobenius.as_ref().map(|frobenius| matrix(frobenius, ""));
        if let Some(frobenius) = frobenius.filter(|matrix| !matrix.is_empty()) {
            line += &format!(r", \quad \mathrm{{Frob}} = {frobenius}");
        }
        if let Some(charpoly) = group.charpoly.as_ref().filter(|c| c.len() <= text::LARGEST_MATRIX + 1) {
            let words = text::polynomial(charpoly, group.module.modulus().get()).replace('*', "");
            let braced =
                |word: &str| word.split_once('^').map_or(word.to_owned(), |(c, e)| format!("{c}^{{{e}}}"));
            let polynomial = words.split(' ').map(braced).collect::<Vec<_>>().join(" ");
            line += &format!(r", \quad \det(T - \mathrm{{Frob}}) = {polynomial}");
        }
        format!("\\[{line}\\]\n")
    };
    groups.groups.iter().map(line).collect()
}
