//! The same work done by other systems, in the same run.

use std::collections::BTreeMap;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::heading;

use crate::process::{cargo, peer, read};

/// A bench of ours that, given `--peer`, prints lines `NAME SECONDS [CHECK]`, and a program that prints the same.
struct Comparison {
    bench: &'static str,
    system: &'static str,
    program: &'static str,
    arguments: &'static [&'static str],
}

const COMPARISONS: &[Comparison] = &[Comparison {
    bench: "cocycles",
    system: "GAP",
    program: "gap",
    arguments: &["-q", "-b", "benches/peers/cocycles.g"],
}];

/// The seconds and the check value for each name.
fn timings(command: &mut Command) -> Result<BTreeMap<String, (f64, Vec<String>)>> {
    let line = |line: &str| {
        let mut words = line.split_whitespace().map(str::to_owned);
        Some((words.next()?, (words.next()?.parse().ok()?, words.collect())))
    };
    Ok(read(command)?.lines().filter_map(line).collect())
}

fn row(name: &str, system: &str, theirs: f64, ours: f64) {
    println!("| {name:36} | {system:5} | {theirs:9.3e} | {ours:9.3e} | {:8.2} |", theirs / ours);
}

pub(super) fn compare(only: &str) -> Result<()> {
    heading("Peers", &format!("{:36} | peer  | peer (s)  | etale (s) | speed-up", "work"));
    for Comparison { bench, system, program, arguments } in
        COMPARISONS.iter().filter(|c| c.bench.contains(only))
    {
        let Some(mut program) = peer(program) else {
            println!("| {bench:36} | {system:5} | not installed | | |");
            continue;
        };
        let ours = timings(cargo().args([
            "bench",
            "--quiet",
            "-p",
            "etale-benches",
            "--bench",
            bench,
            "--",
            "--peer",
        ]))?;
        let theirs = timings(program.args(*arguments))?;
        ensure!(!ours.is_empty(), "the bench {bench} printed no timings");
        for (name, (seconds, check)) in &ours {
            let (other, expected) =
                theirs.get(name).with_context(|| format!("{system} did not time {name}"))?;
            ensure!(check == expected, "{name}: we find {check:?}, but {system} finds {expected:?}");
            row(name, system, *other, *seconds);
        }
    }
    Ok(())
}
