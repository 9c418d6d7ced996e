//! Problems with known answers, and a checker that shares no code with the program.
//!
//! Each folder of tests/cases holds problem files and an `expected.json`, whose entries say where
//! their values come from. The checker trusts nothing that is printed: it works the cohomology out again
//! from the printed complex, and the characteristic polynomials from the printed matrices.

/// Returns the message as an error unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        if !$condition {
            return Err(format!($($message)*));
        }
    };
}

mod answer;
mod linear;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Output;

pub use answer::Answer;
use serde::Deserialize;

/// A problem file and what the command must say about it.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Case {
    /// The name of the file without its extension.
    #[serde(skip)]
    pub name: String,
    #[serde(skip)]
    path: PathBuf,
    args: Vec<String>,
    status: i32,
    /// A refusal has one of these words.
    message: Vec<String>,
    /// A degree that is not listed has no cohomology.
    cohomology: Option<BTreeMap<i64, Group>>,
    euler: Option<i64>,
    /// The first terms of the Euler product.
    lseries: Option<Vec<u64>>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Group {
    orders: Option<Vec<u64>>,
    size: Option<u64>,
    charpoly: Option<Vec<u64>>,
    /// The number of classes that each power of Frobenius fixes.
    fixed: BTreeMap<usize, u128>,
}

/// The cases of a folder, such as `core`.
pub fn folder(name: &str) -> std::io::Result<Vec<Case>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases").join(name);
    let cases: BTreeMap<String, Case> =
        serde_json::from_slice(&std::fs::read(folder.join("expected.json"))?)?;
    Ok(cases
        .into_iter()
        .map(|(name, case)| Case { path: folder.join(format!("{name}.toml")), name, ..case })
        .collect())
}

impl Case {
    /// The arguments of the command.
    pub fn arguments(&self) -> Vec<OsString> {
        let start = ["cohomology".into(), self.path.clone().into(), "--format".into(), "json".into()];
        start.into_iter().chain(self.args.iter().map(OsString::from)).collect()
    }

    /// What is wrong with a run of the command, if anything.
    pub fn judge(&self, output: &Output) -> Result<(), String> {
        let errors = String::from_utf8_lossy(&output.stderr);
        ensure!(
            output.status.code() == Some(self.status),
            "{}, expected {}: {errors}",
            output.status,
            self.status
        );
        if self.status == 0 {
            return Answer::parse(&output.stdout)?.compare(self);
        }
        // The first line, because the others quote the input.
        let cause = errors.lines().next().unwrap_or_default().to_lowercase();
        ensure!(output.stdout.is_empty(), "a refusal printed a result");
        ensure!(
            self.message.iter().any(|word| cause.contains(word)),
            "none of {:?} is in: {cause}",
            self.message
        );
        Ok(())
    }
}
