//! The sizes past which a problem is refused.

use std::fmt::Display;

use crate::{Error, Result};

/// The largest problem file, in bytes.
pub(crate) const FILE_SIZE: usize = 4 << 20;
/// The deepest brackets in an expression, and the longest chain of sheaves that refer to each other.
pub(crate) const NESTING: usize = 200;
/// The most values in a file, not counting the entries of matrices.
pub(crate) const VALUES: usize = 200_000;
/// The longest expression, in bytes.
pub(crate) const EXPRESSION_SIZE: usize = 500_000;
/// The largest absolute value of the first degree of a complex; maps and cones visit every degree between two.
pub(crate) const START: i64 = 1000;
/// The longest integer, in decimal digits.
pub(crate) const DIGITS: usize = 100_000;
/// The longest exponent, in bits. Only constants get near it: other powers are bounded by their degree.
pub(crate) const EXPONENT_BITS: u64 = 4096;
/// The largest degree of an extension over which the points of a surface are counted.
pub(crate) const EXTENSIONS: usize = 1000;

/// The limits that can be raised. Each has a flag of the command: `--max-degree` and so on.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Limits", about = None, long_about = None)]
#[non_exhaustive]
pub struct Limits {
    /// Largest degree of an expression.
    #[arg(long, value_name = "D", default_value_t = Self::default().max_degree)]
    pub max_degree: u64,
    /// Largest genus that the degrees of a curve's equation allow.
    #[arg(long, value_name = "G", default_value_t = Self::default().max_genus)]
    pub max_genus: u64,
    /// Largest number of generators of a fibre or a stalk.
    #[arg(long, value_name = "R", default_value_t = Self::default().max_rank)]
    pub max_rank: u64,
    /// Largest number of points to count for a zeta function or an Euler product.
    #[arg(long, value_name = "N", default_value_t = Self::default().max_points)]
    pub max_points: u64,
    /// Largest degree of the working field.
    #[arg(long, value_name = "K", default_value_t = Self::default().max_field_degree)]
    pub max_field_degree: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_degree: 5000,
            max_genus: 500,
            max_rank: 1000,
            max_points: 1_000_000_000,
            max_field_degree: 5000,
        }
    }
}

impl Limits {
    pub(crate) fn degree(&self, degree: u64) -> Result<()> {
        check("the degree of this expression", degree, self.max_degree, "--max-degree")
    }

    pub(crate) fn genus(&self, genus: u64) -> Result<()> {
        check("the genus that the degrees of this equation allow", genus, self.max_genus, "--max-genus")
    }

    pub(crate) fn rank(&self, rank: u64) -> Result<()> {
        check("the rank", rank, self.max_rank, "--max-rank")
    }

    pub(crate) fn power(&self, power: u64) -> Result<()> {
        check("the power", power, self.max_rank, "--max-rank")
    }

    pub(crate) fn field_degree(&self, degree: u64) -> Result<()> {
        check("the degree of the field", degree, self.max_field_degree as u64, "--max-field-degree")
    }
}

/// Sizes are computed with saturation, so the largest `u64` stands for all that is larger.
fn check(what: &str, size: u64, limit: u64, flag: &str) -> Result<()> {
    match size {
        u64::MAX => Err(Error::limit(format!("{what} is 2^64 or more, past the limit of {limit}"))),
        _ if size > limit => {
            Err(Error::limit(format!("{what} is {size}, past the limit of {limit}; {flag} raises it")))
        }
        _ => Ok(()),
    }
}

/// The refusal for a limit that no flag raises.
pub(crate) fn exceeded(what: impl Display, limit: impl Display) -> Error {
    Error::limit(format!("{what}, past the limit of {limit}"))
}
