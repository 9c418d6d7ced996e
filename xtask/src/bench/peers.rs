//! The same work done by other systems, in the same run.

use std::collections::BTreeMap;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::heading;

use crate::process::{cargo, peer, program, read, target_directory};

#[derive(Clone, Copy)]
enum System {
    Flint,
    Gap,
    Sage,
}

/// A bench of ours that, given `--peer`, prints lines `NAME SECONDS [CHECK]`, and a file of benches/peers that
/// prints the same.
const COMPARISONS: [(&str, System, &str); 4] = [
    ("fields", System::Flint, "fields.c"),
    ("jacobian", System::Sage, "jacobian.py"),
    ("curves", System::Sage, "riemann_roch.py"),
    ("cocycles", System::Gap, "cocycles.g"),
];

impl System {
    fn name(self) -> &'static str {
        match self {
            Self::Flint => "FLINT",
            Self::Gap => "GAP",
            Self::Sage => "Sage",
        }
    }

    /// The command that runs a file, if the system is installed.
    fn command(self, file: &str) -> Result<Option<Command>> {
        let path = format!("benches/peers/{file}");
        let with = |name, arguments: &[&str]| {
            let mut command = peer(name)?;
            command.args(arguments);
            Some(command)
        };
        Ok(match self {
            Self::Gap => with("gap", &["-q", "-b", &path]),
            Self::Sage => with("sage", &["-python", &path]),
            Self::Flint => {
                let binary = target_directory()?.join("peer-flint");
                let compiler = with("cc", &["-O2", &path, "-lflint", "-lgmp", "-o"]);
                let status = compiler.map(|mut compiler| compiler.arg(&binary).status()).transpose()?;
                status.filter(|status| status.success()).map(|_| program(binary))
            }
        })
    }
}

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
    for (bench, system, file) in COMPARISONS.into_iter().filter(|(bench, ..)| bench.contains(only)) {
        let (command, system) = (system.command(file)?, system.name());
        let Some(mut command) = command else {
            println!("| {bench:36} | {system:5} | not installed | | |");
            continue;
        };
        let arguments = ["bench", "--quiet", "-p", "etale-benches", "--bench", bench, "--", "--peer"];
        let (ours, theirs) = (timings(cargo().args(arguments))?, timings(&mut command)?);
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
