//! One run of the command: its time, its peak memory and its output.

use std::ffi::OsString;
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::{ExitStatus, Output};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::Result;
use serde::{Deserialize, Serialize};
use wait4::Wait4;

use crate::process::program;

/// A run, made by a fresh process: the peak memory of a child counts that of its parent.
#[derive(clap::Args)]
pub(crate) struct Probe {
    /// Where the figures go.
    figures: PathBuf,
    timeout: u64,
    #[arg(required = true, trailing_var_arg = true, allow_hyphen_values = true)]
    command: Vec<OsString>,
}

#[derive(Serialize, Deserialize)]
struct Figures {
    status: i32,
    seconds: f64,
    processor_seconds: f64,
    peak_bytes: u64,
}

impl Probe {
    pub(crate) fn run(self) -> Result<()> {
        let start = Instant::now();
        let mut child = program(&self.command[0]).args(&self.command[1..]).spawn()?;
        let id = child.id();
        thread::spawn(move || {
            thread::sleep(Duration::from_secs(self.timeout));
            program("sh").args(["-c", &format!("kill {id}")]).status()
        });
        let usage = child.wait4()?;
        let figures = Figures {
            status: usage.status.into_raw(),
            seconds: start.elapsed().as_secs_f64(),
            processor_seconds: (usage.rusage.utime + usage.rusage.stime).as_secs_f64(),
            peak_bytes: usage.rusage.maxrss,
        };
        Ok(fs::write(self.figures, serde_json::to_vec(&figures)?)?)
    }
}

pub(super) struct Meter {
    pub(super) command: PathBuf,
    pub(super) timeout: u64,
}

pub(super) struct Run {
    figures: Figures,
    pub(super) output: Output,
}

impl Meter {
    pub(super) fn run(&self, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Result<Run> {
        let file = tempfile::NamedTempFile::new()?;
        let mut probe = program(std::env::current_exe()?);
        probe.arg("probe").arg(file.path()).arg(self.timeout.to_string()).arg(&self.command);
        let output = probe.args(arguments.into_iter().map(Into::into)).output()?;
        let figures: Figures = serde_json::from_slice(&fs::read(file)?)?;
        Ok(Run { output: Output { status: ExitStatus::from_raw(figures.status), ..output }, figures })
    }
}

impl Run {
    /// The titles of the columns that [`Run::cells`] fills.
    pub(super) const TITLES: &str = "time (s) | CPU (s) | memory (MiB)";

    pub(super) fn seconds(&self) -> f64 {
        self.figures.seconds
    }

    pub(super) fn cells(&self) -> String {
        let Figures { seconds, processor_seconds, peak_bytes, .. } = self.figures;
        format!("{seconds:8.3} | {processor_seconds:7.2} | {:12}", peak_bytes >> 20)
    }

    /// A key of the printed `method`, or a dash.
    pub(super) fn method(&self, key: &str) -> String {
        #[derive(Deserialize)]
        struct Printed {
            method: serde_json::Value,
        }
        let printed = serde_json::from_slice::<Printed>(&self.output.stdout);
        printed.map_or("-".to_owned(), |printed| printed.method[key].to_string().replace('"', ""))
    }
}
