//! The caller's choices: seed, back end and limits.

use std::fmt;

/// A method that finds the torsion of the Jacobian.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// The cheapest one that applies.
    #[default]
    Auto,
    /// Genus 0, where the Jacobian is trivial and every class is a quotient of linear forms.
    Rational,
    /// Couveignes' method with the chord and tangent formulas of genus 1.
    Elliptic,
    /// Couveignes' method with the arithmetic of a double cover of the line.
    Hyperelliptic,
    /// Couveignes' method with the arithmetic of a general curve.
    Couveignes,
    /// Huang and Ierardi's elimination, which needs no zeta function, and so suits large fields and small genus.
    HuangIerardi,
}

impl Backend {
    /// Every back end, [`Backend::Auto`] first.
    pub const ALL: &[Backend] = &[
        Self::Auto,
        Self::Rational,
        Self::Elliptic,
        Self::Hyperelliptic,
        Self::Couveignes,
        Self::HuangIerardi,
    ];

    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Rational => "rational",
            Self::Elliptic => "elliptic",
            Self::Hyperelliptic => "hyperelliptic",
            Self::Couveignes => "couveignes",
            Self::HuangIerardi => "huang-ierardi",
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Choices that change how H^1 is found, and never its isomorphism class.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The seed of every random choice.
    pub seed: u64,
    /// The method.
    pub backend: Backend,
    /// The largest degree over the prime field that a working field may have.
    pub max_field_degree: usize,
    /// The most points that may be visited for a zeta function.
    pub max_points: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { seed: 1, backend: Backend::Auto, max_field_degree: 5000, max_points: 1_000_000_000 }
    }
}
