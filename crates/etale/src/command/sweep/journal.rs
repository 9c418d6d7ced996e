//! The output file of a sweep, which a later run continues.

use std::collections::HashSet;
use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use super::Job;
use crate::{Error, Result};

#[derive(serde::Deserialize)]
struct Line {
    sweep: String,
    p: u64,
    n: u64,
}

/// Opens the file for appending, drops a line that a kill cut short, and lists the jobs it answers.
pub(super) fn open(path: &Path, digest: &str) -> Result<(File, HashSet<Job>)> {
    let refusal = |cause: &str| Error::invalid(format!("cannot continue {}: {cause}", path.display()));
    let failure = |error: io::Error| refusal(&error.to_string());
    let file = File::options().read(true).append(true).create(true).open(path).map_err(failure)?;
    let mut done = HashSet::new();
    if !file.metadata().map_err(failure)?.is_file() {
        return Ok((file, done));
    }
    // Some network file systems have no locks; only a lock that is held stops the sweep.
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        return Err(refusal("another sweep is writing to it; give each shard its own file"));
    }
    let foreign = || refusal("it holds something other than this sweep; choose another file");
    let (mut reader, mut line, mut length) = (BufReader::new(&file), Vec::new(), 0);
    while reader.read_until(b'\n', &mut line).map_err(failure)? > 0 {
        if !line.ends_with(b"\n") {
            let start = format!(r#"{{"sweep": "{digest}""#);
            if !line.iter().zip(start.bytes()).all(|(&a, b)| a == b) {
                return Err(foreign());
            }
            file.set_len(length).map_err(failure)?;
            break;
        }
        let answer = serde_json::from_slice::<Line>(&line).ok().filter(|answer| answer.sweep == digest);
        done.insert(answer.map(|answer| (answer.p, answer.n)).ok_or_else(foreign)?);
        length += line.len() as u64;
        line.clear();
    }
    Ok((file, done))
}
