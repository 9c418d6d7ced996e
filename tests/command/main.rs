//! The `etale` command, run as its users run it.

mod answers;
mod docs;
mod gluing;
mod input;
mod inspection;
mod mutation;
mod process;
mod refusals;
mod surface;
mod sweep;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use xtask::cases::Answer;

const COMMAND: &str = env!("CARGO_BIN_EXE_etale-under-test");

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The command, at the root of the workspace.
fn etale() -> Command {
    let mut command = Command::new(COMMAND);
    command.current_dir(root()).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Runs the command with these arguments, separated by spaces, and this standard input.
fn run(arguments: &str, input: impl AsRef<[u8]>) -> Output {
    let mut child = etale().args(arguments.split(' ')).stdin(Stdio::piped()).spawn().unwrap();
    // The command may refuse before it has read everything.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child.wait_with_output().unwrap()
}

/// The result of a run that must succeed and say nothing else.
#[track_caller]
fn result(output: Output) -> String {
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn json(arguments: &str, input: &str) -> Value {
    serde_json::from_str(&result(run(&format!("{arguments} --format json"), input))).unwrap()
}

/// The degree, orders and characteristic polynomial of each group, from an answer that is consistent.
#[track_caller]
fn invariants(arguments: &str, input: &str) -> Vec<(i64, Vec<u64>, Vec<u64>)> {
    let printed = result(run(&format!("cohomology {arguments} --format json"), input));
    Answer::parse(printed.as_bytes()).unwrap().invariants()
}

/// The files of a folder with this extension, relative to the root and sorted.
fn files(folder: &str, extension: &str) -> Vec<String> {
    let names = std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().file_name());
    let mut paths: Vec<String> = names.map(|name| format!("{folder}/{}", name.display())).collect();
    paths.retain(|path| path.ends_with(extension));
    paths.sort();
    assert!(!paths.is_empty());
    paths
}
