//! The residual divisor of a chord.
//!
//! If f is the chord and t vanishes on the same 2g points, w = t/f has its finite poles on the residual divisor
//! only. So Tr(b_i w) = v_i/u modulo polynomials. When Tr(b_0 w) has a denominator of the full degree g, the map
//! b -> Tr(b w) identifies the restriction of N to the residual with k[x]/(u), which certifies the result.

use ff::{Element, Field, Matrix, Poly, Prepared, PreparedMatrix};

use crate::jacobian::effective::{Effective, components};
use crate::jacobian::model::Tables;
use crate::poly_matrix::{self, PolyMatrix};

/// The residual by exact division, which allows the chord to vanish at infinity.
pub(crate) fn exact_residual(
    field: &Field,
    tables: &Tables,
    section: &[Element],
    companion: &[Poly],
) -> Option<Effective> {
    let (ring, degree) = (field.polys(), tables.degree());
    let c = components(tables, section);
    let entry = |i: usize, j: usize| {
        let column: Vec<_> = tables.products.iter().map(|product| product[i][j].clone()).collect();
        poly_matrix::dot(ring, &c, &column)
    };
    let product: PolyMatrix = (0..degree).map(|i| (0..degree).map(|j| entry(i, j)).collect()).collect();
    let right: PolyMatrix = companion.iter().map(|t| vec![t.clone()]).collect();
    let (quotient, norm) = poly_matrix::solve(ring, &product, &right)?;
    let traces = poly_matrix::apply(ring, &tables.traces, &quotient.concat());
    let common = ring.gcd(&norm, &traces[0]);
    let u = ring.monic(&ring.div_rem(&norm, &common).0);
    if u.degree() != Some(tables.genus) {
        return None;
    }
    let v = traces
        .iter()
        .map(|trace| Some(ring.rem(&ring.div_exact(trace, &common)?, &u)))
        .collect::<Option<_>>()?;
    Some(Effective { u, v })
}

/// The residual by division of power series in s = 1/x, in O(d g²) products for a map x of degree d.
///
/// Write f w_j = Σ M_ij b_i, t = Σ t_i b_i and w = Σ y_j w_j. Scaled by s^(a_i + e_j), s^(a_i + 1) and s^(1 - e_j),
/// these are power series with M y = t, and M is invertible unless f vanishes at infinity.
pub(crate) struct Residuals {
    /// From a section to the coefficients of M, in the order of `entries`.
    product: PreparedMatrix,
    /// The (power of s, i, j) where M may be non-zero, for positive powers; the d² constant terms come first.
    entries: Vec<(usize, usize, usize)>,
    /// From the coefficients of y to those of 1/x, 1/x², ... in Tr(b_i w): 2g of them for i = 0, then g for each i.
    trace: PreparedMatrix,
    precision: usize,
}

impl Residuals {
    pub(crate) fn new(field: &Field, tables: &Tables) -> Self {
        let (ring, degree, genus) = (field.polys(), tables.degree(), tables.genus);
        let (a, e) = (&tables.twists, &tables.orders);
        let coefficient =
            |f: &Poly, power: i64| usize::try_from(power).map_or(field.zero(), |k| ring.coefficient(f, k));
        let pairs = || (0..degree).flat_map(|i| (0..degree).map(move |j| (i, j)));

        let mut entries: Vec<_> = pairs().map(|(i, j)| (0, i, j)).collect();
        entries.extend(pairs().flat_map(|(i, j)| (1..=a[i] + e[j]).map(move |power| (power as usize, i, j))));
        let monomials: Vec<_> = tables.monomials().collect();
        let product = Matrix::from_fn(entries.len(), monomials.len(), |row, column| {
            let ((power, i, j), (l, shift)) = (entries[row], monomials[column]);
            coefficient(&tables.products[l][i][j], a[i] + e[j] - (power + shift) as i64)
        });

        let wanted = |i: usize| if i == 0 { 2 * genus } else { genus };
        let outputs: Vec<_> =
            (0..degree).flat_map(|i| (1..=wanted(i) as i64).map(move |power| (i, power))).collect();
        // The term s^r of y_j meets x^(r + e_j - 1 - m) of Tr(b_i w_j) in x^-m.
        let reach =
            |(i, j): (usize, usize)| Some(tables.traces[i][j].degree()? as i64 + wanted(i) as i64 + 2 - e[j]);
        let precision = pairs().filter_map(reach).max().unwrap_or(1).max(1) as usize;
        let trace = Matrix::from_fn(outputs.len(), precision * degree, |row, column| {
            let ((i, power), r, j) = (outputs[row], (column / degree) as i64, column % degree);
            coefficient(&tables.traces[i][j], r + e[j] - 1 - power)
        });
        let matrices = field.matrices();
        Self { product: matrices.prepare(&product), entries, trace: matrices.prepare(&trace), precision }
    }

