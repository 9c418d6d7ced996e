//! Chords and tangents in genus 1, where N embeds the curve as the plane cubic Q(r, 1) = 0 for the norm form Q.

use ff::{Element, Field, Poly};

use super::{Chord, NormForm};
use crate::jacobian::effective::Effective;

/// A point (x, r) of the cubic.
type Point = (Element, Element);

/// The chords of several pairs of points, with two inversions for all of them.
pub(crate) fn elliptic_chords<const N: usize>(
    field: &Field,
    norm: &NormForm,
    pairs: [[&Effective; 2]; N],
) -> Option<[Chord; N]> {
    let ring = field.polys();
    let point = |on: &Effective| {
        Some((field.neg(&ring.coefficient(&on.u, 0)), ring.coefficient(&NormForm::root(ring, on)?, 0)))
    };
    let pairs = pairs.iter().map(|[a, b]| Some([point(a)?, point(b)?])).collect::<Option<Vec<_>>>()?;
    let (rises, mut runs): (Vec<_>, Vec<_>) = pairs.iter().map(|pair| slope(field, norm, pair)).unzip();
    field.invert_all(&mut runs)?;

    let mut lines = Vec::with_capacity(N);
    let (mut cubic, mut quadratic) = (Vec::with_capacity(N), Vec::with_capacity(N));
    for (([(x, r), _], rise), run) in pairs.iter().zip(&rises).zip(&runs) {
        let slope = field.mul(rise, run);
        let line = Poly::new(vec![field.sub(r, &field.mul(&slope, x)), slope]);
        let [a, b, c] = &norm.form;
        let section = ring.add(&ring.mul(&ring.add(&ring.mul(a, &line), b), &line), c);
        cubic.push(ring.coefficient(&section, 3));
        quadratic.push(ring.coefficient(&section, 2));
        lines.push(line);
    }
    field.invert_all(&mut cubic)?;

    Some(std::array::from_fn(|i| {
        let [(x1, _), (x2, _)] = &pairs[i];
        let minus_x = field.add(&field.mul(&quadratic[i], &cubic[i]), &field.add(x1, x2));
        let ratio = field.neg(&ring.eval(&lines[i], &field.neg(&minus_x)));
        Chord {
            section: vec![ring.coefficient(&lines[i], 0), ring.coefficient(&lines[i], 1), field.one()],
            residual: Effective {
                u: Poly::new(vec![minus_x, field.one()]),
                v: vec![ring.one(), ring.constant(ratio)],
            },
        }
    }))
}

/// The slope of the line through two points, as a fraction.
fn slope(field: &Field, norm: &NormForm, [first, second]: &[Point; 2]) -> (Element, Element) {
    let ((x, r), ring) = (first, field.polys());
    if first != second {
        return (field.sub(&second.1, r), field.sub(&second.0, x));
    }
    let horner = |sum: Element, f: &Poly| field.add(&field.mul(&sum, r), &ring.eval(&ring.derivative(f), x));
    let half = field.mul(&ring.eval(&norm.form[0], x), r);
    let by_r = field.add(&field.add(&half, &half), &ring.eval(&norm.form[1], x));
    (field.neg(&norm.form.iter().fold(field.zero(), horner)), by_r)
}
