//! Division by 2 on a double cover of the line, in odd characteristic.
//!
//! A section of N vanishes on E + 2D when its norm is a constant times u_E u_D². At a branch point the norm form
//! is λ ℓ² for a linear form ℓ, so there ℓ = ±√(u_E/λ) u_D up to one common factor. That is linear in the section
//! and in u_D, and half of all choices of signs have a solution.

use ff::{Element, Matrix, Poly};
use rand::Rng;

use super::chord::NormForm;
use super::effective::{Effective, components};
use super::{ATTEMPTS, Class, Jacobian, random_effective};
use crate::{Error, Result};

/// The norm form at a branch point.
struct Branch {
    /// The value of x, or `None` at infinity.
    abscissa: Option<Element>,
    scale: Element,
    /// The linear form ℓ, on the coordinates of a section.
    form: Vec<Element>,
}

/// Halving in a Jacobian whose field holds the branch points.
pub(crate) struct Halving<'a> {
    jacobian: &'a Jacobian,
    branches: Vec<Branch>,
}

impl<'a> Halving<'a> {
    /// Takes the values of x at the 2g + 2 branch points, with `None` for infinity.
    pub(crate) fn new(jacobian: &'a Jacobian, abscissae: impl Iterator<Item = Option<Element>>) -> Self {
        let (field, tables) = (jacobian.field(), &jacobian.tables);
        let (form, twists) = (NormForm::new(field, tables).form, &tables.twists);
        let degrees =
            [2 * twists[0], twists[0] + twists[1], 2 * twists[1]].map(|a| 3 * tables.genus as i64 - a);
        let branch = |abscissa: Option<Element>| {
            let [a, b, c] = [0, 1, 2].map(|i| jacobian.form_at(&form[i], degrees[i], &abscissa));
            let (scale, weights) = match field.div(&b, &field.add(&a, &a)) {
                Some(ratio) => (a, [field.one(), ratio]),
                None => (c, [field.zero(), field.one()]),
            };
            let entry = |(i, j): (usize, usize)| {
                jacobian.form_at(&field.polys().monomial(weights[i].clone(), j), twists[i], &abscissa)
            };
            Branch { form: tables.monomials().map(entry).collect(), abscissa, scale }
        };
        Self { jacobian, branches: abscissae.map(branch).collect() }
    }

    /// Some half of a class. The field must hold one.
    pub(crate) fn halve(&self, class: &Class, rng: &mut impl Rng) -> Result<Class> {
        let jacobian = self.jacobian;
        let residual = |a: &Effective, b: &Effective| Some(jacobian.chord([a, b])?.residual);
        for attempt in 0..ATTEMPTS {
            let origin = match attempt {
                0 => Effective::clone(&jacobian.zero().plus),
                _ => random_effective(jacobian.field(), &jacobian.tables, jacobian.tables.genus, rng)?,
            };
            // E ~ N - 2 origin + class, so that 2 (origin - D) ~ class.
            let target = residual(&origin, &origin)
                .and_then(|tangent| residual(&residual(&tangent, &class.plus)?, &class.minus));
            if let Some(contact) = target.map(|target| self.contact(&target)).transpose()?.flatten()
                && let Some(half) = jacobian.certified(origin, contact)?
            {
                return Ok(half);
            }
        }
        Err(Error::Unlucky("halving a class"))
    }

    /// Some D with 2D + E ~ N, unless it is not in general position.
    fn contact(&self, target: &Effective) -> Result<Option<Effective>> {
        let (jacobian, field, tables) = (self.jacobian, self.jacobian.field(), &self.jacobian.tables);
        let (ring, genus, width) = (field.polys(), tables.genus, 2 * tables.genus + 1);
        let at = |f: &Poly, branch: &Branch| jacobian.form_at(f, genus as i64, &branch.abscissa);
        let square = |branch| field.div(&at(&target.u, branch), &branch.scale).filter(|a| !a.is_zero());
        let Some(squares) = self.branches.iter().map(square).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let root = |square: &Element| field.nth_root(&field.mul(square, &squares[0]), 2);
        let roots = [Some(squares[0].clone())].into_iter().chain(squares[1..].iter().map(root));
        let mut roots: Vec<_> =
            roots.collect::<Option<_>>().ok_or(Error::SelfCheck("the working field lacks a half"))?;

        let multiples = |(v, &a): (&Poly, &i64)| target.multiples(field, v, (a + 1) as usize);
        let residues: Vec<_> = target.v.iter().zip(&tables.twists).flat_map(multiples).collect();
        let solve = |roots: &[Element]| {
            let entry = |row: usize, column: usize| match (row.checked_sub(genus), column.checked_sub(width))
            {
                (None, None) => residues[column * genus + row].clone(),
                (None, Some(_)) => field.zero(),
                (Some(i), None) => self.branches[i].form[column].clone(),
                (Some(i), Some(j)) => at(&ring.monomial(roots[i].clone(), j), &self.branches[i]),
            };
            field.matrices().kernel(&Matrix::from_fn(3 * genus + 2, 3 * genus + 2, entry)).pop()
        };
        let solution = solve(&roots).or_else(|| {
            roots[0] = field.neg(&roots[0]);
            solve(&roots)
        });
        let solution = solution.ok_or(Error::SelfCheck("no choice of signs gives a half"))?;

        let (c, u) = (components(tables, &solution), ring.monic(&Poly::new(solution[width..].to_vec())));
        if u.degree() != Some(genus) {
            return Ok(None);
        }
        let ratio = |inverse| ring.neg(&ring.mul_mod(&c[0], &inverse, &u));
        Ok(ring
            .inv_mod(&ring.rem(&c[1], &u), &u)
            .map(ratio)
            .map(|ratio| Effective { u, v: vec![ring.one(), ratio] }))
    }
}

impl Jacobian {
    /// The value of a binary form of the given degree at a point of the line.
    fn form_at(&self, form: &Poly, degree: i64, point: &Option<Element>) -> Element {
        let ring = self.field().polys();
        match point {
            Some(x) => ring.eval(form, x),
            None => usize::try_from(degree).map_or(self.field().zero(), |top| ring.coefficient(form, top)),
        }
    }
}
