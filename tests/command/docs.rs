//! The `console` blocks of the README and of docs/ show what the commands really print.
//!
//! With `UPDATE_DOCS=1` the test writes the current output into the pages instead.
#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::Command;

use rayon::prelude::*;

use crate::{COMMAND, files, root};

/// The page, with the real output after each command. A line that ends in a backslash continues.
fn replayed(page: &str, programs: &Path) -> String {
    let mut lines = page.split_inclusive('\n');
    let mut out = String::new();
    while let Some(line) = lines.next() {
        out += line;
        if line != "```console\n" {
            continue;
        }
        while let Some(line) = lines.next().filter(|line| *line != "```\n") {
            let Some(mut command) = line.strip_prefix("$ ").map(str::to_owned) else { continue };
            while command.ends_with("\\\n") {
                command += lines.next().unwrap();
            }
            let script = format!("exec 2>&1; PATH='{}':$PATH; {command}", programs.display());
            let output = Command::new("sh").current_dir(root()).args(["-c", &script]).output().unwrap();
            out += &format!("$ {command}{}", String::from_utf8(output.stdout).unwrap());
        }
        out += "```\n";
    }
    out
}

#[test]
fn the_pages_show_real_output() {
    let programs = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(COMMAND, programs.path().join("etale")).unwrap();
    [files("docs", ".md"), vec!["README.md".into()]].concat().par_iter().for_each(|name| {
        let page = fs::read_to_string(root().join(name)).unwrap();
        let real = replayed(&page, programs.path());
        if std::env::var_os("UPDATE_DOCS").is_some() {
            return fs::write(root().join(name), real).unwrap();
        }
        let difference = page.lines().zip(real.lines()).enumerate().find(|(_, (shown, real))| shown != real);
        assert!(page == real, "{name} is out of date; UPDATE_DOCS=1 rewrites it: {difference:?}");
    });
}

#[test]
fn every_flag_is_documented() {
    let pages = ["docs/command.md", "docs/limits.md", "docs/sweeps.md"];
    let text = pages.map(|page| fs::read_to_string(root().join(page)).unwrap()).concat();
    for command in ["cohomology", "lfunction", "surface", "sweep"] {
        let help = crate::result(crate::run(&format!("{command} --help"), ""));
        for flag in help
            .lines()
            .filter_map(|line| line.split_whitespace().next())
            .filter(|word| word.starts_with("--"))
        {
            assert!(text.contains(&format!("`{flag}")), "{flag}");
        }
    }
}
