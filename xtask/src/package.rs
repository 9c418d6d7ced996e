//! The ways in which users get the project, each tried outside the checkout.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use xtask::cases;

use crate::graph;
use crate::process::{cargo, program, root, run, target_directory};

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub(crate) fn check() -> Result<()> {
    graph::check()?;
    let scratch = tempfile::tempdir()?;
    let scratch = scratch.path();
    // One directory for all the builds, so that each dependency is compiled once.
    let target = target_directory()?.join("outside");
    let outside = |folder: &Path| {
        let mut command = cargo();
        command.current_dir(folder).env("CARGO_TARGET_DIR", &target);
        command
    };
    let url = format!("file://{}", root().display());
    run(outside(scratch).args([
        "install",
        "--debug",
        "--quiet",
        "--locked",
        "--git",
        &url,
        "etale",
        "--root",
        "installed",
    ]))?;
    try_command(&scratch.join("installed/bin/etale"))?;
    println!("cargo install --git gives a working command");

    run(cargo().args(["package", "--quiet", "--workspace", "--allow-dirty"]))?;
    let graph = graph::actual()?;
    let mut patches = String::from("[patch.crates-io]\n");
    for package in graph.keys() {
        let archive = target_directory()?.join(format!("package/{package}-{VERSION}.crate"));
        run(program("tar").current_dir(scratch).arg("-xmzf").arg(archive))?;
        patches += &format!("{package} = {{ path = \"{package}-{VERSION}\" }}\n");
    }
    fs::create_dir(scratch.join(".cargo"))?;
    fs::write(scratch.join(".cargo/config.toml"), patches)?;
    run(outside(&scratch.join(format!("etale-{VERSION}"))).args(["build", "--quiet"]))?;
    try_command(&target.join("debug/etale"))?;
    println!("the command built from the packages works");

    for (package, uses) in &graph {
        let page = fs::read_to_string(scratch.join(format!("{package}-{VERSION}/src/lib.rs")))?;
        let example = front_page_example(&page).with_context(|| format!("{package} has no example"))?;
        let library = |package: &str| package.trim_start_matches("etale-").to_owned();
        let named = uses.iter().filter(|other| example.contains(&format!("{}::", library(other))));
        let project = scratch.join(format!("user-of-{package}"));
        let mut manifest = "[package]\nname = \"user\"\nedition = \"2024\"\n\n[dependencies]\n".to_owned();
        manifest.extend(named.chain([package]).map(|package| format!("{package} = \"{VERSION}\"\n")));
        fs::create_dir_all(project.join("src"))?;
        fs::write(project.join("Cargo.toml"), manifest)?;
        fs::write(project.join("src/main.rs"), example)?;
        run(outside(&project).args(["run", "--quiet"]))?;
        println!("an outside project runs the example of {package}");
    }
    Ok(())
}

/// The first example in the documentation of a crate, as a program.
fn front_page_example(source: &str) -> Option<String> {
    let lines = source.lines().filter_map(|line| line.strip_prefix("//!")).map(str::trim);
    let code = lines.skip_while(|line| *line != "```").skip(1).take_while(|line| *line != "```");
    let code = code.map(|line| line.strip_prefix("# ").unwrap_or(line)).collect::<Vec<_>>().join("\n");
    let output = if code.ends_with("(())") { " -> Result<(), impl std::fmt::Debug>" } else { "" };
    (!code.is_empty()).then(|| format!("fn main(){output} {{\n{code}\n}}\n"))
}

fn try_command(command: &Path) -> Result<()> {
    let mut cases = cases::folder("core")?;
    cases.retain(|case| case.name.starts_with("paper"));
    ensure!(!cases.is_empty(), "the examples of the paper are missing");
    for case in cases {
        let output = program(command).current_dir(std::env::temp_dir()).args(case.arguments()).output()?;
        case.judge(&output).map_err(|cause| anyhow!("{}: {cause}", case.name))?;
    }
    Ok(())
}
