//! What Jacobian arithmetic needs of a curve, computed once over its constant field.
//!
//! Fix a map x to the line, of degree d, and a line bundle N of degree 3g. The sections of N away from x = ∞
//! form a free F[x]-module with a reduced basis b_i, and the integral functions one with a basis w_j.

use curves::{Curve, Divisor, Function, Morphism};
use ff::{Embedding, Poly};

use crate::poly_matrix::{self, PolyMatrix};
use crate::{Error, Result};

/// The structure constants of N over a field.
pub(crate) struct Tables {
    pub(crate) genus: usize,
    /// The x^j b_i with j <= twists[i] are a basis of the 2g + 1 global sections. Decreasing, and at least -1.
    pub(crate) twists: Vec<i64>,
    /// w_j has a pole of order at most orders[j] times that of x at infinity.
    pub(crate) orders: Vec<i64>,
    /// b_l w_j = Σ_i products[l][i][j] b_i.
    pub(crate) products: Vec<PolyMatrix>,
    /// Tr(b_i w_j), a polynomial because N lies in the inverse different.
    pub(crate) traces: PolyMatrix,
    /// db_i/dx = Σ_j connection[i][j] b_j / poles.
    pub(crate) connection: PolyMatrix,
    pub(crate) poles: Poly,
}

impl Tables {
    pub(crate) fn degree(&self) -> usize {
        self.twists.len()
    }

    /// The pairs (i, j) that index the global sections x^j b_i, in the order of a section's coordinates.
    pub(crate) fn monomials(&self) -> impl Iterator<Item = (usize, usize)> {
        self.twists.iter().enumerate().flat_map(|(i, &a)| (0..(a + 1) as usize).map(move |j| (i, j)))
    }

    pub(crate) fn embed(&self, embedding: &Embedding) -> Self {
        Self {
            genus: self.genus,
            twists: self.twists.clone(),
            orders: self.orders.clone(),
            products: self.products.iter().map(|m| poly_matrix::embed(embedding, m)).collect(),
            traces: poly_matrix::embed(embedding, &self.traces),
            connection: poly_matrix::embed(embedding, &self.connection),
            poles: embedding.map_poly(&self.poles),
        }
    }
}

/// The bundle N on a curve of positive genus.
pub(crate) struct Model {
    pub(crate) curve: Curve,
    /// x, as a function on `curve`.
    pub(crate) parameter: Function,
    /// The b_i, as functions on `curve`.
    pub(crate) basis: Vec<Function>,
    pub(crate) tables: Tables,
    frame: Frame,
    /// From the curve presented over F(x) to `curve`, unless x is already its parameter.
    presentation: Option<Morphism>,
}

impl Model {
    pub(crate) fn new(curve: &Curve) -> Result<Self> {
        Self::over(curve, curve.low_degree_parameter())
    }

    /// The model for a given separating function x.
    pub(crate) fn over(curve: &Curve, parameter: Function) -> Result<Self> {
        let isomorphisms = match parameter == curve.parameter() {
            true => None,
            false => Some(curve.with_parameter(&parameter)?),
        };
        let (presentation, inverse) = isomorphisms.unzip();
        let over_x = presentation.as_ref().map_or(curve, Morphism::source);
        let (basis, twists) = reduced_basis(over_x)?;
        let frame = Frame::new(over_x, &basis)?;
        let tables = tables(over_x, &basis, twists, &frame)?;
        let basis = match inverse {
            Some(inverse) => basis.iter().map(|b| inverse.pullback(b)).collect(),
            None => basis,
        };
        Ok(Self { curve: curve.clone(), parameter, basis, tables, frame, presentation })
    }

    /// A function on the curve as Σ c_i b_i / denominator, in lowest terms.
    pub(crate) fn coordinates(&self, f: &Function) -> (Vec<Poly>, Poly) {
        match &self.presentation {
            Some(presentation) => self.frame.coordinates(&presentation.pullback(f)),
            None => self.frame.coordinates(f),
        }
    }
}

