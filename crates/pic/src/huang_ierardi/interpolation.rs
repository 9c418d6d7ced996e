//! Interpolation at many points, on a tree of products.

use ff::{Element, Poly, Polys};

/// Distinct abscissae, with the weights of Lagrange's formula.
pub(super) struct Interpolation<'a> {
    ring: Polys<'a>,
    /// The linear factors, then the products of neighbours, and so on up to one product of them all.
    levels: Vec<Vec<Poly>>,
    weights: Vec<Element>,
}

impl<'a> Interpolation<'a> {
    /// `None` if an abscissa is repeated. There must be at least one.
    pub(super) fn new(ring: Polys<'a>, abscissae: impl Iterator<Item = &'a Element>) -> Option<Self> {
        let field = ring.field();
        let mut levels =
            vec![abscissae.map(|x| Poly::new(vec![field.neg(x), field.one()])).collect::<Vec<_>>()];
        while let Some(level) = levels.last().filter(|level| level.len() > 1) {
            let product = |pair: &[Poly]| pair[1..].iter().fold(pair[0].clone(), |f, g| ring.mul(&f, g));
            levels.push(level.chunks(2).map(product).collect());
        }
        let derivative = vec![ring.derivative(levels.last()?.first()?)];
        let values = levels.iter().rev().fold(derivative, |above, level| {
            level.iter().enumerate().map(|(i, modulus)| ring.rem(&above[i / 2], modulus)).collect()
        });
        let mut weights: Vec<_> = values.iter().map(|value| ring.coefficient(value, 0)).collect();
        field.invert_all(&mut weights)?;
        Some(Self { ring, levels, weights })
    }

    /// The polynomial of least degree with these values.
    pub(super) fn through<'b>(&self, values: impl Iterator<Item = &'b Element>) -> Poly {
        let ring = self.ring;
        let leaves = values.zip(&self.weights).map(|(y, weight)| ring.constant(ring.field().mul(y, weight)));
        let merge = |(sums, moduli): (&[Poly], &[Poly])| match (sums, moduli) {
            ([a, b], [f, g]) => ring.add(&ring.mul(a, g), &ring.mul(b, f)),
            _ => sums[0].clone(),
        };
        let climb =
            |sums: Vec<Poly>, level: &Vec<Poly>| sums.chunks(2).zip(level.chunks(2)).map(merge).collect();
        self.levels.iter().fold(leaves.collect(), climb).swap_remove(0)
    }
}
