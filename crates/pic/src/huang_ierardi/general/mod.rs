//! The general method: all n^2g effective divisors D of degree g with nD ~ A, on any curve.
//!
//! The equations are the Wronskians W_E(D), the minors that say that some function vanishes on nD. Polynomials in
//! the coordinates of the points of D would need a huge degree and meet parasitic solutions where points collide.
//! Graded by theta functions instead, the system lives on the Jacobian and has just the n^2g solutions. The W_E
//! have level n², so a single Macaulay matrix in level n² + 2, of order (n² + 2)^g, gives multiplication by a
//! function of level 2 on the quotient.

mod grid;
mod macaulay;
mod points;

use curves::{Curve, Divisor, Function, Morphism};
use ff::{Element, Field, Matrix, Poly};
use rand::Rng;
use rand::seq::SliceRandom;
use rayon::prelude::*;

use self::grid::{Grid, Values, values};
use self::macaulay::Macaulay;
use self::points::{Point, Sampler, sum};
use crate::jacobian::Model;

/// The rows and columns beyond the rank, which make up for accidental dependencies and expose errors.
const SPARE: usize = 12;

/// The curve over the field of the elimination, with the bundle N of its Jacobian's arithmetic.
pub(super) struct System {
    curve: Curve,
    n: usize,
    bundle: Divisor,
    canonical: Divisor,
    /// The basis of L(N) in which sections have their coordinates.
    sections: Vec<Function>,
}

/// A space L(B) of degree 3g. Each choice of g + 1 marked points G gives the theta function of B - G.
struct Thetas {
    table: Matrix,
    marks: Matrix,
}

impl Thetas {
    fn get(&self, field: &Field, grid: &Grid, chosen: &[usize]) -> Option<Values> {
        let rows = chosen.iter().map(|&i| self.marks.row(i).to_vec()).collect();
        let space = subspace(field, &Matrix::from_rows(self.marks.columns(), rows))?;
        Some(grid.determinant(&field.matrices().mul(&self.table, &space)))
    }
}

/// A basis, in columns, of the solutions of independent conditions.
fn subspace(field: &Field, conditions: &Matrix) -> Option<Matrix> {
    let kernel = field.matrices().kernel(conditions);
    (kernel.len() + conditions.rows() == conditions.columns())
        .then(|| Matrix::from_rows(conditions.columns(), kernel).transpose())
}

/// The random choices that fix the space of level n² + 2.
struct Frame<'a> {
    system: &'a System,
    grid: Grid<'a>,
    /// A + K.
    adjoint: Divisor,
    /// Some g - 1 points.
    reference: Vec<Point>,
    /// A divisor Y such that Y + nE has degree 3g.
    filler: Divisor,
    /// The 2g + 2 points that are shared out between the two thetas of a form of level 2.
    marks: Vec<Point>,
    /// The thetas of N at these points.
    thetas: Thetas,
    /// The sum of the divisors of the thetas in a form of level n².
    lower: Divisor,
}

impl System {
    pub(super) fn new(model: &Model, base_change: &Morphism, n: usize) -> Self {
        let (small, curve) = (&model.curve, base_change.source());
        let times_x = |f: &Function| Some(small.mul(f, &model.parameter));
        let multiples = |(b, &a): (&Function, &i64)| {
            std::iter::successors(Some(b.clone()), times_x).take((a + 1) as usize)
        };
        let sections: Vec<_> = model.basis.iter().zip(&model.tables.twists).flat_map(multiples).collect();
        // N has no base point, so it is the least divisor that bounds its sections.
        let bound = |bundle: Divisor, f: &Function| {
            let poles = -small.divisor(f);
            &(&bundle - &poles).positive_part() + &poles
        };
        let bundle = sections[1..].iter().fold(-small.divisor(&sections[0]), bound);
        Self {
            curve: curve.clone(),
            n,
            bundle: base_change.pullback_divisor(&bundle),
            canonical: base_change.pullback_divisor(&small.canonical_divisor()),
            sections: sections.iter().map(|f| base_change.pullback(f)).collect(),
        }
    }

