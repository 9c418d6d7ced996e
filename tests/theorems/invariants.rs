//! Invariants of modules with Frobenius that see more than the characteristic polynomial.

use rgamma::RGamma;
use zmod::Hom;

/// The invariant factors of a module, and of the kernels of many polynomials in its automorphism.
pub(crate) fn of_module(frobenius: &Hom) -> Vec<Vec<u64>> {
    let module = frobenius.source();
    let shifted = |k: u64, a: u64| frobenius.pow(k).sub(&Hom::scalar(module, a));
    let polynomials =
        [1, 2, 3, 4, 6, 8].into_iter().flat_map(|k| (0..module.modulus().get().min(9)).map(move |a| (k, a)));
    let kernels = polynomials.flat_map(|(k, a)| {
        [1, 2].map(|power| shifted(k, a).pow(power).kernel().source().invariant_factors())
    });
    [module.invariant_factors(), frobenius.charpoly().unwrap_or_default()]
        .into_iter()
        .chain(kernels)
        .collect()
}

/// Frobenius on one cohomology group.
pub(crate) fn frobenius(result: &RGamma, degree: i64) -> Hom {
    result.frobenius().on_cohomology(degree)
}

/// Asserts that two results have the same cohomology, over the algebraic closure and over the finite field. The
/// second depends on how Frobenius links the degrees of the complex.
#[track_caller]
pub(crate) fn assert_same(left: &RGamma, right: &RGamma) {
    let (over_left, over_right) = (left.arithmetic(), right.arithmetic());
    for degree in -1..5 {
        assert!(
            of_module(&frobenius(left, degree)) == of_module(&frobenius(right, degree)),
            "H^{degree} differs"
        );
        assert_eq!(over_left.cohomology(degree).module(), over_right.cohomology(degree).module());
    }
}
