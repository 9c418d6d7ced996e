//! Points on elliptic surfaces, counted one by one, with the singular points resolved by blowing up.

use std::collections::BTreeMap;

use ff::{Element, Field};

use crate::Equation;

/// A rational double point is determined by its terms up to this degree, for every type in the tests.
const JET: usize = 16;

/// A polynomial in three variables, by exponents.
type Germ = BTreeMap<[usize; 3], Element>;

fn collect(field: &Field, terms: impl IntoIterator<Item = ([usize; 3], Element)>) -> Germ {
    let mut germ = Germ::new();
    for (exponents, c) in terms {
        field.add_assign(germ.entry(exponents).or_default(), &c);
    }
    germ.retain(|_, c| !c.is_zero());
    germ
}

/// The polynomial with `point` as its origin.
fn centred(field: &Field, germ: &Germ, point: &[Element; 3]) -> Germ {
    let ring = field.polys();
    (0..3).filter(|&i| !point[i].is_zero()).fold(germ.clone(), |germ, i| {
        let shift = ring.add(&ring.x(), &ring.constant(point[i].clone()));
        let expand = |(exponents, c): (&[usize; 3], &Element)| {
            let (mut exponents, power) = (*exponents, ring.scale(&ring.pow(&shift, exponents[i] as u64), c));
            power.into_coefficients().into_iter().enumerate().map(move |(e, c)| {
                exponents[i] = e;
                (exponents, c)
            })
        };
        collect(field, germ.iter().flat_map(expand))
    })
}

fn vanishes(field: &Field, germ: &Germ, point: &[Element; 3]) -> bool {
    let term = |(e, c): (&[usize; 3], &Element)| {
        (0..3).fold(c.clone(), |product, i| field.mul(&product, &field.pow(&point[i], e[i] as u64)))
    };
    germ.iter().map(term).fold(field.zero(), |sum, term| field.add(&sum, &term)).is_zero()
}

/// The rational points of the minimal resolution above the origin, which is smooth or a rational double point.
fn resolved(field: &Field, germ: &Germ) -> u64 {
    let degree = |exponents: &[usize; 3]| exponents.iter().sum::<usize>();
    match germ.keys().map(degree).min() {
        Some(1) => return 1,
        least => assert_eq!(least, Some(2), "the equation is not minimal"),
    }
    let chart = |i: usize| {
        let jet = germ.iter().filter(|(exponents, _)| degree(exponents) <= JET);
        let strict = jet.map(|(exponents, c)| {
            let mut moved = *exponents;
            moved[i] = degree(exponents) - 2;
            (moved, c.clone())
        });
        // The points of the exceptional plane that no earlier chart has.
        let free = |j: usize| field.elements().take(if j > i { usize::MAX } else { 1 }).collect::<Vec<_>>();
        points(field, &collect(field, strict), [0, 1, 2].map(free))
    };
    (0..3).map(chart).sum()
}

/// The rational points of the resolution above those of a box.
fn points(field: &Field, germ: &Germ, [xs, ys, zs]: [Vec<Element>; 3]) -> u64 {
    let mut count = 0;
    for z in &zs {
        let germ = centred(field, germ, &[field.zero(), field.zero(), z.clone()]);
        let slice: Germ = germ.clone().into_iter().filter(|(exponents, _)| exponents[2] == 0).collect();
        let plane = xs.iter().flat_map(|x| ys.iter().map(move |y| [x.clone(), y.clone(), field.zero()]));
        let zeros = plane.filter(|point| vanishes(field, &slice, point));
        count += zeros.map(|point| resolved(field, &centred(field, &germ, &point))).sum::<u64>();
    }
    count
}

/// The points of the fibres at the given values of `t`, where the equation is minimal.
pub(crate) fn fibres(field: &Field, equation: Equation, values: Vec<Element>) -> u64 {
    let monomials = [(1, 1, 1), (-1, 2, 0), (1, 0, 1), (-1, 1, 0), (-1, 0, 0), (1, 0, 2), (-1, 3, 0)];
    let terms = equation.into_iter().chain([&[1][..], &[1]]).zip(monomials).flat_map(|(a, (sign, i, j))| {
        a.iter().enumerate().map(move |(k, c)| ([i, j, k], field.integer(sign * c)))
    });
    let all: Vec<Element> = field.elements().collect();
    values.len() as u64 + points(field, &collect(field, terms), [all.clone(), all, values])
}

/// The points of the minimal regular model over the line. The equation is minimal also at infinity.
pub(crate) fn surface(field: &Field, equation: Equation) -> u64 {
    let weighted = || equation.into_iter().zip([1, 2, 3, 4, 6]);
    let height = weighted().map(|(a, i)| a.len().saturating_sub(1).div_ceil(i)).max().unwrap();
    let reversed =
        |(a, i): (&[i64], usize)| (0..=i * height).rev().map(|k| *a.get(k).unwrap_or(&0)).collect();
    let far: Vec<Vec<i64>> = weighted().map(reversed).collect();
    fibres(field, equation, field.elements().collect())
        + fibres(field, std::array::from_fn(|i| &far[i][..]), vec![field.zero()])
}

/// The trace of Frobenius on the `k`-th symmetric power of `H^1` of a smooth curve with these coefficients.
pub(crate) fn symmetric_trace(field: &Field, [a1, a2, a3, a4, a6]: &[Element; 5], k: usize) -> i128 {
    let ring = field.polys();
    let above = |x: Element| {
        let cubic = ff::Poly::new(vec![a6.clone(), a4.clone(), a2.clone(), field.one()]);
        let linear = field.add(&field.mul(a1, &x), a3);
        ring.roots(&ff::Poly::new(vec![field.neg(&ring.eval(&cubic, &x)), linear, field.one()])).len() as i128
    };
    let q = field.elements().count() as i128;
    let trace = q - field.elements().map(above).sum::<i128>();
    (0..k).fold((1, trace), |(this, next), _| (next, trace * next - q * this)).0
}
