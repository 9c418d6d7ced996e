//! The L-function of a sheaf as an Euler product.

use rgamma::verify::{EulerFactor, EulerProduct};
use zmod::Modulus;

use super::{Content, Data, Lines, record, text};

/// More factors than this in one degree are counted, not shown.
const MOST_FACTORS: usize = 12;

/// The products, and the n of the problem.
pub(super) struct LFunction(pub(super) Vec<EulerProduct>, pub(super) Modulus);

impl Content for LFunction {
    fn data(&self) -> Data {
        let product = |product: &EulerProduct| {
            let modulus = product.modulus.get();
            let factor = |EulerFactor { degree, coefficients, exponent, .. }: &EulerFactor| {
                record! { "degree" => *degree, "factor" => Data::polynomial(coefficients, modulus), "points" => *exponent }
            };
            record! {
                "modulus" => modulus,
                "terms" => product.series.len() - 1,
                "series" => Data::polynomial(&product.series, modulus),
                "factors" => Data::list(product.factors.iter().map(factor)),
            }
        };
        record! { "lfunction" => Data::list(self.0.iter().map(product)) }
    }

    fn text(&self) -> (Lines, String) {
        let paragraph = |product: &EulerProduct| {
            let n = product.modulus.get();
            let series = |coefficients: &[u64], step: usize| {
                text::terms(
                    coefficients.iter().enumerate().map(|(i, &c)| (i * step, text::signed(c, n))),
                    "T",
                )
            };
            let degree = |factors: &[EulerFactor]| {
                let power =
                    |f: &EulerFactor| format!("({})^{}", series(&f.coefficients, f.degree), -f.exponent);
                let shown = match factors.len() {
                    0..=MOST_FACTORS => factors.iter().map(power).collect::<Vec<_>>().join(" "),
                    count => format!("{count} different factors, which --format json prints"),
                };
                vec![format!("degree {}", factors[0].degree), shown]
            };
            let rows: Vec<_> = product.factors.chunk_by(|a, b| a.degree == b.degree).map(degree).collect();
            let note =
                if product.modulus == self.1 { "" } else { ", for the composition factors of the stalks" };
            let (sum, order) = (series(&product.series, 1), product.series.len());
            format!("L(T) = {sum} + O(T^{order})  mod {n}{note}\n{}", text::indented(&text::table(&rows)))
        };
        (Lines::new(), self.0.iter().map(paragraph).collect::<Vec<_>>().join("\n"))
    }
}
