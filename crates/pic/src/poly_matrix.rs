//! Matrices over k[x], as lists of rows.

use ff::{Element, Embedding, Field, Matrix, Poly, Polys, PreparedMatrix};

pub(crate) type PolyMatrix = Vec<Vec<Poly>>;

pub(crate) fn embed(embedding: &Embedding, matrix: &[Vec<Poly>]) -> PolyMatrix {
    matrix.iter().map(|row| row.iter().map(|f| embedding.map_poly(f)).collect()).collect()
}

pub(crate) fn transpose(matrix: &[Vec<Poly>]) -> PolyMatrix {
    (0..matrix[0].len()).map(|j| matrix.iter().map(|row| row[j].clone()).collect()).collect()
}

pub(crate) fn dot(ring: Polys<'_>, left: &[Poly], right: &[Poly]) -> Poly {
    left.iter().zip(right).fold(Poly::zero(), |sum, (f, g)| ring.add(&sum, &ring.mul(f, g)))
}

pub(crate) fn apply(ring: Polys<'_>, matrix: &[Vec<Poly>], vector: &[Poly]) -> Vec<Poly> {
    matrix.iter().map(|row| dot(ring, row, vector)).collect()
}

/// Solves `matrix * X = determinant * right` by Bareiss elimination, and gives X and the determinant up to sign.
pub(crate) fn solve(
    ring: Polys<'_>,
    matrix: &[Vec<Poly>],
    right: &[Vec<Poly>],
) -> Option<(PolyMatrix, Poly)> {
    let size = matrix.len();
    let mut rows: PolyMatrix = matrix.iter().zip(right).map(|(a, b)| [a.as_slice(), b].concat()).collect();
    let mut previous = ring.one();
    for k in 0..size {
        let chosen = (k..size).find(|&i| !rows[i][k].is_zero())?;
        rows.swap(k, chosen);
        let pivot = rows[k].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(i, _)| *i != k) {
            for j in k + 1..pivot.len() {
                let minor = ring.sub(&ring.mul(&pivot[k], &row[j]), &ring.mul(&row[k], &pivot[j]));
                row[j] = ring.div_exact(&minor, &previous)?;
            }
        }
        previous = pivot[k].clone();
    }
    Some((rows.into_iter().map(|mut row| row.split_off(size)).collect(), previous))
}

/// Writes rows of fractions over their least common denominator.
pub(crate) fn common_denominator(ring: Polys<'_>, rows: &[(Vec<Poly>, Poly)]) -> (PolyMatrix, Poly) {
    let common = rows.iter().fold(ring.one(), |lcm, (_, denominator)| ring.lcm(&lcm, denominator));
    let scaled = rows.iter().map(|(row, denominator)| {
        let factor = ring.div_rem(&common, denominator).0;
        row.iter().map(|f| ring.mul(f, &factor)).collect()
    });
    (scaled.collect(), common)
}

/// The coefficients of `f` below `length`, zeros included.
pub(crate) fn padded(field: &Field, f: &Poly, length: usize) -> impl Iterator<Item = Element> {
    f.coefficients().iter().cloned().chain(std::iter::repeat(field.zero())).take(length)
}

/// A fixed matrix of polynomials, prepared to act on vectors whose entries have a bounded length.
pub(crate) struct PolyMap {
    matrix: PreparedMatrix,
    input: usize,
    output: usize,
}

impl PolyMap {
    pub(crate) fn new(field: &Field, matrix: &[Vec<Poly>], input: usize) -> Self {
        let output = input + matrix.iter().flatten().filter_map(Poly::degree).max().unwrap_or(0);
        let blocks = Matrix::from_fn(matrix.len() * output, matrix[0].len() * input, |r, c| {
            match (r % output).checked_sub(c % input) {
                Some(power) => field.polys().coefficient(&matrix[r / output][c / input], power),
                None => field.zero(),
            }
        });
        Self { matrix: field.matrices().prepare(&blocks), input, output }
    }

    pub(crate) fn apply(&self, field: &Field, vector: &[Poly]) -> Vec<Poly> {
        let flat: Vec<_> = vector.iter().flat_map(|f| padded(field, f, self.input)).collect();
        let image = field.matrices().apply_prepared(&self.matrix, &flat);
        image.chunks(self.output).map(|chunk| Poly::new(chunk.to_vec())).collect()
    }
}
