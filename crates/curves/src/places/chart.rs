//! Power series for the coordinates of a curve at a point.
//!
//! The multiplication table presents the curve as a smooth subvariety of affine `d`-space, with
//! coordinates the local coordinate of the line (index 0) and the local basis (indices `1..d`). Near a
//! point, `d - 1` of its equations determine all the coordinates as power series in one of them.

use ff::{Element, Field, Matrix, Poly};

use super::point::Point;
use crate::algebra::series::Series;
use crate::algebra::span::{self, Span};
use crate::order::Order;

pub(super) struct Chart {
    /// The coordinate that is a local parameter: 0 whenever that is one.
    pub(super) free: usize,
    equations: Vec<Equation>,
    /// The inverse of the Jacobian matrix of the equations in the other coordinates.
    inverse: Matrix,
}

/// `w_i w_j = sum c w_k`, with the `c` as polynomials in coordinate 0 over the field of the point.
struct Equation {
    i: usize,
    j: usize,
    terms: Vec<(usize, Poly)>,
}

/// The coordinates as power series.
pub(crate) struct Expansion {
    pub(crate) precision: usize,
    /// The series of `t`, or above infinity of `1/t`.
    pub(crate) abscissa: Poly,
    /// The series of the local basis.
    pub(crate) basis: Vec<Poly>,
}

impl Chart {
    pub(super) fn new(order: &Order, point: &Point) -> Self {
        let (field, d) = (point.field(), order.rank());
        let (mut span, mut equations, mut jacobian) = (Span::new(field, d), Vec::new(), Vec::new());
        for (i, j) in (0..d).flat_map(|gap| (1..d - gap).map(move |i| (i, i + gap))) {
            if equations.len() == d - 1 {
                break;
            }
            let gradient = gradient(order, point, i, j);
            if span.insert(gradient.clone()) {
                let local =
                    |k, c| point.below.constants.map_poly(&point.below.localise(c, order.weight(i, j, k)));
                let terms = order.product(i, j).iter().map(|(k, c)| (*k, local(*k, c))).collect();
                equations.push(Equation { i, j, terms });
                jacobian.push(gradient);
            }
        }
        let jacobian = Matrix::from_rows(d, jacobian);
        let tangent = &field.matrices().kernel(&jacobian)[0];
        let free = tangent.iter().position(|c| !c.is_zero()).expect("a tangent vector is not zero");
        let minor = Matrix::from_fn(d - 1, d - 1, |r, c| jacobian[(r, c + usize::from(c >= free))].clone());
        Self { free, equations, inverse: field.matrices().inverse(&minor).expect("the curve is smooth") }
    }

    /// Solves for the coordinates term by term, given the series of the free one.
    pub(super) fn expand(&self, point: &Point, free: &Poly, precision: usize) -> Expansion {
        let (field, d) = (point.field(), point.values.len());
        let start = |value: &Element| {
            let mut series = vec![field.zero(); precision];
            series[0] = value.clone();
            series
        };
        // monomials[k][m] is the series of w_k times the m-th power of the abscissa.
        let mut monomials: Vec<Vec<Vec<Element>>> =
            point.values.iter().map(|value| vec![start(value)]).collect();
        for (k, c) in self.equations.iter().flat_map(|equation| &equation.terms) {
            let length = monomials[*k].len().max(c.coefficients().len());
            monomials[*k].resize(length, start(&field.zero()));
        }
        let mut abscissa = start(&point.below.coordinate());
        let given = if self.free == 0 { &mut abscissa } else { &mut monomials[self.free][0] };
        *given = Series { field, precision }.terms(free);
        for n in 0..precision {
            update(field, &mut monomials, &abscissa, n);
            if n == 0 || d == 1 {
                continue;
            }
            let residual = |equation: &Equation| {
                let pairs =
                    equation.terms.iter().flat_map(|(k, c)| c.coefficients().iter().zip(&monomials[*k]));
                let right = span::dot(field, pairs.map(|(c, series)| (c, &series[n])));
                field
                    .sub(&right, &convolution(field, &monomials[equation.i][0], &monomials[equation.j][0], n))
            };
            let residuals: Vec<Element> = self.equations.iter().map(residual).collect();
            for (k, c) in
                (0..d).filter(|&k| k != self.free).zip(field.matrices().apply(&self.inverse, &residuals))
            {
                *(if k == 0 { &mut abscissa[n] } else { &mut monomials[k][0][n] }) = c;
            }
            update(field, &mut monomials, &abscissa, n);
        }
        let basis = monomials.into_iter().map(|mut series| Poly::new(series.swap_remove(0))).collect();
        Expansion { precision, abscissa: Poly::new(abscissa), basis }
    }
}

/// The gradient of `w_i w_j - sum c w_k`.
fn gradient(order: &Order, point: &Point, i: usize, j: usize) -> Vec<Element> {
    let field = point.field();
    let mut gradient = vec![field.zero(); order.rank()];
    field.add_assign(&mut gradient[i], &point.values[j]);
    field.add_assign(&mut gradient[j], &point.values[i]);
    for (k, c) in order.product(i, j) {
        let weight = order.weight(i, j, *k);
        field.sub_assign(&mut gradient[0], &field.mul(&point.below.slope(c, weight), &point.values[*k]));
        if *k > 0 {
            field.sub_assign(&mut gradient[*k], &point.below.value(c, weight));
        }
    }
    gradient
}

fn convolution(field: &Field, a: &[Element], b: &[Element], n: usize) -> Element {
    span::dot(field, a[..=n].iter().zip(b[..=n].iter().rev()))
}

/// Computes term `n` of the monomials from the coordinates.
fn update(field: &Field, monomials: &mut [Vec<Vec<Element>>], abscissa: &[Element], n: usize) {
    let support = abscissa[..=n].iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1);
    for series in monomials {
        for m in 1..series.len() {
            series[m][n] = span::dot(field, abscissa[..support].iter().zip(series[m - 1][..=n].iter().rev()));
        }
    }
}