    pub(crate) fn residual(
        &self,
        field: &Field,
        tables: &Tables,
        section: &[Element],
        companion: &[Poly],
    ) -> Option<Effective> {
        let (ring, genus) = (field.polys(), tables.genus);
        let quotient = self.quotient(field, tables, section, companion)?;
        let traces = field.matrices().apply_prepared(&self.trace, &quotient);
        let u = ring.berlekamp_massey(&traces[..2 * genus]);
        if u.degree() != Some(genus) {
            return None;
        }
        let prepared: Vec<_> = u.coefficients()[1..].iter().map(|c| field.prepare(c)).collect();
        let numerator = |series: &[Element]| {
            let series: Vec<_> = series.iter().map(|c| field.prepare(c)).collect();
            Poly::new((0..genus).map(|power| field.dot(prepared[power..].iter().zip(&series))).collect())
        };
        let v =
            [&traces[..genus]].into_iter().chain(traces[2 * genus..].chunks(genus)).map(numerator).collect();
        Some(Effective { u, v })
    }

    /// The coefficients of y, by increasing power of s.
    fn quotient(
        &self,
        field: &Field,
        tables: &Tables,
        section: &[Element],
        companion: &[Poly],
    ) -> Option<Vec<Element>> {
        let (matrices, degree) = (field.matrices(), tables.degree());
        let product = matrices.apply_prepared(&self.product, section);
        let leading =
            matrices.inverse(&Matrix::from_fn(degree, degree, |i, j| product[i * degree + j].clone()))?;
        let leading: Vec<_> = (0..degree).flat_map(|i| leading.row(i)).map(|c| field.prepare(c)).collect();
        let mut rows: Vec<Vec<(usize, usize, Prepared)>> = (0..degree).map(|_| Vec::new()).collect();
        for (&(power, i, j), c) in self.entries.iter().zip(&product).skip(degree * degree) {
            if !c.is_zero() {
                rows[i].push((power, j, field.prepare(c)));
            }
        }

        let mut series = Vec::with_capacity(self.precision * degree);
        let mut known: Vec<Prepared> = Vec::with_capacity(self.precision * degree);
        let mut errors = Vec::with_capacity(degree);
        for r in 0..self.precision {
            errors.clear();
            for (i, row) in rows.iter().enumerate() {
                let terms = row.iter().filter(|(power, ..)| *power <= r);
                let sum = field.dot(terms.map(|(power, j, c)| (c, &known[(r - power) * degree + j])));
                let target = usize::try_from(tables.twists[i] + 1 - r as i64).ok();
                errors.push(field.prepare(&match target.and_then(|k| companion[i].coefficients().get(k)) {
                    Some(t) => field.sub(t, &sum),
                    None => field.neg(&sum),
                }));
            }
            for row in leading.chunks(degree) {
                let y = field.dot(row.iter().zip(&errors));
                known.push(field.prepare(&y));
                series.push(y);
            }
        }
        Some(series)
    }
}
