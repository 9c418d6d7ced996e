//! The subcommands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint};

use super::sweep::Sweep;
use crate::{Format, Overrides, Settings};

const EXAMPLE: &str = "\
Example:
  etale cohomology --p 11 --n 3 --curve \"y^2 = x^5 + 1\"

Exit status: 0 a result, 1 a defect of the program, 2 invalid input, 3 past a limit.";

/// Etale cohomology of constructible sheaves on curves over finite fields.
#[derive(Parser)]
#[command(name = "etale", bin_name = "etale", version, after_help = EXAMPLE, args_override_self = true)]
pub(super) struct Arguments {
    /// The number of threads; by default, one for each core.
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(super) threads: Option<u16>,
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// The cohomology of the sheaf, with Frobenius.
    Cohomology {
        /// Check the result by the trace formula, the Euler characteristic and duality.
        #[arg(long)]
        verify: bool,
        /// Only say how large the computation is: genus, rank and field degree.
        #[arg(long, conflicts_with = "verify")]
        estimate: bool,
        #[command(flatten)]
        common: Common,
    },
    /// The map on cohomology that the morphism of curves in the file induces.
    Pullback(Common),
    /// The map on cohomology that the map of sheaves in the file induces.
    Map(Common),
    /// The long exact sequence of the short one in the file.
    Sequence(Common),
    /// The genus, the singularities and the zeta function of the curve.
    Curve(Common),
    /// A basis of H^1(U, mu_n) as divisors and functions, with the Weil pairing and Frobenius.
    Torsion(Common),
    /// The cover that trivialises all torsors: its equations, its group and its ramification.
    Cover(Common),
    /// The L-function of the sheaf, as a product over the points of the curve.
    Lfunction {
        /// The highest degree of a point to visit; by default, what takes a moment.
        #[arg(long, value_name = "N")]
        terms: Option<usize>,
        #[command(flatten)]
        common: Common,
    },
    /// The singular fibres, the cohomology and the numbers of points of the elliptic surface in the file.
    Surface {
        /// Count the points over the extensions of the field up to this degree.
        #[arg(long, value_name = "K", default_value_t = 3)]
        extensions: usize,
        #[command(flatten)]
        common: Common,
    },
    /// The cohomology for many primes and many n, one line of JSON for each.
    Sweep(Sweep),
    /// A script that lets a shell complete this command.
    Completions {
        /// The shell.
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(super) struct Common {
    /// The form of the result.
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub(super) format: Format,
    #[command(flatten)]
    pub(super) input: Input,
    #[command(flatten)]
    pub(super) settings: Settings,
}

#[derive(Args)]
pub(super) struct Input {
    /// The problem file, or `-` for standard input. Without one, the flags give the problem.
    #[arg(value_hint = ValueHint::FilePath, help_heading = None)]
    pub(super) file: Option<PathBuf>,
    #[command(flatten)]
    pub(super) overrides: Overrides,
}
