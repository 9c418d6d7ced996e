//! Sweeps: their lines, their shards, and resuming them.

use std::fs;

use serde_json::Value;

use crate::{json, result, run};

const CURVE: &str = "curve = 'y^2 = x^3 + x + 1'";
const SWEEP: &str = "sweep - --primes 2..31 --n 2,3";

#[test]
fn each_problem_has_its_line_and_a_bad_prime_its_error() {
    let printed = result(run(SWEEP, CURVE));
    let lines: Vec<Value> = printed.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let jobs = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31].into_iter().flat_map(|p| [(p, 2), (p, 3)]);
    assert_eq!(lines.len(), 22);
    for (line, (p, n)) in lines.iter().zip(jobs) {
        assert!(line["p"] == p && line["n"] == n);
        if p == n {
            assert!(line["status"] == 2 && line["error"].as_str().unwrap().contains("invertible"));
        } else {
            assert_eq!(
                line["cohomology"],
                json(&format!("cohomology - --p {p} --n {n}"), CURVE)["cohomology"]
            );
        }
    }
}

#[test]
fn shards_share_the_lines() {
    let shards: String = (1..=3).map(|i| result(run(&format!("{SWEEP} --shard {i}/3"), CURVE))).collect();
    let sorted = |text: &str| {
        let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
        lines.sort();
        lines
    };
    assert_eq!(sorted(&shards), sorted(&result(run(SWEEP, CURVE))));
}

#[test]
fn a_sweep_resumes_wherever_it_was_killed() {
    let whole = result(run(SWEEP, CURVE));
    let file = tempfile::NamedTempFile::new().unwrap();
    let line = whole.find('\n').unwrap();
    for cut in [0, 5, line, line + 1, whole.len() / 2, whole.len() - 1, whole.len()] {
        fs::write(&file, &whole[..cut]).unwrap();
        assert_eq!(result(run(&format!("{SWEEP} --output {}", file.path().display()), CURVE)), "");
        assert_eq!(fs::read_to_string(&file).unwrap(), whole, "cut at {cut}");
    }
}

#[test]
fn a_file_with_other_contents_is_left_alone() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for contents in [result(run(&format!("{SWEEP} --compact"), CURVE)), "notes".into()] {
        fs::write(&file, &contents).unwrap();
        assert_eq!(run(&format!("{SWEEP} --output {}", file.path().display()), CURVE).status.code(), Some(2));
        assert_eq!(fs::read_to_string(&file).unwrap(), contents);
    }
}

#[test]
fn a_mistake_in_the_file_stops_the_sweep_before_it_starts() {
    let output = run(SWEEP, "curve = 'y^2 = (x'");
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
}
