//! Problems with known answers.

use rayon::prelude::*;
use xtask::cases;

use crate::{etale, files, invariants, result, run};

/// Runs every case of a folder with each set of flags.
fn check(folder: &str, flags: &[&str]) {
    let cases = cases::folder(folder).unwrap();
    let runs: Vec<_> = cases.iter().flat_map(|case| flags.iter().map(move |flags| (case, flags))).collect();
    let failure = |(case, flags): &(&cases::Case, &&str)| {
        let output = etale().args(case.arguments()).args(flags.split(' ')).output().unwrap();
        case.judge(&output).err().map(|cause| format!("{} {flags}: {cause}", case.name))
    };
    let failures: Vec<String> = runs.par_iter().filter_map(failure).collect();
    assert!(!runs.is_empty() && failures.is_empty(), "{}", failures.join("\n"));
}

const SEEDS: [&str; 5] = ["--seed 1 --verify", "--seed 2", "--seed 3", "--seed 4", "--seed 5"];

#[test]
fn core_cases() {
    check("core", &SEEDS);
}

#[test]
fn sheaf_cases() {
    check("sheaves", &SEEDS);
}

#[test]
fn surface_cases() {
    check("surfaces", &["--seed 1"]);
}

#[test]
fn refusal_cases() {
    check("refusals", &["--seed 1"]);
}

#[test]
fn the_examples_pass_their_checks() {
    let summary = |file: &String| format!("{file}: {:?}\n", invariants(&format!("{file} --verify"), ""));
    insta::assert_snapshot!(files("docs/examples", ".toml").par_iter().map(summary).collect::<String>());
}

#[test]
fn the_method_does_not_change_the_answer() {
    for problem in ["docs/examples/elliptic.toml", "docs/examples/stalks.toml", "docs/examples/complex.toml"]
    {
        for flags in ["--model paper", "--whole-cover", "--backend couveignes"] {
            assert_eq!(
                invariants(&format!("{problem} {flags}"), ""),
                invariants(problem, ""),
                "{problem} {flags}"
            );
        }
    }
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    for problem in ["docs/examples/elliptic.toml", "tests/cases/core/elliptic-mod12.toml"] {
        let on =
            |threads| result(run(&format!("cohomology {problem} --format json --threads {threads}"), ""));
        assert_eq!(on(1), on(4));
    }
}

#[test]
fn support_in_a_smooth_point_is_a_twist_in_degree_two() {
    let expected = [(2, vec![5, 5], vec![1, 0, 1])];
    assert_eq!(invariants("--p 7 --n 5 --support x^2+1 --verify", ""), expected);
    assert_eq!(invariants("-", "n = 5\nsupport = 'x^2 + 1'\nfield.p = 7"), expected);
}
