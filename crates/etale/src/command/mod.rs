//! The command line.

mod arguments;
mod sweep;

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

use clap::{CommandFactory, Parser};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use self::arguments::{Arguments, Command, Common, Input};
use crate::limits::FILE_SIZE;
use crate::{Document, Error, Format, Problem, Question, Result};

/// Why the command stops early.
enum Stop {
    Refusal(Error),
    /// Nobody reads the output any more, which is no failure.
    ClosedPipe,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Refusal(error)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Refusal(Error::defect(format!("cannot write the result: {error}"))),
        }
    }
}

/// Runs the `etale` command on the arguments of this process.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    match guarded(|| run(arguments)) {
        Ok(()) | Err(Stop::ClosedPipe) => ExitCode::SUCCESS,
        Err(Stop::Refusal(error)) => {
            // If standard error is closed too, the status is all that can be said.
            let _ = writeln!(io::stderr(), "{}", error.render());
            error.kind().exit_status().into()
        }
    }
}

/// Turns a panic, whose own message has been printed by then, into a defect.
fn guarded<T, E: From<Error>>(work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    let defect = || Error::defect("the program has a defect; please report it with the input");
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(defect().into()))
}

fn run(arguments: Arguments) -> Result<(), Stop> {
    if let Some(threads) = arguments.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global().map_err(Error::defect)?;
    }
    match arguments.command {
        Command::Cohomology { estimate: true, common, .. } => answer(Question::Estimate, common),
        Command::Cohomology { verify: true, common, .. } => answer(Question::VerifiedCohomology, common),
        Command::Cohomology { common, .. } => answer(Question::Cohomology, common),
        Command::Pullback(common) => answer(Question::Pullback, common),
        Command::Map(common) => answer(Question::Map, common),
        Command::Sequence(common) => answer(Question::Sequence, common),
        Command::Curve(common) => answer(Question::Curve, common),
        Command::Torsion(common) => answer(Question::Torsion, common),
        Command::Cover(common) => answer(Question::Cover, common),
        Command::Lfunction { terms, common } => answer(Question::LFunction { terms }, common),
        Command::Surface { extensions, common } => answer(Question::Surface { extensions }, common),
        Command::Sweep(sweep) => sweep.run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "etale", &mut script);
            Ok(io::stdout().write_all(&script)?)
        }
    }
}

fn answer(question: Question, Common { input, format, mut settings }: Common) -> Result<(), Stop> {
    if format == Format::Latex && !question.has_diagram() {
        return Err(Error::invalid("only cohomology, pullback, map and sequence have a LaTeX form").into());
    }
    let document = input.document()?;
    let read = if question == Question::Curve { Problem::of_curve } else { Problem::new };
    let problem = read(&document, &input.overrides)?;
    let spinner = progress("{spinner} {elapsed} {wide_msg}");
    let stages = spinner.clone();
    settings.progress = Some(Arc::new(move |stage| stages.set_message(stage.to_owned())));
    let report = problem.answer(question, &settings);
    spinner.finish_and_clear();
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    report?.write(format, &mut out)?;
    Ok(out.flush()?)
}

/// A line on standard error if that is a terminal, which disappears when it is dropped.
fn progress(template: &str) -> ProgressBar {
    if !io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    let bar = ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(200));
    bar
}

impl Input {
    fn document(&self) -> Result<Document> {
        let Some(path) = &self.file else { return Document::parse("the flags", b"") };
        let is_piped = path == Path::new("-");
        let name = if is_piped { "standard input".to_owned() } else { path.display().to_string() };
        let unreadable = |error| Error::invalid(format!("cannot read {name}: {error}"));
        let file: Box<dyn Read> =
            if is_piped { Box::new(io::stdin()) } else { Box::new(File::open(path).map_err(unreadable)?) };
        let mut bytes = Vec::new();
        file.take(FILE_SIZE as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        Document::parse(&name, &bytes)
    }
}