/// A reduced basis of a bundle of degree 3g inside the inverse different, with poles as small as can be.
fn reduced_basis(curve: &Curve) -> Result<(Vec<Function>, Vec<i64>)> {
    let (total, degree) = (3 * curve.genus() as i64, curve.degree() as i64);
    let fibre: Divisor = curve.poles(&curve.parameter());
    let mut bundle = &fibre * (total / degree);
    if total % degree != 0 {
        bundle = &bundle + &(&curve.divisor_of_degree_one() * (total % degree));
    }
    let different = &curve.canonical_divisor() + &(&fibre * 2);
    let multipliers = curve.riemann_roch_module(&(&different - &bundle));
    let (multiplier, _) =
        multipliers.iter().max_by_key(|(_, a)| *a).ok_or(Error::SelfCheck("a bundle has rank 0"))?;
    let mut basis = curve.riemann_roch_module(&bundle);
    basis.sort_by_key(|(_, a)| -a);
    Ok(basis.into_iter().map(|(b, a)| (curve.mul(&b, multiplier), a)).unzip())
}

fn tables(curve: &Curve, basis: &[Function], twists: Vec<i64>, frame: &Frame) -> Result<Tables> {
    let ring = curve.field().polys();
    let integral = curve.basis();
    let (mut products, mut traces) = (Vec::new(), Vec::new());
    for b in basis {
        let (mut columns, mut row) = (Vec::new(), Vec::new());
        for w in &integral {
            let product = curve.mul(b, w);
            let (column, denominator) = frame.coordinates(&product);
            let (trace, trace_denominator) = curve.trace(&product);
            let trace = ring.div_exact(&trace, &trace_denominator).filter(|_| denominator == ring.one());
            row.push(trace.ok_or(Error::SelfCheck("the bundle is not an ideal in the inverse different"))?);
            columns.push(column);
        }
        products.push(poly_matrix::transpose(&columns));
        traces.push(row);
    }
    let derivatives: Vec<_> = basis.iter().map(|b| frame.coordinates(&curve.derivative(b))).collect();
    let (connection, poles) = poly_matrix::common_denominator(ring, &derivatives);
    let orders = curve.basis_degrees().iter().map(|&e| e as i64).collect();
    Ok(Tables { genus: curve.genus(), twists, orders, products, traces, connection, poles })
}

/// The change of basis from the w_j to the b_i.
struct Frame {
    field: ff::Field,
    inverse: PolyMatrix,
    denominator: Poly,
}

impl Frame {
    fn new(curve: &Curve, basis: &[Function]) -> Result<Self> {
        let ring = curve.field().polys();
        let rows: Vec<_> = basis.iter().map(|b| (b.numerators().to_vec(), b.denominator().clone())).collect();
        let (rows, common) = poly_matrix::common_denominator(ring, &rows);
        let entry = |i, j| if i == j { common.clone() } else { Poly::zero() };
        let right: PolyMatrix =
            (0..rows.len()).map(|i| (0..rows.len()).map(|j| entry(i, j)).collect()).collect();
        let (inverse, denominator) = poly_matrix::solve(ring, &poly_matrix::transpose(&rows), &right)
            .ok_or(Error::SelfCheck("the basis of the bundle is dependent"))?;
        Ok(Self { field: curve.field().clone(), inverse, denominator })
    }

    fn coordinates(&self, f: &Function) -> (Vec<Poly>, Poly) {
        let ring = self.field.polys();
        let numerators = poly_matrix::apply(ring, &self.inverse, f.numerators());
        let denominator = ring.mul(&self.denominator, f.denominator());
        let gcd = numerators.iter().fold(denominator.clone(), |gcd, c| ring.gcd(&gcd, c));
        let reduced = ring.monic(&ring.div_rem(&denominator, &gcd).0);
        let common = ring.div_rem(&denominator, &reduced).0;
        (numerators.iter().map(|c| ring.div_rem(c, &common).0).collect(), reduced)
    }
}
