//! The matrices of the automorphisms of a torsion cover, read off in one good fibre.
//!
//! Reduction at a good place is injective on the torsion. So an automorphism is known by the values that it gives
//! to the roots of the tower there, which are looked up in a table of the torsion of one curve over a finite field.

use std::collections::BTreeSet;

use curves::{Function, Morphism, Place};
use ff::Embedding;

use super::division::Division;
use super::torsion::{Detail, Order};
use super::tower::Tower;
use super::weierstrass::{Point, Weierstrass};
use crate::{Error, Result};

/// The good places at which the subgroups may fail to have distinct sums before that counts as a defect.
const TRIALS: usize = 10_000;

/// A basis of the torsion of the fibre at a place of the top of a tower.
pub(super) struct Frame {
    place: Place,
    /// From the residue field to one over which the torsion is rational.
    extension: Embedding,
    /// The curve over that field.
    fibre: Weierstrass,
    order: Order,
    basis: [Point; 2],
    /// For each root of the tower, its like for the point `a P + b Q`, at the index `a n + b`.
    tables: Vec<Vec<Option<Function>>>,
    /// For each root, the coordinates of a point that it belongs to.
    vectors: Vec<[u64; 2]>,
}

impl Frame {
    pub(super) fn new(equation: &Weierstrass, tower: &Tower, order: Order, detail: Detail) -> Result<Self> {
        let (equation, top) = (equation.pulled_back(&tower.map), tower.map.source());
        for place in (1..).flat_map(|degree| top.places_of_degree(degree)).take(TRIALS) {
            // Frobenius acts as a scalar that the cover does not see.
            let degree = match detail {
                Detail::Lines => order.prime as usize - 1,
                Detail::Abscissas if order.value > 2 => 2,
                _ => 1,
            };
            let extension = place.residue_field().target().extension(degree)?;
            let Some(fibre) = equation.reduced(&place, &extension) else { continue };
            let (basis, tables, vectors) = Default::default();
            let mut frame = Self { place, extension, fibre, order, basis, tables, vectors };
            let values = frame.values(&Morphism::identity(top), &tower.roots)?;
            if frame.tabulate(&values, detail)? {
                return Ok(frame);
            }
        }
        Err(Error::Defect("no fibre tells the torsion points apart"))
    }

    /// The values of the pull-backs of some functions that are regular above every good point.
    fn values(&self, automorphism: &Morphism, functions: &[Function]) -> Result<Vec<Function>> {
        let image = automorphism.image(&self.place);
        let embedding = automorphism.residue_map(&self.place).then(&self.extension);
        let value =
            |f| Some(self.fibre.base().constant(&embedding.map(&automorphism.target().evaluate(f, &image)?)));
        functions.iter().map(value).collect::<Option<_>>().ok_or(Error::Defect("a torsion point has a pole"))
    }

    fn point(&self, x: &Function) -> Result<Point> {
        let y = self.fibre.ring().roots(&self.fibre.ordinates(x))?.pop();
        Ok(Some([x.clone(), y.ok_or(Error::Defect("a torsion point is not rational"))?]))
    }

    /// Chooses the basis and fills the tables. It fails if two subgroups have the same sum in this fibre.
    fn tabulate(&mut self, values: &[Function], detail: Detail) -> Result<bool> {
        let (fibre, n) = (&self.fibre, self.order.value as usize);
        let abscissas = |point: &Point| -> Vec<Function> {
            fibre.progression(point.clone(), point).take(n / 2).flatten().map(|[x, _]| x).collect()
        };
        self.basis = match detail {
            Detail::Points => [Some([values[0].clone(), values[2].clone()]), self.point(&values[1])?],
            Detail::Abscissas => [self.point(&values[0])?, self.point(&values[1])?],
            Detail::Lines => {
                let all = fibre.ring().roots(&Division::new(fibre).abscissas(n))?;
                let outside = |taken: &[Function]| {
                    self.point(
                        all.iter().find(|x| !taken.contains(x)).ok_or(Error::Defect("torsion is missing"))?,
                    )
                };
                let first = outside(&[])?;
                let second = outside(&abscissas(&first))?;
                [first, second]
            }
        };
        let rows = fibre.progression(None, &self.basis[0]).take(n);
        let points: Vec<Point> =
            rows.flat_map(|row| fibre.progression(row, &self.basis[1]).take(n)).collect();
        let coordinate = |i: usize| points.iter().map(|point| Some(point.as_ref()?[i].clone())).collect();
        self.tables = match detail {
            Detail::Points => vec![coordinate(0), coordinate(0), coordinate(1)],
            Detail::Abscissas => vec![coordinate(0); 2],
            Detail::Lines => {
                let sum = |point| abscissas(point).into_iter().reduce(|a, b| fibre.base().add(&a, &b));
                vec![points.iter().map(sum).collect(); 3]
            }
        };
        self.vectors = vec![[1, 0], [0, 1], [1, 0]];
        if detail != Detail::Lines {
            return Ok(true);
        }
        let sums = &self.tables[0];
        for (vector, value) in self.vectors.iter_mut().zip(values) {
            let index = sums.iter().position(|sum| sum.as_ref() == Some(value));
            let index = index.ok_or(Error::Defect("a root belongs to no subgroup"))?;
            *vector = [(index / n) as u64, (index % n) as u64];
        }
        Ok(sums.iter().flatten().collect::<BTreeSet<_>>().len() == n + 1)
    }

    /// The rows of a matrix with the given determinant that moves the roots as an automorphism does.
    pub(super) fn matrix(
        &self,
        automorphism: &Morphism,
        roots: &[Function],
        determinant: u64,
    ) -> Result<[[u64; 2]; 2]> {
        let (n, values) = (self.order.value, self.values(automorphism, roots)?);
        let fits = |rows: &[[u64; 2]; 2]| {
            let [[a, b], [c, d]] = *rows;
            let moves = |((table, [x, y]), value): ((&Vec<Option<Function>>, &[u64; 2]), &Function)| {
                table[((a * x + b * y) % n * n + (c * x + d * y) % n) as usize].as_ref() == Some(value)
            };
            a * d % n == (determinant + b * c) % n
                && self.tables.iter().zip(&self.vectors).zip(&values).all(moves)
        };
        let mut matrices = (0..n.pow(4)).map(|i| [[i % n, i / n % n], [i / (n * n) % n, i / (n * n * n)]]);
        matrices.find(fits).ok_or(Error::Defect("an automorphism is not linear on the torsion"))
    }

    /// The basis as points over the top of a tower of points, or of abscissas of order 2.
    pub(super) fn generic_basis(&self, equation: &Weierstrass, roots: &[Function]) -> Result<[Point; 2]> {
        let lift = |i: usize| -> Result<Point> {
            let ordinates = match roots.get(i + 2) {
                Some(y) => vec![y.clone()],
                None => equation.ring().roots(&equation.ordinates(&roots[i]))?,
            };
            let values = self.values(&Morphism::identity(equation.base()), &ordinates)?;
            let index =
                values.iter().position(|y| self.basis[i].as_ref().is_some_and(|point| point[1] == *y));
            let index = index.ok_or(Error::Defect("the cover lacks a torsion point"))?;
            Ok(Some([roots[i].clone(), ordinates[index].clone()]))
        };
        Ok([lift(0)?, lift(1)?])
    }
}
