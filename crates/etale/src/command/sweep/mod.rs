//! One problem for many primes and many n.

mod journal;
mod ranges;

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use num_prime::nt_funcs::is_prime64;

use self::ranges::{Ranges, Shard};
use super::arguments::Input;
use super::{Stop, guarded, progress};
use crate::report::{Data, Language, record};
use crate::{Document, Error, Overrides, Problem, Question, Result, Settings};

#[derive(clap::Args)]
pub(super) struct Sweep {
    /// The characteristics: numbers and ranges with both ends, such as `2,3,100..200`. --n takes a list too.
    #[arg(long, value_name = "RANGES", conflicts_with_all = ["p", "q"])]
    primes: Option<Ranges>,
    /// Append to this file, and skip the problems that it already answers.
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Solve only the I-th of N equal parts of the sweep.
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    /// Check each result by the trace formula, the Euler characteristic and duality.
    #[arg(long)]
    verify: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    settings: Settings,
}

/// A characteristic and an n.
type Job = (u64, u64);

impl Sweep {
    pub(super) fn run(self) -> Result<(), Stop> {
        let document = self.input.document()?;
        let moduli = self.input.overrides.n.as_deref().map(str::parse::<Ranges>).transpose();
        let moduli = moduli.map_err(|cause| Error::invalid(format!("--n: {cause}")))?;
        let sample = self.sample(&document, moduli.as_ref())?;
        let moduli = moduli.unwrap_or_else(|| sample.n.into());
        let primes = self.primes.clone().unwrap_or_else(|| sample.field.p.into());

        let digest = self.digest(&document);
        let (mut out, done): (Box<dyn Write + Send>, HashSet<Job>) = match &self.output {
            Some(path) => journal::open(path, &digest).map(|(file, done)| (Box::new(file) as _, done))?,
            None => (Box::new(io::stdout()), HashSet::new()),
        };
        // A composite that is named by itself gets its line of refusal.
        let jobs = primes.iter().filter(|&p| is_prime64(p) || primes.names(p));
        let jobs = jobs.flat_map(|p| moduli.iter().map(move |n| (p, n)));
        let jobs = self.shard.select(jobs).filter(|job| !done.contains(job));

        let bar = progress("{spinner} {elapsed} {pos} solved, {msg}");
        let write = |(p, n): Job, line: Vec<u8>| {
            bar.set_message(format!("up to p = {p}, n = {n}"));
            bar.inc(1);
            bar.suspend(|| out.write_all(&line).and_then(|()| out.flush()))
        };
        Ok(in_order(jobs, |job| self.line(&document, job, &digest), write)?)
    }

    fn overrides(&self, p: u64, n: Option<u64>) -> Overrides {
        let given = self.input.overrides.clone();
        let p = self.primes.as_ref().map(|_| p.to_string()).or(given.p.clone());
        Overrides { p, n: n.map(|n| n.to_string()), ..given }
    }

    /// The problem for a prime that divides no usual n. If it is invalid for each n, so is the sweep.
    fn sample(&self, document: &Document, moduli: Option<&Ranges>) -> Result<Problem> {
        let read = |n| Problem::new(document, &self.overrides((1 << 61) - 1, n));
        let Some(moduli) = moduli else { return read(None) };
        let mut attempts = moduli.iter().take(1000).map(|n| read(Some(n)));
        attempts.clone().find(Result::is_ok).or_else(|| attempts.next()).expect("ranges are not empty")
    }

    /// Tells the lines of this sweep from those of another. It is FNV-1a, which never changes.
    fn digest(&self, document: &Document) -> String {
        let Overrides { p, q, modulus, curve, remove, sheaf, twist, compact, support, arithmetic, n: _ } =
            &self.input.overrides;
        let flags = (p, q, modulus, curve, remove, sheaf, twist, compact, support, arithmetic, self.verify);
        let text = serde_json::json!([document.contents(), flags, self.settings.model_name()]).to_string();
        let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        format!("{:016x}", text.bytes().fold(0xcbf2_9ce4_8422_2325, step))
    }

    fn line(&self, document: &Document, (p, n): Job, digest: &str) -> io::Result<Vec<u8>> {
        let question = if self.verify { Question::VerifiedCohomology } else { Question::Cohomology };
        let solve = || Problem::new(document, &self.overrides(p, Some(n)))?.answer(question, &self.settings);
        let rest: Data = match guarded(|| solve().map(|report| report.data())) {
            Ok(data) => record! { "status" => 0u64 }.and(data),
            Err(error) => record! {
                "status" => u64::from(error.kind().exit_status()), "n" => n, "error" => error.message(),
            },
        };
        let mut line = Vec::new();
        Language::write_line(&record! { "sweep" => digest, "p" => p }.and(rest), &mut line)?;
        Ok(line)
    }
}

/// Solves jobs on every core and writes them in order, so that the bytes do not depend on timing.
fn in_order(
    jobs: impl Iterator<Item = Job> + Send,
    solve: impl Fn(Job) -> io::Result<Vec<u8>> + Sync,
    mut write: impl FnMut(Job, Vec<u8>) -> io::Result<()>,
) -> io::Result<()> {
    let jobs = Mutex::new(jobs.enumerate());
    let take = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
    let threads = rayon::current_num_threads();
    std::thread::scope(|scope| {
        let (sender, receiver) = std::sync::mpsc::sync_channel(threads);
        for sender in std::iter::repeat_n(sender, threads) {
            let (take, solve) = (&take, &solve);
            scope.spawn(move || {
                std::iter::from_fn(take).try_for_each(|(index, job)| sender.send((index, job, solve(job))))
            });
        }
        let (mut waiting, mut next) = (BTreeMap::new(), 0);
        for (index, job, line) in receiver {
            waiting.insert(index, (job, line?));
            while let Some((job, line)) = waiting.remove(&next) {
                write(job, line)?;
                next += 1;
            }
        }
        Ok(())
    })
}
