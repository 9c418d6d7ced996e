//! The finite algebra of an order above one point of the line: its radical and its points.

use ff::{Element, Embedding, Field, Matrix, Poly};

use super::Order;
use crate::algebra::rows::{self, add_scaled};
use crate::algebra::{fixed_rng, residue, span};

/// A point of the projective line with coordinates in an extension of the constants.
#[derive(Clone)]
pub(crate) struct Abscissa {
    pub(crate) constants: Embedding,
    /// The value of `t`, or `None` at infinity, where the local coordinate is `1/t`.
    pub(crate) t: Option<Element>,
}

impl Abscissa {
    /// A root of a monic irreducible polynomial, or infinity.
    pub(crate) fn new(field: &Field, prime: Option<&Poly>) -> Self {
        let Some(prime) = prime else {
            return Self { constants: Embedding::identity(field), t: None };
        };
        let (constants, root) = residue::root_field(field, prime);
        Self { constants, t: Some(root) }
    }

    pub(crate) fn field(&self) -> &Field {
        self.constants.target()
    }

    pub(crate) fn then(&self, embedding: &Embedding) -> Self {
        Self { constants: self.constants.then(embedding), t: self.t.as_ref().map(|t| embedding.map(t)) }
    }

    /// The value of the local coordinate.
    pub(crate) fn coordinate(&self) -> Element {
        self.t.clone().unwrap_or_else(|| self.field().zero())
    }

    /// The value of `f`, or at infinity of `f / t^weight`.
    pub(crate) fn value(&self, f: &Poly, weight: usize) -> Element {
        match &self.t {
            Some(t) => residue::eval(&self.constants, f, t),
            None => self.constants.map(&self.constants.source().polys().coefficient(f, weight)),
        }
    }

    /// The derivative of the same in the local coordinate.
    pub(crate) fn slope(&self, f: &Poly, weight: usize) -> Element {
        match (&self.t, weight) {
            (Some(_), _) => self.value(&self.constants.source().polys().derivative(f), weight),
            (None, 0) => self.field().zero(),
            (None, _) => self.value(f, weight - 1),
        }
    }

    /// The same as a polynomial in the local coordinate, over the constants.
    pub(crate) fn localise(&self, f: &Poly, weight: usize) -> Poly {
        if self.t.is_some() { f.clone() } else { self.constants.source().polys().reverse(f, weight + 1) }
    }
}

/// A multiplication table over a finite field.
pub(crate) struct Fibre {
    pub(crate) field: Field,
    table: Vec<Vec<Vec<(usize, Element)>>>,
}

/// A homomorphism from a fibre onto a field.
pub(crate) struct Character {
    pub(crate) field: Embedding,
    /// The images of the basis.
    pub(crate) values: Vec<Element>,
}

impl Fibre {
    pub(crate) fn new(order: &Order, at: &Abscissa) -> Self {
        Self::tabulate(order, at, Abscissa::value)
    }

    /// The first derivative of the table, which is not itself the table of a ring.
    pub(crate) fn slopes(order: &Order, at: &Abscissa) -> Self {
        Self::tabulate(order, at, Abscissa::slope)
    }

    fn tabulate(order: &Order, at: &Abscissa, entry: fn(&Abscissa, &Poly, usize) -> Element) -> Self {
        let product = |i, j| {
            let entries = order.product(i, j).iter().map(|(k, c)| (*k, entry(at, c, order.weight(i, j, *k))));
            entries.filter(|(_, c)| !c.is_zero()).collect()
        };
        let table = (0..order.rank()).map(|i| (0..=i).map(|j| product(i, j)).collect()).collect();
        Self { field: at.field().clone(), table }
    }

    pub(crate) fn rank(&self) -> usize {
        self.table.len()
    }

    fn product(&self, i: usize, j: usize) -> &[(usize, Element)] {
        &self.table[i.max(j)][i.min(j)]
    }

    pub(crate) fn basis_vector(&self, i: usize) -> Vec<Element> {
        (0..self.rank()).map(|k| self.field.from_u64(u64::from(k == i))).collect()
    }

