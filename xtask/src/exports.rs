//! Loads the exports in the systems that they are written for.

use std::fs;

use anyhow::{Result, bail, ensure};

use crate::process::{build, peer, program, read};

/// Each system's format, program and flags, and a script that prints the [`summary`] of a result.
const SYSTEMS: [(&str, &str, &[&str], &str); 3] = [
    ("gp", "gp", &["-q", "-f"], include_str!("exports/check.gp")),
    ("sage", "sage", &["-python"], include_str!("exports/check.sage")),
    ("gap", "gap", &["-q", "-b", "--quitonbreak"], include_str!("exports/check.g")),
];

/// So many of the questions have a LaTeX form.
const DIAGRAMS: usize = 10;

const QUESTIONS: [&str; 15] = [
    "cohomology docs/examples/elliptic.toml",
    "cohomology docs/examples/elliptic.toml --compact --verify",
    "cohomology tests/cases/core/paper-line-constructible.toml --model paper",
    "cohomology tests/cases/core/elliptic-mod12.toml",
    "cohomology tests/cases/core/cubic-character-mod9.toml",
    "cohomology tests/cases/sheaves/kloosterman-sum.toml",
    "cohomology tests/cases/sheaves/arithmetic-line.toml --arithmetic",
    "pullback docs/examples/morphism.toml",
    "map docs/examples/map.toml",
    "sequence docs/examples/sequence.toml",
    "cohomology docs/examples/elliptic.toml --estimate",
    "curve docs/examples/singular.toml",
    "torsion docs/examples/elliptic.toml",
    "cover docs/examples/elliptic.toml",
    "lfunction docs/examples/elliptic.toml",
];

pub(crate) fn check(wanted: &[String]) -> Result<()> {
    let etale = build("dev")?;
    let ask =
        |question: &str, format| read(program(&etale).args(question.split(' ')).args(["--format", format]));
    let scratch = tempfile::tempdir()?;
    let scratch = scratch.path();
    let find = |format: &str, name: &str| match peer(name) {
        _ if !wanted.is_empty() && !wanted.iter().any(|system| system == format) => Ok(None),
        None if !wanted.is_empty() => bail!("{name} is not installed"),
        None => {
            println!("{format}: not checked, because {name} is not installed");
            Ok(None)
        }
        found => Ok(found),
    };

    let expected =
        QUESTIONS.iter().map(|question| summary(&ask(question, "json")?)).collect::<Result<String>>()?;
    for (format, name, flags, check) in SYSTEMS {
        let Some(mut system) = find(format, name)? else { continue };
        let script = QUESTIONS
            .iter()
            .map(|question| Ok(ask(question, format)? + check))
            .collect::<Result<String>>()?;
        let path = scratch.join(format!("exports.{format}"));
        fs::write(&path, script)?;
        let found = read(system.current_dir(scratch).args(flags).arg(path))?;
        ensure!(found.trim() == expected.trim(), "{name} prints\n{found}\nbut the JSON has\n{expected}");
        println!("{format}: {} results load, and agree with the JSON", QUESTIONS.len());
    }

    if let Some(mut latex) = find("latex", "pdflatex")? {
        let questions = &QUESTIONS[..DIAGRAMS];
        let body = questions.iter().map(|question| ask(question, "latex")).collect::<Result<String>>()?;
        let preamble = r"\documentclass{article}\usepackage{amsmath, tikz-cd}\begin{document}";
        fs::write(scratch.join("all.tex"), format!("{preamble}\n{body}\\end{{document}}\n"))?;
        read(latex.current_dir(scratch).args(["-halt-on-error", "-interaction=nonstopmode", "all.tex"]))?;
        ensure!(scratch.join("all.pdf").exists(), "pdflatex wrote no document");
        println!("latex: {} diagrams compile", questions.len());
    }
    Ok(())
}

/// The number of keys; the degree and rank of each group, and whether it has a polynomial, which the
/// scripts compute again from the matrix; the sum of the first row of each differential.
fn summary(json: &str) -> Result<String> {
    let result: serde_json::Value = serde_json::from_str(json)?;
    let mut lines = format!("keys {}\n", result.as_object().map_or(0, |keys| keys.len()));
    for group in result["cohomology"].as_array().into_iter().flatten() {
        let rank = group["orders"].as_array().map_or(0, Vec::len);
        lines += &format!("group {} {rank} {}\n", group["degree"], u8::from(group["charpoly"].is_array()));
    }
    for term in result["complex"].as_array().into_iter().flatten() {
        let first = term["differential"][0].as_array().into_iter().flatten();
        lines += &format!("row {}\n", first.filter_map(serde_json::Value::as_u64).sum::<u64>());
    }
    Ok(lines)
}
