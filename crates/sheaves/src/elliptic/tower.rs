//! The field of the torsion points, built by adjoining one root at a time.
//!
//! Arithmetic on a curve costs the cube of its degree over its parameter. So a tall tower changes to a parameter of
//! low degree between its steps: the Klein quartic then has degree 3, and not 168.

use curves::{Curve, Function, Morphism};

use super::division::Division;
use super::polynomial::{Polynomial, Ring};
use super::size;
use super::torsion::{Detail, Order};
use super::weierstrass::Weierstrass;
use crate::{Error, Result};

/// Up to this degree a cover keeps the parameter of its base, which suits its fibres and its zeta function.
const STRAIGHT_DEGREE: usize = 24;

/// A Galois cover, with the functions on it whose images tell its automorphisms apart.
pub(super) struct Tower {
    pub(super) map: Morphism,
    /// For lines, the sums of the abscissas of three subgroups. Otherwise the abscissas of a basis, and for points
    /// then the ordinate of its first member.
    pub(super) roots: Vec<Function>,
}

impl Tower {
    /// The cover for a level of detail, and that level: it is finer than the one asked for where sums of abscissas
    /// do not tell the subgroups apart.
    pub(super) fn new(equation: &Weierstrass, order: Order, detail: Detail) -> Result<(Self, Detail)> {
        let mut tower = Self { map: Morphism::identity(equation.base()), roots: Vec::new() };
        let (mut division, l) = (Division::new(equation), order.prime as usize);
        let q = order.residue(equation.base().field());
        let powers = std::iter::successors(Some(q), |power| Some(power * q % order.value));
        let period = 1 + powers.take_while(|&power| power != 1).count();

        if let Some(subgroups) = (detail == Detail::Lines).then(|| division.subgroups(l)).flatten() {
            // The constants see only whether the determinant is a square.
            tower.extend_constants(if (l / 2).is_multiple_of(period) { 1 } else { 2 })?;
            for _ in 0..3 {
                tower.adjoin(&tower.without_roots(&subgroups, &tower.roots))?;
            }
            return Ok((tower, detail));
        }

        // By the Weil pairing the constants hold the roots of unity, and then the second ordinate is implied.
        let detail = if detail == Detail::Points { detail } else { Detail::Abscissas };
        tower.extend_constants(period)?;
        let abscissas = division.abscissas(l);
        tower.adjoin(&tower.pull(&abscissas))?;
        let multiples: Vec<Function> = (1..=l / 2)
            .map(|k| {
                let [above, below] = division
                    .multiplication(k)
                    .map(|f| tower.top().substitute(&tower.pull(&f), &tower.roots[0]));
                tower.top().div(&above, &below).ok_or(Error::Defect("a torsion point has too small an order"))
            })
            .collect::<Result<_>>()?;
        tower.adjoin(&tower.without_roots(&abscissas, &multiples))?;
        for _ in 0..2 * (order.exponent - 1) {
            // Each member of the basis in turn gives way to one of its l-th parts.
            let ([above, below], ring) =
                (division.multiplication(l).map(|f| tower.pull(&f)), Ring(tower.top()));
            tower.adjoin(&ring.sub(&above, &ring.scale(&below, &tower.roots[0])))?;
            tower.roots.remove(0);
        }
        if detail == Detail::Points {
            tower.adjoin(&equation.pulled_back(&tower.map).ordinates(&tower.roots[0]))?;
        }
        Ok((tower, detail))
    }

    fn top(&self) -> &Curve {
        self.map.source()
    }

    fn pull(&self, f: &[Function]) -> Polynomial {
        f.iter().map(|c| self.map.pullback(c)).collect()
    }

    /// A polynomial over the base, less some of its roots on the top.
    fn without_roots(&self, f: &[Function], roots: &[Function]) -> Polynomial {
        roots.iter().fold(self.pull(f), |f, root| Ring(self.top()).without_root(&f, root))
    }

    /// Replaces the top by the source of a map to it.
    fn climb(&mut self, step: &Morphism) {
        self.map = self.map.compose(step);
        self.roots.iter_mut().for_each(|root| *root = step.pullback(root));
    }

    fn extend_constants(&mut self, degree: usize) -> Result<Morphism> {
        let step = self.top().base_change(&self.top().field().extension(degree)?);
        if degree > 1 {
            self.climb(&step);
        }
        Ok(step)
    }

    /// Changes to a parameter of at most half the degree, if there is one, and returns the map to the old model.
    fn lower_degree(&mut self) -> Result<Option<Morphism>> {
        let parameter = self.top().low_degree_parameter();
        if 2 * self.top().poles(&parameter).degree() as usize > self.top().degree() {
            return Ok(None);
        }
        let (step, _) = self.top().with_parameter(&parameter)?;
        self.climb(&step);
        Ok(Some(step))
    }

    /// Appends a root of a factor of least degree of a polynomial over the top.
    fn adjoin(&mut self, f: &[Function]) -> Result<()> {
        let mut factor = Ring(self.top()).factors(f)?.swap_remove(0);
        let degree = factor.len() - 1;
        if degree == 1 {
            self.roots.push(self.top().neg(&factor[0]));
            return Ok(());
        }
        if let Some(factor) = Ring(self.top()).as_constant(&factor) {
            let factor = self.extend_constants(degree)?.constants().map_poly(&factor);
            let root = self.top().field().polys().any_root(&factor);
            self.roots.push(self.top().constant(&root.ok_or(Error::Defect("a polynomial does not split"))?));
            return Ok(());
        }
        if self.top().degree() * degree > STRAIGHT_DEGREE
            && let Some(step) = self.lower_degree()?
        {
            factor = factor.iter().map(|c| step.pullback(c)).collect();
        }
        let (step, root) = self.top().extend(&factor)?;
        self.climb(&step);
        self.roots.push(root);
        size::check(self.map.geometric_degree() as u64, self.top().genus() as u64)?;
        if !self.map.preserves_parameter() || self.top().degree() > STRAIGHT_DEGREE {
            self.lower_degree()?;
        }
        Ok(())
    }
}
