//! Pipes, signals and shells.

use std::io::Read;

use crate::{etale, result, run};

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child = etale().args(["sweep", "--n", "2", "--primes", "3..1000000000000"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    assert_eq!(result(child.wait_with_output().unwrap()), "");
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_whole_lines() {
    use std::os::unix::process::ExitStatusExt;

    let mut child = etale().args(["sweep", "--n", "2", "--primes", "3..1000000000000"]).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 10]).unwrap();
    // A shell that starts the tests in the background makes them ignore the first of these signals.
    let signals = format!("kill -INT {0}; kill -TERM {0}", child.id());
    std::process::Command::new("sh").args(["-c", &signals]).output().unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.signal().is_some() && output.stderr.is_empty());
    assert!(output.stdout.ends_with(b"}\n"));
}

#[test]
fn completions_know_the_subcommands_and_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let script = result(run(&format!("completions {shell}"), ""));
        assert!(script.contains("lfunction") && script.contains("whole-cover"), "{shell}");
    }
}