    /// The product `x w_j`.
    fn times_basis(&self, x: &[Element], j: usize) -> Vec<Element> {
        let mut sum = vec![self.field.zero(); self.rank()];
        for (i, a) in x.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            for (k, c) in self.product(i, j) {
                self.field.add_assign(&mut sum[*k], &self.field.mul(a, c));
            }
        }
        sum
    }

    /// The rows `x w_j`.
    pub(crate) fn multiplication(&self, x: &[Element]) -> Vec<Vec<Element>> {
        (0..self.rank()).map(|j| self.times_basis(x, j)).collect()
    }

    fn traces(&self) -> Vec<Element> {
        let (field, rank) = (&self.field, self.rank());
        let diagonal = |i, j| self.product(i, j).iter().find(|(k, _)| *k == j);
        let add = |sum: Element, (_, c): &(usize, Element)| field.add(&sum, c);
        (0..rank).map(|i| (0..rank).filter_map(|j| diagonal(i, j)).fold(field.zero(), add)).collect()
    }

    /// The lengths of the local rings at all the characters, if the trace settles them. It gives them
    /// modulo `p`, which is enough when the least such lengths add up to the rank.
    pub(crate) fn lengths(&self, characters: &[Character]) -> Option<Vec<usize>> {
        let (field, degrees) = (&self.field, characters.iter().map(|character| character.field.degree()));
        if let [only] = characters {
            return Some(vec![self.rank() / only.field.degree()]);
        }
        if degrees.clone().sum::<usize>() == self.rank() {
            return Some(vec![1; characters.len()]);
        }
        let trace = |i, j: usize| characters[j].field.trace(&characters[j].values[i]);
        let local = Matrix::from_fn(self.rank(), characters.len(), trace);
        let total = Matrix::from_rows(self.rank(), vec![self.traces()]).transpose();
        let residues = field.matrices().solve(&local, &total)?;
        let least = |j| {
            field.to_u64(&residues[(j, 0)]).map(|r| if r == 0 { field.characteristic() } else { r } as usize)
        };
        let lengths: Vec<usize> = (0..characters.len()).map(least).collect::<Option<_>>()?;
        (lengths.iter().zip(degrees).map(|(e, f)| e * f).sum::<usize>() == self.rank()).then_some(lengths)
    }

    /// The kernel of the trace form, which contains the radical.
    fn trace_kernel(&self) -> Vec<Vec<Element>> {
        let (field, rank, traces) = (&self.field, self.rank(), self.traces());
        let entry = |i, j| span::dot(field, self.product(i, j).iter().map(|(k, c)| (c, &traces[*k])));
        field.matrices().kernel(&Matrix::from_fn(rank, rank, entry))
    }

    /// A basis of the nilpotent elements.
    pub(crate) fn radical(&self) -> Vec<Vec<Element>> {
        let (field, p, trace_kernel) = (&self.field, self.field.characteristic(), self.trace_kernel());
        if trace_kernel.is_empty() || p > self.rank() as u64 {
            return trace_kernel;
        }
        let power = |i| (1..p).fold(self.basis_vector(i), |power, _| self.times_basis(&power, i));
        let frobenius: Vec<Vec<Element>> = (0..self.rank()).map(power).collect();
        let (mut images, mut steps) = (trace_kernel.clone(), 0);
        while p.pow(steps) < self.rank() as u64 {
            images =
                images.iter().map(|x| span::combine(field, &field.frobenius_all(x, 1), &frobenius)).collect();
            steps += 1;
        }
        let untwist = |c: Vec<Element>| field.frobenius_all(&c, -i64::from(steps));
        span::relations(field, images)
            .into_iter()
            .map(|c| span::combine(field, &untwist(c), &trace_kernel))
            .collect()
    }

    /// One character for each maximal ideal. They are the common eigenvectors of the algebra on the
    /// linear forms that kill the radical.
    pub(crate) fn characters(&self, radical: Vec<Vec<Element>>) -> Vec<Character> {
        let (field, rank) = (&self.field, self.rank());
        let mut rng = fixed_rng();
        let mut characters = Vec::new();
        let mut spaces = vec![field.matrices().kernel(&Matrix::from_rows(rank, radical))];
        while !spaces.is_empty() {
            let x: Vec<Element> = (0..rank).map(|_| field.random(&mut rng)).collect();
            let action = self.multiplication(&x);
            for space in std::mem::take(&mut spaces) {
                let (pivots, basis): (Vec<_>, Vec<_>) = span::echelon(field, rank, space).into_iter().unzip();
                let size = basis.len();
                let matrix = Matrix::from_fn(size, size, |i, j| {
                    span::dot(field, action[pivots[i]].iter().zip(&basis[j]))
                });
                let charpoly = field.matrices().charpoly(&matrix);
                let start = (0..size).map(|_| field.random(&mut rng)).collect();
                let orbit: Vec<Vec<Element>> = std::iter::successors(Some(start), |v: &Vec<Element>| {
                    Some(field.matrices().apply(&matrix, v))
                })
                .take(size)
                .map(|v| span::combine(field, &v, &basis))
                .collect();
                for (factor, multiplicity) in field.polys().factor(&charpoly) {
                    match (multiplicity == 1).then(|| eigenform(field, &charpoly, &factor, &orbit)).flatten()
                    {
                        Some(character) => characters.push(character),
                        None => {
                            let kernel = field.matrices().kernel(&evaluate(field, &factor, &matrix));
                            spaces.push(kernel.iter().map(|v| span::combine(field, v, &basis)).collect());
                        }
                    }
                }
            }
        }
        characters
    }
}

/// The eigenvector for a simple factor of the characteristic polynomial, from the orbit of a vector under
/// the operator; `None` if that vector has no component along it.
fn eigenform(field: &Field, charpoly: &Poly, factor: &Poly, orbit: &[Vec<Element>]) -> Option<Character> {
    let (embedding, root) = residue::root_field(field, factor);
    let target = embedding.target();
    let linear = Poly::new(vec![target.neg(&root), target.one()]);
    let cofactor = rows::quotient(target, &embedding.map_poly(charpoly), &linear);
    let mut form = vec![target.zero(); orbit[0].len()];
    for (c, vector) in cofactor.coefficients().iter().zip(orbit) {
        add_scaled(target, &mut form, c, &vector.iter().map(|a| embedding.map(a)).collect::<Vec<_>>());
    }
    let scale = target.inv(&form[0])?;
    let values = form.iter().map(|a| target.mul(a, &scale)).collect();
    Some(Character { field: embedding, values })
}

/// The value of a monic polynomial that is not constant at a matrix.
fn evaluate(field: &Field, f: &Poly, matrix: &Matrix) -> Matrix {
    let mut value = matrix.clone();
    for (k, c) in f.coefficients().iter().enumerate().rev().skip(1) {
        (0..matrix.rows()).for_each(|i| field.add_assign(&mut value[(i, i)], c));
        if k > 0 {
            value = field.matrices().mul(&value, matrix);
        }
    }
    value
}
