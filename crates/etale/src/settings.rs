//! Choices that change how an answer is found and checked, but not what it is.

use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use pic::Backend;
use rgamma::Model;

use crate::Limits;

/// How to solve a problem. Each field but `progress` is a flag of the command.
#[derive(Clone, clap::Args)]
#[command(next_help_heading = "The method", about = None, long_about = None)]
#[non_exhaustive]
pub struct Settings {
    /// The seed of every random choice.
    #[arg(long, value_name = "N", default_value_t = Self::default().seed)]
    pub seed: u64,
    /// How the torsion of the Jacobian is found.
    #[arg(long, default_value = "auto", ignore_case = true, value_parser = named(backends()))]
    pub backend: Backend,
    /// The complex to print: three terms, or the cone of the paper with its H^1 columns.
    #[arg(long, default_value = "reduced", ignore_case = true, value_parser = named(MODELS.into()))]
    pub model: Model,
    /// Use all the n-torsion of the trivialising curve, not only the part that the sheaf sees.
    #[arg(long)]
    pub whole_cover: bool,
    /// The sizes past which a problem is refused.
    #[command(flatten)]
    pub limits: Limits,
    /// Called with the name of each stage as it starts.
    #[arg(skip)]
    pub progress: Option<Progress>,
}

type Progress = Arc<dyn Fn(&str) + Send + Sync>;

const MODELS: [(&str, Model); 2] = [("reduced", Model::Reduced), ("paper", Model::Paper)];

fn backends() -> Vec<(&'static str, Backend)> {
    Backend::ALL.iter().map(|&backend| (backend.name(), backend)).collect()
}

fn named<T: Copy + Send + Sync + 'static>(
    choices: Vec<(&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).try_map(move |word| {
        choices
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(&word))
            .map(|&(_, value)| value)
            .ok_or("no such choice")
    })
}

impl Default for Settings {
    fn default() -> Self {
        let rgamma::Options { seed, backend, model, whole_cover, .. } = rgamma::Options::default();
        Self { seed, backend, model, whole_cover, limits: Limits::default(), progress: None }
    }
}

impl Settings {
    pub(crate) fn options(&self) -> rgamma::Options {
        let mut options = rgamma::Options::default();
        options.seed = self.seed;
        options.backend = self.backend;
        options.model = self.model;
        options.whole_cover = self.whole_cover;
        options.max_field_degree = self.limits.max_field_degree;
        options.max_points = self.limits.max_points;
        options.progress = self.progress.clone();
        options
    }

    pub(crate) fn model_name(&self) -> &'static str {
        MODELS.iter().find(|(_, model)| *model == self.model).map_or("", |(name, _)| name)
    }

    pub(crate) fn stage(&self, name: &str) {
        if let Some(progress) = &self.progress {
            progress(name);
        }
    }
}
