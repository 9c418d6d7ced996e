//! One run of the command: its time, its peak memory and its output.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Output;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::Result;
use wait4::Wait4;

use crate::process::program;

pub(super) struct Meter {
    pub(super) command: PathBuf,
    pub(super) timeout: Duration,
}

pub(super) struct Run {
    pub(super) seconds: f64,
    processor_seconds: f64,
    peak_bytes: u64,
    pub(super) output: Output,
}

impl Meter {
    pub(super) fn run(&self, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Result<Run> {
        let (stdout, stderr) = (tempfile::NamedTempFile::new()?, tempfile::NamedTempFile::new()?);
        let mut command = program(&self.command);
        command.args(arguments.into_iter().map(Into::into)).stdout(stdout.reopen()?).stderr(stderr.reopen()?);
        let start = Instant::now();
        let mut child = command.spawn()?;
        let ((finished, watch), id, timeout) = (channel::<()>(), child.id(), self.timeout);
        thread::spawn(move || {
            (watch.recv_timeout(timeout) == Err(RecvTimeoutError::Timeout))
                .then(|| program("kill").arg(id.to_string()).status())
        });
        let usage = child.wait4()?;
        drop(finished);
        Ok(Run {
            seconds: start.elapsed().as_secs_f64(),
            processor_seconds: (usage.rusage.utime + usage.rusage.stime).as_secs_f64(),
            peak_bytes: usage.rusage.maxrss,
            output: Output { status: usage.status, stdout: fs::read(stdout)?, stderr: fs::read(stderr)? },
        })
    }
}

impl Run {
    /// The titles of the columns that [`Run::cells`] fills.
    pub(super) const TITLES: &str = "time (s) | CPU (s) | memory (MiB)";

    pub(super) fn cells(&self) -> String {
        format!("{:8.3} | {:7.2} | {:12}", self.seconds, self.processor_seconds, self.peak_bytes >> 20)
    }

    /// A key of the printed `method`, or a dash.
    pub(super) fn method(&self, key: &str) -> String {
        #[derive(serde::Deserialize)]
        struct Printed {
            method: serde_json::Value,
        }
        let printed = serde_json::from_slice::<Printed>(&self.output.stdout);
        printed.map_or("-".to_owned(), |printed| printed.method[key].to_string().replace('"', ""))
    }
}
