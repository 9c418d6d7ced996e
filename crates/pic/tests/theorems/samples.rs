use curves::{Curve, PlaneCurve};
use ff::Field;
use pic::{Backend, Options};

pub(crate) struct Sample {
    pub(crate) name: &'static str,
    pub(crate) plane: PlaneCurve,
    /// The special back ends that apply, besides the general one.
    special: &'static [Backend],
}

impl Sample {
    pub(crate) fn curve(&self) -> &Curve {
        self.plane.curve()
    }

    /// The options of each back end that applies, the general one first.
    pub(crate) fn backends(&self) -> impl Iterator<Item = Options> {
        [Backend::Couveignes].iter().chain(self.special).map(|&backend| options(backend, 1))
    }
}

pub(crate) fn options(backend: Backend, seed: u64) -> Options {
    let mut options = Options::default();
    (options.backend, options.seed) = (backend, seed);
    options
}

/// The curve whose equation has these coefficients of 1, y, y^2, ...
pub(crate) fn plane(p: u64, equation: &[&[i64]]) -> PlaneCurve {
    let field = Field::prime(p).unwrap();
    PlaneCurve::new(&field, &equation.iter().map(|c| field.polys().from_integers(c)).collect::<Vec<_>>())
        .unwrap()
}

pub(crate) fn samples() -> Vec<Sample> {
    let elliptic: &[_] = &[Backend::Elliptic, Backend::Hyperelliptic];
    let double: &[_] = &[Backend::Hyperelliptic];
    let sample = |name, p, equation, special| Sample { name, plane: plane(p, equation), special };
    vec![
        sample("Weierstrass", 7, &[&[-3, -2, 0, -1], &[], &[1]], elliptic),
        sample("supersingular in characteristic 2", 2, &[&[0, 0, 0, 1], &[1], &[1]], elliptic),
        sample("Fermat cubic", 5, &[&[1, 0, 0, 1], &[], &[], &[1]], elliptic),
        sample("genus 2 of odd degree", 5, &[&[1, 1, 0, 0, 0, 2], &[], &[1]], double),
        sample("genus 2 without points", 3, &[&[2, 0, 1, 0, 0, 0, 2], &[], &[-1]], double),
        sample("genus 2 in characteristic 2", 2, &[&[1, 0, 0, 1, 0, 1], &[1, 1, 1], &[1]], double),
        sample("hyperelliptic in the other variable", 7, &[&[1, 0, -1], &[3], &[], &[], &[], &[1]], double),
        sample("Klein quartic", 2, &[&[0, 1], &[0, 0, 0, 1], &[], &[1]], &[]),
        sample("plane quartic", 5, &[&[3, 0, 0, 2, 2], &[2, 1, 3], &[2, 4, 2], &[0, 1], &[1]], &[]),
    ]
}
