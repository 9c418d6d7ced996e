//! The project's test, benchmark and packaging commands: `cargo xtask --help`.

#[cfg(unix)]
mod bench;
mod exports;
mod graph;
mod package;
mod process;

use anyhow::Result;
use clap::Parser;

use crate::process::{cargo, run};

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run every test: unit tests, documentation, the integration tests in tests/, and the crate graph.
    Test {
        /// Passed on to `cargo test`.
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Measure a release build, and check each answer.
    #[cfg(unix)]
    Bench(bench::Options),
    #[cfg(unix)]
    #[command(hide = true)]
    Probe(bench::Probe),
    /// Load the exports in PARI/GP, SageMath and GAP, and compile the LaTeX.
    Exports {
        /// The systems to use; by default, those that are installed.
        #[arg(value_parser = ["gp", "sage", "gap", "latex"])]
        systems: Vec<String>,
    },
    /// Install the last commit from git, build from the packages, and use each crate from outside.
    Package,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Test { arguments } => {
            graph::check()?;
            run(cargo().args(["test", "--workspace", "--no-fail-fast"]).args(arguments))
        }
        #[cfg(unix)]
        Task::Bench(options) => bench::run(&options),
        #[cfg(unix)]
        Task::Probe(probe) => probe.run(),
        Task::Exports { systems } => exports::check(&systems),
        Task::Package => package::check(),
    }
}
