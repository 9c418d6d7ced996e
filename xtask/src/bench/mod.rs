//! Measurements of a release build, printed as Markdown tables.

mod measure;
mod peers;
mod scaling;
mod torsion;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use xtask::cases::{self, Case};

pub(crate) use self::measure::Probe;
use self::measure::{Meter, Run};
use crate::process::build;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Folders of tests/cases, and `threads`, `punctures`, `rank`, `characteristic`, `pari`, `peers`.
    #[arg(default_values = ["reach", "threads", "large-fields", "punctures", "rank", "characteristic", "pari", "peers"])]
    parts: Vec<String>,
    /// Only the cases and the comparisons whose name has this in it.
    #[arg(long, default_value = "")]
    only: String,
    /// Measure this program, and build none.
    #[arg(long, value_name = "PATH")]
    command: Option<PathBuf>,
    /// Seconds after which a run is stopped.
    #[arg(long, default_value_t = 120)]
    timeout: u64,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let command =
        options.command.as_ref().map_or_else(|| build("release"), |path| Ok(path.canonicalize()?))?;
    let meter = Meter { command, timeout: options.timeout };
    let mut timed: Vec<(f64, Case)> = Vec::new();
    let mut failures = 0;
    for part in &options.parts {
        match part.as_str() {
            "threads" => {
                if timed.is_empty() {
                    failures += ladder(&meter, "reach", &options.only, &mut timed)?;
                }
                timed.sort_by(|a, b| b.0.total_cmp(&a.0));
                scaling::threads(&meter, timed.iter().take(5).map(|(_, case)| case))?;
            }
            "punctures" => scaling::punctures(&meter)?,
            "rank" => scaling::rank(&meter)?,
            "characteristic" => torsion::characteristic(&meter)?,
            "pari" => torsion::pari(&meter)?,
            "peers" => peers::compare(&options.only)?,
            folder => failures += ladder(&meter, folder, &options.only, &mut timed)?,
        }
    }
    ensure!(failures == 0, "{failures} cases failed");
    Ok(())
}

/// Starts a table whose columns have these titles, separated by bars.
fn heading(title: &str, columns: &str) {
    println!("\n### {title}\n\n| {columns} |\n|{}", "---|".repeat(columns.split('|').count()));
}

/// Runs the cases of a folder, notes the time of those that pass, and counts the others.
fn ladder(meter: &Meter, folder: &str, only: &str, timed: &mut Vec<(f64, Case)>) -> Result<usize> {
    let cases = cases::folder(folder).with_context(|| format!("there is no folder tests/cases/{folder}"))?;
    heading(folder, &format!("{:28} | {} | field degree | back end      | answer", "case", Run::TITLES));
    let mut failures = 0;
    for case in cases.into_iter().filter(|case| case.name.contains(only)) {
        let run = meter.run(case.arguments())?;
        let verdict = case.judge(&run.output);
        let (degree, backend) = (run.method("field_degree"), run.method("backend"));
        let answer = verdict.as_ref().err().map_or("right", |cause| cause.lines().next().unwrap_or_default());
        println!("| {:28} | {} | {degree:>12} | {backend:13} | {answer} |", case.name, run.cells());
        match verdict {
            Ok(()) => timed.push((run.seconds(), case)),
            Err(_) => failures += 1,
        }
    }
    Ok(failures)
}