    /// The classes x with n x = `target`, a divisor of degree zero: an equation, and coordinates of the shape
    /// [`Chords`](super::solutions::Shape::Chords) in its roots. It is `None` if a random choice was special.
    pub(super) fn solve(&self, target: &Divisor, rng: &mut impl Rng) -> Option<(Poly, Vec<Poly>)> {
        let (field, genus, n) = (self.curve.field(), self.curve.genus(), self.n);
        let (dimension, count) = ((n * n + 2).pow(genus as u32), n.pow(2 * genus as u32));
        let sampler = &mut Sampler::new(&self.curve, &[&self.bundle, target], &self.sections, rng);
        let origin = sampler.points(genus);
        let frame = Frame::new(self, &(&sum(&origin) * n as i64) + target, dimension + SPARE, sampler);

        let forms = frame.forms(count + SPARE, sampler)?;
        let multiples = |offset: usize| {
            let order: Vec<_> = (0..2 * genus + 2).map(|i| (i + offset) % (2 * genus + 2)).collect();
            let factor = frame.level_two(&frame.thetas, &order)?;
            Some(forms.par_iter().map(|form| frame.grid.product(form.clone(), &factor)).collect())
        };
        let (spanning, shifted) = (multiples(0)?, multiples(1)?);
        drop(forms);
        let ideal = frame.ideal(dimension - count + SPARE, sampler)?;
        let chords = [frame.chord(&origin, sampler)?, frame.chord(&origin, sampler)?];
        let (wanted, fixed): (Vec<_>, Vec<_>) = chords.into_iter().flatten().unzip();

        let (equation, mut coordinates) =
            Macaulay { ideal, spanning, shifted, wanted }.solve(field, dimension, count)?;
        coordinates.extend(fixed.into_iter().map(|c| field.polys().constant(c)));
        Some((equation, coordinates))
    }
}

impl<'a> Frame<'a> {
    fn new(system: &'a System, target: Divisor, rows: usize, sampler: &mut Sampler<impl Rng>) -> Self {
        let System { curve, bundle, canonical, sections, .. } = system;
        let (genus, n) = (curve.genus(), system.n as i64);
        let grid = Grid::new(curve, rows, system.n.pow(2) + 2, sampler);
        let (reference, marks) = (sampler.points(genus - 1), sampler.points(2 * genus + 2));
        let filler = sum(&sampler.points(3 * genus)) - sum(&reference) * n;
        let adjoint = &target + canonical;
        // In each variable, W_E is a section of n (A + K - E) + n (n - 1)/2 K.
        let lower = &(&(&adjoint * n + canonical * (n * (n - 1) / 2)) + &filler) - bundle;
        let thetas = Thetas { table: grid.table(sections), marks: values(curve.field(), sections, &marks) };
        Self { system, grid, adjoint, reference, filler, marks, thetas, lower }
    }

    /// A basis of L(B), unless B is special.
    fn space(&self, divisor: &Divisor) -> Option<Vec<Function>> {
        let curve = &self.system.curve;
        let basis = curve.riemann_roch_space(divisor);
        (basis.len() as i64 == divisor.degree() + 1 - curve.genus() as i64).then_some(basis)
    }

    /// The product of a theta from `first` and one of N, which share out the marks in the given order.
    fn level_two(&self, first: &Thetas, order: &[usize]) -> Option<Values> {
        let (field, (left, right)) = (self.system.curve.field(), order.split_at(order.len() / 2));
        Some(
            self.grid
                .product(first.get(field, &self.grid, left)?, &self.thetas.get(field, &self.grid, right)?),
        )
    }

