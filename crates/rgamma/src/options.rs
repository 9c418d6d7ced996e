//! What to compute, and how.

use std::sync::Arc;

use curves::Place;
use pic::Backend;

/// The support of the cohomology.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Support {
    /// No condition.
    #[default]
    Ordinary,
    /// Compact support.
    Compact,
    /// Support in the points of the curve under these places of its smooth model.
    In(Vec<Place>),
}

/// Which of the quasi-isomorphic complexes is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// Three terms for a sheaf, and no local term that changes nothing.
    #[default]
    Reduced,
    /// The cone of Levrat's theorem in section 4.2, with its two columns of local H^1.
    Paper,
}

/// A receiver for the names of the stages of a long computation.
pub type Progress = Arc<dyn Fn(&str) + Send + Sync>;

/// Choices that change the complex only up to quasi-isomorphism, and limits.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The seed of every random choice.
    pub seed: u64,
    /// The method for the torsion of the trivialising curve's Jacobian.
    pub backend: Backend,
    /// The largest degree over the prime field that a working field may have.
    pub max_field_degree: usize,
    /// The most points that may be visited for a zeta function.
    pub max_points: u64,
    /// Whether to use the whole cover V⟨n⟩, and not only the quotient that the sheaf sees.
    pub whole_cover: bool,
    /// The form of the complex.
    pub model: Model,
    /// Told of each stage as it starts.
    pub progress: Option<Progress>,
}

impl Default for Options {
    fn default() -> Self {
        let pic::Options { seed, backend, max_field_degree, max_points, .. } = pic::Options::default();
        Self {
            seed,
            backend,
            max_field_degree,
            max_points,
            whole_cover: false,
            model: Model::default(),
            progress: None,
        }
    }
}

impl Options {
    /// The part of these options that bears on H^1(V, μ_n).
    pub fn torsion(&self) -> pic::Options {
        let mut options = pic::Options::default();
        (options.seed, options.backend) = (self.seed, self.backend);
        (options.max_field_degree, options.max_points) = (self.max_field_degree, self.max_points);
        options
    }

    pub(crate) fn report(&self, stage: impl FnOnce() -> String) {
        if let Some(progress) = &self.progress {
            progress(&stage());
        }
    }
}
