//! The project's test, benchmark and packaging commands: `cargo xtask --help`.

use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    if arguments.next().as_deref() != Some("test") {
        eprintln!("usage: cargo xtask test [ARGUMENTS OF CARGO TEST]");
        return ExitCode::FAILURE;
    }
    let status = Command::new(env!("CARGO")).args(["test", "--workspace"]).args(arguments).status();
    if status.is_ok_and(|status| status.success()) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