    /// Random forms of level n². Each shares out the same points among its thetas.
    fn forms(&self, count: usize, sampler: &mut Sampler<impl Rng>) -> Option<Vec<Values>> {
        let System { curve, bundle, sections, n, .. } = self.system;
        let (field, share, level) = (curve.field(), curve.genus() + 1, n * n);
        let marks = sampler.points(level * share);
        let basis = self.space(&(&self.lower - bundle * (level as i64 - 1) + sum(&marks)))?;
        let residues = Matrix::from_fn(marks.len(), basis.len(), |i, j| marks[i].residue(field, &basis[j]));
        let first = Thetas { table: self.grid.table(&basis), marks: residues };
        let others = Thetas { table: self.thetas.table.clone(), marks: values(field, sections, &marks) };
        let form = |order: &Vec<usize>| {
            order[share..]
                .chunks(share)
                .try_fold(first.get(field, &self.grid, &order[..share])?, |form, chosen| {
                    Some(self.grid.product(form, &others.get(field, &self.grid, chosen)?))
                })
        };
        Some(permutations(marks.len(), count, sampler.rng).par_iter().filter_map(form).collect())
    }

    /// At least `count` products of a W_E and a form of level 2.
    fn ideal(&self, count: usize, sampler: &mut Sampler<impl Rng>) -> Option<Vec<Values>> {
        let (field, genus, n) = (self.system.curve.field(), self.system.curve.genus(), self.system.n);
        let basis = self.space(&self.adjoint)?;
        let wronskians = self.grid.wronskians(&basis, n, &self.reference)?;
        // Level 2 has dimension 2^g. Half as many forms for each E are seldom dependent.
        let batch = 1 << (genus - 1);
        let draw = |_| (sampler.points(genus - 1), permutations(self.marks.len(), batch, sampler.rng));
        let choices: Vec<_> = (0..(count + count / 16).div_ceil(batch)).map(draw).collect();
        let multiples = |(points, orders): &(Vec<Point>, Vec<Vec<usize>>)| {
            let equation = wronskians.at(field, &values(field, &basis, points));
            let space = self.space(&(&self.filler + sum(points) * n as i64))?;
            let first = Thetas { table: self.grid.table(&space), marks: values(field, &space, &self.marks) };
            let multiple =
                |order: &Vec<usize>| Some(self.grid.product(self.level_two(&first, order)?, &equation));
            orders.iter().map(multiple).collect::<Option<Vec<_>>>()
        };
        Some(choices.par_iter().filter_map(multiples).flatten().collect())
    }

    /// The coordinates of the section of N through D and g random points, as forms of level n² + 2, each with its
    /// value when D is the origin.
    fn chord(&self, origin: &[Point], sampler: &mut Sampler<impl Rng>) -> Option<Vec<(Values, Element)>> {
        let System { curve, bundle, canonical, sections, n } = self.system;
        let (field, matrices, genus) = (curve.field(), curve.field().matrices(), curve.genus());
        let points = sampler.points(genus);
        let space = subspace(field, &values(field, sections, &points))?;
        let cofactors = self.grid.cofactors(&matrices.mul(&self.thetas.table, &space));
        let chord = matrices.mul(&space, &Matrix::from_rows(cofactors[0].len(), cofactors));
        let fixed = subspace(field, &matrices.mul(&values(field, sections, origin), &space))?;
        let fixed = matrices.mul(&space, &fixed);

        // Times the determinant of L(K) the cofactors have level 2. Any form of the right level n² does the rest.
        let power = (n * n - 1) as i64;
        let repeated = bundle - sum(&self.marks[..=genus]);
        let rest = &(&self.lower + bundle) - sum(&self.marks) + sum(&points) - canonical - repeated * power;
        let theta = self.thetas.get(field, &self.grid, &(0..=genus).collect::<Vec<_>>())?;
        let powers = theta.iter().map(|value| field.pow(value, power as u64)).collect();
        let factor =
            [curve.riemann_roch_space(canonical), self.space(&rest)?].iter().fold(powers, |form, basis| {
                self.grid.product(form, &self.grid.determinant(&self.grid.table(basis)))
            });
        let coordinate =
            |i: usize| (self.grid.product(chord.row(i).to_vec(), &factor), fixed[(i, 0)].clone());
        Some((0..sections.len()).map(coordinate).collect())
    }
}

fn permutations(size: usize, count: usize, rng: &mut impl Rng) -> Vec<Vec<usize>> {
    let shuffled = |_| {
        let mut order: Vec<_> = (0..size).collect();
        order.shuffle(rng);
        order
    };
    (0..count).map(shuffled).collect()
}
