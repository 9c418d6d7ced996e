//! Running cargo and other programs.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is a folder of the workspace")
}

/// A program that starts at the root of the workspace.
pub(crate) fn program(name: impl AsRef<std::ffi::OsStr>) -> Command {
    let mut command = Command::new(name);
    command.current_dir(root()).stdin(Stdio::null());
    command
}

/// The program of this name, or the one that the variable of this name in capitals gives: `SAGE`, `GP`.
pub(crate) fn peer(name: &str) -> Option<Command> {
    let path = PathBuf::from(std::env::var_os(name.to_uppercase()).unwrap_or_else(|| name.into()));
    let folders = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&folders).map(|folder| folder.join(&path)).find(|path| path.is_file()).map(program)
}

pub(crate) fn cargo() -> Command {
    program(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

pub(crate) fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

/// The standard output of a command that must succeed.
pub(crate) fn read(command: &mut Command) -> Result<String> {
    let output =
        command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot start {command:?}"))?;
    let text = String::from_utf8_lossy(&output.stdout).into_owned();
    ensure!(output.status.success(), "{command:?} failed\n{text}");
    Ok(text)
}

pub(crate) fn metadata() -> Result<Value> {
    Ok(serde_json::from_str(&read(cargo().args(["metadata", "--format-version", "1", "--no-deps"]))?)?)
}

pub(crate) fn target_directory() -> Result<PathBuf> {
    Ok(metadata()?["target_directory"].as_str().context("cargo names no target directory")?.into())
}

/// Builds the command with the profile `dev` or `release`.
pub(crate) fn build(profile: &str) -> Result<PathBuf> {
    run(cargo().args(["build", "--quiet", "--package", "etale", "--profile", profile]))?;
    Ok(target_directory()?.join(if profile == "dev" { "debug" } else { profile }).join("etale"))
}
